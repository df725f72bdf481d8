using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Formulas;

/// <summary>
/// A formula with its names resolved. Nodes may be shared and compare by reference, so a walk
/// must remember what it has seen.
/// </summary>
internal abstract class Formula
{
    public SourceSpan Span { get; init; } = SourceSpan.Whole(Part.Text);

    public virtual IReadOnlyList<Formula> Operands => [];
}

internal sealed class Number(Rational value) : Formula
{
    public Rational Value { get; } = value;
}

/// <summary>
/// The variable of the nearest binder: the declaration, or the first argument of
/// <c>compose</c>, <c>sum</c>, <c>product</c> or <c>root</c>.
/// </summary>
internal sealed class Variable : Formula;

/// <summary>A symbolic constant.</summary>
internal sealed class Parameter(string name) : Formula
{
    public string Name { get; } = name;
}

internal sealed class Sum(params Formula[] terms) : Formula
{
    public override IReadOnlyList<Formula> Operands => terms;
}

/// <summary>A product; a divisor is a <see cref="Reciprocal"/> factor.</summary>
internal sealed class Product(params Formula[] factors) : Formula
{
    public override IReadOnlyList<Formula> Operands => factors;
}

internal sealed class Negation(Formula operand) : Formula
{
    public Formula Operand { get; } = operand;

    public override IReadOnlyList<Formula> Operands => [Operand];
}

internal sealed class Reciprocal(Formula operand) : Formula
{
    public Formula Operand { get; } = operand;

    public override IReadOnlyList<Formula> Operands => [Operand];
}

/// <summary>A power. A base that is negative needs an integer exponent.</summary>
internal sealed class Power(Formula @base, Formula exponent) : Formula
{
    public Formula Base { get; } = @base;

    public Formula Exponent { get; } = exponent;

    public override IReadOnlyList<Formula> Operands => [Base, Exponent];
}

internal sealed class Call(Function function, params Formula[] arguments) : Formula
{
    public Function Function { get; } = function;

    public override IReadOnlyList<Formula> Operands => arguments;
}

/// <summary>A derivative of an equation's unknown, at the variable or at <see cref="Argument"/>.</summary>
internal sealed class Unknown(string name, int order, Formula? argument) : Formula
{
    public string Name { get; } = name;

    public int Order { get; } = order;

    public Formula? Argument { get; } = argument;

    public override IReadOnlyList<Formula> Operands => Argument is null ? [] : [Argument];
}

/// <summary>
/// Another declaration at an argument. Only those that depend on their own point stay references
/// (equations, and formulas with calculus or sums); the rest are written out in place.
/// </summary>
internal sealed class Reference(Definition target, Formula argument) : Formula
{
    public Definition Target { get; } = target;

    public Formula Argument { get; } = argument;

    public override IReadOnlyList<Formula> Operands => [Argument];
}
