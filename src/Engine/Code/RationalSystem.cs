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

    /// <summary>For each component, how many derivatives away from the first ones it is.</summary>
    private readonly List<int> depths = [];
    private int depth;

    /// <summary>
    /// If set, the system is for Taylor series of this length on the real line, whose components get their values anew at each
    /// step. It may then have cases, and it need not close: a component that matters only past that length has no derivative.
    /// </summary>
    public int? SeriesLength { get; init; }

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
                throw new RefusalException(
                    ProblemId.Limit,
                    $"the differential system has over {MaxComponents} components",
                    SourceSpan.Whole(Part.Text)
                );
            }

            Components.Add(formula);
            depths.Add(depth);
        }

        return Components.IndexOf(formula);
    }

    /// <summary>The derivative of each component, after adding those that the derivatives bring in.</summary>
    public Gate[] Close()
    {
        List<Gate> slopes = [];
        while (slopes.Count < Components.Count)
        {
            depth = depths[slopes.Count] + 1;
            Gate slope = depth > SeriesLength ? Circuit.Number(0) : Lower(graph.Derivative(Components[slopes.Count]));
            slopes.Add(slope.Rewrite(gate => gate.Exact is { } number ? Constant(graph.Constant(number)) : gate));
        }

        return [.. slopes];
    }

    protected override Gate Translate(Formula formula) =>
        formula switch
        {
            _ when formula.TryGetRational(out Rational number) => Circuit.Number(number),
            _ when !formula.DependsOnVariable() => Constant(formula),
            Power power when power.Exponent.TryGetRational(out Rational n) && n.IsInteger && n.BitLength <= 30 => Lower(power.Base)
                .Raise(n.Numerator),
            Power or Call => Resolve(formula),
            _ => base.Translate(formula),
        };

    protected override Gate Resolve(Formula formula) =>
        formula switch
        {
            Variable => Circuit.Variable,
            Unknown unknown when unknown.Order >= system!.Order(unknown.Name) => Lower(system.Solved(unknown.Name, unknown.Order)),
            Call call when SeriesLength is not null && call.Has(Traits.Piecewise) => Cases(call),
            Call when SeriesLength is not null => Circuit.Input(1 + Component(formula)),
            Call call when call.Has(Traits.Piecewise) => throw Refuse(call, $"'{call.Function}' is not analytic"),
            Call call when call.Has(Traits.Hypertranscendental) => throw Refuse(
                call,
                $"'{call.Function}' satisfies no algebraic differential equation"
            ),
            Accumulation => throw Refuse(formula, "a sum or a product satisfies no algebraic differential equation"),
            _ => Circuit.Input(1 + Component(formula)),
        };

    private static RefusalException Refuse(Formula formula, string reason) =>
        new(ProblemId.Undecided, $"{reason}, so an integral or a differential equation with it cannot be continued numerically", formula.Span);

    /// <summary>Series have the four functions from which all others with cases are defined.</summary>
    private Gate Cases(Call call) =>
        call.Defined() is { } definition ? Lower(graph.Normalize(definition)) : Circuit.Call(call.Function, [.. call.Operands.Select(Lower)]);

    private Gate Constant(Formula formula)
    {
        Constants.AddRange(Constants.Contains(formula) ? [] : [formula]);
        return Circuit.Parameter(Constants.IndexOf(formula));
    }
}
