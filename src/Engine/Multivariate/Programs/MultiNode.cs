using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Taylor;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>A series in several variables, in a program under construction.</summary>
internal abstract class MultiNode(int id, string name, int[] degrees)
{
    /// <summary>The degree of a series that is no polynomial in a variable: no index reaches it.</summary>
    public const int Unbounded = Tuning.IndexLimit;

    private readonly Dictionary<Powers, Element?> known = [];

    public int Id { get; } = id;

    /// <summary>A word to name its field in generated code.</summary>
    public string Name { get; } = name;

    /// <summary>For each variable, a bound on its degree.</summary>
    public int[] Degrees { get; } = degrees;

    /// <summary>A formula that equals it, if one is known.</summary>
    public Formula? Meaning { get; set; }

    /// <summary>The series that its coefficients are computed from.</summary>
    public abstract IEnumerable<MultiNode> Operands { get; }

    /// <summary>The series that it is a function of. These form no cycle, and a coefficient needs them up to its own index only.</summary>
    public virtual IEnumerable<MultiNode> Inputs => Operands;

    public static List<MultiNode> Closure(IEnumerable<MultiNode> roots)
    {
        var seen = new HashSet<MultiNode>(roots);
        List<MultiNode> found = [.. seen];
        for (int i = 0; i < found.Count; i++)
        {
            found.AddRange(found[i].Operands.Where(seen.Add).ToList());
        }

        return [.. found.OrderBy(node => node.Id)];
    }

    /// <summary>An exact coefficient; declined if it waits for itself, or for an equation that is not yet known.</summary>
    public Element At(Powers index, Work work)
    {
        if (!index.IsNatural || index.Support.Any(k => index[k] > Degrees[k]))
        {
            return Element.Zero;
        }

        if (known.TryGetValue(index, out Element? value))
        {
            return value ?? throw new DeclinedException();
        }

        known[index] = null;
        try
        {
            value = Compute(index, work);
            work.Spend(20 + (value.Rational.BitLength / 16));
            return known[index] = value;
        }
        catch (DeclinedException)
        {
            known.Remove(index);
            throw;
        }
    }

    protected abstract Element Compute(Powers index, Work work);
}

/// <summary>
/// The derivative of this order equals the value. That holds everywhere, or only where the fixed variables vanish,
/// and so gives the coefficients whose indices in them are exactly the order.
/// </summary>
/// <param name="Order">The derivative.</param>
/// <param name="Fixed">1 for each fixed variable.</param>
/// <param name="Value">The right side.</param>
internal sealed record Law(Powers Order, Powers Fixed, MultiValue Value)
{
    public bool Covers(Powers index) => Order.Divides(index) && Fixed.Support.All(k => index[k] == Order[k]);
}

/// <summary>A series each of whose coefficients follows from the first law that covers it.</summary>
internal abstract class RuleNode(int id, string name, int[] degrees) : MultiNode(id, name, degrees)
{
    public List<Law> Laws { get; } = [];

    public override IEnumerable<MultiNode> Operands => Laws.SelectMany(law => law.Value.Nodes);

    protected override Element Compute(Powers index, Work work)
    {
        Law law = Laws.Find(candidate => candidate.Covers(index)) ?? throw new DeclinedException();
        Element value = law.Value.At(index - law.Order, work);
        return value.IsSyntacticZero || law.Order.IsZero ? value : value * ((index - law.Order).Factorial / index.Factorial);
    }
}

/// <summary>A value that is kept as a series of its own.</summary>
internal sealed class StoredNode(int id, int[] degrees) : RuleNode(id, "sum", degrees);

/// <summary>A quotient that is known to be a power series.</summary>
internal sealed class QuotientNode(int id, int[] degrees, MultiValue dividend, MultiValue divisor) : RuleNode(id, "quotient", degrees)
{
    public MultiValue Dividend { get; } = dividend;

    public MultiValue Divisor { get; } = divisor;

