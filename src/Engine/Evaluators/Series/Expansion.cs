using TransseriesDsl.Engine.Evaluators.Routines;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Evaluators.Series;

/// <summary>A factor of monomials: a function of the variable, or the exponential of one.</summary>
internal readonly record struct Atom(Gate Gate, bool IsExponential);

/// <summary>A coefficient times rational powers of atoms.</summary>
internal sealed record SeriesTerm(Gate Coefficient, IReadOnlyDictionary<Atom, Rational> Powers);

/// <summary>The first terms of an expansion, as nodes.</summary>
internal sealed class Expansion
{
    /// <summary>The number of terms after a truncation that serve as its error.</summary>
    public const int Spare = 2;

    private readonly Definition definition;
    private readonly Workshop workshop;
    private readonly Lowering lowering;
    private readonly Limit? limit;
    private readonly List<SeriesTerm> terms = [];
    private readonly List<string> texts = [];

    /// <summary>Reads terms. With <paramref name="settles"/>, those found are kept when the expander gives up on a later one.</summary>
    public Expansion(Definition definition, int count, bool settles, Workshop workshop, PlanningContext context)
    {
        this.definition = definition;
        this.workshop = workshop;
        lowering = new Lowering(definition, workshop);
        Transseries series = DefinitionExpander.Expand(definition, context);
        limit = Tolerate(() => series.Limit);
        HasExponentials = series.Basis.Any(element => element.ToString().Contains("exp("));
        using IEnumerator<Term> reader = series.Terms.GetEnumerator();
        try
        {
            while (terms.Count < count && !(Ends = !reader.MoveNext()))
            {
                terms.Add(Read(reader.Current));
                texts.Add(terms.Count <= 3 ? reader.Current.ToString() : "");
            }
        }
        catch (Exception exception) when (settles && terms.Count > 1 && Workshop.IsRefusal(exception)) { }
    }

    public IReadOnlyList<SeriesTerm> Terms => terms;

    /// <summary>Whether no term follows.</summary>
    public bool Ends { get; }

    /// <summary>Whether the scale has exponentials, so that terms may lie beyond all orders.</summary>
    public bool HasExponentials { get; }

    /// <summary>Whether all terms are whole powers of the distance from the point, so that they have a value on its other side.</summary>
    public bool IsLaurent =>
        !HasExponentials
        && terms.All(term => term.Powers.All(power => power.Value.IsInteger && power.Key.Gate.Closure().All(node => node.Op <= Op.Subtract)));

    /// <summary>The number of terms to sum when the rest are to estimate the error.</summary>
    public int Usable => Ends ? terms.Count : Math.Max(1, terms.Count - Spare);

    /// <summary>The first terms as text.</summary>
    public string Start =>
        terms.Count == 0 ? "0" : string.Join(" + ", texts.Take(3)).Replace(" + -", " - ") + (terms.Count > 3 || !Ends ? " + ..." : "");

    /// <summary>The limit as a point, unless it depends on an open sign.</summary>
    public Point? LimitPoint() =>
        limit is null ? null
        : limit.Value is { } value ? new Point(Parse(value.ToString()), 1, IsOneSided: false)
        : new Point(null, Math.Sign(limit.ToDouble()));

    /// <summary>The nearest double to the limit, or NaN if it has none.</summary>
    public double LimitValue() => limit is null ? double.NaN : Tolerate<double?>(() => limit.ToDouble()) ?? double.NaN;

    public Gate Sum(int count, Width width = Width.Double) => new HornerForm(workshop.Circuit, width).Sum([.. terms.Take(count)]);

    /// <summary>All terms, smallest first, so that a polynomial is one in x rather than in 1/x.</summary>
    public Gate Whole() => new HornerForm(workshop.Circuit, Width.Double).Sum([.. Enumerable.Reverse(terms)]);

    /// <summary>The sum of some terms, with twice the size of the next ones as its error.</summary>
    public Gate Truncated(int count) =>
        terms
            .Skip(count)
            .Take(Spare)
            .Aggregate(Sum(count), (sum, term) =>
                workshop.Circuit.Apply(
                    Op.Blur,
                    sum,
                    new HornerForm(workshop.Circuit, Width.Double).Sum([term with { Coefficient = 2 * term.Coefficient }])
                )
            );

