using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>Each kind of fitted piece against ball arithmetic, with no allowance for the condition number.</summary>
public class TableTests
{
    private const int Count = 401;

    private static readonly Dictionary<string, (string Attribute, Func<Random, double> Draw, Func<Ball, Ball> Truth)> Functions = new()
    {
        ["Waves"] =
            ("""Expansion("airyai(x)", Domain = "[-200, 60]")""", random => (260 * random.NextDouble()) - 200, x => new Enclosure(x).AiryAi().Value),
        ["Poles"] = ("""Expansion("digamma(x)", Domain = "[-3, 3]")""", random => random.Next(-2, 3) + Small(random, 50), SpecialMath.Digamma),
        ["Zeros"] = ("""Expansion("log(x)^3*(x^2 - 2)")""", random => Math.Sqrt(random.Next(1, 3)) + Small(random, 52), x =>
            BallMath.Log(x) * BallMath.Log(x) * BallMath.Log(x) * ((x * x) - 2)
        ),
        ["BranchPoint"] = ("""Expansion("lambertw(x)")""", random => Math.Abs(Small(random, 45)) - (1 / Math.E), SpecialMath.LambertW),
        ["Sum"] = ("""Expansion("sum(1/k, k)", Domain = "[8, 64]")""", random => 8 + (56 * random.NextDouble()), x =>
            SpecialMath.Digamma(x + 1) - SpecialMath.Digamma(Ball.From(1, 192))
        ),
        ["RoundedOdd"] =
            ("""Expansion("x - sin(x)", At = "0", Domain = "[0.5, 1]", Ulps = 0.5)""", random => Small(random, 6), x => x - BallMath.Sin(x)),
        ["RoundedAtOne"] = ("""Expansion("log(x)/(x - 1)", At = "1", Domain = "[0.5, 1]", Ulps = 0.5)""", random => 1 + Small(random, 12), x =>
            BallMath.Log(x) / (x - 1)
        ),
        ["RoundedZeros"] = ("""Expansion("cos(x) - x/8", Domain = "[1, 8]", Ulps = 0.5)""", random => 1 + (7 * random.NextDouble()), x =>
            BallMath.Cos(x) - (x / 8)
        ),
        ["RoundedGrowth"] =
            ("""Expansion("exp(x)/sqrt(x)", Ulps = 0.5)""", random => 700 * Math.Abs(Small(random, random.Next(2) == 0 ? 9 : 900)), x =>
            BallMath.Exp(x) / BallMath.Sqrt(x)
        ),
    };

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            string.Concat(
                Functions.Select(function =>
                    $"""
                    [{function.Value.Attribute}] public static partial double {function.Key}(double x);
                    [{function.Value.Attribute}] public static partial void {function.Key}Span(ReadOnlySpan<double> x, Span<double> y);

                    """
                )
            )
                + """
                [Expansion("1.5*x + x^3", Ulps = 0.5)] public static partial float NearTies(float x);
                [Expansion("(exp(x) - 1 - x)/x^2 + 1e-13*exp(-(1e22*x - 3)^2)", At = "0", Domain = "[0, 1]")]
                public static partial double Near(double x);
                [Expansion("x*(sqrt(x^2 + 1) - x) + 1e-13/cosh(x - 12345678)", Domain = "[1e7, inf)")] public static partial double Far(double x);
                [Expansion("1 + x + exp(-1e10*sin(1000*x - 1)^2)", Domain = "[0.22, 0.23]")] public static partial double Comb(double x);
                [Equation("y*exp(y) = x", Domain = "[0, 0.001]", Ulps = 0.5)] public static partial double Subnormal(double x);
                [Expansion("sin(x)/x", Domain = "[1e6, inf)")] public static partial double Fading(double x);
                """
        )
    );

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Values_keep_their_bound_and_spans_have_their_bits(string name)
    {
        (string attribute, Func<Random, double> draw, Func<Ball, Ball> truth) = Functions[name];
        var random = new Random(18);
        var scalar = Program.Value.Method<Func<double, double>>(name);
        double[] arguments = [.. Enumerable.Range(0, Count).Select(_ => draw(random))];
        foreach (double x in arguments)
        {
            Accuracy.AssertClose(truth(Ball.From(x, 192)).ToDouble(), scalar(x), attribute.Contains("Ulps") ? 0 : 4);
        }

        double[] inPlace = [.. arguments, double.NaN, 0, double.PositiveInfinity];
        double[] expected = [.. inPlace.Select(scalar)];
        Program.Value.Method<SpanFunction<double>>(name + "Span")(inPlace, inPlace);
        Assert.Equal(expected, inPlace);
    }

    /// <summary>The values are those of the formulas at the tops of their bumps, where the argument of the bump is all but zero.</summary>
    [Theory]
    [InlineData("Near", 3e-22, 0.5 + 1e-13)]
    [InlineData("Far", 12345678, 0.5 + 1e-13 - (0.125 / 12345678 / 12345678))]
    [InlineData("Comb", 0.22405307840487532, 2.22405307840487532)]
    [InlineData("Fading", double.PositiveInfinity, 0)]
    public void No_piece_hides_a_bump_or_guesses_a_limit(string name, double x, double expected) =>
        Accuracy.AssertClose(expected, Program.Value.Call<double>(name, x));

    [Fact]
    public void A_rounded_solution_may_be_subnormal() => Assert.Equal(1e-312, Program.Value.Call<double>("Subnormal", 1e-312));

    /// <summary>1.5x is halfway between two floats here, and the cube, which no double sees, decides.</summary>
    [Fact]
    public void A_float_is_rounded_once()
    {
        float x = MathF.ScaleB((1 << 23) + 3, -70);
        Assert.Equal(MathF.BitIncrement((float)(1.5 * x)), Program.Value.Method<Func<float, float>>("NearTies")(x));
    }

    private static double Small(Random random, int bits) => ((2 * random.Next(2)) - 1) * Math.Pow(2, -1 - (bits * random.NextDouble()));
}
