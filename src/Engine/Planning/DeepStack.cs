using System.Globalization;
using System.Runtime.ExceptionServices;

namespace TransseriesDsl.Engine.Planning;

/// <summary>
/// Runs the engine the same way whatever the host: under the invariant culture, and on a stack large enough
/// that only its own counted depth limits apply.
/// </summary>
internal static class DeepStack
{
    /// <summary>Holds a walk over the deepest formula several times; only deeply nested series, which check the stack, need more.</summary>
    private const int SmallBytes = 16 << 20;

    /// <summary>Leaves 64 KB for each of the 4,000 levels to which series may nest.</summary>
    private const int LargeBytes = 256 << 20;
    private const int PollMilliseconds = 10;

    // .NET Framework commits a whole stack at once, so it starts small. Other runtimes only reserve addresses, and may be short of those.
    private static readonly int[] Sizes =
        typeof(object).Assembly.GetName().Name == "mscorlib" && Type.GetType("Mono.Runtime") is null
            ? [SmallBytes, LargeBytes]
            : [LargeBytes, SmallBytes];

    [ThreadStatic]
    private static bool isDeep;

    /// <summary>
    /// The computation may be started again on another stack. Cancellation frees the caller at once, even in the middle
    /// of one long step; the engine stops at its next.
    /// </summary>
    public static T Run<T>(Func<T> compute, CancellationToken cancellation = default) => isDeep ? compute() : Run(compute, Sizes, cancellation);

    /// <summary>The same for a computation that cannot be started again, such as a step of an enumerator. Its stack does not grow.</summary>
    public static T RunOnce<T>(Func<T> compute, CancellationToken cancellation) =>
        isDeep ? compute() : Run(compute, [.. Sizes.Where(size => size <= Sizes[0])], cancellation);

    /// <summary>Takes the next size if there is no room for a stack, or if it runs out and a larger one follows.</summary>
    public static T Run<T>(Func<T> compute, IReadOnlyList<int> sizes, CancellationToken cancellation)
    {
        T? result = default;
        ExceptionDispatchInfo? failure = null;
        for (int i = 0; i < sizes.Count; i++)
        {
            var thread = new Thread(Guarded, sizes[i]) { IsBackground = true };
            try
            {
                thread.Start();
            }
            catch (OutOfMemoryException) when (i + 1 < sizes.Count)
            {
                continue;
            }

            while (!thread.Join(PollMilliseconds))
            {
                cancellation.ThrowIfCancellationRequested();
            }

            if (failure?.SourceException is not InsufficientExecutionStackException || sizes.ElementAtOrDefault(i + 1) < sizes[i])
            {
                break;
            }
        }

        failure?.Throw();
        return result!;

        void Guarded()
        {
            try
            {
                isDeep = true;
                failure = null;
                CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
                result = compute();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }
}
