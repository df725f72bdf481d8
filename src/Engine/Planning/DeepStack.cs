using System.Globalization;
using System.Runtime.ExceptionServices;

namespace TransseriesDsl.Engine.Planning;

/// <summary>
/// Runs the engine the same way whatever the host: under the invariant culture, and on a stack large enough
/// that only its own counted depth limits apply.
/// </summary>
internal static class DeepStack
{
    private const int Bytes = 256 << 20;
    private const int PollMilliseconds = 10;

    /// <summary>Cancellation frees the caller at once, even in the middle of one long step; the engine stops at its next.</summary>
    public static T Run<T>(Func<T> compute, CancellationToken cancellation = default)
    {
        T? result = default;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Guarded, Bytes) { IsBackground = true };
        thread.Start();
        while (!thread.Join(PollMilliseconds))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        failure?.Throw();
        return result!;

        void Guarded()
        {
            try
            {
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
