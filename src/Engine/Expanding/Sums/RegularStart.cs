using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Finds an index from which a summand is the analytic function that its expansion describes: one past the last zero
/// of every formula at which a part of it has a pole, a kink or a branch point. That there is no later zero is proved.
/// </summary>
internal sealed class RegularStart(Interpreter interpreter)
{
    /// <summary>Where nothing proves the last pole, so many terms in a row must have the eventual sign, and a warning says so.</summary>
    private const int Inspected = 24;

    /// <summary>The expansion of a formula is asked to show its sign from at most 2^this on.</summary>
    private const int FarthestThreshold = 10;

    /// <summary>Sturm sequences of a higher degree cost more than isolation by bounds.</summary>
    private const int LargestDegree = 12;

    private const long Allowance = 1_000_000;

    private readonly FormulaGraph graph = new(interpreter.Tower.Field.Work);
    private readonly RootIsolation isolation = new(interpreter);

    /// <summary>What a zero of a formula means for the summand.</summary>
    private enum Break
    {
        /// <summary>The expansion writes the function in a form that changes its branch there.</summary>
        Form,

        /// <summary>The summand is undefined there, and the same function on both sides.</summary>
        Pole,

        /// <summary>The summand may be another function on the other side.</summary>
        Kink,
    }

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The index, which is at least 1 and the first.</summary>
    /// <param name="summand">The summand.</param>
    /// <param name="expansion">Its value at X.</param>
    /// <param name="first">The first index of the sum.</param>
    /// <param name="mustNotVanish">Whether its own zeros count, as those of a product's factors do.</param>
    public int Of(Formula summand, Element? expansion, int first, bool mustNotVanish)
    {
        Formula whole = graph.Normalize(Inline(summand));
        IEnumerable<(Formula Guard, Break Kind)> guards = InnerFirst(whole, [])
            .SelectMany(Guards)
            .Concat(mustNotVanish ? [(whole, Break.Pole)] : [])
            .Concat(Arctangents(expansion));
        int start = Math.Max(first, 1);
        foreach (IGrouping<Formula, Break> guard in guards.SelectMany(Factors).GroupBy(guard => guard.Guard, guard => guard.Kind))
        {
            start = Math.Max(start, Past(guard.Key, guard.Max(), start));
        }

        return start;
    }

    private static Formula Inline(Formula node) =>
        node is Reference { Target.Formula: { } body } reference
            ? Inline(body).Substitute(null, Inline(reference.Argument))
            : node.WithOperands([.. node.Operands.Select(Inline)]);

    /// <summary>The parts that vary, each after its operands. Of a choice, only the case that is taken in the end counts.</summary>
    private IEnumerable<Formula> InnerFirst(Formula node, HashSet<Formula> seen)
    {
        if (!node.DependsOnVariable() || !seen.Add(node))
        {
            return [];
        }

        IEnumerable<Formula> operands = node switch
        {
            Formulas.Binding => node.Operands.Skip(1),
            Call call when call.Is(Builtins.IfPositive) => [call[0], call[Field.Sign(interpreter.Evaluate(call[0], new Frame(Field.X))) > 0 ? 1 : 2]],
            _ => node.Operands,
        };
        return [.. operands.SelectMany(operand => InnerFirst(operand, seen)), node];
    }

    private IEnumerable<(Formula Guard, Break Kind)> Factors((Formula Guard, Break Kind) guard) =>
        Integrand.Factors(graph.Normalize(guard.Guard)).Select(factor => (factor, guard.Kind));

    private IEnumerable<(Formula Guard, Break Kind)> Guards(Formula node)
    {
        switch (node)
        {
            case Accumulation { IsPartialSum: true } inner:
                int from = Of(inner.AsFunction(), null, interpreter.Summation.Index(interpreter.Constant(inner.First)), inner.IsProduct);
                return [(inner.Last - (from - new Rational(3, 2)), Break.Kink)];
            case Formulas.Binding:
                throw new RefusalException(
                    ProblemId.Undecided, "an integral or a sum that holds the index of another sum is outside the algorithm", node.Span
                );
            case Inverse:
                return [(node, Break.Pole)];
            case Call when node.Is(Builtins.Floor) || node.Is(Builtins.Ceil) || node.Is(Builtins.Mod):
                throw new RefusalException(ProblemId.Undecided, "a summand that jumps is outside the algorithm", node.Span);
            case Call { Function: var function } call when Tower.RuleOf(function) is null && call.Defined() is { } definition:
                return InnerFirst(definition, [.. call.Operands]).SelectMany(Guards);
            default:
                bool isPole =
                    node is Reciprocal
                    || node.Has(Traits.Unbranched)
                    || (node is Power power && power.Exponent.TryGetRational(out Rational n) && n.IsInteger);
                bool changesForm =
                    node is Call
                    && !node.Is(Builtins.Exp)
                    && !node.Has(Traits.Periodic)
                    && !node.Has(Traits.Piecewise)
                    && !node.Singularities().Any();
                return changesForm
                    ? [(node.Operands[^1], Break.Form)]
                    : node.Singularities().Select(guard => (guard, isPole ? Break.Pole : Break.Kink));
        }
    }

