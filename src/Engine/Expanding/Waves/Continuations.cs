using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The principal values of the special functions. The expansion at a real point holds in the plane around it, as far as a cut
/// or a Stokes line; <see cref="Connections"/> brings an argument from beyond those.
/// </summary>
internal sealed class Continuations(Interpreter interpreter)
{
    private readonly Connections connections = new(interpreter);
    private readonly HashSet<Function> elementary = [.. interpreter.Tower.Family<ElementaryFunctions>().Rules.Keys, Builtins.Sinc];

    /// <summary>The directions in which a function's real expansion at infinity holds, to all orders and beyond.</summary>
    private enum Sector
    {
        /// <summary>Along the real axis only.</summary>
        Axis,

        /// <summary>In the half plane around each end of the real axis, or around the one end that is off the cut.</summary>
        HalfPlane,

        /// <summary>In every direction but that of the cut.</summary>
        OffCut,

        /// <summary>Everywhere, since it converges or has no exponentials to switch on.</summary>
        Plane,
    }

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The value where the function's real rule does not give it; null where it does.</summary>
    public Element? Apply(Function function, Element[] arguments)
    {
        if (elementary.Contains(function) || arguments.Length == 0)
        {
            return null;
        }

        if (connections.Apply(function, arguments, Continue) is { } connected)
        {
            return connected;
        }

        if (Tower.RuleOf(function) is null)
        {
            return null;
        }

        if (arguments.Take(arguments.Length - 1).FirstOrDefault(parameter => !Tower.Complex.IsReal(parameter)) is { } order)
        {
            throw Tower.Refuse(ProblemId.Undecided, $"{function} is expanded only for real parameters, but {Tower.Describe(order)} is not real");
        }

        Element u = arguments[^1];
        if (!Tower.Complex.IsReal(u))
        {
            return Continue(function, arguments, side: null);
        }

        // Ei is real on its cut, and a series that ends has none.
        return PlaneOf(function, arguments) is { } plane && IsOnCut(plane, u)
            ? Tower.Attempt(Work.DefaultLimit, () => Tower.RuleOf(function)!(arguments)) ?? Continue(function, arguments, side: null)
            : null;
    }

    /// <summary>The real expansion at the argument's limit, taken at the argument.</summary>
    /// <param name="function">The function.</param>
    /// <param name="arguments">Its real parameters, then its argument.</param>
    /// <param name="side">
    /// The end of the real axis whose expansion a connection formula asks for. Without one, a direction beyond a Stokes line is refused.
    /// </param>
    private Element Continue(Function function, Element[] arguments, int? side)
    {
        Element u = arguments[^1];
        Plane plane = PlaneOf(function, arguments) ?? throw Outside(function, u, "is not real");
        Location at;
        if (Tower.Growth(u) > 0)
        {
            (int re, int im) = connections.Direction(u);
            at = new Location(null, side ?? (plane.Least is null && (plane.Most is not null || re < 0) ? -1 : 1));
            bool holds = plane.Sector switch
            {
                _ when plane is { Least: not null, Most: not null } => false,
                Sector.Axis => im == 0 && re == at.Side,
                Sector.HalfPlane => re == at.Side,
                Sector.OffCut => im != 0 || re == at.Side,
                _ => true,
            };
            at = holds || side is not null ? at : throw Outside(function, u, "tends to infinity beyond a Stokes line");
        }
        else
        {
            Element point =
                ComplexConstants.AsReal(Field.Expander.ConstantPart(u)) ?? throw Outside(function, u, "tends to a point that is not real");
            point = Field.IsZero(point) ? Element.Zero : point;
            at = IsOnCut(plane, point)
                ? throw Outside(function, u, "tends to a point on its cut")
                : new Location(point, plane.Most is not null && Field.IsZero(plane.Most - point) ? -1 : 1);
        }

        Element model = Tower.Oscillation.OverReals(() => Tower.RuleOf(function)!([.. arguments.Take(arguments.Length - 1), at.From(Field.X)]));
        Element logarithm = at.Point is null ? Tower.ExpLog.Log(at.Side * u) : -Tower.ExpLog.Log(at.Side * (u - at.Point));
        return Tower.Oscillation.Normal(Tower.Composition.ComposeOnSheet(model, logarithm));
    }

    private RefusalException Outside(Function function, Element u, string reason) =>
        Tower.Refuse(ProblemId.Undecided, $"this complex value of {function} is outside the algorithm: its argument {Tower.Describe(u)} {reason}");

    /// <summary>Where a function is analytic in its last argument (DLMF chapters 4 to 10, 13, 15, 19 and 25); null if that is not known.</summary>
    private Plane? PlaneOf(Function function, Element[] arguments)
    {
        bool Is(params Function[] functions) => functions.Contains(function);
        Sector sector = function switch
        {
            _ when Is(Builtins.Erf, Builtins.BesselJ, Builtins.BesselY, Builtins.Si, Builtins.Ci) => Sector.HalfPlane,
            _ when Is(Builtins.E1, Builtins.UpperGamma, Builtins.BesselK, Builtins.HyperU) => Sector.OffCut,
            _ when Is(Builtins.LambertW, Builtins.Polylog, Builtins.RealPolylog, Builtins.Hyp2F1, Builtins.EllipK, Builtins.EllipE) => Sector.Plane,
            _ => Sector.Axis,
        };
        return function switch
        {
            _ when Is(Builtins.Ei, Builtins.LogGamma) => new(sector, Least: 0, null),
            _ when Is(Builtins.LambertW) => new(sector, Least: -Tower.Constants.Exp(-1), null),
            _ when Is(Builtins.Polylog, Builtins.RealPolylog) => new(sector, null, Most: 1),
            _ when Is(Builtins.Gamma, Builtins.Polygamma, Builtins.Zeta) => new(sector, null, null),
            { Equation: not null }
                when ContiguousSolutions.EquationOf(function, [.. arguments.Take(arguments.Length - 1)]).Domain is var (least, most) => new(
                sector,
                least is { } a ? a : (Element?)null,
                most is { } b ? b : (Element?)null
            ),
            _ => null,
        };
    }

    private bool IsOnCut(Plane plane, Element real) =>
        (plane.Least is not null && Field.Sign(real - plane.Least) < 0) || (plane.Most is not null && Field.Sign(plane.Most - real) < 0);

    /// <summary>A function's branch points, if it has any. The cuts run from them to infinity, away from the interval on which it is real.</summary>
    private sealed record Plane(Sector Sector, Element? Least, Element? Most);
}
