using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// Loops in closed form. One round is run on symbols: a count that varies gives a finite sum, and a test of convergence an infinite one.
internal sealed partial class BodyReader
{
    /// <summary>A loop that stops at a term this many times smaller means its limit. With less, it means an approximation.</summary>
    private const int LeastAccuracy = 1_000_000_000;

    /// <summary>The symbols of an inner loop could not be told from those of the outer one.</summary>
    private bool isInSymbolicRound;

    private StatementFlow? Summed(ILoopOperation loop)
    {
        if (isInSymbolicRound)
        {
            return null;
        }

        (ImmutableDictionary<Cell, object> before, Condition outer, int earlier) = (store, reach, exits.Count);
        var algebra = new PhraseAlgebra(loop.Syntax);
        var changed = AssignedIn(loop)
            .Select(variable => (variable.Cell, Symbol: Computed.Symbol(loop.Syntax, Concrete(variable.Name.VariableType()).IsInteger())))
            .ToList();
        store = store.SetItems(changed.Select(variable => new KeyValuePair<Cell, object>(variable.Cell, variable.Symbol)));
        SymbolicRound round;
        try
        {
            (isInSymbolicRound, reach) = (true, Condition.True);
            round = RunRound(loop);
        }
        finally
        {
            (isInSymbolicRound, reach) = (false, outer);
        }

        Exit[] inner = [.. exits.Skip(earlier).Where(exit => exit.IsUndefined)];
        exits.RemoveRange(earlier, exits.Count - earlier);
        HashSet<Cell> own = [.. changed.Select(variable => variable.Cell)];
        IEnumerable<object> temporary = frame?.Names.Where(name => IsLocalTo(loop, name.Key)).Select(name => name.Value) ?? [];
        IEnumerable<Cell> written = round.Stores.SelectMany(after => after.Keys.Where(cell => Content(cell, after) != Content(cell, before)));
        if (round.GoesOn.Conjuncts() is not { } tests || written.Except(own).Except(temporary).Any())
        {
            return null;
        }

        LoopVariable Described(Cell cell, Phrase symbol) =>
            new(
                symbol,
                Content(cell, before) is Phrase { MayBeUnreal: false } start ? start : null,
                Content(cell, store) is Phrase { MayBeUnreal: false } next ? next : null
            );

        var variables = changed.ToDictionary(variable => variable.Cell, variable => Described(variable.Cell, variable.Symbol));
        var recurrence = new LoopRecurrence([.. changed.Select(variable => variables[variable.Cell])], algebra);
        store = before;

        // Only the original can tell whether a round throws or asserts in vain, so a twin runs it.
        exits.Add(new(Condition.InCode(Snippet.Unwritable), loop.Syntax, IsUndefined: false, IsAssertion: false, Throws: true));
        if (
            tests is [var only]
            && only == round.Test
            && round.Jumps is []
            && inner is []
            && loop is not IWhileLoopOperation { ConditionIsTop: false }
        )
        {
            if (CountOf(only, recurrence, algebra) is var (isEntered, count))
            {
                foreach ((Cell cell, LoopVariable variable) in variables.Select(pair => (pair.Key, pair.Value)))
                {
                    // What the test itself changes, it changes once more than there are rounds.
                    Phrase? after = Content(cell, round.AfterTest) == variable.Symbol ? recurrence.After(variable, count) : null;
                    store = store.SetItem(cell, after is null ? new Unsolved(loop) : new Choice(loop.Syntax, isEntered, after, variable.Start!));
                }

                return Arm(isEntered, () => AvoidsPoles(algebra, loop)) is false ? null : StatementFlow.Onward;
            }
        }

        // A count that a series seldom reaches is a safeguard, and no part of its meaning.
        bool IsCap(Condition comparison) => StepsLeft(comparison, recurrence)?.Steps.Value > MostEarlyEnds;

        if (
            tests.Where(test => !IsCap(test)).ToArray() is not [var unsettled]
            || !inner.All(exit => exit.Throws && exit.When.Consequences().Any(comparison => IsCap(comparison.Not())))
            || Limit(unsettled, recurrence, algebra, loop) is not { } limit
            || !AvoidsPoles(algebra, loop)
        )
        {
            return null;
        }

        // The loop ends at its own test, or by its only jump.
        bool endsAtTest = round.Test.Consequences().Contains(unsettled);
        if (round.Jumps.Length != (endsAtTest ? 0 : 1))
        {
            return null;
        }

        StatementFlow.Jump end = endsAtTest ? new(JumpKind.Break, round.AfterTest) : round.Jumps[0];
        object Final(object? value) => (value is Phrase phrase ? recurrence.Substituted(phrase, limit) : null) ?? (object)new Unsolved(loop);
        object? result = end.Value switch
        {
            object[] parts => parts.Select(Final).ToArray(),
            { } value => Final(value),
            _ => null,
        };
        return new StatementFlow.Jump(
            end.Kind,
            before.SetItems(own.Select(cell => new KeyValuePair<Cell, object>(cell, Final(Content(cell, end.Store))))),
            result
        );
    }

