using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Remainders;

internal sealed record TailTerm(TailCoefficient Coefficient, TailMonomial Monomial);

/// <summary>A bound on the size of a function: a number that is not negative, times a monomial.</summary>
internal sealed record TailRest(Wide Size, TailMonomial Monomial);

/// <summary>
/// Encloses a function on the half-line of a <see cref="TailScale"/>, as the first terms of its transseries and a bound on the rest. It is
/// to a singular point what a Taylor model is to an interval: a term beyond all orders counts with its greatest size anywhere.
/// </summary>
internal sealed class TailSeries
{
    private TailSeries(TailScale scale, TailTerm[] terms, TailRest? rest) => (Scale, Terms, Rest) = (scale, terms, rest);

    public TailScale Scale { get; }

    /// <summary>The largest first, and none under the monomial of the rest.</summary>
    public TailTerm[] Terms { get; }

    public TailRest? Rest { get; }

    public bool IsZero => Terms.Length == 0 && Rest is null;

    /// <summary>The largest monomial, of a model that is not zero.</summary>
    public TailMonomial Top => Terms.Length > 0 ? Terms[0].Monomial : Rest?.Monomial ?? throw new NoBoundException(BoundObstacle.Kind);

    /// <summary>The first term. Only in a <see cref="Cleaned"/> model is its coefficient sure not to be zero.</summary>
    public TailTerm Lead => Terms.Length > 0 ? Terms[0] : throw new NoBoundException(BoundObstacle.Length);

    /// <summary>All values of the quotient by <see cref="Top"/>.</summary>
    public Wide Relative => Over(Top);

    /// <summary>The value at the threshold.</summary>
    public Wide Start =>
        Terms.Aggregate((Wide)0, (sum, term) => sum + (term.Coefficient.Value * term.Monomial.Start))
            .AddError(Rest is null ? 0 : Rest.Size * Rest.Monomial.Start);

    /// <summary>For each term, a bound on it and all later ones, over its monomial.</summary>
    private Wide[] Suffixes => field ??= FindSuffixes();

    public static TailSeries operator -(TailSeries a) =>
        new(a.Scale, [.. a.Terms.Select(term => term with { Coefficient = -term.Coefficient })], a.Rest);

    public static TailSeries operator +(TailSeries a, TailSeries b) => Sum(a.Scale, [a, b]);

    public static TailSeries operator -(TailSeries a, TailSeries b) => a + -b;

    public static TailSeries operator *(TailSeries a, TailSeries b) => Product(a, b, null);

    /// <summary>An exact upper bound on the sizes in a range, which must be finite.</summary>
    public static Wide Greatest(Wide range) =>
        range.IsFinite
            ? new((Math.Abs(range.Hi) + range.Error) * (1 + (8 * Wide.Roundoff)), 0, 0, range.Exponent)
            : throw new NoBoundException(BoundObstacle.Range);

    /// <summary>An exact lower bound on the sizes in a range, which must not hold zero.</summary>
    public static Wide Least(Wide range) =>
        range.IsFinite && range.HasSign
            ? new((Math.Abs(range.Hi) * (1 - (8 * Wide.Roundoff))) - range.Error, 0, 0, range.Exponent)
            : throw new NoBoundException(BoundObstacle.Range);

    /// <summary>A fraction just above a number that is not negative.</summary>
    public static Rational Fraction(Wide size) => (Rational)(size.Hi * (1 + (4 * Wide.Roundoff))) * ((Rational)2).Pow((int)size.Exponent);

    public static TailSeries Sum(TailScale scale, IReadOnlyList<TailSeries> parts) =>
        Of(scale, parts.SelectMany(part => part.Terms), [.. parts.Select(part => part.Rest).OfType<TailRest>()]);

