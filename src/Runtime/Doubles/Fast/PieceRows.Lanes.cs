#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;
using DoubleVector = System.Numerics.Vector<double>;

namespace TransseriesDsl.CompilerServices;

// The same steps in vectors, with a row for each lane.
internal static partial class PieceRows
{
    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Select(Vector<long> mask, DoubleDoubleLanes a, DoubleDoubleLanes b) =>
        new(Vector.ConditionalSelect(mask, a.Hi, b.Hi), Vector.ConditionalSelect(mask, a.Lo, b.Lo));

    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Short(LaneRows row, DoubleVector t)
    {
        DoubleVector square = t * t;
        DoubleVector far = MultiplyAdd(Linear(row, 14, t), square, Linear(row, 12, t));
        DoubleVector middle = MultiplyAdd(Linear(row, 10, t), square, Linear(row, 8, t));
        DoubleVector rest = MultiplyAdd(MultiplyAdd(far, square * square, middle), square, Linear(row, 6, t));
        (DoubleVector constant, DoubleVector slope) = row.Two(4);
        DoubleVector head = MultiplyAdd(slope, t, constant);
        return new(head, MultiplyAdd(rest, square, Exactly(slope, t, constant - head) + Linear(row, 2, t)));
    }

    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Long(LaneRows row, DoubleVector t, DoubleVector tLo, bool isShifted)
    {
        DoubleVector square = t * t,
            fourth = square * square;
        DoubleVector far = MultiplyAdd(MultiplyAdd(Linear(row, 22, t), square, Linear(row, 20, t)), square, Linear(row, 18, t));
        DoubleVector rest = MultiplyAdd(far, fourth, MultiplyAdd(Linear(row, 16, t), square, Linear(row, 14, t)));
        (DoubleVector c4, DoubleVector c5) = row.Two(12);
        (DoubleVector lo3, DoubleVector lo4) = row.Two(6);
        var sum = new DoubleDoubleLanes(c4, MultiplyAdd(MultiplyAdd(rest, t, c5), t, lo4));
        (DoubleVector c2, DoubleVector c3) = row.Two(10);
        (DoubleVector lo1, DoubleVector lo2) = row.Two(4);
        sum = Step(SmallStep(sum, t, tLo, isShifted, c3, lo3), t, tLo, isShifted, c2, lo2);
        (DoubleVector c0, DoubleVector c1) = row.Two(8);
        return SmallStep(Step(sum, t, tLo, isShifted, c1, lo1), t, tLo, isShifted, c0, row.Two(2).Second);
    }

    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes QuickLog(DoubleVector x)
    {
        // The exponent is kept biased, since not every processor shifts or converts signed lanes.
        Vector<long> bits = Vector.AsVectorInt64(Vector.Abs(x)),
            offset = bits - new Vector<long>(LogTable.FirstBits),
            biased = (offset + new Vector<long>(1023L << 52)) >>> 52;
        DoubleVector k = Vector.AsVectorDouble(biased + Vector.AsVectorInt64(new DoubleVector(DoubleDouble.Shifter)))
            - new DoubleVector(DoubleDouble.Shifter + 1023);
        var rows = new LaneRows(ref LogTable.Rows[0], (offset >>> 43) & new Vector<long>(127 * 4));
        (DoubleVector logHi, DoubleVector logLo) = rows.Two(2);
        DoubleVector r = Exactly(Vector.AsVectorDouble(bits - (offset & new Vector<long>(-1L << 52))), rows.Two(0).First, new(-1)),
            square = r * r;
        DoubleVector far = MultiplyAdd(square, new(-1.0 / 6), MultiplyAdd(r, new(1.0 / 5), new(-1.0 / 4)));
        DoubleVector first = MultiplyAdd(k, new(LogTable.Log2Lo), logLo) + r;
        return new(MultiplyAdd(k, new(LogTable.Log2Hi), logHi),
            MultiplyAdd(MultiplyAdd(far, square, MultiplyAdd(r, new(1.0 / 3), new(-0.5))), square, first));
    }

