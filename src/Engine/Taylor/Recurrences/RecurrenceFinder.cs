namespace TransseriesDsl.Engine.Taylor;

/// <summary>Derives a linear recurrence with polynomial weights for the coefficients of a series.</summary>
internal static class RecurrenceFinder
{
    /// <summary>The longest head, and the highest order: the compiler computes that many coefficients in plain fractions.</summary>
    public const int HeadLimit = 300;

    /// <summary>Past this many words in all weights together, the relaxed kernels are faster at any order within reach.</summary>
    private const int SizeLimit = 6000;

    /// <summary>The recurrence of a node over Q that refers to nothing but itself.</summary>
    public static HolonomicRecurrence? Read(SeriesNode result)
    {
        if (result is not LinearNode { Summands: { } summands } node || summands.Any(s => s.Node != node || s.Lag > HeadLimit))
        {
            return null;
        }

        IntegerPolynomial divisor = IntegerPolynomial.Lcm(summands.Select(s => s.Weight.Denominator));
        IntegerPolynomial[] weights = [divisor, .. Enumerable.Repeat(IntegerPolynomial.Zero, summands.Select(s => s.Lag).DefaultIfEmpty().Max())];
        summands.ForEach(s => weights[s.Lag] += s.Weight.Cleared(divisor));
        return new(new(node.Head.Select(c => c.Rational)), weights);
    }

    /// <summary>The recurrence that follows from a linear differential equation, which the series of a node over Q satisfies.</summary>
    public static HolonomicRecurrence Derive(RationalFunction[] relation, SeriesNode result, Work work)
    {
        IntegerPolynomial[] weights = Weights(relation);
        IntegerPolynomial shared = weights.Where(w => !w.IsZero).Aggregate(IntegerPolynomial.Gcd);
        shared *= weights[0].Content.Sign * shared.Content.Sign;
        return new(
            new(Enumerable.Range(0, Start(weights)).Select(n => result.Require(n, work).Rational)),
            Array.ConvertAll(weights, w => w / shared)
        );
    }

    /// <summary>The first index from which the weights determine every coefficient.</summary>
    public static int Start(IntegerPolynomial[] weights) =>
        weights[0].PastIntegerRoots() is var start and <= HeadLimit ? start : throw new DeclinedException();

    /// <summary>The w with <c>w[0](n) a[n] = w[1](n) a[n - 1] + ...</c> for the solutions of <c>c[0] f + c[1] f' + ... = 0</c>.</summary>
    public static IntegerPolynomial[] Weights(RationalFunction[] relation)
    {
        IntegerPolynomial common = IntegerPolynomial.Lcm(relation.Select(c => c.Denominator));
        IntegerPolynomial[] equation = Array.ConvertAll(relation, c => c.Cleared(common));

        // The term t^j D^i takes a[m] to m (m - 1) ... (m - i + 1) t^(m - i + j).
        (int I, int J)[] terms = [.. equation.SelectMany((p, i) => Enumerable.Range(0, p.Degree + 1).Where(j => !p[j].IsZero).Select(j => (i, j)))];
        int top = terms.Max(term => term.I - term.J),
            order = top - terms.Min(term => term.I - term.J);
        DeclinedException.Unless(order <= HeadLimit && equation.Sum(p => p.Count * (1 + (p.Bits / 64))) <= SizeLimit);
        IntegerPolynomial[] weights = [.. Enumerable.Repeat(IntegerPolynomial.Zero, order + 1)];
        foreach ((int i, int j) in terms)
        {
            int lag = top - i + j;
            weights[lag] += Enumerable
                .Range(lag, i)
                .Aggregate(new IntegerPolynomial(lag == 0 ? equation[i][j] : -equation[i][j]), (p, k) => p * new IntegerPolynomial(-k, 1));
        }

        return weights;
    }
}
