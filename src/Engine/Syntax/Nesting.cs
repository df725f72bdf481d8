using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>Measures how deep a formula would nest as a text, with the declarations that it refers to.</summary>
internal sealed class Nesting
{
    private readonly Dictionary<Formula, int> depths = [];

    /// <summary>The formula, unless it is too deep. Each node is checked as it is made, so the recursion stays shallow.</summary>
    public Formula Check(Formula formula) => Depth(formula) > SyntaxLimits.Nesting ? throw SyntaxLimits.TooDeep(formula.Span) : formula;

    // An operand that binds tighter than its parent needs no brackets.
    private static int Rank(Formula formula) =>
        formula switch
        {
            Sum => 0,
            Negation => 1,
            Product => 2,
            Reciprocal => 3,
            Power => 4,
            _ => 5,
        };

    private int Depth(Formula formula)
    {
        if (formula.Operands.Count == 0)
        {
            return 0;
        }

        if (!depths.TryGetValue(formula, out int depth))
        {
            IEnumerable<Formula> parts = formula is Reference reference ? formula.Operands.Concat(reference.Target.Formulas()) : formula.Operands;
            depth = parts.Max(part => Depth(part) + (Rank(part) > Rank(formula) ? 0 : 1));
            depths.Add(formula, depth);
        }

        return depth;
    }
}
