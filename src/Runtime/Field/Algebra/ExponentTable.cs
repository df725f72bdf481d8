namespace TransseriesDsl.CompilerServices;

/// <summary>Gives all spellings of an irrational exponent one representative, so that equal powers add up.</summary>
internal sealed class ExponentTable(Field field)
{
    private const double Tolerance = 1e-12;
    private const int LargestHiddenDenominator = 1000;

    private readonly Dictionary<Element, Exponent> spellings = [];
    private readonly List<double> approximations = [];
    private readonly List<Exponent> ascending = [];

    public bool HasParametric => ascending.Exists(exponent => exponent.Value.IsParametric);

    public Exponent Intern(Element value)
    {
        field.Work.Spend(4);
        if (!spellings.TryGetValue(value, out Exponent exponent))
        {
            spellings[value] = exponent = Find(value);
        }

        return exponent;
    }

    private Exponent Find(Element value)
    {
        if (field.IsZero(value))
        {
            return default;
        }

        if (value.MayBeComplex)
        {
            return (value.IsWave ? null : ComplexConstants.AsReal(value))
                ?? throw new TransseriesException(Failure.Undecided, $"the exponent {Printer.Abridge(value)} is no real constant");
        }

        double approximation = field.Constants.Approximate(value);
        double reach = Math.Abs(approximation) * Tolerance;
        if (NearbyFraction(approximation, reach) is { } fraction && field.IsZero(value - fraction))
        {
            return Exponent.From(fraction);
        }

        int index = approximations.BinarySearch(approximation);
        index = index < 0 ? ~index : index;
        foreach (int direction in (int[])[-1, 1])
        {
            for (
                int i = Math.Min(index, index + direction);
                i >= 0 && i < ascending.Count && Math.Abs(approximations[i] - approximation) <= reach;
                i += direction
            )
            {
                if (field.IsZero(value - ascending[i].Value))
                {
                    return ascending[i];
                }
            }
        }

        var exponent = new Exponent(new WideExponent(value, approximation));
        index = approximations.BinarySearch(approximation);
        index = index < 0 ? ~index : index;
        approximations.Insert(index, approximation);
        ascending.Insert(index, exponent);
        return exponent;
    }

    private static Rational? NearbyFraction(double value, double reach)
    {
        for (int denominator = 1; denominator <= LargestHiddenDenominator && Math.Abs(value) < 1e9; denominator++)
        {
            double numerator = Math.Round(value * denominator);
            if (Math.Abs((numerator / denominator) - value) <= reach)
            {
                return new Rational((long)numerator, denominator);
            }
        }

        return null;
    }
}
