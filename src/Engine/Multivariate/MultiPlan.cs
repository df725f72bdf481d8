using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>A program over the power series in several variables. Only a <see cref="RuleStep"/> refers to itself or to later steps.</summary>
/// <param name="Variables">The local variables, as a series prints them.</param>
/// <param name="Steps">The series.</param>
/// <param name="Result">The step that is returned.</param>
internal sealed record MultiPlan(EquatableArray<string> Variables, EquatableArray<MultiStep> Steps, int Result) : PowerSeriesPlan
{
    /// <summary>The irrational constants, as text for comments and by the numbers of their routines.</summary>
    public EquatableArray<(string Text, int Routine)> Constants { get; init; }

    public BallProgram? Routines { get; init; }

    public bool IsRational => Constants.Count == 0 && !Steps.Any(step => step is MultiCompositionStep { Outer: RealPlan });
}

internal abstract record MultiStep
{
    /// <summary>A word for its field.</summary>
    public string Name { get; init; } = "";

    /// <summary>The series as a formula, if one is known.</summary>
    public string? Formula { get; init; }

    /// <summary>For each variable, a bound on the degree if there is one.</summary>
    public EquatableArray<int?> Degrees { get; init; }
}

/// <summary>Each coefficient follows from the first case that covers its index; the last covers all that are left.</summary>
internal sealed record RuleStep(EquatableArray<RuleCase> Cases) : MultiStep;

/// <summary>The derivative of this order is the sum of the parts, as in a <see cref="Law"/>.</summary>
internal sealed record RuleCase(Powers Order, Powers Fixed, EquatableArray<RulePart> Parts);

/// <summary>A fraction, times a constant of the plan if any, times a monomial, times a step if any.</summary>
internal sealed record RulePart(Rational Scale, int? Constant, Powers Shift, int? Step);

internal sealed record PartialStep(int Operand, int Variable) : MultiStep;

/// <summary>A product, in which the left factor lacks its constant term and the term at <paramref name="Lowest"/>, unless that is null.</summary>
internal sealed record MultiProductStep(int Left, int Right, Powers? Lowest) : MultiStep;

/// <summary>A series in one variable, at a step without a constant term.</summary>
internal sealed record MultiCompositionStep(PowerSeriesPlan Outer, int Inner) : MultiStep;
