using System.Globalization;
using CsCheck;
using PeterO.Numbers;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Runtime.Tests.Balls;
using static TransseriesDsl.Balls.BallMath;
using static TransseriesDsl.Runtime.Tests.Balls.OnBalls;

namespace TransseriesDsl.Runtime.Tests.Special;

/// <summary>The kernels that serve both arithmetics, against mpmath and against identities.</summary>
public class SpecialKernelTests
{
    private const int Bits = 120;

    private static readonly double[] Parts = [0, 1e-30, 1e-9, 0.5, 0.3];

    /// <summary>Whole, nearly whole and general orders.</summary>
    private static readonly Gen<Ball> Order =
        Gen.Select(Gen.Int[-6, 60], Gen.Int[0, 4], (n, part) => (Ball.From(n, Bits) + Ball.From(Parts[part], Bits)).Center);

    /// <summary>From 1/256 to 1024, which spans every switch of method.</summary>
    private static readonly Gen<Ball> Argument =
        Gen.Select(Gen.Int[256, 511], Gen.Int[-16, 1], (mantissa, power) => Ball.Exact(mantissa, power, Bits));

    private static readonly Gen<int> Large = Gen.Int[-4000, 4000];

    public static TheoryData<string> Values => BallAssert.Rows(KernelValues.Table);

    public static TheoryData<string> HardValues => BallAssert.Rows(KernelValues.Hard);

    [Theory]
    [MemberData(nameof(HardValues))]
    public void Double_doubles_alone_give_a_double_at_large_parameters(string row)
    {
        string[] cells = row.Split(' ');
        object[] arguments = [.. cells[1..^1].Select(cell => (object)(Wide)double.Parse(cell, CultureInfo.InvariantCulture))];
        Assert.True(((Wide)typeof(Wide).GetMethod(cells[0])!.Invoke(null, arguments)!).IsWithin(1e-17));
    }

    [Fact]
    public void Wronskians_hold_at_large_orders_around_the_turning_point() =>
        Gen.Select(Gen.Double[4, 10], Gen.Double[-30, 30]).Check(12, sample =>
            {
                double nu = Math.Round(Math.Pow(10, sample.Item1)) + 0.25, x = nu + (sample.Item2 * Math.Cbrt(nu));
                Wide cylinder = (Wide.BesselJ(nu + 1, x) * Wide.BesselY(nu, x)) - (Wide.BesselJ(nu, x) * Wide.BesselY(nu + 1, x));
                Wide modified = (Wide.BesselI(nu + 1, x) * Wide.BesselK(nu, x)) + (Wide.BesselI(nu, x) * Wide.BesselK(nu + 1, x));
                Assert.All([cylinder * Wide.ValueOfPi / 2 * x, modified * x], one => Assert.True(one.Overlaps(1) && one.IsWithin(1e-14)));
            });

    /// <summary>The three-term recurrences in a, at parameters of either sign, which takes the loops over each arrangement of saddle points.</summary>
    [Fact]
    public void Recurrences_hold_in_double_doubles_at_large_parameters() =>
        Gen.Select(Large, Large, Large, Gen.Int[-63, 63]).Check(60, sample =>
            {
                (double a, double b, double c, double z) = (sample.Item1 + 0.125, sample.Item2 + 0.25, sample.Item3 + 0.5, (sample.Item4 + 0.5) / 64);
                double x = 3000 * z, size = Math.Abs(x);
                Wide U(int step) => Wide.HyperU(a + step, b, size);
                Wide M(int step) => Wide.Hyp1F1(a + step, b, x);
                Wide F(int step) => Wide.Hyp2F1(a + step, b, c, z);
                AddUp(U(-1), (b - (2 * a) - size) * U(0), a * (a - b + 1) * U(1));
                AddUp((b - a) * M(-1), ((2 * a) - b + x) * M(0), -a * M(1));
                AddUp((c - a) * F(-1), ((2 * a) - c + ((b - a) * z)) * F(0), a * (z - 1) * F(1));

                static void AddUp(params Wide[] terms) =>
                    Assert.True(Array.TrueForAll(terms, term => term.IsWithin(1e-14)) && (terms[0] + terms[1]).Overlaps(-terms[2]));
            });

    /// <summary>At the turning point the leading terms are exact to a double: J(ν, ν) is 2^(1/3) Ai(0)/ν^(1/3), and Y is -√3 times that.</summary>
    [Theory]
    [InlineData(1e30, 1e10)]
    [InlineData(1e300, 1e100)]
    public void A_double_has_a_value_at_a_huge_order(double order, double cubeRoot)
    {
        static double At(string kernel, double nu) => SeriesAllowance.Within(() => Apply(kernel, Ball.From(nu, 128), Ball.From(nu, 128)).ToDouble());
        Assert.Equal(0.4473073183964723, At("BesselJ", order) * cubeRoot, 1e-15);
        Assert.Equal(-0.7747590020600788, At("BesselY", order) * cubeRoot, 1e-15);
    }

