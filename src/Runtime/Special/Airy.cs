using TransseriesDsl.Balls;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.CompilerServices;

// Airy's functions and their derivatives.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>airyai</c>.</summary>
    public Enclosure AiryAi() => new(SpecialMath.ScaledAiry(Value, isBi: false, isPrime: false));

    /// <summary>The function <c>airybi</c>.</summary>
    public Enclosure AiryBi() => new(SpecialMath.ScaledAiry(Value, isBi: true, isPrime: false));

    /// <summary>The derivative of <c>airyai</c>.</summary>
    public Enclosure AiryAiPrime() => new(SpecialMath.ScaledAiry(Value, isBi: false, isPrime: true));

    /// <summary>The derivative of <c>airybi</c>.</summary>
    public Enclosure AiryBiPrime() => new(SpecialMath.ScaledAiry(Value, isBi: true, isPrime: true));
}

public readonly partial struct Wide
{
    /// <summary>Airy's Ai.</summary>
    public static Wide AiryAi(Wide a) => Airy(a, isBi: false, isPrime: false);

    /// <summary>Airy's Bi.</summary>
    public static Wide AiryBi(Wide a) => Airy(a, isBi: true, isPrime: false);

    /// <summary>The derivative of Ai.</summary>
    public static Wide AiryAiPrime(Wide a) => Airy(a, isBi: false, isPrime: true);

    /// <summary>The derivative of Bi.</summary>
    public static Wide AiryBiPrime(Wide a) => Airy(a, isBi: true, isPrime: true);

    private static Wide Airy(Wide a, bool isBi, bool isPrime)
    {
        double x = a.ToDouble();
        Wide order = (Wide)(isPrime ? 2 : 1) / 3;
        Wide zeta = 2 * Abs(a) * Sqrt(Abs(a)) / 3;

        // DLMF 9.6. Up to 2 the series of Ai cancel by under 7 bits; from 16 on, I(-order) equals I(order) to all bits.
        if (x > (isBi ? 16 : 2))
        {
            Wide factor = (isPrime ? a : Sqrt(a)) / Sqrt(3);
            return isBi ? 2 * factor * BesselI(order, zeta) : (isPrime ? -factor : factor) / Pi * BesselK(order, zeta);
        }

        // At -10.6 the power series lose exp(zeta) of 2^106, and the least asymptotic term is exp(-2 zeta): both leave about 68 bits.
        return x < -10.6 ? AiryWave(a, zeta, order, isBi, isPrime) : AirySeries(a, isBi, isPrime);
    }

    /// <summary>DLMF 9.7.9 to 9.7.12, up to the least term. Each of the two real series is within its first term left out (9.7(iii)).</summary>
    private static Wide AiryWave(Wide a, Wide zeta, Wide order, bool isBi, bool isPrime)
    {
        (Wide real, Wide imaginary, Wide p, Wide q) = (1, 0, 1, 0);
        for (int k = 0; k < 2 * zeta.Bound && p.Bound + q.Bound > Negligible; k++)
        {
            Wide ratio = (k + 0.5 + order) * (k + 0.5 - order) / (2 * (k + 1) * zeta);
            (p, q) = (q * ratio, -p * ratio);
            real += p;
            imaginary += q;
        }

        // The next two terms are together under three times the last.
        Wide phase = zeta + (Pi * ((isBi ? 0.25 : -0.25) - (isPrime ? 0.5 : 0)));
        Wide fourth = Sqrt(Sqrt(-a));
        return ((real * Cos(phase)) - (imaginary * Sin(phase))).AddError(3 * (p + q)) * (isPrime ? fourth : 1 / fourth) / RootPi;
    }

    /// <summary>DLMF 9.4, with Ai(0) and -Ai'(0).</summary>
    private static Wide AirySeries(Wide a, bool isBi, bool isPrime)
    {
        Wide third = (Wide)1 / 3,
            z = a * a * a / 9;
        Wide even = isPrime ? a * a * 0.5 * Convergent(z, null, 1, 5 * third) : Convergent(z, null, 1, 2 * third);
        Wide odd = isPrime ? Convergent(z, null, 1, third) : a * Convergent(z, null, 1, 4 * third);
        even *= new Wide(0.3550280538878172, 2.05233632436212e-17, 2e-33);
        odd *= new Wide(0.2588194037928068, -2.522243111610832e-17, 2e-33);
        return isBi ? Sqrt(3) * (even + odd) : even - odd;
    }
}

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

    public static ScaledBall ScaledAiry(Ball x, bool isBi, bool isPrime) =>
        IsPast(x, ScaledBall.FarBits * 2 / 3) && x.Sign > 0 ? AiryFarOut(x, isBi, isPrime) : Airy(x, isBi, isPrime);
}
