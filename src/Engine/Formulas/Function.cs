namespace TransseriesDsl.Engine.Formulas;

/// <summary>The functions of the formula language. A member's name in lower case is its spelling.</summary>
internal enum Function
{
    // No arguments.
    Pi,
    E,
    EulerGamma,

    // One argument.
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
    Integral,
    Inverse,

    // Two or more arguments.
    Min,
    Max,

    // Two arguments.
    Polygamma,
    Binomial,
    Beta,
    UpperGamma,
    BesselI,
    BesselK,

    /// <summary>The remainder of C#'s <c>%</c>, with the sign of the dividend.</summary>
    Mod,

    /// <summary>(f, n): the order is always present, as a <see cref="Number"/>.</summary>
    Diff,

    /// <summary>(f, g): the variable of f stands for g.</summary>
    Compose,

    /// <summary>(f, a): the variable of f is the index, which runs from the constant a to the outer variable.</summary>
    Sum,

    /// <summary>(f, a), as for <see cref="Sum"/>.</summary>
    Product,

    /// <summary>(f, a), as for <see cref="Sum"/>: the constant term of that sum's expansion.</summary>
    SumConstant,

    /// <summary>(p, i): the variable of p is its indeterminate; i is a <see cref="Number"/>, from 1.</summary>
    Root,

    /// <summary>(c, a, b): a where c is positive, else b.</summary>
    IfPositive,

    /// <summary>(x, s1, ..., sr), with at least one index; each is a positive integer <see cref="Number"/>.</summary>
    Harmonic,

    /// <summary>(s1, ..., sr, x), with indices as for <see cref="Harmonic"/>.</summary>
    Polylog,

    /// <summary>(s1, ..., sr), with indices as for <see cref="Harmonic"/> and s1 above 1.</summary>
    Mzv,

    // Only derivatives hold these; they have no spelling.
    AiryAiPrime,
    AiryBiPrime,

    /// <summary>(n, s): the derivative of zeta of order n, which is a <see cref="Number"/>.</summary>
    ZetaDerivative,
}
