using System.ComponentModel;
using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A double with its rounding errors and a bound on what is still missing: (hi + lo) ± error, where lo is a few ulps of hi.
/// The quick kernels of special functions take and return it. It has no exponent of its own, and they keep about 62 bits.
/// An overflow, an underflow or an undefined step leaves a bound that no test accepts.
/// </summary>
/// <remarks>Helpers take it by reference, since a copy of fields that were just written one by one stalls the processor.</remarks>
/// <param name="hi">The nearest double.</param>
/// <param name="lo">The correction.</param>
/// <param name="error">A bound on the absolute error of their sum.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly partial struct Compensated(double hi, double lo, double error)
{
    /// <summary>2^-53, the relative error of one rounding.</summary>
    private const double U = Wide.Roundoff;

    /// <summary>The relative error of a product or a quotient whose factors have low parts of up to 2^5 roundings each: 2^-92.</summary>
    private const double ProductLoss = 2.1e-28;

    /// <summary>Covers the low part of a product that underflows, and is large enough that scaling it makes no slow subnormal.</summary>
    private const double Underflow = 1e-290;

    private readonly double hi = hi;
    private readonly double lo = lo;
    private readonly double error = error;

    /// <summary>Creates a pair with a bound on its error.</summary>
    [MethodImpl(Jit.Inline)]
    public Compensated(DoubleDouble midpoint, double error)
        : this(midpoint.Hi, midpoint.Lo, error) { }

    /// <summary>The bound.</summary>
    public double Error
    {
        [MethodImpl(Jit.Inline)]
        get => error;
    }

    /// <summary>The nearest double to the midpoint.</summary>
    internal double Value
    {
        [MethodImpl(Jit.Inline)]
        get => hi + lo;
    }

    private static Compensated Failed
    {
        [MethodImpl(Jit.Inline)]
        get => new(double.NaN, 0, double.NaN);
    }

    /// <summary>Whether it leaves most of the tolerance to the rest of a formula, so that no other method need be tried.</summary>
    private bool IsSharp => error <= U * Math.Abs(hi);

    private bool IsWhole => lo == 0 && error == 0 && hi == Math.Round(hi);

    /// <summary>Whether it is 0 or a negative integer, which as a parameter ends a hypergeometric series.</summary>
    private bool EndsSeries => hi <= 0 && IsWhole;

    private Compensated Halved
    {
        [MethodImpl(Jit.Inline)]
        get => new(0.5 * hi, 0.5 * lo, Fma(0.5, error, Underflow));
    }

    /// <summary>The midpoint as an exact number.</summary>
    private Compensated Bare
    {
        [MethodImpl(Jit.Inline)]
        get => new(hi, lo, 0);
    }

    /// <summary>The midpoint with a low part of under an ulp, as the kernels take it.</summary>
    public DoubleDouble Midpoint
    {
        [MethodImpl(Jit.Inline)]
        get => DoubleDouble.OrderedSum(hi, lo);
    }

    /// <summary>Converts a number exactly.</summary>
    [MethodImpl(Jit.Inline)]
    public static implicit operator Compensated(double value) => new(value, 0, 0);

    /// <summary>The negation.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated operator -(Compensated a) => new(-a.hi, -a.lo, a.error);

    /// <summary>The sum.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated operator +(Compensated a, Compensated b)
    {
        double sum = a.hi + b.hi,
            lows = a.lo + b.lo;
        return Gathered(sum, Wide.SumError(a.hi, b.hi, sum) + lows, Fma(U, Math.Abs(lows), a.error + b.error));
    }

    /// <summary>The sum.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated operator +(Compensated a, double b)
    {
        double sum = a.hi + b;
        return Gathered(sum, Wide.SumError(a.hi, b, sum) + a.lo, a.error);
    }

    /// <summary>The sum.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated operator +(double a, Compensated b) => b + a;

    /// <summary>The difference.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated operator -(Compensated a, Compensated b) => a + -b;

    /// <summary>The difference.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated operator -(Compensated a, double b) => a + -b;

    /// <summary>The difference.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated operator -(double a, Compensated b) => -b + a;

    /// <summary>The product. Its low part is left as it comes, so that of n factors may reach n roundings; no kernel has long products.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated operator *(Compensated a, Compensated b)
    {
        double p = a.hi * b.hi;
        double spread = Fma(Math.Abs(a.hi), b.error, Fma(Math.Abs(b.hi) + b.error, a.error, Fma(Math.Abs(p), ProductLoss, Underflow)));
        return new(p, Fma(a.hi, b.lo, Fma(a.lo, b.hi, Wide.ProductError(a.hi, b.hi, p))), spread);
    }

    /// <summary>The product.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated operator *(Compensated a, double b)
    {
        double p = a.hi * b;
        return new(p, Fma(a.lo, b, Wide.ProductError(a.hi, b, p)), Fma(Math.Abs(b), a.error, Fma(Math.Abs(p), ProductLoss, Underflow)));
    }

    /// <summary>The product.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated operator *(double a, Compensated b) => b * a;

    /// <summary>The quotient.</summary>
    [MethodImpl(Jit.Inline)]
    public static Compensated operator /(Compensated a, Compensated b)
    {
        double inverse = 1 / b.hi,
            q = a.hi * inverse;
        double rest = DoubleDouble.Remainder(a.hi, q, b.hi) + Fma(-q, b.lo, a.lo);

        double size = Math.Abs(inverse),
            relative = b.error * size;
        double spread = Fma(Math.Abs(q), Fma(relative, 1.01, ProductLoss), Fma(a.error + Underflow, 1.01 * size, Underflow));
        return new(q, rest * inverse, relative < 1e-3 && size > Underflow ? spread : double.NaN);
    }

    /// <summary>The absolute value.</summary>
    [MethodImpl(Jit.Inline)]
    internal static Compensated Abs(Compensated a) => a.Scaled(SignOf(a.hi));

    /// <summary>The square root.</summary>
    [MethodImpl(Jit.Inline)]
    internal static Compensated Sqrt(Compensated a)
    {
        double root = Math.Sqrt(a.hi),
            half = 0.5 / root;
        double spread = Fma(a.error + Underflow, 1.01 * half, root * ProductLoss);
        return new(root, (DoubleDouble.Remainder(a.hi, root, root) + a.lo) * half, a.error <= 1e-3 * a.hi ? spread : double.NaN);
    }

    /// <summary>The result of a function that has only a double-double kernel.</summary>
    public static Compensated From(Wide value) =>
        value.IsFinite && Math.Abs(value.Exponent) < 800
            ? new(value.ToDouble(), Wide.Scale(value.Lo, value.Exponent), Wide.Scale(value.Error, value.Exponent) + Underflow)
            : Failed;

    /// <summary>The argument of a function that has only a double-double kernel.</summary>
    public Wide ToWide() => double.IsNaN(error + (0 * (hi + lo))) ? Wide.Unknown : ((Wide)hi + lo).AddError(error);

    [MethodImpl(Jit.Inline)]
    private static double Fma(double a, double b, double c) => Lanes.MultiplyAdd(a, b, c);

    /// <summary>(-1)^n, for a whole n.</summary>
    private static double SignOfPower(double n) => n == 2 * Math.Round(0.5 * n) ? 1 : -1;

    /// <summary>The product with 1 or -1.</summary>
    [MethodImpl(Jit.Inline)]
    private Compensated Scaled(double sign) => new(hi * sign, lo * sign, error);

    [MethodImpl(Jit.Inline)]
    private Compensated Widened(double more) => new(hi, lo, error + more);

    /// <summary>A high part and a rounded low part that may be as large. The bound covers that rounding, and the one that this may add.</summary>
    [MethodImpl(Jit.Inline)]
    private static Compensated Gathered(double high, double low, double error)
    {
        double sum = high + low;
        return new(sum, low - (sum - high), Fma(3 * U, Math.Abs(low), error));
    }
}
