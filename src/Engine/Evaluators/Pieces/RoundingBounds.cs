using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>
/// The exact values of a step over an interval of arguments, from which code in doubles is at most Relative·|value| + Absolute away.
/// </summary>
/// <remarks>The ends are kept apart, since their ratio may pass any precision. A step without a bound has ends that are not finite.</remarks>
internal sealed record RoundedRange(Wide Lower, Wide Upper, double Relative = 0, Wide Absolute = default)
{
    /// <summary>The least exact size at which the code may have overflowed.</summary>
    public double Overflow { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it is a double-double.</summary>
    public bool IsWide { get; init; }

    /// <summary>The same before the last rounding.</summary>
    public RoundedRange? Unrounded { get; init; }

    public bool HasSign => Lower.IsPositive || Upper.IsNegative;

    public Wide Greatest => Wide.Abs(Lower.Over(Upper) > 1 ? Lower : Upper);

    public Wide Least => HasSign ? Wide.Abs(Lower.IsPositive ? Lower : Upper) : 0;

    public Wide Error => (Greatest * Relative) + Absolute;

    public bool IsBounded => Lower.IsFinite && Upper.IsFinite && Absolute.IsFinite && Relative < 1;
}

/// <summary>Bounds the roundings of the sum of an expansion over whole intervals, fused or not, with a library that is within an ulp.</summary>
internal sealed class RoundingBounds : Arithmetic<RoundedRange>
{
    /// <summary>Each binade of the exponent of the distance may need an interval, and halving takes as many tries again.</summary>
    private const int MostIntervals = 128;

    /// <summary>2^44. The exponential of more is so far out of range that no power under <see cref="LargestPower"/> brings it back.</summary>
    private const double LargestExponent = 17592186044416;

    private const double LargestPower = 1e9;

    /// <summary>2^-100: the relative error of an operation in double-double.</summary>
    private const double WideRoundoff = 7.888609052210118e-31;

    private const double SmallestNormal = 2.2250738585072014e-308;

    private static readonly RoundedRange Failed = new(Wide.Unknown, Wide.Unknown);

    /// <summary>How far from a first argument towards a last one a routine is proved within the allowed ulps; null if not at the first.</summary>
    /// <param name="routine">The code.</param>
    /// <param name="way">The first argument and the last.</param>
    /// <param name="truncation">The relative error that the routine has in exact arithmetic.</param>
    /// <param name="target">The type of the result.</param>
    /// <param name="work">The budget.</param>
    public static (double End, double Ulps)? Reach(Routine routine, (double First, double Last) way, double truncation, Target target, Work work)
    {
        var code = new RoutineInterpreter(routine);
        (double End, double Ulps)? reached = null;
        Stack<long> ends = new([Ranks.Of(way.Last)]);
        long from = Ranks.Of(way.First);
        for (int tries = 0; tries < MostIntervals && ends.Count > 0; tries++)
        {
            work.Spend(3 * routine.Steps.Count);
            long to = ends.Peek();
            RoundedRange value = code.Run(new RoundingBounds(), [new(Ranks.At(Math.Min(from, to)), Ranks.At(Math.Max(from, to)))], [])[0];
            if (Ulps(value, truncation, target) is <= Target.Allowed and var ulps)
            {
                (from, reached) = (ends.Pop(), (Ranks.At(to), Math.Max(ulps, reached?.Ulps ?? 0)));
            }
            else
            {
                ends.Push((from / 2) + (to / 2) + (((from % 2) + (to % 2)) / 2));
            }
        }

        return reached;
    }

    public override RoundedRange Apply(Step step, ReadOnlySpan<RoundedRange> operands)
    {
        RoundedRange[] given = operands.ToArray();
        if (!given.All(operand => operand.IsBounded))
        {
            return Failed;
        }

        // A constant takes the type of its use.
        bool isWide = step.Operation == Operation.Widen || given.Any(operand => operand.IsWide);
        given = [.. given.Select(a => isWide && !a.IsWide && a.Unrounded is { IsWide: true } constant ? constant : a)];
        return step.Operation switch
        {
            Operation.Widen => given[0] with { IsWide = true },
            Operation.Narrow => Round(given[0] with { IsWide = false }, 0.5),
            _ => base.Apply(step, given),
        };
    }

    protected override RoundedRange Negate(RoundedRange a) =>
        a with { Lower = -a.Upper, Upper = -a.Lower, Unrounded = a.Unrounded is null ? null : Negate(a.Unrounded) };

