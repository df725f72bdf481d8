using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Precise;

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

    private static RefusalException NoDerivative(Formula f, string where) =>
        new(
            ProblemId.Undecided,
            $"no formula is known for the derivative of '{FunctionTable.NameOf(((Call)f).Function)}'{where}, so it has no numerical value",
            f.Span
        );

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
                    Chain(a[1], () => a[0] is Call { Function: Function.E } ? f : Multiply(f, Apply(Function.Log, a[0])))
                );
            case Reference { Target.Formula: { } body } reference:
                return Chain(a[0], () => At(Derivative(Normalize(body)), a[0], reference.Target));
            case Reference reference:
                return Chain(a[0], () => SolutionDerivative(reference.Target, 1, a[0]));
        }

        Function function = ((Call)f).Function;
        switch (function)
        {
            case Function.Integral when variable is not null && a[0].Nodes().Any(node => node is Unknown && (variable == X || node == variable)):
                throw NoDerivative(f, " of an unknown");
            case Function.Integral:
                return Chain(X, () => a[0]);
            case Function.Inverse:
                return Chain(X, () => Invert(At(Derivative(a[0]), f)));
            case Function.Diff:
                return Chain(X, () => SolutionDerivative(((Reference)a[0]).Target, (int)((Number)a[1]).Value.Numerator + 1, X));
            case Function.Compose:
                return Chain(a[1], () => At(Derivative(a[0]), a[1]));
            case Function.Sum or Function.Product:
                return Chain(X, () => throw NoDerivative(f, ""));
            case Function.IfPositive:
                return Choose(a[0], D(a[1]), D(a[2]));
            case Function.Min or Function.Max:
                Formula rest = a.Count == 2 ? a[1] : Apply(function, [.. a.Skip(1)]);
                return Choose(function == Function.Max ? Subtract(a[0], rest) : Subtract(rest, a[0]), D(a[0]), D(rest));
            default:
                return Add([.. a.Select((operand, i) => Chain(operand, () => a.Count == 1 ? Slope((Call)f, operand) : Slope((Call)f, i)))]);
        }
    }

    private Formula Choose(Formula condition, Formula a, Formula b) => a == b ? a : Apply(Function.IfPositive, condition, a, b);

    // A derivative of an equation's solution: the equation gives the highest one, and those below it stay as they are.
    private Formula SolutionDerivative(Definition equation, int order, Formula argument)
    {
        var system = new ExplicitSystem(this, equation, mayDifferentiate: true);
        string name = equation.Unknowns[0];
        Formula Lower(int k) =>
            k == 0 ? Intern(new Reference(equation, argument)) : At(Apply(Function.Diff, Intern(new Reference(equation, X)), Constant(k)), argument);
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

    private Formula Slope(Call f, Formula u)
    {
        Formula Of(Function function) => Apply(function, u);
        Formula Square(Formula v) => Raise(v, Constant(2));
        Formula Gauss(Formula exponent) => Multiply(Constant(2), Apply(Function.Exp, exponent), Invert(Apply(Function.Sqrt, Apply(Function.Pi))));
        Formula Circle() => Multiply(Subtract(One, u), Add(One, u));
        return f.Function switch
        {
            Function.Exp => f,
            Function.Expm1 => Of(Function.Exp),
            Function.Log => Invert(u),
            Function.Log1p => Invert(Add(One, u)),
            Function.Log2 or Function.Log10 => Divide(Invert(u), Apply(Function.Log, Constant(f.Function == Function.Log2 ? 2 : 10))),
            Function.Sqrt or Function.Cbrt => Multiply(Constant(new(1, f.Function == Function.Sqrt ? 2 : 3)), f, Invert(u)),
            Function.Abs => Divide(u, f),
            Function.Sign or Function.Floor or Function.Ceil => Zero,
            Function.Sin => Of(Function.Cos),
            Function.Cos => Negate(Of(Function.Sin)),
            Function.Tan => Add(One, Square(f)),
            Function.Cot => Negate(Add(One, Square(f))),
            Function.Sec => Multiply(f, Of(Function.Tan)),
            Function.Csc => Negate(Multiply(f, Of(Function.Cot))),
            Function.Asin => Invert(Apply(Function.Sqrt, Circle())),
            Function.Acos => Negate(Invert(Apply(Function.Sqrt, Circle()))),
            Function.Atan => Invert(Add(One, Square(u))),
            Function.Sinh => Of(Function.Cosh),
            Function.Cosh => Of(Function.Sinh),
            Function.Tanh => Invert(Square(Of(Function.Cosh))),
            Function.Coth => Negate(Invert(Square(Of(Function.Sinh)))),
            Function.Asinh => Invert(Apply(Function.Sqrt, Add(Square(u), One))),
            Function.Acosh => Invert(Apply(Function.Sqrt, Negate(Circle()))),
            Function.Atanh => Invert(Circle()),
            Function.Gamma => Multiply(f, Of(Function.Digamma)),
            Function.LogGamma => Of(Function.Digamma),
            Function.Digamma => Apply(Function.Polygamma, One, u),
            Function.Factorial => Multiply(f, Apply(Function.Digamma, Add(u, One))),
            Function.Erf => Gauss(Negate(Square(u))),
            Function.Erfc => Negate(Gauss(Negate(Square(u)))),
            Function.Erfi => Gauss(Square(u)),
            Function.Ei => Divide(Of(Function.Exp), u),
            Function.E1 => Negate(Divide(Apply(Function.Exp, Negate(u)), u)),
            Function.Li => Invert(Of(Function.Log)),
            Function.LambertW => Divide(Apply(Function.Exp, Negate(f)), Add(One, f)),
            Function.AiryAi => Of(Function.AiryAiPrime),
            Function.AiryBi => Of(Function.AiryBiPrime),
            Function.AiryAiPrime => Multiply(u, Of(Function.AiryAi)),
            Function.AiryBiPrime => Multiply(u, Of(Function.AiryBi)),
            Function.Zeta => Apply(Function.ZetaDerivative, One, u),
            _ => throw NoDerivative(f, ""),
        };
    }

    // The derivative in one argument of several.
    private Formula Slope(Call f, int argument)
    {
        Formula a = f.Operands[0],
            b = f.Operands[^1];
        Formula Digamma(Formula u) => Apply(Function.Digamma, u);
        Formula Rest() => Digamma(Add(Subtract(a, b), One));
        switch (f.Function, argument)
        {
            case (Function.Polygamma or Function.ZetaDerivative, 1):
                return Apply(f.Function, Add(a, One), b);
            case (Function.Binomial, 0) when b.TryGetRational(out Rational k) && k.IsInteger && k.Sign >= 0 && k <= 200:
                // A polynomial, also where digamma has poles.
                Formula falling = Multiply([.. Enumerable.Range(0, (int)k.Numerator).Select(i => Divide(Subtract(X, Constant(i)), Constant(i + 1)))]);
                return At(Derivative(falling), a);
            case (Function.Binomial, _):
                return Multiply(f, argument == 0 ? Subtract(Digamma(Add(a, One)), Rest()) : Subtract(Rest(), Digamma(Add(b, One))));
            case (Function.Beta, _):
                return Multiply(f, Subtract(Digamma(f.Operands[argument]), Digamma(Add(a, b))));
            case (Function.UpperGamma, 1):
                return Negate(Multiply(Raise(b, Subtract(a, One)), Apply(Function.Exp, Negate(b))));
            case (Function.BesselI or Function.BesselK, 1):
                // The order goes up from an even floor and down from an odd one, so that two functions suffice.
                bool isRational = a.TryGetRational(out Rational nu);
                bool goesDown = isRational ? !nu.Floor().IsEven : a is Sum { Operands: [_, var last] } && last == One;
                Formula other = Apply(
                    f.Function,
                    isRational ? Constant(nu + (goesDown ? -1 : 1))
                        : goesDown ? a.Operands[0]
                        : Add(a, One),
                    b
                );
                return Add(f.Function == Function.BesselI ? other : Negate(other), Multiply(goesDown ? Negate(a) : a, f, Invert(b)));
            case (Function.Mod, _):
                return argument == 0 ? One : Divide(Subtract(f, a), b);
            case (Function.Harmonic, 0) when f.Operands.Count == 2:
                Formula trigamma = Divide(Apply(Function.Polygamma, b, Add(a, One)), Apply(Function.Gamma, b));
                return ((Number)b).Value.Numerator.IsEven ? Negate(trigamma) : trigamma;
            case (Function.Polylog, _):
                return a != One
                    ? Divide(Apply(Function.Polylog, [Subtract(a, One), .. f.Operands.Skip(1)]), b)
                    : Divide(f.Operands.Count == 2 ? One : Apply(Function.Polylog, [.. f.Operands.Skip(1)]), Subtract(One, b));
            default:
                throw NoDerivative(f, f.Function == Function.Harmonic ? " with several indices" : " in its first argument");
        }
    }
}
