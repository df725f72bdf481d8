using System.CommandLine;
using System.Text.Json.Nodes;
using TransseriesDsl.Cli.Output;

namespace TransseriesDsl.Cli.Commands;

/// <summary>A command whose answer is the beginning of one or more series.</summary>
internal abstract class SeriesCommand : FormulaCommand
{
    private const int DefaultTerms = 6;

    private readonly Option<long?> terms = SharedOptions.Count("--terms", $"The number of terms; {DefaultTerms} by default.");
    private readonly Option<long?> truncate = SharedOptions.Count(
        "--truncate",
        "Print Truncate(n): n blocks at every level, which reaches beyond all orders."
    );

    protected SeriesCommand(Terminal terminal, string name, string subject, string description)
        : base(terminal, name, subject, description)
    {
        AddAll(terms, truncate, Shared.Format);
        Validators.Add(result =>
        {
            if (result.GetResult(terms) is not null && result.GetResult(truncate) is not null)
            {
                result.AddError("Give --terms or --truncate, not both.");
            }
        });
    }

    protected void Report(Transseries series, string prefix, JsonObject json, Job job)
    {
        int? blocks = (int?)job.Arguments.GetValue(truncate);
        int? count = blocks is null ? (int?)job.Arguments.GetValue(terms) ?? DefaultTerms : null;
        new SeriesReport(job.Answer, term => job.Activity = $"Term {term}").Add(
            blocks is null ? series : series.Truncate(blocks.Value),
            count,
            prefix,
            json
        );
    }
}
