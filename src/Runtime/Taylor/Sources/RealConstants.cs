using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>The irrational constants of a program, in doubles and in balls. Both runs in doubles and the first in balls share their values.</summary>
internal sealed class RealConstants
{
    /// <summary>The precision of the first run in balls, which is also the first that <see cref="Rounding.ToDouble"/> asks for.</summary>
    public const int FirstBits = 96;

    private readonly Dictionary<(Func<Enclosure, Enclosure[], Enclosure> Routine, int Argument, int Bits), Ball> known = [];

    public T Value<T, TRing>(TRing ring, Func<Enclosure, Enclosure[], Enclosure> routine, int argument)
        where T : struct
        where TRing : struct, IRing<T> =>
        ring is Enclosures balls
            ? (T)(object)Enclose(routine, argument, balls.Bits)
            : (T)(object)((Doubles)(object)ring).From(Rounding.ToDouble(bits => Enclose(routine, argument, bits)));

    private Ball Enclose(Func<Enclosure, Enclosure[], Enclosure> routine, int argument, int bits)
    {
        if (!known.TryGetValue((routine, argument, bits), out Ball value))
        {
            known[(routine, argument, bits)] = value = Enclosure.Evaluate(routine, Ball.From(argument, bits));
        }

        return value;
    }
}
