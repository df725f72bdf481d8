using System.CommandLine;
using TransseriesDsl.Cli.Output;
using TransseriesDsl.Dynamic;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Cli.Commands;

internal sealed class LimitCommand : FormulaCommand
{
    public LimitCommand(Terminal terminal)
        : base(
            terminal,
            "limit",
            "formula",
            "Print the exact limit of a formula. At a constant without a side, it is taken from the right, with a note if the left differs."
        ) => Add(Shared.Format);

    protected override Declaration Declare(Declaration declaration, ParseResult arguments) => declaration with { Signature = Signature.Limit };

    protected override void Compute(Request request, Job job)
    {
        (Limit limit, var left, Problem? leftProblem, IReadOnlyList<string> remarks) = Calculator.LimitFromTheRight(request, job.Context);
        Answer answer = job.Answer;
        if (left is not null)
        {
            answer.Notes.Add($"this is the limit from the right; the left side gives {left}");
            answer.Json["left"] = left.ToString();
        }
        else if (leftProblem is not null)
        {
            answer.Notes.Add($"this is the limit from the right; on the left side, {leftProblem.Message}");
        }

        answer.Notes.AddRange(remarks.Select(remark => char.ToLowerInvariant(remark[0]) + remark[1..^1]));
        answer.Lines.Add(answer.Format == Format.Latex ? limit.ToLatex() : limit.ToString());
        if (answer.Format == Format.Json)
        {
            answer.Json["limit"] = limit.ToString();
            answer.Json["latex"] = limit.ToLatex();
            answer.Json["value"] = SeriesReport.Approximate(limit.Value);
        }
    }
}
