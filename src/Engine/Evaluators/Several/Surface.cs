using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>Where one parameter is a formula in the others, as in b = 2*a.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Root">Its value there.</param>
/// <param name="Zero">What vanishes there.</param>
/// <param name="Slope">The derivative of that by the parameter, which must not vanish too.</param>
internal sealed record Surface(string Name, Formula Root, Formula Zero, Formula Slope)
{
    /// <summary>Where a formula vanishes, solved for one of these parameters in which it is linear, with a constant slope if possible.</summary>
    public static Surface? Where(Formula zero, IEnumerable<string> names, FormulaGraph graph)
    {
        Surface? found = null;
        foreach (string name in names.Where(name => Holds(zero, name)))
        {
            Formula inVariable = graph.Normalize(With(zero, name, new Variable()));
            if (IsPolynomial(inVariable) && graph.Derivative(inVariable) is var slope && slope != graph.Zero && !slope.DependsOnVariable())
            {
                var surface = new Surface(name, graph.Divide(graph.Negate(graph.At(inVariable, graph.Zero)), slope), zero, slope);
                if (slope.TryGetRational(out _))
                {
                    return surface;
                }

                found ??= surface;
            }
        }

        return found;
    }

    public static bool Holds(Formula formula, string name) => formula.Any(node => (node as Parameter)?.Name == name);

    /// <summary>A formula with a value for one parameter.</summary>
    public static Formula With(Formula formula, string name, Formula value)
    {
        Dictionary<Formula, Formula> done = [];
        return Visit(formula);

        Formula Visit(Formula node) =>
            done.TryGetValue(node, out Formula? known)
                ? known
                : done[node] = (node as Parameter)?.Name == name ? value : node.WithOperands([.. node.Operands.Select(Visit)]);
    }

    private static bool IsPolynomial(Formula formula) => !formula.Any(node => node is Call or Power or Reciprocal && node.DependsOnVariable());
}