    public override IEnumerable<MultiNode> Inputs => Dividend.Nodes.Concat(Divisor.Nodes);
}

/// <summary>The solution of differential equations with initial values: a function of arguments, an integral or an unknown.</summary>
internal sealed class SolutionNode(int id, string name, int[] degrees, MultiValue[] arguments) : RuleNode(id, name, degrees)
{
    /// <summary>Whether it is the unknown of equations that are still being read.</summary>
    public bool IsPending { get; set; }

    /// <summary>A value that is zero by the function's definition, if one is known. The zero test would find it, but slowly.</summary>
    public MultiValue? Relation { get; set; }

    /// <summary>The laws that hold everywhere.</summary>
    public IEnumerable<Law> Equations => Laws.Where(law => law.Fixed.IsZero);

    /// <summary>Whether its derivatives are functions of finitely many of them.</summary>
    public bool IsOfFiniteType =>
        Enumerable.Range(0, Degrees.Length).All(k => Degrees[k] == 0 || Equations.Any(law => law.Order.Degree == law.Order[k]));

    public override IEnumerable<MultiNode> Inputs => arguments.SelectMany(argument => argument.Nodes);
}

internal sealed class PartialNode(int id, MultiNode operand, int variable) : MultiNode(id, "derivative", operand.Degrees)
{
    public MultiNode Operand { get; } = operand;

    public int Variable { get; } = variable;

    public override IEnumerable<MultiNode> Operands => [Operand];

    protected override Element Compute(Powers index, Work work) => Operand.At(index + Powers.Unit(Variable), work) * (index[Variable] + 1);
}

/// <summary>A product. In the recurrence of a quotient, the left factor lacks its constant term and its lowest term.</summary>
internal sealed class MultiProductNode(int id, MultiNode left, MultiNode right, Powers? lowest = null)
    : MultiNode(id, "product", [.. left.Degrees.Zip(right.Degrees, (a, b) => Math.Min(Unbounded, a + b))])
{
    public MultiNode Left { get; } = left;

    public MultiNode Right { get; } = right;

    /// <summary>The index of the term that is left out with the constant one; null if none is.</summary>
    public Powers? Lowest { get; } = lowest;

    public override IEnumerable<MultiNode> Operands => [Left, Right];

    protected override Element Compute(Powers index, Work work)
    {
        Element sum = Element.Zero;
        foreach (Powers part in Powers.Min(index, new(Left.Degrees)).Divisors().Where(part => Lowest is null || (!part.IsZero && part != Lowest)))
        {
            work.Spend(12);
            sum += Left.At(part, work) is { IsSyntacticZero: false } factor ? factor * Right.At(index - part, work) : Element.Zero;
        }

        return sum;
    }
}

/// <summary>A function of one variable that is known only as a series, at a series without a constant term.</summary>
/// <param name="id">The node's number.</param>
/// <param name="function">The function, as a formula to be expanded at 0.</param>
/// <param name="outer">Gives its exact coefficients.</param>
/// <param name="inner">The argument.</param>
internal sealed class MultiCompositionNode(int id, Formula function, Func<int, Element> outer, MultiNode inner)
    : MultiNode(id, "composition", Array.ConvertAll(inner.Degrees, degree => degree == 0 ? 0 : Unbounded))
{
    private readonly List<MultiNode> powers = [inner];

    public Formula Function { get; } = function;

    public MultiNode Inner { get; } = inner;

    public override IEnumerable<MultiNode> Operands => [Inner];

    protected override Element Compute(Powers index, Work work)
    {
        while (powers.Count < index.Degree)
        {
            powers.Add(new MultiProductNode(Id, Inner, powers[^1]));
        }

        return Enumerable.Range(1, index.Degree)
            .Aggregate(index.IsZero ? outer(0) : Element.Zero, (sum, k) => sum + (outer(k) * powers[k - 1].At(index, work)));
    }
}
