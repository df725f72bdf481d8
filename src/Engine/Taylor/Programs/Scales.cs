using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>Irrational factors. In its normal form, a scale is 1 or has 1 as its first coefficient, so that rational multiples are equal.</summary>
internal static class Scales
{
    public static (Rational Content, Element Scale) Split(Element value) =>
        value.IsRational ? (value.Rational, Element.One) : (value.Rational, value / value.Rational);

    /// <summary>
    /// A sum of rational functions times constants, in which those with one scale and those with proportional weights are added up.
    /// </summary>
    public static List<(RationalFunction Weight, Element Scale)> Collect(IEnumerable<(RationalFunction Weight, Element Scale)> terms)
    {
        List<(RationalFunction Weight, Element Scale)> sum = ByScale(terms);
        return sum.Count <= 1
            ? sum
            : ByScale(
                sum.GroupBy(term => term.Weight / term.Weight.Leading, term => term.Scale * term.Weight.Leading)
                    .Select(group => (group.Key, group.Aggregate((a, b) => a + b)))
            );
    }

    private static List<(RationalFunction Weight, Element Scale)> ByScale(IEnumerable<(RationalFunction Weight, Element Scale)> terms) =>
        [
            .. terms
                .Select(term => (term.Weight, Factor: Split(term.Scale)))
                .GroupBy(term => term.Factor.Scale, term => term.Factor.Content.IsOne ? term.Weight : term.Weight * term.Factor.Content)
                .Select(group => (Weight: group.Aggregate((a, b) => a + b), group.Key))
                .Where(term => !term.Weight.IsZero),
        ];
}
