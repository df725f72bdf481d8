using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>A point about which the scales of an integrand are measured: an end, or a zero of a guard.</summary>
internal sealed class Anchor(Element point)
{
    public Element Point => point;

    /// <summary>
    /// In a sum, where its terms count one by one: for each direction, the least distance of a term and that of the first in a zone.
    /// </summary>
    public Dictionary<int, (int Least, int First)> Steps { get; } = [];
}

/// <summary>The zones on one side of an anchor, the nearest first, and the limits in which they end.</summary>
internal sealed record Chain(Anchor Anchor, int Direction, List<Zone> Zones, LimitEdge? AtAnchor, LimitEdge? AtInfinity);

/// <summary>The range between two anchors, or from one to infinity: a chain from each anchor, and the bulk between them.</summary>
internal sealed record Stretch(Chain[] Chains, Zone? Bulk)
{
    public IEnumerable<Zone> Zones => Chains.SelectMany(chain => chain.Zones).Concat(Bulk is null ? [] : [Bulk]);
}

/// <summary>The sine of an unbounded angle lies within another function, so the guards have zeros without end.</summary>
internal sealed class EndlessZerosException(SourceSpan span) : Exception("A guard has zeros without end.")
{
    public SourceSpan Span { get; } = span;
}

/// <summary>
/// Cuts the range of an integral or a sum into zones, in each of which one expansion of the integrand holds uniformly.
/// A guard whose dominant coefficient vanishes in a zone gives a new anchor, and one that changes within a <see cref="Gap"/> a new scale.
/// </summary>
internal sealed class Partition(Interpreter interpreter, BoundFunctions functions, Integrand integrand, Scale far, bool isSum)
{
    /// <summary>A zero that is an infinite series moves its anchor without end, so the anchors are limited.</summary>
    private const int MostAnchors = 24;

    private const int MostScales = 8;

    /// <summary>The most terms of a sum that are taken one by one beside an anchor.</summary>
    private const int LongestHead = 500;

    private readonly Dictionary<(Anchor?, Anchor?), Stretch> stretches = [];
    private readonly List<(Guard Guard, Zone Zone)> searched = [];

    /// <summary>The anchors, ascending; null stands for an infinite end.</summary>
    public List<Anchor?> Anchors { get; } = [];

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>Whether a value is a polynomial in X with integer values at the integers.</summary>
    public static bool IsIndex(Tower tower, Element value) =>
        Univariate.In(value, tower.Field.X) is { } polynomial
        && polynomial.All(coefficient => coefficient.Level is null)
        && Enumerable.Range(0, polynomial.Length).All(m => ConstantField.AsInteger(polynomial.Evaluate(m)) is not null);

    /// <summary>The stretches between two ends in ascending order, each infinite if missing.</summary>
    public List<Stretch> Cut(Element? lower, Element? upper)
    {
        Anchors.AddRange([End(lower, 1), .. lower is null && upper is null ? [new Anchor(0)] : Array.Empty<Anchor>(), End(upper, -1)]);
        for (int i = 0; i + 1 < Anchors.Count; i++)
        {
            if (!stretches.ContainsKey((Anchors[i], Anchors[i + 1])) && !Explore(i))
            {
                i = -1;
            }
        }

        return [.. Anchors.Skip(1).Select((right, i) => stretches[(Anchors[i], right)])];
    }

    /// <summary>Whether the integrand is analytic at the anchor of a chain, for each fixed X.</summary>
    public bool IsRegular(Chain chain) =>
        chain.AtAnchor is { } limit
            && integrand.Guards.Where(guard => guard.MustNotVanish).All(guard => limit.Of(guard) is null or { IsLevel: true });

