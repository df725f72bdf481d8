using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>Finds the expansions and the limits of a function at its point, at both ends and where its formula cancels.</summary>
internal sealed class PiecePlanner
{
    private const int MostLandmarks = 6;

    /// <summary>The number of samples over which a value must stay the same to suggest a limit.</summary>
    private const int Steady = 16;

    /// <summary>Past this binade a number is beyond the doubles with room to spare.</summary>
    private const int FarExponent = 1100;

    private readonly Definition definition;
    private readonly EvaluatorContext context;
    private readonly List<MeasuredPiece> pieces = [];
    private readonly List<MeasuredPiece> estimates = [];
    private readonly RangeProofs proofs;
    private readonly List<LimitPoint> points = [];
    private readonly Wide origin;
    private readonly bool isPointwise;

    public PiecePlanner(Definition definition, EvaluatorContext context, ReferenceValues references)
    {
        this.definition = definition;
        this.context = context;
        References = references;
        origin = context.Place(definition.At);
        isPointwise = definition.IsSameEverywhere();
        proofs = new RangeProofs(definition, context);
        Samples = new SampleGrid(references, origin);
        Domain =
            definition.Domain is { } declared ? Domains.Declared(declared, context)
            : EvaluatorPlanner.ServesEveryArgument(definition) ? Domains.Hull(references, Samples)
            : Domains.Widest(definition.At, origin, references, Samples);
        Samples.AddAround(Domain.Lower, 0);
        Samples.AddAround(Domain.Upper, 0);

        ExpandAt(definition.At);
        foreach (Point end in new[] { Point.Infinity, new Point(null, -1), new Point(new Number(0), 1, IsOneSided: false) })
        {
            Wide place = context.Place(end);
            if (place.ToDouble() != origin.ToDouble())
            {
                ExpandAt(end);
            }
        }

        List<double> named = [origin.ToDouble()];
        foreach (double x in CancellationPoints.Troubled(references, Samples).OrderBy(x => !Domain.Contains(x)).ThenBy(Math.Abs).ToList())
        {
            double Place(Formula name) => context.Place(new Point(name, 1)).ToDouble();
            if (
                named.Count <= (Domain.Contains(x) ? MostLandmarks : 2)
                && !Covers(x)
                && CancellationPoints.Names(x).FirstOrDefault(name => CancellationPoints.IsTroubled(Place(name), references)) is { } name
                && Place(name) is var place
                && !named.Contains(place)
            )
            {
                named.Add(place);
                Samples.AddGrid(place);
                ExpandAt(new Point(name, 1, IsOneSided: false));
            }
        }

        foreach (int side in new[] { 1, -1 }.Where(side => Domain.Contains(side * double.PositiveInfinity)))
        {
            Saturate(side);
            Settle(side);
        }

        Separate();
    }

    public ReferenceValues References { get; }

    public SampleGrid Samples { get; }

    public DoubleRange Domain { get; }

    /// <summary>In the order in which they are tried. They do not overlap.</summary>
    public IReadOnlyList<MeasuredPiece> Pieces => pieces;

    public IReadOnlyList<LimitPoint> Points => points;

    /// <summary>The expansions that serve only where the formula has lost its digits.</summary>
    public IReadOnlyList<MeasuredPiece> Estimates => estimates;

    public bool Covers(double x) =>
        pieces.Concat(estimates).Any(piece => piece.Range.Contains(x)) || points.Any(point => point.X == x);

