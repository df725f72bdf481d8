using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Encloses the values that a formula takes on an interval, at those points where it is real. What it cannot enclose gets the
/// whole line.
/// </summary>
internal sealed class FormulaRanges(Interpreter interpreter)
{
    /// <summary>Arguments are cut to 2^this for a bound that need not be sharp: beyond, exp(x^2) leaves the range of a ball.</summary>
    private const int LargestArgument = 28;

    private static readonly RealRange Positive = new(0, null);
    private static readonly RealRange Unit = new(-1, 1);

    private readonly Dictionary<Formula, Element?> constants = [];
    private readonly Dictionary<Formula, Formula?> definitions = [];

    private Tower Tower => interpreter.Tower;

    public RealRange Of(Formula formula, RealRange variable, int bits = 64)
    {
        Dictionary<Formula, RealRange> known = [];
        return Visit(formula);

        RealRange Visit(Formula node)
        {
            if (!known.TryGetValue(node, out RealRange value))
            {
                known[node] = value = node is Variable ? variable : OfNode(node, Visit, bits);
            }

            return value;
        }
    }

    /// <summary>The value at a point, at the point's precision.</summary>
    public Ball At(Formula formula, Ball point) => Of(formula, point, point.Precision).ToBall();

    /// <summary>The range of one operation, given those of its operands.</summary>
    public RealRange OfNode(Formula node, Func<Formula, RealRange> operand, int bits)
    {
        Tower.Field.Work.Spend((1 + node.Operands.Count) * (12L + (bits >> 4)));
        if (!node.DependsOnVariable())
        {
            return Constant(node) is { } constant ? Enclose(constant, bits) : RealRange.All;
        }

        return node switch
        {
            Sum => node.Operands.Select(operand).Aggregate((a, b) => a + b),
            Product => node
                .Operands.GroupBy(factor => factor)
                .Select(equal => equal.Count() == 1 ? operand(equal.Key) : operand(equal.Key).Pow(equal.Count()))
                .Aggregate((a, b) => a * b),
            Negation negation => -operand(negation.Operand),
            Reciprocal reciprocal => operand(reciprocal.Operand).Inverse(),
            Power power when IntegerExponent(power) is { } n => operand(power.Base).Pow(n),
            Power power => Power(operand(power.Base), operand(power.Exponent), bits),
            Call call => OfCall(call, operand, bits),
            _ => RealRange.All,
        };
    }

    public int? IntegerExponent(Power power) =>
        !power.Exponent.DependsOnVariable() && Constant(power.Exponent) is { Level: null } value && ((Exponent)value).TryGetInteger(out int n)
            ? n
            : null;

    /// <summary>A real power of the points that are not negative.</summary>
    public RealRange Power(RealRange value, RealRange exponent, int bits) => Apply(Builtins.Exp, exponent * Apply(Builtins.Log, value, bits), bits);

    /// <summary>A sine, a cosine, or a monotone function of one argument.</summary>
    public RealRange Apply(Function function, RealRange argument, int bits)
    {
        if (function != Builtins.Sin && function != Builtins.Cos)
        {
            return Monotone(function.Monotony!, argument, end => Kernel(function, [end], bits));
        }

        // Over more than a period nothing sharper holds, and a huge angle is dear to reduce.
        Ball angle = argument.ToBall();
        bool isNarrow = angle.IsFinite && angle.Error.UpperExponent <= 2 && angle.UpperExponent < bits;
        return isNarrow ? ((RealRange)Kernel(function, [angle], bits)).Within(Unit) : Unit;
    }

    private static RealRange Monotone(Monotony monotony, RealRange argument, Func<Ball, Ball> kernel)
    {
        RealRange inside = argument.Within(RealRange.Between(monotony.Domain));
        if (inside.IsEmpty())
        {
            return RealRange.All;
        }

        // An end may move outwards, or to infinity, and still bounds the values.
        Ball? At(Ball? end, int outwards)
        {
            if (end is not { } point)
            {
                return null;
            }

            Ball value = point.UpperExponent <= 1 << 20 ? kernel(point) : Ball.Indeterminate;
            bool isFarOut = point.UpperExponent > LargestArgument + 1 && point.Sign == -outwards;
            return value.IsFinite || !isFarOut ? value : kernel(point.Sign * BallMath.PowerOfTwo(LargestArgument));
        }

        (Ball? left, Ball? right) = (At(inside.Lower, -1), At(inside.Upper, 1));
        return (monotony.Direction > 0 ? new RealRange(left, right) : new RealRange(right, left)).Within(RealRange.Between(monotony.Values));
    }

