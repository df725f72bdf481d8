using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Remainders;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>Proves that a solution stays within a band on a half-line, from its equation and its values at the finite end.</summary>
/// <param name="prover">Decides signs on the half-line.</param>
/// <param name="ranges">Encloses formulas on unbounded boxes.</param>
/// <param name="at">The infinity that it leads to.</param>
/// <param name="threshold">The size of its finite end.</param>
internal sealed class SolutionBands(RemainderProver prover, FormulaRanges ranges, Point at, double threshold)
{
    /// <summary>Ranges need only a little more than the bits of a double.</summary>
    public const int Bits = 64;

    /// <summary>The parts of the present rate of growth that are tried as a lasting one.</summary>
    private static readonly double[] Rates = [0, 1, 0.9375, 0.75, 0.5];

    private FormulaGraph Graph => prover.Graph;

    /// <summary>The limit of the solution at that infinity, if its expansion there is known.</summary>
    public double Limit { get; init; } = double.NaN;

    /// <summary>Whether the solution stays between two edges, of which one may be missing.</summary>
    /// <param name="residual">What vanishes on the solution.</param>
    /// <param name="start">Its derivative of each order at the finite end.</param>
    /// <param name="lower">The lower edge.</param>
    /// <param name="upper">The upper edge.</param>
    public bool Holds(Formula residual, Func<int, Wide> start, Rational? lower, Rational? upper)
    {
        residual = Graph.Normalize(residual);
        Unknown[] unknowns = [.. ExplicitSystem.UnknownsIn(residual).OrderBy(unknown => unknown.Order)];
        if (threshold <= 0 || unknowns is not [.., var highest] || unknowns.Any(unknown => unknown.Argument is not null))
        {
            return false;
        }

        // Each edge, with the side of it on which the solution is to stay.
        List<(Rational Edge, int Side)> edges = [];
        edges.AddRange(lower is { } least ? [(least, 1)] : []);
        edges.AddRange(upper is { } most ? [(most, -1)] : []);
        if (!edges.TrueForAll(edge => ((start(0) - Enclose(edge.Edge)) * edge.Side).IsPositive))
        {
            return false;
        }

        if (highest.Order < 2)
        {
            return edges.TrueForAll(edge => IsRepelled(residual, highest, edge.Edge, edge.Side));
        }

        if (Linear(residual, highest) is not var (factors, forcing))
        {
            return edges is [var (sole, sign)] && Accelerates(residual, highest, start, sole, sign);
        }

        // A solution that starts and ends within the band would have to turn outside it, where the equation bends it the other way.
        if (highest.Order == 2 && edges.Count == 2 && Math.Abs(Limit) <= double.MaxValue && prover.SignOn(factors[0], at, threshold, 0) > 0
            && edges.TrueForAll(edge =>
                ((Rational)Limit - edge.Edge).Sign == edge.Side && prover.SignOn((edge.Edge * factors[0]) + forcing, at, threshold, 0) == -edge.Side))
        {
            return true;
        }

        Wide[] state = [.. factors.Select((_, k) => start(k) * Outwards(k))];
        return edges is [var (only, side)]
            ? only.Sign == side && Grows(factors, side * forcing, Array.ConvertAll(state, value => value * side), only.Abs())
            : highest.Order == 2 && Rests(factors, forcing, state, (lower!.Value + upper!.Value) / 2, (upper.Value - lower.Value) / 2);
    }

    private static Wide Enclose(Rational value) => ((TailCoefficient)value).Value;

    private static int Choose(int n, int k) => k == 0 ? 1 : Choose(n - 1, k - 1) * n / k;

    /// <summary>The factor that takes a derivative of this order to one along the half-line.</summary>
    private int Outwards(int order) => order % 2 == 0 ? 1 : at.Side;

    private bool IsNotNegative(Formula formula) => prover.SignOn(formula, at, threshold, 0) >= 0;

    /// <summary>Whether an implicit equation has no root on an edge, or a first-order one points away from it.</summary>
    private bool IsRepelled(Formula residual, Unknown highest, Rational edge, int side)
    {
        // No solution reaches an edge on which its equation is not real.
        if (!residual.Any(node => node.Has(Traits.Piecewise))
            && residual.Any(node => (node.Is(Builtins.Log) || node.Is(Builtins.Sqrt)) && highest.Order == 0
                && prover.SignOn(node.Operands[0], at, threshold, edge) < 0))
        {
            return true;
        }

        Formula weight = Graph.Partial(residual, highest);
        return prover.SignOn(residual, at, threshold, edge) is (1 or -1) and var sign
            && (highest.Order == 0 || (!weight.Nodes().Contains(highest) && sign * prover.SignOn(weight, at, threshold, edge) == -side * at.Side));
    }

