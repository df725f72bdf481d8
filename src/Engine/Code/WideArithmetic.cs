using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Code;

/// <summary>Double-double arithmetic, on the kernels of generated code. No result depends on the platform's library.</summary>
/// <param name="solvers">What <see cref="Operation.Solve"/> refers to.</param>
internal sealed class WideArithmetic(IReadOnlyList<Solver> solvers) : Arithmetic<Wide>
{
    protected override Wide Negate(Wide a) => -a;

    protected override Wide Add(Wide a, Wide b) => a + b;

    protected override Wide Multiply(Wide a, Wide b) => a * b;

    protected override Wide Divide(Wide a, Wide b) => a / b;

    protected override Wide Other(Step step, ReadOnlySpan<Wide> operands) =>
        step.Operation switch
        {
            Operation.Constant => step.Value.ToWide(),
            Operation.Call => Kernels.Of(step.Function!).Apply(operands),
            Operation.AddError => operands[0].AddError(operands[1]),
            Operation.Solve => solvers[step.Index].Evaluate(step.Order, operands),
            _ => Wide.Unknown,
        };
}
