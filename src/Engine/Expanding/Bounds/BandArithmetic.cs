using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Interval arithmetic whose ends are transseries. It asks for no sign: where one is open, the result is wider.</summary>
/// <param name="tower">The field.</param>
/// <param name="depth">How many oscillating terms of an end are bounded one by one.</param>
internal sealed class BandArithmetic(Tower tower, int depth)
{
    private Field Field => tower.Field;

    /// <summary>The signs that an end free of waves may have near the point.</summary>
    public Signs SignsOf(Element value)
    {
        if (Field.Zeros.Dominant(value) is not var (coefficient, monomial))
        {
            return Signs.Zero;
        }

        Signs signs = Field.Waves.Range.SignsOf(coefficient);
        return (signs & Signs.Zero) == 0 || (value - (coefficient * Element.From(monomial))).IsSyntacticZero ? signs : Signs.Any;
    }

    public bool IsPositive(Band band) =>
        band.Low is not null && (band.IsAbove ? IsNotNegative(band) : SignsOf(band.Low) == Signs.Positive);

    public bool IsNotNegative(Band band) => band.Low is not null && (SignsOf(band.Low) & Signs.Negative) == 0;

    /// <summary>A band around this one whose ends hold no waves.</summary>
    public Band Calm(Band band) =>
        band with { Low = band.Low is null ? null : Below(band.Low), High = band.High is null ? null : -Below(-band.High) };

    /// <summary>A band around this one whose ends know only the dominant terms.</summary>
    public Band ByDominantTerms(Band band) =>
        Loosen(band, (end, slack) =>
            Field.Zeros.Dominant(end) is var (coefficient, monomial) && !(end - (coefficient * Element.From(monomial))).IsSyntacticZero
                ? (coefficient - slack) * Element.From(monomial)
                : end
        );

    /// <summary>A band around this one whose ends know only the limits.</summary>
    public Band ByLimits(Band band) =>
        Loosen(Calm(band), (end, slack) =>
            end.Level is null ? end : Tendency.Of(end, Field) switch
            {
                { IsInfinite: false } limit => limit.Value - slack,
                var limit => limit.Value.Rational.Sign > 0 ? 1 / slack : null,
            }
        );

    public Band Multiply(Band a, Band b)
    {
        if (a.Exact is { } left && b.Exact is { } right)
        {
            return Band.Of(left * right);
        }

        (a, b) = (Calm(a), Calm(b));
        if (!IsNotNegative(a) && IsNotNegative(-a))
        {
            return -Multiply(-a, b);
        }

        if (!IsNotNegative(b) && IsNotNegative(-b))
        {
            return -Multiply(a, -b);
        }

        (a, b) = !IsNotNegative(a) || (b.Exact is not null && IsNotNegative(b)) ? (b, a) : (a, b);
        if (a.Exact is { } factor && IsPositive(a))
        {
            return b.Select(end => factor * end);
        }

        if (IsNotNegative(a) && (b.Low is null || SignsOf(b.Low) != Signs.Any) && (b.High is null || SignsOf(b.High) != Signs.Any))
        {
            return new Band(Times(IsNotNegative(b) ? a.Low : a.High, b.Low), Times(a.High, b.High));
        }

        if (a is not { Low: { } p, High: { } q } || b is not { Low: { } r, High: { } s })
        {
            return new Band(null, null);
        }

        (Element x, Element dx, Element y, Element dy) = ((p + q) / 2, (q - p) / 2, (r + s) / 2, (s - r) / 2);
        return Band.Around(x * y, (Size(x) * dy) + (Size(y) * dx) + (dx * dy));
    }

    /// <summary>The reciprocal, or null if the band does not stay away from zero.</summary>
    public Band? Invert(Band band)
    {
        band = Calm(band);
        if (IsPositive(band))
        {
            return new Band(band.High is null ? Element.Zero : tower.Inverse(band.High), Field.IsZero(band.Low!) ? null : tower.Inverse(band.Low!))
            {
                IsAbove = band.High is null,
            };
        }

        return IsPositive(-band) ? -Invert(-band)! : null;
    }

    public Band Abs(Band band)
    {
        band = Calm(band);
        return IsNotNegative(band) ? band
            : IsNotNegative(-band) ? -band
            : Max(Band.Of(0), Max(band, -band));
    }

    public Band Max(Band a, Band b)
    {
        (a, b) = (Calm(a), Calm(b));
        Element? low = a.Low is null || (b.Low is not null && (SignsOf(b.Low - a.Low) & Signs.Negative) == 0) ? b.Low : a.Low;
        return new Band(low, Larger(a.High, b.High));
    }

    /// <summary>A band around both.</summary>
    public Band Hull(Band a, Band b)
    {
        (a, b) = (Calm(a), Calm(b));
        return new Band(Larger((-a).High, (-b).High) is { } negated ? -negated : null, Larger(a.High, b.High));
    }

    private static Element? Times(Element? a, Element? b) =>
        a is { IsSyntacticZero: true } || b is { IsSyntacticZero: true } ? Element.Zero
        : a is null || b is null ? null
        : a * b;

    private Element? Larger(Element? a, Element? b) => a is null || b is null ? null : (a + b + Size(a - b)) / 2;

    /// <summary>At least the modulus of an element; exactly that if its sign is known.</summary>
    private Element Size(Element value)
    {
        Signs signs = SignsOf(value);
        if ((signs & Signs.Negative) == 0 || (signs & Signs.Positive) == 0)
        {
            return (signs & Signs.Negative) == 0 ? value : -value;
        }

        (Element coefficient, PowerProduct monomial) = Field.Zeros.Dominant(value)!.Value;
        bool isTerm = (value - (coefficient * Element.From(monomial))).IsSyntacticZero;
        return (isTerm ? ComplexConstants.Abs(Field, coefficient) : 1 + coefficient.Pow(2)) * Element.From(monomial);
    }

    /// <summary>Moves each end outwards, given an infinitesimal that is larger than all others of the field.</summary>
    private Band Loosen(Band band, Func<Element, Element, Element?> lower)
    {
        Element slack = Field.Basis[0].Logarithm.Inverse();
        return new Band(
            band.Low is null ? null : lower(band.Low, slack),
            band.High is not null && lower(-band.High, slack) is { } negated ? -negated : null
        );
    }

    /// <summary>A lower bound without waves: each of the first terms at its least, and then more than all the rest can take away.</summary>
    private Element Below(Element value)
    {
        Element sum = Element.Zero;
        for (int count = 0; value.HasWaves; count++)
        {
            Element mean = ElementSum.Of(Waves.Harmonics(value)?.Where(term => term.Harmonic.IsOne).Select(term => term.Factor) ?? []);
            if (Field.Zeros.Dominant(value - mean) is not var (wave, monomial))
            {
                return sum + mean;
            }

            // The mean of the dominant term stays with its wave, whose range may be narrower than the sum of its harmonics.
            Element own = Field.Expander.BoundedPart(mean / Element.From(monomial));
            Element least = (Field.Waves.Range.Bounds(wave + own) ?? throw Waves.Oscillates($"no bounds were found for {Printer.Abridge(wave)}")).Low;
            sum += mean + ((least - own) * Element.From(monomial));
            value -= mean + (wave * Element.From(monomial));
            if (count == depth && !value.IsSyntacticZero)
            {
                return sum - (Field.Basis[0].Logarithm.Inverse() * Element.From(monomial));
            }
        }

        return sum + value;
    }
}
