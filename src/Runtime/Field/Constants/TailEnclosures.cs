using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>A bound that holds for all X from a threshold on: the upper end of a ball, times a monomial.</summary>
internal readonly record struct TailBound(PowerProduct Monomial, Ball Factor);

/// <summary>The first terms of a function, largest first, and a bound on the rest; the bound is missing if the terms are all.</summary>
internal sealed record TailModel(List<(PowerProduct Monomial, Element Coefficient)> Terms, TailBound? Rest);

/// <summary>
/// Encloses elements on the whole half-line from a threshold on: Taylor models in the monomials of the transbasis.
/// Terms are exact, so they cancel exactly. A parameter takes its value at the sample point.
/// </summary>
/// <param name="field">The field.</param>
/// <param name="threshold">The least X.</param>
/// <param name="length">The most terms of a model.</param>
internal sealed class TailEnclosures(Field field, Ball threshold, int length)
{
    private const int BoundBits = 64;

    private readonly Dictionary<(Atom, Exponent), TailModel?> powers = [];
    private readonly Dictionary<PowerProduct, Ball> suprema = [];
    private readonly PointValue start = new(field, threshold.WithPrecision(BoundBits));

    public Field Field => @field;

    public Ball Threshold => threshold;

    /// <summary>The model, or null if an atom has none, or if an infinitesimal is not yet small at the threshold.</summary>
    public TailModel? Of(Element value) =>
        value.Denominator.Factors.Aggregate(Of(value.Numerator), (quotient, factor) => Multiply(quotient, Power(Of(factor.Base), -factor.Power)));

    /// <summary>The largest value of a monomial; indeterminate unless it is shown to fall from the threshold on.</summary>
    public Ball Supremum(PowerProduct monomial)
    {
        if (!suprema.TryGetValue(monomial, out Ball supremum))
        {
            // The entry stops a proof that would go round in a circle.
            suprema[monomial] = Ball.Indeterminate;
            bool falls =
                monomial.Factors.All(factor => ((Scale)factor.Atom).Depth >= 0 && Exponent.Order(factor.Exponent, default) < 0)
                || (
                    Compare(monomial, PowerProduct.One) < 0
                        && KeepsSign(ElementSum.Of(monomial.Factors.Select(factor => factor.Exponent.Value * factor.Atom.Derive())))
                );
            suprema[monomial] = supremum = IsReal(monomial) && falls ? start.Of(Element.From(monomial)) : Ball.Indeterminate;
        }

        return supremum;
    }

    /// <summary>Whether the first term of a value is shown to outweigh all the rest.</summary>
    public bool KeepsSign(Element value) =>
        Of(value) is { } model && Relative(model) is { } rest && IsSmall(rest) && IsReal(model.Terms[0].Monomial);

    public TailBound Size((PowerProduct Monomial, Element Coefficient) term) =>
        new(term.Monomial, field.Constants.Numerics.Evaluate(term.Coefficient, BoundBits).Abs());

    private static int Compare(PowerProduct a, PowerProduct b) => Scale.Steepest(a / b) is { } scale ? Exponent.Order(a[scale], b[scale]) : 0;

    private static TailModel Exact(Element coefficient, PowerProduct monomial) =>
        new(coefficient.IsSyntacticZero ? [] : [(monomial, coefficient)], null);

    /// <summary>An iterated logarithm is positive only from some point on.</summary>
    private bool IsReal(PowerProduct monomial) => monomial.Factors.All(factor => ((Scale)factor.Atom).Depth <= 0 || start.Of(factor.Atom).Sign > 0);

