using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>A piece and the largest error bound, in ulps, at its samples.</summary>
internal sealed record MeasuredPiece(Piece Piece, double Ulps)
{
    public DoubleRange Range => new(Piece.Lower, Piece.Upper);
}

/// <summary>Finds how far from its point an expansion is accurate on one side, and the cheapest arithmetic that keeps it so.</summary>
internal sealed class SeriesRange(ReferenceValues references, SampleGrid grid, Wide point, int side)
{
    private const int Confirmations = 4;

    private readonly Target target = references.Target;
    private readonly List<double> samples = grid.From(point, side);

    /// <summary>The piece, or null where the formula does as well.</summary>
    /// <param name="expansion">The terms.</param>
    /// <param name="name">The point, for the description.</param>
    /// <param name="isGuess">Whether the terms may belong to another function, so that only agreement with known values counts.</param>
    /// <param name="isRight">Whether the terms are those of the function.</param>
    public MeasuredPiece? Judge(TruncatedSeries expansion, string name, bool isGuess, out bool isRight)
    {
        int count = Math.Min(expansion.Usable, target.Terms);
        List<Wide> truths = Reach(references.Context.Compile(expansion.Truncated(count)), out int confirmed);
        isRight = !isGuess || confirmed >= Confirmations;
        if (truths.Count == 0 || !isRight)
        {
            return null;
        }

        bool isNeeded = samples.Take(truths.Count).Any(x => !references.IsQuick(x));
        foreach (Width width in new[] { Width.Double, Width.Leading, Width.All })
        {
            // A leading exponential overflows before the result does, in a range too narrow to sample.
            if (
                width == Width.Double
                && expansion.Terms.Take(1).Any(term => term.Powers.Keys.Any(atom => atom.IsExponential || atom.Gate.Is(Builtins.Pow)))
            )
            {
                continue;
            }

            if (width != Width.Double && !isNeeded && (PlainShare(truths.Count) >= 0.8 || (width == Width.All && references.Code.Routine.IsRough)))
            {
                return null;
            }

            var code = references.Context.Compile(expansion.Sum(count, width));
            List<double> errors =
            [
                .. truths.Select((truth, i) => target.Ulps(code.Model(samples[i]), truth)).TakeWhile(ulps => ulps <= Target.Allowed),
            ];
            if (errors.Count > 0 && (width == Width.All || IsFarEnough(errors.Count, truths.Count)))
            {
                double first = Ranks.At(Ranks.Of(point.ToDouble()) + (point.IsFinite && ((point.ToDouble() - point) * side).IsPositive ? 0 : side));
                double last = samples[errors.Count - 1];
                string terms = count == 1 ? "1 term" : FormattableString.Invariant($"{count} terms");
                string arithmetic =
                    width == Width.Double ? ""
                    : width == Width.Leading ? ", its first monomial in double-double"
                    : ", in double-double";
                var piece = new Piece(
                    Math.Min(first, last),
                    Math.Max(first, last),
                    code.Routine,
                    $"{(count == 0 ? "zero, which is all" : terms)} of the expansion at {name}{arithmetic}"
                );
                return new MeasuredPiece(piece with { FollowsPlain = width != Width.Double && PlainShare(errors.Count) >= 0.3 }, errors.Max());
            }
        }

        return null;
    }

    /// <summary>The true values at the samples up to the first at which the truncation fails.</summary>
    private List<Wide> Reach(CompiledRoutine series, out int confirmed)
    {
        HashSet<double> kinks =
        [
            .. grid
                .Crossings.Where(crossing => crossing.IsKink && !(crossing.Below - point).Overlaps(0) && !(crossing.Above - point).Overlaps(0))
                .Select(crossing => side > 0 ? crossing.Above : crossing.Below),
        ];
        List<Wide> truths = [];
        confirmed = 0;
        foreach (double x in samples.TakeWhile(x => !kinks.Contains(x)))
        {
            Wide sum = series.Run(x),
                quick = references.Quick(x);
            if (!sum.IsFinite || !sum.IsWithin(target.Negligible) || !Agrees(sum, quick))
            {
                break;
            }

            confirmed +=
                references.IsQuick(x) && target.Saturate(sum.ToDouble()) is not (0 or double.PositiveInfinity or double.NegativeInfinity) ? 1 : 0;
            truths.Add(references.IsQuick(x) ? quick : sum);
        }

        // A term beyond all orders shows first at the far end, so ball arithmetic checks inwards from there.
        for (int i = truths.Count - 1, agreed = 0, stride = 1; i >= 0 && agreed < Confirmations; i -= stride)
        {
            Wide? reference = references.Reference(samples[i]);
            bool agrees = reference is not { } value || Agrees(truths[i], value);
            (agreed, stride) = agrees ? (agreed + 1, 2 * stride) : (0, 2);
            if (!agrees)
            {
                int kept = Math.Max(0, i - 1);
                truths.RemoveRange(kept, truths.Count - kept);
            }
        }

        return truths;
    }

    private bool Agrees(Wide sum, Wide value) =>
        !value.IsNotReal
        && (
            value.IsUnknown
            || sum.AddError(sum * target.Negligible * 4).Overlaps(value)
            || (value.IsWithin(target.Negligible) && target.Ulps(sum.Middle, value) <= (target.Bits == 53 ? 0.25 : 0.75))
        );

    /// <summary>Whether a piece that ends before the truncation fails leaves only a range that other ways planner well.</summary>
    private bool IsFarEnough(int reached, int possible)
    {
        double Nearness(int i) => point.IsFinite ? (samples[i] - point).Bound : 1 / Math.Max(0, -side * samples[i]);
        return Nearness(reached - 1) * 4 >= Nearness(possible - 1)
            || (Nearness(reached - 1) >= 0.01 && samples.Skip(reached).Take(possible - reached).Count(x => !references.IsQuick(x)) < 8);
    }

    /// <summary>The share of the moderate arguments in reach at which the plain formula is accurate.</summary>
    private double PlainShare(int count)
    {
        List<double> moderate =
        [
            .. samples.Take(count).Where(x => references.Quick(x).Bound is > 1e-290 and < 1e300 && Math.Abs(x) is > 1e-30 and < 1e30),
        ];
        return moderate.Count(x => references.Plain(x).HasValue) / Math.Max(1.0, moderate.Count);
    }
}
