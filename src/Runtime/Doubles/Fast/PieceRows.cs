using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The arithmetic of the rows of a <see cref="PieceTable"/>. The generator's bounds count its roundings, fused or not, and the vector
/// forms repeat it step by step, so all three must change together. Calls overlap in the processor only as far as chains are short.
/// </summary>
internal static partial class PieceRows
{
    /// <summary>A short row holds the centre, the least accurate value, the corrections of 2 coefficients, and 12 coefficients.</summary>
    public const int ShortRow = 16;

    /// <summary>A long row holds the centre, the absolute and the relative error, the corrections of 5 coefficients, and 16 coefficients.</summary>
    public const int LongRow = 3 + LongCorrections + LongTerms;

    public const int LongCorrections = 5;

    public const int LongTerms = 16;

    /// <summary>2^-57: the absolute error of <see cref="QuickLog(double)"/>.</summary>
    public const double QuickLogError = 6.938893903907228e-18;

    /// <summary>
    /// 2^-53 + 2^-57: the relative error that <see cref="TimesExponential(DoubleDouble, DoubleDouble, double)"/> adds before its last rounding.
    /// </summary>
    public const double QuickExpError = 1.1796119636642288e-16;

    /// <summary>The absolute error of a correction that underflows.</summary>
    public const double Underflow = 4 * double.Epsilon;

    /// <summary>
    /// A row with an exponential has its slope in its second place: in a short row for each <see cref="SlopeUnit"/>. These last bits of the
    /// slope hold, after 7 zeros, a power of two that is factored out too.
    /// </summary>
    public const long ScaleBits = (1 << 19) - 1;

    /// <summary>log(2)/128.</summary>
    public const double SlopeUnit = ExpTable.StepHi + ExpTable.StepLo;

    private const double Unit2 = SlopeUnit * SlopeUnit / 2;
    private const double Unit3 = Unit2 * SlopeUnit / 3;
    private const double Unit4 = Unit3 * SlopeUnit / 4;
    private const double Unit5 = Unit4 * SlopeUnit / 5;

    [MethodImpl(Jit.Inline)]
    public static double At(ref double row, int column) => Unsafe.Add(ref row, column);

    /// <summary>A polynomial of degree 11 by Estrin's scheme. Its constant term is zero, or at least twice the next.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble Short(ref double row, double t)
    {
        double square = t * t;
        double far = MultiplyAdd(Linear(ref row, 14, t), square, Linear(ref row, 12, t));
        double middle = MultiplyAdd(Linear(ref row, 10, t), square, Linear(ref row, 8, t));
        double rest = MultiplyAdd(MultiplyAdd(far, square * square, middle), square, Linear(ref row, 6, t));
        (double constant, double slope) = (At(ref row, 4), At(ref row, 5));
        double head = MultiplyAdd(slope, t, constant);
        return new(head, MultiplyAdd(rest, square, Exactly(slope, t, constant - head) + Linear(ref row, 2, t)));
    }

    /// <summary>A polynomial of degree 15. The t of a double has no correction, and is not shifted.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble Long(ref double row, double t, double tLo, bool isShifted)
    {
        double square = t * t,
            fourth = square * square;
        double far = MultiplyAdd(MultiplyAdd(Linear(ref row, 22, t), square, Linear(ref row, 20, t)), square, Linear(ref row, 18, t));
        double rest = MultiplyAdd(far, fourth, MultiplyAdd(Linear(ref row, 16, t), square, Linear(ref row, 14, t)));
        var sum = new DoubleDouble(At(ref row, 12), MultiplyAdd(MultiplyAdd(rest, t, At(ref row, 13)), t, At(ref row, 7)));
        sum = SmallStep(sum, t, tLo, isShifted, At(ref row, 11), At(ref row, 6));
        sum = Step(sum, t, tLo, isShifted, At(ref row, 10), At(ref row, 5));
        sum = Step(sum, t, tLo, isShifted, At(ref row, 9), At(ref row, 4));
        return SmallStep(sum, t, tLo, isShifted, At(ref row, 8), At(ref row, 3));
    }

    /// <summary>The logarithm of the size of a normal number, as a multiple of 2^-42 and a rest under 2^-7.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble QuickLog(double x)
    {
        // As in DoubleDouble.Log. The first term left out, r^7/7, is under 2^-58.
        long bits = BitConverter.DoubleToInt64Bits(x) & long.MaxValue,
            offset = bits - LogTable.FirstBits;
        double k = offset >> 52;
        ref double inverse = ref Unsafe.Add(ref LogTable.Rows[0], (nint)((offset >> 43) & (127 * 4)));
        double r = Exactly(BitConverter.Int64BitsToDouble(bits - (offset & (-1L << 52))), inverse, -1),
            square = r * r;
        double far = MultiplyAdd(square, -1.0 / 6, MultiplyAdd(r, 1.0 / 5, -1.0 / 4));
        double first = MultiplyAdd(k, LogTable.Log2Lo, At(ref inverse, 3)) + r;
        return new(MultiplyAdd(k, LogTable.Log2Hi, At(ref inverse, 2)),
            MultiplyAdd(MultiplyAdd(far, square, MultiplyAdd(r, 1.0 / 3, -0.5)), square, first));
    }

