using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>The fast route: a formula or an equation straight to a program over Q((t)).</summary>
internal static class TaylorPlanner
{
    /// <summary>The precision of the irrational constants in a series of doubles.</summary>
    private const int ConstantBits = 128;

    /// <summary>The plan of a formula in t, at 0 from the right, over the rationals; null if this route declines it.</summary>
    public static TaylorPlan? TryPlan(Formula formula, Work work)
    {
        var source = new Declaration(DeclarationKind.Expansion, "", "") { Signature = Signature.PowerSeries, NumberType = NumberType.Rational };
        return TryPlan(new Definition(source, "t", new Point(new Number(0), 1)) { Formula = formula }, work, null);
    }

    public static TaylorPlan? TryPlan(Definition definition, Work work, HeadSource? judge) =>
        DeclinedException.Attempt(() =>
        {
            NumberType type = definition.Source.NumberType;
            bool smallPrime = type == NumberType.ModInt && definition.Source.Modulus < Tuning.IndexLimit;
            var lowering = new FormulaLowering(work, type == NumberType.Double ? ConstantBits : 0, smallPrime, judge);
            SeriesNode[] results = Lower(definition, lowering);
            if (lowering.Constants.IsApproximate)
            {
                RequireAgreement(results, Lower(definition, new FormulaLowering(work, 2 * ConstantBits, smallPrime, judge)), work);
            }

            TaylorPlan plan = new Scheduler(results, work).Schedule(formula => FormulaPrinter.Print(formula, definition.Variable)) with
            {
                IsRounded = lowering.Constants.IsApproximate,
            };

            // Modulo a prime, a recurrence serves only the exact coefficients that stand in once an index reaches the prime.
            if (results.Length > 1 || (type == NumberType.ModInt && !smallPrime))
            {
                return plan;
            }

            HolonomicRecurrence? recurrence = RecurrenceFinder.Read(results[0]);
            if (recurrence is null && !lowering.Constants.IsApproximate)
            {
                recurrence = DeclinedException.Attempt(() => RecurrenceFinder.Derive(definition, results[0], lowering));
            }

            bool suffices =
                recurrence is not null
                && (type == NumberType.Rational || (type == NumberType.Double && plan.Steps.Any(step => step is not LinearStep)));
            return suffices ? plan with { Steps = default, Results = default, Recurrence = recurrence } : plan with { Recurrence = recurrence };
        });

    private static SeriesNode[] Lower(Definition definition, FormulaLowering lowering)
    {
        Rational? centre = lowering.Centre(definition.At);
        Laurent[] values = definition.Formula is { } formula
            ? [lowering.Lower(formula, new SeriesScope(SeriesScope.Coordinate(centre), centre, definition.At.Side) { IsOutermost = true })]
            : lowering.Equations.Solve(definition, isOutermost: true);
        if (definition.Source.Signature != Signature.PowerSeriesSystem)
        {
            values = [values[EquationLowering.Principal(definition)]];
        }

        DeclinedException.Unless(values.All(value => lowering.Field.LowerBound(value) >= 0));
        return Array.ConvertAll(values, value => lowering.Field.Store(value, 0));
    }

    /// <summary>Rounded constants can turn an exact cancellation into a tiny number, which changes with the precision.</summary>
    private static void RequireAgreement(SeriesNode[] coarse, SeriesNode[] fine, Work work)
    {
        for (int i = 0; i < coarse.Length; i++)
        {
            for (int n = 0; n < Tuning.CheckedCoefficients; n++)
            {
                Rational value = fine[i].Require(n, work);
                DeclinedException.Unless((coarse[i].Require(n, work) - value).Abs() * (1L << 62) <= value.Abs());
            }
        }
    }
}
