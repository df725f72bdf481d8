using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>One program for a <c>Transseries</c>, or one for each solution of a list.</summary>
internal sealed record TransseriesPlan(string Variable, bool IsList, EquatableArray<ExpansionProgram> Programs) : Plan;

/// <summary>A straight-line program that rebuilds the part of the ambient field that a value needs, and its series.</summary>
internal sealed record ExpansionProgram(EquatableArray<ProgramStep> Steps, Operand Result, bool HasParameters);

/// <summary>A step of a program. Its meaning is a formula in the user's variable, for the reader of the generated code.</summary>
internal abstract record ProgramStep(string? Target, string? Meaning);

/// <summary>Names a value, or makes a call for its effect.</summary>
internal sealed record Assignment(string? Target, string? Meaning, Operand Value) : ProgramStep(Target, Meaning);

/// <summary>A series, by the recurrence of its operation over other series; see <see cref="SeriesOperation"/>.</summary>
internal sealed record RecurrenceStep(string Target, string? Meaning, SeriesOperation Operation, Operand Basis, Operand Grid, EquatableArray<string> Operands)
    : ProgramStep(Target, Meaning)
{
    /// <summary>The factor of a scaled series; one more than the exponent of a power.</summary>
    public Operand? Factor { get; init; }

    public Operand? Shift { get; init; }
}

/// <summary>A series that needs no recurrence in the generated code: a finite one, or one that the runtime provides.</summary>
internal sealed record GivenSeries(string Target, string? Meaning, Operand Value) : ProgramStep(Target, Meaning);

internal abstract record Operand;

/// <summary>A power series over the rationals, by the name of its class.</summary>
internal sealed record KernelOperand(string Name, TaylorPlan Plan) : Operand;

/// <summary>The target of an earlier step.</summary>
internal sealed record Local(string Name) : Operand;

internal sealed record Fraction(Rational Value) : Operand;

/// <summary>A string, a flag, a member of an enumeration, or null.</summary>
internal sealed record LiteralOperand(object? Value) : Operand;

/// <summary>A <see cref="ConstantFunction"/>, with those arguments that are fractions, since its kernel may take them as integers.</summary>
internal sealed record FunctionOperand(Function Function, EquatableArray<Rational?> Arguments) : Operand;

internal sealed record Pair(Operand First, Operand Second) : Operand;

internal sealed record Total(EquatableArray<Operand> Terms) : Operand;

/// <summary>A fraction times integer powers of operands.</summary>
internal sealed record Multiple(Rational Coefficient, EquatableArray<(Operand Base, int Power)> Factors) : Operand;

/// <summary>A call of a member of <see cref="LazyExpansion"/>, or of one of a receiver.</summary>
internal sealed record Invocation(Operand? Receiver, string Member, EquatableArray<Operand> Arguments) : Operand;
