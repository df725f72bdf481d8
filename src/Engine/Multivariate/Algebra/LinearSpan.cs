namespace TransseriesDsl.Engine.Multivariate;

/// <summary>What some polynomials generate: an ideal, or only a vector space.</summary>
internal interface IReducer
{
    void Add(SparsePolynomial value);

    /// <summary>The normal form, which is zero just for the members.</summary>
    SparsePolynomial Reduce(SparsePolynomial value);
}

/// <summary>A vector space of polynomials, by Gaussian elimination.</summary>
internal sealed class LinearSpan(Work work) : IReducer
{
    /// <summary>No row holds the pivot of an earlier one.</summary>
    private readonly List<(Powers Pivot, SparsePolynomial Row)> rows = [];

    public void Add(SparsePolynomial value)
    {
        if (Reduce(value) is { IsZero: false } row)
        {
            rows.Add((row.Keys.OrderByDescending(monomial => (monomial.Length, monomial.Degree, monomial.GetHashCode())).First(), row));
        }
    }

    public SparsePolynomial Reduce(SparsePolynomial value)
    {
        work.Spend(rows.Count);
        foreach ((Powers pivot, SparsePolynomial row) in rows)
        {
            if (value.TryGetValue(pivot, out Rational entry))
            {
                work.Spend(SparsePolynomial.Cost(entry) * (row.Count + value.Count));
                value -= row.Times(entry / row[pivot], default);
            }
        }

        return value;
    }
}
