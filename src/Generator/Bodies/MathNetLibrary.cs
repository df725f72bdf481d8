using Microsoft.CodeAnalysis;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>
/// What the real functions and the constants of Math.NET Numerics compute, as formulas in the arguments <c>a</c>, <c>b</c>
/// and <c>c</c>.
/// </summary>
internal static class MathNetLibrary
{
    private const string Namespace = "MathNet.Numerics";

    public static string? Constant(ISymbol member) =>
        member.ContainingType is not { Name: "Constants" } type || !type.IsIn(Namespace)
            ? null
            : member.Name switch
            {
                "E" => "e",
                "InvE" => "1/e",
                "SqrtE" => "sqrt(e)",
                "Ln2" => "log(2)",
                "Ln10" => "log(10)",
                "LnPi" => "log(pi)",
                "Log2E" => "1/log(2)",
                "Log10E" => "1/log(10)",
                "Sqrt2" => "sqrt(2)",
                "Sqrt3" => "sqrt(3)",
                "Sqrt1Over2" => "1/sqrt(2)",
                "HalfSqrt3" => "sqrt(3)/2",
                "Pi" => "pi",
                "Pi2" => "2*pi",
                "PiOver2" => "pi/2",
                "Pi3Over2" => "3*pi/2",
                "PiOver4" => "pi/4",
                "InvPi" => "1/pi",
                "TwoInvPi" => "2/pi",
                "SqrtPi" => "sqrt(pi)",
                "Sqrt2Pi" => "sqrt(2*pi)",
                "SqrtPiOver2" => "sqrt(pi/2)",
                "Sqrt2PiE" => "sqrt(2*pi*e)",
                "InvSqrtPi" => "1/sqrt(pi)",
                "InvSqrt2Pi" => "1/sqrt(2*pi)",
                "TwoInvSqrtPi" => "2/sqrt(pi)",
                "LogSqrt2Pi" or "Ln2PiOver2" => "log(2*pi)/2",
                "LogSqrt2PiE" => "(log(2*pi) + 1)/2",
                "Degree" => "pi/180",
                "Grad" => "pi/200",
                "EulerMascheroni" => "eulergamma",
                "GoldenRatio" => "(1 + sqrt(5))/2",
                _ => null,
            };

    public static string? Function(IMethodSymbol method) =>
        method.Flaw() is not null || !method.ContainingType.IsIn(Namespace)
            ? null
            : method.ContainingType.Name switch
            {
                "SpecialFunctions" => Special(method.Name),
                "Trig" => Trigonometric(method.Name),
                _ => null,
            };

    private static string? Trigonometric(string name) =>
        name switch
        {
            "Sin" or "Cos" or "Tan" or "Cot" or "Sec" or "Csc" or "Asin" or "Acos" or "Atan" or "Asec" or "Acsc" => name + "(a)",
            "Sinh" or "Cosh" or "Tanh" or "Coth" or "Sech" or "Csch" => name + "(a)",
            "Asinh" or "Acosh" or "Atanh" or "Acoth" or "Asech" or "Acsch" => name + "(a)",
            "Acot" => "atan(1/a)",
            "Sinc" => "ifpositive(abs(a), sin(pi*a)/(pi*a), 1)",
            "DegreeToRadian" => "a*pi/180",
            "RadianToDegree" => "a*180/pi",
            _ => null,
        };

    private static string? Special(string name) =>
        name switch
        {
            "Gamma" or "DiGamma" or "Factorial" or "Harmonic" or "Erf" or "Erfc" or "ErfInv" or "ErfcInv" or "Log1p" or "Expm1" => name + "(a)",
            "AiryAi" or "AiryBi" or "AiryAiPrime" or "AiryBiPrime" => name + "(a)",
            "Beta" or "Binomial" or "BesselI" or "BesselJ" or "BesselK" or "BesselY" => name + "(a, b)",
            "ExponentialMinusOne" => "expm1(a)",
            "Hypotenuse" => "hypot(a, b)",
            "Logistic" => "1/(1 + exp(-a))",
            "Logit" => "log(a/(1 - a))",
            "GammaLn" => "loggamma(a)",
            "FactorialLn" => "loggamma(a + 1)",
            "BetaLn" => "loggamma(a) + loggamma(b) - loggamma(a + b)",
            "BinomialLn" => "loggamma(a + 1) - loggamma(b + 1) - loggamma(a - b + 1)",
            "RisingFactorial" => "gamma(a + b)/gamma(a)",
            "FallingFactorial" => "gamma(a + 1)/gamma(a - b + 1)",
            "GammaUpperIncomplete" => "uppergamma(a, b)",
            "GammaUpperRegularized" => "uppergamma(a, b)/gamma(a)",
            "GammaLowerIncomplete" => "lowergamma(a, b)",
            "GammaLowerRegularized" => "lowergamma(a, b)/gamma(a)",
            "BetaIncomplete" => "betainc(a, b, c)",
            "BetaRegularized" => "betainc(a, b, c)/beta(a, b)",
            "ExponentialIntegral" => "a^(b - 1)*uppergamma(1 - b, a)",
            "BesselI0" or "BesselI1" or "BesselK0" or "BesselK1" => $"{name.Remove(7)}({name[7]}, a)",
            "BesselK0e" or "BesselK1e" => $"exp(a)*besselk({name[7]}, a)",
            "BesselIScaled" => "exp(-abs(b))*besseli(a, b)",
            "BesselKScaled" => "exp(b)*besselk(a, b)",
            "BesselJScaled" or "BesselYScaled" => name.Remove(7) + "(a, b)",
            "SphericalBesselJ" or "SphericalBesselY" => $"sqrt(pi/(2*b))*bessel{name[15]}(a + 1/2, b)",
            _ => null,
        };
}
