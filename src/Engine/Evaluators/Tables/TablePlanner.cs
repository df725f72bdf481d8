using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Evaluators.Pieces;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>
/// Covers the doubles with proved pieces. Moderate arguments are their own variable; towards 0, infinity and a few singular points the
/// variable is a logarithm, in which powers and logarithms are smooth. An interval without a piece is halved. The one that stands for
/// the most arguments waits least, so a limited table and a limited time serve as many as they can.
/// </summary>
internal sealed class TablePlanner
{
    /// <summary>Under 64 KB, both as the numbers in the assembly and as the rows and the index in memory.</summary>
    private const int MostBytes = 64_000;

    /// <summary>About half a second.</summary>
    private const long MostWork = 5_000_000;

    /// <summary>The arguments from 2^-12 to 2^20 are their own variable. That takes some 150 pieces for each sign.</summary>
    private const int FirstBinade = -12;

    private const int EndBinade = 20;

    /// <summary>
    /// A correctly rounded logarithm doubles the time of a piece, so a table with room and time to spare is planned again up to here.
    /// </summary>
    private const int FarEndBinade = 44;

    /// <summary>No piece is narrower than 2^-8 of its binade.</summary>
    private const int Deepest = 8;

    private const int MostSingularities = 4;

    /// <summary>A proof by more discs, as of exp(x^2)·erfc(x) far out, waits until the cheap ones are done.</summary>
    private const int CheapDiscs = 48;

    private const int DearDiscs = 1000;

    /// <summary>Where in an interval to see whether the function has values: off the simple numbers, at which poles and zeros lie.</summary>
    private const double Probe = 0.4937;

    private readonly TableTarget target;
    private readonly ModelSource source;
    private readonly PieceFitter fitter;
    private readonly WaveFitter waves;
    private readonly DoubleRange domain;
    private readonly DoubleRange[] expansions;
    private readonly SortedSet<Candidate> open = new(Comparer<Candidate>.Create((a, b) => (b.Weight, a.Number).CompareTo((a.Weight, b.Number))));
    private readonly List<FittedPiece> pieces = [];
    private readonly List<Neighbourhood> neighbourhoods = [];
    private readonly Dictionary<long, int> depths = [];
    private readonly int mostBytes;
    private int numbered;
    private int rowBytes = 8 * 6 * PieceRows.LongRow;
    private int listBytes;

    private TablePlanner(ReferenceValues references, PiecePlanner? planner, TableTarget target, int mostBytes = MostBytes)
    {
        (this.target, this.mostBytes) = (target, mostBytes);
        domain = references.Definition.Domain is null || planner is null ? new(double.NegativeInfinity, double.PositiveInfinity) : planner.Domain;
        expansions = [.. planner?.Pieces.Where(piece => !piece.Piece.UsesDoubleDouble).Select(piece => piece.Range) ?? []];
        source = new ModelSource(references, target.Tolerance)
        {
            Expansions = [.. planner?.Estimates.Select(piece => piece.Piece) ?? []],
        };
        fitter = new PieceFitter(source, target);
        waves = new WaveFitter(references, target);
    }

    /// <summary>Those of the binades in which a piece ends, and after each one for the binades that the next piece spans.</summary>
    private int Cells => 16 + depths.Values.Sum(depth => 1 + (1 << depth));

    /// <summary>The pieces from left to right, and the polynomial to inline at the declaration's own point.</summary>
    public static (List<FittedPiece> Pieces, MeasuredPiece? Central) Plan(PiecePlanner expansions)
    {
        ReferenceValues references = expansions.References;
        Work work = references.Context.Work;
        var target = TableTarget.For(references.Target == Target.Single, references.Definition.Source.IsCorrectlyRounded);
        TablePlanner? planner = null;
        MeasuredPiece? central = null;
        long limit = work.Limit;
        try
        {
            work.Limit = work.Spent + Math.Min(MostWork, (limit - work.Spent) / 4);
            planner = new TablePlanner(references, expansions, target);
            if (planner.source.Arithmetic.IsPossible)
            {
                central = CentralPolynomial.Find(references, planner.source);
                planner.Start(expansions.Samples, EndBinade);
                planner.Refine();
                if (target.Rounds && planner.open.Count == 0 && planner.rowBytes < MostBytes / 2 && work.Limit - work.Spent > 2 * MostWork / 3)
                {
                    var wider = new TablePlanner(references, expansions, target);
                    wider.Start(expansions.Samples, FarEndBinade);
                    wider.Refine();
                    planner = wider.open.Count == 0 ? wider : planner;
                }
            }
        }
        catch (TransseriesException) when (work.Spent > work.Limit)
        {
            // The pieces so far are proved, and the other ways serve the rest.
        }
        finally
        {
            work.Limit = limit;
        }

        return (planner?.Finish() ?? [], central);
    }

