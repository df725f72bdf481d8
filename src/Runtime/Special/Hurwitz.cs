using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

// Hurwitz's zeta function and its derivatives in s, for a positive a.
internal static partial class SpecialKernels<T>
{
    /// <summary>The derivative of order k.</summary>
    public static Real<T> HurwitzZeta(Real<T> s, Real<T> a, int k) =>
        k == 0 ? HurwitzFourier(s, a) ?? Hurwitz(s, a, 0, withPole: true) : s.Constant(k + 1).Gamma() * Hurwitz(s, a, k, withPole: true);

    /// <summary>
    /// Hurwitz's formula, ζ(1 - σ, a) = 2 Γ(σ)/(2π)^σ Σ cos(πσ/2 - 2πna)/n^σ for a in (0, 1]. Null unless 128 terms suffice, and
    /// a is so small that the sum of Euler and Maclaurin would cancel or be longer.
    /// </summary>
    public static Real<T>? HurwitzFourier(Real<T> s, Real<T> a)
    {
        double wanted = s.CanExtend ? s.Bits : 70, whole = Math.Ceiling(a.Estimate) - 1;
        Real<T> sigma = 1 - s, part = a - whole, sum = default;
        if (s.Sign >= 0 || 7 * s.Least < wanted || !(whole < 2 * s.Bound && whole < 1e15))
        {
            return null;
        }

        // An interval may reach past an integer, and the formula does not.
        if (part.Sign <= 0 || ((1 - part).Sign <= 0 && !(1 - part).IsZero))
        {
            return null;
        }

        for (int n = 1; ; n++)
        {
            Real<T> size = s.Constant(n).Pow(-sigma);
            sum += size * ((sigma * 0.5) - (2 * n * part)).CosPi();
            if (n == 128 || size.Size < -s.Bits)
            {
                sum = sum.Widen(size * n / s) * 2 * sigma.Gamma() * (2 * s.Pi).Pow(-sigma);
                break;
            }
        }

        for (double j = whole - 1; j >= 0 && sum.IsFinite; j--)
        {
            Real<T> term = (part + j).Pow(-s);
            sum -= term;
            if (term.Size + Wide.Binade(j + 1) < sum.Size - s.Bits)
            {
                return sum.Widen(term * j);
            }
        }

        return sum;
    }

