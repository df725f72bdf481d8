using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>
/// Proves how far a truncated expansion is from its function, on a whole half-line that ends at its point. A formula is modelled, and
/// the terms are taken from it. Any other function has an equation, and the residual of the terms in that bounds their error.
/// </summary>
internal sealed class RemainderProver(Definition subject, PlanningContext context)
{
    /// <summary>The relative error of a first guess from which Newton's method finds a root.</summary>
    public const double NewtonTolerance = 1e-4;

    /// <summary>A solver starts where the next term is negligible. A remainder of many times that term means that it starts too far out.</summary>
    public const int LargestFactor = 16;

    /// <summary>Models have so many terms more than the truncation, for those that cancel. A second try has twice as many in all.</summary>
    private const int SpareTerms = 8;

    /// <summary>Functions are defined by others to this depth at most, as a polylogarithm by those of lower orders.</summary>
    private const int Deepest = 8;

    /// <summary>The binades by which the threshold moves towards the point at each failure.</summary>
    private static readonly int[] Retreats = [0, 1, 2, 3, 5, 8, 16, 32, 64, 128, 256, 512];

    private readonly TailConstants constants = new(subject, context);
    private readonly Dictionary<(Formula Function, Formula? Point, int Side), (Transseries Series, Definition Declaration)> expansions = [];
    private int depth;

    public FormulaGraph Graph { get; } = new(context.Work);

    /// <summary>The first bound that a test accepts, from a threshold or one nearer to the point; null if there is none.</summary>
    public static RemainderBound? Search(Wide threshold, Func<Wide, RemainderBound> prove, Func<RemainderBound, bool> accepts)
    {
        foreach (int binades in Retreats)
        {
            try
            {
                if (prove(threshold.Shift(binades)) is var bound && accepts(bound))
                {
                    return bound;
                }
            }
            catch (NoBoundException failure) when (failure.Obstacle != BoundObstacle.Range)
            {
                break;
            }
            catch (NoBoundException)
            {
                // The next threshold may leave out what is in the way.
            }
        }

        return null;
    }

    /// <summary>What vanishes on the sum or the product of a term up to the variable.</summary>
    public static Formula Recurrence(FormulaGraph graph, Formula term, bool isProduct)
    {
        Formula y = graph.Unknown("y", 0),
            next = graph.Normalize(graph.X + 1),
            later = graph.At(graph.Normalize(term), next);
        return graph.At(y, next) - (isProduct ? y * later : y + later);
    }

    /// <summary>The argument at which X has a value.</summary>
    public Wide Argument(Point at, Wide threshold) => at.Value is { } point ? constants.Of(point).Value + (at.Side / threshold) : at.Side * threshold;

    /// <summary>The model of the variable, in a new scale whose models have so many terms.</summary>
    public TailSeries Variable(Point at, Wide threshold, int length)
    {
        var scale = new TailScale(threshold, length, constants);
        return at.Value is { } point
            ? scale.Term(constants.Of(point)) + scale.Term(at.Side, scale.Factor(0, -1))
            : scale.Term(at.Side, scale.Factor(0, 1));
    }

    /// <summary>The bound for a formula.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="home">Its declaration, if the truncation is at the point of that.</param>
    /// <param name="truncation">The terms.</param>
    /// <param name="threshold">The least X.</param>
    public RemainderBound OfFormula(Formula formula, Definition? home, Truncation truncation, Wide threshold) =>
        WithEnoughTerms(truncation, threshold, x =>
        {
            var scope = new TailScope(this, x) { Home = home };
            TailSeries error = scope.Uncleaned(formula) - scope.Of(truncation.Terms);

            // An analytic function that equals its terms near the point does so on the whole half-line.
            if (truncation.Next is null && error.Terms.Any(term => term.Coefficient.Value.HasSign && term.Monomial != error.Rest?.Monomial))
            {
                throw new NoBoundException(BoundObstacle.Kind);
            }

            return truncation.Next is { } next ? Residuals.Ratio(error, scope.Of(next.Monomial)) : 0;
        });

