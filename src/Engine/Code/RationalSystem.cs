using System.Numerics;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Code;

/// <summary>
/// Turns formulas into a rational system y' = F(x, y). Each unknown below its order is a component, and so is each node
/// that is no arithmetic: sin(y) joins with the derivative cos(y) y', which brings in cos(y), and there it ends.
/// In the gates, the components are the inputs after x, and the constants are the parameters.
/// </summary>
internal sealed class RationalSystem(Circuit circuit, FormulaGraph graph, ExplicitSystem? system) : Lowering(circuit)
{
    /// <summary>A step of a larger system would take seconds.</summary>
    private const int MaxComponents = 200;

    public List<Formula> Components { get; } = [];

    public List<Formula> Constants { get; } = [];

    /// <summary>Makes a formula a component, and gives its number.</summary>
    public int Component(Formula formula)
    {
        formula = formula is Unknown unknown && unknown.Order >= system!.Order(unknown.Name) ? system.Solved(unknown.Name, unknown.Order) : formula;
        if (!Components.Contains(formula))
        {
            if (Components.Count == MaxComponents)
            {
                throw new RefusalException(ProblemId.Limit, $"the differential system has over {MaxComponents} components", SourceSpan.Whole(Part.Text));
            }

            Components.Add(formula);
        }

        return Components.IndexOf(formula);
    }

    /// <summary>The derivative of each component, after adding those that the derivatives bring in.</summary>
    public Gate[] Close()
    {
        List<Gate> slopes = [];
        while (slopes.Count < Components.Count)
        {
            Gate slope = Lower(graph.Derivative(Components[slopes.Count]));
            slopes.Add(slope.Rewrite(gate => gate.Exact is { } number ? Constant(graph.Constant(number)) : gate));
        }

        return [.. slopes];
    }

    protected override Gate Translate(Formula formula) =>
        formula switch
        {
            _ when formula.TryGetRational(out Rational number) => Circuit.Number(number),
            _ when !formula.DependsOnVariable() => Constant(formula),
            Power power when power.Exponent.TryGetRational(out Rational n) && n.IsInteger && n.BitLength <= 30 => Raise(Lower(power.Base), n.Numerator),
            Power or Call => Resolve(formula),
            _ => base.Translate(formula),
        };

    protected override Gate Resolve(Formula formula) =>
        formula switch
        {
            Variable => Circuit.Variable,
            Unknown unknown when unknown.Order >= system!.Order(unknown.Name) => Lower(system.Solved(unknown.Name, unknown.Order)),
            Call call when call.Has(Traits.Piecewise) => throw Refuse(call, $"'{call.Function}' is not analytic"),
            Call call when call.Has(Traits.Hypertranscendental) => throw Refuse(call, $"'{call.Function}' satisfies no algebraic differential equation"),
            Accumulation => throw Refuse(formula, "a sum or a product satisfies no algebraic differential equation"),
            _ => Circuit.Input(1 + Component(formula)),
        };

    private static RefusalException Refuse(Formula formula, string reason) =>
        new(ProblemId.Undecided, $"{reason}, so an integral or a differential equation with it cannot be continued numerically", formula.Span);

    private Gate Constant(Formula formula)
    {
        Constants.AddRange(Constants.Contains(formula) ? [] : [formula]);
        return Circuit.Parameter(Constants.IndexOf(formula));
    }

    private Gate Raise(Gate value, BigInteger exponent)
    {
        if (exponent.Sign <= 0)
        {
            return exponent.IsZero ? Circuit.Number(1) : 1 / Raise(value, -exponent);
        }

        Gate half = Raise(value, exponent / 2);
        return exponent.IsEven ? half * half : half * half * value;
    }
}
