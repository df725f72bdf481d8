using System.Numerics;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Common factors by Char, Geddes and Gonnet's method: put a large integer for one atom, take the gcd of the images, and read its digits
/// back as coefficients. Each candidate is confirmed by division, so a failure only leaves a factor in place.
/// </summary>
internal static class HeuristicGcd
{
    /// <summary>The largest image, in bits.</summary>
    private const long LargestImage = 60_000;

    /// <summary>A primitive common factor of the coefficients of a polynomial in an atom, or null if none is found.</summary>
    public static Polynomial? Content(Polynomial value, Atom leader)
    {
        Polynomial[] coefficients =
        [
            .. value.Collect(atom => atom == leader).Select(term => term.Coefficient.Split().Primitive).OrderBy(p => p.Terms.Length),
        ];
        Polynomial? gcd = coefficients.Length > 1 ? coefficients[0] : null;
        for (int i = 1; i < coefficients.Length && gcd is { IsRational: false }; i++)
        {
            gcd = coefficients[i].TryDivide(gcd) is not null ? gcd : Gcd(gcd, coefficients[i])?.Split().Primitive;
        }

        return gcd is { IsRational: false } ? gcd : null;
    }

    /// <summary>A primitive common factor of two polynomials, or null if none is found.</summary>
    public static Polynomial? Common(Polynomial a, Polynomial b) =>
        Gcd(a.Split().Primitive, b.Split().Primitive)?.Split().Primitive is { IsRational: false } gcd ? gcd : null;

    /// <summary>The gcd of two polynomials with integer coefficients and no negative exponents.</summary>
    private static Polynomial? Gcd(Polynomial a, Polynomial b)
    {
        BigInteger content = a
            .Terms.Concat(b.Terms)
            .Aggregate(BigInteger.Zero, (gcd, term) => BigInteger.GreatestCommonDivisor(gcd, term.Coefficient.Numerator));
        if (a.IsRational || b.IsRational)
        {
            return Polynomial.Of(PowerProduct.One, content);
        }

        Atom atom = a.Atoms[0];
        Exponent[] exponents = [.. a.Terms.Concat(b.Terms).Select(term => term.Product[atom])];
        if (!exponents.All(exponent => exponent.IsRational))
        {
            return null;
        }

        (a, b) = (a.Times(PowerProduct.One, new Rational(1, content)), b.Times(PowerProduct.One, new Rational(1, content)));
        BigInteger scale = exponents.Aggregate(BigInteger.One, (lcm, exponent) => lcm * (exponent.Rational * lcm).Denominator);
        BigInteger point = (4 * BigInteger.Min(Height(a), Height(b))) + 29;
        for (
            int attempt = 0;
            attempt < 3 && exponents.Max(exponent => exponent.Rational) * scale * Integers.BitLength(point) <= LargestImage;
            attempt++
        )
        {
            if (Gcd(At(a), At(b)) is not { } image)
            {
                return null;
            }

            (_, PowerProduct common, Polynomial candidate) = Polynomial.Of(image.Terms.SelectMany(Digits)).Split();
            if (candidate.IsRational || (a.TryDivide(candidate) is not null && b.TryDivide(candidate) is not null))
            {
                return candidate.Times(common, content);
            }

            point = (point * 73794 / 27011) + 1;
        }

        return null;

        Polynomial At(Polynomial p) =>
            p.Collect(other => other == atom)
                .Aggregate(Polynomial.Zero, (sum, term) =>
                    sum + term.Coefficient.Times(PowerProduct.One, BigInteger.Pow(point, (int)(term.Product[atom].Rational * scale).Numerator))
                );

        IEnumerable<(PowerProduct, Rational)> Digits((PowerProduct Product, Rational Coefficient) term)
        {
            BigInteger rest = term.Coefficient.Numerator;
            for (int power = 0; !rest.IsZero; power++)
            {
                atom.Field.Work.Spend(RationalSum.Cost(rest, point));
                BigInteger quotient = (rest + (rest.Sign * (point / 2))) / point;
                yield return (term.Product * PowerProduct.Of(atom, Exponent.From(new Rational(power, scale))), rest - (quotient * point));
                rest = quotient;
            }
        }
    }

    private static BigInteger Height(Polynomial p) => p.Terms.Max(term => BigInteger.Abs(term.Coefficient.Numerator));
}
