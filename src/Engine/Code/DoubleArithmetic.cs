using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Code;

/// <summary>What code over doubles may hold in a variable.</summary>
/// <param name="Bound">Encloses it.</param>
/// <param name="IsWide">Whether the variable is a double-double.</param>
/// <param name="IsConstant">Whether it is a literal, which takes the type of its use.</param>
internal readonly record struct DoubleValue(Wide Bound, bool IsWide = false, bool IsConstant = false);

/// <summary>
/// Encloses whatever code gives in doubles, fused or not, with any library that is as accurate as <see cref="PlatformErrors"/> assumes.
/// </summary>
internal sealed class DoubleArithmetic(WideArithmetic exact) : Arithmetic<DoubleValue>
{
    private static readonly Wide RoundedPi = new(Math.PI, 1.2246467991473532e-16, 1.3e-16);

    public override DoubleValue Apply(Step step, ReadOnlySpan<DoubleValue> operands)
    {
        bool isWide = step.Operation == Operation.Widen;
        foreach (DoubleValue operand in operands)
        {
            isWide |= operand.IsWide && step.Operation != Operation.Narrow;
        }

        if (isWide)
        {
            return new(exact.Apply(step, Bounds(operands, inDoubles: false)), IsWide: true);
        }

        return step.Operation == Operation.Narrow ? new(Round(InDouble(operands[0]), 0.5)) : base.Apply(step, operands);
    }

    protected override DoubleValue Negate(DoubleValue a) => new(-InDouble(a));

    protected override DoubleValue Add(DoubleValue a, DoubleValue b) => new(Round(InDouble(a) + InDouble(b), 0.5));

    protected override DoubleValue Multiply(DoubleValue a, DoubleValue b)
    {
        Wide product = InDouble(a) * InDouble(b);
        bool onlyScales = InDouble(a) is { IsPowerOfTwo: true, Error: 0 } && product.Bound is > 1e-300 and < 1e300;
        return new(onlyScales ? product : Round(product, 0.5));
    }

    protected override DoubleValue Divide(DoubleValue a, DoubleValue b) => new(Round(InDouble(a) / InDouble(b), 0.5));

    protected override DoubleValue Other(Step step, ReadOnlySpan<DoubleValue> operands)
    {
        Wide[] v = Bounds(operands, inDoubles: true);
        return step switch
        {
            { Operation: Operation.Constant } => new(step.Value.ToWide(), IsConstant: true),
            { Function: { } function } => new(Call(function, v)),
            _ => new(Round(exact.Apply(step, v), 0.5)),
        };
    }

    private static Wide InDouble(DoubleValue value) => value.IsConstant ? value.Bound.ToDouble() : value.Bound;

    private static Wide[] Bounds(ReadOnlySpan<DoubleValue> operands, bool inDoubles) =>
        Array.ConvertAll(operands.ToArray(), operand => inDoubles ? InDouble(operand) : operand.Bound);

    /// <summary>The functions by the plain calls of the library, which are never better than generated code.</summary>
    private static Wide Call(Function function, Wide[] v)
    {
        if (function == Builtins.Expm1)
        {
            return Round(Call(Builtins.Exp, v) - 1, 0.5);
        }

        if (function == Builtins.SinPi || function == Builtins.CosPi)
        {
            return Call(function == Builtins.SinPi ? Builtins.Sin : Builtins.Cos, [Round(v[0] * RoundedPi, 0.5)]);
        }

        if (function.Has(Traits.Periodic))
        {
            double lost = PlatformErrors.ReductionError(v[0].Bound);
            v = [double.IsInfinity(lost) ? Wide.Unknown : v[0].AddError(lost)];
        }

        Wide value = Kernels.Of(function).Apply(v);
        return function switch
        {
            _ when function.Has(Traits.Piecewise) && function.Cost == Cost.Arithmetic => value,
            { Cost: Cost.Arithmetic } => Round(value, 0.5),
            _ when function == Builtins.Log1p => Round(value, PlatformErrors.LibraryUlps + 1),
            _ when function == Builtins.Tan || function == Builtins.Sinh || function == Builtins.Cosh || function == Builtins.Tanh => Round(
                value,
                PlatformErrors.LooseLibraryUlps
            ),
            _ => Round(value, PlatformErrors.LibraryUlps),
        };
    }

    private static Wide Round(Wide exact, double ulps)
    {
        if (double.IsInfinity(exact.ToDouble()))
        {
            return exact.HasSign ? exact.ToDouble() : Wide.Unknown;
        }

        return ulps == 0.5 && Literal.Of(exact).IsDouble
            ? exact
            : exact.AddError((Wide)Math.Max(PlatformErrors.Ulp(exact.Bound), double.Epsilon) * ulps);
    }
}
