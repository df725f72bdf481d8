using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>The multiple zeros of a polynomial in one phase, which no enclosure can tell from changes of sign.</summary>
internal static class WaveRoots
{
    /// <summary>Euclid's algorithm over the constants is tried up to this degree in exp(ip).</summary>
    private const int LargestDegree = 48;

    /// <summary>
    /// The product of the factors that a wave has an odd number of times, at whose zeros alone it changes sign;
    /// null if it has no repeated factor, or is no polynomial in one phase.
    /// </summary>
    public static Element? OddPart(Element wave)
    {
        Polynomial primitive = wave.Numerator.Split().Primitive;
        if (
            wave.Atoms.Where(atom => atom.Level is not null).ToArray() is not [PhaseAtom { IsCycle: false } phase]
            || wave.Denominator.Factors.Any(factor => factor.Base.Atoms.Contains(phase))
            || primitive.Range(phase).High is not { IsZero: false } highest
        )
        {
            return null;
        }

        Rational?[] shares = [.. primitive.Terms.Select(term => term.Product[phase].RatioTo(highest))];
        BigInteger degree = shares.Aggregate(BigInteger.One, (common, share) => common * ((share ?? 1) * common).Denominator);
        if (shares.Contains(null) || degree > LargestDegree)
        {
            return null;
        }

        Exponent Power(int i) => highest.Times(Exponent.From(new Rational(i, degree)));
        Element[] whole = [.. Enumerable.Range(0, (int)degree + 1).Select(i => Element.From(primitive.Coefficient(phase, Power(i))))],
            odd = OddPart(whole);
        return odd.Length == whole.Length ? null : ElementSum.Of(odd.Select((coefficient, i) => coefficient * phase.Pow(Power(i))));
    }

    /// <summary>A root of even multiplicity has an odd one in the gcd with the derivative.</summary>
    private static Element[] OddPart(Element[] p)
    {
        if (p.Length <= 2)
        {
            return p;
        }

        Element[] repeated = p.Gcd(p.Derivative());
        return p.DivRem(repeated).Quotient.DivRem(OddPart(repeated)).Quotient;
    }
}
