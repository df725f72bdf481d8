using System.Numerics;

namespace TransseriesDsl.Balls;

internal static partial class BallMath
{
    // An argument is reduced while it has at most this many bits before the point, on top of its precision.
    private const int MaxReductionBits = 1 << 16;

    public static Ball Sin(Ball x) => Sine(x, 0);

    public static Ball Cos(Ball x) => Sine(x, 1);

    public static Ball Tan(Ball x) => Tangent(x, 0);

    public static Ball Cot(Ball x) => -Tangent(x, 1);

    public static Ball Sec(Ball x) => 1 / Cos(x);

    public static Ball Csc(Ball x) => 1 / Sin(x);

    /// <summary>sin(pi x), reduced exactly, so that it is accurate next to every integer.</summary>
    public static Ball SinPi(Ball x)
    {
        Ball whole = x.NearestInteger();
        Ball sine = Sin((Guarded(x) - whole) * Pi(x.Precision + Guard)).WithPrecision(x.Precision);
        return whole.Scale(-1).IsInteger() ? sine : -sine;
    }

    public static Ball CosPi(Ball x) => SinPi(Guarded(x) - x.Scale(-1).NearestInteger().Scale(1) + PowerOfTwo(-1)).WithPrecision(x.Precision);

    public static Ball Atan(Ball x)
    {
        if (!x.IsFinite)
        {
            return x;
        }

        if (x.AccurateBits < 8 && x.UpperExponent > -TableBits)
        {
            return Ball.Union(Atan(x.Lower), Atan(x.Upper));
        }

        Ball t = Guarded(x.Abs());
        bool inverted = t.Center.UpperExponent > 0;
        t = inverted ? 1 / t : t;
        int index = ((int)t.FloorOfMidpoint(TableBits + 1) + 1) / 2;
        Ball angle = index == 0 ? Arc(t, -1) : TabulatedAtan(index, t.Precision) + Arc((t.Scale(TableBits) - index) / ((t * index) + TableScale), -1);
        return WithSignOf(x, inverted ? Pi(t.Precision).Scale(-1) - angle : angle);
    }

    public static Ball Asin(Ball x)
    {
        Ball t = Guarded(x);
        return Atan(t / (1 + Sqrt((1 - t) * (1 + t)))).Scale(1).WithPrecision(x.Precision);
    }

    public static Ball Acos(Ball x)
    {
        Ball t = Guarded(x.Abs());
        Ball angle = Atan(Sqrt((1 - t) / (1 + t))).Scale(1);
        return (x.Center.Sign < 0 ? Pi(t.Precision) - angle : angle).WithPrecision(x.Precision);
    }

    // sin(x + quarters pi / 2).
    private static Ball Sine(Ball x, int quarters)
    {
        if (Reduce(x, ref quarters) is not { } reduced)
        {
            return Ball.From(0, x.Precision).Widen(x.IsFinite ? 1 : x);
        }

        Ball result = SineReduced(quarters % 2 == 0 ? reduced : reduced.Scale(-1));
        result = quarters % 2 == 0 ? result : 1 - (result * result).Scale(1);
        return (quarters % 4 < 2 ? result : -result).Widen(x.Error).WithPrecision(x.Precision);
    }

    // tan(x + quarters pi / 2), from one series.
    private static Ball Tangent(Ball x, int quarters)
    {
        if (Reduce(x, ref quarters) is not { } reduced)
        {
            return Ball.Worse(x, x);
        }

        Ball sine = SineReduced(reduced),
            cosine = Sqrt(1 - (sine * sine));
        (sine, cosine) = (sine.Widen(x.Error), cosine.Widen(x.Error));
        return (quarters % 2 == 0 ? sine / cosine : -cosine / sine).WithPrecision(x.Precision);
    }

    // The midpoint less a multiple of pi / 2, which is added to the quarters; null if the ball is too wide or too large for that.
    private static Ball? Reduce(Ball x, ref int quarters)
    {
        if (x.Error.UpperExponent > 1 || x.UpperExponent > MaxReductionBits + x.Precision)
        {
            return null;
        }

        // Digits beyond the error would be lost again, and they are most of those of a huge argument.
        int bits = (int)Math.Min(x.Precision, Guard - x.Error.UpperExponent) + Guard;
        Ball reduced = x.Center;
        if (reduced.UpperExponent > 0)
        {
            // The 64 further bits keep the result accurate at every double next to a multiple of pi / 2.
            int whole = (int)x.UpperExponent + Guard;
            Ball n = (reduced.WithPrecision(whole) / Pi(whole).Scale(-1)).NearestInteger();
            reduced -= n * Pi(bits + whole + 64).Scale(-1);
            quarters += (int)(n.FloorOfMidpoint() % 4) + 4;
        }

        return reduced.WithPrecision(bits);
    }

    // For an argument of at most 1: divide by 3, sum, and triple back.
    private static Ball SineReduced(Ball x)
    {
        int thirds = (int)Math.Max(0, x.UpperExponent + 1 + ((int)Math.Sqrt(x.Precision) / 40));
        x = thirds == 0 ? x : x / Ball.Exact(BigInteger.Pow(3, thirds), 0, 0);
        Ball result = x * TaylorKernel.Sine(-x * x);
        for (Ball three = 3; thirds > 0; thirds--)
        {
            result *= three - (result * result).Scale(2);
        }

        return result;
    }
}
