using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>
/// Hands an elementary series over the rationals to the power series planner as a formula. That planner finds a linear recurrence where
/// there is one, and its modular kernels suit a convergent series, of which users read many terms.
/// </summary>
internal static class RationalSeries
{
    /// <summary>A linear recurrence as a plan of one step.</summary>
    public static TaylorPlan AsSteps(HolonomicRecurrence recurrence)
    {
        IEnumerable<LinearPart> parts = recurrence
            .Weights.Select((weight, lag) => weight.IsZero || lag == 0 ? null : new LinearPart(weight.Content, weight.Primitive, 0, lag))
            .OfType<LinearPart>();
        SeriesStep step = new LinearStep(recurrence.Head, new(parts), recurrence.Weights[0]) { Description = "the solution of a linear recurrence" };
        return new TaylorPlan(new[] { step }, new[] { 0 });
    }

    /// <summary>The plan of a value that is a power series in t = level^-step; null if it is not elementary and rational.</summary>
    public static TaylorPlan? Plan(Element value, Scale level, Exponent step)
    {
        Element[] parts = [value, .. Dependencies.Closure([value]).OfType<ElementaryAtom>().Select(atom => atom.Argument)];
        bool IsPlain((Atom Atom, Exponent Exponent) power) =>
            power.Atom == level
                ? power.Exponent.RatioTo(step) is { IsInteger: true }
                : power.Atom is ElementaryAtom && power.Atom.Level == level && power.Exponent.IsRational;
        if (!parts.SelectMany(part => part.Polynomials).SelectMany(p => p.Terms).SelectMany(term => term.Product.Factors).All(IsPlain))
        {
            return null;
        }

        var t = new Variable();
        Dictionary<Atom, Formula> known = [];
        return TaylorPlanner.TryPlan(Read(value), level.Field.Work);

        Formula Read(Element element) =>
            new Product([
                Sum(element.Numerator),
                .. element.Denominator.Factors.Select(divisor => new Power(Sum(divisor.Base), new Number(-divisor.Power))),
            ]);

        Formula Sum(Polynomial polynomial) =>
            new Sum([
                .. polynomial.Terms.Select(term => new Product([
                    new Number(term.Coefficient),
                    .. term.Product.Factors.Select(power => Raise(power.Atom, power.Atom == level ? -power.Exponent.RatioTo(step)!.Value : power.Exponent.Rational)),
                ])),
            ]);

        Formula Raise(Atom atom, Rational exponent)
        {
            if (atom is not ElementaryAtom function)
            {
                return new Power(t, new Number(exponent));
            }

            Formula eta = known.TryGetValue(atom, out Formula? read) ? read : known[atom] = Read(function.Argument);
            return function.Kind switch
            {
                Elementary.Exp => new Call(Builtins.Exp, new Product(new Number(exponent), eta)),
                Elementary.Binomial => new Power(new Sum(new Number(1), eta), new Number(exponent)),
                var kind => new Power(
                    new Call(
                        kind switch
                        {
                            Elementary.Log => Builtins.Log1p,
                            Elementary.Sin => Builtins.Sin,
                            Elementary.Cos => Builtins.Cos,
                            _ => Builtins.Atan,
                        },
                        eta
                    ),
                    new Number(exponent)
                ),
            };
        }
    }
}
