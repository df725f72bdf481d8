using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>Plans the values of a linear recurrence with <c>Initial</c>, as the coefficients of their generating function.</summary>
internal sealed class SequencePlanner(Interpreter interpreter)
{
    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    public static TaylorPlan Plan(Definition definition, PlanningContext context)
    {
        Interpreter interpreter = DefinitionExpander.Start(definition, context).Interpreter;
        Tower tower = interpreter.Tower;
        InitialValueSolver.RequireAlone(definition);
        return tower.Complexly(() =>
                tower.Oscillation.OverIntegers(() => DeclinedException.Attempt(() => new SequencePlanner(interpreter).Plan(definition)))
            ) ?? throw tower.Refuse(ProblemId.Limit, "the recurrence is too large for a program");
    }

    private TaylorPlan Plan(Definition definition)
    {
        var sequence = new RecurrentSequence(interpreter, definition);
        if (sequence.Linear is not { } form)
        {
            throw Unsupported();
        }

        (Element[] coefficients, int start) =
            HomogeneousRecurrence.Of(interpreter, form, RecurrenceSolver.RegularFrom(interpreter, sequence, form)) ?? throw Unsupported();
        RationalFunction[] p = Array.ConvertAll(coefficients, AsFraction);
        int order = p.Length - 1;
        if (start > RecurrenceFinder.HeadLimit)
        {
            throw Tower.Refuse(
                ProblemId.Limit,
                $"the recurrence must be regular from the index {RecurrenceFinder.HeadLimit} on, and is only from {start}"
            );
        }

        Element[] head = [.. Enumerable.Range(0, start + order).Select(n => n < sequence.First ? Element.Zero : sequence.Value(n))];
        if (Array.FindIndex(head, value => !value.IsRational) is var index and >= 0)
        {
            throw Tower.Refuse(
                ProblemId.NoPowerSeries,
                $"the value {head[index]} at the index {index} is not rational; return Transseries for its expansion"
            );
        }

        var node = new LinearNode(0, "the sequence", head) { Name = definition.Unknowns[0] };
        node.Summands =
        [
            .. Enumerable.Range(0, order).Where(i => !p[i].IsZero).Select(i => new Summand((-p[i] / p[order]).Translate(-order), node, order - i)),
        ];
        HolonomicRecurrence? recurrence = RecurrenceFinder.Read(node);
        TaylorPlan plan = new Scheduler([node], Field.Work).Schedule(formula => FormulaPrinter.Print(formula, definition.Variable)) with
        {
            LocalVariable = "z",
            Recurrence = recurrence,
            Remarks = new([$"The coefficient of z^{definition.Variable} is {definition.Unknowns[0]}({definition.Variable})."]),
        };
        return recurrence is not null && definition.Source.NumberType == NumberType.Rational
            ? plan with
            {
                Steps = default,
                Results = default,
            }
            : plan;
    }

    private RationalFunction AsFraction(Element value)
    {
        RationalFunction Of(Polynomial polynomial) =>
            polynomial.Terms.Aggregate(RationalFunction.Zero, (sum, term) =>
                term.Product.Where(atom => atom != Field.X).IsOne && term.Product[Field.X].TryGetInteger(out int power)
                    ? sum + (term.Coefficient * RationalFunction.Monomial(power))
                    : throw Unsupported()
            );

        return value
            .Denominator.Factors.SelectMany(factor => Enumerable.Repeat(Of(factor.Base), factor.Power))
            .Aggregate(Of(value.Numerator), (a, b) => a / b);
    }

    private RefusalException Unsupported() =>
        Tower.Refuse(
            ProblemId.Undecided,
            "exact values need a linear recurrence whose coefficients are rational functions over the fractions, "
                + "and whose right side is a sum of hypergeometric terms"
        );
}
