using System.Collections;
using System.Diagnostics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Taylor;

namespace TransseriesDsl;

/// <summary>
/// The Taylor coefficients of a function, computed when they are first read and then kept. They belong to the powers of the
/// local variable: <c>x - a</c> at a point <c>a</c>, and <c>1/x</c> at infinity. Any number of threads may read one series.
/// As a sequence it has no end, so use <c>Take</c>.
/// </summary>
/// <typeparam name="T"><see cref="Rational"/>, <see cref="double"/> or <see cref="ModInt"/>.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
[DebuggerTypeProxy(typeof(PowerSeriesView<>))]
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(EndlessJsonConverter))]
#endif
public sealed partial class PowerSeries<T> : IEnumerable<T>
{
    /// <summary>The coefficients that <see cref="ToString()"/> shows, which fit a line of the debugger.</summary>
    private const int ShownTerms = 6;

    private readonly object gate = new();
    private readonly Func<SeriesProgram, Func<int, CancellationToken, T>> run;
    private readonly long modulus;
    private readonly SeriesProgram? program;
    private readonly string variable;

    /// <summary>Called by one thread at a time; it stays usable after any exception.</summary>
    private Func<int, CancellationToken, T>? read;

    /// <param name="program">The recurrences, which must hold over the rationals.</param>
    /// <param name="run">Runs a program in this type of coefficient.</param>
    /// <param name="modulus">The prime of residues.</param>
    internal PowerSeries(SeriesProgram program, Func<SeriesProgram, Func<int, CancellationToken, T>> run, long modulus = 0) =>
        (this.program, this.run, this.modulus, variable) = (program, run, modulus, program.LocalVariable);

    /// <summary>A series that is known by its coefficients only.</summary>
    internal PowerSeries(
        Func<int, CancellationToken, T> read,
        string variable,
        Func<SeriesProgram, Func<int, CancellationToken, T>> run,
        long modulus = 0
    ) =>
        (this.read, this.run, this.modulus, this.variable) = (read, run, modulus, variable);

    /// <summary>The coefficient of <c>(x - a)^index</c> at a point <c>a</c>, or of <c>1/x^index</c> at infinity.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is negative, or 2^28 or more.</exception>
    /// <exception cref="TransseriesException">The coefficient does not exist in <typeparamref name="T"/>, or lies past a stated limit.</exception>
    public T this[int index] => GetCoefficient(index, CancellationToken.None);

    /// <summary>The same as the indexer, but it can be cancelled. The series stays usable afterwards.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is negative, or 2^28 or more.</exception>
    /// <exception cref="TransseriesException">The coefficient does not exist in <typeparamref name="T"/>, or lies past a stated limit.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public T GetCoefficient(int index, CancellationToken cancellationToken)
    {
        if ((uint)index >= Tuning.IndexLimit)
        {
            throw new ArgumentOutOfRangeException(nameof(index), index, "The index must be at least 0 and below 2^28.");
        }

        Readers.Enter(gate, cancellationToken);
        try
        {
            return (read ??= run(program!))(index, cancellationToken);
        }
        finally
        {
            Monitor.Exit(gate);
        }
    }

    /// <summary>The coefficients from index 0 on, zeros included and without end.</summary>
    public IEnumerator<T> GetEnumerator()
    {
        for (int index = 0; ; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The first six coefficients as a formula, such as <c>x - x^3/6 + x^5/120 + O(x^6)</c>.</summary>
    public override string ToString() => ToString(ShownTerms);

    /// <summary>
    /// The first coefficients as a formula with its remainder, in every culture alike. It ends early before one that does not exist.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The number of terms is negative.</exception>
    public string ToString(int terms) => SeriesText.Write(Existing(Natural(terms, nameof(terms))), variable);

    /// <summary>The first coefficients, as far as they can be read.</summary>
    internal List<T> Existing(int count)
    {
        List<T> coefficients = [];
        try
        {
            while (coefficients.Count < count)
            {
                coefficients.Add(this[coefficients.Count]);
            }
        }
        catch (TransseriesException) { }

        return coefficients;
    }

    private static int Natural(int value, string name) =>
        value >= 0 ? value : throw new ArgumentOutOfRangeException(name, value, "The number must not be negative.");
}

/// <summary>What the debugger shows of a series: the coefficients that are cheap in every type.</summary>
internal sealed class PowerSeriesView<T>(PowerSeries<T> series)
{
    [DebuggerBrowsable(DebuggerBrowsableState.RootHidden)]
    public T[] Coefficients => [.. series.Existing(Tuning.DirectFractions)];
}