    private Element? Constant(Formula node)
    {
        if (!constants.TryGetValue(node, out Element? value))
        {
            constants[node] = value = Tower.Attempt(Work.DefaultLimit, () => interpreter.Evaluate(node, new Frame(Tower.Field.X)));
        }

        return value;
    }

    /// <summary>A value with a parameter gets its sign, and one that varies with X a range that it stays in eventually.</summary>
    private RealRange Enclose(Element value, int bits)
    {
        if (value.Level is null && !value.IsParametric)
        {
            return Tower.Constants.Numerics.Evaluate(value, bits);
        }

        if (Tower.Field.Zeros.Dominant(value) is not var (coefficient, monomial))
        {
            return 0;
        }

        int growth = Scale.Compare(monomial, PowerProduct.One);
        RealRange sign = Tower.Constants.Assumptions.SignsOf(coefficient) switch
        {
            Signs.Positive => Positive,
            Signs.Negative => -Positive,
            _ => RealRange.All,
        };
        return growth switch
        {
            < 0 => sign.Within(RealRange.Negligible),
            > 0 => sign.Within(RealRange.Negligible).Inverse(),
            _ when coefficient.IsParametric => sign.Within(Size(coefficient, value.Level is null)),
            _ => Enclose(coefficient, bits) * (1 + RealRange.Negligible),
        };
    }

    /// <summary>The unit interval, if the assumptions keep a value that tends to this constant within it.</summary>
    private RealRange Size(Element constant, bool isExact)
    {
        Signs excluded = isExact ? Signs.Negative : Signs.Negative | Signs.Zero;
        bool IsAbove(Element margin) => (Tower.Constants.Assumptions.SignsOf(margin) & excluded) == 0;
        return IsAbove(1 - constant) && IsAbove(1 + constant) ? Unit
            : IsAbove(constant - 1) ? new RealRange(1, null)
            : RealRange.All;
    }

    private RealRange OfCall(Call call, Func<Formula, RealRange> operand, int bits)
    {
        Function function = call.Function;
        if (function == Builtins.IfPositive)
        {
            RealRange condition = operand(call[0]);
            return condition.Sign > 0 ? operand(call[1])
                : condition.Upper?.Sign <= 0 ? operand(call[2])
                : RealRange.Hull(operand(call[1]), operand(call[2]));
        }

        RealRange last = operand(call[^1]);
        if (function == Builtins.Abs)
        {
            return last.Abs();
        }

        if (function == Builtins.Sin || function == Builtins.Cos || function == Builtins.Cosh)
        {
            return Apply(function, function == Builtins.Cosh ? last.Abs() : last, bits);
        }

        Formula[] earlier = [.. call.Operands.Take(call.Operands.Count - 1)];
        Ball[] balls = [.. earlier.Select(other => other is Number number ? Ball.From(number.Value, bits) : operand(other).ToBall())];
        if (
            function.Monotony is { } monotony
            && !earlier.Any(other => other.DependsOnVariable())
            && (!monotony.IsRealElsewhere || RealRange.Between(monotony.Domain).Contains(last))
        )
        {
            return Monotone(monotony, last, end => Kernel(function, [.. balls, end], bits));
        }

        if (!definitions.TryGetValue(call, out Formula? definition))
        {
            definitions[call] = definition = call.Defined();
        }

        // A definition may divide by zero where the function is analytic, as that of sinc does.
        RealRange defined = definition is null ? RealRange.All : operand(definition);
        return defined.IsFinite ? defined : defined.Within(Kernel(function, [.. balls, last.ToBall()], bits));
    }

    private Ball Kernel(Function function, Ball[] arguments, int bits) =>
        Kernels.Of(function) is { HasBall: true } kernels && Array.TrueForAll(arguments, argument => argument.IsFinite)
            ? kernels.Enclose(Array.ConvertAll(arguments, argument => argument.WithPrecision(bits)), bits, Tower.Field.Work)
            : Ball.Indeterminate;
}
