using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

/// <summary>What the polynomial of a piece stands for. It is one in t, the distance of the variable from the piece's centre.</summary>
internal enum PieceKind
{
    /// <summary>The function.</summary>
    Polynomial,

    /// <summary>The logarithm of the function.</summary>
    Exponential,

    /// <summary>The logarithm of its negative.</summary>
    NegativeExponential,

    /// <summary>The function over a power of t, at a pole or a multiple zero.</summary>
    Power,

    /// <summary>The modulus of a wave. The polynomial of its phase follows.</summary>
    Wave,

    /// <summary>The same, and then the polynomial of the level around which it oscillates.</summary>
    RaisedWave,

    /// <summary>No polynomial: the piece has pieces of its own, whose variable is the logarithm of the distance from a point.</summary>
    Logarithmic,
}

/// <summary>
/// A function as polynomials on pieces that the argument's bits pick, without a search. Each piece has the proved size under which its
/// value is not accurate, as at a zero; there, and where no piece lies, the table declines.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class PieceTable
{
    /// <summary>A short row holds the centre, the least accurate value, the corrections of 2 coefficients, and 12 coefficients.</summary>
    internal const int ShortRow = 16;

    /// <summary>A long row holds the centre, the absolute and the relative error, the corrections of 5 coefficients, and 16 coefficients.</summary>
    internal const int LongRow = 24;

    /// <summary>The size of the index by sign and exponent.</summary>
    internal const int Binades = 4096;

    /// <summary>An entry of that index has 12 bits for the place of its first cell.</summary>
    internal const int MostCells = 4096;

    /// <summary>A logarithm from 1 to 1024 in size is indexed by its exponent and this many bits.</summary>
    internal const int LogarithmBits = 5;

    internal const int LogarithmCells = 10 << LogarithmBits;

    /// <summary>A cell holds a kind in 3 bits, then the rest of its row's offset, which is a multiple of 8, and then 3 bits for a power.</summary>
    private const int KindMask = 7;

    private const int OffsetMask = 0x1FF8;
    private const int PowerShift = 13;

    /// <summary>The rows. The first, of NaN, serves the arguments without a piece.</summary>
    private readonly double[] rows;

    /// <summary>For each sign and exponent, the place of its first cell, and in 4 bits how many bits of the mantissa pick among its cells.</summary>
    private readonly ushort[] binades = new ushort[Binades];

    private readonly ushort[] cells;

    /// <summary>Creates the table.</summary>
    /// <param name="rounds">Whether it is for <see cref="TryRound"/>, so that all rows are long. Otherwise only those of waves are.</param>
    /// <param name="pieces">
    /// For each piece: its ends, its kind plus 8 times its power, and its rows. A logarithmic piece has its point and the number of its own
    /// pieces instead, and those follow; their ends are the sizes of the logarithm, negated to the left of the point.
    /// </param>
    public PieceTable(bool rounds, double[] pieces) => (rows, cells) = new PieceIndexer(rounds, pieces).Fill(binades);

    /// <summary>The value within 3 ulps, if the table has one.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryEvaluate(double x, out double value)
    {
        int cell = Find(BitConverter.DoubleToInt64Bits(x));
        if ((cell & KindMask) != 0)
        {
            value = EvaluateFactored(cell, x);
            return !double.IsNaN(value);
        }

        ref double row = ref Row(cell);
        DoubleDouble sum = Short(ref row, x - row, 0, isShifted: false);
        value = sum.Hi + sum.Lo;
        return Math.Abs(value) >= At(ref row, 1);
    }

    /// <summary>The correctly rounded value, if the table has one and its error leaves no doubt (Ziv's test).</summary>
    public bool TryRound(double x, out double value)
    {
        int cell = Find(BitConverter.DoubleToInt64Bits(x));
        DoubleDouble sum = Factored(ref cell, x, isLong: true);
        ref double row = ref Row(cell);
        double error = Lanes.MultiplyAdd(Math.Abs(sum.Hi + sum.Lo), At(ref row, 2), At(ref row, 1));
        value = sum.Hi + (sum.Lo + error);
        return value == sum.Hi + (sum.Lo - error);
    }

    internal static int Cell(PieceKind kind, int offset, int power) =>
        (int)kind | offset | (kind == PieceKind.Power ? (power + (power < 0 ? 3 : 1)) << PowerShift : 0);

    /// <summary>Whether a cell can hold a power. The first needs none: it is a polynomial without a constant term.</summary>
    internal static bool HasPower(int power) => power is (>= -3 and < 0) or (>= 2 and <= 6);

    /// <summary>The cell of a logarithm among those of one side of its point, or a number past them.</summary>
    [MethodImpl(Jit.Inline)]
    internal static int LogarithmCell(long bits) => (int)((bits & long.MaxValue) >> (52 - LogarithmBits)) - (1023 << LogarithmBits);

    [MethodImpl(Jit.Inline)]
    private static double At(ref double row, int column) => Unsafe.Add(ref row, column);

    [MethodImpl(Jit.Inline)]
    private static T Unchecked<T>(T[] items, int index) =>
#if NET
        Unsafe.Add(ref System.Runtime.InteropServices.MemoryMarshal.GetArrayDataReference(items), (nint)(uint)index);
#else
        items[index];
#endif

    /// <summary>One step of Horner's rule that keeps its roundings in the correction. Only a logarithm's t has a correction of its own.</summary>
    [MethodImpl(Jit.Inline)]
    private static DoubleDouble Step(DoubleDouble sum, double t, double tLo, bool isShifted, double next, double nextLo)
    {
        DoubleDouble product = DoubleDouble.Product(sum.Hi, t);
        DoubleDouble total = DoubleDouble.Sum(next, product.Hi);
        double small = total.Lo + (product.Lo + nextLo);
        return new(total.Hi, Lanes.MultiplyAdd(sum.Lo, t, isShifted ? Lanes.MultiplyAdd(sum.Hi, tLo, small) : small));
    }

    /// <summary>A polynomial of degree 11. Its even and odd terms are summed side by side, which halves the latency.</summary>
    [MethodImpl(Jit.Inline)]
    private static DoubleDouble Short(ref double row, double t, double tLo, bool isShifted)
    {
        double square = t * t;
        double even = Lanes.MultiplyAdd(Lanes.MultiplyAdd(At(ref row, 14), square, At(ref row, 12)), square, At(ref row, 10));
        double odd = Lanes.MultiplyAdd(Lanes.MultiplyAdd(At(ref row, 15), square, At(ref row, 13)), square, At(ref row, 11));
        even = Lanes.MultiplyAdd(Lanes.MultiplyAdd(even, square, At(ref row, 8)), square, At(ref row, 6));
        odd = Lanes.MultiplyAdd(Lanes.MultiplyAdd(odd, square, At(ref row, 9)), square, At(ref row, 7));
        var sum = new DoubleDouble(At(ref row, 5), Lanes.MultiplyAdd(Lanes.MultiplyAdd(odd, t, even), t, At(ref row, 3)));
        return Step(sum, t, tLo, isShifted, At(ref row, 4), At(ref row, 2));
    }

    /// <summary>A polynomial of degree 15.</summary>
    [MethodImpl(Jit.Inline)]
    private static DoubleDouble Long(ref double row, double t, double tLo, bool isShifted)
    {
        double square = t * t;
        double even = Lanes.MultiplyAdd(Lanes.MultiplyAdd(At(ref row, 23), square, At(ref row, 21)), square, At(ref row, 19));
        double odd = Lanes.MultiplyAdd(Lanes.MultiplyAdd(At(ref row, 22), square, At(ref row, 20)), square, At(ref row, 18));
        even = Lanes.MultiplyAdd(Lanes.MultiplyAdd(Lanes.MultiplyAdd(even, square, At(ref row, 17)), square, At(ref row, 15)), square, At(ref row, 13));
        odd = Lanes.MultiplyAdd(Lanes.MultiplyAdd(odd, square, At(ref row, 16)), square, At(ref row, 14));
        var sum = new DoubleDouble(At(ref row, 12), Lanes.MultiplyAdd(Lanes.MultiplyAdd(odd, t, even), t, At(ref row, 7)));
        sum = Step(sum, t, tLo, isShifted, At(ref row, 11), At(ref row, 6));
        sum = Step(sum, t, tLo, isShifted, At(ref row, 10), At(ref row, 5));
        sum = Step(sum, t, tLo, isShifted, At(ref row, 9), At(ref row, 4));
        return Step(sum, t, tLo, isShifted, At(ref row, 8), At(ref row, 3));
    }

    private static DoubleDouble TimesPower(DoubleDouble value, double t, int cell)
    {
        int code = cell >> PowerShift;
        value = DoubleDouble.Sum(value.Hi, value.Lo);
        for (int k = 1; code >= 3 && k < code; k++)
        {
            DoubleDouble product = DoubleDouble.Product(value.Hi, t);
            value = new(product.Hi, Lanes.MultiplyAdd(value.Lo, t, product.Lo));
        }

        for (int k = code; k < 3; k++)
        {
            double quotient = value.Hi / t;
            DoubleDouble back = DoubleDouble.Product(quotient, t);
            value = new(quotient, (value.Hi - back.Hi - back.Lo + value.Lo) / t);
        }

        return value;
    }

    private static DoubleDouble Wave(ref double row, double t, bool isRaised)
    {
        DoubleDouble modulus = Long(ref row, t, 0, isShifted: false),
            phase = Long(ref Unsafe.Add(ref row, LongRow), t, 0, isShifted: false);
        DoubleDouble sine = DoubleDouble.Sin(DoubleDouble.Sum(phase.Hi, phase.Lo));
        DoubleDouble product = DoubleDouble.Product(modulus.Hi, sine.Hi);
        double small = Lanes.MultiplyAdd(modulus.Lo, sine.Hi, Lanes.MultiplyAdd(modulus.Hi, sine.Lo, product.Lo));
        return isRaised ? Raise(ref row, t, product.Hi, small) : new(product.Hi, small);
    }

    private static DoubleDouble Raise(ref double row, double t, double wave, double waveLo)
    {
        DoubleDouble level = Long(ref Unsafe.Add(ref row, 2 * LongRow), t, 0, isShifted: false);
        DoubleDouble sum = DoubleDouble.Sum(level.Hi, wave);
        return new(sum.Hi, sum.Lo + level.Lo + waveLo);
    }

    [MethodImpl(Jit.Inline)]
    private ref double Row(int cell) =>
#if NET
        ref Unsafe.Add(ref System.Runtime.InteropServices.MemoryMarshal.GetArrayDataReference(rows), (nint)(uint)(cell & OffsetMask));
#else
        ref rows[cell & OffsetMask];
#endif

    [MethodImpl(Jit.Inline)]
    private int Find(long bits)
    {
        int binade = Unchecked(binades, (int)((ulong)bits >> 52));
        return Unchecked(cells, (binade >> 4) + (int)((bits & 0xFFFFFFFFFFFFF) >> (52 - (binade & 15))));
    }

    /// <summary>The cell of a logarithm, from the row of its logarithmic piece, which holds the point and then the place of its cells.</summary>
    [MethodImpl(Jit.Inline)]
    private int FindLogarithm(int cell, long distanceBits, long logarithmBits)
    {
        int first = (int)BitConverter.DoubleToInt64Bits(At(ref Row(cell), 1)),
            index = LogarithmCell(logarithmBits);
        return (uint)index < LogarithmCells ? Unchecked(cells, first + index + ((int)(distanceBits >> 63) & LogarithmCells)) : 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double EvaluateFactored(int cell, double x)
    {
        DoubleDouble sum = Factored(ref cell, x, isLong: false);
        double value = sum.Hi + sum.Lo;
        return Math.Abs(value) >= At(ref Row(cell), 1) ? value : double.NaN;
    }

    /// <summary>The value on a piece of any kind. It leaves the cell of the row that it used.</summary>
    [MethodImpl(Jit.Inline)]
    private DoubleDouble Factored(ref int cell, double x, bool isLong)
    {
        double t = x - Row(cell),
            tLo = 0;
        var kind = (PieceKind)(cell & KindMask);
        if (kind == PieceKind.Logarithmic)
        {
            DoubleDouble log = DoubleDouble.Log(new(Math.Abs(t), 0));
            cell = FindLogarithm(cell, BitConverter.DoubleToInt64Bits(t), BitConverter.DoubleToInt64Bits(log.Hi));
            DoubleDouble distance = DoubleDouble.OrderedSum(log.Hi - Row(cell), log.Lo);
            (t, tLo, kind) = (distance.Hi, distance.Lo, (PieceKind)(cell & KindMask));
        }
        else if (kind >= PieceKind.Wave)
        {
            return Wave(ref Row(cell), t, kind == PieceKind.RaisedWave);
        }

        DoubleDouble sum = isLong ? Long(ref Row(cell), t, tLo, isShifted: true) : Short(ref Row(cell), t, tLo, isShifted: true);
        if (kind is PieceKind.Polynomial or PieceKind.Power)
        {
            return kind == PieceKind.Power ? TimesPower(sum, t, cell) : sum;
        }

        sum = DoubleDouble.Exp(DoubleDouble.Sum(sum.Hi, sum.Lo));
        return kind == PieceKind.Exponential ? sum : new(-sum.Hi, -sum.Lo);
    }
}
