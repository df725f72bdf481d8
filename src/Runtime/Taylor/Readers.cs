namespace TransseriesDsl.Taylor;

/// <summary>The threads that read one series take turns.</summary>
internal static class Readers
{
    /// <summary>Takes a monitor. A reader that waits for another still answers to its own token.</summary>
    public static void Enter(object gate, CancellationToken cancellation)
    {
        const int Milliseconds = 20;
        do
        {
            cancellation.ThrowIfCancellationRequested();
        } while (!Monitor.TryEnter(gate, Milliseconds));
    }
}
