using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A real number in either arithmetic, as the kernels of the special functions compute with it. It may carry its derivative
/// in one parameter, which resolves the 0/0 of a connection formula at an integer.
/// </summary>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
internal readonly struct Real<T>
    where T : struct, IArithmetic<T>
{
    private readonly T value;
    private readonly T slope;
    private readonly bool varies;

    public Real(T value) => this.value = value;

    private Real(Real<T> value, Real<T> slope) => (this.value, this.slope, varies) = (value.value, slope.value, true);

    /// <summary>A value that is proved not to be real.</summary>
    public static Real<T> NotReal => default(Real<T>).Apply(static (_, _) => double.NaN, static (_, _) => new(Ball.Undefined));

    /// <summary>A value of which nothing is known.</summary>
    public static Real<T> Unknown => default(Real<T>).Apply(static (_, _) => Wide.Unknown, static (_, _) => new(Ball.Indeterminate));

    public T Value => value;

    public int Bits => value.Bits;

    public bool CanExtend => value.CanExtend;

    public int Sign => value.Sign;

    public bool IsFinite => value.IsFinite && (!varies || slope.IsFinite);

    public bool IsExact => !varies && value.IsExact;

    public bool IsZero => value.IsZero && (!varies || slope.IsZero);

    public bool IsInteger => !varies && value.IsInteger;

    /// <summary>Whether it is exactly one of 0, -1, -2, ...</summary>
    public bool IsPoleOfGamma => Estimate < 0.5 && IsInteger;

    public double Estimate => value.Estimate;

    /// <summary>An e such that the value and the derivative add up to less than 2^e in size.</summary>
    public double Size => varies ? Math.Max(value.Size, slope.Size) + 1 : value.Size;

    /// <summary>At least the absolute value, but for a relative rounding error of 2^-52 and an underflow.</summary>
    public double Bound => Math.Abs(Estimate) + Wide.Scale(1, value.Spread.Size);

    /// <summary>At most the absolute value, likewise, and at most 1e300.</summary>
    public double Least =>
        Math.Abs(Estimate) > 1e300 && value.Spread.Size < value.Size - 2 ? 1e299 : Math.Abs(Estimate) - Wide.Scale(1, value.Spread.Size);

    public Real<T> Middle => new(value.Middle);

    /// <summary>The interval minus its midpoint.</summary>
    public Real<T> Spread => new(value.Spread);

    /// <summary>The value without its derivative.</summary>
    public Real<T> Plain => new(value);

    public Real<T> Slope => new(slope);

    /// <summary>π at this precision.</summary>
    public Real<T> Pi => Plain.Apply(static (_, _) => Wide.ValueOfPi, static (x, _) => x.Pi());

    /// <summary>Euler's constant at this precision.</summary>
    public Real<T> EulerGamma => Plain.Apply(static (_, _) => Wide.EulerGamma, static (x, _) => x.EulerGamma());

    private Real<T> Shortened => varies ? this : new(value.Shortened);

    public static implicit operator Real<T>(double exact) => new(default(T).From(exact));

    public static implicit operator Real<T>(T value) => new(value);

    public static Real<T> operator -(in Real<T> a) => a.varies ? new(-a.Plain, -a.Slope) : new(a.value.Negated());

    public static Real<T> operator +(in Real<T> a, in Real<T> b) =>
        a.varies || b.varies ? new(a.Plain + b.Plain, a.Slope + b.Slope) : new(a.value.Plus(b.value));

    public static Real<T> operator -(in Real<T> a, in Real<T> b) => a + -b;

    public static Real<T> operator *(in Real<T> a, in Real<T> b) =>
        a.varies || b.varies ? new(a.Plain * b.Plain, (a.Slope * b.Plain) + (a.Plain * b.Slope)) : new(a.value.Times(b.value));

    public static Real<T> operator /(in Real<T> a, in Real<T> b)
    {
        Real<T> quotient = new(a.value.Over(b.value));
        return a.varies || b.varies ? new(quotient, (a.Slope - (quotient * b.Slope)) / b.Plain) : quotient;
    }

    /// <summary>2^power, for a whole power or negative infinity.</summary>
    public static Real<T> PowerOfTwo(double power) =>
        double.IsNegativeInfinity(power) ? 0
        : Math.Abs(power) < 1e15
            ? ((Real<T>)power).Apply(static (n, _) => new(1, 0, 0, n.ToDouble()), static (n, _) => new(BallMath.PowerOfTwo((long)n.Value.ToDouble())))
        : Unknown;

    /// <summary>A number at this precision. One that is converted has 64 bits until it meets another.</summary>
    public Real<T> Constant(double exact) => ((Real<T>)exact).Apply(static (c, _) => c, static (c, like) => like.Number(c), Plain);

    /// <summary>The same as the parameter in which derivatives are taken.</summary>
    public Real<T> Varying() => new(Plain, 1);

    /// <summary>The same with more bits, where the arithmetic has them.</summary>
    public Real<T> Extended(double bits) =>
        varies ? new(Plain.Extended(bits), Slope) : new(value.Extended((int)Math.Max(0, Math.Min(bits, 1 << 24))));

    /// <summary>Widens the value and the derivative, each by both those of the error.</summary>
    public Real<T> Widen(in Real<T> error) =>
        varies || error.varies
            ? new(Plain.Widen(error.Plain).Widen(error.Slope), Slope.Widen(error.Plain).Widen(error.Slope))
            : new(value.Widen(error.value));

    /// <summary>A function by its two kernels. Its derivative is unknown.</summary>
    public Real<T> Apply(Func<Wide, Wide, Wide> inWide, Func<Enclosure, Enclosure, Enclosure> inBalls, in Real<T> other = default)
    {
        Real<T> result = new(value.Apply(other.value, inWide, inBalls));
        return varies || other.varies ? new(result, Unknown) : result;
    }

    public Real<T> Abs() => Estimate < 0 || Sign < 0 ? -this : this;

    public Real<T> Sqrt() => Apply(static (x, _) => Wide.Sqrt(x), static (x, _) => x.Sqrt());

    public Real<T> Log() => Apply(static (x, _) => Wide.Log(x), static (x, _) => x.Log());

    public Real<T> Sin() => Apply(static (x, _) => Wide.Sin(x), static (x, _) => x.Sin());

    public Real<T> Cos() => Apply(static (x, _) => Wide.Cos(x), static (x, _) => x.Cos());

    public Real<T> Atan() => Apply(static (x, _) => Wide.Atan(x), static (x, _) => x.Atan());

    public Real<T> Gamma() => Shortened.Apply(static (x, _) => Wide.Gamma(x), static (x, _) => x.Gamma());

    public Real<T> Exp()
    {
        Real<T> power = Plain.Apply(static (x, _) => Wide.Exp(x), static (x, _) => x.Exp());
        return varies ? new(power, power * Slope) : power;
    }

    public Real<T> Pow(in Real<T> exponent) =>
        exponent.varies ? (exponent * Log()).Exp() : Apply(Wide.Pow, static (x, y) => x.Pow(y), exponent);

    public Real<T> SinPi() =>
        varies
            ? new(Plain.SinPi(), Pi * Plain.CosPi() * Slope)
            : Apply(static (x, _) => Wide.SinPi(x), static (x, _) => new(BallMath.SinPi(x.Value)));

    public Real<T> CosPi() =>
        varies
            ? new(Plain.CosPi(), -Pi * Plain.SinPi() * Slope)
            : Apply(static (x, _) => Wide.CosPi(x), static (x, _) => new(BallMath.CosPi(x.Value)));

    /// <summary>1/Γ, which is entire. Left of 1/4 it comes from the reflection formula, which is smooth across the poles of Γ.</summary>
    public Real<T> ReciprocalGamma()
    {
        if (Estimate < 0.25)
        {
            return SinPi() / (Pi * (1 - this).ReciprocalGamma());
        }

        Real<T> plain = 1 / Plain.Gamma();
        return varies
            ? new(plain, -plain * Plain.Shortened.Apply(static (x, _) => Wide.Polygamma(0, x), static (x, _) => x.Digamma()) * Slope)
            : plain;
    }
}
