using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>The irrational constants of a program, in doubles and in balls. The runs share their values.</summary>
internal sealed class RealConstants
{
    /// <summary>The precision of the first run in balls, which is also the first that <see cref="Rounding.ToDouble"/> asks for.</summary>
    public const int FirstBits = 96;

    private const int PairBits = 106;

    private readonly Dictionary<(Func<Enclosure, Enclosure[], Enclosure> Routine, int Argument, int Bits), Ball> known = [];

    public T Value<T, TRing>(TRing ring, Func<Enclosure, Enclosure[], Enclosure> routine, int argument)
        where T : struct
        where TRing : struct, IRing<T> =>
        ring switch
        {
            Enclosures balls => (T)(object)Enclose(routine, argument, balls.Bits),
            Doubles noisy => (T)(object)noisy.From(InPair(routine, argument).Hi),
            _ => (T)(object)InPair(routine, argument),
        };

    private DoubleDouble InPair(Func<Enclosure, Enclosure[], Enclosure> routine, int argument)
    {
        double high = Rounding.ToDouble(bits => Enclose(routine, argument, Math.Max(bits, 2 * FirstBits)));
        for (int bits = 2 * FirstBits; high != 0 && !double.IsInfinity(high) && !double.IsNaN(high); bits *= 2)
        {
            Ball value = Enclose(routine, argument, bits);
            if (value.AccurateBits >= PairBits || bits > Rounding.MaxExtraBits)
            {
                return new(high, value.AccurateBits >= PairBits ? (value - Ball.From(high, 53)).ToDouble() : double.NaN);
            }
        }

        return new(high, 0);
    }

    private Ball Enclose(Func<Enclosure, Enclosure[], Enclosure> routine, int argument, int bits)
    {
        if (!known.TryGetValue((routine, argument, bits), out Ball value))
        {
            known[(routine, argument, bits)] = value = Enclosure.Evaluate(routine, Ball.From(argument, bits));
        }

        return value;
    }
}
