using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Where a value tends: to an infinity of the given sign, or to a constant from the given side.</summary>
internal sealed record Location(Element? Point, int Side)
{
    public static Location Infinity { get; } = new(null, 1);

    /// <summary>Where a value tends that is not constant, and is real but for its limit.</summary>
    public static Location Of(Element value, Tower tower) =>
        tower.Complex.IsRealPart(value - (tower.IsComplex ? LimitOf(value, tower) ?? 0 : 0))
            ? Along(value, tower)
            : throw tower.Refuse(ProblemId.Undecided, $"this is not expanded at an argument that is not real, as {tower.Describe(value)} is");

    /// <summary>Where a value tends if it comes in the direction of the real axis, though it need not be real.</summary>
    public static Location Along(Element value, Tower tower)
    {
        Element? point = LimitOf(value, tower);
        Element distance = value - (point ?? 0);
        return tower.Field.Zeros.Dominant(distance) is var (coefficient, _) && !tower.Field.Waves.IsReal(coefficient)
            ? throw tower.Refuse(ProblemId.Undecided, $"this is expanded only along the real axis, and {tower.Describe(value)} has another direction")
            : new Location(point, tower.Field.Sign(distance));
    }

    /// <summary>The limit of a value; null if it is infinite.</summary>
    public static Element? LimitOf(Element value, Tower tower)
    {
        Element? point = tower.Growth(value) > 0 ? null : tower.Field.Expander.ConstantPart(value);
        return point is not null && tower.Field.IsZero(point) ? Element.Zero : point;
    }

    /// <summary>The value that tends here as <paramref name="large"/> tends to +∞.</summary>
    public Element From(Element large) => Point is null ? Side * large : Point + (Side / large);

    /// <summary>The inverse of <see cref="From"/>.</summary>
    public Element Large(Element value) => Point is null ? Side * value : Side / (value - Point);

    public bool SharesPoint(Location other, Field field) =>
        Point is null || other.Point is null ? Point == other.Point && Side == other.Side : field.IsZero(Point - other.Point);

    public bool Is(Location other, Field field) => Side == other.Side && SharesPoint(other, field);

    public override string ToString() => Point is null ? (Side > 0 ? "inf" : "-inf") : Point + (Side > 0 ? "+" : "-");
}
