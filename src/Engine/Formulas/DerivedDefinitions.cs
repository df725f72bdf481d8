using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Formulas;

/// <summary>Definitions derived from the user's, to expand something else or somewhere else.</summary>
internal static class DerivedDefinitions
{
    /// <summary>The declared function as a formula.</summary>
    public static Formula AsFormula(this Definition definition) => definition.Formula ?? new Reference(definition, new Variable());

    /// <summary>Another formula under the same assumptions, and at the same point unless one is given.</summary>
    public static Definition Of(this Definition definition, Formula formula, Point? at = null) =>
        new(definition.Source with { Kind = DeclarationKind.Expansion, Near = null, Initial = null }, definition.Variable, at ?? definition.At)
        {
            Formula = formula,
            Parameters = definition.Parameters,
            Facts = definition.Facts,
        };

    /// <summary>The same at another point. An equation keeps what picks its solution only if the side alone changes.</summary>
    public static Definition Moved(this Definition definition, Point point, Formula? near = null)
    {
        bool stays = point.Value is not null && point.Value == definition.At.Value;
        return new(definition.Source, definition.Variable, point)
        {
            Formula = definition.Formula,
            Statements = definition.Statements,
            Unknowns = definition.Unknowns,
            Parameters = definition.Parameters,
            Facts = definition.Facts,
            Near = near ?? (stays ? definition.Near : null),
            Initial = stays ? definition.Initial : [],
        };
    }

    /// <summary>A formula with a further fact about each of its parameters.</summary>
    public static Definition Assuming(this Definition definition, FactKind kind) =>
        new(definition.Source, definition.Variable, definition.At)
        {
            Formula = definition.Formula,
            Parameters = definition.Parameters,
            Facts = [.. definition.Facts, .. definition.Parameters.Select(name => new Fact(new Parameter(name), kind))],
        };

    /// <summary>The same for ball arithmetic, which would look for a limit at a finite point that nothing else needs.</summary>
    public static Definition InAnyPrecision(this Definition definition) =>
        !definition.IsSameEverywhere()
            ? definition
            : new(definition.Source, definition.Variable, Point.Infinity) { Formula = definition.Formula, Parameters = definition.Parameters };

    /// <summary>Whether it is a formula whose meaning does not depend on the point.</summary>
    public static bool IsSameEverywhere(this Definition definition) =>
        definition.Formula?.Nodes().Any(node => node is Reference or Integral or Inverse) == false;

    public static Definition OtherSide(this Definition definition) => definition.Moved(definition.At with { Side = -definition.At.Side });

    public static bool IsTwoSided(this Definition definition) => definition.At is { Value: not null, IsOneSided: false };
}
