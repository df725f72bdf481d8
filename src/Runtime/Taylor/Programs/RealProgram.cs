using System.ComponentModel;
using TransseriesDsl.Balls;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.CompilerServices;

/// <summary>The base of the class that is generated for a series with irrational constants, which runs in doubles and in balls only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RealProgram : SeriesProgram
{
    /// <summary>The values so far: both runs in doubles and the first in balls ask for the same ones.</summary>
    private readonly Dictionary<(Func<Enclosure, Enclosure[], Enclosure> Routine, int Index, int Bits), Ball> known = [];

    /// <summary>The series in floating point.</summary>
    public PowerSeries<double> ToReals()
    {
        DoubleSource? source = null;
        return new((n, cancellation) => (source ??= new(this, new EnclosedSource(this).Read)).Read(n, cancellation), LocalVariable, DoubleSource.Create);
    }

    /// <summary>The value of a routine, as a number of the ring.</summary>
    protected T Number<T, TRing>(TRing ring, Func<Enclosure, Enclosure[], Enclosure> routine)
        where T : struct
        where TRing : struct, IRing<T> => Sequence<T, TRing>(ring, routine)[0];

    /// <summary>The series whose coefficient n is the value of a routine at n.</summary>
    protected Coefficients<T> Sequence<T, TRing>(TRing ring, Func<Enclosure, Enclosure[], Enclosure> routine)
        where T : struct
        where TRing : struct, IRing<T> =>
        new(n => ring is Enclosures balls ? (T)(object)Enclose(routine, n, balls.Bits) : (T)(object)((Doubles)(object)ring).From(Round(routine, n)));

    private double Round(Func<Enclosure, Enclosure[], Enclosure> routine, int n) =>
        Rounding.ToDouble(bits => Enclose(routine, n, Math.Max(bits, EnclosedSource.FirstBits)));

    private Ball Enclose(Func<Enclosure, Enclosure[], Enclosure> routine, int n, int bits)
    {
        if (!known.TryGetValue((routine, n, bits), out Ball value))
        {
            known[(routine, n, bits)] = value = Enclosure.Evaluate(routine, Ball.From(n, bits));
        }

        return value;
    }
}
