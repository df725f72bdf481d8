using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Precise;

internal enum RoutineKind
{
    /// <summary>Balls: x gives one result.</summary>
    Value,

    /// <summary>Balls: x and y give F and its derivatives in y and in x.</summary>
    Equation,

    /// <summary>Balls: x gives only the precision; the results are the point, the initial values and the constants of a field.</summary>
    Start,

    /// <summary>Jets: x and the components give the components' derivatives. Its parameters are its constants.</summary>
    Field,
}

internal enum Operation
{
    /// <summary>The input <see cref="Step.Index"/>.</summary>
    Input,

    /// <summary>The parameter <see cref="Step.Index"/>.</summary>
    Parameter,
    Number,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,

    /// <summary>A function; the indices of a polyzeta and its kin are no operands.</summary>
    Call,

    /// <summary>(value, error).</summary>
    Widen,

    /// <summary>(first, last), over a routine.</summary>
    Sum,

    /// <summary>(first, last), over a routine.</summary>
    Product,

    /// <summary>(x, start, y at the start): the solution of an equation.</summary>
    Through,

    /// <summary>(x) or (x, point): the solution of an equation with the expansion in a second routine. The index is the sign of an infinite point.</summary>
    Along,

    /// <summary>(x, start, initial values, constants): the component <see cref="Step.Index"/> of the solution of a field.</summary>
    Solve,
}

/// <summary>One assignment. Its operands are the numbers of earlier steps.</summary>
internal sealed record Step(Operation Operation, EquatableArray<int> Operands = default)
{
    public int Index { get; init; }

    public Rational Value { get; init; }

    public Legacy Function { get; init; }

    /// <summary>The indices of a function, or the numbers of earlier routines.</summary>
    public EquatableArray<int> Arguments { get; init; }
}

/// <summary>Straight-line code. The engine runs it and the generator prints it, so that both compute the same.</summary>
internal sealed record Routine(RoutineKind Kind, EquatableArray<Step> Steps, EquatableArray<int> Results);

/// <summary>Collects the steps of a routine, each once.</summary>
internal sealed class RoutineBuilder(RoutineKind kind, Work work)
{
    private readonly List<Step> steps = [];
    private readonly Dictionary<Step, int> numbers = [];

    public int Input(int index) => Add(new Step(Operation.Input) { Index = index });

    public int Number(Rational value) => Add(new Step(Operation.Number) { Value = value });

    public int Add(Operation operation, params int[] operands) => Add(new Step(operation, operands));

    public int Add(Step step)
    {
        work.Spend(4);
        if (!numbers.TryGetValue(step, out int number))
        {
            numbers[step] = number = steps.Count;
            steps.Add(step);
        }

        return number;
    }

    /// <summary>The steps of a sum, a product, a negation or a reciprocal; null for any other node.</summary>
    public int? Arithmetic(Formula formula, Func<Formula, int> lower, Formula one) =>
        formula switch
        {
            Negation negation => Add(Operation.Negate, lower(negation.Operand)),
            Reciprocal reciprocal => Add(Operation.Divide, lower(one), lower(reciprocal.Operand)),
            Sum { Operands.Count: 0 } => Add(Operation.Subtract, lower(one), lower(one)),
            Sum => formula
                .Operands.Skip(1)
                .Aggregate(lower(formula.Operands[0]), (sum, term) =>
                    term is Negation negation ? Add(Operation.Subtract, sum, lower(negation.Operand)) : Add(Operation.Add, sum, lower(term))
                ),
            Product => formula
                .Operands.OfType<Reciprocal>()
                .Aggregate(
                    formula
                        .Operands.Where(factor => factor is not Reciprocal)
                        .DefaultIfEmpty(one)
                        .Select(lower)
                        .Aggregate((a, b) => Add(Operation.Multiply, a, b)),
                    (quotient, divisor) => Add(Operation.Divide, quotient, lower(divisor.Operand))
                ),
            _ => null,
        };

    public Routine Finish(IEnumerable<int> results)
    {
        // The results come first: listing them may add steps.
        EquatableArray<int> listed = new(results);
        return new(kind, new(steps), listed);
    }
}
