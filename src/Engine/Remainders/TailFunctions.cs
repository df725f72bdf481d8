using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>The functions of models that have a Taylor series with a simple remainder. Each gives a model only where it is analytic.</summary>
internal static class TailFunctions
{
    public static TailSeries Exp(TailSeries a)
    {
        TailScale scale = a.Scale;
        if (a.Rest?.Monomial.Growth > 0)
        {
            // Too much of the exponent is unknown for a term, but half of its first term bounds one that is negative.
            TailTerm half = a.Cleaned().Lead with { Coefficient = a.Cleaned().Lead.Coefficient / 2 };
            bool isBelow = half.Coefficient.Value.IsNegative && (a - scale.Term(half.Coefficient, half.Monomial)).Sign() < 0;
            return isBelow ? scale.Within(1, scale.Exp(half)) : throw new NoBoundException(BoundObstacle.Kind);
        }

        TailMonomial large = scale.One;
        while ((a = a.Cleaned()).Terms is [{ Monomial.Growth: > 0 } term, ..])
        {
            (large, a) = (large * scale.Exp(term), a.After(1));
        }

        (TailCoefficient centre, TailSeries small) = Split(a);
        TailCoefficient coefficient = 1;
        return scale.Term(scale.Constants.Apply(Builtins.Exp, centre), large)
            * small.Series(k => coefficient /= Math.Max(1, k), (k, range) => coefficient.Value / k * Wide.Exp(range.Upper));
    }

    public static TailSeries Log(TailSeries a)
    {
        (TailTerm lead, TailSeries small) = Factored(a);
        TailScale scale = a.Scale;
        return lead.Coefficient.Value.IsPositive
            ? scale.Log(lead.Monomial) + scale.Term(scale.Constants.Apply(Builtins.Log, lead.Coefficient))
                + small.Series(k => k == 0 ? 0 : new Rational(k % 2 == 0 ? -1 : 1, k), (k, range) => Wide.Pow(TailSeries.Least(1 + range), -k) / k)
            : throw new NoBoundException(BoundObstacle.Kind);
    }

    /// <summary>A power of a function without zeros. A negative one needs a whole exponent.</summary>
    public static TailSeries Pow(TailSeries a, Rational exponent)
    {
        (TailTerm lead, TailSeries small) = Factored(a);
        TailCoefficient power = exponent,
            binomial = 1,
            factor = exponent == -1 ? 1 / lead.Coefficient : a.Scale.Constants.Apply(Builtins.Pow, lead.Coefficient, power);
        TailCoefficient Next(int k) => k == 0 ? binomial : binomial * (exponent + 1 - k) / k;
        Wide Remainder(int k, Wide range) =>
            Next(k).Value * Wide.Pow(exponent > k ? TailSeries.Greatest(1 + range) : TailSeries.Least(1 + range), power.Value - k);
        return factor.Value.IsFinite
            ? a.Scale.Term(factor, lead.Monomial.Pow(exponent)) * small.Series(k => binomial = Next(k), Remainder)
            : throw new NoBoundException(BoundObstacle.Kind);
    }

    /// <summary>The sine of a model plus some quarter turns. Of one without a finite limit, only its size is known.</summary>
    public static TailSeries Sin(TailSeries a, int quarters)
    {
        TailScale scale = a.Scale;
        if ((a = a.Cleaned()).IsZero || (a.Top.Growth <= 0 && a.Rest?.Monomial.Growth != 0))
        {
            (TailCoefficient centre, TailSeries small) = Split(a);
            TailCoefficient sin = scale.Constants.Apply(Builtins.Sin, centre),
                cos = scale.Constants.Apply(Builtins.Cos, centre),
                weight = 1;
            TailCoefficient[] cycle = [.. new[] { sin, cos, -sin, -cos }.Select(value => scale.Constants.Signed(value) ?? 0)];
            return small.Series(k => cycle[(k + quarters) % 4] * (weight /= Math.Max(1, k)), (k, _) => weight.Value / k);
        }

        return scale.Within(1, scale.One);
    }

    /// <summary>
    /// Polygamma, or for the order -1 the logarithm of gamma, near a positive constant. Its later derivatives are sums of falling powers.
    /// </summary>
    public static TailSeries Polygamma(int order, TailCoefficient centre, TailSeries small)
    {
        TailConstants constants = small.Scale.Constants;
        TailCoefficient weight = 1;
        TailCoefficient Derivative(int n) => n < 0 ? constants.Apply(Builtins.LogGamma, centre) : constants.Apply(Builtins.Polygamma, n, centre);
        Wide Remainder(int k, Wide range) => weight.Value / k * Wide.Polygamma(order + k, TailSeries.Least(centre.Value + range));
        return small.Series(k => Derivative(order + k) * (weight /= Math.Max(1, k)), Remainder);
    }

    /// <summary>The constant term of a bounded model, and the rest of it.</summary>
    public static (TailCoefficient Centre, TailSeries Small) Split(TailSeries a) =>
        a.Terms is [{ Monomial.Growth: 0 } first, ..] ? (first.Coefficient, a.After(1).Cleaned()) : (0, a);

    /// <summary>A model that has no zero as its first term times 1 plus another.</summary>
    private static (TailTerm Lead, TailSeries Small) Factored(TailSeries a)
    {
        a = a.Cleaned();
        _ = a.Sign();
        return (a.Lead, a.After(1) * a.Scale.Term(1 / a.Lead.Coefficient, a.Top.Inverse));
    }
}