    [MethodImpl(Jit.Inline)]
    public static DoubleVector TimesExponential(DoubleDoubleLanes value, DoubleDoubleLanes t, DoubleVector slope)
    {
        DoubleVector shifted = MultiplyAdd(slope, t.Hi, new(DoubleDouble.Shifter));
        Vector<long> bits = Vector.AsVectorInt64(shifted) + Vector.AsVectorInt64(slope);
        DoubleVector r = MultiplyAdd(slope, t.Lo, Exactly(slope, t.Hi, new DoubleVector(DoubleDouble.Shifter) - shifted)),
            square = r * r;
        (DoubleVector power, DoubleVector excess) = new LaneRows(ref ExpTable.Powers[0], (bits & new Vector<long>(127)) << 1).Two(0);
        DoubleVector far = MultiplyAdd(MultiplyAdd(r, new(Unit5), new(Unit4)), square, MultiplyAdd(r, new(Unit3), new(Unit2)));
        DoubleVector growth = MultiplyAdd(far, square, MultiplyAdd(r, new(SlopeUnit), excess));
        DoubleVector scaled = Vector.AsVectorDouble(Vector.AsVectorInt64(power) + (bits >>> 7 << 52));
        return (value.Hi + MultiplyAdd(value.Hi + value.Lo, growth, value.Lo)) * scaled;
    }

    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes TimesExactExponential(DoubleDoubleLanes value, DoubleDoubleLanes t, DoubleVector slope)
    {
        DoubleDoubleLanes exponent = DoubleDoubleLanes.Product(slope, t.Hi);
        DoubleDoubleLanes product = Times(value, DoubleDoubleLanes.Exp(new(exponent.Hi, MultiplyAdd(slope, t.Lo, exponent.Lo))));
        DoubleVector scale = Vector.AsVectorDouble(((Vector.AsVectorInt64(slope) >>> 7) + new Vector<long>(1023)) << 52);
        return new(product.Hi * scale, product.Lo * scale);
    }

    /// <summary>The power in the lanes of a mask, and the value unchanged in the others.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes TimesPower(DoubleDoubleLanes value, DoubleVector t, Vector<long> code, Vector<long> mask)
    {
        value = Select(mask, DoubleDoubleLanes.OrderedSum(value.Hi, value.Lo), value);
        Vector<long> due = mask & Vector.GreaterThan(code, new Vector<long>(2));
        for (int k = 2; due != Vector<long>.Zero; due &= Vector.GreaterThan(code, new Vector<long>(k++)))
        {
            DoubleDoubleLanes product = DoubleDoubleLanes.Product(value.Hi, t);
            value = Select(due, new(product.Hi, MultiplyAdd(value.Lo, t, product.Lo)), value);
        }

        due = mask & Vector.LessThan(code, new Vector<long>(3));
        for (int k = 2; due != Vector<long>.Zero; due &= Vector.LessThan(code, new Vector<long>(k--)))
        {
            DoubleVector quotient = value.Hi / t;
            value = Select(due, new(quotient, (Exactly(-quotient, t, value.Hi) + value.Lo) / t), value);
        }

        return value;
    }

    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Times(DoubleDoubleLanes a, DoubleDoubleLanes b)
    {
        DoubleDoubleLanes product = DoubleDoubleLanes.Product(a.Hi, b.Hi);
        return new(product.Hi, MultiplyAdd(a.Lo, b.Hi, MultiplyAdd(a.Hi, b.Lo, product.Lo)));
    }

    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Raise(DoubleDoubleLanes wave, DoubleDoubleLanes level)
    {
        DoubleDoubleLanes sum = DoubleDoubleLanes.Sum(level.Hi, wave.Hi);
        return new(sum.Hi, sum.Lo + level.Lo + wave.Lo);
    }

    [MethodImpl(Jit.Inline)]
    private static DoubleVector Exactly(DoubleVector a, DoubleVector b, DoubleVector c) =>
        IsFused ? MultiplyAdd(a, b, c) : (a * b) + c + DoubleDoubleLanes.Product(a, b).Lo;

    [MethodImpl(Jit.Inline)]
    private static DoubleVector Linear(LaneRows row, nuint column, DoubleVector t)
    {
        (DoubleVector constant, DoubleVector slope) = row.Two(column);
        return MultiplyAdd(slope, t, constant);
    }

    [MethodImpl(Jit.Inline)]
    private static DoubleDoubleLanes SmallStep(DoubleDoubleLanes sum, DoubleVector t, DoubleVector tLo, bool isShifted, DoubleVector next,
        DoubleVector nextLo)
    {
        DoubleVector head = MultiplyAdd(sum.Hi, t, next),
            small = Exactly(sum.Hi, t, next - head) + (isShifted ? MultiplyAdd(sum.Hi, tLo, nextLo) : nextLo);
        return new(head, MultiplyAdd(sum.Lo, t, small));
    }

    [MethodImpl(Jit.Inline)]
    private static DoubleDoubleLanes Step(DoubleDoubleLanes sum, DoubleVector t, DoubleVector tLo, bool isShifted, DoubleVector next,
        DoubleVector nextLo)
    {
        DoubleDoubleLanes product = DoubleDoubleLanes.Product(sum.Hi, t);
        DoubleDoubleLanes total = DoubleDoubleLanes.Sum(next, product.Hi);
        DoubleVector small = total.Lo + (product.Lo + nextLo);
        return new(total.Hi, MultiplyAdd(sum.Lo, t, isShifted ? MultiplyAdd(sum.Hi, tLo, small) : small));
    }
}
#endif
