namespace TransseriesDsl.CompilerServices;

// What the expansions of Taylor coefficients declare.
public abstract partial class LazyExpansion
{
    /// <summary>What a singularity adds to the n-th coefficient, from the function's expansion there.</summary>
    protected Element Transfer(Element local) => new TransferAtom(field, local);

    /// <summary>The corrections to the Gaussian approximation at a saddle point.</summary>
    /// <param name="variance">The second cumulant.</param>
    /// <param name="degree">The power of the large variable by which its derivative is that in the logarithm of the radius.</param>
    protected static Element Saddle(Element variance, int degree) => new SaddleAtom(variance, degree);
}