    /// <summary>
    /// The coefficient of u^k in the sum of (a + j)^-(s + u) over j from 0, by Euler and Maclaurin. Without its pole, 1/(s + u - 1) is subtracted.
    /// </summary>
    public static Real<T> Hurwitz(Real<T> s, Real<T> a, int k, bool withPole)
    {
        int bits = s.Bits;
        if (s.Spread.Size > 0 && (s - 2).Sign <= 0)
        {
            return Real<T>.Unknown;
        }

        // The remainder has no bound before the correction of order 2 - s.
        if (!(s.Estimate > -MostTerms(s) / 4.0))
        {
            return Real<T>.Unknown;
        }

        // Left of zero the terms grow and then cancel, so a double-double takes no more of them than a double needs.
        double end = s.CanExtend || s.Estimate > -1 ? (Math.Abs(s.Estimate) + bits) / 3 : 9 - (s.Estimate / 8);
        double parameter = s.Bound;
        bool isRiemann = (a - 1).IsZero;

        // Extending makes a plain ball of a power that is out of range; two such powers with inexact scales could not be added.
        Real<T> Power(Real<T> point) => point.Pow(-s).Extended(0);
        List<Real<T>> powers = [];
        (Real<T> sum, Real<T> z, Real<T> power) = (default, a, Power(a));

        // In a derivative the first term may vanish, and the second is at least 2^-s times it.
        double tolerance = power.Size - bits - (k > 0 && s.Sign > 0 && a.Estimate < 2 ? Math.Min(s.Bound, 1e6) : 0);
        while (z.Estimate < end && power.Size > Math.Max(-Ball.MaxExponent / 2, tolerance - (2 * (Math.Max(0, z.Size) + Math.Max(0, s.Size)))))
        {
            if (!power.IsFinite || powers.Count > MostTerms(s))
            {
                return Real<T>.Unknown;
            }

            SeriesAllowance.Spend(20, s, parameter);
            powers.Add(power);
            sum += k == 0 ? power : power * (-z.Log()).Pow(k);
            z += 1;
            int n = powers.Count + 1, factor = isRiemann ? Bernoulli.LeastFactor(n) : n;
            power = factor < n ? powers[factor - 1] * powers[(n / factor) - 1] : Power(z);
        }

        // decay is the series of z^-u; rising that of (s + u)(s + u + 1).../z^m, with m factors.
        Real<T> log = withPole && k == 0 ? default : z.Log();
        Real<T>[] decay = new Real<T>[k + 1], rising = new Real<T>[k + 1];
        decay[0] = rising[0] = s.Constant(1);
        for (int i = 1; i <= k; i++)
        {
            (decay[i], sum) = (decay[i - 1] * -log / i, sum / i);
        }

        sum += (power * decay[k] * 0.5) + HurwitzIntegral(s - 1, log, power * z, decay, withPole);

        // After m/2 corrections the remainder is at most 4 |(s)_m| z^(1 - s - m)/((2π)^m (s + m - 1)). Cauchy's estimate on |u| = 1
        // carries that over to every coefficient. The bound is z^(2 - s) times a mantissa times 2^exponent.
        Real<T> scale = power * z * z;
        (double mantissa, double exponent) = (1, 2);
        Real<T> factorial = decay[0];
        for (int m = 1; ; m++)
        {
            factorial *= m;
            SeriesAllowance.Spend(k + 1 + (m / 16), s, parameter);
            Real<T> factor = s + (m - 1), shrink = (factor.Abs() + 1) / z;
            (double size, double before) = (Math.Max(-900, Math.Min(900, shrink.Size)), exponent);
            mantissa *= size == shrink.Size ? shrink.Bound / 6.28 : 1;
            exponent += Wide.Binade(mantissa) + (size == shrink.Size ? 0 : shrink.Size);
            mantissa = Wide.Scale(mantissa, -Wide.Binade(mantissa));
            if (m % 2 == 0)
            {
                Real<T> product = default;
                for (int i = 0; i <= k; i++)
                {
                    product += rising[i] * decay[k - i];
                }

                sum += BernoulliQuotient(m / 2, factorial) * product * power;
                bool isBounded = (factor - 2).Sign > 0;
                bool isLast = (isBounded && exponent > before) || m > MostTerms(s) / 3 || !sum.IsFinite || power.Size < -Ball.MaxExponent / 2;
                if (isLast || (isBounded && scale.Size + exponent < Math.Max(tolerance, sum.Spread.Size)))
                {
                    return isBounded ? sum.Widen(scale * Real<T>.PowerOfTwo(exponent + 1)) : Real<T>.Unknown;
                }
            }

            for (int i = k; i >= 0; i--)
            {
                rising[i] = ((rising[i] * factor) + (i > 0 ? rising[i - 1] : default)) / z;
            }
        }
    }

    /// <summary>The last coefficient of z^-(v + u)/(v + u), with or without 1/(v + u), given log z, z^-v and the series of z^-u.</summary>
    private static Real<T> HurwitzIntegral(Real<T> v, Real<T> log, Real<T> power, Real<T>[] decay, bool withPole)
    {
        int k = decay.Length - 1;
        if (!withPole && v.Middle.Size <= 0)
        {
            return -decay[k] * log * power / (k + 1) * Sum([], [k + 2], v * log);
        }

        Real<T> quotient = (withPole ? power : power - 1) / v;
        for (int i = 1; i <= k; i++)
        {
            quotient = ((power * decay[i]) - quotient) / v;
        }

        return quotient;
    }
}
