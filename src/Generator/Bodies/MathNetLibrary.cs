using Microsoft.CodeAnalysis;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>
/// What the real functions and the constants of Math.NET Numerics compute, as formulas in the arguments <c>a</c>
/// to <c>d</c>.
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
                "SpecialFunctions" => Special(method.Name, method.Parameters.Length),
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

    private static string? Special(string name, int arguments) =>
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
            "AiryAiScaled" or "AiryAiPrimeScaled" => $"exp(2*a*sqrt(a)/3)*{name.Replace("Scaled", "")}(a)",
            "AiryBiScaled" or "AiryBiPrimeScaled" => $"ifpositive(a, exp(-2*a*sqrt(a)/3), 1)*{name.Replace("Scaled", "")}(a)",
            "GeneralHarmonic" => "ifpositive(a, sum(k^(-b), k, 1, a), 0)",
            "StruveL0" => "2/pi*integral(sinh(a*cos(t)), t, 0, pi/2)",
            "StruveL1" => "2*a/pi*integral(sinh(a*cos(t))*sin(t)^2, t, 0, pi/2)",
            "BesselI0MStruveL0" => "2/pi*integral(exp(-a*cos(t)), t, 0, pi/2)",
            "BesselI1MStruveL1" => "2*a/pi*integral(exp(-a*cos(t))*sin(t)^2, t, 0, pi/2)",
            "KelvinBer" or "KelvinBei" or "KelvinKer" or "KelvinKei" => Kelvin(name, arguments == 1 ? "0" : "a", arguments == 1 ? "a" : "b"),
            "KelvinBerPrime" or "KelvinBeiPrime" or "KelvinKerPrime" or "KelvinKeiPrime" => KelvinSlope(
                name.Remove(8),
                name.Substring(8, 1),
                arguments
            ),
            _ => null,
        };

    /// <summary>A derivative, from the functions of the same and the next order.</summary>
    private static string KelvinSlope(string family, string part, int arguments)
    {
        (string next, string x) = arguments == 1 ? ("1", "a") : ("(a + 1)", "b");
        string slope = $"({Kelvin(family + "i", next, x)} {(part == "r" ? "+" : "-")} {Kelvin(family + "r", next, x)})/sqrt(2)";
        return arguments == 1 ? slope : $"{slope} + a/b*{Kelvin(family + part, "a", x)}";
    }

    /// <summary>
    /// The parts of J(order, x e^(3 pi i/4)) by its series, with the even and the odd terms apart, and those of
    /// e^(-order pi i/2) K(order, x e^(pi i/4)) by the integral of exp(-z cosh(t)) cosh(order t). Both are taken for x > 0 only.
    /// </summary>
    private static string Kelvin(string name, string order, string x)
    {
        string Series(int odd) => $"sum((-1)^k*({x}/2)^(4*k + {2 * odd})/((2*k + {odd})!*gamma({order} + 2*k + {odd + 1})), k, 0, inf)";
        string Integral(string wave) => $"integral(exp(-{x}*cosh(t)/sqrt(2))*{wave}({x}*cosh(t)/sqrt(2) + pi*{order}/2)*cosh({order}*t), t, 0, inf)";

        string angle = $"(3*pi*{order}/4)";
        string value = name switch
        {
            "KelvinBer" => $"({x}/2)^{order}*(cos{angle}*{Series(0)} - sin{angle}*{Series(1)})",
            "KelvinBei" => $"({x}/2)^{order}*(sin{angle}*{Series(0)} + cos{angle}*{Series(1)})",
            "KelvinKer" => Integral("cos"),
            _ => "-" + Integral("sin"),
        };
        return $"ifpositive({x}, {value}, sqrt(-1))";
    }
}