    private void ExpandAt(Point point)
    {
        Wide place = context.Place(point);
        string name = point.Value is null ? (point.Side > 0 ? "inf" : "-inf") : FormulaPrinter.Print(point.Value, definition.Variable);
        bool isHome = point == definition.At;
        var limits = new Dictionary<int, double>();
        var found = new List<MeasuredPiece>();
        TruncatedSeries? mirror = null;
        foreach (int side in point.Value is null ? [-point.Side] : new[] { point.Side, -point.Side })
        {
            List<double> near = [.. Samples.From(place, side).Take(40)];
            bool isInside = near.Count > 0 && Domain.Contains(near[^1]);
            if (
                near.All(x => References.Quick(x).IsNotReal)
                || (!isInside && near.All(References.IsQuick) && (!place.IsFinite || OwnValue(place.ToDouble()).HasValue))
                || (!isHome && !References.HasTime)
            )
            {
                continue;
            }

            Point sided = point.Value is null ? point : point with { Side = side };
            var judge = new SeriesRange(References, Samples, sided);
            foreach (TruncatedSeries expansion in Candidates(sided, mirror))
            {
                (MeasuredPiece? piece, MeasuredPiece? estimate) = judge.Judge(expansion, name, !isHome && !isPointwise, out bool isRight);
                if (isRight)
                {
                    found.AddRange(piece is null ? [] : [piece]);
                    estimates.AddRange(estimate is null ? [] : [estimate]);
                    limits[side] = expansion.LimitValue();
                    mirror = expansion.IsLaurent && IsAnalytic() ? expansion : null;
                    break;
                }
            }
        }

        if (found.Count == 2 && found[0].Piece.Routine == found[1].Piece.Routine && JoinsAcross(found[0], place, limits[point.Side]))
        {
            Piece whole = found[0].Piece with { Lower = found.Min(piece => piece.Piece.Lower), Upper = found.Max(piece => piece.Piece.Upper) };
            pieces.Add(new MeasuredPiece(whole, found.Max(piece => piece.Ulps)));
            return;
        }

        pieces.AddRange(found);
        AddLimit(place, point, limits);
    }

    /// <summary>Whether a Laurent series from one side holds on the other too: the formula takes no root or case of what may vanish.</summary>
    private bool IsAnalytic() =>
        isPointwise
        && proofs.IsExplicit
        && !References.Root.IsIncomplete
        && References.Code.Routine.Steps.All(step => step.Function?.Has(Traits.Unbranched) != false);

    /// <summary>The expansions that may be the function's at a point. Away from its own point, each solution of an equation may.</summary>
    private IEnumerable<TruncatedSeries> Candidates(Point point, TruncatedSeries? mirror)
    {
        int count = References.Target.Terms + TruncatedSeries.Spare;
        if (mirror is not null)
        {
            yield return mirror;
        }

        Definition moved = point == definition.At ? definition : definition.Moved(point);
        if (context.TryExpand(moved, count) is { } only)
        {
            yield return only;
        }
        else if (definition.Formula is null && context.LastFailure is { Problem.Id: ProblemId.SeveralSolutions })
        {
            List<TruncatedSeries> all = [];
            context.Attempt(16, part =>
            {
                (Interpreter interpreter, Location home) = DefinitionExpander.Start(moved, part);
                foreach (Element solution in new EquationSolver(interpreter, moved, home).Candidates().Take(Choices.MostListed))
                {
                    all.Add(new TruncatedSeries(DefinitionExpander.Wrap(interpreter.Tower, solution), moved, count, settles: true, context));
                }

                return all;
            });
            foreach (TruncatedSeries expansion in all)
            {
                yield return expansion;
            }
        }
    }

    private bool JoinsAcross(MeasuredPiece piece, Wide place, double limit) =>
        !Literal.Of(place).IsDouble
        || new CompiledRoutine(piece.Piece.Routine, context).Run(place.ToDouble()).ToDouble() == (OwnValue(place.ToDouble()) ?? limit);

    /// <summary>The formula's value, where every step of it has one.</summary>
    private double? OwnValue(double x) =>
        References.IsQuick(x) && References.Code.Trace([x]).All(value => value.IsFinite) ? References.Quick(x).ToDouble() : null;

    private void AddLimit(Wide place, Point point, Dictionary<int, double> limits)
    {
        double x = place.ToDouble();
        if (limits.Count == 0 || !Literal.Of(place).IsDouble || (place.IsFinite && OwnValue(x).HasValue))
        {
            return;
        }

        double own = limits.TryGetValue(point.Side, out double limit) ? limit : limits.Values.First();
        double other = limits.TryGetValue(-point.Side, out limit) && !(point == definition.At && point.IsOneSided) ? limit : own;
        if (!double.IsNaN(own))
        {
            points.Add(
                x != 0 ? new LimitPoint(x, own, own)
                : point.Side > 0 ? new LimitPoint(0, other, own)
                : new LimitPoint(0, own, other)
            );
        }
    }

