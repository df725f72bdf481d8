using System.CommandLine;
using System.Text.Json.Nodes;
using TransseriesDsl.Cli.Output;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Commands;

internal sealed class SolveCommand : SeriesCommand
{
    public SolveCommand(Terminal terminal)
        : base(terminal, "solve", "equation", "Expand the solution of an equation, as [Equation] does; of an algebraic one, all real solutions.") =>
        AddAll(Shared.Near, Shared.Initial);

    protected override Declaration Declare(Declaration declaration, ParseResult arguments) => declaration with { Kind = DeclarationKind.Equation };

    protected override void Compute(Request request, Job job)
    {
        Definition definition = Binder.Bind(request, job.Context.Warn);
        if (definition.Statements.Count > 1)
        {
            const string Message = "solve takes one equation; for the power series of a system, use emit --as series-rational";
            throw new RefusalException(ProblemId.Undecided, Message, SourceSpan.Whole(Part.Text));
        }

        IReadOnlyList<Transseries> solutions = Algebraic(definition, job.Context) is [_, ..] all
            ? all
            : [DefinitionExpander.Expand(definition, job.Context)];
        JsonArray list = [];
        job.Answer.Json["unknown"] = definition.Unknowns[0];
        job.Answer.Json["solutions"] = list;
        foreach (Transseries solution in solutions)
        {
            JsonObject json = [];
            list.Add(json);
            Report(solution, definition.Unknowns[0] + " = ", json, job);
        }
    }

    /// <summary>All real solutions, where they can be listed. Otherwise the search for a single one gives the answer or the reason.</summary>
    private static IReadOnlyList<Transseries> Algebraic(Definition definition, PlanningContext context)
    {
        try
        {
            return definition.Near is null && definition.Initial.Count == 0 ? DefinitionExpander.Solutions(definition, context) : [];
        }
        catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Undecided)
        {
            return [];
        }
    }
}