    /// <summary>The sum of some terms and rests. The terms past the scale's length, or under the largest rest, join that.</summary>
    public static TailSeries Of(TailScale scale, IEnumerable<TailTerm> terms, List<TailRest> rests)
    {
        Dictionary<TailMonomial, TailCoefficient> sums = [];
        List<TailMonomial> seen = [];
        foreach ((TailCoefficient coefficient, TailMonomial monomial) in terms)
        {
            scale.Constants.Work.Spend(1);
            bool isNew = !sums.TryGetValue(monomial, out TailCoefficient? sum);
            sums[monomial] = isNew ? coefficient : sum! + coefficient;
            if (isNew)
            {
                seen.Add(monomial);
            }
        }

        TailTerm[] sorted =
            [.. Descending(seen.Where(monomial => !sums[monomial].Value.IsZero)).Select(monomial => new TailTerm(sums[monomial], monomial))];
        scale.Constants.Work.Spend(2 + (2 * sorted.Length));
        rests.RemoveAll(rest => rest.Size.IsZero);
        TailMonomial? top = Descending(rests.Select(rest => rest.Monomial).Concat(sorted.Skip(scale.Length).Take(1).Select(term => term.Monomial)))
            .FirstOrDefault();
        if (top is null)
        {
            return new(scale, sorted, null);
        }

        TailTerm[] kept = [.. sorted.Take(scale.Length).TakeWhile(term => TailMonomial.Compare(term.Monomial, top) >= 0)];
        Wide size = rests
            .Concat(sorted.Skip(kept.Length).Select(term => new TailRest(Greatest(term.Coefficient.Value), term.Monomial)))
            .Aggregate((Wide)0, (sum, rest) => sum + Greatest(rest.Size * (rest.Monomial / top).Greatest));
        return new(scale, kept, new(Greatest(size), top));
    }

    /// <summary>All values of the quotient by a monomial; not finite unless it is proved bounded.</summary>
    public Wide Over(TailMonomial monomial)
    {
        Wide range = 0;
        Scale.Constants.Work.Spend(Terms.Length);
        foreach ((TailCoefficient coefficient, TailMonomial own) in Terms)
        {
            Wide half = own == monomial ? 0 : coefficient.Value * (own / monomial).Greatest * 0.5;
            range = own == monomial ? range + coefficient.Value : (range + half).AddError(half);
        }

        return Rest is null ? range : range.AddError(Rest.Size * (Rest.Monomial / monomial).Greatest);
    }

    /// <summary>The sign on the whole half-line. The proof ends if there is none.</summary>
    public int Sign()
    {
        TailSeries own = Cleaned();
        return own.Relative is { HasSign: true } range
            ? Math.Sign(range.Hi)
            : throw new NoBoundException(own.Terms.Length > 0 ? BoundObstacle.Range : BoundObstacle.Length);
    }

    /// <summary>The same without the terms at its start that are exactly zero.</summary>
    public TailSeries Cleaned()
    {
        int first = 0;
        for (; first < Terms.Length; first++)
        {
            if (Scale.Constants.Signed(Terms[first].Coefficient) is { } lead)
            {
                return lead == Terms[0].Coefficient ? this : new(Scale, [Terms[first] with { Coefficient = lead }, .. Terms.Skip(first + 1)], Rest);
            }
        }

        return new(Scale, [], Rest);
    }

    /// <summary>The model of a function that is known to be at most of the order of a monomial, so that its larger terms are zero.</summary>
    public TailSeries OfOrder(TailMonomial monomial)
    {
        if (Rest is not null && TailMonomial.Compare(Rest.Monomial, monomial) > 0)
        {
            throw new NoBoundException(BoundObstacle.Length);
        }

        TailTerm[] larger = [.. Terms.TakeWhile(term => TailMonomial.Compare(term.Monomial, monomial) > 0)];
        return larger.Any(term => term.Coefficient.Value.HasSign) ? throw new NoBoundException(BoundObstacle.Kind) : After(larger.Length);
    }

    /// <summary>The same without some terms at its start.</summary>
    public TailSeries After(int count) => new(Scale, [.. Terms.Skip(count)], Rest);

