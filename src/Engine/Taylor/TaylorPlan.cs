using System.Numerics;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Taylor;

internal abstract record PowerSeriesPlan : Plan
{
    public NumberType Type { get; init; } = NumberType.Rational;

    public long Modulus { get; init; }

    /// <summary>The names of the unknowns, if the method returns them all; else empty.</summary>
    public EquatableArray<string> Names { get; init; }
}

/// <summary>A straight-line program over the power series in t. Only a <see cref="LinearStep"/> refers to itself or to later steps.</summary>
/// <param name="Steps">The series.</param>
/// <param name="Results">The steps that are returned: one, or one for each name.</param>
internal sealed record TaylorPlan(EquatableArray<SeriesStep> Steps, EquatableArray<int> Results) : PowerSeriesPlan
{
    /// <summary>A proved recurrence of the only result. If there are no steps, it is the whole program.</summary>
    public HolonomicRecurrence? Recurrence { get; init; }

    /// <summary>The constants that the steps take from outside, as text for comments. Without them and sequences, the program is over Q.</summary>
    public EquatableArray<string> Constants { get; init; }

    /// <summary>The local variable as a series prints it: <c>x</c>, <c>x - 1</c> or <c>1/x</c>.</summary>
    public string LocalVariable { get; init; } = "t";

    /// <summary>The power of t that the local variable is, up to its sign.</summary>
    public int Ramification { get; init; } = 1;

    public bool IsRational => Constants.Count == 0 && !Steps.Any(step => step is SequenceStep);
}

/// <summary>After the head, <c>Weights[0](n) a[n] = Weights[1](n) a[n - 1] + ...</c>, where the first weight has no root.</summary>
internal sealed record HolonomicRecurrence(EquatableArray<Rational> Head, EquatableArray<IntegerPolynomial> Weights)
{
    /// <summary>The greatest common divisor of the lags that have a weight.</summary>
    public int Stride =>
        Math.Max(1, Weights.Select((weight, lag) => weight.IsZero ? 0 : lag).Aggregate((a, b) => (int)BigInteger.GreatestCommonDivisor(a, b)));
}

internal abstract record SeriesStep
{
    /// <summary>Stands on both sides of the number of a step in a description.</summary>
    public const char Mark = '\0';

    /// <summary>The series as a formula, or else its role.</summary>
    public string Description { get; init; } = "";

    /// <summary>A word for its field.</summary>
    public string? Name { get; init; }

    /// <summary>What a description has in place of the name of a step, which the emitter chooses.</summary>
    public static string Reference(int step) => FormattableString.Invariant($"{Mark}{step}{Mark}");
}

/// <summary>After the head, coefficient n is the sum of the parts over the divisor at n.</summary>
internal sealed record LinearStep(EquatableArray<Rational> Head, EquatableArray<LinearPart> Parts, IntegerPolynomial Divisor) : SeriesStep
{
    /// <summary>For each coefficient of the head, the plan's constant that multiplies it, if any; empty if the head is rational.</summary>
    public EquatableArray<int?> HeadConstants { get; init; }
}

/// <summary><c>Scale * Weight(n)</c> times coefficient <c>n - Lag</c> of a step; the weight is primitive.</summary>
internal sealed record LinearPart(Rational Scale, IntegerPolynomial Weight, int Step, int Lag)
{
    /// <summary>The plan's constant that multiplies it, if any.</summary>
    public int? Constant { get; init; }
}

/// <summary>A product whose factors vanish except at their offsets plus multiples of the stride.</summary>
internal sealed record ProductStep(int Left, int Right, int Stride, int LeftOffset, int RightOffset) : SeriesStep;

/// <summary>The outer step at <c>t^Valuation</c> times the inner step, or times the polynomial if there is no inner step.</summary>
internal sealed record CompositionStep(int Outer, int Valuation, int? Inner, EquatableArray<Rational> Polynomial) : SeriesStep
{
    public InnerEquation? Equation { get; init; }
}

/// <summary>Says that an inner series is <c>t^Shift * u/q</c>, where <c>u^r = m[0] + m[1] u + ...</c>; the polynomials are q, then the m.</summary>
internal sealed record InnerEquation(int Shift, EquatableArray<EquatableArray<Rational>> Polynomials);

/// <summary>The coefficients of a step at the multiples of a stride.</summary>
internal sealed record SectionStep(int Operand, int Stride) : SeriesStep;

/// <summary>One of the series that the program is given.</summary>
internal sealed record SequenceStep(int Sequence) : SeriesStep;

/// <summary>The series <c>Method(ring, operands, integers)</c>, for a static method that the generated class can name.</summary>
internal sealed record KernelStep(
    string Method,
    EquatableArray<int> Operands,
    EquatableArray<(string Parameter, int Value)> Integers
) : SeriesStep;
