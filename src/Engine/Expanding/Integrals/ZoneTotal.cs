using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Adds up the zones of a partition. A term counts in a zone where it neither changes nor oscillates by a large amount. Elsewhere it is
/// monotone or oscillates without a stationary point, so all orders come from the neighbouring zones; what is left out goes into a remainder.
/// </summary>
internal sealed class ZoneTotal(Interpreter interpreter, BoundFunctions functions, Integrand integrand, Partition partition, bool isSum)
{
    private readonly List<Share> shares = [];
    private bool isExact = true;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    public Element Of(List<Stretch> stretches)
    {
        if (InClosedForm(stretches) is { } closed)
        {
            return closed;
        }

        HashSet<Zone> done = [];
        Chain[] chains = [.. stretches.SelectMany(stretch => stretch.Chains)];
        Dictionary<Zone, Element> units = [];
        foreach (Stretch stretch in stretches)
        {
            // The bulk's length has a unit factor, whose logarithm would not be flat: all zones of a stretch measure distances in that unit.
            Element unit = stretch.Bulk is { } bulk && integrand.Terms.Any(term => Counts(term, bulk)) ? bulk.Length / Leading(bulk) : 1;
            stretch.Zones.ToList().ForEach(zone => units[zone] = unit);
        }

        foreach (Chain[] pair in chains.GroupBy(chain => chain.Anchor).Select(group => group.ToArray()))
        {
            if (pair is [{ Zones: [var left, ..] }, { Zones: [var right, ..] }] && units[left].Equals(units[right]) && AddPeak(pair, left, right))
            {
                done.UnionWith([left, right]);
            }
        }

        foreach (Zone zone in units.Keys.Where(zone => !done.Contains(zone)))
        {
            Add(zone, units[zone]);
        }

        foreach (Chain chain in chains.Where(chain => chain.AtAnchor is null))
        {
            (int least, int first) = chain.Anchor.Steps[chain.Direction];
            for (int step = least; step < first; step++)
            {
                AddValue(interpreter.Summation.At(integrand.Formula, chain.Anchor.Point + (chain.Direction * step)), chain.Zones[0]);
            }
        }

        bool isSteep = units.Keys.Any(zone => integrand.Guards.Any(guard => !guard.MustNotVanish && zone.IsLarge(guard)));
        isExact &= !isSum || units.Count == 1;
        return Total(isCut: isSteep || !isExact);
    }

    /// <summary>
    /// If the integrand is a polynomial times one exponential on the scale of each end, the two ends give the whole integral,
    /// the smaller one included: their series end, so nothing in them is open beyond all orders.
    /// </summary>
    private Element? InClosedForm(List<Stretch> stretches)
    {
        if (isSum || stretches is not [{ Bulk: { } bulk, Chains: [{ Zones: [var left] }, { Zones: [var right] }] }])
        {
            return null;
        }

        bool IsPolynomial(Formula node) =>
            !node.DependsOnVariable()
            || node is Variable
            || (
                node is Formulas.Sum or Product or Negation or Power { Exponent: Number { Value: { IsInteger: true, Sign: > 0 } } }
                    && node.Operands.All(IsPolynomial)
            )
            || (node.Is(Builtins.Exp) && IsPolynomial(node.Operands[0]));
        bool IsLinear(Guard? slope) => slope is null || !slope.Formula.DependsOnVariable();
        if (!integrand.Terms.All(term => IsPolynomial(term.Envelope) && IsLinear(term.Slope) && IsLinear(term.Frequency) && !Counts(term, bulk)))
        {
            return null;
        }

        Element total = Element.Zero;
        foreach ((Zone zone, IntegrandTerm term) in new[] { left, right }.SelectMany(zone => integrand.Terms.Select(term => (zone, term))))
        {
            Element envelope = zone.Length * interpreter.Evaluate(term.Envelope, zone.Frame);
            foreach ((Element phase, bool isSine, Element factor) in Harmonics(term, zone.Frame, zone.U))
            {
                if (!Counts(term, zone) || zone.U.LevelOfDependence(envelope * factor) is not null || (term.Phase is not null && Rises(term, zone)))
                {
                    return null;
                }

                total += functions.Region(zone.U, null, false).Total(envelope * factor) * Wave(phase, isSine);
            }
        }

        return total;
    }

    private Element Wave(Element phase, bool isSine) => isSine ? -Tower.Angles.SinCos(phase).Sin : Tower.Angles.SinCos(phase).Cos;

    private static Element Leading(Zone zone) => zone.Size.Coefficient * Element.From(zone.Size.Monomial);

    private static Scale? Flatter(Scale? a, Scale? b) => a is null || (b is not null && Scale.IsBelow(b, a)) ? b : a;

    private static bool Counts(IntegrandTerm term, Zone zone) => !zone.IsLarge(term.Slope) && !Oscillates(term, zone);

    private static bool Oscillates(IntegrandTerm term, Zone zone) => zone.IsLarge(term.Frequency) || (term.Alternates && !zone.U.Range.IsInteger);

