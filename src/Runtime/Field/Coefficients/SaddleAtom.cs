namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Cauchy's integral through a saddle point, over its Gaussian approximation. With the cumulants κ(j) = (z d/dz)^j log f and
/// u(t) = Σ 2κ(j + 2)t^j/((j + 2)!κ(2)), its m-th term is (2m - 1)!!/(-κ(2))^m times the coefficient of t^(2m) in (1 + u)^(-m - 1/2).
/// </summary>
/// <param name="variance">κ(2), as a function of X.</param>
/// <param name="degree">z d/dz is X^degree d/dX: 1 for z = X, and 2 for z = exp(-1/X).</param>
internal sealed class SaddleAtom(Element variance, int degree) : Atom(variance.Field!, variance.Level)
{
    public Element Variance => variance;

    public int PowerOfX => degree;

    internal override Element[] Arguments => [variance];

    /// <summary>The power of the level that each cumulant has more than the one before.</summary>
    private int Rise => Level == Field.X ? degree - 1 : 0;

    internal override Element Derive() => Field.Derivation.ByJet(this);

    private protected override Series Expand()
    {
        // All series here are without their first power of the level.
        Exponent size = -Field.Zeros.Leading(variance, Level!)!.Value.Exponent,
            gain = size - (2 * Rise);
        Series inverse = Recurrence.Small(Field.Expander.Expand(variance.Inverse(), Level!), 1, gain - size);
        inverse = Recurrence.Scaled(inverse, 1, -gain);
        Series cumulant = Recurrence.Scaled(Field.Expander.Expand(variance, Level!), 1, size);
        Grid grid = cumulant.Grid.Above(default, Field.Work) is { IsEmpty: false } above ? above.Closure() : Grid.At(default);
        Series one = Recurrence.Single(Level!, default),
            power = one;
        List<Series> u = [one],
            terms = [one];
        return new(Level!, grid.By(gain), Coefficient);

        Series OnGrid(Func<Exponent, Element> rule) => new(Level!, grid, rule);

        Element Coefficient(Exponent n)
        {
            var sum = new ElementSum();
            for (int m = 0; Exponent.Compare(n, gain.Times(m)) >= 0; m++)
            {
                if (m == terms.Count)
                {
                    terms.Add(Term(m));
                }

                sum.AddProduct(terms[m][n - gain.Times(m)], 1);
            }

            return sum.Total();
        }

        Series Term(int m)
        {
            for (int j = u.Count; j <= 2 * m; j++)
            {
                // The cumulants are kept over j!/2.
                (Series last, Exponent height, int order) = (cumulant, size + (Rise * (j - 1)), j + 2);
                Series next = cumulant = OnGrid(e => Slope(last[e], height - e) / order);
                u.Add(OnGrid(e => Series.Convolve(next, inverse, e)));
            }

            // Miller's recurrence for the power of a series in t.
            List<Series> p = [one];
            for (int index = 1; index <= 2 * m; index++)
            {
                int k = index;
                Element Part(int i, Exponent e) => new Rational((-((2 * m) - 1) * i) - (2 * k), 2 * k) * Series.Convolve(u[i], p[k - i], e);
                p.Add(OnGrid(e => ElementSum.Of(Enumerable.Range(1, k).Select(i => Part(i, e)))));
            }

            Series lower = power,
                factor = power = OnGrid(e => (1 - (2 * m)) * Series.Convolve(lower, inverse, e));
            return OnGrid(e => Series.Convolve(factor, p[^1], e));
        }
    }

    /// <summary>z d/dz of block·level^height, without its power of the level.</summary>
    private Element Slope(Element block, Exponent height)
    {
        Element slope = Field.Derivation.Delta(block, Level!) + (height.Value * block);
        return Level == Field.X ? slope : slope * Level!.Rate * Field.X.Pow(degree);
    }
}
