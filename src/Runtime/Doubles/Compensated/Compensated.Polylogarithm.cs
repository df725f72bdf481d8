namespace TransseriesDsl.CompilerServices;

// The polylogarithm of a positive order, from its alternating series, which Cohen, Rodriguez Villegas and Zagier's weights accelerate.
public readonly partial struct Compensated
{
    /// <summary>The polylogarithm below 1. Below -1 its order must be whole.</summary>
    public static Compensated RealPolylog(Compensated s, Compensated x)
    {
        bool isInverted = x.hi < -1;
        if (!(s.hi > 2 * s.error && x.hi < 1) || (isInverted && !(s.IsWhole && s.hi < 2 * PolylogTables.Etas.Length)))
        {
            return Failed;
        }

        Span<Compensated> powers = stackalloc Compensated[PolylogTables.Terms + 1];
        powers[1] = 1;
        for (int k = 2; k <= PolylogTables.Terms; k++)
        {
            // A composite number up to 25 has one of these factors.
            int factor = k % 2 == 0 ? 2 : (k % 3 == 0 ? 3 : 5);
            powers[k] = k > factor && k % factor == 0 ? powers[factor] * powers[k / factor] : Exp(-s * PolylogTables.Logarithms[k]);
        }

        Compensated twice = powers[2] * 2;
        for (int k = 1; k <= PolylogTables.Terms; k++)
        {
            powers[k] *= PolylogTables.Weights[k];
        }

        if (x.hi <= 0)
        {
            return isInverted ? Alternating(powers, -1 / x).Scaled(SignOfPower(s.hi)) - Sommerfeld((int)s.hi, Log(-x)) : -Alternating(powers, -x);
        }

        // Li(x) = -Li(-x) + 2^(1 - s)·Li(x^2), until Li(x) is lost; it is under 2x there. No double under 1 takes 64 squares.
        Compensated sum = 0,
            weight = 1;
        for (int squares = 0; squares < 64; squares++)
        {
            sum += weight * Alternating(powers, x);
            (x, weight) = ((x * x) + 0, (weight * twice) + 0);
            double rest = (weight.hi + weight.error) * (x.hi + x.error);
            if (x.hi + x.error < 0.49 && rest < Negligible * sum.hi)
            {
                return sum.Widened(2 * rest);
            }
        }

        return Failed;
    }

    /// <summary>-Li(-y) for a y from 0 to 1. Its terms are moments of a positive measure on [0, 1], so the weights leave under 2^-62 of it.</summary>
    private static Compensated Alternating(ReadOnlySpan<Compensated> coefficients, in Compensated y)
    {
        // The weighted terms fall, so the first that is left out bounds the others.
        double size = y.hi + y.error,
            next = size;
        int count = 1;
        for (; count < PolylogTables.Terms && next > Negligible; count++)
        {
            next *= size;
        }

        Compensated sum = coefficients[count];
        for (int k = count - 1; k > 0; k--)
        {
            sum = coefficients[k] - (y * sum);
        }

        return y * sum.Widened(size < 1 + 1e-9 && y.hi >= y.error ? 2.2e-19 : double.NaN);
    }

    /// <summary>The polynomial in log(y) by which -Li(-y) and its value at 1/y differ (DLMF 25.12.13).</summary>
    private static Compensated Sommerfeld(int n, in Compensated log)
    {
        Compensated square = log * log,
            sum = 0;
        for (int k = 0; 2 * k <= n; k++)
        {
            sum = (sum * square) + (PolylogTables.Etas[k] / Factorial(n - (2 * k)));
        }

        return n % 2 == 0 ? sum : sum * log;
    }

    private static class PolylogTables
    {
        /// <summary>The relative error is under 2/(3 + sqrt(8))^Terms, which is 1.5e-19.</summary>
        public const int Terms = 25;

        public static readonly Compensated[] Logarithms = [.. Enumerable.Range(0, Terms + 1).Select(k => From(Wide.Log(Math.Max(1, k))))];

        /// <summary>Twice the alternating zeta function at 0, 2, 4 and so on.</summary>
        public static readonly Compensated[] Etas =
            [1, .. Enumerable.Range(1, 15).Select(k => From((2 - Wide.Pow(2, 2 - (2 * k))) * Wide.Zeta(2 * k)))];

        /// <summary>For term k, the share of the coefficients from k on in the sum of the sizes of those of a shifted Chebyshev polynomial.</summary>
        public static readonly Compensated[] Weights = MakeWeights();

        private static Compensated[] MakeWeights()
        {
            var tails = new Wide[Terms + 1];
            tails[0] = 1;
            for (int k = 1; k <= Terms; k++)
            {
                tails[k] = tails[k - 1] * (2 * (Terms + k - 1) * (Terms - k + 1)) / (k * ((2 * k) - 1));
            }

            for (int k = Terms - 1; k >= 0; k--)
            {
                tails[k] += tails[k + 1];
            }

            return [.. tails.Select(tail => From(tail / tails[0]))];
        }
    }
}
