using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Special functions whose order grows, through their integrals.</summary>
internal static class GrowingOrders
{
    private static readonly Rational Half = new(1, 2);

    /// <summary>The value, or null unless the function has such an integral, its order tends to +∞ and its argument is positive.</summary>
    public static Element? Of(Interpreter interpreter, Function function, Element[] arguments)
    {
        Tower tower = interpreter.Tower;
        bool isListed = function == Builtins.UpperGamma || function == Builtins.BesselI || function == Builtins.BesselK;
        if (!isListed || arguments is not [{ Level: not null } order, var z] || tower.Growth(order) <= 0 || tower.Field.Sign(order) < 0 || tower.Field.Sign(z) <= 0)
        {
            return null;
        }

        var t = new Variable { Span = tower.Span };
        if (function == Builtins.UpperGamma)
        {
            return interpreter.Ranges.Integral(t.Pow(new Known(order)) * Builtins.Exp.Of(-t) / t, z, RangeEnd.Infinite(1));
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