    /// <summary>The pieces of a <see cref="KernelTable"/>, on a budget of its own, with its share of the room and the time.</summary>
    public static List<FittedPiece> PlanKernel(ReferenceValues references, int tables)
    {
        // A function of its order has no models, and often a slow kernel. Every real domain holds one of these arguments.
        var planner = new TablePlanner(references, null, TableTarget.For(isSingle: false, rounds: true), MostBytes / tables);
        if (Array.TrueForAll([0.3, -0.3, 2.7], x => planner.source.Over(Chart.Argument, x, x + 0.001) is null))
        {
            return [];
        }

        var grid = new SampleGrid(references, 0);
        Work work = references.Context.Work;
        work.Limit = Math.Min(work.Limit, work.Spent + (MostWork / tables));
        try
        {
            planner.Start(grid, EndBinade);
            planner.Refine();
        }
        catch (TransseriesException) when (work.Spent > work.Limit)
        {
            // The function's kernel serves the rest.
        }

        return planner.Finish();
    }

    /// <summary>How much an argument of some binade counts: fully from 1/16 to 64, and by half for each four binades further.</summary>
    private static double Importance(double size)
    {
        int distance = Math.Max(0, Math.Max(-4 - Wide.Binade(size), Wide.Binade(size) - 5));
        return Wide.Scale(1 - (distance % 4 / 8.0), -(distance / 4));
    }

    /// <summary>The part of an interval's weight that each half gets: more than half where that soon closes a gap, since gaps are slow.</summary>
    private static double Share(Candidate candidate, Disc? disc, int turns) =>
        (candidate.Chart.IsLogarithmic, disc, turns) switch
        {
            (true, _, _) => candidate.Upper - candidate.Lower > 3 ? 0.8 : 0.5,
            (_, not null, _) => 0.9,

            // Waves take over from about 64 on.
            (_, _, > 2) => Math.Abs(candidate.Lower + candidate.Upper) < 128 ? 0.8 : 0.5,

            // A singularity at 0 is too near for a model of a whole binade, or of half of one.
            _ when 3 * (candidate.Upper - candidate.Lower) >= Math.Abs(candidate.Lower) => 0.9,
            _ => Math.Abs(candidate.Lower) < 8 ? 0.65 : 0.55,
        };

    private void Start(SampleGrid grid, int endBinade)
    {
        double nearest = Centre() ?? 0;
        if (nearest == 0)
        {
            nearest = Wide.Scale(1, FirstBinade);
            Ends(-target.LargestBinade, FirstBinade, 0, null);
        }

        Ends(endBinade, target.LargestBinade, 0, null);
        foreach (double point in Singularities(grid, nearest).Take(MostSingularities))
        {
            // One to two cells of 1/64 of the binade on either side.
            double cell = Wide.Scale(1, Wide.Binade(point * 1.04) - 6);
            var neighbourhood = new Neighbourhood(point, cell * Math.Floor((point / cell) - 1), cell * Math.Ceiling((point / cell) + 1));
            neighbourhoods.Add(neighbourhood);
            Divide(neighbourhood.Lower);
            Divide(neighbourhood.Upper);
            Ends(Wide.Binade(point) - 53, Wide.Binade(cell) + 1, point, neighbourhood);
        }

        for (int binade = Wide.Binade(nearest); binade < endBinade; binade++)
        {
            double size = Wide.Scale(1, binade);
            Queue(new(Chart.Argument, size, 2 * size, Importance(size), null));
            Queue(new(Chart.Argument, -2 * size, -size, (size < 8 ? 0.5 : 0.15) * Importance(size), null));
        }
    }

    /// <summary>Makes the widest piece around 0, if the function is meromorphic there, and gives its radius.</summary>
    private double? Centre()
    {
        for (int binade = 0; binade > 2 * FirstBinade; binade -= binade > FirstBinade / 2 ? 1 : 2)
        {
            double radius = Wide.Scale(1, binade);
            if (source.Around(0, radius) is { } disc && fitter.FitAround(disc, -radius, radius) is { } piece)
            {
                Keep(piece, pieces);
                return radius;
            }
        }

        return null;
    }

