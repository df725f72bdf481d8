using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>
/// A series that is a constant times t^Valuation times a power series over the rationals, where t^Ramification is the series'
/// own variable. It runs on the kernels of <see cref="PowerSeries{T}"/>, the cheapest ring that serves.
/// </summary>
internal sealed record RationalSeries(Element Factor, int Ramification, int Valuation, TaylorPlan Plan)
{
    /// <summary>A larger exponent means a sparse series, for which the general recurrences are better.</summary>
    private const int LargestExponent = 64;

    /// <summary>The rational form of an element's series, if it has one and its recurrences take quadratic time.</summary>
    public static RationalSeries? Of(Element value, Series series)
    {
        if (series.Grid.IsFinite || !series.Grid.Min.IsRational || !IsDense(series, []))
        {
            return null;
        }

        Element factor = Element.From(value.Numerator.Split().Product.Where(atom => atom is ConstantAtom { Degree: < 2 }));
        value /= factor;
        Atom[] atoms = [.. Dependencies.Closure([value]).Where(atom => atom is not Scale)];
        Element[] parts = [value, .. atoms.SelectMany(atom => atom.Arguments)];
        (Atom Atom, Exponent Exponent)[] powers =
        [
            .. parts.SelectMany(part => part.Polynomials).SelectMany(p => p.Terms).SelectMany(term => term.Product.Factors),
        ];
        if (!powers.All(power => power.Atom is Scale or ElementaryAtom && power.Atom.Level == series.Scale && power.Exponent.IsRational))
        {
            return null;
        }

        Rational[] exponents =
        [
            .. powers.Where(power => power.Atom is Scale).Select(power => power.Exponent.Rational).Append(series.Grid.Min.Rational),
        ];
        BigInteger q = exponents.Aggregate(BigInteger.One, (lcm, exponent) => lcm * (exponent * lcm).Denominator);
        if (q > LargestExponent || exponents.Any(exponent => exponent.Abs() * q > LargestExponent))
        {
            return null;
        }

        var t = new Variable();
        Dictionary<Atom, Formula> known = [];
        Rational valuation = series.Grid.Min.Rational * q;
        return TaylorPlanner.TryPlan(new Product(Read(value), new Power(t, new Number(-valuation))), series.Scale.Field.Work) is { } plan
            ? new RationalSeries(factor, (int)q, (int)valuation.Numerator, plan with { Type = Declarations.NumberType.Rational })
            : null;

        Formula Read(Element element) =>
            new Product([
                Sum(element.Numerator),
                .. element.Denominator.Factors.Select(divisor => new Power(Sum(divisor.Base), new Number(-divisor.Power))),
            ]);

        Formula Sum(Polynomial polynomial) =>
            new Sum([
                .. polynomial.Terms.Select(term => new Product([
                    new Number(term.Coefficient),
                    .. term.Product.Factors.Select(power => Raise(power.Atom, power.Exponent.Rational)),
                ])),
            ]);

        Formula Raise(Atom atom, Rational exponent)
        {
            if (atom is not ElementaryAtom function)
            {
                return new Power(t, new Number(-exponent * q));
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

    /// <summary>Whether some recurrence behind a series convolves two series that do not end.</summary>
    private static bool IsDense(Series series, HashSet<Series> seen) =>
        seen.Add(series)
        && (
            series.Recipe switch
            {
                { Operation: SeriesOperation.Product } product => product.Operands.All(operand => !operand.Grid.IsFinite),
                { Operation: > SeriesOperation.Theta } function => !function.Operands[0].Grid.IsFinite,
                _ => false,
            } || series.Recipe.Operands.Any(operand => IsDense(operand, seen))
        );
}
