using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>
/// Writes a formula in a <see cref="DifferentialAlgebra"/>, by the closure properties of holonomic functions; anything
/// else is declined. Branches and constants of integration do not matter, since the identities hold for all of them.
/// </summary>
/// <param name="algebra">Receives the generators.</param>
/// <param name="constant">Gives the exact value of a formula without the variable.</param>
internal sealed class HolonomicClosure(DifferentialAlgebra algebra, Func<Formula, Rational> constant)
{
    private const int RootLimit = 8;

    private readonly List<(Legacy Function, int Degree, ClosureElement Argument, ClosureElement Value)> adjoined = [];
    private readonly Dictionary<(Formula, ClosureElement), ClosureElement> values = [];

    /// <summary>The formula or the solution of a definition, at a value of its variable.</summary>
    public ClosureElement Lower(Definition definition, ClosureElement x)
    {
        if (definition.Formula is not null)
        {
            return Lower(definition.Formula, x);
        }

        DeclinedException.Unless(definition.Statements.Count == 1);
        return Solve(new Sum(definition.Statements[0].Left, new Negation(definition.Statements[0].Right)), x);
    }

    private ClosureElement Lower(Formula formula, ClosureElement x)
    {
        if (values.TryGetValue((formula, x), out ClosureElement? value))
        {
            return value;
        }

        return values[(formula, x)] = formula switch
        {
            Number number => number.Value,
            Variable => x,
            _ when !formula.DependsOnVariable() => constant(formula),
            Sum sum => sum.Operands.Select(term => Lower(term, x)).Aggregate(algebra.Add),
            Product product => product.Operands.Select(factor => Lower(factor, x)).Aggregate(algebra.Multiply),
            Negation negation => algebra.Scale(Lower(negation.Operand, x), -1),
            Reciprocal reciprocal => algebra.Invert(Lower(reciprocal.Operand, x)),
            Power power when power.Base.Is(Builtins.E) => Apply(Legacy.Exp, Lower(power.Exponent, x)),
            Power power => Power(Lower(power.Base, x), Constant(Lower(power.Exponent, x))),
            Reference reference => Lower(reference.Target, Lower(reference.Argument, x)),
            Call call => LowerCall(call, x),
            Composite composite => Lower(composite.AsFunction(), Lower(composite.Argument, x)),
            Integral integral => Primitive(algebra.Multiply(Lower(integral.Body, x), algebra.Derivative(x))),
            Derivative derivative => Enumerable
                .Range(0, derivative.Order)
                .Aggregate(Lower(derivative.Body, x), (f, _) => Divide(algebra.Derivative(f), algebra.Derivative(x))),
            Inverse inverse => Solve(inverse.Body, x, inverts: true),
            _ => throw new DeclinedException(),
        };
    }

    private static Rational Constant(ClosureElement value) =>
        value.Count == 0 ? 0
        : value.Count == 1 && value.TryGetValue(default, out RationalFunction? only) && only.IsConstant ? only.At(0)
        : throw new DeclinedException();

    private ClosureElement LowerCall(Call call, ClosureElement x)
    {
        ClosureElement Argument(int i) => Lower(call.Operands[i], x);
        switch (call.Function.Old())
        {
            case Legacy.BesselI:
                return Bessel(Constant(Argument(0)), Argument(1));
            case Legacy.Polylog:
                ClosureElement u = Argument(call.Operands.Count - 1),
                    du = algebra.Derivative(u),
                    value = Rational.One;
                for (int i = call.Operands.Count - 2; i >= 0; i--)
                {
                    for (int k = 0; k < Constant(Argument(i)); k++)
                    {
                        value = Primitive(Divide(algebra.Multiply(value, du), k > 0 ? u : algebra.Add(Rational.One, algebra.Scale(u, -1))));
                    }
                }

                return value;
            default:
                return call.Operands.Count == 1 ? Apply(call.Function.Old(), Argument(0)) : throw new DeclinedException();
        }
    }

