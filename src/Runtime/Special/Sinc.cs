using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

// The cardinal sine. Around zero it is within x^2 of 1.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>sinc</c>.</summary>
    public Enclosure Sinc() => Value is { Sign: 0 } x ? new(Ball.From(1, x.Precision).Widen(x * x)) : Sin() / this;
}

public readonly partial struct Wide
{
    /// <summary>sin(a)/a, and 1 at zero.</summary>
    public static Wide Sinc(Wide a) =>
        a.IsFinite && !a.HasSign ? ((Wide)1).Blur(a * a)
        : a.HasSign && !a.IsFinite ? 0
        : Sin(a) / a;
}
