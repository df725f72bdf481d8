using System.ComponentModel;
using System.Numerics;
using TransseriesDsl.Balls;
using TransseriesDsl.Taylor;
using Index = (int I, int J, int K, int L);

namespace TransseriesDsl.CompilerServices;

/// <summary>The base of the class that is generated for a series in several variables: recurrences that run in any ring.</summary>
/// <param name="variables">The local variables as the series prints them.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class MultiProgram(params string[] variables)
{
    private RealConstants? constants;

    /// <summary>The exact series.</summary>
    public MultiSeries<Rational> ToRationals() => new(variables, Exact());

    /// <summary>The series in floating point.</summary>
    public MultiSeries<double> ToDoubles()
    {
        Func<Index, CancellationToken, Rational> exact = Exact();
        return Floating((index, cancellation) => exact(index, cancellation).ToDouble());
    }

    /// <summary>The series in floating point, of a program with irrational constants.</summary>
    public MultiSeries<double> ToReals()
    {
        var balls = new RisingPrecision<MultiCoefficients<Ball>>(bits => Start<Ball, Enclosures>(new(bits)));
        return Floating((index, cancellation) => balls.Round(series => series.Read(index, cancellation)));
    }

    /// <summary>The series modulo a prime. Once the recurrences divide by it, the coefficients are the residues of the exact ones.</summary>
    public MultiSeries<ModInt> ToResidues(long prime)
    {
        Func<Index, CancellationToken, Rational> exact = Exact();
        MultiCoefficients<ulong>? residues = null;
        return new(variables, (index, cancellation) =>
        {
            try
            {
                return ModInt.Reduced(
                    (long)(residues ??= Start<ulong, WideResidues>(new((ulong)prime, Kernel.Best))).Read(index, cancellation),
                    prime
                );
            }
            catch (DivideByZeroException)
            {
                return ModularSource.Residue(exact(index, cancellation), "the coefficient", prime);
            }
        });
    }

    /// <summary>Sets up the recurrences afresh, and returns the series that is the result.</summary>
    public abstract MultiCoefficients<T> Start<T, TRing>(TRing ring)
        where T : struct
        where TRing : struct, IRing<T>;

    /// <summary>An integer that is too long for a literal.</summary>
    protected static BigInteger Digits(string digits) => Rational.Parse(digits, provider: null).Numerator;

    /// <summary>The value of a routine, as a number of the ring.</summary>
    protected T Number<T, TRing>(TRing ring, Func<Enclosure, Enclosure[], Enclosure> routine)
        where T : struct
        where TRing : struct, IRing<T> => (constants ??= new()).Value<T, TRing>(ring, routine, 0);

    private Func<Index, CancellationToken, Rational> Exact()
    {
        MultiCoefficients<Rational>? series = null;
        return (index, cancellation) => (series ??= Start<Rational, Fractions>(default)).Read(index, cancellation);
    }

    /// <summary>As in one variable, the program runs twice, once with noise, and the certain way serves where the runs disagree.</summary>
    private MultiSeries<double> Floating(Func<Index, CancellationToken, double> certain)
    {
        MultiCoefficients<DoubleDouble>? pairs = null;
        MultiCoefficients<double>? noisy = null;
        return new(variables, (index, cancellation) =>
        {
            int degree = index.I + index.J + index.K + index.L;
            if (degree < Tuning.DirectFractions)
            {
                return certain(index, cancellation);
            }

            double value = (pairs ??= Start<DoubleDouble, DoubleDoubles>(default)).Read(index, cancellation).Hi,
                other = (noisy ??= Start<double, Doubles>(new(new Doubles.Noise()))).Read(index, cancellation);
            return DoubleSource.IsTrusted(Math.Abs(value - other), Math.Abs(value), degree) ? value : certain(index, cancellation);
        });
    }
}
