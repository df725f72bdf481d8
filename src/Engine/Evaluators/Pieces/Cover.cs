using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Routines;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>Covers the real line with pieces: expansions at the point, the ends and the singularities, and fitted polynomials between them.</summary>
internal sealed class Cover
{
    private const int MostLandmarks = 6;

    /// <summary>The number of samples over which a value must stay the same to count as the limit.</summary>
    private const int Steady = 16;

    private readonly Definition definition;
    private readonly Workshop workshop;
    private readonly List<Measured> pieces = [];
    private readonly List<LimitPoint> points = [];
    private readonly Wide origin;
    private readonly bool isPointwise;

    public Cover(Definition definition, Workshop workshop, Oracle oracle)
    {
        this.definition = definition;
        this.workshop = workshop;
        Oracle = oracle;
        origin = workshop.Place(definition.At);
        isPointwise = definition.IsSameEverywhere();
        Survey = new Survey(oracle, origin);
        Domain = definition.Domain is { } declared ? Domains.Declared(declared, workshop) : Domains.Widest(definition.At, origin, oracle, Survey);
        Survey.AddAround(Domain.Lower, 0);
        Survey.AddAround(Domain.Upper, 0);

        ExpandAt(definition.At);
        foreach (Point end in new[] { Point.Infinity, new Point(null, -1), new Point(new Number(0), 1, IsOneSided: false) })
        {
            Wide place = workshop.Place(end);
            if (place.ToDouble() != origin.ToDouble())
            {
                ExpandAt(end);
            }
        }

        List<double> named = [origin.ToDouble()];
        foreach (double x in Landmarks.Troubled(oracle, Survey).OrderBy(x => !Domain.Contains(x)).ThenBy(Math.Abs).ToList())
        {
            double Place(Formula name) => workshop.Place(new Point(name, 1)).ToDouble();
            if (
                named.Count <= (Domain.Contains(x) ? MostLandmarks : 2)
                && !Covers(x)
                && Landmarks.Names(x).FirstOrDefault(name => Landmarks.IsTroubled(Place(name), oracle)) is { } name
                && Place(name) is var place
                && !named.Contains(place)
            )
            {
                named.Add(place);
                Survey.AddGrid(place);
                ExpandAt(new Point(name, 1, IsOneSided: false));
            }
        }

        foreach (int side in new[] { 1, -1 }.Where(side => Domain.Contains(side * double.PositiveInfinity)))
        {
            Saturate(side);
            Settle(side);
        }

        Separate();
        Fits = FitGaps();
    }

    public Oracle Oracle { get; }

    public Survey Survey { get; }

    public Stretch Domain { get; }

    /// <summary>In the order in which they are tried. They do not overlap.</summary>
    public IReadOnlyList<Measured> Pieces => pieces;

    public IReadOnlyList<LimitPoint> Points => points;

    public IReadOnlyList<Fit> Fits { get; } = [];

    public bool Covers(double x) =>
        pieces.Any(piece => piece.Stretch.Contains(x)) || points.Any(point => point.X == x) || Fits.Any(fit => fit.Stretch.Contains(x));

    private void ExpandAt(Point point)
    {
        Wide place = workshop.Place(point);
        string name = point.Value is null ? (point.Side > 0 ? "inf" : "-inf") : FormulaPrinter.Print(point.Value, definition.Variable);
        bool isHome = point == definition.At;
        var limits = new Dictionary<int, double>();
        var found = new List<Measured>();
        Expansion? mirror = null;
        foreach (int side in point.Value is null ? [-point.Side] : new[] { point.Side, -point.Side })
        {
            List<double> near = [.. Survey.From(place, side).Take(40)];
            bool isInside = near.Count > 0 && Domain.Contains(near[^1]);
            if (
                near.All(x => Oracle.Quick(x).IsNotReal)
                || (!isInside && near.All(Oracle.IsQuick) && (!place.IsFinite || OwnValue(place.ToDouble()).HasValue))
                || (!isHome && !Oracle.HasTime)
            )
            {
                continue;
            }

            Point sided = point.Value is null ? point : point with { Side = side };
            var judge = new SeriesJudge(Oracle, Survey, place, side);
            foreach (Expansion expansion in Candidates(sided, mirror))
            {
                Measured? piece = judge.Judge(expansion, name, expansion == mirror ? !IsAnalytic() : !isHome && !isPointwise, out bool isRight);
                if (isRight)
                {
                    found.AddRange(piece is null ? [] : [piece]);
                    limits[side] = expansion.LimitValue();
                    mirror = expansion.IsLaurent && (IsAnalytic() || !isPointwise) ? expansion : null;
                    break;
                }
            }
        }

        if (found.Count == 2 && found[0].Piece.Routine == found[1].Piece.Routine && JoinsAcross(found[0], place, limits[point.Side]))
        {
            Piece whole = found[0].Piece with { Lower = found.Min(piece => piece.Piece.Lower), Upper = found.Max(piece => piece.Piece.Upper) };
            pieces.Add(new Measured(whole, found.Max(piece => piece.Ulps)));
            return;
        }

        pieces.AddRange(found);
        AddLimit(place, point, limits);
    }

    /// <summary>Whether a Laurent series from one side holds on the other too: the formula takes no root or case of what may vanish.</summary>
    private bool IsAnalytic() =>
        isPointwise
        && Oracle
            .Root.Closure()
            .All(node => node.Op is not ((>= Op.Abs and <= Op.Pow) or Op.Asin or Op.Acos or Op.Acosh or Op.Atan or Op.LambertW or Op.Unknown));

