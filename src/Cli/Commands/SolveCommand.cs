using System.CommandLine;
using System.Text.Json.Nodes;
using TransseriesDsl.Cli.Output;
using TransseriesDsl.Dynamic;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;

namespace TransseriesDsl.Cli.Commands;

internal sealed class SolveCommand : SeriesCommand
{
    private readonly Option<bool> general = new("--general") { Description = "Print every family of solutions, with its free constants." };

    public SolveCommand(Terminal terminal)
        : base(terminal, "solve", "equation", "Expand the solution of an equation, as [Equation] does; of an algebraic one, all solutions.") =>
        AddAll(Shared.Near, Shared.Initial, general);

    protected override Declaration Declare(Declaration declaration, ParseResult arguments) =>
        declaration with
        {
            Kind = DeclarationKind.Equation,
            IsGeneral = arguments.GetValue(general),
        };

    protected override void Compute(Request request, Job job)
    {
        if (request.Subject.IsGeneral)
        {
            ReportFamilies(request, job);
            return;
        }

        (string unknown, IReadOnlyList<Transseries> solutions, bool isBasis, IReadOnlyList<FreeTerm> free) = Calculator.Solve(request, job.Context);
        JsonArray list = Start(unknown, isBasis ? "basis" : "solutions", job);
        foreach (Transseries solution in solutions)
        {
            JsonObject json = [];
            list.Add(json);
            Report(solution, unknown + " = ", json, job);
            if (free.Count > 0)
            {
                json["free"] = new JsonArray([.. free.Select(term => new JsonObject { ["monomial"] = term.Monomial, ["larger"] = term.IsLarger })]);
            }
        }

        Remark(free.Where(term => term.IsLarger).Select(term => $"other solutions add the free term {term}, which is larger"), job);
        Remark(isBasis ? ["every solution is a linear combination of these"] : [], job);
    }

    private static JsonArray Start(string unknown, string key, Job job)
    {
        JsonArray list = [];
        job.Answer.Json["unknown"] = unknown;
        job.Answer.Json[key] = list;
        return list;
    }

    private static void Remark(IEnumerable<string> lines, Job job) => job.Answer.Lines.AddRange(job.Answer.Format == Format.Latex ? [] : lines);

    private void ReportFamilies(Request request, Job job)
    {
        (string unknown, List<FoundFamily<Transseries>> families) = Calculator.SolveInGeneral(request, job.Context);
        JsonArray list = Start(unknown, "families", job);
        foreach (FoundFamily<Transseries> family in families)
        {
            JsonObject json = new()
            {
                ["constants"] = new JsonArray([.. family.Constants.Select(name => JsonValue.Create(name))]),
                ["condition"] = family.Condition,
            };
            list.Add(json);
            Report(family.Result, unknown + " = ", json, job);
            Remark(family.Condition.Length == 0 ? [] : [$"  where {family.Condition}"], job);
        }

        Remark(families.Count == 0 ? ["no solution has an expansion"] : [], job);
    }
}
