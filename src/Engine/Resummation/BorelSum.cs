using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Resummation;

/// <summary>
/// The function that a distinguished primitive, or the distinguished solution of a linear differential equation, stands for: its Borel sum,
/// and the median sum on a Stokes line. The result is an exact formula in special functions and convergent integrals, so evaluators
/// bound its error as they do for any other.
/// </summary>
internal sealed class BorelSum
{
    /// <summary>The search takes at most the budget over this, so that a solver can still be planned if it finds nothing.</summary>
    private const int Share = 16;

    private readonly Definition definition;
    private readonly PlanningContext context;
    private readonly ExactQuestions exact;
    private readonly ClosedPrimitives closed;
    private readonly Dictionary<Formula, int> signs = [];
    private readonly bool byQuadrature;

    private BorelSum(Definition definition, PlanningContext context, bool byQuadrature)
    {
        (this.definition, this.context, this.byQuadrature) = (definition, context, byQuadrature);
        exact = new ExactQuestions(definition, context);
        closed = new ClosedPrimitives(exact, signs);
    }

    private FormulaGraph Graph => exact.Graph;

    /// <summary>
    /// The sum on a Stokes line, where the expansion does not fix the function; null elsewhere, and where none is found.
    /// Terms without a closed primitive stay integrals.
    /// </summary>
    public static Formula? OnStokesLine(Definition definition, PlanningContext context) =>
        Find(definition, context, byQuadrature: false) is { } found && found.Signs.Contains(1) ? found.Sum : null;

    /// <summary>The sum at infinity, or that of a divergent series at a finite point; null if none is found. It holds no primitive.</summary>
    public static Formula? Of(Definition definition, PlanningContext context) =>
        Find(definition, context, byQuadrature: true) is { } found && (definition.At.Value is null || found.Signs.Length > 0) ? found.Sum : null;

    private static (Formula Sum, int[] Signs)? Find(Definition definition, PlanningContext context, bool byQuadrature)
    {
        Work work = context.Work;
        var part = new PlanningContext(new Work(Math.Min(work.Limit / Share, (work.Limit - work.Spent) / 4), work.Cancellation));
        try
        {
            if (OnBothSides(definition, part, byQuadrature) is not var (sum, signs))
            {
                return null;
            }

            part.Warnings.ToList().ForEach(context.Warn);
            return (definition.Facts.Count == 0 ? sum : definition.OneWhereFactsHold() * sum, signs);
        }
        catch (Exception exception) when (exception is RefusalException or TransseriesException)
        {
            return null;
        }
        finally
        {
            work.Spend(Math.Min(part.Work.Spent, part.Work.Limit));
        }
    }

