using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Claims;

/// <summary>One formula for the limits in all cases for the parameters in which there is one to take.</summary>
/// <param name="Tower">The field that holds it.</param>
/// <param name="Limit">The limit.</param>
/// <param name="Assumed">The conditions that exclude the other cases.</param>
internal sealed record CommonLimit(Tower Tower, Tendency Limit, string[] Assumed)
{
    public IEnumerable<string> Remarks => Conditions.RemarksOn(Assumed);

    public static CommonLimit Of(Definition definition, PlanningContext context)
    {
        CommonLimit found = new SignCases<Tendency>(context, (interpreter, home) => new LimitFinder(interpreter).Of(definition, home))
            .Decide(definition, Combine);
        return found with { Limit = LimitFinder.Checked(found.Limit) };
    }

    private static CommonLimit? Combine(SignCase<Tendency> whole)
    {
        Tower tower = whole.Interpreter.Tower;
        if (whole.Result is { } limit)
        {
            return new(tower, limit, [.. tower.Conditions.Assumed]);
        }

        (Signs Signs, SignCase<Tendency> Case)[] defined = Array.FindAll(whole.Cases, part => part.Case.Leaves.Any());
        CommonLimit?[] sides = [.. defined.Where(part => part.Signs != Signs.Zero).Select(part => Combine(part.Case))];
        if (sides is not [{ } first, ..] || sides[^1] is not { } last || !first.Assumed.SequenceEqual(last.Assumed))
        {
            return null;
        }

        Signs all = whole.Cases.Aggregate(Signs.None, (union, part) => union | part.Signs),
            kept = defined.Aggregate(Signs.None, (union, part) => union | part.Signs);
        IEnumerable<CommonLimit> candidates = sides.Length == 1 ? [first] : Blends(whole, first, last);
        foreach (CommonLimit candidate in candidates)
        {
            // The edge of the domain goes with the undefined side if the limit's own formula is undefined there, as 1/sqrt(a) is.
            (Signs Signs, bool? Holds)[] checks =
            [
                .. defined.SelectMany(part => part.Case.Leaves.Select(leaf => (part.Signs, candidate.HoldsIn(leaf)))),
            ];
            bool dropsEdge = kept != all && Array.Exists(checks, check => check is (Signs.Zero, null));
            if (checks.All(check => check.Holds == true || (dropsEdge && check.Signs == Signs.Zero)))
            {
                Signs signs = dropsEdge ? kept & ~Signs.Zero : kept;
                return candidate with { Assumed = signs == all ? first.Assumed : [Conditions.Text(whole.Divider!, signs), .. first.Assumed] };
            }
        }

        return null;
    }

    /// <summary>The limit p for a positive s, or n for a negative one, or else (p + n)/2 + |s| (p - n)/(2s) if s divides that.</summary>
    private static IEnumerable<CommonLimit> Blends(SignCase<Tendency> whole, CommonLimit positive, CommonLimit negative)
    {
        Tower tower = whole.Interpreter.Tower;
        (Element? p, Element? n) = (positive.In(whole.Interpreter), negative.In(whole.Interpreter));
        Element s = whole.Divider!;
        Element? blend = p is null || n is null ? null : ((p + n) / 2) + (Modulus(tower, s) * (p - n) / (2 * s));
        return new[] { p, n, positive.Limit.IsInfinite ? null : blend }
            .OfType<Element>()
            .Select(value => new CommonLimit(tower, positive.Limit with { Value = value }, []));
    }

    private static Element Modulus(Tower tower, Element value) =>
        tower.Constants.Of(new ConstantFunction(Builtins.Abs.Name, ValueTraits.None, static v => v[0].Abs()), value);

    /// <summary>Its value in a field where the signs under its moduli may be open; null if it has none there.</summary>
    private Element? In(Interpreter interpreter)
    {
        Tower other = interpreter.Tower;
        other.Conditions.AreAssumed = false;
        var frame = new Frame(other.Field.X);
        Element Value(Formula formula)
        {
            foreach (Formula modulus in formula.Nodes().Where(node => node.Is(Builtins.Abs) && !frame.Values.ContainsKey(node)))
            {
                Element inner = Value(modulus.Operands[0]);
                frame.Values[modulus] = other.Attempt(Work.DefaultLimit, () => other.Abs(inner)) ?? Modulus(other, inner);
            }

            return interpreter.Evaluate(formula, frame);
        }

        return other.Attempt(Work.DefaultLimit, () => Value(Tower.Formulas.Of(Limit.Value)));
    }

    /// <summary>Whether it is the limit in a case; null if its formula has no value there.</summary>
    private bool? HoldsIn(SignCase<Tendency> leaf) =>
        In(leaf.Interpreter) is { } value ? leaf.Result!.Is(Limit with { Value = value }, leaf.Interpreter.Tower.Field) : null;
}
