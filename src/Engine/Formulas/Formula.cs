using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Formulas;

/// <summary>
/// A formula with its names resolved. Nodes may be shared and compare by reference, so a walk
/// must remember what it has seen.
/// </summary>
internal abstract class Formula
{
    /// <summary>Set once, as the node is made.</summary>
    public SourceSpan Span { get; set; } = SourceSpan.Whole(Part.Text);

    /// <summary>The call as it was written, if this node is a part of its definition. Set with the span.</summary>
    public Call? Origin { get; set; }

    public virtual IReadOnlyList<Formula> Operands => [];

    public static implicit operator Formula(int value) => new Number(value);

    public static implicit operator Formula(Rational value) => new Number(value);

    public static Formula operator -(Formula a) => a is Number number ? -number.Value : new Negation(a);

    public static Formula operator +(Formula a, Formula b) => (a, b) is (Number p, Number q) ? p.Value + q.Value : new Sum(a, b);

    public static Formula operator -(Formula a, Formula b) => a + -b;

    public static Formula operator *(Formula a, Formula b) => (a, b) is (Number p, Number q) ? p.Value * q.Value : new Product(a, b);

    public static Formula operator /(Formula a, Formula b) => a is Number { Value.IsOne: true } ? new Reciprocal(b) : a * new Reciprocal(b);

    public Formula Pow(Formula exponent) => new Power(this, exponent);
}

internal sealed class Number(Rational value) : Formula
{
    public Rational Value { get; } = value;
}

/// <summary>The declaration's variable.</summary>
internal sealed class Variable : Formula;

/// <summary>The variable of a <see cref="Binding"/>. Each use is this very node, so two of one name are still two variables.</summary>
internal sealed class BoundVariable(string name) : Formula
{
    public string Name { get; } = name;
}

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

    public Formula this[Index position] => arguments[position];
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
