namespace TransseriesDsl.CompilerServices;

// The ratios of the minimal solutions of recurrences with three terms.
public readonly partial struct Compensated
{
    /// <summary>
    /// r(1), where r(n) = (p + slope·n)/(q + 2n - (s + slope·n)·r(n + 1)). The caller knows that every r(n) is between 0 and 1, and that a step
    /// with a positive s + slope·n keeps that interval. The numbers of steps are estimates; the bound tells if they were enough.
    /// </summary>
    /// <param name="p">The numerator at 0, which is at least -slope.</param>
    /// <param name="q">The first term of the denominator at 0.</param>
    /// <param name="s">The factor at 0.</param>
    /// <param name="slope">1, or 0 if <paramref name="s"/> is positive.</param>
    /// <param name="depth">The steps that make the start irrelevant.</param>
    /// <param name="compensated">The last steps, whose roundings weigh on the result.</param>
    private static Compensated MinimalRatio(in Compensated p, in Compensated q, in Compensated s, double slope, double depth, double compensated)
    {
        double n = Math.Floor(Math.Max(compensated, 2 - s.hi));
        if (!(depth + n < 4 * MostSteps))
        {
            return Failed;
        }

        // From n on the coefficients are sums of positive terms. r is a quotient top/bottom, from each end of its range. A change of r
        // reaches the next step times the factor and the square of the ratio of the bottoms, so the bounds are kept times bottom^2.
        (Compensated above, Compensated first, Compensated second) = (p + (slope * n), q + (2 * n), s + (slope * n));
        (double top, double bottom, double otherTop, double otherBottom, double width, double rounding) = (0, 1, 1, 1, 1, 0);
        for (double k = Math.Floor(depth); k > 0; k--)
        {
            double inverse = 1 / Fma(slope, k, above.hi),
                head = Fma(2, k, first.hi) * inverse,
                factor = Fma(slope, k, second.hi) * inverse;
            rounding = Fma(factor, rounding, bottom * Fma(head, bottom, factor * top));
            width *= factor;
            (top, bottom) = (bottom, Fma(head, bottom, -factor * top));
            (otherTop, otherBottom) = (otherBottom, Fma(head, otherBottom, -factor * otherTop));
        }

        // A coefficient has six roundings, and a step adds two.
        double doubt = (9 * U) + (above.error / above.hi) + (first.error / first.hi) + (second.error / second.hi),
            bound = ((doubt * rounding / bottom) + (1.01 * width / otherBottom)) / bottom;
        var ratio = new Compensated(top / bottom, 0, bound < 1e-6 && bottom < 1e150 ? Fma(U, top / bottom, bound) : double.NaN);
        for (; n > 0; n--)
        {
            ratio = (p + (slope * n)) / (q + (2 * n) - ((s + (slope * n)) * ratio));
        }

        return ratio;
    }
}
