using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using static TransseriesDsl.Engine.Evaluators.PairCode;

namespace TransseriesDsl.Engine.Evaluators;

// The functions. Near exp(0), log(1) and sin(0) the kernels keep their first term exactly, so their error falls with its square.
internal sealed partial class PairArithmetic
{
    /// <summary>Whether logarithms come from double-double. Their absolute error is what a steep function of them magnifies.</summary>
    public bool HasWideLogarithms { get; init; }

    private PairValue One => Constant(1);

    public PairValue Call(Function function, PairValue[] operands, TableUse? table)
    {
        (PairValue a, PairValue b) = (operands[0], operands[^1]);
        return function.Kernel switch
        {
            nameof(Wide.Sqrt) => Sqrt(a),
            nameof(Wide.Abs) => Abs(a),
            nameof(Wide.Sign) => IfPositive(a, One, IfPositive(Negate(a), Constant(-1), Constant(0))),
            nameof(Wide.Exp) => Exp(a),
            nameof(Wide.Expm1) => Expm1(a),
            nameof(Wide.Log) => Log(a),
            nameof(Wide.Log1p) => Log1p(a),
            nameof(Wide.Pow) => Exp(Multiply(b, Log(a))),
            nameof(Wide.Root) => Exp(Divide(Log(a), b)),
            nameof(Wide.Sin) => Circular(a, nameof(DoubleDouble.Sin)),
            nameof(Wide.Cos) => Circular(a, nameof(DoubleDouble.Cos)),
            nameof(Wide.Tan) => Divide(Circular(a, nameof(DoubleDouble.Sin)), Circular(a, nameof(DoubleDouble.Cos))),
            nameof(Wide.Sinc) => Divide(Circular(a, nameof(DoubleDouble.Sin)), a),
            nameof(Wide.Floor) when a.IsExactDouble => Named(a with { Node = a.Node.OnDoubles(nameof(Lanes.Floor)), Bits = a.Bits + 1 }),
            nameof(Wide.Cosh) => Scale(Add(Exp(a), Divide(One, Exp(a))), 0.5),
            nameof(Wide.Sinh) => Scale(Add(Exp(a), Negate(Divide(One, Exp(a)))), 0.5),
            nameof(Wide.Acosh) => Log(Add(a, Multiply(Sqrt(Add(a, Constant(-1))), Sqrt(Add(a, One))))),
            nameof(Wide.Atanh) => Scale(Log(Divide(Add(a, One), Add(Negate(a), One))), 0.5),
            nameof(Wide.Tanh) => Odd(a, size => Add(Divide(Constant(2), Add(Exp(Scale(size, -2)), One)), Constant(-1))),
            nameof(Wide.Asinh) => Odd(a, size => Log(Add(size, Sqrt(Add(Multiply(a, a), One))))),
            nameof(Wide.Cbrt) => Odd(a, size => Exp(Divide(Log(size), Constant(3)))),
            _ => Kernel(function, operands, table),
        };
    }

    private PairValue Abs(PairValue a) => WithSignOf(a, a);

    /// <summary>An odd function, from its values at positive arguments. Where the sign is in doubt, the bound on the value covers it.</summary>
    private PairValue Odd(PairValue a, Func<PairValue, PairValue> function) => WithSignOf(function(Abs(a)), a);

    private PairValue Expm1(PairValue a) => Add(Exp(a), Constant(-1));

    private PairValue Log1p(PairValue a) => Log(Add(a, One));

    private PairValue Exp(PairValue a)
    {
        PairValue value = new(Short(a).OnPairs(nameof(DoubleDouble.Exp))) { Low = U, IsUnsigned = true };
        Node lost = NearZero(a.High, DoubleDouble.ExpError, 1e-31);
        return Named(value with
        {
            Bound = a.Error() is { } error ? Sure(error, value.High.Times(error + lost, Underflow)) : value.High.Times(lost, Underflow),
        });
    }

    private PairValue Log(PairValue a)
    {
        if (HasWideLogarithms)
        {
            return Kernel(Builtins.Log, [a], null);
        }

        PairValue value = new(Short(a).OnPairs(nameof(DoubleDouble.Log))) { Low = U };
        Node lost = value.Size.Times(code.Number(16 * U), code.Number(1e-30)).Times(value.Size, a.Relative == 0 ? null : code.Number(a.Relative))
            .OnDoubles(nameof(Lanes.Lesser), code.Number(DoubleDouble.LogError + a.Relative));
        return Named(value with { Bound = a.Bound is null ? lost : Sure(a.Bound / a.High, (a.Bound / a.High) + lost) });
    }

    private PairValue Circular(PairValue a, string kernel)
    {
        PairValue value = new(Short(a).OnPairs(kernel)) { Low = U };
        Node moved = a.Error(DoubleDouble.ReductionError + (3 * U * a.Low), Underflow)!;
        return Named(value with { Bound = value.Size.Times(NearZero(a.High, DoubleDouble.SinError, 1e-30), moved) });
    }

    private Node NearZero(Node a, double elsewhere, double atZero) =>
        (a.Unsigned * a.Unsigned).Times(code.Number(8 * U), code.Number(atZero)).OnDoubles(nameof(Lanes.Lesser), code.Number(elsewhere));

    /// <summary>The pair, with a low part that the kernels' reductions take without a further loss.</summary>
    private static Node Short(PairValue a) =>
        a.Low <= 8 * U ? a.Pair : a.High.OnPairs(nameof(DoubleDouble.OrderedSum), a.Node.Property(nameof(DoubleDouble.Lo)));

    /// <summary>A function whose kernel bounds its own error.</summary>
    private PairValue Kernel(Function function, PairValue[] operands, TableUse? table)
    {
        Node Operand(PairValue a) =>
            a.IsExactDouble ? a.Node : code.Apply(PairOperation.NewCompensated, "", Short(a), a.Error() ?? code.Number(0));

        Node result = code.Kernel(function, [.. operands.Select(Operand)], table);
        return Named(new(result.Property(nameof(Compensated.Midpoint)))
        {
            Low = U,
            Bound = result.Property(nameof(Compensated.Error)) + Underflow,
        });
    }
}
