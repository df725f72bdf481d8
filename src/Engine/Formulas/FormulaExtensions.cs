namespace TransseriesDsl.Engine.Formulas;

/// <summary>Walks over formulas. Each visits a shared node once.</summary>
internal static class FormulaExtensions
{
    private const int FoldedBits = 1 << 12;

    /// <summary>Whether it is a call of this function.</summary>
    public static bool Is(this Formula formula, Function function) => formula is Call call && call.Function == function;

    /// <summary>Whether it is a call of a function with these traits.</summary>
    public static bool Has(this Formula formula, Traits traits) => formula is Call call && call.Function.Has(traits);

    /// <summary>A call in terms of other functions, with the new nodes at its span; null if it has no definition.</summary>
    public static Formula? Defined(this Call call)
    {
        Formula? definition = call.Function.Definition?.Invoke(call);
        Place(definition);
        return definition;

        void Place(Formula? node)
        {
            if (node is not null && node.Span != call.Span && !call.Operands.Contains(node))
            {
                (node.Span, node.Origin) = (call.Span, call.Origin ?? call);
                node.Operands.ToList().ForEach(Place);
            }
        }
    }

    /// <summary>Whether its meaning depends on the point of the expansion.</summary>
    public static bool NeedsPoint(this Formula formula) => formula.Any(node => node is Integral or Inverse);

    /// <summary>Formulas that vanish wherever a node is not an analytic function of its operands; none for operators and bindings.</summary>
    public static IEnumerable<Formula> Singularities(this Formula node) =>
        node switch
        {
            Reciprocal reciprocal => [reciprocal.Operand],
            Power power when power.Exponent.TryGetRational(out Rational n) && n.IsInteger && n.Sign >= 0 => [],
            Power power => [power.Base],
            Call { Function.Singularities: { } own } call => own(call),
            Call call => call.Defined()!.Nodes().Except(call.Operands.SelectMany(Nodes)).SelectMany(Singularities),
            _ => [],
        };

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
            Operator acting => acting.On(acting.Variable, operands),
            Binding binding => binding.With(operands),
            Unknown unknown => new Unknown(unknown.Name, unknown.Order, operands[0] is Variable ? null : operands[0]) { Span = formula.Span },
            MultiReference reference => new MultiReference(reference.Target, operands) { Span = formula.Span },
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
