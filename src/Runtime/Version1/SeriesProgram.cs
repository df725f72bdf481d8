using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

public abstract partial class SeriesProgram
{
    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PowerSeries<double> ToDoubles(Func<Transseries>? expansion) => ExpandedSeries.ToDoubles(this, expansion);
}
