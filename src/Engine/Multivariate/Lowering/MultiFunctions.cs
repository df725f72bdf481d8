using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>
/// Functions of series in several variables. Each gets a node that starts with its value and follows the chain rule, with the derivative
/// that its descriptor or its equation gives. Where that is singular or does not close, its Taylor series is composed with the argument.
/// </summary>
internal sealed class MultiFunctions(MultiLowering lowering)
{
    /// <summary>The highest degree of an algebraic relation that helps a Gröbner basis more than it burdens it.</summary>
    private const int LargestRelation = 8;

    private readonly Dictionary<(object Function, EquatableArray<MultiValue> Arguments), MultiValue> known = [];
    private readonly FormulaGraph graph = new(lowering.Ring.Work);

    private MultiRing Ring => lowering.Ring;

    private FormulaLowering Univariate => lowering.Univariate;

    /// <summary>Gives a function of the arguments a law for each variable, by the chain rule.</summary>
    /// <param name="ring">Builds the nodes.</param>
    /// <param name="node">Receives the laws.</param>
    /// <param name="arguments">The arguments.</param>
    /// <param name="timesSlope">Multiplies a series by the derivative in the argument at a position.</param>
    public static void Chain(MultiRing ring, SolutionNode node, MultiValue[] arguments, Func<MultiValue, int, MultiValue> timesSlope)
    {
        foreach (int k in Enumerable.Reverse(ring.Variables).Where(k => node.Degrees[k] > 0))
        {
            IEnumerable<MultiValue> parts = arguments
                .Select((argument, i) => ring.Derivative(argument, k) is { IsZero: false } rate ? timesSlope(rate, i) : Element.Zero)
                .ToList();
            node.Laws.Add(new(Powers.Unit(k), default, MultiValue.Sum(parts.SelectMany(part => part.Terms))));
        }
    }

    public MultiFraction Apply(Call call, MultiScope scope)
    {
        if (call.Is(Builtins.IfPositive) && lowering.AtPoint(lowering.Series(call[0], scope)) is var condition && !SeriesField.IsZero(condition))
        {
            return lowering.Lower(call[Univariate.Constants.Sign(condition) > 0 ? 1 : 2], scope);
        }

        if (call.Is(Builtins.Sqrt))
        {
            return Power(new Power(call[0], new Rational(1, 2)) { Span = call.Span }, scope);
        }

        MultiValue[] arguments = [.. call.Operands.Select(operand => lowering.Series(operand, scope))];
        Function function = call.Function;
        if (known.TryGetValue((function, arguments), out MultiValue? value))
        {
            return value;
        }

        // Descriptors look at their indices and orders as written.
        call = new(
            function,
            [.. arguments.Select((argument, i) => argument.Constant is { IsRational: true } c ? c.Rational : call[i])]
        )
        { Span = call.Span };
        Element[] centre = Array.ConvertAll(arguments, lowering.AtPoint);
        Call there = new(function, [.. centre.Select(Known.Literal)]) { Span = call.Span };
        int[] varying = [.. Enumerable.Range(0, arguments.Length).Where(i => arguments[i].Constant is null)];
        if (varying.Length > 0 && !Univariate.IsAnalytic([there]))
        {
            return lowering.Lower(function.AtPole?.Invoke(call) ?? call.Defined() ?? throw NotAnalytic(call), scope);
        }

        Element first = lowering.Constant(there);
        if (varying.Length == 0)
        {
            return (MultiValue)first;
        }

        // The zero test is faster with fewer kinds of function, and a program with fewer products.
        if (lowering.IsClaim && call.Defined() is { } simpler)
        {
            return lowering.Lower(simpler, scope);
        }

        // The other calls in a derivative decide for themselves.
        bool IsRegular(int i) =>
            function.Derivative?.Invoke(there, i) is { } slope && Univariate.IsAnalytic(slope.Nodes().Where(node => node is not Call));
        if (function.TaylorCoefficient is null && varying.All(IsRegular) && !Univariate.HasSingularEquation(there))
        {
            return Solve((function, arguments), function.Name, first, (rate, i, _) => Times(rate, function.Derivative!(call, i)!, scope));
        }

        if (call.Defined() is { } definition)
        {
            return lowering.Lower(definition, scope);
        }

        int moving = varying is [var only] ? only : throw new DeclinedException();
        Formula near = there.WithOperands([.. there.Operands.Select((operand, i) => i == moving ? operand + new Variable() : operand)]);
        return known[(function, arguments)] = Compose(near, arguments[moving] - centre[moving]);
    }

    /// <summary>A constant power of a unit.</summary>
    public MultiValue Power(Power power, MultiScope scope)
    {
        MultiValue unit = lowering.Series(power.Base, scope);
        (Element first, Element exponent) = (lowering.AtPoint(unit), lowering.Constant(power.Exponent));
        if (SeriesField.IsZero(first))
        {
            throw NotAnalytic(power);
        }

        Element value = lowering.Constant(power.WithOperands([Known.Literal(first), power.Exponent]));
        MultiValue result = Solve(
            (exponent, new[] { unit }),
            "power",
            value,
            (rate, _, own) => Ring.Divide(Ring.Multiply(rate, own), unit, default).Times(exponent)
        );
        if (exponent.IsRational && exponent.Rational is var ratio && ratio.Denominator + Rational.Abs(ratio.Numerator) <= LargestRelation)
        {
            (MultiValue root, MultiValue radicand) = (Ring.Power(result, (int)ratio.Denominator), Ring.Power(unit, Math.Abs((int)ratio.Numerator)));
            ((SolutionNode)result.Nodes.Single()).Relation ??= ratio.Sign > 0 ? root - radicand : Ring.Multiply(root, radicand) - Element.One;
        }

        return result;
    }

