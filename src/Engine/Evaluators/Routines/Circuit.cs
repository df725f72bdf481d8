using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Evaluators.Routines;

/// <summary>Builds straight-line code: shares equal nodes, folds constants, and picks the forms that do not cancel.</summary>
internal sealed class Circuit
{
    public const int ConstantBits = 256;

    private const int LongestFraction = 4096;

    private readonly Dictionary<(Step, Rational?), Gate> nodes = [];

    public Circuit(int parameters, Work work)
    {
        Work = work;
        Arguments = [.. Enumerable.Range(0, parameters + 1).Select(Argument)];
        Pi = Constant(ToWide(BallMath.Pi(ConstantBits)));
    }

    public Work Work { get; }

    /// <summary>The variable and the parameters.</summary>
    public IReadOnlyList<Gate> Arguments { get; }

    public Gate Variable => Arguments[0];

    public Gate Pi { get; }

    public Gate Unknown => Apply(Op.Unknown);

    public Gate NotReal => Constant(double.NaN);

    /// <summary>The solvers that <see cref="Op.Solve"/> refers to.</summary>
    public List<SolverEntry> Solvers { get; } = [];

    /// <summary>A ball as a double-double, whose high part is the nearest double.</summary>
    public static Wide ToWide(Ball ball)
    {
        if (!ball.IsFinite || ball.IsExactZero)
        {
            return ball.IsUndefined ? double.NaN
                : ball.IsExactZero ? 0
                : Wide.Unknown;
        }

        long exponent = Math.Abs(ball.UpperExponent) < 120 ? 0 : ball.UpperExponent;
        Ball scaled = ball.Scale(-exponent).WithPrecision(Math.Max(ball.Precision, ConstantBits));
        double hi = scaled.ToDouble();
        double lo = (scaled - Ball.From(hi, 53)).ToDouble();
        Ball rest = scaled - Ball.From(hi, 53) - Ball.From(lo, 53);
        return new(hi, lo, rest.IsExactZero ? 0 : Wide.Scale(1, Math.Max(-400, rest.UpperExponent)), exponent);
    }

    public Gate Argument(int index) => Apply(Op.Argument, index, 0, []);

    /// <summary>A value of a solver's state.</summary>
    public Gate State(int index) => Argument(Arguments.Count + index);

    public Gate Number(Rational value) => Intern(Op.Constant, [], ToWide(Ball.From(value, ConstantBits)), value, 0, 0);

    public Gate Constant(Wide value) =>
        value.IsInteger && value.Bound < 1e15 ? Number((long)value.ToDouble()) : Intern(Op.Constant, [], value, null, 0, 0);

    public Gate Apply(Op op, params Gate[] operands) => Apply(op, 0, 0, operands);

    public Gate Apply(Op op, int index, int order, Gate[] operands)
    {
        if (op > Op.Solve && operands.All(operand => operand.IsConstant))
        {
            return Fold(op, operands) is { } exact ? Number(exact) : Constant(Interpreter.Apply(op, [.. operands.Select(operand => operand.Value)]));
        }

        return (operands.Length == 0 ? null : Simplify(op, operands[0], operands[operands.Length > 1 ? 1 : 0]))
            ?? Intern(op, operands, default, null, index, order);
    }

    private static Rational? Fold(Op op, Gate[] operands)
    {
        if (operands.Any(operand => operand.Exact is not { BitLength: < LongestFraction }))
        {
            return null;
        }

        Rational a = operands[0].Exact!.Value,
            b = operands[^1].Exact!.Value;
        return op switch
        {
            Op.Negate => -a,
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide when !b.IsZero => a / b,
            Op.Pow when b.IsInteger && !a.IsZero && b.Abs() * a.BitLength < LongestFraction => a.Pow((int)b.Numerator),
            _ => (Rational?)null,
        };
    }

    private Gate? Simplify(Op op, Gate a, Gate b) =>
        op switch
        {
            Op.Negate when a.Op == Op.Negate => a[0],
            Op.Add or Op.Subtract or Op.Blur when b.Is(0) => a,
            Op.Add when a.IsConstant => b + a,
            Op.Add when b.Is(-1) && a.Op == Op.Exp => a[0].Then(Op.Expm1),
            Op.Add when b.Is(1) && a.Op == Op.Negate && a[0].Op == Op.Exp => -a[0][0].Then(Op.Expm1),
            Op.Add when b.Op == Op.Negate => a - b[0],
            Op.Subtract when a == b && a.Op == Op.Argument => Number(0),
            Op.Subtract when a.IsConstant || b.IsConstant => b.IsConstant ? a + -b : -b + a,
            Op.Multiply when a.Is(0) || b.Is(1) => a,
            Op.Multiply when b.Is(0) || a.Is(1) => b,
            Op.Multiply when b.IsConstant => b * a,
            Op.Multiply when a.Is(-1) => -b,
            Op.Divide when b.Is(1) || a.Is(0) => a,
            Op.Divide when b.Exact is { IsZero: false } && Literal.Of(1 / b.Value).IsDouble => 1 / b * a,
            Op.Pow when b.Exact is { } power => Power(a, power),
            Op.Log when a.Op == Op.Add && a[1].Is(1) => a[0].Then(Op.Log1p),
            Op.Log when a.Op == Op.Exp => a[0],
            Op.Sin or Op.Cos or Op.Tan when OverPi(a) is { } turns => op == Op.Tan
                ? turns.Then(Op.SinPi) / turns.Then(Op.CosPi)
                : turns.Then(op == Op.Sin ? Op.SinPi : Op.CosPi),
            _ => null,
        };

    private Gate? OverPi(Gate a) => a.Op == Op.Multiply && a[0] == Pi ? a[1] : null;

    private Gate? Power(Gate a, Rational power) =>
        power.IsZero ? Number(1)
        : power.IsOne ? a
        : power == 2 ? a * a
        : power == -1 || power == -2 ? 1 / Power(a, -power)!
        : power * 2 == 1 ? a.Then(Op.Sqrt)
        : power.Numerator.IsOne && power.Denominator < 64 ? Apply(Op.Root, a, Number(power.Denominator))
        : null;

    private Gate Intern(Op op, Gate[] operands, Wide value, Rational? exact, int index, int order)
    {
        Work.Spend(10);
        (Step, Rational?) key = (
            new Step(op, new EquatableArray<int>(operands.Select(operand => operand.Id)), Literal.Of(value), index, order),
            exact
        );
        if (!nodes.TryGetValue(key, out Gate? node))
        {
            nodes[key] = node = new Gate(this, nodes.Count, op, operands)
            {
                Value = value,
                Exact = exact,
                Index = index,
                Order = order,
            };
        }

        return node;
    }
}