    private static T? Tolerate<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (Workshop.IsRefusal(exception))
        {
            return default;
        }
    }

    private Formula Parse(string text) => Binder.Parse(text, definition.Variable, workshop.ParameterNames);

    private SeriesTerm Read(Term term)
    {
        Circuit circuit = workshop.Circuit;
        Gate coefficient =
            term.Coefficient.TryGetRational(out Rational value) ? circuit.Number(value)
            : workshop.ParameterNames.Count == 0 ? circuit.Constant(Circuit.ToWide(Workshop.Refine(term.Coefficient.ToBall, 110, 2048)))
            : lowering.Lower(Parse(term.Coefficient.ToString()));
        Dictionary<Atom, Rational> powers = [];
        Gather(Parse(term.Monomial.ToString()), 1);
        return new SeriesTerm(coefficient, powers);

        void Put(Gate node, bool isExponential, Rational power)
        {
            var atom = new Atom(node, isExponential);
            powers[atom] = powers.TryGetValue(atom, out Rational earlier) ? earlier + power : power;
        }

        void Gather(Formula monomial, Rational outer)
        {
            foreach ((Formula factor, bool isDivisor) in Lowering.Factors(monomial))
            {
                Rational power = isDivisor ? -outer : outer;
                if (!factor.DependsOnVariable())
                {
                    coefficient *= circuit.Apply(Op.Pow, lowering.Lower(factor), circuit.Number(power));
                }
                else if (factor.Is(Builtins.Exp))
                {
                    (Formula rest, Rational scale) = SplitFactor(factor.Operands[0]);
                    Put(lowering.Lower(rest), true, power * scale);
                }
                else if (factor.Is(Builtins.Sqrt) || factor.Is(Builtins.Cbrt))
                {
                    Put(lowering.Lower(factor.Operands[0]), false, power / (factor.Is(Builtins.Sqrt) ? 2 : 3));
                }
                else if (factor is Power growing && growing.Exponent.DependsOnVariable())
                {
                    (Formula rest, Rational scale) = SplitFactor(growing.Exponent);
                    Gate root = lowering.Lower(growing.Base);
                    for (int degree = 64; degree > 1 && root.Exact is { } number; degree--)
                    {
                        // 4^x is the square of 2^x.
                        var candidate = new Rational(Integers.Root(number.Numerator, degree), Integers.Root(number.Denominator, degree));
                        (root, scale) = candidate.Pow(degree) == number ? (circuit.Number(candidate), scale * degree) : (root, scale);
                    }

                    Put(lowering.Lower(rest) * root.Then(Op.Log), true, power * scale);
                }
                else if (factor is Power raised)
                {
                    // x^(a - 2) is x^a / x^2, so that all terms share one call of pow.
                    (Formula rest, Rational shift) = SplitTerm(raised.Exponent);
                    Put(lowering.Lower(raised.Base), false, power * shift);
                    if (rest.Operands.Count > 0)
                    {
                        Put(lowering.Lower(new Power(raised.Base, rest)), false, power);
                    }
                }
                else
                {
                    Put(lowering.Lower(factor), false, power);
                }
            }
        }
    }

    /// <summary>A product without its rational factor, and that factor.</summary>
    private static (Formula Others, Rational Scale) SplitFactor(Formula product)
    {
        Rational scale = 1;
        List<Formula> rest = [];
        foreach ((Formula factor, bool isDivisor) in Lowering.Factors(product))
        {
            if (factor.TryGetRational(out Rational value))
            {
                scale = isDivisor ? scale / value : scale * value;
            }
            else
            {
                rest.Add(isDivisor ? new Reciprocal(factor) : factor);
            }
        }

        return (new Product([.. rest]), scale);
    }

    /// <summary>A sum without its rational term, and that term.</summary>
    private static (Formula Others, Rational Shift) SplitTerm(Formula sum)
    {
        Rational shift = 0;
        List<Formula> rest = [];
        foreach ((Formula term, bool isNegated) in Lowering.Terms(sum))
        {
            if (term.TryGetRational(out Rational value))
            {
                shift += isNegated ? -value : value;
            }
            else
            {
                rest.Add(isNegated ? new Negation(term) : term);
            }
        }

        return (new Sum([.. rest]), shift);
    }
}
