using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>
/// A product of real powers of the transbasis. It is positive near the point: at <c>0</c> from the right,
/// the monomial of <c>log(x)</c> is <c>-log(x)</c>.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(FormulaJsonConverter))]
#endif
public sealed class Monomial : IEquatable<Monomial>, IComparable<Monomial>, IComparable
{
    private readonly Field field;
    private string? key;

    internal Monomial(Field field, PowerProduct product)
    {
        this.field = field;
        Product = product;
    }

    internal PowerProduct Product { get; }

    private string Key => key ??= @field.Run(() => Fingerprint.Of(Product));

    /// <summary>The product of two monomials of one declaration.</summary>
    /// <exception cref="ArgumentException">The second has a basis element that the first one's series lacks.</exception>
    public static Monomial operator *(Monomial left, Monomial right)
    {
        PowerProduct factor = right.In(left.field);
        return new Monomial(left.field, left.field.Run(() => left.Product * factor));
    }

    /// <summary>The quotient of two monomials of one declaration.</summary>
    /// <exception cref="ArgumentException">The second has a basis element that the first one's series lacks.</exception>
    public static Monomial operator /(Monomial left, Monomial right) => left * right.Pow(-1);

    /// <summary>Whether the two are equal.</summary>
    public static bool operator ==(Monomial? left, Monomial? right) => Equals(left, right);

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Monomial? left, Monomial? right) => !Equals(left, right);

    /// <summary>Whether the first is negligible beside the second near the point.</summary>
    /// <inheritdoc cref="CompareTo" path="/exception"/>
    public static bool operator <(Monomial left, Monomial right) => left.CompareTo(right) < 0;

    /// <summary>Whether the first dominates the second near the point.</summary>
    /// <inheritdoc cref="CompareTo" path="/exception"/>
    public static bool operator >(Monomial left, Monomial right) => left.CompareTo(right) > 0;

    /// <summary>Whether the first is equal to or negligible beside the second near the point.</summary>
    /// <inheritdoc cref="CompareTo" path="/exception"/>
    public static bool operator <=(Monomial left, Monomial right) => left.CompareTo(right) <= 0;

    /// <summary>Whether the first is equal to or dominates the second near the point.</summary>
    /// <inheritdoc cref="CompareTo" path="/exception"/>
    public static bool operator >=(Monomial left, Monomial right) => left.CompareTo(right) >= 0;

    /// <summary>A power.</summary>
    public Monomial Pow(Rational exponent) => new(field, field.Run(() => Product.Pow(Exponent.From(exponent))));

    /// <summary>The exponent of an element of <see cref="Transseries.Basis"/>: at infinity, -2 for <c>x</c> in <c>log(x)/x^2</c>.</summary>
    /// <exception cref="ArgumentException">The argument is no basis element of this monomial's declaration.</exception>
    public Constant ExponentOf(Monomial basisElement) =>
        basisElement.In(field).Factors is [(var scale, var power)] && power == 1
            ? new Constant(field, Product[scale].Value)
            : throw new ArgumentException($"{basisElement} is no element of the transbasis.", nameof(basisElement));

    /// <inheritdoc cref="Term.Evaluate"/>
    public double Evaluate(double x) => TermValues.At(field, [(Element.One, Product)], x);

    /// <summary>The order of growth near the point: positive if this monomial dominates the other.</summary>
    /// <exception cref="ArgumentException">Each has a basis element that the other one's series lacks.</exception>
    /// <exception cref="TransseriesException">The assumptions leave the order open.</exception>
    public int CompareTo(Monomial? other)
    {
        if (other is null)
        {
            return 1;
        }

        Field common = other.TryIn(field) is null ? other.field : field;
        (PowerProduct left, PowerProduct right) = (In(common), other.In(common));
        return common.Run(() => common.Compare(left, right));
    }

    /// <summary>F# sorts, and builds its sets and maps, by this one.</summary>
    int IComparable.CompareTo(object? obj) =>
        obj is null or Monomial ? CompareTo((Monomial?)obj) : throw new ArgumentException("The object is no monomial.", nameof(obj));

    /// <inheritdoc/>
    public bool Equals(Monomial? other) => other is not null && Key == other.Key;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Monomial);

    /// <inheritdoc/>
    public override int GetHashCode() => StringComparer.Ordinal.GetHashCode(Key);

    /// <summary>The monomial as a formula that parses back.</summary>
    public override string ToString() => field.Run(() => field.Text.Term(1, Product));

    /// <summary>The monomial in LaTeX.</summary>
    public string ToLatex() => field.Run(() => field.Latex.Term(1, Product));

    /// <summary>The same monomial in another series of the declaration: each call has a transbasis of its own.</summary>
    internal PowerProduct In(Field other) => TryIn(other) ?? throw new ArgumentException($"The monomial {this} belongs to another series.");

    private PowerProduct? TryIn(Field other)
    {
        if (other == field)
        {
            return Product;
        }

        (string Name, Exponent Exponent)[] factors = field.Run(() =>
            Array.ConvertAll(Product.Factors, factor => (field.Text.Write(factor.Atom), factor.Exponent))
        );
        return other.Run(() =>
        {
            List<(Atom, Exponent)> translated = [];
            foreach ((string name, Exponent exponent) in factors)
            {
                Scale? own = other.Basis.FirstOrDefault(scale => other.Text.Write(scale) == name);
                if (own is null || Translate(exponent.Value, other) is not { } power)
                {
                    return null;
                }

                translated.Add((own, power));
            }

            return PowerProduct.Of(translated);
        });
    }

    /// <summary>A constant of another series, or null if it holds one that only that series can name.</summary>
    private static Element? Translate(Element value, Field target)
    {
        Element? Sum(Polynomial polynomial) =>
            polynomial.Terms.Aggregate(
                (Element?)Element.Zero,
                (sum, term) => sum is not null && Product(term.Product) is { } product ? sum + (term.Coefficient * product) : null
            );
        Element? Product(PowerProduct product) =>
            product.Factors.Aggregate((Element?)Element.One, (all, factor) =>
                all is not null && Find((ConstantAtom)factor.Atom) is { } atom && Translate(factor.Exponent.Value, target) is { } power
                    ? all * atom.Pow(power)
                    : null
            );
        ConstantAtom? Find(ConstantAtom atom)
        {
            if (atom.Kind == ConstantKind.Parameter)
            {
                return target.Constants.HasParameters ? target.Constants.Assumptions.Parameters.FirstOrDefault(own => own.Name == atom.Name) : null;
            }

            Element?[] operands = Array.ConvertAll(atom.Operands, operand => Translate(operand, target));
            return atom.Kind == ConstantKind.Named || operands.Contains(null)
                ? null
                : target.Constants.AtomAsWritten(atom.Kind, atom.Function, operands!);
        }

        if (!value.IsRational)
        {
            target.Equip();
        }

        return value.Denominator.Factors.Aggregate(Sum(value.Numerator), (quotient, factor) =>
            quotient is not null && Sum(factor.Base) is { } divisor ? quotient * divisor.Pow(-factor.Power) : null
        );
    }
}
