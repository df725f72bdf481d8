using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>A variable that a loop changes.</summary>
/// <param name="Symbol">Stands for its value at the start of a round.</param>
/// <param name="Start">Its value before the loop; null if it has none.</param>
/// <param name="Next">Its value after a round, in the symbols; null if that is no number.</param>
internal sealed record LoopVariable(Phrase Symbol, Phrase? Start, Phrase? Next);

/// <summary>
/// Solves what one round of a loop does for any number of rounds. It knows counters, terms that each round multiplies by a
/// rational function of counters, and sums and products of formulas in those two. A null result means that it does not.
/// </summary>
internal sealed class LoopRecurrence(IReadOnlyList<LoopVariable> variables, PhraseAlgebra algebra)
{
    /// <summary>The levels of a term that are followed; no series is written so deep.</summary>
    private const int MostLevels = 100;

    public IReadOnlyList<LoopVariable> Variables => variables;

    /// <summary>What each round adds to a variable, if that does not depend on the variable.</summary>
    public static Affine? Increment(LoopVariable variable) =>
        variable is { Start: not null, Next: { } next } && Affine.Of(next).FactorOf(variable.Symbol) == 1
            ? Affine.Of(next) - Affine.Of(variable.Symbol)
            : null;

    /// <summary>A sum of counters and of values that do not vary, as its value in the first round and its step.</summary>
    public (Affine Start, Affine Step)? Progression(Affine sum)
    {
        (Affine start, Affine step) = (Affine.Of(sum.Constant), Affine.Of(0));
        foreach ((Phrase atom, Rational factor) in sum.Terms)
        {
            if (!atom.Varies)
            {
                start += Affine.Of(atom) * factor;
            }
            else if (VariableOf(atom) is { } counter && Increment(counter) is { } increment && !increment.Varies)
            {
                (start, step) = (start + (Affine.Of(counter.Start!) * factor), step + (increment * factor));
            }
            else
            {
                return null;
            }
        }

        return (start, step);
    }

    /// <summary>A product of such terms and counters, as a sequence in the number of the round.</summary>
    public HypergeometricTerm? Sequence(Factorisation product) =>
        Product(
            product,
            sum =>
                !sum.Varies ? HypergeometricTerm.Constant(Factorisation.Of(sum))
                : Progression(sum) is ({ } start, { Value: { IsZero: false } step }) && start.Value != 0
                    ? HypergeometricTerm.Constant(Factorisation.Of(step)) * HypergeometricTerm.Linear(start * (1 / step))
                : sum is { Constant.IsZero: true, Terms: [var (atom, _)] } && VariableOf(atom) is { } term ? Sequence(term)
                : null,
            HypergeometricTerm.Constant(Factorisation.Of(product.Scale))
        );

    /// <summary>A formula in terms and counters, in the round with this number.</summary>
    public Phrase? InRound(Phrase phrase, Phrase round) =>
        Substituted(
            phrase,
            part =>
                VariableOf(part) is not { } variable ? null
                : Progression(Affine.Of(part)) is var (start, step) ? algebra.Plus(algebra.Of(start), algebra.Times(algebra.Of(step), round))
                : Sequence(variable)?.At(round, algebra)
        );

    /// <summary>A variable after a positive number of rounds.</summary>
    public Phrase? After(LoopVariable variable, Phrase rounds)
    {
        Computed index = algebra.Step(BodyOperation.Index);
        Phrase last = algebra.Of(Affine.Of(rounds) + -1);
        if (Increment(variable) is { } increment)
        {
            return !increment.Varies ? InRound(variable.Symbol, rounds)
                : InRound(algebra.Of(increment), index) is { } term
                    ? algebra.Plus(variable.Start!, algebra.Step(BodyOperation.Summation, term, index, last))
                : null;
        }

        if (Multiplier(variable) is { } multiplier && InRound(algebra.Of(multiplier), index) is { } factor)
        {
            bool isPower = !multiplier.Factors.Any(part => part.Base.Varies);
            Phrase product = isPower ? algebra.Apply("a^b", factor, rounds) : algebra.Step(BodyOperation.Multiplication, factor, index, last);
            return algebra.Times(variable.Start!, product);
        }

        return null;
    }

