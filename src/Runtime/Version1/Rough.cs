using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

public readonly partial struct Rough
{
    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Rough Blur(Rough size) => AddError(size);
}
