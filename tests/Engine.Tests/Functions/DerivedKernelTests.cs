using System.Globalization;
using PeterO.Numbers;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Tests.Expansions;
using static TransseriesDsl.Engine.Functions.Builtins;

namespace TransseriesDsl.Engine.Tests.Functions;

/// <summary>Functions that the product does not know, defined here by their descriptors alone, and those of its own that have no kernel.</summary>
public class DerivedKernelTests
{
    /// <summary>The parabolic cylinder function U(a, x).</summary>
    private static readonly Function Cylinder = new("pcfu")
    {
        Arity = (2, 2),
        Equation = f => new()
        {
            SecondOrder = (0, (f[1].Pow(2) / 4) + f[0]),
            AtZero = Sqrt.Of(Pi.Of()) * ((Weight(f[0], 1, 3) * new LocalSolution(1)) - (Weight(f[0], -1, 1) * new LocalSolution(f[1]))),
            AtInfinity = new LocalSolution(Exp.Of(-f[1].Pow(2) / 4) * f[1].Pow(-f[0] - new Rational(1, 2))),
        },
    };

    /// <summary>Whittaker's W(k, m, x).</summary>
    private static readonly Function Whittaker = new("whitw")
    {
        Arity = (3, 3),
        Equation = f =>
        {
            (Formula k, Formula m, Formula x, Formula half) = (f[0], f[1], f[2], new Rational(1, 2));
            return new()
            {
                SecondOrder = (0, (half * half) - (k / x) + ((m.Pow(2) - (half * half)) / x.Pow(2))),
                Domain = (0, null),
                AtZero = new MellinSolution(
                    x, (half + m, half - m), -1, new(half + m, -1), new(half - m, -1), new(-k, 1),
                    new(half + m - k, 0, Power: -1), new(half - m - k, 0, Power: -1)),
                AtInfinity = new LocalSolution(Exp.Of(-x / 2) * x.Pow(k)),
            };
        },
    };

    /// <summary>Legendre's P(n, x), which has a singular point without a connection.</summary>
    private static readonly Function Legendre = new("legendre")
    {
        Arity = (2, 2),
        Equation = f => new()
        {
            SecondOrder = (2 * f[1] / (1 - f[1].Pow(2)), -f[0] * (f[0] + 1) / (1 - f[1].Pow(2))),
            Domain = (-1, null),
            AtOne = new LocalSolution(1),
        },
    };

    /// <summary>Not hypergeometric: its recurrence has four terms.</summary>
    private static readonly Function Quartic = new("quartic")
    {
        Equation = f => new() { SecondOrder = (0, f[0] - f[0].Pow(3) - 1), AtZero = new LocalSolution(1) },
    };

    /// <summary>The integral of t^(3/2) sin(t) from 0.</summary>
    private static readonly Function SineMoment = new("sinemoment")
    {
        Equation = f => new()
        {
            Slope = f[0].Pow(new Rational(3, 2)) * Sin.Of(f[0]),
            Domain = (0, null),
            AtZero = 0,
            AtInfinity = -Gamma.Of(new Rational(5, 2)) / Sqrt.Of(2),
        },
    };

    public static TheoryData<string> RealRows => [.. DerivedValues.Real.Split('\n').Select(row => row.Trim())];

    public static TheoryData<string> ComplexRows => [.. DerivedValues.Complex.Split('\n').Select(row => row.Trim())];

    public static TheoryData<string> WithKernels =>
        [
            .. All.Where(function => function.Kernel is not null && DerivedKernel.Of(function, anyPrecision: true) is not null)
                .Select(function => function.Name),
        ];

    private static Work Budget => new(Work.DefaultLimit, default);

    [Theory]
    [MemberData(nameof(RealRows))]
    public void Both_arithmetics_hold_the_value_of_mpmath(string row)
    {
        string[] cells = row.Split(' ');
        (Function function, double[] arguments) = (Find(cells[0]), Doubles(cells[1..^1]));
        Ball At(int bits) => Kernels.Of(function).Enclose(arguments.Select(argument => Ball.From(argument, bits)), bits, Budget);
        Wide wide = Kernels.Of(function).Apply([.. arguments.Select(argument => (Wide)argument)]);
        if (cells[^1] == "undefined")
        {
            Assert.True(At(64).IsUndefined && wide.IsNotReal);
            return;
        }

        Ball expected = Digits(cells[^1], 160);
        Agree(At(53), expected, 47);
        Agree(At(300), expected, 155);

        // A double-double loses its relative accuracy next to a zero.
        Agree(ToBall(wide), expected, Math.Abs(expected.ToDouble()) < 1e-16 && cells[0].StartsWith('c') ? 30 : 60);
    }

