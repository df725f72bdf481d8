using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Claims;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Generator.Bodies;

// Paths: how they part and join, and the exits by which they leave the real numbers.
internal sealed partial class BodyReader
{
    /// <summary>More exits are added to the value, as terms that are zero or undefined: each choice around it would be a level of nesting.</summary>
    private const int MostNestedExits = 16;

    private readonly List<Exit> exits = [];

    /// <summary>
    /// What a twin needs: the test whether a call leaves by an exit, or null if none can; and the value where that test fails.
    /// If the tests are too long to repeat, the twin runs the original for its exceptions, and the value is undefined at the other exits.
    /// </summary>
    public (Snippet? Guard, bool RunsOriginal, Phrase Value) ForTwin(Phrase value)
    {
        static Snippet Any(IEnumerable<Exit> some) =>
            some.Select(exit => exit.When.Code).DefaultIfEmpty(Snippet.Literal(false)).Aggregate((a, b) => Snippet.Binary(a, "||", b));

        if (Any(exits).Length < Snippet.MostCharacters)
        {
            return (exits.Count == 0 ? null : Any(exits), false, value);
        }

        Exit[] silent = [.. exits.Where(exit => !exit.Throws && !exit.IsAssertion)];
        int share = Snippet.MostCharacters / Math.Max(MostNestedExits, 2 * silent.Length);
        ILookup<bool, Exit> isShort = silent.ToLookup(exit => exit.When.Code.Length < share);
        return (Any(isShort[true]), true, Outside(isShort[false], value));
    }

    /// <summary>The value, made undefined where a call leaves by an exit that real arguments can take.</summary>
    public Phrase WhereDefined(Phrase value) => Outside(exits, value);

    private static Phrase Outside(IEnumerable<Exit> some, Phrase value)
    {
        static Phrase Unless(Phrase rest, Exit exit) =>
            Shallow(new Choice(exit.Syntax, exit.When, new Unreal(exit.Syntax, double.NaN), rest), exit.Syntax);

        Exit[] real = [.. some.Where(exit => exit.IsUndefined)];
        return real.Length <= MostNestedExits
            ? Enumerable.Reverse(real).Aggregate(value, Unless)
            : real.Select(exit => Unless(Computed.Whole(exit.Syntax, 0), exit))
                .Append(value)
                .Aggregate((sum, term) => Operate(value.Syntax, sum, "+", term));
    }

    private void Leave(Condition when, SyntaxNode syntax, bool isUndefined, bool isAssertion = false, bool throws = false)
    {
        if (when != Condition.False)
        {
            exits.Add(new(Shallow(reach.And(when), syntax), syntax, isUndefined, isAssertion, throws));
        }
    }

    /// <summary>Ends the path with an exception.</summary>
    private PathEndedException Abandon(SyntaxNode syntax)
    {
        Leave(Condition.True, syntax, isUndefined: true, throws: true);
        return new();
    }

    /// <summary>A number that is about to be used: the paths on which it is a NaN or an infinity end here.</summary>
    private Phrase Real(Phrase number) => Stripped(number) ?? throw new PathEndedException();

    private Phrase? Stripped(Phrase number)
    {
        if (number is not Choice { MayBeUnreal: true } choice)
        {
            Leave(Condition.Of(number is Unreal), number.Syntax, isUndefined: true);
            return number is Unreal ? null : number;
        }

        Count(choice.Syntax);
        object? whenTrue = Arm(choice.Test, () => Stripped(choice.WhenTrue));
        return (Phrase?)Choose(choice.Syntax, choice.Test, whenTrue, Arm(choice.Test.Not(), () => Stripped(choice.WhenFalse)));
    }

    /// <summary>Reads what runs only under a condition. Null if it does not run, or is abandoned.</summary>
    private object? Arm(Condition test, Func<object?> read)
    {
        Condition before = reach;
        reach = reach.And(test);
        try
        {
            return test == Condition.False ? null : read();
        }
        catch (PathEndedException)
        {
            return null;
        }
        finally
        {
            reach = before;
        }
    }

    /// <summary>Reads both arms of a branch from the same store, and joins the stores of those that go on.</summary>
    private (Condition Test, object? WhenTrue, object? WhenFalse) Split(SyntaxNode syntax, Condition test, Func<object> first, Func<object> second)
    {
        test = Shallow(Decided(test), syntax);
        ImmutableDictionary<Cell, object> before = store;
        (object? Result, object? Store) Take(Condition arm, Func<object> read)
        {
            store = before;
            object? result = Arm(arm, read);
            return (result, result is null || (result is StatementFlow flow && GoesOn(flow) == Condition.False) ? null : store);
        }

        (object? whenTrue, object? afterTrue) = Take(test, first);
        (object? whenFalse, object? afterFalse) = Take(test.Not(), second);
        store = (ImmutableDictionary<Cell, object>?)Choose(syntax, test, afterTrue, afterFalse) ?? before;
        return (test, whenTrue, whenFalse);
    }

