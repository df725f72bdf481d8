using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>Finds the equation of a rational or algebraic argument g of an unknown, with which y(g) takes O(log n) products.</summary>
internal static class InnerEquations
{
    /// <summary>
    /// The composition costs about the square of the equation's degree in g times its degree in t. Past these, that is more than the √n of
    /// the general one at any order that is read.
    /// </summary>
    private const int HighestRank = 4;
    private const int HighestDegree = 40;

    /// <summary>The equation of the local variable of a centre at an argument; null if it has none that serves.</summary>
    public static InnerEquation? Of(Formula argument, Element? centre, int valuation, FormulaLowering lowering) =>
        DeclinedException.Attempt(() =>
        {
            DeclinedException.Unless(!argument.Any(node => node is Unknown));
            var algebra = new DifferentialAlgebra(lowering.Field.Work);
            var closure = new HolonomicClosure(algebra, lowering.Constant);
            ClosureElement g = centre is null
                ? algebra.Invert(closure.Lower(argument, RationalFunction.Monomial(-1)))
                : algebra.Add(closure.Lower(argument, algebra.Add(RationalFunction.Variable, closure.Lower(centre))), closure.Lower(-centre));
            return algebra.IsAlgebraic(g) ? Integral(algebra.MinimalPolynomial(g, HighestRank), valuation) : null;
        });

    /// <summary>Takes the highest power of t out of g that leaves all its conjugates bounded at 0, and clears the denominators.</summary>
    private static InnerEquation? Integral(RationalFunction[] relation, int valuation)
    {
        int rank = relation.Length - 1;
        int[] present = [.. Enumerable.Range(0, rank).Where(i => !relation[i].IsZero)];
        DeclinedException.Unless(present.Length > 0);
        int shift = present.Min(i => (int)new Rational(relation[i].Valuation, rank - i).Floor());

        // Otherwise a coefficient of the result would read later ones of the unknown.
        DeclinedException.Unless(shift > 0 || (shift == 0 && valuation > 1));
        RationalFunction[] right = [.. relation.Take(rank).Select((c, i) => -c * RationalFunction.Monomial(shift * (i - rank)))];
        IntegerPolynomial common = IntegerPolynomial.Lcm(right.Select(c => c.Denominator.Primitive));
        RationalFunction q = (RationalFunction)common * (RationalFunction)new Rational(1, common[0]);
        RationalFunction[] polynomials = [q, .. right.Select((c, i) => Enumerable.Repeat(q, rank - i).Aggregate(c, (a, b) => a * b))];
        DeclinedException.Unless(polynomials.All(p => p.Numerator.Degree <= HighestDegree));
        return new InnerEquation(shift, new(polynomials.Select(Coefficients)));
    }

    private static EquatableArray<Rational> Coefficients(RationalFunction polynomial) =>
        new(Enumerable.Range(0, polynomial.Numerator.Degree + 1).Select(i => new Rational(polynomial.Numerator[i], polynomial.Denominator[0])));
}
