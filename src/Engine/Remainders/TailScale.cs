using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>A product of powers of X, log X, log log X and the exponentials of a <see cref="TailScale"/>, which makes each only once.</summary>
internal sealed class TailMonomial(TailScale scale, Rational[] powers)
{
    private readonly Dictionary<TailMonomial, TailMonomial> products = [];
    private Wide? start;
    private Wide? greatest;
    private int? growth;

    /// <summary>The exponents, of which the last is not zero.</summary>
    public Rational[] Powers { get; } = powers;

    public TailMonomial Inverse => field ??= Pow(-1);

    /// <summary>1 if it tends to infinity, -1 if to zero, and 0 if it is 1.</summary>
    public int Growth =>
        growth ??= Powers.Length > TailScale.Logarithms ? Math.Sign(Slope.Lead.Coefficient.Value.Hi) : Powers.FirstOrDefault(p => !p.IsZero).Sign;

    /// <summary>X times the derivative of its logarithm.</summary>
    public TailSeries Slope => field ??= scale.Combine(Powers, scale.SlopeOf).Cleaned();

    /// <summary>Its value at the threshold.</summary>
    public Wide Start =>
        start ??=
            Wide.Exp(Powers.Select((p, i) => p.IsZero ? 0 : ((TailCoefficient)p).Value * scale.LogAtStart(i)).Aggregate((Wide)0, (a, b) => a + b));

    /// <summary>An upper bound on the whole half-line; not finite if none is proved.</summary>
    public Wide Greatest => greatest ??= FindGreatest();

    public static TailMonomial operator *(TailMonomial a, TailMonomial b) =>
        a.products.TryGetValue(b, out TailMonomial? product) ? product : a.products[b] = a.Times(b);

    public static TailMonomial operator /(TailMonomial a, TailMonomial b) => a * b.Inverse;

    public static int Compare(TailMonomial a, TailMonomial b) => a == b ? 0 : (a / b).Growth;

    public TailMonomial Pow(Rational exponent) => scale.Monomial([.. Powers.Select(power => power * exponent)]);

    private TailMonomial Times(TailMonomial other) =>
        scale.Monomial(
            [.. Enumerable.Range(0, Math.Max(Powers.Length, other.Powers.Length))
                .Select(i => Powers.ElementAtOrDefault(i) + other.Powers.ElementAtOrDefault(i))]
        );

    private Wide FindGreatest()
    {
        if (Growth > 0)
        {
            return Wide.Unknown;
        }

        if ((Powers.Length <= TailScale.Logarithms && Powers.All(power => power.Sign <= 0)) || Slope.Relative.IsNegative)
        {
            return Start;
        }

        if (Powers.Length > TailScale.Logarithms || !Start.IsFinite)
        {
            return Wide.Unknown;
        }

        // u^p·log(u)^q has its peak at log u = -q/p. A product of three factors is one of two such.
        TailMonomial last = scale.Monomial([0, Powers[^1].Sign > 0 ? -1 : 0, Powers[^1]]);
        return Powers.SkipWhile(power => power.IsZero).ToArray() is [var p, var q]
            ? Wide.Exp(((TailCoefficient)q).Value * (Wide.Log(((TailCoefficient)(-q / p)).Value) - 1))
            : (this / last).Greatest * last.Greatest;
    }
}

/// <summary>The monomials on the half-line of X from a threshold on.</summary>
internal sealed class TailScale(Wide threshold, int length, TailConstants constants)
{
    /// <summary>The first factors of a monomial are X and two logarithms. The exponentials follow.</summary>
    public const int Logarithms = 3;

    private readonly Dictionary<EquatableArray<Rational>, TailMonomial> monomials = [];

    /// <summary>The logarithm of each exponential.</summary>
    private readonly List<TailTerm> exponents = [];

    /// <summary>The most terms of a model.</summary>
    public int Length { get; } = length;

    public TailConstants Constants { get; } = constants;

    public TailMonomial One => field ??= Monomial([]);

    public TailMonomial Monomial(Rational[] powers)
    {
        powers = [.. powers.Take(1 + Array.FindLastIndex(powers, power => !power.IsZero))];
        Constants.Work.Spend(10);
        return monomials.TryGetValue(powers, out TailMonomial? known) ? known : monomials[powers] = new(this, powers);
    }

    /// <summary>One of the factors, to a power.</summary>
    public TailMonomial Factor(int index, Rational power) => Monomial([.. new Rational[index], power]);

    public TailSeries Term(TailCoefficient coefficient, TailMonomial? monomial = null) =>
        TailSeries.Of(this, [new(coefficient, monomial ?? One)], []);

    /// <summary>All functions that are no larger than a multiple of a monomial.</summary>
    public TailSeries Within(Wide size, TailMonomial monomial) => TailSeries.Of(this, [], [new(size, monomial)]);

    /// <summary>The exponential of a term that tends to an infinity. Each summand of its coefficient has a factor, so that 6^X is 2^X·3^X.</summary>
    public TailMonomial Exp(TailTerm term) =>
        Constants.Summands(term.Coefficient).Aggregate(One, (product, part) => product * FactorFor(term with { Coefficient = part }));

    public TailSeries Log(TailMonomial monomial) =>
        Combine(monomial.Powers, index => index switch
        {
            < Logarithms - 1 => Term(1, Factor(index + 1, 1)),
            Logarithms - 1 => throw new NoBoundException(BoundObstacle.Kind),
            _ => TailSeries.Of(this, [exponents[index - Logarithms]], []),
        });

    /// <summary>The sum of some model for each factor, times its power.</summary>
    public TailSeries Combine(Rational[] powers, Func<int, TailSeries> model) =>
        TailSeries.Sum(this, [.. powers.Select((power, i) => power.IsZero ? Term(0) : model(i) * Term(power))]);

    public TailSeries SlopeOf(int index) =>
        index < Logarithms
            ? Term(1, Monomial([0, .. Enumerable.Repeat((Rational)(-1), index)]))
            : TailSeries.Of(this, [exponents[index - Logarithms]], []).Theta();

    public Wide LogAtStart(int index) =>
        index < Logarithms
            ? Wide.Log(index == 0 ? threshold : LogAtStart(index - 1))
            : exponents[index - Logarithms].Coefficient.Value * exponents[index - Logarithms].Monomial.Start;

    private TailMonomial FactorFor(TailTerm term)
    {
        for (int i = 0; i < Logarithms - 1; i++)
        {
            if (term.Monomial == Factor(i + 1, 1) && term.Coefficient.Exact is { IsRational: true } power)
            {
                return Factor(i, power.Rational);
            }
        }

        for (int i = 0; i < exponents.Count; i++)
        {
            if (exponents[i].Monomial == term.Monomial && (term.Coefficient / exponents[i].Coefficient).Exact is { IsRational: true } power)
            {
                return Factor(Logarithms + i, power.Rational);
            }
        }

        exponents.Add(term);
        return Factor(Logarithms + exponents.Count - 1, 1);
    }
}
