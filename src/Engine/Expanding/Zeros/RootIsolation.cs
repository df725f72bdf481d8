using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>All zeros of a formula in a range, and all points there where it may fail to be analytic; each list ascends.</summary>
internal sealed record RealZeros(IReadOnlyList<Element> Zeros, IReadOnlyList<Element> Breaks);

/// <summary>
/// The real zeros of a formula, with a proof that there are no others. The line is cut at the singular points; envelopes clear a
/// neighbourhood of each cut and of infinity, and bisection with interval arithmetic treats the compact parts between.
/// </summary>
internal sealed class RootIsolation(Interpreter interpreter)
{
    /// <summary>The work for one formula: a tenth of a request's, so that a caller can try something else.</summary>
    private const long Allowance = 5_000_000;

    /// <summary>A neighbourhood is shrunk by at most 2^this; log(y) meets y^(1/100) near 2^934.</summary>
    private const int FarthestThreshold = 2048;

    /// <summary>A range grows by this share, so that its ends are no special points.</summary>
    private static readonly Rational Margin = new(1, 1021);

    private readonly FormulaGraph graph = new(interpreter.Tower.Field.Work);

    public FormulaRanges Functions { get; } = new(interpreter);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>A frame in which the variable stands for an unknown, so that nothing is assumed to make a formula defined there.</summary>
    public static Frame FrameAt(Element value) => new(value) { Unknown = (_, _) => value };

    /// <summary>
    /// The zeros between two ends, which are included, and infinite if missing. Null if they are infinitely many, or no proof was
    /// found.
    /// </summary>
    public RealZeros? Zeros(Formula formula, Rational? lower, Rational? upper) => Tower.AttemptOrAsk(Allowance, () =>
        {
            Formula f = graph.Normalize(formula);
            (Rational? from, Rational? to) = Widen(lower, upper);
            return FindBreaks(f, from, to) is { } breaks && FindZeros(f, from, to, breaks) is { } zeros
                ? new RealZeros(Within(zeros, lower, upper), Within(breaks, lower, upper))
                : null;
        });

    /// <summary>The points between two ends where the formula may fail to be analytic, or null.</summary>
    public IReadOnlyList<Element>? Breaks(Formula formula, Rational? lower, Rational? upper) =>
        Tower.AttemptOrAsk(Allowance, () => FindBreaks(graph.Normalize(formula), lower, upper));

    /// <summary>The value of <c>root(f, lower, upper)</c>.</summary>
    public Element Only(Formula formula, Rational lower, Rational upper) =>
        (lower <= upper ? Zeros(formula, lower, upper)?.Zeros : []) switch
        {
            [var only] => only,
            null => throw Tower.Refuse(ProblemId.Undecided, $"the zeros between {lower} and {upper} could not be isolated"),
            var zeros => throw Tower.Refuse(ProblemId.Undefined, $"there are {zeros.Count} zeros between {lower} and {upper}, where root needs one"),
        };