    [Theory]
    [MemberData(nameof(ComplexRows))]
    public void Principal_values_are_those_of_mpmath(string row)
    {
        string[] cells = row.Split(' ');
        Assert.All([false, true], isImaginary =>
        {
            Ball part = Kernels.Of(Find(cells[0]).Part(isImaginary)).Enclose(Doubles(cells[1..^2]).Select(v => Ball.From(v, 100)), 100, Budget);
            Agree(part, Digits(cells[isImaginary ? ^1 : ^2], 95), 90);
        });
    }

    [Theory]
    [MemberData(nameof(WithKernels))]
    public void A_special_kernel_computes_what_the_descriptor_defines(string name)
    {
        Function function = Find(name);
        DerivedKernel derived = DerivedKernel.Of(function, anyPrecision: true)!;
        Assert.All([1e-9, 0.375, 0.96875, 6, 45, 700, -0.75, -30], x =>
        {
            Ball[] arguments = [.. ((double[])[0.3125, 1.75, 2.875])[..(function.Arity.Least - 1)].Append(x).Select(v => Ball.From(v, 80))];
            Ball expected = Kernels.Of(function).Enclose(arguments, 80, Budget);
            Ball actual = derived.Apply([.. arguments.Select(argument => new Enclosure(argument))], Budget).Value;
            Assert.True(expected.IsUndefined ? actual.IsUndefined : (actual - expected).Sign == 0 && actual.AccurateBits > 70, $"{actual} at {x}");
        });
    }

    [Theory]
    [InlineData("si", 0, 0.5)]
    [InlineData("shi", 0.25, 1)]
    [InlineData("ci", 100, 20)]
    [InlineData("fresnels", -5, 1e-9)]
    [InlineData("quartic", 3, 0.01)]
    public void An_interval_gets_the_values_at_all_its_points(string name, double middle, double radius)
    {
        Ball At(Ball x) => Kernels.Of(Find(name)).Enclose([x], 64, Budget);
        Ball range = At(Ball.From(middle, 64).Widen(Ball.From(radius, 64)));
        Assert.True(range.IsFinite && range.Error.Bound.ToBall().ToDouble() < 20 * radius, $"{range}");
        Assert.All([-1, -0.3, 0.5, 1], step => Assert.Equal(0, (range - At(Ball.From(middle + (step * radius), 64))).Sign));
    }

    [Fact]
    public void A_new_function_and_its_derivative_have_values_and_expansions()
    {
        // U(-1/2, x) is exp(-x^2/4), and the series of U(1/2, x) at infinity is that of erfc.
        var graph = new FormulaGraph(Budget);
        Formula slope = graph.Derivative(graph.Normalize(Cylinder.Of(new Rational(-1, 2), new Variable())));
        Agree(FormulaBalls.Evaluate(slope, Ball.From(2, 100), null, Budget), -BallMath.Exp(Ball.From(-1, 200)), 90);

        var tower = new Tower("x", Declared.Context());
        Element Expanded(Formula formula) => new Interpreter(tower).Evaluate(formula, new Frame(tower.Field.X));
        Formula x = new Variable(), scaled = Cylinder.Of(new Rational(1, 2), x) * Exp.Of(x.Pow(2) / 4);
        Element rest = Expanded((scaled - (1 / x) + x.Pow(-3)) * x.Pow(5));
        Assert.Equal((0, (Element)3), (tower.Growth(rest), tower.Field.Expander.ConstantPart(rest)));
    }

    private static Formula Weight(Formula a, int quarters, int shift) =>
        new Power(2, -(a / 2) - new Rational(quarters, 4)) / Gamma.Of((a / 2) + new Rational(shift, 4));

    private static Function Find(string name) =>
        name.EndsWith('\'')
            ? Find(name[..^1]).Prime
            : All.Concat([Cylinder, Whittaker, Legendre, Quartic, SineMoment]).First(function => function.Name == name);

    private static double[] Doubles(string[] cells) => [.. cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

    private static Ball Digits(string text, int bits) =>
        Enclosure.ToBall(EDecimal.FromString(text), 300) is var exact ? exact.Widen(exact.Scale(-bits)) : default;

    private static Ball ToBall(Wide wide) =>
        wide.IsFinite
            ? (Ball.From(wide.Hi, 300) + Ball.From(wide.Lo, 300)).Widen(Ball.From(wide.Error * 1.001, 300)).Scale((long)wide.Exponent)
            : Ball.Indeterminate;

    private static void Agree(Ball actual, Ball expected, int bits) =>
        Assert.True(
            actual.IsFinite && (actual - expected).Sign == 0 && (actual.IsExactZero || actual.AccurateBits >= bits),
            $"{actual} is not {expected} to {bits} bits");
}
