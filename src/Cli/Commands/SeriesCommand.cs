using System.CommandLine;
using System.Text.Json.Nodes;
using PeterO.Numbers;
using TransseriesDsl.Balls;
using TransseriesDsl.Cli.Output;
using TransseriesDsl.Cli.Plotting;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Commands;

/// <summary>A command whose answer is the beginning of one or more series.</summary>
internal abstract class SeriesCommand : FormulaCommand
{
    private const int DefaultTerms = 6;
    private const int ComparedDigits = 16;

    private readonly Option<long?> terms = SharedOptions.Count("--terms", $"The number of terms; {DefaultTerms} by default.");
    private readonly Option<long?> truncate = SharedOptions.Count(
        "--truncate",
        "Print Truncate(n): n blocks at every level, which reaches beyond all orders."
    );

    private readonly Option<int[]> compare = new("--compare")
    {
        HelpName = "n",
        Description = "Print the exact value at an integer beside the sum of the terms, with the relative error. Repeatable.",
    };

    protected SeriesCommand(Terminal terminal, string name, string subject, string description)
        : base(terminal, name, subject, description)
    {
        AddAll(terms, truncate, compare, Shared.Format);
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
        series = blocks is null ? series : series.Truncate(blocks.Value);
        try
        {
            new SeriesReport(job.Answer, term => job.Activity = $"Term {term}").Add(series, count, prefix, json);
        }
        catch (TransseriesException) when (job.Arguments.GetValue(compare) is [_, ..] && series.Field.Relations.HasUnknownRemainder)
        {
            // The terms that are known were printed, and the comparison shows the size of the rest.
        }

        Compare(series, count ?? int.MaxValue, json, job);
    }

    private static string Digits(Ball value) =>
        value.Sign == 0 ? "0" : Rounding.ToEDecimal(_ => value.Center, EContext.ForPrecision(ComparedDigits)).ToString().ToLowerInvariant();

    private void Compare(Transseries series, int count, JsonObject json, Job job)
    {
        if (job.Arguments.GetValue(compare) is not [_, ..] indices)
        {
            return;
        }

        Definition definition = Binder.Bind(job.Request!, _ => { });
        if (definition.At.Value is not null || definition.Parameters.Count > 0)
        {
            throw new UsageException("--compare needs an expansion at infinity, without parameters");
        }

        job.Activity = "Comparing";
        var comparison = new SequenceComparison(definition, job.Context, series, count);
        JsonArray rows = [];
        json["comparison"] = rows;
        foreach (int n in indices)
        {
            ComparedValue row = comparison.At(n);
            (string exact, string sum) = (Digits(row.Exact), Digits(row.Truncations.LastOrDefault()));
            double? error = row.Truncations.Length > 0 && row.Error(row.Truncations.Length - 1) is var known && double.IsFinite(known) ? known : null;
            rows.Add(new JsonObject { ["at"] = n, ["exact"] = exact, ["expansion"] = sum, ["error"] = error });
            string line = FormattableString.Invariant($"{definition.Variable} = {n}: exact {exact}, expansion {sum}");
            job.Answer.Lines.Add(error is null ? line : FormattableString.Invariant($"{line}, relative error {error:0.0e+0}"));
        }
    }
}
