namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Relates the logarithms of numbers a + b*sqrt(d). Two of one field are often powers of each other up to a rational factor,
/// as 3 - sqrt(5) and sqrt(5) - 1 are, and sums of their logarithms then cancel as written.
/// </summary>
internal sealed class QuadraticLogs(ConstantField constants)
{
    /// <summary>The largest numerator and denominator of an exponent that is looked for.</summary>
    private const int LargestExponent = 12;

    private readonly List<(Element Value, Element Unit, Rational Norm, PowerProduct Root)> known = [];

    /// <summary>The logarithm of a positive number through that of an earlier one, or null if it needs an atom of its own.</summary>
    public Element? Relate(Element value)
    {
        if (
            value.Numerator.Terms is not [(var root, var b), ({ IsOne: true }, var a)]
            || !root.Factors.All(factor => factor.Atom is ConstantAtom { IsPrime: true } && factor.Exponent == Exponent.From(new Rational(1, 2)))
            || known.Exists(earlier => earlier.Value.Equals(value))
        )
        {
            return null;
        }

        // The square over the norm has the norm 1, so it is the same for all rational multiples.
        Rational norm = ((a * a) - (b * b * Element.From(root).Pow(2).Rational)).Abs();
        Element unit = value.Pow(2) / norm;
        foreach ((Element other, Element otherUnit, Rational otherNorm, _) in known.Where(earlier => earlier.Root.Equals(root)))
        {
            double ratio = Math.Log(constants.Approximate(unit)) / Math.Log(constants.Approximate(otherUnit));
            for (int q = 1; q <= LargestExponent && Math.Abs(ratio * q) <= LargestExponent; q++)
            {
                // The digits only pick a candidate; the powers decide.
                int p = (int)Math.Round(ratio * q);
                if (Math.Abs((ratio * q) - p) < 1e-6 && unit.Pow(q).Equals(otherUnit.Pow(p)))
                {
                    return (constants.Log(norm) / 2) + (
                        new Rational(p, q) * (constants.Atom(ConstantKind.Log, other) - (constants.Log(otherNorm) / 2))
                    );
                }
            }
        }

        known.Add((value, unit, norm, root));
        return null;
    }
}