    protected override RoundedRange Add(RoundedRange a, RoundedRange b)
    {
        var sum = new RoundedRange(a.Lower + b.Lower, a.Upper + b.Upper, 0, a.Absolute + b.Absolute) { IsWide = a.IsWide || b.IsWide };
        bool isAlike = a.HasSign && b.HasSign && a.Lower.IsPositive == b.Lower.IsPositive;
        double Overflow(RoundedRange own, RoundedRange other) =>
            isAlike || double.IsInfinity(own.Overflow) ? own.Overflow : Math.Max(0, own.Overflow - other.Greatest.Bound);
        sum = sum with { Overflow = Math.Min(Overflow(a, b), Overflow(b, a)) };

        // The error over the sum is a quotient of linear functions, and so is largest at a corner.
        sum = sum.HasSign
            ? sum with { Relative = Corners(a, b, (p, q) => ((Wide.Abs(p) * a.Relative) + (Wide.Abs(q) * b.Relative)) / (p + q)).Max(r => r.Bound) }
            : sum with { Absolute = a.Error + b.Error };

        // Sterbenz's lemma.
        bool isExact = !isAlike && sum.Error.IsZero && a.Greatest.Over(b.Least) < 2 && b.Greatest.Over(a.Least) < 2;
        return isExact ? sum : Round(sum, 0.5, mayUnderflow: false);
    }

    protected override RoundedRange Multiply(RoundedRange a, RoundedRange b)
    {
        static double Overflow(RoundedRange own, RoundedRange other) =>
            double.IsInfinity(own.Overflow) ? own.Overflow : own.Overflow * other.Least.Bound;
        RoundedRange product = Hull(Corners(a, b, (p, q) => p * q)) with
        {
            Relative = a.Relative + b.Relative + (a.Relative * b.Relative),
            Absolute = ((a.Greatest + a.Error) * b.Absolute) + ((b.Greatest + b.Error) * a.Absolute),
            Overflow = Math.Min(Overflow(a, b), Overflow(b, a)),
            IsWide = a.IsWide || b.IsWide,
        };
        return Round(product, IsPowerOfTwo(a) || IsPowerOfTwo(b) ? 0 : 0.5);
    }

    protected override RoundedRange Divide(RoundedRange a, RoundedRange b)
    {
        double relative = b.Relative + b.Absolute.Over(b.Least);
        if (!b.HasSign || !(relative < 0.5) || !(double.IsInfinity(a.Overflow) || double.IsInfinity(b.Overflow)))
        {
            return Failed;
        }

        // The quotient by an infinity is zero.
        Wide lost = double.IsInfinity(b.Overflow) ? 0 : a.Greatest / b.Overflow;
        return Multiply(a, new(1 / b.Upper, 1 / b.Lower, relative / (1 - relative)) { IsWide = b.IsWide }) is var quotient && lost.IsZero
            ? quotient
            : Settled(quotient with { Absolute = quotient.Absolute + lost, Unrounded = null });
    }

    protected override RoundedRange Other(Step step, ReadOnlySpan<RoundedRange> operands)
    {
        if (step.Operation == Operation.Constant)
        {
            Wide value = step.Value.ToWide();
            var exact = new RoundedRange(value.Middle, value.Middle, 0, value.Radius) { IsWide = true };
            return Settled(new(value.Middle, value.Middle, 0, Size(value - value.ToDouble())) { Unrounded = Settled(exact) });
        }

        RoundedRange a = operands.Length > 0 ? operands[0] : Failed;
        if (step.Function == Builtins.Exp && (double.IsInfinity(a.Overflow) || (a.Upper.IsNegative && a.Overflow > 800)))
        {
            static Wide Clamped(Wide x) => x.Bound > LargestExponent ? Math.Sign(x.Hi) * LargestExponent : x.Middle;
            a = a with { Lower = Clamped(a.Lower), Upper = Clamped(a.Upper) };
            return Round(new(Wide.Exp(a.Lower), Wide.Exp(a.Upper), Wide.Expm1(a.Error).Bound) { IsWide = a.IsWide }, PlatformErrors.LibraryUlps);
        }

        return step.Function is { } function && a.Lower.IsPositive && double.IsInfinity(a.Overflow) ? OfPositive(function, a, operands[^1]) : Failed;
    }

