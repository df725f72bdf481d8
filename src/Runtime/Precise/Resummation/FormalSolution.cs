namespace TransseriesDsl.Balls;

/// <summary>How the Borel sum of a series differs from a truncation, on a half plane.</summary>
/// <param name="errors">Bounds on the errors of w and its derivatives.</param>
/// <param name="tube">Bounds on the sum and its derivatives themselves.</param>
/// <param name="small">A bound on s.</param>
/// <param name="isAccurate">Whether the error is as small as was asked for.</param>
internal sealed class HalfPlaneBound(Magnitude[] errors, Magnitude[] tube, Magnitude small, bool isAccurate)
{
    public readonly Magnitude[] Errors = errors;
    public readonly Magnitude[] Tube = tube;
    public readonly Magnitude Small = small;
    public readonly bool IsAccurate = isAccurate;
}

/// <summary>The power series in s that solves a <see cref="NormalEquation"/>, and enclosures of its Borel sum far out.</summary>
/// <remarks>
/// In a direction that is no Stokes line, the sum has the series as its expansion on the closed half plane around that direction, and is the only
/// solution that has. Each mode grows along some ray that stays in the half plane, so the error of a truncation is an integral of πw from infinity.
/// That makes πw the fixed point of a map which sends a ball into its interior, in the norm that weighs with the power of t of the residual.
/// </remarks>
internal sealed class FormalSolution
{
    private readonly NormalEquation equation;
    private readonly Modes modes;
    private readonly int bits;
    private readonly Work work;

    // Entry j is the derivative of order j, times t^j.
    private readonly BoundedSeries.Written[] derivatives;
    private readonly BoundedSeries residual;

    public FormalSolution(NormalEquation equation, Spectrum spectrum, int bits, Work work)
    {
        (this.equation, modes, this.bits, this.work) = (equation, spectrum.Exponential, bits, work);
        derivatives = [.. Enumerable.Range(0, equation.Order + 1).Select(_ => new BoundedSeries.Written(default(ComplexBall)))];
        BoundedSeries Factor(NormalTerm term) => new BoundedSeries.Written([.. new ComplexBall[Excess(term)], term.Coefficient.WithPrecision(bits)]);
        residual = equation.On([.. derivatives], Factor, work).Residual;
    }

    /// <summary>For each derivative below the order of the equation, the coefficients of its truncation times that power of t.</summary>
    public Ball[][] Coefficients => [.. derivatives.Take(equation.Order).Select(series => series.Terms.Select(term => term.Re).ToArray())];

    private int Count => derivatives[0].Terms.Count;

    /// <summary>The truncation and its derivatives below the order of the equation.</summary>
    public ComplexBall[] At(ComplexBall time)
    {
        work.Spend(4 * Count * equation.Order * Patch.Cost(bits));
        time = time.WithPrecision(bits);
        ComplexBall small = equation.Small(time);
        return [.. derivatives.Take(equation.Order).Select((series, j) => series.At(small) / time.Pow(j))];
    }

    /// <summary>
    /// Adds terms, and bounds the error on the half plane whose edge passes through a point; null if the map is no contraction there.
    /// </summary>
    /// <param name="point">The point. The terms of earlier calls stay, and count as if this one had added them.</param>
    /// <param name="direction">The direction of the half plane, of any modulus.</param>
    /// <param name="mostTerms">At this many terms more than the proof needs, no more are added.</param>
    /// <param name="goal">Nor are they once the error is this many bits below the sum.</param>
    public HalfPlaneBound? Bound(ComplexBall point, ComplexBall direction, int mostTerms, int goal)
    {
        direction /= ((direction.Re * direction.Re) + (direction.Im * direction.Im)).Sqrt();
        Ball distance = ((point.Re * direction.Re) + (point.Im * direction.Im)).WithPrecision(Modes.Bits).Lower;
        Magnitude[] growth = Array.ConvertAll(modes.Rates, rate => rate * direction is { Re.Sign: <= 0 } turned ? turned.Im.Least : rate.Least);
        if (distance.Sign <= 0 || Array.Exists(growth, rate => rate.IsZero))
        {
            return null;
        }

        Magnitude[] lengths = Array.ConvertAll(growth, rate => Magnitude.PowerOfTwo(0) / rate);
        Magnitude small = equation.Small(distance).Bound;
        int least = LeastTerms(lengths);
        for (int count = Math.Max(least, Count); ; count = Math.Min(least + mostTerms, count + 4 + (count / 8)))
        {
            while (Count < count)
            {
                Extend();
            }

            // With the factor of the highest derivative and the map's slope at 1/2, four times the residual bounds πw.
            Magnitude defect = (residual.Tail(Count, small) * small.Pow(equation.Zeros * equation.Root)).Scale(2);
            Magnitude[] gains = Gains(lengths, distance.Bound, Count),
                errors = Array.ConvertAll(gains, gain => gain * defect),
                sizes = [.. derivatives.Select((series, j) => series.Tail(0, small) * small.Pow(j * equation.Root))];
            bool isAccurate = !(errors[0] > sizes[0].Scale(-goal));
            if (isAccurate || Count >= least + mostTerms)
            {
                Magnitude[] tube = [.. sizes.Zip(errors, (a, b) => a + b)];
                Magnitude slope = modes.Coupling(small, tube, lengths) + PowerCoupling(gains, small, tube, _ => true);
                return slope < equation.LeastLead(small, tube).Scale(-1) ? new(errors, tube, small, isAccurate) : null;
            }
        }
    }

