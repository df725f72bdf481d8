using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>An arithmetic of intervals, so that one kernel serves double-doubles and balls. The default value is an exact zero.</summary>
/// <typeparam name="T">The type itself.</typeparam>
internal interface IArithmetic<T>
    where T : struct
{
    int Bits { get; }

    /// <summary>Whether more bits can be had.</summary>
    bool CanExtend { get; }

    /// <summary>1 or -1 when proved, else 0.</summary>
    int Sign { get; }

    bool IsFinite { get; }

    bool IsExact { get; }

    /// <summary>Whether it is exactly zero.</summary>
    bool IsZero { get; }

    bool IsInteger { get; }

    /// <summary>The midpoint, rounded.</summary>
    double Estimate { get; }

    /// <summary>An e with |x| &lt; 2^e, and negative infinity for an exact zero.</summary>
    double Size { get; }

    T Middle { get; }

    /// <summary>The interval minus its midpoint.</summary>
    T Spread { get; }

    /// <summary>The same, with no more bits after the point than the arithmetic aims at.</summary>
    T Shortened { get; }

    T From(double exact);

    T Extended(int bits);

    T Negated();

    T Plus(in T other);

    T Times(in T other);

    T Over(in T other);

    /// <summary>Adds the largest absolute value in another interval to the radius.</summary>
    T Widen(in T error);

    /// <summary>Whichever of two kernels of a function belongs to this arithmetic.</summary>
    T Apply(in T other, Func<Wide, Wide, Wide> inWide, Func<Enclosure, Enclosure, Enclosure> inBalls);
}

public readonly partial struct Wide : IArithmetic<Wide>
{
    internal static Wide ValueOfPi => Pi;

    int IArithmetic<Wide>.Bits => 106;

    bool IArithmetic<Wide>.CanExtend => false;

    int IArithmetic<Wide>.Sign => HasSign ? Math.Sign(hi) : 0;

    bool IArithmetic<Wide>.IsFinite => IsFinite;

    bool IArithmetic<Wide>.IsExact => error == 0 && IsFinite;

    bool IArithmetic<Wide>.IsZero => IsZero;

    bool IArithmetic<Wide>.IsInteger => IsInteger;

    double IArithmetic<Wide>.Estimate => ToDouble();

    double IArithmetic<Wide>.Size =>
        IsZero ? double.NegativeInfinity
        : IsFinite ? exponent + Binade(Math.Abs(hi) + error) + 1
        : double.PositiveInfinity;

    Wide IArithmetic<Wide>.Middle => Middle;

    Wide IArithmetic<Wide>.Spread => new(0, 0, error, exponent);

    Wide IArithmetic<Wide>.Shortened => this;

    Wide IArithmetic<Wide>.From(double exact) => exact;

    Wide IArithmetic<Wide>.Extended(int bits) => this;

    Wide IArithmetic<Wide>.Negated() => -this;

    Wide IArithmetic<Wide>.Plus(in Wide other) => this + other;

    Wide IArithmetic<Wide>.Times(in Wide other) => this * other;

    Wide IArithmetic<Wide>.Over(in Wide other) => this / other;

    Wide IArithmetic<Wide>.Widen(in Wide error) => error.IsFinite ? Blur(error) : this + Unknown;

    Wide IArithmetic<Wide>.Apply(in Wide other, Func<Wide, Wide, Wide> inWide, Func<Enclosure, Enclosure, Enclosure> inBalls) => inWide(this, other);

    /// <summary>The limit of a function, if its argument is +∞.</summary>
    private static Wide? AtInfinity(Wide a, Wide limit) => a.IsPositive && !a.IsFinite ? limit : (Wide?)null;

    /// <summary>What a kernel gives if one of its arguments is no finite number; null if all are.</summary>
    private static Wide? Unusable(Wide a, Wide b = default, Wide c = default, Wide d = default) =>
        (a.IsFinite && b.IsFinite, c.IsFinite && d.IsFinite) is (true, true) ? (Wide?)null : Unknown + a + b + c + d;
}

