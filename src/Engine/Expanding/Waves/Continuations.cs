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
        bool isReal = Tower.Complex.IsReal(u);
        if (isReal && (function == Builtins.Ei || PlaneOf(function, arguments) is not { Branch: { } branch } plane || plane.Side * Field.Sign(u - branch) >= 0))
        {
            return null;
        }

        return Continue(function, arguments, isChecked: true);
    }

    /// <summary>The real expansion at the argument's limit, taken at the argument.</summary>
    /// <param name="function">The function.</param>
    /// <param name="arguments">Its real parameters, then its argument.</param>
    /// <param name="isChecked">Whether to refuse a direction in which terms beyond all orders would be missing.</param>
    private Element Continue(Function function, Element[] arguments, bool isChecked)
    {
        Element u = arguments[^1];
        Plane plane = PlaneOf(function, arguments) ?? throw Outside(function, u, "is not real");
        Location at;
        if (Tower.Growth(u) > 0)
        {
            (int re, int im) = connections.Direction(u);
            at = new Location(null, plane.Branch is not null ? plane.Side : re < 0 ? -1 : 1);
            bool holds = plane.Sector switch
            {
                Sector.Axis => im == 0 && re == at.Side,
                Sector.HalfPlane => re == at.Side,
                Sector.OffCut => im != 0 || re == at.Side,
                _ => true,
            };
            at = holds || !isChecked ? at : throw Outside(function, u, "tends to infinity beyond a Stokes line");
        }
        else
        {
            Element point = ComplexConstants.AsReal(Field.Expander.ConstantPart(u)) ?? throw Outside(function, u, "tends to a point that is not real");
            point = Field.IsZero(point) ? Element.Zero : point;
            int place = plane.Branch is null ? 1 : plane.Side * Field.Sign(point - plane.Branch);
            at = place >= 0 ? new Location(point, plane.Side) : throw Outside(function, u, "tends to a point on its cut");
        }

        Element model = Tower.Oscillation.OverReals(() => Tower.RuleOf(function)!([.. arguments.Take(arguments.Length - 1), at.From(Field.X)]));
        Element logarithm = at.Point is null ? Tower.ExpLog.Log(at.Side * u) : -Tower.ExpLog.Log(at.Side * (u - at.Point));
        return Tower.Oscillation.Normal(Tower.Composition.ComposeOnSheet(model, logarithm));
    }

    private RefusalException Outside(Function function, Element u, string reason) =>
        Tower.Refuse(ProblemId.Undecided, $"this complex value of {function} is outside the algorithm: its argument {Tower.Describe(u)} {reason}");

    /// <summary>Where a function is analytic in its last argument (DLMF chapters 4 to 10, 13, 15, 19 and 25); null if that is not listed.</summary>
    private Plane? PlaneOf(Function function, Element[] arguments)
    {
        bool Is(params Function[] functions) => functions.Contains(function);
        return function switch
        {
            _ when Is(Builtins.Erf, Builtins.AiryAi, Builtins.AiryAiPrime) => new(Sector.HalfPlane),
            _ when Is(Builtins.Erfi, Builtins.AiryBi, Builtins.AiryBiPrime, Builtins.Gamma, Builtins.Polygamma) => new(Sector.Axis),
            _ when Is(Builtins.Zeta) && arguments.Length == 1 => new(Sector.Axis),
            _ when Is(Builtins.Ei, Builtins.BesselI, Builtins.LogGamma) => new(Sector.Axis, Branch: 0),
            _ when Is(Builtins.E1, Builtins.UpperGamma, Builtins.BesselK) => new(Sector.OffCut, Branch: 0),
            _ when Is(Builtins.LambertW) && arguments.Length == 1 => new(Sector.Plane, Branch: -Tower.Constants.Exp(-1)),
            _ when Is(Builtins.Polylog) => new(Sector.Plane, Branch: 1, Side: -1),
            _ => null,
        };
    }

    /// <summary>A function's branch point, if it has one, and the side of it that the cut leaves free.</summary>
    private sealed record Plane(Sector Sector, Element? Branch = null, int Side = 1);
}
