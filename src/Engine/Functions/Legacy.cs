using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

/// <summary>For the stages that do not yet read the descriptors.</summary>
internal enum Legacy
{
    Pi,
    E,
    EulerGamma,
    Exp,
    Log,
    Sqrt,
    Cbrt,
    Abs,
    Sign,
    Expm1,
    Log1p,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Coth,
    Asinh,
    Acosh,
    Atanh,
    Floor,
    Ceil,
    Gamma,
    LogGamma,
    Digamma,
    Factorial,
    Erf,
    Erfc,
    Erfi,
    Ei,
    E1,
    Li,
    LambertW,
    AiryAi,
    AiryBi,
    Zeta,
    Stieltjes,
    Min,
    Max,
    Polygamma,
    Binomial,
    Beta,
    UpperGamma,
    BesselI,
    BesselK,
    Mod,
    IfPositive,
    Harmonic,
    Polylog,
    Mzv,
    AiryAiPrime,
    AiryBiPrime,
    ZetaDerivative,
    Root,
}

internal static class LegacyExtensions
{
    public static Legacy Old(this Function function) => Enum.TryParse(function.Name, ignoreCase: true, out Legacy old) ? old : Legacy.Root;

    public static Function New(this Legacy old) => Builtins.All.First(function => function.Old() == old);
}
