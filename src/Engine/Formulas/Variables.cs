using System.Runtime.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Formulas;

/// <summary>Which variables are free in a formula, and what may stand for them. Null names the declaration's variable.</summary>
internal static class Variables
{
    private static readonly BoundVariable?[] OnlyMain = [null];
    private static readonly ConditionalWeakTable<Formula, BoundVariable?[]> Free = new();
    private static readonly ConditionalWeakTable<Binding, Formula> Functions = new();

    /// <summary>Whether the declaration's variable occurs free, be it implicitly: in an unknown, an integral or an inverse.</summary>
    public static bool DependsOnVariable(this Formula formula) => formula.DependsOn(null);

    public static bool DependsOn(this Formula formula, BoundVariable? variable) => Array.IndexOf(FreeIn(formula), variable) >= 0;

    /// <summary>Whether no variable of any kind occurs free.</summary>
    public static bool IsConstant(this Formula formula) => FreeIn(formula).Length == 0;

    /// <summary>Whether the first operand sees a variable that the others do not.</summary>
    public static bool BindsVariable(this Formula formula) => formula is Binding or Composite;

    /// <summary>The body with the declaration's variable for the bound one. A body that holds an outer variable is refused.</summary>
    public static Formula AsFunction(this Binding binding) =>
        Functions.GetValue(binding, static key => AsFunction(key.Body, key.Bound, key.Role));

    /// <summary>The body as a function of the declaration's variable.</summary>
    public static Formula AsFunction(this Composite composite) =>
        composite.Variable is { } bound ? AsFunction(composite.Body, bound, "this function") : composite.Body;

    /// <summary>
    /// The body with the declaration's variable for the bound one, after each largest part that is free of that one has been replaced.
    /// </summary>
    public static Formula Close(this Binding binding, Func<Formula, Formula> replace)
    {
        Dictionary<Formula, Formula> done = [];
        BoundVariable[] bound = [.. binding.Body.Nodes().OfType<Binding>().Append(binding).Select(inner => inner.Bound)];
        return Visit(binding.Body).Substitute(binding.Bound, new Variable { Span = binding.Bound.Span });

        Formula Visit(Formula node) => done.TryGetValue(node, out Formula? closed) ? closed : done[node] = Replace(node);

        Formula Replace(Formula node) =>
            node is Infinity ? node
            : !bound.Any(node.DependsOn) ? replace(node)
            : node.WithOperands([.. node.Operands.Select((operand, i) => i == 0 && node is Composite { Variable: null } ? operand : Visit(operand))]);
    }

    /// <summary>The formula with a value for one variable. An operator on that variable moves to the value, or is composed with it.</summary>
    public static Formula Substitute(this Formula formula, BoundVariable? variable, Formula value)
    {
        Dictionary<Formula, Formula> done = [];
        return Visit(formula);

        Formula Visit(Formula node) => done.TryGetValue(node, out Formula? known) ? known : done[node] = Replace(node);

        Formula Replace(Formula node) =>
            node switch
            {
                Operator acting when acting.Variable == variable && value is Variable or BoundVariable => acting.On(
                    value as BoundVariable,
                    [.. node.Operands.Select(Visit)]
                ),
                _ when !node.DependsOn(variable) => node,
                Variable or BoundVariable => value,
                Unknown { Argument: null } => node.WithOperands([value]),
                Composite composite when composite.Variable == variable => node.WithOperands([composite.Body, Visit(composite.Argument)]),
                Operator acting when acting.Variable == variable => new Composite(acting, value) { Variable = variable, Span = node.Span },
                _ => node.WithOperands([.. node.Operands.Select(Visit)]),
            };
    }

    /// <summary>The same operator on another variable and other operands.</summary>
    public static Operator On(this Operator source, BoundVariable? variable, Formula[] operands) =>
        source switch
        {
            Derivative derivative => new Derivative(operands[0], derivative.Order) { Variable = variable, Span = source.Span },
            Integral => new Integral(operands[0]) { Variable = variable, Span = source.Span },
            Inverse => new Inverse(operands[0]) { Variable = variable, Span = source.Span },
            _ => new Composite(operands[0], operands[1]) { Variable = variable, Span = source.Span },
        };

    private static Formula AsFunction(Formula body, BoundVariable bound, string role)
    {
        if (FreeIn(body).Where(variable => variable != bound).ToArray() is [var outer, ..])
        {
            Formula place = outer ?? body.Nodes().FirstOrDefault(node => node is Variable or Unknown { Argument: null }) ?? body;
            string what = outer is null ? "the variable" : $"the outer index '{outer.Name}'";
            throw new RefusalException(ProblemId.Undecided, $"{role} may depend on '{bound.Name}' alone, but it holds {what}", place.Span);
        }

        return body.Substitute(bound, new Variable { Span = bound.Span });
    }

    private static BoundVariable?[] FreeIn(Formula formula) =>
        formula switch
        {
            Variable or Unknown { Argument: null } => OnlyMain,
            Number or Parameter => [],
            _ => Free.GetValue(formula, Gather),
        };

    private static BoundVariable?[] Gather(Formula formula)
    {
        IEnumerable<BoundVariable?> Except(BoundVariable? own) =>
            FreeIn(formula.Operands[0]).Where(variable => variable != own).Concat(formula.Operands.Skip(1).SelectMany(FreeIn));

        IEnumerable<BoundVariable?> free = formula switch
        {
            BoundVariable bound => [bound],
            Binding binding => Except(binding.Bound),
            Composite composite => Except(composite.Variable),
            Operator acting and (Integral or Inverse) => FreeIn(acting.Body).Append(acting.Variable),
            _ => formula.Operands.SelectMany(FreeIn),
        };
        return [.. free.Distinct()];
    }
}
