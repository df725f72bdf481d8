using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using static TransseriesDsl.Engine.Evaluators.PairCode;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>
/// The error analysis of arithmetic on pairs of doubles, done at build time as far as it goes. Terms of second order in the errors are under
/// <see cref="Doubt"/> of those kept, and the margin of the final test covers them.
/// </summary>
internal sealed partial class PairArithmetic(PairCode code)
{
    /// <summary>Products of arguments stay within 2^±this, where their low parts do not underflow.</summary>
    private const double Room = 900;

    /// <summary>Up to this degree, arguments of 2^±47 keep a product in its <see cref="Room"/>.</summary>
    private const double LargestDegree = 7;

    private const double MostBits = 200;

    /// <summary>The largest relative error of a divisor, and the like for the argument of a function.</summary>
    private const double Doubt = 1e-6;

    private const double U = Wide.Roundoff;

    /// <summary>The arguments that must be of moderate size, a bit for each.</summary>
    public ulong Moderate { get; private set; }

    /// <summary>The binary logarithm of the largest moderate size.</summary>
    public double Reach { get; private set; } = Room;

    /// <summary>Covers a low part that underflows, and is large enough that scaling it makes no slow subnormal.</summary>
    private Node Underflow => code.Number(1e-290);

    public static PairValue Negate(PairValue a) => a with { Node = -a.Node, IsUnsigned = false };

    public PairValue Argument(int position) => new(code.Argument(position)) { Degree = 1, Arguments = 1UL << position };

    public PairValue Constant(Wide value)
    {
        double high = value.ToDouble(),
            low = (value - high).ToDouble();
        bool isDouble = Literal.Of(value).IsDouble || !value.IsFinite;
        return new(isDouble ? code.Number(high) : code.Apply(PairOperation.NewPair, "", code.Number(high), code.Number(low)))
        {
            Low = isDouble ? 0 : U,
            Relative = isDouble ? 0 : Math.Min(1, ((value - high - low) / high).Bound),
            IsUnsigned = high >= 0,
            Bits = value.IsFinite && high != 0 ? Math.Abs(Wide.Binade(high)) + 53 : 0,
        };
    }

    public PairValue Add(PairValue a, PairValue b)
    {
        (a, b) = a.IsDouble && !b.IsDouble ? (b, a) : (a, b);
        bool isUnsigned = a.IsUnsigned && b.IsUnsigned;

        // The sum of two doubles is exact, and that of a pair and a double loses a fixed part of itself. Two low parts are rounded together.
        double lostBefore = b.IsDouble ? 0 : 3 * U * Math.Max(a.Low, b.Low),
            lostAfter = a.IsDouble ? 0 : 2 * U * (U + a.Low);
        return Named(new(a.IsDouble ? a.Node.OnPairs(nameof(DoubleDouble.Sum), b.Node) : a.Node + b.Node)
        {
            Low = U,
            Relative = lostAfter + (isUnsigned ? lostBefore + Math.Max(a.Relative, b.Relative) : 0),
            Bound = isUnsigned ? (a with { Relative = 0 }).Error(0, b.Bound) : a.Error(lostBefore, b.Error(lostBefore)),
            IsUnsigned = isUnsigned,
            Degree = Math.Max(a.Degree, b.Degree),
            Bits = Math.Max(a.Bits, b.Bits) + 1,
            Arguments = a.Arguments | b.Arguments,
        });
    }

    public PairValue Multiply(PairValue a, PairValue b)
    {
        (a, b) = a.IsDouble && !b.IsDouble ? (b, a) : (a, b);
        double low = a.Low + b.Low + U;
        PairValue product = new(a.IsDouble ? a.Node.OnPairs(nameof(DoubleDouble.Product), b.Node) : a.Node * b.Node)
        {
            Low = low,
            Relative = a.Relative + b.Relative + (a.IsDouble ? 0 : Loss(low)),
            IsUnsigned = a == b || (a.IsUnsigned && b.IsUnsigned),
        };
        if (Ranged(product, a, b) is { } ranged)
        {
            return ranged;
        }

        Node bound = a.Bound is null ? Underflow : b.Size.Times(a.Bound, Underflow);
        return Named(product with { Bound = b.Bound is null ? bound : (a.Bound is null ? a.Size : a.Size + a.Bound).Times(b.Bound, bound) });
    }

    /// <summary>The product with a power of two of either sign, which is exact unless it underflows.</summary>
    public PairValue Scale(PairValue a, double power)
    {
        Node factor = code.Number(power);
        PairValue product = a with
        {
            Node = a.IsDouble ? factor * a.Node : a.Node.OnPairs(nameof(DoubleDouble.Scale), factor),
            IsUnsigned = a.IsUnsigned && power > 0,
        };
        return Ranged(product, a, new(factor) { Bits = Math.Abs(Wide.Binade(power)) })
            ?? Named(product with { Bound = a.Bound?.Times(factor.Abs(), Underflow) ?? Underflow });
    }

