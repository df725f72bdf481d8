using System.Runtime.CompilerServices;

namespace TransseriesDsl.Engine.Formulas;

/// <summary>Walks over formulas. Each visits a shared node once.</summary>
internal static class FormulaExtensions
{
    private const int FoldedBits = 1 << 12;

    private static readonly object Yes = true;
    private static readonly object No = false;
    private static readonly ConditionalWeakTable<Formula, object> Dependence = new();

    /// <summary>Whether the variable occurs free, be it implicitly: in an unknown, or as the upper end of a sum or an integral.</summary>
    public static bool DependsOnVariable(this Formula formula) =>
        formula switch
        {
            Variable or Unknown { Argument: null } => true,
            Number or Parameter or Call { Function: Function.Root or Function.SumConstant } => false,
            Call { Function: Function.Sum or Function.Product or Function.Integral or Function.Inverse } => true,
            Call { Function: Function.Compose } => formula.Operands[1].DependsOnVariable(),
            _ => (bool)Dependence.GetValue(formula, static node => node.Operands.Any(DependsOnVariable) ? Yes : No),
        };

    /// <summary>Whether the first operand has a variable of its own.</summary>
    public static bool BindsVariable(this Formula formula) =>
        formula is Call { Function: Function.Compose or Function.Sum or Function.Product or Function.Root or Function.SumConstant };

    /// <summary>The same operation, at the same span, on other operands.</summary>
    public static Formula WithOperands(this Formula formula, Formula[] operands) =>
        formula switch
        {
            _ when operands.SequenceEqual(formula.Operands) => formula,
            Sum => new Sum(operands) { Span = formula.Span },
            Product => new Product(operands) { Span = formula.Span },
            Negation => new Negation(operands[0]) { Span = formula.Span },
            Reciprocal => new Reciprocal(operands[0]) { Span = formula.Span },
            Power => new Power(operands[0], operands[1]) { Span = formula.Span },
            Call call => new Call(call.Function, operands) { Span = formula.Span },
            Unknown unknown => new Unknown(unknown.Name, unknown.Order, operands[0] is Variable ? null : operands[0]) { Span = formula.Span },
            Reference reference => new Reference(reference.Target, operands[0]) { Span = formula.Span },
            _ => throw new ArgumentException("A leaf has no operands.", nameof(operands)),
        };

    /// <summary>Every node, from left to right and parents first, but not those of a reference's target.</summary>
    public static IEnumerable<Formula> Nodes(this Formula formula)
    {
        var seen = new HashSet<Formula>();
        var pending = new Stack<Formula>([formula]);
        while (pending.Count > 0)
        {
            Formula node = pending.Pop();
            if (seen.Add(node))
            {
                yield return node;
                IReadOnlyList<Formula> operands = node.Operands;
                for (int i = operands.Count - 1; i >= 0; i--)
                {
                    pending.Push(operands[i]);
                }
            }
        }
    }

    /// <summary>Whether some node meets a condition.</summary>
    public static bool Any(this Formula formula, Func<Formula, bool> condition) => formula.Nodes().Any(condition);

    /// <summary>The value of plain arithmetic on numbers. False for all else, a division by zero and huge values included.</summary>
    public static bool TryGetRational(this Formula formula, out Rational value)
    {
        Rational? result = formula is Number number ? number.Value : Fold(formula, []);
        value = result.GetValueOrDefault();
        return result.HasValue;
    }

    private static Rational? Fold(Formula formula, Dictionary<Formula, Rational?> done)
    {
        if (!done.TryGetValue(formula, out Rational? value))
        {
            done[formula] = value = formula switch
            {
                Number number => number.Value,
                Negation negation => -Fold(negation.Operand, done),
                Reciprocal reciprocal => Fold(reciprocal.Operand, done) is { IsZero: false } divisor ? divisor.Inverse() : null,
                Sum => Chain(0, (a, b) => a + b),
                Product => Chain(1, (a, b) => a * b),
                Power power => Fold(power.Base, done) is { } a
                && Fold(power.Exponent, done) is { IsInteger: true } n
                && n.Abs() * (a.BitLength + 1) <= FoldedBits
                && (!a.IsZero || n.Sign > 0)
                    ? a.Pow((int)n.Numerator)
                    : null,
                _ => null,
            };
        }

        return value;

        Rational? Chain(Rational total, Func<Rational, Rational, Rational> combine)
        {
            foreach (Formula operand in formula.Operands)
            {
                if (total.BitLength > FoldedBits || Fold(operand, done) is not { BitLength: <= FoldedBits } next)
                {
                    return null;
                }

                total = combine(total, next);
            }

            return total;
        }
    }
}
