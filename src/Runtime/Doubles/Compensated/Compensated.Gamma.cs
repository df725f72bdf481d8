namespace TransseriesDsl.CompilerServices;

// The gamma function and its kin, for positive arguments: a shift, then Stirling's series.
public readonly partial struct Compensated
{
    /// <summary>From here on, nine terms of Stirling's series leave under 2^-65.</summary>
    private const double StirlingStart = 11;

    /// <summary>The logarithm of the gamma function.</summary>
    public static Compensated LogGamma(Compensated a)
    {
        if (!(a.hi > 0))
        {
            return From(Wide.LogGamma(a.ToWide()));
        }

        return a.hi >= StirlingStart ? Stirling(a) : Stirling(Shifted(a, out Compensated product)) - Log(product);
    }

    /// <summary>The gamma function.</summary>
    public static Compensated Gamma(Compensated a)
    {
        if (a.hi < 0)
        {
            return HalfPi * 2 / (SinPi(a) * Gamma(1 - a));
        }

        return a.hi < StirlingStart ? Exp(Stirling(Shifted(a, out Compensated product))) / product : Exp(Stirling(a));
    }

    /// <summary>1/gamma(a).</summary>
    public static Compensated ReciprocalGamma(Compensated a) => 1 / Gamma(a);

    /// <summary>log(gamma(a + step)/gamma(a)) for positive arguments, without the large terms that the two logarithms share.</summary>
    public static Compensated LogPochhammer(Compensated a, Compensated step)
    {
        Compensated b = a + step;
        if (!(a.hi > 0 && b.hi > 0))
        {
            return Failed;
        }

        if (a.hi < StirlingStart || b.hi < StirlingStart)
        {
            Compensated above = 1,
                below = 1;
            Compensated logs = Stirling(b.hi < StirlingStart ? Shifted(b, out below) : b) - Stirling(a.hi < StirlingStart ? Shifted(a, out above) : a);
            return logs + Log(above / below);
        }

        return ((a - 0.5) * Log1p(step / a)) + (step * (Log(b) - 1)) + (StirlingRest(b) - StirlingRest(a));
    }

    /// <summary>The first of a, a + 1, ... that is far enough out, and the product of those before it, taken in pairs from both ends.</summary>
    private static Compensated Shifted(Compensated a, out Compensated product)
    {
        int pairs = (int)((StirlingStart + 2 - a.hi) / 2),
            last = (2 * pairs) - 1;
        Compensated outer = a * (a + last);
        product = outer;
        for (int j = 1; j < pairs; j++)
        {
            product *= outer + (j * (last - j));
        }

        return a + (last + 1);
    }

    private static Compensated Stirling(Compensated a) =>
        ((a - 0.5) * (Log(a) - 1)) + (StirlingRest(a) + new Compensated(0.4189385332046727, 1.6728209650585413e-17, 1e-32));

    /// <summary>The sum of B(2k)/(2k(2k - 1) a^(2k - 1)). The first term left out bounds the rest (DLMF 5.11(ii)).</summary>
    private static Compensated StirlingRest(Compensated a)
    {
        Compensated first = 1 / (a * 12);
        double inverse = 12 * first.Value,
            z = inverse * inverse,
            z2 = z * z;
        double low = Fma(z2, Fma(z, 1.0 / 1188, -1.0 / 1680), Fma(z, 1.0 / 1260, -1.0 / 360)),
            high = Fma(z2, Fma(z, 43867.0 / 244188, -3617.0 / 122400), Fma(z, 1.0 / 156, -691.0 / 360360));
        double cube = inverse * z,
            z4 = z2 * z2;
        double tail = cube * Fma(z4, high, low);

        // The tail moves by under a thousandth of what the first term does.
        return Gathered(first.hi, first.lo + tail, Fma(cube, Fma(z4 * z4, 1.4, 12 * U / 360), 1.01 * first.error));
    }
}

public readonly partial struct Wide
{
    /// <inheritdoc cref="Compensated.LogPochhammer"/>
    public static Wide LogPochhammer(Wide a, Wide step)
    {
        Wide b = a + step;
        if (!a.IsPositive || !b.IsPositive)
        {
            return Unknown;
        }

        if (step.IsZero || a.ToDouble() < Far || b.ToDouble() < Far)
        {
            return step.IsZero ? 0 : LogGamma(b) - LogGamma(a);
        }

        return ((a - 0.5) * Log1p(step / a)) + (step * (Log(b) - 1)) + (BernoulliSum(1 / b, 1, b) - BernoulliSum(1 / a, 1, a));
    }
}
