using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The integral and the sum of a modelled function from the threshold on. Its terms X^a log(X)^b are summed in closed form,
/// as finite parts where they diverge; all else is bounded.
/// </summary>
internal sealed class PowerLogs(TailEnclosures tails, TailModel model, int bits)
{
    /// <summary>
    /// A bound is compared with the power of X that has this share of its margin of convergence, which leaves the rest to logarithms.
    /// </summary>
    private static readonly Rational Share = new(15, 16);

    private Field Field => tails.Field;

    /// <summary>The terms that are summed in closed form.</summary>
    private Element Closed =>
        ElementSum.Of(model.Terms.Where(term => IsClosed(term.Monomial)).Select(term => term.Coefficient * Element.From(term.Monomial)));

    /// <summary>The terms Coefficient * X^Power * log(X)^Logs of a sum of such.</summary>
    public static IEnumerable<(Element Coefficient, Exponent Power, Exponent Logs)> Of(Field field, Element value) =>
        value
            .Numerator.Collect(atom => atom.Level is not null)
            .Select(term =>
                (
                    Element.Create(term.Coefficient, value.Denominator),
                    term.Product[field.X],
                    term.Product.Where(atom => atom != field.X).Factors.FirstOrDefault().Exponent
                )
            );

    /// <summary>The terms from 1/X up, if they are powers of X times polynomials in log X; else null.</summary>
    public static Element? DivergentTerms(Field field, Element value)
    {
        while (value.Level is { } level && Scale.IsBelow(field.X, level))
        {
            Series steep = field.Expander.Expand(value, level);
            if (steep.Through(0).Exists(block => !block.Exponent.IsZero && !field.IsZero(block.Value)))
            {
                return null;
            }

            value = steep[0];
        }

        Element divergent = Element.Zero;
        foreach ((Exponent exponent, Element block) in field.Expander.Expand(value, field.X).Through(1))
        {
            if (block.Level is not null && (Univariate.In(block, field.Logarithm(1)) is not { } logs || logs.Any(c => c.Level is not null)))
            {
                return null;
            }

            divergent += field.X.Term(exponent, block);
        }

        return divergent;
    }

    public Ball Integral() => Integral(Closed).Widen(Others(isSum: false));

    /// <summary>Euler and Maclaurin's formula, whose rest after the order 2m is at most 4 (2π)^-2m times the integral of |f^(2m)|.</summary>
    public Ball Sum() => Corrected(Integral(Closed), 1).Widen(Others(isSum: true));

    /// <summary>The sum with alternating signs, the first positive, by Boole's formula; its rest is at most 4 π^-2m times that integral.</summary>
    public Ball AlternatingSum() => Corrected(0, -1).Widen(Others(isSum: true));

    private Ball Corrected(Ball total, int sign)
    {
        Element derivative = Closed;
        long largest = Of(Field, derivative).Select(term => (long)Math.Max(0, Number(term.Power.Value).ToDouble())).DefaultIfEmpty().Max();
        var point = new PointValue(Field, tails.Threshold.WithPrecision(bits + (int)(largest * tails.Threshold.UpperExponent)));
        total += point.Of(derivative).Scale(-1);
        for (int order = 2; ; order += 2)
        {
            derivative = Field.Derivation.Of(derivative);
            Element weight = Bernoulli.Number(order) / MellinGerm.Factorial(order) * (sign > 0 ? 1 : ((Element)2).Pow(order) - 1);
            total -= point.Of(weight * derivative);
            derivative = Field.Derivation.Of(derivative);
            Ball rest =
                derivative
                    .Numerator.Collect(atom => atom.Level is not null)
                    .Aggregate(
                        (Ball)0,
                        (sum, term) => sum + Bound(tails.Size((term.Product, Element.Create(term.Coefficient, derivative.Denominator))), isSum: false)
                    )
                * 4
                / BallMath.Pow(Ball.From(sign > 0 ? 6 : 3, 64), order);

            // The corrections fall until the order nears the threshold.
            if ((rest.IsFinite && rest.UpperExponent < -bits) || order > Math.Min(tails.Threshold.ToDouble(), bits + largest))
            {
                return total.Widen(rest);
            }
        }
    }

    private bool IsClosed(PowerProduct monomial) =>
        monomial.Factors.All(factor => factor.Atom is Scale { Depth: 0 or 1 })
        && (Exponent.Order(monomial[Field.X], -1) <= 0 || monomial.Factors.All(factor => factor.Atom == Field.X || IsNatural(factor.Exponent)));

    private static bool IsNatural(Exponent exponent) => exponent.TryGetInteger(out int n) && n >= 0;

