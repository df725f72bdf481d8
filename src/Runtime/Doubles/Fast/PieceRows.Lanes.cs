#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;
using Doubles = System.Numerics.Vector<double>;

namespace TransseriesDsl.CompilerServices;

// The same steps in vectors, with a row for each lane.
internal static partial class PieceRows
{
    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Select(Vector<long> mask, DoubleDoubleLanes a, DoubleDoubleLanes b) =>
        new(Vector.ConditionalSelect(mask, a.Hi, b.Hi), Vector.ConditionalSelect(mask, a.Lo, b.Lo));

    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Short(LaneRows row, Doubles t)
    {
        Doubles square = t * t;
        Doubles far = MultiplyAdd(Linear(row, 14, t), square, Linear(row, 12, t));
        Doubles middle = MultiplyAdd(Linear(row, 10, t), square, Linear(row, 8, t));
        Doubles rest = MultiplyAdd(MultiplyAdd(far, square * square, middle), square, Linear(row, 6, t));
        (Doubles constant, Doubles slope) = row.Two(4);
        Doubles head = MultiplyAdd(slope, t, constant);
        return new(head, MultiplyAdd(rest, square, Exactly(slope, t, constant - head) + Linear(row, 2, t)));
    }

    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Long(LaneRows row, Doubles t, Doubles tLo, bool isShifted)
    {
        Doubles square = t * t,
            fourth = square * square;
        Doubles far = MultiplyAdd(MultiplyAdd(Linear(row, 22, t), square, Linear(row, 20, t)), square, Linear(row, 18, t));
        Doubles rest = MultiplyAdd(far, fourth, MultiplyAdd(Linear(row, 16, t), square, Linear(row, 14, t)));
        (Doubles c4, Doubles c5) = row.Two(12);
        (Doubles lo3, Doubles lo4) = row.Two(6);
        var sum = new DoubleDoubleLanes(c4, MultiplyAdd(MultiplyAdd(rest, t, c5), t, lo4));
        (Doubles c2, Doubles c3) = row.Two(10);
        (Doubles lo1, Doubles lo2) = row.Two(4);
        sum = Step(Step(sum, t, tLo, isShifted, c3, lo3), t, tLo, isShifted, c2, lo2);
        (Doubles c0, Doubles c1) = row.Two(8);
        return Step(Step(sum, t, tLo, isShifted, c1, lo1), t, tLo, isShifted, c0, row.Two(2).Second);
    }

    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes QuickLog(Doubles x)
    {
        // The exponent is kept biased, since not every processor shifts or converts signed lanes.
        Vector<long> bits = Vector.AsVectorInt64(Vector.Abs(x)),
            offset = bits - new Vector<long>(LogTable.FirstBits),
            biased = (offset + new Vector<long>(1023L << 52)) >>> 52;
        Doubles k = Vector.AsVectorDouble(biased + Vector.AsVectorInt64(new Doubles(DoubleDouble.Shifter))) - new Doubles(DoubleDouble.Shifter + 1023);
        var rows = new LaneRows(ref LogTable.Rows[0], (offset >>> 43) & new Vector<long>(127 * 4));
        (Doubles logHi, Doubles logLo) = rows.Two(2);
        Doubles r = Exactly(Vector.AsVectorDouble(bits - (offset & new Vector<long>(-1L << 52))), rows.Two(0).First, new(-1)),
            square = r * r;
        Doubles far = MultiplyAdd(square, new(-1.0 / 6), MultiplyAdd(r, new(1.0 / 5), new(-1.0 / 4)));
        Doubles first = MultiplyAdd(k, new(LogTable.Log2Lo), logLo) + r;
        return new(MultiplyAdd(k, new(LogTable.Log2Hi), logHi), MultiplyAdd(MultiplyAdd(far, square, MultiplyAdd(r, new(1.0 / 3), new(-0.5))), square, first));
    }

    [MethodImpl(Jit.Inline)]
    public static Doubles TimesExponential(DoubleDoubleLanes value, DoubleDoubleLanes t, Doubles slope)
    {
        Doubles shifted = MultiplyAdd(slope, t.Hi, new(DoubleDouble.Shifter));
        Vector<long> bits = Vector.AsVectorInt64(shifted) + Vector.AsVectorInt64(slope);
        Doubles r = MultiplyAdd(slope, t.Lo, Exactly(slope, t.Hi, new Doubles(DoubleDouble.Shifter) - shifted)),
            square = r * r;
        (Doubles power, Doubles excess) = new LaneRows(ref ExpTable.Powers[0], (bits & new Vector<long>(127)) << 1).Two(0);
        Doubles far = MultiplyAdd(MultiplyAdd(r, new(Unit5), new(Unit4)), square, MultiplyAdd(r, new(Unit3), new(Unit2)));
        Doubles growth = MultiplyAdd(far, square, MultiplyAdd(r, new(SlopeUnit), excess));
        Doubles scaled = Vector.AsVectorDouble(Vector.AsVectorInt64(power) + (bits >>> 7 << 52));
        return (value.Hi + MultiplyAdd(value.Hi + value.Lo, growth, value.Lo)) * scaled;
    }

    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes TimesExactExponential(DoubleDoubleLanes value, DoubleDoubleLanes t, Doubles slope)
    {
        DoubleDoubleLanes exponent = DoubleDoubleLanes.Product(slope, t.Hi);
        DoubleDoubleLanes product = Times(value, DoubleDoubleLanes.Exp(new(exponent.Hi, MultiplyAdd(slope, t.Lo, exponent.Lo))));
        Doubles scale = Vector.AsVectorDouble(((Vector.AsVectorInt64(slope) >>> 7) + new Vector<long>(1023)) << 52);
        return new(product.Hi * scale, product.Lo * scale);
    }

    /// <summary>The power in the lanes of a mask, and the value unchanged in the others.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes TimesPower(DoubleDoubleLanes value, Doubles t, Vector<long> code, Vector<long> mask)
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
            Doubles quotient = value.Hi / t;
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
    private static Doubles Exactly(Doubles a, Doubles b, Doubles c) => IsFused ? MultiplyAdd(a, b, c) : (a * b) + c + DoubleDoubleLanes.Product(a, b).Lo;

    [MethodImpl(Jit.Inline)]
    private static Doubles Linear(LaneRows row, nuint column, Doubles t)
    {
        (Doubles constant, Doubles slope) = row.Two(column);
        return MultiplyAdd(slope, t, constant);
    }

    [MethodImpl(Jit.Inline)]
    private static DoubleDoubleLanes Step(DoubleDoubleLanes sum, Doubles t, Doubles tLo, bool isShifted, Doubles next, Doubles nextLo)
    {
        DoubleDoubleLanes product = DoubleDoubleLanes.Product(sum.Hi, t);
        DoubleDoubleLanes total = DoubleDoubleLanes.Sum(next, product.Hi);
        Doubles small = total.Lo + (product.Lo + nextLo);
        return new(total.Hi, MultiplyAdd(sum.Lo, t, isShifted ? MultiplyAdd(sum.Hi, tLo, small) : small));
    }
}
#endif
