using TransseriesDsl.Cli.Output;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Commands;

internal sealed class LimitCommand : FormulaCommand
{
    public LimitCommand(Terminal terminal)
        : base(terminal, "limit", "formula", "Print the exact limit of a formula. At a constant without a side, it is taken from the right.") =>
        Add(Shared.Format);

    protected override void Compute(Request request, Job job)
    {
        Limit limit = DefinitionExpander.Expand(Binder.Bind(request, job.Context.Warn), job.Context).Limit;
        Answer answer = job.Answer;
        answer.Lines.Add(answer.Format == Format.Latex ? limit.ToLatex() : limit.ToString());
        if (answer.Format == Format.Json)
        {
            answer.Json["limit"] = limit.ToString();
            answer.Json["latex"] = limit.ToLatex();
            answer.Json["value"] = SeriesReport.Approximate(limit.Value);
        }
    }
}
