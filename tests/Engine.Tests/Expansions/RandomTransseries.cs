using CsCheck;

namespace TransseriesDsl.Engine.Tests.Expansions;

/// <summary>
/// Seeded formulas that are infinitesimal, tend to a positive constant, or are large and positive; built to mix scales and to cancel.
/// </summary>
/// <param name="seed">Picks the sequence.</param>
/// <param name="special">Whether to use special functions and derivatives too.</param>
internal sealed class RandomTransseries(ulong seed, bool special = false)
{
    private readonly PCG random = new(1, seed);

    public T Pick<T>(params T[] items) => items[random.Next((uint)items.Length)];

    public string Fraction() => Pick("1", "2", "3", "5", "(1/2)", "(3/2)", "(2/3)", "(1/3)");

    public string Constant() => random.Next(8) == 0 ? Pick("pi", "sqrt(2)", "log(2)", "e") : Fraction();

    public string Any(int depth) =>
        random.Next(20) switch
        {
            < 6 => Small(depth),
            < 9 => $"({Unit(depth)} - {Unit(depth - 1)})",
            < 13 => $"({Large(depth)}*{Small(depth)})",
            < 15 => $"exp({Large(depth - 1)}*{Unit(depth - 1)})",
            < 17 => $"({Unit(depth - 1)}^{Large(depth - 1)})",
            _ => $"log({Large(depth)})",
        };

    public string Small(int depth) =>
        (depth <= 0 ? 0 : random.Next(20)) switch
        {
            < 4 =>
                $"({Pick("1/x", "1/x", "1/x^2", "1/sqrt(x)", "exp(-x)", "exp(-x)", "log(x)/x", "1/log(x)", "exp(-sqrt(x))", "x*exp(-2*x)", $"1/(x + {Fraction()})", "x^(-7/3)", "x^(-sqrt(2))")})",
            < 7 => $"({Small(depth - 1)} {Pick('+', '-')} {Constant()}*{Small(depth - 1)})",
            < 9 => $"({Small(depth - 1)}*{Unit(depth - 1)})",
            < 11 => $"(1/{Large(depth - 1)})",
            < 12 => $"exp(-{Large(depth - 1)})",
            < 15 => Difference(
                Pick("exp({0})", "cos({0})", "sqrt(1 + {0})", "atan({0})", "log(2 + {0})", special ? "erf(1 + {0})" : "(1/(1 + {0}))"),
                Small(depth - 1)
            ),
            < 18 when special => Pick(
                $"erf({Small(depth - 1)})",
                $"erfc({Large(depth - 1)})",
                $"lambertw({Small(depth - 1)})",
                $"e1({Large(depth - 1)})",
                $"loggamma(1 + {Small(depth - 1)})",
                $"airyai({Large(depth - 1)})",
                $"besselk({Fraction()}, {Large(depth - 1)})",
                $"polygamma(1, {Large(depth - 1)})",
                $"polylog(2, {Small(depth - 1)})",
                $"diff({Unit(depth - 1)})"
            ),
            _ => $"{Pick("sin", "tan", "atan", "expm1", "log1p", "sinh", "asin", "tanh", "asinh")}({Small(depth - 1)})",
        };

    public string Unit(int depth) =>
        (depth <= 0 ? 0 : random.Next(20)) switch
        {
            < 6 => $"({Constant()} {Pick('+', '-')} {Small(depth)})",
            < 10 => $"{Pick("exp", "cos", "cosh")}({Small(depth - 1)})",
            < 13 => $"({Unit(depth - 1)}^({Pick("", "-")}{Constant()}))",
            < 16 when special => Pick(
                $"gamma({Unit(depth - 1)})",
                $"besseli(0, {Small(depth - 1)})",
                $"erf({Unit(depth - 1)})",
                $"lambertw({Unit(depth - 1)})",
                $"airybi({Small(depth - 1)})",
                $"zeta(1 + {Unit(depth - 1)})"
            ),
            < 17 => $"atan({Pick(Large(depth - 1), Unit(depth - 1))})",
            _ => $"({Unit(depth - 1)}/{Unit(depth - 1)})",
        };

    public string Large(int depth) =>
        (depth <= 0 ? 0 : random.Next(20)) switch
        {
            < 5 => Pick("x", "x", "x", "sqrt(x)", "log(x)", "(x^2)", "(x*log(x))", $"({Fraction()}*x)"),
            < 9 => $"({Large(depth - 1)} + {Pick(Large(depth - 1), Unit(depth - 1), Small(depth - 1))})",
            < 12 => $"({Large(depth - 1)}*{Unit(depth - 1)})",
            < 14 => $"log(exp({Large(0)}) + {Large(depth - 1)})",
            < 15 => $"log({Large(depth - 1)})",
            < 18 when special => $"{Pick("loggamma", "digamma", "lambertw", "harmonic")}({Large(depth - 1)})",
            _ => $"({Large(depth - 1)}^{Fraction()})",
        };

    private string Difference(string function, string argument) =>
        $"({function.Replace("{0}", $"{argument} + {Small(0)}", StringComparison.Ordinal)} - "
            + $"{function.Replace("{0}", argument, StringComparison.Ordinal)})";
}
