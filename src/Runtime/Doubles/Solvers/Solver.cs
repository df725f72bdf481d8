using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>Straight-line code over the variable, the parameters and then a solver's own values.</summary>
/// <param name="v">The arguments in that order.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate Wide WideFunction(ReadOnlySpan<Wide> v);

/// <summary>A function without a formula, which is carried from where its expansion is accurate to the argument.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Solver
{
    private protected Solver() { }

    /// <summary>The function, or for a differential equation one of its derivatives.</summary>
    /// <param name="order">The order of the derivative.</param>
    /// <param name="arguments">The variable and the parameters.</param>
    public abstract Wide Evaluate(int order, ReadOnlySpan<Wide> arguments);
}
