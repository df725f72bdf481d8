namespace TransseriesDsl.Generator.Bodies;

/// <summary>A truth value of a C# body: a constant, a comparison, or a choice between two others.</summary>
internal sealed class Condition
{
    private Condition? opposite;

    private Condition(Snippet code) => Code = code;

    public static Condition True { get; } = new(Snippet.Literal(true));

    public static Condition False { get; } = new(Snippet.Literal(false));

    public Snippet Code { get; }

    public int Depth { get; private init; }

    public bool IsSpoilt { get; private init; }

    /// <summary>How many comparisons it has when it is written out, up to a bound that no caller asks beyond.</summary>
    public int Comparisons { get; private init; }

    public bool Varies { get; private init; }

    /// <summary>What the difference of a comparison is taken of, if C# has written it.</summary>
    public (Phrase Greater, Phrase Less)? Sides { get; private init; }

    public bool? Known => this == True || this == False ? this == True : null;

    /// <summary>Of a comparison, the difference that is positive or, for an equality, not zero; or just not so, if it is negated.</summary>
    public (Phrase Difference, bool IsEquality, bool IsNegated)? Comparison { get; private init; }

    public (Condition Test, Condition WhenTrue, Condition WhenFalse)? Branches { get; private init; }

    public static Condition Of(bool value) => value ? True : False;

    public static Condition Comparing(Phrase difference, bool isEquality, bool isNegated, Snippet code, (Phrase, Phrase)? sides = null) =>
        new(code)
        {
            Comparison = (difference, isEquality, isNegated),
            Depth = difference.Depth + 1,
            IsSpoilt = difference.IsSpoilt,
            Varies = difference.Varies,
            Sides = sides,
            Comparisons = 1,
        };

    /// <summary>One that only C# can decide, such as a test for NaN. It may guard a twin, but is no part of a formula.</summary>
    public static Condition InCode(Snippet code) => new(code);

    public static Condition Either(Condition test, Condition whenTrue, Condition whenFalse)
    {
        if (test.Known is not null || whenTrue == whenFalse)
        {
            return test == True ? whenTrue : whenFalse;
        }

        return (whenTrue.Known, whenFalse.Known) switch
        {
            (true, false) => test,
            (false, true) => test.Not(),
            (_, false) => Joined(Snippet.Binary(test.Code, "&&", whenTrue.Code)),
            (true, _) => Joined(Snippet.Binary(test.Code, "||", whenFalse.Code)),
            (false, _) => Joined(Snippet.Binary(test.Not().Code, "&&", whenFalse.Code)),
            (_, true) => Joined(Snippet.Binary(test.Not().Code, "||", whenTrue.Code)),
            _ => Joined(Snippet.Conditional(test.Code, whenTrue.Code, whenFalse.Code)),
        };

        Condition Joined(Snippet code) =>
            new(code)
            {
                Branches = (test, whenTrue, whenFalse),
                Depth = 1 + Math.Max(test.Depth, Math.Max(whenTrue.Depth, whenFalse.Depth)),
                IsSpoilt = test.IsSpoilt || whenTrue.IsSpoilt || whenFalse.IsSpoilt,
                Varies = test.Varies || whenTrue.Varies || whenFalse.Varies,
                Comparisons = Math.Min(test.Comparisons + whenTrue.Comparisons + whenFalse.Comparisons, short.MaxValue),
            };
    }

    public Condition And(Condition other) => Either(this, other, False);

    public Condition Or(Condition other) => Either(this, True, other);

    /// <summary>The code keeps its <c>!</c>, since a comparison with NaN fails both ways.</summary>
    public Condition Not() =>
        Known is { } value
            ? Of(!value)
            : opposite ??= new(Snippet.Prefix("!", Code))
            {
                opposite = this,
                Comparison = Comparison is var (difference, isEquality, isNegated) ? (difference, isEquality, !isNegated) : null,
                Branches = Comparison is null ? (this, False, True) : null,
                Depth = Depth + 1,
                IsSpoilt = IsSpoilt,
                Varies = Varies,
                Sides = Sides,
                Comparisons = Comparisons,
            };

    /// <summary>Comparisons that hold wherever this does.</summary>
    public IEnumerable<Condition> Consequences() => Parts().Where(part => part.Comparison is not null);

    /// <summary>The comparisons that together say just this; null if it is no conjunction.</summary>
    public Condition[]? Conjuncts() => Parts().All(part => part.Comparison is not null || part == True) ? [.. Consequences()] : null;

    /// <summary>What it is the conjunction of.</summary>
    private IEnumerable<Condition> Parts()
    {
        HashSet<Condition> seen = [];
        var pending = new Stack<(Condition, bool)>([(this, true)]);
        while (pending.Count > 0)
        {
            (Condition next, bool truth) = pending.Pop();
            if (!seen.Add(next))
            {
                continue;
            }

            if (next.Branches is var (test, whenTrue, whenFalse) && (whenTrue.Known == !truth || whenFalse.Known == !truth))
            {
                bool isTaken = whenFalse.Known == !truth;
                pending.Push((isTaken ? whenTrue : whenFalse, truth));
                pending.Push((test, isTaken));
            }
            else
            {
                yield return truth ? next : next.Not();
            }
        }
    }
}
