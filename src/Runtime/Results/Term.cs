using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>A non-zero constant times a monomial.</summary>
public sealed class Term
{
    private readonly Field field;

    internal Term(Field field, Element coefficient, PowerProduct monomial)
    {
        this.field = field;
        Coefficient = new Constant(field, coefficient);
        Monomial = new Monomial(field, monomial);
    }

    /// <summary>The constant. Its sign is that of the term near the point.</summary>
    public Constant Coefficient { get; }

    /// <summary>The monomial.</summary>
    public Monomial Monomial { get; }

    /// <summary>The term as a formula in the user's variable that parses back, such as <c>-log(x)^2/(2*x)</c>.</summary>
    public override string ToString() => field.Run(() => field.Text.Term(Coefficient.Value, Monomial.Product));

    /// <summary>The term in LaTeX.</summary>
    public string ToLatex() => field.Run(() => field.Latex.Term(Coefficient.Value, Monomial.Product));
}
