using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Follows one path to a family of solutions (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic transseries", sections 4.1, 5.2
/// and 6). A solution goes on with a term at which two homogeneous parts cancel, or with any multiple of a monomial that the dominant part
/// kills. Once the Newton degree is 1, each solution of the linearised equation that is small enough brings a free constant, and no choice
/// is left.
/// </summary>
internal sealed class FamilySearch(SearchPath path, bool isComplex)
{
    private const int MostRefinements = 12;

    private readonly QuasiLinear solver = new(path.Tower);

    private Tower Tower => path.Tower;

    private Field Field => Tower.Field;

    public Element? Solve(EquationSolver equation)
    {
        if (equation.IsAlgebraic || equation.IsImplicit)
        {
            SolutionSet solutions = equation.Search();
            return solutions is { Gap: null, Obstacle: null }
                ? path.Choose(solutions.Found) is { } only ? Record(only) : null
                : throw solutions.Obstacle ?? Tower.Refuse(ProblemId.Undecided, $"not all solutions can be listed: {solutions.Gap}");
        }

        if (equation.Equation is not (DifferentialPolynomial or { IsLinear: true }))
        {
            throw Tower.Refuse(
                ProblemId.Undecided,
                "only a linear equation or an algebraic differential one has a general solution; pick one solution with Near"
            );
        }

        if (path.Choose(equation.Alternatives()) is not { } conditions)
        {
            return null;
        }

        (Element start, PowerProduct? bound) = (conditions.FirstOrDefault()?.Start ?? Element.Zero, conditions.FirstOrDefault()?.Bound);
        Element? family = equation.Equation.IsLinear
            ? Linear(equation.Equation, start, bound)
            : Refine((DifferentialPolynomial)equation.Equation, start, bound, false, 0);
        return family is not null && equation.KeepsDenominators(family) && conditions.All(condition => condition.Admits(family, Tower))
            ? family
            : null;
    }

    private Element Record(Element start)
    {
        path.Starts.Add(start);
        return start;
    }

    private PowerProduct Size(Element value) => Field.Zeros.Dominant(value)!.Value.Monomial;

    private bool IsBelow(Element term, PowerProduct? bound) => bound is null || Tower.IsBelow(term, bound);

    /// <summary>Whether a term of w = δy/y shows in the dominant monomial of y.</summary>
    private bool Matters(Element term) => Tower.Growth(Tower.Integrate(Element.From(Size(term)) / Field.X, Field.X)) > 0;

    private Element? Linear(IEquation equation, Element start, PowerProduct? bound)
    {
        LinearOperator linear = equation.Linearise(start).Trim();
        int? order = new LinearBasis(path.Interpreter, isComplex).Order(linear);
        Element[] terms = new FreeTerms(path.Interpreter).FirstTerms(linear, isComplex) is { } found && order is not null
            ? found
            : throw Tower.Refuse(ProblemId.Undecided, "the free terms of this functional equation cannot all be listed; pick one solution with Near");
        if (terms.Length < order && bound is null)
        {
            throw isComplex
                ? Tower.Refuse(ProblemId.Undecided, $"only {terms.Length} of {order} independent solutions were found")
                : Tower.Refuse(ProblemId.Oscillates, "some solutions oscillate for ever", "return families of ComplexTransseries");
        }

        Element Homogeneous(Element first) => first + Field.Solver.Solve(linear, -linear.Apply(first));
        return solver.Refine(equation, start, bound) is { } particular
            ? terms.Where(term => IsBelow(term, bound))
                .Aggregate(particular, (sum, term) => sum + (path.Constant(mayBeZero: true)! * Homogeneous(term)))
            : null;
    }

    /// <summary>The highest degree whose part dominates just above a monomial, or for side -1 just below it.</summary>
    private int NewtonDegree(DifferentialPolynomial p, PowerProduct monomial, int side)
    {
        IEnumerable<Element> values = p.Terms.Select(term => term.Coefficient).Append(Element.From(monomial));
        int depth = Dependencies.Closure(values).OfType<Scale>().Select(scale => scale.Depth).Append(0).Max() + 1;
        Element trial = Element.From(monomial * PowerProduct.Of(Field.Logarithm(depth), DifferentialNewtonPolygon.Generic.Times(side)));
        (int degree, Element value) = p
            .Degrees.Select(own => (Degree: own, Value: p.Part(own).Residual(trial)))
            .Where(part => !Field.IsZero(part.Value))
            .Aggregate((best, next) => Scale.Compare(Size(next.Value), Size(best.Value)) >= 0 ? next : best);
        _ = Field.Lead(value);
        return degree;
    }

    /// <summary>A family that is y + o(bound). Of a Riccati equation only the terms that matter are wanted.</summary>
    private Element? Refine(DifferentialPolynomial p, Element y, PowerProduct? bound, bool isRate, int depth)
    {
        if (depth > MostRefinements)
        {
            throw Tower.Refuse(
                ProblemId.Undecided,
                $"the families that start with {Tower.Describe(y)} do not separate within {MostRefinements} terms"
            );
        }

        DifferentialPolynomial shifted = p.Plus(y);
        bool isSolution = shifted.Degrees[0] > 0;
        int degree = bound is null ? shifted.Degrees[^1] : NewtonDegree(shifted, bound, -1);
        if (degree <= 1)
        {
            return degree == 0 ? null : Complete(p, y, bound, _ => true, isRate);
        }

        // Where the linear part dominates the higher ones, all solutions are one family.
        bool IsLinearAt(Element term) => NewtonDegree(shifted, Size(term), 1) == 1;
        List<Func<Element?>> options = [];
        Element? correction = isSolution || !shifted.Degrees.Contains(1)
            ? null
            : solver.Correction(shifted.Part(1).Linearise(Element.Zero), -shifted.Residual(Element.Zero));
        correction = correction is not null && IsBelow(correction, bound) && IsLinearAt(correction) ? correction : null;
        if (isSolution || correction is not null)
        {
            options.Add(() => shifted.Degrees.Contains(1) ? Complete(p, y, bound, term => IsLinearAt(term), isRate) : y);
        }

        foreach ((Element start, PowerProduct monomial, _) in new DifferentialNewtonPolygon(Tower, isComplex).StartingTerms(shifted, bound))
        {
            if (correction is null || !monomial.Equals(Size(correction)))
            {
                options.Add(() => Refine(p, y + (isRate ? start : Record(start)), monomial, isRate, depth + 1));
            }
        }

        foreach (int own in shifted.Degrees.Where(own => own > 1 && own <= degree && shifted.Part(own).Order > 0))
        {
            options.Add(() => WithFreeCoefficient(p, shifted, own, y, bound, isRate, depth));
        }

        return path.Choose(options)?.Invoke();
    }

    /// <summary>The families that go on with any multiple of a monomial that one part kills, and at which that part dominates.</summary>
    private Element? WithFreeCoefficient(
        DifferentialPolynomial p,
        DifferentialPolynomial shifted,
        int degree,
        Element y,
        PowerProduct? bound,
        bool isRate,
        int depth
    )
    {
        if (
            path.Constant(mayBeZero: false) is not { } coefficient
            || Refine(shifted.Part(degree).Riccati(), Element.Zero, null, true, 0) is not { } rate
        )
        {
            return null;
        }

        Element term = LinearBasis.WithRate(Tower, rate);
        if (
            !IsBelow(term, bound)
            || (shifted.Degrees.Length > 1 && NewtonDegree(shifted, Size(term), 1) != degree)
            || (isRate && !Matters(term) && shifted.Degrees[0] > 0)
        )
        {
            return null;
        }

        Element next = y + (coefficient * term);
        bool isWhole = !isRate && path.Freedom >= p.Order && Field.IsZero(p.Residual(next));
        return isWhole ? next : Refine(p, next, Size(term), isRate, depth + 1);
    }

    /// <summary>The distinguished solution, with a free multiple of each admitted first term, the largest first.</summary>
    private Element Complete(DifferentialPolynomial p, Element start, PowerProduct? bound, Func<Element, bool> admits, bool isRate)
    {
        Element Newton(Element from, PowerProduct? below) =>
            solver.Refine(p, from, below)
            ?? throw Tower.Refuse(ProblemId.Undecided, $"the family that starts with {Tower.Describe(from)} could not be completed");
        Element y = Newton(start, bound);
        for (int used = 0; used < p.Order;)
        {
            Element[] terms = new FreeTerms(path.Interpreter).At(p, y, isComplex)
                ?? throw Tower.Refuse(ProblemId.Undecided, $"the free terms of the solution {Tower.Describe(y)} could not be found");
            Element[] wanted = [.. terms.Where(term => IsBelow(term, bound) && admits(term) && (!isRate || Matters(term)))];
            if (wanted.Length == 0)
            {
                break;
            }

            // Conjugate waves have one order, and come together.
            bound = Size(wanted[0]);
            Element[] largest = [.. wanted.Where(term => Size(term).Equals(bound))];
            y = Newton(y + ElementSum.Of([.. largest.Select(term => path.Constant(mayBeZero: true)! * term)]), bound);
            used = largest.Length == wanted.Length ? p.Order : used + largest.Length;
        }

        return y;
    }
}
