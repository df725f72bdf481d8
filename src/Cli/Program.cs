using System.Runtime.InteropServices;
using TransseriesDsl.Cli;
using TransseriesDsl.Cli.Output;

using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    // The first Ctrl+C lets the progress line give the cursor back; a second one kills.
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
});
return await Tool.RunAsync(args, Terminal.OfProcess(), interruption.Token);
