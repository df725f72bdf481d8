using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>Hurwitz's function over complex balls, with principal powers, and the functions that follow from it.</summary>
/// <param name="bits">The precision of the results.</param>
/// <param name="work">Counts the steps.</param>
internal sealed class ComplexZeta(int bits, Work work)
{
    /// <summary>The most terms that are added one by one, which bounds the order and the shift to about as much.</summary>
    private const int LongestSum = 100_000;

    private static readonly ComplexBall Unknown = Ball.Indeterminate;

    private ComplexBall One => Ball.From(1L, bits);

    /// <summary>The derivative of ζ(s, a) in s. At an exact s = 1 the pole is left out.</summary>
    public ComplexBall Derivative(ComplexBall s, ComplexBall a, int order) => Taylor(s, a, order)[order] * Factorial(order);

    /// <summary>Lerch's formula. The principal powers give the principal branch.</summary>
    public ComplexBall LogGamma(ComplexBall z) => Derivative(Ball.From(0L, bits), z, 1) + BallMath.Log(BallMath.Pi(bits).Scale(1)).Scale(-1);

    /// <summary>A multiple of ζ(n + 1, z); the digamma function is minus the constant term at the pole.</summary>
    public ComplexBall Polygamma(int order, ComplexBall z) =>
        Derivative(Ball.From(order + 1L, bits), z, 0) * (order % 2 == 0 ? -Factorial(order) : Factorial(order));

    /// <summary>
    /// Jonquière's formula. At a natural order its gamma factor has a pole and its sum a zero,
    /// so the residue meets the derivative.
    /// </summary>
    public ComplexBall Polylog(Ball s, ComplexBall z)
    {
        Ball t = 1 - s,
            pi = BallMath.Pi(bits);
        ComplexBall quarter = new(default, pi.Scale(-1)),
            offset = (-z).Log() / new ComplexBall(default, pi.Scale(1));
        bool isNatural = s.IsInteger(LongestSum, out int n) && n > 0;
        ComplexBall Half(ComplexBall turn, ComplexBall shift)
        {
            ComplexBall[] zeta = Taylor(t, shift + One.Re.Scale(-1), isNatural ? 1 : 0);
            return (turn * t).Exp() * (isNatural ? zeta[1] + (turn * zeta[0]) : zeta[0]);
        }

        Ball factor = isNatural ? (n % 2 == 0 ? -1 : 1) / Factorial(n - 1) : SpecialMath.Gamma(t);
        return (Half(quarter, offset) + Half(-quarter, -offset)) * (factor / BallMath.Pow(pi.Scale(1), t));
    }

    private static ComplexBall[] Times(ComplexBall[] series, ComplexBall constant) =>
        [.. series.Select((c, k) => k == 0 ? c * constant : (c * constant) + series[k - 1])];

    private Ball Factorial(int n) => Ball.From((Rational)Integers.Factorial(n), bits);

