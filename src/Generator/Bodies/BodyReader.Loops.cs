using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// Loops: the ways to read one, and those that write its rounds out.
internal sealed partial class BodyReader
{
    /// <summary>
    /// A loop that may end at more places than this, depending on the arguments, runs until it converges; a search of a table
    /// has fewer.
    /// </summary>
    private const int MostEarlyEnds = 32;

    /// <summary>A series with more rounds is not limited by a table of coefficients, and its count is only a safeguard.</summary>
    private const int MostListedTerms = 64;

    private IEnumerable<StatementFlow> Loop(ILoopOperation loop)
    {
        yield return Sequence((loop as IForLoopOperation)?.Before.Select(Run) ?? []);
        yield return Repeated(loop);
    }

    private StatementFlow Repeated(ILoopOperation loop)
    {
        Checkpoint start = Mark();
        var ending = new LoopEnding();
        StatementFlow flow = Sequence(Rounds(loop, ending));
        if (!ending.IsOpen && !ending.IsSpoilt)
        {
            return flow;
        }

        // The closed forms are of no use to one who reads only a part of a body, and they take time.
        if (!ending.IsSpoilt && Obstacles.Count == start.Obstacles && FreeVariable is null && loop is not IForEachLoopOperation)
        {
            if ((Attempt(start, () => Settled(loop)) ?? Attempt(start, () => Summed(loop))) is { } closed)
            {
                return closed;
            }
        }

        if (!ending.IsSpoilt)
        {
            NoteOpen(loop);
        }

        // What the loop may have changed is now unknown, so that no later obstacle is made up.
        store = store.SetItems(AssignedIn(loop).Select(variable => new KeyValuePair<Cell, object>(variable.Cell, Opaque)));
        return StatementFlow.Onward;
    }

    private void NoteOpen(ILoopOperation loop)
    {
        const string Message = "this loop has no fixed count and is no plain sum or product; say what the method computes with [Means]";
        Note(new(ProblemId.NoFormula, Message, loop.Syntax.GetFirstToken().GetLocation()));
    }

    /// <summary>The rounds of a loop whose count is known at build time, or bounded by the path to it.</summary>
    private IEnumerable<StatementFlow> Rounds(ILoopOperation loop, LoopEnding ending)
    {
        object? collection = loop is IForEachLoopOperation each ? Value(Unconverted(each.Collection)) : null;
        collection =
            loop is IForEachLoopOperation { Collection: var grid }
            && Unconverted(grid).Type is IArrayTypeSymbol { Rank: > 1 }
            && collection is Table rows
                ? new Table([.. Entries(rows).OfType<Table>().SelectMany(row => row.Cells)])
                : collection;
        Rational? margin = null;
        for (int round = 0, earlyEnds = 0; ; round++)
        {
            Count(loop.Syntax);
            Condition another = loop switch
            {
                IForEachLoopOperation => collection is Table table ? Condition.Of(round < table.Cells.Count) : AsCondition(Opaque, loop.Syntax),
                _ => AnotherRound(loop, round),
            };
            if (another is { Known: null, IsSpoilt: false })
            {
                PathBounds bounds = Bounds();
                another = Narrowed(another, bounds);
                Rational? left = another.Consequences().Min(bounds.Margin);
                ending.IsOpen = another.Known is null && (left is null || left >= margin || ++earlyEnds > MostEarlyEnds);
                margin = left;
            }

            if (another == Condition.False || (ending.IsSpoilt = another.IsSpoilt) || ending.IsOpen)
            {
                yield break;
            }

            yield return Branch(loop.Syntax, another, () => StatementFlow.Onward, () => new StatementFlow.Jump(JumpKind.Break, store));
            if (loop is IForEachLoopOperation { LoopControlVariable: var control })
            {
                object entry = Content(((Table)collection!).Cells[round], store) ?? Opaque;
                Action<object> assign = control is IVariableDeclaratorOperation { Symbol: var local }
                    ? value => Declare(local, ConvertedParts(value, local.Type))
                    : Setter(control);
                assign(entry);
            }

            StatementFlow body = Catch(Run(loop.Body), JumpKind.Continue);
            Condition goesOn = GoesOn(body);
            earlyEnds += goesOn.Known is null ? 1 : 0;
            (ending.IsSpoilt, ending.IsOpen) = (goesOn.IsSpoilt, earlyEnds > MostEarlyEnds || goesOn.Consequences().Any(IsTestOfRounding));
            if (ending.IsSpoilt || ending.IsOpen)
            {
                yield break;
            }

            yield return body;
            yield return Advance(loop);
        }
    }

