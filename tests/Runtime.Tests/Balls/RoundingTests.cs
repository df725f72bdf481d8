using PeterO.Numbers;
using TransseriesDsl.Balls;

namespace TransseriesDsl.Runtime.Tests.Balls;

public class RoundingTests
{
    public static TheoryData<ERounding> Modes =>
        [
            ERounding.Up,
            ERounding.Down,
            ERounding.Ceiling,
            ERounding.Floor,
            ERounding.HalfUp,
            ERounding.HalfDown,
            ERounding.HalfEven,
            ERounding.OddOrZeroFiveUp,
        ];

    [Theory]
    [MemberData(nameof(Modes))]
    public void Fractions_and_their_ties_round_as_exact_division_does(ERounding mode)
    {
        var random = new Random(2);
        for (int i = 0; i < 400; i++)
        {
            int p = random.Next(-3000, 3000),
                q = i % 2 == 0 ? 200 : random.Next(1, 50);
            EContext context = EContext.ForPrecisionAndRounding(random.Next(2, 6), mode);
            EContext expected = context.WithBlankFlags(),
                actual = context.WithBlankFlags();
            Ball Value(int bits) => (Ball.From(new Rational(p, 3 * q), bits) * 2) + Ball.From(new Rational(p, 3 * q), bits);
            Assert.Equal(0, EDecimal.FromInt32(p).Divide(q, expected).CompareTo(Rounding.ToEDecimal(Value, actual)));
            Assert.Equal(expected.Flags & EContext.FlagInexact, actual.Flags & EContext.FlagInexact);
            Assert.Equal(0, EFloat.FromInt32(p).Divide(q, context).CompareTo(Rounding.ToEFloat(Value, context)));
        }
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void Exact_values_come_out_short(ERounding mode)
    {
        EContext context = EContext.ForPrecisionAndRounding(30, mode);
        Assert.Equal("2", Rounding.ToEDecimal(bits => BallMath.Sqrt(Ball.From(4, bits)), context).ToString());
        Assert.Equal("1", Rounding.ToEDecimal(bits => BallMath.Exp(Ball.From(0, bits)), context).ToString());
        Assert.Equal("0.3", Rounding.ToEDecimal(bits => (Ball.From(1, bits) / 10) + (Ball.From(2, bits) / 10), context).ToString());
        Assert.Equal("0.1", Rounding.ToEDecimal(bits => BallMath.Cbrt(Ball.From(1, bits) / 1000), context).ToString());
    }

    [Fact]
    public void A_value_just_past_a_boundary_is_not_taken_for_it() =>
        Assert.Equal(
            "1.0001",
            Rounding.ToEDecimal(bits => 1 + BallMath.Exp(Ball.From(-2000, bits)), EContext.ForPrecisionAndRounding(5, ERounding.Up)).ToString()
        );

    [Fact]
    public void A_zero_without_a_proof_names_the_cap() =>
        Assert.Contains(
            "precision cap",
            Assert
                .Throws<TransseriesException>(() => Rounding.ToEDecimal(bits => BallMath.Sin(BallMath.Pi(bits)), EContext.ForPrecision(10)))
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Machine_numbers_overflow_underflow_and_refuse()
    {
        Assert.Equal(Math.PI, Rounding.ToDouble(BallMath.Pi));
        Assert.Equal(MathF.E, Rounding.ToEFloat(BallMath.E, EContext.Binary32).ToSingle());
        Assert.Equal(double.PositiveInfinity, Rounding.ToDouble(bits => BallMath.Exp(Ball.From(1e9, bits))));
        Assert.Equal(0, Rounding.ToDouble(bits => BallMath.Exp(Ball.From(-1e300, bits))));
        Assert.Equal(0, Rounding.ToDouble(bits => BallMath.Sin(BallMath.Pi(bits))));
        Assert.Equal(double.NaN, Rounding.ToDouble(bits => BallMath.Log(Ball.From(-1, bits))));
        Assert.Equal("8.0030E+434294481", Rounding.ToEDecimal(bits => BallMath.Exp(Ball.From(1e9, bits)), EContext.ForPrecision(5)).ToString());
    }
}
