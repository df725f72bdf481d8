namespace TransseriesDsl.Engine.Formulas;

/// <summary>An operation on a formula as a function of one variable, rather than on its value.</summary>
internal abstract class Operator(Formula body) : Formula
{
    public Formula Body { get; } = body;

    /// <summary>The variable that it acts on: that of a binding around it, or null for the declaration's.</summary>
    public BoundVariable? Variable { get; init; }

    public override IReadOnlyList<Formula> Operands => [Body];
}

/// <summary><c>diff(f, order)</c>.</summary>
internal sealed class Derivative(Formula body, int order) : Operator(body)
{
    public int Order { get; } = order;
}

/// <summary><c>integral(f)</c>: the primitive whose expansion has no constant term.</summary>
internal sealed class Integral(Formula body) : Operator(body);

/// <summary><c>inverse(f)</c>.</summary>
internal sealed class Inverse(Formula body) : Operator(body);

/// <summary><c>compose(f, g)</c>: in the body, the variable stands for the argument.</summary>
internal sealed class Composite(Formula body, Formula argument) : Operator(body)
{
    public Formula Argument { get; } = argument;

    public override IReadOnlyList<Formula> Operands => [Body, Argument];
}

/// <summary>A construct with a variable of its own. Only the body can hold that variable, and it may hold the outer ones too.</summary>
internal abstract class Binding(BoundVariable bound, Formula body) : Formula
{
    public BoundVariable Bound { get; } = bound;

    public Formula Body { get; } = body;

    /// <summary>What the body is, for messages: "the term of a sum".</summary>
    public abstract string Role { get; }

    /// <summary>The same construct on other operands, the body first.</summary>
    public abstract Binding With(Formula[] operands);
}

/// <summary>A sum or a product over the integers between two ends, both included.</summary>
internal sealed class Accumulation(bool isProduct, BoundVariable index, Formula term, Formula first, Formula last) : Binding(index, term)
{
    public bool IsProduct { get; } = isProduct;

    public Formula First { get; } = first;

    public Formula Last { get; } = last;

    /// <summary>
    /// Whether the last index is written, and so must be an integer. Else it is the variable, and the sum is continued between the integers.
    /// </summary>
    public bool HasBothEnds { get; init; }

    /// <summary>Whether it is a function of its last index alone, as a sum up to the variable is.</summary>
    public bool IsPartialSum => !HasBothEnds && Body.Substitute(Bound, 0).IsConstant();

    public override string Role => IsProduct ? "the term of a product" : "the term of a sum";

    public override IReadOnlyList<Formula> Operands => [Body, First, Last];

    public override Binding With(Formula[] operands) =>
        new Accumulation(IsProduct, Bound, operands[0], operands[1], operands[2]) { Span = Span, HasBothEnds = HasBothEnds };
}

/// <summary><c>integral(f, t, lower, upper)</c>.</summary>
internal sealed class DefiniteIntegral(BoundVariable variable, Formula integrand, Formula lower, Formula upper) : Binding(variable, integrand)
{
    public Formula Lower { get; } = lower;

    public Formula Upper { get; } = upper;

    public override string Role => "an integrand";

    public override IReadOnlyList<Formula> Operands => [Body, Lower, Upper];

    public override Binding With(Formula[] operands) => new DefiniteIntegral(Bound, operands[0], operands[1], operands[2]) { Span = Span };
}

/// <summary><c>coefficient(f, z, index)</c>: that of z^index in the Taylor series of f at 0.</summary>
internal sealed class TaylorCoefficient(BoundVariable variable, Formula function, Formula index) : Binding(variable, function)
{
    public Formula Index { get; } = index;

    public override string Role => "the function of a coefficient";

    public override IReadOnlyList<Formula> Operands => [Body, Index];

    public override Binding With(Formula[] operands) => new TaylorCoefficient(Bound, operands[0], operands[1]) { Span = Span };
}

/// <summary><c>inf</c> or <c>-inf</c>, as an end of an integral or a sum and nowhere else.</summary>
internal sealed class Infinity(int sign) : Formula
{
    public int Sign { get; } = sign;
}

/// <summary><c>sumconstant(f, k, first)</c>: the constant term of the sum's expansion in its last index.</summary>
internal sealed class ConstantOfSum(BoundVariable index, Formula term, Formula first) : Binding(index, term)
{
    public Formula First { get; } = first;

    public override string Role => "the term of a sumconstant";

    public override IReadOnlyList<Formula> Operands => [Body, First];

    public override Binding With(Formula[] operands) => new ConstantOfSum(Bound, operands[0], operands[1]) { Span = Span };
}

/// <summary><c>root(p, position)</c>, a root of a polynomial counted from the left, from 1 and by multiplicity; or <c>root(f, a, b)</c>.</summary>
internal sealed class RealRoot(BoundVariable indeterminate, Formula function, int position) : Binding(indeterminate, function)
{
    public int Position { get; } = position;

    /// <summary>For <c>root(f, a, b)</c>, the ends between which the body, which may be any formula, has its only zero.</summary>
    public (Rational Lower, Rational Upper)? Bracket { get; init; }

    public override string Role => "the function of a root";

    public override IReadOnlyList<Formula> Operands => [Body];

    public override Binding With(Formula[] operands) => new RealRoot(Bound, operands[0], Position) { Span = Span, Bracket = Bracket };
}
