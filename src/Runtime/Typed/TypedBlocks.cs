namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The blocks of a typed expansion. The compiler has given each generator its series, and has checked that no relation ties them,
/// so a value is zero only as written.
/// </summary>
internal sealed class TypedBlocks(Field field) : BlockSource(field)
{
    /// <summary>The series that the generated class defines.</summary>
    public Dictionary<Element, TypedSeries> Defined { get; } = [];

    /// <summary>Null unless some series has blocks that are polynomials in flatter generators.</summary>
    public GeneratorProducts? Products { get; set; }

    public override IBlocks Expand(Element value, Scale level)
    {
        bool isPolynomial = value.Denominator.Without(level).Factors.Length == value.Denominator.Factors.Length;
        foreach (Atom atom in value.Numerator.Atoms)
        {
            isPolynomial &= atom.Level != level || atom == level;
        }

        if (isPolynomial)
        {
            return new FiniteBlocks(value, level);
        }

        return Defined.TryGetValue(value, out TypedSeries? series) ? series : Products!.Expand(value, level);
    }

    public override bool IsZero(Element value) => value.IsSyntacticZero;

    public override bool HasEnded(Element rest) => rest.IsSyntacticZero;

    public override Element Tidy(Element coefficient) => coefficient;
}
