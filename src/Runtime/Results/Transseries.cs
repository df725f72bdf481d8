using System.Diagnostics;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>
/// An exact asymptotic expansion, computed as far as it is read. Several threads may read one at once.
/// A member that cannot decide its answer throws <see cref="TransseriesException"/>.
/// </summary>
[DebuggerDisplay("{KnownTerms,nq}")]
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(FormulaJsonConverter))]
#endif
public sealed class Transseries
{
    private const int TermsShown = 5;

    private readonly Block root;
    private readonly Scale[] basis;

    /// <summary>The generated class, which can substitute for parameters.</summary>
    private readonly LazyExpansion? origin;

    /// <summary>For a truncation, the series that it was taken from, and the number of blocks.</summary>
    private readonly Transseries? whole;
    private readonly int kept;
    private readonly Func<PowerProduct?>? firstDropped;
    private Block? powerSeries;
    private int checkedPoints;

    internal Transseries(Field field, Element value, IEnumerable<Scale> basis)
        : this(new Block(field, value), basis, null) { }

    internal Transseries(Block root, IEnumerable<Scale> basis, LazyExpansion? origin)
    {
        this.root = root;
        this.basis = [.. basis];
        this.origin = origin;
    }

    private Transseries(Block root, Transseries whole, int kept)
        : this(root, whole.basis, null) => (this.whole, this.kept, firstDropped) = (whole, kept, FirstDropped);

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
                int growth = Field.Compare(monomial, PowerProduct.One);
                if (growth == 0 && coefficient.IsWave)
                {
                    throw Waves.Oscillates($"there is no limit: the first term is {Printer.Abridge(coefficient)}");
                }

                return growth > 0
                    ? new Limit(Field.SignOnDemand(coefficient))
                    : new Limit(new Constant(Field, growth == 0 ? coefficient : Element.Zero));
            }

            return new Limit(new Constant(Field, Element.Zero));
        });

    internal Field Field => root.Field;

    private int Shown => whole is null ? TermsShown : int.MaxValue;

    /// <summary>For a debugger: the first of the terms that have been read. It computes nothing, and waits for no other thread.</summary>
    private string KnownTerms
    {
        get
        {
            List<string> terms = [];
            if (!root.ListKnown(PowerProduct.One, terms, TermsShown))
            {
                terms.Add("...");
            }

            return Notation.Sum(terms);
        }
    }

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

        return new Transseries(Field.Run(() => root.Truncate(count), cancellationToken), this, count);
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
        whole?.Substitute(parameter, value).Truncate(kept)
        ?? origin?.Substitute(parameter, value)
        ?? (Field.Host as ISubstitution)?.Substitute(this, parameter, value)
        ?? throw new ArgumentException($"The series has no parameter '{parameter}'.", nameof(parameter));

    /// <summary>
    /// The sum of the first terms at an argument, rounded once. The series may diverge: more terms help only near enough to the point.
    /// The value is NaN where a term is undefined, and the limit at the point itself.
    /// </summary>
    /// <param name="x">The argument.</param>
    /// <param name="terms">The most terms to add.</param>
    /// <exception cref="InvalidOperationException">A term holds a parameter.</exception>
    public double Evaluate(double x, int terms) => TermValues.At(Field, [.. Terms.Take(Count(terms)).Select(term => term.Parts)], x);

    /// <summary>A truncation in full, or the first terms of any other series, with the order of the rest.</summary>
    public override string ToString() => Write(Field.Text, Shown);

    /// <summary>So many terms, with the order of the rest.</summary>
    public string ToString(int terms) => Write(Field.Text, Count(terms));

    /// <summary>What <see cref="ToString()"/> shows, in LaTeX.</summary>
    public string ToLatex() => Write(Field.Latex, Shown);

    /// <summary>What <see cref="ToString(int)"/> shows, in LaTeX.</summary>
    public string ToLatex(int terms) => Write(Field.Latex, Count(terms));

    /// <summary>The coefficient of (x - a)^n, or of x^-n at infinity, of a series that is a power series up to there.</summary>
    internal Constant TaylorCoefficient(int n, CancellationToken cancellation) => new(Field, Field.Run(() => TaylorCoefficient(n), cancellation));

    internal static int Count(int terms) =>
        terms >= 0 ? terms : throw new ArgumentOutOfRangeException(nameof(terms), "The number of terms cannot be negative.");

    private Element TaylorCoefficient(int n)
    {
        powerSeries ??= Field.Basis.ElementAtOrDefault(Field.X.Rank + 1) is { } steeper ? root.ConstantPart(steeper) : root;
        for (; powerSeries.OnGrid(Field.X, checkedPoints) is var (point, block) && Exponent.Compare(point, n) <= 0; checkedPoints++)
        {
            PowerProduct power = PowerProduct.Of(Field.X, -point);
            foreach (
                (Element coefficient, PowerProduct monomial) in block.Level is null && point.IsInteger && point.Sign >= 0 ? [] : block.Terms(power)
            )
            {
                if (!monomial.Equals(power) || !point.IsInteger || point.Sign < 0)
                {
                    string term = Field.Text.Term(coefficient, monomial);
                    throw new TransseriesException(Failure.Undefined, $"the expansion is no power series: it has the term {term}");
                }
            }
        }

        return (n % 2 == 0 ? 1 : Field.Side) * powerSeries.Coefficient(PowerProduct.Of(Field.X, -n));
    }

    /// <summary>The largest monomial that the truncations have dropped.</summary>
    private PowerProduct? FirstDropped() => Larger(whole?.root.FirstDropped(kept), whole?.FirstDropped());

    /// <summary>The larger of two monomials of the series. Their order holds for all parameters, so the sample point shows it.</summary>
    private static PowerProduct? Larger(PowerProduct? a, PowerProduct? b)
    {
        if (a is null || b is null)
        {
            return a ?? b;
        }

        return Scale.Steepest(b / a) is { } level && Exponent.Order(b[level], a[level]) > 0 ? b : a;
    }

    private string Write(Printer printer, int count)
    {
        List<string> pieces = [];
        try
        {
            PowerProduct? rest = null;
            foreach (Term term in Terms)
            {
                if (pieces.Count == count)
                {
                    rest = term.Parts.Monomial;
                    break;
                }

                pieces.Add(Field.Run(() => printer.Term(term.Parts.Coefficient, term.Parts.Monomial)));
            }

            // What a truncation has dropped may be larger than a term that it has kept.
            if (Larger(rest, firstDropped is null ? null : Field.Run(firstDropped)) is { } order)
            {
                pieces.Add(Field.Run(() => printer.BigO(order)));
            }
        }
        catch (TransseriesException)
        {
            pieces.Add(printer.Notation.IsLatex ? @"\cdots" : "...");
        }

        return Notation.Sum(pieces);
    }
}
