using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The admissible ranking of atoms (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic transseries", section 7.1): by their height
/// in the tower, then by age, and the derivatives of one atom by their order. Basis elements and constants are coefficients, never leaders.
/// </summary>
internal sealed class Ranking
{
    private readonly Dictionary<Atom, (int Height, int Root, int Order)> ranks = [];

    public Atom? Leader(Polynomial polynomial) =>
        polynomial.Atoms.Where(atom => atom.Level is not null && atom is not Scale).OrderBy(Of).LastOrDefault();

    public int Compare(Atom? a, Atom? b) => a is null || b is null ? (a is not null).CompareTo(b is not null) : Of(a).CompareTo(Of(b));

    private (int Height, int Root, int Order) Of(Atom atom)
    {
        if (!ranks.TryGetValue(atom, out (int, int, int) rank))
        {
            ranks[atom] = rank = atom switch
            {
                ConstantAtom => default,
                JetAtom jet when Of(jet.Source) is var source => (source.Height, source.Root, source.Order + 1),
                CompositeAtom { Source: JetAtom } composite
                    when Dependencies.JetOf(composite.Source) is var (root, order) && Of(composite.Substitution.Composite(root, 1)) is var image => (
                    image.Height,
                    image.Root,
                    order
                ),
                _ => (
                    atom.Arguments.SelectMany(argument => argument.Atoms).Select(inner => Of(inner).Height).DefaultIfEmpty().Max()
                        + (
                            atom is Scale ? 0
                            : atom is ElementaryAtom ? 1
                            : 3
                        ),
                    atom.Id,
                    0
                ),
            };
        }

        return rank;
    }
}