    /// <summary>The phrase with other values for some parts; null if anything that varies is left.</summary>
    public Phrase? Substituted(Phrase phrase, Func<Phrase, Phrase?> valueOf)
    {
        Dictionary<Phrase, Phrase?> done = [];
        Phrase? Visit(Phrase part, int level)
        {
            if (!part.Varies || level > MostLevels)
            {
                return level > MostLevels ? null : part;
            }

            if (done.TryGetValue(part = part.Plain, out Phrase? result))
            {
                return result;
            }

            if ((result = valueOf(part)) is null && (part as Computed ?? Alternating(part)) is { Operands.Count: > 0 } step)
            {
                Phrase[] operands = [.. step.Operands.Select(operand => Visit(operand, level + 1)).OfType<Phrase>()];
                result = operands.Length == step.Operands.Count ? new Computed(step.Syntax, Snippet.Unwritable, step.Step, operands) : null;
            }

            return done[part] = result;
        }

        return Visit(phrase, 0);
    }

    private static HypergeometricTerm? Product(Factorisation product, Func<Affine, HypergeometricTerm?> sequenceOf, HypergeometricTerm? total)
    {
        foreach ((Affine sum, int power) in product.Factors)
        {
            total =
                total is not null && sequenceOf(sum) is { First.Scale.IsZero: false, Ratio.Scale.IsZero: false } part
                    ? total * part.Pow(power)
                    : null;
        }

        return total;
    }

    /// <summary>A choice of the sign by the parity of an integer, as a power of -1.</summary>
    private Computed? Alternating(Phrase phrase)
    {
        if (
            phrase is not Choice { Test.Comparison: (var difference, true, var isEven) } choice
            || (Affine.Of(choice.WhenTrue) + Affine.Of(choice.WhenFalse)).Value != 0
        )
        {
            return null;
        }

        return
            difference.Plain
                is Computed { Step.Name: "mod(a, b)", Operands: [{ IsOfIntegerType: true }, { Machine: 2 }] }
                    or Computed { Step.Name: "abs(mod(a, 2))" }
            ? algebra.Apply("(-1)^a*b", ((Computed)difference.Plain).Operands[0], isEven ? choice.WhenTrue : choice.WhenFalse)
            : null;
    }

    private LoopVariable? VariableOf(Phrase symbol) => variables.FirstOrDefault(variable => variable.Symbol == symbol);

    /// <summary>What each round multiplies a variable by. An integer that grows so would overflow, which a formula does not.</summary>
    private static Factorisation? Multiplier(LoopVariable variable)
    {
        Factorisation? quotient =
            variable is { Start: not null, Next: { } next }
            && Factorisation.Of(next) is var product
            && product.PowerOf(Affine.Of(variable.Symbol)) == 1
                ? product * Factorisation.Of(variable.Symbol).Pow(-1)
                : null;
        return !variable.Symbol.IsOfIntegerType || (quotient is { Factors.Count: 0 } && quotient.Scale.Abs().IsOne) ? quotient : null;
    }

    private HypergeometricTerm? Sequence(LoopVariable term) =>
        Multiplier(term) is not { } multiplier
            ? null
            : Product(
                multiplier,
                sum =>
                    !sum.Varies ? new(Factorisation.Of(1), Factorisation.Of(sum), [])
                    : Progression(sum) is ({ } start, { Value: { IsZero: false } step })
                    && (start * (1 / step)) is var shift
                    && shift.Value is not { IsInteger: true, Sign: <= 0 }
                        ? HypergeometricTerm.RisingFrom(shift) with
                        {
                            Ratio = Factorisation.Of(step),
                        }
                    : null,
                new(Factorisation.Of(term.Start!), Factorisation.Of(multiplier.Scale), [])
            );
}
