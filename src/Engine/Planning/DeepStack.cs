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

    public static T Run<T>(Func<T> compute)
    {
        T? result = default;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Guarded, Bytes) { IsBackground = true };
        thread.Start();
        thread.Join();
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
