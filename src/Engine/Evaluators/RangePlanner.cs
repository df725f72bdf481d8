using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>
/// Plans the evaluator of a definite integral or a sum that only balls can compute: certified quadrature at each call, and the expansion
/// in the far range. Its remainder is proved if only the ends of an integral vary. Otherwise terms beyond all orders are unknown, and the
/// range starts past every scale of the formula, where quadrature has confirmed the expansion.
/// </summary>
internal static class RangePlanner
{
    /// <summary>The expansion must agree with so many values in a row, each twice as far out as the last.</summary>
    private const int Confirmations = 2;

    /// <summary>The far range starts by 2^this or not at all.</summary>
    private const int FarthestStart = 64;

    /// <summary>No more than so many values are computed to find its start, since each may take an eighth of the work.</summary>
    private const int MostValues = 6;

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
        const string ByQuadrature = "quadrature or summation in ball arithmetic, which proves its error, takes milliseconds and allocates. "
            + "The result is NaN where that finds no enclosure, and where an end of a sum is no integer.";
        if (context.ParameterNames.Count > 0)
        {
            return formulas with { Remarks = new[] { "Computed by " + ByQuadrature } };
        }

        Piece[] far = expansion is null ? [] : [.. new[] { FarRange(definition, expansion, target, context) }.OfType<Piece>()];
        string[] remarks = [.. far.Select(piece => $"{new DoubleRange(piece.Lower, piece.Upper)}: {piece.Description}.")];
        string rest = (far.Length > 0 ? "Elsewhere: " : "Computed by ") + ByQuadrature;
        return new AccuratePlan(formulas) { Estimates = far, Remarks = new([.. remarks, rest]) };
    }

    /// <summary>The binade of the square of the most extreme constant of a formula. A bump or a late change of sign needs one to place it.</summary>
    private static int LastScale(Definition definition, EvaluatorContext context) =>
        definition.Formula!.Nodes()
            .Where(node => node.IsConstant() && !node.Any(part => part is Formulas.Binding or Infinity))
            .Select(node => context.Lower(node) is { IsConstant: true, Value: { HasSign: true, IsFinite: true } value } ? value : 1)
            .Append(1)
            .Max(value => 1 + (2 * (int)Math.Min(FarthestStart, Math.Abs(Wide.Binade(value.Hi) + value.Exponent))));

    private static Piece? FarRange(Definition definition, TruncatedSeries expansion, Target target, EvaluatorContext context)
    {
        int count = Math.Min(expansion.Usable, target.Terms);
        (Gate sum, double point, int side) = (expansion.Truncated(count), context.Place(definition.At).ToDouble(), definition.At.Side);
        if (sum.IsIncomplete || double.IsNaN(point))
        {
            return null;
        }

        double Argument(int power) => double.IsInfinity(point) ? side * Wide.Scale(1, power) : point + (side * Wide.Scale(1, -power));
        double last = Ranks.At(Ranks.Of(point) + (double.IsInfinity(point) ? -side : side));
        Piece From(double first, Gate value, string evidence)
        {
            string terms = count == 1 ? "1 term" : FormattableString.Invariant($"{count} terms");
            return new(Math.Min(first, last), Math.Max(first, last), value.ToRoutine(), $"{terms} of the expansion; {evidence}");
        }

        if (context.Remainders.OfEvaluator(definition, expansion.Truncation(definition.At, count), 8, target.Negligible, isGuess: false) is { } bound)
        {
            return From(Argument(Wide.Binade(bound.Threshold.Bound)), context.Remainders.Bounded(expansion.Sum(count), definition.At, bound),
                "proved");
        }

        CompiledRoutine code = context.Compile(sum);
        var function = new BallFunction(definition.InAnyPrecision(), context.Context);
        Wide Truth(double x) =>
            Circuit.ToWide(
                context.Attempt(
                    8,
                    (PlanningContext part) =>
                        (Ball?)EvaluatorContext.Refine(bits => function.Evaluate(Ball.From(x, bits), null, part.Work), target.Bits + 8, 256)
                )
                    ?? Ball.Indeterminate
            );

        for (int power = LastScale(definition, context), agreed = 0, values = 0; power <= FarthestStart && values < MostValues; power++)
        {
            Wide series = code.Run(Argument(power));
            if (!series.IsFinite || !series.IsWithin(target.Negligible))
            {
                agreed = 0;
                continue;
            }

            values++;
            Wide truth = Truth(Argument(power));
            agreed = truth.IsWithin(target.Negligible) && series.AddError(series * target.Negligible).Overlaps(truth) ? agreed + 1 : 0;
            if (agreed == Confirmations)
            {
                Piece piece = From(Argument(power - Confirmations + 1), sum, "only sampled");
                bool isPlain = !double.IsInfinity(point) || new RangeProofs(definition, context).IsFeatureless(new(piece.Lower, piece.Upper));
                return isPlain ? piece : null;
            }

            // A disagreement is a term beyond all orders, which may fall slowly.
            power += agreed == 0 ? values - 1 : 0;
        }

        return null;
    }
}
