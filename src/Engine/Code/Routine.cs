using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Code;

internal enum Operation
{
    /// <summary>The variable has index 0; the values of a solver's unknowns follow.</summary>
    Input,
    Parameter,
    Constant,

    /// <summary>A value that this arithmetic cannot compute.</summary>
    Missing,

    /// <summary>What a solver gives for the operands. The routine's plan holds the solvers.</summary>
    Solve,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    MultiplyAdd,

    /// <summary>The kernel of a function.</summary>
    Call,

    /// <summary>The first operand, with the size of the second added to its error.</summary>
    AddError,

    /// <summary>In code over doubles, what depends on this step is computed as a <see cref="Wide"/>, up to <see cref="Narrow"/>.</summary>
    Widen,
    Narrow,
}

/// <summary>The parts of a <see cref="Wide"/>, as data.</summary>
internal readonly record struct Literal(double Hi, double Lo, double Error, double Exponent)
{
    /// <summary>Whether a double holds the number exactly.</summary>
    public bool IsDouble => Lo == 0 && Error == 0 && (Exponent == 0 || (ToWide() - ToWide().ToDouble()).IsZero);

    public static Literal Of(Wide value) => new(value.Hi, value.Lo, value.Error, value.Exponent);

    public Wide ToWide() => new(Hi, Lo, Error, Exponent);
}

/// <summary>One operation on the results of earlier steps, which it names by their places.</summary>
internal sealed record Step(Operation Operation, EquatableArray<int> Operands = default)
{
    public Function? Function { get; init; }

    /// <summary>The number of an input, a parameter or a solver.</summary>
    public int Index { get; init; }

    /// <summary>Which of a solver's values is meant: a derivative, or a component.</summary>
    public int Order { get; init; }

    /// <summary>The value of a constant.</summary>
    public Literal Value { get; init; }

    /// <summary>The value of a constant that is known to be rational.</summary>
    public Rational? Exact { get; init; }

    /// <summary>Whether it names a value rather than computing one.</summary>
    public bool IsLeaf => Operation is Operation.Input or Operation.Parameter or Operation.Constant;

    /// <summary>Whether a polynomial may hold it.</summary>
    public bool IsPolynomial =>
        IsLeaf || Operation is Operation.Negate or Operation.Add or Operation.Subtract or Operation.Multiply or Operation.MultiplyAdd;
}

/// <summary>Straight-line code. The engine runs it and the generator prints it, in the same arithmetic, so that both compute the same.</summary>
/// <param name="Steps">Each after its operands.</param>
/// <param name="Results">The places of the steps that it returns.</param>
internal sealed record Routine(EquatableArray<Step> Steps, EquatableArray<int> Results)
{
    /// <summary>Whether it calls no solver and no special function.</summary>
    public bool IsElementary =>
        Steps.All(step => step.Operation is not (Operation.Solve or Operation.Missing) && !(step.Function?.Cost > Cost.Elementary));

    public bool Has(Operation operation) => Steps.Any(step => step.Operation == operation);

    public bool Has(Traits traits) => Steps.Any(step => step.Function?.Has(traits) == true);

    /// <summary>Which steps of code over doubles are computed as a <see cref="Wide"/>.</summary>
    public bool[] WideSteps() => Spread((step, inherited) => step.Operation == Operation.Widen || (inherited && step.Operation != Operation.Narrow));

    /// <summary>Which steps depend on the variable.</summary>
    public bool[] VariableSteps() => Spread((step, inherited) => inherited || step is { Operation: Operation.Input, Index: 0 });

    private bool[] Spread(Func<Step, bool, bool> rule)
    {
        bool[] marks = new bool[Steps.Count];
        for (int i = 0; i < marks.Length; i++)
        {
            marks[i] = rule(Steps[i], Steps[i].Operands.Any(operand => marks[operand]));
        }

        return marks;
    }
}
