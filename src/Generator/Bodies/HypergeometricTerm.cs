using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>The sequence First Ratio^k (a1)_k (a2)_k ... / ((b1)_k (b2)_k ...), where (a)_k is a (a + 1) ... (a + k - 1).</summary>
/// <param name="First">The term for k = 0.</param>
/// <param name="Ratio">The base of the power.</param>
/// <param name="Rising">The a with positive powers, and the b with negative ones.</param>
internal sealed record HypergeometricTerm(Factorisation First, Factorisation Ratio, IReadOnlyList<(Affine Start, int Power)> Rising)
{
    /// <summary>A loop often begins after the first terms of its series, which it writes out.</summary>
    private const int MostSkippedTerms = 3;

    /// <summary>Two rising factorials whose starts are no further apart are written as the rational function that their quotient is.</summary>
    private const int MostShift = 8;

    /// <summary>The power of k by which the quotient of two neighbours grows.</summary>
    public int Growth => Rising.Sum(factor => factor.Power);

    /// <summary>A power of -1 that stands by itself marks a sum as alternating.</summary>
    private Factorisation Sign => Factorisation.Of(Ratio.Scale.Sign < 0 ? -1 : 1);

    public static HypergeometricTerm operator *(HypergeometricTerm a, HypergeometricTerm b)
    {
        List<(Affine Start, int Power)> rising = [.. a.Rising];
        foreach ((Affine start, int power) in b.Rising)
        {
            int same = rising.FindIndex(other => (other.Start - start).Value == 0);
            if (same < 0)
            {
                rising.Add((start, power));
            }
            else
            {
                rising[same] = (start, rising[same].Power + power);
            }
        }

        return new(a.First * b.First, a.Ratio * b.Ratio, [.. rising.Where(factor => factor.Power != 0)]);
    }

    public static HypergeometricTerm Constant(Factorisation value) => new(value, Factorisation.Of(1), []);

    /// <summary>The sequence (start)_k.</summary>
    public static HypergeometricTerm RisingFrom(Affine start) => new(Factorisation.Of(1), Factorisation.Of(1), [(start, 1)]);

    /// <summary>The sequence k + start, which is start (start + 1)_k/(start)_k.</summary>
    public static HypergeometricTerm Linear(Affine start) => new(Factorisation.Of(start), Factorisation.Of(1), [(start + 1, 1), (start, -1)]);

    public HypergeometricTerm Pow(int power) =>
        new(First.Pow(power), Ratio.Pow(power), [.. Rising.Select(factor => (factor.Start, factor.Power * power))]);

    /// <summary>The term, in gamma functions.</summary>
    public Phrase At(Phrase index, PhraseAlgebra algebra) => algebra.Times(algebra.Of(First), Relative(index, algebra.Of(Ratio * Sign), algebra));

    /// <summary>The sum of all terms: a function of the formula language if there is one. Null if no evaluator could bound its tail.</summary>
    /// <param name="algebra">Makes the phrases.</param>
    /// <param name="isNeeded">Where the sum is used.</param>
    public Phrase? Total(PhraseAlgebra algebra, Condition isNeeded)
    {
        Phrase skipped = algebra.Number(0);
        HypergeometricTerm? whole = this;
        for (int count = 0; whole is not null && count <= MostSkippedTerms; count++)
        {
            if (whole.Named(algebra) is { } function)
            {
                return algebra.Plus(skipped, algebra.Times(algebra.Of(whole.First), function));
            }

            whole = whole.WithEarlierTerm();
            skipped = whole is null ? skipped : algebra.Plus(skipped, algebra.Of(whole.First * Factorisation.Of(-1)));
        }

        if (Reduced().Gammas.Exists(factor => factor.Power > 0))
        {
            return null;
        }

        // An evaluator computes both sides of a choice, and takes long over a sum that diverges or has powers of zero. So where
        // the sum is not needed, it gets a base for which it is quick.
        Computed index = algebra.Step(BodyOperation.Index);
        Phrase size = algebra.Of(Ratio * Sign);
        Condition hasTerms = Ratio.Factors.Count == 0 ? Condition.True : PhraseAlgebra.IsPositive(algebra.Apply("Abs(a)", size));
        Phrase harmless = Ratio.Factors.Count == 0 ? size : algebra.Either(isNeeded.And(hasTerms), size, algebra.Number(new(1, 1000)));
        Phrase sum = algebra.Step(BodyOperation.Summation, Relative(index, harmless, algebra), index);
        return algebra.Times(algebra.Of(First), algebra.Either(hasTerms, sum, algebra.Number(1)));
    }

