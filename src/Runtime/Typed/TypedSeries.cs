namespace TransseriesDsl.CompilerServices;

/// <summary>A series in the reciprocal of a basis element whose exponents are a start plus the multiples of a step.</summary>
/// <param name="field">The field of its blocks.</param>
/// <param name="start">The first exponent.</param>
/// <param name="step">The distance between the exponents.</param>
/// <param name="rule">Gives block n. It is called for 0, 1, 2 and so on.</param>
internal sealed class TypedSeries(Field field, Exponent start, Exponent step, Func<int, Element> rule) : IBlocks
{
    private readonly List<Element> known = [];

    public Exponent First => Leading.Count > 0 ? Leading[0].Exponent : start;

    public Exponent Step => step;

    public bool IsFinite => false;

    /// <summary>The blocks before the start, which the compiler has written out. A series that is a factor of others has none.</summary>
    public List<(Exponent Exponent, Element Block)> Leading { get; } = [];

    public Element this[int index]
    {
        get
        {
            while (known.Count <= index)
            {
                // The numbers grow with the index, and so does the cost of even a linear recurrence.
                field.Work.Spend(30 + (4L * known.Count));
                known.Add(rule(known.Count));
            }

            return known[index];
        }
    }

    public Element? TryGet(int index, out Exponent exponent)
    {
        int own = index - Leading.Count;
        exponent = own < 0 ? Leading[index].Exponent : start + step.Times(own);
        return own < 0 ? Leading[index].Block : this[own];
    }

    public Element At(Exponent exponent)
    {
        foreach ((Exponent own, Element block) in Leading)
        {
            if (field.SignOnDemand((own - exponent).Value) is >= 0 and var order)
            {
                return order == 0 ? block : Element.Zero;
            }
        }

        if ((exponent - start).RatioTo(step) is { } index)
        {
            return index.IsInteger && index.Sign >= 0 ? this[(int)index.Numerator] : Element.Zero;
        }

        // The assumptions must keep the exponent apart from all of the series' own.
        for (Exponent point = start; field.SignOnDemand((point - exponent).Value) < 0; point += step)
        {
            field.Work.Spend(30);
        }

        return Element.Zero;
    }
}

/// <summary>The blocks of a polynomial in its basis element.</summary>
internal sealed class FiniteBlocks : IBlocks
{
    private readonly (Exponent Exponent, Polynomial Numerator)[] terms;
    private readonly Denominator denominator;
    private readonly Field field;

    public FiniteBlocks(Element value, Scale level)
    {
        terms = [.. value.Numerator.Collect(atom => atom == level).Select(term => (-term.Product[level], term.Coefficient))];
        MergeSort.Sort(terms, (a, b) => Exponent.Order(a.Exponent, b.Exponent));
        denominator = value.Denominator;
        field = level.Field;
    }

    public bool IsFinite => true;

    public Exponent First => terms[0].Exponent;

    public Element? TryGet(int index, out Exponent exponent)
    {
        exponent = index < terms.Length ? terms[index].Exponent : default;
        return index < terms.Length ? Element.Create(terms[index].Numerator, denominator) : null;
    }

    public Element At(Exponent exponent)
    {
        foreach ((Exponent own, Polynomial numerator) in terms)
        {
            if (field.SignOnDemand((own - exponent).Value) is >= 0 and var order)
            {
                return order == 0 ? Element.Create(numerator, denominator) : Element.Zero;
            }
        }

        return Element.Zero;
    }
}
