using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators.Models;

/// <summary>
/// Applies a function to Taylor models by way of its differential system y' = G(x, y), so that one proof serves every function with a
/// derivative and every solution of an equation. The recurrences give the polynomials. The tails are proved by Picard's operator,
/// y(0) + ∫ G(a, y) da, taking some bounds on them into themselves; integrating s^n divides by n + 1, so it soon does.
/// </summary>
internal sealed class ModelFlow
{
    /// <summary>Each round doubles the bounds that the last gave. Where the operator contracts by half, three are enough.</summary>
    private const int MostRounds = 6;

    private readonly EvaluatorContext context;
    private readonly RoutineInterpreter slopes;
    private readonly CompiledRoutine values;
    private readonly WideJetArithmetic jets = new();
    private readonly TaylorTape tape = new();

    private ModelFlow(Routine slopes, CompiledRoutine values, EvaluatorContext context) =>
        (this.slopes, this.values, this.context) = (new(slopes), values, context);

    private int Components => slopes.Routine.Results.Count;

    /// <summary>The flow of a function of the variable, or null if it closes into no system with known values.</summary>
    public static ModelFlow? Of(Formula function, EvaluatorContext context) =>
        context.Attempt(64, part =>
        {
            // No series is so long that a component would lose its derivative.
            var circuit = new Circuit(part.Work, anyPrecision: true);
            var system = new RationalSystem(circuit, context.Graph, null) { SeriesLength = int.MaxValue };
            system.Component(context.Graph.Normalize(function));
            Routine slopes = circuit.ToRoutine(system.Close());
            Gate[] values = [.. system.Components.Concat(system.Constants).Select(context.Lower)];
            bool isKnown = !slopes.Has(Operation.Missing) && !values.Any(value => value.IsIncomplete);
            return isKnown ? new ModelFlow(slopes, new CompiledRoutine(context.Circuit.ToRoutine(values), context), context) : null;
        });

    public TaylorModel Apply(TaylorModel argument)
    {
        if (argument.IsFailed || argument.Valuation < 0 || argument.Valuation + argument.Order == 0)
        {
            return TaylorModel.Failed;
        }

        int order = Math.Min(TaylorModel.Longest, argument.Valuation + argument.Order);
        Wide[] start = SharpValues.Of(values, argument[0], context);
        if (!Array.TrueForAll(start, Majorant.IsBounded))
        {
            return TaylorModel.Failed;
        }

        Wide[] speed = [.. Enumerable.Range(1, order - 1).Select(k => argument[k] * k)];
        Wide[][] series = [.. Expand(argument, speed, start, order).Select(jet => Coefficients(jet, order))];
        Wide[] own = Coefficients(tape.Component(0), order);
        if (!series.Append(own).All(terms => Array.TrueForAll(terms, Majorant.IsBounded)))
        {
            return TaylorModel.Failed;
        }

        var proof =
            new TailProof(slopes.Routine, series, order, argument.Tail + argument.Sizes.From(order - argument.Valuation), new Majorant(speed));
        var tails = new Magnitude[Components];
        for (int round = 0; round < MostRounds && proof.Image(tails) is { } image; round++)
        {
            if (!image.Where((tail, i) => tail > tails[i]).Any())
            {
                return TaylorModel.Of(own, image[0], order);
            }

            tails = [.. image.Select((tail, i) => tail > tails[i] ? tail.Scale(1) : tails[i])];
        }

        return TaylorModel.Failed;
    }

    private static Wide[] Coefficients(WideJet jet, int order)
    {
        while (order > 0 && jet[order - 1].IsZero)
        {
            order--;
        }

        var terms = new Wide[order];
        for (int k = 0; k < order; k++)
        {
            terms[k] = jet[k];
        }

        return terms;
    }

