using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>
/// Evaluates formulas for <see cref="SymbolicTails"/>, which knows only elementary functions. Any other function of one argument becomes its
/// first terms where that argument tends, plus a proved remainder. The argument is required to stay where that holds.
/// </summary>
/// <param name="definition">The declaration.</param>
/// <param name="interpreter">The field of the bounds.</param>
/// <param name="tails">The bounds.</param>
/// <param name="count">The number of terms of each function.</param>
/// <param name="context">The budget.</param>
internal sealed class SpecialParts(Definition definition, Interpreter interpreter, SymbolicTails tails, int count, PlanningContext context)
{
    private readonly RemainderProver prover = new(definition, context);
    private readonly Dictionary<(Formula Function, Formula? Point, int Side), (Truncation Terms, RemainderBound Bound)> known = [];
    private readonly HashSet<Function> elementary = [.. interpreter.Tower.Family<ElementaryFunctions>().Rules.Keys, Builtins.IfPositive];

    public Element Evaluate(Formula formula, Frame frame)
    {
        Prepare(formula, frame, []);
        return interpreter.Evaluate(formula, frame);
    }

    private void Prepare(Formula formula, Frame frame, HashSet<Formula> seen)
    {
        if (formula.IsConstant() || frame.Values.ContainsKey(formula) || !seen.Add(formula))
        {
            return;
        }

        foreach (Formula operand in formula.Operands)
        {
            Prepare(operand, frame, seen);
        }

        if (formula is Call call && !elementary.Contains(call.Function))
        {
            frame.Values[call] = call.Defined() is { } plain ? Evaluate(plain, frame) : Model(call, frame);
        }
    }

    private Element Model(Call call, Frame frame)
    {
        if (call.Operands.Where(operand => !operand.IsConstant()).ToArray() is not [var varying])
        {
            throw new NoBoundException(BoundObstacle.Kind);
        }

        Element argument = interpreter.Evaluate(varying, frame);
        Location place = Location.Of(argument, interpreter.Tower);
        var at = new Point(place.Point is { } point ? prover.Graph.Normalize(interpreter.Tower.Formulas.Of(point)) : null, place.Side);
        Formula function =
            prover.Graph.Normalize(call.WithOperands([.. call.Operands.Select(operand => operand == varying ? new Variable() : operand)]));
        if (!known.TryGetValue((function, at.Value, at.Side), out (Truncation Terms, RemainderBound Bound) own))
        {
            known[(function, at.Value, at.Side)] = own = Prove(function, at);
        }

        _ = tails.Require(place.Large(argument) - TailSeries.Fraction(own.Bound.Threshold), 1);
        var inner = new Frame(argument);
        Formula sum = new Sum([0, .. own.Terms.Terms.Select(term => term.Coefficient() * term.Monomial)]);
        return interpreter.Evaluate(sum, inner)
            + (tails.Within(TailSeries.Fraction(own.Bound.Size)) * interpreter.Evaluate(own.Bound.Monomial, inner));
    }

    private (Truncation, RemainderBound) Prove(Formula function, Point at)
    {
        if (function.Any(node => node is Parameter) || at.Value?.Any(node => node is Parameter) == true)
        {
            throw new NoBoundException(BoundObstacle.Kind);
        }

        var truncation = Truncation.Of(DefinitionExpander.Expand(definition.Of(function, at), context), at, count);
        bool IsClose(RemainderBound bound) => bound.Size.Over(truncation.Next?.Value ?? 1) <= RemainderProver.LargestFactor;
        return RemainderProver.Search(4, from => prover.OfFormula(function, null, truncation, from), IsClose) is { } found
            ? (truncation, found)
            : throw new NoBoundException(BoundObstacle.Kind);
    }
}
