using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics;
#endif

namespace TransseriesDsl.CompilerServices;

// The steps of generated error bounds, under one name for doubles and for vectors. None has a branch that ordinary data would mispredict.
public static partial class Lanes
{
    /// <summary>The absolute value.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Abs(double a) => Math.Abs(a);

    /// <summary>The square root.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Sqrt(double a) => Math.Sqrt(a);

    /// <summary>The largest integer that is not above a number.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Floor(double a) => Math.Floor(a);

    /// <summary>1 with the sign of a number.</summary>
    [MethodImpl(Jit.Inline)]
    public static double SignOf(double a) =>
#if NET
        Math.CopySign(1, a);
#else
        BitConverter.DoubleToInt64Bits(a) < 0 ? -1 : 1;
#endif

    /// <summary>The lesser of two bounds, without the care for NaN and -0 that makes <see cref="Math.Min(double, double)"/> slow.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Lesser(double a, double b) =>
#if NET10_0_OR_GREATER
        double.MinNative(a, b);
#else
        b < a ? b : a;
#endif

    /// <summary>A value if a number is below a limit, and else NaN.</summary>
    [MethodImpl(Jit.Inline)]
    public static double WhereBelow(double a, double limit, double value) => a < limit ? value : double.NaN;

    /// <summary>One of two values, as a condition is positive or not.</summary>
    [MethodImpl(Jit.Inline)]
    public static double IfPositive(double condition, double a, double b) =>
#if NET
        Vector128.ConditionalSelect(
            Vector128.GreaterThan(Vector128.CreateScalarUnsafe(condition), Vector128<double>.Zero),
            Vector128.CreateScalarUnsafe(a),
            Vector128.CreateScalarUnsafe(b)).ToScalar();
#else
        condition > 0 ? a : b;
#endif

    /// <summary>Whether a number is zero, or between 1/<paramref name="largest"/> and <paramref name="largest"/> in size.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool IsModerate(double a, double largest)
    {
        ulong size = (ulong)BitConverter.DoubleToInt64Bits(a) << 1,
            least = (ulong)BitConverter.DoubleToInt64Bits(1 / largest) << 1;
        return unchecked(size - least) <= ((ulong)BitConverter.DoubleToInt64Bits(largest) << 1) - least || size == 0;
    }
#if NET

    /// <inheritdoc cref="Abs(double)"/>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> Abs(Vector<double> a) => Vector.Abs(a);

    /// <inheritdoc cref="Sqrt(double)"/>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> Sqrt(Vector<double> a) => Vector.SquareRoot(a);

    /// <inheritdoc cref="Floor(double)"/>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> Floor(Vector<double> a) => Vector.Floor(a);

    /// <inheritdoc cref="SignOf(double)"/>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> SignOf(Vector<double> a) => (a & new Vector<double>(-0.0)) | Vector<double>.One;

    /// <inheritdoc cref="Lesser(double, double)"/>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> Lesser(Vector<double> a, Vector<double> b) =>
#if NET10_0_OR_GREATER
        Vector.MinNative(a, b);
#else
        Vector.Min(a, b);
#endif

    /// <inheritdoc cref="WhereBelow(double, double, double)"/>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> WhereBelow(Vector<double> a, Vector<double> limit, Vector<double> value) => Where(Vector.LessThan(a, limit), value);

    /// <inheritdoc cref="IfPositive(double, double, double)"/>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> IfPositive(Vector<double> condition, Vector<double> a, Vector<double> b) =>
        Vector.ConditionalSelect(Vector.GreaterThan(condition, Vector<double>.Zero), a, b);

    /// <inheritdoc cref="IsModerate(double, double)"/>
    [MethodImpl(Jit.Inline)]
    public static Vector<long> IsModerate(Vector<double> a, double largest) =>
        Within(Vector.Abs(a), 1 / largest, largest) | Vector.Equals(a, Vector<double>.Zero);
#endif
}