    /// <summary>The anchor of a sum's end leaves out its constant term, which keeps the length of the bulk simple.</summary>
    private Anchor? End(Element? point, int direction)
    {
        if (point is null || !isSum)
        {
            return point is null ? null : new Anchor(point);
        }

        Rational offset = point.RationalPart;
        var anchor = new Anchor(point - offset);
        int least = offset.Abs() <= LongestHead ? direction * (int)offset.Numerator : throw TooManyTerms();
        anchor.Steps[direction] = (least, Math.Max(least, 1));
        return anchor;
    }

    /// <summary>Finds the zones of a stretch; false if the anchors had to change first.</summary>
    private bool Explore(int index)
    {
        (Anchor? left, Anchor? right) = (Anchors[index], Anchors[index + 1]);
        Zone? bulk = left is null || right is null
            ? null
            : new Zone(interpreter, left.Point, 1, right.Point - left.Point, functions.Parameter(new(0, 1, false)));
        if (bulk is not null && !Admit(bulk, null, index))
        {
            return false;
        }

        List<Chain> chains = [];
        foreach ((Anchor? anchor, int direction) in new[] { (left, 1), (right, -1) })
        {
            if (anchor is null)
            {
                continue;
            }

            LimitEdge Limit(int outward) => new(interpreter, far, anchor.Point, direction, outward);
            chains.Add(new Chain(anchor, direction, [], anchor.Steps.ContainsKey(direction) ? null : Limit(-1), bulk is null ? Limit(1) : null));
            if (!Fill(chains[^1], bulk, index))
            {
                return false;
            }
        }

        stretches[(left, right)] = new Stretch([.. chains], bulk);
        return true;
    }

    /// <summary>Adds zones to a chain until no guard changes within a gap.</summary>
    private bool Fill(Chain chain, Zone? bulk, int index)
    {
        if (chain.AtAnchor is null)
        {
            chain.Zones.Add(
                new Zone(
                    interpreter,
                    chain.Anchor.Point,
                    chain.Direction,
                    1,
                    functions.Parameter(new(chain.Anchor.Steps[chain.Direction].First, null, true))
                )
            );
            if (!Admit(chain.Zones[0], chain.Anchor, index))
            {
                return false;
            }
        }

        bool isSmooth = isSum && chain.AtAnchor is not null;
        for (int position = chain.AtAnchor is null ? 1 : 0; position <= chain.Zones.Count; position++)
        {
            var gap = new Gap(
                Tower,
                position == 0 ? chain.AtAnchor! : new ZoneEdge(functions, chain.Zones[position - 1], 1),
                position < chain.Zones.Count ? new ZoneEdge(functions, chain.Zones[position], 0)
                    : bulk is null ? chain.AtInfinity!
                    : new ZoneEdge(functions, bulk, chain.Direction > 0 ? 0 : 1)
            );
            if (NextScale(gap, chain, bulk, isSmooth) is not { } scale)
            {
                foreach (Zone zone in new[] { gap.Inner.Zone, gap.Outer.Zone }.OfType<Zone>().Where(_ => gap.Level is not null))
                {
                    zone.Separation = zone.Separation is null || Scale.IsBelow(gap.Level, zone.Separation) ? gap.Level : zone.Separation;
                    zone.HasOuterNeighbour |= zone == gap.Inner.Zone;
                }

                continue;
            }

            if (isSmooth && Scale.Compare(scale, PowerProduct.One) <= 0)
            {
                return MakeDiscrete(chain.Anchor);
            }

            chain.Zones.Insert(
                position, new Zone(interpreter, chain.Anchor.Point, chain.Direction, Element.From(scale), functions.Parameter(new(0, null, false)))
            );
            if (chain.Zones.Count > MostScales || !Scale.IsBelow(Scale.Steepest(scale), far.Logarithm.Level))
            {
                throw Tower.Refuse(
                    ProblemId.Undecided, $"the scales on which the term changes near {Printer.Abridge(chain.Anchor.Point)} could not be told apart"
                );
            }

            if (!Admit(chain.Zones[position--], chain.Anchor, index))
            {
                return false;
            }
        }

        return !isSmooth || IsRegular(chain) || MakeDiscrete(chain.Anchor);
    }

