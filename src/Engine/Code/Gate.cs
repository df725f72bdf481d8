using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Code;

/// <summary>A value in a <see cref="Circuit"/>. Equal computations are the same gate.</summary>
internal sealed class Gate(Circuit circuit, int id, Step step, Gate[] operands)
{
    public Circuit Circuit { get; } = circuit;

    /// <summary>Larger than the id of every operand.</summary>
    public int Id { get; } = id;

    /// <summary>What it does. The step names the operands by their ids.</summary>
    public Step Step { get; } = step;

    public IReadOnlyList<Gate> Operands { get; } = operands;

    public Operation Operation => Step.Operation;

    public Wide Value => Step.Value.ToWide();

    public Rational? Exact => Step.Exact;

    public bool IsConstant => Operation == Operation.Constant;

    /// <summary>Whether some value that it needs cannot be computed.</summary>
    public bool IsIncomplete { get; } = step.Operation == Operation.Missing || operands.Any(operand => operand.IsIncomplete);

    /// <summary>Whether it is a polynomial, and so has a value at all arguments.</summary>
    public bool IsPolynomial { get; } = step.IsPolynomial && !step.Value.ToWide().IsNotReal && operands.All(operand => operand.IsPolynomial);

    public Gate this[int operand] => Operands[operand];

    public static Gate operator -(Gate a) => a.Circuit.Apply(Operation.Negate, a);

    public static Gate operator +(Gate a, Gate b) => a.Circuit.Apply(Operation.Add, a, b);

    public static Gate operator +(Gate a, long b) => a + a.Circuit.Number(b);

    public static Gate operator -(Gate a, Gate b) => a.Circuit.Apply(Operation.Subtract, a, b);

    public static Gate operator -(long a, Gate b) => -b + a;

    public static Gate operator *(Gate a, Gate b) => a.Circuit.Apply(Operation.Multiply, a, b);

    public static Gate operator *(long a, Gate b) => b.Circuit.Number(a) * b;

    public static Gate operator /(Gate a, Gate b) => a.Circuit.Apply(Operation.Divide, a, b);

    public static Gate operator /(long a, Gate b) => b.Circuit.Number(a) / b;

    public bool Is(long value) => Exact == value;

    public bool Is(Function function) => Step.Function == function;

    public Gate Then(Function function) => Circuit.Call(function, this);

    public Gate Then(Operation operation) => Circuit.Apply(operation, this);

    /// <summary>A whole power, by products.</summary>
    public Gate Raise(BigInteger exponent)
    {
        if (exponent.Sign <= 0)
        {
            return exponent.IsZero ? Circuit.Number(1) : 1 / Raise(-exponent);
        }

        Gate half = Raise(exponent / 2);
        return exponent.IsEven ? half * half : half * half * this;
    }

    public Gate AddError(Gate size) => Circuit.Apply(Operation.AddError, this, size);

    /// <summary>This gate and all that it depends on, operands first.</summary>
    public List<Gate> Closure() => Circuit.Closure([this]);

    /// <summary>The same computation with some gates replaced. The rule sees each gate with its operands already replaced.</summary>
    public Gate Rewrite(Func<Gate, Gate> rule)
    {
        Dictionary<Gate, Gate> images = [];
        foreach (Gate gate in Closure())
        {
            images[gate] = rule(gate.Operands.Count == 0 ? gate : Circuit.Apply(gate.Step, [.. gate.Operands.Select(operand => images[operand])]));
        }

        return images[this];
    }

    /// <summary>The value with another in place of the variable.</summary>
    public Gate At(Gate argument) => argument == Circuit.Variable ? this : Rewrite(gate => gate == Circuit.Variable ? argument : gate);

    public Routine ToRoutine() => Circuit.ToRoutine([this]);
}