    /// <summary>A value times the exponential of a short row. Neither waits for the other until the last three steps.</summary>
    [MethodImpl(Jit.Inline)]
    public static double TimesExponential(DoubleDouble value, DoubleDouble t, double slope)
    {
        // slope·t = k + r with |r| <= 1/2, so the first term left out is under 2^-60.
        double shifted = MultiplyAdd(slope, t.Hi, DoubleDouble.Shifter);
        long bits = BitConverter.DoubleToInt64Bits(shifted) + BitConverter.DoubleToInt64Bits(slope);
        double r = MultiplyAdd(slope, t.Lo, Exactly(slope, t.Hi, DoubleDouble.Shifter - shifted)),
            square = r * r;
        ref double power = ref Unsafe.Add(ref ExpTable.Powers[0], (nint)(bits & 127) * 2);
        double far = MultiplyAdd(MultiplyAdd(r, Unit5, Unit4), square, MultiplyAdd(r, Unit3, Unit2));
        double growth = MultiplyAdd(far, square, MultiplyAdd(r, SlopeUnit, At(ref power, 1)));
        double scaled = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(power) + (bits >> 7 << 52));
        return (value.Hi + MultiplyAdd(value.Hi + value.Lo, growth, value.Lo)) * scaled;
    }

    /// <summary>A value times the exponential of a long row.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble TimesExactExponential(DoubleDouble value, DoubleDouble t, double slope)
    {
        DoubleDouble exponent = DoubleDouble.Product(slope, t.Hi);
        DoubleDouble product = Times(value, DoubleDouble.Exp(new(exponent.Hi, MultiplyAdd(slope, t.Lo, exponent.Lo))));
        return DoubleDouble.Scale(product, ScaleOf(slope));
    }

    /// <summary>The power of two in the last bits of a slope.</summary>
    [MethodImpl(Jit.Inline)]
    public static double ScaleOf(double slope) => BitConverter.Int64BitsToDouble(((BitConverter.DoubleToInt64Bits(slope) >> 7) + 1023) << 52);

    /// <summary>A value times a power of t. The codes 0 to 2 stand for the powers -3 to -1, and 3 to 7 for 2 to 6.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble TimesPower(DoubleDouble value, double t, int code)
    {
        value = DoubleDouble.OrderedSum(value.Hi, value.Lo);
        for (int k = 1; code >= 3 && k < code; k++)
        {
            DoubleDouble product = DoubleDouble.Product(value.Hi, t);
            value = new(product.Hi, MultiplyAdd(value.Lo, t, product.Lo));
        }

        for (int k = code; k < 3; k++)
        {
            double quotient = value.Hi / t;
            value = new(quotient, (Exactly(-quotient, t, value.Hi) + value.Lo) / t);
        }

        return value;
    }

    /// <summary>A modulus times the sine of the polynomial in the next row, plus that in the row after if the wave is raised.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble TimesWave(DoubleDouble modulus, ref double row, double t, double tLo, bool isShifted, bool isRaised)
    {
        DoubleDouble phase = Long(ref Unsafe.Add(ref row, LongRow), t, tLo, isShifted);
        DoubleDouble wave = Times(modulus, DoubleDouble.Sin(DoubleDouble.OrderedSum(phase.Hi, phase.Lo)));
        return isRaised ? Raise(wave, ref row, t, tLo) : wave;
    }

    private static DoubleDouble Raise(DoubleDouble wave, ref double row, double t, double tLo)
    {
        DoubleDouble level = Long(ref Unsafe.Add(ref row, 2 * LongRow), t, tLo, isShifted: true);
        DoubleDouble sum = DoubleDouble.Sum(level.Hi, wave.Hi);
        return new(sum.Hi, sum.Lo + level.Lo + wave.Lo);
    }

    /// <summary>The product with a number whose correction is under an ulp.</summary>
    [MethodImpl(Jit.Inline)]
    private static DoubleDouble Times(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble product = DoubleDouble.Product(a.Hi, b.Hi);
        return new(product.Hi, MultiplyAdd(a.Lo, b.Hi, MultiplyAdd(a.Hi, b.Lo, product.Lo)));
    }

    /// <summary>a·b + c where they cancel, with no more than roundings of the result.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Exactly(double a, double b, double c) => IsFused ? MultiplyAdd(a, b, c) : (a * b) + c + Wide.ProductError(a, b, a * b);

    [MethodImpl(Jit.Inline)]
    private static double Linear(ref double row, int column, double t) => MultiplyAdd(At(ref row, column + 1), t, At(ref row, column));

    /// <summary>
    /// <see cref="Step(DoubleDouble, double, double, bool, double, double)"/> in half the operations.
    /// It keeps its roundings if the next coefficient is zero or twice the product, and else loses one
    /// of the product. That is too much where the slope or the curvature vanishes, so their steps are never this one.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static DoubleDouble SmallStep(DoubleDouble sum, double t, double tLo, bool isShifted, double next, double nextLo)
    {
        double head = MultiplyAdd(sum.Hi, t, next),
            small = Exactly(sum.Hi, t, next - head) + (isShifted ? MultiplyAdd(sum.Hi, tLo, nextLo) : nextLo);
        return new(head, MultiplyAdd(sum.Lo, t, small));
    }

    /// <summary>One step of Horner's rule that keeps its roundings in the correction.</summary>
    [MethodImpl(Jit.Inline)]
    private static DoubleDouble Step(DoubleDouble sum, double t, double tLo, bool isShifted, double next, double nextLo)
    {
        DoubleDouble product = DoubleDouble.Product(sum.Hi, t);
        DoubleDouble total = DoubleDouble.Sum(next, product.Hi);
        double small = total.Lo + (product.Lo + nextLo);
        return new(total.Hi, MultiplyAdd(sum.Lo, t, isShifted ? MultiplyAdd(sum.Hi, tLo, small) : small));
    }
}