    /// <summary>The points, nearest to 0 first, at which a part of the formula changes sign or ends and the function has no model.</summary>
    private IEnumerable<double> Singularities(SampleGrid grid, double nearest)
    {
        // A solver stops some ulps short of the end of its branch.
        static double Simplest(double x) => (float)x is var simple && Math.Abs(simple - x) < 1e-11 * Math.Abs(x) ? simple : x;
        return grid
            .Crossings.Select(crossing => Simplest(crossing.Below))
            .Where(x => Math.Abs(x) >= 2 * nearest && Math.Abs(x) < 15 && x >= domain.Lower - 1e-9 && x <= domain.Upper + 1e-9)
            .OrderBy(Math.Abs)
            .Where(x => !neighbourhoods.Any(other => x > other.Lower - (Math.Abs(x) / 16) && x < other.Upper + (Math.Abs(x) / 16)))
            .Where(x => source.Around(x, Wide.Scale(1, Wide.Binade(x) - 10)) is null && source.Over(Chart.Argument, x - 1e-9, x + 1e-9) is null);
    }

    /// <summary>Queues the distances from a point between two powers of two, in parts over which their logarithm at most doubles.</summary>
    private void Ends(int first, int last, double point, Neighbourhood? owner)
    {
        (int near, int far, int sign) = first > 0 ? (first, last, 1) : (-last, -first, -1);
        for (int size = Math.Max(1, near); size < far; size *= 2)
        {
            (int a, int b) = (sign * size, sign * Math.Min(2 * size, far));
            foreach (int side in (int[])[1, -1])
            {
                Queue(new(new Chart(point, side), Math.Min(a, b), Math.Max(a, b), (side > 0 || point > 0 ? 3.0 : 0.5) / Math.Max(size, 12), owner));
            }
        }
    }

    private void Queue(Candidate candidate) => open.Add(candidate with { Number = numbered++ });

    private void Refine()
    {
        int widest = 8 * (3 + PieceIndexer.Width(PieceKind.RaisedWave, target.Rounds));
        int IndexBytes() => 2 * (PieceTable.Binades + Cells + (neighbourhoods.Count * (PieceTable.NeighbourhoodCells + 32)));
        while (open.Count > 0 && Math.Max(listBytes, rowBytes + IndexBytes()) + widest + (2 << Deepest) < mostBytes
            && Cells + (1 << Deepest) < PieceTable.MostCells)
        {
            Candidate candidate = open.Min!;
            open.Remove(candidate);
            Try(candidate);
        }
    }

    private void Try(Candidate candidate)
    {
        (Chart chart, Neighbourhood? owner) = (candidate.Chart, candidate.Owner);
        (double lower, double upper) = chart.Variables(candidate.Lower, candidate.Upper);
        Wide[] arguments = [chart.Near(lower + (Probe * (upper - lower))).Argument, chart.Near(lower).Argument, chart.Near(upper).Argument];
        (double least, double greatest) = (arguments.Min(x => x.ToDouble()), arguments.Max(x => x.ToDouble()));
        Neighbourhood? taken = !chart.IsLogarithmic ? neighbourhoods.Find(other => other.Lower < upper && other.Upper > lower) : null;
        bool IsWorthwhile(Wide x) =>
            source.Value(x) is var value && source.IsSharp(value) && Math.Abs(Wide.Binade(value.Hi) + value.Exponent) < target.LargestBinade;
        if (greatest <= domain.Lower || least >= domain.Upper || (taken?.Lower <= lower && taken.Upper >= upper)
            || (candidate.Disc is null && !arguments.Any(IsWorthwhile)))
        {
            return;
        }

        int turns = 0;
        bool isFar = false;
        Disc? disc = candidate.Disc;
        if (taken is null)
        {
            // Only a narrow interval of a logarithm has one model, and a wide one is mostly turned down by its values alone.
            disc ??= !chart.IsLogarithmic && candidate.Turns < 3 ? source.Over(chart, lower, upper) : null;
            (source.MostDiscs, source.WasTooDear) = (candidate.IsDear ? DearDiscs : CheapDiscs, false);
            FittedPiece? piece = AtEnd(chart, lower, upper, disc) ?? fitter.Fit(chart, lower, upper, disc, out turns);
            if (piece is null && !chart.IsLogarithmic && disc is null && Math.Max(turns, candidate.Turns) > 1)
            {
                piece = waves.Fit(lower, upper, out isFar);
            }

            if (piece is not null)
            {
                Keep(chart.IsLogarithmic ? WithDistances(piece, candidate) : piece, owner?.Pieces ?? pieces);
                return;
            }

            // A dear proof is not worth its time where an expansion in doubles serves.
            if (source.WasTooDear && !candidate.IsDear)
            {
                if (!expansions.Any(range => range.Contains(least) && range.Contains(greatest)))
                {
                    Queue(candidate with { Weight = candidate.Weight / (chart.IsLogarithmic ? 1 : 16), IsDear = true });
                }

                return;
            }
        }

        // In a logarithm an oscillation only gets faster, and so does a wave that narrow pieces cannot follow.
        if ((chart.IsLogarithmic && turns > 3) || (isFar && upper - lower < Math.Abs(lower) / 16))
        {
            return;
        }

        double cell = chart.IsLogarithmic ? 1 : Wide.Scale(1, Wide.Binade(Math.Min(Math.Abs(lower), Math.Abs(upper))) - Deepest),
            middle = Math.Round((candidate.Lower + candidate.Upper) / (2 * cell)) * cell;
        Candidate half =
            candidate with { Weight = candidate.Weight * Share(candidate, disc, turns), Disc = disc, Turns = Math.Max(turns, candidate.Turns / 2) };
        if (middle > candidate.Lower && middle < candidate.Upper)
        {
            Queue(half with { Upper = middle });
            Queue(half with { Lower = middle });
        }
    }

