using System.CommandLine;
using TransseriesDsl.Cli.Output;
using TransseriesDsl.Engine.Claims;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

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
        Definition definition = Binder.Bind(request, job.Context.Warn);
        (Interpreter interpreter, Location home) = DefinitionExpander.Start(definition, job.Context);
        Tower tower = interpreter.Tower;
        Answer answer = job.Answer;
        var finder = new LimitFinder(interpreter);
        Tendency found = definition.At.IsOneSided ? finder.Of(definition, home) : FromTheRight(finder, definition.Formula!, home, tower, answer);
        Limit limit = DefinitionExpander.Wrap(tower, LimitPlanner.Representative(found, tower)).Limit;
        answer.Notes.AddRange(tower.Conditions.Remarks.Select(remark => char.ToLowerInvariant(remark[0]) + remark[1..^1]));
        answer.Lines.Add(answer.Format == Format.Latex ? limit.ToLatex() : limit.ToString());
        if (answer.Format == Format.Json)
        {
            answer.Json["limit"] = limit.ToString();
            answer.Json["latex"] = limit.ToLatex();
            answer.Json["value"] = SeriesReport.Approximate(limit.Value);
        }
    }

    /// <summary>The limit from the right, or from the left if the formula is defined only there.</summary>
    private static Tendency FromTheRight(LimitFinder finder, Formula formula, Location home, Tower tower, Answer answer)
    {
        RefusalException? undefined = null;
        Location left = home with { Side = -1 };
        if (finder.IfDefined(formula, home, ref undefined) is not { } limit)
        {
            return LimitFinder.Checked(finder.IfDefined(formula, left, ref undefined) ?? throw undefined!);
        }

        _ = LimitFinder.Checked(limit);
        try
        {
            if (finder.IfDefined(formula, left, ref undefined) is { } other && !other.Is(limit, tower.Field))
            {
                answer.Notes.Add($"this is the limit from the right; the left side gives {other}");
                answer.Json["left"] = other.ToString();
            }
        }
        catch (Exception failure) when (FormulaBands.MayHelp(failure))
        {
            answer.Notes.Add($"this is the limit from the right; on the left side, {Problem.Of(failure).Message}");
        }

        return limit;
    }
}
