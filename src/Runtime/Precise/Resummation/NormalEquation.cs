namespace TransseriesDsl.Balls;

/// <summary>The term Coefficient s^Shift w^e0 (w')^e1 ... of a <see cref="NormalEquation"/>, with the e's as its powers.</summary>
internal sealed class NormalTerm(Ball coefficient, int shift, int[] powers)
{
    public readonly Ball Coefficient = coefficient;
    public readonly int Shift = shift;
    public readonly int[] Powers = powers;

    /// <summary>The order of the derivative of a linear term; -1 for any other.</summary>
    public readonly int Linear = powers.Sum() == 1 ? Array.IndexOf(powers, 1) : -1;

    /// <summary>The sum of the orders of its factors. On powers of t, each order divides by t.</summary>
    public int Weight => Powers.Select((power, order) => power * order).Sum();
}

/// <summary>
/// A differential equation at t = ∞, as a polynomial in s = t^(-1/Root), w and its derivatives by t, for a solution w = O(s). It is linear in the
/// highest derivative, whose factor tends to 1. At s = 0 its linear part has constant coefficients, so the homogeneous solutions behave
/// like exp(λt) for the roots λ of a characteristic polynomial, and like powers of t for the root 0.
/// No term has Shift + Root Weight below Root Zeros.
/// </summary>
internal sealed class NormalEquation
{
    /// <param name="root">The root of t in which the solution is a power series.</param>
    /// <param name="shape">For each term, its shift and its powers.</param>
    /// <param name="numbers">The coefficients of the terms, and then the lower ones of <see cref="DistinctRoots"/>.</param>
    public NormalEquation(int root, int[][] shape, Ball[] numbers)
    {
        Root = root;
        Terms = [.. shape.Select((row, i) => new NormalTerm(numbers[i], row[0], [.. row.Skip(1)]))];
        DistinctRoots = [.. numbers.Skip(shape.Length), 1];
        Order = shape[0].Length - 2;
        Zeros = Terms.Where(term => term is { Linear: >= 0, Shift: 0 }).Min(term => term.Linear);
    }

    public int Root { get; }

    public int Order { get; }

    /// <summary>The multiplicity of the characteristic root 0.</summary>
    public int Zeros { get; }

    public NormalTerm[] Terms { get; }

    /// <summary>The monic polynomial that has each of the other roots once.</summary>
    public Ball[] DistinctRoots { get; }

    /// <summary>The characteristic polynomial, without its roots 0.</summary>
    public Ball[] Characteristic =>
        [.. Enumerable.Range(Zeros, Order - Zeros + 1).Select(k => Array.Find(Terms, term => term.Linear == k && term.Shift == 0)?.Coefficient ?? 0)];

    public bool IsLinear => Array.TrueForAll(Terms, term => term.Powers.Sum() <= 1);

    public static TransseriesException OutOfReach(string reason) =>
        new(Failure.Undecided, "the solution has numerical values only as the Borel sum of its series, which is out of reach: " + reason);

    /// <summary>The value of s.</summary>
    public ComplexBall Small(ComplexBall time) => Root == 1 ? (Ball)1 / time : (time.Log() / (Ball)(-Root)).Exp();

    /// <summary>The left side on series, and the factor of the highest derivative in it.</summary>
    /// <param name="derivatives">The series of w and of its derivatives.</param>
    /// <param name="factor">The series of a term's coefficient, with its power of s.</param>
    /// <param name="work">The budget.</param>
    public (BoundedSeries Residual, BoundedSeries Lead) On(BoundedSeries[] derivatives, Func<NormalTerm, BoundedSeries> factor, Work work)
    {
        Dictionary<(BoundedSeries, BoundedSeries), BoundedSeries> products = [];
        BoundedSeries Product(BoundedSeries a, BoundedSeries b) =>
            products.TryGetValue((a, b), out BoundedSeries? known) ? known : products[(a, b)] = new BoundedSeries.Times(a, b, work);
        BoundedSeries? Monomial(NormalTerm term) =>
            Enumerable.Range(0, Order).SelectMany(k => Enumerable.Repeat(derivatives[k], term.Powers[k])).ToArray() is { Length: > 0 } factors
                ? factors.Aggregate(Product)
                : null;
        BoundedSeries Part(int power) =>
            new BoundedSeries.Total(
                [
                    .. from term in Terms
                       where term.Powers[Order] == power
                       group factor(term) by Monomial(term) into same
                       let sum = new BoundedSeries.Total([.. same])
                       select same.Key is null ? sum : Product(same.Key, sum),
                ]
            );
        BoundedSeries lead = Part(1);
        return (new BoundedSeries.Total([Part(0), Product(lead, derivatives[Order])]), lead);
    }

    /// <summary>Bounds the partial derivative of some terms by one derivative of w.</summary>
    /// <param name="order">The order of that derivative.</param>
    /// <param name="small">Bounds s.</param>
    /// <param name="tube">Bounds w and its derivatives.</param>
    /// <param name="counts">Chooses the terms.</param>
    public Magnitude Slope(int order, Magnitude small, Magnitude[] tube, Func<NormalTerm, bool> counts)
    {
        Magnitude sum = default;
        foreach (NormalTerm term in Terms.Where(term => term.Powers[order] > 0 && counts(term)))
        {
            Magnitude product = (term.Coefficient * term.Powers[order]).Bound * small.Pow(term.Shift);
            for (int k = 0; k <= Order; k++)
            {
                product *= tube[k].Pow(term.Powers[k] - (k == order ? 1 : 0));
            }

            sum += product;
        }

        return sum;
    }

    /// <summary>A lower bound on the factor of the highest derivative; zero if it may be below 1/2.</summary>
    public Magnitude LeastLead(Magnitude small, Magnitude[] tube) =>
        Slope(Order, small, tube, term => term.Linear < 0 || term.Shift > 0) is var deviation && deviation < Magnitude.PowerOfTwo(-1)
            ? Magnitude.PowerOfTwo(0).MinusRoundedDown(deviation)
            : default;
}
