namespace TransseriesDsl.CompilerServices;

/// <summary>What only the compiler can do for a field: costly proofs, and warnings.</summary>
internal interface IDecider
{
    /// <summary>Whether an element that is not constant is zero, or null if that is outside the algorithm.</summary>
    bool? IsZero(Element value);

    /// <summary>Whether the last test gave no verdict because its share of the work was spent.</summary>
    bool RanOutOfWork { get; }

    /// <summary>The later terms of a numerator whose earlier ones add up to zero, given how far its blocks have vanished; or null.</summary>
    Polynomial? WithoutZeroHead(Element value, Exponent searched);

    /// <summary>Whether a constant is zero by relations that are too dear to put in its normal form.</summary>
    bool ProvesZero(Element value);

    /// <summary>Takes a constant that vanishes to this many bits as zero.</summary>
    void AcceptAsZero(Element value, long bits);

    /// <summary>Looks for the relations of a new constant.</summary>
    void Adjoin(ConstantAtom atom);
}

/// <summary>
/// Finds the first block of an element. "Not zero" always rests on a term that was found, and "zero" on the
/// normal form, a known relation or a proof; so no verdict assumes that the atoms are independent.
/// </summary>
internal sealed class ZeroSearch(Field field)
{
    /// <summary>Most values are not zero, so this many points come before any costly test.</summary>
    private const int Glance = 16;

    private const int CostliestGlance = 100_000;

    /// <summary>Where no proof is possible, the compiler gives up after this many steps.</summary>
    private const int LongestBlindSearch = 2_000_000;

    private readonly Dictionary<Polynomial, (Exponent, Element)?> known = [];

    public bool IsZero(Element value)
    {
        Polynomial numerator = value.Numerator;
        if (numerator.IsRational)
        {
            return numerator.IsZero;
        }

        if (numerator.Atoms.Any(atom => atom.Level is { IsOfWaves: true }) && ByWaves(numerator) is { } verdict)
        {
            return verdict;
        }

        // The positive atoms of a common factor do not matter, and distinct monomials cannot cancel.
        if (numerator.Atoms.All(atom => atom.Level is null || atom is Scale || (numerator.Terms.Length == 1 && atom.IsPositive)))
        {
            return numerator.Collect(atom => atom.Level is not null).TrueForAll(term => field.Constants.IsZero(Element.From(term.Coefficient)));
        }

        return Leading(numerator) is null;
    }

    /// <summary>The first block that is not zero, of an element whose level is at most <paramref name="scale"/>.</summary>
    public (Exponent Exponent, Element Value)? Leading(Element value, Scale scale)
    {
        if (Leading(value.Numerator, scale) is not var (exponent, lead))
        {
            return null;
        }

        foreach ((Polynomial factor, int power) in value.Denominator.Factors)
        {
            (Exponent valuation, Element divisor) = Leading(factor, scale)
                ?? throw new TransseriesException(Failure.Undefined, "a divisor is exactly zero");
            (exponent, lead) = (exponent - valuation.Times(power), lead * divisor.Pow(-power));
        }

        return (exponent, lead);
    }

    /// <summary>The dominant term, or null for zero. With parameters, its coefficient may vanish for some of their values.</summary>
    public (Element Coefficient, PowerProduct Monomial)? Dominant(Element value)
    {
        PowerProduct monomial = PowerProduct.One;
        while (value.Level is { IsOfWaves: false } level)
        {
            if (Leading(value, level) is not var (exponent, lead))
            {
                return null;
            }

            (value, monomial) = (lead, monomial * PowerProduct.Of(level, -exponent));
        }

        if (value.IsWave && field.Expander.AsConstant(value) is { } constant)
        {
            value = constant;
        }

        return IsZero(value) ? null : (value, monomial);
    }

    /// <summary>The first block that is not zero, at the polynomial's own level.</summary>
    public (Exponent Exponent, Element Value)? Leading(Polynomial value)
    {
        if (!known.TryGetValue(value, out (Exponent, Element)? lead))
        {
            field.Enter(steps: 20);
            try
            {
                known[value] = lead = Search(Element.From(value));
            }
            finally
            {
                field.Leave();
            }
        }

        return lead;
    }

    /// <summary>The verdict where it needs no series: for a wave, and for a sum of harmonics, which are independent.</summary>
    private bool? ByWaves(Polynomial numerator)
    {
        if (numerator.Atoms.All(atom => atom is Scale or { Level: null or { IsOfWaves: true } }))
        {
            return numerator.Collect(atom => atom is Scale).TrueForAll(term => field.Waves.IsZero(term.Coefficient));
        }

        // One harmonic may be no more than a remainder, of which nothing can be decided; the series then shows the others.
        Element value = Element.From(numerator);
        return RemainderAtom.IsIn(value)
            ? null
            : Waves.Harmonics(numerator.Atoms.Any(Cycles.IsCycle) ? Cycles.AtIntegers(value) : value)?.TrueForAll(term => IsZero(term.Factor));
    }

    private (Exponent, Element)? Leading(Polynomial value, Scale scale)
    {
        if (Array.Exists(value.Atoms, atom => atom.Level == scale))
        {
            return Leading(value);
        }

        Element flat = Element.From(value);
        return IsZero(flat) ? null : (default, flat);
    }

    /// <summary>
    /// The compiler's test bounds a valuation by a differential equation, which says nothing of a wave: it gets the factor of each harmonic.
    /// </summary>
    private bool? Consult(Element value) => value.HasWaves ? ByWaves(value.Numerator) : field.Decider?.IsZero(value);

    private (Exponent, Element)? Search(Element value)
    {
        if (field.Relations.Imply(value))
        {
            return null;
        }

        if (RemainderAtom.Hides(value))
        {
            throw RemainderAtom.Reached();
        }

        Series series = field.Expander.Expand(value, value.Level!);
        int hidden = 0;
        long start = field.Work.Spent,
            deadline = long.MaxValue;
        bool consulted = series.Grid.IsFinite;
        for (int i = 0; series.Grid.TryGetPoint(i, out Exponent point); i++)
        {
            Element block = series[point];
            if (!IsZero(block))
            {
                return (point, block);
            }

            hidden += block.IsSyntacticZero ? 0 : 1;
            if (!consulted && (i >= Glance || hidden >= 2 || field.Work.Spent > start + CostliestGlance))
            {
                consulted = true;
                bool? verdict = field.Relations.Imply(value, thoroughly: true) ? true : Consult(value);
                if (verdict == true)
                {
                    return null;
                }

                if (field.Decider?.WithoutZeroHead(value, point) is { } tail)
                {
                    return Leading(tail, value.Level!);
                }

                deadline = verdict == false ? deadline : field.Work.Spent + (field.Decider is null ? Work.DefaultLimit : LongestBlindSearch);
            }

            if (field.Work.Spent > deadline && RemainderAtom.IsIn(value))
            {
                throw new TransseriesException(Failure.Undecided, $"the next {i + 1} terms vanish, and {RemainderAtom.Reached().Message}");
            }

            if (field.Work.Spent > deadline)
            {
                string vanishing = $"the first {i + 1} terms of {Printer.Abridge(value)} vanish";
                throw field.Decider is { RanOutOfWork: true }
                    ? new TransseriesException(Failure.Limit, $"{vanishing}, and the test whether all do passes the work limit")
                    : new TransseriesException(Failure.Undecided, $"{vanishing}, but the zero test cannot tell whether all do");
            }
        }

        return null;
    }
}