    /// <summary>X times the derivative, of a model without a rest.</summary>
    public TailSeries Theta() =>
        Rest is null
            ? Sum(Scale, [.. Terms.Select(term => term.Monomial.Slope * Scale.Term(term.Coefficient, term.Monomial))])
            : throw new NoBoundException(BoundObstacle.Length);

    /// <summary>All functions that are no larger than a multiple of this one.</summary>
    public TailSeries Envelope(Wide factor) => IsZero ? this : Scale.Within(Greatest(Relative * factor), Top);

    /// <summary>A function of this model, which must be bounded, from its Taylor series at zero.</summary>
    /// <param name="coefficient">The coefficient of each order. They are asked for in rising order.</param>
    /// <param name="remainder">For an order and a range, a bound on that derivative there, over the factorial (Lagrange).</param>
    public TailSeries Series(Func<int, TailCoefficient> coefficient, Func<int, Wide, Wide> remainder)
    {
        TailSeries sum = Scale.Term(coefficient(0)),
            power = Scale.Term(1);
        for (int k = 1; !IsZero; k++)
        {
            // Every other coefficient may be zero.
            if (k > 2 * Scale.Length || (sum.Rest is { } rest && TailMonomial.Compare(Top.Pow(k), rest.Monomial) < 0))
            {
                Wide size = Greatest(remainder(k, Wide.Hull(0, Over(Scale.One))) * Wide.Pow(Greatest(Relative), k));
                return sum + Scale.Within(size, Top.Pow(k));
            }

            power = Product(power, this, sum.Rest?.Monomial);
            sum += power * Scale.Term(coefficient(k));
        }

        return sum;
    }

    /// <summary>The product. Its terms under the rest, or under some last monomial that is of use, are only bounded.</summary>
    private static TailSeries Product(TailSeries a, TailSeries b, TailMonomial? last)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? a : b;
        }

        List<TailRest> rests = [];
        if (a.Rest is { } left)
        {
            rests.Add(new(left.Size * Greatest(b.Relative), left.Monomial * b.Top));
        }

        if (b.Rest is { } right && a.Terms.Length > 0)
        {
            rests.Add(new(right.Size * Greatest(new TailSeries(a.Scale, a.Terms, null).Relative), right.Monomial * a.Top));
        }

        last = Descending(rests.Select(rest => rest.Monomial).Concat(last is null ? [] : [last])).FirstOrDefault();
        List<TailTerm> terms = [];
        foreach ((TailCoefficient coefficient, TailMonomial monomial) in a.Terms)
        {
            for (int j = 0; j < b.Terms.Length; j++)
            {
                TailMonomial product = monomial * b.Terms[j].Monomial;
                if (last is not null && TailMonomial.Compare(product, last) < 0 && b.Suffixes[j].IsFinite)
                {
                    rests.Add(new(Greatest(coefficient.Value) * b.Suffixes[j], product));
                    break;
                }

                terms.Add(new(coefficient * b.Terms[j].Coefficient, product));
            }
        }

        return Of(a.Scale, terms, rests);
    }

    private Wide[] FindSuffixes()
    {
        var sizes = new Wide[Terms.Length];
        for (int j = Terms.Length - 1; j >= 0; j--)
        {
            Wide later = j == Terms.Length - 1 ? 0 : sizes[j + 1] * (Terms[j + 1].Monomial / Terms[j].Monomial).Greatest;
            sizes[j] = Greatest(Terms[j].Coefficient.Value) + later;
        }

        return sizes;
    }

    /// <summary>Sorts by insertion, since most lists are nearly in order, and a comparison may end the proof by an exception.</summary>
    private static List<TailMonomial> Descending(IEnumerable<TailMonomial> monomials)
    {
        List<TailMonomial> sorted = [];
        foreach (TailMonomial monomial in monomials)
        {
            sorted.Insert(1 + sorted.FindLastIndex(other => TailMonomial.Compare(other, monomial) >= 0), monomial);
        }

        return sorted;
    }
}
