using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Generator.Tests.Support;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>
/// Evaluators against references that owe nothing to the planner: the function in ball arithmetic, rearranged by hand,
/// and far out the first terms of its textbook series. No allowance is made for the condition number.
/// </summary>
public class SweepTests
{
    private const int Count = 10_000;

    private static readonly Dictionary<string, (string Attribute, bool HasNegatives, Func<Ball, Ball> Truth)> Functions = new()
    {
        ["Versine"] = ("""Expansion("(1 - cos(x))/x^2", At = "0")""", true, x => Square(Sin(x / 2) / x) * 2),
        ["Jacobian"] = ("""Expansion("(x - sin(x))/x^3", At = "0")""", true, x => IsTiny(x) ? (1 - (x * x / 20)) / 6 : (x - Sin(x)) / (x * x * x)),
        ["Langevin"] = ("""Expansion("coth(x) - 1/x", At = "0")""", true, x => IsTiny(x) ? x / 3 : (IsHuge(x) ? x.Sign : Coth(x)) - (1 / x)),
        ["Planck"] = ("""Expansion("x/(exp(x) - 1)", At = "0")""", true, x => IsHuge(x) ? (x.Sign > 0 ? 0 : -x) : x / Expm1(x)),
        ["Log1pmx"] = ("""Expansion("log(1 + x) - x", At = "0")""", true, x => IsTiny(x) ? x * x * ((2 * x) - 3) / 6 : Log1p(x) - x),
        ["Softplus"] = ("""Expansion("log(1 + exp(x))")""", true, x => IsHuge(x) ? (x.Sign > 0 ? x : 0) : Log1p(Exp(x))),
        ["LogCosh"] = ("""Expansion("log(cosh(x))", At = "0")""", true, x =>
            IsHuge(x) ? x.Abs() - Log2(x.Precision) : Log1p(2 * Square(Sinh(x / 2)))
        ),
        ["Hypot"] = ("""Expansion("sqrt(x^2 + 1) - x")""", true, x => x.Sign > 0 ? 1 / (Sqrt((x * x) + 1) + x) : Sqrt((x * x) + 1) - x),
        ["LogMean"] = ("""Expansion("(x - 1)/log(x)", At = "1")""", false, x => (x - 1) / Log(x)),
        ["Erfcx"] = ("""Expansion("exp(x^2)*erfc(x)")""", false, x => IsHuge(x) ? 1 / (x * Sqrt(Pi(x.Precision))) : Exp(x * x) * SpecialMath.Erfc(x)),
        ["DigammaGap"] = ("""Expansion("log(x) - digamma(x)")""", false, x =>
            IsHuge(x) ? (1 + (1 / (6 * x))) / (2 * x) : Log(x) - SpecialMath.Digamma(x)
        ),
        ["W"] = ("""Equation("y*exp(y) = x")""", false, SpecialMath.LambertW),
    };

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            string.Concat(Functions.Select(function => $"[{function.Value.Attribute}] public static partial double {function.Key}(double x);\n"))
        )
    );

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_evaluator_is_within_4_ulps_at_every_exponent_and_allocates_nothing(string name)
    {
        (_, bool hasNegatives, Func<Ball, Ball> truth) = Functions[name];
        var function = Program.Value.Method<Func<double, double>>(name);
        double[] arguments = [.. Accuracy.Arguments(Count).Select((x, i) => hasNegatives && i % 3 == 0 ? -x : x)];
        foreach (double x in arguments)
        {
            Ball reference = truth(Ball.From(x, 80));
            reference = reference.IsUndefined || reference.AccurateBits > 60 ? reference : truth(Ball.From(x, 192));
            Assert.True(reference.IsUndefined || reference.AccurateBits > 60, $"The reference is poor at {x:R}.");
            Assert.True(Accuracy.Ulps(function(x), reference.ToDouble()) <= 4, $"{name}({x:R}) is {function(x):R}, not {reference}.");
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (double x in arguments)
        {
            function(x);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static bool IsTiny(Ball x) => x.UpperExponent < -40;

    private static bool IsHuge(Ball x) => x.UpperExponent > 29;

    private static Ball Square(Ball x) => x * x;
}
