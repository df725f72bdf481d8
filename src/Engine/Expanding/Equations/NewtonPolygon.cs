using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The real, or all complex, roots of a polynomial with transseries coefficients, by Newton's polygon and Smith's refinement
/// (the lecture slides "Transséries", part V).
/// </summary>
internal sealed class NewtonPolygon(Tower tower, bool isComplex = false)
{
    private const int PlainRefinements = 3;
    private const long GcdAllowance = 3_000_000;

    private readonly Indeterminate unknown = new(tower.Field);

    private Field Field => tower.Field;

    /// <summary>The roots below the bound, repeated by multiplicity. Only starting terms that the filter accepts are followed.</summary>
    public List<Element> Roots(Element[] polynomial, PowerProduct? bound = null, Func<Element, bool>? filter = null, int refinements = 0)
    {
        Element[] p = polynomial.Trim();
        int zeros = Array.FindIndex(p, c => !Field.IsZero(c));
        if (zeros < 0)
        {
            throw tower.Refuse(Declarations.ProblemId.Undecided, "the unknown cancels wherever the equation is defined");
        }

        List<Element> roots = [.. Enumerable.Repeat(Element.Zero, zeros)];
        p = [.. p.Skip(zeros)];
        if (p.Length <= 3)
        {
            roots.AddRange(ByRadicals(p).Where(root => bound is null || tower.IsBelow(root, bound)));
            return roots;
        }

        (Element Start, PowerProduct Monomial, int Multiplicity)[] starts =
        [
            .. StartingTerms(p, bound).Where(term => filter?.Invoke(term.Start) ?? true),
        ];
        if (refinements == 0 && starts.Any(term => term.Multiplicity > 1) && SplitRepeated(p) is { } factors)
        {
            return [.. roots, .. factors.SelectMany(factor => Roots(factor, bound, filter))];
        }

        foreach ((Element start, PowerProduct monomial, int multiplicity) in starts)
        {
            // Most clusters split within a block or two, which keeps the shifted coefficients short.
            if (multiplicity > 1 && refinements < PlainRefinements)
            {
                roots.AddRange(ByFirstBlock(p, start, monomial, refinements + 1));
                continue;
            }

            // Multiples of the relation between a real and an imaginary part are dear to recognise, so it is used once, at the start.
            if (
                multiplicity == 1
                && start.MayBeComplex
                && Dependencies.Closure([start]).Any(atom => atom is ConstantAtom { Kind: ConstantKind.Root })
            )
            {
                Element[] shifted = p.Shift(start);
                shifted[0] = WithoutZeroTerms(shifted[0]);
                roots.Add(start + new QuasiLinear(tower).Complete(new DifferentialPolynomial(shifted.Evaluate(unknown), unknown), Element.Zero));
                continue;
            }

            // A root of multiplicity m is a simple root of the (m-1)-th derivative; moving there splits the cluster at once.
            Element[] derivative = Enumerable.Range(1, multiplicity - 1).Aggregate(p, (q, _) => q.Derivative());
            Element centre = new QuasiLinear(tower).Complete(new DifferentialPolynomial(derivative.Evaluate(unknown), unknown), start);
            roots.AddRange(multiplicity == 1 ? [centre] : Roots(Shift(p, centre), monomial).Select(root => centre + root));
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
            (int Degree, PowerProduct Slope)[] slopes =
            [
                .. Enumerable
                    .Range(low + 1, p.Length - 1 - low)
                    .Where(i => leads[i] is not null)
                    .Select(i => (i, (leads[low]!.Value.Monomial / leads[i]!.Value.Monomial).Pow(Exponent.From(new Rational(1, i - low))))),
            ];
            (int high, PowerProduct monomial) = slopes.Aggregate((best, next) => Scale.Compare(next.Slope, best.Slope) <= 0 ? next : best);
            if (bound is not null && Scale.Compare(monomial, bound) >= 0)
            {
                yield break;
            }

            _ = Field.Lead(p[low]);
            Element[] newton =
            [
                .. Enumerable
                    .Range(low, high - low + 1)
                    .Select(i => i == low || slopes.Contains((i, monomial)) ? leads[i]!.Value.Coefficient : Element.Zero),
            ];
            foreach ((Element root, int multiplicity) in ConstantRoots.Of(tower, newton, isComplex))
            {
                yield return (root * Element.From(monomial), monomial, multiplicity);
            }

            low = high;
        }
    }