    /// <summary>A scale within a gap at which some guard changes, or null if none does.</summary>
    private PowerProduct? NextScale(Gap gap, Chain chain, Zone? bulk, bool prefersLarge)
    {
        // What is free of X changes, about a fixed anchor, on the scale 1 alone.
        bool hasUnitZone = chain.Anchor.Point.Level is null && chain.Zones.Append(bulk).Any(zone => zone is { Size.Monomial.IsOne: true });
        Guard? open = null;
        foreach (Guard guard in integrand.Guards.Where(guard => guard.Role != GuardRole.Real))
        {
            if (guard.Role == GuardRole.Angle && (gap.Inner.Of(guard) is { IsLarge: true } || gap.Outer.Of(guard) is { IsLarge: true }))
            {
                throw new EndlessZerosException(guard.Formula.Span);
            }

            PowerProduct[]? scales = hasUnitZone && !Known.Varies(guard.Formula) ? null : gap.Changes(guard);
            if (scales is [var first, ..])
            {
                return Array.Find(scales, scale => prefersLarge && Scale.Compare(scale, PowerProduct.One) > 0) ?? first;
            }

            open ??= scales is null ? null : guard;
        }

        if (open is null && (gap.Inner.Zone ?? gap.Outer.Zone) is not null)
        {
            return null;
        }

        return gap.Holds(PowerProduct.One)
            ? PowerProduct.One
            : throw new RefusalException(
                ProblemId.Undecided,
                $"it could not be proved which region dominates near {Printer.Abridge(chain.Anchor.Point)}: "
                    + "the term changes there on a scale that no two powers give",
                open!.Role == GuardRole.Slope ? Tower.Span : open.Formula.Span
            );
    }

    /// <summary>
    /// Proves that no guard vanishes in a zone where that matters; or else adds an anchor, or moves the start of a sum, and returns false.
    /// </summary>
    private bool Admit(Zone zone, Anchor? anchor, int index)
    {
        foreach (Guard guard in integrand.Guards)
        {
            if (Ties(guard, zone) is [_, ..] ties)
            {
                Split(zone, anchor, guard with { Role = GuardRole.Argument }, ties, index);
                return false;
            }

            if (zone.Read(guard) is not var (coefficient, monomial))
            {
                continue;
            }

            // Where an exponent holds u, its sign tells whether the guard is large.
            bool hasOpenSize = !guard.MustNotVanish && Scale.Steepest(monomial) is { } top && zone.U.IsIn(monomial[top].Value);
            Element[] zeros = hasOpenSize ? functions.Zeros(monomial[Scale.Steepest(monomial)!].Value, zone.U) : [];
            if (zeros.Length == 0 && guard.Role == GuardRole.Angle && zone.IsLarge(guard))
            {
                throw new EndlessZerosException(guard.Formula.Span);
            }

            if (zeros.Length == 0 && (guard.MustNotVanish || zone.IsLarge(guard)))
            {
                // Each zero of an earlier zone is an anchor now, so a part of that zone has none.
                bool isClear = guard.Role == GuardRole.Slope && searched.Exists(earlier => earlier.Guard == guard && earlier.Zone.Covers(zone));
                zeros = functions.Zeros(coefficient, zone.U, isClear);
                searched.Add((guard, zone));
            }

            if (zeros.Length > 0)
            {
                Split(zone, anchor, guard, zeros, index);
                return false;
            }

            if (guard.Role == GuardRole.Positive && Field.Sign(coefficient) < 0)
            {
                throw new RefusalException(
                    ProblemId.Undecided,
                    "this argument of a gamma function is negative in a part of the range, which is outside the algorithm",
                    guard.Formula.Span
                );
            }
        }

        return true;
    }

