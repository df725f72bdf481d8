namespace TransseriesDsl.CompilerServices;

// Hypergeometric series, each cut with a bound on its tail.
public readonly partial struct Wide
{
    /// <summary>The relative size at which a series ends: 2^-110, a little under the last bit of a double-double.</summary>
    private const double Negligible = 1e-33;

    /// <summary>Past this many terms a kernel would take milliseconds, and leaves the value to ball arithmetic.</summary>
    private const int MostTerms = 20000;

    private static Wide RootPi => new(1.772453850905516, -7.666586499825799e-17, 1e-32);

    /// <summary>The sum whose first term is 1 and whose terms have the ratio z(a + k)/((c + k)(d + k)), without the absent factors.</summary>
    private static Wide Convergent(Wide z, Wide? a, Wide c, Wide? d)
    {
        Wide sum = 1,
            term = 1;
        for (int k = 0; k < MostTerms && sum.IsFinite; k++)
        {
            term *= (a is { } above ? z * (above + k) : z) / (d is { } below ? (c + k) * (below + k) : c + k);
            sum += term;
            if (term.Over(sum) < Negligible && LaterRatios(k + 1) is < 0.999 and var ratio)
            {
                return sum.AddError(term * (1.001 * ratio / (1 - ratio)));
            }
        }

        return sum.IsNotReal ? sum : Unknown;

        // With positive divisors, (a + k)/(c + k) moves monotonically to 1 and each other factor falls.
        double LaterRatios(int k)
        {
            double first = (c + k).Least,
                second = d is { } below ? (below + k).Least : 1;
            return z.Bound * (a is { } above ? Math.Max(1, (above + k).Bound / first) : 1 / first) / second;
        }
    }
}
