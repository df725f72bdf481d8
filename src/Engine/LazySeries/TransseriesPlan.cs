using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>One program for a <c>Transseries</c>, or one for each solution of a list.</summary>
internal sealed record TransseriesPlan(string Variable, bool IsList, EquatableArray<ExpansionProgram> Programs) : Plan;

/// <summary>A straight-line program that rebuilds the part of the ambient field that a value needs.</summary>
internal sealed record ExpansionProgram(EquatableArray<ProgramStep> Steps, Operand Result, bool HasParameters)
{
    /// <summary>Whether the program gives every series by its own recurrences.</summary>
    public bool IsTyped { get; init; }

    /// <summary>On the general route, why: a clause that follows "since".</summary>
    public string Reason { get; init; } = "";

    /// <summary>The recurrences that the steps start.</summary>
    public EquatableArray<RecurrenceClass> Recurrences { get; init; }

    /// <summary>For a typed program with parameters, the general one, in which values can be substituted for them.</summary>
    public ExpansionProgram? ForSubstitution { get; init; }
}

/// <summary>Names a value, or makes a call for its effect. Its meaning is for the reader of the generated code, in the user's variable.</summary>
internal sealed record ProgramStep(string? Target, string? Meaning, Operand Value);

/// <summary>The recurrences of one series.</summary>
/// <param name="Name">The name of their class.</param>
/// <param name="Plan">The recurrences.</param>
/// <param name="IsRational">Whether they run on the exact kernels of power series, and not over polynomials.</param>
internal sealed record RecurrenceClass(string Name, TaylorPlan Plan, bool IsRational);

internal abstract record Operand
{
    /// <summary>The locals in it, in the order of evaluation.</summary>
    public IEnumerable<Local> Locals()
    {
        IEnumerable<Operand?> parts = this switch
        {
            ElementList list => list.Items,
            NamedArgument named => [named.Value],
            Pair pair => [pair.First, pair.Second],
            Total total => total.Terms,
            Multiple multiple => multiple.Factors.Select(factor => factor.Base),
            Invocation call => call.Arguments.Prepend(call.Receiver),
            _ => [],
        };
        return this is Local local ? [local] : parts.SelectMany(part => part?.Locals() ?? []);
    }
}

/// <summary>A new instance of a <see cref="RecurrenceClass"/>; over polynomials, its result in the given ring.</summary>
internal sealed record RecurrenceOperand(string Name, Local? Ring, bool HasConstants) : Operand;

/// <summary>An array of elements.</summary>
internal sealed record ElementList(EquatableArray<Operand> Items) : Operand;

/// <summary>An argument with the name of its parameter.</summary>
internal sealed record NamedArgument(string Name, Operand Value) : Operand;

/// <summary>The target of an earlier step.</summary>
internal sealed record Local(string Name) : Operand;

internal sealed record Fraction(Rational Value) : Operand;

/// <summary>A string, a double, a flag, a member of an enumeration, or null.</summary>
internal sealed record LiteralOperand(object? Value) : Operand;

/// <summary>A <see cref="ConstantFunction"/>, with those arguments that are fractions, since its kernel may take them as integers.</summary>
internal sealed record FunctionOperand(Function Function, EquatableArray<Rational?> Arguments) : Operand;

internal sealed record Pair(Operand First, Operand Second) : Operand;

internal sealed record Total(EquatableArray<Operand> Terms) : Operand;

/// <summary>A fraction times integer powers of operands.</summary>
internal sealed record Multiple(Rational Coefficient, EquatableArray<(Operand Base, int Power)> Factors) : Operand;

/// <summary>A call of a member of <see cref="LazyExpansion"/>, or of one of a receiver.</summary>
internal sealed record Invocation(Operand? Receiver, string Member, EquatableArray<Operand> Arguments) : Operand;
