using CsCheck;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Runtime.Tests.Special;

/// <summary>The kernels over complex balls, against identities whose two sides must overlap and be narrow.</summary>
public class ComplexKernelTests
{
    private const int Bits = 96;

    private static readonly Gen<ComplexBall> Points = Gen.Select(Gen.Double[-9, 9], Gen.Double[0.01, 9], Gen.Bool)
        .Select((re, im, isBelow) => ComplexBall.From(new(re, isBelow ? -im : im), Bits));

    private static ComplexZeta Zeta => new(Bits, new Work(long.MaxValue, default));

    [Fact]
    public void Loggamma_keeps_its_recurrence_on_the_principal_branch() =>
        Points.Check(12, z => AssertSame(Zeta.LogGamma(z + (Ball)1), Zeta.LogGamma(z) + z.Log()));

    [Fact]
    public void Zeta_at_a_half_is_a_multiple_of_zeta() =>
        Points.Check(12, s =>
        {
            ComplexBall power = (s * BallMath.Log(Ball.From(2L, Bits))).Exp();
            AssertSame(Zeta.Derivative(s, Ball.From(0.5, Bits), 0), (power - (Ball)1) * Zeta.Derivative(s, (Ball)1, 0));
        });

    [Fact]
    public void The_polylogarithm_of_order_one_is_a_logarithm() =>
        Points.Check(12, z => AssertSame(Zeta.Polylog(Ball.From(1L, Bits), z), -((Ball)1 - z).Log()));

    [Fact]
    public void The_principal_branch_of_lambertw_inverts_the_product_within_its_strip() =>
        Points.Check(40, z =>
        {
            // The principal branch takes all values with a positive real part and an imaginary one below π/2.
            ComplexBall w = new(z.Re.Abs(), z.Im / 6);
            AssertSame(new ComplexInverses(Bits, new Work(long.MaxValue, default)).LambertW(w * w.Exp(), 0), w);
        });

    private static void AssertSame(ComplexBall actual, ComplexBall expected)
    {
        ComplexBall gap = actual - expected;
        Assert.True(gap.IsFinite && gap.Re.Sign == 0 && gap.Im.Sign == 0, $"{actual} is not {expected}");
        Assert.True(gap.Error < (expected.Bound + Magnitude.PowerOfTwo(0)).Scale(-50), $"{actual} is too wide");
    }
}
