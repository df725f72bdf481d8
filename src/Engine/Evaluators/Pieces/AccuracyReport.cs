using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>Follows generated code at every sample of the domain, and says which way serves it and where none is accurate.</summary>
internal sealed class AccuracyReport
{
    private const int MostRangesNamed = 4;

    private readonly PiecePlanner planner;
    private readonly ReferenceValues references;
    private readonly List<(double X, Way Way, double Ulps)> samples = [];

    public AccuracyReport(PiecePlanner planner, bool hasLastResort)
    {
        this.planner = planner;
        references = planner.References;
        foreach (double x in planner.Samples.Between(planner.Domain.Lower, planner.Domain.Upper))
        {
            (Way way, double ulps) = Follow(x);
            samples.Add((x, way, ulps));
        }

        foreach ((int first, int end) in hasLastResort ? Runs(Way.Lost).ToList() : [])
        {
            // Ball arithmetic is dear here, so it is tried at the ends and the middle of a run. It goes no further than a solver does.
            bool Settles(int i) => references.Target.IsReference(references.Ball(samples[i].X, 8192));
            List<int> run = [.. Enumerable.Range(first, end - first + 1).Where(i => !IsSolved || !references.Quick(samples[i].X).IsUnknown)];
            if (run.Count < 2 || (Settles(run[0]) && Settles(run[run.Count / 2]) && Settles(run[^1])))
            {
                run.ForEach(i => samples[i] = (samples[i].X, Way.Balls, 0.5));
            }
        }

        TriesPlain = samples.Count(sample => sample.Way == Way.Plain) >= 8 || planner.Pieces.Any(piece => piece.Piece.FollowsPlain);
    }

    private enum Way
    {
        Piece,
        Plain,
        Wide,
        Balls,
        NotReal,

        /// <summary>No value where a sum has none by its definition.</summary>
        BetweenTerms,
        Lost,
    }

    public bool TriesPlain { get; }

    private bool IsSolved => references.Code.Routine.Has(Operation.Solve);

    private bool IsSummed => references.Context.Solvers.Plans.Any(solver => solver.IsSummed);

    public IEnumerable<string> Remarks()
    {
        yield return $"Domain: {planner.Domain}. Each error below is the largest, over the samples of its range, of the distance from the reference value plus a bound on the roundings.";
        foreach (MeasuredPiece piece in planner.Pieces.OrderBy(piece => piece.Piece.Lower))
        {
            yield return $"{piece.Range}: {(piece.Piece.FollowsPlain ? "the plain formula where a running error bound accepts it, else " : "")}{piece.Piece.Description}; {Decimals.Ulps(piece.Ulps)} ulps.";
        }

        if (planner.Fits.Count > 0)
        {
            List<DoubleRange> joined = [];
            foreach (DoubleRange range in planner.Fits.Select(fit => fit.Range))
            {
                bool touches = joined.Count > 0 && Ranks.Of(joined[^1].Upper) + 4 >= Ranks.Of(range.Lower);
                joined.Add(touches ? joined[^1] with { Upper = range.Upper } : range);
                joined.RemoveRange(joined.Count - (touches ? 2 : 1), touches ? 1 : 0);
            }

            string count = planner.Fits.Count == 1 ? "a fitted polynomial" : FormattableString.Invariant($"{planner.Fits.Count} fitted polynomials");
            yield return FormattableString.Invariant(
                $"{Name(joined)}: {count} of degree {references.Target.Degree}, before any step in double-double; {Decimals.Ulps(planner.Fits.Max(fit => fit.Ulps))} ulps."
            );
        }

        double[] rest = [.. samples.Where(sample => sample.Way is Way.Plain or Way.Wide).Select(sample => sample.Ulps)];
        if (rest.Length > 0)
        {
            string how =
                IsSolved ? "the solution, followed from the expansion in double-double"
                : TriesPlain ? "the plain formula where a running error bound accepts it, else the formula in double-double"
                : "the formula in double-double";
            yield return $"Elsewhere: {how}; {Decimals.Ulps(rest.Max())} ulps.";
        }

        if (Runs(Way.Balls).Any())
        {
            yield return $"{Name(Ranges(Way.Balls))}: ball arithmetic, which is slow and allocates; 0.5 ulps.";
        }

        if (Runs(Way.BetweenTerms).Any())
        {
            yield return $"{Name(Ranges(Way.BetweenTerms))}: NaN except at natural numbers, since the expansion does not fix the values between them.";
        }

        foreach (Problem warning in Warnings())
        {
            yield return $"Warning: {warning.Message}.";
        }

        double worst = samples
            .Where(sample => sample.Way != Way.Lost)
            .Select(sample => sample.Ulps)
            .Concat(planner.Pieces.Select(piece => piece.Ulps))
            .Concat(planner.Fits.Select(fit => fit.Ulps))
            .Append(0)
            .Max();
        yield return FormattableString.Invariant(
            $"Largest error measured{(Runs(Way.Lost).Any() ? " apart from that" : "")}: {Decimals.Ulps(worst)} ulps, at {samples.Count} arguments."
        );
    }