    /// <summary>An arctangent is split by the addition formula, which jumps where the argument of a part has a pole.</summary>
    private IEnumerable<(Formula Guard, Break Kind)> Arctangents(Element? expansion)
    {
        Formula coordinate = Field.Point is null ? Field.Side * new Variable() : new Known(Field.Point) + (Field.Side / new Variable());
        return Dependencies
            .Closure([expansion ?? Element.Zero])
            .OfType<ElementaryAtom>()
            .Where(atom => atom.Kind == Elementary.Atan)
            .SelectMany(atom => atom.Argument.Denominator.Factors)
            .Select(factor => (Tower.Formulas.Of(Element.From(factor.Base)).Substitute(null, coordinate), Break.Form));
    }

    /// <summary>An index above all zeros of a formula from the start on.</summary>
    private int Past(Formula guard, Break kind, int start)
    {
        // A pole that moves with a parameter makes the sum undefined where it meets an index, and changes nothing else.
        bool isParametric = guard.Any(node => node is Parameter or Known { Value.IsParametric: true });
        if (isParametric && kind == Break.Pole)
        {
            return ConstantRoots.OfRationalFunction(interpreter, guard, node => node is Variable)?.Where(root => !root.IsParametric)
                .Select(Above)
                .DefaultIfEmpty()
                .Max()
                ?? start;
        }

        // From the start on the guard is analytic, since its own guards came first; so it is the function that it is in the end.
        Element eventual = interpreter.Evaluate(guard, new Frame(Field.X));
        if (Tower.AsConstant(eventual) is not null)
        {
            return start;
        }

        if (
            new IndexFractions(Tower).Split(eventual) is ({ Length: <= LargestDegree + 1 } top, _)
            && Tower.Attempt(Allowance, () => ConstantRoots.Of(Tower, top)) is { } roots
        )
        {
            return roots.Select(root => Above(root.Value)).DefaultIfEmpty().Max();
        }

        if (Tower.Oscillation.OverReals(() => isolation.Zeros(guard, start, null)) is { } found)
        {
            return found.Zeros.Concat(found.Breaks).Select(Above).DefaultIfEmpty().Max();
        }

        int? proved = isParametric ? null : Tower.Attempt(Allowance, () => SignShownFrom(eventual, start));
        if (proved is null && (kind == Break.Kink || isParametric))
        {
            throw new RefusalException(
                ProblemId.Undecided, "the last index at which this changes its sign could not be proved; start the sum after it", guard.Span
            );
        }

        if (proved is null)
        {
            Tower.Context.Warn(
                new Problem(
                    ProblemId.NumericalZero,
                    $"this is taken to have no further zero: {Inspected} terms in a row have its last sign, but no proof was found",
                    guard.Span
                )
            );
        }

        // Below the threshold only the integers matter for a pole; for a kink, the function between them does too.
        int sign = Field.Sign(eventual),
            past = start;
        for (
            int k = start;
            kind == Break.Pole && (proved is { } end ? k < end : k < past + Inspected) && interpreter.Summation.CountOf(start, k - start) > 0;
            k++
        )
        {
            past = Field.Sign(interpreter.Summation.At(guard, k)) == sign ? past : k + 1;
        }

        return kind == Break.Pole ? past : proved ?? start;

        int Above(Element point) =>
            Tower.Constants.Assumptions.SignsOf(start - point) == Signs.Positive ? start : interpreter.Summation.IndexAbove(point);
    }

    /// <summary>A threshold from which the first term of an expansion outweighs all the rest.</summary>
    private int? SignShownFrom(Element value, int start)
    {
        for (long threshold = start; threshold <= start + (1L << FarthestThreshold); threshold *= 2)
        {
            if (new TailEnclosures(Field, Ball.From(threshold, 64), length: 6).KeepsSign(value))
            {
                return (int)threshold;
            }
        }

        return null;
    }
}
