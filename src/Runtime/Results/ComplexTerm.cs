using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>A wave that is not zero, times a real monomial.</summary>
public sealed class ComplexTerm
{
    private readonly Term term;

    internal ComplexTerm(Field field, Term term)
    {
        this.term = term;
        Coefficient = new Wave(field, term.Coefficient.Value);
    }

    /// <summary>The wave.</summary>
    public Wave Coefficient { get; }

    /// <summary>The monomial.</summary>
    public Monomial Monomial => term.Monomial;

    /// <summary>The term as a formula in the user's variable that parses back, such as <c>-sin(x)^2/(2*x^2)</c>. A real term has no <c>I</c>.</summary>
    public override string ToString() => term.ToString();

    /// <summary>The term in LaTeX.</summary>
    public string ToLatex() => term.ToLatex();
}
