using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

// Hurwitz's zeta function and its derivatives in s, for a positive a.
internal static partial class SpecialKernels<T>
{
    /// <summary>The derivative of order k.</summary>
    public static Real<T> HurwitzZeta(Real<T> s, Real<T> a, int k) =>
        (k == 0 ? 1 : s.Constant(k + 1).Gamma()) * (HurwitzFourier(s, a, k) ?? Hurwitz(s, a, k, withPole: true));

    /// <summary>
    /// The coefficient of u^k at s + u by Hurwitz's formula, ζ(s, a) = 2 Γ(σ)/(2π)^σ Σ sin(πs/2 + 2πna)/n^σ for σ = 1 - s and a in (0, 1].
    /// Null unless few terms suffice, and a is so small that the sum of Euler and Maclaurin would cancel or be longer.
    /// </summary>
    public static Real<T>? HurwitzFourier(Real<T> s, Real<T> a, int k)
    {
        // Cauchy's estimate on |u| = 1 bounds the tail of a derivative, at the price of one power of n.
        (double wanted, int doublings) = s.CanExtend ? (s.Bits, 7) : (70, 9);
        double whole = Math.Ceiling(a.Estimate) - 1;
        Real<T> sigma = 1 - s, part = a.IsInteger ? s.Constant(1) : a - whole;
        if (s.Sign >= 0 || doublings * (s.Least - (k == 0 ? 0 : 2)) < wanted || !(whole < 2 * s.Bound) || (whole > 1e6 && (a + s - 1).Sign > 0))
        {
            return null;
        }

        // An interval may reach past an integer, and the formula does not.
        if (part.Sign <= 0 || ((1 - part).Sign <= 0 && !(1 - part).IsZero))
        {
            return null;
        }

        Real<T> sum = default;
        Real<T>[] waves = FourierSeries(s, part, k, 1 << doublings), factor = new Real<T>[k + 1], slopes = new Real<T>[k];
        factor[0] = s.Constant(1);
        for (int n = 0; n <= k; n++)
        {
            // The factor before the series comes from its logarithmic derivative.
            if (n > 0)
            {
                slopes[n - 1] = Hurwitz(s.Constant(n), sigma, 0, withPole: n > 1) + (n == 1 ? (2 * s.Pi).Log() : 0);
                factor[n] = Enumerable.Range(0, n).Aggregate(default(Real<T>), (total, i) => total + (slopes[i] * factor[n - 1 - i])) / n;
            }

            sum += factor[n] * waves[k - n];
        }

        sum *= 2 * sigma.Gamma() * (2 * s.Pi).Pow(-sigma);
        Real<T> factorial = k < 2 ? 1 : s.Constant(k + 1).Gamma();
        for (int j = 1; j <= whole && sum.IsFinite; j++)
        {
            // The terms left are z + 1 at most. By Cauchy's estimate each is below the larger of 1 and z^(1 - s).
            SeriesAllowance.Spend(20, s, s.Bound);
            Real<T> z = a - j, power = z.Pow(-s), rest = power * (z + 1) * (k == 0 ? 1 : z);
            if (j < whole && (rest / sum).Size < -s.Bits)
            {
                return sum.Widen(rest);
            }

            // Each term is exp(-1/2) of the last at most.
            sum = j > 4 * s.Bits ? Real<T>.Unknown : sum - (k == 0 ? power : power * (-z.Log()).Pow(k) / factorial);
        }

        return sum;
    }

    /// <summary>The first coefficients in u of Σ sin(π(s + u)/2 + 2πna) n^(s + u - 1), from some terms at most.</summary>
    private static Real<T>[] FourierSeries(Real<T> s, Real<T> a, int k, int mostTerms)
    {
        // The two angles stay apart, since either may be tiny beside the other.
        var sums = new Real<T>[k + 1];
        Rectangle<T> start = Landscape<T>.Phase(s * 0.5);
        for (int n = 1; ; n++)
        {
            Real<T> size = s.Constant(n).Pow(s - 1);
            Rectangle<T> term = start * Landscape<T>.Phase(2 * n * a) * size, rate = k == 0 ? default : new(s.Constant(n).Log(), s.Pi * 0.5);
            for (int j = 0; j <= k; term = term * rate / ++j)
            {
                sums[j] += term.Im;
            }

            if (n == mostTerms || size.Size < -s.Bits)
            {
                // At an even s the value is as small as its sines, each at most n times the first.
                Real<T> tail = k > 0 ? 3 * size * n * n / (s + 1)
                    : start.Im.IsZero && (2 * a).SinPi() is { Size: < -10 } sine ? sine * size * n * n / (s + 1)
                    : size * n / s;
                return Array.ConvertAll(sums, sum => sum.Widen(tail));
            }
        }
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

        // The first term is past any range, and the others add up to less than 2 on |u| = 1.
        if (withPole && s.Sign > 0 && s.Least > 1e12 && a.Sign > 0 && a.Bound < 0.999)
        {
            return (a.Pow(-s) * (-a.Log()).Pow(k) / s.Constant(k + 1).Gamma()).Widen(2);
        }

        // Unless a is far out, the remainder has no bound before the correction of order 2 - s.
        bool isFarOut = withPole && s.Estimate < -2 && (a + s - 1).Sign > 0;
        if (!isFarOut && !(s.Estimate > -MostTerms(s) / 4.0))
        {
            return Real<T>.Unknown;
        }

        // Left of zero the terms grow and then cancel, so a double-double takes no more of them than a double needs.
        double end = s.CanExtend || s.Estimate > -1 ? (Math.Abs(s.Estimate) + bits) / 3 : 9 - (s.Estimate / 8);
        double parameter = s.Bound;
        bool isRiemann = (a - 1).IsZero;

        // Extending makes a plain ball of a power that is out of range; two such powers with inexact scales could not be added.
        // Far out the one power that counts is a common factor.
        bool isFactored = isFarOut && a.Estimate >= end;
        Real<T> common = isFactored ? a.Pow(-s) : 1;
        Real<T> Power(Real<T> point) => isFactored ? s.Constant(1) : point.Pow(-s).Extended(0);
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
        // For z above 1 - s, Taylor's remainder in Hermite's integral gives the same for any m, with 2π - 0.41 in place of 2π.
        Real<T> scale = power * z * z;
        (double mantissa, double exponent) = (1, 2);
        Real<T> factorial = decay[0];
        for (int m = 1; ; m++)
        {
            factorial *= m;
            SeriesAllowance.Spend(k + 1 + (m / 16), s, parameter);
            Real<T> factor = s + (m - 1), shrink = (factor.Abs() + 1) / z;
            (double size, double before) = (Math.Max(-900, Math.Min(900, shrink.Size)), exponent);
            mantissa *= size == shrink.Size ? shrink.Bound / (isFarOut ? 5.87 : 6.28) : 1;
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
                bool isBounded = isFarOut || (factor - 2).Sign > 0;
                bool isLast = (isBounded && exponent > before) || m > MostTerms(s) / 3 || !sum.IsFinite || power.Size < -Ball.MaxExponent / 2;
                if (isLast || (isBounded && scale.Size + exponent < Math.Max(tolerance, sum.Spread.Size)))
                {
                    return isBounded ? common * sum.Widen(scale * Real<T>.PowerOfTwo(exponent + 1)) : Real<T>.Unknown;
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
