using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>The general solution of an equation: a list of series, and for each its constants and its condition.</summary>
internal sealed record FamiliesPlan(
    TransseriesPlan Series,
    bool IsComplex,
    EquatableArray<(EquatableArray<string> Constants, string Condition)> Families
) : Plan;

/// <summary>Plans one program for each family of solutions.</summary>
internal static class FamiliesPlanner
{
    public static FamiliesPlan Plan(Definition definition, PlanningContext context)
    {
        if (definition.Formula is not null)
        {
            throw new RefusalException(ProblemId.BadMethod, "only an equation has families of solutions", SourceSpan.Whole(Part.Text));
        }

        List<FoundFamily<(ExpansionProgram Program, string Terms)>> families = GeneralSolution.Of(definition, context, Program);
        bool isComplex = definition.Source.ReturnsComplex;
        IEnumerable<string> remarks = families.Select(
            (family, i) =>
                FormattableString.Invariant(
                    $"Family {i + 1}: {family.Result.Terms}{(family.Condition.Length == 0 ? "" : " where " + family.Condition)}"
                )
        );
        string scope = isComplex ? "These are all solutions that have an expansion." : "These are all solutions that are real and do not oscillate.";
        var series = new TransseriesPlan(definition.Variable, IsList: true, new(families.Select(family => family.Result.Program)));
        return new FamiliesPlan(series, isComplex, new(families.Select(family => (new EquatableArray<string>(family.Constants), family.Condition))))
        {
            Remarks = new(remarks.Append(families.Count == 0 ? "No solution has an expansion." : scope)),
        };
    }

    private static (ExpansionProgram Program, string Terms) Program(Tower tower, Element value)
    {
        (Element result, string terms) = TransseriesPlanner.Probe(tower, value);
        return (TransseriesPlanner.Route(tower, result, substitutes: true).Program, terms);
    }
}