    private TailModel? Of(Polynomial value)
    {
        TailModel?[] terms =
        [
            .. value
                .Collect(atom => atom.Level is not null)
                .Select(term =>
                    term.Product.Factors.Where(factor => factor.Atom is not Scale)
                        .Aggregate((TailModel?)Exact(Element.From(term.Coefficient), term.Product.Where(atom => atom is Scale)), (product, factor) =>
                            Multiply(product, Of(factor.Atom, factor.Exponent))
                        )
                ),
        ];
        return terms.Contains(null) ? null : Gather(terms.SelectMany(term => term!.Terms), terms.Select(term => term!.Rest));
    }

    private TailModel? Of(Atom atom, Exponent exponent)
    {
        if (!powers.TryGetValue((atom, exponent), out TailModel? model))
        {
            powers[(atom, exponent)] = model = atom switch
            {
                ElementaryAtom { Kind: Elementary.Exp } exp => Series(Of(exponent.Value * exp.Argument), n => 1 / MellinGerm.Factorial(n)),
                ElementaryAtom { Kind: Elementary.Binomial } power => Binomial(Of(power.Argument), exponent),
                _ when exponent != 1 => exponent.TryGetInteger(out int n) ? Power(Of(atom, 1), n) : null,
                ElementaryAtom other => Series(Of(other.Argument), n => Taylor(other.Kind, n)),
                CompositeAtom { Source.Level.Depth: 0 } composite when composite.Exponent == 1 =>
                    Stirling(composite.Source, 0, composite.Image.Pow(-1, field)),
                _ => Stirling(atom, 0, field.X.Pow(-1)),
            };
        }

        return model;
    }

    private static Element Taylor(Elementary kind, int n) =>
        (kind, n % 2) switch
        {
            (Elementary.Log, _) when n > 0 => new Rational(n % 2 == 0 ? -1 : 1, n),
            (Elementary.Atan, 1) => new Rational(n % 4 == 1 ? 1 : -1, n),
            (Elementary.Sin, 1) or (Elementary.Cos, 0) => (n % 4 < 2 ? 1 : -1) / MellinGerm.Factorial(n),
            _ => 0,
        };

    /// <summary>
    /// δ^order of Stirling's series at 1/z. Each derivative of the rest is bounded by that of the first term left out, z^p,
    /// and δ^order combines those to at most (p + order)^order times that term.
    /// </summary>
    private TailModel? Stirling(Atom atom, int order, Element z)
    {
        if (atom is not GermAtom { Kind: GermKind.Stirling })
        {
            return atom is JetAtom jet ? Stirling(jet.Source, order + 1, z) : null;
        }

        Element Coefficient(int n) => n % 2 == 0 ? 0 : Bernoulli.Number(n + 1) / ((long)n * (n + 1));
        int left = length | 1;
        TailModel? small = Of(z);
        return small is not null && Relative(small) is { } rest && IsSmall(rest)
            ? Polynomial(
                small,
                left,
                n => Coefficient(n) * ((Element)(-n)).Pow(order),
                Size((PowerProduct.One, Coefficient(left) * ((Element)(left + order)).Pow(order))).Factor
            )
            : null;
    }

    private TailModel? Binomial(TailModel? small, Exponent exponent) =>
        Series(
            small, n => MellinGerm.Binomial(exponent.Value, n), BallMath.Pow(Ball.From(4, BoundBits), Size((PowerProduct.One, exponent.Value)).Factor)
        );

    /// <summary>
    /// A power series at an argument below 1/2. On the circle of radius 3/4 the function is at most 4, or the given maximum,
    /// so Cauchy's estimate bounds its rest by 3 * maximum * (4/3)^n times the n-th power of the argument.
    /// </summary>
    private TailModel? Series(TailModel? small, Func<int, Element> coefficient, Ball? maximum = null) =>
        small is not null && IsSmall(small)
            ? Polynomial(small, length, coefficient, 3 * (maximum ?? 4) * BallMath.Pow(Ball.From(new Rational(4, 3), BoundBits), length))
            : null;

