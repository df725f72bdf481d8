using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>What is taken over a range.</summary>
[System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
public enum RangeOperation
{
    /// <summary>The integral.</summary>
    Integral = 0,

    /// <summary>The sum over the integers, both ends included.</summary>
    Sum = 1,

    /// <summary>The product over the integers, both ends included.</summary>
    Product = 2,
}

/// <summary>Definite integrals, sums and products at the values of their constants, with proved errors.</summary>
/// <param name="term">The term at a ball.</param>
/// <param name="majorant">The term, or the logarithm of a factor, on a piece of the range; null if no bounds are known for its functions.</param>
/// <param name="bits">The working precision.</param>
/// <param name="work">Counts the steps.</param>
internal sealed class RangeTotals(Func<Ball, Ball> term, Func<RangeBound, RangeBound>? majorant, int bits, Work work)
{
    /// <summary>Bits of the working precision that are left to rounding errors, and to the sum of the errors of all panels.</summary>
    private const int GuardBits = 32;

    /// <summary>Up to so many factors are multiplied as they are, so they may have any sign.</summary>
    private const int LongestProduct = 10_000;

    private readonly int? aim = bits <= RefinedFormula.FirstBits ? RangeAim.Take() : null;

    /// <summary>The total between two ends. A missing one is -∞ below and +∞ above.</summary>
    public Ball Of(RangeOperation operation, Ball? lower, Ball? upper)
    {
        Ball worst = Ball.Worse(lower ?? 0, upper ?? 0);
        if (lower is { IsFinite: false } || upper is { IsFinite: false })
        {
            return worst;
        }

        bool isProduct = operation == RangeOperation.Product;
        if (operation != RangeOperation.Integral)
        {
            if (new[] { lower, upper }.Any(end => end?.IsInteger() == false))
            {
                return new[] { lower, upper }.Any(end => end?.IsNoInteger() == true) ? Ball.Undefined : worst;
            }

            if (
                lower is { } first
                && upper - first is { } span
                && (span.Sign < 0 || majorant is null || (isProduct && span.ToDouble() < LongestProduct))
            )
            {
                return span.Sign < 0 ? Ball.From(isProduct ? 1 : 0, bits) : BallMath.Accumulate(term, first, upper!.Value, isProduct);
            }
        }

        var quadrature = new Quadrature(bits, operation != RangeOperation.Integral, work);
        (Ball, int, int)[] sides = (lower, upper) switch
        {
            ({ } a, { } b) when operation == RangeOperation.Integral => [],
            ({ } a, _) => [(a, 1, 0)],
            (null, { } b) => [(b, -1, 1)],
            _ => [(0, 1, -1), (operation == RangeOperation.Integral ? 0 : -1, -1, -1)],
        };
        foreach ((Ball origin, int direction, int end) in sides)
        {
            BoundedFunction f = Along(origin, direction, direction, end, operation);
            quadrature.Add(f, 0, upper - lower ?? 1);
            if (lower is null || upper is null)
            {
                quadrature.Add(f, operation == RangeOperation.Integral ? 1 : 2, null);
            }
        }

        // Each half of a finite range is measured from its own end, so that panels can come as near to it as they need.
        Ball length = sides.Length == 0 ? upper!.Value - lower!.Value : 1;
        for (int end = 0; end < 2 && sides.Length == 0 && !length.IsExactZero; end++)
        {
            quadrature.Add(Along(end == 0 ? lower!.Value : upper!.Value, end == 0 ? length : -length, 0, end, operation), 0, BallMath.PowerOfTwo(-1));
        }

        Ball total = quadrature.Total(Math.Min(aim ?? bits, Math.Max(bits - GuardBits, bits / 2)), isProduct ? 0 : null) * length;
        return total.IsFinite || total.IsUndefined
            ? (isProduct ? BallMath.Exp(total) : total)
            : throw new TransseriesException(
                Failure.Undecided,
                "no enclosure of the integral or the sum was found: "
                    + "it may diverge, have a singularity within its range, or oscillate without falling fast"
            );
    }

    /// <summary>The term at origin + unit*d, as a function of d. At infinity d is the distance, and the unit is the direction.</summary>
    private BoundedFunction Along(Ball origin, Ball unit, int direction, int end, RangeOperation operation)
    {
        // Near an end, the point needs as many more bits as the distance is small.
        int Precision(Ball d) =>
            bits + (int)Math.Min(8L * bits, d.IsExactZero || origin.IsExactZero ? 0 : Math.Abs(origin.UpperExponent - (unit * d).UpperExponent));
        Ball Point(Ball d) => origin.WithPrecision(Precision(d)) + (unit.WithPrecision(Precision(d)) * d);
        Ball ToEnd(EndBound piece, double threshold, Ball length) =>
            ((EndBound)majorant!(piece)).Envelope switch
            {
                { IsFinite: false } => Ball.Indeterminate,
                var envelope when envelope.Diverges(threshold) =>
                    throw new TransseriesException(Failure.Undecided, "the integral or the sum diverges"),
                var envelope => envelope.Total(threshold, length, firstTerms: operation == RangeOperation.Integral ? 0 : 1),
            };

        return new BoundedFunction(
            d => operation == RangeOperation.Product ? BallMath.Log(term(Point(d))) : term(Point(d)),
            (d, radius) => ((DiscBound)majorant!(new DiscBound(Point(d), unit * radius, 0, Precision(d)))).Disc.Modulus
        )
        {
            Quick = aim is null ? null : new WideTerm(majorant!, WideBalls.ToWide(origin), WideBalls.ToWide(unit), bits),
            NearZero = operation != RangeOperation.Integral
                ? null
                : d => ToEnd(new EndBound(end, origin, PowerEnvelope.Of(unit * d, 1), null, bits), -1, d),
            Beyond = d =>
                Point(d) is var start && start.Sign == direction
                    ? ToEnd(new EndBound(-1, 0, PowerEnvelope.Of(start, -1), null, bits), 1, start.Abs())
                    : Ball.Indeterminate,
            Resolution = origin.IsExact || unit.Sign == 0 ? -64L * bits : origin.Error.UpperExponent - unit.UpperExponent + GuardBits,
        };
    }
}

public readonly partial struct Enclosure
{
    /// <summary>An integral, a sum or a product between two ends, at this precision. A missing end is -∞ below and +∞ above.</summary>
    /// <param name="operation">What is taken.</param>
    /// <param name="term">The term, of its variable and the constants.</param>
    /// <param name="majorant">The same, or the logarithm of a factor, on a piece of the range; null if it has no bounds.</param>
    /// <param name="lower">The lower end.</param>
    /// <param name="upper">The upper end.</param>
    /// <param name="constants">The parts of the term that are free of its variable.</param>
    public Enclosure Over(
        RangeOperation operation,
        Func<Enclosure, Enclosure[], Enclosure> term,
        Func<RangeBound, RangeBound[], RangeBound>? majorant,
        Enclosure? lower,
        Enclosure? upper,
        params Enclosure[] constants
    ) => Over(operation, term, majorant, lower, upper, constants, new Work(long.MaxValue, CancellationToken.None));

    internal Enclosure Over(
        RangeOperation operation,
        Func<Enclosure, Enclosure[], Enclosure> term,
        Func<RangeBound, RangeBound[], RangeBound>? majorant,
        Enclosure? lower,
        Enclosure? upper,
        Enclosure[] constants,
        Work work
    )
    {
        if (Array.Exists(constants, constant => constant.Value.IsUndefined))
        {
            return new(Ball.Undefined);
        }

        RangeBound[]? wide = null;
        RangeBound[] Constants(RangeBound t) => Array.ConvertAll(constants, constant => t.Constant(constant.Value));
        Func<RangeBound, RangeBound>? bound = majorant is null ? null : t => majorant(t, t is WideBound ? wide ??= Constants(t) : Constants(t));
        return new(new RangeTotals(t => term(new(t), constants).Value, bound, Value.Precision, work).Of(operation, lower?.Value, upper?.Value));
    }
}
