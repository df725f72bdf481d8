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
    private readonly Option<bool> general = new("--general") { Description = "Print every family of solutions, with its free constants." };

    public SolveCommand(Terminal terminal)
        : base(terminal, "solve", "equation", "Expand the solution of an equation, as [Equation] does; of an algebraic one, all solutions.") =>
        AddAll(Shared.Near, Shared.Initial, general);

    protected override Declaration Declare(Declaration declaration, ParseResult arguments) =>
        declaration with { Kind = DeclarationKind.Equation, IsGeneral = arguments.GetValue(general) };

    protected override void Compute(Request request, Job job)
    {
        Definition definition = Binder.Bind(request, job.Context.Warn);
        if (definition.Statements.Count > 1)
        {
            const string Message = "solve takes one equation; for the power series of a system, use emit --as series-rational";
            throw new RefusalException(ProblemId.Undecided, Message, SourceSpan.Whole(Part.Text));
        }

        if (definition.Source.IsGeneral)
        {
            ReportFamilies(definition, job);
            return;
        }

        (Interpreter interpreter, Location home) = DefinitionExpander.Start(definition, job.Context);
        var solver = new EquationSolver(interpreter, definition, home);
        bool isOpen = definition.Near is null && definition.Initial.Count == 0;
        bool isBasis = isOpen && definition.Source.ReturnsComplex && solver.HasBasis;
        Element[] values = (isBasis || (isOpen && solver.IsAlgebraic) ? solver.SolveAll() : []) is [_, ..] all ? all : [solver.Solve()];
        FreeTerm[] free = isBasis ? [] : solver.FreeTermsOf(values[0]);
        Transseries[] solutions = [.. values.Select(y => DefinitionExpander.Wrap(interpreter.Tower, DefinitionExpander.Admit(interpreter.Tower, definition, y)))];
        JsonArray list = Start(definition, isBasis ? "basis" : "solutions", job);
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

        Remark(free.Where(term => term.IsLarger).Select(term => $"other solutions add the free term {term}, which is larger"), job);
        Remark(isBasis ? ["every solution is a linear combination of these"] : [], job);
    }

    private static JsonArray Start(Definition definition, string key, Job job)
    {
        JsonArray list = [];
        job.Answer.Json["unknown"] = definition.Unknowns[0];
        job.Answer.Json[key] = list;
        return list;
    }

    private static void Remark(IEnumerable<string> lines, Job job) => job.Answer.Lines.AddRange(job.Answer.Format == Format.Latex ? [] : lines);

    private void ReportFamilies(Definition definition, Job job)
    {
        List<FoundFamily<Transseries>> families = GeneralSolution.Of(definition, job.Context, DefinitionExpander.Wrap);
        JsonArray list = Start(definition, "families", job);
        foreach (FoundFamily<Transseries> family in families)
        {
            JsonObject json = new() { ["constants"] = new JsonArray([.. family.Constants.Select(name => JsonValue.Create(name))]), ["condition"] = family.Condition };
            list.Add(json);
            Report(family.Result, definition.Unknowns[0] + " = ", json, job);
            Remark(family.Condition.Length == 0 ? [] : [$"  where {family.Condition}"], job);
        }

        Remark(families.Count == 0 ? ["no solution has an expansion"] : [], job);
    }
}
