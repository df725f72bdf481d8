using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Tables;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>Follows generated code at every sample of the domain, and says which way serves it and where none is accurate.</summary>
internal sealed class AccuracyReport
{
    private const int MostRangesNamed = 4;
    private const int MostRangesProved = 12;

    private readonly PiecePlanner planner;
    private readonly ReferenceValues references;
    private readonly List<(double X, Way Way, double Ulps)> samples = [];

    public AccuracyReport(PiecePlanner planner)
    {
        this.planner = planner;
        references = planner.References;
        foreach (double x in planner.Samples.Between(planner.Domain.Lower, planner.Domain.Upper))
        {
            (Way way, double ulps) = Follow(x);
            samples.Add((x, way, ulps));
        }

        foreach ((int first, int end) in references.Formulas.LastResort is not null ? Runs(Way.Lost).ToList() : [])
        {
            // Ball arithmetic is dear here, so it is tried at the ends and the middle of a run. It goes no further than a solver does.
            bool Settles(int i) => references.Target.IsReference(references.Ball(samples[i].X, 8192));
            List<int> run = [.. Enumerable.Range(first, end - first + 1).Where(i => !IsSolved || !references.Quick(samples[i].X).IsUnknown)];
            if (run.Count < 2 || (Settles(run[0]) && Settles(run[run.Count / 2]) && Settles(run[^1])))
            {
                run.ForEach(i => samples[i] = (samples[i].X, Way.Balls, 0.5));
            }
        }
    }

    private enum Way
    {
        Piece,
        Wide,
        Balls,
        NotReal,

        /// <summary>No value where a sum has none by its definition.</summary>
        BetweenTerms,
        Lost,
    }

    private bool IsSolved => references.Code.Routine.Has(Operation.Solve);

    private bool IsSummed => references.Context.Solvers.Plans.Any(solver => solver.IsSummed);

    public IEnumerable<string> Remarks(IReadOnlyList<FittedPiece> table, MeasuredPiece? central)
    {
        Declaration source = references.Definition.Source;
        string real = source.Domain is null && EvaluatorPlanner.ServesEveryArgument(references.Definition) ? "wherever the formula is real in " : "";
        yield return $"Domain: {real}{planner.Domain}.{(source.IsCorrectlyRounded ? " Each result is correctly rounded." : "")}";
        if (central is not null)
        {
            yield return $"{central.Range}: {central.Piece.Description}; proved within {Decimals.Ulps(central.Ulps)} ulps.";
        }

        if (table.Count > 0)
        {
            int count = table.Sum(piece => Math.Max(1, piece.Inner.Count));
            string pieces = count == 1 ? "a fitted piece" : FormattableString.Invariant($"{count} fitted pieces"),
                ulps = Decimals.Ulps(0.5 + (source.IsCorrectlyRounded ? 0 : Wide.Scale(table.Max(piece => piece.Error), references.Target.Bits)));
            yield return $"{Name(Joined(table), MostRangesProved)}: {pieces}; "
                + $"proved within {ulps} ulps{(IsSolved ? " of the solver's solution" : "")}.";
        }

        if (source.IsInEditor)
        {
            yield return "A build adds fitted pieces, which take over the common ranges.";
        }

        foreach (MeasuredPiece piece in planner.Pieces.OrderBy(piece => piece.Piece.Lower))
        {
            yield return $"Otherwise on {piece.Range}: {piece.Piece.Description}; proved within {Decimals.Ulps(piece.Ulps)} ulps.";
        }

        yield return IsSolved
            ? "Elsewhere: the solution, followed from the expansion in double-double."
            : "Elsewhere: the formula with a running error bound, which proves each call.";
        foreach (MeasuredPiece piece in planner.Estimates.OrderBy(piece => piece.Piece.Lower))
        {
            yield return $"Where that fails on {piece.Range}: {piece.Piece.Description} in double-double, with a proved remainder.";
        }

        if (Runs(Way.Balls).Any())
        {
            yield return $"{Name(Ranges(Way.Balls))}: ball arithmetic, which is slow and allocates; 0.5 ulps.";
        }

        if (Runs(Way.BetweenTerms).Any())
        {
            yield return $"{Name(Ranges(Way.BetweenTerms))}: NaN except at natural numbers, "
                + "since the expansion does not fix the values between them.";
        }

        foreach (Problem warning in Warnings())
        {
            yield return $"Warning: {warning.Message}.";
        }
    }

    public IEnumerable<Problem> Warnings()
    {
        Problem? start = references.Context.Solvers.EstimatedStart;
        if (!Runs(Way.Lost).Any() && start is not null)
        {
            yield return start;
        }

        if (Runs(Way.Lost).Any())
        {
            double worst = samples.Where(sample => sample.Way == Way.Lost).Max(sample => sample.Ulps);
            string size = worst < 1e15 ? $"the error may reach {Decimals.Ulps(worst)} ulps" : "the error has no bound, and the result may be NaN";
            string cause = references.Context.Solvers.Obstacle is { } obstacle ? "; " + obstacle : "";
            cause += start is null ? "" : "; " + start.Message;
            yield return new Problem(
                ProblemId.Inaccurate,
                $"4 ulps cannot be reached on {Name(Ranges(Way.Lost))}: {size}{cause}; set Domain to leave this out",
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

    /// <summary>The arguments that a table serves, as few intervals.</summary>
    private static List<DoubleRange> Joined(IEnumerable<FittedPiece> table)
    {
        List<DoubleRange> joined = [];
        foreach (DoubleRange range in table.SelectMany(piece => piece.Arguments()).OrderBy(range => range.Lower))
        {
            if (joined.Count > 0 && joined[^1].Upper >= range.Lower)
            {
                joined[^1] = joined[^1] with { Upper = Math.Max(joined[^1].Upper, range.Upper) };
            }
            else
            {
                joined.Add(range);
            }
        }

        return joined;
    }

    private static string Name(List<DoubleRange> ranges, int most = MostRangesNamed) =>
        string.Join(
            ", ",
            ranges.Count <= most
                ? ranges.Select(range => range.ToString())
                : ranges
                    .Take(most - 1)
                    .Select(range => range.ToString())
                    .Append($"parts of {new DoubleRange(ranges[most - 1].Lower, ranges[^1].Upper)}")
        );

    private (Way Way, double Ulps) Follow(double x)
    {
        if (planner.Covers(x))
        {
            return (Way.Piece, 0);
        }

        Wide value = references.Quick(x);
        if (value.IsNotReal || value.IsWithin(references.Target.WideTolerance))
        {
            return (value.IsNotReal ? Way.NotReal : Way.Wide, 0);
        }

        // Only a solution, or a formula without ball arithmetic, is excused by its condition number.
        bool isExcused = IsSolved || references.Formulas.LastResort is null;
        if ((isExcused && value.IsWithinConditionOf(references.Quick(x * (1 + EvaluatorPlanner.Nudge)))) || (IsSolved && IsAtEnd(x)))
        {
            return (Way.Wide, 0);
        }

        return IsSummed && (x < 0 || x % 1 != 0) ? (Way.BetweenTerms, 0) : (Way.Lost, references.Target.Ulps(value, value));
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
