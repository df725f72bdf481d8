#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static TransseriesDsl.CompilerServices.Lanes;
using Doubles = System.Numerics.Vector<double>;

namespace TransseriesDsl.CompilerServices;

// The same steps in vectors, with the same bits. Each lane has a piece of its own, so the arguments need no order.
// A factor is computed in all lanes if any has it.
public sealed partial class PieceTable
{
    /// <summary>What <see cref="TryEvaluate"/> gives in each lane, and NaN where it declines.</summary>
    public Doubles Evaluate(Doubles x)
    {
        Vector<long> cell = Find(Vector.AsVectorInt64(x));
        if ((cell & new Vector<long>(KindMask)) != Vector<long>.Zero)
        {
            return EvaluateFactored(cell, x);
        }

        var row = new LaneRows(ref Row(0), cell);
        (Doubles centre, Doubles least) = row.Two(0);
        return Accepted(Short(row, x - centre, default, isShifted: false), least);
    }

    /// <summary>What <see cref="TryRound"/> gives in each lane, and NaN where it declines.</summary>
    public Doubles Round(Doubles x)
    {
        Vector<long> cell = Find(Vector.AsVectorInt64(x));
        DoubleDoubleLanes sum = Factored(ref cell, x, isLong: true);
        LaneRows row = Rows(cell);
        Doubles error = MultiplyAdd(Vector.Abs(sum.Hi + sum.Lo), row.Two(2).First, row.Two(0).Second);
        Doubles value = sum.Hi + (sum.Lo + error);
        return Where(Vector.Equals(value, sum.Hi + (sum.Lo - error)), value);
    }

