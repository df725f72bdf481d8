using TransseriesDsl.Balls;
using TransseriesDsl.Polylogs;

namespace TransseriesDsl.CompilerServices;

// The functions of the formula language, with this value as the first argument.
public readonly partial struct Enclosure
{
    /// <summary>The constant <c>pi</c>, at this precision.</summary>
    public Enclosure Pi() => new(BallMath.Pi(value.Precision));

    /// <summary>The constant <c>e</c>, at this precision.</summary>
    public Enclosure E() => new(BallMath.E(value.Precision));

    /// <summary>The constant <c>eulergamma</c>, at this precision.</summary>
    public Enclosure EulerGamma() => new(BallMath.EulerGamma(value.Precision));

    /// <summary>The function <c>exp</c>.</summary>
    public Enclosure Exp() => new(BallMath.Exp(value));

    /// <summary>The function <c>log</c>.</summary>
    public Enclosure Log() => new(BallMath.Log(value));

    /// <summary>The function <c>sqrt</c>.</summary>
    public Enclosure Sqrt() => new(BallMath.Sqrt(value));

    /// <summary>The function <c>cbrt</c>.</summary>
    public Enclosure Cbrt() => new(BallMath.Cbrt(value));

    /// <summary>The function <c>abs</c>.</summary>
    public Enclosure Abs() => new(BallMath.Abs(value));

    /// <summary>The function <c>sign</c>.</summary>
    public Enclosure Sign() => new(BallMath.Sign(value));

    /// <summary>The function <c>expm1</c>.</summary>
    public Enclosure Expm1() => new(BallMath.Expm1(value));

    /// <summary>The function <c>log1p</c>.</summary>
    public Enclosure Log1p() => new(BallMath.Log1p(value));

    /// <summary>The function <c>log2</c>.</summary>
    public Enclosure Log2() => new(BallMath.Log2(value));

    /// <summary>The function <c>log10</c>.</summary>
    public Enclosure Log10() => new(BallMath.Log10(value));

    /// <summary>The function <c>sin</c>.</summary>
    public Enclosure Sin() => new(BallMath.Sin(value));

    /// <summary>The function <c>cos</c>.</summary>
    public Enclosure Cos() => new(BallMath.Cos(value));

    /// <summary>The function <c>tan</c>.</summary>
    public Enclosure Tan() => new(BallMath.Tan(value));

    /// <summary>The function <c>cot</c>.</summary>
    public Enclosure Cot() => new(BallMath.Cot(value));

    /// <summary>The function <c>sec</c>.</summary>
    public Enclosure Sec() => new(BallMath.Sec(value));

    /// <summary>The function <c>csc</c>.</summary>
    public Enclosure Csc() => new(BallMath.Csc(value));

    /// <summary>The function <c>asin</c>.</summary>
    public Enclosure Asin() => new(BallMath.Asin(value));

    /// <summary>The function <c>acos</c>.</summary>
    public Enclosure Acos() => new(BallMath.Acos(value));

    /// <summary>The function <c>atan</c>.</summary>
    public Enclosure Atan() => new(BallMath.Atan(value));

    /// <summary>The function <c>sinh</c>.</summary>
    public Enclosure Sinh() => new(BallMath.Sinh(value));

    /// <summary>The function <c>cosh</c>.</summary>
    public Enclosure Cosh() => new(BallMath.Cosh(value));

    /// <summary>The function <c>tanh</c>.</summary>
    public Enclosure Tanh() => new(BallMath.Tanh(value));

    /// <summary>The function <c>coth</c>.</summary>
    public Enclosure Coth() => new(BallMath.Coth(value));

    /// <summary>The function <c>asinh</c>.</summary>
    public Enclosure Asinh() => new(BallMath.Asinh(value));

    /// <summary>The function <c>acosh</c>.</summary>
    public Enclosure Acosh() => new(BallMath.Acosh(value));

    /// <summary>The function <c>atanh</c>.</summary>
    public Enclosure Atanh() => new(BallMath.Atanh(value));

    /// <summary>The function <c>floor</c>.</summary>
    public Enclosure Floor() => new(BallMath.Floor(value));

    /// <summary>The function <c>ceil</c>.</summary>
    public Enclosure Ceil() => new(BallMath.Ceil(value));

    /// <summary>The function <c>min</c>.</summary>
    public Enclosure Min(Enclosure b) => new(BallMath.Min(value, b.value));

    /// <summary>The function <c>max</c>.</summary>
    public Enclosure Max(Enclosure b) => new(BallMath.Max(value, b.value));

    /// <summary>The function <c>mod</c>.</summary>
    public Enclosure Mod(Enclosure b) => new(BallMath.Mod(value, b.value));

    /// <summary>The function <c>pow</c>.</summary>
    public Enclosure Pow(Enclosure b) => new(BallMath.Pow(value, b.value));

    /// <summary>The first value where this one is positive, else the second.</summary>
    public Enclosure IfPositive(Enclosure a, Enclosure b) => new(BallMath.IfPositive(value, a.value, b.value));

    /// <summary>The function <c>gamma</c>.</summary>
    public Enclosure Gamma() => new(SpecialMath.Gamma(value));

    /// <summary>The function <c>loggamma</c>.</summary>
    public Enclosure LogGamma() => new(SpecialMath.LogGamma(value));

    /// <summary>The function <c>digamma</c>.</summary>
    public Enclosure Digamma() => new(SpecialMath.Digamma(value));

    /// <summary>The function <c>factorial</c>.</summary>
    public Enclosure Factorial() => new(SpecialMath.Factorial(value));

    /// <summary>The function <c>erf</c>.</summary>
    public Enclosure Erf() => new(SpecialMath.Erf(value));

    /// <summary>The function <c>erfc</c>.</summary>
    public Enclosure Erfc() => new(SpecialMath.Erfc(value));

    /// <summary>The function <c>erfi</c>.</summary>
    public Enclosure Erfi() => new(SpecialMath.Erfi(value));

    /// <summary>The function <c>ei</c>.</summary>
    public Enclosure Ei() => new(SpecialMath.Ei(value));

    /// <summary>The function <c>e1</c>.</summary>
    public Enclosure E1() => new(SpecialMath.E1(value));

    /// <summary>The function <c>li</c>.</summary>
    public Enclosure Li() => new(SpecialMath.Li(value));

    /// <summary>The function <c>lambertw</c>.</summary>
    public Enclosure LambertW() => new(SpecialMath.LambertW(value));

    /// <summary>The function <c>airyai</c>.</summary>
    public Enclosure AiryAi() => new(SpecialMath.AiryAi(value));

    /// <summary>The function <c>airybi</c>.</summary>
    public Enclosure AiryBi() => new(SpecialMath.AiryBi(value));

    /// <summary>The derivative of <c>airyai</c>.</summary>
    public Enclosure AiryAiPrime() => new(SpecialMath.AiryAiPrime(value));

    /// <summary>The derivative of <c>airybi</c>.</summary>
    public Enclosure AiryBiPrime() => new(SpecialMath.AiryBiPrime(value));

    /// <summary>The function <c>zeta</c>.</summary>
    public Enclosure Zeta() => new(SpecialMath.Zeta(value));

    /// <summary>The function <c>binomial</c>.</summary>
    public Enclosure Binomial(Enclosure b) => new(SpecialMath.Binomial(value, b.value));

    /// <summary>The function <c>beta</c>.</summary>
    public Enclosure Beta(Enclosure b) => new(SpecialMath.Beta(value, b.value));

    /// <summary>The function <c>uppergamma</c>.</summary>
    public Enclosure UpperGamma(Enclosure b) => new(SpecialMath.UpperGamma(value, b.value));

    /// <summary>The function <c>besseli</c>.</summary>
    public Enclosure BesselI(Enclosure b) => new(SpecialMath.BesselI(value, b.value));

    /// <summary>The function <c>besselk</c>.</summary>
    public Enclosure BesselK(Enclosure b) => new(SpecialMath.BesselK(value, b.value));

    /// <summary>The function <c>polygamma</c>.</summary>
    public Enclosure Polygamma(Enclosure b) => new(SpecialMath.PolygammaOfOrder(value, b.value));

    /// <summary>The constant <c>stieltjes</c> of this index.</summary>
    public Enclosure Stieltjes() => new(SpecialMath.Stieltjes(value));

    /// <summary>A derivative of <c>zeta</c>.</summary>
    public Enclosure ZetaDerivative(int order) => new(SpecialMath.ZetaDerivative(order, value));

    /// <summary>The function <c>harmonic</c>.</summary>
    public Enclosure Harmonic(params int[] indices) => new(PolylogMath.Harmonic(value, indices));

    /// <summary>The function <c>polylog</c>.</summary>
    public Enclosure Polylog(params int[] indices) => new(PolylogMath.Polylog(indices, value));

    /// <summary>The constant <c>mzv</c>, at this precision.</summary>
    public Enclosure Mzv(params int[] indices) => new(PolylogMath.Mzv(indices, value.Precision));
}
