using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>A polynomial over Q(t) in the generators of a <see cref="DifferentialAlgebra"/>. A key lists exponents, without trailing zeros.</summary>
internal sealed class ClosureElement : Dictionary<EquatableArray<int>, RationalFunction>
{
    public static implicit operator ClosureElement(RationalFunction value) => value.IsZero ? [] : new() { [default] = value };

    public static implicit operator ClosureElement(Rational value) => (RationalFunction)value;

    public static int Exponent(EquatableArray<int> monomial, int generator) => generator < monomial.Count ? monomial[generator] : 0;

    public static EquatableArray<int> Monomial(IEnumerable<int> exponents) => new(exponents.Reverse().SkipWhile(e => e == 0).Reverse());

    public static EquatableArray<int> Raise(EquatableArray<int> monomial, int generator, int power) =>
        Monomial(Enumerable.Range(0, Math.Max(monomial.Count, generator + 1)).Select(i => Exponent(monomial, i) + (i == generator ? power : 0)));

    public static ClosureElement Generator(int index) => new() { [Raise(default, index, 1)] = RationalFunction.One };

    public bool SameAs(ClosureElement other) =>
        Count == other.Count && this.All(term => other.TryGetValue(term.Key, out RationalFunction? value) && value == term.Value);
}

/// <summary>A function that is adjoined by its derivative. An algebraic one also says what its power <see cref="Degree"/> equals.</summary>
internal sealed class Adjunct
{
    /// <summary>Null while it is being worked out.</summary>
    public ClosureElement? Derivative { get; set; } = [];

    /// <summary>0 unless the function is algebraic.</summary>
    public int Degree { get; set; }

    public ClosureElement Reduction { get; set; } = [];

    /// <summary>Whether it is an exponential or a constant, which may have negative exponents.</summary>
    public bool IsUnit { get; set; }
}

/// <summary>
/// Polynomials in adjoined functions, with their derivation. Every rule is an identity of the functions themselves,
/// so whatever follows from the rules is proved, whether or not the generators are independent.
/// </summary>
/// <param name="work">The budget of the whole declaration.</param>
internal sealed class DifferentialAlgebra(Work work)
{
    /// <summary>The steps that a search for a recurrence may take; without one the series is only slower.</summary>
    private const long Allowance = 6_000_000;

    private const int DimensionLimit = 64;

    private readonly long limit = work.Spent + Math.Min(Allowance, (work.Limit - work.Spent) / 4);

    public List<Adjunct> Generators { get; } = [];

    public ClosureElement Adjoin(Adjunct generator)
    {
        DeclinedException.Unless(Generators.Count < DimensionLimit);
        Generators.Add(generator);
        return ClosureElement.Generator(Generators.Count - 1);
    }

    public bool IsAlgebraic(ClosureElement value) => !value.Keys.SelectMany(Transcendental).Any();

    /// <summary>Whether a generator, or one that its derivatives bring in, is the given one.</summary>
    public bool Reaches(int generator, int target)
    {
        List<int> found = [generator];
        for (int i = 0; i < found.Count; i++)
        {
            found.AddRange(Generators[found[i]].Derivative?.Keys.SelectMany(Transcendental).Except(found).ToList() ?? []);
        }

        return found.Contains(target);
    }

    /// <summary>The generators in a monomial that are not algebraic.</summary>
    public IEnumerable<int> Transcendental(EquatableArray<int> monomial) =>
        Enumerable.Range(0, monomial.Count).Where(i => monomial[i] != 0 && Generators[i].Degree == 0);

    public ClosureElement Add(ClosureElement a, ClosureElement b)
    {
        ClosureElement sum = [];
        AddMultiple(sum, a, RationalFunction.One);
        AddMultiple(sum, b, RationalFunction.One);
        return sum;
    }

    public ClosureElement Scale(ClosureElement a, Rational factor) => Multiply(a, factor);

    public ClosureElement Multiply(ClosureElement a, ClosureElement b)
    {
        ClosureElement product = [];
        foreach (KeyValuePair<EquatableArray<int>, RationalFunction> term in a)
        {
            AddMultiple(product, b, term.Value, term.Key);
        }

        return product;
    }

    public ClosureElement Power(ClosureElement value, int exponent)
    {
        if (exponent <= 1)
        {
            return exponent < 0 ? Power(Invert(value), -exponent)
                : exponent == 0 ? Rational.One
                : value;
        }

        ClosureElement half = Power(value, exponent / 2),
            square = Multiply(half, half);
        return exponent % 2 == 0 ? square : Multiply(square, value);
    }

    public ClosureElement Derivative(ClosureElement value)
    {
        ClosureElement sum = [];
        foreach (KeyValuePair<EquatableArray<int>, RationalFunction> term in value)
        {
            AddMultiple(sum, term.Value.Derivative, RationalFunction.One, term.Key);
            for (int i = 0; i < term.Key.Count; i++)
            {
                if (term.Key[i] != 0)
                {
                    ClosureElement slope = Generators[i].Derivative ?? throw new DeclinedException();
                    AddMultiple(sum, slope, term.Value * (Rational)term.Key[i], ClosureElement.Raise(term.Key, i, -1));
                }
            }
        }

        return sum;
    }

