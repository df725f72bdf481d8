using CsCheck;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Runtime.Tests.Balls;

namespace TransseriesDsl.Runtime.Tests.Evaluation;

/// <summary>The double-double kernels against ball arithmetic.</summary>
public class WideTests
{
    private const int Bits = 192;

    private static readonly Dictionary<string, (Func<Wide, Wide> Kernel, Func<Ball, Ball> Truth, int LargestPower)> Functions = new()
    {
        ["sqrt"] = (Wide.Sqrt, BallMath.Sqrt, 1023),
        ["cbrt"] = (Wide.Cbrt, BallMath.Cbrt, 1023),
        ["exp"] = (Wide.Exp, BallMath.Exp, 49),
        ["expm1"] = (Wide.Expm1, BallMath.Expm1, 20),
        ["log"] = (Wide.Log, BallMath.Log, 1023),
        ["log1p"] = (Wide.Log1p, BallMath.Log1p, 1023),
        ["sin"] = (Wide.Sin, BallMath.Sin, 1023),
        ["cos"] = (Wide.Cos, BallMath.Cos, 1023),
        ["sinpi"] = (Wide.SinPi, BallMath.SinPi, 40),
        ["atan"] = (Wide.Atan, BallMath.Atan, 1023),
        ["asin"] = (Wide.Asin, BallMath.Asin, 2),
        ["acos"] = (Wide.Acos, BallMath.Acos, 2),
        ["sinh"] = (Wide.Sinh, BallMath.Sinh, 20),
        ["tanh"] = (Wide.Tanh, BallMath.Tanh, 20),
        ["asinh"] = (Wide.Asinh, BallMath.Asinh, 1023),
        ["acosh"] = (Wide.Acosh, BallMath.Acosh, 1023),
        ["atanh"] = (Wide.Atanh, BallMath.Atanh, 2),
        ["gamma"] = (Wide.Gamma, SpecialMath.Gamma, 16),
        ["loggamma"] = (Wide.LogGamma, SpecialMath.LogGamma, 16),
        ["digamma"] = (x => Wide.Polygamma(0, x), SpecialMath.Digamma, 16),
        ["polygamma"] = (x => Wide.Polygamma(2, x), x => SpecialMath.Polygamma(2, x), 8),
        ["zeta"] = (Wide.Zeta, SpecialMath.Zeta, 7),
        ["erf"] = (Wide.Erf, SpecialMath.Erf, 10),
        ["erfc"] = (Wide.Erfc, SpecialMath.Erfc, 10),
        ["erfi"] = (Wide.Erfi, SpecialMath.Erfi, 10),
        ["ei"] = (Wide.Ei, SpecialMath.Ei, 10),
        ["uppergamma"] = (x => Wide.UpperGamma(-1.5, x), x => SpecialMath.UpperGamma(Ball.From(-1.5, Bits), x), 10),
        ["besseli"] = (x => Wide.BesselI(2.25, x), x => OnBalls.BesselI(Ball.From(2.25, Bits), x), 10),
        ["besselk"] = (x => Wide.BesselK(2.25, x), x => OnBalls.BesselK(Ball.From(2.25, Bits), x), 10),
        ["ai"] = (x => Wide.Airy(0, x), OnBalls.AiryAi, 10),
        ["bi'"] = (x => Wide.Airy(3, x), OnBalls.AiryBiPrime, 10),
        ["lambertw"] = (Wide.LambertW, SpecialMath.LambertW, 1023),
    };

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_kernel_encloses_the_value_tightly(string name)
    {
        (Func<Wide, Wide> kernel, Func<Ball, Ball> truth, int largest) = Functions[name];
        var random = new Random(1);
        for (int i = 0; i < 60; i++)
        {
            double x =
                Math.ScaleB(1 + random.NextDouble(), i % 3 == 0 ? random.Next(-largest, largest) : random.Next(-3, Math.Min(largest, 6)))
                * (i % 4 == 1 ? -1 : 1);
            Wide value = kernel(x);
            Ball expected = truth(Ball.From(x, Bits));
            Assert.True(
                expected.IsUndefined ? value.IsNotReal : Encloses(value, expected) && value.Error <= 1e-18 * Math.Abs(value.Hi),
                $"{name}({x:R})"
            );
        }
    }