    /// <summary>
    /// Where nothing reaches an infinite end, a function that has left the range of the type, or has stopped changing, may stay so.
    /// </summary>
    private void Saturate(int side)
    {
        List<double> inwards = Samples.From(side * double.PositiveInfinity, -side);
        int first = inwards.FindIndex(x =>
            Covers(x)
            || References.Quick(x).IsWithin(References.Target.WideTolerance)
            || (References.Quick(x).IsWithin(1e-3) && References.Quick(x).Bound is 0 or double.PositiveInfinity)
        );
        if (first < 1 || first + Steady > inwards.Count)
        {
            return;
        }

        Wide[] last = [.. inwards.Skip(first).Take(Steady).Select(References.Quick)];
        double value = References.Target.Saturate(last[0].ToDouble());
        bool Leaves(int i) => last[i].HasSign && last[i].Hi * last[i + 1].Hi > 0 && (last[i].Over(last[i + 1]) > 1) == (value != 0);
        bool isOut = value == 0 || double.IsInfinity(value);
        bool isSeen = (isOut, proofs.IsExplicit) switch
        {
            (true, true) => Leaves(0) && Leaves(1),
            (false, true) => Math.Abs(inwards[first]) > 1e12 && last.All(other => other.ToDouble() == value),
            _ => isOut || last[1].ToDouble() == value,
        };
        DoubleRange From(int i) => side > 0 ? new(inwards[i], double.PositiveInfinity) : new(double.NegativeInfinity, inwards[i]);

        // A solver loses its digits on the way out of range, so the proof is tried from where it first is far out.
        bool IsFarOut(Wide other) =>
            other.IsWithin(1e-3) && Math.Abs(other.Exponent) > FarExponent && References.Target.Saturate(other.ToDouble()) == value;
        int[] starts = isOut && !proofs.IsExplicit
            ? [.. Enumerable.Range(first, inwards.Count - first)
                .TakeWhile(i => inwards[i] * side > 0 && (!References.IsQuick(inwards[i]) || IsFarOut(References.Quick(inwards[i]))))
                .Where(i => IsFarOut(References.Quick(inwards[i]))).Reverse().Take(1), first]
            : [first];
        if (isSeen && !double.IsNaN(value)
            && starts.Distinct().Select(From).Where(own => proofs.RoundsTo(value, own, References.Target)).Take(1).ToArray() is [var range])
        {
            string what = isOut ? (value == 0 ? "underflow" : "overflow") : "a constant";
            var piece = new Piece(range.Lower, range.Upper, context.Circuit.Constant(value).ToRoutine(), what);
            pieces.Add(new MeasuredPiece(piece, 0.5));
        }
    }

    /// <summary>
    /// The limit at an infinite end where no expansion gave it. That of a solution is its last value, if it is proved to keep that.
    /// </summary>
    private void Settle(int side)
    {
        double end = side * double.PositiveInfinity,
            last = side * References.Target.Largest;
        double? Kept() =>
            References.IsQuick(last) && References.Target.Saturate(References.Quick(last).ToDouble()) + 0 is var value && !double.IsNaN(value)
            && proofs.RoundsTo(value, new DoubleRange(Math.Min(last, end), Math.Max(last, end)), References.Target)
                ? value
                : null;
        if (!Covers(end) && (proofs.IsExplicit ? proofs.Limit(side) : Kept()) is { } limit)
        {
            points.Add(new LimitPoint(end, limit, limit));
        }
    }

    /// <summary>Where pieces overlap, the cheaper keeps the arguments, so that the order of tests cannot change a result.</summary>
    private void Separate()
    {
        List<MeasuredPiece> ranked = [.. pieces.OrderBy(piece => piece.Piece.UsesDoubleDouble)];
        pieces.Clear();
        foreach (MeasuredPiece piece in ranked)
        {
            pieces.AddRange(
                Gaps(piece.Range, pieces).Select(part => piece with { Piece = piece.Piece with { Lower = part.Lower, Upper = part.Upper } })
            );
        }

        points.RemoveAll(point => pieces.Any(piece => piece.Range.Contains(point.X)));
    }

    private static List<DoubleRange> Gaps(DoubleRange whole, IEnumerable<MeasuredPiece> taken)
    {
        List<DoubleRange> gaps = [];
        long lower = Ranks.Of(whole.Lower),
            upper = Ranks.Of(whole.Upper);
        foreach (
            (long first, long last) in taken
                .Select(piece => (Ranks.Of(piece.Piece.Lower), Ranks.Of(piece.Piece.Upper)))
                .OrderBy(ends => ends)
                .Append((upper + 1, upper))
        )
        {
            if (lower <= Math.Min(upper, first - 1))
            {
                gaps.Add(new DoubleRange(Ranks.At(lower), Ranks.At(Math.Min(upper, first - 1))));
            }

            lower = Math.Max(lower, last + 1);
        }

        return gaps;
    }
}