    /// <summary>
    /// The Taylor coefficients in s, by Euler and Maclaurin's formula with m corrections at b = a + N. With Re b above 2(|s| + 2m)/3,
    /// each factor s + k of the remainder gains two bits.
    /// </summary>
    private ComplexBall[] Taylor(ComplexBall s, ComplexBall a, int order)
    {
        double size = s.IsFinite ? s.Bound.ToBall().ToDouble() + 1 : double.NaN,
            growth = Math.Max(0, 2 - s.Re.ToDouble());
        int m = (int)Math.Min(LongestSum, (bits / 4) + 8 + growth + Math.Abs(s.Im.ToDouble()));
        double count = Math.Max(0, (2 * (size + (2 * m)) / 3) - a.Re.ToDouble()) + 1;
        if (!a.IsFinite || !(count + m < LongestSum))
        {
            return [.. Enumerable.Repeat(Unknown, order + 1)];
        }

        // The first terms cancel as far as they grow, and each product of rectangles loses half a bit.
        int working = bits + 32 + m + (4 * order) + (int)(growth * Math.Log(count + size + m, 2));
        work.Spend((long)((count * (40 + order)) + ((m + order) * (order + 4.0))) * (4 + (working >> 6) + (((long)working * working) >> 19)));
        (s, a) = (s.WithPrecision(working), a.WithPrecision(working));
        ComplexBall b = a + (Ball)(long)count;
        ComplexBall[] sum = new ComplexBall[order + 1],
            far = Power(b, s, order),
            tail = Corrections(s, b, m, order);
        for (long k = 0; k < (long)count; k++)
        {
            sum = [.. sum.Zip(Power(a + (Ball)k, s, order), (x, y) => x + y)];
        }

        // The integral b^(1 - s)/(s - 1), coefficient by coefficient.
        ComplexBall pole = s - (Ball)1,
            integral = default;
        ComplexBall[] whole = Power(b, pole, order + 1);
        Ball error = Remainder(s, b, m);
        for (int j = 0; j <= order; j++)
        {
            integral = pole.IsExactZero ? whole[j + 1] : (whole[j] - integral) / pole;
            sum[j] = Enumerable.Range(0, j + 1).Aggregate(sum[j] + integral, (total, i) => total + (far[i] * tail[j - i])).Widen(error);
        }

        return sum;
    }

    /// <summary>The series of u^-(s + h).</summary>
    private static ComplexBall[] Power(ComplexBall u, ComplexBall s, int order)
    {
        ComplexBall log = -u.Log();
        var series = new ComplexBall[order + 1];
        series[0] = (s * log).Exp();
        for (int j = 1; j <= order; j++)
        {
            series[j] = series[j - 1] * log / (Ball)j;
        }

        return series;
    }

    /// <summary>The series of 1/2 + Σ B(2j) (s + h)_(2j - 1)/((2j)! b^(2j - 1)).</summary>
    private static ComplexBall[] Corrections(ComplexBall s, ComplexBall b, int m, int order)
    {
        int working = b.Re.Precision;
        ComplexBall inverse = (Ball)1 / b;
        ComplexBall[] sum = new ComplexBall[order + 1],
            term = new ComplexBall[order + 1];
        (sum[0], term[0]) = (Ball.From(1L, working).Scale(-1), Ball.From(1L, working));
        for (int k = 0; k < 2 * m; k++)
        {
            ComplexBall scale = inverse / (Ball)(k + 2);
            term = Array.ConvertAll(Times(term, s + (Ball)k), c => c * scale);
            Ball bernoulli = Ball.From(Bernoulli.Number(k + 2), working);
            sum = k % 2 == 0 ? [.. sum.Zip(term, (x, y) => x + (y * bernoulli))] : sum;
        }

        return sum;
    }

    /// <summary>
    /// The remainder is at most 4 |(s)_2m|/(2π)^2m times the integral of |(b + t)^(-s - 2m)|. This bounds it for all orders within 1 of s, and so,
    /// by Cauchy's inequality, the error of each coefficient.
    /// </summary>
    private static Ball Remainder(ComplexBall s, ComplexBall b, int m)
    {
        const int Bits = 64;
        Ball size = s.Bound.ToBall().WithPrecision(Bits) + 1,
            start = b.Re.WithPrecision(Bits),
            decay = s.Re.WithPrecision(Bits) + (2 * m) - 2,
            angle = BallMath.Atan(b.Im.Bound.ToBall().WithPrecision(Bits) / start);
        Ball rising = Enumerable.Range(0, 2 * m).Aggregate(Ball.From(4L, Bits), (product, k) => product * (size + k) / 6);
        return decay.Sign > 0 && (start - 1).Sign > 0
            ? rising * BallMath.Exp((s.Im.Bound.ToBall() + 1) * angle) / (decay * BallMath.Pow(start, decay))
            : Ball.Indeterminate;
    }
}
