using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>How a step of a <see cref="PairProgram"/> is written. Those before <see cref="NewCompensated"/> also run on vectors.</summary>
internal enum PairOperation
{
    Argument,
    Number,
    Negate,
    Operator,
    Property,
    NewPair,

    /// <summary>A method of <see cref="Lanes"/>.</summary>
    OnDoubles,

    /// <summary>A method of <see cref="DoubleDouble"/>.</summary>
    OnPairs,
    NewCompensated,

    /// <summary>A method of <see cref="Compensated"/>.</summary>
    Kernel,

    /// <summary>A method of <see cref="Wide"/>, on compensated numbers.</summary>
    WideKernel,
}

/// <summary>One operation on the results of earlier steps, which it names by their places.</summary>
/// <param name="Operation">What it does.</param>
/// <param name="Name">The operator, the property or the method.</param>
/// <param name="Operands">The places.</param>
/// <param name="Value">A number, or the position of an argument.</param>
internal sealed record PairStep(PairOperation Operation, string Name, EquatableArray<int> Operands, double Value = 0)
{
    /// <summary>The function of a kernel.</summary>
    public Function? Function { get; init; }

    /// <summary>The table that is tried before a kernel.</summary>
    public TableUse? Table { get; init; }

    /// <summary>Whether it is the value of a part of the formula, and so has a line to itself.</summary>
    public bool IsPart { get; init; }

    /// <summary>Whether it bounds the error of such a part.</summary>
    public bool IsBound { get; init; }
}

/// <summary>A look-up in a <see cref="Tables.KernelTable"/>.</summary>
/// <param name="Index">Its place among those of the evaluator.</param>
/// <param name="Operand">The position of its argument.</param>
/// <param name="IsSharp">Whether its pieces are evaluated in double-double.</param>
internal sealed record TableUse(int Index, int Operand, bool IsSharp);

/// <summary>That the result of one step is at most that of another.</summary>
internal readonly record struct PairCondition(int Lesser, int Greater);

/// <summary>A formula in doubles and pairs of doubles, without a branch, and the test that proves its result accurate.</summary>
/// <param name="Steps">Each after its operands.</param>
/// <param name="Result">The place of the result.</param>
/// <param name="Conditions">What must hold.</param>
/// <param name="Moderate">The places of the arguments that must be zero, or between 1/<paramref name="Largest"/> and that in size.</param>
/// <param name="Largest">A power of two.</param>
internal sealed record PairProgram(
    EquatableArray<PairStep> Steps,
    int Result,
    EquatableArray<PairCondition> Conditions,
    EquatableArray<int> Moderate,
    double Largest)
{
    public bool RunsInLanes => Steps.All(step => step.Operation < PairOperation.NewCompensated);

    /// <summary>Whether it has a function that the formula in double-double computes no slower.</summary>
    public bool CallsWide => Steps.Any(step => step is { Operation: PairOperation.WideKernel, Table: null, Name: not nameof(Wide.Log) });
}
