using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>
/// An exact asymptotic expansion, computed as far as it is read. Several threads may read one at once.
/// A member that cannot decide its answer throws <see cref="TransseriesException"/>.
/// </summary>
public sealed class Transseries
{
    private const int TermsShown = 5;

    private readonly Block root;
    private readonly Func<string, Rational, Transseries>? substitute;
    private readonly Func<PowerProduct?>? firstDropped;
    private readonly Scale[] basis;
    private int checkedPoints;

    internal Transseries(Field field, Element value, IEnumerable<Scale> basis, Func<string, Rational, Transseries>? substitute = null)
        : this(field, new Block(field, value), [.. basis], substitute, null) { }

    private Transseries(Field field, Block root, Scale[] basis, Func<string, Rational, Transseries>? substitute, Func<PowerProduct?>? firstDropped)
    {
        Field = field;
        this.root = root;
        this.basis = basis;
        this.substitute = substitute;
        this.firstDropped = firstDropped;
    }

    /// <summary>The non-zero terms, largest first. They end where the series ends.</summary>
    public IEnumerable<Term> Terms => GetTerms(CancellationToken.None);

    /// <summary>The transbasis, flattest first. Each element tends to infinity at the point.</summary>
    public IReadOnlyList<Monomial> Basis => Array.ConvertAll(basis, scale => new Monomial(Field, PowerProduct.Of(scale, 1)));

    /// <summary>Of a truncation, the order of what was dropped.</summary>
    public Remainder Remainder => new(Field, firstDropped is null ? null : Field.Run(firstDropped));

    /// <summary>The limit at the point.</summary>
    public Limit Limit =>
        Field.Run(() =>
        {
            foreach ((Element coefficient, PowerProduct monomial) in root.Terms(PowerProduct.One))
            {
                int growth = Scale.Compare(monomial, PowerProduct.One);
                if (growth == 0 && coefficient.IsWave)
                {
                    throw Waves.Oscillates($"there is no limit: the first term is {Printer.Abridge(coefficient)}");
                }

                return growth > 0 ? new Limit(Field.Sign(coefficient)) : new Limit(new Constant(Field, growth == 0 ? coefficient : Element.Zero));
            }

            return new Limit(new Constant(Field, Element.Zero));
        });

    internal Field Field { get; }

    /// <summary>The terms, with a way to stop a long search. The series stays usable after a cancellation.</summary>
    public IEnumerable<Term> GetTerms(CancellationToken cancellationToken)
    {
        using IEnumerator<(Element Coefficient, PowerProduct Monomial)> terms = root.Terms(PowerProduct.One).GetEnumerator();
        while (Field.Run(terms.MoveNext, cancellationToken))
        {
            yield return new Term(Field, terms.Current.Coefficient, terms.Current.Monomial);
        }
    }

    /// <summary>
    /// The first <paramref name="count"/> non-zero blocks in the steepest basis element, each truncated likewise.
    /// Unlike <see cref="Terms"/>, this reaches what lies beyond all orders.
    /// </summary>
    public Transseries Truncate(int count) => Truncate(count, CancellationToken.None);

    /// <inheritdoc cref="Truncate(int)"/>
    public Transseries Truncate(int count, CancellationToken cancellationToken)
    {
        if (count < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(count), "The number of blocks cannot be negative.");
        }

        return new Transseries(
            Field,
            Field.Run(() => root.Truncate(count), cancellationToken),
            basis,
            substitute is null ? null : (name, value) => substitute(name, value).Truncate(count),
            () => Larger(root.FirstDropped(count), firstDropped?.Invoke())
        );

        static PowerProduct? Larger(PowerProduct? a, PowerProduct? b) => a is null || (b is not null && Scale.Compare(b, a) > 0) ? b : a;
    }

    /// <summary>The coefficient of a monomial, which may lie beyond all orders. Build it from <see cref="Basis"/>, or take it from a term.</summary>
    /// <exception cref="ArgumentException">The monomial has a basis element that this series lacks.</exception>
    public Constant Coefficient(Monomial monomial) => Coefficient(monomial, CancellationToken.None);

    /// <inheritdoc cref="Coefficient(Monomial)"/>
    public Constant Coefficient(Monomial monomial, CancellationToken cancellationToken)
    {
        PowerProduct product = monomial.In(Field);
        return new Constant(Field, Field.Run(() => root.Coefficient(product), cancellationToken));
    }

    /// <summary>The expansion with a value for one of the parameters in <c>Assume</c>. A truncation is taken anew.</summary>
    /// <exception cref="ArgumentException">There is no such parameter, or the value contradicts the assumptions.</exception>
    public Transseries Substitute(string parameter, Rational value) =>
        substitute?.Invoke(parameter, value) ?? throw new ArgumentException($"The series has no parameter '{parameter}'.", nameof(parameter));

    /// <summary>A truncation in full, or the first terms of any other series, with the order of the rest.</summary>
    public override string ToString() => Write(latex: false);

    /// <summary>What <see cref="ToString"/> shows, in LaTeX.</summary>
    public string ToLatex() => Write(latex: true);

    /// <summary>The coefficient of (x - a)^n, or of x^-n at infinity, of a series that is a power series up to there.</summary>
    internal Constant TaylorCoefficient(int n, CancellationToken cancellation) =>
        new(
            Field,
            Field.Run(
                () =>
                {
                    Element value = Field.Basis.ElementAtOrDefault(Field.X.Rank + 1) is { } steeper
                        ? Field.Expander.ConstantPart(root.Value!, steeper)
                        : root.Value!;
                    Series series = Field.Expander.Expand(value, Field.X);
                    for (; series.Grid.TryGetPoint(checkedPoints, out Exponent point) && Exponent.Compare(point, n) <= 0; checkedPoints++)
                    {
                        Element obstacle =
                            series[point] - (point.IsInteger && point.Sign >= 0 ? Field.Expander.ConstantPart(series[point]) : Element.Zero);
                        if (Field.Zeros.Dominant(Field.X.Term(point, obstacle)) is var (coefficient, monomial))
                        {
                            throw new TransseriesException(
                                Failure.Undefined,
                                $"the expansion is no power series: it has the term {Field.Text.Term(coefficient, monomial)}"
                            );
                        }
                    }

                    return (n % 2 == 0 ? 1 : Field.Side) * Field.Expander.ConstantPart(series[n]);
                },
                cancellation
            )
        );

    private string Write(bool latex)
    {
        List<string> pieces = [];
        try
        {
            foreach (Term term in Terms)
            {
                if (firstDropped is null && pieces.Count == TermsShown)
                {
                    pieces.Add(Show(new Remainder(Field, term.Monomial.Product)));
                    break;
                }

                pieces.Add(latex ? term.ToLatex() : term.ToString());
            }

            if (Remainder is { Monomial: not null } remainder)
            {
                pieces.Add(Show(remainder));
            }
        }
        catch (TransseriesException)
        {
            pieces.Add(latex ? @"\cdots" : "...");
        }

        return Notation.Sum(pieces);

        string Show(Remainder remainder) => latex ? remainder.ToLatex() : remainder.ToString();
    }
}
