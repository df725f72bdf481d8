using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>A limit: a constant, or infinity in the direction of one.</summary>
internal sealed record Tendency(Element Value, bool IsInfinite)
{
    /// <summary>
    /// The limit of an element. It reads no block past the first large one or past the constant one, so it tests nothing small for zero,
    /// and orders no small terms.
    /// </summary>
    /// <exception cref="TransseriesException">A wave prevents a limit, or the limit depends on a parameter.</exception>
    public static Tendency Of(Element value, Field field)
    {
        while (value.Level is { IsOfWaves: false } level)
        {
            Series series = field.Expander.Expand(value, level);
            for (int i = 0; series.Grid.TryGetPoint(i, out Exponent point) && point.Sign < 0; i++)
            {
                if (field.Zeros.Dominant(series[point]) is var (coefficient, _))
                {
                    return new Tendency(Direction(coefficient, field), IsInfinite: true);
                }
            }

            value = series[0];
        }

        value = value.IsWave
            ? field.Expander.AsConstant(value) ?? throw Waves.Oscillates($"there is no limit: the term {Printer.Abridge(value)} oscillates for ever")
            : value;
        return new Tendency(field.IsZero(value) ? Element.Zero : Relations.Tidy(value), IsInfinite: false);
    }

    public bool Is(Tendency other, Field field) => IsInfinite == other.IsInfinite && field.IsZero(Value - other.Value);

    public override string ToString() =>
        Value switch
        {
            _ when !IsInfinite => Printer.Abridge(Value),
            { IsRational: true } => Value.Rational.Sign > 0 ? "inf" : "-inf",
            _ => $"infinity in the direction {Printer.Abridge(Value)}",
        };

    private static Element Direction(Element coefficient, Field field)
    {
        if (field.Waves.IsReal(coefficient))
        {
            return field.Sign(coefficient);
        }

        Element constant = field.Expander.ConstantPart(coefficient);
        _ = field.Lead(constant);
        return constant / ComplexConstants.Abs(field, constant);
    }
}
