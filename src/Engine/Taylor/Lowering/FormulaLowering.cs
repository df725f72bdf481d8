using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>Lowers formulas to nodes.</summary>
internal sealed class FormulaLowering
{
    private readonly SeriesFunctions functions;

    /// <param name="work">The budget.</param>
    /// <param name="bits">The precision of irrational constants; 0 declines them.</param>
    /// <param name="avoidsDivision">Whether the program will run modulo a prime that an index can reach.</param>
    /// <param name="judge">Gives the first coefficients of an equation's solution where they are not plain.</param>
    public FormulaLowering(Work work, int bits, bool avoidsDivision, HeadSource? judge)
    {
        Field = new SeriesField(work);
        Constants = new SeriesConstants(bits, work);
        functions = new SeriesFunctions(Field, Constants, avoidsDivision);
        Equations = new EquationLowering(this, judge);
    }

    public SeriesField Field { get; }

    public SeriesConstants Constants { get; }

    public EquationLowering Equations { get; }

    public Rational Constant(Formula formula) => Lower(formula, new SeriesScope(Laurent.Variable, 0, 1)).Constant ?? throw new DeclinedException();

    public Rational? Centre(Point point) => point.Value is null ? null : Constant(point.Value);

    /// <summary>The local variable of a centre, at a value of the variable.</summary>
    public Laurent Local(Laurent value, Rational? centre) => centre is { } a ? value - a : Field.Divide(1, value);

    public Laurent Lower(Formula formula, SeriesScope scope)
    {
        if (scope.Values.TryGetValue(formula, out Laurent? value))
        {
            return value;
        }

        value = formula switch
        {
            Number number => number.Value,
            Variable => scope.Variable,
            Sum sum => Add([.. sum.Operands.Select(term => Lower(term, scope))]),
            Negation negation => -Lower(negation.Operand, scope),
            Reciprocal reciprocal => Field.Divide(1, Lower(reciprocal.Operand, scope)),
            Product product => LowerProduct(product, scope),
            Power power => LowerPower(power, scope),
            Call call => LowerCall(call, scope),
            Derivative derivative => Derivative(Lower(derivative.Body, scope), derivative.Order, scope),
            Integral integral => Integral(Lower(integral.Body, scope), scope),
            Composite composite when Lower(composite.Argument, scope) is var inner => Lower(
                composite.AsFunction(),
                new SeriesScope(inner, inner == scope.Variable ? scope.Centre : 0, scope.Side)
            ),
            Inverse inverse => Equations.Invert(inverse.Body, scope),
            PolynomialRoot => Constants.Approximate(formula),
            Unknown unknown => LowerUnknown(unknown, scope),
            Reference reference => LowerReference(reference, scope),
            _ => throw new DeclinedException(),
        };
        if (scope.IsOutermost && value.Fraction.IsZero && value.Multiples is [var only] && only.Factor == RationalFunction.Monomial(value.Floor))
        {
            only.Node.Meaning ??= (formula, value.Floor);
        }

        return scope.Values[formula] = value;
    }

    /// <summary>Sums by halves, so that a long sum costs n log n.</summary>
    private Laurent Add(Laurent[] terms)
    {
        for (int gap = 1; gap < terms.Length; gap *= 2)
        {
            for (int i = 0; i + gap < terms.Length; i += 2 * gap)
            {
                terms[i] += terms[i + gap];
                Field.Work.Spend(terms[i].Factors.Sum(f => f.Denominator.Count > 1 ? f.Cost : 10 + f.Numerator.Degree));
            }
        }

        return terms.FirstOrDefault() ?? 0;
    }

    private Laurent LowerProduct(Product product, SeriesScope scope)
    {
        Laurent above = 1,
            below = 1;
        foreach (Formula factor in product.Operands)
        {
            if (factor is Reciprocal reciprocal)
            {
                below = Field.Multiply(below, Lower(reciprocal.Operand, scope));
            }
            else
            {
                above = Field.Multiply(above, Lower(factor, scope));
            }
        }

        return Field.Divide(above, below);
    }

