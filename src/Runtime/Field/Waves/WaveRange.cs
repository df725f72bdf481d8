using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The range of a wave. The triangle inequality gives exact bounds, also with parameters; where they do not suffice,
/// ball arithmetic covers the torus. Single values only ever show that a sign is taken.
/// </summary>
internal sealed class WaveRange(Field field)
{
    private readonly Dictionary<Element, Signs> signs = [];
    private readonly HashSet<Element> awayFromZero = [];

    private Assumptions Assumptions => @field.Constants.Assumptions;

    /// <summary>The signs that a real wave may have. Without <see cref="Signs.Zero"/>, it stays away from zero.</summary>
    public Signs SignsOf(Element wave)
    {
        if (!wave.IsWave)
        {
            return Assumptions.SignsOf(wave);
        }

        if (!signs.TryGetValue(wave, out Signs found))
        {
            (Element factor, Element rest) = SplitParameters(wave);
            signs[wave] = found = Assumptions.Multiply(Assumptions.SignsOf(factor), Deduce(rest));
        }

        return found;
    }

    /// <summary>The one sign of a wave.</summary>
    /// <exception cref="TransseriesException">It has none, or none is proved.</exception>
    public int Sign(Element wave)
    {
        if (!field.Waves.IsReal(wave))
        {
            throw new TransseriesException(Failure.Undefined, $"the wave {Printer.Abridge(wave)} is not real");
        }

        (Element factor, Element rest) = SplitParameters(wave);
        return SignsOf(rest) switch
        {
            Signs.Positive => field.Sign(factor),
            Signs.Negative => -field.Sign(factor),
            _ => throw Obstacle(rest, rest),
        };
    }

    /// <summary>Makes sure that the reciprocal of a wave is bounded.</summary>
    /// <exception cref="TransseriesException">It is not, or that is not proved.</exception>
    public void RequireAwayFromZero(Element wave)
    {
        if (awayFromZero.Contains(wave))
        {
            return;
        }

        (Element factor, Element rest) = SplitParameters(wave);
        _ = field.Lead(factor);
        Element numerator = Element.From(rest.Numerator);
        if (rest.Numerator.Terms is not [var (product, _)] || product.Factors.Any(power => power.Atom.Level is not null && !power.Atom.IsPositive))
        {
            Element real = field.Waves.IsReal(rest) ? rest : numerator * Waves.Conjugate(numerator);
            if ((SignsOf(real) & Signs.Zero) != 0)
            {
                throw Obstacle(rest, real);
            }
        }

        awayFromZero.Add(wave);
    }

    /// <summary>Whether a complex wave is proved to stay away from the negative real axis and from zero.</summary>
    public bool AvoidsCut(Element wave) =>
        wave.IsParametric
            ? Waves.Parts(wave) is var (re, im) && (SignsOf(re) == Signs.Positive || (SignsOf(im) & Signs.Zero) == 0)
            : new Torus(field, wave).Cover(ball => ball.Re.Sign > 0 || ball.Im.Sign != 0) is not null;

    /// <summary>Constants that enclose a real wave, and keep its sign if it has one; null if none were found.</summary>
    public (Element Low, Element High)? Bounds(Element wave)
    {
        if (!wave.IsWave)
        {
            return (wave, wave);
        }

        (Element Low, Element High)? exact = ByTriangle(wave);
        Signs sign = SignsOf(wave);
        if (wave.IsParametric || (exact is var (low, high) && Between(low, high) == sign))
        {
            return exact;
        }

        List<ComplexBall>? cover = new Torus(field, wave).Cover(ball =>
            (ball.Re.Sign != 0 || (sign & Signs.Zero) != 0) && ball.Re.Error.UpperExponent < Math.Max(-3, ball.Re.UpperExponent - 3)
        );
        if (cover is null)
        {
            return exact;
        }

        Rational least = cover.Min(ball => ball.Re.Midpoint - ball.Re.Radius),
            most = cover.Max(ball => ball.Re.Midpoint + ball.Re.Radius);
        return (least.Sign < 0 && (sign & Signs.Negative) == 0 ? 0 : least, most.Sign > 0 && (sign & Signs.Positive) == 0 ? 0 : most);
    }

    /// <summary>
    /// The signs that a real wave is proved to take for ever, for some allowed parameters.
    /// <see cref="Signs.Zero"/> says that it comes arbitrarily close to zero.
    /// </summary>
    public Signs Witnessed(Element wave)
    {
        Signs seen = Signs.None;
        foreach (ComplexBall value in WaveValues.Samples(field, wave).TakeWhile(_ => seen != (Signs.Positive | Signs.Negative)))
        {
            seen |= Assumptions.Of(value.Re.Sign) & ~Signs.Zero;
        }

        bool isContinuous = !field.Waves.Within(wave).Any(Cycles.IsCycle);
        if (!isContinuous && wave.Atoms.All(atom => atom.Level is null || Cycles.IsCycle(atom)) && Cycles.Values(wave) is { } values)
        {
            return values.Aggregate(seen, (all, value) => all | Assumptions.Of(field.Constants.SampleSign(value)));
        }

        if (ReachesItsBounds(wave) && ByTriangle(wave) is var (low, high))
        {
            seen |= Assumptions.Of(field.Constants.SampleSign(low)) | Assumptions.Of(field.Constants.SampleSign(high));
        }

        return isContinuous && (seen & ~Signs.Zero) == (Signs.Positive | Signs.Negative) ? Signs.Any : seen;
    }

