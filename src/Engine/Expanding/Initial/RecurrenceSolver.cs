using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Expands the solution of a linear recurrence with <c>Initial</c>: in closed form where it can, else with defined constants.</summary>
internal sealed class RecurrenceSolver(Interpreter interpreter, string name, RecurrentSequence sequence, LinearForm form)
{
    /// <summary>The most values that are computed one by one, until the recurrence is regular.</summary>
    private const int LongestHead = 5000;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>An index n from which on the recurrence gives y(n + order) without a pole, a kink or a division by zero.</summary>
    public static int RegularFrom(Interpreter interpreter, RecurrentSequence sequence, LinearForm form)
    {
        int first = Math.Max(sequence.First, sequence.End - form.Order);
        IEnumerable<Formula> divisors = form
            .Parts.SelectMany(part => part.Nodes())
            .OfType<Reciprocal>()
            .Select(node => node.Operand)
            .Where(divisor => divisor.Substitute(null, 0).IsConstant())
            .Append(form.Coefficients[^1]);
        foreach (
            Element root in divisors.SelectMany(divisor => ConstantRoots.OfRationalFunction(interpreter, divisor, node => node is Variable) ?? [])
        )
        {
            if (root is { IsRational: true, Rational: { IsInteger: true } n } && n - first > LongestHead)
            {
                throw sequence.DividesByZero(n.Numerator + form.Order, SourceSpan.Whole(Part.Text));
            }
        }

        var regular = new RegularStart(interpreter);
        int start = form.Parts.Select((part, i) => regular.Of(part, null, first, mustNotVanish: i == form.Order)).Max();
        return start - first <= LongestHead
            ? start
            : throw interpreter.Tower.Refuse(
                ProblemId.Limit,
                $"at most {LongestHead} values are computed one by one, and the recurrence is regular only after {start}"
            );
    }

    public Element Solve()
    {
        Element[] p = Tower.Complexly(() => Array.ConvertAll(form.Coefficients, AtX));
        if (Field.IsZero(p[0]) || Field.IsZero(p[^1]) || p.Any(c => c.HasWaves))
        {
            throw Tower.Refuse(
                ProblemId.Undecided,
                "the first and the last coefficient of a recurrence must not end in zeros, and none may oscillate"
            );
        }

        int start = RegularFrom(interpreter, sequence, form);
        start = form.Order == 1 ? new RegularStart(interpreter).Of(form.Coefficients[0], null, start, mustNotVanish: true) : start;
        Element[] values = [.. Enumerable.Range(start, form.Order).Select(sequence.Value)];
        bool isHomogeneous = Tower.Complexly(() => Field.IsZero(AtX(form.Right)));
        if (isHomogeneous && values.All(Field.IsZero))
        {
            return Element.Zero;
        }

        var connection = new LinearConnection(interpreter, name, form, isRecurrence: true, start, values);
        Element? Try(Func<Element?> closedForm) => Tower.Attempt(LinearConnection.Allowance, closedForm);
        return connection.BeforeWaves(
            Try(() => form.Order > 2 ? ByGeneratingFunction(connection, p, start) : null)
                ?? Try(connection.InClosedForm)
                ?? Try(() => form.Order == 1 ? ByProductAndSum(start, values[0], isHomogeneous) : null)
                ?? connection.WithDefinedConstants(() => Homogeneous(connection, start))
        );
    }

    private Element AtX(Formula formula) => interpreter.Evaluate(formula, new Frame(Field.X));

    private Orbit? Homogeneous(LinearConnection connection, int start) =>
        Tower.Complexly(() => HomogeneousRecurrence.Of(interpreter, form, start)) is var (p, from) && from - start <= LongestHead
            ? connection.Orbit([.. p, Element.Zero], from, [.. Enumerable.Range(from, p.Length - 1).Select(sequence.Value)])
            : null;

    /// <summary>With constant coefficients, this needs only the roots that show, where a basis needs them all.</summary>
    private Element? ByGeneratingFunction(LinearConnection connection, Element[] p, int start)
    {
        Element[] weights = [.. Enumerable.Reverse(p).Select(c => Tower.AsConstant(c / p[^1])).OfType<Element>()];
        if (weights.Length < p.Length || connection.WithoutParticular() is not var (particular, rest))
        {
            return null;
        }

        var z = new BoundVariable("z");
        Formula Polynomial(IEnumerable<Element> coefficients) =>
            new Sum([.. coefficients.Select((c, i) => i == 0 ? Known.Literal(c) : Known.Literal(c) * z.Pow(i))]);
        Element[] numerator = [.. rest.Select((_, m) => ElementSum.Of(Enumerable.Range(0, m + 1).Select(i => weights[i] * rest[m - i])))];
        return numerator.All(Field.IsZero)
            ? particular
            : particular + AtX(new TaylorCoefficient(z, Polynomial(numerator) / Polynomial(weights), new Variable() - start));
    }

    /// <summary>From y(n + 1) = a y(n) + b follows y(n + 1) = P(n) (y(start) + Σ b/P), where P is the product of the a from the start to n.</summary>
    private Element ByProductAndSum(int start, Element value, bool isHomogeneous)
    {
        Formula a = form.OverLast(form.Coefficients[0], isNegated: true),
            b = form.OverLast(form.Right);
        bool alternates = Field.Sign(AtX(a)) < 0;
        var k = new BoundVariable("k");
        Formula product = new Accumulation(
            isProduct: true,
            k,
            (alternates ? form.OverLast(form.Coefficients[0]) : a).Substitute(null, k),
            start,
            new Variable()
        );
        product = alternates ? new Power(-1, new Variable() + (1 - start)) * product : product;
        Element last = (Element)Field.X - 1;
        Element Sum() => interpreter.Summation.Accumulate(b / product, start, last, isProduct: false);
        return Tower.Complexly(() => interpreter.Evaluate(product, new Frame(last)) * (value + (isHomogeneous ? 0 : Sum())));
    }
}
