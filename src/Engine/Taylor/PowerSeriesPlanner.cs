using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>Plans a power series: by <see cref="TaylorPlanner"/> if it can, else through the expander.</summary>
internal static class PowerSeriesPlanner
{
    public static PowerSeriesPlan Plan(Definition definition, PlanningContext context)
    {
        Declaration source = definition.Source;
        if (source.Modulus is { } modulus && !WordModulus.IsPrime(modulus))
        {
            throw new RefusalException(ProblemId.BadProperty, FormattableString.Invariant($"Modulus must be a prime, and {modulus} is not"), SourceSpan.Whole(Part.Modulus));
        }

        PowerSeriesPlan plan = TaylorPlanner.TryPlan(definition, context.Work, null)
            ?? throw new RefusalException(ProblemId.Undecided, "no recurrence for the coefficients was found", SourceSpan.Whole(Part.Text));
        return plan with
        {
            Type = source.NumberType,
            Modulus = source.Modulus ?? 0,
            Names = source.Signature == Signature.PowerSeriesSystem ? new(definition.Unknowns) : default,
        };
    }
}