    /// <summary>The highest derivative along the half-line, as multiples of the lower ones plus a forcing; null if it is not that.</summary>
    private (Formula[] Factors, Formula Forcing)? Linear(Formula residual, Unknown highest)
    {
        Formula[] slopes = [.. Enumerable.Range(0, highest.Order + 1).Select(k => Graph.Partial(residual, Graph.Unknown(highest.Name, k)))];
        if (slopes.Any(slope => ExplicitSystem.UnknownsIn(slope).Any() || prover.SignOn(0 * slope, at, threshold, 0) is null)
            || residual.Any(node => node.Has(Traits.Jumps) && ExplicitSystem.UnknownsIn(node).Any()))
        {
            return null;
        }

        Formula weight = -Outwards(highest.Order) * slopes[^1];
        return ([.. slopes.Take(highest.Order).Select((slope, k) => Outwards(k) * slope / weight)],
            Graph.Rewrite(residual, node => node is Unknown ? Graph.Zero : null) / weight);
    }

    /// <summary>Whether all derivatives lead away from an edge at the start, and the highest does wherever the others do.</summary>
    private bool Accelerates(Formula residual, Unknown highest, Func<int, Wide> start, Rational edge, int side)
    {
        RealRange Beyond(Rational least, int sign) => sign > 0 ? RealRange.Between(least, null, Bits) : RealRange.Between(null, least, Bits);
        RealRange Of(Formula node) =>
            node switch
            {
                Variable => Beyond(at.Side * (Rational)threshold, at.Side),
                Unknown y => Beyond(y.Order == 0 ? edge : 0, side * Outwards(y.Order)),
                _ => ranges.OfNode(node, Of, Bits),
            };
        Formula weight = Graph.Partial(residual, highest);
        return !weight.Nodes().Contains(highest)
            && Enumerable.Range(1, highest.Order - 1).All(k => (start(k) * (side * Outwards(k))).IsPositive)
            && Of(Graph.Rewrite(residual, node => node == highest ? Graph.Zero : null)).Sign * Of(weight).Sign == -side * Outwards(highest.Order);
    }

    /// <summary>
    /// Whether a positive solution keeps growing. The derivatives of exp(-λx)·y below the order stay positive, if they start so and each
    /// but the last enters the next with a factor that is not negative.
    /// </summary>
    private bool Grows(Formula[] factors, Formula forcing, Wide[] state, Rational edge)
    {
        int order = factors.Length;
        bool Lasts(Rational rate)
        {
            Rational Power(int k) => k == 0 ? 1 : rate.Pow(k);
            Wide Start(int n) => Enumerable.Range(0, n + 1)
                .Aggregate((Wide)0, (sum, k) => sum + (state[k] * Enclose(Choose(n, k) * Power(n - k) * ((n - k) % 2 == 0 ? 1 : -1))));
            Formula Factor(int j) =>
                new Sum([.. Enumerable.Range(j, order - j + 1).Select(k => Choose(k, j) * Power(k - j) * (k == order ? -1 : factors[k]))]);
            Formula least = edge * Builtins.Exp.Of(rate * ((at.Side * new Variable()) - (Rational)threshold));
            return rate.Sign >= 0
                && Enumerable.Range(0, order).All(n => Start(n).IsPositive)
                && Enumerable.Range(0, order - 1).All(j => IsNotNegative(Factor(j)))
                && (IsNotNegative(forcing) || IsNotNegative((least * Factor(0)) + forcing));
        }

        // Sixteenths meet a double characteristic root, at which no other rate lasts.
        double present = (state[1] / state[0]).ToDouble();
        return Math.Abs(present) < double.MaxValue / 16 && Rates.Select(part => (Rational)Math.Floor(16 * part * present) / 16).Distinct().Any(Lasts);
    }

    /// <summary>
    /// Whether u = y - centre stays small, where u'' = p u' - Q u + r. Sonin's function u² + u'²/Q falls if Q' ≥ 2pQ, but for what r adds:
    /// at most |r|/√Q to the rate of its root.
    /// </summary>
    private bool Rests(Formula[] factors, Formula forcing, Wide[] state, Rational centre, Rational margin)
    {
        Formula stiffness = Graph.Normalize(-factors[0]),
            allowed = margin * (Rational)threshold / 2 / new Variable().Pow(2);
        Wide offset = state[0] - Enclose(centre),
            half = Enclose(margin / 2);
        return prover.SignOn(stiffness, at, threshold, 0) > 0
            && ((half * half) - (offset * offset) - (state[1] * state[1] / prover.ValueAt(stiffness, at, threshold))).IsPositive
            && IsNotNegative((at.Side * Graph.Derivative(stiffness)) - (2 * factors[1] * stiffness))
            && IsNotNegative((stiffness * allowed.Pow(2)) - (forcing + (centre * factors[0])).Pow(2));
    }
}
