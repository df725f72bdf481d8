using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A lazy series in the reciprocal of one basis element, whose coefficients are elements of flatter levels.
/// Its rule is called once for each point of its grid, in ascending order.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Series
{
    private const int Firm = int.MaxValue;

    private readonly Func<Exponent, Element> rule;
    private readonly List<(int Index, Exponent Exponent, Element Value)> blocks = [];
    private readonly Dictionary<Exponent, Element> byExponent = [];
    private int computed;

    // From this index on, the coefficients rest on the guess of the solution at this depth.
    private int guessedFrom = Firm;
    private int guessDepth = Firm;

    // While a solution computes a coefficient, the depth of its guess that the rest of it is zero.
    private int guessing = Firm;

    internal Series(Scale scale, Grid grid, Func<Exponent, Element> rule)
    {
        Scale = scale;
        Grid = grid;
        this.rule = rule;
    }

    internal Scale Scale { get; }

    internal Grid Grid { get; }

    /// <summary>Whether it ends and its coefficients are given, so that reading them ahead costs nothing.</summary>
    internal bool IsTable { get; init; }

    /// <summary>The coefficients that are known so far.</summary>
    internal IEnumerable<Element> Known => blocks.Select(block => block.Value);

    private Guesses Guesses => Scale.Field.Guesses;

    /// <summary>The coefficient of the reciprocal basis element to the power <paramref name="exponent"/>.</summary>
    public Element this[Exponent exponent]
    {
        get
        {
            ComputeThrough(exponent);
            return byExponent.TryGetValue(exponent, out Element? value) ? value : Element.Zero;
        }
    }

    /// <summary>The sum of <c>a[i] * b[n - i]</c>.</summary>
    internal static Element Convolve(Series a, Series b, Exponent n)
    {
        if (a.Grid.IsEmpty || b.Grid.IsEmpty)
        {
            return Element.Zero;
        }

        a.ComputeThrough(n - b.Grid.Min);
        b.ComputeThrough(n - a.Grid.Min);
        if (a.blocks.Count > b.blocks.Count)
        {
            (a, b) = (b, a);
        }

        Work work = a.Scale.Field.Work;
        var sum = new ElementSum(work);
        Exponent last = n - b.Grid.Min;
        for (int i = 0; i < a.blocks.Count && Exponent.Order(a.blocks[i].Exponent, last) <= 0; i++)
        {
            work.Spend(1);
            if (b.byExponent.TryGetValue(n - a.blocks[i].Exponent, out Element? value))
            {
                sum.AddProduct(a.blocks[i].Value, value);
            }
        }

        return sum.Total();
    }

    /// <summary>The coefficients up to an exponent that are not zero as written.</summary>
    internal List<(Exponent Exponent, Element Value)> Through(Exponent last)
    {
        ComputeThrough(last);
        return [.. blocks.TakeWhile(block => Exponent.Order(block.Exponent, last) <= 0).Select(block => (block.Exponent, block.Value))];
    }

    /// <summary>
    /// For the rule of a solution: evaluates with the coefficients that are not yet known taken as zero,
    /// then forgets whatever depended on them.
    /// </summary>
    internal T WithRestZero<T>(Func<T> evaluate)
    {
        Guesses guesses = Guesses;
        int mark = guesses.Resting.Count,
            outer = guesses.Read;
        guessing = guesses.Depth++;
        try
        {
            return evaluate();
        }
        finally
        {
            for (int i = guesses.Resting.Count - 1; i >= mark; i--)
            {
                guesses.Resting[i].Series.Forget(guesses.Resting[i].Index);
            }

            guesses.Resting.RemoveRange(mark, guesses.Resting.Count - mark);
            guesses.Read = guesses.Read < guessing ? guesses.Read : outer;
            guesses.Depth--;
            guessing = Firm;
        }
    }

    private void ComputeThrough(Exponent last)
    {
        Exponent point = default;
        while (
            !(computed > 0 && Grid.TryGetPoint(computed - 1, out point) && point == last)
            && Grid.TryGetPoint(computed, out point)
            && Exponent.Compare(point, last) <= 0
        )
        {
            if (guessing != Firm)
            {
                Guesses.Read = Math.Min(Guesses.Read, guessing);
                break;
            }

            Compute(computed, point);
        }

        if (guessedFrom != Firm && Grid.TryGetPoint(guessedFrom, out point) && Exponent.Order(point, last) <= 0)
        {
            Guesses.Read = Math.Min(Guesses.Read, guessDepth);
        }
    }

    private void Compute(int index, Exponent point)
    {
        Guesses guesses = Guesses;
        int outer = guesses.Read,
            read;
        Element value;
        Scale.Field.Enter(steps: 30);
        try
        {
            guesses.Read = Firm;
            value = rule(point);
        }
        finally
        {
            read = guesses.Read;
            guesses.Read = Math.Min(outer, read);
            Scale.Field.Leave();
        }

        // A solution that the rule consulted may have computed this very coefficient meanwhile.
        if (computed != index)
        {
            return;
        }

        computed++;
        if (!value.IsSyntacticZero)
        {
            blocks.Add((index, point, value));
            byExponent[point] = value;
        }

        if (read != Firm)
        {
            guesses.Resting.Add((this, index));
            guessedFrom = Math.Min(guessedFrom, index);
            guessDepth = Math.Min(guessDepth, read);
        }
    }

    private void Forget(int from)
    {
        for (; blocks.Count > 0 && blocks[^1].Index >= from; blocks.RemoveAt(blocks.Count - 1))
        {
            byExponent.Remove(blocks[^1].Exponent);
        }

        computed = Math.Min(computed, from);
        if (from <= guessedFrom)
        {
            guessedFrom = guessDepth = Firm;
        }
    }
}

/// <summary>The state of the nested guesses of a field's solutions; see <see cref="Series.WithRestZero"/>.</summary>
internal sealed class Guesses
{
    /// <summary>The number of guesses in force.</summary>
    public int Depth { get; set; }

    /// <summary>The outermost guess that the running rule has read.</summary>
    public int Read { get; set; } = int.MaxValue;

    /// <summary>The coefficients that rest on a guess.</summary>
    public List<(Series Series, int Index)> Resting { get; } = [];
}
