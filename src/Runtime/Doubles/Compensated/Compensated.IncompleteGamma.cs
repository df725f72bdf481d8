namespace TransseriesDsl.CompilerServices;

// The incomplete gamma function. Only the steps that weigh on the result are compensated; the others are plain doubles with a bound.
public readonly partial struct Compensated
{
    /// <summary>Bounds the work of one series or continued fraction.</summary>
    private const int MostSteps = 2000;

    /// <summary>The upper incomplete gamma function.</summary>
    public static Compensated UpperGamma(Compensated s, Compensated a)
    {
        // Under 1.5 the continued fraction takes more than seventy steps.
        bool isFar = a.hi >= 1.5 && a.hi >= s.hi;
        if (!isFar && !(a.hi > 0 && s.hi > 0))
        {
            return From(Wide.UpperGamma(s.ToWide(), a.ToWide()));
        }

        Compensated factor = Exp((s * Log(a)) - a);
        return isFar ? factor / LegendreFraction(s, a) : Gamma(s) - (factor * PositiveSeries(a, s, hasFactorial: false) / s);
    }

    /// <summary>The sum of z^k/((b + 1)...(b + k)), or of those terms over k!, for z &gt; 0 and b &gt; -1.</summary>
    private static Compensated PositiveSeries(Compensated z, Compensated b, bool hasFactorial)
    {
        Compensated term = 1,
            sum = 1;
        int k = 1;
        for (; term.hi > sum.hi / 128 && k < MostSteps; k++)
        {
            term *= z / (hasFactorial ? (b + k) * k : b + k);
            sum += term;
        }

        // Each further step adds six roundings and the errors of the arguments to its term. The last ratio bounds those that follow.
        double small = term.Value,
            top = z.Value,
            bottom = b.Value,
            high = sum.hi,
            low = sum.lo,
            weighted = 0,
            ratio = top / (hasFactorial ? (bottom + k) * k : bottom + k);
        for (int steps = 1; small > 1e-20 * sum.hi && k < MostSteps; k++, steps++)
        {
            ratio = top / (hasFactorial ? (bottom + k) * k : bottom + k);
            small *= ratio;
            DoubleDouble next = DoubleDouble.OrderedSum(high, small);
            (high, low) = (next.Hi, low + next.Lo);
            weighted = Fma(small, steps, weighted);
        }

        double gained = (6 * U) + (z.error / z.hi) + (b.error / (b.hi + 2)) + (term.error / term.hi);
        bool isSummed = k < MostSteps && ratio < 0.99 && gained < 1e-9;
        return isSummed ? Gathered(high, low, Fma(weighted, 1.01 * gained, Fma(small, 100, sum.error))) : Failed;
    }

    /// <summary>
    /// x + 1 - s - T(1), where T(n) = n·(n - s)/(x + 2n + 1 - s - T(n + 1)), for x &gt;= s (DLMF 8.9.2). By induction T(n) is at most n,
    /// so it lies between 0 and n·(n - s)/(x + n - s), which starts the recurrence backwards.
    /// </summary>
    private static Compensated LegendreFraction(Compensated s, Compensated x)
    {
        // The depths are estimates; the bound tells if they were enough. Steps damp errors least where x is near s.
        double slow = s.hi > 0 ? Math.Sqrt(s.hi) * s.hi / x.hi : 0;
        double depth = 7 + (100 / x.hi) + (20 / Math.Sqrt(x.hi)) + (3 * slow);
        if (!(depth < MostSteps))
        {
            return Failed;
        }

        int n = (int)depth,
            compensated = 1 + (int)((0.5 * slow) + (4 / x.hi));
        Compensated gap = x - s;
        double plainGap = gap.Value,
            near = 0,
            far = (n + 1) * (n + 1 - s.hi) / (plainGap + n + 1),
            error = 1e-12 * (n + Math.Abs(far));
        for (; n > compensated; n--)
        {
            // Each step is monotone, so it takes the ends of an interval to the ends of the next.
            double head = plainGap + ((2 * n) + 1),
                top = n * (n - s.hi - s.lo),
                nearInverse = 1 / (head - near),
                farInverse = 1 / (head - far),
                inverse = 1.001 * (nearInverse > farInverse ? nearInverse : farInverse);
            (near, far) = (top * nearInverse, top * farInverse);
            error = inverse * Fma(Math.Abs(top), Fma(error + Fma(2 * U, head, gap.error), inverse, 6 * U), n * s.error);
        }

        var rest = new Compensated(near, 0, x.error + s.error < 1e-13 ? Math.Abs(far - near) + error : double.NaN);
        for (; n > 0; n--)
        {
            rest = (n - s) * n / (gap + ((2 * n) + 1) - rest);
        }

        return gap + 1 - rest;
    }
}
