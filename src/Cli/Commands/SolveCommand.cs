using System.CommandLine;
using System.Text.Json.Nodes;
using TransseriesDsl.Cli.Output;
using TransseriesDsl.CompilerServices;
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

        FreeTerm[] free = [];
        IReadOnlyList<Transseries> solutions = Algebraic(definition, job.Context);
        if (solutions.Count == 0)
        {
            (Interpreter interpreter, Location home) = DefinitionExpander.Start(definition, job.Context);
            var solver = new EquationSolver(interpreter, definition, home);
            Element value = solver.Solve();
            solutions = [DefinitionExpander.Wrap(interpreter.Tower, DefinitionExpander.Admit(interpreter.Tower, definition, value))];
            free = solver.FreeTermsOf(value);
        }

        JsonArray list = [];
        job.Answer.Json["unknown"] = definition.Unknowns[0];
        job.Answer.Json["solutions"] = list;
        foreach (Transseries solution in solutions)
        {
            JsonObject json = [];
            list.Add(json);
            Report(solution, definition.Unknowns[0] + " = ", json, job);
            if (free.Length > 0)
            {
                json["free"] = new JsonArray([.. free.Select(term => new JsonObject { ["monomial"] = term.Monomial, ["larger"] = term.IsLarger })]);
            }
        }

        if (job.Answer.Format != Format.Latex)
        {
            job.Answer.Lines.AddRange(free.Where(term => term.IsLarger).Select(term => $"other solutions add the free term {term}, which is larger"));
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