    /// <summary>Each side of a finite point has its own sum, and often only one of them is a Stokes line.</summary>
    private static (Formula Sum, int[] Signs)? OnBothSides(Definition definition, PlanningContext context, bool byQuadrature)
    {
        (Formula Sum, int[] Signs)? near = new BorelSum(definition, context, byQuadrature).OnOneSide();
        if (near is not var (sum, signs) || !definition.IsTwoSided())
        {
            return near;
        }

        try
        {
            return new BorelSum(definition.OtherSide(), context, byQuadrature).OnOneSide() is var (far, farSigns)
                ? (Builtins.IfPositive.Of(definition.At.Side * (new Variable() - definition.At.Value!), sum, far), [.. signs, .. farSigns])
                : null;
        }
        catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Undefined)
        {
            return near;
        }
    }

    private (Formula Sum, int[] Signs)? OnOneSide()
    {
        Formula? sum = definition switch
        {
            { Formula: Integral integral } => Primitive(integral.Body),
            { Formula: null, Statements: [var equation], Unknowns: [var name], Initial.Count: 0 } => Solution(Graph.Residual(equation), name),
            _ => null,
        };
        return sum is null ? null : (sum, SignsIn(sum));
    }

    /// <summary>For each divergent series that a result sums, the sign of its critical time.</summary>
    private int[] SignsIn(Formula result) => [.. result.Nodes().Where(signs.ContainsKey).Select(node => signs[node])];

    private Formula? FromValley(Formula f)
    {
        if (new ValleyIntegral(definition, exact).Of(f) is not { } sum)
        {
            return null;
        }

        signs[sum] = 1;
        return sum;
    }

    private Formula? Primitive(Formula f)
    {
        f = Graph.Normalize(f);
        if (f.Any(node => node is Unknown) || (exact.At.Value is not null && !ExponentialKernel.Times(f, exact).Any()))
        {
            return null;
        }

        if ((closed.Of(f) ?? FromValley(f)) is { } whole)
        {
            return whole;
        }

        // What is left stays in one piece, since its terms may cancel.
        List<Formula> found = [],
            left = [];
        foreach (Formula term in Lowering.Terms(f).Select(pair => pair.IsNegated ? -pair.Term : pair.Term))
        {
            Formula? primitive = closed.Of(term) ?? FromValley(term);
            (primitive is null ? left : found).Add(primitive ?? term);
        }

        if (found.TrueForAll(term => SignsIn(term).Length == 0) && Convergent(f) is { } convergent)
        {
            return convergent;
        }

        return (left.Count == 0 ? 0 : Convergent(new Sum([.. left]))) is { } rest ? new Sum([.. found, rest]) : null;
    }

    /// <summary>A primitive that vanishes at the point is the integral from there.</summary>
    private Formula? Convergent(Formula f)
    {
        if (!byQuadrature)
        {
            return new Integral(f);
        }

        var t = new BoundVariable("t");
        return !f.Any(node => node is Operator) && exact.Vanishes(new Integral(f))
            ? new DefiniteIntegral(t, f.Substitute(null, t), exact.At.Value ?? new Infinity(exact.At.Side), new Variable())
            : null;
    }

    /// <summary>Variation of the constants, for a linear equation of order one, or of order two with constant coefficients.</summary>
    private Formula? Solution(Formula residual, string name)
    {
        Unknown[] unknowns = [.. ExplicitSystem.UnknownsIn(residual)];
        int order = unknowns.Select(unknown => unknown.Order).DefaultIfEmpty().Max();
        if (order is not (1 or 2) || unknowns.Any(unknown => unknown.Argument is not null) || residual.Any(node => node is Operator))
        {
            return null;
        }

        Formula[] factors = [.. Enumerable.Range(0, order + 1).Select(k => Graph.Partial(residual, Graph.Unknown(name, k)))];
        if (factors.Any(factor => !ClosedPrimitives.IsSmooth(factor)) || unknowns.Any(unknown => IsWithinFunction(residual, unknown)))
        {
            return null;
        }

        Formula source = Graph.Divide(Graph.Negate(Graph.Rewrite(residual, node => node is Unknown ? Graph.Zero : null)), factors[order]);
        Formula[] monic = [.. factors.Select(factor => factor / factors[order])];
        if (source == Graph.Zero || !IsDistinguished(monic[0]))
        {
            return null;
        }

        return order == 1 ? FirstOrder(monic[0], source) : SecondOrder(monic[1], monic[0], source);

        static bool IsWithinFunction(Formula f, Unknown unknown) => f.Any(node => node is Call && node.Nodes().Contains(unknown));
    }

    /// <summary>Whether Near leaves the free constants zero: powers cannot name a homogeneous solution that is exponential.</summary>
    private bool IsDistinguished(Formula factorOfUnknown) =>
        definition.Near is not { } near
        || (
            !near.Any(node => node is Call or Reference or Operator || (node is Power power && !power.Exponent.IsConstant()))
            && exact.InfiniteSign(factorOfUnknown * (new Variable() - (exact.At.Value ?? 0))) != 0
            && DefinitionExpander.Expand(definition, context).Terms.Any()
        );

    /// <summary>y' + p y = q. With a monomial h that solves the homogeneous equation, y has no term in h just if y/h has no constant term.</summary>
    private Formula? FirstOrder(Formula p, Formula q) =>
        exact.Whole(new Integral(p)) is { } exponent
        && exact.Terms(Builtins.Exp.Of(exponent)) is [var factor]
        && Primitive(factor * q) is { } primitive
            ? primitive / factor
            : null;

    /// <summary>y'' + a y' + b y = q, for distinct real roots other than zero, and a q that does not meet their exponentials.</summary>
    private Formula? SecondOrder(Formula a, Formula b, Formula q)
    {
        if (
            exact.At.Value is not null
            || exact.Constant(a) is not { } damping
            || exact.Constant(b) is not { } stiffness
            || stiffness == Graph.Zero
            || !exact.Vanishes(exact.Derivative(q) / q)
            || exact.Constant(Builtins.Sqrt.Of((damping * damping) - (4 * stiffness))) is not { } gap
            || gap == Graph.Zero
        )
        {
            return null;
        }

        return FirstOrder((damping - gap) / 2, q) is { } larger && FirstOrder((damping + gap) / 2, q) is { } smaller
            ? (larger - smaller) / gap
            : null;
    }
}
