using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.Runtime.Tests.Balls;

public class BranchTests
{
    private const int Bits = 300;

    [Theory]
    [InlineData(1e300)]
    [InlineData(10)]
    [InlineData(-0.3678)]
    [InlineData(1e-300)]
    public void The_way_from_infinity_stays_on_the_principal_branch(double x)
    {
        Ball y = new Branch(Lambert, Bits).Along(t => (Log(t) - Log(Log(t))).Widen(Log(Log(t)) / Log(t)), null, 1, Ball.From(x, Bits));
        BallAssert.Agree(y, SpecialMath.LambertW(Ball.From(x, Bits)), Bits - 30);
    }

    [Theory]
    [InlineData(0.2499999)]
    [InlineData(-1e12)]
    public void The_way_from_a_point_stays_on_its_branch(double value)
    {
        Ball x = Ball.From(value, Bits);
        BallAssert.Agree(new Branch(Catalan, Bits).Through(0, 1, x), 2 / (1 + Sqrt(1 - (4 * x))), Bits - 30);
    }

    [Fact]
    public void Past_a_fold_there_is_no_value()
    {
        Assert.True(new Branch(Catalan, Bits).Through(0, 1, Ball.From(0.26, Bits)).IsUndefined);
        Assert.True(new Branch(Lambert, Bits).Through(0, 0, Ball.From(-1, Bits)).IsUndefined);

        // y^3 - y = x has a root at x = -1, but on another branch.
        Assert.True(new Branch((x, y) => [(y * y * y) - y - x, (3 * y * y) - 1, -1], Bits).Through(0, 1, Ball.From(-1, Bits)).IsUndefined);
        Assert.True(new Branch((x, y) => [(y * y) - x, 2 * y, -1], Bits).Through(1, 1, Ball.From(-1, Bits)).IsUndefined);
    }

    [Fact]
    public void A_root_that_is_a_fraction_is_exact()
    {
        Assert.True(((new Branch(Catalan, Bits).Through(0, 1, Ball.From(new Rational(3, 16), Bits)) * 3) - 4).IsExactZero);
        Assert.True(new Branch(Lambert, Bits).Through(E(Bits), 1, Ball.From(0, Bits)).IsExactZero);
    }

    private static Ball[] Lambert(Ball x, Ball y) => [(y * Exp(y)) - x, (y + 1) * Exp(y), -1];

    private static Ball[] Catalan(Ball x, Ball y) => [1 + (x * y * y) - y, (2 * x * y) - 1, y * y];
}