    /// <summary>A derivative of a declaration in one variable, at an argument.</summary>
    public MultiFraction Refer(Definition target, int order, MultiValue argument, SourceSpan span)
    {
        var scope = new MultiScope([], []) { Argument = argument, At = target.At };
        if (target.Formula is { } formula)
        {
            return lowering.Lower(graph.Derivative(graph.Normalize(formula), order), scope);
        }

        if (known.TryGetValue(((target, order), new[] { argument }), out MultiValue? value))
        {
            return value;
        }

        Element centre = RequireCentre(scope, span);
        Formula solution = new Reference(target, Known.Literal(centre) + new Variable());
        Laurent taylor = Taylor(solution);
        Element Initial(int k) => Univariate.Field.Coefficient(taylor, k) * (Rational)Integers.Factorial(k);
        if (Explicit(target, order, centre, Initial) is not { } slope)
        {
            return known[((target, order), new[] { argument })] = Compose(new Derivative(solution, order), argument - centre);
        }

        scope = scope with { Unknowns = unknown => Refer(target, unknown.Order, argument, span).Above };
        return Solve(((target, order), new[] { argument }), target.Source.Name, Initial(order), (rate, _, _) => Times(rate, slope, scope));
    }

    /// <summary>An operator in a function of one variable.</summary>
    public MultiFraction Act(Operator acting, MultiScope scope)
    {
        switch (acting)
        {
            case Composite composite:
                var inner = new MultiScope([], []) { Argument = lowering.Series(composite.Argument, scope), At = scope.At };
                return lowering.Lower(graph.Normalize(composite.Body), inner);
            case Derivative { Body: Reference { Argument: Variable } reference } derivative:
                return Refer(reference.Target, derivative.Order, scope.Argument!, acting.Span);
            case Integral when lowering.Lower(acting.Body, scope).Below.Count == 0:
                RequireCentre(scope, acting.Span);
                return Solve((acting, new[] { scope.Argument! }), "integral", Element.Zero, (rate, _, _) => Times(rate, acting.Body, scope));
            default:
                DeclinedException.Unless(SeriesField.IsZero(RequireCentre(scope, acting.Span)));
                return Compose(acting, scope.Argument!);
        }
    }

    private static RefusalException NotAnalytic(Formula formula) =>
        new(ProblemId.NoPowerSeries, "this has no Taylor series, since the function is singular where its argument tends", formula.Span);

    private MultiValue Times(MultiValue rate, Formula slope, MultiScope scope) => lowering.Series(lowering.Multiply(rate, slope, scope), slope.Span);

    private MultiValue Solve(
        (object, EquatableArray<MultiValue> Arguments) key,
        string name,
        Element first,
        Func<MultiValue, int, MultiValue, MultiValue> timesSlope
    )
    {
        if (known.TryGetValue(key, out MultiValue? value))
        {
            return value;
        }

        // An irrational value stays outside as a factor, so that exp(1 + x) is e times a series over Q.
        Element factor = first.IsRational || SeriesField.IsZero(first) ? Element.One : first;
        SolutionNode node = Ring.Declare(name, [.. key.Arguments]);
        node.Laws.Add(new(default, Ring.AllFixed, first / factor));
        known[key] = value = ((MultiValue)node).Times(factor);
        Chain(Ring, node, [.. key.Arguments], (rate, i) => timesSlope(rate, i, value).Times(1 / factor));
        return value;
    }

    /// <summary>The next derivative of an equation's solution in terms of the lower ones, unless the equation is singular at the point.</summary>
    private Formula? Explicit(Definition equation, int order, Element centre, Func<int, Element> initial)
    {
        Formula slope;
        try
        {
            var system = new ExplicitSystem(graph, equation, mayDifferentiate: true);
            string name = equation.Unknowns[0];
            slope = order + 1 < system.Order(name) ? graph.Unknown(name, order + 1) : system.Solved(name, order + 1);
        }
        catch (RefusalException)
        {
            return null;
        }

        Formula AtPoint(Formula node) =>
            node switch
            {
                Variable => Known.Literal(centre),
                Unknown unknown => Known.Literal(initial(unknown.Order)),
                _ => node.WithOperands([.. node.Operands.Select(AtPoint)]),
            };
        return !slope.Any(node => node is Operator or Reference) && Univariate.IsAnalytic(AtPoint(slope).Nodes()) ? slope : null;
    }

    /// <summary>The point of a function of one variable, at which its argument must start.</summary>
    private Element RequireCentre(MultiScope scope, SourceSpan span) =>
        scope.At is { Value: { } point, IsOneSided: false }
        && lowering.Constant(point) is var centre
        && SeriesField.IsZero(lowering.AtPoint(scope.Argument!) - centre)
            ? centre
            : throw new RefusalException(
                ProblemId.Undefined,
                "the argument of this function must start at the point of its declaration, and that must have no side",
                span
            );

    private Laurent Taylor(Formula function) =>
        Univariate.Lower(function, new SeriesScope(Laurent.Variable, Element.Zero, 1)) is var series && Univariate.Field.LowerBound(series) >= 0
            ? series
            : throw new DeclinedException();

    private MultiValue Compose(Formula function, MultiValue argument)
    {
        Laurent series = Taylor(function);
        Formula primitive = series.Content.IsRational ? function : function / Known.Literal(series.Content);
        return Ring.Compose(primitive, n => Univariate.Field.Coefficient(series.Primitive, n), argument).Times(series.Content);
    }
}
