using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Tests.Expansions;

/// <summary>Short ways to put a declaration through the engine.</summary>
internal static class Declared
{
    public static Declaration Expansion(string text, string? at = null, string? assume = null) =>
        new(DeclarationKind.Expansion, "F", text)
        {
            Signature = Signature.Transseries,
            At = at,
            Assume = assume,
        };

    public static Declaration Equation(string text, string? near = null, string? at = null, string name = "Y") =>
        new(DeclarationKind.Equation, name, text)
        {
            Signature = Signature.Transseries,
            Near = near,
            At = at,
        };

    public static Declaration Claim(string text, string? at = null, string? assume = null) =>
        new(DeclarationKind.Claim, "Claims", text) { At = at, Assume = assume };

    public static IReadOnlyList<Problem> Problems(Declaration subject, params Declaration[] siblings) =>
        Planner.Plan(new Request(subject, siblings), Context()).Problems;

    public static PlanningContext Context(Action<string>? trace = null) => new(new Work(Work.DefaultLimit, default)) { Trace = trace };

    public static string[] Terms(int count, Declaration subject, params Declaration[] siblings) =>
        DeepStack.Run(() =>
            DefinitionExpander
                .Expand(Binder.Bind(new Request(subject, siblings)), Context())
                .Terms.Take(count)
                .Select(term => term.ToString())
                .ToArray()
        );

    /// <summary>The claim is proved, with no warning.</summary>
    public static void Proved(string claim, string? at = null, params Declaration[] siblings) =>
        Assert.Equal($"{claim}: ", $"{claim}: {string.Join("; ", Problems(Claim(claim, at), siblings).Select(problem => problem.Message))}");

    /// <summary>The two sides are proved equal, and refuted once one of them moves by a term that the message then names.</summary>
    public static void Identity(string left, string right, string perturbation, string? at = null, params Declaration[] siblings)
    {
        Proved($"{left} = {right}", at, siblings);
        Problem refutation = Assert.Single(Problems(Claim($"{left} + {perturbation} = {right}", at), siblings));
        Assert.True(
            refutation.Id == ProblemId.FalseClaim && refutation.Message.EndsWith(" " + perturbation, StringComparison.Ordinal),
            $"{left} = {right}: {refutation.Message}"
        );
    }
}
