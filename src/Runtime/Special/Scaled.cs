using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.Balls;

// The special functions with their exponential factor apart. Where that factor is of ordinary size, each is the plain kernel.
internal static partial class SpecialMath
{
    public static ScaledBall ScaledGamma(Ball x) =>
        IsPast(x, ScaledBall.FarBits - 4) && !IsPole(x) ? ScaledBall.Create(SignOfGamma(x), LogGamma(x)) : Gamma(x);

    public static ScaledBall ScaledUpperGamma(Ball a, Ball x) =>
        IsPast(x, ScaledBall.FarBits) && (x - a.Abs().Scale(1)).Sign > 0 ? ScaledBall.Create(ByParts(a, x), (a * Log(x)) - x) : UpperGamma(a, x);

    public static ScaledBall ScaledErfc(Ball x) =>
        IsPast(x, ScaledBall.FarBits / 2) && x.Sign > 0 ? ScaledUpperGamma(Half.WithPrecision(x.Precision), x * x) / Sqrt(Pi(x.Precision)) : Erfc(x);

    public static ScaledBall ScaledErfi(Ball x) =>
        IsPast(x, ScaledBall.FarBits / 2) ? ScaledBall.Create(Growing(Half, x * x) / (x * Sqrt(Pi(x.Precision))), x * x) : Erfi(x);

    public static ScaledBall ScaledEi(Ball x) =>
        !IsPast(x, ScaledBall.FarBits) ? Ei(x)
        : x.Sign < 0 ? -ScaledUpperGamma(Ball.From(0, x.Precision), -x)
        : ScaledBall.Create(Growing(1, x) / x, x);

    public static ScaledBall ScaledBesselI(Ball nu, Ball x) =>
        !IsHankelFar(nu, x.Abs()) ? BesselI(nu, x)
        : x.Sign < 0 ? Pow(Ball.From(-1, x.Precision), nu) * ScaledBesselI(nu, -x)
        : ScaledBall.Create(HankelSum(nu, x, -1) / Sqrt((Pi(x.Precision) * x).Scale(1)), x);

    public static ScaledBall ScaledBesselK(Ball nu, Ball x) =>
        IsHankelFar(nu, x) ? ScaledBall.Create(HankelSum(nu, x, 1) * Sqrt(Pi(x.Precision) / x.Scale(1)), -x) : BesselK(nu, x);

    public static ScaledBall ScaledAiry(Ball x, bool isBi, bool isPrime) =>
        IsPast(x, ScaledBall.FarBits * 2 / 3) && x.Sign > 0 ? AiryFarOut(x, isBi, isPrime) : Airy(x, isBi, isPrime);

    /// <summary>For a huge argument with the logarithm l, the root of w = l - log(w) lies between l/2 and l, and each iteration narrows that.</summary>
    public static Ball ScaledLambertW(ScaledBall x)
    {
        if (!x.IsHuge)
        {
            return LambertW(x.Value);
        }

        Ball log = x.Log(),
            w = Ball.Union(log, log.Scale(-1));
        for (int gained = 0; gained <= log.Precision && w.IsFinite; gained += WholeBits(log, log.Precision) - 4)
        {
            w = log - Log(w);
        }

        return w;
    }

    private static bool IsPast(Ball x, int bits) => x.Sign != 0 && x.AccurateBits > 4 && x.UpperExponent > bits;

    private static bool IsHankelFar(Ball nu, Ball x) => IsPast(x, ScaledBall.FarBits) && (x - (nu * nu)).Sign > 0;
}
