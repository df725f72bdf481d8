using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

/// <summary>
/// Formulas in which equal means identical, and in which <c>diff</c> and <c>compose</c> are worked out as far as they can be.
/// What is left of them is a composition with an integral or an inverse, and a derivative of an equation's solution.
/// </summary>
internal sealed partial class FormulaGraph
{
    private readonly Work work;
    private readonly Dictionary<(object Label, EquatableArray<Formula> Operands), Formula> nodes = [];
    private readonly Dictionary<Formula, Formula> normal = [];
    private readonly Dictionary<(Formula, Point), Definition> anchored = [];

    public FormulaGraph(Work work)
    {
        this.work = work;
        X = Intern(new Variable());
        Zero = Constant(0);
        One = Constant(1);
    }

    public Formula X { get; }

    public Formula Zero { get; }

    public Formula One { get; }

    /// <summary>The formula as a node of this graph. The other methods take and give only such nodes.</summary>
    public Formula Normalize(Formula formula)
    {
        if (!normal.TryGetValue(formula, out Formula? result))
        {
            normal[formula] = result = formula switch
            {
                Derivative derivative => Derivative(Normalize(derivative.Body), derivative.Order),
                Composite composite => At(Normalize(composite.AsFunction()), Normalize(composite.Argument)),
                Binding binding => Intern(binding.WithOperands([binding.Body, .. binding.Operands.Skip(1).Select(Normalize)])),
                _ => Intern(formula.WithOperands([.. formula.Operands.Select(Normalize)])),
            };
        }

        return result;
    }

    public Formula Constant(Rational value) => Intern(new Number(value));

    public Formula Unknown(string name, int order) => Intern(new Unknown(name, order, null));

    public Formula Apply(Function function, params Formula[] arguments) => Intern(new Call(function, arguments));

    public Formula Add(params Formula[] terms) =>
        terms.Where(term => term != Zero).ToArray() switch
        {
            [] => Zero,
            [var only] => only,
            [Number a, Number b] => Constant(a.Value + b.Value),
            var rest => Intern(new Sum(rest)),
        };

    public Formula Subtract(Formula a, Formula b) => Add(a, Negate(b));

    public Formula Multiply(params Formula[] factors) =>
        factors.Contains(Zero)
            ? Zero
            : factors.Where(factor => factor != One).ToArray() switch
            {
                [] => One,
                [var only] => only,
                [Number a, Number b] => Constant(a.Value * b.Value),
                var rest => Intern(new Product(rest)),
            };

    public Formula Divide(Formula a, Formula b) => Multiply(a, Invert(b));

    public Formula Negate(Formula a) =>
        a is Number number ? Constant(-number.Value)
        : a is Negation negation ? negation.Operand
        : Intern(new Negation(a));

    public Formula Invert(Formula a) => a is Number { Value.IsZero: false } number ? Constant(number.Value.Inverse()) : Intern(new Reciprocal(a));

    public Formula Raise(Formula a, Formula exponent) =>
        exponent == Zero ? One
        : exponent == One ? a
        : Intern(new Power(a, exponent));

    /// <summary>Left minus right.</summary>
    public Formula Residual(Statement equation) => Subtract(Normalize(equation.Left), Normalize(equation.Right));

    /// <summary>f at the argument g.</summary>
    /// <param name="f">The outer formula.</param>
    /// <param name="g">What stands for its variable.</param>
    /// <param name="home">The declaration of f, if its point is not the limit of g.</param>
    /// <param name="unknowns">What stands for its unknowns, already at g.</param>
    public Formula At(Formula f, Formula g, Definition? home = null, Func<Unknown, Formula>? unknowns = null) => Rewrite(f, node => node switch
            {
                Variable => g,
                Unknown unknown when unknowns is not null => unknowns(unknown),
                Unknown { Argument: null } unknown => g == X ? node : Intern(new Unknown(unknown.Name, unknown.Order, g)),
                Integral or Inverse or Composite when home is not null => Intern(
                    new Reference(Anchor(node, home), g)
                ),
                Integral or Inverse or Formulas.Derivative => g == X ? node : Intern(new Composite(node, g) { Span = node.Span }),
                _ => null,
            });

    /// <summary>Replaces nodes that depend on the variable, from the top down, and drops the zeros that this makes.</summary>
    public Formula Rewrite(Formula formula, Func<Formula, Formula?> rule)
    {
        var done = new Dictionary<Formula, Formula>();
        return Visit(formula);

        Formula Visit(Formula node)
        {
            if (!done.TryGetValue(node, out Formula? result))
            {
                done[node] = result = !node.DependsOnVariable() ? node : rule(node) ?? Rebuild(node);
            }

            return result;
        }

        Formula Rebuild(Formula node)
        {
            Formula[] operands = [.. node.Operands.Select((operand, i) => i == 0 && node is Composite ? operand : Visit(operand))];
            bool isCleared =
                node.Operands.Where((operand, i) => operands[i] == Zero && operand is Unknown).Any()
                || (operands.Contains(Zero) && node is not Product);
            return !isCleared
                ? Intern(node.WithOperands(operands))
                : node switch
                {
                    Sum => Add(operands),
                    Product => Zero,
                    Negation => Zero,
                    _ => Intern(node.WithOperands(operands)),
                };
        }
    }

    // A declaration of its own for a node whose meaning depends on its point.
    private Definition Anchor(Formula node, Definition home)
    {
        if (!anchored.TryGetValue((node, home.At), out Definition? definition))
        {
            anchored[(node, home.At)] = definition = home.Of(node, home.At);
        }

        return definition;
    }

    private Formula Intern(Formula node)
    {
        work.Spend(4 + node.Operands.Count);
        object label = node switch
        {
            Number number => number.Value,
            Parameter parameter => parameter.Name,
            Call call => call.Function,
            Unknown unknown => (unknown.Name, unknown.Order),
            Reference reference => reference.Target,
            not Variable when node.Operands.Count == 0 => node,
            Derivative derivative => derivative.Order,
            Binding binding => binding.Bound,
            _ => node.GetType(),
        };
        var key = (label, new EquatableArray<Formula>(node.Operands));
        if (!nodes.TryGetValue(key, out Formula? known))
        {
            nodes[key] = normal[node] = known = node;
        }

        return known;
    }
}