    private ClosureElement Apply(Legacy function, ClosureElement u)
    {
        ClosureElement Slope() => algebra.Derivative(u);
        ClosureElement Quadric(int term, int sign) => algebra.Add((Rational)term, algebra.Scale(algebra.Multiply(u, u), sign));
        ClosureElement OverRoot(int term, int sign) => Primitive(algebra.Multiply(Slope(), Power(Quadric(term, sign), new Rational(-1, 2))));
        ClosureElement Hyperbolic(int sign) =>
            algebra.Scale(algebra.Add(Apply(Legacy.Exp, u), algebra.Scale(algebra.Invert(Apply(Legacy.Exp, u)), sign)), new Rational(1, 2));
        return Remember(function, 0, u, () => function switch
            {
                Legacy.Sqrt => Power(u, new Rational(1, 2)),
                Legacy.Cbrt => Power(u, new Rational(1, 3)),
                Legacy.Exp => Exponential(Slope()),
                Legacy.Expm1 => algebra.Add(Apply(Legacy.Exp, u), -Rational.One),
                Legacy.Log => Primitive(Divide(Slope(), u)),
                Legacy.Log1p => Apply(Legacy.Log, algebra.Add(u, Rational.One)),
                Legacy.Sin => Pair(Slope(), algebra.Scale(Slope(), -1), []),
                Legacy.Cos => ClosureElement.Generator(Apply(Legacy.Sin, u).Keys.Single().Count),
                Legacy.Sinh => Hyperbolic(-1),
                Legacy.Cosh => Hyperbolic(1),
                Legacy.Atan => Primitive(Divide(Slope(), Quadric(1, 1))),
                Legacy.Atanh => Primitive(Divide(Slope(), Quadric(1, -1))),
                Legacy.Asin => OverRoot(1, -1),
                Legacy.Asinh => OverRoot(1, 1),
                _ => throw new DeclinedException(),
            });
    }

    private ClosureElement Power(ClosureElement u, Rational exponent)
    {
        if (exponent.IsInteger && exponent.Abs() <= 64)
        {
            return algebra.Power(u, (int)exponent.Numerator);
        }

        ClosureElement rate = Divide(algebra.Derivative(u), u);
        if (exponent.Denominator > RootLimit || exponent.Abs() > 64 || !algebra.IsAlgebraic(u))
        {
            // As an exponential the power keeps its derivative and loses only its relation to the base.
            return Exponential(algebra.Scale(rate, exponent));
        }

        // The root is odd or positive, so a base and a degree name one function.
        int degree = (int)exponent.Denominator,
            whole = (int)exponent.Floor();
        ClosureElement root = Remember(Legacy.Root, degree, u, () =>
        {
            var generator = new Adjunct { Degree = degree, Reduction = u };
            ClosureElement value = algebra.Adjoin(generator);
            generator.Derivative = algebra.Scale(algebra.Multiply(value, rate), new Rational(1, degree));
            return value;
        });
        return algebra.Multiply(algebra.Power(u, whole), algebra.Power(root, (int)exponent.Numerator - (whole * degree)));
    }

    private ClosureElement Exponential(ClosureElement rate)
    {
        DeclinedException.Unless(algebra.IsAlgebraic(rate));
        var generator = new Adjunct { IsUnit = true };
        ClosureElement value = algebra.Adjoin(generator);
        generator.Derivative = algebra.Multiply(rate, value);
        return value;
    }

    /// <summary>Adjoins f and then g, with f' = a g and g' = b f + c g, and returns f.</summary>
    private ClosureElement Pair(ClosureElement a, ClosureElement b, ClosureElement c)
    {
        DeclinedException.Unless(new[] { a, b, c }.All(algebra.IsAlgebraic));
        Adjunct first = new(),
            second = new();
        ClosureElement f = algebra.Adjoin(first),
            g = algebra.Adjoin(second);
        (first.Derivative, second.Derivative) = (algebra.Multiply(a, g), algebra.Add(algebra.Multiply(b, f), algebra.Multiply(c, g)));
        return f;
    }

    private ClosureElement Bessel(Rational order, ClosureElement u)
    {
        ClosureElement du = algebra.Derivative(u),
            inverse = algebra.Invert(u);
        ClosureElement potential = algebra.Add(Rational.One, algebra.Scale(algebra.Power(inverse, 2), order * order));
        return Pair(du, algebra.Multiply(du, potential), algebra.Scale(algebra.Multiply(du, inverse), -1));
    }

    private ClosureElement Primitive(ClosureElement derivative) => algebra.Adjoin(new Adjunct { Derivative = derivative });

    private ClosureElement Divide(ClosureElement a, ClosureElement b) => algebra.Multiply(a, algebra.Invert(b));

    private ClosureElement Remember(Legacy function, int degree, ClosureElement argument, Func<ClosureElement> create)
    {
        ClosureElement? value = adjoined.Find(entry => entry.Function == function && entry.Degree == degree && entry.Argument.SameAs(argument)).Value;
        if (value is null)
        {
            adjoined.Add((function, degree, argument, value = create()));
        }

        return value;
    }

