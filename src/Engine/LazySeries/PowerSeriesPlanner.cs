using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>The general route: the coefficients are read from the lazy transseries.</summary>
internal sealed record ExpandedPlan(TransseriesPlan Expansion) : PowerSeriesPlan;

/// <summary>Plans a power series: by <see cref="TaylorPlanner"/> if it can, else through the expander.</summary>
internal static class PowerSeriesPlanner
{
    /// <summary>The terms that must be of the right kind at build time. A later one that is not throws when it is read.</summary>
    private const int TermsChecked = 32;

    /// <summary>The steps for each look at the terms after the first.</summary>
    private const long Allowance = 2_000_000;

    public static PowerSeriesPlan Plan(Definition definition, PlanningContext context)
    {
        Declaration source = definition.Source;
        TaylorPlanner.RequirePrime(source);
        PowerSeriesPlan? values = RecurrentSequence.IsDeclaredBy(definition) ? SequencePlanner.Plan(definition, context) : null;
        return (values ?? TryFast(definition, context) ?? PlanExpanded(definition, context)) with
        {
            Type = source.NumberType,
            Modulus = source.Modulus ?? 0,
            Names = source.Signature == Signature.PowerSeriesSystem ? new(definition.Unknowns) : default,
        };
    }

    /// <summary>The fast route has half of the budget, so that the expander can still answer when that runs out.</summary>
    private static PowerSeriesPlan? TryFast(Definition definition, PlanningContext context)
    {
        var work = new Work((context.Work.Limit - context.Work.Spent) / 2, context.Work.Cancellation);
        PowerSeriesPlan? plan = null;
        try
        {
            plan = TaylorPlanner.TryPlan(definition, work, equation => SolutionHeads.Of(equation, context));
        }
        catch (TransseriesException) when (work.Spent > work.Limit && definition.Statements.Count <= 1) { }

        context.Work.Spend(Math.Min(work.Spent, work.Limit));
        return plan;
    }

    private static ExpandedPlan PlanExpanded(Definition definition, PlanningContext context)
    {
        if (definition.Statements.Count > 1)
        {
            throw new RefusalException(
                ProblemId.Undecided,
                "the system does not determine power series from its first coefficients; "
                    + "it needs an equation for each unknown, and either the form u = F(...) or values in Initial that fit",
                SourceSpan.Whole(Part.Text)
            );
        }

        TransseriesPlan plan = TransseriesPlanner.Plan(definition, context);

        // The look at the terms has a budget of its own, and stops quietly where that ends or a term is undecided.
        var work = new Work(context.Work.Limit, context.Work.Cancellation);
        Transseries series = DefinitionExpander.Expand(definition, new PlanningContext(work));
        RequirePowers(series.Terms.Take(1), definition);
        Look(() => series.Terms.Take(TermsChecked));
        Look(() => series.Basis.Count > 1 ? series.Truncate(2).Terms : []);
        return new ExpandedPlan(plan) { Remarks = plan.Remarks };

        void Look(Func<IEnumerable<Term>> terms)
        {
            work.Limit = work.Spent + Allowance;
            try
            {
                RequirePowers(terms(), definition);
            }
            catch (TransseriesException failure) when (failure.Failure != Failure.Undefined) { }
        }
    }

    private static void RequirePowers(IEnumerable<Term> terms, Definition definition)
    {
        foreach (Term term in terms)
        {
            string orSetPoint = definition.Source.At is null ? ", or set At, which is infinity by default" : "";
            string? cause = term switch
            {
                _ when !term.Monomial.TryGetPower(out Rational power) || !power.IsInteger || power.Sign < 0 =>
                    $"the expansion is no power series, since it has the term {term}; return Transseries{orSetPoint}",
                { Coefficient.Value.IsParametric: true } => $"the term {term} holds a parameter; return Transseries",
                _ when definition.Source.NumberType != NumberType.Double && !term.Coefficient.IsRational =>
                    $"the coefficient of the term {term} is not rational; return PowerSeries<double> or Transseries",
                _ => null,
            };
            if (cause is not null)
            {
                throw new RefusalException(ProblemId.NoPowerSeries, cause, SourceSpan.Whole(Part.Text));
            }
        }
    }
}
