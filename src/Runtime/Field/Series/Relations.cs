namespace TransseriesDsl.CompilerServices;

/// <summary>The known identities between atoms: aliases, and polynomials that are proved to vanish.</summary>
internal sealed class Relations
{
    private readonly List<(Polynomial Polynomial, Atom? Leader)> relations = [];

    /// <summary>Each relation, with an atom in which its initial is not zero if one is known.</summary>
    public IReadOnlyList<(Polynomial Polynomial, Atom? Leader)> All => relations;

    /// <summary>Whether some atom stands for an unknown remainder, so that what lies beyond all orders cannot be read.</summary>
    public bool HasUnknownRemainder { get; set; }

    public void Add(Element zero, Atom? leader)
    {
        if (!zero.Numerator.IsRational)
        {
            Polynomial primitive = zero.Numerator.Split().Primitive;
            bool keepsFactors = zero.Numerator.Split().Product.Factors.Any(factor => !factor.Atom.IsPositive);
            relations.Add((keepsFactors ? zero.Numerator : primitive, leader));
        }
    }

    /// <summary>The same value with every alias substituted; thoroughly, also with high powers multiplied out.</summary>
    public static Element Simplify(Element value, bool thoroughly = false)
    {
        for (Element before = null!; !ReferenceEquals(before, value) && !value.Equals(before);)
        {
            before = value;
            value = value.Map(
                atom => atom.Alias is not null || (thoroughly && atom is ElementaryAtom { Kind: Elementary.Exp }),
                (atom, exponent) => Substitute(atom, exponent) ?? atom.Pow(exponent)
            );
        }

        return value;
    }

    /// <summary>The shorter of a constant and its form without aliases.</summary>
    public static Element Tidy(Element constant)
    {
        static int Length(Element value) => value.Polynomials.Sum(polynomial => polynomial.Terms.Sum(term => 1 + term.Product.Factors.Length));
        return !constant.IsRational && Simplify(constant) is var simple && Length(simple) < Length(constant) ? simple : constant;
    }

    /// <summary>Whether the identities show that the value is zero. False says nothing.</summary>
    public bool Imply(Element value, bool thoroughly = false)
    {
        Element numerator = Element.From(value.Numerator),
            simple = Simplify(numerator, thoroughly);
        return simple.IsSyntacticZero || Reduces(numerator.Numerator) || (!simple.Equals(numerator) && Reduces(simple.Numerator));
    }

    private static Element? Substitute(Atom atom, Exponent exponent) =>
        atom.Alias switch
        {
            null => ((ElementaryAtom)atom).WrittenOut(exponent),
            var alias when exponent.IsInteger => alias.Pow(exponent.Rational.Numerator),
            { IsCoefficient: true } alias => atom.Field.Constants.Pow(alias, exponent),
            _ => null,
        };

    private bool Reduces(Polynomial value)
    {
        for (int i = relations.Count - 1; i >= 0 && !value.IsZero; i--)
        {
            (Polynomial relation, Atom? leader) = relations[i];
            if (leader is null ? !relation.Atoms.All(value.Atoms.Contains) : !value.Atoms.Contains(leader))
            {
                continue;
            }

            value =
                leader is not null ? Element.From(value.PseudoDivide(relation, leader).Remainder).Numerator
                : value.TryDivide(relation) is null ? value
                : Polynomial.Zero;
        }

        return value.IsZero;
    }
}
