using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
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

/// <summary>Taylor series in double-double, for the right side of a <see cref="RationalSystem"/>.</summary>
internal sealed class WideJetArithmetic : Arithmetic<WideJet>
{
    protected override WideJet Negate(WideJet a) => -a;

    protected override WideJet Add(WideJet a, WideJet b) => a + b;

    protected override WideJet Subtract(WideJet a, WideJet b) => a - b;

    protected override WideJet Multiply(WideJet a, WideJet b) => a * b;

    protected override WideJet Divide(WideJet a, WideJet b) => a / b;

    protected override WideJet Other(Step step, ReadOnlySpan<WideJet> operands) =>
        step.Function switch
        {
            Function f when f == Builtins.Abs => operands[0].Abs(),
            Function f when f == Builtins.Sign => operands[0].Sign(),
            Function f when f == Builtins.Floor => operands[0].Floor(),
            Function f when f == Builtins.IfPositive => operands[0].IfPositive(operands[1], operands[2]),
            _ => throw new ArgumentException("The step is not rational.", nameof(step)),
        };
}
