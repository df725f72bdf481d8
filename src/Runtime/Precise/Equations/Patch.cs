using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Balls;

/// <summary>A closed disc in which the solution is analytic, and how far each component can be there from its value at the centre.</summary>
internal sealed class AnalyticDisc(Magnitude radius, Magnitude[] deviations)
{
    public readonly Magnitude Radius = radius;
    public readonly Magnitude[] Deviations = deviations;
}

/// <summary>
/// The solution of y' = F(z, y) around one point, for a rational F: its Taylor series, and the discs that bound it.
/// F takes z, the components and its constants, in that order.
/// </summary>
internal sealed class Patch
{
    private const int Bounding = -1;

    private readonly Func<Jet[], Jet[]> field;
    private readonly Jet[] inputs;
    private readonly Jet[] slopes;
    private readonly List<Jet> results = [];
    private readonly int bits;
    private readonly Work work;

    // What the operators do in the present run of F: compute this coefficient with this precision, or bound.
    private int order;
    private int precision;
    private int cursor;
    private bool knownDivisorVanishes;
    private bool divisorVanishes;

    public Patch(Func<Jet[], Jet[]> field, ComplexBall center, ComplexBall[] values, Ball[] constants, int bits, Work work)
    {
        this.field = field;
        this.work = work;
        this.bits = precision = bits;
        Center = center;
        Values = values;
        inputs = new Jet[1 + values.Length + constants.Length];
        inputs[0] = new Jet(this, 1, true).Append(center).Append((Ball)1);
        for (int i = 0; i < inputs.Length - 1; i++)
        {
            inputs[i + 1] =
                i < values.Length
                    ? new Jet(this, Jet.Unbounded, false).Append(values[i])
                    : new Jet(this, 0, true).Append(constants[i - values.Length]);
            Scale = i < values.Length && Scale < inputs[i + 1].Bound ? inputs[i + 1].Bound : Scale;
        }

        slopes = field(inputs);
        AppendOrder();
    }

    public ComplexBall Center { get; }

    public ComplexBall[] Values { get; }

    /// <summary>The size of the largest component.</summary>
    public Magnitude Scale { get; }

    /// <summary>Whether n coefficients take n^2 products, not n.</summary>
    public bool IsDense { get; private set; }

    public bool IsFinite => Array.TrueForAll(slopes, slope => slope[0].IsFinite) && Array.TrueForAll(Values, value => value.IsFinite);

    /// <summary>The disc that <see cref="Evaluate"/> relies on.</summary>
    public AnalyticDisc? AnalyticDisc { get; set; }

    /// <summary>The series is summed within the disc's radius over 2 to this power: the cheapest way to cover a distance.</summary>
    public int Margin => IsDense ? 3 : 2;

    public Magnitude Step => AnalyticDisc!.Radius.Scale(-Margin);

    /// <summary>The steps of a product of two balls.</summary>
    public static long Cost(long bits) => 3 + (bits >> 8) + ((bits * bits) >> 18);

    public ComplexBall Coefficient(int component, int k)
    {
        Extend(k, 0, 0);
        return inputs[component + 1][k];
    }

    /// <summary>The components at a point within <see cref="Step"/>. Cauchy's estimate bounds the tail.</summary>
    public ComplexBall[] Evaluate(ComplexBall offset)
    {
        Magnitude ratio = offset.Bound / AnalyticDisc!.Radius;
        long growth = Growth(AnalyticDisc.Deviations) + 8;
        int count = 0;
        Magnitude tail = ratio.Scale(1);
        for (; !tail.IsZero && tail.Exponent > -bits - growth - Math.Max(0, -ratio.Exponent); count++)
        {
            tail *= ratio;
        }

        Extend(count, Margin, (int)growth);
        work.Spend(count * Values.Length * Cost(bits));
        var values = new ComplexBall[Values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            ComplexBall sum = default;
            for (int k = count; k >= 0; k--)
            {
                sum = (sum * offset) + inputs[i + 1][k];
            }

            Ball error = (AnalyticDisc.Deviations[i] * tail).ToBall();
            values[i] = new(
                sum.Re.Widen(error),
                offset.IsReal && Center.IsReal && Array.TrueForAll(Values, value => value.IsReal) ? default : sum.Im.Widen(error)
            );
        }

        return values;
    }

    /// <summary>
    /// Ever larger discs, by integrating a majorant of F along the radius. If D bounds the deviations at radius r,
    /// and D + h sup |F| is at most E over the disc r + h and the deviations E, then Picard's iterates stay within E.
    /// </summary>
    /// <param name="target">The radius at which to stop.</param>
    /// <param name="longest">The longest step.</param>
    /// <param name="steps">The most steps.</param>
    /// <param name="growth">The growth of the solution, in bits, at which to stop.</param>
    public List<AnalyticDisc> Discs(Magnitude target, Magnitude longest, int steps, long growth)
    {
        var discs = new List<AnalyticDisc>();
        var disc = new AnalyticDisc(default, new Magnitude[Values.Length]);
        Magnitude step = longest;
        for (int failures = 0; discs.Count < steps && disc.Radius < target && step > disc.Radius.Scale(-24) && failures < 200;)
        {
            Magnitude radius = disc.Radius + step;
            if (Enclose(disc.Deviations, radius, step + radius.Scale(-28)) is not { } deviations)
            {
                // The first radius may be far smaller than asked for.
                step = step.Scale(-1 - (failures++ / 8));
                continue;
            }

            if (discs.Count > 0 && Growth(deviations) > growth)
            {
                break;
            }

            failures = 0;
            discs.Add(disc = new AnalyticDisc(radius, deviations));
            step += step.Scale(-2);
            step = step < longest ? step : longest;
        }

        return discs;
    }

