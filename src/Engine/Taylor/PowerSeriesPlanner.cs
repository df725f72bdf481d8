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
        if (source.NumberType == NumberType.ModInt && !WordModulus.IsPrime(source.Modulus ?? 0))
        {
            string cause = source.Modulus is { } modulus ? FormattableString.Invariant($"the modulus {modulus} is not a prime") : "a series of ModInt needs a prime as its Modulus";
            throw new RefusalException(ProblemId.BadProperty, cause, SourceSpan.Whole(source.Modulus is null ? Part.Text : Part.Modulus));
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
