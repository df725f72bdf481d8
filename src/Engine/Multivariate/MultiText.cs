using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

internal static class MultiText
{
    /// <summary>A product of powers of the local variables.</summary>
    public static string Monomial(Powers powers, Definition definition) =>
        powers.IsZero
            ? "1"
            : string.Join("*", powers.Support.Select(k => SeriesText.Power(SeriesText.Factor(LocalVariable(definition, k)), powers[k])));

    public static string LocalVariable(Definition definition, int variable) =>
        SeriesText.LocalVariable(definition.Variables[variable].Name, FormulaPrinter.Print(-definition.Centre[variable], definition.Variable));
}
