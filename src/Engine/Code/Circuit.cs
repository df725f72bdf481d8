using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Code;

/// <summary>Builds straight-line code: shares equal gates, folds constants, and picks the forms that do not cancel.</summary>
/// <param name="work">The budget.</param>
/// <param name="anyPrecision">Whether the code is for balls, so that only fractions can be folded; else it is for doubles and double-doubles.</param>
internal sealed class Circuit(Work work, bool anyPrecision)
{
    /// <summary>Enough to round a constant to a double-double after it has cancelled by 150 bits.</summary>
    public const int ConstantBits = 256;

    /// <summary>Longer fractions cost more to fold than to compute.</summary>
    private const int LongestFraction = 4096;

    private readonly Dictionary<Step, Gate> gates = [];

    public Work Work { get; } = work;

    public Gate Variable => Input(0);

    public Gate Pi => Call(Builtins.Pi);

    public Gate Missing => Apply(Operation.Missing);

    public Gate NotReal => Number(-1).Then(Builtins.Sqrt);

    /// <summary>A ball as a double-double, whose high part is the nearest double.</summary>
    public static Wide ToWide(Ball ball) => WideBalls.ToWide(ball);

    public Gate Input(int index) => Intern(new Step(Operation.Input) { Index = index }, []);

    public Gate Parameter(int index) => Intern(new Step(Operation.Parameter) { Index = index }, []);

    public Gate Number(Rational value) =>
        Intern(new Step(Operation.Constant) { Value = Literal.Of(ToWide(Ball.From(value, ConstantBits))), Exact = value }, []);

    /// <summary>A constant of code for doubles. An integer that a double holds is known as one.</summary>
    public Gate Constant(Wide value) =>
        value.IsInteger && value.Bound < 1e15
            ? Number((long)value.ToDouble())
            : Intern(new Step(Operation.Constant) { Value = Literal.Of(value) }, []);

    /// <summary>Whether this arithmetic has a kernel of the function for so many arguments.</summary>
    public bool Computes(Function function, int arguments) =>
        anyPrecision || arguments == 0 ? Kernels.Of(function).HasBall : Kernels.Of(function).WideArity == arguments;

    /// <summary>The kernel of a function that this arithmetic computes.</summary>
    public Gate Call(Function function, params Gate[] operands) => Apply(new Step(Operation.Call) { Function = function }, operands);

    public Gate Solve(int solver, int order, params Gate[] operands) => Intern(new Step(Operation.Solve) { Index = solver, Order = order }, operands);

    public Gate Apply(Operation operation, params Gate[] operands) => Apply(new Step(operation), operands);

    /// <summary>The operation of a step, on other operands.</summary>
    public Gate Apply(Step step, Gate[] operands)
    {
        if (step.Operation is Operation.Solve or Operation.Missing)
        {
            return Intern(step, operands);
        }

        if (operands.All(operand => operand.IsConstant) && Fold(step, operands) is { } constant)
        {
            return constant;
        }

        Gate? simpler = operands switch
        {
            [] => null,
            _ when step.Function is { } function => Simplify(function, operands[0], operands[^1]),
            _ => Simplify(step.Operation, operands[0], operands[^1]),
        };
        return simpler ?? Intern(step, operands);
    }

    /// <summary>Some gates and all that they depend on, operands first.</summary>
    public List<Gate> Closure(IEnumerable<Gate> results)
    {
        HashSet<Gate> seen = [.. results];
        for (Stack<Gate> open = new(seen); open.Count > 0;)
        {
            foreach (Gate operand in open.Pop().Operands.Where(seen.Add))
            {
                open.Push(operand);
            }
        }

        Work.Spend(seen.Count);
        return [.. seen.OrderBy(gate => gate.Id)];
    }

    public Routine ToRoutine(IReadOnlyList<Gate> results)
    {
        List<Gate> all = Closure(results);
        var places = all.Select((gate, place) => (gate, place)).ToDictionary(pair => pair.gate, pair => pair.place);
        return new(
            new(all.Select(gate => gate.Step with { Operands = new(gate.Operands.Select(operand => places[operand])) })),
            new(results.Select(result => places[result]))
        );
    }

    private static Rational? FoldFractions(Step step, Rational a, Rational b) =>
        step.Operation switch
        {
            Operation.Negate => -a,
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide when !b.IsZero => a / b,
            Operation.Call when step.Function == Builtins.Pow && b.IsInteger && !a.IsZero && b.Abs() * a.BitLength < LongestFraction => a.Pow(
                (int)b.Numerator
            ),
            _ => step.Function?.RationalValue?.Invoke(a),
        };

