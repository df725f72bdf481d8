using TransseriesDsl.Polylogs;

namespace TransseriesDsl.CompilerServices;

// Polylogarithms, harmonic sums and polyzetas. The compiler calls the forms that count their work.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>harmonic</c>.</summary>
    public Enclosure Harmonic(params int[] indices) => Harmonic(indices, null);

    /// <summary>The function <c>polylog</c>.</summary>
    public Enclosure Polylog(params int[] indices) => Polylog(indices, null);

    /// <summary>The constant <c>mzv</c>, at this precision.</summary>
    public Enclosure Mzv(params int[] indices) => Mzv(indices, null);

    internal Enclosure Harmonic(int[] indices, Work? work) => new(PolylogMath.Harmonic(Value, indices, work));

    internal Enclosure Polylog(int[] indices, Work? work) => new(PolylogMath.Polylog(indices, Value, work));

    internal Enclosure Mzv(int[] indices, Work? work) => new(PolylogMath.Mzv(indices, Value.Precision, work));
}

public readonly partial struct Wide
{
    /// <summary>The polylogarithm of a whole order, at least 1.</summary>
    public static Wide Polylog(Wide s, Wide a)
    {
        double x = a.ToDouble();
        int n = (int)s.ToDouble();
        if (n == 1 || !a.IsFinite || (a - 1).IsPositive)
        {
            return n == 1 || a.IsFinite || a.IsNotReal ? -Log1p(-a) : Unknown;
        }

        // The formulas below take a value of zeta for each unit of the order, and the plain series a few terms in all.
        if (n > 20 && SpecialKernels<Wide>.Polylog(s, a).Value is var plain && (plain.IsWithin(1e-19) || n > 200))
        {
            return plain;
        }

        Wide sum = 0;
        Wide term = 1;

        // Here the terms at least halve, so the last power bounds the rest.
        if (Math.Abs(x) <= 0.5)
        {
            for (int k = 1; k < 120 && !(term.Over(sum) < Negligible); k++)
            {
                term *= a;
                sum += term / Pow(k, n);
            }

            return sum.AddError(term);
        }

        Wide log = Log(Abs(a));
        if ((a + 1).IsNegative)
        {
            // The inversion formula: a polynomial in the logarithm, with the alternating zeta values as coefficients.
            for (int k = 0; k <= n; term *= log / ++k)
            {
                sum += (n - k) % 2 == 0 ? term * (k == n ? 1 : 2 * (1 - Scale(1, 1 - n + k)) * Zeta(n - k)) : 0;
            }

            return -sum - (CosPi(n) * Polylog(s, 1 / a));
        }

        if (x < 0 || log.IsZero)
        {
            return x < 0 ? Polylog(s, a * a).Shift(1 - n) - Polylog(s, -a) : Zeta(s);
        }

        // The series Σ ζ(n - k) log(x)^k/k!. Past the order its terms fall by log(2)/(2π) or more, which leaves under 1e-36.
        for (int k = 0; k <= n + 38; term *= log / ++k)
        {
            int m = k - n + 1;
            Wide zeta = m switch
            {
                < 0 => Zeta(1 - m),
                0 => Polygamma(0, n) + EulerGamma - Log(-log),
                1 => -0.5,
                _ => m % 2 == 0 ? -BernoulliQuotients.Table[m / 2] / InverseFactorials[m - 1] : 0,
            };
            sum += term * zeta;
        }

        return sum.AddError(1e-36);
    }
}
