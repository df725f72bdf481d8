namespace TransseriesDsl.CompilerServices;

// The gamma and zeta families: a shift of the argument, then the Euler-Maclaurin formula.
public readonly partial struct Wide
{
    /// <summary>From here on, twenty Bernoulli terms give the full precision.</summary>
    private const double Far = 20;

    private static Wide EulerGamma => new(0.5772156649015329, -4.942915152430645e-18, 1e-33);

    /// <summary>The gamma function.</summary>
    public static Wide Gamma(Wide a)
    {
        if (a.IsZero || (a.hi < 0 && a.IsInteger))
        {
            // Another factor may cancel the pole, but far out no precision would show it.
            return a.IsZero ? 1 / a
                : a.Bound < 1e6 ? Unknown
                : double.NaN;
        }

        if (IsAdrift(a))
        {
            return Unknown;
        }

        if (a.ToDouble() < -Far)
        {
            return Pi / (SinPi(a) * Gamma(1 - a));
        }

        bool isFactorial = a.IsInteger && a.Bound <= 28;
        Wide product = 1;
        for (; isFactorial && a.ToDouble() > 1; product *= a)
        {
            a -= 1;
        }

        for (; !isFactorial && a.ToDouble() < Far; a += 1)
        {
            product *= a;
        }

        return isFactorial ? product : Exp(Stirling(a)) / product;
    }

    /// <summary>1/gamma(a), which is zero at the poles.</summary>
    public static Wide ReciprocalGamma(Wide a) => a.ToDouble() < 0.25 ? SinPi(a) * Gamma(1 - a) / Pi : 1 / Gamma(a);

    /// <summary>The logarithm of the absolute value of the gamma function.</summary>
    public static Wide LogGamma(Wide a) =>
        a.ToDouble() >= Far ? Stirling(a)
        : a.hi <= 0 && a.IsInteger ? double.PositiveInfinity
        : Log(Abs(Gamma(a)));

    /// <summary>The derivative of log(gamma(a)) of order n + 1.</summary>
    public static Wide Polygamma(Wide n, Wide a)
    {
        if (!n.IsInteger || n.hi < 0 || !a.IsFinite || IsAdrift(a))
        {
            return a.IsNotReal ? a : Unknown;
        }

        if (!n.IsZero)
        {
            // Far to the left the sum runs over all integers, less those that the argument has not reached.
            Wide part = a - Floor(a);
            Wide sum =
                a.ToDouble() > -Far ? Hurwitz(n + 1, a) : Hurwitz(n + 1, part) - (CosPi(n) * (Hurwitz(n + 1, 1 - part) - Hurwitz(n + 1, 1 - a)));
            return -CosPi(n) * Gamma(n + 1) * sum;
        }

        if (a.ToDouble() < -Far)
        {
            return Polygamma(0, 1 - a) - (Pi * CosPi(a) / SinPi(a));
        }

        Wide shifted = 0;
        for (; a.ToDouble() < Far; a += 1)
        {
            shifted += 1 / a;
        }

        return Log(a) - (0.5 / a) - BernoulliSum(1 / (a * a), 2, a) - shifted;
    }

    /// <summary>Riemann's zeta function.</summary>
    public static Wide Zeta(Wide s) =>
        s.IsNotReal ? s
        : s.IsPositive && !s.IsFinite ? 1
        : s.ToDouble() < -0.25 ? Pow(2 * Pi, s) / Pi * SinPi(s * 0.5) * Gamma(1 - s) * Zeta(1 - s)
        : Hurwitz(s, 1);

    /// <summary>The polylogarithm of a whole order, at least 1.</summary>
    public static Wide Polylog(Wide s, Wide a)
    {
        double x = a.ToDouble();
        int n = (int)s.ToDouble();
        if (n == 1 || !a.IsFinite || (a - 1).IsPositive)
        {
            return n == 1 || a.IsFinite || a.IsNotReal ? -Log1p(-a) : Unknown;
        }

        Wide sum = 0;
        Wide term = 1;
        if (Math.Abs(x) <= 0.5)
        {
            for (int k = 1; k < 120 && !(term.Over(sum) < Negligible); k++)
            {
                term *= a;
                sum += term / Pow(k, n);
            }

            return sum.Blur(term);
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

        for (int k = 0; k <= n + 38; term *= log / ++k)
        {
            int m = k - n + 1;
            sum +=
                term
                * (
                    m == 0 ? Polygamma(0, n) + EulerGamma - Log(-log)
                    : m < 0 ? Zeta(1 - m)
                    : m == 1 ? -0.5
                    : m % 2 == 0 ? -BernoulliQuotients.Table[m / 2] / InverseFactorials[m - 1]
                    : 0
                );
        }

        return sum.Blur(1e-36);
    }

    /// <summary>Whether an argument may be a pole and is so uncertain that adding 1 might never move it.</summary>
    private static bool IsAdrift(Wide a) => a.ToDouble() < Far && a.Radius.Bound > 1;

    private static Wide Stirling(Wide a) =>
        !a.IsFinite ? a : ((a - 0.5) * Log(a)) - a + new Wide(0.9189385332046728, -3.8782941580672414e-17, 1e-32) + BernoulliSum(1 / a, 1, a);

    /// <summary>The sum of (a + k)^-s over k from 0, continued analytically.</summary>
    private static Wide Hurwitz(Wide s, Wide a)
    {
        Wide sum = 0;
        for (int k = 0; a.ToDouble() < Far + s.Bound; a += 1)
        {
            Wide term = Pow(a, -s);
            sum += term;
            if (++k > 1000 || !sum.IsFinite)
            {
                return sum.IsFinite ? Unknown : sum;
            }

            if (a.hi > 0 && s.ToDouble() > 2 && term.Over(sum) * a.Bound < Negligible)
            {
                return sum.Blur(term * a);
            }
        }

        Wide power = Pow(a, -s);
        return sum + (power * ((a / (s - 1)) + 0.5)) + BernoulliSum(power * s / a, s + 1, a);
    }

    /// <summary>The sum of B(2k)/(2k)! · first · s(s + 1)...(s + 2k - 3)/a^(2k - 2) over k from 1. The last term bounds the rest.</summary>
    private static Wide BernoulliSum(Wide first, Wide s, Wide a)
    {
        Wide square = 1 / (a * a);
        Wide sum = 0;
        Wide term = 1;
        for (int k = 1; k < BernoulliQuotients.Table.Length && !(term.Over(sum) < Negligible); k++, s += 2)
        {
            term = first * BernoulliQuotients.Table[k];
            sum += term;
            first *= s * (s + 1) * square;
        }

        return sum.Blur(term);
    }

    private static class BernoulliQuotients
    {
        /// <summary>B(2k)/(2k)!.</summary>
        public static readonly Wide[] Table = Make();

        private static Wide[] Make()
        {
            // Euler's convolution of the even zeta values has no cancellation.
            var table = new Wide[21];
            table[1] = (Wide)1 / 12;
            for (int k = 2; k < table.Length; k++)
            {
                for (int j = 1; j < k; j++)
                {
                    table[k] -= table[j] * table[k - j];
                }

                table[k] /= (2 * k) + 1;
            }

            return table;
        }
    }
}
