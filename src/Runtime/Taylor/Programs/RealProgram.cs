using System.ComponentModel;
using TransseriesDsl.Balls;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.CompilerServices;

/// <summary>The base of the class that is generated for a series with irrational constants, which runs in doubles and in balls only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RealProgram : SeriesProgram
{
    /// <summary>A product of balls costs the square of its length, which is seconds at this index.</summary>
    private const int Reach = 5000;

    private readonly RealConstants constants = new();

    /// <summary>The series in floating point.</summary>
    public PowerSeries<double> ToReals()
    {
        var balls = new RisingPrecision<Coefficients<Ball>>(bits => Start<Ball, Enclosures>(new(bits)));
        DoubleSource? source = null;
        return new((n, cancellation) => (source ??= new(this, Certain)).Read(n, cancellation), LocalVariable, DoubleSource.Create);

        double Certain(int n, CancellationToken cancellation) =>
            n <= Reach
                ? balls.Round(series => series.Read(n, cancellation))
                : throw new TransseriesException(
                    Failure.Limit,
                    FormattableString.Invariant(
                        $"coefficient {n} overflows or loses its digits in doubles, and past index {Reach} no higher precision is tried"
                    )
                );
    }

    /// <summary>The value of a routine, as a number of the ring.</summary>
    protected T Number<T, TRing>(TRing ring, Func<Enclosure, Enclosure[], Enclosure> routine)
        where T : struct
        where TRing : struct, IRing<T> => constants.Value<T, TRing>(ring, routine, 0);

    /// <summary>The series whose coefficient n is the value of a routine at n.</summary>
    protected Coefficients<T> Sequence<T, TRing>(TRing ring, Func<Enclosure, Enclosure[], Enclosure> routine)
        where T : struct
        where TRing : struct, IRing<T> => new(n => constants.Value<T, TRing>(ring, routine, n));
}