    /// <summary>The term over the first, given the base of the power without <see cref="Sign"/>.</summary>
    private Phrase Relative(Phrase index, Phrase size, PhraseAlgebra algebra)
    {
        Phrase Gamma(Affine start) => algebra.Apply("gamma(a)", algebra.Of(start));
        Phrase Raised(Phrase value) => Affine.Of(value).Value == 1 ? value : algebra.Apply("a^b", value, index);

        Phrase term = algebra.Times(Raised(algebra.Of(Sign)), Raised(size));
        (List<(Affine Start, int Power)> gammas, List<(Affine Start, int Power)> linear) = Reduced();
        foreach ((Affine start, int power) in gammas)
        {
            algebra.GammaArguments.Add(start);
            term = algebra.Times(term, algebra.Power(algebra.Times(Gamma(Affine.Of(index) + start), algebra.Power(Gamma(start), -1)), power));
        }

        foreach ((Affine start, int power) in linear)
        {
            term = algebra.Times(term, algebra.Power(algebra.Of(Affine.Of(index) + start), power));
            term = algebra.Times(term, algebra.Power(algebra.Of(start), -power));
        }

        return term;
    }

    /// <summary>The rising factorials one by one, but for those that cancel to factors (k + start)/start.</summary>
    private (List<(Affine Start, int Power)> Gammas, List<(Affine Start, int Power)> Linear) Reduced()
    {
        List<(Affine Start, int Power)> gammas =
        [
            .. Rising.SelectMany(factor => Enumerable.Repeat((factor.Start, Math.Sign(factor.Power)), Math.Abs(factor.Power))),
        ];
        List<(Affine Start, int Power)> linear = [];
        foreach ((Affine upper, _) in gammas.FindAll(factor => factor.Power > 0))
        {
            int partner = gammas.FindIndex(other =>
                other.Power < 0 && (other.Start - upper).Value is { IsInteger: true } gap && gap.Abs() <= MostShift
            );
            if (partner >= 0)
            {
                Affine lower = gammas[partner].Start;
                int shift = (int)(lower - upper).Constant;
                linear.AddRange(Enumerable.Range(0, Math.Abs(shift)).Select(i => ((shift > 0 ? upper : lower) + i, -Math.Sign(shift))));
                gammas.RemoveAt(partner);
                gammas.Remove((upper, 1));
            }
        }

        return (gammas, linear);
    }

    /// <summary>The sum of the terms over the first, if the language has a name for it. Those series divide by k!, which is (1)_k.</summary>
    private Computed? Named(PhraseAlgebra algebra)
    {
        IReadOnlyList<(Affine Start, int Power)> rising = (this * RisingFrom(Affine.Of(1))).Rising;
        Phrase[] Side(int sign) => [.. rising.SelectMany(factor => Enumerable.Repeat(algebra.Of(factor.Start), Math.Max(0, sign * factor.Power)))];

        Phrase z = algebra.Of(Ratio);
        return (Side(1), Side(-1)) switch
        {
            ([], []) => algebra.Apply("Exp(a)", z),
            ([var a], []) => algebra.Apply("(1 - b)^(-a)", a, z),
            ([], [var b]) => algebra.Apply("hyp0f1(a, b)", b, z),
            ([var a], [var b]) => algebra.Apply("hyp1f1(a, b, c)", a, b, z),
            ([var a, var b], [var c]) => algebra.Apply("hyp2f1(a, b, c, d)", a, b, c, z),
            _ => null,
        };
    }

    /// <summary>The same sequence from k = -1 on; null if that term is zero or infinite.</summary>
    private HypergeometricTerm? WithEarlierTerm()
    {
        (Affine Start, int Power)[] lower = [.. Rising.Select(factor => (factor.Start + -1, factor.Power))];
        return Ratio.Scale.IsZero || lower.Any(factor => factor.Start.Value == 0)
            ? null
            : new(lower.Aggregate(First * Ratio.Pow(-1), (term, factor) => term * Factorisation.Of(factor.Start).Pow(-factor.Power)), Ratio, lower);
    }
}
