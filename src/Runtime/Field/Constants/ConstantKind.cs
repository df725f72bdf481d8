using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>The kinds of constants: those with rules in the field, and <see cref="Function"/> for all others.</summary>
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

    /// <summary>For code that version 1.0 generated.</summary>
    Erf = 14,

    /// <summary>For code that version 1.0 generated.</summary>
    Erfi = 15,

    /// <summary>For code that version 1.0 generated.</summary>
    Ei = 16,

    /// <summary>W(c), the principal branch.</summary>
    LambertW = 17,

    /// <summary>For code that version 1.0 generated.</summary>
    AiryAi = 18,

    /// <summary>For code that version 1.0 generated.</summary>
    AiryBi = 19,

    /// <summary>For code that version 1.0 generated.</summary>
    UpperGamma = 20,

    /// <summary>For code that version 1.0 generated.</summary>
    BesselI = 21,

    /// <summary>For code that version 1.0 generated.</summary>
    BesselK = 22,

    /// <summary>For code that version 1.0 generated.</summary>
    Mzv = 23,

    /// <summary>For code that version 1.0 generated.</summary>
    Polylog = 24,

    /// <summary>For code that version 1.0 generated.</summary>
    Harmonic = 25,

    /// <summary>A constant that is known by its name and its numerical value.</summary>
    Named = 26,

    /// <summary>The value of a <see cref="ConstantFunction"/>.</summary>
    Function = 27,

    /// <summary>The imaginary unit.</summary>
    ImaginaryUnit = 32,

    /// <summary>A value of a special function that is not real.</summary>
    Complex = 33,

    /// <summary>The conjugate of such a value.</summary>
    Conjugate = 34,

    /// <summary>The real part of such a value.</summary>
    RealPart = 35,

    /// <summary>The imaginary part of such a value.</summary>
    ImaginaryPart = 36,
}
