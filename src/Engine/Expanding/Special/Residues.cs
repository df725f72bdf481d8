using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The residues in connection formulas. Two gamma functions at most have a pole at one point.</summary>
/// <param name="tower">The field.</param>
/// <param name="value">The value of a formula at a point.</param>
/// <param name="slope">Its derivative there.</param>
internal sealed class Residues(Tower tower, Func<Formula, Element, Element> value, Func<Formula, Element, Element> slope)
{
    /// <summary>The solution that starts with the residues at the two exponents. A double pole brings a logarithm.</summary>
    public Element Solution(MellinSolution solution, Element x, Func<Element, Element> local)
    {
        Element z = value(solution.Z, x);
        (Element first, Element second) = (value(solution.Exponents.First, x), value(solution.Exponents.Second, x));
        Element Part(Element coefficient, Element term) => coefficient.IsSyntacticZero ? coefficient : coefficient * local(term);
        (Element simple, Element twice) = At(solution, first);
        Element power = tower.ExpLog.Pow(z, first);

        // At distinct exponents, the equation itself puts the logarithm into the solution of the larger term.
        return tower.Field.IsZero(first - second)
            ? Part(simple, power) + Part(twice, power * tower.ExpLog.Log(z))
            : Part(simple, power) + Part(At(solution, second).Simple, tower.ExpLog.Pow(z, second));
    }

    /// <summary>The coefficients of 1/(s - point) and of its square.</summary>
    public (Element Simple, Element Double) At(Residue product, Element point)
    {
        (Element Argument, GammaFactor Factor)[] factors =
            [.. product.Factors.Select(factor => (value(factor.Offset, point) + (factor.Slope * point), factor))];
        int order = factors.Where(factor => Pole(factor.Argument) is not null).Sum(factor => factor.Factor.Power);
        if (order <= 0 || factors.Any(factor => factor.Factor.Slope.IsZero && Pole(factor.Argument) is not null))
        {
            return (0, 0);
        }

        // Equal values cancel first, so that nothing is asked about a parameter that does not matter.
        Element lead = Element.One;
        foreach (IGrouping<Element, GammaFactor> group in factors.GroupBy(factor => factor.Argument, factor => factor.Factor))
        {
            if (Pole(group.Key) is { } n)
            {
                // Γ(-n + e) = (-1)^n/(n! e) (1 + ψ(n + 1) e + ...).
                Element size = (n % 2 == 0 ? 1 : -1) / tower.Gamma.Gamma(n + 1);
                lead = group.Aggregate(lead, (all, factor) => all * (size / factor.Slope).Pow(factor.Power));
            }
            else if (group.Sum(factor => factor.Power) is not 0 and var power)
            {
                lead *= tower.Gamma.Gamma(group.Key).Pow(power);
            }
        }

        Element cofactor = value(product.Cofactor, point);
        if (order == 1)
        {
            return (lead * cofactor, 0);
        }

        Element growth = ElementSum.Of(
            factors
                .Where(factor => !factor.Factor.Slope.IsZero)
                .Select(factor => factor.Factor.Power * factor.Factor.Slope * tower.Gamma.Polygamma(0, Pole(factor.Argument) + 1 ?? factor.Argument))
        );
        return (lead * ((cofactor * growth) + slope(product.Cofactor, point)), lead * cofactor);
    }

    /// <summary>The n for which an argument is the pole -n of the gamma function.</summary>
    private int? Pole(Element argument) =>
        ConstantField.AsInteger(argument) is not { Sign: <= 0 } pole ? null
        : pole >= -Interpreter.LargestOrder ? -(int)pole
        : throw tower.Refuse(Declarations.ProblemId.Limit, $"parameters that differ by an integer may differ by {Interpreter.LargestOrder} at most");
}
