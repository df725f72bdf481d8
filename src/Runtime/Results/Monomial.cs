using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>
/// A product of real powers of the transbasis. It is positive near the point: at <c>0</c> from the right,
/// the monomial of <c>log(x)</c> is <c>-log(x)</c>.
/// </summary>
public sealed class Monomial
{
    private readonly Field field;

    internal Monomial(Field field, PowerProduct product)
    {
        this.field = field;
        Product = product;
    }

    internal PowerProduct Product { get; }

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

    /// <summary>A power.</summary>
    public Monomial Pow(Rational exponent) => new(field, field.Run(() => Product.Pow(Exponent.From(exponent))));

    /// <summary>The monomial as a formula that parses back.</summary>
    public override string ToString() => field.Run(() => field.Text.Term(1, Product));

    /// <summary>The monomial in LaTeX.</summary>
    public string ToLatex() => field.Run(() => field.Latex.Term(1, Product));

    /// <summary>The same monomial in another series of the declaration: each call has a transbasis of its own.</summary>
    internal PowerProduct In(Field other)
    {
        if (other == field)
        {
            return Product;
        }

        (string Name, Exponent Exponent)[] factors = field.Run(() =>
            Array.ConvertAll(Product.Factors, factor => (field.Text.Write(factor.Atom), factor.Exponent))
        );
        return other.Run(() =>
            PowerProduct.Of(
                factors.Select(factor =>
                    (
                        (Atom?)other.Basis.FirstOrDefault(scale => factor.Exponent.IsRational && other.Text.Write(scale) == factor.Name)
                            ?? throw new ArgumentException($"This power of {factor.Name} belongs to another series."),
                        factor.Exponent
                    )
                )
            )
        );
    }
}
