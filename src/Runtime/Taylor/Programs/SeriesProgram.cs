using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.CompilerServices;

/// <summary>The base of the class that is generated for a power series: recurrences that run in any ring.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract partial class SeriesProgram
{
    /// <summary>The first index at which <see cref="Weights"/> holds, or -1 if the series has no such recurrence.</summary>
    public virtual int RecurrenceStart => -1;

    /// <summary>The distance d between the coefficients that <see cref="Weights"/> relates.</summary>
    public virtual int RecurrenceStride => 1;

    /// <summary>The local variable as the series prints it: <c>x</c>, <c>x - 1</c> or <c>1/x</c>.</summary>
    public virtual string LocalVariable => "t";

    /// <summary>The exact series.</summary>
    public PowerSeries<Rational> ToRationals() => new(this, ExactSource.Create);

    /// <summary>The series in floating point.</summary>
    public PowerSeries<double> ToDoubles() => new(this, DoubleSource.Create);

    /// <summary>The series modulo a prime.</summary>
    public PowerSeries<ModInt> ToResidues(long prime) => new(this, program => new ModularSource(program, prime).Read, prime);

    /// <summary>Sets up the recurrences afresh, and returns the series that is the result.</summary>
    public abstract Coefficients<T> Start<T, TRing>(TRing ring)
        where T : struct
        where TRing : struct, IRing<T>;

    /// <summary>The integers w with <c>w[0] a[n] = w[1] a[n - d] + ... + w[r] a[n - r d]</c>; the first is not zero.</summary>
    public virtual BigInteger[] Weights(BigInteger n) => [];

    /// <summary>The series that has the given first coefficients and then follows <see cref="Weights"/>.</summary>
    protected Coefficients<T> Recur<T, TRing>(TRing ring, Rational[] head)
        where T : struct
        where TRing : struct, IRing<T>
    {
        Coefficients<T>? series = null;
        return series = new(n =>
        {
            if (n < head.Length)
            {
                return ring.From(head[n]);
            }

            BigInteger[] weights = Weights(n);
            T sum = default;
            for (int k = 1; k < weights.Length; k++)
            {
                sum = ring.Add(sum, ring.Times(series![n - (k * RecurrenceStride)], weights[k]));
            }

            return ring.Over(sum, weights[0]);
        });
    }

    /// <summary>An integer that is too long for a literal.</summary>
    protected static BigInteger Digits(string digits) => BigInteger.Parse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);
}
