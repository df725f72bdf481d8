using System.Diagnostics;
using System.Text;
using TransseriesDsl.Taylor;

namespace TransseriesDsl;

/// <summary>
/// The Taylor coefficients of a function of up to four variables, computed when they are first read and then kept.
/// Any number of threads may read one series.
/// </summary>
/// <typeparam name="T"><see cref="Rational"/>, <see cref="double"/> or <see cref="ModInt"/>.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompilerServices.EndlessJsonConverter))]
#endif
public sealed class MultiSeries<T>
{
    /// <summary>The total degrees that <see cref="ToString()"/> shows, which fit a line of the debugger.</summary>
    private const int ShownDegrees = 4;

    private readonly object gate = new();
    private readonly string[] variables;
    private readonly Func<(int I, int J, int K, int L), CancellationToken, T> read;

    /// <param name="variables">The local variables.</param>
    /// <param name="read">Called by one thread at a time; it stays usable after any exception.</param>
    internal MultiSeries(string[] variables, Func<(int I, int J, int K, int L), CancellationToken, T> read) =>
        (this.variables, this.read) = (variables, read);

    /// <summary>The local variables in the order of the indices: each variable minus its value at the point.</summary>
    public IReadOnlyList<string> Variables => Array.AsReadOnly(variables);

    /// <summary>The coefficient of the local variables to these powers: <c>series[i, j]</c> belongs to <c>x^i*y^j</c>.</summary>
    /// <exception cref="ArgumentException">There is not one index for each variable.</exception>
    /// <exception cref="ArgumentOutOfRangeException">An index is negative, or 2^28 or more coefficients lie below the one asked for.</exception>
    /// <exception cref="TransseriesException">The coefficient does not exist in <typeparamref name="T"/>, or lies past a stated limit.</exception>
    public T this[params int[] indices] => GetCoefficient(indices, CancellationToken.None);

    /// <summary>The same as the indexer, but it can be cancelled. The series stays usable afterwards.</summary>
    /// <exception cref="ArgumentException">There is not one index for each variable.</exception>
    /// <exception cref="ArgumentOutOfRangeException">An index is negative, or 2^28 or more coefficients lie below the one asked for.</exception>
    /// <exception cref="TransseriesException">The coefficient does not exist in <typeparamref name="T"/>, or lies past a stated limit.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public T GetCoefficient(IReadOnlyList<int> indices, CancellationToken cancellationToken)
    {
        if ((indices ?? throw new ArgumentNullException(nameof(indices))).Count != variables.Length)
        {
            throw new ArgumentException($"The series needs one index for each of {string.Join(", ", variables)}.", nameof(indices));
        }

        if (indices.Any(index => index < 0) || indices.Aggregate(1.0, (size, index) => size * (index + 1.0)) > Tuning.IndexLimit)
        {
            throw new ArgumentOutOfRangeException(nameof(indices), "No index may be negative, and fewer than 2^28 coefficients may lie below them.");
        }

        Readers.Enter(gate, cancellationToken);
        try
        {
            return read((indices[0], indices.ElementAtOrDefault(1), indices.ElementAtOrDefault(2), indices.ElementAtOrDefault(3)), cancellationToken);
        }
        catch (InsufficientExecutionStackException)
        {
            throw new TransseriesException(Failure.Limit, "the recurrences descend too far for this thread's stack; read lower coefficients first");
        }
        finally
        {
            Monitor.Exit(gate);
        }
    }

    /// <summary>The terms of a total degree below 4 as a formula, such as <c>1 + x + y + 2*x*y + ...</c>.</summary>
    public override string ToString() => ToString(ShownDegrees);

    /// <summary>
    /// The terms of a total degree below an order, in every culture alike. The text ends early before a coefficient that does not exist.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The order is negative.</exception>
    public string ToString(int order)
    {
        var text = new StringBuilder();
        try
        {
            foreach (int[] index in Enumerable.Range(0, order).SelectMany(degree => OfDegree(degree, variables.Length)))
            {
                IEnumerable<string> powers = variables.Zip(index, (name, exponent) => SeriesText.Power(SeriesText.Factor(name), exponent));
                SeriesText.Append(text, this[index], string.Join("*", powers.Where(power => power.Length > 0)), "");
            }
        }
        catch (TransseriesException) { }

        return text.Append(text.Length > 0 ? " + ..." : "...").ToString();
    }

    private static IEnumerable<int[]> OfDegree(int degree, int count) =>
        count == 1
            ? [[degree]]
            : Enumerable.Range(0, degree + 1).SelectMany(rest => OfDegree(rest, count - 1).Select(tail => (int[])[degree - rest, .. tail]));
}
