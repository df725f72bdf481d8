using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

public readonly partial struct Wide
{
    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Wide Airy(Wide kind, Wide a) => Airy(a, isBi: kind.hi >= 2, isPrime: kind.hi is 1 or 3);

    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Wide Blur(Wide size) => AddError(size);
}
