namespace TransseriesDsl.Engine.Formulas;

/// <summary>
/// A call as the solution y of a linear differential equation in its last argument; the others are its parameters. Its derivatives, its
/// recurrences, its expansions at all points and its values follow from these formulas in the call's arguments.
/// </summary>
internal sealed record DefiningEquation
{
    /// <summary>y' in terms of other functions, if there are such. Without <see cref="SecondOrder"/>, y is a primitive of this.</summary>
    public Formula? Slope { get; init; }

    /// <summary>y'' = P y' + Q y.</summary>
    public (Formula P, Formula Q)? SecondOrder { get; init; }

    /// <summary>y in terms of other solutions, from which it is expanded. Where this is undefined at a constant, the limit is meant.</summary>
    public Formula? Through { get; init; }

    /// <summary>The least and the greatest argument at which it is real, where there are such.</summary>
    public (int? Least, int? Most) Domain { get; init; }

    /// <summary>1 if it is even in its last argument, -1 if it is odd, else 0.</summary>
    public int Parity { get; init; }

    /// <summary>Series that give y wherever one of their upper parameters ends them.</summary>
    public TerminatingSeries[] Polynomials { get; init; } = [];

    /// <summary>A parameter that must not be 0 or a negative integer, unless a series ends first.</summary>
    public Formula? Pole { get; init; }

    /// <summary>The connection at a singular point: the constant term of a primitive, else y in terms of the local solutions.</summary>
    public Formula? AtZero { get; init; }

    /// <inheritdoc cref="AtZero"/>
    public Formula? AtOne { get; init; }

    /// <inheritdoc cref="AtZero"/>
    public Formula? AtInfinity { get; init; }

    /// <inheritdoc cref="AtZero"/>
    public Formula? AtMinusInfinity { get; init; }

    /// <summary>For each parameter, the function with that one raised by 1, as OfValue*y + OfSlope*y'.</summary>
    public (Formula OfValue, Formula OfSlope)[] Raising { get; init; } = [];

    /// <summary>Parameters at which it is a simpler function. The recurrences carry that to those a whole distance away.</summary>
    public (Formula[] Parameters, Formula Value)[] Reductions { get; init; } = [];

    /// <summary>Other parameters that give the same function.</summary>
    public Formula[]? Mirror { get; init; }

    /// <summary>Another solution g of the same equation, and g y' - g' y.</summary>
    public (Function Partner, Formula Value)? Wronskian { get; init; }
}

/// <summary>Factor times the hypergeometric series with these parameters, in Argument.</summary>
internal sealed record TerminatingSeries(Formula Factor, Formula[] Above, Formula[] Below, Formula Argument);

/// <summary>In a connection: the solution that starts with a term, and holds no other solution's first term.</summary>
internal sealed class LocalSolution(Formula first) : Formula
{
    public Formula First { get; } = first;
}

/// <summary>Γ(Offset + Slope*s), to the power 1 or -1.</summary>
internal sealed record GammaFactor(Formula Offset, Rational Slope, int Power = 1);

/// <summary>
/// In a connection: the residue at s = 0 of a product of gamma functions and a cofactor, which is written in the variable for s.
/// A residue is the same formula at the parameters where two poles merge, so logarithmic cases need none of their own.
/// </summary>
internal class Residue(Formula cofactor, params GammaFactor[] factors) : Formula
{
    public Formula Cofactor { get; } = cofactor;

    public GammaFactor[] Factors { get; } = factors;
}

/// <summary>
/// In a connection: the solution whose first terms are the residues of such a product times z^s, at the two exponents of the point.
/// </summary>
internal sealed class MellinSolution(Formula z, (Formula, Formula) exponents, Formula cofactor, params GammaFactor[] factors)
    : Residue(cofactor, factors)
{
    public Formula Z { get; } = z;

    public (Formula First, Formula Second) Exponents { get; } = exponents;
}
