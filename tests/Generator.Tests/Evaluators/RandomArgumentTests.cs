using System.Globalization;
using PeterO.Numbers;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Generator.Tests.Support;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.Generator.Tests.Evaluators;

/// <summary>
/// Random formulas of two to four arguments at clustered, equal and extreme values, against the same tree in ball arithmetic.
/// <c>TRANSSERIES_BATCHES</c> sets the number of batches, and <c>TRANSSERIES_REPORT</c> names a file for the counts.
/// </summary>
public class RandomArgumentTests
{
    private const int Formulas = 12;
    private const int Points = 24;

    private static readonly string[] Names = ["x", "a", "b", "c"];

    private static readonly (string Name, Func<Ball, Ball> Value)[] Functions =
    [
        ("exp", Exp), ("log", Log), ("sqrt", Sqrt), ("sin", Sin), ("cos", Cos), ("atan", Atan), ("tanh", Tanh), ("log1p", Log1p), ("abs", Abs),
        ("cbrt", Cbrt), ("cosh", Cosh), ("erf", SpecialMath.Erf),
    ];

    private static readonly double[] Special = [0, 1, -1, 2, 0.5, 1e-300, 1e300, double.Epsilon, 1e-17, 1e17, Math.PI, 710];

    public static TheoryData<int> Batches =>
        [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("TRANSSERIES_BATCHES") ?? "1", CultureInfo.InvariantCulture))];

    [Theory]
    [MemberData(nameof(Batches))]
    public void An_evaluator_of_several_arguments_is_within_4_ulps(int batch)
    {
        var random = new Random(batch);
        Tree[] trees = [.. Enumerable.Range(0, Formulas).Select(i => Cancelling(random, 2 + (i % 3)))];
        GeneratedProgram program = Compile(trees, "double", i => 2 + (i % 3), "");
        var counts = new Counts();
        for (int i = 0; i < trees.Length; i++)
        {
            for (int point = 0; point < Points; point++)
            {
                double[] v = Arguments(random, 2 + (i % 3));
                counts.Compare($"{trees[i].Text} at {string.Join(", ", v)}", program.Call<double>($"F{i}", [.. v.Cast<object>()]), trees[i].At(v));
            }
        }

        counts.Finish("several");
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void Doubles_and_decimals_agree_at_special_points(int batch)
    {
        var random = new Random(-1 - batch);
        Tree[] trees = [.. Enumerable.Range(0, Formulas / 2).Select(_ => Cancelling(random, 2))];
        GeneratedProgram doubles = Compile(trees, "double", _ => 2, ""),
            decimals = Compile(trees, "PeterO.Numbers.EDecimal", _ => 2, ", PeterO.Numbers.EContext context");
        var counts = new Counts();
        for (int i = 0; i < trees.Length; i++)
        {
            for (int point = 0; point < Points; point++)
            {
                // The first five are the points where formulas break.
                double[] v = [Special[random.Next(5)], Special[random.Next(5)]];
                counts.Compare($"{trees[i].Text} at {v[0]}, {v[1]}", doubles.Call<double>($"F{i}", v[0], v[1]), InDecimals(decimals, $"F{i}", v));
            }
        }

        counts.Finish("special");
    }

    /// <summary>Null where the formula has no value, or a zero that no precision proves.</summary>
    private static double? InDecimals(GeneratedProgram program, string name, double[] v)
    {
        try
        {
            EDecimal value = program.Call<EDecimal>(name, EDecimal.FromDouble(v[0]), EDecimal.FromDouble(v[1]), EContext.ForPrecision(20));
            return value.IsNaN() ? null : value.ToDouble();
        }
        catch (TransseriesException)
        {
            return null;
        }
    }

    private static GeneratedProgram Compile(Tree[] trees, string type, Func<int, int> count, string rest) =>
        GeneratedProgram.OfMembers(
            string.Concat(
                trees.Select(
                    (tree, i) =>
                        $"[Expansion(\"{tree.Text}\")] public static partial {type} "
                            + $"F{i}({string.Join(", ", Names.Take(count(i)).Select(name => $"{type} {name}"))}{rest});\n"
                )
            )
        );

    /// <summary>A formula that holds every argument, and most often subtracts two values of one function.</summary>
    private static Tree Cancelling(Random random, int count)
    {
        (string name, Func<Ball, Ball> f) = Functions[random.Next(Functions.Length)];
        Tree first = Combine(random, Leaf(0), Grow(random, count, 1)),
            second = Leaf(1);
        Tree tree =
            random.Next(4) == 0
                ? Combine(random, first, second)
                : new($"({name}({first.Text}) - {name}({second.Text}))", v => f(first.Value(v)) - f(second.Value(v)));
        for (int i = 2; i < count; i++)
        {
            tree = Combine(random, tree, Leaf(i));
        }

        return random.Next(2) == 0 ? tree : Combine(random, tree, Grow(random, count, 2));
    }

    private static Tree Grow(Random random, int count, int depth)
    {
        if (depth == 0 || random.Next(4) == 0)
        {
            int number = random.Next(1, 4);
            return random.Next(3) == 0
                ? new(number.ToString(CultureInfo.InvariantCulture), v => Ball.From(number, v[0].Precision))
                : Leaf(random.Next(count));
        }

        // A sum with the last argument is never the zero function, nor a constant outside a function's domain.
        Tree inner = Grow(random, count, depth - 1),
            last = Leaf(count - 1);
        (string name, Func<Ball, Ball> f) = Functions[random.Next(Functions.Length)];
        return new($"{name}({inner.Text} + {last.Text})", v => f(inner.Value(v) + last.Value(v)));
    }

    private static Tree Leaf(int index) => new(Names[index], v => v[index]);

    private static Tree Combine(Random random, Tree a, Tree b) =>
        random.Next(a.Text == b.Text ? 2 : 4) switch
        {
            0 => new($"({a.Text} + {b.Text})", v => a.Value(v) + b.Value(v)),
            1 => new($"({a.Text}*{b.Text})", v => a.Value(v) * b.Value(v)),
            2 => new($"({a.Text} - {b.Text})", v => a.Value(v) - b.Value(v)),
            _ => new($"({a.Text}/{b.Text})", v => a.Value(v) / b.Value(v)),
        };

    private static double[] Arguments(Random random, int count)
    {
        double centre = Math.ScaleB(1 + random.NextDouble(), random.Next(3) == 0 ? random.Next(-1000, 1000) : random.Next(-6, 6));
        double Next() =>
            random.Next(6) switch
            {
                0 => centre,
                1 or 2 => centre * (1 + Math.ScaleB(random.NextDouble() - 0.5, -random.Next(52))),
                3 => Special[random.Next(Special.Length)],
                4 => Math.ScaleB(random.NextDouble() - 0.3, -random.Next(80)),
                _ => 8 * (random.NextDouble() - 0.3),
            };
        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }

    private sealed record Tree(string Text, Func<Ball[], Ball> Value)
    {
        /// <summary>The nearest double; null where the formula as written has no value, or none that 4096 bits can tell.</summary>
        public double? At(double[] arguments)
        {
            for (int bits = 256; bits <= 4096; bits *= 4)
            {
                Ball value = Value([.. arguments.Select(argument => Ball.From(argument, bits))]);
                if (value.IsFinite && (value.IsExact || value.AccurateBits > 60 || value.UpperExponent < -1080))
                {
                    return value.Sign == 0 ? 0 : value.ToDouble();
                }
            }

            return null;
        }
    }

    private sealed class Counts
    {
        private readonly List<string> wrong = [];
        private readonly List<string> refused = [];
        private int right;

        public void Compare(string call, double value, double? truth)
        {
            if (truth is null)
            {
                return;
            }

            if (Accuracy.Ulps(value, truth.Value) <= 4)
            {
                right++;
                return;
            }

            (double.IsNaN(value) ? refused : wrong).Add(FormattableString.Invariant($"{call} is {value:R}, not {truth:R}"));
        }

        public void Finish(string kind)
        {
            if (Environment.GetEnvironmentVariable("TRANSSERIES_REPORT") is { } report)
            {
                File.AppendAllLines(report, [FormattableString.Invariant($"{kind}: {wrong.Count} wrong, {refused.Count} refused, {right} right")]);
            }

            Assert.True(wrong.Count + refused.Count == 0, string.Join("\n", wrong.Concat(refused)));
            Assert.True(right > Points);
        }
    }
}
