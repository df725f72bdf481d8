using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>Finds the logarithms of a solution at build time, so that the transbasis is fixed.</summary>
internal static class Resonances
{
    private const int MostPoints = 256;

    /// <summary>
    /// Computes the first block of a solution, and those at the roots of its indicial polynomial, where alone a new logarithm can enter.
    /// </summary>
    public static bool Pass(SolutionAtom solution)
    {
        Field field = solution.Field;
        Series series = field.Expander.Expand(solution, 1);
        DominantPart dominant = DominantPart.Of(solution.Operator)!;
        _ = series[series.Grid.Min];
        if (dominant.Operator.Parts is [(null, { Length: > 1 } indicial)] && dominant.Operator.Level is null)
        {
            for (int i = 0; i < MostPoints && series.Grid.TryGetPoint(i, out Exponent point); i++)
            {
                _ = field.IsZero(indicial.Evaluate(-point.Value)) ? series[point] : null;
            }
        }

        return true;
    }
}
