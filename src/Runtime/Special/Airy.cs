using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.Balls;

internal static partial class SpecialMath
{
    public static Ball AiryAi(Ball x) => Airy(x, isBi: false, isPrime: false);

    public static Ball AiryAiPrime(Ball x) => Airy(x, isBi: false, isPrime: true);

    public static Ball AiryBi(Ball x) => Airy(x, isBi: true, isPrime: false);

    public static Ball AiryBiPrime(Ball x) => Airy(x, isBi: true, isPrime: true);

    private static Ball Airy(Ball x, bool isBi, bool isPrime)
    {
        double size = Math.Abs(x.ToDouble());
        double zeta = 2 * size * Math.Sqrt(size) / 3;
        if (zeta > 16 + (0.6 * x.Precision) && x.Sign != 0)
        {
            return Refine(x, 1.5 * WholeBits(x, x.Sign > 0 ? 60 : MaxExtraBits / 2), t => AiryFarOut(t, isBi, isPrime).Value);
        }

        if (!(zeta <= 16 + x.Precision))
        {
            return Ball.Worse(x, x);
        }

        // The series cancel, so they take the midpoint.
        Ball value = Refine(x.Center, 3 * zeta, t => AirySeries(t, isBi, isPrime));
        if (x.IsExact)
        {
            return value;
        }

        // With w^2 >= |x|, the norm w |y| + |y'| grows at most like e^(w t). It bounds y', and w times it bounds y''.
        Ball other = AirySeries(x.Center.WithPrecision((int)(3 * zeta) + 32), isBi, !isPrime);
        Ball w = Sqrt(x.WithPrecision(32).Abs().Upper + 1);
        Ball norm = (isPrime ? (w * other.Abs()) + value.Abs() : (w * value.Abs()) + other.Abs()) * Exp(w * x.Error.Upper.WithPrecision(32));
        return value.Widen(x.Error * norm * (isPrime ? w : 1));
    }

    private static Ball AirySeries(Ball x, bool isBi, bool isPrime)
    {
        int bits = x.Precision;
        Ball third = Ball.From(1, bits) / 3,
            cube = x * x * x / 9,
            root3 = Sqrt(Ball.From(3, bits));

        // -Ai'(0) = 1 / (3^(1/3) gamma(1/3)), and the Wronskian gives Ai(0).
        Ball slope = Cached(AirySlopeKey, bits, static (_, size) => 1 / (Cbrt(Ball.From(3, size)) * Gamma(Ball.From(1, size) / 3)));
        Ball even =
            (isPrime ? (x * x).Scale(-1) : 1) * Hypergeometric([], [third * (isPrime ? 5 : 2), 1], cube) / (Pi(bits) * root3 * slope).Scale(1);
        Ball odd = (isPrime ? 1 : x) * Hypergeometric([], [third * (isPrime ? 1 : 4), 1], cube) * slope;
        return isBi ? root3 * (even + odd) : even - odd;
    }

    // Bessel functions of order 1/3 or 2/3 at zeta = 2/3 |x|^(3/2) (9.6, 9.7).
    private static ScaledBall AiryFarOut(Ball x, bool isBi, bool isPrime)
    {
        Ball size = x.Abs(),
            root = Sqrt(size),
            zeta = (size * root).Scale(1) / 3,
            pi = Pi(x.Precision);
        Ball nu = Ball.From(isPrime ? 2 : 1, x.Precision) / 3;
        Ball amplitude = Sqrt((isPrime ? root : 1 / root) / pi);
        if (x.Sign > 0)
        {
            return isBi
                ? ScaledBall.Create(amplitude * HankelSum(nu, zeta, -1), zeta)
                : ScaledBall.Create(amplitude * HankelSum(nu, zeta, 1) / (isPrime ? -2 : 2), -zeta);
        }

        // Each of the two real series is within its first term left out (10.17.iii).
        Ball[] parts = HankelParts(nu, zeta, out Ball error);
        Ball phase = zeta + (pi.Scale(-2) * ((isBi ? 1 : -1) - (isPrime ? 2 : 0)));
        return amplitude * ((Cos(phase) * (parts[0] - parts[2])) - (Sin(phase) * (parts[1] - parts[3]))).Widen(error);
    }
}
