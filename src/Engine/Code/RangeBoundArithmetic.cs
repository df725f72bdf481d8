using System.Reflection;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Code;

/// <summary>Bounds of an integrand on a piece of its range, by the methods that generated code calls.</summary>
/// <param name="variable">The variable on that piece.</param>
/// <param name="work">The budget.</param>
internal sealed class RangeBoundArithmetic(RangeBound variable, Work work) : Arithmetic<RangeBound>
{
    /// <summary>An operation on majorants takes about so many on balls.</summary>
    private const int Overhead = 8;

    private static readonly Dictionary<string, MethodInfo> Methods = typeof(RangeBound)
        .GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
        .Where(method => method.GetParameters().All(parameter => parameter.ParameterType == typeof(RangeBound)))
        .ToDictionary(method => method.Name);

    public static bool Has(Function function) => function.Kernel is { } name && Methods.ContainsKey(name);

    public override RangeBound Apply(Step step, ReadOnlySpan<RangeBound> operands)
    {
        int products = step.Function?.Cost switch
        {
            null or Cost.Arithmetic => Overhead,
            Cost.Elementary => 20 * Overhead,
            _ => 6 * variable.Bits,
        };
        work.Spend(Kernels.ProductCost(variable.Bits) * products);
        return base.Apply(step, operands);
    }

    protected override RangeBound Negate(RangeBound a) => -a;

    protected override RangeBound Add(RangeBound a, RangeBound b) => a + b;

    protected override RangeBound Multiply(RangeBound a, RangeBound b) => a * b;

    protected override RangeBound Divide(RangeBound a, RangeBound b) => a / b;

    protected override RangeBound Other(Step step, ReadOnlySpan<RangeBound> operands) =>
        step.Operation switch
        {
            Operation.Constant => variable.Constant(Ball.From(step.Exact!.Value, variable.Bits)),
            Operation.Solve => operands[0].VanishingAt(step.Order),
            _ => (RangeBound)Methods[step.Function!.Kernel!].Invoke(operands[0], [.. operands[1..].ToArray()])!,
        };
}
