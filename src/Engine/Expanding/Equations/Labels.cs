using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Names solutions, for the rare monomial whose exponent holds one.</summary>
internal static class Labels
{
    /// <summary>Given a formula for a value, derives one for the solution atom that was added to it last.</summary>
    public static void Assign(Element value, Func<string> formula)
    {
        if (
            value.Atoms.OfType<SolutionAtom>().OrderBy(atom => atom.Id).LastOrDefault() is { Label: null } last
            && Univariate.In(value, last) is [var rest, var factor]
        )
        {
            last.Label = () =>
            {
                string own = rest.IsSyntacticZero ? formula() : Notation.Sum([formula(), (-rest).ToString()]);
                return factor.Equals(Element.One) ? own : $"({own})/({factor})";
            };
        }
    }
}
