using TransseriesDsl.Balls;
using TransseriesDsl.Polylogs;

namespace TransseriesDsl.CompilerServices;

// The functions of the formula language, with this value as the first argument.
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

    /// <summary>The function <c>gamma</c>.</summary>
    public Enclosure Gamma() => new(SpecialMath.ScaledGamma(Value));

    /// <summary>The function <c>loggamma</c>.</summary>
    public Enclosure LogGamma() => new(SpecialMath.LogGamma(Value));

    /// <summary>The function <c>digamma</c>.</summary>
    public Enclosure Digamma() => new(SpecialMath.Digamma(Value));

    /// <summary>The function <c>factorial</c>.</summary>
    public Enclosure Factorial() => Value.UpperExponent < ScaledBall.FarBits / 2 ? new(SpecialMath.Factorial(Value)) : (this + Number(1)).Gamma();

    /// <summary>The function <c>erf</c>.</summary>
    public Enclosure Erf() => new(SpecialMath.Erf(Value));

    /// <summary>The function <c>erfc</c>.</summary>
    public Enclosure Erfc() => new(SpecialMath.ScaledErfc(Value));

    /// <summary>The function <c>erfi</c>.</summary>
    public Enclosure Erfi() => new(SpecialMath.ScaledErfi(Value));

    /// <summary>The function <c>ei</c>.</summary>
    public Enclosure Ei() => new(SpecialMath.ScaledEi(Value));

    /// <summary>The function <c>e1</c>.</summary>
    public Enclosure E1() => Number(0).UpperGamma(this);

    /// <summary>The function <c>li</c>.</summary>
    public Enclosure Li() => new(SpecialMath.Li(Value));

    /// <summary>The function <c>lambertw</c>.</summary>
    public Enclosure LambertW() => new(SpecialMath.ScaledLambertW(scaled));

    /// <summary>The function <c>airyai</c>.</summary>
    public Enclosure AiryAi() => new(SpecialMath.ScaledAiry(Value, isBi: false, isPrime: false));

    /// <summary>The function <c>airybi</c>.</summary>
    public Enclosure AiryBi() => new(SpecialMath.ScaledAiry(Value, isBi: true, isPrime: false));

    /// <summary>The derivative of <c>airyai</c>.</summary>
    public Enclosure AiryAiPrime() => new(SpecialMath.ScaledAiry(Value, isBi: false, isPrime: true));

    /// <summary>The derivative of <c>airybi</c>.</summary>
    public Enclosure AiryBiPrime() => new(SpecialMath.ScaledAiry(Value, isBi: true, isPrime: true));

    /// <summary>The function <c>zeta</c>.</summary>
    public Enclosure Zeta() => new(SpecialMath.Zeta(Value));

    /// <summary>The function <c>binomial</c>.</summary>
    public Enclosure Binomial(Enclosure b) =>
        SpecialMath.Binomial(Value, b.Value) is var near && !ScaledBall.IsFar(near)
            ? new(near)
            : Factorial() / (b.Factorial() * (this - b).Factorial());

    /// <summary>The function <c>beta</c>.</summary>
    public Enclosure Beta(Enclosure b) =>
        SpecialMath.Beta(Value, b.Value) is var near && !ScaledBall.IsFar(near) ? new(near) : Gamma() * b.Gamma() / (this + b).Gamma();

    /// <summary>The function <c>uppergamma</c>.</summary>
    public Enclosure UpperGamma(Enclosure b) => new(SpecialMath.ScaledUpperGamma(Value, b.Value));

    /// <summary>The function <c>besseli</c>.</summary>
    public Enclosure BesselI(Enclosure b) => new(SpecialMath.ScaledBesselI(Value, b.Value));

    /// <summary>The function <c>besselk</c>.</summary>
    public Enclosure BesselK(Enclosure b) => new(SpecialMath.ScaledBesselK(Value, b.Value));

    /// <summary>The function <c>polygamma</c>.</summary>
    public Enclosure Polygamma(Enclosure b) => new(SpecialMath.PolygammaOfOrder(Value, b.Value));

    /// <summary>The constant <c>stieltjes</c> of this index.</summary>
    public Enclosure Stieltjes() => new(SpecialMath.Stieltjes(Value));

    /// <summary>A derivative of <c>zeta</c>.</summary>
    public Enclosure ZetaDerivative(int order) => new(SpecialMath.ZetaDerivative(order, Value));

    /// <summary>The function <c>harmonic</c>.</summary>
    public Enclosure Harmonic(params int[] indices) => new(PolylogMath.Harmonic(Value, indices));

    /// <summary>The function <c>polylog</c>.</summary>
    public Enclosure Polylog(params int[] indices) => new(PolylogMath.Polylog(indices, Value));

    /// <summary>The constant <c>mzv</c>, at this precision.</summary>
    public Enclosure Mzv(params int[] indices) => new(PolylogMath.Mzv(indices, Value.Precision));

    private Enclosure LogInBase(int radix) => Log() / Log().Number(radix).Log();
}
