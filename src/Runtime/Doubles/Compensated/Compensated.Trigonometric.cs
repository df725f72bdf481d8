using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

// The circular functions and their inverses: a table, and a short series for the rest.
public readonly partial struct Compensated
{
    private static Compensated HalfPi => new(1.5707963267948966, 6.123233995736766e-17, 1e-32);

    /// <summary>The sine.</summary>
    public static Compensated Sin(Compensated a) => Circular(a, 0);

    /// <summary>The cosine.</summary>
    public static Compensated Cos(Compensated a) => Circular(a, CircularTables.Quarter);

    /// <summary>The tangent.</summary>
    public static Compensated Tan(Compensated a) => Sin(a) / Cos(a);

    /// <summary>sin(pi·a).</summary>
    public static Compensated SinPi(Compensated a) => Turned(a, 0);

    /// <summary>cos(pi·a).</summary>
    public static Compensated CosPi(Compensated a) => Turned(a, CircularTables.Quarter);

    /// <summary>The inverse tangent.</summary>
    public static Compensated Atan(Compensated a) => Angle(Abs(a), 1) * (a.hi < 0 ? -1.0 : 1.0);

    /// <summary>The inverse sine.</summary>
    public static Compensated Asin(Compensated a) => Angle(Abs(a), Sqrt((1 - a) * (a + 1))) * (a.hi < 0 ? -1.0 : 1.0);

    /// <summary>The inverse cosine.</summary>
    public static Compensated Acos(Compensated a)
    {
        Compensated angle = Angle(Sqrt((1 - a) * (a + 1)), Abs(a));
        return a.hi < 0 ? (HalfPi * 2) - angle : angle;
    }

    [MethodImpl(Jit.Inline)]
    private static Compensated Circular(Compensated a, int offset)
    {
        // The first two parts of pi/256 have 30 bits, so that their multiples are exact up to here.
        if (!(Math.Abs(a.hi) < 1e5 && a.error < 1e-3))
        {
            return Failed;
        }

        double shifted = Fma(a.hi, 81.48733086305042, Rounder),
            k = shifted - Rounder;
        double first = Fma(-k, 0.012271846309886314, a.hi),
            second = -k * -6.8011841343755715e-12,
            r = first + second;
        double rLow = Wide.SumError(first, second, r) + Fma(-k, -2.7370581235077577e-21, a.lo);
        int row = (int)BitConverter.DoubleToInt64Bits(shifted) + offset;
        return FromRow(row, r, rLow, Fma(Math.Abs(a.hi), 1e-32, a.error));
    }

    private static Compensated Turned(Compensated a, int offset)
    {
        if (!(Math.Abs(a.hi) < 1e6 && a.error < 1e-4))
        {
            return Failed;
        }

        double shifted = Fma(a.hi, 256, Rounder);
        Compensated rest = (a - ((shifted - Rounder) / 256)) * (HalfPi * 2);
        return FromRow((int)BitConverter.DoubleToInt64Bits(shifted) + offset, rest.hi, rest.lo, rest.error);
    }

    /// <summary>The sine of row·pi/256 + r + rLow.</summary>
    [MethodImpl(Jit.Inline)]
    private static Compensated FromRow(int row, double r, double rLow, double error)
    {
        (double High, double Low)[] table = CircularTables.Sines;
        (double sine, double sineLow) = table[row & 511];
        (double cosine, double cosineLow) = table[(row + CircularTables.Quarter) & 511];

        // With |r| < 2^-7.3 the terms left out and the roundings are under 2^-51 of the first one in each series.
        double whole = r + rLow,
            square = whole * whole;
        double even = sine * (square * Fma(square, Fma(square, -1.0 / 720, 1.0 / 24), -0.5));
        double odd = square * whole * Fma(square, Fma(square, -1.0 / 5040, 1.0 / 120), -1.0 / 6);
        double product = cosine * r,
            sum = sine + product;
        double low = product - (sum - sine) + Wide.ProductError(cosine, r, product) + Fma(cosineLow, r, sineLow);
        double lost = Fma(Math.Abs(even) + Math.Abs(odd) + Math.Abs(rLow), 8 * U, Fma(Math.Abs(sum), 1e-30, Underflow));
        return Gathered(sum, low + Fma(cosine, odd + rLow, even), error + lost);
    }

    /// <summary>The angle of the point (x, y) in the first quadrant.</summary>
    private static Compensated Angle(Compensated y, Compensated x)
    {
        bool isSteep = y.hi > x.hi;
        (y, x) = isSteep ? (x, y) : (y, x);
        double ratio = y.hi / x.hi;
        if (!(ratio >= 0 && ratio <= 1))
        {
            return Failed;
        }

        // Turned back by the nearest tabulated angle, the tangent is under 2^-8, and the terms left out under 2^-64 of its cube.
        int row = (int)Fma(ratio, 128, 0.5);
        double tangent = row / 128.0;
        Compensated z = (y - (x * tangent)) / (x + (y * tangent));
        double square = z.hi * z.hi;
        double tail = square * z.hi * Fma(square, Fma(square, Fma(square, 1.0 / 9, -1.0 / 7), 0.2), -1.0 / 3);
        Compensated small = Gathered(z.hi, Fma(-square, z.lo, z.lo) + tail, Fma(Math.Abs(tail), 5 * U, z.error));
        Compensated angle = small + CircularTables.Angles[row];
        return isSteep ? HalfPi - angle : angle;
    }

    private static class CircularTables
    {
        /// <summary>The rows in a right angle.</summary>
        public const int Quarter = 128;

        /// <summary>sin(j·pi/256).</summary>
        public static readonly (double High, double Low)[] Sines = MakeSines();

        /// <summary>atan(j/128).</summary>
        public static readonly Compensated[] Angles = MakeAngles();

        private static (double, double)[] MakeSines()
        {
            var table = new (double, double)[4 * Quarter];
            for (int j = 0; j < table.Length; j++)
            {
                Compensated sine = From(Wide.SinPi(j / 256.0));
                table[j] = (sine.hi, sine.lo);
            }

            return table;
        }

        private static Compensated[] MakeAngles()
        {
            var table = new Compensated[129];
            for (int j = 0; j < table.Length; j++)
            {
                table[j] = From(Wide.Atan(j / 128.0));
            }

            return table;
        }
    }
}
