using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

// The circular functions and their inverses.
public readonly partial struct Compensated
{
    private static Compensated HalfPi => new(1.5707963267948966, 6.123233995736766e-17, 1e-32);

    /// <summary>The sine.</summary>
    public static Compensated Sin(Compensated a) => Circular(a, DoubleDouble.Sin(a.Midpoint));

    /// <summary>The cosine.</summary>
    public static Compensated Cos(Compensated a) => Circular(a, DoubleDouble.Cos(a.Midpoint));

    /// <summary>The tangent.</summary>
    public static Compensated Tan(Compensated a) => Sin(a) / Cos(a);

    /// <summary>sin(pi·a).</summary>
    public static Compensated SinPi(Compensated a) => Sin(WithinTurn(a) * (HalfPi * 2));

    /// <summary>cos(pi·a).</summary>
    public static Compensated CosPi(Compensated a) => Cos(WithinTurn(a) * (HalfPi * 2));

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

    /// <summary>Bounds a sine or a cosine of a. Near a = 0 the kernel keeps its first term exactly.</summary>
    [MethodImpl(Jit.Inline)]
    private static Compensated Circular(Compensated a, DoubleDouble value)
    {
        double lost = Lesser(DoubleDouble.SinError, Fma(a.hi * a.hi, 8 * U, 1e-30));
        double reduction = Fma(Math.Abs(a.hi), DoubleDouble.ReductionError, a.error + Underflow);
        return new(value.Hi, value.Lo, Fma(Math.Abs(value.Hi), lost, reduction));
    }

    /// <summary>a less the nearest even integer.</summary>
    private static Compensated WithinTurn(Compensated a) => a - (2 * Math.Round(0.5 * a.hi));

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
        Compensated angle = small + ArcTable.Angles[row];
        return isSteep ? HalfPi - angle : angle;
    }

    private static class ArcTable
    {
        /// <summary>atan(j/128).</summary>
        public static readonly Compensated[] Angles = [.. Enumerable.Range(0, 129).Select(j => From(Wide.Atan(j / 128.0)))];
    }
}
