using System.Numerics;

namespace TransseriesDsl.Balls;

/// <summary>
/// Coordinates in which an equation is nearly diagonal. With distinct rates μ near its characteristic roots and π = Π (D - μ), the coordinate
/// z = π/(D - μ) w obeys z' = μz + πw. The norm of a state is the largest |z|. An error in this norm grows as the solutions do, whereas
/// intervals for w and its derivatives would grow with the moduli of the rates, also where the solutions only turn.
/// </summary>
internal sealed class Modes
{
    /// <summary>Bounds need few digits; these many hold a double and a few products.</summary>
    public const int Bits = 96;

    private readonly NormalEquation equation;
    private readonly int first;

    // For each rate: 1/|π'(μ)|, the coefficients of π/(D - μ), and for each power of s the linear part at μ.
    private readonly Magnitude[] weights;
    private readonly Magnitude[][] cofactors;
    private readonly (int Shift, Magnitude Size)[][] linear;

    /// <param name="equation">The equation.</param>
    /// <param name="rates">The rates. With fewer than its order, the modes are those of a derivative of w, and its lower ones are left out.</param>
    public Modes(NormalEquation equation, Complex[] rates)
    {
        this.equation = equation;
        first = equation.Order - rates.Length;
        Rates = Array.ConvertAll(rates, rate => ComplexBall.From(rate, Bits));
        ComplexBall[][] others = [.. Rates.Select((_, j) => Rates.Where((_, i) => i != j).Aggregate((ComplexBall[])[(Ball)1], TimesLinear))];
        cofactors = Array.ConvertAll(others, p => Array.ConvertAll(p, coefficient => coefficient.Bound));
        weights = [.. others.Select((p, j) => Magnitude.PowerOfTwo(0) / new BoundedSeries.Written(p).At(Rates[j]).Least)];
        linear = Array.ConvertAll(Rates, rate =>
            equation.Terms.Where(term => term.Linear >= first)
                .GroupBy(term => term.Shift, term => rate.Pow(term.Linear - first) * term.Coefficient)
                .Select(group => (group.Key, group.Aggregate((a, b) => a + b).Bound))
                .ToArray());
    }

    public ComplexBall[] Rates { get; }

    /// <summary>Bounds the norm of a state from bounds on w and its derivatives.</summary>
    public Magnitude Norm(Magnitude[] sizes) =>
        cofactors.Select(p => p.Zip(sizes, (a, b) => a * b).Aggregate((a, b) => a + b)).Aggregate((a, b) => a < b ? b : a);

    /// <summary>Bounds a derivative of w where each |z| is at most its factor, or else 1. For the highest derivative, |πw| comes on top.</summary>
    public Magnitude Gain(int order, Magnitude[]? factors = null) => Sum(j => Rates[j].Bound.Pow(order - first), factors);

    /// <summary>
    /// Bounds |πv| for the difference v of two solutions in a tube, where each of its |z| is at most its factor, or else 1.
    /// It is yet to be divided by the factor of the highest derivative.
    /// </summary>
    public Magnitude Coupling(Magnitude small, Magnitude[] tube, Magnitude[]? factors = null)
    {
        Magnitude sum = Sum(j => linear[j].Aggregate(default(Magnitude), (total, part) => total + (part.Size * small.Pow(part.Shift))), factors);
        for (int k = first; k <= equation.Order && !equation.IsLinear; k++)
        {
            sum += equation.Slope(k, small, tube, term => term.Linear < 0) * Gain(k, factors);
        }

        return sum;
    }

    private static ComplexBall[] TimesLinear(ComplexBall[] p, ComplexBall root) =>
        [.. Enumerable.Range(0, p.Length + 1).Select(k => (k > 0 ? p[k - 1] : default) - (k < p.Length ? p[k] * root : default))];

    private Magnitude Sum(Func<int, Magnitude> part, Magnitude[]? factors) =>
        weights.Select((weight, j) => part(j) * (factors is null ? weight : weight * factors[j])).Aggregate(default(Magnitude), (a, b) => a + b);
}
