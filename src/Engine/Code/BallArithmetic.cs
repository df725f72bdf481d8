using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Code;

/// <summary>Ball arithmetic at one precision, on the kernels of generated code.</summary>
/// <param name="bits">The precision of constants.</param>
/// <param name="work">The budget.</param>
/// <param name="solve">Gives the value of a step of <see cref="Operation.Solve"/>.</param>
internal sealed class BallArithmetic(int bits, Work work, Func<Step, Ball[], Ball> solve) : Arithmetic<Enclosure>
{
    public override Enclosure Apply(Step step, ReadOnlySpan<Enclosure> operands)
    {
        work.Spend(Kernels.ProductCost(bits));
        return base.Apply(step, operands);
    }

    protected override Enclosure Negate(Enclosure a) => -a;

    protected override Enclosure Add(Enclosure a, Enclosure b) => a + b;

    protected override Enclosure Multiply(Enclosure a, Enclosure b) => a * b;

    protected override Enclosure Divide(Enclosure a, Enclosure b) => a / b;

    protected override Enclosure Other(Step step, ReadOnlySpan<Enclosure> operands) =>
        step.Operation switch
        {
            Operation.Constant => new(Ball.From(step.Exact!.Value, bits)),
            Operation.Call => Kernels.Of(step.Function!).Apply(operands.ToArray(), bits, work),
            Operation.AddError => operands[0].Widen(operands[1]),
            Operation.Solve => new(solve(step, Array.ConvertAll(operands.ToArray(), operand => operand.Value))),
            _ => new(Ball.Indeterminate),
        };
}

/// <summary>Taylor series of balls, for the rational right side of a differential system.</summary>
internal sealed class JetArithmetic : Arithmetic<Jet>
{
    protected override Jet Negate(Jet a) => -a;

    protected override Jet Add(Jet a, Jet b) => a + b;

    protected override Jet Subtract(Jet a, Jet b) => a - b;

    protected override Jet Multiply(Jet a, Jet b) => a * b;

    protected override Jet Divide(Jet a, Jet b) => a / b;

    protected override Jet Other(Step step, ReadOnlySpan<Jet> operands) => throw new ArgumentException("The step is not rational.", nameof(step));
}
