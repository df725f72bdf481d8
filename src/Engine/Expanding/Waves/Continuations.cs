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

    // These rules take any complex argument themselves.
    private readonly HashSet<Function> complete =
        [.. interpreter.Tower.Family<ElementaryFunctions>().Rules.Keys, Builtins.Sinc, Builtins.LambertW, Builtins.LowerLambertW, Builtins.ErfInv];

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
        if (complete.Contains(function) || arguments.Length == 0)
        {
            return null;
        }

        // A function without cuts needs no connection formula at a point off the axis, and so no sign of a parameter in it.
        bool isOpen = Tower.Complex.IsOffAxis(arguments[^1]) && Location.LimitOf(arguments[^1], Tower)!.IsParametric;
        bool needsNone = isOpen && PlaneOf(function, arguments) is { Least: null, Most: null };
        if (!needsNone && connections.Apply(function, arguments, Continue) is { } connected)
        {
            return connected;
        }

        if (Tower.RuleOf(function) is null)
        {
            return null;
        }

        int position = VaryingPosition(function, arguments);
        if (arguments.Where((_, i) => i != position).FirstOrDefault(parameter => !Tower.Complex.IsReal(parameter)) is { } order)
        {
            throw Tower.Refuse(ProblemId.Undecided, $"{function} is expanded only for real parameters, but {Tower.Describe(order)} is not real");
        }

        // Each rule serves the horizontal line through a point that is not real.
        Element u = arguments[position];
        if (Tower.Complex.IsOffAxis(u) && Tower.Complex.IsReal(u - Location.LimitOf(u, Tower)!))
        {
            return null;
        }

        if (!Tower.Complex.IsReal(u))
        {
            return Continue(function, arguments, side: null);
        }

        // Ei is real on its cut, and a series that ends has none.
        return PlaneOf(function, arguments) is { } plane && SideOnCut(plane, u) != 0
            ? Tower.Attempt(Work.DefaultLimit, () => Tower.RuleOf(function)!(arguments)) ?? Continue(function, arguments, side: null)
            : null;
    }

    /// <summary>Whether a function's cuts are known to keep off a point.</summary>
    public bool IsOffCuts(Function function, Element[] arguments) =>
        Tower.Complex.IsOffAxis(arguments[^1]) || (PlaneOf(function, arguments) is { } plane && SideOnCut(plane, arguments[^1]) == 0);

    /// <summary>The argument in which a function is expanded. Hurwitz's function has two.</summary>
    private int VaryingPosition(Function function, Element[] arguments) =>
        function == Builtins.HurwitzDerivative
        || (function == Builtins.HurwitzZeta && (Tower.AsConstant(arguments[0]) is null || !Tower.Complex.IsReal(arguments[0])))
            ? 0
            : arguments.Length - 1;

    /// <summary>The expansion at the argument's limit along the real direction, taken at the argument.</summary>
    /// <param name="function">The function.</param>
    /// <param name="arguments">Its argument and its real parameters.</param>
    /// <param name="side">
    /// The end of the real axis whose expansion a connection formula asks for. Without one, a direction beyond a Stokes line is refused.
    /// </param>
    private Element Continue(Function function, Element[] arguments, int? side)
    {
        int position = VaryingPosition(function, arguments);
        Element u = arguments[position];
        Element? point = Location.LimitOf(u, Tower);
        Location at;
        bool isAcrossCut = false;
        if (Tower.Complex.IsOffAxis(u))
        {
            at = new Location(point, 1);
        }
        else
        {
            Plane plane = PlaneOf(function, arguments) ?? throw Outside(function, u, "is not real");
            point = point is null ? null : ComplexConstants.RequireReal(point);
            at = point is null ? End(function, plane, u, side) : new(point, plane.Most is not null && Field.IsZero(plane.Most - point) ? -1 : 1);
            isAcrossCut = point is not null && SideOnCut(plane, point) is not 0 and var own && Field.Sign(Tower.Complex.Im(u)) == -own;
        }

        Element[] near = [.. arguments.Select((argument, i) => i == position ? at.From(Field.X) : argument)];
        Element model = Tower.Oscillation.OverReals(() => Tower.RuleOf(function)!(near));
        Element logarithm = at.Point is null ? Tower.ExpLog.Log(at.Side * u) : -Tower.ExpLog.Log(at.Side * (u - at.Point));
        return Tower.Oscillation.Normal(Tower.Composition.ComposeOnSheet(isAcrossCut ? Tower.Complex.Conjugate(model) : model, logarithm));
    }

    /// <summary>The end of the real axis whose expansion holds in the direction of a large argument.</summary>
    private Location End(Function function, Plane plane, Element u, int? side)
    {
        (int re, int im) = connections.Direction(u);
        var at = new Location(null, side ?? (plane.Least is null && (plane.Most is not null || re < 0) ? -1 : 1));
        bool holds = plane.Sector switch
        {
            _ when plane is { Least: not null, Most: not null } => false,
            Sector.Axis => im == 0 && re == at.Side,
            Sector.HalfPlane => re == at.Side,
            Sector.OffCut => im != 0 || re == at.Side,
            _ => true,
        };
        return holds || side is not null ? at : throw Outside(function, u, "tends to infinity in a direction without a known connection formula");
    }

    private RefusalException Outside(Function function, Element u, string reason) =>
        Tower.Refuse(ProblemId.Undecided, $"this complex value of {function} is outside the algorithm: its argument {Tower.Describe(u)} {reason}");

    /// <summary>Where a function is analytic in its last argument; null if that is not known.</summary>
    private Plane? PlaneOf(Function function, Element[] arguments)
    {
        bool Is(params Function[] functions) => functions.Contains(function);
        Sector sector = function switch
        {
            _ when Is(Builtins.Erf, Builtins.BesselJ, Builtins.BesselY, Builtins.Si, Builtins.Ci) => Sector.HalfPlane,
            _ when Is(Builtins.Zeta, Builtins.HurwitzZeta, Builtins.HurwitzDerivative) => Sector.HalfPlane,
            _ when Is(Builtins.E1, Builtins.UpperGamma, Builtins.BesselK, Builtins.HyperU) => Sector.OffCut,
            _ when Is(Builtins.Polylog, Builtins.RealPolylog, Builtins.Hyp2F1, Builtins.EllipK, Builtins.EllipE) => Sector.Plane,
            _ => Sector.Axis,
        };
        return function switch
        {
            _ when Is(Builtins.Ei, Builtins.LogGamma) => new(sector, Least: 0, null),
            _ when Is(Builtins.HurwitzZeta, Builtins.HurwitzDerivative) =>
                new(sector, Least: VaryingPosition(function, arguments) == 0 ? null : Element.Zero, null),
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

    /// <summary>On a cut, the side whose values it takes: 1 for above, on the left, and -1 for below, on the right. Elsewhere 0.</summary>
    private int SideOnCut(Plane plane, Element real) =>
        plane.Least is not null && Field.Sign(real - plane.Least) < 0 ? 1
        : plane.Most is not null && Field.Sign(plane.Most - real) < 0 ? -1
        : 0;

    /// <summary>A function's branch points, if it has any. The cuts run from them to infinity, away from the interval on which it is real.</summary>
    private sealed record Plane(Sector Sector, Element? Least, Element? Most);
}