    /// <summary>Leaves the closed form undefined where its gamma functions may have poles; false if that is everywhere.</summary>
    private bool AvoidsPoles(PhraseAlgebra algebra, ILoopOperation loop)
    {
        Condition[] tests =
        [
            .. algebra.GammaArguments.Where(start => start.Value is null).Select(start => PhraseAlgebra.IsPositive(algebra.Of(start))),
        ];
        Condition isSafe = Narrowed(tests.Aggregate(Condition.True, (all, test) => all.And(test)), Bounds());
        Leave(isSafe.Not(), loop.Syntax, isUndefined: true);
        return isSafe != Condition.False;
    }

    /// <summary>The sum of a series, which is undefined where it diverges; null if it has none.</summary>
    private Phrase? Total(HypergeometricTerm sequence, PhraseAlgebra algebra, ILoopOperation loop)
    {
        // An asymptotic series has no sum, and the function that continues another past its radius is not what the loop computes.
        bool hasRadius = sequence.Growth == 0 && !(sequence.Ratio is { Factors.Count: 0, Scale: var ratio } && ratio.Abs() <= 1);
        Condition converges = hasRadius ? PhraseAlgebra.IsPositive(algebra.Apply("1 - abs(a)", algebra.Of(sequence.Ratio))) : Condition.True;
        Leave(converges.Not(), loop.Syntax, isUndefined: true);
        return sequence.Growth > 0 ? null : sequence.Total(algebra, reach.And(converges));
    }

    private SymbolicRound RunRound(ILoopOperation loop)
    {
        Condition test = AnotherRound(loop, 0);
        ImmutableDictionary<Cell, object> afterTest = store;
        StatementFlow body = Catch(Run(loop.Body), JumpKind.Continue);
        Advance(loop);
        if (loop is IWhileLoopOperation { ConditionIsTop: false })
        {
            test = AnotherRound(loop, 1);
            afterTest = store;
        }

        StatementFlow.Jump[] jumps = body.Jumps();
        return new(test, test.And(GoesOn(body)), jumps, afterTest, [store, afterTest, .. jumps.Select(jump => jump.Store)]);
    }

    /// <summary>How many steps a counter starts from failing a test. A step that is rounded, as 0.1 is, gives no sure count.</summary>
    private static (Affine Steps, Rational Step)? StepsLeft(Condition test, LoopRecurrence recurrence) =>
        test.Comparison is (var difference, false, var isNegated)
        && recurrence.Progression(Affine.Of(difference) * (isNegated ? -1 : 1)) is ({ } start, { Value: { Sign: < 0 } step })
        && Unrounded(step) is not null
            ? (start * (-1 / step), -step)
            : null;

    /// <summary>Whether a test of a counter holds at first, and if so for how many rounds.</summary>
    private static (Condition IsEntered, Phrase Count)? CountOf(Condition test, LoopRecurrence recurrence, PhraseAlgebra algebra)
    {
        if (StepsLeft(test, recurrence) is not var (steps, step))
        {
            return null;
        }

        bool mayBeZero = test.Comparison!.Value.IsNegated;
        Phrase distance = algebra.Of(steps);
        Condition isEntered = mayBeZero ? PhraseAlgebra.IsPositive(algebra.Of(steps * -1)).Not() : PhraseAlgebra.IsPositive(distance);
        bool isWhole = step.IsOne && test.Sides is ({ IsOfIntegerType: true }, { IsOfIntegerType: true });
        Phrase whole = isWhole ? distance : algebra.Apply(mayBeZero ? "floor(a)" : "ceil(a)", distance);
        return (isEntered, mayBeZero ? algebra.Of(Affine.Of(whole) + 1) : whole);
    }

