using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

/// <summary>Differential equations, solved for the highest derivative of each unknown.</summary>
internal sealed class ExplicitSystem
{
    private readonly FormulaGraph graph;
    private readonly Dictionary<string, int> orders = [];
    private readonly Dictionary<Formula, Formula> solved = [];

    /// <param name="graph">Where the formulas live.</param>
    /// <param name="definition">The equations.</param>
    /// <param name="mayDifferentiate">
    /// Whether one equation that is not linear in its highest derivative may be replaced by its derivative, which is.
    /// </param>
    public ExplicitSystem(FormulaGraph graph, Definition definition, bool mayDifferentiate)
        : this(graph, [.. definition.Statements.Select(graph.Residual)], definition.Unknowns, mayDifferentiate) { }

    /// <summary>The same for formulas of the graph that are to vanish.</summary>
    public ExplicitSystem(FormulaGraph graph, List<Formula> equations, IReadOnlyList<string> unknowns, bool mayDifferentiate)
    {
        this.graph = graph;
        foreach (Unknown unknown in equations.SelectMany(UnknownsIn))
        {
            orders[unknown.Name] = unknown.Argument is null
                ? Math.Max(Order(unknown.Name), unknown.Order)
                : throw new RefusalException(
                    ProblemId.Undecided,
                    "a functional equation fixes a series, but no function with numerical values",
                    unknown.Span
                );
        }

        if (equations.Count != unknowns.Count)
        {
            throw Refuse("numerical values need as many equations as unknowns");
        }

        if (
            mayDifferentiate
            && unknowns is [var only]
            && (Order(only) == 0 || UnknownsIn(graph.Partial(equations[0], Top(only))).Any(IsTop))
        )
        {
            Original = equations[0];
            equations[0] = graph.Derivative(Original);
            orders[only]++;
        }

        // Gaussian elimination on formulas.
        foreach (Formula written in equations)
        {
            Formula equation = Substitute(written);
            Formula top = UnknownsIn(equation).FirstOrDefault(IsTop) ?? throw Refuse("the equations cannot be solved for their highest derivatives");
            Formula lead = graph.Partial(equation, top);
            if (lead == graph.Zero || UnknownsIn(lead).Any(IsTop))
            {
                throw Refuse("numerical values need an equation that is linear in its highest derivative, or the initial value of that derivative");
            }

            solved[top] = graph.Divide(graph.Negate(graph.Rewrite(equation, node => node == top ? graph.Zero : null)), lead);
            foreach (Formula earlier in solved.Keys.ToArray())
            {
                solved[earlier] = Substitute(solved[earlier]);
            }
        }
    }

    /// <summary>The equation, if its derivative took its place.</summary>
    public Formula? Original { get; }

    public static IEnumerable<Unknown> UnknownsIn(Formula formula) => formula.Nodes().OfType<Unknown>();

    public int Order(string name) => orders.TryGetValue(name, out int order) ? order : 0;

    /// <summary>A derivative of at least the unknown's order, in terms of those below their orders.</summary>
    public Formula Solved(string name, int order) => order == Order(name) ? solved[Top(name)] : Substitute(graph.Derivative(Solved(name, order - 1)));

    private static RefusalException Refuse(string message) => new(ProblemId.Undecided, message, SourceSpan.Whole(Part.Text));

    private Formula Top(string name) => graph.Unknown(name, Order(name));

    private bool IsTop(Unknown unknown) => unknown.Order == Order(unknown.Name);

    private Formula Substitute(Formula formula) => graph.Rewrite(formula, node => solved.TryGetValue(node, out Formula? value) ? value : null);
}
