namespace TransseriesDsl.Taylor;

/// <summary>Padé approximants by the extended Euclidean algorithm on t^N and the first N terms of the series.</summary>
internal static class PadeApproximant
{
    /// <param name="series">The first coefficients: one more than both degrees together.</param>
    /// <param name="degree">The highest degree of the numerator.</param>
    /// <param name="reduce">Takes a fraction to its representative in the field of the coefficients.</param>
    public static (Rational[] Numerator, Rational[] Denominator) Of(Rational[] series, int degree, Func<Rational, Rational> reduce)
    {
        // In each pair, the remainder equals the cofactor times the series, modulo t^N.
        (Rational[] Remainder, Rational[] Cofactor) previous = ([.. new Rational[series.Length], 1], []),
            current = (Trim(series), [1]);
        while (current.Remainder.Length > degree + 1)
        {
            // A monic remainder keeps the fractions short.
            current = (Over(current.Remainder, current.Remainder[^1]), Over(current.Cofactor, current.Remainder[^1]));
            while (previous.Remainder.Length >= current.Remainder.Length)
            {
                (Rational factor, int shift) = (previous.Remainder[^1], previous.Remainder.Length - current.Remainder.Length);
                previous = (
                    Subtract(previous.Remainder, factor, shift, current.Remainder),
                    Subtract(previous.Cofactor, factor, shift, current.Cofactor)
                );
            }

            (previous, current) = (current, previous);
        }

        // A common factor of the two divides t^N.
        int zeros = Array.FindIndex(current.Cofactor, c => !c.IsZero);
        return (
            Over(current.Remainder.Skip(zeros).DefaultIfEmpty(), current.Cofactor[zeros]),
            Over(current.Cofactor.Skip(zeros), current.Cofactor[zeros])
        );

        Rational[] Over(IEnumerable<Rational> polynomial, Rational divisor) => [.. polynomial.Select(c => reduce(c / divisor))];

        Rational[] Subtract(Rational[] a, Rational factor, int shift, Rational[] b)
        {
            Array.Resize(ref a, Math.Max(a.Length, b.Length + shift));
            return Trim([.. a.Select((c, i) => i >= shift && i - shift < b.Length ? reduce(c - (factor * b[i - shift])) : c)]);
        }
    }

    private static Rational[] Trim(Rational[] polynomial) => [.. polynomial.Take(Array.FindLastIndex(polynomial, c => !c.IsZero) + 1)];
}