    /// <summary>Where two terms of a sum in a guard change places because their exponents hold u, as those of x + exp(u*log(x)) do at 1.</summary>
    private Element[] Ties(Guard guard, Zone zone)
    {
        foreach (Formula sum in guard.Formula.Nodes().Reverse().Where(node => node is Sum && Integrand.IsExponential(node) && !guard.IsConditional))
        {
            PowerProduct[] sizes = [.. sum.Operands.Select(term => zone.Read(new Guard(term, GuardRole.Argument))?.Monomial).OfType<PowerProduct>()];
            foreach (PowerProduct ratio in sizes.SelectMany((a, i) => sizes.Take(i).Select(b => a / b)))
            {
                if (Scale.Steepest(ratio) is { } top && zone.U.IsIn(ratio[top].Value) && functions.Zeros(ratio[top].Value, zone.U) is [_, ..] zeros)
                {
                    return zeros;
                }
            }
        }

        return [];
    }

    private void Split(Zone zone, Anchor? anchor, Guard guard, Element[] zeros, int index)
    {
        if (zone.U.Range.IsInteger)
        {
            int first = interpreter.Summation.IndexAbove(zeros[^1]);
            anchor!.Steps[zone.Direction] = (anchor.Steps[zone.Direction].Least, first <= LongestHead ? first : throw TooManyTerms());
            return;
        }

        if (Anchors.Count > MostAnchors)
        {
            throw Tower.Refuse(
                ProblemId.Undecided, $"the singular and stationary points of the term are more than {MostAnchors}, or have no closed form"
            );
        }

        IEnumerable<Element> points =
            (zone.Direction > 0 ? zeros : Enumerable.Reverse(zeros)).Select(zero => zone.Origin + (zone.Direction * zone.Length * zero));
        Anchors.InsertRange(
            index + 1, points.Select(point => new Anchor((guard.MustNotVanish && !isSum ? ExactZero(guard.Formula, zone, point) : null) ?? point))
        );
    }

    /// <summary>The root near a point of a guard that is a polynomial of the degree 1 or 2, since a singularity needs its anchor exactly.</summary>
    private Element? ExactZero(Formula guard, Zone zone, Element near)
    {
        var t = new Indeterminate(Field);
        if (
            DifferentialPolynomial.Read(interpreter, guard, new Frame(Field.X), node => node is Variable, _ => t) is not { } value
            || Univariate.In(value, t)?.Trim() is not { Length: 2 or 3 } p
        )
        {
            return null;
        }

        Element discriminant = p[1].Pow(2) - (4 * p[0] * p.At(2));
        Element[] roots = p.Length == 2 ? [-p[0] / p[1]] : [];
        if (p.Length == 3 && Field.Sign(discriminant) >= 0)
        {
            roots = [.. new[] { -1, 1 }.Select(sign => ((sign * Tower.ExpLog.Sqrt(discriminant)) - p[1]) / (2 * p[2]))];
        }

        return Array.Find(roots, root => Tower.IsBelow(root - near, zone.Size.Monomial));
    }

    /// <summary>Where a summand is singular or changes from one index to the next, its terms must be taken at the integers.</summary>
    private bool MakeDiscrete(Anchor anchor)
    {
        if (!IsIndex(Tower, anchor.Point))
        {
            throw Tower.Refuse(
                ProblemId.Undecided,
                $"the term has a kink, a pole or a narrow peak at {Printer.Abridge(anchor.Point)}, "
                    + "so the sum depends on how far that is from an integer"
            );
        }

        (anchor.Steps[1], anchor.Steps[-1]) = ((0, 1), (1, 1));
        stretches.Keys.Where(key => key.Item1 == anchor || key.Item2 == anchor).ToList().ForEach(key => stretches.Remove(key));
        return false;
    }

    private RefusalException TooManyTerms() => Tower.Refuse(ProblemId.Limit, $"at most {LongestHead} terms at an end of a sum are taken one by one");
}
