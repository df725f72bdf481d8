using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Precise;

/// <summary>The start of an expansion, as formulas.</summary>
/// <param name="Sum">Its first terms.</param>
/// <param name="Error">The size of the next ones.</param>
/// <param name="Limit">Its limit, if that is finite.</param>
internal sealed record Seed(Formula Sum, Formula Error, Formula? Limit);

/// <summary>What numerical evaluation needs from the expander.</summary>
internal static class Landmarks
{
    public static Point Destination(Definition definition, PlanningContext context) => throw Missing();

    public static Ball Enclose(Definition definition, int bits, PlanningContext context) => throw Missing();

    public static Seed SeedOf(Definition definition, PlanningContext context) => throw Missing();

    public static Formula? Limit(Definition definition, PlanningContext context) => null;

    public static Func<Unknown, Formula> InitialValues(Definition equation, PlanningContext context) => equation.Near is null && equation.Initial.Count > 0
        ? unknown => equation.Initial.FirstOrDefault(condition => condition.Unknown == unknown.Name && condition.Order == unknown.Order)?.Value ?? new Number(0)
        : throw Missing();

    private static RefusalException Missing() => new(ProblemId.Undecided, "this needs an expansion, which is not implemented", SourceSpan.Whole(Part.Text));
}
