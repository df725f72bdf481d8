using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>
/// A typed expansion takes a block as zero only if it is zero as written. That needs atoms without a relation beyond their normal form.
/// Were there one after all, the coefficients would still be right, but a term could be listed whose coefficient is zero in disguise.
/// </summary>
internal static class Independence
{
    private const string TiedConstants = "its constants may be related, so that only a zero test can tell which coefficients vanish";

    /// <summary>Requires that no known relation ties the atoms of some values, and that their constants are of kinds that have none.</summary>
    public static void Require(Field field, IEnumerable<Element> values)
    {
        List<Atom> atoms = [.. values.SelectMany(Dependencies.Direct).Distinct()];
        for (int i = 0; i < atoms.Count; i++)
        {
            atoms.AddRange([.. atoms[i].Degree > 0 ? Dependencies.Direct(atoms[i].Reduction).Except(atoms) : []]);
        }

        foreach (Atom atom in atoms)
        {
            NotTypedException.Unless(
                atom.Alias is null && atom is not WaveFunction, atom.Level is null ? TiedConstants : NotTypedException.TiedGenerators
            );
        }

        foreach (Polynomial relation in field.Relations.All.Select(relation => relation.Polynomial))
        {
            bool isTied =
                relation.Atoms.All(atom => atom is Scale || atoms.Contains(atom) || (atom.Level is null && Element.From(relation).Level is not null));
            NotTypedException.Unless(!isTied, Element.From(relation).Level is null ? TiedConstants : NotTypedException.TiedGenerators);
        }

        ConstantAtom[] others = [.. atoms.OfType<ConstantAtom>().Where(atom => !IsStandard(atom) && !IsSineOf(atom, atoms))];
        NotTypedException.Unless(others is [] || (others is [var only] && IsFreeAlone(only, atoms)), TiedConstants);
    }

    /// <summary>
    /// The roots of primes are independent by Besicovitch's theorem; e, π and the logarithms by Schanuel's conjecture; γ and the polyzetas
    /// of the basis by the conjectures on periods.
    /// </summary>
    private static bool IsStandard(ConstantAtom atom) =>
        atom.Kind switch
        {
            ConstantKind.Parameter or ConstantKind.Pi or ConstantKind.E or ConstantKind.EulerGamma or ConstantKind.ImaginaryUnit => true,
            ConstantKind.Radical => atom.IsPrime,
            ConstantKind.Log => atom.Operands[0].IsRational
                ? atom.Operands[0].Rational < Primes.ProvedBelow
                : atom.Operands[0].Atoms.ToArray() is [ConstantAtom { Kind: ConstantKind.Pi or ConstantKind.Parameter } single]
                    && atom.Operands[0].Equals((Element)single),
            ConstantKind.Zeta =>
                atom.Operands is [{ IsSyntacticZero: true }, { IsRational: true, Rational: { IsInteger: true, Numerator.IsEven: false } }],
            _ => atom.Function?.Name == "mzv",
        };

    /// <summary>The normal form holds the one relation between a sine and its cosine.</summary>
    private static bool IsSineOf(ConstantAtom atom, List<Atom> atoms) =>
        atom.Kind == ConstantKind.Sin
        && atoms.Exists(other => other is ConstantAtom { Kind: ConstantKind.Cos } cos && cos.Operands.SequenceEqual(atom.Operands));

    /// <summary>Whether a constant is independent of the standard ones, as long as it is the only other.</summary>
    private static bool IsFreeAlone(ConstantAtom atom, List<Atom> atoms)
    {
        bool isOfStandard = Dependencies.Closure(atom.Operands).TrueForAll(other => IsStandard((ConstantAtom)other));
        bool isOfFractions = atom.Operands.All(operand => operand.IsRational);
        bool hasRadicals = atoms.Exists(other => other is ConstantAtom { Kind: ConstantKind.Radical or ConstantKind.ImaginaryUnit } && other != atom);
        return atom.Kind switch
        {
            ConstantKind.Log => isOfStandard,
            ConstantKind.Gamma or ConstantKind.Sin or ConstantKind.Cos or ConstantKind.Atan => isOfFractions || (isOfStandard && atom.IsParametric),
            ConstantKind.Radical => isOfStandard && (atom.IsParametric || !ConstantZeroTest.IsAlgebraic(atom.Operands[0])),

            // A cubic without a rational root is irreducible.
            ConstantKind.Root => isOfFractions && atom.Degree == 3 && !hasRadicals && !HasRationalRoot(atom),
            _ => false,
        };
    }

    private static bool HasRationalRoot(ConstantAtom atom)
    {
        Element[] polynomial = [.. atom.Operands.Skip(1)];
        Rational scale = polynomial[^1].Rational * polynomial.Aggregate(Rational.One, (common, c) => common * (c.Rational * common).Denominator);
        var roots = new RealRoots(atom.Field, polynomial);
        return Enumerable.Range(0, roots.Count).Any(index =>
        {
            Rational near = roots.Enclosure(index)(128 + (2 * (int)scale.BitLength)).Midpoint * scale;
            return polynomial.Evaluate((Rational)(near + new Rational(1, 2)).Floor() / scale).IsSyntacticZero;
        });
    }
}
