using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>A power series in a program under construction. Its coefficients at negative indices are zero.</summary>
internal abstract class SeriesNode(int id, string role)
{
    private readonly List<Element> known = [];
    private bool busy;

    public int Id { get; } = id;

    /// <summary>What the series is, for a comment in generated code.</summary>
    public string Role { get; } = role;

    /// <summary>A word to name its field in generated code, if there is a better one than its kind.</summary>
    public string? Name { get; set; }

    /// <summary>A formula that equals the series times a power of the local variable, if one is known.</summary>
    public (Formula Formula, int Power)? Meaning { get; set; }

    /// <summary>The series as a formula in earlier ones, for a comment where it has no meaning.</summary>
    public Func<SeriesCaptions, Typeset>? Caption { get; set; }

    /// <summary>Whether the series may depend on the unknown of an equation.</summary>
    public bool IsOpen { get; init; }

    public Laurent? Derivative { get; set; }

    /// <summary>The operands: coefficient n reads each up to n minus its lag.</summary>
    public abstract IEnumerable<(SeriesNode Node, int Lag)> Edges { get; }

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

    /// <summary>An exact coefficient, or null if it depends on one of an unknown that is not yet defined.</summary>
    public Element? At(int n, Work work)
    {
        while (known.Count <= n)
        {
            DeclinedException.Unless(!busy);
            busy = true;
            Element? next;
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

            // An irrational value counts the work on it in its own field.
            long words = 1 + (next.Rational.BitLength / 256);
            work.Spend(words * words * (this is LinearNode ? 8 : 4 * known.Count));
            known.Add(next);
        }

        return n < 0 ? Element.Zero : known[n];
    }

    public Element Require(int n, Work work) => At(n, work) ?? throw new DeclinedException();

    /// <summary>The indices outside which it is zero, given those of its operands.</summary>
    public abstract Progression Support(Func<SeriesNode, Progression> grid);

    public abstract SeriesStep ToStep(Scheduler scheduler);

    /// <summary>
    /// A sum that equals the node from some index on, and in which only single coefficients reach as far into an unknown as the node
    /// does; null if there is none.
    /// </summary>
    /// <param name="field">Builds the nodes of the sum.</param>
    /// <param name="delay">How far each operand lags behind the unknown.</param>
    public virtual (List<Summand> Sum, int From)? Unfold(SeriesField field, Func<SeriesNode, int> delay) => null;

    /// <summary>The sum of the products of the pairs, or null as soon as one factor is.</summary>
    protected static Element? Dot(int count, Func<int, (Element? Left, Element? Right)> pair)
    {
        Element sum = Element.Zero;
        for (int i = 0; i < count; i++)
        {
            if (pair(i) is not ({ } left, { } right))
            {
                return null;
            }

            sum += left * right;
        }

        return sum;
    }

    protected abstract Element? Compute(int n, Work work);
}
