namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Turns an element into its lazy series in one basis element (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic transseries", section
/// 2.5). Equal parts share one series.
/// </summary>
internal sealed class Expander(Field field)
{
    private readonly Dictionary<(Element, Scale), Series> elements = [];
    private readonly Dictionary<(Element, Scale), Series> smallParts = [];
    private readonly Dictionary<(Atom, Exponent), Series> atoms = [];
    private readonly Dictionary<(Polynomial, Exponent), Series> powers = [];

    /// <summary>The series of an element whose level is at most <paramref name="scale"/>.</summary>
    public Series Expand(Element value, Scale scale) => Remember(elements, (value, scale), () =>
        {
            if (scale.IsOfWaves)
            {
                throw Scale.NoBasis();
            }

            Denominator flat = value.Denominator.Where(factor => !Involves(factor, scale));
            return value
                .Denominator.Factors.Where(factor => Involves(factor.Base, scale))
                .Aggregate(Expand(value.Numerator, flat, scale), (product, factor) =>
                    Recurrence.Product(product, Power(Element.From(factor.Base), -factor.Power))
                );
        });

    public Series Expand(Atom atom, Exponent exponent) => Remember(atoms, (atom, exponent), () => atom.Expand(exponent));

    /// <summary>The series of a pure infinitesimal, on a grid of positive exponents.</summary>
    public Series Small(Element value, Scale scale) => Remember(smallParts, (value, scale), () => Recurrence.Small(Expand(value, scale), 1, default));

    /// <summary>An integer power of a polynomial that is not zero, at its level.</summary>
    public Series Power(Element value, Exponent exponent) => Remember(powers, (value.Numerator, exponent), () =>
        {
            (Exponent valuation, Element lead) = field.Zeros.Leading(value.Numerator)
                ?? throw new TransseriesException(Failure.Undefined, "a divisor is exactly zero");
            Series eta = Recurrence.Small(Expand(value, value.Level!), lead.Inverse(), -valuation);
            return Recurrence.Scaled(Recurrence.Power(eta, exponent), lead.Pow(exponent.Rational.Numerator), valuation.Times(exponent));
        });

    /// <summary>The values and the powers of atoms whose series that of a value reads; without an atom of the level, its blocks.</summary>
    public static IEnumerable<Element> Operands(Element value, Scale scale)
    {
        Atom top = Top(value.Numerator, scale) ?? scale;
        foreach ((PowerProduct power, Polynomial coefficient) in value.Numerator.Collect(atom => atom == top))
        {
            yield return Element.From(power);
            yield return Element.Create(coefficient, value.Denominator.Without(scale));
        }

        foreach ((Polynomial divisor, _) in value.Denominator.Factors)
        {
            yield return Element.From(divisor);
        }
    }

    /// <summary>Takes a series that generated code wrote out as that of an element.</summary>
    public void Bind(Element value, Series series) => elements[(value, series.Scale)] = series;

    public void Bind(Atom atom, Exponent exponent, Series series) => atoms[(atom, exponent)] = series;

    /// <summary>The coefficient of the monomial 1 in all levels from <paramref name="lowest"/> up, or in all levels.</summary>
    /// <exception cref="TransseriesException">In all levels, it is a wave.</exception>
    public Element ConstantPart(Element value, Scale? lowest = null)
    {
        value = BoundedPart(value, lowest);
        if (lowest is not null || !value.IsWave)
        {
            return value;
        }

        return AsConstant(value) ?? throw Waves.Oscillates($"the term {Printer.Abridge(value)} oscillates for ever, where a limit is needed");
    }

    /// <summary>The constant that a wave is in disguise, if it is one.</summary>
    public Element? AsConstant(Element wave)
    {
        Polynomial? flat = wave.Numerator.Collect(atom => atom.Level is not null).Find(term => term.Product.IsOne).Coefficient;
        Element mean = Element.Create(flat ?? Polynomial.Zero, wave.Denominator);
        return mean.Level is null && field.IsZero(wave - mean) ? mean : null;
    }

    /// <summary>As <see cref="ConstantPart"/>, but the coefficient may be a wave.</summary>
    public Element BoundedPart(Element value, Scale? lowest = null)
    {
        while (value.Level is { IsOfWaves: false } level && !Scale.IsBelow(level, lowest))
        {
            value = Expand(value, level)[0];
        }

        return value;
    }

    private static Atom? Top(Polynomial polynomial, Scale scale) => Array.Find(polynomial.Atoms, atom => atom.Level == scale && atom != scale);

    private static bool Involves(Polynomial polynomial, Scale scale) => Array.Exists(polynomial.Atoms, atom => atom.Level == scale);

    private Series Remember<TKey>(Dictionary<TKey, Series> known, TKey key, Func<Series> build)
        where TKey : notnull
    {
        if (!known.TryGetValue(key, out Series? series))
        {
            field.Enter(steps: 200);
            try
            {
                known[key] = series = build();
            }
            finally
            {
                field.Leave();
            }
        }

        return series;
    }

    /// <summary>Collects by the latest atom of the level, down to polynomials in the basis element itself.</summary>
    private Series Expand(Polynomial numerator, Denominator flat, Scale scale)
    {
        if (Top(numerator, scale) is not { } top)
        {
            return Recurrence.Finite(
                scale,
                numerator.Collect(atom => atom == scale).Select(term => (-term.Product[scale], Element.Create(term.Coefficient, flat)))
            );
        }

        return Recurrence.Sum([
            .. numerator
                .Collect(atom => atom == top)
                .Select(term =>
                {
                    Series coefficient = Expand(Element.Create(term.Coefficient, flat), scale);
                    return term.Product.IsOne ? coefficient : Recurrence.Product(coefficient, Expand(top, term.Product[top]));
                }),
        ]);
    }
}
