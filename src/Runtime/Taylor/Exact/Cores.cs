using System.Runtime.ExceptionServices;

namespace TransseriesDsl.Taylor;

/// <summary>Spreads independent jobs over the processor's cores when they are large enough to gain.</summary>
internal static class Cores
{
    /// <param name="count">The number of jobs.</param>
    /// <param name="cost">Their cost together, in units of about 100 nanoseconds.</param>
    /// <param name="job">Runs one of them.</param>
    /// <param name="cancellation">Observed between jobs.</param>
    public static void For(int count, long cost, Action<int> job, CancellationToken cancellation)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        int workers = cost < 10_000 ? 1 : Math.Min(count, Environment.ProcessorCount);
        if (workers > 1)
        {
            Parallel.For(0, workers, Work);
        }
        else
        {
            Work(0);
        }

        failure?.Throw();

        void Work(int worker)
        {
            try
            {
                for (int i; failure is null && (i = Interlocked.Increment(ref next)) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    job(i);
                }
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }
}
