using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Remainders;

namespace TransseriesDsl.Engine.Precise;

/// <summary>The expansion of a declaration, read back as the formulas that numerical evaluation starts from.</summary>
internal sealed class LeadingTerms(Definition definition, PlanningContext context)
{
    private const int SummedTerms = 6;
    private const int ErrorTerms = 2;

    /// <summary>The proof of a first guess may take this share of the work: about a quarter of a second.</summary>
    private const int ProofShare = 16;

    private readonly Transseries series = DefinitionExpander.Expand(definition, context);

    /// <summary>The limit, if it is finite.</summary>
    public Formula? Limit => series.Limit.Value is { } value ? Formulas.Of(value.Value) : null;

    /// <summary>Where the function tends, and from which side.</summary>
    public Point Destination =>
        Limit is { } limit
            ? new Point(limit, series.Terms.Take(2).FirstOrDefault(term => !IsConstant(term))?.Coefficient.ToBall(256).Sign < 0 ? -1 : 1)
            : new Point(null, Math.Sign(series.Limit.ToDouble()));

    private ElementFormulas Formulas => ElementFormulas.In(series);

    /// <summary>The value that makes the function continuous at its point, on the sides where it is real; null if none is found.</summary>
    public static Formula? Continuation(Definition definition, PlanningContext context)
    {
        List<LeadingTerms> sides = [];
        foreach (int side in definition.At.IsOneSided || definition.Formula is null ? [definition.At.Side] : (int[])[1, -1])
        {
            try
            {
                sides.Add(
                    new(definition.Formula is { } formula ? definition.Of(formula, definition.At with { Side = side }) : definition, context)
                );
            }
            catch (RefusalException refusal) when (refusal.Problem.Id != ProblemId.Limit)
            {
                if (refusal.Problem.Id != ProblemId.Undefined)
                {
                    return null;
                }
            }
        }

        return sides switch
        {
            [var only] => only.Limit,
            [{ Limit: { } right }, { Limit: { } left }] when IsZero(right - left) => right,
            _ => null,
        };

        bool IsZero(Formula constant) => !DefinitionExpander.Expand(definition.Of(constant), context).Terms.Any();
    }

    /// <summary>For each derivative below the order of an equation, a formula that has its value at the point.</summary>
    public static Func<Unknown, Formula> InitialValues(Definition equation, int order, FormulaGraph graph, PlanningContext context)
    {
        // A condition on a higher derivative may stand for a value that is left out, which the expansion then has.
        bool isIndirect =
            equation.Unknowns.Count == 1 && equation.Initial.Count(condition => condition.Order < order) < order
            && equation.Initial.Any(condition => condition.Order >= order);
        if (equation.Near is null && equation.Initial.Count > 0 && !isIndirect)
        {
            // What the conditions leave open is zero.
            return unknown =>
                equation.Initial.FirstOrDefault(condition => condition.Unknown == unknown.Name && condition.Order == unknown.Order)?.Value
                ?? graph.Zero;
        }

        if (equation.Unknowns.Count > 1)
        {
            throw new RefusalException(
                ProblemId.Undecided,
                "a system has numerical values only with Initial, and without Near",
                SourceSpan.Whole(Part.Text)
            );
        }

        var terms = new LeadingTerms(equation, context);
        Formula head = graph.Normalize(terms.Sum(terms.series.Terms.Take(order)));
        return unknown => graph.Derivative(head, unknown.Order);
    }

    /// <summary>The value of a constant.</summary>
    public Ball Enclose(int bits) => series.Limit.Value!.ToBall(bits);

    /// <summary>
    /// First guesses with their errors: the first terms, and then <c>Near</c>, which can tell apart solutions that agree to all orders.
    /// </summary>
    public IEnumerable<(Formula Sum, Formula Error)> Seeds()
    {
        Term[] terms = [.. series.Terms.Take(SummedTerms + ErrorTerms)];
        yield return (
            Sum(terms.Take(SummedTerms)),
            new Sum([new Number(0), .. terms.Skip(SummedTerms).Select(term => new Call(Builtins.Abs, Formulas.Of(term)))])
        );
        if (definition.Near is { } near)
        {
            yield return (near, new Product(new Number(new(1, 64)), near is Sum ? near.Operands[^1] : near));
        }
    }