    private static double Ulps(RoundedRange value, double truncation, Target target)
    {
        RoundedRange before = value.Unrounded ?? value;
        if (!value.IsBounded || value.Overflow < double.MaxValue * (1 - (8 * Wide.Roundoff)))
        {
            return double.PositiveInfinity;
        }

        double least = Math.Min(value.Least.Bound, target.Largest),
            ulp = Math.Max(target.Smallest, least == 0 ? 0 : Wide.Scale(1, Wide.Binade(least) + 1 - target.Bits)),
            units = Math.Min(Wide.Scale(1, target.Bits), value.Greatest.Over(ulp));
        return 0.501 + (1.001 * (((before.Relative + truncation) * units) + before.Absolute.Over(ulp)));
    }

    private static RoundedRange OfPositive(Function function, RoundedRange a, RoundedRange last)
    {
        double relative = 1.001 * (a.Relative + a.Absolute.Over(a.Least));
        if (function == Builtins.Log && relative < 1e-6)
        {
            return Round(new(Wide.Log(a.Lower), Wide.Log(a.Upper), 0, relative) { IsWide = a.IsWide }, PlatformErrors.LibraryUlps);
        }

        Wide power = function switch
        {
            _ when function == Builtins.Sqrt => 0.5,
            _ when function == Builtins.NthRoot => 1 / last.Lower,
            _ => function == Builtins.Pow && (last.Upper - last.Lower).IsZero ? last.Lower : Wide.Unknown,
        };
        if (!(power.Bound < LargestPower && power.Bound * relative < 1e-6))
        {
            return Failed;
        }

        double ofExponent = function == Builtins.Pow ? last.Error.Bound * Math.Max(Wide.Log(a.Lower).Bound, Wide.Log(a.Upper).Bound) : 0;
        RoundedRange values = Hull([Wide.Pow(a.Lower.Middle, power), Wide.Pow(a.Upper.Middle, power)]);
        values = values with { Relative = (power.Bound * relative) + (1.001 * ofExponent), IsWide = a.IsWide };
        return Round(values, function == Builtins.Sqrt ? 0.5 : PlatformErrors.LibraryUlps);
    }

    private static bool IsPowerOfTwo(RoundedRange a) => a.Lower.IsPowerOfTwo && a.Error.IsZero && (a.Upper - a.Lower).IsZero;

    private static Wide Size(Wide a) => Wide.Abs(a.Middle) + a.Radius;

    private static Wide[] Corners(RoundedRange a, RoundedRange b, Func<Wide, Wide, Wide> f) =>
        [f(a.Lower, b.Lower), f(a.Lower, b.Upper), f(a.Upper, b.Lower), f(a.Upper, b.Upper)];

    private static RoundedRange Hull(Wide[] values) =>
        values.All(value => value.IsFinite)
            ? new(values.Aggregate((a, b) => (a - b).Hi < 0 ? a : b), values.Aggregate((a, b) => (a - b).Hi > 0 ? a : b))
            : Failed;

    /// <summary>Makes the absolute error a relative one, where the value varies so little, or it is so small, that this loses nothing.</summary>
    private static RoundedRange Settled(RoundedRange a) =>
        a.HasSign && (a.Greatest.Over(a.Least) < 4 || a.Absolute.Over(a.Least) < Wide.Roundoff / 4)
            && a.Absolute.Over(a.Least) is < 1e-6 and var share
            ? a with { Relative = a.Relative + share, Absolute = 0 }
            : a;

    private static RoundedRange Round(RoundedRange exact, double ulps, bool mayUnderflow = true)
    {
        exact = Settled(exact with { Unrounded = null });
        if (exact.IsWide || !exact.IsBounded)
        {
            return exact with { Relative = exact.Relative + WideRoundoff };
        }

        // Within one binade, an ulp is less than the greatest relative error.
        double greatest = (exact.Greatest + exact.Error).Bound,
            ulp = greatest is > SmallestNormal and < double.MaxValue ? ((Wide)Wide.Scale(1, Wide.Binade(greatest) - 52)).Over(exact.Least) : 1;
        bool underflows = mayUnderflow && exact.Least.Bound < 2 * SmallestNormal;
        return Settled(exact with
        {
            Relative = exact.Relative + (ulps * Math.Min(ulp, 2 * Wide.Roundoff) * (1 + exact.Relative)),
            Absolute = exact.Absolute + (underflows ? (Wide)double.Epsilon * Math.Max(ulps, 0.5) : 0),
            Overflow = greatest > double.MaxValue ? Math.Min(exact.Overflow, double.MaxValue) : exact.Overflow,
            Unrounded = ulps <= 0.5 ? exact : null,
        });
    }
}
