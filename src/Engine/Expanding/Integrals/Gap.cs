using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The distances between two neighbouring scales. A guard is a series there in the two ratios of the distance to those scales.
/// If one term dominates it at both edges, then by the convexity of Newton's polygon that term dominates throughout.
/// If not, the two dominant terms balance at a scale between, which needs a zone of its own.
/// </summary>
internal sealed class Gap(Tower tower, Edge inner, Edge outer)
{
    public Edge Inner => inner;

    public Edge Outer => outer;

    private Field Field => tower.Field;

    /// <summary>The level at which the two scales differ; null if one is a limit.</summary>
    public Scale? Level => (inner.Zone, outer.Zone) is ({ } low, { } high) ? Scale.Steepest(high.Size.Monomial / low.Size.Monomial) : null;

    public bool Holds(PowerProduct scale) =>
        (inner.Zone is not { } low || Scale.Compare(low.Size.Monomial, scale) < 0)
            && (outer.Zone is not { } high || Scale.Compare(scale, high.Size.Monomial) < 0);

    /// <summary>Null if one expansion of the guard serves the whole gap; else the scales at which it may change, the likeliest first.</summary>
    public PowerProduct[]? Changes(Guard guard)
    {
        (EdgeTerm? a, EdgeTerm? b) = (inner.Of(guard), outer.Of(guard));
        if (a is null || b is null || (!guard.MustNotVanish && !a.IsLarge && !b.IsLarge))
        {
            return null;
        }

        bool crosses = !guard.MustNotVanish && a.IsLarge != b.IsLarge;
        List<PowerProduct> scales = [];
        if (crosses && (a.IsLarge ? a : b) is { IsExponential: false, Power.IsZero: false } large)
        {
            scales.Add(large.Monomial.Pow(-1 / large.Power.Value));
        }

        if (a.IsExponential || b.IsExponential)
        {
            // exp(d^p) makes up for a monomial m where d^p is of the order of log m.
            EdgeTerm growing = b.IsExponential ? b : a;
            PowerProduct lag = crosses ? growing.Monomial : a.Monomial / b.Monomial;
            if (!growing.Rate.IsZero && Scale.Steepest(lag) is { } top)
            {
                scales.Add(Field.Zeros.Dominant(top.Logarithm)!.Value.Monomial.Pow(1 / growing.Rate.Value));
            }

            return a.IsExponential && b.IsExponential && !crosses && OfExponential(guard.Formula) is var within and not []
                ? within
                : [.. scales.Where(Holds)];
        }

        if (a.Power != b.Power)
        {
            scales.Add((a.Monomial / b.Monomial).Pow(1 / (b.Power - a.Power).Value));
        }
        else if (!crosses && IsSameTerm(guard, a, b))
        {
            return null;
        }
        else if (ZeroOfLogarithm(a, b) is { } zero)
        {
            scales.Add(zero);
        }

        return [.. scales.Where(Holds)];
    }

    /// <summary>How many logarithms of the variable a formula may multiply; 2 stands for any more than one.</summary>
    private static int LogDegree(Formula node) =>
        Math.Min(2, node switch
        {
            _ when !node.DependsOnVariable() => 0,
            Sum or Negation => node.Operands.Max(LogDegree),
            Product => node.Operands.Sum(LogDegree),
            _ when node.Is(Builtins.Log) || node.Is(Builtins.Digamma) || node.Is(Builtins.LogGamma) || node.Is(Builtins.Harmonic) =>
                1 + LogDegree(node.Operands[0]),
            _ => 2 * node.Operands.Sum(LogDegree),
        });

    /// <summary>
    /// The same power of the distance may carry a factor that is linear in its logarithm: with one sign at both edges, that has no zero between.
    /// </summary>
    private bool IsSameTerm(Guard guard, EdgeTerm a, EdgeTerm b)
    {
        Scale? difference = Scale.Steepest(a.Monomial / b.Monomial);
        bool hasLogs =
            !a.Logs.IsZero
            || !b.Logs.IsZero
            || (Level is { } level && a.Monomial.Factors.Concat(b.Monomial.Factors).Any(factor => Scale.IsBelow(factor.Atom.Level, level)));
        if (!hasLogs)
        {
            return difference is null;
        }

        bool differsInLogs = difference is null || Level is null || Scale.IsBelow(difference, Level);
        return differsInLogs && LogDegree(guard.Formula) <= 1 && SignAt(a, inner, -1) == SignAt(b, outer, 1);
    }

    /// <summary>
    /// The sign at an edge of the gap. Seen from the inner zone the distance is large, and from the outer one small; at a limit it is the other
    /// way.
    /// </summary>
    private int SignAt(EdgeTerm term, Edge edge, int side) =>
        Field.Sign(term.Coefficient) * (term.Logs.IsZero ? 1 : edge.Zone is null ? side : -side);

    /// <summary>
    /// The scale at which a factor that is linear in the logarithm of the distance vanishes, from its value at one edge and its slope.
    /// </summary>
    private PowerProduct? ZeroOfLogarithm(EdgeTerm a, EdgeTerm b)
    {
        Element Value(EdgeTerm term) => term.Coefficient * Element.From(term.Monomial);
        Element Log(Zone zone) => tower.ExpLog.Log(Element.From(zone.Size.Monomial));
        (EdgeTerm flat, Zone? zone, EdgeTerm other, Zone? beyond) = a.Logs.IsZero ? (a, inner.Zone, b, outer.Zone) : (b, outer.Zone, a, inner.Zone);
        if (zone is null || !flat.Logs.IsZero || (other.Logs != 1 && (beyond is null || !other.Logs.IsZero)))
        {
            return null;
        }

        Element slope = other.Logs == 1 ? Value(other) : (Value(other) - Value(flat)) / (Log(beyond!) - Log(zone));
        return Field.Zeros.Dominant(slope) is null
            || Field.Zeros.Dominant(Value(flat) / slope) is not var (coefficient, monomial)
            || Scale.Compare(monomial, PowerProduct.One) <= 0
            ? null
            : zone.Size.Monomial * tower.ExpLog.Monomial(-coefficient * Element.From(monomial));
    }

    /// <summary>A sum that is exponential at both edges must owe that to one of its terms, whose own factors then decide.</summary>
    private PowerProduct[]? OfExponential(Formula formula)
    {
        bool Dominates(Formula term)
        {
            var share = new Guard(term / formula, GuardRole.Singular);
            return inner.Of(share) is { IsLevel: true, Monomial.IsOne: true } && outer.Of(share) is { IsLevel: true, Monomial.IsOne: true };
        }

        Formula? leading = formula is Sum ? formula.Operands.FirstOrDefault(Dominates) : formula;
        return leading is null
            ? []
            : Integrand.Factors(leading)
                .Where(factor => factor != formula)
                .Select(factor => Changes(new Guard(factor, GuardRole.Singular)))
                .FirstOrDefault(scales => scales is not null);
    }
}
