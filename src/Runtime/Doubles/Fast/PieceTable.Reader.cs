#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static TransseriesDsl.CompilerServices.PieceRows;
using DoubleVector = System.Numerics.Vector<double>;

namespace TransseriesDsl.CompilerServices;

public sealed partial class PieceTable
{
    /// <summary>
    /// Gives a table's values for a span, a vector at a time, with the bits of the scalar form and NaN where that declines. Each lane has a
    /// piece of its own, so the arguments need no order.
    /// </summary>
    /// <remarks>
    /// It works a block ahead, in one short loop for each stage, since the processor cannot overlap the turns of a long one. A stage runs
    /// if any argument of the block needs it.
    /// </remarks>
    public ref struct Reader
    {
        /// <summary>The numbers that a reader needs as its own: 8 KB, which stay in the fastest cache.</summary>
        public const int Scratch = 8 * BlockLength;

        private const int BlockLength = 128;

        // Where the arrays of a block start. The last three are each followed by their corrections.
        private const int Cells = 0;
        private const int Offsets = BlockLength;
        private const int Variables = 2 * BlockLength;
        private const int Values = 4 * BlockLength;
        private const int Phases = 6 * BlockLength;

        private readonly PieceTable table;
        private readonly ref double scratch;
        private int first;
        private int count;

        /// <summary>Starts to read a table.</summary>
        /// <param name="table">The table.</param>
        /// <param name="scratch">Room for <see cref="Scratch"/> numbers.</param>
        public Reader(PieceTable table, Span<double> scratch)
        {
            this.table = table;
            this.scratch = ref MemoryMarshal.GetReference(scratch[..Scratch]);
        }

        /// <summary>
        /// The values for a whole vector of arguments. The index must be a multiple of its length, and may not fall from call to call.
        /// </summary>
        [MethodImpl(Jit.Inline)]
        public DoubleVector At(ReadOnlySpan<double> arguments, int index)
        {
            if ((uint)(index - first) >= (uint)count)
            {
                (first, count) = (index, Math.Min(BlockLength, arguments.Length - index) & -DoubleVector.Count);
                arguments.Slice(index, count).CopyTo(MemoryMarshal.CreateSpan(ref Unsafe.Add(ref scratch, Variables), BlockLength));
                Evaluate(table, ref scratch, count);
            }

            return Vector.LoadUnsafe(ref scratch, (nuint)(Values + index - first));
        }

        /// <inheritdoc cref="At(ReadOnlySpan{double}, int)"/>
        [MethodImpl(Jit.Inline)]
        public DoubleVector At(ReadOnlySpan<float> arguments, int index)
        {
            if ((uint)(index - first) >= (uint)count)
            {
                (first, count) = (index, Math.Min(BlockLength, arguments.Length - index) & -DoubleVector.Count);
                for (int i = 0; i < count; i += DoubleVector.Count)
                {
                    Lanes.Load(arguments, index + i).StoreUnsafe(ref scratch, (nuint)(Variables + i));
                }

                Evaluate(table, ref scratch, count);
            }

            return Vector.LoadUnsafe(ref scratch, (nuint)(Values + index - first));
        }

        private static void Evaluate(PieceTable table, ref double block, int count)
        {
            int kinds = FindCells(table, ref block, count);
            bool Has(PieceKind kind) => (kinds & (1 << (int)kind)) != 0;
            bool hasLogarithms = Has(PieceKind.Logarithmic) || Has(PieceKind.Logarithmic | PieceKind.Exponential),
                hasExponentials = Has(PieceKind.Exponential) || Has(PieceKind.Logarithmic | PieceKind.Exponential),
                hasWaves = Has(PieceKind.Wave) || Has(PieceKind.RaisedWave);
            if (!table.rounds && !hasLogarithms && !hasExponentials && !hasWaves)
            {
                Polynomials(ref table.Row(0), ref block, count, Has(PieceKind.Power));
                return;
            }

            Distances(ref table.Row(0), ref block, count, hasLogarithms, table.rounds);
            if (table.rounds)
            {
                LongPolynomials(ref table.Row(0), ref block, count, Values);
            }
            else
            {
                ShortPolynomials(ref table.Row(0), ref block, count);
            }

            if (hasWaves)
            {
                WithWaves(table, ref block, count, Has(PieceKind.RaisedWave));
            }

            if (Has(PieceKind.Power))
            {
                Powers(ref block, count);
            }

            if (table.rounds)
            {
                Round(ref table.Row(0), ref block, count, hasExponentials);
            }
            else
            {
                Accept(ref table.Row(0), ref block, count, hasExponentials);
            }
        }

        /// <summary>Gives the kinds that may occur, as a set of bits.</summary>
        private static int FindCells(PieceTable table, ref double block, int count)
        {
            ref ushort binades = ref Unchecked(table.binades, 0);
            ref ushort cells = ref Unchecked(table.cells, 0);
            ref long found = ref Unsafe.As<double, long>(ref Unsafe.Add(ref block, Cells));
            for (nuint i = 0; i < (uint)count; i++)
            {
                Unsafe.Add(ref found, i) = Find(ref binades, ref cells, Unsafe.Add(ref block, Variables + i));
            }

            Vector<long> union = default;
            for (nuint i = 0; i < (uint)count; i += (uint)DoubleVector.Count)
            {
                union |= CellsAt(ref block, i);
                Vector.AsVectorDouble(CellsAt(ref block, i) & new Vector<long>(OffsetMask)).StoreUnsafe(ref block, Offsets + i);
            }

            int flags = 0;
            for (int lane = 0; lane < DoubleVector.Count; lane++)
            {
                flags |= (int)union[lane] & KindMask;
            }

            // Up to a power, the union of the kinds tells enough of them.
            return flags <= (int)PieceKind.Power ? 1 << flags : EnterCells(table, ref block, count);
        }

        private static int EnterCells(PieceTable table, ref double block, int count)
        {
            int kinds = 0;
            for (nuint i = 0; i < (uint)count; i++)
            {
                ref long cell = ref Unsafe.As<double, long>(ref Unsafe.Add(ref block, Cells + i));
                if ((cell & KindMask) == (long)PieceKind.Neighbourhood)
                {
                    cell = table.Enter((int)cell, ref Unsafe.Add(ref block, Variables + i));
                    Unsafe.Add(ref cell, Offsets - Cells) = cell & OffsetMask;
                }

                kinds |= 1 << ((int)cell & KindMask);
            }

            return kinds;
        }

        /// <summary>All stages at once, for a block with no factor but a few powers.</summary>
        private static void Polynomials(ref double rows, ref double block, int count, bool hasPowers)
        {
            for (nuint i = 0; i < (uint)count; i += (uint)DoubleVector.Count)
            {
                LaneRows row = RowsAt(ref rows, ref block, i);
                (DoubleVector centre, DoubleVector least) = row.Two(0);
                DoubleVector t = Vector.LoadUnsafe(ref block, Variables + i) - centre;
                DoubleDoubleLanes sum = Short(row, t);
                if (hasPowers)
                {
                    sum = TimesPower(sum, t, CellsAt(ref block, i) >>> PowerShift, Are(ref block, i, PieceKind.Power));
                }

                AtLeast(sum.Hi + sum.Lo, least).StoreUnsafe(ref block, Values + i);
            }
        }

        private static void Distances(ref double rows, ref double block, int count, bool hasLogarithms, bool rounds)
        {
            for (nuint i = 0; i < (uint)count; i += (uint)DoubleVector.Count)
            {
                DoubleVector x = Vector.LoadUnsafe(ref block, Variables + i),
                    centre = RowsAt(ref rows, ref block, i).Two(0).First;
                var t = new DoubleDoubleLanes(x - centre, default);
                if (hasLogarithms)
                {
                    DoubleDoubleLanes log = rounds ? DoubleDoubleLanes.Log(new(Vector.Abs(x), default)) : QuickLog(x);
                    t = Select(Have(ref block, i, PieceKind.Logarithmic), DoubleDoubleLanes.OrderedSum(log.Hi - centre, log.Lo), t);
                }

                Store(t, ref block, Variables + i);
            }
        }

        private static void ShortPolynomials(ref double rows, ref double block, int count)
        {
            for (nuint i = 0; i < (uint)count; i += (uint)DoubleVector.Count)
            {
                Store(Short(RowsAt(ref rows, ref block, i), Vector.LoadUnsafe(ref block, Variables + i)), ref block, Values + i);
            }
        }

        private static void LongPolynomials(ref double rows, ref double block, int count, nuint results)
        {
            for (nuint i = 0; i < (uint)count; i += (uint)DoubleVector.Count)
            {
                DoubleDoubleLanes t = Load(ref block, Variables + i);
                Store(Long(RowsAt(ref rows, ref block, i), t.Hi, t.Lo, isShifted: true), ref block, results + i);
            }
        }

        /// <summary>The other lanes read what follows their rows as a wave, and drop the result.</summary>
        private static void WithWaves(PieceTable table, ref double block, int count, bool hasLevels)
        {
            if (!table.rounds)
            {
                LongPolynomials(ref table.Row(0), ref block, count, Phases);
                for (nuint i = 0; i < (uint)count; i += (uint)DoubleVector.Count)
                {
                    Store(Select(AreWaves(ref block, i), Load(ref block, Phases + i), Load(ref block, Values + i)), ref block, Values + i);
                }
            }

            LongPolynomials(ref table.Row(LongRow), ref block, count, Phases);
            for (nuint i = 0; i < (uint)count; i += (uint)DoubleVector.Count)
            {
                DoubleDoubleLanes phase = Load(ref block, Phases + i),
                    value = Load(ref block, Values + i),
                    sine = DoubleDoubleLanes.Sin(DoubleDoubleLanes.OrderedSum(phase.Hi, phase.Lo));
                Store(Select(AreWaves(ref block, i), Times(value, sine), value), ref block, Values + i);
            }

            if (hasLevels)
            {
                LongPolynomials(ref table.Row(2 * LongRow), ref block, count, Phases);
                for (nuint i = 0; i < (uint)count; i += (uint)DoubleVector.Count)
                {
                    DoubleDoubleLanes value = Load(ref block, Values + i);
                    Store(Select(Are(ref block, i, PieceKind.RaisedWave), Raise(value, Load(ref block, Phases + i)), value), ref block, Values + i);
                }
            }
        }

        private static void Powers(ref double block, int count)
        {
            for (nuint i = 0; i < (uint)count; i += (uint)DoubleVector.Count)
            {
                Vector<long> mask = Are(ref block, i, PieceKind.Power);
                if (mask != Vector<long>.Zero)
                {
                    DoubleVector t = Vector.LoadUnsafe(ref block, Variables + i);
                    Store(TimesPower(Load(ref block, Values + i), t, CellsAt(ref block, i) >>> PowerShift, mask), ref block, Values + i);
                }
            }
        }

        private static void Accept(ref double rows, ref double block, int count, bool hasExponentials)
        {
            for (nuint i = 0; i < (uint)count; i += (uint)DoubleVector.Count)
            {
                DoubleDoubleLanes sum = Load(ref block, Values + i);
                DoubleVector second = RowsAt(ref rows, ref block, i).Two(0).Second,
                    value = AtLeast(sum.Hi + sum.Lo, second);
                if (hasExponentials)
                {
                    DoubleVector grown = TimesExponential(sum, Load(ref block, Variables + i), second);
                    value = Vector.ConditionalSelect(Have(ref block, i, PieceKind.Exponential), grown, value);
                }

                value.StoreUnsafe(ref block, Values + i);
            }
        }

        private static void Round(ref double rows, ref double block, int count, bool hasExponentials)
        {
            for (nuint i = 0; i < (uint)count; i += (uint)DoubleVector.Count)
            {
                DoubleDoubleLanes sum = Load(ref block, Values + i);
                LaneRows row = RowsAt(ref rows, ref block, i);
                DoubleVector absolute = row.Two(0).Second;
                if (hasExponentials)
                {
                    Vector<long> mask = Have(ref block, i, PieceKind.Exponential);
                    sum = Select(mask, TimesExactExponential(sum, Load(ref block, Variables + i), absolute), sum);
                    absolute = Vector.ConditionalSelect(mask, new DoubleVector(Underflow), absolute);
                }

                DoubleVector error = Lanes.MultiplyAdd(Vector.Abs(sum.Hi + sum.Lo), row.Two(2).First, absolute),
                    value = sum.Hi + (sum.Lo + error);
                Lanes.Where(Vector.Equals(value, sum.Hi + (sum.Lo - error)), value).StoreUnsafe(ref block, Values + i);
            }
        }

        [MethodImpl(Jit.Inline)]
        private static DoubleVector AtLeast(DoubleVector value, DoubleVector least) =>
            Lanes.Where(Vector.GreaterThanOrEqual(Vector.Abs(value), least), value);

        [MethodImpl(Jit.Inline)]
        private static LaneRows RowsAt(ref double rows, ref double block, nuint i) =>
            new(ref rows, ref Unsafe.As<double, long>(ref Unsafe.Add(ref block, Offsets + i)));

        [MethodImpl(Jit.Inline)]
        private static Vector<long> CellsAt(ref double block, nuint i) => Vector.AsVectorInt64(Vector.LoadUnsafe(ref block, Cells + i));

        [MethodImpl(Jit.Inline)]
        private static Vector<long> Are(ref double block, nuint i, PieceKind kind) =>
            Vector.Equals(CellsAt(ref block, i) & new Vector<long>(KindMask), new Vector<long>((long)kind));

        [MethodImpl(Jit.Inline)]
        private static Vector<long> AreWaves(ref double block, nuint i) =>
            Vector.GreaterThan(CellsAt(ref block, i) & new Vector<long>(KindMask), new Vector<long>((long)PieceKind.Power));

        /// <summary>The lanes whose kind has one of the two flags.</summary>
        [MethodImpl(Jit.Inline)]
        private static Vector<long> Have(ref double block, nuint i, PieceKind flag) =>
            Vector.Equals(CellsAt(ref block, i) & new Vector<long>((long)(flag | PieceKind.Power)), new Vector<long>((long)flag));

        /// <summary>The corrections of an array are the next array.</summary>
        [MethodImpl(Jit.Inline)]
        private static DoubleDoubleLanes Load(ref double block, nuint at) =>
            new(Vector.LoadUnsafe(ref block, at), Vector.LoadUnsafe(ref block, at + BlockLength));

        [MethodImpl(Jit.Inline)]
        private static void Store(DoubleDoubleLanes value, ref double block, nuint at)
        {
            value.Hi.StoreUnsafe(ref block, at);
            value.Lo.StoreUnsafe(ref block, at + BlockLength);
        }
    }
}
#endif
