using TransseriesDsl.CompilerServices;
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
internal sealed class HolonomicClosure(DifferentialAlgebra algebra, Func<Formula, Element> constant)
{
    private const int RootLimit = 8;

    /// <summary>The functions, the constants, and the roots by their degrees, with their arguments.</summary>
    private readonly List<(object Name, ClosureElement[] Arguments, ClosureElement Value)> adjoined = [];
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

    public ClosureElement Lower(Formula formula, ClosureElement x)
    {
        if (values.TryGetValue((formula, x), out ClosureElement? value))
        {
            return value;
        }

        return values[(formula, x)] = formula switch
        {
            Number number => number.Value,
            Variable => x,
            _ when !formula.DependsOnVariable() => Lower(constant(formula)),
            Sum sum => sum.Operands.Select(term => Lower(term, x)).Aggregate(algebra.Add),
            Product product => product.Operands.Select(factor => Lower(factor, x)).Aggregate(algebra.Multiply),
            Negation negation => algebra.Scale(Lower(negation.Operand, x), -1),
            Reciprocal reciprocal => algebra.Invert(Lower(reciprocal.Operand, x)),
            Power power when power.Base.Is(Builtins.E) => Lower(Builtins.Exp.Of(power.Exponent), x),
            Power power => Power(Lower(power.Base, x), Constant(Lower(power.Exponent, x))),
            Reference reference => Lower(reference.Target, Lower(reference.Argument, x)),
            Call call when call.Is(Builtins.Sqrt) => Power(Lower(call[0], x), new Rational(1, 2)),
            Call call when call.Is(Builtins.Cbrt) => Power(Lower(call[0], x), new Rational(1, 3)),
            Call call => LowerCall(call, x),
            Composite composite => Lower(composite.AsFunction(), Lower(composite.Argument, x)),
            Integral integral => algebra.Adjoin(new Adjunct { Derivative = algebra.Multiply(Lower(integral.Body, x), algebra.Derivative(x)) }),
            Derivative derivative => Enumerable
                .Range(0, derivative.Order)
                .Aggregate(Lower(derivative.Body, x), (f, _) => Divide(algebra.Derivative(f), algebra.Derivative(x))),
            Inverse inverse => Solve(inverse.Body, x, inverts: true),
            _ => throw new DeclinedException(),
        };
    }

    /// <summary>An irrational constant is a generator of its own.</summary>
    public ClosureElement Lower(Element value)
    {
        (Rational content, Element scale) = Scales.Split(value);
        return scale.IsRational ? content : algebra.Scale(Find(scale, []) ?? Adjoin(scale, [], new Adjunct { IsUnit = true }), content);
    }

    private static Rational? AsConstant(ClosureElement value) =>
        value.Count == 0 ? 0
        : value.Count == 1 && value.TryGetValue(default, out RationalFunction? only) && only.IsConstant ? only.At(0)
        : null;

    private static Rational Constant(ClosureElement value) => AsConstant(value) ?? throw new DeclinedException();

    /// <summary>Adjoins a call by its descriptor's derivative, which adjoins the other calls of its system.</summary>
    private ClosureElement LowerCall(Call call, ClosureElement x)
    {
        DeclinedException.Unless(!call.Function.Has(Traits.Hypertranscendental));
        ClosureElement[] arguments = [.. call.Operands.Select(operand => Lower(operand, x))];
        if (Find(call.Function, arguments) is { } known)
        {
            return known;
        }

        call = call.Function.Of([.. arguments.Select((argument, i) => AsConstant(argument) is { } value ? value : call[i])]);
        (ClosureElement Rate, Formula? Slope)[] chain =
        [
            .. arguments
                .Select((argument, i) => (Rate: algebra.Derivative(argument), Position: i))
                .Where(link => link.Rate.Count > 0)
                .Select(link => (link.Rate, call.Function.Derivative?.Invoke(call, link.Position))),
        ];
        if (chain.Any(link => link.Slope is null))
        {
            return Lower(call.Defined() ?? throw new DeclinedException(), x);
        }

        int index = algebra.Generators.Count;
        var generator = new Adjunct { Derivative = null };
        ClosureElement result = Adjoin(call.Function, arguments, generator);
        generator.Derivative = chain.Aggregate(
            new ClosureElement(),
            (sum, link) => algebra.Add(sum, algebra.Multiply(link.Rate, Lower(link.Slope!, x)))
        );

        // The derivatives span a finite space only if the system is linear, with algebraic coefficients.
        int[][] terms =
        [
            .. generator.Derivative.Keys.Select(
                key => algebra.Transcendental(key).SelectMany(i => Enumerable.Repeat(i, key[i] == 1 ? 1 : 2)).ToArray()
            ),
        ];
        DeclinedException.Unless(terms.All(term => term.Length == 1 || !term.Any(i => algebra.Reaches(i, index))));
        generator.IsUnit = terms.All(term => term is [var only] && only == index);
        return result;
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
            DeclinedException.Unless(algebra.IsAlgebraic(rate));
            var exponential = new Adjunct { IsUnit = true };
            ClosureElement power = algebra.Adjoin(exponential);
            exponential.Derivative = algebra.Multiply(algebra.Scale(rate, exponent), power);
            return power;
        }

        // The root is odd or positive, so a base and a degree name one function.
        int degree = (int)exponent.Denominator,
            whole = (int)exponent.Floor();
        if (Find(degree, [u]) is not { } root)
        {
            var generator = new Adjunct { Degree = degree, Reduction = u };
            root = Adjoin(degree, [u], generator);
            generator.Derivative = algebra.Scale(algebra.Multiply(root, rate), new Rational(1, degree));
        }

        return algebra.Multiply(algebra.Power(u, whole), algebra.Power(root, (int)exponent.Numerator - (whole * degree)));
    }

    private ClosureElement Divide(ClosureElement a, ClosureElement b) => algebra.Multiply(a, algebra.Invert(b));

    private ClosureElement? Find(object name, ClosureElement[] arguments) =>
        adjoined
            .Where(entry => entry.Name.Equals(name) && entry.Arguments.Length == arguments.Length)
            .FirstOrDefault(entry => entry.Arguments.Zip(arguments, (a, b) => a.SameAs(b)).All(same => same))
            .Value;

    private ClosureElement Adjoin(object name, ClosureElement[] arguments, Adjunct generator)
    {
        adjoined.Add((name, arguments, algebra.Adjoin(generator)));
        return adjoined[^1].Value;
    }

    /// <summary>
    /// A zero of a formula that is linear in the derivatives of the unknown, or rational in the unknown; or the inverse of a rational
    /// function.
    /// </summary>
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
            foreach (
                KeyValuePair<EquatableArray<int>, RationalFunction> term in equation.Where(
                    term => weight(ClosureElement.Exponent(term.Key, top)) != 0
                )
            )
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
