using TransseriesDsl.Balls;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.CompilerServices;

// The gamma function: a shift of the argument, then Stirling's series.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>gamma</c>.</summary>
    public Enclosure Gamma() => new(SpecialMath.ScaledGamma(Value));

    /// <summary>1/gamma, which is zero at the poles.</summary>
    public Enclosure ReciprocalGamma() =>
        Value.UpperExponent < ScaledBall.FarBits / 2 && (Value - 1).Sign < 0
            ? (Pi() * (this - Number(Floor()))).Sin() * Number(-1).Pow(Floor()) * (Number(1) - this).Gamma() / Pi()
            : Number(1) / Gamma();

    /// <summary>The function <c>loggamma</c>.</summary>
    public Enclosure LogGamma() => new(SpecialMath.LogGamma(Value));

    /// <summary>The function <c>factorial</c>.</summary>
    public Enclosure Factorial() => Value.UpperExponent < ScaledBall.FarBits / 2 ? new(SpecialMath.Factorial(Value)) : (this + Number(1)).Gamma();

    /// <summary>The function <c>binomial</c>.</summary>
    public Enclosure Binomial(Enclosure b) =>
        SpecialMath.Binomial(Value, b.Value) is var near && !ScaledBall.IsFar(near)
            ? new(near)
            : Factorial() / (b.Factorial() * (this - b).Factorial());

    /// <summary>The function <c>beta</c>.</summary>
    public Enclosure Beta(Enclosure b) =>
        SpecialMath.Beta(Value, b.Value) is var near && !ScaledBall.IsFar(near) ? new(near) : Gamma() * b.Gamma() / (this + b).Gamma();
}

public readonly partial struct Wide
{
    /// <summary>From here on, twenty Bernoulli terms give the full precision.</summary>
    private const double Far = 20;

    internal static Wide EulerGamma => new(0.5772156649015329, -4.942915152430645e-18, 1e-33);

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

        // Up to 27! a double-double holds the product exactly.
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
    /// <remarks>The reflection formula serves left of 1/4, which is well clear of the first pole.</remarks>
    public static Wide ReciprocalGamma(Wide a) => a.ToDouble() < 0.25 ? SinPi(a) * Gamma(1 - a) / Pi : 1 / Gamma(a);

    /// <summary>The logarithm of the absolute value of the gamma function.</summary>
    public static Wide LogGamma(Wide a) =>
        a.ToDouble() >= Far ? Stirling(a)
        : a.hi <= 0 && a.IsInteger ? double.PositiveInfinity
        : Log(Abs(Gamma(a)));

    /// <summary>Whether an argument may be a pole and is so uncertain that adding 1 might never move it.</summary>
    private static bool IsAdrift(Wide a) => a.ToDouble() < Far && a.Radius.Bound > 1;

    private static Wide Stirling(Wide a) =>
        !a.IsFinite ? a : ((a - 0.5) * Log(a)) - a + new Wide(0.9189385332046728, -3.8782941580672414e-17, 1e-32) + BernoulliSum(1 / a, 1, a);
}

internal static partial class SpecialMath
{
    public static Ball Gamma(Ball x) => IsPole(x) ? Ball.Undefined : Refine(x, WholeBits(x, 80) + 8, static t =>
            {
                if (t.IsInteger(t.Precision, out int n))
                {
                    return Rising(Ball.From(1, t.Precision), n - 1);
                }

                int shift = StirlingShift(t);
                return t.ToDouble() < -1 ? SignOfGamma(t) * Exp(LogGammaAt(t)) : Exp(Stirling(t + shift)) / Rising(t, shift);
            });

    public static Ball Factorial(Ball x) => Gamma(x.WithPrecision(x.Precision + 64) + 1).WithPrecision(x.Precision);

    /// <summary>The logarithm of the absolute value of gamma.</summary>
    public static Ball LogGamma(Ball x) => IsPole(x) ? Ball.Undefined : Refine(x, 8, LogGammaAt);

