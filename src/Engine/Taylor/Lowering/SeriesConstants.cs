using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>
/// The exact constants of a program. The expander knows their special values and relations; it starts with the first irrational one.
/// </summary>
/// <param name="work">The budget.</param>
/// <param name="interpreter">The expander to use, if the caller has one already.</param>
internal sealed class SeriesConstants(Work work, Interpreter? interpreter)
{
    private readonly PlanningContext context = new(work);
    private readonly Dictionary<Formula, Formula> spelled = [];

    /// <summary>Whether a constant was taken as zero without a proof.</summary>
    public bool IsUnproved => context.Warnings.Count > 0;

    /// <summary>The coefficients of the series that no recurrence gives, as formulas in the index.</summary>
    public List<Formula> Sequences { get; } = [];

    private Interpreter Interpreter => interpreter ??= new(new Tower("t", context));

    public Element Value(Function function, Element[] arguments) =>
        arguments is [{ IsRational: true } only] && function.RationalValue?.Invoke(only.Rational) is { } value
            ? value
            : Value(function.Of([.. arguments.Select(Known.Literal)]));

    public Element Value(Formula constant) => Expanding(() => Interpreter.Constant(constant));

    public Element Power(Element value, Element exponent) =>
        value.Equals(Element.One) ? value : Value(Known.Literal(value).Pow(Known.Literal(exponent)));

    public int Sign(Element value) => value.IsRational ? value.Rational.Sign : Expanding(() => Interpreter.Tower.Field.Sign(value));

    /// <summary>The finite limit of a formula at 0 from the right.</summary>
    public Element Limit(Formula formula) => Expanding(() => Interpreter.ByLimit(Element.Zero, t => Interpreter.Evaluate(formula, new Frame(t))));

    /// <summary>
    /// A formula at 0 from the right, as <c>First * t^Power</c> times a series whose coefficients are declined past any other term.
    /// </summary>
    public (Element First, Rational Power, Func<int, Element> Coefficient) Expand(Formula formula) => Expanding(() =>
        {
            Tower tower = Interpreter.Tower;
            Element value = Interpreter.Evaluate(formula, new Frame(1 / (Element)tower.Field.X));
            Term first = DefinitionExpander.Wrap(tower, value).Terms.FirstOrDefault() ?? throw new DeclinedException();
            DeclinedException.Unless(first.Monomial.TryGetPower(out Rational power));
            Transseries rest = DefinitionExpander.Wrap(tower, value / first.Coefficient.Value / Element.From(first.Monomial.Product));
            Element Coefficient(int n) => Expanding(() => rest.TaylorCoefficient(n, work.Cancellation).Value);
            return (first.Coefficient.Value, power, (Func<int, Element>)Coefficient);
        });

    /// <summary>A formula with its literals written out, for the stages that know no elements.</summary>
    public Formula Spell(Formula formula)
    {
        if (!spelled.TryGetValue(formula, out Formula? result))
        {
            spelled[formula] = result = formula is Known known
                ? Expanding(() => Interpreter.Tower.Formulas.Of(known.Value))
                : formula.WithOperands([.. formula.Operands.Select(Spell)]);
        }

        return result;
    }

    /// <summary>A refusal here is about a helper formula, so the general route must word it.</summary>
    private static T Expanding<T>(Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (Exception failure) when (failure is RefusalException or TransseriesException)
        {
            throw new DeclinedException();
        }
    }
}
