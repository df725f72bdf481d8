namespace TransseriesDsl;

/// <summary>
/// Counts steps, so that every machine gives up at the same place, and observes cancellation.
/// A step is about one operation on small fractions: some 100 nanoseconds.
/// </summary>
internal sealed class Work(long limit, CancellationToken cancellation)
{
    public const long DefaultLimit = 50_000_000;

    public long Limit { get; set; } = limit;

    public long Spent { get; private set; }

    public CancellationToken Cancellation { get; set; } = cancellation;

    public void Spend(long steps)
    {
        Cancellation.ThrowIfCancellationRequested();
        Spent += steps;
        if (Spent > Limit)
        {
            throw new TransseriesException(Failure.Limit, "the computation passes the work limit");
        }
    }
}