    private Gate? Fold(Step step, Gate[] operands)
    {
        if (
            operands.Length > 0
            && operands.All(operand => operand.Exact is { BitLength: < LongestFraction })
            && FoldFractions(step, operands[0].Exact!.Value, operands[^1].Exact!.Value) is { } fraction
        )
        {
            return Number(fraction);
        }

        if (anyPrecision)
        {
            return null;
        }

        return Constant(
            operands.Length == 0
                ? ToWide(Kernels.Of(step.Function!).Enclose([], ConstantBits, Work))
                : new WideArithmetic([]).Apply(step, [.. operands.Select(operand => operand.Value)])
        );
    }

    // A zero absorbs only what is sure to have a value.
    private Gate? Simplify(Operation operation, Gate a, Gate b) =>
        operation switch
        {
            Operation.Negate when a.Operation == Operation.Negate => a[0],
            Operation.Add or Operation.Subtract or Operation.AddError when b.Is(0) => a,
            Operation.Add when a.IsConstant && !b.IsConstant => b + a,
            Operation.Add when b.Is(-1) && a.Is(Builtins.Exp) => a[0].Then(Builtins.Expm1),
            Operation.Add when b.Is(1) && a.Operation == Operation.Negate && a[0].Is(Builtins.Exp) => -a[0][0].Then(Builtins.Expm1),
            Operation.Add when b.Exact?.Abs().IsOne == true && Complement(b.Is(1) ? a : -a) is { } rest => b * rest,
            Operation.Add when b.Operation == Operation.Negate && !a.IsConstant && !b[0].IsConstant => a - b[0],
            Operation.Subtract when a == b && a.IsPolynomial => Number(0),
            Operation.Subtract when a.IsConstant != b.IsConstant => b.IsConstant ? a + -b : -b + a,
            Operation.Multiply when b.IsConstant && !a.IsConstant => b * a,
            Operation.Multiply when a.Is(0) && b.IsPolynomial => a,
            Operation.Multiply when a.Is(1) || a.Is(-1) => a.Is(1) ? b : -b,
            Operation.Divide when b.Is(1) => a,
            Operation.Divide when b.Exact is { IsZero: false } divisor && Literal.Of(1 / b.Value).IsDouble => Number(1 / divisor) * a,
            _ => null,
        };

    /// <summary>1 + a, where that is a complementary error function.</summary>
    private static Gate? Complement(Gate a)
    {
        bool isNegated = a.Operation == Operation.Negate;
        Gate erf = isNegated ? a[0] : a;
        return erf.Is(Builtins.Erf) ? (isNegated ? erf[0] : -erf[0]).Then(Builtins.Erfc) : null;
    }

    private Gate? Simplify(Function function, Gate a, Gate b)
    {
        if (function == Builtins.Pow)
        {
            return b.Exact is { } exponent ? Power(a, exponent) : null;
        }

        if (function == Builtins.Log)
        {
            Gate? nearOne = a.Operation == Operation.Add && a[1].Is(1) ? a[0].Then(Builtins.Log1p) : null;
            return a.Is(Builtins.Exp) ? a[0] : nearOne;
        }

        if (a.Operation != Operation.Multiply || anyPrecision || a[0] != Pi)
        {
            return null;
        }

        return function switch
        {
            _ when function == Builtins.Sin => a[1].Then(Builtins.SinPi),
            _ when function == Builtins.Cos => a[1].Then(Builtins.CosPi),
            _ when function == Builtins.Tan => a[1].Then(Builtins.SinPi) / a[1].Then(Builtins.CosPi),
            _ => null,
        };
    }

    private Gate? Power(Gate a, Rational exponent) =>
        exponent switch
        {
            { IsZero: true } => Number(1),
            { IsOne: true } => a,
            _ when exponent == 2 => a * a,
            _ when exponent == -1 || exponent == -2 => 1 / Power(a, -exponent)!,
            _ when exponent * 2 == 1 => a.Then(Builtins.Sqrt),

            // Past the degree 53 no double but a power of two has an exact root.
            { Numerator.IsOne: true } when exponent.Denominator < 64 && Computes(Builtins.NthRoot, 2) => Call(
                Builtins.NthRoot,
                a,
                Number(exponent.Denominator)
            ),
            _ => null,
        };

    private Gate Intern(Step step, Gate[] operands)
    {
        Work.Spend(10);
        step = step with { Operands = new(operands.Select(operand => operand.Id)) };
        return gates.TryGetValue(step, out Gate? gate) ? gate : gates[step] = new Gate(this, gates.Count, step, operands);
    }
}
