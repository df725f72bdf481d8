using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A double-double number with an exponent of its own and a running bound on its error. It allocates nothing
/// and uses only the operations that IEEE 754 rounds correctly, so every machine computes the same bits.
/// </summary>
/// <remarks>
/// The value is (hi + lo ± error)·2^exponent. NaN without an error is a value that is surely not real. An infinite
/// error means that nothing is known, and hi is then what plain floating point would give. Past an exponent of
/// 2^51 only the sign and the logarithm of a number are known.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly partial struct Wide
{
    /// <summary>2^-53, the relative error of one rounding.</summary>
    internal const double Roundoff = 1.1102230246251565e-16;

    private const double Large = 3.402823669209385e38;
    private const double Small = 1 / Large;
    private const double LargestExactExponent = 2251799813685248;

    private readonly double hi;
    private readonly double lo;
    private readonly double error;
    private readonly double exponent;

    /// <summary>Creates (hi + lo ± error)·2^exponent, where lo is at most half an ulp of hi.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wide(double hi, double lo, double error, double exponent = 0)
    {
        this.hi = hi;
        this.lo = lo;
        this.error = error;
        this.exponent = exponent;
        if (Math.Abs(hi) + error is not (>= Small and <= Large))
        {
            this = Normalize(hi, lo, error, exponent);
        }
    }

    private Wide(double hi, double error)
    {
        this.hi = hi;
        this.error = error;
    }

    /// <summary>A number of which nothing is known.</summary>
    public static Wide Unknown => Guess(double.NaN);

    internal double Hi => hi;

    internal double Lo => lo;

    internal double Error => error;

    internal double Exponent => exponent;

    internal bool IsUnknown => error > double.MaxValue;

    internal bool IsNotReal => double.IsNaN(hi) && error == 0;

    /// <summary>Whether it is exactly zero.</summary>
    public bool IsZero => hi == 0 && error == 0;

    /// <summary>Whether it is a real number with a finite error.</summary>
    public bool IsFinite => Math.Abs(hi) + error <= double.MaxValue;

    internal bool IsPositive => hi > error * 1.0000001;

    internal bool IsNegative => -hi > error * 1.0000001;

    internal bool HasSign => Math.Abs(hi) > error * 1.0000001;

    /// <summary>Whether the midpoint is a power of two or zero, so that a product with it is exact.</summary>
    internal bool IsPowerOfTwo => lo == 0 && BitConverter.DoubleToInt64Bits(hi) << 12 == 0;

    internal bool IsInteger => error == 0 && IsFinite && (this - Floor(this)).IsZero;

    /// <summary>The midpoint, as an exact number.</summary>
    internal Wide Middle => new(hi, lo, 0, exponent);

    /// <summary>The error, as an exact number.</summary>
    internal Wide Radius => new(error, 0, 0, exponent);

    /// <summary>An upper bound of the absolute value.</summary>
    internal double Bound => Scale(Math.Abs(hi) + error, exponent);

    /// <summary>A lower bound of a positive number; zero for any other.</summary>
    internal double Least => IsPositive ? Scale(hi - error, exponent) * (1 - (4 * Roundoff)) : 0;

    private bool HasOnlyMagnitude => Math.Abs(exponent) > LargestExactExponent;

    /// <summary>Converts a number exactly.</summary>
    public static implicit operator Wide(double value) => new(value, 0, 0);

    /// <summary>The negation.</summary>
    public static Wide operator -(Wide a) => new(-a.hi, -a.lo, a.error, a.exponent);

    /// <summary>The sum.</summary>
    public static Wide operator +(Wide a, Wide b) =>
        a.exponent == b.exponent && Math.Abs(a.hi + b.hi) + a.error + b.error <= double.MaxValue && !a.HasOnlyMagnitude
            ? Add(a, b.hi, b.lo, b.error)
            : AddApart(a, b);

    /// <summary>The difference.</summary>
    public static Wide operator -(Wide a, Wide b) => a + -b;

    /// <summary>The product.</summary>
    public static Wide operator *(Wide a, Wide b)
    {
        double p = a.hi * b.hi;
        double spread = (Math.Abs(a.hi) * b.error) + ((Math.Abs(b.hi) + b.error) * a.error);
        double exponent = a.exponent + b.exponent;
        if (!(Math.Abs(p) + spread <= double.MaxValue))
        {
            return Special(p, a, b);
        }

        if ((a.HasOnlyMagnitude || b.HasOnlyMagnitude) && !a.IsZero && !b.IsZero && Cancels(a.exponent, b.exponent))
        {
            return Unknown;
        }

        if (a.error * b.error > Broad * Math.Abs(p))
        {
            return BroadProduct(a, b);
        }

        double left = a.hi * b.lo;
        double right = a.lo * b.hi;
        double e = ProductError(a.hi, b.hi, p);
        double low = e + (left + right);
        double high = low == 0 ? p : p + low;
        if ((a.lo != 0 || b.lo != 0) && !a.IsPowerOfTwo && !b.IsPowerOfTwo)
        {
            spread += Roundoff * ((3 * (Math.Abs(left) + Math.Abs(right))) + Math.Abs(low));
        }

        return new(high, low - (high - p), spread, exponent);
    }

    /// <summary>The quotient.</summary>
    public static Wide operator /(Wide a, Wide b)
    {
        double q = a.hi / b.hi;
        if (!a.IsFinite || !b.IsFinite || b.IsZero)
        {
            return a.HasSign || !b.IsZero || a.IsNotReal
                ? Special(a.IsFinite && double.IsInfinity(b.hi) ? 0 * q : q, a, b, !b.IsZero && a.IsFinite)
                : Guess(q);
        }

        if (!b.HasSign || ((a.HasOnlyMagnitude || b.HasOnlyMagnitude) && !a.IsZero && Cancels(a.exponent, -b.exponent)))
        {
            return Guess(b.HasSign ? double.NaN : Scale(q, a.exponent - b.exponent));
        }

        if (b.IsBroad)
        {
            return a * Hull(1 / b.Lower, 1 / b.Upper);
        }

        double p = q * b.hi;
        double rest = a.hi - p - ProductError(q, b.hi, p);
        double cross = q * b.lo;
        double low = (rest + a.lo - cross) / b.hi;
        double high = low == 0 ? q : q + low;
        double lost = 5 * Roundoff * (Math.Abs(rest) + Math.Abs(a.lo) + Math.Abs(cross));
        return new(high, low - (high - q), (a.error + (Math.Abs(q) * b.error) + lost) / (Math.Abs(b.hi) - b.error), a.exponent - b.exponent);
    }

    /// <summary>The absolute value.</summary>
    public static Wide Abs(Wide a) =>
        a.hi < 0 ? -a
        : a.hi == 0 ? a + 0
        : a;

    /// <summary>-1, 0 or 1.</summary>
    public static Wide Sign(Wide a)
    {
        if (a.HasSign || a.error == 0)
        {
            return a.HasSign ? Math.Sign(a.hi) : a;
        }

        return a.IsFinite ? new(0, 0, 1) : Unknown;
    }

    /// <summary>The largest integer that is not above the argument.</summary>
    public static Wide Floor(Wide a)
    {
        if (!a.IsFinite || (a.exponent > 800 && !a.HasOnlyMagnitude))
        {
            return a.AddError(a.IsFinite && a.error != 0 ? 1 : 0);
        }

        double high = a.ToDouble();
        Wide floor = Math.Floor(high) != high ? Math.Floor(high) : (Wide)high + Math.Floor(Scale(a.lo, a.exponent));
        floor = a.IsNegative && high == 0 ? -1 : floor;
        return a.error == 0 || ((a - floor).IsPositive && (a - floor - 1).IsNegative) ? floor : floor.AddError(a.Radius + 1);
    }

    /// <summary>One of two values, as a condition is positive or not.</summary>
    public static Wide IfPositive(Wide condition, Wide a, Wide b)
    {
        if (condition.HasSign || condition.error == 0)
        {
            return condition.IsNotReal ? condition : (condition.IsPositive ? a : b);
        }

        // One case may be real and the other not.
        return a.IsNotReal != b.IsNotReal ? Unknown : (condition.hi > 0 ? a : b).AddError(a - b);
    }

    /// <summary>
    /// The same number with the size of another added to its error. A number known only in magnitude absorbs one that is no larger.
    /// </summary>
    public Wide AddError(Wide size) =>
        size.IsZero || (HasOnlyMagnitude && size.IsFinite && size.exponent <= exponent + (1e-14 * Math.Abs(exponent)))
            ? this
            : this + new Wide(0, 0, Math.Abs(size.hi) + size.error, size.exponent);

    /// <summary>The midpoint, rounded.</summary>
    public double ToDouble() => exponent == 0 ? hi : Scale(hi, exponent);

    /// <summary>Whether the relative error is at most a tolerance, or the error cannot change the rounded value.</summary>
    public bool IsWithin(double tolerance) =>
        error <= tolerance * Math.Abs(hi)
            ? !IsUnknown
            : error == 0 || Scale(error, exponent + 1) == 0 || (IsFinite && Scale(Math.Abs(hi) - error, exponent) > double.MaxValue);

    /// <summary>Whether <see cref="ToDouble"/> is the true value, correctly rounded. A subnormal one would be rounded twice.</summary>
    public bool IsRounded =>
        IsFinite ? Lower.ToDouble() == Upper.ToDouble() && (Math.Abs(ToDouble()) > 2.3e-308 || Shift(2).Bound == 0) : error == 0;

    /// <summary>Whether this number and another may be equal.</summary>
    public bool Overlaps(Wide other) => !IsNotReal && !(this - other).HasSign;

    /// <summary>
    /// Whether the error is small beside the change to a neighbour, the value at an argument larger by one part in 2^44.
    /// The error is then less than what rounding the argument would cause.
    /// </summary>
    public bool IsWithinConditionOf(Wide neighbour) => IsFinite && neighbour.IsFinite && (Abs(this - neighbour) - (Radius * 1024)).IsPositive;

    /// <summary>The midpoint, rounded, or zero if the number may be zero.</summary>
    public double ToDoubleOrZero() => hi != 0 && Math.Abs(hi) <= error && !IsUnknown ? 0 : ToDouble();

    /// <summary>The value times a power of two, which is a whole number or infinite.</summary>
    internal static double Scale(double value, double power)
    {
        int rest = (int)Math.Max(-2200, Math.Min(2200, power));
        while (rest != 0)
        {
            // The short step comes first, so that a subnormal result is rounded once.
            int step = rest % 900 != 0 ? rest % 900 : Math.Sign(rest) * 900;
            value *= BitConverter.Int64BitsToDouble((long)(step + 1023) << 52);
            rest -= step;
        }

        return value;
    }

    /// <summary>The floor of the binary logarithm of the absolute value, which is finite and not zero.</summary>
    internal static int Binade(double value)
    {
        int field = (int)(BitConverter.DoubleToInt64Bits(value) >> 52) & 0x7FF;
        return field == 0 && value != 0 ? Binade(value * Large) - 128 : field - 1023;
    }

    internal Wide Shift(double power) => new(hi, lo, error, exponent + power);

    /// <summary>The absolute value relative to another's, roughly.</summary>
    internal double Over(Wide other) => hi == 0 ? 0 : Scale(Math.Abs(hi / other.hi), exponent - other.exponent);

    private static Wide Guess(double value) => new(value, double.PositiveInfinity);

    private static Wide Normalize(double hi, double lo, double error, double exponent)
    {
        double size = Math.Abs(hi) + error;
        if (size == 0 || !(size <= double.MaxValue))
        {
            return error == 0 ? new(hi, 0) : Guess(hi);
        }

        int shift = Binade(size);
        return new(Scale(hi, -shift), Scale(lo, -shift), Scale(error, -shift), exponent + shift);
    }

    /// <summary>The result of an operation on an infinity, a NaN or an unknown number.</summary>
    private static Wide Special(double value, Wide a, Wide b, bool ignoresSigns = false)
    {
        if (a.IsNotReal || b.IsNotReal)
        {
            return double.NaN;
        }

        bool isSure = !a.IsUnknown && !b.IsUnknown && (ignoresSigns || ((a.HasSign || a.IsZero) && (b.HasSign || b.IsZero)));
        return isSure && !double.IsNaN(value) ? value : Guess(value);
    }

    /// <summary>Whether the sum of two exponents, one of them inexact, is meaningless.</summary>
    private static bool Cancels(double a, double b) =>
        !(Math.Abs(a + b) >= Math.Max(LargestExactExponent + 1, Math.Max(Math.Abs(a), Math.Abs(b)) / 16));

    private static Wide AddApart(Wide a, Wide b)
    {
        if (!a.IsFinite || !b.IsFinite)
        {
            return Special(a.IsUnknown || b.IsUnknown ? a.ToDouble() + b.ToDouble() : a.hi + b.hi, a, b, ignoresSigns: true);
        }

        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        if (a.exponent < b.exponent)
        {
            return AddApart(b, a);
        }

        double gap = b.exponent - a.exponent;
        if (a.HasOnlyMagnitude && b.HasOnlyMagnitude && !(gap <= (-1e-12 * Math.Abs(a.exponent)) - 400))
        {
            return a.HasSign && b.HasSign && a.hi * b.hi > 0 ? a
                : a.exponent < 0 ? new(0, 0, 1, a.exponent)
                : Unknown;
        }

        if (gap < -500)
        {
            // Past this gap the smaller number is under 2^-370 in the scale of the larger.
            return new(a.hi, a.lo, a.error + 4.2e-112, a.exponent);
        }

        return Add(a, Scale(b.hi, gap), Scale(b.lo, gap), Scale(b.error, gap));
    }

    /// <summary>Adds a number in the same scale. Only the sums of low parts round, so the sum of two doubles is exact.</summary>
    private static Wide Add(Wide a, double hi, double lo, double error)
    {
        double s = a.hi + hi;
        double e = SumError(a.hi, hi, s);
        double t = a.lo + lo;
        double low = e + t;
        double high = low == 0 ? s : s + low;
        double lost = Math.Abs(SumError(a.lo, lo, t)) + Math.Abs(SumError(e, t, low));
        return new(high, SumError(s, low, high), a.error + error + lost, a.exponent);
    }

    /// <summary>a + b - sum exactly (Knuth).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double SumError(double a, double b, double sum)
    {
        double part = sum - a;
        return a - (sum - part) + (b - part);
    }

    /// <summary>a·b - product exactly, with or without a fused instruction (Dekker).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double ProductError(double a, double b, double product)
    {
        if (Lanes.IsFused)
        {
            return Lanes.MultiplyAdd(a, b, -product);
        }

        double a1 = 134217729 * a;
        double b1 = 134217729 * b;
        a1 -= a1 - a;
        b1 -= b1 - b;
        return (a1 * b1) - product + (a1 * (b - b1)) + ((a - a1) * b1) + ((a - a1) * (b - b1));
    }
}
