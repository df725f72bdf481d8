using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using static TransseriesDsl.Balls.BallMath;
using static TransseriesDsl.CompilerServices.SpecialMath;
using static TransseriesDsl.Runtime.Tests.Balls.OnBalls;

namespace TransseriesDsl.Runtime.Tests.Balls;

public class SpecialMathTests
{
    private static readonly Func<Ball, Ball>[] Functions =
    [
        Gamma,
        LogGamma,
        Digamma,
        x => Polygamma(3, x),
        Zeta,
        x => ZetaCoefficient(x, 2),
        Erf,
        Erfc,
        Erfi,
        Ei,
        E1,
        Li,
        LambertW,
        AiryAi,
        AiryAiPrime,
        AiryBi,
        AiryBiPrime,
        x => UpperGamma(Third(x), x),
        x => UpperGamma(x, 3),
        x => BesselI(Third(x), x),
        x => BesselI(x, 2),
        x => BesselK(2, x),
        x => BesselK(x, 2),
        x => Binomial(x, Third(x)),
        x => Beta(x, x),
    ];

    public static TheoryData<string> Values => BallAssert.Rows(SpecialValues.Table);

    [Theory]
    [MemberData(nameof(Values))]
    public void Special_functions_match_mpmath(string row) =>
        BallAssert.Matches(typeof(OnBalls).GetMethod(row.Split(' ')[0]) is null ? typeof(SpecialMath) : typeof(OnBalls), row);

    [Fact]
    public void A_function_of_a_wide_ball_holds_its_value_at_each_point()
    {
        var random = new Random(3);
        int finite = 0;
        for (int i = 0; i < 1000; i++)
        {
            Ball point = Ball.From((random.NextDouble() - 0.2) * Math.Pow(2, random.Next(-3, 9)), 150);
            Ball offset = Ball.From(random.NextDouble() - 0.5, 150).Scale(random.Next(-70, 2));
            Func<Ball, Ball> f = Functions[i % Functions.Length];
            Ball wide = f((point + offset).Widen(offset).WithPrecision(random.Next(10, 80))),
                narrow = f(point);
            Assert.False(wide.IsUndefined && narrow.IsFinite);
            Assert.True(narrow.IsUndefined || narrow.AccurateBits > 90, $"function {i % Functions.Length} at {point}: {narrow}");
            finite += wide.IsFinite ? 1 : 0;
            Assert.True((wide - narrow).Sign == 0, $"function {i % Functions.Length} at {point}: {wide} misses {narrow}");
        }

        Assert.InRange(finite, 800, 1000);
    }

    [Fact]
    public void Extreme_arguments_neither_throw_nor_hang()
    {
        Ball[] sizes =
        [
            0,
            1,
            PowerOfTwo(20) / 3,
            PowerOfTwo(62),
            PowerOfTwo(1000),
            PowerOfTwo(1L << 40),
            PowerOfTwo(-1L << 40),
            Exp(-PowerOfTwo(80)),
            default(Ball).Widen(1000),
            PowerOfTwo(40).Widen(PowerOfTwo(39)),
        ];
        foreach (Func<Ball, Ball> f in Functions)
        {
            Assert.True(f(Ball.Undefined).IsUndefined);
            Assert.False(f(Ball.Indeterminate).IsFinite);
            foreach (Ball x in sizes.Concat(sizes.Select(size => -size)))
            {
                Assert.True((f(x.WithPrecision(30)) - f(x.WithPrecision(64))).Sign == 0);
            }
        }
    }

    [Theory]
    [InlineData(7, 3400)]
    [InlineData(100, 400)]
    [InlineData(3000, 200)]
    public void Identities_hold(int thirds, int bits)
    {
        Ball x = Ball.From(new Rational(thirds, 3), bits),
            pi = Pi(bits),
            nu = Third(x);
        int good = bits - 50;
        BallAssert.Agree(Gamma(x) * Gamma(x + nu) * Gamma(x + nu + nu), 2 * pi * Pow(3, PowerOfTwo(-1) - (3 * x)) * Gamma(3 * x), good);
        BallAssert.Agree((AiryAi(x) * AiryBiPrime(x)) - (AiryAiPrime(x) * AiryBi(x)), 1 / pi, good);
        BallAssert.Agree((AiryAi(-x) * AiryBiPrime(-x)) - (AiryAiPrime(-x) * AiryBi(-x)), 1 / pi, good);
        BallAssert.Agree((BesselI(0, x) * BesselK(1, x)) + (BesselI(1, x) * BesselK(0, x)), 1 / x, good);
        BallAssert.Agree(LambertW(x * Exp(x)), x, good);
        BallAssert.Agree(Erf(x) + Erfc(x), 1, good);
        BallAssert.Agree(Zeta(Ball.From(4, bits)), Pow(pi, 4) / 90, good);
        BallAssert.Agree(ZetaCoefficient(Ball.From(1, bits), 0), EulerGamma(bits), good);
    }

    private static Ball Third(Ball like) => Ball.From(1, like.Precision) / 3;
}
