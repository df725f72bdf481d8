#if NET
using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;
using DoubleVector = System.Numerics.Vector<double>;

namespace TransseriesDsl.CompilerServices;

/// <summary>A <see cref="DoubleDouble"/> in each lane of a vector. Every function takes the same steps as there, and gives the same bits.</summary>
/// <param name="hi">The doubles.</param>
/// <param name="lo">The corrections.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[method: MethodImpl(Jit.Inline)]
public readonly partial struct DoubleDoubleLanes(DoubleVector hi, DoubleVector lo)
{
    /// <summary>The doubles.</summary>
    public DoubleVector Hi { get; } = hi;

    /// <summary>The corrections.</summary>
    public DoubleVector Lo { get; } = lo;

    /// <inheritdoc cref="DoubleDouble.Sum"/>
    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Sum(DoubleVector a, DoubleVector b)
    {
        DoubleVector sum = a + b;
        DoubleVector part = sum - a;
        return new(sum, a - (sum - part) + (b - part));
    }

    /// <inheritdoc cref="DoubleDouble.OrderedSum"/>
    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes OrderedSum(DoubleVector a, DoubleVector b)
    {
        DoubleVector sum = a + b;
        return new(sum, b - (sum - a));
    }

    /// <inheritdoc cref="DoubleDouble.Product"/>
    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Product(DoubleVector a, DoubleVector b)
    {
        DoubleVector product = a * b;
        return new(product, IsFused ? MultiplyAdd(a, b, -product) : SplitProductError(a, b, product));
    }

    /// <inheritdoc cref="DoubleDouble.Exp"/>
    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Exp(DoubleDoubleLanes a)
    {
        DoubleVector shifted = MultiplyAdd(a.Hi, new(ExpTable.InverseStep), new(DoubleDouble.Shifter));
        Vector<long> bits = Vector.AsVectorInt64(shifted);
        DoubleVector k = shifted - new DoubleVector(DoubleDouble.Shifter);
        DoubleDoubleLanes reduced = OrderedSum(MultiplyAdd(k, new(-ExpTable.StepHi), a.Hi), MultiplyAdd(k, new(-ExpTable.StepLo), a.Lo));
        DoubleVector r = reduced.Hi,
            square = r * r;
        DoubleVector far = MultiplyAdd(square, new(1.0 / 720), MultiplyAdd(r, new(1.0 / 120), new(1.0 / 24)));
        DoubleVector rest = MultiplyAdd(square, MultiplyAdd(square, far, MultiplyAdd(r, new(1.0 / 6), new(0.5))), reduced.Lo);

        (DoubleVector power, DoubleVector excess) = new LaneRows(ref ExpTable.Powers[0], (bits & new Vector<long>(127)) << 1).Two(0);
        DoubleVector powerLo = power * excess;
        DoubleDoubleLanes linear = Product(power, r);
        DoubleDoubleLanes head = OrderedSum(power, linear.Hi);
        DoubleDoubleLanes value = OrderedSum(head.Hi, MultiplyAdd(power, rest, head.Lo + linear.Lo + MultiplyAdd(powerLo, r, powerLo)));
        DoubleVector scale = Where(
            Vector.LessThanOrEqual(Vector.Abs(a.Hi), new DoubleVector(DoubleDouble.LargestExponent)),
            Vector.AsVectorDouble(((bits >>> 7) + new Vector<long>(1023)) << 52)
        );
        return new(value.Hi * scale, value.Lo * scale);
    }

    /// <inheritdoc cref="DoubleDouble.Log"/>
    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Log(DoubleDoubleLanes a)
    {
        // The exponent is kept biased, since not every processor shifts or converts signed lanes.
        Vector<long> offset = Vector.AsVectorInt64(a.Hi) + new Vector<long>((1023L << 52) - LogTable.FirstBits);
        Vector<long> exponent = offset >>> 52;
        DoubleVector k = Vector.AsVectorDouble(exponent + Vector.AsVectorInt64(new DoubleVector(DoubleDouble.Shifter)))
            - new DoubleVector(DoubleDouble.Shifter + 1023);
        DoubleVector scale =
            Where(Within(a.Hi, LogTable.Smallest, LogTable.Largest), Vector.AsVectorDouble((new Vector<long>(2046) - exponent) << 52));
        var rows = new LaneRows(ref LogTable.Rows[0], (offset >>> 43) & new Vector<long>(127 * 4));
        DoubleVector inverse = rows.Two(0).First;
        (DoubleVector logHi, DoubleVector logLo) = rows.Two(2);
        DoubleDoubleLanes near = Product(a.Hi * scale, inverse);
        DoubleDoubleLanes reduced = OrderedSum(near.Hi - DoubleVector.One, MultiplyAdd(a.Lo * scale, inverse, near.Lo));
        DoubleVector r = reduced.Hi,
            square = r * r;
        DoubleVector far = MultiplyAdd(square, MultiplyAdd(r, new(-1.0 / 8), new(1.0 / 7)), MultiplyAdd(r, new(-1.0 / 6), new(1.0 / 5)));
        DoubleVector cubic = MultiplyAdd(square, far, MultiplyAdd(r, new(-1.0 / 4), new(1.0 / 3)));

        DoubleDoubleLanes head = OrderedSum(MultiplyAdd(k, new(LogTable.Log2Hi), logHi), r);
        DoubleVector small = MultiplyAdd(k, new(LogTable.Log2Lo), logLo) + MultiplyAdd(-reduced.Lo, r, reduced.Lo) + head.Lo;
        return OrderedSum(head.Hi, MultiplyAdd(square, new(-0.5), MultiplyAdd(square * r, cubic, small)));
    }

    /// <inheritdoc cref="DoubleDouble.Sin"/>
    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Sin(DoubleDoubleLanes a) => Circular(a, 0);

    /// <inheritdoc cref="DoubleDouble.Cos"/>
    [MethodImpl(Jit.Inline)]
    public static DoubleDoubleLanes Cos(DoubleDoubleLanes a) => Circular(a, SineTable.Quarter);

    [MethodImpl(Jit.Inline)]
    private static DoubleDoubleLanes Circular(DoubleDoubleLanes a, int ahead)
    {
        DoubleVector shifted = MultiplyAdd(a.Hi, new(SineTable.InverseStep), new(DoubleDouble.Shifter));
        Vector<long> bits = Vector.AsVectorInt64(shifted) + new Vector<long>(ahead);
        DoubleVector k = Where(Vector.LessThanOrEqual(Vector.Abs(a.Hi), new DoubleVector(DoubleDouble.LargestAngle)),
            shifted - new DoubleVector(DoubleDouble.Shifter));
        DoubleDoubleLanes whole = Product(k, new(SineTable.StepHi));
        DoubleDoubleLanes reduced = Sum(a.Hi - whole.Hi, MultiplyAdd(k, new(-SineTable.StepLo), a.Lo - whole.Lo));
        DoubleVector r = reduced.Hi,
            square = r * r;
        DoubleVector odd = MultiplyAdd(square, MultiplyAdd(square, new(-1.0 / 5040), new(1.0 / 120)), new(-1.0 / 6));
        DoubleVector even = MultiplyAdd(square, MultiplyAdd(square, new(-1.0 / 720), new(1.0 / 24)), new(-0.5));

        var rows = new LaneRows(ref SineTable.Sines[0], (bits & new Vector<long>(511)) << 1);
        (DoubleVector sine, DoubleVector sineLo) = rows.Two(0);
        (DoubleVector cosine, DoubleVector cosineLo) = rows.Two(2 * SineTable.Quarter);
        DoubleDoubleLanes linear = Product(cosine, r);
        DoubleDoubleLanes head = OrderedSum(sine, linear.Hi);
        DoubleVector small = head.Lo + linear.Lo + MultiplyAdd(cosineLo, r, sineLo);
        small = MultiplyAdd(cosine, MultiplyAdd(square * r, odd, reduced.Lo), small);
        return OrderedSum(head.Hi, MultiplyAdd(sine, MultiplyAdd(square, even, -r * reduced.Lo), small));
    }

    /// <summary>a·b - product exactly, from halves of the factors (Dekker).</summary>
    private static DoubleVector SplitProductError(DoubleVector a, DoubleVector b, DoubleVector product)
    {
        DoubleVector a1 = 134217729 * a;
        DoubleVector b1 = 134217729 * b;
        a1 -= a1 - a;
        b1 -= b1 - b;
        return (a1 * b1) - product + (a1 * (b - b1)) + ((a - a1) * b1) + ((a - a1) * (b - b1));
    }
}
#endif
