using System.Collections.Concurrent;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>The term of an integral or a sum at origin + unit*d, as a function of d, in double-doubles.</summary>
/// <param name="majorant">The term, in any arithmetic of bounds.</param>
/// <param name="origin">The point at which d is zero.</param>
/// <param name="unit">Its move for a unit of d.</param>
/// <param name="bits">The precision of the results.</param>
internal sealed class WideTerm(Func<RangeBound, RangeBound> majorant, Wide origin, Wide unit, int bits) : IQuickFunction
{
    /// <summary>With a larger relative error at the centre, it may be roundings that spoil the bound on a disc.</summary>
    private const double CentreTolerance = 1e-3;

    /// <summary>The rules are computed in balls, with enough bits to fill a double-double.</summary>
    private const int RuleBits = 128;

    private static readonly ConcurrentDictionary<int, (Wide Node, Wide Weight)[]> Rules = new();
    private static readonly ConcurrentDictionary<int, Wide[]> Corrections = new();

    public Ball OnLine(Ball centre, Ball radius) =>
        WideBalls.ToRoughBall(At(WideBalls.ToWide(centre).AddError(WideBalls.ToWide(radius))), bits);

    public Ball? OnDisc(Ball centre, Ball radius)
    {
        var disc = (WideBound)majorant(new WideBound(origin + (unit * WideBalls.ToWide(centre)), unit * WideBalls.ToWide(radius), 0));
        return disc.Centre.IsFinite && disc.Centre.Error <= CentreTolerance * Math.Abs(disc.Centre.Hi)
            ? WideBalls.ToRoughBall(disc.Modulus, bits)
            : (Ball?)null;
    }

    public Ball Sum(Ball first, int count)
    {
        Wide start = WideBalls.ToWide(first),
            sum = 0;
        for (int k = 0; k < count && sum.IsFinite; k++)
        {
            sum += At(start + k);
        }

        return WideBalls.ToBall(sum, bits);
    }

    public Ball Interpolate(Ball centre, Ball radius, int degree, bool isSum)
    {
        (Wide middle, Wide half) = (WideBalls.ToWide(centre), WideBalls.ToWide(radius));
        (Wide Node, Wide Weight)[] rule = Rules.GetOrAdd(degree, IntegralRule);
        Wide[]? extra = isSum ? WeightsOfCorrections(rule, 1 / half) : null;
        Wide sum = 0;
        for (int k = 0; k <= degree; k++)
        {
            Wide weight = extra is null ? rule[k].Weight : rule[k].Weight + extra[Math.Min(k, degree - k)];
            sum += weight * At(middle + (half * rule[k].Node));
        }

        return WideBalls.ToBall(half * sum, bits);
    }

    private static (Wide Node, Wide Weight)[] IntegralRule(int degree) =>
        Array.ConvertAll(
            new Quadrature(RuleBits, isSum: false, new Work(long.MaxValue, CancellationToken.None)).Rule(degree, null),
            point => (WideBalls.ToWide(point.Node), WideBalls.ToWide(point.Weight))
        );

    /// <summary>What the weights of the first half of the nodes gain when the interpolant is summed with a step, and not integrated.</summary>
    private static Wide[] WeightsOfCorrections((Wide Node, Wide Weight)[] rule, Wide step)
    {
        int n = rule.Length - 1;
        Wide square = step * step;
        var weights = new Wide[(n / 2) + 1];
        for (int j = 1; 2 * j <= n; j++)
        {
            Wide[] factors = Corrections.GetOrAdd(2 * j, CorrectionFactors);
            Wide moment = 0;
            for (int i = factors.Length - 1; i >= 0; i--)
            {
                moment = (moment + factors[i]) * square;
            }

            moment /= 2 * j == n ? n : n / 2;
            for (int k = 0; 2 * k <= n; k++)
            {
                int turn = 2 * j * k % (2 * n);
                weights[k] += moment * rule[Math.Min(turn, (2 * n) - turn)].Node;
            }
        }

        // The ends of the panel are nodes, and a sum counts half of each more than the trapezoidal rule does.
        weights[0] = 0.5 * (weights[0] + step);
        return weights;
    }

    /// <summary>The factors of step², step⁴, ... in Euler and Maclaurin's corrections for Chebyshev's polynomial of an even degree.</summary>
    private static Wide[] CorrectionFactors(int degree)
    {
        var factors = new Wide[degree / 2];
        Ball derivative = Ball.From(1, RuleBits);
        for (int s = 0; s < degree; s++)
        {
            derivative = derivative * ((degree * degree) - (s * s)) / ((2 * s) + 1);
            if (s % 2 == 0)
            {
                factors[s / 2] = WideBalls.ToWide(2 * derivative * Ball.From(Bernoulli.Number(s + 2) / Integers.Factorial(s + 2), RuleBits));
            }
        }

        return factors;
    }

    private Wide At(Wide d) => ((WideBound)majorant(new WideBound(origin + (unit * d)))).Centre;
}
