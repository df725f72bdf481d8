using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>A program for doubles, with the code that encloses its constants to any precision.</summary>
/// <param name="Program">The recurrences.</param>
/// <param name="Routines">The code.</param>
/// <param name="Constants">For each constant of the program, the number of its routine.</param>
/// <param name="Sequences">The same for each sequence, whose routine takes the index.</param>
internal sealed record RealPlan(TaylorPlan Program, BallProgram Routines, EquatableArray<int> Constants, EquatableArray<int> Sequences)
    : PowerSeriesPlan;

/// <summary>The fast route: a formula or an equation straight to a program over Laurent series.</summary>
internal static class TaylorPlanner
{
    /// <summary>The plan of a formula in t, at 0 from the right, over the rationals; null if this route declines it.</summary>
    public static TaylorPlan? TryPlan(Formula formula, Work work)
    {
        var source = new Declaration(DeclarationKind.Expansion, "", "") { Signature = Signature.PowerSeries, NumberType = NumberType.Rational };
        return (TaylorPlan?)TryPlan(new Definition(source, "t", new Point(new Number(0), 1)) { Formula = formula }, work, null);
    }

    /// <summary>A formula that passes through fractional powers, as cos(sqrt(x)) does, is tried again in a root of the local variable.</summary>
    public static PowerSeriesPlan? TryPlan(Definition definition, Work work, HeadSource? judge)
    {
        for (int ramification = 1; ramification <= SeriesPowers.RamificationLimit;)
        {
            var lowering = new FormulaLowering(work, HasSmallPrime(definition), judge);
            PowerSeriesPlan? plan = DeclinedException.Attempt(() => Plan(definition, lowering, ramification));
            if (plan is not null || lowering.Powers.MissingRoot == 1 || definition.Formula is null)
            {
                return lowering.Constants.IsUnproved ? null : plan;
            }

            ramification *= lowering.Powers.MissingRoot;
        }

        return null;
    }

    public static void RequirePrime(Declaration source)
    {
        if (source.Modulus is { } modulus && !WordModulus.IsPrime(modulus))
        {
            throw new RefusalException(
                ProblemId.BadProperty,
                FormattableString.Invariant($"Modulus must be a prime, and {modulus} is not"),
                SourceSpan.Whole(Part.Modulus)
            );
        }
    }

    /// <summary>Whether an index can reach the modulus.</summary>
    private static bool HasSmallPrime(Definition definition) =>
        definition.Source.NumberType == NumberType.ModInt && definition.Source.Modulus < Tuning.IndexLimit;

    private static PowerSeriesPlan Plan(Definition definition, FormulaLowering lowering, int ramification)
    {
        string Print(Formula formula) => FormulaPrinter.Print(lowering.Constants.Spell(formula), definition.Variable);
        (NumberType type, Work work) = (definition.Source.NumberType, lowering.Field.Work);
        Element? centre = lowering.Centre(definition.At);
        SeriesNode[] results = Lower(definition, lowering, centre, ramification);
        var scheduler = new Scheduler(results, work);
        TaylorPlan plan = scheduler.Schedule(Print) with
        {
            LocalVariable = SeriesText.LocalVariable(definition.Variable, centre is null ? null : (-centre).ToString()),
            Ramification = ramification,
        };
        if (!plan.IsRational)
        {
            DeclinedException.Unless(type == NumberType.Double);
            return WithConstants(plan, definition, scheduler, lowering.Constants, work);
        }

        // Modulo a prime, a recurrence serves only the exact coefficients that stand in once an index reaches the prime.
        if (results.Length > 1 || (type == NumberType.ModInt && !HasSmallPrime(definition)))
        {
            return plan;
        }

        HolonomicRecurrence? recurrence = RecurrenceFinder.Read(results[0]) ?? DeclinedException.Attempt(() =>
            {
                var algebra = new DifferentialAlgebra(work);
                var closure = new HolonomicClosure(algebra, lowering.Constant);
                ClosureElement variable = centre is null
                    ? RationalFunction.Monomial(-1)
                    : algebra.Add(RationalFunction.Variable, closure.Lower(centre));
                return RecurrenceFinder.Derive(algebra.Annihilator(closure.Lower(definition, variable)), results[0], work);
            });
        bool isFaster = type == NumberType.Rational || (type == NumberType.Double && plan.Steps.Any(step => step is not LinearStep));
        return recurrence is not null && isFaster
            ? plan with { Steps = default, Results = default, Recurrence = recurrence, Ramification = 1 }
            : plan with { Recurrence = recurrence };
    }

    private static SeriesNode[] Lower(Definition definition, FormulaLowering lowering, Element? centre, int ramification)
    {
        SeriesField field = lowering.Field;
        int side = definition.At.Side;

        // Under a root, t is positive, and the local variable is side * t^ramification.
        Laurent root = ((Laurent)side).Raise(centre is null ? -ramification : ramification);
        SeriesScope scope = ramification == 1
            ? new(SeriesScope.Coordinate(centre), centre, side) { IsOutermost = true }
            : new(root + (centre ?? Element.Zero), centre, 1) { IsOutermost = true };
        Laurent[] values = definition.Formula is { } formula
            ? [lowering.Lower(formula, scope)]
            : lowering.Equations.Solve(definition, isOutermost: true);
        if (definition.Source.Signature != Signature.PowerSeriesSystem)
        {
            values = [values[EquationLowering.Principal(definition)]];
        }

        DeclinedException.Unless(values.All(value => field.LowerBound(value) >= 0));
        if (ramification > 1)
        {
            SeriesNode spread = field.Store(values[0], 0);
            var section = new SectionNode(field.NextId(), spread, ramification)
            {
                Caption = text => SeriesCaptions.At(text.Of(spread), SeriesCaptions.Power(text.Of(Laurent.Variable), new Rational(1, ramification))),
            };
            values = [field.Compose(section, Laurent.Variable.Times((Rational)side))];
        }

        return Array.ConvertAll(values, value => field.Store(value, 0));
    }

    private static RealPlan WithConstants(TaylorPlan plan, Definition definition, Scheduler scheduler, SeriesConstants constants, Work work)
    {
        var code = new BallLowering(definition, new PlanningContext(work));
        EquatableArray<int> Routines(IEnumerable<Formula> formulas) =>
            new(formulas.Select(formula => code.Value(constants.Spell(formula), Point.Infinity)));
        try
        {
            EquatableArray<int> values = Routines(scheduler.Constants.Select(Known.Literal)),
                sequences = Routines(scheduler.Sequences.Select(number => constants.Sequences[number]));
            return new(plan with { Type = NumberType.Double }, code.Program, values, sequences);
        }
        catch (RefusalException)
        {
            throw new DeclinedException();
        }
    }
}
