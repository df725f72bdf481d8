using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

// The operators on series that only transseries need. D is the ring's derivation: that of the series' basis element, on flatter functions.
public abstract partial class TypedExpansion
{
    /// <summary>The Bernoulli numbers B(0), B(2), B(4) and so on.</summary>
    protected static Coefficients<Multinomial> EvenBernoulli(MultinomialRing ring) => new(n => ring.From(Bernoulli.Number(2 * n)));

    /// <summary>D of each coefficient.</summary>
    protected static Coefficients<Multinomial> DeriveBlocks(MultinomialRing ring, Coefficients<Multinomial> series) =>
        new(n => ring.Derive(series[n]));

    /// <summary>The series at <c>t^stride</c>.</summary>
    protected static Coefficients<Multinomial> Stretch(MultinomialRing ring, Coefficients<Multinomial> series, int stride) =>
        series.Spread(0, stride);

    /// <summary>The series at <c>ratio[0] * t^stride</c>.</summary>
    protected static Coefficients<Multinomial> Dilate(
        MultinomialRing ring, Coefficients<Multinomial> series, Coefficients<Multinomial> ratio, int stride
    )
    {
        Coefficients<Multinomial>? powers = null;
        powers = new(n => n == 0 ? ring.From(1) : ring.Multiply(powers![n - 1], ratio[0]));
        return new(n => n % stride == 0 ? ring.Multiply(series[n / stride], powers[n / stride]) : default);
    }

    /// <summary>
    /// The y with <c>y[n] = right[n] + weights[0][n] D y[n] + weights[1][n] D² y[n] + ...</c>, where D lowers degrees, so the sum ends.
    /// </summary>
    protected static Coefficients<Multinomial> SolveBlocks(
        MultinomialRing ring, Coefficients<Multinomial> right, params Coefficients<Multinomial>[] weights
    ) =>
        new(n =>
        {
            Multinomial sum = default;
            for (Multinomial term = right[n]; term.Count > 0;)
            {
                sum = ring.Add(sum, term);
                Multinomial derivative = term;
                term = default;
                foreach (Coefficients<Multinomial> weight in weights)
                {
                    derivative = ring.Derive(derivative);
                    term = ring.Add(term, ring.Multiply(weight[n], derivative));
                }
            }

            return sum;
        });

    /// <summary>
    /// Taylor's formula for f(b + h), from the term of some order on. Each term is h/k times the derivative of the one before,
    /// and the derivative of <c>c b^-α</c> is <c>(D - α) c b^(-α - 1)</c>.
    /// </summary>
    /// <param name="ring">The coefficients.</param>
    /// <param name="first">The term of that order.</param>
    /// <param name="exponents">The exponent α of each of its coefficients.</param>
    /// <param name="step">h, as coefficient 0.</param>
    /// <param name="order">The order.</param>
    /// <param name="stride">The power of t that is 1/b.</param>
    /// <param name="derives">1 if the coefficients of f depend on b, else 0.</param>
    protected static Coefficients<Multinomial> TaylorShift(
        MultinomialRing ring,
        Coefficients<Multinomial> first,
        Coefficients<Multinomial> exponents,
        Coefficients<Multinomial> step,
        int order,
        int stride,
        int derives
    )
    {
        if (derives == 0 && exponents[0].IsPositiveFraction && exponents[1].IsPositiveFraction)
        {
            return ShiftByProduct(ring, first, exponents, step, order, stride);
        }

        // Entry m is what coefficient m of the first term has become at the last index that it reached.
        Multinomial[] terms = [];
        return new(n =>
        {
            var next = new Multinomial[n + 1];
            terms.CopyTo(next, 0);
            Multinomial sum = next[n] = first[n];
            Multinomial factor = ring.Multiply(step[0], exponents[n - stride]).Times(-1);
            for (int m = n - stride, k = order + 1; m >= 0; m -= stride, k++)
            {
                Multinomial derived = derives == 0 ? default : ring.Multiply(step[0], ring.Derive(terms[m]));
                next[m] = ring.Add(ring.Multiply(factor, terms[m]), derived).Over(k);
                sum = ring.Add(sum, next[m]);
            }

            terms = next;
            return sum;
        });
    }

    /// <summary>
    /// Taylor's formula as one product, which takes no gcd for each pair of terms. On its way from index m to n, a coefficient gains the
    /// exponents in between as factors. These are G(n)/G(m), where G(n) is the product of the exponents at n - stride, n - 2 stride and so on.
    /// </summary>
    private static Coefficients<Multinomial> ShiftByProduct(
        MultinomialRing ring,
        Coefficients<Multinomial> first,
        Coefficients<Multinomial> exponents,
        Coefficients<Multinomial> step,
        int order,
        int stride
    )
    {
        Coefficients<Multinomial>? rising = null,
            weights = null;
        rising = new(n => n < stride ? ring.From(1) : ring.Multiply(rising![n - stride], exponents[n - stride]));
        weights = new(n => n == 0 ? ring.From(1) : ring.Multiply(weights![n - stride], step[0]).Over(-Math.Max(1, order + (n / stride))));
        Coefficients<Multinomial> sum = ring.Product(new(n => first[n].Times(rising[n].Denominator).Over(rising[n].Numerators[0])), weights);
        return new(n => sum[n].Times(rising[n].Numerators[0]).Over(rising[n].Denominator));
    }
}