    private Laurent LowerPower(Power power, SeriesScope scope)
    {
        Laurent exponent = Lower(power.Exponent, scope);
        if (power.Base.Is(Builtins.E))
        {
            return functions.Apply(Legacy.Exp, exponent);
        }

        // A rounded exponent may look like a fraction, but a root of that degree is never taken exactly.
        Laurent value = Lower(power.Base, scope);
        return exponent.Constant is { } constant
            ? functions.Power(value, constant, scope.Side)
            : functions.Apply(Legacy.Exp, Field.Multiply(exponent, functions.Apply(Legacy.Log, value)));
    }

    private Laurent LowerCall(Call call, SeriesScope scope)
    {
        Laurent Argument(int i) => Lower(call.Operands[i], scope);
        int Sign(Laurent value) => functions.Sign(value, scope.Side);
        switch (call.Function.Old())
        {
            case Legacy.Sqrt:
                return functions.Power(Argument(0), new Rational(1, 2), scope.Side);
            case Legacy.Cbrt:
                Rational sign = Sign(Argument(0));
                return functions.Power(Argument(0).Times(sign), new Rational(1, 3), scope.Side).Times(sign);
            case Legacy.Abs:
                return Argument(0).Times((Rational)Sign(Argument(0)));
            case Legacy.Sign:
                return Sign(Argument(0));
            case Legacy.Min or Legacy.Max:
                return call
                    .Operands.Select(operand => Lower(operand, scope))
                    .Aggregate((a, b) => Sign(a - b) > 0 == (call.Function.Old() == Legacy.Max) ? a : b);
            case Legacy.IfPositive:
                return Argument(Sign(Argument(0)) > 0 ? 1 : 2);
            case Legacy.Polylog when Argument(call.Operands.Count - 1).Constant is null:
                return functions.Polylog(call.Operands.Take(call.Operands.Count - 1).Select(Constant), Argument(call.Operands.Count - 1));
            case Legacy.BesselI when Argument(1).Constant is null:
                return functions.BesselI(Argument(0).Constant ?? throw new DeclinedException(), Argument(1));
            case Legacy.Root:
                return Lower(call.Defined() ?? throw new DeclinedException(), scope);
        }

        return call.Operands.Count switch
        {
            0 => Constants.Value(call.Function.Old()),
            1 => functions.Apply(call.Function.Old(), Argument(0)),
            _ => Constants.Approximate(
                new Call(call.Function, [.. call.Operands.Select((_, i) => new Number(Argument(i).Constant ?? throw new DeclinedException()))])
            ),
        };
    }

    private Laurent Derivative(Laurent value, Rational order, SeriesScope scope)
    {
        for (int k = 0; k < order; k++)
        {
            value = Field.Divide(Field.Derivative(value), Field.Derivative(scope.Variable));
        }

        return value;
    }

    private Laurent Integral(Laurent value, SeriesScope scope)
    {
        // Under a substitution, a pole of the primitive would bring a constant term of its own.
        DeclinedException.Unless(
            scope.IsLocal || (scope.Centre is { } a && Field.LowerBound(scope.Variable - a) > 0 && Field.LowerBound(value) >= 0)
        );
        return Field.Integral(Field.Multiply(value, Field.Derivative(scope.Variable)));
    }

    private Laurent LowerUnknown(Unknown unknown, SeriesScope scope)
    {
        DeclinedException.Unless(scope.Unknowns.ContainsKey(unknown.Name) && (unknown.Argument is null || scope.IsLocal));
        Laurent value = Derivative(scope.Unknowns[unknown.Name], unknown.Order, scope);
        return unknown.Argument is null ? value : Field.Compose(value, Local(Lower(unknown.Argument, scope), scope.Centre));
    }

    private Laurent LowerReference(Reference reference, SeriesScope scope)
    {
        Definition target = reference.Target;
        var inner = new SeriesScope(Lower(reference.Argument, scope), Centre(target.At), scope.Side);
        Laurent local = Local(inner.Variable, inner.Centre);
        DeclinedException.Unless(Field.LowerBound(local) > 0 && (!target.At.IsOneSided || functions.Sign(local, scope.Side) == target.At.Side));
        return target.Formula is null ? Equations.SolveAt(target, inner, local) : Lower(target.Formula, inner);
    }
}
