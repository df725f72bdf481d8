using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The exact values of a recurrence with <c>Initial</c>. The recurrence gives those after the last one that is stated.</summary>
internal sealed class RecurrentSequence
{
    /// <summary>The largest distance between two indices of a recurrence.</summary>
    private const int LongestStep = 300;

    private readonly Interpreter interpreter;
    private readonly string name;
    private readonly Dictionary<Unknown, int> steps = [];
    private readonly List<Element> values = [];
    private readonly Formula residual;

    /// <summary>The step of the earliest value in the equation as written.</summary>
    private readonly int lowest;

    public RecurrentSequence(Interpreter interpreter, Definition definition)
    {
        this.interpreter = interpreter;
        name = definition.Unknowns[0];
        Variable = definition.Variable;
        residual = definition.Statements[0].Left - definition.Statements[0].Right;
        foreach (Unknown unknown in residual.Nodes().OfType<Unknown>())
        {
            steps[unknown] = Step(unknown);
        }

        lowest = steps.Values.Min();
        Order = steps.Values.Max() - lowest;
        Linear = LinearForm.Read(residual, Position, Order)?.Select(part => lowest == 0 ? part : part.Substitute(null, new Variable() - lowest));
        (int Index, InitialCondition Condition)[] stated =
        [
            .. definition.Initial.Select(condition => (Index(condition), condition)).OrderBy(entry => entry.Item1),
        ];
        First = stated[0].Index;
        foreach ((int index, InitialCondition condition) in stated)
        {
            values.Add(
                index == First + values.Count
                    ? interpreter.Constant(condition.Value)
                    : throw new RefusalException(
                        ProblemId.BadProperty,
                        index < First + values.Count
                            ? "this value is given twice"
                            : $"the values must be consecutive, and {At(First + values.Count)} is missing",
                        condition.Span
                    )
            );
        }

        End = First + values.Count;
        _ = Value(End);
    }

    public string Variable { get; }

    public int Order { get; }

    /// <summary>The first index, and the one past the last that is stated.</summary>
    public int First { get; }

    /// <inheritdoc cref="First"/>
    public int End { get; }

    /// <summary>The equation in y(n) to y(n + Order), if it is linear.</summary>
    public LinearForm? Linear { get; }

    private Field Field => interpreter.Tower.Field;

    /// <summary>Whether a definition is one recurrence with values at finite indices.</summary>
    public static bool IsDeclaredBy(Definition definition) =>
        definition.HasFarValues()
        && definition.Statements is [var only]
        && (only.Left - only.Right).Any(node => node is Unknown { Argument: not (null or Formulas.Variable) });

    public Element Value(int index)
    {
        if (index < First)
        {
            throw interpreter.Tower.Refuse(ProblemId.Undefined, $"the sequence starts at {At(First)}, so {At(index)} has no value");
        }

        while (First + values.Count <= index)
        {
            values.Add(interpreter.Counted(Next(First + values.Count)));
        }

        return values[index - First];
    }

    /// <summary>The last value as a formula in the variable and the earlier ones, which are given by their position.</summary>
    public Formula Explicit(Func<int, Formula> earlier)
    {
        Formula Replace(Formula node) =>
            node is Unknown unknown
                ? (Position(unknown) == Order ? node : earlier(Position(unknown)))
                : node.WithOperands([.. node.Operands.Select(Replace)]);

        return LinearForm.Read(Replace(residual), _ => 0, 0) is { } last
            ? last.Right / last.Coefficients[0]
            : throw interpreter.Tower.Refuse(ProblemId.Undecided, "a recurrence with Initial must be solved for its last value, or be linear in it");
    }

    /// <summary>The refusal for an index whose value needs a division by zero.</summary>
    public RefusalException DividesByZero(System.Numerics.BigInteger index, SourceSpan span) =>
        new(
            new Problem(
                ProblemId.Undefined,
                FormattableString.Invariant(
                    $"the recurrence divides by zero at {Variable} = {index - Order - lowest}, on its way to {name}({index})"
                ),
                span
            )
            {
                Advice = "give the values up to that one in Initial",
            }
        );

    private string At(int index) => FormattableString.Invariant($"{name}({index})");

    private int Position(Unknown unknown) => steps[unknown] - lowest;

    private int Step(Unknown unknown)
    {
        if (unknown.Order == 0 && unknown.Argument?.Any(node => node is Unknown) != true)
        {
            Element step = unknown.Argument is null ? 0 : interpreter.Evaluate(unknown.Argument, new Frame(Field.X)) - Field.X;
            if (step is { IsRational: true, Rational.IsInteger: true } && step.Rational.Abs() <= LongestStep)
            {
                return (int)step.Rational.Numerator;
            }
        }

        throw new RefusalException(
            ProblemId.Undecided,
            $"with Initial, a recurrence takes its unknown at {Variable} plus integers, and without derivatives; "
                + "pick a solution of this equation with Near",
            unknown.Span
        );
    }

    private int Index(InitialCondition condition) =>
        condition.Order == 0
        && ConstantField.AsInteger(interpreter.Constant(condition.Point)) is { } index
        && System.Numerics.BigInteger.Abs(index) < 1 << 28
            ? (int)index
            : throw new RefusalException(ProblemId.BadProperty, $"a recurrence starts from values at integers, as in {At(0)} = 1", condition.Span);

    private Element Next(int index)
    {
        int n = index - Order;
        Element Earlier(int position) =>
            n + position >= First
                ? values[n + position - First]
                : throw new RefusalException(
                    ProblemId.SeveralSolutions,
                    FormattableString.Invariant($"the recurrence has order {Order}, so Initial needs {Order} values; {At(index)} is missing"),
                    SourceSpan.Whole(Part.Initial)
                );

        Element Evaluate(Formula formula, int at)
        {
            try
            {
                return interpreter.Evaluate(formula, new Frame(at));
            }
            catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Undefined)
            {
                string where = FormattableString.Invariant($"{Variable} = {n - lowest}, on its way to {At(index)}");
                throw new RefusalException(refusal.Problem with { Cause = $"the recurrence is undefined at {where}: {refusal.Problem.Cause}" });
            }
        }

        if (Linear is null)
        {
            return Evaluate(Explicit(position => Known.Literal(Earlier(position))), n - lowest);
        }

        // A value before the first is not missed where its coefficient is zero.
        Element[] p = [.. Linear.Coefficients.Select(coefficient => Evaluate(coefficient, n))];
        Element sum = ElementSum.Of(Enumerable.Range(0, Order).Where(i => !Field.IsZero(p[i])).Select(i => p[i] * Earlier(i)));
        return Field.IsZero(p[Order]) ? throw DividesByZero(index, SourceSpan.Whole(Part.Text)) : (Evaluate(Linear.Right, n) - sum) / p[Order];
    }
}
