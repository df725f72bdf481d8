using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>
/// Plans the evaluator of a definite integral or a sum that only balls can compute: certified quadrature at each call, and the expansion
/// in the far range if its remainder is proved: where only the ends of an integral vary, and for Laplace's kind.
/// </summary>
internal static class RangePlanner
{
    public static bool Serves(Definition definition, EvaluatorContext context) =>
        definition.Formula?.Any(node => node is DefiniteIntegral or Accumulation { IsPartialSum: false }) == true
            && context.Function(definition).IsIncomplete;

    public static EvaluatorPlan Plan(Definition definition, Target target, EvaluatorContext context)
    {
        // What is wrong at the declaration's own point is an error; what merely has no expansion still has values.
        TruncatedSeries? expansion = context.TryExpand(definition, (context.ParameterNames.Count > 0 ? 1 : target.Terms) + TruncatedSeries.Spare, 6);
        // A formula with cases that names no point may well have none that reaches infinity.
        bool needsPoint =
            context.ParameterNames.Count == 0
            && (definition.Source.At is not null || !definition.Formula!.Any(node => node.Is(Builtins.IfPositive)));
        if (expansion is null && context.LastFailure is { Problem.Id: ProblemId.Undefined } refusal && needsPoint)
        {
            throw refusal;
        }

        SeveralPlan formulas =
            SeveralPlanner.Formulas(definition, context) with { LastResort = PrecisePlanner.Plan(definition.InAnyPrecision(), context.Context) };
        const string ByQuadrature = "quadrature or summation, which proves its error, takes about a millisecond and allocates. "
            + "The result is NaN where that finds no enclosure, and where an end of a sum is no integer.";
        if (context.ParameterNames.Count > 0)
        {
            return formulas with { Remarks = new[] { "Computed by " + ByQuadrature } };
        }

        Piece? proved = (expansion is null ? null : FarRange(definition, expansion, target, context)) ?? ByWatson(definition, context);
        Piece[] far = proved is null ? [] : [proved];
        string[] remarks = [.. far.Select(piece => $"{new DoubleRange(piece.Lower, piece.Upper)}: {piece.Description}.")];
        string rest = (far.Length > 0 ? "Elsewhere: " : "Computed by ") + ByQuadrature;
        return new AccuratePlan(formulas) { Estimates = far, Remarks = new([.. remarks, rest]) };
    }

    /// <summary>The formula with Watson's series for its integrals, which each call accepts where their errors are small enough.</summary>
    private static Piece? ByWatson(Definition definition, EvaluatorContext context)
    {
        double point = context.Place(definition.At).ToDouble(),
            near = double.IsInfinity(point) ? Math.Sign(point) * 1e9 : point + (definition.At.Side * 1e-9);
        var lowering = new WideLowering(definition, context)
        {
            Integrals = integral => context.Attempt(8, part => new LaplaceIntegral(definition, context, part).Of(integral, near)),
        };
        const string Description = "Watson's series, with a proved remainder, wherever that is negligible";
        return lowering.Of(definition.Formula!) is { IsIncomplete: false } value
            ? new(-double.MaxValue, double.MaxValue, value.ToRoutine(), Description)
            : null;
    }

    private static Piece? FarRange(Definition definition, TruncatedSeries expansion, Target target, EvaluatorContext context)
    {
        int count = Math.Min(expansion.Usable, target.Terms);
        (Gate sum, double point, int side) = (expansion.Sum(count), context.Place(definition.At).ToDouble(), definition.At.Side);
        if (sum.IsIncomplete || double.IsNaN(point)
            || context.Remainders.OfEvaluator(definition, expansion.Truncation(definition.At, count), 8, target.Negligible, isGuess: false)
                is not { } bound)
        {
            return null;
        }

        int power = Wide.Binade(bound.Threshold.Bound);
        double first = double.IsInfinity(point) ? side * Wide.Scale(1, power) : point + (side * Wide.Scale(1, -power)),
            last = Ranks.At(Ranks.Of(point) + (double.IsInfinity(point) ? -side : side));
        string terms = count == 1 ? "1 term" : FormattableString.Invariant($"{count} terms");
        return new(Math.Min(first, last), Math.Max(first, last), context.Remainders.Bounded(sum, definition.At, bound).ToRoutine(),
            $"{terms} of the expansion; proved");
    }
}