    /// <summary>The bound for a solution of residual = 0., of at most the first order.</summary>
    /// <param name="residual">A formula in the variable and one unknown.</param>
    /// <param name="truncation">The terms of a solution.</param>
    /// <param name="threshold">The least X.</param>
    /// <param name="valueAt">The solution that is meant, where it is known numerically.</param>
    /// <param name="isGuess">Whether the terms may be those of another solution, so that the value must show that they are not.</param>
    public RemainderBound OfEquation(Formula residual, Truncation truncation, Wide threshold, Func<Wide, Wide>? valueAt, bool isGuess)
    {
        if (isGuess && truncation.Next is null)
        {
            // Other solutions need room beside terms that are exact.
            Formula smallest = truncation.Terms is [.., var last] ? last.Monomial : 1;
            truncation = truncation with { Next = new(1, () => 1, smallest / truncation.Coordinate) };
        }

        Wide? start = null;
        Func<Wide>? value = valueAt is null ? null : () => start ??= valueAt(Argument(truncation.At, threshold));
        return WithEnoughTerms(truncation, threshold, x => new Residuals(this, truncation, x).Size(Graph.Normalize(residual), value, isGuess));
    }

    /// <summary>The bound for a sum or a product, at the integers from a threshold on, where its value is known if its terms grow.</summary>
    public RemainderBound OfSum(Formula recurrence, Truncation truncation, Wide threshold, Func<Wide> value) =>
        WithEnoughTerms(truncation, threshold,
            x => new Residuals(this, truncation, x) { IsCounted = true }.Size(Graph.Normalize(recurrence), value, isGuess: false));

    /// <summary>The one sign that a formula has on a half-line, with a constant for its unknown; null if none is proved.</summary>
    public int? SignOn(Formula formula, Point at, Wide threshold, Rational unknown)
    {
        try
        {
            TailSeries x = Variable(at, threshold, SpareTerms);
            TailSeries model = new TailScope(this, x) { Unknowns = y => x.Scale.Term(y.Order == 0 ? unknown : 0) }.Of(formula);
            return model.IsZero ? 0 : model.Sign();
        }
        catch (NoBoundException)
        {
            return null;
        }
    }

    /// <summary>The value at the start of a half-line, of a formula that has a sign there.</summary>
    public Wide ValueAt(Formula formula, Point at, Wide threshold) => new TailScope(this, Variable(at, threshold, SpareTerms)).Of(formula).Start;

    /// <summary>
    /// The equation of an integral up to the variable, an inverse, a partial sum or a declared solution; null for any other function.
    /// </summary>
    public Formula? ResidualOf(Definition definition)
    {
        Formula y = Graph.Unknown("y", 0);
        Formula Rate(DefiniteIntegral integral, Formula end) =>
            end.DependsOnVariable() ? integral.Body.Substitute(integral.Bound, end) * Graph.Derivative(Graph.Normalize(end)) : 0;
        return definition.Formula switch
        {
            null => definition.Statements is [var only] ? Graph.Residual(only) : null,
            Integral integral => Graph.Unknown("y", 1) - integral.Body,
            DefiniteIntegral integral when !integral.Body.DependsOnVariable() =>
                Graph.Unknown("y", 1) - Rate(integral, integral.Upper) + Rate(integral, integral.Lower),
            Inverse inverse when !inverse.Body.NeedsPoint() => Graph.At(Graph.Normalize(inverse.Body), y) - Graph.X,
            Accumulation { IsPartialSum: true, Last: Formulas.Variable } sum => Recurrence(Graph, sum.AsFunction(), sum.IsProduct),
            _ => null,
        };
    }

