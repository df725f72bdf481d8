using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>
/// Bounds the error of a truncation T as K·M, where M is the next monomial, from its residual in an equation. At T ± K·M the residual
/// is that of T, plus or minus K times the linear part of the equation on M. So a K above their quotient gives the two edges opposite
/// signs, and the solution, which lies between them near the point, cannot cross either.
/// </summary>
internal sealed class Residuals(RemainderProver prover, Truncation truncation, TailSeries x)
{
    /// <summary>The linear part is enclosed on a tube, which is widened so often if the bound does not fit into it.</summary>
    private const int MostTubes = 3;

    private readonly TailScope scope = new(prover, x);

    /// <summary>Whether the equation leads from each integer to the next, so that a value at the threshold bounds all later errors.</summary>
    public bool IsCounted { get; init; }

    private TailSeries Sum => field ??= scope.Of(truncation.Terms);

    private Formula Monomial => truncation.Next?.Monomial ?? 0;

    private TailSeries Next => field ??= scope.Of(Monomial);

    /// <summary>The derivative by x is this times θ = X·d/dX.</summary>
    private TailSeries Speed =>
        truncation.At.Value is null
            ? x.Scale.Term(truncation.At.Side, x.Scale.Factor(0, -1))
            : x.Scale.Term(-truncation.At.Side, x.Scale.Factor(0, 1));

    /// <summary>A bound on a quotient that is known to be bounded near the point.</summary>
    public static Wide Ratio(TailSeries above, TailSeries below) =>
        TailSeries.Greatest(TailSeries.Greatest(above.OfOrder(below.Top).Over(below.Top)) / TailSeries.Least(below.Relative) * 1.001);

    /// <summary>K, for an equation in one unknown.</summary>
    /// <param name="residual">What vanishes on the solution.</param>
    /// <param name="value">The solution at the threshold, if that can be computed.</param>
    /// <param name="isGuess">Whether only that value can show that the terms belong to the solution.</param>
    public Wide Size(Formula residual, Func<Wide>? value, bool isGuess)
    {
        Unknown[] unknowns = [.. ExplicitSystem.UnknownsIn(residual).OrderBy(unknown => unknown.Order)];
        int order = unknowns.Max(unknown => unknown.Order);
        bool isFunctional = unknowns.Any(unknown => unknown.Argument is not null);
        if (order > 1 || (isFunctional && (isGuess || order > 0)))
        {
            throw new NoBoundException(BoundObstacle.Kind);
        }

        Wide Gap() =>
            TailSeries.Greatest((value?.Invoke() ?? throw new NoBoundException(BoundObstacle.Kind)) - Sum.Start) / TailSeries.Least(Next.Start);
        TailSeries defect = new TailScope(prover, x) { Unknowns = TermsAt }.Uncleaned(residual);
        Formula[] slopes = [.. unknowns.Select(y => prover.Graph.Partial(residual, y))];
        Wide next = TailSeries.Greatest(truncation.Next?.Value ?? 0),
            width = 2 * Larger(next, isGuess ? Gap() : 0);
        for (int tubes = 0; tubes < MostTubes; tubes++)
        {
            var tube = new TailScope(prover, x) { Unknowns = y => TermsAt(y) + NextAt(y).Envelope(width) };
            int orientation = isFunctional ? 0 : tube.Of(slopes[^1]).Sign();
            if (truncation.Next is null)
            {
                return 0;
            }

            // A recurrence gives y(x) from values nearer to the point, and their errors may all add up.
            TailSeries[] parts = [.. unknowns.Select((y, i) => tube.Of(slopes[i]) * NextAt(y))];
            parts = isFunctional
                ? [.. parts.Select((part, i) => (tube.Of(slopes[i]).Sign() == Next.Sign()) == (unknowns[i].Argument is null) ? part : -part)] : parts;
            TailSeries linear = TailSeries.Sum(x.Scale, parts).Cleaned();
            Wide size = Larger(Ratio(defect, linear), next * 1.001);

            // Solutions that draw together towards the point are told apart only by a value. Those that part cannot be, by any.
            bool converges = isFunctional ? linear.Sign() < 0 : order == 1 && linear.Sign() * orientation * Speed.Sign() * Next.Sign() > 0;
            if ((isFunctional && converges && !IsCounted) || (order == 1 && isGuess && !converges))
            {
                throw new NoBoundException(BoundObstacle.Kind);
            }

            size = converges ? Larger(size, 1.001 * Gap()) : size;
            if (size.Over(width) < 0.999 || !slopes.Any(slope => ExplicitSystem.UnknownsIn(slope).Any()))
            {
                return size;
            }

            width = 2 * size;
        }

        throw new NoBoundException(BoundObstacle.Range);
    }

    /// <summary>
    /// K for y'' = p y' + q y at an ordinary or a regular singular point. There θ²y = a θy + b y with bounded a and b, so no solution falls
    /// faster than some power of X. By Gronwall's lemma, an error that does is bounded by the residual.
    /// </summary>
    public Wide OfRegularPoint(Formula p, Formula q)
    {
        TailSeries step = TailFunctions.Pow(Speed, -1),
            a = ((step * scope.Of(p)) + x.Scale.Term(truncation.At.Value is null ? 1 : -1)).Cleaned(),
            b = (step * step * scope.Of(q)).Cleaned();
        if (truncation.Next is null || new[] { a, b }.Any(model => !model.IsZero && model.Top.Growth > 0))
        {
            return truncation.Next is null ? 0 : throw new NoBoundException(BoundObstacle.Kind);
        }

        // The norm is the larger of |y| and |θy|/weight.
        Wide ofValue = TailSeries.Greatest(b.Over(x.Scale.One)),
            weight = Larger(Wide.Sqrt(ofValue), 1),
            fastest = Larger(weight, TailSeries.Greatest(a.Over(x.Scale.One)) + (ofValue / weight));
        TailSeries defect = Sum.Theta().Theta() - (a * Sum.Theta()) - (b * Sum);
        Wide room = -Next.Top.Slope.Over(x.Scale.One) - fastest;
        return room.IsPositive
            ? TailSeries.Greatest(Ratio(defect, Next) / (weight * TailSeries.Least(room)))
            : throw new NoBoundException(BoundObstacle.Range);
    }

    private static Wide Larger(Wide a, Wide b) => TailSeries.Greatest(TailSeries.Greatest(a).Over(TailSeries.Greatest(b)) > 1 ? a : b);

    private TailSeries TermsAt(Unknown y) => y.Argument is null ? Derivative(Sum, y.Order) : Later(y).Of(truncation.Terms);

    private TailSeries NextAt(Unknown y) => y.Argument is null ? Derivative(Next, y.Order) : Later(y).Of(Monomial);

    private TailSeries Derivative(TailSeries a, int order) => order == 0 ? a : Derivative(a.Theta() * Speed, order - 1);

    /// <summary>
    /// The scope at the argument of an unknown, which must lie on the half-line and come nearer to the point by steps that do not fade.
    /// </summary>
    private TailScope Later(Unknown y)
    {
        var later = new TailScope(prover, scope.Of(y.Argument!));
        TailSeries step = (later.Of(truncation.Coordinate) - scope.Of(truncation.Coordinate)).Cleaned();
        return step.Top.Growth >= 0 && step.Sign() > 0 ? later : throw new NoBoundException(BoundObstacle.Kind);
    }
}