    /// <summary>A zero of a formula that is linear in the derivatives of the unknown, or rational in the unknown; or the inverse of a rational function.</summary>
    private ClosureElement Solve(Formula formula, ClosureElement x, bool inverts = false)
    {
        List<int> unknowns = [];
        var fractions = new Dictionary<Formula, (ClosureElement Above, ClosureElement Below)>();
        (ClosureElement equation, ClosureElement divisor) = Fraction(formula);
        equation = inverts ? algebra.Add(equation, algebra.Scale(algebra.Multiply(x, divisor), -1)) : equation;
        DeclinedException.Unless(unknowns.Count > 0);

        int top = unknowns[^1],
            degree = equation.Keys.Select(key => ClosureElement.Exponent(key, top)).DefaultIfEmpty().Max();
        bool linear = equation.All(term =>
            unknowns.Sum(i => ClosureElement.Exponent(term.Key, i)) switch
            {
                0 => true,
                1 => algebra.IsAlgebraic(
                    new() { [ClosureElement.Raise(term.Key, unknowns.First(i => ClosureElement.Exponent(term.Key, i) > 0), -1)] = term.Value }
                ),
                _ => false,
            }
        );
        DeclinedException.Unless(degree > 0 && (linear || unknowns.Count == 1));
        ClosureElement lower = Divide(algebra.Scale(Select(e => e < degree ? 1 : 0, 0), -1), Select(e => e == degree ? 1 : 0, degree));
        if (linear)
        {
            for (int k = 0; k + 1 < unknowns.Count; k++)
            {
                algebra.Generators[unknowns[k]].Derivative = algebra.Multiply(
                    k + 2 < unknowns.Count ? ClosureElement.Generator(unknowns[k + 1]) : lower,
                    algebra.Derivative(x)
                );
            }

            return unknowns.Count == 1 ? lower : ClosureElement.Generator(unknowns[0]);
        }

        // While the unknown's derivative is still zero, the derivation is the partial one in t.
        (ClosureElement byT, ClosureElement byY) = (algebra.Derivative(equation), Select(e => e, 1));
        Adjunct root = algebra.Generators[top];
        (root.Degree, root.Reduction) = (degree, lower);
        DeclinedException.Unless(algebra.IsAlgebraic(equation));
        root.Derivative = Divide(algebra.Scale(byT, -1), byY);
        return ClosureElement.Generator(top);

        // The terms of the equation, weighted by their exponent of the top unknown, which is then lowered.
        ClosureElement Select(Func<int, int> weight, int drop)
        {
            ClosureElement part = [];
            foreach (KeyValuePair<EquatableArray<int>, RationalFunction> term in equation.Where(term => weight(ClosureElement.Exponent(term.Key, top)) != 0))
            {
                part[ClosureElement.Raise(term.Key, top, -drop)] = term.Value * (Rational)weight(ClosureElement.Exponent(term.Key, top));
            }

            return part;
        }

        (ClosureElement Above, ClosureElement Below) Fraction(Formula f) =>
            fractions.TryGetValue(f, out (ClosureElement, ClosureElement) known)
                ? known
                : fractions[f] = f switch
                {
                    Variable when inverts => (Derivative(0), Rational.One),
                    Unknown { Argument: null } unknown when !inverts => (Derivative(unknown.Order), Rational.One),
                    Sum => f
                        .Operands.Select(Fraction)
                        .Aggregate(
                            (a, b) =>
                                a.Below.SameAs(b.Below)
                                    ? (algebra.Add(a.Above, b.Above), a.Below)
                                    : (
                                        algebra.Add(algebra.Multiply(a.Above, b.Below), algebra.Multiply(b.Above, a.Below)),
                                        algebra.Multiply(a.Below, b.Below)
                                    )
                        ),
                    Product => f
                        .Operands.Select(Fraction)
                        .Aggregate((a, b) => (algebra.Multiply(a.Above, b.Above), algebra.Multiply(a.Below, b.Below))),
                    Negation negation => (algebra.Scale(Fraction(negation.Operand).Above, -1), Fraction(negation.Operand).Below),
                    Reciprocal reciprocal => Raise(Fraction(reciprocal.Operand), -1),
                    Power power when Constant(Lower(power.Exponent, x)) is { IsInteger: true } k && k.Abs() <= 64 => Raise(
                        Fraction(power.Base),
                        (int)k.Numerator
                    ),
                    _ => inverts && f is not Number ? throw new DeclinedException() : (Lower(f, x), Rational.One),
                };

        (ClosureElement, ClosureElement) Raise((ClosureElement Above, ClosureElement Below) f, int k) =>
            k < 0 ? Raise((f.Below, f.Above), -k) : (algebra.Power(f.Above, k), algebra.Power(f.Below, k));

        ClosureElement Derivative(int order)
        {
            while (unknowns.Count <= order)
            {
                unknowns.Add(algebra.Generators.Count);
                algebra.Adjoin(new Adjunct());
            }

            return ClosureElement.Generator(unknowns[order]);
        }
    }
}