    [Fact]
    public void Arithmetic_encloses_the_value_at_any_exponent()
    {
        Gen<double> number = Gen.Select(Gen.Double[-2, 2], Gen.OneOf(Gen.Int[-2, 2], Gen.Int[-900, 900]), Math.ScaleB).Where(x => x != 0);
        Gen.Select(number, number, number)
            .Check(500, sample =>
            {
                (double a, double b, double c) = sample;
                (Ball p, Ball q, Ball r) = (Ball.From(a, 8000), Ball.From(b, 8000), Ball.From(c, 8000));
                Assert.True(Encloses((((Wide)a / b) + c - ((Wide)a * c * c)) * (((Wide)b / 3) - a), ((p / q) + r - (p * r * r)) * ((q / 3) - p)));
            });
    }

    [Fact]
    public void An_argument_too_uncertain_to_shift_has_no_gamma()
    {
        Wide anything = new(0, 0, 1e300);
        Assert.True(Wide.Gamma(anything).IsUnknown);
        Assert.True(Wide.Polygamma(0, anything).IsUnknown);
    }

    [Fact]
    public void Cancellation_shows_in_the_bound()
    {
        static Wide Versine(Wide x) => (1 - Wide.Cos(x) - (x * x / 2)) / (x * x * x * x);
        Assert.True(Versine(0.01).IsWithin(1e-20));
        Assert.False(Versine(1e-12).IsWithin(1e-10));
    }

    [Fact]
    public void Intermediate_results_do_not_overflow()
    {
        Assert.Equal(1e300, Wide.Sqrt((Wide)1e300 * 1e300).ToDouble());
        Assert.Equal(1000, (Wide.Gamma(1001) / Wide.Gamma(1000)).ToDouble());
        Assert.Equal(1e300, Wide.Log(1 + Wide.Exp(1e300)).ToDouble(), 4e284);
        Assert.False((Wide.Exp(1e300) * Wide.Exp(-1e300)).IsWithin(1));
    }

    [Fact]
    public void What_is_not_real_differs_from_what_is_unknown()
    {
        Assert.True(Wide.Log(-1).IsNotReal);
        Assert.True((Wide.Sqrt(-1) * Wide.Unknown).IsNotReal);
        Assert.True(((Wide)0 / 0).IsUnknown);
        Assert.True(Wide.Sqrt(((Wide)1 / 3 * 3) - 1).IsUnknown);
        Assert.Equal(double.NegativeInfinity, (1 / (Wide)(-0.0)).ToDouble());
    }

    [Fact]
    public void The_plain_formula_is_accepted_only_where_it_is_accurate()
    {
        int accepted = 0;
        for (double x = 1e-9; x < 1e3; x *= 1.01)
        {
            Rough plain = (Rough.Sqrt(Rough.Exp(x)) - Rough.Cos(x)) / x;
            Ball ball = Ball.From(x, Bits);
            double truth = ((BallMath.Exp(ball).Sqrt() - BallMath.Cos(ball)) / ball).ToDouble();
            accepted += plain.IsWithin(4) ? 1 : 0;
            Assert.True(!plain.IsWithin(4) || Math.Abs(plain.Value - truth) <= 4 * (Math.BitIncrement(truth) - truth));
        }

        Assert.InRange(accepted, 300, 900);
    }

    private static bool Encloses(Wide value, Ball truth)
    {
        Ball middle = (Ball.From(value.Hi, 8000) + Ball.From(value.Lo, 8000)).Scale((long)value.Exponent);
        return value.IsFinite && truth.IsFinite && (middle.Widen(Ball.From(value.Error * 1.001, 64).Scale((long)value.Exponent)) - truth).Sign == 0;
    }
}
