using TransseriesDsl.Cli.Output;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Commands;

internal sealed class ExpandCommand(Terminal terminal) : SeriesCommand(terminal, "expand", "formula", "Expand a formula, as [Expansion] does.")
{
    protected override void Compute(Request request, Job job) =>
        Report(DefinitionExpander.Expand(Binder.Bind(request, job.Context.Warn), job.Context), string.Empty, job.Answer.Json, job);
}
