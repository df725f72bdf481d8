using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>Evaluators with run-time parameters. No range can be fixed at build time, so each way bounds its own error as it runs.</summary>
internal static class Parametric
{
    public const int Terms = 8;

    public static AccuratePlan Complete(AccuratePlan plan, Definition definition, EvaluatorContext context, ReferenceValues references)
    {
        PrecisePlan? lastResort = plan.LastResort ?? context.Attempt(16, part => PrecisePlanner.Plan(definition.InAnyPrecision(), part));
        List<string> remarks =
        [
            "The formula is evaluated with a running error bound, in double-double where doubles do not reach 4 ulps.",
            lastResort is null
                ? "Where no bound reaches 4 ulps times the condition number, the result is NaN."
                : "Where no bound reaches 4 ulps, ball arithmetic gives the value; it is slow and allocates.",
        ];
        if ((lastResort is null || plan.Formula.Has(Operation.Solve)) && Shortfall(definition, context, references, lastResort is not null) is { } warning)
        {
            context.Context.Warn(warning);
            remarks.Add($"Warning: {warning.Message}.");
        }

        return plan with { TriesPlain = plan.Formula.IsRough, Limit = LimitAtInfinity(definition, context), LastResort = lastResort, Remarks = new(remarks) };
    }

    /// <summary>
    /// The limit at an infinite argument. At any other, no bound on the remainder of the expansion holds for all values of the parameters.
    /// An expansion that needs signs of the parameters serves the calls in which they have them.
    /// </summary>
    private static Routine? LimitAtInfinity(Definition definition, EvaluatorContext context)
    {
        FactKind[] guesses = definition.Formula is not null && context.Solvers.Plans.Count == 0 ? [FactKind.NotZero, FactKind.Positive] : [];
        Definition? expanded = guesses.Select(definition.Assuming).Prepend(definition).FirstOrDefault(own => context.TryExpand(own, 1) is not null);
        if (expanded is null || definition.At.Value is not null || context.TryExpand(expanded, 1)!.LimitPoint() is not { } limit)
        {
            return null;
        }

        Circuit circuit = context.Circuit;
        Gate value = limit.Value is null ? circuit.Constant(limit.Side * double.PositiveInfinity) : context.Lower(limit.Value);
        Gate result = circuit.Call(Builtins.IfPositive, definition.At.Side * circuit.Variable, value, circuit.NotReal);
        result *= context.Lower(expanded.OneWhereFactsHold());
        return result.IsIncomplete ? null : result.ToRoutine();
    }

    /// <summary>Tries ordinary values of the parameters at a few arguments, to tell of a solver that does not reach them.</summary>
    private static Problem? Shortfall(Definition definition, EvaluatorContext context, ReferenceValues references, bool hasLastResort)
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
        foreach (double x in new[] { 0.01, 0.7, 13, 1e3, 1e6 }.SelectMany(size => new[] { size, -size }).Where(domain.Contains))
        {
            v[0] = x;
            Wide value = references.Code.Run(v);
            if (!value.IsWithin(references.Target.WideTolerance) && (!hasLastResort || value.IsUnknown))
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
