using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>
/// Keys for equality across series. Each series has a field of its own, with its own order of atoms and its own exponentials in the
/// transbasis; a key depends on neither. It needs no zero test, since a trimmed program keeps whatever <c>Equals</c> can reach.
/// </summary>
internal static class Fingerprint
{
    public static string Of(Element value)
    {
        Polynomial numerator = value.Numerator;
        List<string> factors = [];
        foreach ((Polynomial factor, int power) in value.Denominator.Factors)
        {
            // Which sign of a factor is normal depends on the order of the atoms.
            (string own, string opposite) = (Of(factor), Of(-factor));
            bool turns = string.CompareOrdinal(opposite, own) < 0;
            numerator = turns && power % 2 != 0 ? -numerator : numerator;
            factors.Add((turns ? opposite : own) + ((Rational)power).ToString());
        }

        return Of(numerator) + Join(factors);
    }

    public static string Of(PowerProduct monomial)
    {
        (Element logarithms, Element exponent) = Split(monomial);
        return Of(logarithms) + Of(exponent);
    }

    /// <summary>A monomial as a product of powers of X and its logarithms, times the exponential of an element.</summary>
    public static (Element Logarithms, Element Exponent) Split(PowerProduct monomial)
    {
        (Element logarithms, Element exponent) = (Element.One, Element.Zero);
        foreach ((Atom atom, Exponent power) in monomial.Factors)
        {
            if (atom is Scale { Depth: < 0 } scale)
            {
                exponent += power.Value * scale.Logarithm;
            }
            else
            {
                logarithms *= atom.Pow(power);
            }
        }

        return (logarithms, exponent);
    }

    private static string Of(Polynomial value)
    {
        List<string> terms = [];
        foreach ((PowerProduct product, Rational coefficient) in value.Terms)
        {
            List<string> powers = [];
            foreach ((Atom atom, Exponent exponent) in product.Factors)
            {
                powers.Add(atom.Field.Text.Write(Element.Handle(atom)) + Of(exponent.Value));
            }

            terms.Add(coefficient.ToString() + Join(powers));
        }

        return Join(terms);
    }

    private static string Join(List<string> parts)
    {
        parts.Sort(StringComparer.Ordinal);
        return "[" + string.Join(";", parts) + "]";
    }
}
