using System.Numerics;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Runtime.Tests.Evaluation;

/// <summary>The fast elementary functions against ball arithmetic, and their vector forms against them.</summary>
public class DoubleDoubleTests
{
    private const int Count = 4000;
    private const int Bits = 200;

    [Fact]
    public void The_exponential_keeps_its_bound() =>
        Check(
            DoubleDouble.Exp,
            DoubleDoubleLanes.Exp,
            BallMath.Exp,
            random => Signed(random, -12, 9.35),
            (_, value) => DoubleDouble.ExpError * value
        );

    [Fact]
    public void The_logarithm_keeps_both_its_bounds() =>
        Check(
            DoubleDouble.Log,
            DoubleDoubleLanes.Log,
            BallMath.Log,
            random => random.Next(2) == 0 ? Math.Abs(Signed(random, -1021, 1021)) : 1 + Signed(random, random.Next(2) == 0 ? -55 : -10, -1),
            (_, value) => Math.Min(DoubleDouble.LogError, Math.ScaleB(value, -58))
        );

    [Fact]
    public void Sine_and_cosine_keep_their_bound_also_near_their_zeros()
    {
        static double Angle(Random random) =>
            random.Next(2) == 0 ? Signed(random, -20, 39) : (random.Next(2000) * Math.PI / 2) + Signed(random, -50, -3);
        static double Bound(double angle, double value) => (DoubleDouble.SinError * value) + (DoubleDouble.ReductionError * angle);
        Check(DoubleDouble.Sin, DoubleDoubleLanes.Sin, BallMath.Sin, Angle, Bound);
        Check(DoubleDouble.Cos, DoubleDoubleLanes.Cos, BallMath.Cos, Angle, Bound);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.MaxValue)]
    [InlineData(-1e13)]
    public void Out_of_range_the_result_is_NaN(double x)
    {
        var one = new DoubleDouble(x, 0);
        var all = new DoubleDoubleLanes(new(x), default);
        Assert.All(
            [
                DoubleDouble.Exp(one).Hi,
                DoubleDouble.Log(one).Hi,
                DoubleDouble.Sin(one).Hi,
                DoubleDoubleLanes.Exp(all).Hi[0],
                DoubleDoubleLanes.Log(all).Hi[0],
                DoubleDoubleLanes.Sin(all).Hi[0],
            ],
            value => Assert.True(double.IsNaN(value))
        );
    }

    private static double Signed(Random random, double least, double most) =>
        (random.Next(2) == 0 ? 1 : -1) * Math.Pow(2, least + ((most - least) * random.NextDouble()));

    private static void Check(
        Func<DoubleDouble, DoubleDouble> scalar,
        Func<DoubleDoubleLanes, DoubleDoubleLanes> vector,
        Func<Ball, Ball> truth,
        Func<Random, double> draw,
        Func<double, double, double> bound
    )
    {
        var random = new Random(18);
        double[] hi = [.. Enumerable.Range(0, Count).Select(_ => draw(random))];
        double[] lo = [.. hi.Select(x => Math.ScaleB(x, -54) * random.Next(-1, 2) * random.NextDouble())];
        for (int i = 0; i < Count; i++)
        {
            DoubleDouble value = scalar(new(hi[i], lo[i]));
            Ball error = truth(Ball.From(hi[i], Bits) + Ball.From(lo[i], Bits)) - Ball.From(value.Hi, Bits) - Ball.From(value.Lo, Bits);
            Assert.True(Math.Abs(error.ToDouble()) <= bound(Math.Abs(hi[i]), Math.Abs(value.Hi)), $"At {hi[i]:R} + {lo[i]:R} the error is {error}.");

            (int first, int lane) = (i - (i % Vector<double>.Count), i % Vector<double>.Count);
            DoubleDoubleLanes lanes = vector(new(new(hi, first), new(lo, first)));
            Assert.Equal((value.Hi, value.Lo), (lanes.Hi[lane], lanes.Lo[lane]));
        }
    }
}
