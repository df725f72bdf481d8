using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Remainders;

namespace TransseriesDsl.Engine.Evaluators.Series;

/// <summary>The proofs of the expansions that an evaluator and its solvers sum, each on a share of the budget.</summary>
internal sealed class EvaluatorRemainders(EvaluatorContext context)
{
    /// <summary>A proof may take this share of the work: about a tenth of a second.</summary>
    private const int Share = 40;

    /// <summary>From this argument on, so many terms of most primitives have the 20 digits to which a solver's values are good.</summary>
    private const int NearestEnd = 32;

    private const int FarTerms = 18;
    private const double FarTolerance = 1e-20;

    /// <summary>The bound for an evaluator's own function, from a threshold on or from one nearer to the point.</summary>
    /// <param name="definition">The function.</param>
    /// <param name="truncation">Its terms; null if the next one is not known.</param>
    /// <param name="threshold">The X from which a bound is wanted.</param>
    /// <param name="tolerance">The largest relative error that is of use.</param>
    /// <param name="isGuess">Whether the terms may belong to another solution of the equation.</param>
    public RemainderBound? OfEvaluator(Definition definition, Truncation? truncation, Wide threshold, double tolerance, bool isGuess)
    {
        if (truncation is null)
        {
            return null;
        }

        // A solution that has fallen under all doubles has no relative error to speak of.
        bool HasUnderflowed(RemainderBound bound) => isGuess && truncation.Terms.Count == 0 && (bound.Size / bound.Threshold).Shift(2).Bound == 0;
        RemainderBound? Search(Func<Wide, RemainderBound> prove) =>
            RemainderProver.Search(threshold, prove, bound => bound.Relative <= tolerance || HasUnderflowed(bound));
        RemainderBound? ByFormula(RemainderProver prover) =>
            (context.MedianSum(definition) ?? definition.Formula) is { } formula && !isGuess
                ? Search(from => prover.OfFormula(context.WrittenOut(formula), definition.Moved(truncation.At), truncation, from))
                : null;
        RemainderBound? ByEquation(RemainderProver prover) =>
            prover.ResidualOf(definition) is { } residual && ExplicitSystem.UnknownsIn(residual).All(unknown => unknown.Order <= 1)
                ? Search(from => prover.OfEquation(residual, truncation, from, x => context.Compile(context.Function(definition)).Run([x]), isGuess))
                : null;
        RemainderBound? found =
            context.Attempt(Share, part => ByEquation(new(definition, part))) ?? context.Attempt(Share, part => ByFormula(new(definition, part)));
        return found is not null && HasUnderflowed(found) ? found with { Relative = 0 } : found;
    }

    /// <summary>The bound for the terms that a solver starts from, as far from their point as it is close to the next term.</summary>
    /// <param name="definition">The function.</param>
    /// <param name="truncation">Its terms; null if the next one is not known.</param>
    /// <param name="residual">What vanishes on it.</param>
    /// <param name="total">For a sum or a product, its value at an integer.</param>
    public RemainderBound? OfSeed(Definition definition, Truncation? truncation, Formula residual, Func<Wide, Wide>? total) =>
        truncation is null || context.ParameterNames.Count > 0 ? null : context.Attempt(Share / 2, part =>
        {
            var prover = new RemainderProver(definition, part);
            bool isFunctional = ExplicitSystem.UnknownsIn(residual).Any(unknown => unknown.Argument is not null);
            bool isImplicit = ExplicitSystem.UnknownsIn(residual).All(unknown => unknown is { Order: 0, Argument: null });
            bool IsClose(RemainderBound bound) =>
                bound.Size.Over(truncation.Next?.Value ?? 1) <= RemainderProver.LargestFactor
                    || bound.Relative < (isImplicit ? RemainderProver.NewtonTolerance : 1e-23);

            // The terms of a sum have their digits only from there on, and each try nearer to zero is dear.
            RemainderBound? Search(Truncation own) =>
                RemainderProver.Search(definition.At.Value is null && isFunctional ? NearestEnd : 4,
                    from => total is null
                        ? prover.OfEquation(residual, own, from, null, isGuess: false)
                        : prover.OfSum(residual, own, from, () => total(from)),
                    IsClose);

            // The errors of an alternating recurrence cancel, but their bounds add up to X times as much.
            return Search(truncation)
                ?? (isFunctional && truncation.Next is { } next
                    ? Search(truncation with { Next = next with { Monomial = next.Monomial * truncation.Coordinate } })
                    : null);
        });

    /// <summary>
    /// A primitive towards an infinity that is not its own point: the expansion there, plus the constant that one of its values gives.
    /// Null if no value lies within reach of a proof.
    /// </summary>
    public Gate? FarEnd(Definition primitive, Func<Wide, Wide> valueAt)
    {
        (Circuit circuit, Point at) = (context.Circuit, primitive.At);
        TruncatedSeries? expansion =
            valueAt(at.Side * NearestEnd).IsFinite ? context.TryExpand(primitive, FarTerms + TruncatedSeries.Spare, 32) : null;
        if (expansion?.Truncation(at, expansion.Usable) is not { } truncation)
        {
            return null;
        }

        Gate sum = expansion.Sum(expansion.Usable);
        Wide constant = Wide.Unknown;
        bool Joins(RemainderBound bound)
        {
            Wide x = 2 * at.Side * bound.Threshold,
                value = valueAt(x);
            constant = value - context.Compile(Bounded(sum, at, bound)).Run([x]);
            return constant.IsFinite && constant.Radius.Over(value) < FarTolerance;
        }

        // Where the terms grow, any primitive will do for the bound, such as the one that starts on them.
        RemainderBound? found = context.Attempt(Share, part =>
        {
            var prover = new RemainderProver(primitive, part);
            RemainderBound Prove(Wide from) =>
                prover.OfEquation(prover.ResidualOf(primitive)!, truncation, from, x => context.Compile(sum).Run([x]), false);
            return RemainderProver.Search(NearestEnd / 2, Prove, Joins);
        });
        if (found is null)
        {
            return null;
        }

        Gate limit = circuit.Constant(expansion.LimitValue() is 0 ? constant : expansion.LimitValue());
        return circuit.Call(Builtins.IfPositive, (at.Side * circuit.Variable) - circuit.Constant(double.MaxValue), limit,
            Bounded(sum, at, found) + circuit.Constant(constant));
    }

    /// <summary>The sum of some terms with their proved error, and an unknown value where that does not hold.</summary>
    public Gate Bounded(Gate sum, Point at, RemainderBound bound)
    {
        Circuit circuit = context.Circuit;
        Gate room = at.Value is { } point
            ? circuit.Constant(TailSeries.Least(1 / bound.Threshold)) - (at.Side * context.Lower(new Variable() - point))
            : (at.Side * circuit.Variable) - circuit.Constant(bound.Threshold);
        sum = sum.AddError(circuit.Constant(bound.Size) * context.Lower(bound.Monomial));
        return circuit.Call(Builtins.IfPositive, room, sum, circuit.Constant(Wide.Unknown));
    }
}
