namespace TransseriesDsl.Engine.Code;

/// <summary>A finite sum of rational powers of one variable, whose coefficients are straight-line code.</summary>
internal sealed class GatePolynomial
{
    private readonly SortedDictionary<Rational, Gate> terms = [];

    public GatePolynomial(IEnumerable<(Rational Power, Gate Coefficient)> parts)
    {
        foreach (IGrouping<Rational, Gate> like in parts.GroupBy(part => part.Power, part => part.Coefficient))
        {
            if (like.Aggregate((a, b) => a + b) is var sum && !sum.Is(0))
            {
                terms[like.Key] = sum;
            }
        }
    }

    /// <summary>The terms that are not zero as written, from the lowest power up.</summary>
    public IReadOnlyList<(Rational Power, Gate Coefficient)> Terms => [.. terms.Select(term => (term.Key, term.Value))];

    public static implicit operator GatePolynomial(Gate constant) => new([(0, constant)]);

    public static GatePolynomial operator -(GatePolynomial a) => new(a.Terms.Select(term => (term.Power, -term.Coefficient)));

    public static GatePolynomial operator +(GatePolynomial a, GatePolynomial b) => new([.. a.Terms, .. b.Terms]);

    public static GatePolynomial operator *(GatePolynomial a, GatePolynomial b) =>
        new(from left in a.Terms from right in b.Terms select (left.Power + right.Power, left.Coefficient * right.Coefficient));

    public Gate? this[Rational power] => terms.TryGetValue(power, out Gate? coefficient) ? coefficient : null;

    public bool IsSame(GatePolynomial other) => Terms.SequenceEqual(other.Terms);
}

/// <summary>A quotient of such sums. The divisors stay apart, so that sums find a small common one without any gcd.</summary>
internal sealed record GateFraction(GatePolynomial Above, IReadOnlyList<GatePolynomial> Below)
{
    public static GateFraction operator +(GateFraction a, GateFraction b)
    {
        IReadOnlyList<GatePolynomial> common = Common(a, b);
        return new(a.Times(common) + b.Times(common), common);
    }

    public static GateFraction operator *(GateFraction a, GateFraction b) => new(a.Above * b.Above, [.. a.Below, .. b.Below]);

    /// <summary>Each divisor as often as any of the fractions has it.</summary>
    public static IReadOnlyList<GatePolynomial> Common(params GateFraction[] fractions) =>
        fractions.Aggregate((List<GatePolynomial>)[], (all, fraction) => [.. all, .. Without(fraction.Below, all)]);

    /// <summary>The product with some factors, among which are all of its divisors.</summary>
    public GatePolynomial Times(IReadOnlyList<GatePolynomial> factors) => Without(factors, Below).Aggregate(Above, (a, b) => a * b);

    private static List<GatePolynomial> Without(IReadOnlyList<GatePolynomial> factors, IReadOnlyList<GatePolynomial> taken)
    {
        List<GatePolynomial> rest = [.. factors];
        foreach (GatePolynomial factor in taken)
        {
            rest.Remove(rest.Find(factor.IsSame)!);
        }

        return rest;
    }
}
