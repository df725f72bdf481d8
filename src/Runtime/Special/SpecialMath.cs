using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Special functions on balls. Each series is cut with a proved bound on its tail, so a choice of method or of
/// precision only ever decides how narrow the result is.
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

    private static Ball Hypergeometric(Ball[] a, Ball[] b, Ball z)
    {
        static Real<Enclosure> Lift(Ball x) => new Enclosure(x);
        return SpecialKernels<Enclosure>.Sum(Array.ConvertAll(a, Lift), Array.ConvertAll(b, Lift), Lift(z)).Value.Value;
    }
}
