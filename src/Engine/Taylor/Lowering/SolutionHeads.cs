using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>
/// The expander as a <see cref="HeadSource"/>: it picks the solution that an equation means, and refuses where there is not just one.
/// </summary>
internal static class SolutionHeads
{
    public static IEnumerable<(int Power, Formula Coefficient)> Of(Definition equation, PlanningContext context)
    {
        Transseries solution = DefinitionExpander.Expand(equation, context);
        DeclinedException.Unless(solution.Basis.Count == 1);
        foreach (Term term in solution.Terms)
        {
            DeclinedException.Unless(
                term.Monomial.TryGetPower(out Rational power) && power.IsInteger && power.Abs() <= IntegerPolynomial.DegreeLimit
            );
            Formula coefficient;
            try
            {
                coefficient = term.Coefficient.TryGetRational(out Rational value) ? value : ElementFormulas.In(solution).Of(term.Coefficient.Value);
            }
            catch (RefusalException)
            {
                throw new DeclinedException();
            }

            // A monomial is positive on either side; the local variable is not.
            yield return ((int)power.Numerator, power.Numerator.IsEven ? coefficient : coefficient * equation.At.Side);
        }
    }
}
