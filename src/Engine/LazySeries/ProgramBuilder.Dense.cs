using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

// The parts of a value that are dense elementary series over the rationals run on the kernels of power series, whatever the rest needs.
internal sealed partial class ProgramBuilder
{
    /// <summary>The steps for the recurrences of all dense parts; without them a part is only slower.</summary>
    private const long DenseAllowance = 3_000_000;

    /// <summary>A part with a higher power of t is sparse, and the expander's grids serve it better than arrays.</summary>
    private const int HighestDensePower = 64;

    private readonly List<RecurrenceClass> recurrences = [];
    private readonly HashSet<Element> searched = [];

    private void SupplyDenseParts(Element value)
    {
        List<DensePart> parts = [];
        Work work = Field.Work;
        _ = tower.Attempt(Math.Min(DenseAllowance, (work.Limit - work.Spent) / 2), () =>
        {
            FindDenseParts(value, parts);
            return parts;
        });
        foreach ((Element part, Grid grid, Rational step, Element factor, TaylorPlan plan) in parts)
        {
            var recurrence = new RecurrenceClass(FormattableString.Invariant($"Recurrences{recurrences.Count + 1}"), plan, IsRational: true);
            recurrences.Add(recurrence);
            Invocation call = Call(
                "Supply",
                Value(part),
                Value(grid),
                new NamedArgument("step", Value(Exponent.From(step))),
                new NamedArgument("factor", Value(factor)),
                new RecurrenceOperand(recurrence.Name, null, false)
            );
            Add(null, () => $"The expander reads {Printer.Abridge(part)} from {recurrence.Name}.", call);
        }
    }

    /// <summary>Takes a value apart as the expander does, down to the largest parts that have recurrences.</summary>
    private void FindDenseParts(Element value, List<DensePart> parts)
    {
        if (value.Level is not { IsOfWaves: false } level || !searched.Add(value) || !value.Atoms.All(Locals.ContainsKey))
        {
            return;
        }

        Field.Work.Spend(20 * value.Numerator.Terms.Length);
        if (Dense(value, level) is { } dense)
        {
            parts.Add(dense);
            return;
        }

        IEnumerable<Element> inner = Expander.Operands(value, level);
        if (value.Denominator.IsOne && value.Numerator.Terms is [{ Product.Factors: [(var atom, _)], Coefficient.IsOne: true }])
        {
            inner = atom is Scale ? [] : atom.Arguments;
        }

        foreach (Element operand in inner.ToArray())
        {
            FindDenseParts(operand, parts);
        }
    }

    /// <summary>The recurrences of a value, if it is rational but for a factor and the expander would multiply series that do not end.</summary>
    private DensePart? Dense(Element value, Scale level)
    {
        (Element factor, Element rest) = RationalSeries.SplitFlatFactor(value);
        List<Atom> atoms = Dependencies.Closure([rest]);
        bool HasProduct(Element element) =>
            element.Numerator.Terms.Any(term => term.Product.Factors.Sum(Weight) > 1)
            || element.Denominator.Factors.Any(divisor => divisor.Base.Atoms.Any(atom => atom != level));
        static int Weight((Atom Atom, Exponent Exponent) power) => power.Atom is Scale ? 0 : (power.Atom.IsPositive || power.Exponent == 1 ? 1 : 2);
        bool IsEndless(Element argument) => !argument.Denominator.IsOne || argument.Atoms.Any(atom => atom != level);
        if (
            !(HasProduct(rest) || atoms.OfType<ElementaryAtom>().Any(atom => IsEndless(atom.Argument)))
            || RationalSeries.Step(rest, level, HighestDensePower) is not { } step
            || Field.Expander.Expand(value, level).Grid is not { IsFinite: false, IsSteady: false } grid
        )
        {
            return null;
        }

        TaylorPlan? plan = RationalSeries.Plan(level.Term(-grid.Min, rest), level, Exponent.From(step));
        string t = Printer.Abridge(level.Term(Exponent.From(step), 1));
        return plan is null ? null : new(value, grid, step, factor, plan with { LocalVariable = t });
    }

    private sealed record DensePart(Element Value, Grid Grid, Rational Step, Element Factor, TaylorPlan Plan);
}
