using System.Runtime.CompilerServices;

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

    /// <summary>Whether it is a formula that means the same whatever its point, and so can be written out at any argument.</summary>
    public static bool IsPointwise(this Definition definition) =>
        (bool)
            Pointwise.GetValue(definition, static key =>
                key.Formula is { } formula && !formula.Any(node => node is Reference or Derivative or Integral or Inverse or Accumulation)
            );

    /// <summary>The values already put in place of the declaration's parameters, as in <c>F(x, 2)</c>; empty if it keeps its own.</summary>
    public static IReadOnlyList<Formula> Arguments(this Definition definition) =>
        Specialised.TryGetValue(definition, out IReadOnlyList<Formula>? values) ? values : [];

    public static void SetArguments(this Definition definition, IReadOnlyList<Formula> values) => Specialised.Add(definition, values);
}