    /// <summary>Whether a term grows exponentially towards the next zone, which then outweighs this one beyond all orders.</summary>
    private bool Rises(IntegrandTerm term, Zone zone) =>
        term.Slope is not null
        && zone.HasOuterNeighbour
        && new ZoneEdge(functions, zone, 1).Of(term.Slope) is { IsLarge: true } slope
        && Field.Sign(slope.Coefficient) > 0;

    /// <summary>Whether the zone has only powers of u, whose finite parts are zero.</summary>
    private bool IsScaleless(Zone zone) =>
        zone.U.Range is { IsInteger: false, Upper: null }
        && integrand.Guards.All(guard =>
            zone.Read(guard) is not var (coefficient, monomial)
            || (
                guard.MustNotVanish
                    ? zone.U.AsPower(coefficient) is not null && !monomial.Factors.Any(zone.U.IsIn)
                    : Scale.Compare(monomial, PowerProduct.One) < 0
            )
        );

    private void Add(Zone zone, Element unit)
    {
        if (IsScaleless(zone))
        {
            return;
        }

        bool isDiscrete = zone.U.Range.IsInteger,
            isRescaled = !zone.IsBulk && !isSum && !unit.Equals(Element.One);
        Element length = isRescaled ? unit * zone.Length : zone.Length;
        Frame frame = isRescaled ? new Frame(zone.Origin + (zone.Direction * length * zone.U.Value)) : zone.Frame;
        Element? logScale = isSum && !unit.Equals(Element.One) && zone.IsBulk ? null : Tower.ExpLog.Log(Leading(zone));
        Dictionary<(Element Phase, bool IsSine, bool Alternates), Element> parts = [];
        foreach (IntegrandTerm term in integrand.Terms)
        {
            if (
                isSum
                && term.Frequency is not null
                && zone.Read(term.Frequency) is var (_, frequency)
                && Scale.Compare(frequency, zone.Size.Monomial) >= 0
            )
            {
                throw Tower.Refuse(
                    ProblemId.Undecided,
                    "a term that turns by a fixed angle or more from one index to the next is outside the algorithm, except (-1)^k"
                );
            }

            bool rises = Rises(term, zone);
            isExact &= !rises && !Oscillates(term, zone);
            if (rises || (zone.IsLarge(term.Slope) && !isDiscrete))
            {
                continue;
            }

            Element envelope = length * interpreter.Evaluate(term.Envelope, frame);
            Region region = functions.Region(zone.U, logScale, term.Alternates && isDiscrete);
            if (Oscillates(term, zone))
            {
                AddShare(envelope, zone, _ => Element.Zero);
            }
            else if (zone.IsLarge(term.Slope))
            {
                AddDescent(term, envelope, zone, region);
            }
            else
            {
                foreach ((Element phase, bool isSine, Element factor) in Harmonics(term, frame, zone.U))
                {
                    (Element, bool, bool) key = (phase, isSine, term.Alternates);
                    parts[key] = (envelope * factor) + (parts.TryGetValue(key, out Element? earlier) ? earlier : 0);
                }
            }
        }

        foreach (((Element phase, bool isSine, bool alternates), Element value) in parts.Select(part => (part.Key, part.Value)))
        {
            AddShare(value, zone, kept => functions.Region(zone.U, logScale, alternates).Total(kept) * Wave(phase, isSine) * Sign(alternates, zone));
        }
    }

    private Element Sign(bool alternates, Zone zone) => alternates ? Tower.ExpLog.Pow(-1, zone.Origin) : 1;

    /// <summary>
    /// The cosine of a phase by the addition formula: the part of the phase that is free of u, and the factor of its cosine and of minus its
    /// sine.
    /// </summary>
    private IEnumerable<(Element Phase, bool IsSine, Element Factor)> Harmonics(IntegrandTerm term, Frame frame, BoundParameter u)
    {
        if (term.Phase is null)
        {
            return [(0, false, 1)];
        }

        Element phase = interpreter.Evaluate(term.Phase, frame);
        Decomposition parts = Decomposition.Of(phase, Field, withSmall: false);
        Element free = parts.Large + u.Split(parts.Constant).Free.Value;
        (Element sin, Element cos) = Tower.Angles.SinCos(phase - free);
        return parts.Large.IsSyntacticZero && Tower.Angles.SinCos(free) is var (s, c)
            ? [(0, false, (c * cos) - (s * sin))]
            : [(free, false, cos), (free, true, sin)];
    }