    /// <summary>Whether the divisors that depend on the variable alone are proved to have no zero in a disc.</summary>
    public bool IsRegularWithin(Magnitude radius)
    {
        Bound(radius, new Magnitude[Values.Length]);
        return !knownDivisorVanishes;
    }

    public Jet Apply(char operation, Jet a, Jet b)
    {
        if (order == 0)
        {
            int degree =
                operation == '*' ? a.Degree + b.Degree
                : operation == '/' && b.Degree > 0 ? Jet.Unbounded
                : Math.Max(a.Degree, b.Degree);
            IsDense |= b.Degree == Jet.Unbounded && (operation == '/' || (operation == '*' && a.Degree == Jet.Unbounded));
            results.Add(new Jet(this, degree, a.IsKnown && b.IsKnown));
        }

        Jet result = results[cursor++];
        if (order != Bounding)
        {
            return order > result.Degree
                ? result
                : result.Append(
                    operation switch
                    {
                        'n' => -a[order],
                        '+' => a[order] + b[order],
                        '-' => a[order] - b[order],
                        '*' => Convolution(a, b, 0),
                        _ => (a[order] - Convolution(b, result, 1)).WithPrecision(precision) / b[0].WithPrecision(precision),
                    }
                );
        }

        Magnitude least = operation == '/' ? b.Least.MinusRoundedDown(b.Deviation) : default;
        bool vanishes = operation == '/' && least.IsZero;
        divisorVanishes |= vanishes;
        knownDivisorVanishes |= vanishes && b.IsKnown;
        result.Deviation = operation switch
        {
            'n' => a.Deviation,
            '*' => (a.Bound * b.Deviation) + (a.Deviation * (b.Bound + b.Deviation)),
            '/' => vanishes ? default : (a.Deviation + (result.Bound * b.Deviation)) / least,
            _ => a.Deviation + b.Deviation,
        };

        // Repeated squaring would otherwise overflow the exponent.
        if (!result.Deviation.IsZero && Math.Abs(result.Deviation.Exponent) > Ball.MaxExponent)
        {
            divisorVanishes |= result.Deviation.Exponent > 0;
            result.Deviation = Magnitude.PowerOfTwo(-Ball.MaxExponent);
        }

        return result;
    }

    private long Growth(Magnitude[] deviations)
    {
        long growth = 0;
        foreach (Magnitude deviation in deviations)
        {
            growth = deviation.IsZero ? growth : Math.Max(growth, deviation.Exponent - (Scale.IsZero ? 0 : Scale.Exponent));
        }

        return Math.Min(growth, 2L * bits);
    }

    private Magnitude[]? Enclose(Magnitude[] before, Magnitude radius, Magnitude step)
    {
        Magnitude[] trial = [.. before];
        for (int attempt = 0; attempt < before.Length + 3; attempt++)
        {
            Bound(radius, trial);
            var after = new Magnitude[before.Length];
            bool holds = true;
            for (int i = 0; i < before.Length; i++)
            {
                Magnitude gain = step * (slopes[i].Bound + slopes[i].Deviation);
                after[i] = before[i] + gain;
                holds &= !(after[i] > trial[i]);
                trial[i] = after[i] + gain.Scale(-2);
            }

            if (holds || divisorVanishes)
            {
                return divisorVanishes ? null : after;
            }
        }

        return null;
    }

    private void Bound(Magnitude radius, Magnitude[] deviations)
    {
        work.Spend(2 + (results.Count / 2));
        inputs[0].Deviation = radius;
        for (int i = 0; i < deviations.Length; i++)
        {
            inputs[i + 1].Deviation = deviations[i];
        }

        divisorVanishes = knownDivisorVanishes = false;
        Run(Bounding);
    }

    // Coefficient k will be multiplied by something below 2^(-k margin), so it needs that many bits fewer.
    private void Extend(int count, int margin, int spare)
    {
        while (inputs[1].Terms.Count <= count)
        {
            int k = inputs[1].Terms.Count - 1;
            precision = (int)Math.Max(48, Math.Min(bits, bits + spare + 16 - ((long)k * margin)));
            Run(k);
            AppendOrder();
        }
    }

    private void Run(int mode)
    {
        order = mode;
        cursor = 0;
        field(inputs);
    }

    private void AppendOrder()
    {
        work.Spend(results.Count + (4 * Values.Length));
        for (int i = 0; i < Values.Length; i++)
        {
            inputs[i + 1].Append(slopes[i][order] / Ball.From(order + 1, precision));
        }
    }

    // The sum of a[j] b[order - j] from a first j. A square needs only half of its products.
    private ComplexBall Convolution(Jet a, Jet b, int first)
    {
        first = Math.Max(first, order - b.Degree);
        int last = Math.Min(a == b ? order / 2 : order, a.Degree);
        work.Spend(Math.Max(0, last - first + 1) * Cost(precision) * (Center.IsReal ? 1 : 4));
        ComplexBall sum = default;
        for (int j = first; j <= last; j++)
        {
            sum = a == b && 2 * j == order ? sum + sum : sum;
            ComplexBall left = a[j],
                right = b[order - j];
            sum = left.IsExactZero || right.IsExactZero ? sum : sum + (left.WithPrecision(precision) * right.WithPrecision(precision));
        }

        return a == b && order % 2 == 1 ? sum + sum : sum;
    }
}
