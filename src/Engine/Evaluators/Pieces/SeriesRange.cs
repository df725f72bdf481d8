using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Remainders;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>A piece and the bound on its error, in ulps.</summary>
internal sealed record MeasuredPiece(Piece Piece, double Ulps)
{
    public DoubleRange Range => new(Piece.Lower, Piece.Upper);
}

/// <summary>
/// Finds how far from its point an expansion is accurate on one side, and the cheapest arithmetic that keeps it so. Samples suggest the
/// range, and it shrinks until the remainder and the roundings are proved small on all of it.
/// </summary>
internal sealed class SeriesRange(ReferenceValues references, SampleGrid grid, Point at)
{
    private readonly EvaluatorContext context = references.Context;
    private readonly Target target = references.Target;
    private readonly Wide point = references.Context.Place(at);

    /// <summary>The sign of a step away from the point.</summary>
    private readonly int side = at.Value is null ? -at.Side : at.Side;

    private List<double> Samples => field ??= grid.From(point, side);

    /// <summary>The first double past the point.</summary>
    private double First => Ranks.At(Ranks.Of(point.ToDouble()) + (point.IsFinite && ((point.ToDouble() - point) * side).IsPositive ? 0 : side));

    /// <summary>The expansion as a piece in doubles, and as an estimate in double-double. Either is null where the formula does as well.</summary>
    /// <param name="expansion">The terms.</param>
    /// <param name="name">The point, for the description.</param>
    /// <param name="isGuess">Whether the terms may belong to another solution of the equation.</param>
    /// <param name="isRight">Whether the terms are those of the function.</param>
    public (MeasuredPiece? Piece, MeasuredPiece? Estimate) Judge(TruncatedSeries expansion, string name, bool isGuess, out bool isRight)
    {
        int count = Math.Min(expansion.Usable, target.Terms);
        CompiledRoutine series = context.Compile(expansion.Truncated(count));
        RemainderBound? From(Wide? threshold) =>
            threshold is { } least
                ? context.Remainders.OfEvaluator(references.Definition, expansion.Truncation(at, count), least, 4 * target.Negligible, isGuess)
                : null;

        // A formula that is identically zero may be so on the whole side. Other expansions serve within a distance of 1.
        RemainderBound? bound =
            (count == 0 && point.IsFinite && !isGuess ? From(Suggest(series, 0, isGuess)) : null) ?? From(Suggest(series, 1, isGuess));
        isRight = !isGuess || bound is not null;
        double last = bound is null ? double.NaN : Inside(point.IsFinite ? point + (side / bound.Threshold) : -side * bound.Threshold);
        if (bound is null || !((last - First) * side >= 0))
        {
            return default;
        }

        string terms = count == 1 ? "1 term" : FormattableString.Invariant($"{count} terms"),
            description = $"{(count == 0 ? "zero, which is all" : terms)} of the expansion at {name}";
        DoubleRange range = RangeTo(last);
        double[] needed = [.. Samples.Where(x => range.Contains(x) && !references.IsQuick(x))];
        MeasuredPiece? piece =
            references.Definition.Source.IsCorrectlyRounded ? null : InDoubles(expansion, count, last, bound, description, needed.Length > 0);
        if (needed.All(x => piece?.Range.Contains(x) == true))
        {
            return (piece, null);
        }

        Gate sum = expansion.Sum(count).AddError(context.Circuit.Constant(bound.Size) * context.Lower(bound.Monomial));
        return (piece, new(new Piece(range.Lower, range.Upper, sum.ToRoutine(), description), 1));
    }

    private DoubleRange RangeTo(double last) => new(Math.Min(First, last), Math.Max(First, last));

    /// <summary>A double on the side of a number that faces the point.</summary>
    private double Inside(Wide end) => (end - end.ToDouble()).IsZero ? end.ToDouble() : Ranks.At(Ranks.Of(end.ToDouble()) - side);

    /// <summary>X at the last sample up to which the next terms are negligible, and the sum agrees with the formula.</summary>
    private Wide? Suggest(CompiledRoutine series, double least, bool isGuess)
    {
        Wide? threshold = null;
        foreach (double x in Samples)
        {
            Wide sum = series.Run(x),
                value = references.Quick(x),
                coordinate = point.IsFinite ? side / (x - point) : -side * x;
            bool agrees = value.IsUnknown || sum.AddError(sum * target.Negligible * 4).Overlaps(value) || target.Ulps(sum.Middle, value) < 0.75;
            if (!sum.IsFinite || !sum.IsWithin(target.Negligible) || !agrees || (coordinate - least).IsNegative)
            {
                break;
            }

            threshold = !isGuess || references.IsQuick(x) ? TailSeries.Greatest(coordinate) : threshold;
        }

        return threshold;
    }

    private MeasuredPiece? InDoubles(TruncatedSeries expansion, int count, double last, RemainderBound bound, string description, bool isNeeded)
    {
        // A leading exponential magnifies the rounding of its argument.
        bool isSteep = expansion.Terms.Take(1).Any(term => term.Powers.Keys.Any(atom => atom.IsExponential || atom.Gate.Is(Builtins.Pow)));
        bool isElementary = references.Code.Routine.IsElementary;
        foreach (Width width in ((Width[])[Width.Double, Width.Leading]).Where(width => width == Width.Double ? !isSteep : isNeeded || !isElementary))
        {
            Routine code = expansion.Sum(count, width).ToRoutine();
            if (RoundingBounds.Reach(code, (First, last), bound.Relative, target, context.Work) is var (end, ulps) && IsFarEnough(end, last))
            {
                description += width == Width.Leading ? ", its first monomial in double-double" : "";
                return new(new Piece(RangeTo(end).Lower, RangeTo(end).Upper, code, description), ulps);
            }
        }

        return null;
    }

    /// <summary>Whether a piece that ends before the truncation fails leaves only a range that other ways serve well.</summary>
    private bool IsFarEnough(double reached, double possible)
    {
        double Nearness(double x) => point.IsFinite ? (x - point).Bound : 1 / Math.Abs(x);
        IEnumerable<double> left = grid.Between(Math.Min(reached, possible), Math.Max(reached, possible));
        return Nearness(reached) * 4 >= Nearness(possible) || (Nearness(reached) >= 0.01 && left.Count(x => !references.IsQuick(x)) < 8);
    }
}
