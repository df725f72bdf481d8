namespace TransseriesDsl;

/// <summary>
/// The Taylor coefficients of a function, computed when they are first read and then kept.
/// Any number of threads may read one series.
/// </summary>
/// <typeparam name="T"><see cref="Rational"/>, <see cref="double"/> or <see cref="ModInt"/>.</typeparam>
public sealed class PowerSeries<T>
{
    private readonly object gate = new();
    private readonly Func<int, CancellationToken, T> read;

    /// <param name="read">Called by one thread at a time; it stays usable after any exception.</param>
    internal PowerSeries(Func<int, CancellationToken, T> read) => this.read = read;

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
        if ((uint)index >= Taylor.Tuning.IndexLimit)
        {
            throw new ArgumentOutOfRangeException(nameof(index), index, "The index must be at least 0 and below 2^28.");
        }

        // A reader that waits for another still answers to its own token.
        do
        {
            cancellationToken.ThrowIfCancellationRequested();
        } while (!Monitor.TryEnter(gate, millisecondsTimeout: 20));

        try
        {
            return read(index, cancellationToken);
        }
        finally
        {
            Monitor.Exit(gate);
        }
    }
}