    /// <summary>
    /// A sum of at most <see cref="MostListedTerms"/> terms that stops once it no longer changes. It means all of them, and
    /// has a value only where the last is too small to change it: a series may grow again after the term at which C# stops.
    /// </summary>
    private StatementFlow.Jump? Settled(ILoopOperation loop)
    {
        (StatementFlow.Jump Jump, Phrase Sum, Phrase Term)? last = null;
        for (int round = 0; round <= MostListedTerms && AnotherRound(loop, round).Known is { } hasAnother; round++)
        {
            if (!hasAnother && last is var (end, sum, term))
            {
                var algebra = new PhraseAlgebra(loop.Syntax);
                int bits = (frame?.Member as IMethodSymbol)?.ReturnType.SpecialType == SpecialType.System_Single ? 24 : 53;
                Phrase excess = algebra.Apply(FormattableString.Invariant($"2^{bits}*abs(a) - abs(b)"), term, sum);
                Leave(PhraseAlgebra.IsPositive(excess), loop.Syntax, isUndefined: true);
                return end;
            }

            StatementFlow body = hasAnother ? Catch(Run(loop.Body), JumpKind.Continue) : StatementFlow.Abandoned;
            Condition goesOn = GoesOn(body);
            if (goesOn != Condition.True)
            {
                if (Change(goesOn) is not var (changed, added) || body.Jumps() is not [var jump])
                {
                    return null;
                }

                last = (jump, changed, added);
            }

            Advance(loop);
        }

        return null;
    }

    private Condition AnotherRound(ILoopOperation loop, int round) =>
        loop switch
        {
            IForLoopOperation { Condition: { } test } => Test(test),
            IWhileLoopOperation { Condition: { } test } plain when plain.ConditionIsTop || round > 0 => Test(test),
            _ => Condition.True,
        };

    private StatementFlow Advance(ILoopOperation loop) => Sequence((loop as IForLoopOperation)?.AtLoopBottom.Select(Run) ?? []);

    /// <summary>A test whether a value still changes asks about rounding, which real numbers do not have.</summary>
    private static bool IsTestOfRounding(Condition comparison) =>
        Change(comparison) is not null
        || (comparison.Comparison is { IsEquality: true } && comparison.Sides is ({ Machine: null }, { Machine: null }));

    /// <summary>The sum and its latest term, if a condition says that this term has changed it.</summary>
    private static (Phrase Sum, Phrase Term)? Change(Condition condition)
    {
        static (Phrase, Phrase)? Added(Phrase after, Phrase before) =>
            after.Plain is Computed { Step.Operation: BodyOperation.Sum, Operands: [var first, var term] } && first.Plain == before.Plain
                ? (after, term)
                : null;

        return condition is { Comparison: { IsEquality: true, IsNegated: false }, Sides: var (a, b) } ? Added(a, b) ?? Added(b, a) : null;
    }

    /// <summary>The variables from outside a loop that it assigns by name.</summary>
    private IEnumerable<(ISymbol Name, Cell Cell)> AssignedIn(ILoopOperation loop)
    {
        SyntaxNode[] nodes = [.. loop.Syntax.DescendantNodes()];
        IEnumerable<string> names = nodes.Select(node => Assignments.Target(node)?.ToString()).OfType<string>().Distinct();
        return names
            .SelectMany(name => frame?.Visible.Where(variable => variable.Key.Name == name) ?? [])
            .Where(variable => variable.Value is Cell && !IsLocalTo(loop, variable.Key))
            .Select(variable => (variable.Key, (Cell)variable.Value));
    }

    private static bool IsLocalTo(ILoopOperation loop, ISymbol variable) =>
        variable.Locations is [var place] && place.SourceTree == loop.Syntax.SyntaxTree && loop.Body.Syntax.Span.Contains(place.SourceSpan);

    private Checkpoint Mark() => new(store, exits.Count, Obstacles.Count, Warnings.Count, [.. refused]);

    /// <summary>Reads from an earlier place again, in a way that may fail. Then it leaves no trace.</summary>
    private StatementFlow? Attempt(Checkpoint start, Func<StatementFlow?> read)
    {
        Restore(start);
        try
        {
            if (read() is { } flow && Obstacles.Count == start.Obstacles)
            {
                return flow;
            }
        }
        catch (Exception failure) when (failure is PathEndedException || (failure is UnreadableException && operations <= MaxOperations))
        {
            // The next way may do without what has grown too large in this one.
        }

        Restore(start);
        return null;
    }

    private void Restore(Checkpoint start)
    {
        store = start.Store;
        exits.RemoveRange(start.Exits, exits.Count - start.Exits);
        Obstacles.RemoveRange(start.Obstacles, Obstacles.Count - start.Obstacles);
        Warnings.RemoveRange(start.Warnings, Warnings.Count - start.Warnings);
        refused.IntersectWith(start.Refused);
    }

    private sealed record Checkpoint(ImmutableDictionary<Cell, object> Store, int Exits, int Obstacles, int Warnings, ISymbol[] Refused);

    /// <summary>Why the rounds of a loop could not all be written out.</summary>
    private sealed class LoopEnding
    {
        /// <summary>They are not seen to end.</summary>
        public bool IsOpen { get; set; }

        /// <summary>Their end depends on an obstacle.</summary>
        public bool IsSpoilt { get; set; }
    }
}
