using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The real, or all complex, solutions of an algebraic differential equation whose free constants are zero (Chen, Fang and van der Hoeven,
/// "A zero-test for D-algebraic transseries", section 6). A solution starts at a monomial that equalises two homogeneous parts; refinement
/// goes on until the equation is quasi-linear.
/// </summary>
internal sealed class DifferentialNewtonPolygon(Tower tower, bool isComplex = false)
{
    private const int MostRefinements = 12;
    private const int MostTrials = 32;

    /// <summary>The work allowed for following a monomial that may start no solution.</summary>
    private const long Allowance = 500_000;

    /// <summary>An exponent that is no root of an indicial polynomial met in practice; a trial that hits one is moved again.</summary>
    public static readonly Exponent Generic = Exponent.From(new Rational(17, 61));

    private readonly QuasiLinear solver = new(tower);

    private Field Field => tower.Field;

    /// <summary>The distinguished solutions below the bound.</summary>
    public List<Element> Solutions(DifferentialPolynomial p, PowerProduct? bound) => Explore(p, Element.Zero, bound, 0);

    /// <summary>
    /// A member of each family of solutions whose first coefficient is free. Those start at a solution of one homogeneous part,
    /// which is exp ∫w for a solution w of that part's Riccati polynomial.
    /// </summary>
    public IEnumerable<Element> Families(DifferentialPolynomial p) =>
        p
            .Degrees.Select(p.Part)
            .Where(part => part.Order > 0)
            .SelectMany(part =>
            {
                DifferentialPolynomial riccati = part.Riccati();
                return new DifferentialNewtonPolygon(tower)
                    .Solutions(riccati, null)
                    .Concat(part.IsLinear ? [] : Families(riccati))
                    .Select(MonomialWithRate)
                    .Distinct()
                    .Select(monomial =>
                        new[] { 1, -1 }
                            .Select(sign => tower.Attempt(Allowance, () => solver.Refine(p, sign * Element.From(monomial), monomial)))
                            .FirstOrDefault(y => y is not null)
                    );
            })
            .OfType<Element>()
            .Distinct();

    private PowerProduct MonomialWithRate(Element w) =>
        tower.ExpLog.Monomial(Decomposition.Of(tower.Integrate(w / Field.X, Field.X), Field, withSmall: false).Large);

    private List<Element> Explore(DifferentialPolynomial p, Element y, PowerProduct? bound, int depth)
    {
        DifferentialPolynomial shifted = p.Plus(y);
        if (p.Order == 0)
        {
            return [.. new NewtonPolygon(tower, isComplex).Roots(shifted.Coefficients, bound).Distinct().Select(root => y + root)];
        }

        if (depth > MostRefinements)
        {
            throw tower.Refuse(
                ProblemId.Undecided,
                $"solutions that start with {tower.Describe(y)} do not separate within {MostRefinements} terms; give more of them in Near"
            );
        }

        List<Element> solutions = shifted.Degrees is [0, ..] ? [] : [y];
        foreach ((Element start, PowerProduct monomial, int multiplicity) in StartingTerms(shifted, bound))
        {
            solutions.AddRange(
                multiplicity == 1 && solver.Refine(p, y + start, monomial) is { } solution ? [solution] : Explore(p, y + start, monomial, depth + 1)
            );
        }

        return solutions;
    }

    /// <summary>The first terms below the bound at which two homogeneous parts cancel.</summary>
    public IEnumerable<(Element Start, PowerProduct Monomial, int Multiplicity)> StartingTerms(DifferentialPolynomial p, PowerProduct? bound)
    {
        int[] degrees = p.Degrees;
        DifferentialPolynomial[] parts = [.. degrees.Select(p.Part)];
        IEnumerable<PowerProduct?> equalisers = parts.SelectMany(
            (low, i) =>
                parts
                    .Skip(i + 1)
                    .Select(
                        (high, j) =>
                            degrees[i + 1 + j] == 1
                                ? Field.Zeros.Dominant(solver.Correction(high.Linearise(Element.Zero), -low.Residual(Element.Zero))!)!.Value.Monomial
                                : Equalise(low, high, degrees[i + 1 + j] - degrees[i])
                    )
        );
        foreach (PowerProduct monomial in equalisers.OfType<PowerProduct>().Distinct().Where(m => bound is null || Scale.Compare(m, bound) < 0))
        {
            (Element Coefficient, PowerProduct Monomial)?[] leads =
            [
                .. parts.Select(part => Field.Zeros.Dominant(part.Residual(Element.From(monomial)))),
            ];
            PowerProduct largest = leads
                .OfType<(Element, PowerProduct Monomial)>()
                .Select(lead => lead.Monomial)
                .Aggregate((a, b) => Scale.Compare(a, b) >= 0 ? a : b);
            Element[] newton =
            [
                .. Enumerable
                    .Range(0, degrees[^1] + 1)
                    .Select(degree =>
                        Array.IndexOf(degrees, degree) is >= 0 and var i && leads[i] is var (c, m) && m.Equals(largest) ? c : Element.Zero
                    )
                    .SkipWhile(c => c.IsSyntacticZero),
            ];
            foreach ((Element root, int multiplicity) in ConstantRoots.Of(tower, newton, isComplex))
            {
                yield return (root * Element.From(monomial), monomial, multiplicity);
            }
        }
    }

    /// <summary>
    /// The one monomial at which two homogeneous parts have the same order. Its exponents are settled from the steepest level down, each at
    /// a trial with a generic exponent there. Null if the parts meet only where both resonate, which leaves the coefficient free.
    /// </summary>
    private PowerProduct? Equalise(DifferentialPolynomial low, DifferentialPolynomial high, int gap)
    {
        PowerProduct? Corrected(PowerProduct trial) =>
            Field.Zeros.Dominant(low.Residual(Element.From(trial))) is var (_, a)
            && Field.Zeros.Dominant(high.Residual(Element.From(trial))) is var (_, b)
                ? trial * (a / b).Pow(Exponent.From(new Rational(1, gap)))
                : null;

        // Each resonance takes one order of derivation, and brings one more logarithm.
        IEnumerable<Element> coefficients = low.Terms.Concat(high.Terms).Select(term => term.Coefficient);
        int deepest = Dependencies.Closure(coefficients)
            .OfType<Scale>()
            .Select(scale => scale.Depth)
            .Append(0)
            .Max() + Math.Max(low.Order, high.Order);
        PowerProduct monomial = PowerProduct.One;
        for (int depth = 0, trials = 0; depth <= deepest; trials++)
        {
            if (trials == MostTrials)
            {
                throw tower.Refuse(ProblemId.Undecided, "the first term of a solution was not found; give it in Near");
            }

            Scale level = Field.Logarithm(depth);
            PowerProduct steeper = monomial.Where(atom => Scale.IsBelow(level, atom.Level));
            Exponent generic = Generic + trials;
            if (Corrected(steeper * PowerProduct.Of(level, generic)) is not { } next)
            {
                continue;
            }

            if (next.Equals(Corrected(next)))
            {
                return next;
            }

            monomial = next.Where(atom => !Scale.IsBelow(atom.Level, level));
            depth += monomial.Where(atom => atom != level).Equals(steeper) ? 1 : 0;
        }

        return null;
    }
}