    /// <summary>The value at a constant, or null if the formula is not real there.</summary>
    public Element? ValueAt(Formula formula, Element point)
    {
        try
        {
            Element value = interpreter.Evaluate(formula, FrameAt(point));
            return value.MayBeComplex && !point.MayBeComplex && !Tower.Complex.IsReal(value) ? null : value;
        }
        catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Undefined)
        {
            return null;
        }
    }

    public Formula Derivative(Formula formula) => graph.Derivative(graph.Normalize(formula));

    /// <summary>Whether f is analytic on the line, or on the positive half of it and not real on the other, with a derivative of one sign.</summary>
    public bool IsMonotone(Formula f) => Tower.Attempt(Allowance, () =>
        {
            Formula[] nodes = [.. f.Nodes().Where(node => node.DependsOnVariable())];
            bool isPositive = nodes.Any(node =>
                (node.Is(Builtins.Log) || (node.Is(Builtins.UpperGamma) && Known.Varies(node.Operands[0]))) && node.Operands[^1] is Variable
            );
            RealRange domain = isPositive ? new RealRange(0, null) : RealRange.All;
            bool IsHarmless(Formula guard) => (isPositive && guard is Variable) || Functions.Of(guard, domain).Sign != 0;
            if (
                nodes.Any(node => node is Operator or Formulas.Binding or Reference)
                || !nodes.SelectMany(node => node.Singularities()).All(IsHarmless)
            )
            {
                return false;
            }

            RealRange slope = Functions.Of(Derivative(f), domain);
            return slope.Lower?.Sign >= 0 || slope.Upper?.Sign <= 0;
        });

    /// <summary>The zeros at 0, at 1, and where a part of the formula vanishes. There may be others.</summary>
    public List<Element> EvidentZeros(Formula f)
    {
        var closed = new ClosedFormZeros(interpreter, Functions, RealRange.Between(-1, 1, 64));
        return
        [
            .. f.Nodes()
                .Where(node => node != f && node is Sum && node.DependsOnVariable())
                .SelectMany(node => Tower.Attempt(Allowance / 10, () => closed.Of(node)) ?? [])
                .Concat([0, 1])
                .Distinct()
                .Where(point => Tower.Attempt(Allowance / 10, () => ValueAt(f, point) is { } value && Field.IsZero(value))),
        ];
    }

    private static (Rational? From, Rational? To) Widen(Rational? lower, Rational? upper)
    {
        Rational margin = (upper - lower is { Sign: > 0 } width && width < 1 ? width : 1) * Margin;
        return (lower - margin, upper + margin);
    }

    /// <summary>Points with parameters are in the order that they have for some values, and are kept unless they are outside for all.</summary>
    private Element[] Within(IEnumerable<Element> points, Rational? lower, Rational? upper)
    {
        bool IsOutside(Element? excess) => excess is not null && Tower.Constants.Assumptions.SignsOf(excess) == Signs.Positive;
        List<Element> kept = [];
        foreach (Element point in points.Distinct())
        {
            bool isOutside = IsOutside(lower is { } a ? a - point : null) || IsOutside(upper is { } b ? point - b : null);
            kept.AddRange(isOutside || kept.Exists(other => Field.IsZero(other - point)) ? [] : [point]);
        }

        return kept.Sorted((a, b) => Tower.Constants.SampleSign(a - b));
    }

    private Element[]? FindBreaks(Formula f, Rational? from, Rational? to)
    {
        Formula[] nodes = [.. f.Nodes().Where(node => node.DependsOnVariable())];
        if (nodes.Any(node => node is Operator or Formulas.Binding or Reference or Unknown))
        {
            return null;
        }

        List<Element> breaks = [];
        foreach (
            Formula guard in nodes.SelectMany(node => node.Singularities()).Where(part => part.DependsOnVariable()).Select(graph.Normalize).Distinct()
        )
        {
            if (FindZeros(guard, from, to, null) is not { } zeros)
            {
                return null;
            }

            breaks.AddRange(zeros);
        }

        return Within(breaks, from, to);
    }

    /// <summary>Without the breaks, f is a guard, and a point that is no zero of it does no harm.</summary>
    private List<Element>? FindZeros(Formula f, Rational? from, Rational? to, Element[]? breaks)
    {
        var closed = new ClosedFormZeros(interpreter, Functions, RealRange.Between(from, to, 64));
        if (closed.Of(f) is { } exact)
        {
            return [.. Within(exact, from, to).Where(point => breaks is null || (ValueAt(f, point) is { } value && IsZeroOrRegular(point, value)))];
        }

        if (Known.Varies(f) || f.Any(node => node is Parameter or Known { Value.IsParametric: true }))
        {
            return IsMonotone(f) && EvidentZeros(f) is [var only, ..] ? [only] : null;
        }

        // The zeros of 1/gamma are the poles, which are listed in closed form or not at all.
        breaks = f.Is(Builtins.ReciprocalGamma) ? null : breaks ?? FindBreaks(f, from, to);
        if (breaks is null)
        {
            return null;
        }

        List<Element> zeros = [.. breaks.Where(point => ValueAt(f, point) is { } value && Field.IsZero(value))];
        for (int i = 0; i <= breaks.Length; i++)
        {
            (Element? left, Element? right) = (breaks.ElementAtOrDefault(i - 1), breaks.ElementAtOrDefault(i));
            Rational inner = Inner(left ?? (from is { } a ? a : (Element?)null), right ?? (to is { } b ? b : (Element?)null));
            if (!Functions.At(f, Ball.From(inner, 128)).IsFinite && ValueAt(f, inner) is null)
            {
                continue;
            }

            if (Between(CaseAt(f, inner), f, (left, from), inner, (right, to)) is not { } between)
            {
                return null;
            }

            zeros.AddRange(between);
        }

        return zeros;

        // A factor that was cleared may vanish at a break where the formula does not.
        bool IsZeroOrRegular(Element point, Element value) => !breaks!.Any(other => Field.IsZero(other - point)) || Field.IsZero(value);
    }

    /// <summary>The zeros of one case of a formula between two breaks; a missing break gives way to the end of the range.</summary>
    private List<Element>? Between(
        Formula f,
        Formula whole,
        (Element? Break, Rational? End) left,
        Rational inner,
        (Element? Break, Rational? End) right
    )
    {
        if (f != whole && new ClosedFormZeros(interpreter, Functions, RealRange.Between(left.End, right.End, 64)).Of(f) is { } exact)
        {
            return exact.FindAll(
                point => (left.Break is null || Field.Sign(point - left.Break) > 0) && (right.Break is null || Field.Sign(right.Break - point) > 0)
            );
        }

        Rational? first = left is (null, { } from) ? from : Clear(f, new Location(left.Break, left.Break is null ? -1 : 1), inner),
            last = right is (null, { } to) ? to : Clear(f, new Location(right.Break, right.Break is null ? 1 : -1), inner);
        return first is null || last is null ? null : new Bisection(interpreter, this, f).Zeros(first.Value, last.Value);
    }

    /// <summary>The formula with each piecewise function replaced by the case that holds at a point, and so up to the next breaks.</summary>
    private Formula CaseAt(Formula f, Rational point) => graph.Rewrite(f, node =>
        {
            if (node is not Call call || !call.Has(Traits.Piecewise))
            {
                return null;
            }

            int Sign() => Field.Sign(ValueAt(call[0], point)!);
            Formula own = call.Function switch
            {
                var function when function == Builtins.Abs => Sign() > 0 ? call[0] : -call[0],
                var function when function == Builtins.IfPositive => call[Sign() > 0 ? 1 : 2],
                _ => call.Defined() ?? Known.Literal(ValueAt(call, point)!),
            };
            return CaseAt(graph.Normalize(own), point);
        });

    /// <summary>
    /// A short fraction between two points, where a missing one is infinite. It is no integer, at which a definition may have a
    /// pole.
    /// </summary>
    private Rational Inner(Element? left, Element? right)
    {
        Element distance = left is null || right is null ? 2 : right - left;
        Rational middle = Near(left is null ? (right ?? 1) - 1 : left + (distance / 2), distance / 4);
        return middle + (Near(distance / 16, distance / 64) / 37);
    }

    /// <summary>A binary fraction within a positive distance of a constant.</summary>
    private Rational Near(Element value, Element distance)
    {
        ConstantNumerics numerics = Tower.Constants.Numerics;
        for (int bits = 64; ; bits *= 2)
        {
            (Ball centre, Ball radius) = (numerics.Evaluate(value, bits), numerics.Evaluate(distance, bits));
            if (radius.AccurateBits > 4 && centre.Error.UpperExponent < radius.UpperExponent - 4)
            {
                long scale = 4 - radius.UpperExponent;
                return Ball.Exact(centre.FloorOfMidpoint(scale), -scale, bits).Midpoint;
            }
        }
    }

    /// <summary>A fraction between the inner point and a location, from which on f has no zero up to the location; or null.</summary>
    private Rational? Clear(Formula f, Location location, Rational inner)
    {
        var approach = new Approach(interpreter, Functions, location);
        if (approach.Eventual(f).Factor.Sign == 0 && approach.Eventual(Derivative(f)).Factor.Sign == 0)
        {
            return null;
        }

        Ball start = Tower.Constants.Numerics.Evaluate(location.Large(inner), 256);
        Rational least = ((Rational)2).Pow(start.Sign > 0 ? (int)Math.Max(1, start.UpperExponent) : 1);
        for (int doublings = 0; doublings <= FarthestThreshold; doublings += Math.Max(1, doublings / 2))
        {
            Rational threshold = least * ((Rational)2).Pow(doublings);
            if (approach.HasNoZero(f, Derivative(f), threshold))
            {
                return location.Point is null ? location.Side * threshold : Near(location.From(2 * threshold), threshold.Inverse() / 4);
            }
        }

        return null;
    }
}
