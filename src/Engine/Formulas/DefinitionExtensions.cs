using System.Runtime.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Formulas;

internal static class DefinitionExtensions
{
    private static readonly ConditionalWeakTable<Definition, IReadOnlyList<Formula>> Specialised = new();
    private static readonly ConditionalWeakTable<Definition, object> Pointwise = new();

    /// <summary>The formulas that determine the function or the claim: all but the facts and the domain.</summary>
    public static IEnumerable<Formula> Formulas(this Definition definition) =>
        new[] { definition.Formula, definition.At.Value, definition.Near }
            .OfType<Formula>()
            .Concat(definition.Statements.SelectMany(statement => new[] { statement.Left, statement.Right }))
            .Concat(definition.Initial.SelectMany(condition => new[] { condition.Point, condition.Value }));

    /// <summary>Whether it is an equation at infinity whose solution is picked by values at finite points.</summary>
    public static bool HasFarValues(this Definition definition) => definition is { At.Value: null, Initial.Count: > 0 };

    /// <summary>Such an equation at the point of its values.</summary>
    public static Definition AtInitialPoint(this Definition definition, int side) =>
        new(definition.Source, definition.Variable, new Point(definition.Initial[0].Point, side))
        {
            Statements = definition.Statements,
            Unknowns = definition.Unknowns,
            Parameters = definition.Parameters,
            Facts = definition.Facts,
            Initial = definition.Initial,
        };

    /// <summary>Whether it is such an equation, or refers to one.</summary>
    public static bool RestsOnFarValues(this Definition definition)
    {
        HashSet<Definition> seen = [];
        bool Rests(Definition next) =>
            seen.Add(next)
            && (next.HasFarValues() || next.Formulas().Any(formula => formula.Any(node => node is Reference other && Rests(other.Target))));

        return Rests(definition);
    }

    /// <summary>Whether it is a formula that means the same whatever its point, and so can be written out at any argument.</summary>
    public static bool IsPointwise(this Definition definition) =>
        (bool)
            Pointwise.GetValue(definition, static key =>
                key.Formula is { } formula && !formula.Any(node => node is Reference or Derivative or Integral or Inverse || IsSequence(node, key))
            );

    /// <summary>
    /// Whether a node is a sum or a product that is a function of its last index, which is expanded as that grows. A loop of C#
    /// has a count wherever it runs.
    /// </summary>
    private static bool IsSequence(Formula node, Definition home) =>
        node is Accumulation sum
        && (
            !sum.HasBothEnds
            || (home.Source.Kind != DeclarationKind.Method && sum.Last.DependsOnVariable() && sum.Body.Substitute(sum.Bound, 0).IsConstant())
        );

    /// <summary>The values already put in place of the declaration's parameters, as in <c>F(x, 2)</c>; empty if it keeps its own.</summary>
    public static IReadOnlyList<Formula> Arguments(this Definition definition) =>
        Specialised.TryGetValue(definition, out IReadOnlyList<Formula>? values) ? values : [];

    public static void SetArguments(this Definition definition, IReadOnlyList<Formula> values) => Specialised.Add(definition, values);
}
