namespace TransseriesDsl.CompilerServices;

/// <summary>A complex number in either arithmetic. A part that is exactly zero costs nothing, and absorbs any factor.</summary>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
internal struct Rectangle<T>(Real<T> re, Real<T> im)
    where T : struct, IArithmetic<T>
{
    private T re = re.Value;
    private T im = im.Value;

    public readonly Real<T> Re => re;

    public readonly Real<T> Im => im;

    public bool IsZero => re.IsZero && im.IsZero;

    public bool IsReal => im.IsZero;

    public bool IsFinite => re.IsFinite && im.IsFinite;

    /// <summary>An e such that the modulus is below 2^e.</summary>
    public double Size => IsReal ? re.Size : Math.Max(re.Size, im.Size) + 0.5;

    /// <summary>At least the modulus, as <see cref="Real{T}.Bound"/> is.</summary>
    public double Bound => (re.IsZero ? 0 : Re.Bound) + (im.IsZero ? 0 : Im.Bound);

    /// <summary>An interval that reaches at least as far from zero as the modulus.</summary>
    public readonly Real<T> Reach => Re.Abs() + Im.Abs();

    public readonly Rectangle<T> Middle => new(Re.Middle, Im.Middle);

    public static implicit operator Rectangle<T>(Real<T> real) => new(real, default);

    public static implicit operator Rectangle<T>(double exact) => new(exact, default);

    public static Rectangle<T> operator -(Rectangle<T> a) => Of(a.re.Negated(), a.IsReal ? default : a.im.Negated());

    public static Rectangle<T> operator +(Rectangle<T> a, Rectangle<T> b) => Of(Plus(a.re, b.re), Plus(a.im, b.im));

    public static Rectangle<T> operator -(Rectangle<T> a, Rectangle<T> b) => a + -b;

    public static Rectangle<T> operator *(Rectangle<T> a, Rectangle<T> b) =>
        a.IsReal || b.IsReal
            ? Of(Times(a.re, b.re), a.IsReal ? Times(a.re, b.im) : Times(a.im, b.re))
            : Of(Plus(Times(a.re, b.re), a.im.Times(b.im).Negated()), Plus(Times(a.re, b.im), Times(a.im, b.re)));

    public static Rectangle<T> operator /(Rectangle<T> a, Rectangle<T> b) =>
        b.IsReal
            ? Of(a.re.IsZero && !a.IsReal ? default : a.re.Over(b.re), a.IsReal ? default : a.im.Over(b.re))
            : a * new Rectangle<T>(b.Re, -b.Im) / ((b.Re * b.Re) + (b.Im * b.Im));

    public Rectangle<T> Exp() => (IsReal ? 1 : new Rectangle<T>(Im.Cos(), Im.Sin())) * (re.IsZero ? 1 : Re.Exp());

    /// <summary>Widens the real part, and the imaginary part unless the error is known to be real.</summary>
    public Rectangle<T> Widen(Real<T> error, bool isReal) => error.Value.IsZero ? this : new(Re.Widen(error), isReal ? Im : Im.Widen(error));

    private static Rectangle<T> Of(T re, T im) => new() { re = re, im = im };

    private static T Plus(T a, T b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : a.Plus(b);

    private static T Times(T a, T b) => a.IsZero || b.IsZero ? default : a.Times(b);
}
