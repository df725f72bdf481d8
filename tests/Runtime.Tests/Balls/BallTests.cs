using System.Numerics;
using CsCheck;
using TransseriesDsl.Balls;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.Runtime.Tests.Balls;

public class BallTests
{
    private static readonly Gen<Rational> Fractions = Gen.Select(Gen.Long[-1L << 40, 1L << 40], Gen.Long[1, 1L << 40], Gen.Int[-70, 70], (p, q, e) =>
        new Rational(p, q) * ((Rational)2).Pow(e)
    );

    public static TheoryData<string> Values => BallAssert.Rows(ElementaryValues.Table);

    [Theory]
    [MemberData(nameof(Values))]
    public void Elementary_functions_match_mpmath(string row) => BallAssert.Matches(typeof(BallMath), row);

    [Fact]
    public void Arithmetic_encloses_the_exact_result() =>
        Gen.Select(Fractions, Fractions, Gen.Int[2, 150], Gen.Int[2, 150])
            .Check(3000, sample =>
            {
                (Rational p, Rational q, int m, int n) = sample;
                Ball a = Ball.From(p, m),
                    b = Ball.From(q, n);
                BallAssert.Contains(a + b, p + q);
                BallAssert.Contains(a - b, p - q);
                BallAssert.Contains(a * b, p * q);
                BallAssert.Contains(Ball.Union(a, b), p);
                BallAssert.Contains(Ball.Union(a, b), q);
                Assert.True(a.Lower.Midpoint <= p && p <= a.Upper.Midpoint);
                if (b.Sign != 0)
                {
                    BallAssert.Contains(a / b, p / q);
                    Ball root = Sqrt(b.Abs());
                    BallAssert.Contains(root * root, q.Abs());
                }
            });

    [Fact]
    public void A_function_of_a_wide_ball_holds_its_value_at_each_point()
    {
        Func<Ball, Ball>[] functions =
        [
            Exp,
            Expm1,
            Log,
            Log1p,
            Sqrt,
            Cbrt,
            Sin,
            Cos,
            Tan,
            Atan,
            Asin,
            Acos,
            Sinh,
            Tanh,
            Asinh,
            Acosh,
            Atanh,
            Floor,
            SinPi,
            x => Pow(x, x),
        ];
        var random = new Random(1);
        int finite = 0;
        for (int i = 0; i < 6000; i++)
        {
            Ball point = Ball.From((random.NextDouble() - 0.3) * Math.Pow(2, random.Next(-8, 8)), 200);
            Ball offset = Ball.From(random.NextDouble() - 0.5, 200).Scale(random.Next(-40, 2));
            Func<Ball, Ball> f = functions[i % functions.Length];
            Ball wide = f((point + offset).Widen(offset).WithPrecision(random.Next(4, 70)));
            Assert.False(wide.IsUndefined && f(point).IsFinite);
            if (wide.IsFinite)
            {
                finite++;
                BallAssert.Contains(wide, f(point).Midpoint);
            }
        }

        Assert.InRange(finite, 4500, 6000);
    }

    [Fact]
    public void The_nearest_double_is_that_of_the_midpoint()
    {
        Gen.Double.Where(double.IsFinite).Check(1000, x => Assert.Equal(x, Ball.From(x, 64).ToDouble()));
        Gen.Select(Gen.Long[1L << 53, 1L << 55], Gen.Int[-1140, 980], (m, e) => Ball.Exact(m, e, 64))
            .Check(1000, x => Assert.Equal(x.Midpoint.ToDouble(), x.ToDouble()));
    }

    [Fact]
    public void Identities_hold_at_ten_thousand_bits()
    {
        Ball x = Ball.From(new Rational(22, 7), 10_000);
        BallAssert.Agree(Exp(Log(x)), x, 9980);
        BallAssert.Agree(Tan(Atan(x)), x, 9980);
        BallAssert.Agree(Atan(Ball.From(1, 10_000)).Scale(2), Pi(10_000), 9980);
        BallAssert.Agree(Log(E(10_000)), 1, 9980);
        BallAssert.Agree(Pow(Root(x, 7), 7), x, 9980);
    }

    [Fact]
    public void Eulers_constant_has_its_published_digits() =>
        BallAssert.Agree(
            EulerGamma(300),
            Ball.From(new Rational(BigInteger.Parse("57721566490153286060651209008240243104215933593992", null), BigInteger.Pow(10, 50)), 300)
                .Widen(PowerOfTwo(-165)),
            160
        );

    [Fact]
    public void Extremes_neither_throw_nor_hang()
    {
        Ball huge = Exp(Exp(Ball.From(10, 64)));
        Assert.False(Exp(huge).IsFinite);
        Assert.True(Exp(-huge) is { IsFinite: true, Sign: 0, UpperExponent: < -1_000_000 });
        Assert.Equal(1, Sin(PowerOfTwo(1_000_000_000)).UpperExponent);
        Assert.Equal(1, (PowerOfTwo(1L << 59) + PowerOfTwo(-1L << 59)).Sign);
        Assert.False(Pow(huge, BigInteger.Pow(10, 100)).IsFinite);
        Assert.True(Pow(huge, -BigInteger.Pow(10, 100)).IsFinite);
        Assert.False(huge.Scale(long.MaxValue).IsFinite);
        Assert.True(Atan(Exp(-huge)).IsFinite && Tanh(huge).IsFinite);
        Assert.True((huge / 0).IsUndefined);
        Assert.True(1 / (huge - huge) is { IsFinite: false, IsUndefined: false });
    }

    [Fact]
    public void Algebraic_zeros_are_proved_and_near_misses_are_not()
    {
        Ball two = Ball.From(2, 300);
        Assert.True(((Sqrt(two) * Sqrt(two + 1)) - Sqrt(two * 3)).IsExactZero);
        Assert.True((Pow(two * 16, 1 / (two + 3)) - 2).IsExactZero);
        Assert.True((Log10(1 / (two * 500)) + 3).IsExactZero);
        Assert.False((Sqrt(1 + two.Scale(-1000)) - 1).IsExactZero);
        Assert.False((Exp(two.Scale(-1000)) - 1).IsExactZero);
    }

    [Theory]
    [InlineData(0, "1")]
    [InlineData(1, "-1/2")]
    [InlineData(2, "1/6")]
    [InlineData(7, "0")]
    [InlineData(12, "-691/2730")]
    [InlineData(50, "495057205241079648212477525/66")]
    public void Bernoulli_numbers_are_the_published_ones(int n, string expected) => Assert.Equal(expected, Bernoulli.Number(n).ToString());
}