    private Ball Number(Element constant) => Field.Constants.Numerics.Evaluate(constant, bits);

    private Ball Integral(Element terms) =>
        Of(Field, terms)
            .Aggregate(Ball.From(0, bits), (sum, term) =>
            {
                int working = bits + (int)(Math.Max(0, Number(term.Power.Value + 1).ToDouble()) * tails.Threshold.UpperExponent) + 16;
                Ball Precise(Element constant) => Field.Constants.Numerics.Evaluate(constant, working);
                Ball log = BallMath.Log(tails.Threshold.WithPrecision(working)),
                    rate = Precise(-term.Power.Value - 1),
                    logs = Precise(term.Logs.Value + 1),
                    value;
                Field.Work.Spend(working);
                if (term.Power == -1)
                {
                    value = term.Logs == -1 ? -BallMath.Log(log) : -BallMath.Pow(log, logs) / logs;
                }
                else if (IsNatural(term.Logs))
                {
                    value = BallMath.Exp(-rate * log)
                        * Enumerable.Range(1, (int)term.Logs.Rational.Numerator).Aggregate(
                            1 / rate, (lower, k) => (BallMath.Pow(log, k) + (k * lower)) / rate
                        );
                }
                else
                {
                    value = SpecialMath.UpperGamma(logs, rate * log) / BallMath.Pow(rate, logs);
                }

                return sum + (Precise(term.Coefficient) * value);
            });

    private Ball Others(bool isSum) =>
        model
            .Terms.Where(term => !IsClosed(term.Monomial))
            .Select(term => (TailBound?)tails.Size(term))
            .Append(model.Rest)
            .OfType<TailBound>()
            .Aggregate((Ball)0, (sum, bound) => sum + Bound(bound, isSum));

    /// <summary>If m is at most M X^-(1 + δ), its integral from N is at most M N^-δ/δ, and its sum is larger by the first term at most.</summary>
    private Ball Bound(TailBound bound, bool isSum)
    {
        bool isSteep = Scale.IsBelow(Field.X, Scale.Steepest(bound.Monomial));
        Ball margin = isSteep ? 1 : -1 - Number(bound.Monomial[Field.X].Value);
        Rational delta = margin.Sign > 0 ? new Rational((margin.Lower.Midpoint * Share * 1024).Floor(), 1024) : 0;
        if (delta.IsZero)
        {
            return Ball.Indeterminate;
        }

        Ball threshold = tails.Threshold.WithPrecision(64),
            exponent = Ball.From(delta, 64);
        return bound.Factor
            * tails.Supremum(bound.Monomial * PowerProduct.Of(Field.X, Exponent.From(1 + delta)))
            * BallMath.Pow(threshold, -exponent)
            * ((1 / exponent) + (isSum ? 1 / threshold : 0));
    }
}

/// <summary>Euler and Maclaurin's constant of a sum, with a proof: the first terms in balls, and an enclosure of all the others.</summary>
/// <param name="field">The field of the summand.</param>
/// <param name="summand">A function of X that is regular from the start on.</param>
/// <param name="start">The first index.</param>
/// <param name="alternates">Whether the term has the further factor (-1)^X.</param>
internal sealed class CertifiedSum(Field field, Element summand, int start, bool alternates)
{
    /// <summary>The most terms that are added one by one; enough for exp(-sqrt(k)) at 300 bits.</summary>
    private const int LongestHead = 1 << 17;

    /// <summary>The constant with an error of about 2^-bits, or an indeterminate ball.</summary>
    public Ball Constant(int bits)
    {
        int length = 4;
        for (long end = 2 * Math.Max(16L, start); end <= LongestHead + (2L * start); end *= 2)
        {
            // Terms cost their cube and the head its length, so both grow until the rest is small.
            var tails = new TailEnclosures(field, Ball.From(end, 64), length);
            PowerLogs? tail = tails.Of(summand) is { } model ? new PowerLogs(tails, model, bits + 16) : null;
            Ball value = (alternates ? tail?.AlternatingSum() : tail?.Sum()) ?? Ball.Indeterminate;
            if (value.IsFinite && value.Error.UpperExponent < -bits)
            {
                return value + Head((int)end, bits + 40 + (int)Math.Max(0, value.UpperExponent));
            }

            length = Math.Min(length + Math.Max(4, length / 2), 8 + (bits / 6));
        }

        return Ball.Indeterminate;
    }

    private Ball Head(int end, int bits) =>
        Enumerable
            .Range(start, end - start)
            .Aggregate((Ball)0, (sum, k) => sum + ((alternates && k % 2 != 0 ? -1 : 1) * new PointValue(field, Ball.From(k, bits)).Of(summand)));
}
