using System.Numerics;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Precise;

/// <summary>
/// Turns formulas into a rational system y' = F(x, y). Each unknown below its order is a component, and so is each node
/// that is no arithmetic: sin(y) joins with the derivative cos(y) y', which brings in cos(y), and there it ends.
/// </summary>
internal sealed class FieldBuilder(FormulaGraph graph, ExplicitSystem? system, Work work)
{
    private const int MaxComponents = 200;

    private readonly RoutineBuilder routine = new(RoutineKind.Field, work);
    private readonly Dictionary<Formula, int> lowered = [];

    public List<Formula> Components { get; } = [];

    public List<Formula> Constants { get; } = [];

    /// <summary>Makes a formula a component, and gives its number.</summary>
    public int Component(Formula formula)
    {
        formula = formula is Unknown unknown && unknown.Order >= system!.Order(unknown.Name) ? system.Solved(unknown.Name, unknown.Order) : formula;
        if (!Components.Contains(formula))
        {
            Components.Add(
                Components.Count < MaxComponents
                    ? formula
                    : throw new RefusalException(
                        ProblemId.Limit,
                        $"the differential system has over {MaxComponents} components",
                        SourceSpan.Whole(Part.Text)
                    )
            );
        }

        return Components.IndexOf(formula);
    }

    public Routine Finish()
    {
        var slopes = new List<int>();
        while (slopes.Count < Components.Count)
        {
            slopes.Add(Lower(graph.Derivative(Components[slopes.Count])));
        }

        return routine.Finish(slopes);
    }

    private int Lower(Formula formula)
    {
        if (!lowered.TryGetValue(formula, out int step))
        {
            lowered[formula] = step = !formula.DependsOnVariable()
                ? Constant(formula)
                : routine.Arithmetic(formula, Lower, graph.One) ?? Other(formula);
        }

        return step;
    }

    private int Constant(Formula formula)
    {
        Constants.Add(formula);
        return routine.Add(new Step(Operation.Parameter) { Index = Constants.Count - 1 });
    }

    private int Other(Formula formula)
    {
        switch (formula)
        {
            case Variable:
                return routine.Input(0);
            case Unknown unknown when unknown.Order >= system!.Order(unknown.Name):
                return Lower(system.Solved(unknown.Name, unknown.Order));
            case Power power when power.Exponent.TryGetRational(out Rational n) && n.IsInteger && n.BitLength <= 30:
                int whole = Raise(Lower(power.Base), (int)BigInteger.Abs(n.Numerator));
                return n.Sign < 0 ? routine.Add(Operation.Divide, Lower(graph.One), whole) : whole;
            case Call call when call.Has(Traits.Piecewise):
                throw Refuse(call, $"'{call.Function}' is not analytic");
            case Call call when call.Has(Traits.Hypertranscendental):
                throw Refuse(call, $"'{call.Function}' satisfies no algebraic differential equation");
            case Accumulation:
                throw Refuse(formula, "a sum or a product satisfies no algebraic differential equation");
            default:
                return routine.Input(1 + Component(formula));
        }
    }

    private static RefusalException Refuse(Formula formula, string reason) =>
        new(ProblemId.Undecided, $"{reason}, so an integral or a differential equation with it cannot be continued numerically", formula.Span);

    private int Raise(int step, int exponent)
    {
        if (exponent <= 1)
        {
            return exponent == 1 ? step : Lower(graph.One);
        }

        int half = Raise(step, exponent / 2);
        int square = routine.Add(Operation.Multiply, half, half);
        return exponent % 2 == 0 ? square : routine.Add(Operation.Multiply, square, step);
    }
}
