using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>
/// Suggests the places at which a formula of several arguments is 0/0 or the like and may have a limit: surfaces, and where two or three
/// of them meet. It samples, so a wrong suggestion costs an attempt at a proof, and a missing one leaves its place to ball arithmetic.
/// </summary>
/// <param name="formula">The formula, with the variable as the first of its parameters.</param>
/// <param name="names">The arguments.</param>
/// <param name="ways">The formula, and then whatever else gives values. The caller adds each limit that it proves.</param>
/// <param name="context">Where formulas are compiled.</param>
internal sealed class IndeterminatePlaces(Formula formula, string[] names, List<Func<Wide[], Wide>> ways, EvaluatorContext context)
{
    /// <summary>So many surfaces are tried in threes, which gives 220 places. Twice as many are read from the parts of a formula.</summary>
    private const int MostSurfaces = 12;

    /// <summary>2^-24, at which double-double keeps some digits of a cancellation of the third order.</summary>
    private const double Step = 1.0 / (1 << 24);

    private readonly Dictionary<Surface, CompiledRoutine> roots = [];
    private readonly List<Wide[]> tried = [];

    /// <summary>The places, each as its surfaces. No root holds the parameter of an earlier surface.</summary>
    public IEnumerable<Surface[]> Find()
    {
        Surface[] hyperplanes = [.. Hyperplanes()];
        Surface Simplest(Surface part) => Array.Find(hyperplanes, plane => Coincide(plane, part)) ?? part;
        List<Surface> own = Distinct(hyperplanes.Take(names.Length).Concat(Distinct(OfParts().Take(2 * MostSurfaces)).Select(Simplest)));
        foreach (Surface surface in own.Union(hyperplanes).ToArray().Where(surface => SeemsRemovable([surface])))
        {
            own.AddRange(own.Contains(surface) ? [] : [surface]);
            yield return [surface];
        }

        Surface[][] pairs = [.. own.SelectMany((first, i) => own.Skip(i + 1).Select(second => (Surface[])[first, second]))];
        IEnumerable<Surface[]> triples = pairs.SelectMany(pair =>
            own.Take(MostSurfaces).Skip(own.IndexOf(pair[1]) + 1).Select(third => (Surface[])[.. pair, third])
        );
        foreach (Surface[] place in pairs.Concat(triples).Select(Triangular).OfType<Surface[]>().Where(SeemsRemovable))
        {
            yield return place;
        }
    }

    /// <summary>The surfaces in an order in which each can be put into the earlier ones; null if there is none.</summary>
    private static Surface[]? Triangular(Surface[] place)
    {
        Surface? first = Array.Find(place, one => Array.TrueForAll(place, other => other == one || !Involves(other, one.Name)));
        return first is null ? null
            : place.Length == 1 ? place
            : Triangular(Array.FindAll(place, other => other != first)) is { } rest ? [first, .. rest] : null;

        static bool Involves(Surface surface, string name) => surface.Name == name || Surface.Holds(surface.Root, name);
    }

    private static bool AreSame(Wide[] a, Wide[] b) => a.Zip(b, (u, v) => u.Overlaps(v)).All(same => same);

    /// <summary>Where an argument is 0, 1, -1, another one or its negative. The zeros come first.</summary>
    private IEnumerable<Surface> Hyperplanes() =>
        from factor in (int[])[0, 1, -1]
        from argument in Enumerable.Range(0, names.Length)
        from other in Enumerable.Range(-1, factor == 0 ? 1 : argument + 1)
        let unit = other < 0 ? context.Graph.One : new Parameter(names[other])
        let root = context.Graph.Normalize(factor == 0 ? 0 : (factor > 0 ? unit : -unit))
        let zero = factor == 0 ? new Parameter(names[argument]) : new Parameter(names[argument]) + (factor > 0 ? -unit : unit)
        select new Surface(names[argument], root, zero, 1);

