using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The derivative of each function is written in terms of finitely many others wherever that is possible.
// That is what turns a formula into a rational differential system.
internal sealed partial class FormulaGraph
{
    private readonly Dictionary<(Formula, Formula?), Formula> derivatives = [];

    /// <summary>The total derivative: that of y is y'.</summary>
    public Formula Derivative(Formula f, int order = 1)
    {
        for (int i = 0; i < order && f != Zero; i++)
        {
            work.Spend(1);
            f = Differentiate(f, null);
        }

        return f;
    }

    /// <summary>The derivative in <see cref="X"/> or in an unknown, with the others held fixed.</summary>
    public Formula Partial(Formula f, Formula variable) => Differentiate(f, variable);

    private static RefusalException NoDerivative(Formula f, string what) =>
        new(ProblemId.Undecided, $"no formula is known for the derivative of {what}, so it has no numerical value", f.Span);

    private Formula Differentiate(Formula f, Formula? variable)
    {
        if (!f.DependsOnVariable())
        {
            return Zero;
        }

        if (!derivatives.TryGetValue((f, variable), out Formula? result))
        {
            derivatives[(f, variable)] = result = Rule(f, variable);
        }

        return result;
    }

    private Formula Rule(Formula f, Formula? variable)
    {
        IReadOnlyList<Formula> a = f.Operands;
        Formula D(Formula operand) => Differentiate(operand, variable);
        Formula Chain(Formula inner, Func<Formula> outer) => D(inner) == Zero ? Zero : Multiply(outer(), D(inner));
        switch (f)
        {
            case Variable:
                return variable is Unknown ? Zero : One;
            case Unknown unknown:
                return variable is not null
                    ? (f == variable ? One : Zero)
                    : Chain(unknown.Argument ?? X, () => Intern(new Unknown(unknown.Name, unknown.Order + 1, unknown.Argument)));
            case Sum:
                return Add([.. a.Select(D)]);
            case Product:
                return Add([.. a.Select((factor, i) => D(factor) == Zero ? Zero : Multiply([.. a.Take(i), D(factor), .. a.Skip(i + 1)]))]);
            case Negation:
                return Negate(D(a[0]));
            case Reciprocal:
                return Negate(Multiply(D(a[0]), f, f));
            case Power:
                // An integer power is lowered, which keeps it defined at zero; any other is divided, which keeps the family finite.
                return Add(
                    Chain(a[0], () =>
                        a[1].TryGetRational(out Rational n) && (n.IsInteger || n > 1)
                            ? Multiply(Constant(n), Raise(a[0], Constant(n - 1)))
                            : Multiply(a[1], f, Invert(a[0]))
                    ),
                    Chain(a[1], () => a[0].Is(Builtins.E) ? f : Multiply(f, Apply(Builtins.Log, a[0])))
                );
            case Reference { Target.Formula: { } body } reference:
                return Chain(a[0], () => At(Derivative(Normalize(body)), a[0], reference.Target));
            case Reference reference:
                return Chain(a[0], () => SolutionDerivative(reference.Target, 1, a[0]));
        }

        switch (f)
        {
            case Integral when variable is not null && a[0].Any(node => node is Unknown && (variable == X || node == variable)):
                throw NoDerivative(f, "'integral' of an unknown");
            case Integral:
                return Chain(X, () => a[0]);
            case Inverse:
                return Chain(X, () => Invert(At(Derivative(a[0]), f)));
            case Derivative derivative:
                return Chain(X, () => SolutionDerivative(((Reference)a[0]).Target, derivative.Order + 1, X));
            case Composite:
                return Chain(a[1], () => At(Derivative(a[0]), a[1]));
            case Binding:
                return Chain(X, () => throw NoDerivative(f, f is Accumulation { IsProduct: true } ? "'product'" : "'sum'"));
            case Call when f.Is(Builtins.IfPositive):
                return Choose(a[0], D(a[1]), D(a[2]));
            case Call { Function.Derivative: { } slope } call:
                Formula Slope(int i) => Normalize(slope(call, i) ?? throw NoDerivative(f, $"'{call.Function}' in its first argument"));
                return Add([.. a.Select((operand, i) => Chain(operand, () => Slope(i)))]);
            default:
                return D(Normalize(((Call)f).Defined() ?? throw NoDerivative(f, $"'{((Call)f).Function}' with these arguments")));
        }
    }

    private Formula Choose(Formula condition, Formula a, Formula b) => a == b ? a : Apply(Builtins.IfPositive, condition, a, b);

    // A derivative of an equation's solution: the equation gives the highest one, and those below it stay as they are.
    private Formula SolutionDerivative(Definition equation, int order, Formula argument)
    {
        var system = new ExplicitSystem(this, equation, mayDifferentiate: true);
        string name = equation.Unknowns[0];
        Formula Lower(int k) =>
            k == 0 ? Intern(new Reference(equation, argument)) : At(Intern(new Derivative(Intern(new Reference(equation, X)), k)), argument);
        return order < system.Order(name)
            ? Lower(order)
            : At(system.Solved(name, order), argument, equation, unknown =>
                unknown.Name == name
                    ? Lower(unknown.Order)
                    : throw new RefusalException(
                        ProblemId.Undecided,
                        "the derivative of a system's solution has no numerical value in another declaration",
                        unknown.Span
                    )
            );
    }
}
