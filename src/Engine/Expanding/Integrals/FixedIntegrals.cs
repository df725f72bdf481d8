using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The integral of a function that is free of X, between ends that move: the primitive without a constant term at each such end, and the
/// finite part between their limits. Unlike the regions of a moving end, this keeps what lies beyond all orders.
/// </summary>
internal sealed class FixedIntegrals(Interpreter interpreter, Formula integrand)
{
    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The integral between ascending ends; null if neither moves.</summary>
    public Element? Between(RangeEnd lower, RangeEnd upper)
    {
        (Location? from, Location? to) = (Heading(lower), Heading(upper));
        if (from is null && to is null)
        {
            return null;
        }

        (RangeEnd first, RangeEnd last) = (Limit(lower, from), Limit(upper, to));
        if (first.CompareTo(last, Field) == 0)
        {
            bool isOneSided = from is not null && to is not null && from.Side == to.Side;
            return Primitive(upper, to, 0, mustVanish: !isOneSided) - Primitive(lower, from, 0, mustVanish: !isOneSided);
        }

        // An end that comes to its limit from outside passes over it.
        (bool Lower, bool Upper) loose = (from is { Point: null } or { Side: > 0 }, to is { Point: null } or { Side: < 0 });
        try
        {
            (Element constant, IReadOnlyList<Anchor?> anchors) = interpreter.Ranges.ByRegions(integrand, first, last, isSum: false, loose);
            Element[] inner = [.. anchors.OfType<Anchor>().Select(anchor => anchor.Point)];
            return constant + Primitive(upper, to, inner[^1], !loose.Upper) - Primitive(lower, from, inner[0], !loose.Lower);
        }
        catch (TransseriesException failure) when (
            failure.Failure == Failure.Undecided && failure.Suggestions.Count == 0 && (loose.Lower || loose.Upper)
        )
        {
            return WithoutFinitePart(lower, from, upper, to);
        }
        catch (EndlessZerosException)
        {
            return null;
        }
    }

    private static RangeEnd Limit(RangeEnd end, Location? heading) =>
        heading is null ? end : new RangeEnd(heading.Point, heading.Point is null ? heading.Side : 0);

    private Location? Heading(RangeEnd end) => end.Value is null || Tower.AsConstant(end.Value) is not null ? null : Location.Of(end.Value, Tower);

    /// <summary>
    /// The primitive at a moving end. At infinity it has no constant term in the distance from an origin, as the finite part has none.
    /// </summary>
    private Element Primitive(RangeEnd end, Location? heading, Element origin, bool mustVanish)
    {
        if (heading is null)
        {
            return Element.Zero;
        }

        Element shift = heading.Point is null ? origin : 0,
            model = Model(heading, shift);
        return mustVanish && Tower.Growth(model) >= 0
            ? throw Convergence.Diverges(Tower, isSum: false, heading.Point?.ToString() ?? heading.ToString())
            : Tower.Composition.Compose(model, heading.Large(end.Value! - shift));
    }

    private Element Model(Location heading, Element shift)
    {
        Element point = shift + heading.From(Field.X);
        return Tower.Oscillation.OverReals(() => Tower.Integrate(interpreter.Evaluate(integrand, new Frame(point)), point));
    }

    /// <summary>
    /// Where the integrand diverges other than by powers, no finite part is defined. An elementary primitive still has a value at the other end.
    /// Else the constant is left to the remainder, if the primitive has terms without end before it.
    /// </summary>
    private Element? WithoutFinitePart(RangeEnd lower, Location? from, RangeEnd upper, Location? to)
    {
        if ((from is null) == (to is null))
        {
            return null;
        }

        (RangeEnd moving, Location heading, RangeEnd resting, int sign) = to is null ? (lower, from!, upper, -1) : (upper, to, lower, 1);
        Element model = Model(heading, 0),
            primitive = sign * Tower.Composition.Compose(model, heading.Large(moving.Value!));
        if (
            resting.Value is { IsRational: true } start
            && Tower.Attempt(FixedValues.Allowance, () => heading.Large(start)) is { } large
            && Field.Sign(large) > 0
            && heading.Point is null or { IsRational: true }
            && new RootIsolation(interpreter).Breaks(
                integrand, sign > 0 ? start.Rational : heading.Point?.Rational, sign > 0 ? heading.Point?.Rational : start.Rational
            )
                is { } breaks
            && breaks.All(point => heading.Point is not null && Field.IsZero(point - heading.Point))
            && FixedValues.At(Tower, model, large) is { } value
        )
        {
            return primitive - (sign * value);
        }

        return Field.Lead(primitive) is var (_, size) && Scale.Compare(size, PowerProduct.One) > 0 && Scale.Steepest(size) is { } top
            ? primitive + (Element.From(size) * new RemainderAtom(Field, top.Logarithm.Level))
            : null;
    }
}

/// <summary>The values at a constant X of elements that are made of basis elements and phases alone.</summary>
internal static class FixedValues
{
    public const long Allowance = 1_000_000;

    /// <summary>The value, or null if the element has other atoms or is not real there.</summary>
    public static Element? At(Tower tower, Element value, Element point) =>
        Dependencies.Closure([value]).All(atom => atom is Scale or ConstantAtom or PhaseAtom { IsCycle: false })
            ? tower.Attempt(Allowance, () => Evaluate(tower, value, point))
            : null;

    private static Element Evaluate(Tower tower, Element value, Element point) =>
        value.Map(
            atom => atom is Scale or PhaseAtom,
            (atom, exponent) =>
                atom switch
                {
                    PhaseAtom wave => tower.Constants.Exp(tower.Constants.I * exponent.Value * Evaluate(tower, wave.Phase, point)),
                    Scale { Depth: 0 } => tower.ExpLog.Pow(point, exponent.Value),
                    Scale { Depth: > 0 } scale =>
                        tower.ExpLog.Pow(tower.ExpLog.Log(Evaluate(tower, tower.Field.Logarithm(scale.Depth - 1), point)), exponent.Value),
                    _ => tower.Constants.Exp(exponent.Value * Evaluate(tower, ((Scale)atom).Logarithm, point)),
                }
        );
}
