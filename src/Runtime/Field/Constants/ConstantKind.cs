using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>The functions whose values at constants are constants of the field.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ConstantKind
{
    /// <summary>A symbolic parameter.</summary>
    Parameter = 0,

    /// <summary>A positive constant, as the base of powers.</summary>
    Radical = 1,

    /// <summary>π.</summary>
    Pi = 2,

    /// <summary>Euler's number.</summary>
    E = 3,

    /// <summary>Euler's constant γ.</summary>
    EulerGamma = 4,

    /// <summary>log(c).</summary>
    Log = 5,

    /// <summary>sin(c).</summary>
    Sin = 6,

    /// <summary>cos(c).</summary>
    Cos = 7,

    /// <summary>atan(c).</summary>
    Atan = 8,

    /// <summary>(i, c0, c1, ...): the i-th real root of a squarefree polynomial.</summary>
    Root = 9,

    /// <summary>Γ(c).</summary>
    Gamma = 10,

    /// <summary>(n, c): the n-th derivative of the digamma function.</summary>
    Polygamma = 11,

    /// <summary>(n, c): the n-th derivative of ζ.</summary>
    Zeta = 12,

    /// <summary>The Stieltjes constant of index n.</summary>
    Stieltjes = 13,

    /// <summary>erf(c).</summary>
    Erf = 14,

    /// <summary>erfi(c).</summary>
    Erfi = 15,

    /// <summary>Ei(c).</summary>
    Ei = 16,

    /// <summary>W(c), the principal branch.</summary>
    LambertW = 17,

    /// <summary>(n, c): Ai or, for n = 1, its derivative.</summary>
    AiryAi = 18,

    /// <summary>(n, c): Bi or, for n = 1, its derivative.</summary>
    AiryBi = 19,

    /// <summary>(a, c): the upper incomplete gamma function.</summary>
    UpperGamma = 20,

    /// <summary>(ν, c): the modified Bessel function I.</summary>
    BesselI = 21,

    /// <summary>(ν, c): the modified Bessel function K.</summary>
    BesselK = 22,

    /// <summary>(s1, ..., sr): a polyzeta.</summary>
    Mzv = 23,

    /// <summary>(s1, ..., sr, c): a multiple polylogarithm.</summary>
    Polylog = 24,

    /// <summary>(c, s1, ..., sr): a multiple harmonic sum.</summary>
    Harmonic = 25,

    /// <summary>A constant that is known by its name and its numerical value.</summary>
    Named = 26,
}
