using System.Numerics;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// Runs a linear recurrence with polynomial weights in time linear in the size of each coefficient.
/// The last r coefficients stand over their least common denominator, which changes only by factors
/// of the weights. A <see cref="PrimeWatch"/> tells what cancels in a single coefficient.
/// </summary>
internal sealed class Holonomic
{
    /// <summary>The numerators, the latest first.</summary>
    private readonly BigInteger[] window;
    private readonly PrimeWatch watch;
    private BigInteger denominator = 1;

    private Holonomic(Rational[] latestFirst)
    {
        foreach (Rational value in latestFirst)
        {
            denominator *= (value * denominator).Denominator;
        }

        window = Array.ConvertAll(latestFirst, value => (value * denominator).Numerator);
        watch = new PrimeWatch(window);
        watch.Refresh(denominator, isNew: true);
    }

    /// <summary>The exact series of a program that has a recurrence. The indices of each class modulo its stride run apart.</summary>
    public static Coefficients<Rational> Series(SeriesProgram program)
    {
        Coefficients<Rational> head = program.Start<Rational, Fractions>(default);
        (int start, int stride) = (program.RecurrenceStart, program.RecurrenceStride);
        var classes = new Holonomic?[stride];
        return new(n =>
        {
            if (n < start)
            {
                return head[n];
            }

            BigInteger[] weights = program.Weights(n);
            return weights.Length == 1
                ? default
                : (classes[n % stride] ??= new([.. Enumerable.Range(1, weights.Length - 1).Select(k => head[n - (k * stride)])])).Next(weights);
        });
    }

    private Rational Next(BigInteger[] weights)
    {
        BigInteger sum = weights[1] * window[0];
        for (int k = 1; k < window.Length; k++)
        {
            sum = weights[k + 1].IsZero || window[k].IsZero ? sum : sum + (weights[k + 1] * window[k]);
        }

        // What the sum cannot absorb of the first weight scales the whole window.
        BigInteger first = BigInteger.Abs(weights[0]),
            absorbed = ShortDivision.Gcd(sum, first),
            scale = first / absorbed;
        for (int k = window.Length - 1; k > 0; k--)
        {
            window[k] = scale.IsOne ? window[k - 1] : window[k - 1] * scale;
        }

        window[0] = ShortDivision.Exact(weights[0].Sign < 0 ? -sum : sum, absorbed);
        denominator = scale.IsOne ? denominator : denominator * scale;
        if (denominator.IsOne)
        {
            watch.Clear();
            return window[0];
        }

        BigInteger cancelled = Cancel(BigInteger.Abs(weights[^1]));
        if (window.Length == 1)
        {
            return Rational.Reduced(window[0], denominator);
        }

        watch.Advance(weights);
        watch.Refresh(absorbed * cancelled, isNew: false);
        watch.Refresh(scale, isNew: true);
        return window[0].IsZero ? default : SmoothNumbers.Reduce(window[0], denominator, watch.Suspects());
    }

    /// <summary>Restores the least denominator. The step can be undone by dividing by the last weight, so only a factor of that can cancel.</summary>
    private BigInteger Cancel(BigInteger common)
    {
        common = common.IsZero ? denominator : ShortDivision.Gcd(denominator, common);
        for (int k = 0; k < window.Length && !common.IsOne; k++)
        {
            common = ShortDivision.Gcd(window[k], common);
        }

        denominator = ShortDivision.Exact(denominator, common);
        for (int k = 0; k < window.Length; k++)
        {
            window[k] = ShortDivision.Exact(window[k], common);
        }

        return common;
    }
}
