using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Functions;
using static TransseriesDsl.Engine.Evaluators.PairCode;

namespace TransseriesDsl.Engine.Evaluators;

// Products whose factors may leave the range of doubles. Their exponentials are gathered in one, which a kernel may take into its own.
internal sealed partial class PairPlanner
{
    /// <summary>Times 2 to this power, every result that is not zero has room for a low part.</summary>
    private const int Lift = 600;

    /// <summary>The exponential of this is under the least bound of a pair, which so covers that of every smaller number.</summary>
    private const int LeastExponent = -700;

    /// <summary>A high power would be taken apart into more.</summary>
    private const int MostFactors = 32;

    /// <summary>The products that a kernel has taken in.</summary>
    private readonly HashSet<Gate> shifted = [];

    private static bool IsProduct(Gate gate) => gate.Operation is Operation.Multiply or Operation.Divide or Operation.Negate;

    private static List<Factor> FactorsOf(Gate product)
    {
        List<Factor> factors = [new(product, 1)];
        while (factors.Count < MostFactors && factors.Find(factor => IsProduct(factor.Gate)) is (Gate gate, int power) found)
        {
            factors.Remove(found);
            factors.Add(new(gate[0], power));
            factors.Add(gate.Operation == Operation.Negate
                ? new(gate.Circuit.Number(-1), 1)
                : new(gate[1], gate.Operation == Operation.Divide ? -power : power));
        }

        return factors;
    }

    /// <summary>Whether a factor is taken by its logarithm. Gamma has one only at a positive argument, so the second try leaves it.</summary>
    private bool IsExponential(Factor factor) =>
        factor.Gate.Is(Builtins.Exp) || factor.Gate.Is(Builtins.Pow)
        || (way != PairWay.Sharp && (factor.Gate.Is(Builtins.Gamma) || factor.Gate.Is(Builtins.ReciprocalGamma)));

    /// <summary>Whether a factor's kernel takes an exponential. A table is quicker, and so has the first try.</summary>
    private bool TakesShift(Factor factor) =>
        factor is { Power: 1, Gate.Step.Function: { } function } && Kernels.Of(function).HasShifted
        && (way != PairWay.Quick || TableOf(factor.Gate) is null);

    /// <summary>A product of a kernel with exponentials; null for any other gate.</summary>
    private PairValue? Shifted(Gate gate)
    {
        if (!IsProduct(gate) || FactorsOf(gate) is var factors && !(factors.Exists(TakesShift) && factors.Exists(IsExponential)))
        {
            return null;
        }

        shifted.Add(gate);
        return Product(factors, null);
    }

    /// <summary>The result, from its multiple by a power of two; null unless it is a product with an exponential or such a kernel.</summary>
    private Node? Lifted(Gate formula)
    {
        List<Factor> factors = FactorsOf(formula);
        if (!factors.Exists(factor => TakesShift(factor) || IsExponential(factor)))
        {
            return null;
        }

        // An error of a quarter of the least double does not count.
        PairValue value = Product(factors, arithmetic.Constant(Lift * Wide.Log(2)));
        Node allowed = value.Size.Times(code.Number((Tolerance - 1.5) * Wide.Roundoff / Margin), code.Number(Wide.Scale(1, Lift - 1076)));
        conditions.Add((value.Error()!, allowed));
        conditions.Add((value.Size, code.Number(double.MaxValue)));
        return value.Rounded * code.Number(Wide.Scale(1, -Lift));
    }

    /// <summary>The product of some factors and the exponential of a further term.</summary>
    private PairValue Product(List<Factor> factors, PairValue? term)
    {
        PairValue shift = factors.Where(IsExponential).Select(LogarithmOf).Concat(term is null ? [] : [term]).Aggregate(arithmetic.Add);
        PairValue product;
        if (factors.Find(TakesShift) is { } kernel)
        {
            factors.Remove(kernel);
            product = arithmetic.Call(kernel.Gate.Step.Function!, [.. kernel.Gate.Operands.Select(operand => values[operand]), shift], null);
        }
        else
        {
            PairValue room = arithmetic.Add(shift, arithmetic.Constant(-LeastExponent));
            product = arithmetic.Call(Builtins.Exp, [arithmetic.IfPositive(room, shift, arithmetic.Constant(LeastExponent))], null);
        }

        foreach ((Gate gate, int power) in factors.Where(factor => !IsExponential(factor)))
        {
            PairValue value = gate.IsConstant ? arithmetic.Constant(gate.Value) : values[gate];
            product = power > 0 ? arithmetic.Multiply(product, value) : arithmetic.Divide(product, value);
        }

        return product;
    }

    private PairValue LogarithmOf(Factor factor)
    {
        (Gate gate, PairValue a) = (factor.Gate, values[factor.Gate[0]]);
        PairValue logarithm = gate switch
        {
            _ when gate.Is(Builtins.Exp) => a,
            _ when gate.Is(Builtins.Pow) => arithmetic.Multiply(values[gate[1]], arithmetic.Call(Builtins.Log, [a], null)),
            _ => arithmetic.IfPositive(a, arithmetic.Call(Builtins.LogGamma, [a], null), null),
        };
        return factor.Power > 0 == gate.Is(Builtins.ReciprocalGamma) ? PairArithmetic.Negate(logarithm) : logarithm;
    }

    /// <summary>A gate to the power 1 or -1.</summary>
    private sealed record Factor(Gate Gate, int Power);
}
