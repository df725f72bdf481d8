namespace TransseriesDsl.Engine.Multivariate;

/// <summary>A polynomial over Q in numbered indeterminates. No coefficient is zero, and nothing changes it once it is built.</summary>
internal sealed class SparsePolynomial : Dictionary<Powers, Rational>
{
    public bool IsZero => Count == 0;

    public bool IsOne => Count == 1 && TryGetValue(default, out Rational only) && only.IsOne;

    public int Degree => Keys.Select(monomial => monomial.Degree).DefaultIfEmpty().Max();

    /// <summary>The indeterminates that occur, in order.</summary>
    public IEnumerable<int> Indeterminates => Keys.SelectMany(monomial => monomial.Support).Distinct().OrderBy(i => i);

    public static implicit operator SparsePolynomial(Rational value) => Term(value, default);

    public static SparsePolynomial operator +(SparsePolynomial a, SparsePolynomial b) => Sum(a.Concat(b).Select(term => (term.Key, term.Value)));

    public static SparsePolynomial operator -(SparsePolynomial a, SparsePolynomial b) => a + b.Times(-1, default);

    public static SparsePolynomial Term(Rational coefficient, Powers monomial) => coefficient.IsZero ? [] : new() { [monomial] = coefficient };

    public static SparsePolynomial Indeterminate(int number) => Term(1, Powers.Unit(number));

    public static SparsePolynomial Sum(IEnumerable<(Powers Monomial, Rational Coefficient)> terms)
    {
        SparsePolynomial sum = [];
        foreach ((Powers monomial, Rational coefficient) in terms)
        {
            AddTo(sum, monomial, coefficient);
        }

        return sum;
    }

    public static void AddTo(IDictionary<Powers, Rational> sum, Powers monomial, Rational coefficient)
    {
        Rational total = sum.TryGetValue(monomial, out Rational earlier) ? earlier + coefficient : coefficient;
        if (total.IsZero)
        {
            sum.Remove(monomial);
        }
        else
        {
            sum[monomial] = total;
        }
    }

    /// <summary>The steps of one operation on a term.</summary>
    public static long Cost(Rational coefficient) => 8 + (coefficient.BitLength / 32);

    public SparsePolynomial Times(Rational factor, Powers monomial) => Sum(this.Select(term => (term.Key + monomial, term.Value * factor)));

    public SparsePolynomial Times(SparsePolynomial other, Work work)
    {
        work.Spend(Values.Sum(Cost) * other.Count);
        return other.IsOne ? this : Sum(this.SelectMany(a => other.Select(b => (a.Key + b.Key, a.Value * b.Value))));
    }

    /// <summary>The derivative in one indeterminate.</summary>
    public SparsePolynomial Partial(int number) =>
        Sum(this.Where(term => term.Key[number] > 0).Select(term => (term.Key - Powers.Unit(number), term.Value * term.Key[number])));

    /// <summary>The polynomial with another in place of an indeterminate, by Horner's rule.</summary>
    public SparsePolynomial Substitute(int number, SparsePolynomial value, Work work)
    {
        ILookup<int, (Powers, Rational)> parts = this.ToLookup(
            term => term.Key[number],
            term => (term.Key - Powers.Unit(number, term.Key[number]), term.Value)
        );
        int degree = parts.Select(part => part.Key).DefaultIfEmpty().Max();
        return Enumerable.Range(0, degree + 1)
            .Reverse()
            .Aggregate(new SparsePolynomial(), (sum, power) => sum.Times(value, work) + Sum(parts[power]));
    }

    public bool SameAs(SparsePolynomial other) =>
        Count == other.Count && this.All(term => other.TryGetValue(term.Key, out Rational value) && value == term.Value);
}
