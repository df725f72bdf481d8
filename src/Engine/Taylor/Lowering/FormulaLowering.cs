using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>Lowers formulas to nodes.</summary>
internal sealed class FormulaLowering
{
    private readonly SeriesFunctions functions;

    /// <param name="work">The budget.</param>
    /// <param name="avoidsDivision">Whether the program will run modulo a prime that an index can reach.</param>
    /// <param name="judge">Gives the first coefficients of an equation's solution where they are not plain.</param>
    /// <param name="interpreter">The expander for constants, if the caller has one already.</param>
    public FormulaLowering(Work work, bool avoidsDivision, HeadSource? judge, Interpreter? interpreter = null)
    {
        Field = new SeriesField(work);
        Constants = new SeriesConstants(work, interpreter);
        Powers = new SeriesPowers(Field, Constants, avoidsDivision);
        functions = new SeriesFunctions(this);
        Equations = new EquationLowering(this, judge);
    }

    public SeriesField Field { get; }

    public SeriesConstants Constants { get; }

    public SeriesPowers Powers { get; }

    public EquationLowering Equations { get; }

    public Element Constant(Formula formula) =>
        Lower(formula, new SeriesScope(Laurent.Variable, Element.Zero, 1)).Constant ?? throw new DeclinedException();

    /// <summary>Whether no singularity of these nodes, whose operands are constants, is zero or undefined.</summary>
    public bool IsAnalytic(IEnumerable<Formula> nodes) =>
        nodes
            .SelectMany(node => node.Singularities())
            .All(
                singularity =>
                    DeclinedException.Attempt(() => Constant(singularity) is var value && SeriesField.IsZero(value) ? null : value) is not null
            );

    /// <summary>Whether the derivative of a call at constants divides the call itself by zero, as that of a Bessel function does at 0.</summary>
    public bool HasSingularEquation(Call call)
    {
        Formula? slope = call.Function.Equation?.Invoke(call).SecondOrder is var (p, q)
            ? (p + q) * call
            : call.Function.Derivative?.Invoke(call, call.Operands.Count - 1);
        return slope?.Any(node => node == call) == true
            && !IsAnalytic(slope.Nodes().Where(node => node is not Call && !node.Any(part => part == call)));
    }

    public Element? Centre(Point point) => point.Value is null ? null : Constant(point.Value);

    /// <summary>The local variable of a centre, at a value of the variable.</summary>
    public Laurent Local(Laurent value, Element? centre) => centre is null ? Field.Divide(1, value) : value - centre;

    public Laurent Lower(Formula formula, SeriesScope scope)
    {
        if (scope.Values.TryGetValue(formula, out Laurent? value))
        {
            return value;
        }

        value = formula switch
        {
            Number number => number.Value,
            Known known => known.Value,
            Variable => scope.Variable,
            Sum sum => Add([.. sum.Operands.Select(term => Lower(term, scope))]),
            Negation negation => -Lower(negation.Operand, scope),
            Product or Reciprocal => Multiply(1, formula, scope),
            Power power => LowerPower(power, scope),
            Call call => LowerCall(call, scope),
            Derivative derivative => Derivative(Lower(derivative.Body, scope), derivative.Order, scope),
            Integral integral => Integral(Lower(integral.Body, scope), scope),
            Composite composite when Lower(composite.Argument, scope) is var inner => Lower(
                composite.AsFunction(),
                new SeriesScope(inner, inner == scope.Variable ? scope.Centre : Element.Zero, scope.Side)
            ),
            Inverse inverse => Equations.Invert(inverse.Body, scope),
            Formulas.Binding when formula.IsConstant() && !formula.Any(node => node is Parameter) => Constants.Value(formula),
            Unknown unknown => LowerUnknown(unknown, scope),
            Reference reference => LowerReference(reference, scope),
            _ => throw new DeclinedException(),
        };
        if (scope.IsOutermost && value.Fraction.IsZero && value.Multiples is [{ Node: { Meaning: null } node } only])
        {
            Element scale = only.Scale * only.Factor.Leading;
            if (only.Factor == RationalFunction.Monomial(value.Floor) * only.Factor.Leading)
            {
                node.Meaning = (scale.Equals(Element.One) ? formula : formula / Known.Literal(scale), value.Floor);
            }
        }

        return scope.Values[formula] = value;
    }

