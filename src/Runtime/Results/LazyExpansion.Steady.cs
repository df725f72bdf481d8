namespace TransseriesDsl.CompilerServices;

// The series whose exponents tend to infinity on no grid.
public abstract partial class LazyExpansion
{
    /// <summary>ζ(X) - 1, given exp(X) in the transbasis.</summary>
    protected Element Dirichlet(Element exponential) => new DirichletAtom(field, exponential.Numerator.Terms[0].Product);

    /// <summary>The distinguished solution of a linear equation, whose exponents are found as they are read.</summary>
    protected Element SteadySolution(LinearOperator left, Element right) => field.Solver.Adjoin(left, right, DominantPart.Of(left)!);

    /// <summary>The solution of a non-linear equation, whose exponents follow from its residual at a stand-in with the same first block.</summary>
    protected static Element SteadySolution(
        LinearOperator dominant,
        Element seed,
        Element probe,
        Exponent first,
        Exponent defect,
        params Exponent[] stretches
    ) =>
        Solution(dominant, new SteadySupport(probe, first, defect, stretches).At(dominant.Scale), seed);
}