    /// <summary>gamma(a + 1) / (gamma(b + 1) gamma(a - b + 1)), and its limit in a where b or a - b is an integer.</summary>
    public static Ball Binomial(Ball a, Ball b) => Refine(a, b, Math.Max(WholeBits(a, MaxExtraBits / 2), WholeBits(b, MaxExtraBits / 2)), (n, k) =>
        {
            Ball rest = n - k;
            if ((k.IsInteger(k.Precision, out int count) && count >= 0) || (rest.IsInteger(k.Precision, out count) && count >= 0))
            {
                return Rising(n + (1 - count), count) / Rising(Ball.From(1, n.Precision), count);
            }

            int bits = Math.Max(a.Precision, b.Precision);
            if (IsPole(n + 1) && k.IsInteger() && (k.Sign > 0 || rest.Sign > 0))
            {
                k = k.Sign > 0 ? k : rest;
                return NegatedIfOdd(k, GammaQuotient([k - n], [k + 1, -n], bits));
            }

            return IsPole(k + 1) && IsPole(rest + 1) ? 0 : GammaQuotient([n + 1], [k + 1, rest + 1], bits);
        });

    public static Ball Beta(Ball a, Ball b) =>
        Refine(a, b, Math.Max(WholeBits(a, MaxExtraBits / 2), WholeBits(b, MaxExtraBits / 2)), (p, q) => q.IsInteger(q.Precision, out int count)
            && count > 0
                ? Gamma(q) / Rising(p, count)
            : p.IsInteger(p.Precision, out count) && count > 0 ? Gamma(p) / Rising(q, count)
            : GammaQuotient([p, q], [p + q], Math.Max(a.Precision, b.Precision)));

    // Through logarithms, so that only the result can overflow. Each is as precise as its own size needs.
    private static Ball GammaQuotient(Ball[] above, Ball[] below, int bits)
    {
        if (Array.Exists(above, IsPole))
        {
            return Ball.Undefined;
        }

        Ball log = 0,
            sign = 1;
        for (int i = 0; i < above.Length + below.Length; i++)
        {
            Ball x = i < above.Length ? above[i] : below[i - above.Length];
            if (IsPole(x))
            {
                return log * 0;
            }

            Ball term = LogGammaAt(x.WithPrecision(bits + 48 + WholeBits(x, MaxExtraBits / 2)));
            log += i < above.Length ? term : -term;
            sign *= SignOfGamma(x);
        }

        return sign * Exp(log.WithPrecision(bits + 80));
    }

    private static Ball SignOfGamma(Ball x) => x.Sign > 0 ? 1 : Sign(SinPi(x));

    private static Ball LogGammaAt(Ball x)
    {
        if (x.IsInteger(2, out int n) && n > 0)
        {
            return Ball.From(0, x.Precision);
        }

        int shift = StirlingShift(x);
        return x.ToDouble() < -1 ? Log(Pi(x.Precision) / SinPi(x).Abs()) - LogGammaAt(1 - x) : Stirling(x + shift) - Log(Rising(x, shift).Abs());
    }

    // Long numbers shift further, since Bernoulli numbers cost more than products.
    private static int StirlingShift(Ball x) => (int)Math.Max(0, (x.Precision / (x.Precision < 1000 ? 5 : 2)) + 4 - Math.Max(-1, x.ToDouble()));

    // For z > 0 the remainder is at most the first term left out.
    private static Ball Stirling(Ball z)
    {
        int bits = z.Precision;
        Ball sum = ((z - Half) * Log(z)) - z + Log(Pi(bits).Scale(1)).Scale(-1);
        Ball power = 1 / z,
            square = power * power;
        for (int k = 2; ; k += 2)
        {
            Ball term = Ball.From(Bernoulli.Number(k), bits) * power / (k * (k - 1L));
            if (term.UpperExponent < Math.Max(sum.UpperExponent - bits, sum.Error.UpperExponent) || !sum.IsFinite || k > bits)
            {
                return sum.Widen(term);
            }

            sum += term;
            power *= square;
        }
    }

    public static ScaledBall ScaledGamma(Ball x) =>
        IsPast(x, ScaledBall.FarBits - 4) && !IsPole(x) ? ScaledBall.Create(SignOfGamma(x), LogGamma(x)) : Gamma(x);
}
