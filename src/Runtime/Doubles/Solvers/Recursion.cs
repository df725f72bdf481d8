using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>The solution of a functional equation, which is applied until the argument comes within reach of the expansion.</summary>
/// <param name="mostLevels">The depth at which to give up.</param>
/// <param name="functions">The expansion with its truncation error, and the solution in terms of its other values.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Recursion(int mostLevels, WideFunction[] functions) : Solver
{
    [ThreadStatic]
    private static int level;

    /// <inheritdoc/>
    public override Wide Evaluate(int order, ReadOnlySpan<Wide> arguments)
    {
        Wide seed = functions[0](arguments);
        if (seed.IsWithin(1e-22) || level >= mostLevels || !(arguments[0].Bound <= double.MaxValue))
        {
            return seed.IsWithin(1e-22) ? seed : Wide.Unknown;
        }

        level++;
        try
        {
            return functions[1](arguments);
        }
        finally
        {
            level--;
        }
    }
}
