using TransseriesDsl.Cli.Output;
using TransseriesDsl.Dynamic;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Cli.Commands;

internal sealed class ExpandCommand(Terminal terminal) : SeriesCommand(terminal, "expand", "formula", "Expand a formula, as [Expansion] does.")
{
    protected override void Compute(Request request, Job job) =>
        Report(Calculator.Series(request, job.Context)[0], string.Empty, job.Answer.Json, job);
}