    /// <summary>The inverse of an algebraic function times exponentials; any other is declined.</summary>
    public ClosureElement Invert(ClosureElement value)
    {
        DeclinedException.Unless(value.Count > 0);
        ClosureElement units = new()
        {
            [ClosureElement.Monomial(value.Keys.First().Select((e, i) => Generators[i].IsUnit ? -e : 0))] = RationalFunction.One,
        };
        value = Multiply(value, units);
        DeclinedException.Unless(IsAlgebraic(value));

        // Solve value * x = 1 in the span of the monomials that multiplying by the value reaches from 1.
        List<EquatableArray<int>> basis = [default];
        var span = new Span(this);
        for (int i = 0; i < basis.Count; i++)
        {
            ClosureElement column = Multiply(new() { [basis[i]] = RationalFunction.One }, value);
            basis.AddRange(column.Keys.Except(basis).ToList());
            DeclinedException.Unless(basis.Count <= DimensionLimit && span.Add(column) is null);
        }

        RationalFunction[] relation = span.Add(Rational.One)!;
        ClosureElement inverse = [];
        for (int i = 0; i < basis.Count; i++)
        {
            AddMultiple(inverse, units, -relation[i], basis[i]);
        }

        return inverse;
    }

    /// <summary>The coefficients c of the first relation <c>c0 f + c1 f' + ... = 0</c>.</summary>
    public RationalFunction[] Annihilator(ClosureElement value)
    {
        var span = new Span(this);
        for (; ; value = Derivative(value))
        {
            if (span.Add(value) is { } relation)
            {
                return relation;
            }
        }
    }

    /// <summary>The coefficients c of the first relation <c>c0 + c1 f + ... + f^r = 0</c>; declined past a degree.</summary>
    public RationalFunction[] MinimalPolynomial(ClosureElement value, int highest)
    {
        var span = new Span(this);
        return Enumerable.Range(0, highest + 1).Select(k => span.Add(Power(value, k))).FirstOrDefault(relation => relation is not null)
            ?? throw new DeclinedException();
    }

    /// <summary>Adds <c>factor * monomial * value</c> to the sum, with the powers of algebraic generators reduced.</summary>
    private void AddMultiple(ClosureElement sum, ClosureElement value, RationalFunction factor, EquatableArray<int> monomial = default)
    {
        foreach (KeyValuePair<EquatableArray<int>, RationalFunction> term in value)
        {
            Spend(factor.Cost + term.Value.Cost);
            EquatableArray<int> key =
                monomial.Count == 0
                    ? term.Key
                    : ClosureElement.Monomial(
                        Enumerable
                            .Range(0, Math.Max(monomial.Count, term.Key.Count))
                            .Select(i => ClosureElement.Exponent(monomial, i) + ClosureElement.Exponent(term.Key, i))
                    );
            DeclinedException.Unless(key.All(e => Math.Abs(e) < 1 << 20));
            RationalFunction coefficient = factor * term.Value;
            int high = Enumerable.Range(0, key.Count).LastOrDefault(i => Generators[i].Degree > 0 && key[i] >= Generators[i].Degree);
            if (high < key.Count && Generators[high].Degree > 0 && key[high] >= Generators[high].Degree)
            {
                AddMultiple(sum, Generators[high].Reduction, coefficient, ClosureElement.Raise(key, high, -Generators[high].Degree));
                continue;
            }

            sum[key] = sum.TryGetValue(key, out RationalFunction? earlier) ? earlier + coefficient : coefficient;
            if (sum[key].IsZero)
            {
                sum.Remove(key);
            }
        }
    }

    private void Spend(long steps)
    {
        DeclinedException.Unless(work.Spent + steps + 50 < limit);
        work.Spend(steps + 50);
    }

    /// <summary>Gaussian elimination over Q(t), one vector at a time.</summary>
    private sealed class Span(DifferentialAlgebra algebra)
    {
        private readonly List<(EquatableArray<int> Pivot, ClosureElement Row, RationalFunction[] Combination)> rows = [];

        /// <summary>Adds a vector. If it depends on the earlier ones, returns the relation, whose last coefficient is 1.</summary>
        public RationalFunction[]? Add(ClosureElement vector)
        {
            DeclinedException.Unless(rows.Count <= DimensionLimit);
            ClosureElement rest = algebra.Add(vector, []);
            RationalFunction[] combination = [.. rows.Select(_ => RationalFunction.Zero), RationalFunction.One];
            foreach ((EquatableArray<int> pivot, ClosureElement row, RationalFunction[] earlier) in rows)
            {
                if (rest.TryGetValue(pivot, out RationalFunction? entry))
                {
                    RationalFunction factor = -entry / row[pivot];
                    algebra.AddMultiple(rest, row, factor);
                    for (int i = 0; i < earlier.Length; i++)
                    {
                        algebra.Spend(factor.Cost + earlier[i].Cost);
                        combination[i] += factor * earlier[i];
                    }
                }
            }

            if (rest.Count == 0)
            {
                return combination;
            }

            rows.Add((rest.OrderBy(term => term.Value.Cost).First().Key, rest, combination));
            return null;
        }
    }
}
