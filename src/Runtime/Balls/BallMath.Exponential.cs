using System.Numerics;

namespace TransseriesDsl.Balls;

internal static partial class BallMath
{
    private const int Guard = 16;

    // The largest denominator of an exponent that is recognised as a root.
    private const int MaxRootDegree = 100;

    public static Ball Exp(Ball x)
    {
        if (x.UpperExponent > 60)
        {
            // Only the upper end matters on the left: exp(t) < 2^t there.
            Ball end = x.Upper;
            return end switch
            {
                { UpperExponent: <= 60 } => Ball.From(0, x.Precision).Widen(Exp(end)),
                { Sign: < 0 } => Ball.From(0, x.Precision).Widen(PowerOfTwo(-Ball.MaxExponent)),
                _ => x.Sign > 0 && x.Lower.UpperExponent > 60 ? Ball.TooLarge : Ball.Worse(x, x),
            };
        }

        if (x.Error.UpperExponent > -4)
        {
            return Ball.Union(Exp(x.Lower), Exp(x.Upper));
        }

        int bits = x.Precision + Guard;
        long n = 0;
        Ball reduced = x;
        if (x.UpperExponent > 0)
        {
            Ball log2 = Log2(bits + 64);
            n = x.UpperExponent < 40 ? (long)(x.ToDouble() * 1.4426950408889634) : (long)(x / log2).FloorOfMidpoint();
            reduced = x - (log2 * n);
        }

        return (Expm1Reduced(reduced.WithPrecision(bits)) + 1).Scale(n).WithPrecision(x.Precision);
    }

    public static Ball Expm1(Ball x) => (x.UpperExponent > 0 ? Exp(Guarded(x)) - 1 : Expm1Reduced(Guarded(x))).WithPrecision(x.Precision);

    public static Ball Log(Ball x)
    {
        if (x.Sign <= 0)
        {
            return x.Sign < 0 ? Ball.NotReal : Ball.Worse(x, x.IsExactZero ? Ball.Undefined : x);
        }

        if (x.AccurateBits < 8)
        {
            return x.Lower.Sign > 0 ? Ball.Union(Log(x.Lower), Log(x.Upper)) : Ball.Indeterminate;
        }

        // x = 2^n f with f in [3/4, 3/2), and f is next to a point of the table.
        int bits = x.Precision + Guard;
        long n = x.Center.UpperExponent;
        n -= (int)x.FloorOfMidpoint(2 - n) < 3 ? 1 : 0;
        int index = ((int)x.FloorOfMidpoint(TableBits + 1 - n) + 1) / 2;
        Ball scaled = x.Scale(TableBits - n).WithPrecision(bits + 32);
        Ball result = Arc(((scaled - index) / (scaled + index)).WithPrecision(bits), 1).Scale(1);
        result = index == TableScale ? result : result + TabulatedLog(index, bits);
        return (n == 0 ? result : result + (Log2(bits) * n)).WithPrecision(x.Precision);
    }

    public static Ball Log1p(Ball x)
    {
        Ball t = Guarded(x);
        return (x.UpperExponent > -TableBits ? Log(t + 1) : Arc(t / (t + 2), 1).Scale(1)).WithPrecision(x.Precision);
    }

    /// <summary>The logarithm to base 2.</summary>
    public static Ball Log2(Ball x) => LogInBase(x, 2);

    public static Ball Log10(Ball x) => LogInBase(x, 10);

    public static Ball Sqrt(Ball x) => x.Sqrt();

    public static Ball Cbrt(Ball x) => Root(x, 3);

    /// <summary>The real root; a negative number has one of odd degree.</summary>
    public static Ball Root(Ball x, int degree)
    {
        if (degree <= 2 || !x.IsFinite || x.IsExactZero)
        {
            return degree < 1 ? Ball.Undefined
                : degree == 2 ? x.Sqrt()
                : x;
        }

        if (x.Sign <= 0)
        {
            return (degree % 2, x.Sign) switch
            {
                (0, < 0) => Ball.NotReal,
                (0, _) => Ball.Indeterminate,
                (_, < 0) => -Root(-x, degree),
                _ => Ball.From(0, x.Precision).Widen(Root(x.Abs().Upper, degree)),
            };
        }

        Ball root = Exp(Log(x.WithPrecision(x.Precision + Guard + SizeOf(x.UpperExponent))) / degree);
        if (x.IsExact)
        {
            // An exact root has at most half the bits, so it is the midpoint rounded to a few more than that.
            long scale = (x.Precision / 2) + 4 - root.UpperExponent;
            Ball candidate = root.Scale(scale).NearestInteger().Scale(-scale);
            if ((root - candidate).Sign == 0 && (Pow(candidate, degree) - x).IsExactZero)
            {
                return candidate.WithPrecision(x.Precision);
            }
        }

        return root.WithPrecision(x.Precision).With(new(x.Separation.Height, (long)x.Separation.Degree * degree));
    }

    /// <summary>The power; 0^0 is 1.</summary>
    public static Ball Pow(Ball x, BigInteger n)
    {
        int size = (int)Integers.BitLength(n);
        if (size == 0 || !x.IsFinite)
        {
            return x.IsFinite ? Ball.From(1, x.Precision) : x;
        }

        Ball result = x.WithPrecision(x.Precision + Math.Min(size, 64) + 4);
        if (size > 64)
        {
            result = PowOfPositive(result.Abs(), Ball.From(n, result.Precision));
            return (
                n.IsEven || x.Sign > 0 ? result
                : x.Sign < 0 ? -result
                : Ball.From(0, 2).Widen(result)
            ).WithPrecision(x.Precision);
        }

        // Inverting first lets a huge power underflow.
        Ball factor = result = n.Sign < 0 ? 1 / result : result;
        ulong count = (ulong)BigInteger.Abs(n);
        for (int bit = size - 2; bit >= 0; bit--)
        {
            result *= result;
            result = ((count >> bit) & 1) == 0 ? result : result * factor;
        }

        return result.WithPrecision(x.Precision).With(size > 30 ? default : new(x.Separation.Height * (long)count, x.Separation.Degree));
    }