    /// <summary>The expansions that may be the function's at a point. Away from its own point, each solution of an equation may.</summary>
    private IEnumerable<Expansion> Candidates(Point point, Expansion? mirror)
    {
        int count = Oracle.Target.Terms + Expansion.Spare;
        if (mirror is not null)
        {
            yield return mirror;
        }

        if (workshop.TryExpand(point == definition.At ? definition : definition.Moved(point), count) is { } only)
        {
            yield return only;
        }
        else if (workshop.LastRefusal is { Id: ProblemId.SeveralSolutions } several)
        {
            foreach (string near in several.Suggestions.Take(4))
            {
                if (workshop.TryExpand(definition.Moved(point, Binder.Parse(near, definition.Variable, [])), count) is { } expansion)
                {
                    yield return expansion;
                }
            }
        }
    }

    private bool JoinsAcross(Measured piece, Wide place, double limit) =>
        !Literal.Of(place).IsDouble
        || new Interpreter(piece.Piece.Routine, workshop.Circuit).Run(place.ToDouble()).ToDouble() == (OwnValue(place.ToDouble()) ?? limit);

    /// <summary>The formula's value, where every step of it has one.</summary>
    private double? OwnValue(double x) =>
        Oracle.IsQuick(x) && Oracle.Code.Trace([x], inDoubles: false).All(value => value.IsFinite) ? Oracle.Quick(x).ToDouble() : null;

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
    /// Where nothing reaches an infinite end, but the function has left the range of the type on its way there,
    /// or has stopped changing, it is taken to stay so.
    /// </summary>
    private void Saturate(int side)
    {
        List<double> inwards = Survey.From(side * double.PositiveInfinity, -side);
        int first = inwards.FindIndex(x =>
            Covers(x)
            || Oracle.Quick(x).IsWithin(Oracle.Target.WideTolerance)
            || (Oracle.Quick(x).IsWithin(1e-3) && Oracle.Quick(x).Bound is 0 or double.PositiveInfinity)
        );
        if (first < 1 || first + Steady > inwards.Count)
        {
            return;
        }

        Wide[] last = [.. inwards.Skip(first).Take(Steady).Select(Oracle.Quick)];
        double value = Oracle.Target.Saturate(last[0].ToDouble());
        bool Leaves(int i) => last[i].HasSign && last[i].Hi * last[i + 1].Hi > 0 && (last[i].Over(last[i + 1]) > 1) == (value != 0);
        bool isOut = value == 0 || double.IsInfinity(value);
        if (isOut ? Leaves(0) && Leaves(1) : Math.Abs(inwards[first]) > 1e12 && last.All(other => other.ToDouble() == value))
        {
            double end = side * double.PositiveInfinity;
            Routine constant = new(new[] { new Step(Op.Constant, default, Literal.Of(value), 0, 0) });
            string description = $"{(!isOut ? "a constant" : value == 0 ? "underflow" : "overflow")}, taken to last from where it was seen";
            pieces.Add(new Measured(new Piece(Math.Min(inwards[first], end), Math.Max(inwards[first], end), constant, description), 0));
        }
    }

    /// <summary>Where no expansion gave the limit at an infinite end, a value that has stopped changing does.</summary>
    private void Settle(int side)
    {
        double end = side * double.PositiveInfinity;
        List<double> last = [.. Survey.From(end, -side).Take(Steady)];
        if (
            !Covers(end)
            && last.All(Oracle.IsQuick)
            && last.Select(x => Oracle.Target.Saturate(Oracle.Quick(x).ToDouble()) + 0).Distinct().ToList() is [double limit]
        )
        {
            points.Add(new LimitPoint(end, limit, limit));
        }
    }

    /// <summary>Where pieces overlap, the cheaper keeps the arguments, so that the order of tests cannot change a result.</summary>
    private void Separate()
    {
        List<Measured> ranked = [.. pieces.OrderBy(piece => piece.Piece.IsDear)];
        pieces.Clear();
        foreach (Measured piece in ranked)
        {
            pieces.AddRange(
                Gaps(piece.Stretch, pieces).Select(part => piece with { Piece = piece.Piece with { Lower = part.Lower, Upper = part.Upper } })
            );
        }

        points.RemoveAll(point => pieces.Any(piece => piece.Stretch.Contains(point.X)));
    }

    private static List<Stretch> Gaps(Stretch whole, IEnumerable<Measured> taken)
    {
        List<Stretch> gaps = [];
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
                gaps.Add(new Stretch(Ranks.At(lower), Ranks.At(Math.Min(upper, first - 1))));
            }

            lower = Math.Max(lower, last + 1);
        }

        return gaps;
    }

    private List<Fit> FitGaps()
    {
        double centre = origin.IsFinite ? origin.ToDouble() : 0;
        double[] distances =
        [
            .. pieces
                .SelectMany(piece => new[] { piece.Piece.Lower, piece.Piece.Upper })
                .Select(x => Math.Abs(x - centre))
                .Where(d => d is > 1e-12 and < 1e7),
        ];
        double scale = distances.Append(1).Min();
        double reach = distances.Append(256).Max();
        double lower = Math.Max(Math.Max(Domain.Lower, Survey.Searched.Lower), centre - reach);
        double upper = Math.Min(Math.Min(Domain.Upper, Survey.Searched.Upper), centre + reach);
        var fitter = new Fitter(Oracle, Survey, centre, scale);
        fitter.Cover(Gaps(new Stretch(lower, upper), pieces));

        // A polynomial is also much faster than an expansion with steps in double-double, and is tried before it.
        fitter.Cover(
            pieces
                .Where(piece => piece.Piece.IsDear)
                .Select(piece => new Stretch(Math.Max(lower, piece.Piece.Lower), Math.Min(upper, piece.Piece.Upper)))
                .Where(part => part.Lower < part.Upper)
        );
        return fitter.Fits;
    }
}
