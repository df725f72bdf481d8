using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Remainders;

namespace TransseriesDsl.Engine.Evaluators.Series;

/// <summary>A factor of monomials: a function of the variable, or the exponential of one.</summary>
internal readonly record struct SeriesFactor(Gate Gate, bool IsExponential);

/// <summary>A coefficient times rational powers of atoms.</summary>
internal sealed record SeriesTerm(Gate Coefficient, IReadOnlyDictionary<SeriesFactor, Rational> Powers);

/// <summary>The first terms of an expansion, as nodes.</summary>
internal sealed class TruncatedSeries
{
    /// <summary>The number of terms after a truncation that serve as its error.</summary>
    public const int Spare = 2;

    private readonly ElementFormulas formulas;
    private readonly EvaluatorContext context;
    private readonly WideLowering lowering;
    private readonly Limit? limit;
    private readonly List<SeriesTerm> terms = [];
    private readonly List<Term> exact = [];
    private readonly List<string> texts = [];

    /// <summary>Reads terms. With <paramref name="settles"/>, those found are kept when the expander gives up on a later one.</summary>
    public TruncatedSeries(Transseries series, Definition definition, int count, bool settles, EvaluatorContext context)
    {
        this.context = context;
        lowering = new WideLowering(definition, context);
        formulas = ElementFormulas.In(series);
        limit = Tolerate(() => series.Limit);
        HasExponentials = series.Basis.Any(element => element.Product.Factors[0].Atom is Scale { Depth: < 0 });
        using IEnumerator<Term> reader = series.Terms.GetEnumerator();
        try
        {
            while (terms.Count < count && !(Ends = !reader.MoveNext()))
            {
                terms.Add(Read(reader.Current));
                exact.Add(reader.Current);
                texts.Add(terms.Count <= 3 ? reader.Current.ToString() : "");
            }
        }
        catch (Exception exception) when (settles && terms.Count > 1 && EvaluatorContext.IsRefusal(exception)) { }
    }

    /// <summary>The terms as the expander gave them.</summary>
    public IReadOnlyList<Term> Known => exact;

    public ElementFormulas Formulas => formulas;

    public IReadOnlyList<SeriesTerm> Terms => terms;

    /// <summary>Whether no term follows.</summary>
    public bool Ends { get; }

    /// <summary>Whether the scale has exponentials, so that terms may lie beyond all orders.</summary>
    public bool HasExponentials { get; }

    /// <summary>Whether all terms are whole powers of the distance from the point, so that they have a value on its other side.</summary>
    public bool IsLaurent =>
        !HasExponentials
        && terms.All(term => term.Powers.All(power => power.Value.IsInteger && power.Key.Gate.IsPolynomial));

    /// <summary>The number of terms to sum when the rest are to estimate the error.</summary>
    public int Usable => Ends ? terms.Count : Math.Max(1, terms.Count - Spare);

    /// <summary>The first terms as text.</summary>
    public string Start =>
        terms.Count == 0 ? "0" : string.Join(" + ", texts.Take(3)).Replace(" + -", " - ") + (terms.Count > 3 || !Ends ? " + ..." : "");

    /// <summary>The limit as a point, unless it depends on an open sign.</summary>
    public Point? LimitPoint() =>
        limit is null ? null
        : limit.Value is { } value ? new Point(formulas.Of(value.Value), 1, IsOneSided: false)
        : new Point(null, Math.Sign(limit.ToDouble()));

    /// <summary>The nearest double to the limit, or NaN if it has none.</summary>
    public double LimitValue() => limit is null ? double.NaN : Tolerate<double?>(() => limit.ToDouble()) ?? double.NaN;

    public Gate Sum(int count, Width width = Width.Double) => new HornerForm(context.Circuit, width).Sum([.. terms.Take(count)]);

    /// <summary>Some terms and the next, for a proof; null if the next is not known, or some have no value.</summary>
    public Truncation? Truncation(Point at, int count)
    {
        KnownTerm Known(int i) => KnownTerm.Of(exact[i], formulas, Coefficient(exact[i].Coefficient).Value);
        return (Ends || count < terms.Count) && terms.All(term => term.Coefficient is { IsConstant: true, Value.IsFinite: true })
            ? Tolerate(() => new Truncation(at, [.. Enumerable.Range(0, count).Select(Known)], count < terms.Count ? Known(count) : null))
            : null;
    }

    /// <summary>All terms, smallest first, so that a polynomial is one in x rather than in 1/x.</summary>
    public Gate Whole() => new HornerForm(context.Circuit, Width.Double).Sum([.. Enumerable.Reverse(terms)]);

    /// <summary>The sum of some terms, with twice the size of the next ones as an estimate of its error.</summary>
    public Gate Truncated(int count) =>
        terms
            .Skip(count)
            .Take(Spare)
            .Aggregate(Sum(count), (sum, term) =>
                sum.AddError(new HornerForm(context.Circuit, Width.Double).Sum([term with { Coefficient = 2 * term.Coefficient }]))
            );

    private static T? Tolerate<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (EvaluatorContext.IsRefusal(exception))
        {
            return default;
        }
    }

    private Gate Coefficient(Constant value)
    {
        if (value.TryGetRational(out Rational fraction))
        {
            return context.Circuit.Number(fraction);
        }

        return value.Value.IsParametric
            ? lowering.Of(formulas.Of(value.Value))
            : context.Circuit.Constant(Circuit.ToWide(EvaluatorContext.Refine(value.ToBall, wanted: 110, mostBits: 2048)));
    }

    private SeriesTerm Read(Term term)
    {
        Gate coefficient = Coefficient(term.Coefficient);
        Dictionary<SeriesFactor, Rational> powers = [];
        foreach ((Atom atom, Exponent exponent) in term.Monomial.Product.Factors)
        {
            var scale = (Scale)atom;
            if (scale.Depth < 0)
            {
                // 4^x is the square of 2^x.
                Rational multiple = exponent.Value.Numerator.Split().Coefficient;
                Put(formulas.Of(exponent.Value / multiple * scale.Logarithm), isExponential: true, multiple);
                continue;
            }

            // x^(a - 2) is x^a / x^2, so that all terms share one call of pow.
            (Formula positive, int sign) = formulas.Logarithm(scale.Depth);
            Rational shift = sign * exponent.Value.RationalPart;
            if (!exponent.IsRational)
            {
                Put(positive.Pow(formulas.Of((sign * exponent.Value) - shift)), isExponential: false, 1);
            }

            // A whole power drops the sign of its base, so that both sides of a point get the same code.
            Formula @base = positive is Negation negation && shift.IsInteger ? negation.Operand : positive;
            coefficient = @base != positive && !shift.Numerator.IsEven ? -coefficient : coefficient;
            Put(@base, isExponential: false, shift);
        }

        return new SeriesTerm(coefficient, powers);

        void Put(Formula formula, bool isExponential, Rational power)
        {
            var factor = new SeriesFactor(lowering.Of(formula), isExponential);
            powers[factor] = powers.TryGetValue(factor, out Rational earlier) ? earlier + power : power;
        }
    }
}
