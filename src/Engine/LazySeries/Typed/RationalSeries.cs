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
        return new TaylorPlan(new([step]), new([0]));
    }

    /// <summary>What is flatter and common to all terms of a value, which stays out of its recurrences; and the rest.</summary>
    public static (Element Factor, Element Cofactor) SplitFlatFactor(Element value)
    {
        Scale level = value.Level!;
        PowerProduct common = value.Numerator.Split().Product.Where(atom => atom.Level != level && atom.Degree < 2);
        return (
            Element.Create(Polynomial.Of(common, 1), value.Denominator.Without(level)),
            Element.Create(value.Numerator.Times(common.Pow(-1), 1), value.Denominator.Where(divisor => divisor.Involves(level)))
        );
    }

    /// <summary>The gcd of the exponents of the level in a value; null if there is none, or one of them is too high a multiple.</summary>
    public static Rational? Step(Element value, Scale level, int highest)
    {
        Exponent[] exponents = [.. Powers(value).Where(power => power.Atom == level).Select(power => power.Exponent)];
        if (exponents.Length == 0 || !Array.TrueForAll(exponents, exponent => exponent.IsRational))
        {
            return null;
        }

        Rational step = exponents.Select(exponent => exponent.Rational.Abs()).Aggregate((a, b) => a / (a / b).Numerator);
        return Array.TrueForAll(exponents, exponent => exponent.Rational.Abs() <= highest * step) ? step : null;
    }

    /// <summary>The plan of a value that is a power series in t = level^-step; null if it is not elementary and rational.</summary>
    public static TaylorPlan? Plan(Element value, Scale level, Exponent step)
    {
        bool IsPlain((Atom Atom, Exponent Exponent) power) =>
            power.Atom == level
                ? power.Exponent.RatioTo(step) is { IsInteger: true }
                : power.Atom is ElementaryAtom && power.Atom.Level == level && power.Exponent.IsRational;
        if (!Powers(value).All(IsPlain))
        {
            return null;
        }

        var t = new Variable();
        Dictionary<Atom, Formula> known = [];
        return TaylorPlanner.TryPlan(Read(value), level.Field.Work);

        Formula Read(Element element) =>
            Quotient(Total(element.Numerator), [.. element.Denominator.Factors.Select(divisor => Raise(Total(divisor.Base), divisor.Power))]);

        Formula Total(Polynomial polynomial) =>
            polynomial.Terms is [var only]
                ? Term(only.Product, only.Coefficient)
                : new Sum([.. polynomial.Terms.Select(term => Term(term.Product, term.Coefficient))]);

        Formula Term(PowerProduct product, Rational coefficient)
        {
            Rational Power((Atom Atom, Exponent Exponent) power) =>
                power.Atom == level ? -power.Exponent.RatioTo(step)!.Value : power.Exponent.Rational;
            ILookup<int, Formula> factors = product.Factors.ToLookup(power => Power(power).Sign, power => Function(power.Atom, Power(power).Abs()));
            Formula[] above = coefficient.Abs().IsOne && factors[1].Any() ? [.. factors[1]] : [coefficient.Abs(), .. factors[1]];
            Formula size = Quotient(above is [var single] ? single : new Product(above), [.. factors[-1]]);
            return coefficient.Sign < 0 ? new Negation(size) : size;
        }

        Formula Function(Atom atom, Rational exponent)
        {
            if (atom is not ElementaryAtom function)
            {
                return Raise(t, exponent);
            }

            Formula eta = known.TryGetValue(atom, out Formula? read) ? read : known[atom] = Read(function.Argument);
            return function.Kind switch
            {
                Elementary.Exp => Builtins.Exp.Of(exponent.IsOne ? eta : new Product(exponent, eta)),
                Elementary.Binomial => Raise(new Sum(1, eta), exponent),
                Elementary.Log => Raise(Builtins.Log1p.Of(eta), exponent),
                Elementary.Sin => Raise(Builtins.Sin.Of(eta), exponent),
                Elementary.Cos => Raise(Builtins.Cos.Of(eta), exponent),
                _ => Raise(Builtins.Atan.Of(eta), exponent),
            };
        }
    }

    /// <summary>The powers of atoms in a value and in the arguments of its elementary functions.</summary>
    private static IEnumerable<(Atom Atom, Exponent Exponent)> Powers(Element value) =>
        Dependencies
            .Closure([value])
            .OfType<ElementaryAtom>()
            .Select(atom => atom.Argument)
            .Prepend(value)
            .SelectMany(part => part.Polynomials)
            .SelectMany(polynomial => polynomial.Terms)
            .SelectMany(term => term.Product.Factors);

    private static Formula Raise(Formula value, Rational exponent) => exponent.IsOne ? value : new Power(value, exponent);

    private static Formula Quotient(Formula above, Formula[] below) =>
        below.Length == 0 ? above : new Product([above, .. below.Select(divisor => new Reciprocal(divisor))]);
}
