namespace TransseriesDsl.CompilerServices;

// The sample point, at which parametric constants are ordered and shown not to vanish.
internal sealed partial class Assumptions
{
    private const int SampleAttempts = 400;

    private Dictionary<Atom, Rational>? sample;

    /// <summary>A value of the parameter at one point, unremarkable and the same on every machine, at which all facts hold.</summary>
    public Rational Sample(Atom parameter)
    {
        if (boundSamples.TryGetValue(parameter, out Rational inRange))
        {
            return inRange;
        }

        for (int attempt = 0; sample is null || !sample.ContainsKey(parameter); attempt++)
        {
            if (attempt == SampleAttempts)
            {
                throw new TransseriesException(Failure.Undecided, "no values of the parameters were found that meet all assumptions");
            }

            TrySample(attempt);
        }

        return sample[parameter];
    }

    /// <summary>Whether a point is found at which one more fact holds too. Without one, the fact could not be assumed either.</summary>
    private bool CanHold(Element value, Signs signs)
    {
        Dictionary<Atom, Rational>? chosen = sample;
        facts.Add((value, signs));
        try
        {
            sample = null;
            for (int attempt = 0; sample is null && attempt < SampleAttempts; attempt++)
            {
                TrySample(attempt);
            }

            return sample is not null;
        }
        finally
        {
            facts.RemoveAt(facts.Count - 1);
            sample = chosen;
            known.Clear();
            field.Constants.Numerics.Forget();
        }
    }

    private void TrySample(int attempt)
    {
        ConstantNumerics numerics = field.Constants.Numerics;
        sample = [];
        numerics.Forget();
        long seed = 1 + (7919L * attempt);
        Rational Fraction() => new(1 + ((seed = ((seed * 48271) + 611953) % 1000003) % 1000002), 1000003);

        foreach (ConstantAtom parameter in parameters.Where(parameter => parameter.Range is null))
        {
            Rational? low = null,
                high = null;
            foreach (
                (Element at, int side, _) in Bounds(parameter)
                    .Where(bound => parameters.All(other => sample.ContainsKey(other) || !Mentions(bound.At, other)))
            )
            {
                Rational end = numerics.Evaluate(at, 96) is { IsFinite: true } ball ? ball.Midpoint : default;
                (low, high) = side > 0 ? (low is null || end > low ? end : low, high) : (low, high is null || end < high ? end : high);
            }

            Rational fraction = Fraction(),
                reach = fraction * ((Rational)10).Pow(attempt < 8 ? 0 : (int)(seed % 9) - 3);
            sample[parameter] =
                low is { } a && high is { } b
                    ? a + ((b - a) * fraction)
                    : low + reach ?? high - reach ?? (attempt == 0 || seed % 2 == 0 ? reach : -reach);
        }

        if (!facts.All(fact => numerics.Evaluate(fact.Value, 192).Sign is not 0 and var sign && (Of(sign) & fact.Signs) != 0))
        {
            sample = null;
            numerics.Forget();
        }
    }
}
