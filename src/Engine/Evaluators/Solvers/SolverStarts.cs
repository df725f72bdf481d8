using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Remainders;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>The expansions that solvers start from, each with its error, on the sides of its point that it serves.</summary>
internal sealed class SolverStarts(EvaluatorContext context)
{
    /// <summary>A proof for all values of the parameters may take this share of the work: about half a second.</summary>
    private const int Share = 8;

    private Circuit Circuit => context.Circuit;

    /// <summary>Some terms, with the next ones as an estimate of their error; null if there is no expansion.</summary>
    public Gate? Estimated(Definition definition, int count)
    {
        Gate? Side(Definition side) => Expansion(side, count) is { } series ? series.Truncated(Math.Min(count, series.Usable)) : null;
        return Joined(definition, Side(definition), definition.IsTwoSided() ? Side(definition.OtherSide()) : null);
    }

    /// <summary>The terms and their derivatives, with proved errors or else unknown values; null if a side has no proof.</summary>
    /// <param name="definition">The function.</param>
    /// <param name="residual">What vanishes on it. A differential equation must be solved for its highest derivative.</param>
    /// <param name="counts">The numbers of terms to try.</param>
    /// <param name="total">For a sum or a product, its value at an integer.</param>
    public Gate[]? Proved(Definition definition, Formula residual, int[] counts, Func<Wide, Wide>? total = null)
    {
        Definition[] sides = definition.IsTwoSided() ? [definition, definition.OtherSide()] : [definition];
        var states = new Gate[]?[2];
        foreach (int i in Enumerable.Range(0, sides.Length).Where(i => Expansion(sides[i], counts[0]) is not null))
        {
            if ((states[i] = OnSide(sides[i], residual, counts, total)) is null)
            {
                return null;
            }
        }

        return (states[0] ?? states[1])?.Select((_, k) => Joined(definition, states[0]?[k], states[1]?[k])!).ToArray();
    }

    /// <summary>See <see cref="SingleRoot.Above"/>.</summary>
    public double? SingleRootAbove(Definition definition, Formula residual) =>
        Expansion(definition, 1) is { } expansion
            ? context.Attempt(Share, part => SingleRoot.Above(definition, residual, expansion.Known, expansion.Formulas, part))
            : null;

    private TruncatedSeries? Expansion(Definition side, int count) => context.TryExpand(side, count + TruncatedSeries.Spare, 8);

    private Gate[]? OnSide(Definition side, Formula residual, int[] counts, Func<Wide, Wide>? total)
    {
        TruncatedSeries expansion = Expansion(side, counts[0])!;
        int order = ExplicitSystem.UnknownsIn(residual).Max(unknown => unknown.Order),
            summed = Math.Min(counts[0], expansion.Usable);
        if (order <= 1 && context.Remainders.OfSeed(side, expansion.Truncation(side.At, summed), residual, total) is { } bound)
        {
            return [context.Remainders.Bounded(expansion.Sum(summed), side.At, bound)];
        }

        return (order > 0 && context.ParameterNames.Count == 0 ? Summed(side, order) : null)
            ?? counts.Select(count => Math.Min(count, expansion.Usable)).Distinct()
                .Select(count => Checked(side, residual, expansion, count))
                .FirstOrDefault(state => state is not null);
    }

    private Gate[]? Summed(Definition side, int order) =>
        side.Initial.Count > 0 && side.At.Value is null ? null : context.Attempt(Share, part => SummedStart.For(side, order, context, part));

    private Gate[]? Checked(Definition side, Formula residual, TruncatedSeries expansion, int count) =>
        context.Attempt(Share, part =>
        {
            if (StartProver.Prove(side, residual, expansion.Known, expansion.Formulas, count, part) is not { } start)
            {
                return null;
            }

            Gate holds = context.Lower(start.Holds);
            Gate Bounded(Transseries terms, int k)
            {
                Gate sum = k == 0 ? expansion.Sum(count) : new TruncatedSeries(terms, side, int.MaxValue, settles: false, context).Sum(int.MaxValue);
                return Circuit.Call(Builtins.IfPositive, holds, sum.AddError(context.Lower(start.Errors[k])), Circuit.Constant(Wide.Unknown));
            }

            Gate[] state = [.. start.Sums.Select(Bounded)];
            int length = Circuit.Closure([holds, .. start.Errors.Select(context.Lower)]).Count;
            return state.Any(gate => gate.IsIncomplete) || length > StartProver.LongestCheck ? null : state;
        });

    private Gate? Joined(Definition definition, Gate? near, Gate? far)
    {
        // y(x^2) leads from the left to the right, where the expander cannot follow. The equation itself takes the argument there.
        if (far is null && near is not null && definition.IsTwoSided()
            && definition.Formulas().Any(formula => formula.Any(node => node is Unknown { Argument: not null })))
        {
            far = Circuit.Constant(Wide.Unknown);
        }

        if (near == far)
        {
            return near;
        }

        Gate behind = -definition.At.Side
            * (definition.At.Value is { } point ? context.Lower(new Sum(new Variable(), new Negation(point))) : Circuit.Variable);
        return Circuit.Call(Builtins.IfPositive, behind, far ?? Circuit.NotReal, near ?? Circuit.NotReal);
    }
}
