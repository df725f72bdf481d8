using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>
/// Watson's lemma with a bound. Next to a minimum of φ, the integral of exp(-uτ)·g with τ = φ - min φ is within Error·u^-Order of the sum of
/// the terms c·u^-p, for every positive u.
/// </summary>
/// <param name="Terms">Each c with its p.</param>
/// <param name="Error">The factor of the bound.</param>
/// <param name="Order">The power of the bound.</param>
/// <param name="Height">The minimum.</param>
/// <param name="Rise">The value of τ at the far end.</param>
internal sealed record WatsonSeries(IReadOnlyList<(Wide Coefficient, Rational Power)> Terms, Wide Error, Rational Order, Wide Height, Wide Rise)
{
    /// <summary>So many terms have the digits of a double from about u·Rise = 60 on.</summary>
    private const int MostTerms = 20;

    /// <summary>The series for the interval from a point to where X has a threshold.</summary>
    /// <param name="prover">Gives the models.</param>
    /// <param name="phase">φ, as a function of the variable.</param>
    /// <param name="amplitude">g.</param>
    /// <param name="at">The minimum, and the side of the interval.</param>
    /// <param name="threshold">The reciprocal of its length.</param>
    /// <exception cref="NoBoundException">φ is not proved to rise there, or the two have no series in powers.</exception>
    public static WatsonSeries Of(RemainderProver prover, Formula phase, Formula amplitude, Point at, Wide threshold)
    {
        var scope = new TailScope(prover, prover.Variable(at, threshold, MostTerms + 1));
        TailScale scale = scope.Variable.Scale;
        (TailCoefficient height, TailSeries rise) = TailFunctions.Split(scope.Of(phase));
        TailSeries slope = scope.Of(at.Side * prover.Graph.Derivative(prover.Graph.Normalize(phase)));
        if (rise.IsZero || rise.Top.Growth >= 0 || rise.Sign() < 0 || slope.Sign() < 0)
        {
            throw new NoBoundException(BoundObstacle.Kind);
        }

        // The integrand in τ is g/φ'. Each round takes the multiple of a power of τ out of it that has its first term.
        Rational Power(TailSeries model) => Exponent(model.Top) / Exponent(rise.Top);
        TailSeries rest = scope.Of(amplitude) * TailFunctions.Pow(slope, -1);
        List<(Wide Coefficient, Rational Power)> taken = [];
        while (taken.Count < MostTerms && rest.Terms.Length > 0 && rest.Top != rest.Rest?.Monomial)
        {
            Rational power = Power(rest);
            TailSeries own = power.IsZero ? scale.Term(1) : TailFunctions.Pow(rise, power);
            TailCoefficient coefficient = rest.Lead.Coefficient / own.Lead.Coefficient;
            taken.Add((coefficient.Value, power));
            rest = rest.After(1) - (own.After(1) * scale.Term(coefficient));
        }

        // Past the interval the terms go on alone, and there each is under a multiple of the last power.
        Rational last = rest.IsZero ? taken[^1].Power + MostTerms : Power(rest);
        Wide end = TailSeries.Least(rise.Start),
            size = rest.IsZero ? 0 : TailSeries.Greatest(rest.Relative) * Wide.Pow(Extreme(rise.Relative, last), Enclose(-last));
        size = taken.Aggregate(size, (sum, term) => sum + (TailSeries.Greatest(term.Coefficient) * Wide.Pow(end, Enclose(term.Power - last))));
        return taken is [{ Power: var first }, ..] && first > -1
            ? new([.. taken.Select(term => (term.Coefficient * Wide.Gamma(Enclose(term.Power + 1)), term.Power + 1))],
                size * Wide.Gamma(Enclose(last + 1)), last + 1, height.Value, end)
            : throw new NoBoundException(BoundObstacle.Kind);
    }

    private static Wide Enclose(Rational value) => ((TailCoefficient)value).Value;

    /// <summary>The end of a positive range at which a power is least.</summary>
    private static Wide Extreme(Wide range, Rational power) => power.Sign > 0 ? TailSeries.Least(range) : TailSeries.Greatest(range);

    private static Rational Exponent(TailMonomial monomial) =>
        monomial.Powers.Length <= 1 ? monomial.Powers.FirstOrDefault() : throw new NoBoundException(BoundObstacle.Kind);
}
