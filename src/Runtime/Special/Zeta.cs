using TransseriesDsl.Balls;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.CompilerServices;

// The zeta and polygamma functions, by the Euler-Maclaurin formula.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>zeta</c>.</summary>
    public Enclosure Zeta() => new(SpecialMath.Zeta(Value));

    /// <summary>The function <c>digamma</c>.</summary>
    public Enclosure Digamma() => new(SpecialMath.Digamma(Value));

    /// <summary>The function <c>polygamma</c>.</summary>
    public Enclosure Polygamma(Enclosure b) => new(SpecialMath.PolygammaOfOrder(Value, b.Value));

    /// <summary>The constant <c>stieltjes</c> of this index.</summary>
    public Enclosure Stieltjes() => new(SpecialMath.Stieltjes(Value));

    /// <summary>A derivative of <c>zeta</c>.</summary>
    public Enclosure ZetaDerivative(int order) => new(SpecialMath.ZetaDerivative(order, Value));

    /// <summary>The Taylor coefficient of this order of <c>zeta(s) - 1/(s - 1)</c>.</summary>
    public Enclosure ZetaCoefficient(Enclosure s) =>
        new(Value.IsInteger(int.MaxValue, out int k) ? SpecialMath.ZetaCoefficient(s.Value, k) : Ball.Undefined);

    internal Enclosure ZetaDerivative(int[] order, Work work)
    {
        work.Spend((long)order[0] * order[0]);
        return ZetaDerivative(order[0]);
    }
}

public readonly partial struct Wide
{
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
    /// <remarks>Left of -1/4 the sum would cancel, and the functional equation is well clear of the pole.</remarks>
    public static Wide Zeta(Wide s) =>
        s switch
        {
            { IsNotReal: true } => s,
            { IsPositive: true, IsFinite: false } => 1,
            _ when s.ToDouble() < -0.25 => Pow(2 * Pi, s) / Pi * SinPi(s * 0.5) * Gamma(1 - s) * Zeta(1 - s),
            _ => Hurwitz(s, 1),
        };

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
                return sum.AddError(term * a);
            }
        }

        Wide power = Pow(a, -s);
        return sum + (power * ((a / (s - 1)) + 0.5)) + BernoulliSum(power * s / a, s + 1, a);
    }

    /// <summary>
    /// The sum of B(2k)/(2k)! · first · s(s + 1)...(s + 2k - 3)/a^(2k - 2) over k from 1.
    /// The derivatives of a power keep their signs, so the last term bounds the rest.
    /// </summary>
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

        return sum.AddError(term);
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

internal static partial class SpecialMath
{
    // The highest derivative of zeta.
    private const int MaxZetaOrder = 1000;

    public static Ball Zeta(Ball s) => Refine(s, s.Sign < 0 ? WholeBits(s, 80) + 8 : 0, static t =>
        {
            if (t.IsInteger(200, out int n) && n <= 1)
            {
                return n == 1 ? Ball.Undefined
                    : n == 0 ? -Half
                    : Ball.From(Bernoulli.Number(1 - n) / (n - 1), t.Precision);
            }

            return t.ToDouble() > -1 ? Hurwitz(t, Ball.From(1, t.Precision), 0, withPole: true) : Reflected(t, 0);
        });

    /// <summary>The Taylor coefficient of order k, at s, of the entire function zeta(s) - 1/(s - 1).</summary>
    public static Ball ZetaCoefficient(Ball s, int k)
    {
        double left = Math.Max(0, -s.ToDouble());
        return k switch
        {
            < 0 => Ball.Undefined,
            > MaxZetaOrder => Ball.Indeterminate,
            _ when left > 1 => Refine(s, WholeBits(s, 80) + (2 * k), t => Reflected(t, k) + Pow(1 - t, -k - 1L)),
            _ => Refine(s, (k * (2.0 + SizeOf(k))) + (left * 16), t => Hurwitz(t, Ball.From(1, t.Precision), k, withPole: false)),
        };
    }

