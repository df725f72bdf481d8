using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>Evaluators with run-time parameters. No range can be fixed at build time, so each way bounds its own error as it runs.</summary>
internal static class Parametric
{
    public const int Terms = 8;

    public static AccuratePlan Complete(AccuratePlan plan, Definition definition, EvaluatorContext context, ReferenceValues references)
    {
        Gate? series = context.Seed(definition, Terms);

        // An expansion that needs a sign of the parameters still serves the calls in which they have it.
        Definition expanded = definition;
        foreach (FactKind kind in definition.Formula is not null && context.Solvers.Plans.Count == 0 ? new[] { FactKind.NotZero, FactKind.Positive } : [])
        {
            series ??= context.Seed(expanded = definition.Assuming(kind), Terms);
        }

        Gate holds = context.Lower(expanded.OneWhereFactsHold());
        series = series is null || holds.IsIncomplete ? series : holds * series;
        bool hasCases = plan.Formula.Has(Traits.Piecewise);
        List<string> remarks =
        [
            series is null
                ? "The formula is evaluated with a running error bound, in double-double where doubles do not reach 4 ulps."
                : $"The formula is evaluated with a running error bound, in double-double where doubles do not reach 4 ulps. The expansion, {context.TryExpand(expanded, 1)?.Start ?? "from the other side"}, takes over where its next terms are under an ulp.",
            plan.LastResort is null
                ? "Where no bound reaches 4 ulps times the condition number, the result is NaN."
                : "Where no bound reaches 4 ulps times the condition number, ball arithmetic gives the value; it is slow and allocates.",
        ];
        if ((plan.LastResort is null || plan.Formula.Has(Operation.Solve)) && Shortfall(definition, context, references, series) is { } warning)
        {
            context.Context.Warn(warning);
            remarks.Add($"Warning: {warning.Message}.");
        }

        return plan with
        {
            TriesPlain = plan.Formula.IsRough,
            Expansion = series?.ToRoutine(),
            TrustsExpansion = !hasCases && context.TryExpand(expanded, 1) is { HasExponentials: false },
            Remarks = new(remarks),
        };
    }

    /// <summary>Tries ordinary values of the parameters at a few arguments, to tell of a solver that does not reach them.</summary>
    private static Problem? Shortfall(Definition definition, EvaluatorContext context, ReferenceValues references, Gate? series)
    {
        int count = context.ParameterNames.Count;
        Wide[][] trials =
        [
            .. new[] { 1, -1, 0.25 }.SelectMany(scale =>
                new[] { 1, -1 }.Select(order =>
                    Enumerable.Range(0, count + 1).Select(i => (Wide)(scale * (0.7 + (0.6 * (order > 0 ? i - 1 : count - i))))).ToArray()
                )
            ),
        ];
        Wide[] v = trials.FirstOrDefault(trial => definition.Facts.All(fact => !context.Compile(context.Lower(fact.Value)).Run(trial).IsNegative))
            ?? trials[0];
        double end = definition.At.Value is null ? 0 : context.Place(definition.At).ToDouble();
        DoubleRange domain =
            definition.Domain is { } declared ? Domains.Declared(declared, context)
            : definition.IsTwoSided() ? new(double.NegativeInfinity, double.PositiveInfinity)
            : definition.At.Side > 0 ? new(end, double.PositiveInfinity)
            : new(double.NegativeInfinity, end);
        CompiledRoutine? expansion = series is null ? null : context.Compile(series);
        foreach (double x in new[] { 0.01, 0.7, 13, 1e3, 1e6 }.SelectMany(size => new[] { size, -size }).Where(domain.Contains))
        {
            v[0] = x;
            bool Serves(Wide result) => result.IsWithin(references.Target.WideTolerance);
            if (
                !(expansion?.Run(v) is { IsFinite: true } sum && Serves(sum))
                && references.Code.Run(v) is var value
                && !Serves(value)
                && (references.LastResort is null || value.IsUnknown)
            )
            {
                string values = string.Join(", ", context.ParameterNames.Select((name, i) => $"{name} = {Decimals.Short(v[i + 1].ToDouble())}"));
                string message =
                    $"4 ulps cannot be reached at {definition.Variable} = {Decimals.Short(x)} with {values}, where the result is NaN; set Domain to leave such arguments out";
                return new Problem(ProblemId.Inaccurate, message, SourceSpan.Whole(Part.Text));
            }
        }

        return null;
    }
}
