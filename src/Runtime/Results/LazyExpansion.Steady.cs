namespace TransseriesDsl.CompilerServices;

// The series whose exponents tend to infinity on no grid.
public abstract partial class LazyExpansion
{
    /// <summary>ζ(X) - 1, given exp(X) in the transbasis.</summary>
    protected Element Dirichlet(Element exponential) => new DirichletAtom(field, exponential.Numerator.Terms[0].Product);

    /// <summary>The distinguished solution of a linear equation, whose exponents are found as they are read.</summary>
    protected Element SteadySolution(LinearOperator left, Element right) => field.Solver.Adjoin(left, right, DominantPart.Of(left)!);
}