    /// <summary>The piece around an end at which the formula has no value or is zero. Such points are mostly simple numbers.</summary>
    private FittedPiece? AtEnd(Chart chart, double lower, double upper, Disc? disc)
    {
        foreach (double end in chart.IsLogarithmic ? [] : (double[])[lower, upper])
        {
            bool isSpecial = disc is null ? !source.IsSharp(source.Value(end)) : disc.At(end).Over(disc.Model[0]) < 1e-15;
            if (isSpecial && source.Around(end, upper - lower) is { } around && fitter.FitAround(around, lower, upper) is { } piece)
            {
                return piece;
            }
        }

        return null;
    }

    private static FittedPiece WithDistances(FittedPiece piece, Candidate candidate)
    {
        (double a, double b) = (Wide.Scale(candidate.Chart.Side, candidate.Lower), Wide.Scale(candidate.Chart.Side, candidate.Upper));
        return piece with { Lower = Math.Min(a, b), Upper = Math.Max(a, b) };
    }

    private void Keep(FittedPiece piece, List<FittedPiece> list)
    {
        list.Add(piece);

        // A long row has a slope and a gain beside it.
        rowBytes += (8 * piece.Rows.Count) + (target.Rounds ? 9 * piece.Rows.Count / PieceRows.LongRow : 0);
        listBytes += 8 * (3 + piece.Rows.Count);
        if (list == pieces)
        {
            Divide(piece.Lower);
            Divide(piece.Upper);
        }
    }

    /// <summary>Counts the cells that the binade of an end needs.</summary>
    private void Divide(double end)
    {
        long binade = BitConverter.DoubleToInt64Bits(end) >> 52;
        depths[binade] = Math.Max(depths.TryGetValue(binade, out int depth) ? depth : 0, PieceIndexer.Depth(end));
    }

    private List<FittedPiece> Finish() =>
        [
            .. neighbourhoods
                .Where(own => own.Pieces.Count > 0)
                .Select(own => new FittedPiece(own.Lower, own.Upper, PieceKind.Neighbourhood, new[] { own.Point, own.Pieces.Count },
                    own.Pieces.Max(piece => piece.Error))
                {
                    Inner = new(own.Pieces.OrderBy(piece => piece.Lower)),
                })
                .Concat(pieces)
                .OrderBy(piece => piece.Lower),
        ];

    /// <summary>An interval of arguments whose variable is the logarithm of the distance from a point.</summary>
    private sealed record Neighbourhood(double Point, double Lower, double Upper)
    {
        public List<FittedPiece> Pieces { get; } = [];
    }

    /// <summary>An interval that waits for its piece: of arguments, or in a logarithmic chart of the binary exponents of distances.</summary>
    private sealed record Candidate(Chart Chart, double Lower, double Upper, double Weight, Neighbourhood? Owner)
    {
        public int Number { get; init; }

        /// <summary>Whether it has waited for its turn to take a long proof.</summary>
        public bool IsDear { get; init; }

        /// <summary>The model of an interval that holds it.</summary>
        public Disc? Disc { get; init; }

        /// <summary>How often the function turned on the interval of which it is a half.</summary>
        public int Turns { get; init; }
    }
}
