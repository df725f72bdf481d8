using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

// The elementary functions, with this value as the first argument. Each special function is in the file of its family.
public readonly partial struct Enclosure
{
    /// <summary>The constant <c>pi</c>, at this precision.</summary>
    public Enclosure Pi() => new(BallMath.Pi(Value.Precision));

    /// <summary>The constant <c>e</c>, at this precision.</summary>
    public Enclosure E() => new(BallMath.E(Value.Precision));

    /// <summary>The constant <c>eulergamma</c>, at this precision.</summary>
    public Enclosure EulerGamma() => new(BallMath.EulerGamma(Value.Precision));

    /// <summary>The function <c>exp</c>.</summary>
    public Enclosure Exp() => new(scaled.Exp());

    /// <summary>The function <c>log</c>.</summary>
    public Enclosure Log() => new(scaled.Log());

    /// <summary>The function <c>sqrt</c>.</summary>
    public Enclosure Sqrt() => new(scaled.Root(2));

    /// <summary>The function <c>cbrt</c>.</summary>
    public Enclosure Cbrt() => new(scaled.Root(3));

    /// <summary>The function <c>abs</c>.</summary>
    public Enclosure Abs() => new(scaled.Abs());

    /// <summary>The function <c>sign</c>.</summary>
    public Enclosure Sign() => new(scaled.Sign());

    /// <summary>The function <c>expm1</c>.</summary>
    public Enclosure Expm1() => new(scaled.Expm1());

    /// <summary>The function <c>log1p</c>.</summary>
    public Enclosure Log1p() => new(scaled.Log1p());

    /// <summary>The function <c>log2</c>.</summary>
    public Enclosure Log2() => scaled.IsPlain ? new(BallMath.Log2(Value)) : LogInBase(2);

    /// <summary>The function <c>log10</c>.</summary>
    public Enclosure Log10() => scaled.IsPlain ? new(BallMath.Log10(Value)) : LogInBase(10);

    /// <summary>The function <c>sin</c>.</summary>
    public Enclosure Sin() => new(BallMath.Sin(Value));

    /// <summary>The function <c>cos</c>.</summary>
    public Enclosure Cos() => new(BallMath.Cos(Value));

    /// <summary>The sine of pi times this value, which is exactly zero at an integer.</summary>
    public Enclosure SinPi() => new(BallMath.SinPi(Value));

    /// <summary>The cosine of pi times this value.</summary>
    public Enclosure CosPi() => new(BallMath.CosPi(Value));

    /// <summary>The function <c>tan</c>.</summary>
    public Enclosure Tan() => new(BallMath.Tan(Value));

    /// <summary>The function <c>cot</c>.</summary>
    public Enclosure Cot() => new(BallMath.Cot(Value));

    /// <summary>The function <c>sec</c>.</summary>
    public Enclosure Sec() => new(BallMath.Sec(Value));

    /// <summary>The function <c>csc</c>.</summary>
    public Enclosure Csc() => new(BallMath.Csc(Value));

    /// <summary>The function <c>asin</c>.</summary>
    public Enclosure Asin() => new(BallMath.Asin(Value));

    /// <summary>The function <c>acos</c>.</summary>
    public Enclosure Acos() => new(BallMath.Acos(Value));

    /// <summary>The function <c>atan</c>.</summary>
    public Enclosure Atan() => new(BallMath.Atan(Value));

    /// <summary>The function <c>sinh</c>.</summary>
    public Enclosure Sinh() => new(scaled.Hyperbolic(-1));

    /// <summary>The function <c>cosh</c>.</summary>
    public Enclosure Cosh() => new(scaled.Hyperbolic(1));

    /// <summary>The function <c>tanh</c>.</summary>
    public Enclosure Tanh() => new(BallMath.Tanh(Value));

    /// <summary>The function <c>coth</c>.</summary>
    public Enclosure Coth() => new(BallMath.Coth(Value));

    /// <summary>The function <c>asinh</c>.</summary>
    public Enclosure Asinh() => new(BallMath.Asinh(Value));

    /// <summary>The function <c>acosh</c>.</summary>
    public Enclosure Acosh() => new(BallMath.Acosh(Value));

    /// <summary>The function <c>atanh</c>.</summary>
    public Enclosure Atanh() => new(BallMath.Atanh(Value));

    /// <summary>The function <c>floor</c>.</summary>
    public Enclosure Floor() => new(BallMath.Floor(Value));

    /// <summary>The function <c>ceil</c>.</summary>
    public Enclosure Ceil() => new(BallMath.Ceil(Value));

    /// <summary>The function <c>min</c>.</summary>
    public Enclosure Min(Enclosure b) => new(BallMath.Min(Value, b.Value));

    /// <summary>The function <c>max</c>.</summary>
    public Enclosure Max(Enclosure b) => new(BallMath.Max(Value, b.Value));

    /// <summary>The function <c>mod</c>.</summary>
    public Enclosure Mod(Enclosure b) => new(BallMath.Mod(Value, b.Value));

    /// <summary>The function <c>pow</c>.</summary>
    public Enclosure Pow(Enclosure b) => new(scaled.Pow(b.Value));

    /// <summary>The first value where this one is positive, else the second.</summary>
    public Enclosure IfPositive(Enclosure a, Enclosure b) =>
        scaled.Sign() is var sign && sign.IsExact ? (sign.Sign > 0 ? a : b) : new(BallMath.IfPositive(Value, a.Value, b.Value));

    private Enclosure LogInBase(int radix) => Log() / Log().Number(radix).Log();
}