    /// <summary>
    /// If a test asks whether the latest term of the loop's only sum still matters, gives the limit of that sum for it, before
    /// and after the term.
    /// </summary>
    private Func<Phrase, Phrase?>? Limit(Condition unsettled, LoopRecurrence recurrence, PhraseAlgebra algebra, ILoopOperation loop)
    {
        if (
            recurrence.Variables.Where(variable => LoopRecurrence.Increment(variable) is { Varies: true }).ToArray()
            is not [{ Symbol.IsOfIntegerType: false } sum]
        )
        {
            return null;
        }

        Phrase term = algebra.Of(LoopRecurrence.Increment(sum)!);
        bool IsSum(Affine value) => (value - Affine.Of(sum.Symbol)).Value == 0 || (value - Affine.Of(sum.Next!)).Value == 0;
        bool asksOfSum = Change(unsettled) is var (changed, _) ? IsSum(Affine.Of(changed)) : IsTolerance(unsettled, term, IsSum, recurrence, algebra);
        Phrase? total = null;
        Affine increment = LoopRecurrence.Increment(sum)!;
        HypergeometricTerm[] series =
        [
            .. increment
                .Terms.Select(part => recurrence.Sequence(Factorisation.Of(part.Atom) * Factorisation.Of(part.Factor)))
                .OfType<HypergeometricTerm>(),
        ];
        if (asksOfSum && increment.Constant.IsZero && series.Length == increment.Terms.Count)
        {
            Phrase[] totals = [.. series.Select(sequence => Total(sequence, algebra, loop)).OfType<Phrase>()];
            total = totals.Length == series.Length ? totals.Aggregate(algebra.Plus) : null;
        }
        else if (asksOfSum && algebra.Step(BodyOperation.Index) is var index && recurrence.InRound(term, index) is { } general)
        {
            total = algebra.Step(BodyOperation.Summation, general, index);
        }

        Phrase? limit = total is null ? null : algebra.Plus(sum.Start!, total);
        return limit is null ? null : part => IsSum(Affine.Of(part)) ? limit : null;
    }

    /// <summary>Whether a condition says that the term, or a part of it, is still above a small bound or a small share of the sum.</summary>
    private bool IsTolerance(Condition condition, Phrase term, Func<Affine, bool> isSum, LoopRecurrence recurrence, PhraseAlgebra algebra)
    {
        if (condition is not { Comparison: (_, false, var isNegated), Sides: var (greater, less) })
        {
            return false;
        }

        (Phrase size, Phrase bound) = isNegated ? (less, greater) : (greater, less);
        var tolerance = Factorisation.Of(bound, dropsSigns: true);
        Factorisation share = Factorisation.Of(size, dropsSigns: true) * (tolerance.Scale.IsZero ? tolerance : tolerance.Pow(-1));
        Rational scale = share.Scale.Abs();
        List<Affine> parts = [];
        foreach ((Affine factor, int power) in share.Factors)
        {
            if (factor is { Constant.IsZero: true, Terms: [({ Machine: > 0 and < double.PositiveInfinity and { } constant }, _)] })
            {
                scale *= ((Rational)constant).Pow(power);
            }
            else if (!(power == -1 && (isSum(factor) || isSum(factor * -1))) && recurrence.Progression(factor) is null)
            {
                parts.Add(factor * power);
            }
        }

        // Without an absolute value, a negative term would end the loop at once.
        var whole = Factorisation.Of(term);
        bool IsPart(Affine part) => Factorisation.Of(part) is { Factors: [var (unit, _)] } one && Math.Sign(whole.PowerOf(unit)) == one.Scale.Sign;
        bool hasNoSign = Bounds().IsNotNegative(recurrence.InRound(size, algebra.Step(BodyOperation.Index)) ?? size);
        return scale >= LeastAccuracy && hasNoSign && parts.Count > 0 && parts.All(IsPart);
    }

    /// <summary>One round of a loop, in the symbols of its variables.</summary>
    /// <param name="Test">The loop's own test.</param>
    /// <param name="GoesOn">Whether that holds, and the body does not jump.</param>
    /// <param name="Jumps">The jumps of the body.</param>
    /// <param name="AfterTest">The store after the test.</param>
    /// <param name="Stores">The stores at all ends of the round.</param>
    private sealed record SymbolicRound(
        Condition Test,
        Condition GoesOn,
        StatementFlow.Jump[] Jumps,
        ImmutableDictionary<Cell, object> AfterTest,
        ImmutableDictionary<Cell, object>[] Stores
    );

    /// <summary>What a loop leaves in a variable that has no closed form. It is an obstacle only if it is used.</summary>
    private sealed record Unsolved(ILoopOperation Loop);
}
