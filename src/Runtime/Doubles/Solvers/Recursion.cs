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

    /// <summary>The point of the expansion, which only <see cref="Solver.Landmarks"/> need.</summary>
    public Wide Origin { get; set; }

    /// <inheritdoc/>
    public override Wide Evaluate(int order, ReadOnlySpan<Wide> arguments)
    {
        Wide seed = IsClear(arguments) ? functions[0](arguments) : Wide.Unknown;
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

    private bool IsClear(ReadOnlySpan<Wide> arguments)
    {
        if (Landmarks is null || !arguments[0].IsFinite)
        {
            return true;
        }

        Wide offset = Origin.IsFinite ? arguments[0] - Origin : arguments[0];
        int side = (Origin.IsFinite ? offset : Origin).Hi < 0 ? -1 : 1;
        double clear = ClearDistance(Origin, side, arguments);
        return Origin.IsFinite ? offset.Bound <= clear : side * offset.ToDouble() >= clear;
    }
}
