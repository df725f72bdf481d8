using System.Reflection;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>The tables of special functions inside formulas of several arguments, against ball arithmetic.</summary>
public class KernelTableTests
{
    private const int Bits = 160;

    /// <summary>Between them they have every kind of piece but a raised wave.</summary>
    private static readonly Dictionary<string, (string Text, Func<Random, double> Draw, Func<Ball, Ball> Truth)> Functions = new()
    {
        ["Waves"] = ("airyai(a*x)", random => (140 * random.NextDouble()) - 100, x => new Enclosure(x).AiryAi().Value),
        ["BranchPoint"] = ("lambertw(a*x)", random => Math.Pow(2, (80 * random.NextDouble()) - 40) - (1 / Math.E), SpecialMath.LambertW),
        ["Pole"] = ("exp(a)*trigamma(a*x)", random => Math.Pow(2, (50 * random.NextDouble()) - 20), x => SpecialMath.Polygamma(1, x)),
    };

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(string.Concat(Functions.Select(function =>
            $"""[Expansion("{function.Value.Text}")] public static partial double {function.Key}(double x, double a);"""))));

    public static TheoryData<string> Names => [.. Functions.Keys];

    /// <summary>Every third argument straddles the possible end of a piece.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void A_table_encloses_the_values_of_an_uncertain_argument(string name)
    {
        const int Count = 240;
        (PieceTable table, Random random, int sharp) = (TableOf(name), new Random(18), 0);
        for (int i = 0; i < Count; i++)
        {
            double x = Functions[name].Draw(random);
            x = i % 3 == 0 && x > 0.01 ? BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x) & (-1L << 50)) : x;
            double low = x * 1e-16 * (random.NextDouble() - 0.5),
                error = i % 2 * 1e-16 * Math.Abs(x < 0 ? x + (1 / Math.E) : x);
            Ball truth = Functions[name].Truth(Ball.From(x, Bits) + Ball.From(low, Bits) + Ball.From(i % 4 == 1 ? error : -error, Bits));
            foreach (bool sharply in (bool[])[false, true])
            {
                if (table.TryEnclose(new Compensated(x, low, error), sharply, out Compensated value))
                {
                    double miss = (truth - Ball.From(value.Midpoint.Hi, Bits) - Ball.From(value.Midpoint.Lo, Bits)).ToDouble();
                    Assert.InRange(miss, -value.Error, value.Error);
                    sharp += value.Error < (sharply ? 2e-20 : 1e-18) * Math.Abs(value.Midpoint.Hi) ? 1 : 0;
                }
            }
        }

        // Half of the arguments are exact, and each has two values.
        Assert.InRange(sharp, 0.8 * Count, 2 * Count);
    }

    /// <summary>The first try alone leaves some hundred of these in doubt.</summary>
    [Fact]
    public void The_second_try_settles_most_roundings()
    {
        (PieceTable table, Random random) = (TableOf("Waves"), new Random(18));
        Assert.InRange(Enumerable.Range(0, 50_000).Count(_ => !table.TryRound(Functions["Waves"].Draw(random), out double _)), 0, 15);
    }

    /// <summary>The last argument is far past the table.</summary>
    [Theory]
    [InlineData(-7.3, 1.7)]
    [InlineData(-1.16905370522988, 2)]
    [InlineData(-1e6, 0.3)]
    public void A_formula_keeps_its_bound(double x, double a) =>
        Accuracy.AssertClose(Functions["Waves"].Truth(Ball.From(x, Bits) * Ball.From(a, Bits)).ToDouble(), Program.Value.Call<double>("Waves", x, a));

    private static PieceTable TableOf(string name) =>
        (PieceTable)Program.Value.Method<Func<double, double, double>>(name).Method.DeclaringType!
            .GetNestedType($"__{name}", BindingFlags.NonPublic)!
            .GetField("Table1", BindingFlags.NonPublic | BindingFlags.Static)!
            .GetValue(null)!;
}