    /// <summary>A value times a formula. A quotient takes the value into its dividend, which saves a product.</summary>
    public Laurent Multiply(Laurent value, Formula formula, SeriesScope scope)
    {
        if (formula is Negation negation)
        {
            return -Multiply(value, negation.Operand, scope);
        }

        Laurent divisor = 1;
        foreach (Formula factor in formula is Product ? formula.Operands : [formula])
        {
            if (factor is not Reciprocal { Operand: var below })
            {
                value = Field.Multiply(value, Lower(factor, scope));
            }
            else if (below.Is(Builtins.Sqrt) && Lower(below.Operands[0], scope) is { IsFraction: true, Constant: null } radicand)
            {
                // This power has a linear recurrence of its own.
                value = Field.Multiply(value, Powers.Power(radicand, new Rational(-1, 2), scope.Side));
            }
            else
            {
                divisor = Field.Multiply(divisor, Lower(below, scope));
            }
        }

        return Field.Divide(value, divisor);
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

    private Laurent LowerPower(Power power, SeriesScope scope)
    {
        if (power.Base.Is(Builtins.E))
        {
            return Lower(Builtins.Exp.Of(power.Exponent), scope);
        }

        return Lower(power.Exponent, scope).Constant is { } exponent
            ? Power(Lower(power.Base, scope), exponent, scope)
            : Lower(Builtins.Exp.Of(power.Exponent * Builtins.Log.Of(power.Base)), scope);
    }

    private Laurent Power(Laurent value, Element exponent, SeriesScope scope) =>
        value.Constant is { } constant
        && !(constant.IsRational && exponent.IsRational && exponent.Rational.IsInteger && exponent.Rational.Abs() <= 64)
            ? Constants.Power(constant, exponent)
            : Powers.Power(value, exponent, scope.Side);

    /// <summary>Roots and cases depend on the first term of their argument. Every other function is known by its descriptor.</summary>
    private Laurent LowerCall(Call call, SeriesScope scope)
    {
        Rational Sign() => Powers.Sign(Lower(call[0], scope), scope.Side);
        return call switch
        {
            _ when call.Is(Builtins.Sqrt) => Power(Lower(call[0], scope), new Rational(1, 2), scope),
            _ when call.Is(Builtins.Cbrt) => Power(Lower(call[0], scope).Times(Sign()), new Rational(1, 3), scope).Times(Sign()),
            _ when call.Is(Builtins.Abs) => Lower(call[0], scope).Times(Sign()),
            _ when call.Is(Builtins.IfPositive) => Lower(call[Sign() > 0 ? 1 : 2], scope),
            _ => functions.Apply(call, scope),
        };
    }

    private Laurent Derivative(Laurent value, int order, SeriesScope scope)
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
        Laurent local = Local(scope.Variable, scope.Centre);
        bool isMonomial = local is { IsFraction: true, Fraction: { Numerator.Count: 1, Denominator.Degree: 0, Valuation: > 0 } };
        DeclinedException.Unless(isMonomial || (scope.Centre is not null && Field.LowerBound(local) > 0 && Field.LowerBound(value) >= 0));
        return Field.Integral(Field.Multiply(value, Field.Derivative(scope.Variable)));
    }

    private Laurent LowerUnknown(Unknown unknown, SeriesScope scope)
    {
        DeclinedException.Unless(scope.Unknowns.ContainsKey(unknown.Name) && (unknown.Argument is null || scope.IsLocal));
        Laurent value = Derivative(scope.Unknowns[unknown.Name], unknown.Order, scope);
        return unknown.Argument is not { } argument
            ? value
            : Field.Compose(value, Local(Lower(argument, scope), scope.Centre), order => InnerEquations.Of(argument, scope.Centre, order, this));
    }

    private Laurent LowerReference(Reference reference, SeriesScope scope)
    {
        Definition target = reference.Target;
        var inner = new SeriesScope(Lower(reference.Argument, scope), Centre(target.At), scope.Side);
        Laurent local = Local(inner.Variable, inner.Centre);
        DeclinedException.Unless(Field.LowerBound(local) > 0 && (!target.At.IsOneSided || Powers.Sign(local, scope.Side) == target.At.Side));
        return target.Formula is null ? Equations.SolveAt(target, inner, local) : Lower(target.Formula, inner);
    }
}
