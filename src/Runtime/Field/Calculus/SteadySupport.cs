namespace TransseriesDsl.CompilerServices;

/// <summary>
/// What fixes the exponents of a non-linear equation's solution where they lie on no grid. Each term of the residual lies some distance
/// above its first one, and a composition with the solution multiplies a distance by its stretch. The sums of all those distances hold the solution.
/// </summary>
/// <param name="probe">The residual at a stand-in for the solution, of which only the first block is known.</param>
/// <param name="first">The first exponent of the solution.</param>
/// <param name="defect">The exponent of the residual that the first block cancels.</param>
/// <param name="stretches">The stretches, all above 1, that are no integers. Sums hold the multiples of a distance anyway.</param>
internal sealed class SteadySupport(Element probe, Exponent first, Exponent defect, Exponent[] stretches)
{
    public Element Probe { get; } = probe;

    public Exponent[] Exponents => [first, defect, .. stretches];

    public Grid At(Scale level)
    {
        Work work = level.Field.Work;
        Grid given = level.Field.Expander.Expand(Probe, level).Grid.Above(defect, work).Shift(-defect);
        (Grid, Grid)[] Sources(Grid self) => [(Grid.At(0), given), .. stretches.Select(factor => (Grid.At(0), self.Stretch(factor)))];
        Grid distances = given.IsEmpty || stretches.Length == 0 ? given : Grid.Of(SteadySet.FixedPoint(work, given.Min, Sources));
        return distances.Closure().Shift(first);
    }
}