    /// <summary>The power of s by which a term, on power series, is smaller than the dominant ones.</summary>
    private int Excess(NormalTerm term) => term.Shift + (equation.Root * (term.Weight - equation.Zeros));

    /// <summary>Solves for the next coefficient, which only the dominant linear terms hold at its own order.</summary>
    private void Extend()
    {
        int k = Count;
        work.Spend(equation.Terms.Length + (equation.Order * Patch.Cost(bits)));
        var factors = new Ball[derivatives.Length];
        for (int j = 0; j < factors.Length; j++)
        {
            factors[j] = j == 0 ? Ball.From(1, bits) : factors[j - 1] * (-k - ((j - 1) * equation.Root)) / equation.Root;
        }

        Ball indicial = equation.Terms.Where(term => term.Linear >= 0 && Excess(term) == 0)
            .Aggregate(default(Ball), (sum, term) => sum + (term.Coefficient * factors[term.Linear]));
        if (indicial.Sign == 0)
        {
            throw NormalEquation.OutOfReach("a coefficient of its series is free, or brings a logarithm");
        }

        ComplexBall coefficient = -residual[k] / indicial;
        for (int j = 0; j < factors.Length; j++)
        {
            derivatives[j].Terms.Add(coefficient * factors[j]);
        }
    }

    /// <summary>
    /// Bounds each derivative of the error where πw is at most 1. A mode integrates over a length; below the multiplicity of the root 0,
    /// each order integrates a power of t that is at least as steep as the first term that is left out.
    /// </summary>
    private Magnitude[] Gains(Magnitude[] lengths, Magnitude distance, int count)
    {
        var gains = new Magnitude[equation.Order + 1];
        Magnitude length = distance * ((Ball)equation.Root / count).Bound;
        for (int k = equation.Order; k >= 0; k--)
        {
            Magnitude direct = k == equation.Order ? Magnitude.PowerOfTwo(0) : default;
            gains[k] = k >= equation.Zeros ? direct + modes.Gain(k, lengths) : gains[k + 1] * length;
        }

        return gains;
    }

    /// <summary>What the derivatives below the multiplicity of the root 0 add to the slope of the map.</summary>
    private Magnitude PowerCoupling(Magnitude[] gains, Magnitude small, Magnitude[] tube, Func<NormalTerm, bool> counts) =>
        Enumerable.Range(0, equation.Zeros).Aggregate(default(Magnitude), (sum, k) => sum + (equation.Slope(k, small, tube, counts) * gains[k]));

    /// <summary>So many terms make the residual smaller than each derivative, and than the powers that solve the homogeneous equation.</summary>
    private int LeastTerms(Magnitude[] lengths)
    {
        Magnitude one = Magnitude.PowerOfTwo(0);
        int count = ((equation.Order + 1) * equation.Root) + 1;
        while (PowerCoupling(Gains(lengths, one, count), one, new Magnitude[derivatives.Length], IsDominant) > Magnitude.PowerOfTwo(-2))
        {
            work.Spend(count);
            count += 1 + (count / 4);
        }

        return count;

        bool IsDominant(NormalTerm term) => term.Linear >= 0 && Excess(term) == 0;
    }
}
