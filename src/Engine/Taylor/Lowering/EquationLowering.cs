using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>The terms of the solution that an equation means, as powers of the local variable. The sequence ends where the solution does.</summary>
internal delegate IEnumerable<(int Power, Formula Coefficient)> HeadSource(Definition equation);

/// <summary>Finds the first coefficients of the unknowns, and has <see cref="FixedPoints"/> continue them.</summary>
internal sealed class EquationLowering(FormulaLowering lowering, HeadSource? judge)
{
    /// <summary>The most terms to ask of the judge.</summary>
    private const int TermLimit = 32;

    private readonly Dictionary<Definition, Laurent[]> solutions = [];

    private SeriesField Field => lowering.Field;

    /// <summary>The unknown that a declaration stands for: the one that is named like its method, else the first.</summary>
    public static int Principal(Definition definition)
    {
        List<string> names = [.. definition.Unknowns];
        int exact = names.IndexOf(definition.Source.Name);
        return exact >= 0 ? exact : Math.Max(0, names.FindIndex(name => name.Equals(definition.Source.Name, StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>The unknowns as series in the local variable of the definition's point.</summary>
    public Laurent[] Solve(Definition definition, bool isOutermost)
    {
        if (solutions.TryGetValue(definition, out Laurent[]? found))
        {
            return found;
        }

        bool wasSingular = Field.IsSingular;
        Element? centre = lowering.Centre(definition.At);
        SeriesScope NewScope() => new(SeriesScope.Coordinate(centre), centre, definition.At.Side) { IsOutermost = isOutermost };
        found =
            definition.Unknowns.Count > 1
                ? SolveSystem(definition, NewScope)
                : DeclinedException.Attempt(() => SolvePlain(definition, NewScope)) ?? SolveJudged(definition, NewScope);
        Field.IsSingular = wasSingular;
        return solutions[definition] = found;
    }

    /// <summary>The solution of another declaration, at the scope's variable.</summary>
    public Laurent SolveAt(Definition definition, SeriesScope scope, Laurent local)
    {
        Laurent composed = Field.Compose(Solve(definition, isOutermost: false)[0], local);
        if (local.IsOpen || local is { IsFraction: true, Fraction: { Numerator.Count: 1, Denominator.Degree: 0 } })
        {
            return composed;
        }

        // Solving again in t costs a few products, where a composition costs one for each coefficient.
        var head = new Head(composed.Floor, [.. Enumerable.Range(composed.Floor, 8).Select(power => Field.Coefficient(composed, power))]);
        return DeclinedException.Attempt(() => Continue(definition, scope, [head]).Values[0]) ?? composed;
    }

    /// <summary>The reversion of a series with a simple zero at 0, at the scope's variable.</summary>
    public Laurent Invert(Formula function, SeriesScope scope)
    {
        (Element slope, int order) = Field.Leading(lowering.Lower(function, new SeriesScope(Laurent.Variable, Element.Zero, scope.Side)));
        (Element first, int power) = Field.Leading(scope.Variable);
        DeclinedException.Unless(order == 1 && power > 0);
        LinearNode node = Field.Declare("a reversion", true, first / slope);
        node.Name = "inverse";
        Laurent value = ((Laurent)node).Raise(power);
        new FixedPoints(Field).Solve([lowering.Lower(function, new SeriesScope(value, Element.Zero, scope.Side)) - scope.Variable], [node]);
        return value;
    }

    /// <summary>
    /// Existence and uniqueness are plain when the equation is analytic at the given values, and its derivative in the highest
    /// derivative of the unknown is not zero there: the theorems of Cauchy and of implicit functions apply.
    /// </summary>
    private Laurent[] SolvePlain(Definition definition, Func<SeriesScope> newScope)
    {
        SeriesScope scope = newScope();
        int order = definition
            .Formulas()
            .SelectMany(formula => formula.Nodes())
            .OfType<Unknown>()
            .Select(unknown => unknown.Order)
            .DefaultIfEmpty()
            .Max();
        Head head = Stated(definition, definition.Unknowns[0], scope);
        DeclinedException.Unless(scope.Centre is not null || order == 0);
        DeclinedException.Unless(head.Power == 0 && head.Coefficients.Length >= Math.Max(order, 1));
        Field.IsSingular = false;
        (Laurent[] values, int offset) = Continue(definition, scope, [head]);
        DeclinedException.Unless(!Field.IsSingular && offset == -order && scope.Values.Values.All(value => Field.LowerBound(value) >= 0));
        return values;
    }

    private Laurent[] SolveJudged(Definition definition, Func<SeriesScope> newScope)
    {
        DeclinedException.Unless(judge is not null);

        // The head must hold all that Near says, or its continuation could be another solution.
        int stated =
            definition.Near is null ? int.MinValue
            : lowering.Lower(definition.Near, newScope()) is { HasNoNode: true } near && near.Factors.All(f => f.Denominator.Count == 1)
                ? near.Factors.Select(f => f.Numerator.Degree - f.Denominator.Degree).DefaultIfEmpty(-1).Max()
            : throw new DeclinedException();
        List<(int Power, Element Coefficient)> terms = [];
        foreach ((int Power, Formula Coefficient) term in judge!(definition))
        {
            terms.Add((term.Power, lowering.Constant(term.Coefficient)));
            DeclinedException.Unless(terms.Count <= TermLimit && term.Power - terms[0].Power < 1000);
            if (term.Power >= stated && (terms.Count & (terms.Count - 1)) == 0)
            {
                var head = new Head(terms[0].Power, [.. Enumerable.Repeat(Element.Zero, term.Power - terms[0].Power + 1)]);
                terms.ForEach(t => head.Coefficients[t.Power - head.Power] = t.Coefficient);
                if (DeclinedException.Attempt(() => Continue(definition, newScope(), [head]).Values) is { } values)
                {
                    return values;
                }
            }
        }

        return [terms.Aggregate((Laurent)0, (sum, t) => sum + ((Laurent)t.Coefficient).Raise(t.Power))];
    }

    /// <summary>An unknown without conditions starts from the value that iterating its equation from 0 settles on.</summary>
    private Laurent[] SolveSystem(Definition definition, Func<SeriesScope> newScope)
    {
        IReadOnlyList<string> names = definition.Unknowns;
        Head[] heads = [.. names.Select(name => Stated(definition, name, newScope()))];
        int[] free = [.. Enumerable.Range(0, names.Count).Where(i => heads[i].Coefficients.Length == 0)];
        Array.ForEach(free, i => heads[i] = new(0, [Element.Zero]));
        for (int round = 0, changes = 1; changes > 0; round++)
        {
            DeclinedException.Unless(round <= free.Length + 1);
            changes = 0;
            foreach (int i in free)
            {
                SeriesScope scope = newScope();
                Declare(names, heads, scope);
                Statement? own = definition.Statements.FirstOrDefault(s =>
                    s.Left is Unknown { Order: 0, Argument: null } left && left.Name == names[i]
                );
                if (own is not null && DeclinedException.Attempt(() => new Head(0, [Field.AtZero(lowering.Lower(own.Right, scope))])) is { } next)
                {
                    changes += SeriesField.IsZero(next.Coefficients[0] - heads[i].Coefficients[0]) ? 0 : 1;
                    heads[i] = next;
                }
            }
        }

        return Continue(definition, newScope(), heads).Values;
    }

    /// <summary>The first coefficients that <c>Initial</c> states, or <c>Near</c> for the first unknown.</summary>
    private Head Stated(Definition definition, string name, SeriesScope scope)
    {
        List<Element> head = [];
        Rational factorial = 1;
        foreach (InitialCondition condition in definition.Initial.Where(c => c.Unknown == name).OrderBy(c => c.Order))
        {
            DeclinedException.Unless(
                condition.Order == head.Count && scope.Centre is { } centre && SeriesField.IsZero(lowering.Constant(condition.Point) - centre)
            );
            factorial *= Math.Max(1, condition.Order);
            head.Add(lowering.Constant(condition.Value) / factorial);
        }

        if (definition.Near is null || name != definition.Unknowns[0])
        {
            return new(0, [.. head]);
        }

        Laurent near = lowering.Lower(definition.Near, new SeriesScope(scope.Variable, scope.Centre, scope.Side));
        DeclinedException.Unless(near.HasNoNode && near.Factors.All(factor => factor.Denominator.Degree == 0));
        int degree = near.Factors.Select(factor => factor.Numerator.Degree).DefaultIfEmpty().Max();
        Element[] stated = [.. Enumerable.Range(0, degree + 1).Select(power => Field.Coefficient(near, power))];
        DeclinedException.Unless(head.Zip(stated, (a, b) => a - b).All(SeriesField.IsZero));
        return new(0, stated.Length > head.Count ? stated : [.. head]);
    }

    /// <summary>The solution that continues the heads, and the offset d such that the first equation's term in t^(m + d) gives that in t^m.</summary>
    private (Laurent[] Values, int Offset) Continue(Definition definition, SeriesScope scope, Head[] heads)
    {
        IReadOnlyList<string> names = definition.Unknowns;
        LinearNode[] nodes = Declare(names, heads, scope);

        // An equation goes to the unknown on its left side, where there is one.
        List<int> order = [.. definition.Statements.Select(s => s.Left is Unknown left ? names.ToList().IndexOf(left.Name) : -1)];
        order = order.Contains(-1) || order.Distinct().Count() != names.Count ? [.. Enumerable.Range(0, names.Count)] : order;
        Laurent[] equations = [.. definition.Statements.Select(s => lowering.Lower(s.Left, scope) - lowering.Lower(s.Right, scope))];
        int offset = new FixedPoints(Field).Solve(equations, order.ConvertAll(i => nodes[i]))[0].Offset;
        Laurent[] values = [.. names.Select(name => scope.Unknowns[name])];
        return (values, offset - values[0].Floor);
    }

    /// <summary>Each unknown is a power of t times a node, which starts at its first term that may not be zero.</summary>
    private LinearNode[] Declare(IReadOnlyList<string> names, Head[] heads, SeriesScope scope)
    {
        var nodes = new LinearNode[names.Count];
        for (int i = 0; i < nodes.Length; i++)
        {
            Element[] rest = [.. heads[i].Coefficients.SkipWhile(SeriesField.IsZero)];
            nodes[i] = Field.Declare("the unknown " + names[i], true, rest);
            nodes[i].Name = names[i];
            scope.Unknowns[names[i]] = ((Laurent)nodes[i]).Raise(heads[i].Power + heads[i].Coefficients.Length - rest.Length);
        }

        return nodes;
    }

    /// <summary>Consecutive coefficients, from a power of t below which there are none.</summary>
    private sealed record Head(int Power, Element[] Coefficients);
}
