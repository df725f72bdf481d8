using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Polylogs;

namespace TransseriesDsl.Engine.Precise;

/// <summary>The kernel of each function, and what it costs.</summary>
internal static class BallFunctions
{
    /// <summary>The steps of one product.</summary>
    public static long ProductCost(long bits) => 2 + (bits >> 8) + ((bits * bits) >> 18);

    public static Ball Power(Ball a, Ball b, Work work)
    {
        work.Spend(ProductCost(a.Precision) * (b.IsExact && b.UpperExponent < 8 ? 8 : 50));
        return BallMath.Pow(a, b);
    }

    public static Ball Apply(Step step, Ball a, Ball b, Ball c, int bits, Work work)
    {
        work.Spend(
            ProductCost(bits)
                * step.Function switch
                {
                    <= Function.EulerGamma or Function.Abs or Function.Sign or Function.Min or Function.Max or Function.IfPositive => 1,
                    <= Function.Ceil or Function.Mod => 20 + (bits >> 6),
                    _ => 3L * bits,
                }
        );
        return step.Function switch
        {
            Function.Pi => BallMath.Pi(bits),
            Function.E => BallMath.E(bits),
            Function.EulerGamma => BallMath.EulerGamma(bits),
            Function.Exp => BallMath.Exp(a),
            Function.Log => BallMath.Log(a),
            Function.Sqrt => BallMath.Sqrt(a),
            Function.Cbrt => BallMath.Cbrt(a),
            Function.Abs => BallMath.Abs(a),
            Function.Sign => BallMath.Sign(a),
            Function.Expm1 => BallMath.Expm1(a),
            Function.Log1p => BallMath.Log1p(a),
            Function.Log2 => BallMath.Log2(a),
            Function.Log10 => BallMath.Log10(a),
            Function.Sin => BallMath.Sin(a),
            Function.Cos => BallMath.Cos(a),
            Function.Tan => BallMath.Tan(a),
            Function.Cot => BallMath.Cot(a),
            Function.Sec => BallMath.Sec(a),
            Function.Csc => BallMath.Csc(a),
            Function.Asin => BallMath.Asin(a),
            Function.Acos => BallMath.Acos(a),
            Function.Atan => BallMath.Atan(a),
            Function.Sinh => BallMath.Sinh(a),
            Function.Cosh => BallMath.Cosh(a),
            Function.Tanh => BallMath.Tanh(a),
            Function.Coth => BallMath.Coth(a),
            Function.Asinh => BallMath.Asinh(a),
            Function.Acosh => BallMath.Acosh(a),
            Function.Atanh => BallMath.Atanh(a),
            Function.Floor => BallMath.Floor(a),
            Function.Ceil => BallMath.Ceil(a),
            Function.Min => BallMath.Min(a, b),
            Function.Max => BallMath.Max(a, b),
            Function.Mod => BallMath.Mod(a, b),
            Function.IfPositive => BallMath.IfPositive(a, b, c),
            Function.Gamma => SpecialMath.Gamma(a),
            Function.LogGamma => SpecialMath.LogGamma(a),
            Function.Digamma => SpecialMath.Digamma(a),
            Function.Factorial => SpecialMath.Factorial(a),
            Function.Erf => SpecialMath.Erf(a),
            Function.Erfc => SpecialMath.Erfc(a),
            Function.Erfi => SpecialMath.Erfi(a),
            Function.Ei => SpecialMath.Ei(a),
            Function.E1 => SpecialMath.E1(a),
            Function.Li => SpecialMath.Li(a),
            Function.LambertW => SpecialMath.LambertW(a),
            Function.AiryAi => SpecialMath.AiryAi(a),
            Function.AiryBi => SpecialMath.AiryBi(a),
            Function.AiryAiPrime => SpecialMath.AiryAiPrime(a),
            Function.AiryBiPrime => SpecialMath.AiryBiPrime(a),
            Function.Zeta => SpecialMath.Zeta(a),
            Function.Stieltjes => SpecialMath.Stieltjes(a),
            Function.Binomial => SpecialMath.Binomial(a, b),
            Function.Beta => SpecialMath.Beta(a, b),
            Function.UpperGamma => SpecialMath.UpperGamma(a, b),
            Function.BesselI => SpecialMath.BesselI(a, b),
            Function.BesselK => SpecialMath.BesselK(a, b),
            Function.Polygamma => SpecialMath.PolygammaOfOrder(a, b),
            Function.ZetaDerivative => SpecialMath.ZetaDerivative(step.Arguments[0], a),
            Function.Harmonic => PolylogMath.Harmonic(a, step.Arguments, work),
            Function.Polylog => PolylogMath.Polylog(step.Arguments, a, work),
            Function.Mzv => PolylogMath.Mzv(step.Arguments, bits, work),
            _ => throw new ArgumentException("The function is no step of a routine.", nameof(step)),
        };
    }
}