    /// <summary>The series of all steps of G.</summary>
    private WideJet[] Expand(TaylorModel argument, Wide[] speed, Wide[] start, int order)
    {
        context.Work.Spend((slopes.Routine.Steps.Count + Components) * order * (argument.Terms.Length > 2 ? 3 : 2));
        WideJet[] trace = [];
        WideField field = (v, results) =>
        {
            WideJet variable = v[0],
                velocity = tape.Next().Append(tape.Order < speed.Length ? speed[tape.Order] : default);
            v[0] = tape.Next().Append(argument[tape.Order]);
            trace = slopes.Trace(jets, v, v.AsSpan(1 + Components));
            v[0] = variable;
            for (int i = 0; i < Components; i++)
            {
                results[i] = trace[slopes.Routine.Results[i]] * velocity;
            }
        };
        tape.Start(argument[0], start, Components);
        while (tape.Order < order)
        {
            tape.Extend(field);
        }

        return trace;
    }

    /// <summary>Picard's operator on the norms of tails, for the polynomials of one expansion.</summary>
    private sealed class TailProof(Routine slopes, Wide[][] series, int order, Magnitude argumentTail, Majorant speed)
    {
        private readonly Majorant[] sizes = Array.ConvertAll(series, terms => new Majorant(terms));
        private readonly Magnitude?[] overhangs = new Magnitude?[series.Length];
        private readonly InverseBound?[] inversions = new InverseBound?[series.Length];

        /// <summary>Bounds on the tails of the integrals, from bounds on those of the components; null if G may be singular.</summary>
        public Magnitude[]? Image(Magnitude[] components)
        {
            var tails = new Magnitude[series.Length];
            for (int i = 0; i < tails.Length; i++)
            {
                if (TailOf(i, tails, components) is not { } tail)
                {
                    return null;
                }

                tails[i] = tail;
            }

            // The norm of ∫ g dh is at most that of g times that of h, which covers the tail of the argument.
            Magnitude divisor = Magnitude.From((ulong)order, 0);
            return
            [
                .. slopes.Results.Select(i =>
                    ((sizes[i].ProductFrom(order - 1, speed) + (tails[i] * speed.Norm)) / divisor) + ((sizes[i].Norm + tails[i]) * argumentTail)
                ),
            ];
        }

        private Magnitude? TailOf(int i, Magnitude[] tails, Magnitude[] components)
        {
            Step step = slopes.Steps[i];
            int a = step.Operands.Count > 0 ? step.Operands[0] : 0,
                b = step.Operands.Count > 1 ? step.Operands[1] : 0;
            switch (step.Operation)
            {
                case Operation.Input:
                    return step.Index == 0 ? argumentTail : components[step.Index - 1];
                case Operation.Parameter:
                    return default(Magnitude);
                case Operation.Negate:
                    return tails[a];
                case Operation.Add or Operation.Subtract:
                    return tails[a] + tails[b];
                case Operation.Multiply:
                    return (overhangs[i] ??= sizes[a].ProductFrom(order, sizes[b])) + (sizes[a].Norm * tails[b])
                        + (tails[a] * (sizes[b].Norm + tails[b]));
                case Operation.Divide:
                    Magnitude defect = (overhangs[i] ??= sizes[i].ProductFrom(order, sizes[b])) + tails[a] + (sizes[i].Norm * tails[b]);
                    return defect * (inversions[b] ??= InverseBound.Of(series[b], sizes[b], order))?.Norm(tails[b]);
                default:
                    return CaseTail(step, TaylorModel.Of(series[a], tails[a], order).Range, tails);
            }
        }

        /// <summary>The tail of a function with cases, if one case holds on the whole range of its first operand.</summary>
        private static Magnitude? CaseTail(Step step, Wide range, Magnitude[] tails) =>
            step.Function switch
            {
                { } f when f == Builtins.Floor && (range - Wide.Floor(range)).IsPositive && Wide.Floor(range).Error == 0 => default(Magnitude),
                { } f when f == Builtins.Sign && range.HasSign => default(Magnitude),
                { } f when f == Builtins.Abs && range.HasSign => tails[step.Operands[0]],
                { } f when f == Builtins.IfPositive && range.HasSign => tails[step.Operands[range.IsPositive ? 1 : 2]],
                _ => null,
            };
    }
}
