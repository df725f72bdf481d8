using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Two real elements between which a function lies near the point. A missing end is infinite.</summary>
internal sealed record Band(Element? Low, Element? High)
{
    /// <summary>Whether the function never meets the lower end.</summary>
    public bool IsAbove { get; init; }

    /// <summary>Whether the function never meets the upper end.</summary>
    public bool IsBelow { get; init; }

    /// <summary>The function's own value, if the ends are one.</summary>
    public Element? Exact => Low is not null && Low.Equals(High) ? Low : null;

    public static Band operator -(Band a) =>
        new(a.High is null ? null : -a.High, a.Low is null ? null : -a.Low) { IsAbove = a.IsBelow, IsBelow = a.IsAbove };

    public static Band operator +(Band a, Band b) =>
        new(Add(a.Low, b.Low), Add(a.High, b.High)) { IsAbove = a.IsAbove || b.IsAbove, IsBelow = a.IsBelow || b.IsBelow };

    public static Band Of(Element value) => new(value, value);

    public static Band Around(Element centre, Element radius) => new(centre - radius, centre + radius);

    /// <summary>The band with a function applied to each finite end.</summary>
    public Band Select(Func<Element, Element> function) =>
        this with { Low = Low is null ? null : function(Low), High = High is null ? null : function(High) };

    private static Element? Add(Element? a, Element? b) => a is null || b is null ? null : a + b;
}
