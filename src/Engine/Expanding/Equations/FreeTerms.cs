using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>A monomial that a free constant of an equation multiplies, and whether it dominates the solution at hand.</summary>
internal sealed record FreeTerm(string Monomial, bool IsLarger)
{
    /// <summary>What the documentation of a solution says of its free terms.</summary>
    public static IEnumerable<string> Remarks(FreeTerm[] terms)
    {
        if (terms.Length > 0)
        {
            string monomials = string.Join(", ", terms.Select(term => term.Monomial));
            yield return $"The free constants of the equation multiply {monomials}; those that Near and Initial leave open are zero.";
        }

        foreach (FreeTerm term in terms.Where(term => term.IsLarger))
        {
            yield return $"Other solutions add {term}, which is larger.";
        }
    }

    public override string ToString() =>
        Monomial == "1" || Monomial.StartsWith("1/", StringComparison.Ordinal) ? "c" + Monomial[1..] : "c*" + Monomial.TrimStart('-');
}

/// <summary>The dominant monomials of the solutions of a linearised equation.</summary>
internal sealed class FreeTerms(Interpreter interpreter)
{
    /// <summary>The numbers of terms of a solution that are tried in its place, which keeps its own atoms out of the Riccati equation.</summary>
    private static readonly int[] Lengths = [2, 4, 12];

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>Those of a linear equation, largest first; null if they cannot be found.</summary>
    public PowerProduct[]? Of(LinearOperator linear) =>
        new LinearBasis(interpreter, isComplex: false).FirstTerms(linear)?.Select(term => Field.Zeros.Dominant(term)!.Value.Monomial).ToArray()
        ?? ByScaling(linear);

    /// <summary>The same as first terms, which may be waves if complex solutions count.</summary>
    public Element[]? FirstTerms(LinearOperator linear, bool isComplex) =>
        (isComplex ? new LinearBasis(interpreter, isComplex).FirstTerms(linear) : null) ?? Of(linear)?.Select(Element.From).ToArray();

    /// <summary>Those of an equation at a solution. The first terms propose them, and the whole solution confirms each.</summary>
    public Element[]? At(IEquation equation, Element solution, bool isComplex)
    {
        LinearOperator exact = equation.Linearise(solution).Trim();
        if (equation.IsLinear)
        {
            return FirstTerms(exact, isComplex);
        }

        foreach (int length in Lengths)
        {
            Element start = ElementSum.Of(
                new Block(Field, solution).Terms(PowerProduct.One).Take(length).Select(term => term.Coefficient * Element.From(term.Monomial))
            );
            LinearOperator linear = equation.Linearise(start).Trim();
            if (HaveOneShape(linear, exact) && FirstTerms(linear, isComplex) is { } terms && terms.All(term => StartsSolution(exact, term)))
            {
                return terms;
            }
        }

        return null;
    }

    /// <summary>Whether the coefficients of two operators have the same first terms.</summary>
    private bool HaveOneShape(LinearOperator a, LinearOperator b) =>
        a.Coefficients.Count() == b.Coefficients.Count()
        && a.Coefficients.Zip(
            b.Coefficients,
            (p, q) => Field.Zeros.Dominant(q) is var (_, size) ? Tower.IsBelow(p - q, size) : Field.IsZero(p)
        ).All(same => same);

    private bool StartsSolution(LinearOperator linear, Element term)
    {
        if (Waves.Harmonics(term) is not [var (harmonic, factor)])
        {
            return false;
        }

        linear = linear.Twisted(harmonic);
        Element image = linear.Apply(factor);
        return Field.IsZero(image) || (new QuasiLinear(Tower).Correction(linear, image) is { } correction && Tower.Growth(correction / factor) < 0);
    }

    /// <summary>
    /// If each shift multiplies X, or its logarithm, by a constant λ, a power p of that solves the equation where the sum of
    /// the a λ^p vanishes (Akra and Bazzi). A multiple root brings powers of the next logarithm.
    /// </summary>
    private PowerProduct[]? ByScaling(LinearOperator linear)
    {
        if (linear.Parts.Any(part => part.Coefficients.Length != 1) || linear.Parts.Length < 2)
        {
            return null;
        }

        bool Scales(Substitution? shift, Scale scale) => shift is null || Tower.Growth(shift.Apply(scale) / scale) == 0;
        Scale basis = linear.Parts.All(part => Scales(part.Shift, Field.X)) ? Field.X : Field.Logarithm(1);
        Element unit = linear.Parts[0].Coefficients[0];
        if (!linear.Parts.All(part => Scales(part.Shift, basis) && Tower.Growth(part.Coefficients[0] / unit) == 0))
        {
            return null;
        }

        Formula Limit(Element value) => Known.Literal(Field.Expander.ConstantPart(value));
        Formula sum = new Sum(
            [
                .. linear.Parts.Select(
                    part => Limit(part.Coefficients[0] / unit) * Limit((part.Shift?.Apply(basis) ?? basis) / basis).Pow(new Variable())
                ),
            ]
        );
        var isolation = new RootIsolation(interpreter);
        if (isolation.Zeros(sum, null, null) is not { } exponents)
        {
            return null;
        }

        List<PowerProduct> monomials = [];
        foreach (Element exponent in exponents.Zeros)
        {
            int power = 0;
            for (Formula derivative = sum; Field.IsZero(isolation.ValueAt(derivative, exponent)!); derivative = isolation.Derivative(derivative))
            {
                monomials.Insert(0, PowerProduct.Of(basis, exponent) * PowerProduct.Of(basis.Logarithm.Atom, power++));
            }
        }

        bool isAutonomous = linear.Parts.All(
            part => (part.Coefficients[0] / unit).Level is null && ((part.Shift?.Apply(basis) ?? basis) / basis).Level is null
        );
        return isAutonomous || (monomials.Count > 0 && monomials.TrueForAll(monomial => StartsSolution(linear, Element.From(monomial))))
            ? [.. monomials]
            : null;
    }
}
