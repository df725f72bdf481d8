using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>A power series in a program under construction. Its coefficients at negative indices are zero.</summary>
internal abstract class SeriesNode(int id, string role)
{
    private readonly List<Rational> known = [];
    private bool busy;

    public int Id { get; } = id;

    /// <summary>What the series is, for a comment in generated code.</summary>
    public string Role { get; } = role;

    /// <summary>A formula that equals the series times a power of the local variable, if one is known.</summary>
    public (Formula Formula, int Power)? Meaning { get; set; }

    /// <summary>Whether the series may depend on the unknown of an equation.</summary>
    public bool IsOpen { get; init; }

    public Laurent? Derivative { get; set; }

    /// <summary>The operands: coefficient n reads each up to n minus its lag.</summary>
    public abstract IEnumerable<(SeriesNode Node, int Lag)> Edges { get; }

    /// <summary>An exact coefficient, or null if it depends on one of an unknown that is not yet defined.</summary>
    public Rational? At(int n, Work work)
    {
        while (known.Count <= n)
        {
            DeclinedException.Unless(!busy);
            busy = true;
            Rational? next;
            try
            {
                next = Compute(known.Count, work);
            }
            finally
            {
                busy = false;
            }

            if (next is null)
            {
                return null;
            }

            long words = 1 + (next.Value.BitLength / 256);
            work.Spend(words * words * (this is LinearNode ? 8 : 4 * known.Count));
            known.Add(next.Value);
        }

        return n < 0 ? Rational.Zero : known[n];
    }

    public Rational Require(int n, Work work) => At(n, work) ?? throw new DeclinedException();

    /// <summary>This and all that it depends on.</summary>
    public List<SeriesNode> Closure() => Closure([this]);

    public static List<SeriesNode> Closure(IEnumerable<SeriesNode> roots)
    {
        var seen = new HashSet<SeriesNode>(roots);
        List<SeriesNode> found = [.. seen];
        for (int i = 0; i < found.Count; i++)
        {
            found.AddRange(found[i].Edges.Select(edge => edge.Node).Where(seen.Add));
        }

        return [.. found.OrderBy(node => node.Id)];
    }

    protected abstract Rational? Compute(int n, Work work);
}

/// <summary>The summand <c>Weight(n) * SeriesNode[n - Lag]</c> of coefficient n.</summary>
internal sealed record Summand(RationalFunction Weight, SeriesNode Node, int Lag)
{
    /// <summary>The same sum with like summands collected.</summary>
    public static List<Summand> Collect(IEnumerable<Summand> summands) =>
        [
            .. summands
                .GroupBy(s => (s.Node, s.Lag))
                .Select(group => new Summand(group.Aggregate(RationalFunction.Zero, (sum, s) => sum + s.Weight), group.Key.Node, group.Key.Lag))
                .Where(s => !s.Weight.IsZero),
        ];

    /// <summary>This summand with its node replaced by a sum that defines the node.</summary>
    public IEnumerable<Summand> Substitute(IEnumerable<Summand> definition) =>
        definition.Select(s => new Summand(Weight * s.Weight.Translate(-Lag), s.Node, Lag + s.Lag));
}

/// <summary>
/// Given first coefficients, then a weighted sum of coefficients of any series, itself included.
/// Sums, shifts, derivatives, integrals, linear recurrences and fixed points all have this form.
/// </summary>
internal sealed class LinearNode(int id, string role, Rational[] head) : SeriesNode(id, role)
{
    /// <summary>Covers every index at which a weight has a pole.</summary>
    public Rational[] Head { get; set; } = head;

    /// <summary>Null until the node is defined; empty for a polynomial.</summary>
    public List<Summand>? Summands { get; set; }

    public override IEnumerable<(SeriesNode Node, int Lag)> Edges => Summands?.Select(s => (s.Node, s.Lag)) ?? [];

    protected override Rational? Compute(int n, Work work)
    {
        if (n < Head.Length)
        {
            return Head[n];
        }

        Rational? sum = Summands is null ? null : Rational.Zero;
        for (int i = 0; sum is not null && i < Summands!.Count; i++)
        {
            work.Spend(8);
            Summand summand = Summands[i];
            sum += summand.Weight.At(n) * summand.Node.At(n - summand.Lag, work);
        }

        return sum;
    }
}

internal sealed class ProductNode(int id, SeriesNode left, SeriesNode right) : SeriesNode(id, "a product")
{
    public SeriesNode Left { get; } = left;

    public SeriesNode Right { get; } = right;

    public override IEnumerable<(SeriesNode Node, int Lag)> Edges => [(Left, 0), (Right, 0)];

    protected override Rational? Compute(int n, Work work)
    {
        Rational? sum = Rational.Zero;
        for (int i = 0; i <= n && sum is not null; i++)
        {
            sum += Left.At(i, work) * Right.At(n - i, work);
        }

        return sum;
    }
}

/// <summary>The outer series at <c>t^Valuation * Inner</c>.</summary>
internal sealed class CompositionNode(int id, SeriesNode outer, int valuation, SeriesNode inner) : SeriesNode(id, "a composition")
{
    private readonly List<SeriesNode> powers = [inner];

    public SeriesNode Outer { get; } = outer;

    public int Valuation { get; } = valuation;

    public SeriesNode Inner { get; } = inner;

    public override IEnumerable<(SeriesNode Node, int Lag)> Edges => [(Outer, 0), (Inner, Valuation)];

    protected override Rational? Compute(int n, Work work)
    {
        Rational? sum = n == 0 ? Outer.At(0, work) : Rational.Zero;
        for (int k = 1; k <= n / Valuation && sum is not null; k++)
        {
            if (k > powers.Count)
            {
                powers.Add(new ProductNode(Id, powers[k - 2], Inner));
            }

            sum += Outer.At(k, work) * powers[k - 1].At(n - (k * Valuation), work);
        }

        return sum;
    }
}
