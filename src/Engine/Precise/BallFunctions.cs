using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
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
                    <= Legacy.EulerGamma or Legacy.Abs or Legacy.Sign or Legacy.Min or Legacy.Max or Legacy.IfPositive => 1,
                    <= Legacy.Ceil or Legacy.Mod => 20 + (bits >> 6),
                    _ => 3L * bits,
                }
        );
        return step.Function switch
        {
            Legacy.Pi => BallMath.Pi(bits),
            Legacy.E => BallMath.E(bits),
            Legacy.EulerGamma => BallMath.EulerGamma(bits),
            Legacy.Exp => BallMath.Exp(a),
            Legacy.Log => BallMath.Log(a),
            Legacy.Sqrt => BallMath.Sqrt(a),
            Legacy.Cbrt => BallMath.Cbrt(a),
            Legacy.Abs => BallMath.Abs(a),
            Legacy.Sign => BallMath.Sign(a),
            Legacy.Expm1 => BallMath.Expm1(a),
            Legacy.Log1p => BallMath.Log1p(a),
            Legacy.Log2 => BallMath.Log2(a),
            Legacy.Log10 => BallMath.Log10(a),
            Legacy.Sin => BallMath.Sin(a),
            Legacy.Cos => BallMath.Cos(a),
            Legacy.Tan => BallMath.Tan(a),
            Legacy.Cot => BallMath.Cot(a),
            Legacy.Sec => BallMath.Sec(a),
            Legacy.Csc => BallMath.Csc(a),
            Legacy.Asin => BallMath.Asin(a),
            Legacy.Acos => BallMath.Acos(a),
            Legacy.Atan => BallMath.Atan(a),
            Legacy.Sinh => BallMath.Sinh(a),
            Legacy.Cosh => BallMath.Cosh(a),
            Legacy.Tanh => BallMath.Tanh(a),
            Legacy.Coth => BallMath.Coth(a),
            Legacy.Asinh => BallMath.Asinh(a),
            Legacy.Acosh => BallMath.Acosh(a),
            Legacy.Atanh => BallMath.Atanh(a),
            Legacy.Floor => BallMath.Floor(a),
            Legacy.Ceil => BallMath.Ceil(a),
            Legacy.Min => BallMath.Min(a, b),
            Legacy.Max => BallMath.Max(a, b),
            Legacy.Mod => BallMath.Mod(a, b),
            Legacy.IfPositive => BallMath.IfPositive(a, b, c),
            Legacy.Gamma => SpecialMath.Gamma(a),
            Legacy.LogGamma => SpecialMath.LogGamma(a),
            Legacy.Digamma => SpecialMath.Digamma(a),
            Legacy.Factorial => SpecialMath.Factorial(a),
            Legacy.Erf => SpecialMath.Erf(a),
            Legacy.Erfc => SpecialMath.Erfc(a),
            Legacy.Erfi => SpecialMath.Erfi(a),
            Legacy.Ei => SpecialMath.Ei(a),
            Legacy.E1 => SpecialMath.E1(a),
            Legacy.Li => SpecialMath.Li(a),
            Legacy.LambertW => SpecialMath.LambertW(a),
            Legacy.AiryAi => SpecialMath.AiryAi(a),
            Legacy.AiryBi => SpecialMath.AiryBi(a),
            Legacy.AiryAiPrime => SpecialMath.AiryAiPrime(a),
            Legacy.AiryBiPrime => SpecialMath.AiryBiPrime(a),
            Legacy.Zeta => SpecialMath.Zeta(a),
            Legacy.Stieltjes => SpecialMath.Stieltjes(a),
            Legacy.Binomial => SpecialMath.Binomial(a, b),
            Legacy.Beta => SpecialMath.Beta(a, b),
            Legacy.UpperGamma => SpecialMath.UpperGamma(a, b),
            Legacy.BesselI => SpecialMath.BesselI(a, b),
            Legacy.BesselK => SpecialMath.BesselK(a, b),
            Legacy.Polygamma => SpecialMath.PolygammaOfOrder(a, b),
            Legacy.ZetaDerivative => SpecialMath.ZetaDerivative(step.Arguments[0], a),
            Legacy.Harmonic => PolylogMath.Harmonic(a, step.Arguments, work),
            Legacy.Polylog => PolylogMath.Polylog(step.Arguments, a, work),
            Legacy.Mzv => PolylogMath.Mzv(step.Arguments, bits, work),
            _ => throw new ArgumentException("The function is no step of a routine.", nameof(step)),
        };
    }
}
