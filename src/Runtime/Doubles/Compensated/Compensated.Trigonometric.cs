using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;

namespace TransseriesDsl.CompilerServices;

// The circular functions and their inverses.
public readonly partial struct Compensated
{
    private static Compensated Pi
    {
        [MethodImpl(Jit.Inline)]
        get => new(3.141592653589793, 1.2246467991473532e-16, 1e-32);
    }

    private static Compensated HalfPi
    {
        [MethodImpl(Jit.Inline)]
        get => new(1.5707963267948966, 6.123233995736766e-17, 1e-32);
    }

    /// <summary>The sine.</summary>
    internal static Compensated Sin(in Compensated a) => Circular(a, DoubleDouble.Sin(a.Midpoint));

    /// <summary>The cosine.</summary>
    internal static Compensated Cos(in Compensated a) => Circular(a, DoubleDouble.Cos(a.Midpoint));

    /// <summary>sin(pi·a).</summary>
    public static Compensated SinPi(Compensated a) => Sin(WithinTurn(a) * Pi);

    /// <summary>cos(pi·a).</summary>
    public static Compensated CosPi(Compensated a) => Cos(WithinTurn(a) * Pi);

    /// <summary>The inverse tangent.</summary>
    public static Compensated Atan(Compensated a) => Angle(Abs(a), 1).Scaled(SignOf(a.hi));

    /// <summary>The inverse sine.</summary>
    public static Compensated Asin(Compensated a) => Angle(Abs(a), Sqrt((1 - a) * (a + 1))).Scaled(SignOf(a.hi));

    /// <summary>The inverse cosine.</summary>
    public static Compensated Acos(Compensated a)
    {
        Compensated angle = Angle(Sqrt((1 - a) * (a + 1)), Abs(a));
        return a.hi < 0 ? Pi - angle : angle;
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
