using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;

namespace TransseriesDsl.Engine.Equations;

/// <summary>The real roots of a polynomial with transseries coefficients, by Newton's polygon and Smith's refinement (paper 004, part V).</summary>
internal sealed class NewtonPolygon(Tower tower)
{
    private const int PlainRefinements = 3;

    private readonly Indeterminate unknown = new(tower.Field);

    private Field Field => tower.Field;

    /// <summary>The roots below the bound, repeated by multiplicity. Only starting terms that the filter accepts are followed.</summary>
    public List<Element> Roots(Element[] polynomial, PowerProduct? bound = null, Func<Element, bool>? filter = null, int refinements = 0)
    {
        Element[] p = polynomial.Trim();
        int zeros = Array.FindIndex(p, c => !Field.IsZero(c));
        List<Element> roots = [.. Enumerable.Repeat(Element.Zero, zeros)];
        p = [.. p.Skip(zeros)];
        if (p.Length <= 3)
        {
            roots.AddRange(ByRadicals(p).Where(root => bound is null || tower.IsBelow(root, bound)));
            return roots;
        }

        foreach ((Element start, PowerProduct monomial, int multiplicity) in StartingTerms(p, bound).Where(term => filter?.Invoke(term.Start) ?? true))
        {
            // Most clusters split within a term or two, which keeps the shifted coefficients short.
            if (multiplicity > 1 && refinements < PlainRefinements)
            {
                roots.AddRange(Roots(p.Shift(start), monomial, null, refinements + 1).Select(root => start + root));
                continue;
            }

            // A root of multiplicity m is a simple root of the (m-1)-th derivative; moving there splits the cluster at once.
            Element[] derivative = Enumerable.Range(1, multiplicity - 1).Aggregate(p, (q, _) => q.Derivative());
            Element centre = new QuasiLinear(tower).Complete(new DifferentialPolynomial(derivative.Evaluate(unknown), unknown), start);
            roots.AddRange(multiplicity == 1 ? [centre] : Roots(p.Shift(centre), monomial).Select(root => centre + root));
        }

        return roots;
    }

    /// <summary>The dominant terms of the non-zero real roots below the bound, each with the Newton degree of its refinement.</summary>
    public IEnumerable<(Element Start, PowerProduct Monomial, int Multiplicity)> StartingTerms(Element[] p, PowerProduct? bound)
    {
        (Element Coefficient, PowerProduct Monomial)?[] leads = [.. p.Select(Field.Zeros.Dominant)];

        // The edges of the polygon, from the smallest roots up.
        for (int low = Array.FindIndex(leads, lead => lead is not null); low < p.Length - 1;)
        {
            (int Degree, PowerProduct Slope)[] slopes = [.. Enumerable.Range(low + 1, p.Length - 1 - low).Where(i => leads[i] is not null)
                .Select(i => (i, (leads[low]!.Value.Monomial / leads[i]!.Value.Monomial).Pow(Exponent.From(new Rational(1, i - low)))))];
            (int high, PowerProduct monomial) = slopes.Aggregate((best, next) => Scale.Compare(next.Slope, best.Slope) <= 0 ? next : best);
            if (bound is not null && Scale.Compare(monomial, bound) >= 0)
            {
                yield break;
            }

            _ = Field.Lead(p[low]);
            Element[] newton = [.. Enumerable.Range(low, high - low + 1)
                .Select(i => i == low || slopes.Contains((i, monomial)) ? leads[i]!.Value.Coefficient : Element.Zero)];
            foreach ((Element root, int multiplicity) in ConstantRoots.Of(tower, newton))
            {
                yield return (root * Element.From(monomial), monomial, multiplicity);
            }

            low = high;
        }
    }

    private Element[] ByRadicals(Element[] p)
    {
        if (p.Length < 3)
        {
            return p.Length == 2 ? [tower.Divide(-p[0], p[1])] : [];
        }

        Element discriminant = p[1].Pow(2) - (4 * p[0] * p[2]);
        return Field.Sign(discriminant) < 0 ? [] : [.. new[] { -1, 1 }.Select(sign => tower.Divide((sign * tower.ExpLog.Sqrt(discriminant)) - p[1], 2 * p[2]))];
    }
}
