using TransseriesDsl.Balls;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// A closed interval between exact balls; a missing end is infinite. Unlike a ball, it stays tight when it is wide. The default
/// is the whole line.
/// </summary>
internal readonly struct RealRange(Ball? lower, Ball? upper)
{
    public static RealRange All => default;

    /// <summary>Where all that tends to zero lies eventually. Any neighbourhood of zero would serve.</summary>
    public static RealRange Negligible { get; } = new(-BallMath.PowerOfTwo(-64), BallMath.PowerOfTwo(-64));

    public Ball? Lower { get; } = lower is { IsFinite: true } end ? end.Lower : (Ball?)null;

    public Ball? Upper { get; } = upper is { IsFinite: true } end ? end.Upper : (Ball?)null;

    public bool IsFinite => Lower is not null && Upper is not null;

    /// <summary>1 or -1 if all its points have that sign, else 0.</summary>
    public int Sign =>
        Lower?.Sign > 0 ? 1
        : Upper?.Sign < 0 ? -1
        : 0;

    public static implicit operator RealRange(Ball value) => new(value, value);

    public static implicit operator RealRange(int value) => new(value, value);

    /// <summary>The interval between two fractions, of which a missing one is infinite.</summary>
    public static RealRange Between((Rational? Least, Rational? Most) ends) =>
        new(ends.Least is { } least ? Ball.From(least, 64) : (Ball?)null, ends.Most is { } most ? Ball.From(most, 64) : (Ball?)null);

    public static RealRange operator -(RealRange a) => new(-a.Upper, -a.Lower);

    public static RealRange operator +(RealRange a, RealRange b) => new(a.Lower + b.Lower, a.Upper + b.Upper);

    public static RealRange operator -(RealRange a, RealRange b) => a + -b;

    public static RealRange operator *(RealRange a, RealRange b)
    {
        if (a.Upper?.Sign <= 0 && a.Lower is not { Sign: >= 0 })
        {
            return -(-a * b);
        }

        if (a.Lower is not { Sign: >= 0 })
        {
            return Hull(new RealRange(a.Lower, 0) * b, new RealRange(0, a.Upper) * b);
        }

        return new((b.Lower?.Sign >= 0 ? a.Lower : a.Upper) * b.Lower, (b.Upper?.Sign <= 0 ? a.Lower : a.Upper) * b.Upper);
    }

    public static RealRange operator /(RealRange a, RealRange b) => a * b.Inverse();

    /// <summary>The interval between two fractions, of which a missing one is infinite.</summary>
    public static RealRange Between(Rational? lower, Rational? upper, int bits) =>
        new(lower is { } a ? Ball.From(a, bits) : (Ball?)null, upper is { } b ? Ball.From(b, bits) : (Ball?)null);

    public static RealRange Hull(RealRange a, RealRange b) =>
        new(
            a.Lower is null || (a.Lower - b.Lower)?.Sign <= 0 ? a.Lower : b.Lower,
            a.Upper is null || (a.Upper - b.Upper)?.Sign >= 0 ? a.Upper : b.Upper
        );

    /// <summary>The part within another interval. If there is none, the result is <see cref="IsEmpty"/>.</summary>
    public RealRange Within(RealRange other) =>
        new(
            Lower is null || (Lower - other.Lower)?.Sign < 0 ? other.Lower : Lower,
            Upper is null || (Upper - other.Upper)?.Sign > 0 ? other.Upper : Upper
        );

    public bool IsEmpty() => (Upper - Lower)?.Sign < 0;

    public bool Contains(RealRange other) =>
        (Lower is null || (other.Lower - Lower)?.Sign >= 0) && (Upper is null || (Upper - other.Upper)?.Sign >= 0);

    /// <summary>The reciprocals of its points other than zero.</summary>
    public RealRange Inverse()
    {
        if (Lower?.Sign >= 0)
        {
            return new(Upper is { Sign: > 0 } end ? 1 / end : 0, 1 / Lower.Value);
        }

        return Upper?.Sign <= 0 ? -(-this).Inverse() : All;
    }

    public RealRange Abs() =>
        Lower?.Sign >= 0 ? this
        : Upper?.Sign <= 0 ? -this
        : Hull(new(0, Upper), new(0, -Lower));

    public RealRange Pow(long exponent)
    {
        if (exponent <= 0)
        {
            return exponent == 0 ? 1 : Pow(-exponent).Inverse();
        }

        RealRange monotone = exponent % 2 == 0 ? Abs() : this;
        Ball? Raise(Ball? end) => end is { } value ? BallMath.Pow(value, exponent) : (Ball?)null;
        return new(Raise(monotone.Lower), Raise(monotone.Upper));
    }

    /// <summary>A ball that holds it; indeterminate if an end is infinite.</summary>
    public Ball ToBall() => IsFinite ? Ball.Union(Lower!.Value, Upper!.Value) : Ball.Indeterminate;

    public override string ToString() => $"[{Lower?.ToString() ?? "-inf"}, {Upper?.ToString() ?? "inf"}]";
}
