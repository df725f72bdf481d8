using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>A piece and the largest error bound, in ulps, at its samples.</summary>
internal sealed record MeasuredPiece(Piece Piece, double Ulps)
{
    /// <summary>Whether the bound holds on the whole range instead.</summary>
    public bool IsProved { get; init; }

    public DoubleRange Range => new(Piece.Lower, Piece.Upper);
}

/// <summary>Finds how far from its point an expansion is accurate on one side, and the cheapest arithmetic that keeps it so.</summary>
internal sealed class SeriesRange(ReferenceValues references, SampleGrid grid, RangeProofs proofs, Wide point, int side)
{
    private const int Confirmations = 4;

    private readonly Target target = references.Target;
    private readonly List<double> samples = grid.From(point, side);

    /// <summary>
    /// The expansion as an estimate, and as a piece in doubles if nothing can hide in its range. Either is null where the formula does as well.
    /// </summary>
    /// <param name="expansion">The terms.</param>
    /// <param name="name">The point, for the description.</param>
    /// <param name="isGuess">Whether the terms may belong to another function, so that only agreement with known values counts.</param>
    /// <param name="isRight">Whether the terms are those of the function.</param>
    public (MeasuredPiece? Piece, MeasuredPiece? Estimate) Judge(TruncatedSeries expansion, string name, bool isGuess, out bool isRight)
    {
        int count = Math.Min(expansion.Usable, target.Terms);
        CompiledRoutine series = references.Context.Compile(expansion.Truncated(count));
        List<Wide> truths = Reach(series, out int confirmed);
        isRight = !isGuess || confirmed >= Confirmations;
        if (truths.Count == 0 || !isRight)
        {
            return default;
        }

        List<Wide>? landmarks = proofs.Landmarks(RangeOf(truths.Count));
        bool IsPassed(Wide landmark, double x) => ((landmark - point) * side).IsPositive && !((x - landmark) * side).IsNegative;
        truths = [.. truths.TakeWhile((_, i) => landmarks?.Any(landmark => IsPassed(landmark, samples[i])) != true)];
        string terms = count == 1 ? "1 term" : FormattableString.Invariant($"{count} terms"),
            description = $"{(count == 0 ? "zero, which is all" : terms)} of the expansion at {name}";
        int needed = 1 + samples.FindLastIndex(Math.Max(0, truths.Count - 1), truths.Count, x => !references.IsQuick(x));
        bool isTrusted = landmarks is not null && proofs.IsExplicit && !references.Definition.Source.IsCorrectlyRounded;
        MeasuredPiece? piece = isTrusted && truths.Count > 0 ? InDoubles(expansion, count, truths, description, needed > 0) : null;
        if (needed == 0 || piece?.Range.Contains(samples[needed - 1]) == true)
        {
            return (piece, null);
        }

        DoubleRange range = RangeOf(truths.Count);
        return (piece, new(new Piece(range.Lower, range.Upper, series.Routine, description), 1));
    }

    /// <summary>From the first double past the point to the last of some samples.</summary>
    private DoubleRange RangeOf(int count)
    {
        double first = Ranks.At(Ranks.Of(point.ToDouble()) + (point.IsFinite && ((point.ToDouble() - point) * side).IsPositive ? 0 : side));
        return new(Math.Min(first, samples[count - 1]), Math.Max(first, samples[count - 1]));
    }

    private MeasuredPiece? InDoubles(TruncatedSeries expansion, int count, List<Wide> truths, string description, bool isNeeded)
    {
        // A leading exponential overflows before the result does, in a range too narrow to sample.
        bool isSteep = expansion.Terms.Take(1).Any(term => term.Powers.Keys.Any(atom => atom.IsExponential || atom.Gate.Is(Builtins.Pow)));
        bool isElementary = references.Code.Routine.Steps.All(step => !(step.Function?.Cost > Cost.Elementary));
        foreach (Width width in ((Width[])[Width.Double, Width.Leading]).Where(width => width == Width.Double ? !isSteep : isNeeded || !isElementary))
        {
            CompiledRoutine code = references.Context.Compile(expansion.Sum(count, width));
            List<double> errors =
                [.. truths.Select((truth, i) => target.Ulps(code.Model(samples[i]), truth)).TakeWhile(ulps => ulps <= Target.Allowed)];
            if (errors.Count > 0 && IsFarEnough(errors.Count, truths.Count))
            {
                DoubleRange range = RangeOf(errors.Count);
                description += width == Width.Leading ? ", its first monomial in double-double" : "";
                return new(new Piece(range.Lower, range.Upper, code.Routine, description), errors.Max());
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

    /// <summary>Whether a piece that ends before the truncation fails leaves only a range that other ways serve well.</summary>
    private bool IsFarEnough(int reached, int possible)
    {
        double Nearness(int i) => point.IsFinite ? (samples[i] - point).Bound : 1 / Math.Max(0, -side * samples[i]);
        return Nearness(reached - 1) * 4 >= Nearness(possible - 1)
            || (Nearness(reached - 1) >= 0.01 && samples.Skip(reached).Take(possible - reached).Count(x => !references.IsQuick(x)) < 8);
    }
}
