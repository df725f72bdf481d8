using System.Globalization;
using TransseriesDsl;

// How many keys does an unsuccessful search compare in a binary search tree that was built from n keys in random order?
// The profile of such trees has the generating function sum of E[leaves at depth d] u^d z^n = (1 - z)^(-2u).
// Its derivatives in u at 1 give the moments of the cost, once they are divided by the n + 1 leaves.
const int Keys = 1000;
const int Trials = 20_000;

Transseries mean = Cost.Mean(),
    variance = Cost.Variance();
Console.WriteLine($"mean     = {mean.ToString(3)}");
Console.WriteLine($"variance = {variance.ToString(3)}");

var random = new Random(1);
double[] costs = [.. Enumerable.Range(0, Trials).Select(_ => (double)Search(random))];
double average = costs.Average(),
    spread = costs.Sum(cost => (cost - average) * (cost - average)) / (Trials - 1);
(double expectedMean, double expectedVariance) = (mean.Evaluate(Keys, terms: 6), variance.Evaluate(Keys, terms: 6));
Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"n = {Keys}: mean {expectedMean:F3}, simulated {average:F3}"));
Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"n = {Keys}: variance {expectedVariance:F3}, simulated {spread:F3}"));

// Four standard errors of each estimate.
bool agrees =
    Math.Abs(average - expectedMean) < 4 * Math.Sqrt(expectedVariance / Trials)
    && Math.Abs(spread - expectedVariance) < 4 * expectedVariance * Math.Sqrt(2.0 / Trials);
return agrees ? 0 : 1;

// A key is on the path of the search exactly if no earlier key lies between it and the one that is sought.
static int Search(Random random)
{
    (double sought, double below, double above, int comparisons) = (random.NextDouble(), 0, 1, 0);
    for (int i = 0; i < Keys; i++)
    {
        double key = random.NextDouble();
        if (key > below && key < above)
        {
            (below, above) = key < sought ? (key, above) : (below, key);
            comparisons++;
        }
    }

    return comparisons;
}

/// <summary>The moments of the number of comparisons.</summary>
internal static partial class Cost
{
    [Expansion("coefficient(-2*log(1 - z)/(1 - z)^2, z, n)/(n + 1)")]
    public static partial Transseries Mean();

    [Expansion("coefficient(4*log(1 - z)^2/(1 - z)^2, z, n)/(n + 1) + Mean(n) - Mean(n)^2")]
    public static partial Transseries Variance();
}