    /// <summary>A wave as a constant that holds parameters, times a rest that may hold none.</summary>
    public static (Element Factor, Element Wave) SplitParameters(Element wave)
    {
        if (!wave.IsParametric)
        {
            return (Element.One, wave);
        }

        Denominator constant = wave.Denominator.Where(factor => !Element.From(factor).IsWave);
        Polynomial first = wave.Numerator.Collect(atom => atom.Level is not null || ComplexConstants.IsComplex(atom))[0].Coefficient;
        Element factor = Element.Create(first, constant);
        return wave / factor is { IsParametric: false } rest ? (factor, rest) : (Element.One, wave);
    }

    private Signs Between(Element low, Element high)
    {
        Signs below = Assumptions.SignsOf(low),
            above = Assumptions.SignsOf(high);
        bool holdsZero = below != Signs.Positive && above != Signs.Negative;
        return (below & Signs.Negative) | (above & Signs.Positive) | (holdsZero ? Signs.Zero : 0);
    }

    private Signs Deduce(Element wave)
    {
        if (Cycles.Period(wave) > 1 && Cycles.Values(wave) is { } values)
        {
            return values.Aggregate(Signs.None, (all, value) => all | (field.IsZero(value) ? Signs.Zero : SignsOf(value)));
        }

        foreach ((Polynomial factor, int power) in wave.Denominator.Factors)
        {
            if (field.Waves.RealMultiple(factor) is { } divisor && SignsOf(divisor) is (Signs.Positive or Signs.Negative) and var own)
            {
                return Assumptions.Multiply(power % 2 == 0 ? Signs.Positive : own, SignsOf(wave * divisor.Pow(power)));
            }
        }

        Signs bounded = ByTriangle(wave) is var (low, high) ? Between(low, high) : Signs.Any;
        if ((bounded & Signs.Zero) == 0 || wave.IsParametric || (Witnessed(wave) is var seen && (seen & Signs.Zero) != 0))
        {
            return bounded;
        }

        int sign = (seen & Signs.Positive) != 0 ? 1 : -1;
        if (new Torus(field, wave).Cover(ball => ball.Re.Sign == sign) is not null)
        {
            return Assumptions.Of(sign);
        }

        bool onlyTouches = WaveRoots.OddPart(wave) is { } odd
            && (!odd.IsWave || new Torus(field, odd).Cover(ball => ball.Re.Sign != 0 || ball.Im.Sign != 0) is not null);
        return onlyTouches && seen != Signs.None ? Assumptions.Of(sign) | Signs.Zero : bounded;
    }

    /// <summary>For a sum of harmonics: its mean, less and plus the sum of their moduli.</summary>
    private (Element Low, Element High)? ByTriangle(Element wave)
    {
        if (Waves.Harmonics(wave) is not { } harmonics)
        {
            return null;
        }

        Element mean = ElementSum.Of(harmonics.Where(term => term.Harmonic.IsOne).Select(term => term.Factor));
        Element reach = ElementSum.Of(harmonics.Where(term => !term.Harmonic.IsOne).Select(term => ComplexConstants.Abs(field, term.Factor)));
        return (mean - reach, mean + reach);
    }

    /// <summary>Whether each pair of opposite harmonics has an axis of its own, so that the triangle inequality is sharp.</summary>
    private bool ReachesItsBounds(Element wave)
    {
        if (Waves.Harmonics(wave) is not { } harmonics || wave.Atoms.Any(Cycles.IsCycle))
        {
            return false;
        }

        var torus = new Torus(field, wave);
        int[][] axes = [.. harmonics.Where(term => !term.Harmonic.IsOne).Select(term => torus.AxesOf(term.Harmonic).ToArray())];
        return axes.All(own => own.Any(axis => axes.Count(other => other.Contains(axis)) == 2));
    }

    /// <summary>Why a wave has no sign, given a real one with the same zeros.</summary>
    private TransseriesException Obstacle(Element wave, Element real)
    {
        string text = Printer.Abridge(wave);
        if (real.IsParametric && ByTriangle(real) is ({ IsParametric: true } low, _) && (Assumptions.SignsOf(low) & Signs.Positive) != 0)
        {
            return Assumptions.Open(low, $"whether the wave {text} stays away from zero", ">");
        }

        return Witnessed(real) switch
        {
            Signs.Positive | Signs.Negative => Waves.Oscillates($"the wave {text} changes sign for ever"),
            var seen when (seen & Signs.Zero) != 0 => Waves.Oscillates($"the wave {text} reaches zero for ever"),
            _ when real.IsParametric => new TransseriesException(Failure.Undecided, $"it cannot be decided whether the wave {text} reaches zero"),
            _ => Waves.Oscillates($"the wave {text} reaches zero, or comes too close to it to tell"),
        };
    }
}