    /// <summary>The first terms of a power series by Horner's rule, whose next coefficient stands for the rest and is only bounded.</summary>
    private TailModel Polynomial(TailModel argument, int count, Func<int, Element> coefficient, Ball rest)
    {
        var sum = new TailModel([], new TailBound(PowerProduct.One, rest));
        for (int n = count - 1; n >= 0; n--)
        {
            sum = Multiply(sum, argument)!;
            sum = Gather(sum.Terms.Append((PowerProduct.One, coefficient(n))), [sum.Rest]);
        }

        return sum;
    }

    private TailModel? Power(TailModel? value, int exponent)
    {
        if (value is null || exponent > 0)
        {
            return Enumerable.Repeat(value, Math.Max(1, exponent)).Aggregate(Multiply);
        }

        return Relative(value) is { } rest
            ? Multiply(Exact(value.Terms[0].Coefficient.Pow(exponent), value.Terms[0].Monomial.Pow(exponent)), Binomial(rest, exponent))
            : null;
    }

    /// <summary>The value over its first term, less 1; null if no term is known.</summary>
    private TailModel? Relative(TailModel value) =>
        value.Terms is [var (monomial, coefficient), ..]
            ? Multiply(value with { Terms = [.. value.Terms.Skip(1)] }, Exact(coefficient.Inverse(), monomial.Pow(-1)))
            : null;

    private bool IsSmall(TailModel value) => Size(value) is not { } size || (1 - (2 * size.Factor * Supremum(size.Monomial))).Sign > 0;

    private TailBound? Size(TailModel value) => Join(value.Terms.Select(term => (TailBound?)Size(term)).Append(value.Rest));

    private TailModel? Multiply(TailModel? a, TailModel? b)
    {
        if (a is null || b is null)
        {
            return null;
        }

        static TailBound? Times(TailBound? p, TailBound? q) =>
            p is { } x && q is { } y ? new TailBound(x.Monomial * y.Monomial, x.Factor * y.Factor) : null;
        field.Work.Spend(20L * (a.Terms.Count + 1) * (b.Terms.Count + 1));
        return Gather(
            a.Terms.SelectMany(p => b.Terms.Select(q => (p.Monomial * q.Monomial, p.Coefficient * q.Coefficient))),
            [a.Rest is null ? null : Times(a.Rest, Size(b)), b.Rest is null ? null : Times(b.Rest, Size(a with { Rest = null }))]
        );
    }

    /// <summary>Adds like terms, and moves those that are too many or too small into the rest.</summary>
    private TailModel Gather(IEnumerable<(PowerProduct Monomial, Element Coefficient)> terms, IEnumerable<TailBound?> rests)
    {
        TailBound? rest = Join(rests);
        (PowerProduct Monomial, Element Coefficient)[] all = terms
            .GroupBy(term => term.Monomial, term => term.Coefficient)
            .Select(alike => (Monomial: alike.Key, Coefficient: ElementSum.Of(alike)))
            .Where(term => !field.IsZero(term.Coefficient))
            .Sorted((a, b) => Compare(b.Monomial, a.Monomial));
        int kept = all.Take(length).Count(term => rest is not { } bound || Compare(term.Monomial, bound.Monomial) > 0);
        return new TailModel([.. all.Take(kept)], Join(all.Skip(kept).Select(term => (TailBound?)Size(term)).Append(rest)));
    }

    /// <summary>One bound for a sum, in the largest of the monomials.</summary>
    private TailBound? Join(IEnumerable<TailBound?> bounds)
    {
        TailBound[] parts = [.. bounds.OfType<TailBound>()];
        if (parts.Length == 0)
        {
            return null;
        }

        field.Work.Spend(30L * parts.Length);
        PowerProduct largest = parts.Select(part => part.Monomial).Aggregate((a, b) => Compare(a, b) >= 0 ? a : b);
        return new TailBound(largest, parts.Aggregate((Ball)0, (sum, part) => sum + (part.Factor * Supremum(part.Monomial / largest))));
    }
}