public readonly partial struct Enclosure : IArithmetic<Enclosure>
{
    int IArithmetic<Enclosure>.Bits => Value.Precision;

    bool IArithmetic<Enclosure>.CanExtend => true;

    int IArithmetic<Enclosure>.Sign => scaled.IsPlain ? Value.Sign : scaled.Sign().Sign;

    bool IArithmetic<Enclosure>.IsFinite => !scaled.IsPlain || Value.IsFinite;

    bool IArithmetic<Enclosure>.IsExact => Value.IsExact;

    bool IArithmetic<Enclosure>.IsZero => scaled.IsPlain && Value.IsExactZero;

    bool IArithmetic<Enclosure>.IsInteger => Value.IsInteger();

    double IArithmetic<Enclosure>.Estimate => Value.ToDouble();

    double IArithmetic<Enclosure>.Size => Value.IsExactZero ? double.NegativeInfinity : Value.UpperExponent;

    Enclosure IArithmetic<Enclosure>.Middle => new(Value.Center);

    Enclosure IArithmetic<Enclosure>.Spread => new(Value.Error);

    Enclosure IArithmetic<Enclosure>.Shortened => this;

    // A number that is no integer keeps 64 bits, and so takes the precision of whatever it meets.
    Enclosure IArithmetic<Enclosure>.From(double exact) =>
        new(Math.Abs(exact) < 1e15 && exact == (long)exact ? (Ball)(long)exact : Ball.From(exact, 64));

    Enclosure IArithmetic<Enclosure>.Extended(int bits) => new(Value.WithPrecision(Value.Precision + bits));

    Enclosure IArithmetic<Enclosure>.Negated() => -this;

    Enclosure IArithmetic<Enclosure>.Plus(in Enclosure other) => this + other;

    Enclosure IArithmetic<Enclosure>.Times(in Enclosure other) => this * other;

    Enclosure IArithmetic<Enclosure>.Over(in Enclosure other) => this / other;

    Enclosure IArithmetic<Enclosure>.Widen(in Enclosure error) =>
        scaled.IsPlain && error.scaled.IsPlain ? Widen(error) : this + (error * new Enclosure(default(Ball).Widen(1)));

    Enclosure IArithmetic<Enclosure>.Apply(in Enclosure other, Func<Wide, Wide, Wide> inWide, Func<Enclosure, Enclosure, Enclosure> inBalls) =>
        inBalls(this, other);

    /// <summary>A kernel with parameters, which may be huge.</summary>
    private static Enclosure Refined(
        Func<Real<RoughBall>[], Real<RoughBall>> rough, Func<Real<Enclosure>[], Real<Enclosure>> kernel, params Enclosure[] arguments) =>
        RoughBall.Try(rough, arguments) ?? Refined(kernel, arguments);

    /// <summary>Runs a kernel with guard bits, and again with more if the arguments are exact and it lost those.</summary>
    private static Enclosure Refined(Func<Real<Enclosure>[], Real<Enclosure>> kernel, params Enclosure[] arguments)
    {
        Ball[] balls = Unwrap(arguments);
        if (!Array.TrueForAll(balls, ball => ball.IsFinite))
        {
            return new(balls.Aggregate(Ball.Worse(balls[0], balls[0]), Ball.Worse));
        }

        // An exponential loses the bits of its argument that stand before the point. Past 80 of them it is out of any range.
        int bits = balls.Max(ball => ball.Precision);
        int working = Math.Max(bits, 40) + 24 + (int)Math.Max(0, Math.Min(80, balls.Max(ball => ball.UpperExponent)));
        bool isExact = Array.TrueForAll(balls, ball => ball.IsExact);

        // The caller that wants a double starts with twice its bits, and comes back if its formula cancels.
        int wanted = SeriesAllowance.Current is null ? bits : Math.Max(Math.Min(bits, 60), bits - 68);
        for (int attempt = 0; ; attempt++)
        {
            SeriesAllowance.Current?.Start(working);
            Enclosure result = kernel(Array.ConvertAll(balls, ball => new Real<Enclosure>(new(ball.WithPrecision(working))))).Value;
            if (!result.scaled.IsPlain)
            {
                return result;
            }

            Ball value = result.Value;
            if (attempt == 3 || !isExact || value.AccurateBits >= wanted || Math.Abs(value.UpperExponent) > Ball.MaxExponent / 2)
            {
                return new(value.WithPrecision(bits));
            }

            working += value.AccurateBits > 0 ? bits - (int)value.AccurateBits + 24 : working;
        }
    }

    /// <summary>A monotone function, from the ends of the interval if that is too wide for its kernel.</summary>
    private Enclosure Monotone(Func<Real<Enclosure>[], Real<Enclosure>> kernel) =>
        Refined(kernel, this) is var direct && (direct.Value.IsFinite || Value.IsExact || !Value.IsFinite)
            ? direct
            : new(Ball.Union(Refined(kernel, new Enclosure(Value.Lower)).Value, Refined(kernel, new Enclosure(Value.Upper)).Value));
}
