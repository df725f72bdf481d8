using System.ComponentModel;
using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.PieceRows;

namespace TransseriesDsl.CompilerServices;

/// <summary>What a piece is made of. Its polynomials are in t, the distance of its variable from its centre.</summary>
[Flags]
internal enum PieceKind
{
    /// <summary>A polynomial in the argument.</summary>
    Polynomial = 0,

    /// <summary>The polynomial is multiplied by the exponential of a multiple of t.</summary>
    Exponential = 1,

    /// <summary>The variable is the logarithm of the argument's size, or of its distance from the point of a neighbourhood.</summary>
    Logarithmic = 2,

    /// <summary>A polynomial times a power of t, at a pole or a multiple zero. This and the later kinds combine with none.</summary>
    Power = 4,

    /// <summary>A polynomial times the sine of a second.</summary>
    Wave = 5,

    /// <summary>The same plus a third.</summary>
    RaisedWave = 6,

    /// <summary>The arguments around a singular point, which have logarithmic pieces of their own.</summary>
    Neighbourhood = 7,
}

/// <summary>
/// A function as polynomials, with what dominates it factored out, on pieces that the argument's bits pick without a search. Each piece
/// has the proved size under which its value is not accurate, as at a zero; there, and where no piece lies, the table declines.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class PieceTable
{
    /// <summary>The size of the index by sign and exponent.</summary>
    internal const int Binades = 4096;

    /// <summary>An entry of that index has 12 bits for the place of its first cell.</summary>
    internal const int MostCells = 4096;

    /// <summary>The distances from a point to the doubles near it have under 64 exponents, on each of two sides.</summary>
    internal const int NeighbourhoodCells = 128;

    /// <summary>The unit of a gain in the code of a piece.</summary>
    internal const int GainUnit = 128;

    /// <summary>A cell holds a kind in 3 bits, then the rest of its row's offset, which is a multiple of 8, and then 3 bits for a power.</summary>
    private const int KindMask = 7;

    private const int OffsetMask = 0x1FF8;
    private const int PowerShift = 13;

    private readonly bool rounds;

    /// <summary>The rows. The first, of NaN, serves the arguments without a piece.</summary>
    private readonly double[] rows;

    /// <summary>For each sign and exponent, the place of its first cell, and in 4 bits how many bits of the mantissa pick among its cells.</summary>
    private readonly ushort[] binades = new ushort[Binades];

    private readonly ushort[] cells;

    /// <summary>For each long row, a bound on the slope of its polynomial or its wave.</summary>
    private readonly double[] slopes;

    /// <summary>For each long row, the bits by which its bound shrinks without the roundings.</summary>
    private readonly byte[] gains;

    /// <summary>Creates the table.</summary>
    /// <param name="rounds">Whether it is for <see cref="TryRound"/>, so that all rows are long. Otherwise only those of waves are.</param>
    /// <param name="pieces">
    /// For each piece: its ends, its kind plus 8 times its power plus 128 times its gain, and its rows. A neighbourhood has its point and
    /// the number of its own pieces instead, and those follow, with their ends as distances from the point.
    /// </param>
    public PieceTable(bool rounds, double[] pieces)
    {
        this.rounds = rounds;
        var indexer = new PieceIndexer(rounds, pieces);
        (rows, cells) = indexer.Fill(binades);
        (slopes, gains) = indexer.Notes();
    }

    /// <summary>The value within 3.5 ulps, if the table has one.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryEvaluate(double x, out double value)
    {
        int cell = Find(x);
        if ((cell & KindMask) != 0)
        {
            value = Factored(cell, x);
            return !double.IsNaN(value);
        }

        ref double row = ref Row(cell);
        DoubleDouble sum = Short(ref row, x - row);
        value = sum.Hi + sum.Lo;
        return Math.Abs(value) >= At(ref row, 1);
    }

    /// <summary>The correctly rounded value, if the table has one and its error leaves no doubt (Ziv's test).</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryRound(double x, out double value)
    {
        int cell = Find(x);
        ref double row = ref Row(cell);
        value = (cell & KindMask) != 0 ? RoundFactored(cell, x) : Rounded(Long(ref row, x - row, 0, isShifted: false), At(ref row, 1), ref row);
        return !double.IsNaN(value) || !double.IsNaN(value = RoundAgain(x));
    }

    internal static int Cell(PieceKind kind, int offset, int power) =>
        (int)kind | offset | (kind == PieceKind.Power ? (power + (power < 0 ? 3 : 1)) << PowerShift : 0);

    /// <summary>Whether a cell can hold a power. The first needs none: it is a polynomial without a constant term.</summary>
    internal static bool HasPower(int power) => power is (>= -3 and < 0) or (>= 2 and <= 6);

    private static int PowerOf(int cell) => (cell >> PowerShift) - (cell >> PowerShift < 3 ? 3 : 1);

    [MethodImpl(Jit.Inline)]
    private static uint NoteOf(int cell) => (uint)(cell & OffsetMask) / LongRow;

    /// <summary>The cell of a distance among those of its neighbourhood.</summary>
    [MethodImpl(Jit.Inline)]
    internal static int DistanceCell(double distance)
    {
        long bits = BitConverter.DoubleToInt64Bits(distance);
        return (int)(((bits >> 52) & 63) | ((bits >> 63) & 64));
    }

    [MethodImpl(Jit.Inline)]
    private static ref T Unchecked<T>(T[] items, nint index) =>
#if NET
        ref Unsafe.Add(ref System.Runtime.InteropServices.MemoryMarshal.GetArrayDataReference(items), index);
#else
        ref items[index];
#endif

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double WithPower(ref double row, double t, int code) => Accepted(TimesPower(Short(ref row, t), t, code), ref row);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double WithWave(ref double row, double t, bool isRaised) =>
        Accepted(TimesWave(Long(ref row, t, 0, isShifted: false), ref row, t, 0, isShifted: false, isRaised), ref row);

    [MethodImpl(Jit.Inline)]
    private static double Accepted(DoubleDouble sum, ref double row) => Math.Abs(sum.Hi + sum.Lo) >= At(ref row, 1) ? sum.Hi + sum.Lo : double.NaN;

    /// <summary>The double to which all values within a row's errors round; NaN if they differ.</summary>
    [MethodImpl(Jit.Inline)]
    private static double Rounded(DoubleDouble sum, double absolute, ref double row)
    {
        double error = Lanes.MultiplyAdd(Math.Abs(sum.Hi + sum.Lo), At(ref row, 2), absolute),
            value = sum.Hi + (sum.Lo + error);
        return value == sum.Hi + (sum.Lo - error) ? value : double.NaN;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double RoundSpecial(int cell, double t, ref double row)
    {
        var kind = (PieceKind)(cell & KindMask);
        DoubleDouble sum = Long(ref row, t, 0, isShifted: false);
        sum = kind == PieceKind.Power
            ? TimesPower(sum, t, cell >> PowerShift)
            : TimesWave(sum, ref row, t, 0, isShifted: false, kind == PieceKind.RaisedWave);
        return Rounded(sum, At(ref row, 1), ref row);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double RoundFactored(int cell, double x)
    {
        cell = Enter(cell, ref x);
        ref double row = ref Row(cell);
        var kind = (PieceKind)(cell & KindMask);
        if (kind >= PieceKind.Power)
        {
            return RoundSpecial(cell, x - row, ref row);
        }

        var t = new DoubleDouble(x - row, 0);
        if ((kind & PieceKind.Logarithmic) != 0)
        {
            DoubleDouble log = DoubleDouble.Log(new(Math.Abs(x), 0));
            t = DoubleDouble.OrderedSum(log.Hi - row, log.Lo);
        }

        DoubleDouble sum = Long(ref row, t.Hi, t.Lo, isShifted: true);
        return (kind & PieceKind.Exponential) != 0
            ? Rounded(TimesExactExponential(sum, t, At(ref row, 1)), Underflow, ref row)
            : Rounded(sum, At(ref row, 1), ref row);
    }

    [MethodImpl(Jit.Inline)]
    private ref double Row(int cell) => ref Unchecked(rows, (nint)(uint)(cell & OffsetMask));

    [MethodImpl(Jit.Inline)]
    private static uint Find(ref ushort binades, ref ushort cells, double x)
    {
        // The first 15 bits of the mantissa are cut to the binade's depth.
        ulong bits = (ulong)BitConverter.DoubleToInt64Bits(x);
        uint binade = Unsafe.Add(ref binades, (nint)(bits >> 52));
        return Unsafe.Add(ref cells, (nint)((binade >> 4) + ((bits << 12 >> 49) >> (int)(~binade & 15))));
    }

    [MethodImpl(Jit.Inline)]
    private int Find(double x) => (int)Find(ref Unchecked(binades, 0), ref Unchecked(cells, 0), x);

    /// <summary>Takes a cell of a neighbourhood on to that of its piece, and the argument to its distance from the point.</summary>
    /// <remarks>The row of a neighbourhood holds its point and the place of its cells.</remarks>
    [MethodImpl(Jit.Inline)]
    private int Enter(int cell, ref double x)
    {
        if ((cell & KindMask) != (int)PieceKind.Neighbourhood)
        {
            return cell;
        }

        x -= Row(cell);
        return x == 0 ? 0 : cells[(int)At(ref Row(cell), 1) + DistanceCell(x)];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Factored(int cell, double x)
    {
        cell = Enter(cell, ref x);
        ref double row = ref Row(cell);
        var kind = (PieceKind)(cell & KindMask);
        if (kind >= PieceKind.Power)
        {
            return kind == PieceKind.Power
                ? WithPower(ref row, x - row, cell >> PowerShift)
                : WithWave(ref row, x - row, kind == PieceKind.RaisedWave);
        }

        var t = new DoubleDouble(x - row, 0);
        if ((kind & PieceKind.Logarithmic) != 0)
        {
            DoubleDouble log = QuickLog(x);
            t = DoubleDouble.OrderedSum(log.Hi - row, log.Lo);
        }

        DoubleDouble sum = Short(ref row, t.Hi);
        return (kind & PieceKind.Exponential) != 0 ? TimesExponential(sum, t, At(ref row, 1)) : sum.Hi + sum.Lo;
    }
}
