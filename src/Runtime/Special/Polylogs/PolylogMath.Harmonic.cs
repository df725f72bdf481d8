using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Polylogs;

// A harmonic sum is a constant plus the integral over [0, 1] of (1 - t)^x F(t) dt/t, for a series F in t and log(t).
// Term by term, t^n log(t)^j/j! gives the coefficient of e^j in Beta(n + e, x + 1): a factorial series, which converges
// like 4^-n while n <= x. Dividing by x + 1 integrates against dt/(1 - t), and summing over x divides by -t.
internal static partial class PolylogMath
{
    private const int DirectLimit = 200;

    /// <summary>
    /// harmonic(x, indices) for x &gt; -1, to about the precision of x: the analytic function that satisfies the defining
    /// recurrence and has the asymptotic expansion of the sum. With several indices it is undefined from -1 down.
    /// </summary>
    public static Ball Harmonic(Ball x, IReadOnlyList<int> indices, Work? work = null)
    {
        work ??= NewWork();
        Measure(indices, out long weight, out long smallness);
        int bits = x.Precision,
            depth = indices.Count;
        Ball distance = x + 1;
        if (distance.Sign == 0 || (distance.Sign < 0 && depth != 1))
        {
            return distance.Sign < 0 || distance.IsExactZero || x.IsUndefined ? Ball.Undefined : Ball.Indeterminate;
        }

        if (depth == 0)
        {
            return Ball.From(1, bits);
        }

        if (x.IsInteger(DirectLimit + depth, out int integer) && integer >= 0)
        {
            return SumsAt(indices, integer, bits + GuardBits, work)[0].WithPrecision(bits);
        }

        // The value vanishes at 0, 1, ..., depth - 1, so next to these it needs more bits.
        Ball offset = x - x.NearestInteger();
        long closeness = (x - depth).Sign < 0 && offset.Sign != 0 ? Math.Min(Math.Max(0, -offset.UpperExponent), 1100 + bits) : 0;
        if (depth == 1)
        {
            int order = indices[0] - 1;
            x = x.WithPrecision(Charge(work, bits + closeness + GuardBits, 20));
            Ball difference = SpecialMath.Polygamma(order, x + 1) - SpecialMath.Polygamma(order, Ball.From(1, x.Precision));
            return ((order % 2 == 0 ? difference : -difference) / SpecialMath.Gamma(Ball.From(indices[0], x.Precision))).WithPrecision(bits);
        }

        int layers = LogLayers(indices);
        double loss = ((double)weight * (LogSeries.Loss(layers) - 3)) + (depth * (4.0 + BallMath.SizeOf(bits + weight)));
        int scale = Charge(work, bits + smallness + closeness + GuardBits + loss, (weight + (10.0 * (depth + 3))) * layers);
        int terms = (scale / 2) + 4;

        // The series gives the sums at x + shift, and its constants come from the true sums at an integer.
        x = x.WithPrecision(scale);
        int shift = x.UpperExponent > 30 ? 0 : Math.Max(0, terms + 2 - (int)x.FloorOfMidpoint());
        if ((x + shift - terms).Sign <= 0)
        {
            return Ball.Indeterminate;
        }

        Ball[] sums = SumsAt(indices, terms, scale, work);
        List<Ball[]> atInteger = BetaWeights(Ball.From(terms, scale), layers, terms, out Ball integerTail);
        List<Ball[]> atShifted = BetaWeights(x + shift, layers, terms, out Ball shiftedTail);
        LogSeries series = new(terms, scale);
        Ball constant = 1;
        for (int i = depth - 1; i >= 0; i--)
        {
            series.Integrate(new(-1, -1));
            series.AddConstant(-constant);
            for (int power = 1; power < indices[i]; power++)
            {
                work.Spend(0);
                series.Integrate(new(0, 1));
            }

            constant = sums[i] - series.Sum(atInteger, integerTail);
            sums[i] = constant + series.Sum(atShifted, shiftedTail);
        }

        for (; shift > 0; shift--)
        {
            work.Spend(0);
            Ball inverse = 1 / (x + shift);
            for (int i = depth - 1; i >= 0; i--)
            {
                sums[i] -= sums[i + 1] * BallMath.Pow(inverse, indices[i]);
            }
        }

        return sums[0].WithPrecision(bits);
    }

    // One more than the highest power of log(t): each index adds one to what the ones just inside it have built.
    private static int LogLayers(IReadOnlyList<int> indices)
    {
        int layers = 1;
        for (int i = indices.Count - 1, run = 1; i >= 0; i--)
        {
            layers = Math.Max(layers, run);
            run = indices[i] == 1 ? run + 1 : 1;
        }

        return layers;
    }

    private static Ball[] SumsAt(IReadOnlyList<int> indices, int end, int bits, Work work)
    {
        Ball[] sums = EmptySums(indices);
        for (int n = 1; n <= end; n++)
        {
            Step(indices, sums, Ball.From(n, bits), 1, work);
        }

        return sums;
    }

    // The coefficients of e^j in Beta(n + e, x + 1), for x >= terms.
    private static List<Ball[]> BetaWeights(Ball x, int layers, int terms, out Ball tail)
    {
        // e Beta(e, x + 1) = Gamma(1 + e) Gamma(x + 1)/Gamma(x + 1 + e), from the Taylor coefficients of its logarithmic derivative.
        int bits = x.Precision;
        Ball[] slopes = new Ball[layers],
            row = new Ball[layers + 1];
        Ball factorial = row[0] = Ball.From(1, bits);
        for (int k = 0; k < layers; k++)
        {
            slopes[k] = (SpecialMath.Polygamma(k, row[0]) - SpecialMath.Polygamma(k, x + 1)) / factorial;
            factorial *= k + 1;
            for (int j = 0; j <= k; j++)
            {
                row[k + 1] += slopes[j] * row[k - j] / (k + 1);
            }
        }

        List<Ball[]> weights =
        [
            [.. row.Skip(1)],
        ];
        for (int n = 0; n + 1 < terms && (n < 2 || weights[n - 1][0].UpperExponent > -bits); n++)
        {
            // Beta(n + 1 + e, x + 1) = (n + e) Beta(n + e, x + 1)/(x + 1 + n + e).
            Ball divisor = x + (n + 1);
            var next = new Ball[layers];
            for (int j = 0; j < layers; j++)
            {
                Ball numerator =
                    n == 0 ? row[j]
                    : j == 0 ? row[0] * n
                    : (row[j] * n) + row[j - 1];
                next[j] = (j == 0 ? numerator : numerator - next[j - 1]) / divisor;
            }

            weights.Add(row = next);
        }

        // As |log(t)|^j/j! <= 1/t, the weights from N on sum to at most Beta(N - 1, x) <= 2 Beta(N - 1, x + 1).
        tail = row[0].Scale(1);
        return weights;
    }
}
