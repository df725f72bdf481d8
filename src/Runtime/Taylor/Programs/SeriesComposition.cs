using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// The relaxed composition f(g) with any series g = t^v p, in O(sqrt(n)) relaxed products, by Paterson and Stockmeyer's baby
/// steps and giant steps. The order is not known beforehand, so the steps grow: the tail R(k) is k terms of f, as a polynomial
/// in g, plus g^k R(k + 1), and the result is R(1). Coefficient n reads f up to n/v and p up to n - v, so both may depend on it.
/// </summary>
internal sealed class SeriesComposition<T, TRing>(TRing ring, Coefficients<T> outer, int valuation, Coefficients<T> inner)
    where T : struct
    where TRing : struct, IRing<T>
{
    /// <summary>p, p^2, p^3 and so on.</summary>
    private readonly List<Coefficients<T>> powers = [inner];

    /// <summary>The tail R(size), which starts with coefficient <paramref name="start"/> of f.</summary>
    public Coefficients<T> Tail(int start, int size)
    {
        Coefficients<T>? rest = null;
        return new(n =>
        {
            T sum = n == 0 ? outer[start] : default;
            int reach = n / valuation;
            for (int k = 1; k < size && k <= reach; k++)
            {
                sum = ring.Add(sum, ring.Multiply(outer[start + k], Power(k)[n - (k * valuation)]));
            }

            if (size > reach)
            {
                return sum;
            }

            rest ??= ring.Product(Power(size), Tail(start + size, size + 1));
            return ring.Add(sum, rest[n - (size * valuation)]);
        });
    }

    private Coefficients<T> Power(int exponent)
    {
        // By halves, so that half of the products are squares and a read descends through few of them.
        for (int next = powers.Count + 1; next <= exponent; next++)
        {
            powers.Add(ring.Product(powers[(next / 2) - 1], powers[((next + 1) / 2) - 1]));
        }

        return powers[exponent - 1];
    }
}