    /// <summary>The two sides of a smooth peak as one integral over the whole line, in which the odd powers drop out at once.</summary>
    private bool AddPeak(Chain[] sides, Zone left, Zone right)
    {
        if (
            integrand.Terms is not [{ Phase: null, Alternates: false, Slope: not null } term]
            || !left.Length.Equals(right.Length)
            || !sides.All(partition.IsRegular)
            || new[] { left, right }.Any(zone => zone.IsLarge(term.Slope) || Rises(term, zone) || !IsPolynomial(zone))
        )
        {
            return false;
        }

        BoundParameter u = functions.Parameter(new(null, null, false));
        Region region = functions.Region(u, null, false);
        Element value = right.Length * interpreter.Evaluate(term.Envelope, new Frame(right.Origin + (right.Length * u.Value)));
        if (
            Field.Zeros.Dominant(value) is not var (coefficient, _)
            || !coefficient.Numerator.Terms.All(
                part => u.Split(part.Product, Denominator.One) is var (_, power, _, kernel) && region.Moment(kernel, power, 0) is not null
            )
        )
        {
            return false;
        }

        right.Separation = Flatter(left.Separation, right.Separation);
        AddShare(value, right, region.Total);
        return true;

        // Only the exponential may vary on this scale.
        bool IsPolynomial(Zone zone) =>
            integrand.Guards.All(guard =>
                guard.Role == GuardRole.Slope
                    || zone.Read(guard) is not var (function, monomial)
                    || !zone.U.IsIn(function)
                    || (!guard.MustNotVanish && Scale.Compare(monomial, PowerProduct.One) < 0)
            );
    }

    /// <summary>A sum whose terms fall by a power of a basis element each: finitely many of them make a block.</summary>
    private void AddDescent(IntegrandTerm term, Element value, Zone zone, Region region)
    {
        if (Field.Zeros.Dominant(value) is not var (_, monomial))
        {
            return;
        }

        BoundParameter u = zone.U;
        Scale? level = Scale.Steepest(PowerProduct.Of(monomial.Factors.Where(u.IsIn)));
        Element descent = level is null ? 0 : -u.Split(monomial[level]).Bound / u.Value;
        if (level is null || term.Phase is not null || u.IsIn(descent) || Field.Sign(descent) <= 0)
        {
            throw Tower.Refuse(
                ProblemId.Undecided, "the terms fall so fast that no finite set of monomials gives them; add up the first few instead"
            );
        }

        (PowerProduct factor, Element kept) = Cut(value, level);
        AddValue(
            Sign(term.Alternates, zone) * Element.From(factor) * region.Termwise(level.Term(-(descent * u.Value), kept), descent, level),
            zone,
            isExact ? null : level
        );
    }

    private void AddValue(Element value, Zone zone, Scale? level = null) => AddShare(value, zone, kept => kept, level);

    private void AddShare(Element value, Zone zone, Func<Element, Element> total, Scale? level = null)
    {
        if (Field.Zeros.Dominant(value) is var (_, size))
        {
            shares.Add(new Share(value, size, zone.U, Flatter(level, zone.Separation), total));
        }
    }

    /// <summary>
    /// The sum of the shares. If it is cut, only those count that no basis element beyond the separation of the zones tells from the largest.
    /// </summary>
    private Element Total(bool isCut)
    {
        if (shares.Count == 0 || !isCut)
        {
            return ElementSum.Of(shares.Select(share => share.Total(RequireFixedScales(share.Value, share.U))));
        }

        Share largest = shares.Aggregate((a, b) => Scale.Compare(a.Size, b.Size) >= 0 ? a : b);
        Share[] Within(Scale level) => [.. shares.Where(share => !Scale.IsBelow(level, Scale.Steepest(share.Size / largest.Size)))];
        Scale level = largest.Separation ?? Scale.Max(Field.X, isExact ? shares.Select(share => share.Value.Level).Aggregate(Scale.Max) : null)!;
        level = Within(level).Select(share => share.Separation).Aggregate((Scale?)level, Flatter)!;
        isExact &= Within(level).Length == shares.Count;
        Element total = ElementSum.Of(
            Within(level).Select(
                share => Cut(share.Value, level) is var (factor, kept) ? Element.From(factor) * share.Total(RequireFixedScales(kept, share.U)) : 0
            )
        );
        return isExact ? total : total + (Element.From(largest.Size) * new RemainderAtom(Field, level));
    }

    /// <summary>The first block in all levels above one, and its monomial.</summary>
    private (PowerProduct Factor, Element Block) Cut(Element value, Scale level)
    {
        PowerProduct factor = PowerProduct.One;
        while (value.Level is { } top && Scale.IsBelow(level, top))
        {
            (Exponent exponent, Element block) = Field.Zeros.Leading(value, top)!.Value;
            isExact &= top.Term(exponent, block).Equals(value);
            (factor, value) = (factor * PowerProduct.Of(top, -exponent), block);
        }

        return (factor, value);
    }

    private Element RequireFixedScales(Element value, BoundParameter u) =>
        value.Polynomials.SelectMany(polynomial => polynomial.Terms)
            .SelectMany(term => term.Product.Factors)
            .Any(factor => factor.Atom is Scale && u.IsIn(factor))
            ? throw Tower.Refuse(ProblemId.Undecided, "the order of the term changes within one region, which is outside the algorithm")
            : value;

    /// <summary>A function of a zone's variable with its order, and how it is added up once it is known which part of it counts.</summary>
    private sealed record Share(Element Value, PowerProduct Size, BoundParameter U, Scale? Separation, Func<Element, Element> Total);
}
