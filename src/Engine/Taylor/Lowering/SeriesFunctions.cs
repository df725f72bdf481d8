using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>
/// Any function of series, from its descriptor alone. The call gets a node that starts with its value, and its derivative
/// is lowered like any formula; that meets further calls, until the system closes.
/// </summary>
internal sealed class SeriesFunctions(FormulaLowering lowering)
{
    /// <summary>The longest chain of calls that descriptors may bring in, such as the steps from a pole of gamma to 1.</summary>
    private const int DepthLimit = 256;

    private readonly Dictionary<(Function, EquatableArray<Laurent>), Laurent> known = [];

    /// <summary>The calls whose derivatives are being lowered, the outermost first.</summary>
    private readonly List<(Function, EquatableArray<Laurent>)> pending = [];

    /// <summary>Those of them that their own derivative leads back to, or to an outer one.</summary>
    private readonly HashSet<(Function, EquatableArray<Laurent>)> recursive = [];
    private int depth;

    private SeriesField Field => lowering.Field;

    private SeriesConstants Constants => lowering.Constants;

    public Laurent Apply(Call call, SeriesScope scope)
    {
        Laurent[] arguments = [.. call.Operands.Select(operand => lowering.Lower(operand, scope))];
        if (arguments.All(argument => argument.Constant is not null))
        {
            return Constants.Value(call.Function, Array.ConvertAll(arguments, argument => argument.Constant!));
        }

        (Function, EquatableArray<Laurent>) key = (call.Function, arguments);
        if (known.TryGetValue(key, out Laurent? value))
        {
            recursive.UnionWith(pending.SkipWhile(entry => !entry.Equals(key)));
            return value;
        }

        // Descriptors look at their indices and orders as written.
        Formula[] operands = [.. arguments.Select((argument, i) => argument.Constant is { IsRational: true } c ? c.Rational : call[i])];
        try
        {
            DeclinedException.Unless(++depth <= DepthLimit);
            return known[key] = Build(call.Function.Of(operands), arguments, scope);
        }
        finally
        {
            depth--;
        }
    }

    private Laurent Build(Call call, Laurent[] arguments, SeriesScope scope)
    {
        Function function = call.Function;
        Laurent Instead(Formula? formula) => lowering.Lower(formula ?? throw new DeclinedException(), scope);
        if (arguments.Any(argument => Field.LowerBound(argument) < 0))
        {
            return Instead(call.Defined());
        }

        Element[] centre = Array.ConvertAll(arguments, Field.AtZero);
        Call there = function.Of([.. centre.Select(Known.Literal)]);
        int[] varying = [.. Enumerable.Range(0, arguments.Length).Where(i => arguments[i].Constant is null)];
        bool isLastOnly = varying is [var only] && only == arguments.Length - 1,
            isAnalytic = lowering.IsAnalytic([there]);
        if (!isAnalytic && (function.AtPole?.Invoke(call) ?? call.Defined()) is { } other)
        {
            return Instead(other);
        }

        DeclinedException.Unless(isAnalytic || isLastOnly);
        Laurent offset = arguments[^1] - centre[^1];
        if (isAnalytic && isLastOnly && function.TaylorCoefficient is { } coefficient && coefficient(there, 0) is not null)
        {
            return Field.Compose(Sequence(index => coefficient(there, index)!, function.Name), offset);
        }

        // The value is 0, and the factor in front makes the recursion lag.
        if (function.OverArgument is { } ratio && SeriesField.IsZero(centre[0]))
        {
            return ByRecursion(call, arguments, ratio(call), scope);
        }

        // A reciprocal takes one product, and the square in its derivative would come on top of that.
        if (call.Defined() is Reciprocal or Product { Operands: [Number, Reciprocal] })
        {
            return Instead(call.Defined());
        }

        // A derivative that only shifts an order leads on for ever.
        bool LeadsOn(Formula slope) => function.Has(Traits.Hypertranscendental) && slope.Any(node => node.Is(function) && node != call);
        if (varying.Any(i => function.Derivative?.Invoke(call, i) is not { } slope || LeadsOn(slope)))
        {
            return Instead(call.Defined());
        }

        // At a singular point, the function is taken on the side that its argument comes from.
        int side = isAnalytic ? 1 : lowering.Powers.Sign(offset, scope.Side);
        Formula near = there.WithOperands([.. there.Operands.Take(arguments.Length - 1), there[^1] + (side * new Variable())]);
        if (isLastOnly && lowering.HasSingularEquation(there))
        {
            return ByFrobenius(near, offset.Times((Rational)side), isAnalytic, scope.Side);
        }

        return ByDerivative(call, arguments, varying, isAnalytic ? Constants.Value(function, centre) : Constants.Limit(near), scope);
    }

