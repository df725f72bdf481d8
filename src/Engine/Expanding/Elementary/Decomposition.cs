using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The canonical decomposition (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic transseries", section 2.3), with the
/// infinitesimal part split into one pure part a level. The constant may be a wave.
/// </summary>
internal sealed record Decomposition(Element Large, Element Constant, IReadOnlyList<(Scale Level, Element Value)> Small)
{
    public static Decomposition Of(Element value, Field field, bool withSmall = true)
    {
        Element large = Element.Zero;
        List<(Scale, Element)> small = [];
        while (value.Level is { IsOfWaves: false } level)
        {
            Series series = field.Expander.Expand(value, level);
            List<(Exponent Exponent, Element Value)> blocks = series.Through(0);
            large += ElementSum.Of(
                blocks.Where(block => !block.Exponent.IsZero && !field.IsZero(block.Value)).Select(block => level.Term(block.Exponent, block.Value))
            );
            if (
                withSmall
                && value - ElementSum.Of(blocks.Select(block => level.Term(block.Exponent, block.Value))) is var rest
                && !field.IsPlainlyZero(rest)
            )
            {
                small.Add((level, rest));
            }

            value = series[0];
        }

        return new Decomposition(large, field.IsZero(value) ? Element.Zero : value, small);
    }
}