    public PairValue Divide(PairValue a, PairValue b)
    {
        // The quotient is a product with the reciprocal, which for the largest divisors is subnormal and loses two bits more.
        double low = a.Low + b.Low + (5 * U);
        PairValue quotient = new(a.Pair / b.Pair)
        {
            Low = low,
            Relative = a.Relative + b.Relative + Loss(low),
            IsUnsigned = a.IsUnsigned && b.IsUnsigned,
        };
        if (Ranged(quotient, a, b) is { } ranged)
        {
            return ranged;
        }

        Node inverse = (code.Number(1) / b.High).Abs(),
            bound = (a.Bound is null ? Underflow : a.Bound + Underflow).Times(inverse, Underflow);
        return Named(quotient with { Bound = b.Bound is null ? bound : Sure(b.Bound * inverse, quotient.Size.Times(b.Bound * inverse, bound)) });
    }

    public PairValue Sqrt(PairValue a)
    {
        double low = (a.Low / 2) + U;
        PairValue root = new(a.Pair.OnPairs(nameof(DoubleDouble.Sqrt))) { Low = low, Relative = (a.Relative / 2) + Loss(low), IsUnsigned = true };
        if (Ranged(root, a, new(code.Number(1))) is { } ranged)
        {
            return ranged;
        }

        Node half = code.Number(0.5) / root.High,
            bound = (a.Bound is null ? Underflow : a.Bound + Underflow) * half;
        return Named(root with { Bound = Sure(bound * half, bound) });
    }

    /// <summary>The value times the sign of another; that of a value itself makes it positive.</summary>
    public PairValue WithSignOf(PairValue a, PairValue signed)
    {
        Node sign = signed.High.OnDoubles(nameof(Lanes.SignOf));
        return signed.IsUnsigned ? a : Named(a with
        {
            Node = a.IsDouble ? a.Node * sign : a.Node.OnPairs(nameof(DoubleDouble.Scale), sign),
            IsUnsigned = a == signed,
        });
    }

    /// <summary>One of two values, as a condition is positive or not. Without the second, the result is not real there.</summary>
    public PairValue IfPositive(PairValue condition, PairValue a, PairValue? b)
    {
        Node zero = code.Number(0),
            doubt = condition.Bound is null ? zero : code.Number(2) * condition.Bound;
        if (b is null)
        {
            return Named(a with { Bound = doubt.OnDoubles(nameof(Lanes.WhereBelow), condition.High, a.Bound ?? zero) });
        }

        bool isDouble = a.IsDouble && b.IsDouble;
        Node bound = (a.Bound ?? b.Bound) is null ? zero : condition.High.OnDoubles(nameof(Lanes.IfPositive), a.Bound ?? zero, b.Bound ?? zero);
        return Named(new(isDouble
            ? condition.High.OnDoubles(nameof(Lanes.IfPositive), a.Node, b.Node)
            : condition.High.OnPairs(nameof(DoubleDouble.IfPositive), a.Pair, b.Pair))
        {
            Low = Math.Max(a.Low, b.Low),
            Relative = Math.Max(a.Relative, b.Relative),
            Bound = condition.Bound is null
                ? condition.Size.OnDoubles(nameof(Lanes.WhereBelow), code.Number(double.PositiveInfinity), bound)
                : doubt.OnDoubles(nameof(Lanes.WhereBelow), condition.Size, bound),
            IsUnsigned = a.IsUnsigned && b.IsUnsigned,
        });
    }

    /// <summary>What a product, a quotient or a root loses, given its low part: that is rounded a few times, and its square is dropped.</summary>
    private static double Loss(double low) => 4 * low * low;

    /// <summary>A product that arguments of moderate size keep from underflow, so that it needs no bound; null if there are no such.</summary>
    private PairValue? Ranged(PairValue product, PairValue a, PairValue b)
    {
        (double degree, double bits) = (a.Degree + b.Degree, a.Bits + b.Bits);
        if ((a.Bound ?? b.Bound) is not null || degree > LargestDegree || bits > MostBits)
        {
            return null;
        }

        Moderate |= a.Arguments | b.Arguments;
        Reach = Math.Min(Reach, Math.Floor((Room - bits) / Math.Max(1, degree)) - 53);
        return Named(product with { Degree = degree, Bits = bits, Arguments = a.Arguments | b.Arguments });
    }

    /// <summary>A bound that holds to first order in an error, where that is small.</summary>
    private Node Sure(Node error, Node bound) => error.OnDoubles(nameof(Lanes.WhereBelow), code.Number(Doubt), bound);

    private PairValue Named(PairValue value)
    {
        code.Name(value.Node, value.Bound);
        return value;
    }
}