    /// <summary>Next to 1 the integrand has underflowed, so no limit from there would show it.</summary>
    [Fact]
    public void The_beta_integral_diverges_at_one_whatever_its_first_parameter() =>
        Assert.Equal(double.PositiveInfinity, Wide.BetaInc(6.5e251, -5e-27, 1).ToDouble());

    [Fact]
    public void The_allowance_of_a_double_ends_a_dear_series_and_then_lapses()
    {
        Assert.Equal(Failure.Limit, Assert.Throws<TransseriesException>(() => SeriesAllowance.Within(() => Kummer(100_000))).Failure);
        Assert.Equal(SeriesAllowance.Within(() => Kummer(128)), Kummer(128));

        static double Kummer(int bits) =>
            new Enclosure(Ball.From(200.5, bits)).Hyp1F1(new(Ball.From(1.5, bits)), new(Ball.From(3, bits))).Value.ToDouble();
    }

    [Theory]
    [MemberData(nameof(Values))]
    [MemberData(nameof(HardValues))]
    public void Both_arithmetics_hold_the_value_of_mpmath(string row)
    {
        string[] cells = row.Split(' ');
        double[] arguments = [.. cells[1..^1].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        Ball At(int bits) => Apply(cells[0], [.. arguments.Select(argument => Ball.From(argument, bits))]);
        var wide = (Wide)typeof(Wide).GetMethod(cells[0])!.Invoke(null, [.. arguments.Select(argument => (object)(Wide)argument)])!;
        if (cells[^1] == "undefined")
        {
            Assert.True(At(64).IsUndefined && !wide.IsFinite, $"{At(64)} and {wide.ToDouble()}");
            return;
        }

        Ball expected = Enclosure.ToBall(EDecimal.FromString(cells[^1]), 300);
        expected = expected.Widen(expected.Scale(-160));
        BallAssert.Agree(At(53), expected, 47);
        BallAssert.Agree(At(300), expected, 155);
        Ball enclosure = (Ball.From(wide.Hi, 300) + Ball.From(wide.Lo, 300)).Widen(Ball.From(wide.Error * 1.001, 300)).Scale((long)wide.Exponent);
        Assert.True(wide.IsUnknown || (wide.IsFinite && (enclosure - expected).Sign == 0), $"{enclosure} misses {expected}");
    }

    [Fact]
    public void Wronskians_hold() =>
        Gen.Select(Order, Argument).Check(40, sample =>
            {
                (Ball nu, Ball x) = sample;
                Ball next = nu.WithPrecision(400) + 1;
                Cancels(Apply("BesselJ", next, x) * Apply("BesselY", nu, x), Apply("BesselJ", nu, x) * Apply("BesselY", next, x), 2 / (Pi(Bits) * x));
                Cancels(BesselI(nu, x) * BesselK(next, x), -BesselI(next, x) * BesselK(nu, x), 1 / x);
            });

    /// <summary>The three-term recurrences in a, with the last argument of Gauss's function below 1.</summary>
    [Fact]
    public void Recurrences_hold() =>
        Gen.Select(Order, Gen.Int[1, 40], Argument).Check(25, sample =>
            {
                (Ball order, int quarters, Ball x) = sample;
                (Ball a, Ball b, Ball z) = (order.Scale(-2).WithPrecision(160), Ball.From(quarters, 160).Scale(-2), 1 - x.WithPrecision(160));
                Ball U(int step) => Apply("HyperU", a + step, b, x);
                Ball M(int step) => Apply("Hyp1F1", a + step, b, z);
                Ball F(int step) => Apply("Hyp2F1", a + step, b, b + 2, z);
                Cancels(U(-1), ((2 * a) + x - b) * U(0), -a * (a - b + 1) * U(1));
                Cancels((b - a) * M(-1), (b - (2 * a) - z) * M(0), a * M(1));
                Cancels((b + 2 - a) * F(-1), (b + 2 - (2 * a) - ((b - a) * z)) * F(0), a * (1 - z) * F(1));
            });

    /// <summary>The difference of two values is the third, to 80 bits of the largest.</summary>
    private static void Cancels(Ball a, Ball b, Ball difference)
    {
        Ball rest = a - b - difference;
        long size = Math.Max(difference.UpperExponent, Math.Max(a.UpperExponent, b.UpperExponent));
        Assert.True(rest.Sign == 0 && (rest.IsExactZero || rest.UpperExponent < size - 80), $"{a} - {b} is not {difference}");
    }
}