    /// <summary>
    /// The first terms with a proved error, in which the equation has exactly one root; null if there is no proof. Further from the point
    /// than the proof reaches, the error has no value.
    /// </summary>
    public (Formula Sum, Formula Error)? ProvedSeed(Formula residual)
    {
        var truncation = Truncation.Of(series, definition.At, SummedTerms);
        (Formula, Formula)? On(Point at, PlanningContext part)
        {
            var prover = new RemainderProver(definition, part);
            Truncation own = truncation with { At = at };
            if (RemainderProver.Search(4, from => prover.OfEquation(residual, own, from, null, isGuess: false), IsClose) is not { } bound)
            {
                return null;
            }

            Formula inside = Builtins.IfPositive.Of(own.Coordinate - TailSeries.Fraction(bound.Threshold), 1, 0);
            return (Sum(series.Terms.Take(SummedTerms)), TailSeries.Fraction(bound.Size) * Builtins.Abs.Of(bound.Monomial) / inside);
        }

        bool IsClose(RemainderBound bound) => bound.Relative < RemainderProver.NewtonTolerance;
        return OnBothSides(On);
    }

    /// <summary>The same with an error that each call proves. Where it cannot, the error is larger than the terms.</summary>
    public (Formula Sum, Formula Error)? CheckedSeed(Formula residual)
    {
        (Formula, Formula)? On(Point at, int count, PlanningContext part)
        {
            Definition side = at == definition.At ? definition : definition.Moved(at);
            Transseries own = side == definition ? series : DefinitionExpander.Expand(side, part);
            if (StartProver.Prove(side, residual, own.Terms, ElementFormulas.In(own), count, part) is not { } start
                || start.Holds.Nodes().Count() > StartProver.LongestCheck)
            {
                return null;
            }

            Formula sum = new Sum([0, .. own.Terms.Take(count).Select(ElementFormulas.In(own).Of)]);
            return (sum, Builtins.IfPositive.Of(start.Holds, start.Errors[0], 1 + Builtins.Abs.Of(sum)));
        }

        return StartProver.RootTerms.Select(count => OnBothSides((at, part) => On(at, count, part))).FirstOrDefault(seed => seed is not null);
    }

    /// <summary>See <see cref="SingleRoot.Above"/>.</summary>
    public double? SingleRootAbove(Formula residual) => Attempt(part => SingleRoot.Above(definition, residual, series.Terms, Formulas, part));

    private static bool IsConstant(Term term) => term.Monomial.TryGetPower(out Rational power) && power.IsZero;

    /// <summary>A first guess from that on each side of a finite point. It has no value on a far side that has none.</summary>
    private (Formula Sum, Formula Error)? OnBothSides(Func<Point, PlanningContext, (Formula Sum, Formula Error)?> seed)
    {
        (Formula Sum, Formula Error)? near = Attempt(part => seed(definition.At, part));
        if (near is not var (sum, error) || definition.At.Value is not { } point)
        {
            return near;
        }

        (Formula Sum, Formula Error) far =
            Attempt(part => seed(definition.At with { Side = -definition.At.Side }, part)) ?? (sum, Builtins.Sqrt.Of(-1));
        Formula ahead = definition.At.Side * (new Variable() - point);
        return (Builtins.IfPositive.Of(ahead, sum, far.Sum), Builtins.IfPositive.Of(ahead, error, far.Error));
    }

    private T? Attempt<T>(Func<PlanningContext, T> prove)
    {
        var part = new PlanningContext(new Work(context.Work.Limit / ProofShare, context.Work.Cancellation));
        try
        {
            return prove(part);
        }
        catch (Exception exception) when (exception is RefusalException or TransseriesException)
        {
            return default;
        }
        finally
        {
            context.Work.Spend(Math.Min(part.Work.Spent, part.Work.Limit));
        }
    }

    private Formula Sum(IEnumerable<Term> terms) =>
        terms.Select(term => Formulas.Of(term)).ToArray() is { Length: > 0 } parts ? new Sum(parts) : new Number(0);
}
