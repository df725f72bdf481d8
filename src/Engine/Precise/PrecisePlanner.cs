using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Precise;

/// <summary>A value to any precision.</summary>
/// <param name="Program">The code.</param>
/// <param name="Entry">The number of the routine that gives the value.</param>
/// <param name="Parameters">The names of the variable and the parameters, in the method's order.</param>
/// <param name="Used">The parameters in the order in which the routines number them.</param>
internal sealed record PrecisePlan(BallProgram Program, int Entry, EquatableArray<string> Parameters, EquatableArray<string> Used) : Plan;

internal static class PrecisePlanner
{
    public static PrecisePlan Plan(Definition definition, PlanningContext context)
    {
        if (definition.Unknowns.Count > 1)
        {
            throw new RefusalException(
                ProblemId.Undecided,
                "a system has several values; return an AnalyticFunction, which gives each unknown by name",
                SourceSpan.Whole(Part.Text)
            );
        }

        var lowering = new BallLowering(definition, context);
        Formula formula = definition.AsFormula();
        List<string> remarks = ["The result is the true value, rounded once as the context says. It is NaN where the value is not real."];
        int entry = lowering.Value(formula, definition.At);
        if (
            definition.At.Value is { } point
            && !lowering.IsSettled(formula, point, definition.At)
            && LeadingTerms.Continuation(definition, context) is { } limit
        )
        {
            Formula distance = new Call(Builtins.Abs, new Sum(new Variable(), new Negation(point)));
            Formula there = definition.Facts.Count == 0 ? limit : new Product(definition.OneWhereFactsHold(), limit);
            lowering = new BallLowering(definition, context);
            entry = lowering.Value(new Call(Builtins.IfPositive, distance, formula, there), definition.At);
            remarks.Add("At the point of the expansion it is the limit.");
        }

        remarks.Add("A TransseriesException says so if the rounding is still open at the precision cap, or if a singularity is in the way.");
        return new(lowering.Program, entry, definition.Source.Parameters, new(lowering.Parameters)) { Remarks = new(remarks) };
    }
}