    private Laurent ByDerivative(Call call, Laurent[] arguments, int[] varying, Element first, SeriesScope scope)
    {
        // An irrational value stays outside as a factor, so that exp(1 + t) is e times a series over Q.
        Element factor = first.IsRational || SeriesField.IsZero(first) ? Element.One : first;
        LinearNode node = Field.Declare($"the function {call.Function}", arguments.Any(argument => argument.IsOpen), first / factor);
        node.Name = call.Function.Name;
        node.Caption = text => SeriesCaptions.Call(call.Function.Name, Array.ConvertAll(arguments, text.Of)) is var whole && factor.IsRational
            ? whole
            : SeriesCaptions.Over(whole, SeriesCaptions.Of(factor));
        (Function, EquatableArray<Laurent>) key = (call.Function, arguments);
        Laurent value = known[key] = ((Laurent)node).Times(factor);
        Formula Slope(int position) => call.Function.PolynomialDerivative?.Invoke(call) ?? call.Function.Derivative!(call, position)!;
        pending.Add(key);
        try
        {
            Laurent derivative = varying
                .Select(i => lowering.Multiply(Field.Derivative(arguments[i]), Slope(i), scope))
                .Aggregate((a, b) => a + b);
            DeclinedException.Unless(Field.LowerBound(derivative) >= 0);
            if (!recursive.Contains(key) && !(first.IsRational && derivative.Content.IsRational))
            {
                return first + Field.Integral(derivative);
            }

            Field.DefineByDerivative(node, derivative.Times(1 / factor));
            return derivative.IsZero ? first : value;
        }
        finally
        {
            pending.Remove(key);
            known.Remove(key);
        }
    }

    /// <summary>The fixed point of f = u * ratio(f), for an argument u that vanishes at 0.</summary>
    private Laurent ByRecursion(Call call, Laurent[] arguments, Formula ratio, SeriesScope scope)
    {
        LinearNode node = Field.Declare($"the function {call.Function}", arguments[0].IsOpen, Element.Zero);
        node.Name = call.Function.Name;
        node.Caption = text => SeriesCaptions.Call(call.Function.Name, text.Of(arguments[0]));
        known[(call.Function, arguments)] = node;
        Laurent lagging = arguments[0].HasNoNode ? arguments[0] : ((Laurent)Field.Store(arguments[0], 1)).Raise(1);
        node.Summands = [new(RationalFunction.One, Field.Store(lowering.Multiply(lagging, ratio, scope), 0), 0)];
        return node;
    }

    /// <summary>The series whose coefficients are a formula in their index.</summary>
    private Laurent Sequence(Func<Formula, Formula> coefficient, string name)
    {
        Constants.Sequences.Add(coefficient(new Variable()));
        return new SequenceNode(Field.NextId(), Constants.Sequences.Count - 1, n => Constants.Value(coefficient(n))) { Name = name };
    }

    /// <summary>
    /// A solution of a linear equation at a singular point, as a power times a series: the expander gives the first
    /// coefficients, and the equation's recurrence the rest.
    /// </summary>
    private Laurent ByFrobenius(Formula function, Laurent argument, bool isAnalytic, int side)
    {
        (Element first, Rational power, Func<int, Element> coefficient) = Constants.Expand(function);
        var algebra = new DifferentialAlgebra(Field.Work);
        ClosureElement series = new HolonomicClosure(algebra, lowering.Constant)
            .Lower(function * new Variable().Pow(-power), RationalFunction.Variable);
        RationalFunction[] equation = algebra.Annihilator(series);
        IntegerPolynomial[] weights = RecurrenceFinder.Weights(equation);
        if (!isAnalytic)
        {
            // At a regular singular point, a logarithm or a fractional power first appears at a root of the indicial polynomial.
            DeclinedException.Unless(weights[0].Degree == equation.Length - 1);
            _ = coefficient(weights[0].RootBound(RecurrenceFinder.HeadLimit));
        }

        LinearNode node = Field.Declare(
            "the series of a linear equation",
            false,
            [.. Enumerable.Range(0, RecurrenceFinder.Start(weights)).Select(coefficient)]
        );
        node.Name = ((Call)function).Function.Name;
        node.Summands = Summand.Collect(weights.Select((weight, lag) => new Summand((RationalFunction)weight / weights[0], node, lag)).Skip(1));
        Laurent composed = Field.Compose(node, argument).Times(first);
        return power.IsZero ? composed : Field.Multiply(lowering.Powers.Power(argument, power, side), composed);
    }
}