    /// <summary>Where a sum vanishes, or the argument of a logarithm or the base of a power is 1. Doubles miss a transcendental surface.</summary>
    private IEnumerable<Surface> OfParts() =>
        formula
            .Nodes()
            .Select(node => node switch
            {
                Sum => node,
                Power power when !power.Exponent.TryGetRational(out _) => power.Base - 1,
                _ => node.Is(Builtins.Log) ? node.Operands[0] - 1 : null,
            })
            .OfType<Formula>()
            .Where(zero => !zero.Any(node => node is Call || (node is Power power && !power.Exponent.TryGetRational(out _))))
            .Select(zero => Surface.Where(zero, names, context.Graph))
            .OfType<Surface>();

    private List<Surface> Distinct(IEnumerable<Surface> surfaces)
    {
        List<Surface> kept = [];
        foreach (Surface surface in surfaces.Where(surface => Coincide(surface, surface) && !kept.Exists(known => Coincide(known, surface))))
        {
            kept.Add(surface);
        }

        return kept;
    }

    /// <summary>Whether a sample point of the first surface is real and lies on the second.</summary>
    private bool Coincide(Surface a, Surface b) =>
        On([a], Ordinary(1.29), _ => 0) is var point
        && On([b], point, _ => 0) is var moved
        && Array.TrueForAll(moved, value => value.IsFinite)
        && AreSame(point, moved);

    /// <summary>Unrelated arguments of about this size, with so few bits that their products are exact.</summary>
    private Wide[] Ordinary(double size) => [.. names.Select((_, i) => (Wide)(Math.Round(4096 * size * (1 + (0.618 * i))) / 4096))];

    /// <summary>A point at given distances from the surfaces, whose other arguments are those of a first one.</summary>
    private Wide[] On(Surface[] place, Wide[] start, Func<int, double> distance)
    {
        Wide[] point = [.. start];
        for (int i = place.Length - 1; i >= 0; i--)
        {
            if (!roots.TryGetValue(place[i], out CompiledRoutine? root))
            {
                roots[place[i]] = root = context.Compile(context.Lower(Surface.With(place[i].Root, names[0], new Variable())));
            }

            point[Array.IndexOf(names, place[i].Name)] = root.Run(point) + distance(i);
        }

        return point;
    }

    private bool SeemsRemovable(Surface[] place) => Array.Exists([0.137, 1.29], size => SeemsRemovable(place, Ordinary(size)));

    private bool SeemsRemovable(Surface[] place, Wide[] start)
    {
        Wide[] point = On(place, start, _ => 0);
        if (!Array.TrueForAll(point, value => value.IsFinite) || !ways[0](point).IsUnknown || tried.Exists(known => AreSame(known, point)))
        {
            return false;
        }

        tried.Add(point);
        if (ways.Skip(1).Any(way => !way(point).IsUnknown))
        {
            return false;
        }

        // Lines in all orthants, and curves on which one distance is the square of the others.
        IEnumerable<Func<int, double>> approaches =
            from signs in Enumerable.Range(0, 1 << place.Length)
            from slow in Enumerable.Range(-1, place.Length == 1 ? 1 : place.Length + 1)
            select (Func<int, double>)(i => (((signs >> i) & 1) == 0 ? Step : -Step) * ((2 * i) + 3) * (i == slow ? Step : 1));
        Wide[] values = [.. approaches.Select(distance => ways[0](On(place, start, distance))).Where(value => value.IsFinite)];

        // An exact zero that is no pole may have an infinite limit. An inexact one looks indeterminate at a pole too.
        bool needsAgreement = place.Length > 1 || Array.Exists(point, value => value.Error != 0);
        return values.Length > 0 && (!needsAgreement || Array.TrueForAll(values, value => value.Least < 1e5 && Agrees(value, values[0])));

        static bool Agrees(Wide a, Wide b) => Wide.Abs(a - b).Least < 0.02 * (1 + a.Bound);
    }
}