    public IEnumerable<Problem> Warnings()
    {
        if (Runs(Way.Lost).Any())
        {
            double worst = samples.Where(sample => sample.Way == Way.Lost).Max(sample => sample.Ulps);
            string size = worst < 1e15 ? $"the error may reach {Decimals.Ulps(worst)} ulps" : "the error has no bound, and the result may be NaN";
            yield return new Problem(
                ProblemId.Inaccurate,
                $"4 ulps cannot be reached on {Name(Ranges(Way.Lost))}: {size}; set Domain to leave this out",
                SourceSpan.Whole(Part.Text)
            );
        }

        if (references.Definition.Domain is not null && Runs(Way.NotReal).Any(run => run.Last > run.First + 2))
        {
            yield return new Problem(
                ProblemId.Inaccurate,
                $"the function has no real value on {Name(Ranges(Way.NotReal))}, where the result is NaN",
                SourceSpan.Whole(Part.Domain)
            );
        }
    }

    private static string Name(List<DoubleRange> ranges) =>
        string.Join(
            ", ",
            ranges.Count <= MostRangesNamed
                ? ranges.Select(range => range.ToString())
                : ranges
                    .Take(MostRangesNamed - 1)
                    .Select(range => range.ToString())
                    .Append($"parts of {new DoubleRange(ranges[MostRangesNamed - 1].Lower, ranges[^1].Upper)}")
        );

    private (Way Way, double Ulps) Follow(double x)
    {
        if (planner.Covers(x))
        {
            return (Way.Piece, planner.Pieces.Any(piece => piece.Piece.FollowsPlain && piece.Range.Contains(x)) ? references.Plain(x) ?? 0 : 0);
        }

        Wide value = references.Quick(x);
        double rounding = references.Target.Bits == 53 ? 0.5 : 0;
        return references.Plain(x) is { } plain ? (Way.Plain, plain)
            : value.IsNotReal ? (Way.NotReal, 0)
            : value.IsWithin(references.Target.WideTolerance) ? (Way.Wide, Math.Min(2.5, references.Target.Ulps(value, value) + rounding))
            : value.IsWithinConditionOf(references.Quick(x * (1 + EvaluatorPlanner.Nudge))) || (IsSolved && IsAtEnd(x)) ? (Way.Wide, 0.5)
            : IsSummed && (x < 0 || x % 1 != 0) ? (Way.BetweenTerms, 0)
            : (Way.Lost, references.Target.Ulps(value, value));
    }

    /// <summary>Whether a solution ends within a part in 10^12, where its condition number is past any error.</summary>
    private bool IsAtEnd(double x) => references.Quick(x * (1 + 1e-12)).IsNotReal || references.Quick(x * (1 - 1e-12)).IsNotReal;

    private IEnumerable<(int First, int Last)> Runs(Way way)
    {
        for (int first = 0; first < samples.Count; first++)
        {
            if (samples[first].Way == way)
            {
                int next = samples.FindIndex(first, sample => sample.Way != way);
                yield return (first, (next < 0 ? samples.Count : next) - 1);
                first = next < 0 ? samples.Count : next;
            }
        }
    }

    /// <summary>The runs of a way, each out to the neighbouring samples, since it changes somewhere between.</summary>
    private List<DoubleRange> Ranges(Way way) =>
        [.. Runs(way).Select(run => new DoubleRange(samples[Math.Max(0, run.First - 1)].X, samples[Math.Min(samples.Count - 1, run.Last + 1)].X))];
}
