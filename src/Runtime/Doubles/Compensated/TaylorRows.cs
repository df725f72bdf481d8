using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A table of coefficients whose rows are filled when they are first read, so that no call waits for all of them, and none allocates.
/// </summary>
/// <param name="count">The number of rows.</param>
/// <param name="fill">Writes a row. Threads may do so together, so it writes each entry once.</param>
internal sealed class TaylorRows(int count, TaylorRows.Filler fill)
{
    private const int Width = 18;

    private readonly double[] entries = new double[count * Width];
    private readonly bool[] isFilled = new bool[count];

    public delegate void Filler(int index, Span<double> row);

    /// <summary>The first entry of a row.</summary>
    public ref double this[int index]
    {
        [MethodImpl(Jit.Inline)]
        get
        {
            if (!Volatile.Read(ref isFilled[index]))
            {
                Fill(index);
            }

            return ref entries[index * Width];
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Fill(int index)
    {
        fill(index, entries.AsSpan(index * Width, Width));
        Volatile.Write(ref isFilled[index], true);
    }
}