    /// <summary>The terms of a function within a formula, and their bound.</summary>
    public (Truncation Truncation, RemainderBound Bound) Expand(Formula function, Point at, Func<Point, Definition>? declare, int count,
        Wide threshold)
    {
        function = Graph.Normalize(function);
        if (!expansions.TryGetValue((function, at.Value, at.Side), out (Transseries Series, Definition Declaration) own))
        {
            Definition declaration = declare?.Invoke(at) ?? subject.Of(function, at);
            if (function is DefiniteIntegral or Inverse && ResidualOf(declaration) is null)
            {
                throw new NoBoundException(BoundObstacle.Kind);
            }

            expansions[(function, at.Value, at.Side)] = own = (DefinitionExpander.Expand(declaration, context), declaration);
        }

        var truncation = Truncation.Of(own.Series, at, count);
        try
        {
            return ++depth > Deepest ? throw new NoBoundException(BoundObstacle.Kind) : (truncation, Within(own.Declaration, truncation, threshold));
        }
        finally
        {
            depth--;
        }
    }

    private RemainderBound Within(Definition declaration, Truncation truncation, Wide threshold)
    {
        if (ResidualOf(declaration) is { } residual)
        {
            return ExplicitSystem.UnknownsIn(residual).All(unknown => unknown.Order <= 1)
                ? OfEquation(residual, truncation, threshold, null, isGuess: false)
                : throw new NoBoundException(BoundObstacle.Kind);
        }

        return declaration.Formula is Call call && call.Operands.All(operand => operand is Variable || !operand.DependsOnVariable())
            && call.Defined() is null
            ? OfFunction(call, truncation, threshold)
            : OfFormula(declaration.Formula ?? throw new NoBoundException(BoundObstacle.Kind), declaration, truncation, threshold);
    }

    private RemainderBound OfFunction(Call call, Truncation truncation, Wide threshold)
    {
        Wide[] Operands(Wide x) => [.. call.Operands.Select(operand => operand is Variable ? x : constants.Of(operand).Value)];
        if (truncation.At is { Value: null, Side: > 0 }
            && PublishedRemainders.Of(call.Function, Operands(threshold), truncation.Terms.Count) is { } known)
        {
            return WithEnoughTerms(truncation, threshold, x => known * TailSeries.Greatest(truncation.Next?.Value ?? 0));
        }

        if (call.Function.Equation?.Invoke(call).SecondOrder is var (p, q))
        {
            return WithEnoughTerms(truncation, threshold, x => new Residuals(this, truncation, x).OfRegularPoint(p, q));
        }

        Formula own = Graph.Normalize(call),
            slope = Graph.Rewrite(Graph.Derivative(own), node => node == own ? Graph.Unknown("y", 0) : null);
        Kernels kernels = Kernels.Of(call.Function);
        Func<Wide, Wide>? valueAt = kernels.WideArity == call.Operands.Count ? x => kernels.Apply(Operands(x)) : null;

        // A value far out may be too large for its error to say anything, and a bound from X = 2^16 on holds there too.
        Wide nearer = truncation.At.Value is null && threshold.Bound > 1 << 16 ? 1 << 16 : threshold;
        return call.Function.Has(Traits.Hypertranscendental)
            ? throw new NoBoundException(BoundObstacle.Kind)
            : OfEquation(Graph.Unknown("y", 1) - slope, truncation, nearer, valueAt, isGuess: false);
    }

    /// <summary>Runs a proof that gives the error over the next monomial, from the model of the variable.</summary>
    private RemainderBound WithEnoughTerms(Truncation truncation, Wide threshold, Func<TailSeries, Wide> size)
    {
        for (int spare = SpareTerms; ; spare = truncation.Terms.Count + (2 * SpareTerms))
        {
            try
            {
                TailSeries x = Variable(truncation.At, threshold, truncation.Terms.Count + spare);
                (Wide found, Formula monomial) = (size(x), truncation.Next?.Monomial ?? 1);
                var scope = new TailScope(this, x);
                TailSeries sum = scope.Of(truncation.Terms);
                Wide relative = found.IsZero || sum.IsZero ? Wide.Unknown : found * scope.Of(monomial).Over(sum.Top) / sum.Relative;
                return new(threshold, found, monomial, found.IsZero ? 0 : (relative.IsFinite ? relative.Bound : double.PositiveInfinity));
            }
            catch (NoBoundException failure) when (failure.Obstacle == BoundObstacle.Length && spare == SpareTerms)
            {
                // More terms may have cancelled than the models had to spare.
            }
        }
    }
}
