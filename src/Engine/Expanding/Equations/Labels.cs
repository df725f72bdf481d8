using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Names solutions, for the rare monomial whose exponent holds one.</summary>
internal static class Labels
{
    /// <summary>As the other overload, and gives the atom a formula for the stages that compute with terms.</summary>
    public static void Assign(Tower tower, Element value, Func<string> text, Func<Formula> meaning)
    {
        if (
            value.Atoms.OfType<SolutionAtom>().OrderBy(atom => atom.Id).LastOrDefault() is { } last
            && Univariate.In(value, last) is [var rest, var factor]
        )
        {
            tower.Formulas.Define(last, () => (meaning() - tower.Formulas.Of(rest)) / tower.Formulas.Of(factor));
        }

        Assign(value, text);
    }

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
