using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A double and a small correction, with elementary functions that keep a dozen bits more than a double. Unlike a <see cref="Wide"/> it
/// carries no error and no exponent, so it is several times as fast; each function states its bound instead, and gives NaN out of its range.
/// </summary>
/// <remarks>The bounds hold with or without fused instructions, for a correction of at most an ulp of the double.</remarks>
/// <param name="hi">The double.</param>
/// <param name="lo">The correction.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[method: MethodImpl(Jit.Inline)]
public readonly partial struct DoubleDouble(double hi, double lo)
{
    /// <summary>2^-67: the relative error of <see cref="Exp"/>.</summary>
    internal const double ExpError = 6.776263578034403e-21;

    /// <summary>2^-67: the absolute error of <see cref="Log"/>. Its relative error is under 2^-58.</summary>
    internal const double LogError = 6.776263578034403e-21;

    /// <summary>2^-64: the relative error of <see cref="Sin"/> and <see cref="Cos"/>, apart from that of the reduction.</summary>
    internal const double SinError = 5.421010862427522e-20;

    /// <summary>2^-102: the absolute error that reducing an angle adds, for each unit of the angle.</summary>
    internal const double ReductionError = 1.9721522630525295e-31;

    /// <summary>Up to here the exponential and its reciprocal are normal numbers.</summary>
    internal const double LargestExponent = 708;

    /// <summary>Under 2^40, so that the rounding of the quotient by a step hardly lengthens the remainder.</summary>
    internal const double LargestAngle = 1e12;

    /// <summary>1.5·2^52: a sum with it rounds a number to an integer, and holds that in its low bits.</summary>
    internal const double Shifter = 6755399441055744;

    /// <summary>The double.</summary>
    public double Hi { get; } = hi;

    /// <summary>The correction.</summary>
    public double Lo { get; } = lo;

    /// <summary>The exact sum (Knuth).</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble Sum(double a, double b)
    {
        double sum = a + b;
        double part = sum - a;
        return new(sum, a - (sum - part) + (b - part));
    }

    /// <summary>The exact sum, if the first number is zero or its last bit is no finer than that of the second (Dekker).</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble OrderedSum(double a, double b)
    {
        double sum = a + b;
        return new(sum, b - (sum - a));
    }

    /// <summary>The exact product, if that is above 2^-969 and no factor is above 2^995.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble Product(double a, double b)
    {
        double product = a * b;
        return new(product, Wide.ProductError(a, b, product));
    }

    /// <summary>The exponential of a number up to 708 in size, within 2^-67 of itself plus the least double.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble Exp(DoubleDouble a)
    {
        // a = k·log(2)/128 + r with |r| < 2^-8.5, so the first term left out, r^7/5040, is under 2^-71.
        double shifted = Lanes.MultiplyAdd(a.Hi, ExpTable.InverseStep, Shifter);
        long bits = BitConverter.DoubleToInt64Bits(shifted);
        double k = shifted - Shifter;
        DoubleDouble reduced = OrderedSum(Lanes.MultiplyAdd(k, -ExpTable.StepHi, a.Hi), Lanes.MultiplyAdd(k, -ExpTable.StepLo, a.Lo));
        double r = reduced.Hi,
            square = r * r;
        double far = Lanes.MultiplyAdd(square, 1.0 / 720, Lanes.MultiplyAdd(r, 1.0 / 120, 1.0 / 24));
        double rest = Lanes.MultiplyAdd(square, Lanes.MultiplyAdd(square, far, Lanes.MultiplyAdd(r, 1.0 / 6, 0.5)), reduced.Lo);

        ref double power = ref Unsafe.Add(ref ExpTable.Powers[0], (nint)(bits & 127) * 2);
        double powerLo = power * Unsafe.Add(ref power, 1);
        DoubleDouble linear = Product(power, r);
        DoubleDouble head = OrderedSum(power, linear.Hi);
        DoubleDouble value = OrderedSum(head.Hi, Lanes.MultiplyAdd(power, rest, head.Lo + linear.Lo + Lanes.MultiplyAdd(powerLo, r, powerLo)));
        double scale = Math.Abs(a.Hi) <= LargestExponent ? BitConverter.Int64BitsToDouble(((bits >> 7) + 1023) << 52) : double.NaN;
        return new(value.Hi * scale, value.Lo * scale);
    }

    /// <summary>The logarithm of a positive number between 2^-1022 and 2^1022, within 2^-67, and within 2^-58 of itself.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble Log(DoubleDouble a)
    {
        // a = 2^k·(1 + r)/inverse with |r| <= 2^-8, so the first term left out, r^9/9, is under 2^-75.
        long offset = BitConverter.DoubleToInt64Bits(a.Hi) - LogTable.FirstBits;
        double k = offset >> 52;
        double scale = a.Hi is >= LogTable.Smallest and <= LogTable.Largest
            ? BitConverter.Int64BitsToDouble((1023 - (offset >> 52)) << 52)
            : double.NaN;
        ref double inverse = ref Unsafe.Add(ref LogTable.Rows[0], (nint)((offset >> 45) & 127) * 4);
        DoubleDouble near = Product(a.Hi * scale, inverse);
        DoubleDouble reduced = OrderedSum(near.Hi - 1, Lanes.MultiplyAdd(a.Lo * scale, inverse, near.Lo));
        double r = reduced.Hi,
            square = r * r;
        double far = Lanes.MultiplyAdd(square, Lanes.MultiplyAdd(r, -1.0 / 8, 1.0 / 7), Lanes.MultiplyAdd(r, -1.0 / 6, 1.0 / 5));
        double cubic = Lanes.MultiplyAdd(square, far, Lanes.MultiplyAdd(r, -1.0 / 4, 1.0 / 3));

        DoubleDouble head = OrderedSum(Lanes.MultiplyAdd(k, LogTable.Log2Hi, Unsafe.Add(ref inverse, 2)), r);
        double small = Lanes.MultiplyAdd(k, LogTable.Log2Lo, Unsafe.Add(ref inverse, 3)) + Lanes.MultiplyAdd(-reduced.Lo, r, reduced.Lo) + head.Lo;
        return OrderedSum(head.Hi, Lanes.MultiplyAdd(square, -0.5, Lanes.MultiplyAdd(square * r, cubic, small)));
    }

    /// <summary>The sine of an angle up to 1e12 in size, within 2^-64 of itself plus 2^-102 of the angle.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble Sin(DoubleDouble a) => Circular(a, 0);

    /// <summary>The cosine, with the range and the bound of <see cref="Sin"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble Cos(DoubleDouble a) => Circular(a, SineTable.Quarter);

    [MethodImpl(Jit.Inline)]
    private static DoubleDouble Circular(DoubleDouble a, int ahead)
    {
        // a = k·π/256 + r with |r| < 2^-7.3, so the first terms left out, r^8/8! and r^9/9!, are under 2^-73.
        double shifted = Lanes.MultiplyAdd(a.Hi, SineTable.InverseStep, Shifter);
        long bits = BitConverter.DoubleToInt64Bits(shifted) + ahead;
        double k = Math.Abs(a.Hi) <= LargestAngle ? shifted - Shifter : double.NaN;
        DoubleDouble whole = Product(k, SineTable.StepHi);
        DoubleDouble reduced = Sum(a.Hi - whole.Hi, Lanes.MultiplyAdd(k, -SineTable.StepLo, a.Lo - whole.Lo));
        double r = reduced.Hi,
            square = r * r;
        double odd = Lanes.MultiplyAdd(square, Lanes.MultiplyAdd(square, -1.0 / 5040, 1.0 / 120), -1.0 / 6);
        double even = Lanes.MultiplyAdd(square, Lanes.MultiplyAdd(square, -1.0 / 720, 1.0 / 24), -0.5);

        ref double sine = ref Unsafe.Add(ref SineTable.Sines[0], (nint)(bits & 511) * 2);
        ref double cosine = ref Unsafe.Add(ref sine, 2 * SineTable.Quarter);
        DoubleDouble linear = Product(cosine, r);
        DoubleDouble head = OrderedSum(sine, linear.Hi);
        double small = head.Lo + linear.Lo + Lanes.MultiplyAdd(Unsafe.Add(ref cosine, 1), r, Unsafe.Add(ref sine, 1));
        small = Lanes.MultiplyAdd(cosine, Lanes.MultiplyAdd(square * r, odd, reduced.Lo), small);
        return OrderedSum(head.Hi, Lanes.MultiplyAdd(sine, Lanes.MultiplyAdd(square, even, -r * reduced.Lo), small));
    }
}