    private object Select(SyntaxNode syntax, Condition test, Func<object> whenTrue, Func<object> whenFalse)
    {
        (test, object? first, object? second) = Split(syntax, test, whenTrue, whenFalse);
        return Choose(syntax, test, first, second) ?? throw new PathEndedException();
    }

    private StatementFlow Branch(SyntaxNode syntax, Condition test, Func<StatementFlow> whenTrue, Func<StatementFlow> whenFalse)
    {
        (test, object? first, object? second) = Split(syntax, test, whenTrue, whenFalse);
        return first is null || second is null || ReferenceEquals(first, second)
            ? (StatementFlow?)(first ?? second) ?? StatementFlow.Abandoned
            : new StatementFlow.Fork(syntax, test, (StatementFlow)first, (StatementFlow)second);
    }

    private object? Fold(StatementFlow flow, object? onward, Func<StatementFlow.Jump, object?> jump) =>
        flow.Fold(onward, jump, (fork, whenTrue, whenFalse) => Choose(fork.Syntax, fork.Test, whenTrue, whenFalse));

    /// <summary>Whether a path through a statement goes on, unless it has left by an exit.</summary>
    private Condition GoesOn(StatementFlow flow)
    {
        bool doesAny = flow.Fold(Opaque, _ => null, (_, whenTrue, whenFalse) => whenTrue ?? whenFalse) is not null;
        return doesAny ? (Condition)Fold(flow, Condition.True, _ => Condition.False)! : Condition.False;
    }

    /// <summary>Lets the jumps of one kind go on from here, each with the store that it had.</summary>
    private StatementFlow Catch(StatementFlow flow, JumpKind kind)
    {
        store = (ImmutableDictionary<Cell, object>?)Fold(flow, store, jump => jump.Kind == kind ? jump.Store : null) ?? store;
        return ReferenceEquals(flow, StatementFlow.Onward) ? flow : new StatementFlow.Caught(flow, kind);
    }

    /// <summary>One of two values or stores. Null stands for a path that does not matter.</summary>
    private object? Choose(SyntaxNode syntax, Condition test, object? whenTrue, object? whenFalse)
    {
        if (whenTrue is null || whenFalse is null || whenTrue == whenFalse)
        {
            return whenTrue ?? whenFalse;
        }

        Count(syntax);
        object Part(object? first, object? second) => Choose(syntax, test, first, second) ?? Opaque;
        return (whenTrue, whenFalse) switch
        {
            _ when test.Known is { } known => known ? whenTrue : whenFalse,
            (Phrase a, Phrase b) => Shallow(new Choice(syntax, test, a, b), syntax),
            (Condition a, Condition b) => Shallow(Condition.Either(test, a, b), syntax),
            (object[] a, object[] b) when a.Length == b.Length => a.Zip(b, Part).ToArray(),
            (Table a, Table b) when a.Cells.Count == b.Cells.Count && a.Cells.Concat(b.Cells).All(cell => cell.IsFixed) => new Table([
                .. a.Cells.Zip(b.Cells, (first, second) => new Cell(Part(first.Initial, second.Initial), isFixed: true)),
            ]),
            (Compound a, Compound b) when SymbolEqualityComparer.Default.Equals(a.Type, b.Type) => a with
            {
                Fields = a.Fields.SetItems(
                    b.Fields.Select(field => new KeyValuePair<ISymbol, object>(field.Key, Part(a.Fields.GetValueOrDefault(field.Key), field.Value)))
                ),
            },
            (Unsolved, _) => whenTrue,
            (_, Unsolved) => whenFalse,
            _ when IsNull(whenTrue) is { } a && IsNull(whenFalse) is { } b => whenTrue.Equals(whenFalse)
                ? whenTrue
                : new Alternative(syntax, test, whenTrue, whenFalse, Shallow(Condition.Either(test, a, b), syntax)),
            (ImmutableDictionary<Cell, object> a, ImmutableDictionary<Cell, object> b) => a
                .Keys.Union(b.Keys)
                .ToImmutableDictionary(cell => cell, cell => Part(Content(cell, a), Content(cell, b))),
            _ => Opaque,
        };
    }

