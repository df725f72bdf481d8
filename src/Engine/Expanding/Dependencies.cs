using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The atoms that values are made of, directly or not.</summary>
internal static class Dependencies
{
    /// <summary>The atoms of a value and of its irrational exponents.</summary>
    public static IEnumerable<Atom> Direct(Element value) => value.Atoms.Concat(value.Exponents.SelectMany(Direct));

    /// <summary>All atoms behind the values, in the order of their discovery.</summary>
    public static List<Atom> Closure(IEnumerable<Element> values, bool throughResiduals = false)
    {
        List<Atom> found = [];
        HashSet<Atom> seen = [];
        found.AddRange(values.SelectMany(Direct).Where(seen.Add));
        for (int i = 0; i < found.Count; i++)
        {
            IEnumerable<Element> parts =
                throughResiduals && found[i] is SolutionAtom { Residual: { } residual } ? found[i].Arguments.Append(residual) : found[i].Arguments;
            found.AddRange([.. parts.SelectMany(Direct).Append(found[i].Level is { IsOfWaves: false } level ? level : found[i]).Where(seen.Add)]);
        }

        return found;
    }

    /// <summary>The atom of which this one is a jet, and the order.</summary>
    public static (Atom Root, int Order) JetOf(Atom atom) =>
        atom is JetAtom jet && JetOf(jet.Source) is var (root, order) ? (root, order + 1) : (atom, 0);
}