    /// <summary>An integer exponent, which would otherwise convert to both other overloads.</summary>
    public static Ball Pow(Ball x, long n) => Pow(x, (BigInteger)n);

    /// <summary>The power. A base that is negative needs an integer exponent.</summary>
    public static Ball Pow(Ball x, Ball y)
    {
        if (!x.IsFinite || !y.IsFinite)
        {
            return Ball.Worse(x, y);
        }

        int bits = Math.Max(x.Precision, y.Precision);
        x = x.WithPrecision(bits);
        if (y.IsInteger())
        {
            // An integer too long to write out is even.
            return y.UpperExponent <= bits + 64 ? Pow(x, y.NearestInteger().FloorOfMidpoint()) : PowOfPositive(x.Abs(), y);
        }

        if (x.Sign <= 0 && !x.IsExactZero)
        {
            return x.Sign < 0 && y.IsNoInteger() ? Ball.NotReal : Ball.Indeterminate;
        }

        if (x.Separation.IsKnown && y.Separation.IsKnown && y.UpperExponent is < 20 and > -8)
        {
            // A fractional power of an algebraic number is one too, and may be exact: 32^0.2.
            double value = y.ToDouble();
            for (int degree = 2; degree <= MaxRootDegree; degree++)
            {
                if (Math.Abs((value * degree) - Math.Round(value * degree)) < 1e-6 && (y * degree).IsInteger(int.MaxValue, out int n))
                {
                    return Pow(Root(x.WithPrecision(bits + 32), degree), n).WithPrecision(bits);
                }
            }
        }

        return PowOfPositive(x, y);
    }

    public static Ball Sinh(Ball x)
    {
        Ball e = Expm1(Guarded(x.Abs()));
        return WithSignOf(x, (e + (e / (e + 1))).Scale(-1));
    }

    public static Ball Cosh(Ball x)
    {
        Ball e = Exp(Guarded(x.Abs()));
        return (e + (1 / e)).Scale(-1).WithPrecision(x.Precision);
    }

    public static Ball Tanh(Ball x)
    {
        Ball e = Expm1(-Guarded(x.Abs()).Scale(1));
        return WithSignOf(x, -e / (e + 2));
    }

    public static Ball Coth(Ball x) => (1 / Tanh(Guarded(x))).WithPrecision(x.Precision);

    public static Ball Asinh(Ball x)
    {
        Ball t = Guarded(x.Abs());
        return WithSignOf(x, Log1p(t + (t * t / (1 + Sqrt(1 + (t * t))))));
    }

    public static Ball Acosh(Ball x)
    {
        Ball t = Guarded(x) - 1;
        return Log1p(t + (Sqrt(t) * Sqrt(t + 2))).WithPrecision(x.Precision);
    }

    public static Ball Atanh(Ball x)
    {
        Ball t = Guarded(x.Abs());
        return WithSignOf(x, Log1p(t.Scale(1) / (1 - t)).Scale(-1));
    }

    /// <summary>The number of bits of an exponent: what a logarithm needs on top to be exponentiated again.</summary>
    public static int SizeOf(long exponent) => (int)Integers.BitLength(exponent);

    private static Ball Guarded(Ball x) => x.WithPrecision(x.Precision + Guard);

    // An odd function at x, from its value at x.Abs().
    private static Ball WithSignOf(Ball x, Ball value) => (x.Center.Sign < 0 ? -value : value).WithPrecision(x.Precision);

    // atanh(z) for sign 1 and atan(z) for sign -1, at a small z.
    private static Ball Arc(Ball z, int sign) => z * TaylorKernel.Arc(sign > 0 ? z * z : -z * z);

    // For an argument of at most about 1: halve, sum, and double back.
    private static Ball Expm1Reduced(Ball x)
    {
        long halvings = Math.Max(0, x.UpperExponent + 1 + ((int)Math.Sqrt(x.Precision) / 16));
        x = x.Scale(-halvings);
        Ball result = x * TaylorKernel.Exponential(x);
        for (Ball two = 2; halvings > 0; halvings--)
        {
            result *= result + two;
        }

        return result;
    }

    // For a base that is not negative.
    private static Ball PowOfPositive(Ball x, Ball y)
    {
        if (x.Sign == 0)
        {
            return (x.IsExactZero, y.Sign) switch
            {
                (true, > 0) => x,
                (true, < 0) => Ball.Undefined,
                (false, > 0) => Ball.From(0, x.Precision).Widen(PowOfPositive(x.Upper, y)),
                _ => Ball.Indeterminate,
            };
        }

        int extra = (int)Math.Max(0, Math.Min(64, y.UpperExponent + SizeOf(x.UpperExponent)));
        return Exp(y * Log(x.WithPrecision(x.Precision + Guard + extra))).WithPrecision(x.Precision);
    }

    private static Ball LogInBase(Ball x, int radix)
    {
        Ball log = Log(Guarded(x)) / Log(Ball.From(radix, x.Precision + Guard));
        Ball whole = log.NearestInteger();
        bool isPower = log.IsFinite && (log - whole).Sign == 0 && (Pow(Ball.From(radix, x.Precision), whole) - x).IsExactZero;
        return (isPower ? whole : log).WithPrecision(x.Precision);
    }
}
