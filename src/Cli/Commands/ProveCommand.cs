using System.CommandLine;
using System.Text.Json.Nodes;
using TransseriesDsl.Cli.Output;
using TransseriesDsl.Dynamic;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Cli.Commands;

internal sealed class ProveCommand : FormulaCommand
{
    private readonly Option<bool> trace = new("--trace") { Description = "Print the steps that decide the claim." };
    private readonly Option<string> variables = SharedOptions.Text("--variables", "names", "The variables of an identity in several: \"x, y\".");

    public ProveCommand(Terminal terminal)
        : base(terminal, "prove", "claim", "Decide a claim, as [Prove] does. The exit code is 1 if it is false.") =>
        AddAll(variables, trace, Shared.Format);

    protected override Declaration Declare(Declaration declaration, ParseResult arguments) =>
        declaration with
        {
            Kind = DeclarationKind.Claim,
            Signature = Signature.None,
            Variables = arguments.GetValue(variables),
        };

    protected override Action<string>? Tracer(ParseResult arguments, Answer answer)
    {
        if (!arguments.GetValue(trace))
        {
            return null;
        }

        JsonArray steps = [];
        answer.Json["trace"] = steps;
        return step =>
        {
            steps.Add(step);
            answer.Lines.AddRange(step.Split('\n').Select(line => answer.Format == Format.Latex ? "% " + line : line));
        };
    }

    protected override void Compute(Request request, Job job)
    {
        try
        {
            if (Calculator.Refute(request, job.Context) is { } refutation)
            {
                throw new RefusalException(refutation);
            }

            Conclude(job.Answer, job.Context.Warnings.Any(warning => warning.Id == ProblemId.NumericalZero) ? "true on numerical evidence" : "true");
        }
        catch (RefusalException refusal) when (ExitCodes.Of(refusal.Problem) is ExitCode.FalseClaim or ExitCode.Undecided)
        {
            Conclude(job.Answer, refusal.Problem.Id == ProblemId.FalseClaim ? "false" : "undecided");
            throw;
        }
    }

    private static void Conclude(Answer answer, string verdict)
    {
        answer.Json["verdict"] = verdict;
        answer.Lines.Add(answer.Format == Format.Latex ? $@"\text{{{verdict}}}" : verdict);
    }
}
