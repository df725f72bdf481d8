using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

// Exponentials and logarithms: a table of 256 values, and a short series for the rest, whose first term is kept exactly.
public readonly partial struct Compensated
{
    /// <summary>exp of more than this, or of less than its negative, leaves no room for a low part.</summary>
    private const double LargestExponent = 660;

    /// <summary>The exponential.</summary>
    public static Compensated Exp(Compensated a)
    {
        if (!(Math.Abs(a.hi) < LargestExponent && a.error < 1e-3))
        {
            // Far down, the value is lost in the bound.
            return a.hi < 0 && a.error + (0 * a.lo) < 1 ? new(0, 0, 1e-286) : Failed;
        }

        (double power, double product, double low, double spread) = ReducedExp(a);
        double sum = power + product;
        low += product - (sum - power);
        double high = sum + low;
        return new(high, low - (high - sum), Fma(high, 1e-30, spread));
    }

    /// <summary>exp(a) - 1.</summary>
    public static Compensated Expm1(Compensated a)
    {
        if (!(Math.Abs(a.hi) < LargestExponent && a.error < 1e-3))
        {
            return Exp(a) - 1;
        }

        // Unless it is zero, the power less 1 is larger than the product.
        (double power, double product, double low, double spread) = ReducedExp(a);
        double first = power - 1,
            sum = first + product;
        return Gathered(sum, low + (product - (sum - first)) + Wide.SumError(power, -1, first), Fma(Math.Abs(sum), 1e-30, spread));
    }

    /// <summary>The natural logarithm.</summary>
    public static Compensated Log(Compensated a)
    {
        if (!(a.hi > 1e-280 && a.hi < 1e300 && a.error < 1e-3 * a.hi))
        {
            return Failed;
        }

        // a = 2^k m, with m from just under 3/4 to just under 3/2, so that 1 is the middle of its row.
        long bits = BitConverter.DoubleToInt64Bits(a.hi),
            offset = bits - ExponentialTables.FirstMantissa;
        long k = offset >> 52;
        ref ExponentialTables.LogRow row = ref ExponentialTables.Logarithms[(int)(offset >> 44) & 255];
        double inverse = row.Inverse * BitConverter.Int64BitsToDouble((1023 - k) << 52);
        double p = a.hi * inverse,
            below = Fma(a.lo, inverse, Wide.ProductError(a.hi, inverse, p));
        double r = p - 1 + below,
            rLow = Wide.SumError(p - 1, below, r);

        // log(1 + r) with |r| <= 2^-9: the terms left out are under 2^-75 of r, and the roundings under 2^-53 of r^3.
        double square = r * r,
            second = Fma(-0.5, square, r);
        double tail = Fma(square, Fma(square, Fma(r, -1.0 / 8, 1.0 / 7), Fma(r, -1.0 / 6, 1.0 / 5)), Fma(r, -0.25, 1.0 / 3)) * (square * r);
        tail += Fma(-0.5, square, r - second) + Fma(-0.5, Wide.ProductError(r, r, square), Fma(-r, rLow, rLow));

        // The high parts of log 2 and of the row have 42 bits, so their sum is exact. It is zero or larger than r.
        double whole = Fma(k, 0.6931471805598903, row.High),
            sum = whole + second;
        double low = second - (sum - whole) + (tail + Fma(k, 5.497923018708371e-14, row.Low));
        double lost = Fma(Math.Abs(whole), 1e-26, Fma(Math.Abs(r), Fma(square, 2 * U, 1e-30), 2 * U * Math.Abs(below)));
        return Gathered(sum, low, Fma(a.error, 1.01 * inverse, lost));
    }

    /// <summary>log(1 + a).</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated Log1p(Compensated a) =>
        Math.Abs(a.hi) + a.error < 1e-9
            ? Gathered(a.hi, Fma(a.hi * a.hi, Fma(a.hi, 1.0 / 3, -0.5), a.lo), Fma(Math.Abs(a.hi), 1e-24, Fma(a.error, 1.01, Underflow)))
            : Log(a + 1);

    /// <summary>A power of a positive number.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated Pow(Compensated a, Compensated b) => Exp(b * Log(a));

    /// <summary>The root of a positive number.</summary>
    public static Compensated Root(Compensated a, Compensated degree) => Exp(Log(a) / degree);

    /// <summary>The real cube root.</summary>
    public static Compensated Cbrt(Compensated a) => Root(Abs(a), 3) * (a.hi < 0 ? -1.0 : 1.0);

    /// <summary>The hyperbolic sine.</summary>
    public static Compensated Sinh(Compensated a)
    {
        Compensated e = Expm1(Abs(a));
        return (e + (e / (e + 1))) * (a.hi < 0 ? -0.5 : 0.5);
    }

    /// <summary>The hyperbolic cosine.</summary>
    public static Compensated Cosh(Compensated a)
    {
        Compensated e = Exp(Abs(a));
        return (e + (1 / e)) * 0.5;
    }

    /// <summary>The hyperbolic tangent.</summary>
    public static Compensated Tanh(Compensated a)
    {
        Compensated e = Expm1(Abs(a) * -2);
        return e / (e + 2) * (a.hi < 0 ? 1.0 : -1.0);
    }

    /// <summary>The inverse hyperbolic sine.</summary>
    public static Compensated Asinh(Compensated a)
    {
        Compensated square = a * a;
        return Log1p(Abs(a) + (square / (Sqrt(square + 1) + 1))) * (a.hi < 0 ? -1.0 : 1.0);
    }

    /// <summary>The inverse hyperbolic cosine.</summary>
    public static Compensated Acosh(Compensated a) => a.hi > 0 ? Log1p(a - 1 + Sqrt((a - 1) * (a + 1))) : Failed;

    /// <summary>The inverse hyperbolic tangent.</summary>
    public static Compensated Atanh(Compensated a) => Log1p(Abs(a) * 2 / (1 - Abs(a))) * (a.hi < 0 ? -0.5 : 0.5);

    /// <summary>exp(a) as a power of 2^(1/256), plus its product with the rest of a, plus what is smaller still.</summary>
    [MethodImpl(Jit.Inline)]
    private static (double Power, double Product, double Low, double Error) ReducedExp(Compensated a)
    {
        // The first part of log(2)/256 has 34 bits, so that its multiple is exact.
        double shifted = Fma(a.hi, 369.3299304675746, Rounder),
            k = shifted - Rounder;
        long index = BitConverter.DoubleToInt64Bits(shifted);
        double r = Fma(-k, 0.002707606173999011, a.hi),
            rLow = Fma(-k, 6.327543041662719e-14, a.lo);
        ref (double High, double Low) row = ref ExponentialTables.Powers[(int)index & 255];
        double scale = BitConverter.Int64BitsToDouble((((int)index >> 8) + 1023L) << 52);
        double power = row.High * scale;

        // With |r| < 2^-9.5 the terms left out are under 2^-59 of r^2, and the roundings under 2^-51 of it.
        double whole = r + rLow,
            square = whole * whole;
        double rest = Fma(square, Fma(square, Fma(square, 1.0 / 720, Fma(whole, 1.0 / 120, 1.0 / 24)), Fma(whole, 1.0 / 6, 0.5)), rLow);
        double product = power * r,
            powerLow = row.Low * scale;
        double low = Fma(power, rest, Fma(powerLow, whole, powerLow) + Wide.ProductError(power, r, product));
        double lost = Fma(square, 5 * U, Fma(Math.Abs(a.hi), 1e-25, Fma(a.error, 1.01, Underflow)));
        return (power, product, low, Fma(power, lost, Underflow));
    }

    private static class ExponentialTables
    {
        /// <summary>The bits of 3/4 less half a row.</summary>
        public const long FirstMantissa = 0x3FE8000000000000 - (1L << 43);

        /// <summary>2^(j/256).</summary>
        public static readonly (double High, double Low)[] Powers = MakePowers();

        public static readonly LogRow[] Logarithms = MakeLogarithms();

        private static (double, double)[] MakePowers()
        {
            var table = new (double, double)[256];
            for (int j = 0; j < table.Length; j++)
            {
                Compensated power = From(Wide.Exp(Wide.Log(2) * (j / 256.0)));
                table[j] = (power.hi, power.lo);
            }

            return table;
        }

        private static LogRow[] MakeLogarithms()
        {
            var table = new LogRow[256];
            for (int j = 0; j < table.Length; j++)
            {
                double inverse = 1 / BitConverter.Int64BitsToDouble(FirstMantissa + (((2L * j) + 1) << 43));
                Wide log = -Wide.Log(inverse);
                double high = Wide.Scale(Math.Round(Wide.Scale(log.ToDouble(), 42)), -42);
                table[j] = new LogRow { Inverse = inverse, High = high, Low = (log - high).ToDouble() };
            }

            return table;
        }

        /// <summary>The inverse of the middle of a row, and the logarithm of the inverse of that.</summary>
        public struct LogRow
        {
            public double Inverse;
            public double High;
            public double Low;
        }
    }
}