    /// <summary>The Stieltjes constant of a natural index.</summary>
    public static Ball Stieltjes(Ball index) =>
        index.IsInteger(MaxZetaOrder, out int k) && k >= 0
            ? (k % 2 == 0 ? 1 : -1) * Factorial(index) * ZetaCoefficient(Ball.From(1, index.Precision), k)
            : Ball.Undefined;

    /// <summary>The derivative of order k.</summary>
    public static Ball ZetaDerivative(int k, Ball s) =>
        k == 0 ? Zeta(s) : Refine(s, 0, t => Factorial(Ball.From(k, t.Precision)) * (ZetaCoefficient(t, k) - Pow(1 - t, -k - 1L)));

    public static Ball Digamma(Ball x) => Polygamma(0, x);

    /// <summary>For an order that is computed. It is undefined unless the order is a natural number.</summary>
    public static Ball PolygammaOfOrder(Ball n, Ball x) =>
        n.IsInteger(int.MaxValue, out int order) ? Polygamma(order, x)
        : n.IsNoInteger() ? Ball.Undefined
        : Ball.Worse(n, x);

    public static Ball Polygamma(int n, Ball x) => n < 0 || IsPole(x) ? Ball.Undefined : Refine(x, SizeOf(n), t =>
            {
                // Without its pole, the Hurwitz zeta function at 1 is minus digamma.
                Ball s = Ball.From(n + 1L, t.Precision);
                Ball Sum(Ball a) => a.Sign > 0 ? Hurwitz(s, a, 0, withPole: n > 0) : Ball.Indeterminate;

                // The terms left of zero are a difference of two sums on the right.
                Ball floor = Floor(t);
                Ball sum = t.Sign > 0 ? Sum(t) : Sum(t - floor) + NegatedIfOdd(s, Sum(floor + 1 - t) - Sum(1 - t));
                return NegatedIfOdd(s, Gamma(s) * sum);
            });

    // A Taylor coefficient of zeta(s) = 2 (2 pi)^(s - 1) gamma(1 - s) sin(pi s / 2) zeta(1 - s), for s < 0.
    private static Ball Reflected(Ball s, int k)
    {
        Ball t = 1 - s,
            pi = Pi(s.Precision),
            log = Log(pi.Scale(1)),
            sum = 0;
        if (k == 0 && s.Scale(-1).IsInteger())
        {
            return sum;
        }

        // The factors before the sine are built from their logarithmic derivative.
        Ball[] slopes = new Ball[k],
            factor = new Ball[k + 1],
            sine = new Ball[k + 1];
        factor[0] = Exp(LogGammaAt(t) - (t * log)).Scale(1);
        sine[0] = SinPi(s.Scale(-1));
        for (int n = 1; n <= k; n++)
        {
            slopes[n - 1] = Hurwitz(Ball.From(n, s.Precision), t, 0, withPole: n > 1) + (n == 1 ? log : 0);
            factor[n] = Convolution(slopes, factor, n - 1) / n;
            sine[n] = n == 1 ? CosPi(s.Scale(-1)) * pi.Scale(-1) : -sine[n - 2] * pi * pi / (4L * n * (n - 1));
        }

        for (int n = 0; n <= k; n++)
        {
            sum += Convolution(factor, sine, k - n) * (n == 0 ? Zeta(t) : NegatedIfOdd(n, ZetaCoefficient(t, n) - Pow(s, -n - 1L)));
        }

        return sum;
    }

    private static Ball Convolution(Ball[] a, Ball[] b, int k)
    {
        Ball sum = 0;
        for (int i = 0; i <= k; i++)
        {
            sum += a[i] * b[k - i];
        }

        return sum;
    }

    private static Ball Hurwitz(Ball s, Ball a, int k, bool withPole) =>
        SpecialKernels<Enclosure>.Hurwitz(new Enclosure(s), new Enclosure(a), k, withPole).Value.Value;
}