    [MethodImpl(Jit.Inline)]
    private static Doubles Accepted(DoubleDoubleLanes sum, Doubles least)
    {
        Doubles value = sum.Hi + sum.Lo;
        return Where(Vector.GreaterThanOrEqual(Vector.Abs(value), least), value);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<long> Are(Vector<long> cell, PieceKind kind) => Vector.Equals(cell & new Vector<long>(KindMask), new Vector<long>((long)kind));

    [MethodImpl(Jit.Inline)]
    private static DoubleDoubleLanes Select(Vector<long> mask, DoubleDoubleLanes a, DoubleDoubleLanes b) =>
        new(Vector.ConditionalSelect(mask, a.Hi, b.Hi), Vector.ConditionalSelect(mask, a.Lo, b.Lo));

    [MethodImpl(Jit.Inline)]
    private static DoubleDoubleLanes Step(DoubleDoubleLanes sum, Doubles t, Doubles tLo, bool isShifted, Doubles next, Doubles nextLo)
    {
        DoubleDoubleLanes product = DoubleDoubleLanes.Product(sum.Hi, t);
        DoubleDoubleLanes total = DoubleDoubleLanes.Sum(next, product.Hi);
        Doubles small = total.Lo + (product.Lo + nextLo);
        return new(total.Hi, MultiplyAdd(sum.Lo, t, isShifted ? MultiplyAdd(sum.Hi, tLo, small) : small));
    }

    /// <summary>One step for the terms in a column, and one for those in the next.</summary>
    [MethodImpl(Jit.Inline)]
    private static (Doubles, Doubles) Both((Doubles First, Doubles Second) sums, Doubles square, (Doubles First, Doubles Second) next) =>
        (MultiplyAdd(sums.First, square, next.First), MultiplyAdd(sums.Second, square, next.Second));

    [MethodImpl(Jit.Inline)]
    private static DoubleDoubleLanes Short(LaneRows row, Doubles t, Doubles tLo, bool isShifted)
    {
        Doubles square = t * t;
        (Doubles even, Doubles odd) = Both(Both(row.Two(14), square, row.Two(12)), square, row.Two(10));
        (even, odd) = Both(Both((even, odd), square, row.Two(8)), square, row.Two(6));
        (Doubles c0, Doubles c1) = row.Two(4);
        (Doubles lo0, Doubles lo1) = row.Two(2);
        return Step(new(c1, MultiplyAdd(MultiplyAdd(odd, t, even), t, lo1)), t, tLo, isShifted, c0, lo0);
    }

    private static DoubleDoubleLanes Long(ref double table, Vector<long> offsets, Doubles t, Doubles tLo)
    {
        var row = new LaneRows(ref table, offsets);
        Doubles square = t * t;
        (Doubles odd, Doubles even) = Both(Both(row.Two(22), square, row.Two(20)), square, row.Two(18));
        (odd, even) = Both(Both((odd, even), square, row.Two(16)), square, row.Two(14));
        (Doubles c4, Doubles c5) = row.Two(12);
        (Doubles lo3, Doubles lo4) = row.Two(6);
        var sum = new DoubleDoubleLanes(c4, MultiplyAdd(MultiplyAdd(odd, t, MultiplyAdd(even, square, c5)), t, lo4));
        (Doubles c2, Doubles c3) = row.Two(10);
        (Doubles lo1, Doubles lo2) = row.Two(4);
        sum = Step(Step(sum, t, tLo, isShifted: true, c3, lo3), t, tLo, isShifted: true, c2, lo2);
        (Doubles c0, Doubles c1) = row.Two(8);
        return Step(Step(sum, t, tLo, isShifted: true, c1, lo1), t, tLo, isShifted: true, c0, row.Two(2).Second);
    }

    private static DoubleDoubleLanes TimesPower(DoubleDoubleLanes value, Doubles t, Vector<long> cell, Vector<long> isPower)
    {
        Vector<long> code = cell >>> PowerShift;
        value = Select(isPower, DoubleDoubleLanes.Sum(value.Hi, value.Lo), value);
        Vector<long> due = isPower & Vector.GreaterThan(code, new Vector<long>(2));
        for (int k = 2; due != Vector<long>.Zero; due &= Vector.GreaterThan(code, new Vector<long>(k++)))
        {
            DoubleDoubleLanes product = DoubleDoubleLanes.Product(value.Hi, t);
            value = Select(due, new(product.Hi, MultiplyAdd(value.Lo, t, product.Lo)), value);
        }

        due = isPower & Vector.LessThan(code, new Vector<long>(3));
        for (int k = 2; due != Vector<long>.Zero; due &= Vector.LessThan(code, new Vector<long>(k--)))
        {
            Doubles quotient = value.Hi / t;
            DoubleDoubleLanes back = DoubleDoubleLanes.Product(quotient, t);
            value = Select(due, new(quotient, (value.Hi - back.Hi - back.Lo + value.Lo) / t), value);
        }

        return value;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<long> FromLanes(long a, long b, long c, long d) => Vector256.Create(a, b, c, d).AsVector();

    [MethodImpl(Jit.Inline)]
    private LaneRows Rows(Vector<long> cell) => new(ref Row(0), cell & new Vector<long>(OffsetMask));

    [MethodImpl(Jit.Inline)]
    private Vector<long> Find(Vector<long> bits) =>
        Vector<long>.Count switch
        {
            2 => Vector128.Create((long)Find(bits[0]), Find(bits[1])).AsVector(),
            4 => FromLanes(Find(bits[0]), Find(bits[1]), Find(bits[2]), Find(bits[3])),
            _ => Vector512
                .Create((long)Find(bits[0]), Find(bits[1]), Find(bits[2]), Find(bits[3]), Find(bits[4]), Find(bits[5]), Find(bits[6]), Find(bits[7]))
                .AsVector(),
        };

    /// <summary>The cells at some places.</summary>
    [MethodImpl(Jit.Inline)]
    private Vector<long> Cells(Vector<long> places) =>
        Vector<long>.Count switch
        {
            2 => Vector128.Create(CellAt(places[0]), CellAt(places[1])).AsVector(),
            4 => FromLanes(CellAt(places[0]), CellAt(places[1]), CellAt(places[2]), CellAt(places[3])),
            _ => Vector512
                .Create(
                    Vector256.Create(CellAt(places[0]), CellAt(places[1]), CellAt(places[2]), CellAt(places[3])),
                    Vector256.Create(CellAt(places[4]), CellAt(places[5]), CellAt(places[6]), CellAt(places[7]))
                )
                .AsVector(),
        };

    [MethodImpl(Jit.Inline)]
    private long CellAt(long place) => Unchecked(cells, (int)place);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Doubles EvaluateFactored(Vector<long> cell, Doubles x)
    {
        DoubleDoubleLanes sum = Factored(ref cell, x, isLong: false);
        return Accepted(sum, Rows(cell).Two(0).Second);
    }

    private DoubleDoubleLanes Factored(ref Vector<long> cell, Doubles x, bool isLong)
    {
        var t = new DoubleDoubleLanes(x - Rows(cell).Two(0).First, default);
        if (Are(cell, PieceKind.Logarithmic) != Vector<long>.Zero)
        {
            t = InLogarithms(ref cell, t.Hi);
        }

        Vector<long> own = cell,
            isWave = Are(own, PieceKind.Wave) | Are(own, PieceKind.RaisedWave);
        if (isWave == Vector<long>.AllBitsSet)
        {
            return Wave(own, t.Hi);
        }

        DoubleDoubleLanes sum = isLong ? Long(ref Row(0), own & new Vector<long>(OffsetMask), t.Hi, t.Lo) : Short(Rows(own), t.Hi, t.Lo, isShifted: true);
        Vector<long> isNegative = Are(own, PieceKind.NegativeExponential),
            isExponential = Are(own, PieceKind.Exponential) | isNegative,
            isPower = Are(own, PieceKind.Power);
        if (isExponential != Vector<long>.Zero)
        {
            DoubleDoubleLanes power = DoubleDoubleLanes.Exp(DoubleDoubleLanes.Sum(sum.Hi, sum.Lo));
            Doubles sign = Vector.AsVectorDouble(isNegative << 63);
            sum = Select(isExponential, new(power.Hi ^ sign, power.Lo ^ sign), sum);
        }

        sum = isPower == Vector<long>.Zero ? sum : TimesPower(sum, t.Hi, own, isPower);
        return isWave == Vector<long>.Zero ? sum : Select(isWave, Wave(own & isWave, t.Hi), sum);
    }

    /// <summary>Takes the lanes of logarithmic pieces on to their own pieces, and gives the distances of all from their centres.</summary>
    private DoubleDoubleLanes InLogarithms(ref Vector<long> cell, Doubles t)
    {
        Vector<long> isLogarithmic = Are(cell, PieceKind.Logarithmic);
        DoubleDoubleLanes log = DoubleDoubleLanes.Log(new(Vector.Abs(t), default));
        Vector<long> first = Vector.AsVectorInt64(Rows(cell).Two(0).Second) & new Vector<long>(int.MaxValue),
            index = (Vector.AsVectorInt64(Vector.Abs(log.Hi)) >>> (52 - LogarithmBits)) - new Vector<long>(1023 << LogarithmBits),
            side = Vector.LessThan(t, Doubles.Zero) & new Vector<long>(LogarithmCells),
            isInside = Vector.GreaterThanOrEqual(index, Vector<long>.Zero) & Vector.LessThan(index, new Vector<long>(LogarithmCells));
        cell = Vector.ConditionalSelect(isLogarithmic, Cells((first + index + side) & isInside & isLogarithmic), cell);
        return Select(isLogarithmic, DoubleDoubleLanes.OrderedSum(log.Hi - Rows(cell).Two(0).First, log.Lo), new(t, default));
    }

    private DoubleDoubleLanes Wave(Vector<long> cell, Doubles t)
    {
        Vector<long> offsets = cell & new Vector<long>(OffsetMask),
            isRaised = Are(cell, PieceKind.RaisedWave);
        DoubleDoubleLanes modulus = Long(ref Row(0), offsets, t, default),
            phase = Long(ref Row(LongRow), offsets, t, default),
            sine = DoubleDoubleLanes.Sin(DoubleDoubleLanes.Sum(phase.Hi, phase.Lo)),
            product = DoubleDoubleLanes.Product(modulus.Hi, sine.Hi);
        var wave = new DoubleDoubleLanes(product.Hi, MultiplyAdd(modulus.Lo, sine.Hi, MultiplyAdd(modulus.Hi, sine.Lo, product.Lo)));
        if (isRaised == Vector<long>.Zero)
        {
            return wave;
        }

        DoubleDoubleLanes level = Long(ref Row(2 * LongRow), offsets & isRaised, t, default),
            sum = DoubleDoubleLanes.Sum(level.Hi, wave.Hi);
        return Select(isRaised, new(sum.Hi, sum.Lo + level.Lo + wave.Lo), wave);
    }
}
#endif
