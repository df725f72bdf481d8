using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Rational functions of the summation index X, and their poles.</summary>
internal sealed class IndexFractions(Tower tower)
{
    private const int LargestDegree = 24;

    /// <summary>Complex roots are looked for up to this distance from the imaginary axis.</summary>
    private const int FarthestCentre = 8;

    private Field Field => tower.Field;

    /// <summary>The coefficients of the numerator and the denominator, or null if the value is no rational function.</summary>
    public (Element[] Top, Element[] Bottom)? Split(Element f)
    {
        if (f.IsSyntacticZero)
        {
            return ([], [1]);
        }

        Exponent low = f.Numerator.Range(Field.X).Low;
        Element shift = low.Sign < 0 ? Field.X.Pow(-low) : Element.One;
        return
            f.Atoms.All(atom => atom.Level is null || atom == Field.X)
            && Univariate.In(Element.From(f.Numerator) * shift, Field.X) is { } top
            && Univariate.In(Element.From(f.Denominator.Extend(Polynomial.One, Denominator.One)) * shift, Field.X) is { } bottom
            ? (top, bottom)
            : null;
    }

    /// <summary>The value of a rational function at another argument.</summary>
    public Element At(Element f, Element argument) => f.Map(atom => atom == Field.X, (_, exponent) => argument.Pow(exponent.Rational.Numerator));

    /// <summary>
    /// The real roots, and the factors (X - Centre)² + Square whose centres are whole or half;
    /// or null if the polynomial has other roots.
    /// </summary>
    public ((Element Root, int Order)[] Real, (Rational Centre, Element Square, int Order)[] Pairs)? Roots(Element[] p)
    {
        if (p.Length > LargestDegree || tower.Attempt(1_000_000, () => ConstantRoots.Of(tower, p)) is not { } real)
        {
            return null;
        }

        List<(Rational, Element, int)> pairs = [];
        int missing = p.Length - 1 - real.Sum(root => root.Multiplicity);
        for (int twice = -2 * FarthestCentre; missing > 0 && twice <= 2 * FarthestCentre; twice++)
        {
            // About the centre, the even and the odd part both vanish at such a pair.
            Rational centre = new(twice, 2);
            Element[] shifted = p.Shift(centre);
            Element[] Part(int parity) => Univariate.Trim([.. shifted.Where((_, i) => i % 2 == parity)]);
            (Element Value, int Multiplicity)[]? squares = tower.Attempt(200_000, () =>
                Array.FindAll(ConstantRoots.Of(tower, ConstantRoots.Gcd(tower, Part(0), Part(1))), root => Field.Sign(root.Value) < 0)
            );
            foreach ((Element square, int order) in squares ?? [])
            {
                pairs.Add((centre, -square, order));
                missing -= 2 * order;
            }
        }

        return missing == 0 ? (real, [.. pairs]) : null;
    }

    /// <summary>The terms Residue / (X - pole)^Order of a fraction at one of its poles.</summary>
    public static IEnumerable<(int Order, Element Residue)> PolarPart(Element[] top, Element[] bottom, Element pole, int order)
    {
        Element[] near = top.Shift(pole),
            cofactor = [.. bottom.Shift(pole).Skip(order)],
            residues = new Element[order];
        for (int i = 0; i < order; i++)
        {
            residues[i] = (near.At(i) - ElementSum.Of(Enumerable.Range(0, i).Select(j => residues[j] * cofactor.At(i - j)))) / cofactor[0];
        }

        return residues.Select((residue, i) => (order - i, residue));
    }
}