    /// <summary>
    /// In a recursive call, a test that the branches so far decide is a constant. That ends a reflection: in <c>F(-x)</c>
    /// under <c>x &lt; 0</c>, the argument is not negative again.
    /// </summary>
    private Condition Decided(Condition test)
    {
        if (test.Known is not null || test.IsSpoilt || frame is null || !frame.Chain.Any(call => Recurrences(call).Any()))
        {
            return test;
        }

        // The engine is asked only as far as reflections go: a recursion that counts needs no more than bounds.
        test = Narrowed(test, Bounds());
        return test.Known is not null || frame.Chain.Any(call => Recurrences(call).Count() >= MostActivations) ? test : Refuted(test);
    }

    private Condition Refuted(Condition test) =>
        test switch
        {
            { Known: not null } => test,
            { Branches: var (first, whenTrue, whenFalse) } => Condition.Either(Refuted(first), Refuted(whenTrue), Refuted(whenFalse)),
            _ when !IsSimple(test) => test,
            _ when IsImpossible(test) => Condition.False,
            _ => IsImpossible(test.Not()) ? Condition.True : test,
        };

    /// <summary>A condition without the comparisons that the bounds decide.</summary>
    private Condition Narrowed(Condition test, PathBounds bounds)
    {
        if (test.Branches is var (first, whenTrue, whenFalse))
        {
            return Condition.Either(Narrowed(first, bounds), Narrowed(whenTrue, bounds), Narrowed(whenFalse, bounds));
        }

        if (test.Comparison is var (difference, _, _))
        {
            Count(difference.Syntax);
        }

        return bounds.Outcome(test) is { } outcome ? Condition.Of(outcome) : test;
    }

    private PathBounds Bounds() => new(Facts());

    /// <summary>The comparisons that hold here: those of the branches, and the opposites of the exits that the path has passed.</summary>
    private IEnumerable<Condition> Facts()
    {
        HashSet<Condition> passed = [];
        for (Condition? earlier = reach; earlier is not null; earlier = earlier.Branches?.Test)
        {
            passed.Add(earlier);
            if (earlier.Branches?.WhenFalse != Condition.False)
            {
                break;
            }
        }

        Condition Avoided(Exit exit) =>
            exit.When.Branches is var (before, test, otherwise) && otherwise == Condition.False && passed.Contains(before)
                ? test.Not()
                : exit.When.Not();

        return exits.Where(exit => exit.IsUndefined).Select(Avoided).Append(reach).SelectMany(all => all.Consequences()).Where(one => !one.IsSpoilt);
    }

    /// <summary>The engine is not asked about what takes more than a line of C#: it would take long, and seldom find an answer.</summary>
    private static bool IsSimple(Condition comparison) => comparison.Code.Length <= 150;

    private bool IsImpossible(Condition comparison)
    {
        List<Hypothesis> hypotheses = [];
        foreach (Condition known in Facts().Where(IsSimple).Append(comparison))
        {
            (Phrase difference, bool isEquality, bool isNegated) = known.Comparison!.Value;
            Count(difference.Syntax);
            if (!isNegated)
            {
                hypotheses.Add(new(StepWriter.Write(difference).Steps, isEquality ? FactKind.NotZero : FactKind.Positive));
            }
            else
            {
                // Assumptions cannot pin a parameter to one value, so of an earlier equality only one half is kept.
                var opposite = new Computed(difference.Syntax, difference.Code, new(BodyOperation.Negation), difference);
                hypotheses.Add(new(StepWriter.Write(opposite).Steps, FactKind.NotNegative));
                hypotheses.AddRange(isEquality && known == comparison ? [new(StepWriter.Write(difference).Steps, FactKind.NotNegative)] : []);
            }
        }

        return Hypotheses.AreContradictory(new(hypotheses), cancellation);
    }

    /// <summary>The calls further out of the same method.</summary>
    private static IEnumerable<Activation> Recurrences(Activation call) =>
        call.Chain.Skip(1).Where(outer => SymbolEqualityComparer.Default.Equals(outer.Member, call.Member));

    /// <summary>A way out of a method that its formula does not follow.</summary>
    /// <param name="When">Whether a call takes it, unless it has taken an earlier one.</param>
    /// <param name="Syntax">The C# that makes it.</param>
    /// <param name="IsUndefined">Whether real arguments can take it, and then have no real result.</param>
    /// <param name="IsAssertion">Whether the method goes on after it.</param>
    /// <param name="Throws">Whether it is an exception.</param>
    private sealed record Exit(Condition When, SyntaxNode Syntax, bool IsUndefined, bool IsAssertion, bool Throws);

    private sealed class PathEndedException : Exception;
}
