using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Special functions through their integrals, where an expansion must be uniform in the order.</summary>
internal static class IntegralForms
{
    private static readonly Rational Half = new(1, 2);

    /// <summary>The value, or null if the function's own rule serves.</summary>
    public static Element? Of(Interpreter interpreter, Function function, Element[] arguments) =>
        OfGrowingOrder(interpreter, function, arguments)
            ?? (function == Builtins.BesselK ? AtOpenOrder(interpreter, arguments[0], arguments[1]) : null);

    /// <summary>
    /// K at 0, for a positive order that may be an integer. Its series then has no one form, but the regions of the integral of
    /// t^(ν - 1) exp(-t - z²/(4t)) give the terms before z^ν and ask about the order only there.
    /// </summary>
    private static Element? AtOpenOrder(Interpreter interpreter, Element order, Element z)
    {
        Tower tower = interpreter.Tower;
        Assumptions assumptions = tower.Constants.Assumptions;
        if (
            order is not { Level: null, IsParametric: true, MayBeComplex: false }
            || z is not { Level: not null, MayBeComplex: false }
            || assumptions.SignsOf(order) != Signs.Positive
            || (assumptions.SignsOf(tower.Constants.Of(ConstantKind.Sin, tower.Constants.Pi * order)) & Signs.Zero) == 0
            || tower.Growth(z) >= 0
            || tower.Field.Sign(z) <= 0
        )
        {
            return null;
        }

        var t = new Variable { Span = tower.Span };
        Formula integrand = t.Pow(new Known(order)) / t * Builtins.Exp.Of(-t - (new Known(z.Pow(2) / 4) / t));
        return interpreter.Ranges.Integral(integrand, Element.Zero, RangeEnd.Infinite(1)) * tower.ExpLog.Pow(z / 2, -order) / 2;
    }

    /// <summary>The value, or null unless the function has such an integral, its order tends to +∞ and its argument is positive.</summary>
    private static Element? OfGrowingOrder(Interpreter interpreter, Function function, Element[] arguments)
    {
        Tower tower = interpreter.Tower;
        Function[] listed = [Builtins.UpperGamma, Builtins.LowerGamma, Builtins.ExpInt, Builtins.BesselI, Builtins.BesselK];
        if (
            !listed.Contains(function)
            || arguments is not [{ Level: not null } order, var z]
            || tower.Growth(order) <= 0
            || tower.Field.Sign(order) < 0
            || tower.Field.Sign(z) <= 0
        )
        {
            return null;
        }

        var t = new Variable { Span = tower.Span };
        if (function == Builtins.UpperGamma || function == Builtins.LowerGamma)
        {
            Formula euler = t.Pow(new Known(order)) * Builtins.Exp.Of(-t) / t;
            return function == Builtins.UpperGamma
                ? interpreter.Ranges.Integral(euler, z, RangeEnd.Infinite(1))
                : interpreter.Ranges.Integral(euler, Element.Zero, z);
        }

        if (function == Builtins.ExpInt)
        {
            return interpreter.Ranges.Integral(t.Pow(new Known(-order)) * Builtins.Exp.Of(new Known(-z) * t), Element.One, RangeEnd.Infinite(1));
        }

        // Poisson's integrals: of (1 - t²)^(ν - 1/2) exp(z*t) over (-1, 1), and of (t² - 1)^(ν - 1/2) exp(-z*t) from 1 on.
        bool isFirstKind = function == Builtins.BesselI;
        Formula weight = isFirstKind ? 1 - t.Pow(2) : t.Pow(2) - 1,
            integrand = weight.Pow(new Known(order - Half)) * Builtins.Exp.Of(new Known(isFirstKind ? z : -z) * t);
        Element integral = isFirstKind
            ? interpreter.Ranges.Integral(integrand, -Element.One, Element.One)
            : interpreter.Ranges.Integral(integrand, Element.One, RangeEnd.Infinite(1));
        Element root = tower.Constants.Sqrt(tower.Constants.Pi);
        return integral * tower.ExpLog.Pow(z / 2, order) * tower.Gamma.Ratio([1], [order + Half]) * (isFirstKind ? 1 / root : root);
    }
}
