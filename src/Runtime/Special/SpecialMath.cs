using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Special functions on balls. Each series is cut with a proved bound on its tail, so a choice of method or of
/// precision only ever decides how narrow the result is. Formula numbers refer to the NIST Digital Library of Mathematical Functions.
/// </summary>
internal static partial class SpecialMath
{
    // Past these, on top of what the precision calls for, a result is indeterminate.
    private const int MaxTerms = 50_000;
    private const int MaxExtraBits = 20_000;

    private static Ball Half => BallMath.PowerOfTwo(-1);

    private static Ball Refine(Ball x, double extra, Func<Ball, Ball> f) => Refine(x, default, extra, (t, _) => f(t), x.Precision);

    private static Ball Refine(Ball a, Ball x, double extra, Func<Ball, Ball, Ball> f) => Refine(a, x, extra, f, Math.Max(a.Precision, x.Precision));

    // Evaluates with the extra bits that cancellation is expected to take. Where the arguments are exact and it takes more, tries again.
    private static Ball Refine(Ball a, Ball x, double extra, Func<Ball, Ball, Ball> f, int bits)
    {
        if (!a.IsFinite || !x.IsFinite || !(extra < MaxExtraBits + (4.0 * bits)))
        {
            return Ball.Worse(a, x);
        }

        int working = bits + 24 + (int)Math.Max(0, extra);
        for (int attempt = 0; ; attempt++)
        {
            Ball result = f(a.WithPrecision(working), x.WithPrecision(working));
            if (attempt == 3 || result.AccurateBits >= bits || !a.IsExact || !x.IsExact || Math.Abs(result.UpperExponent) > Ball.MaxExponent / 2)
            {
                return result.WithPrecision(bits);
            }

            working += result.AccurateBits > 0 ? bits - (int)result.AccurateBits + 24 : working;
        }
    }

    // Whether a function that grows with x has an exponential factor past the range of a ball.
    private static bool IsPast(Ball x, int bits) => x.Sign != 0 && x.AccurateBits > 4 && x.UpperExponent > bits;

    // The bits before the point, up to a limit.
    private static int WholeBits(Ball x, int limit) => (int)Math.Max(0, Math.Min(limit, x.UpperExponent));

    private static bool IsPole(Ball x) => x.IsInteger() && x.NearestInteger().Sign <= 0;

    private static Ball NegatedIfOdd(Ball integer, Ball value) => integer.Scale(-1).IsInteger() ? value : -value;

    // x (x + 1) ... (x + count - 1).
    private static Ball Rising(Ball x, int count)
    {
        Ball product = Ball.From(1, x.Precision);
        for (int i = 0; i < count; i++)
        {
            product *= x + i;
        }

        return product;
    }

    // The sum of z^k (a1)_k ... / ((b1)_k ...), with more b than a. The usual k! is a b of 1.
    private static Ball Hypergeometric(Ball[] a, Ball[] b, Ball z)
    {
        int bits = z.Precision;
        Ball term = Ball.From(1, bits),
            sum = term;
        long largest = 1;
        for (long k = 0; k < MaxTerms + (8L * bits) && sum.IsFinite; k++)
        {
            Ball index = Ball.From(k, bits);
            if (term.UpperExponent < largest - bits && Array.TrueForAll(b, p => (p + index).Sign > 0))
            {
                // This bounds every later ratio of terms.
                Ball ratio = z.WithPrecision(32).Abs();
                for (int i = 0; i < b.Length; i++)
                {
                    ratio = i < a.Length ? ratio * (1 + ((a[i] - b[i]).Abs() / (b[i] + index))) : ratio / (b[i] + index);
                }

                if ((1 - ratio).Sign > 0)
                {
                    return sum.Widen(term / (1 - ratio));
                }
            }

            Ball above = z,
                below = b[0] + index;
            for (int i = 1; i < b.Length; i++)
            {
                below *= b[i] + index;
            }

            foreach (Ball p in a)
            {
                above *= p + index;
            }

            term = term * above / below;
            sum += term;
            largest = Math.Max(largest, term.UpperExponent);
        }

        return Ball.Indeterminate;
    }
}
