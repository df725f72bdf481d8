using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Formulas;

/// <summary>Where the variable tends.</summary>
/// <param name="Value">A constant, or null at infinity.</param>
/// <param name="Side">At infinity its sign; at a constant, 1 from the right and -1 from the left.</param>
/// <param name="IsOneSided">Whether the side was written; an evaluator otherwise serves both.</param>
internal sealed record Point(Formula? Value, int Side, bool IsOneSided = true)
{
    public static Point Infinity { get; } = new(null, 1);
}

/// <summary>An interval of the real line; a missing end is infinite.</summary>
internal sealed record Interval(Formula? Lower, bool IncludesLower, Formula? Upper, bool IncludesUpper);

/// <summary>The value of a derivative of an unknown at <see cref="Point"/>, as written.</summary>
internal sealed record InitialCondition(string Unknown, int Order, Formula Point, Formula Value, SourceSpan Span);

internal enum FactKind
{
    Positive,
    NotNegative,
    NotZero,
}

/// <summary>An assumption, with everything moved to one side: <c>b &gt; a</c> says that <c>b - a</c> is positive.</summary>
internal sealed record Fact(Formula Value, FactKind Kind);

internal enum Relation
{
    Equal,
    Equivalent,
    Less,
    Greater,
    BigO,
    LittleO,
    TendsTo,
    TendsToInfinity,
    TendsToMinusInfinity,
}

/// <summary>An equation or a claim. Where the limit is infinite, the right side is zero.</summary>
internal sealed record Statement(Formula Left, Relation Relation, Formula Right);

/// <summary>A declaration, parsed and with its names resolved.</summary>
internal sealed class Definition(Declaration source, string variable, Point at)
{
    public Declaration Source { get; } = source;

    public string Variable { get; } = variable;

    public Point At { get; init; } = at;

    /// <summary>The formula of an expansion; null for an equation or a claim.</summary>
    public Formula? Formula { get; init; }

    /// <summary>The claim, the equation, or the equations of a system.</summary>
    public IReadOnlyList<Statement> Statements { get; init; } = [];

    /// <summary>The unknowns of an equation, in the order of their first appearance.</summary>
    public IReadOnlyList<string> Unknowns { get; init; } = [];

    /// <summary>The method's further parameters, then the other names in <c>Assume</c>.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    public IReadOnlyList<Fact> Facts { get; init; } = [];

    /// <summary>The parameters that are integers, and the variable if it is one.</summary>
    public IReadOnlyList<string> Integers { get; init; } = [];

    /// <summary>The variables of a declaration with <c>Variables</c>, which has no other.</summary>
    public IReadOnlyList<BoundVariable> Variables { get; init; } = [];

    /// <summary>For each of those, its value at the point.</summary>
    public IReadOnlyList<Formula> Centre { get; init; } = [];

    /// <summary>Its conditions, in place of <see cref="Initial"/>.</summary>
    public IReadOnlyList<BoundaryCondition> Boundary { get; init; } = [];

    public Formula? Near { get; init; }

    public IReadOnlyList<InitialCondition> Initial { get; init; } = [];

    public Interval? Domain { get; init; }
}
