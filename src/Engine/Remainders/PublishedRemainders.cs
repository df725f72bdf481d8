using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>The bounds of the DLMF on divergent series at +∞ that no equation of first order, and no regular singular point, gives.</summary>
internal static class PublishedRemainders
{
    /// <summary>The factor by which the remainder may exceed the first term that is left out; null for a function without such a bound.</summary>
    /// <param name="function">The function.</param>
    /// <param name="operands">Its parameters, and the least argument.</param>
    /// <param name="count">The number of terms that are summed. Gamma's kin need 4, which all models have.</param>
    public static Wide? Of(Function function, Wide[] operands, int count)
    {
        double order = operands[0].Bound,
            least = operands[^1].Least;

        // χ(n) of 9.7.3 is under the root of 2(n + 1).
        double chi = Math.Sqrt(2 * (count + 2));
        return function switch
        {
            // 5.11(ii) and 9.7(iii).
            _ when function == Builtins.LogGamma || function == Builtins.Polygamma => 1,
            _ when function == Builtins.AiryAi || function == Builtins.AiryAiPrime => 1,
            _ when function == Builtins.AiryBi || function == Builtins.AiryBiPrime => chi + 1,

            // 10.40(ii).
            _ when function == Builtins.BesselK && count >= order => 1,

            // The binomial series under the integral 13.4.4 alternates from there on.
            _ when function == Builtins.HyperU && count > order + operands[1].Bound => 1,

            // 10.40(iii), on both sides of the negative axis. The exponential there is under 5, and the multiple of K is under the last term.
            _ when function == Builtins.BesselI && Math.Abs((order % 1) - 0.5) > 0.04 => least >= Math.Max((order * order) + 1, 2 * count)
                ? (10 * chi) + 1
                : throw new NoBoundException(BoundObstacle.Range),
            _ => (Wide?)null,
        };
    }

    /// <summary>
    /// Whether the series of an oscillating function are each within their first term that is left out, from some number of terms on
    /// (6.12(ii), 7.12(ii), 9.7(iii), 10.17(iii)).
    /// </summary>
    public static bool HasAlternatingWave(Function function, double order, int count) =>
        function == Builtins.BesselJ || function == Builtins.BesselY
            ? count >= Math.Abs(order) + 2
            : new[] { Builtins.AiryAi, Builtins.AiryBi, Builtins.AiryAiPrime, Builtins.AiryBiPrime }
                .Concat([Builtins.Si, Builtins.Ci, Builtins.FresnelS, Builtins.FresnelC])
                .Contains(function);
}
