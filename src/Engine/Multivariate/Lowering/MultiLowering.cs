using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>Lowers formulas in several variables to nodes. A failure is placed at the smallest subformula that causes it.</summary>
internal sealed class MultiLowering
{
    /// <summary>
    /// The largest exponent that is multiplied out, as for an index. A higher power of a unit is known by its differential equation.
    /// </summary>
    private const int LargestPower = 10_000;

    private readonly Interpreter interpreter;
    private readonly MultiFunctions functions;

    public MultiLowering(Definition definition, PlanningContext context)
    {
        interpreter = DefinitionExpander.Start(definition, context).Interpreter;
        (Context, IsClaim) = (context, definition.Source.Kind == DeclarationKind.Claim);
        Univariate = new FormulaLowering(context.Work, avoidsDivision: false, equation => SolutionHeads.Of(equation, context), interpreter);
        Ring = new MultiRing(definition.Variables.Count, context.Work);
        Zeros = new MultiZeroTest(Ring, context.Trace);
        Fractions = new MultiFractions(Ring, Zeros);
        Equations = new PartialEquations(this);
        functions = new MultiFunctions(this);
        Centre = CentreOf(definition);
        Outermost = new(definition.Variables, [.. Centre.Select((a, k) => MultiValue.Monomial(Powers.Unit(k)) + a)]) { IsOwn = true };
    }

    public PlanningContext Context { get; }

    public bool IsClaim { get; }

    /// <summary>Gives the constants, and the series of functions of one variable.</summary>
    public FormulaLowering Univariate { get; }

    public MultiRing Ring { get; }

    public MultiZeroTest Zeros { get; }

    public MultiFractions Fractions { get; }

    public PartialEquations Equations { get; }

    public Element[] Centre { get; }

    public MultiScope Outermost { get; }

    /// <summary>Runs a step whose failure to decide something belongs to a part of the text.</summary>
    public static T Deciding<T>(SourceSpan span, string question, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (DeclinedException)
        {
            throw new RefusalException(ProblemId.Undecided, "it is not decided " + question, span);
        }
    }

    public Element Constant(Formula formula) => interpreter.Constant(formula);

    public Element[] CentreOf(Definition definition) => [.. definition.Centre.Select(Constant)];

    public Element AtPoint(MultiValue value) => value.At(default, Ring.Work);

    /// <summary>A formula that must be a power series.</summary>
    public MultiValue Series(Formula formula, MultiScope scope) => Series(Lower(formula, scope), formula.Span);

    public MultiValue Series(MultiFraction value, SourceSpan span) =>
        Deciding(span, "whether this is a power series", () => Fractions.ToSeries(value, span));

    public MultiFraction Lower(Formula formula, MultiScope scope)
    {
        if (!scope.Known.TryGetValue(formula, out MultiFraction? value))
        {
            scope.Known[formula] = value = Deciding(formula.Span, "whether this is a power series", () => Compute(formula, scope));
            if (
                scope is { IsOwn: true, IsTrial: false }
                && value is { Below: [], Above.Terms: [{ Node: { Meaning: null } node }] }
                && value.Above == node
            )
            {
                node.Meaning = formula;
            }
        }

        return value;
    }

    /// <summary>A value times a formula. A quotient takes the value into its dividend, which saves a product.</summary>
    public MultiFraction Multiply(MultiFraction value, Formula formula, MultiScope scope)
    {
        IReadOnlyList<Formula> factors = formula is Product ? formula.Operands : [formula];
        value = factors.Where(factor => factor is not Reciprocal)
            .Aggregate(value, (product, factor) => Fractions.Multiply(product, Lower(factor, scope)));
        return factors.OfType<Reciprocal>().Aggregate(value, (quotient, factor) => Divide(quotient, factor.Operand, scope));
    }

    private static MultiFraction One => (MultiValue)Element.One;

    private MultiFraction Compute(Formula formula, MultiScope scope) =>
        formula switch
        {
            Number number => (MultiValue)(Element)number.Value,
            Variable => scope.Argument!,
            BoundVariable variable => scope.Values[scope.IndexOf(variable)],
            _ when formula.IsConstant() && !formula.Any(node => node is MultiReference or Reference) => (MultiValue)Constant(formula),
            Sum => formula.Operands.Select(term => Lower(term, scope)).Aggregate(Fractions.Add),
            Negation negation => Fractions.Multiply((MultiValue)(Element)(-1), Lower(negation.Operand, scope)),
            Product or Reciprocal => Multiply(One, formula, scope),
            Power power => LowerPower(power, scope),
            Call call => functions.Apply(call, scope),
            Unknown unknown => scope.Unknowns!(unknown),
            Reference reference => functions.Refer(reference.Target, 0, Series(reference.Argument, scope), formula.Span),
            MultiReference reference => Equations.Refer(reference, [.. reference.Operands.Select(argument => Series(argument, scope))]),
            Operator { Variable: { } variable } acting when acting is Derivative or Integral && scope.IndexOf(variable) >= 0 => Act(acting, scope),
            Operator { Variable: null } acting => functions.Act(acting, scope),
            _ => throw new RefusalException(
                ProblemId.Undecided,
                "with Variables, compose, inverse, sum and product may not act on the variables; declare such a function of one variable as a method",
                formula.Span
            ),
        };

    private MultiFraction Act(Operator acting, MultiScope scope)
    {
        if (!scope.IsOwn)
        {
            throw new RefusalException(ProblemId.Undecided, "a method that holds this operator can be taken only at its own variables", acting.Span);
        }

        int variable = scope.IndexOf(acting.Variable!);
        return acting is Derivative derivative
            ? Enumerable.Repeat(variable, derivative.Order).Aggregate(Lower(acting.Body, scope), Fractions.Derivative)
            : Ring.Integral(Series(acting.Body, scope), variable);
    }

    /// <summary>Divides factor by factor, so that a divisor with a multiple zero stays a product of simple ones.</summary>
    private MultiFraction Divide(MultiFraction value, Formula divisor, MultiScope scope)
    {
        if (divisor is Product)
        {
            return divisor.Operands.Aggregate(value, (quotient, factor) => Divide(quotient, factor, scope));
        }

        return divisor is Power power && IntegerOf(power.Exponent) is int count and > 0 && SeriesField.IsZero(AtPoint(Lower(power.Base, scope).Above))
            ? Enumerable.Repeat(power.Base, count).Aggregate(value, (quotient, factor) => Divide(quotient, factor, scope))
            : Fractions.Divide(value, Lower(divisor, scope), divisor.Span);
    }

    private static int? IntegerOf(Formula exponent) =>
        exponent.TryGetRational(out Rational n) && n.IsInteger && n.Abs() <= LargestPower ? (int)n : null;

    private MultiFraction LowerPower(Power power, MultiScope scope)
    {
        if (IntegerOf(power.Exponent) is { } exponent and not 0)
        {
            if (exponent < 0)
            {
                return Divide(One, new Power(power.Base, -exponent) { Span = power.Span }, scope);
            }

            MultiFraction value = Lower(power.Base, scope);
            return new(Ring.Power(value.Above, exponent), [.. Enumerable.Repeat(value.Below, exponent).SelectMany(factors => factors)]);
        }

        Call Apply(Function function, Formula argument) => new(function, argument) { Span = power.Span };
        return power.Exponent.IsConstant() && !power.Base.Is(Builtins.E)
            ? functions.Power(power, scope)
            : Lower(Apply(Builtins.Exp, power.Base.Is(Builtins.E) ? power.Exponent : power.Exponent * Apply(Builtins.Log, power.Base)), scope);
    }
}
