using System.Collections.Immutable;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>
/// Bounds a phrase by the comparisons that hold on a path. It follows choices, which the engine's assumptions cannot, and is
/// quick enough to be asked in every round of a loop. What it does not see is unbounded.
/// </summary>
internal sealed class PathBounds(IEnumerable<Condition> comparisons)
{
    /// <summary>For one question. Choices that test other choices take time that is exponential in their depth.</summary>
    private const int MostSteps = 3000;
    private const int MostLevels = 100;

    private readonly ImmutableStack<Fact> path = With(ImmutableStack<Fact>.Empty, comparisons);
    private int steps;
    private int level;

    /// <summary>The outcome of a condition, if the path leaves it only one.</summary>
    public bool? Outcome(Condition condition)
    {
        if (condition.Comparison is not var (difference, isEquality, isNegated))
        {
            return condition.Known;
        }

        (Bound? above, Bound? below) = (Ask(Affine.Of(difference)), Ask(Affine.Of(difference) * -1));
        bool? holds =
            below?.IsNegative == true ? true
            : isEquality && above?.IsNegative == true ? true
            : above?.Value <= 0 && (!isEquality || below?.Value <= 0) ? false
            : null;
        return holds is { } known ? known != isNegated : null;
    }

    /// <summary>How far the sides of an inequality can be apart while it holds; null if there is no bound.</summary>
    public Rational? Margin(Condition inequality) =>
        inequality.Comparison is (var difference, false, var isNegated) ? Ask(Affine.Of(difference) * (isNegated ? -1 : 1))?.Value : null;

    public bool IsNotNegative(Phrase phrase) => Ask(Affine.Of(phrase) * -1)?.Value <= 0;

    /// <summary>Whether no real arguments take the path.</summary>
    public bool IsContradictory()
    {
        steps = 0;
        return path.Any(fact => Upper(fact.Value, path) is { } bound && (bound.IsNegative || (bound.Value.IsZero && fact.IsStrict)));
    }

    private static ImmutableStack<Fact> With(ImmutableStack<Fact> facts, IEnumerable<Condition> comparisons)
    {
        foreach ((Phrase difference, bool isEquality, bool isNegated) in comparisons.Select(one => one.Comparison!.Value))
        {
            facts = isNegated ? facts.Push(new(Affine.Of(difference) * -1, false)) : facts;
            facts = isEquality == isNegated ? facts.Push(new(Affine.Of(difference), !isEquality)) : facts;
        }

        return facts;
    }

    private static Bound? Least(Bound? a, Bound? b) => a is null || (b is not null && b.IsBelow(a)) ? b : a;

    private static Bound? Greatest(Bound? a, Bound? b) => Least(a, b) == a && a is not null ? b : a;

    /// <summary>The bound from a fact that is, but for a constant, a negative multiple of the value.</summary>
    private static Bound? Stated(Affine value, ImmutableStack<Fact> facts)
    {
        Bound? best = null;
        foreach (Fact fact in facts.Where(fact => value.Terms.Count > 0 && fact.Value.Terms.Count == value.Terms.Count))
        {
            Rational factor = fact.Value.FactorOf(value.Terms[0].Atom);
            if (factor.Sign == -value.Terms[0].Factor.Sign && (value - (fact.Value * (value.Terms[0].Factor / factor))).Value is { } bound)
            {
                best = Least(best, new(bound, fact.IsStrict));
            }
        }

        return best;
    }

    private Bound? Ask(Affine value)
    {
        steps = 0;
        return Upper(value, path);
    }

    private Bound? Upper(Affine value, ImmutableStack<Fact> facts)
    {
        if (++steps > MostSteps || level > MostLevels)
        {
            return null;
        }

        level++;
        Bound? total = new(value.Constant, false);
        foreach ((Phrase atom, Rational factor) in value.Terms)
        {
            Bound? part = total is null ? null : Least(Stated(Affine.Of(atom) * factor.Sign, facts), OfAtom(atom, factor.Sign, facts));
            total = part is null ? null : new(total!.Value + (part.Value * factor.Abs()), total.IsStrict || part.IsStrict);
        }

        level--;
        return value.Terms.Count > 1 ? Least(total, Stated(value, facts)) : total;
    }

    /// <summary>The bound that the form of an atom gives to it, or with the sign -1 to its opposite.</summary>
    private Bound? OfAtom(Phrase atom, int sign, ImmutableStack<Fact> facts)
    {
        Bound? Of(Phrase part, int side) => Upper(Affine.Of(part) * side, facts);
        Bound? Under(Condition test, Phrase arm) => Upper(Affine.Of(arm) * sign, With(facts, test.Consequences()));
        bool IsNotNegative(Phrase part) => Of(part, -1)?.Value <= 0;

        if (atom is Choice choice)
        {
            return Under(choice.Test, choice.WhenTrue) is { } first ? Greatest(first, Under(choice.Test.Not(), choice.WhenFalse)) : null;
        }

        Bound zero = new(0, false);
        return atom is not Computed computed
            ? null
            : (computed.Step.Operation, computed.Step.Name, computed.Operands, sign) switch
            {
                (BodyOperation.Index, _, _, < 0) or (BodyOperation.Function, "Abs(a)" or "Exp(a)" or "Sqrt(a)", _, < 0) => zero,
                (BodyOperation.Product, _, [var a, var b], < 0) when a.Plain == b.Plain || (IsNotNegative(a) && IsNotNegative(b)) => zero,
                (BodyOperation.Reciprocal, _, [var a], < 0) when IsNotNegative(a) => zero,
                (BodyOperation.Function, "a^b" or "gamma(a)", [var a, ..], < 0) when IsNotNegative(a) => zero,
                (BodyOperation.Function, "Abs(a)", [var a], _) => Greatest(Of(a, 1), Of(a, -1)),
                (BodyOperation.Function, "min(a, b)", [var a, var b], > 0) => Least(Of(a, sign), Of(b, sign)),
                (BodyOperation.Function, "max(a, b)", [var a, var b], < 0) => Least(Of(a, sign), Of(b, sign)),
                (BodyOperation.Function, "min(a, b)" or "max(a, b)", [var a, var b], _) => Greatest(Of(a, sign), Of(b, sign)),
                _ => null,
            };
    }

    /// <summary>The value is positive, or if the fact is not strict, at least zero.</summary>
    private sealed record Fact(Affine Value, bool IsStrict);

    /// <summary>An upper bound; a strict one is not reached.</summary>
    private sealed record Bound(Rational Value, bool IsStrict)
    {
        public bool IsNegative => IsBelow(new(0, false));

        public bool IsBelow(Bound other) => Value < other.Value || (Value == other.Value && IsStrict && !other.IsStrict);
    }
}