    private Element WithoutZeroTerms(Element value) =>
        ElementSum.Of(
            value
                .Numerator.Collect(atom => atom.Level is not null)
                .Where(term => !Field.IsZero(Element.From(term.Coefficient)))
                .Select(term => Element.Create(term.Coefficient.Times(term.Product, 1), value.Denominator))
        );

    /// <summary>
    /// The roots with a given first term. Their first blocks in the steepest level are roots of a polynomial over the flatter ones.
    /// </summary>
    private IEnumerable<Element> ByFirstBlock(Element[] p, Element start, PowerProduct monomial, int refinements)
    {
        if (p.Aggregate((Scale?)null, (steepest, c) => Scale.Max(steepest, c.Level)) is not { } level)
        {
            return Roots(p.Shift(start), monomial, null, refinements).Select(root => start + root);
        }

        Exponent size = monomial[level];
        (Exponent Exponent, Element Block)?[] leads =
        [
            .. p.Select((c, i) => Field.Zeros.Leading(c, level) is var (e, block) ? (e - size.Times(i), block) : ((Exponent, Element)?)null),
        ];
        Exponent least = leads.OfType<(Exponent Exponent, Element)>().Select(lead => lead.Exponent).Aggregate(Exponent.Min);
        Element[] flat = [.. leads.Select(lead => lead is var (e, block) && e == least ? block : Element.Zero)];
        bool Starts(Element block) => tower.IsBelow((block * level.Pow(size)) - start, monomial);
        bool IsLater(Element rest) => Field.Zeros.Dominant(rest) is not var (_, own) || Exponent.Compare(own[level], size) < 0;
        Element[] blocks = flat.All(c => c.Level is null)
            ? [start]
            : [.. Roots(SplitRepeated(flat.Trim())?[1] ?? flat, null, Starts).Where(Starts).Select(block => block * level.Pow(size))];
        return blocks
            .Where((block, i) => !blocks.Take(i).Any(earlier => Field.IsZero(earlier - block)))
            .SelectMany(block => Roots(Shift(p, block), monomial, IsLater, refinements).Where(IsLater).Select(root => block + root));
    }

    /// <summary>The coefficients about an algebraic centre, reduced by its polynomial so that they stay short and hide no zeros.</summary>
    private Element[] Shift(Element[] p, Element centre) =>
        Array.ConvertAll(p.Shift(centre), coefficient =>
            Field
                .Relations.All.Reverse()
                .Aggregate(coefficient, (value, relation) =>
                    relation.Leader is SolutionAtom leader
                    && value.Numerator.Atoms.Contains(leader)
                    && value.Numerator.PseudoDivide(relation.Polynomial, leader) is var (multiplier, _, remainder)
                        ? Element.Create(remainder, value.Denominator) / Element.From(multiplier)
                        : value
                )
        );

    /// <summary>
    /// The gcd with the derivative and its cofactor, if roots repeat as written. Smith's step would need a costly zero test to tell.
    /// </summary>
    private Element[][]? SplitRepeated(Element[] p) => tower.Attempt<Element[][]?>(GcdAllowance, () =>
        {
            Polynomial whole = p.Evaluate(unknown).Numerator.Split().Primitive;
            return
                Univariate.In(Element.From(whole), unknown) is { } cleared
                && HeuristicGcd.Common(whole, cleared.Derivative().Evaluate(unknown).Numerator) is { } gcd
                && gcd.Atoms.Contains(unknown)
                && whole.TryDivide(gcd) is { } cofactor
                ? [Univariate.In(Element.From(gcd), unknown)!, Univariate.In(Element.From(cofactor), unknown)!]
                : null;
        });

    private Element[] ByRadicals(Element[] p)
    {
        if (p.Length < 3)
        {
            return p.Length == 2 ? [tower.Divide(-p[0], p[1])] : [];
        }

        Element discriminant = p[1].Pow(2) - (4 * p[0] * p[2]);
        return !isComplex && Field.Sign(discriminant) < 0
            ? []
            : [.. new[] { -1, 1 }.Select(sign => tower.Divide((sign * tower.ExpLog.Sqrt(discriminant)) - p[1], 2 * p[2]))];
    }
}
