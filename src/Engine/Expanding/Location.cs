using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Where a value tends: to an infinity of the given sign, or to a constant from the given side.</summary>
internal sealed record Location(Element? Point, int Side)
{
    public static Location Infinity { get; } = new(null, 1);

    /// <summary>Where a real value that is not constant tends.</summary>
    public static Location Of(Element value, Tower tower)
    {
        if (!tower.Complex.IsRealPart(value))
        {
            throw tower.Refuse(ProblemId.Undecided, $"this is not expanded at an argument that is not real, as {tower.Describe(value)} is");
        }

        if (tower.Growth(value) > 0)
        {
            return new Location(null, tower.Field.Sign(value));
        }

        Element point = tower.Field.Expander.ConstantPart(value);
        point = tower.Field.IsZero(point) ? Element.Zero : point;
        return new Location(point, tower.Field.Sign(value - point));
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
