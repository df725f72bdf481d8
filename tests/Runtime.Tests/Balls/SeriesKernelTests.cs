using System.Numerics;
using CsCheck;
using TransseriesDsl.Balls;

namespace TransseriesDsl.Runtime.Tests.Balls;

/// <summary>The series of the elementary functions, and the words that they are summed in, against exact arithmetic.</summary>
public class SeriesKernelTests
{
    // Full and empty words provoke the carries.
    private static readonly Gen<ulong> Word = Gen.OneOf(Gen.ULong, Gen.Const(ulong.MaxValue), Gen.Const(0UL));

    [Fact]
    public void Words_agree_with_big_integers() =>
        Gen.Int[1, 9]
            .SelectMany(count => Gen.Select(Word.Array[count], Word.Array[count], Gen.ULong[1, 1UL << 61]))
            .Check(3000, sample =>
            {
                (ulong[] a, ulong[] b, ulong whole) = ([.. sample.Item1, 1], [.. sample.Item2, 0], sample.Item3);
                (BigInteger p, BigInteger q) = (Integers.FromWords(a), Integers.FromWords(b));
                ulong[] result = new ulong[a.Length];
                FixedPoint.Multiply(a, b, result);
                Assert.InRange(((p * q) >> (64 * (a.Length - 1))) - Integers.FromWords(result), 0, 2 * a.Length);
                FixedPoint.Multiply(a, whole);
                FixedPoint.Add(a, b, whole);
                Assert.Equal((p + q) * whole, Integers.FromWords(a));
                FixedPoint.Divide(a, whole + 7);
                Assert.Equal((p + q) * whole / (whole + 7), Integers.FromWords(a));
                FixedPoint.SubtractFrom(a, b, 3);
                Assert.Equal(BigInteger.Max(0, (3 * q) - ((p + q) * whole / (whole + 7))), Integers.FromWords(a));
            });

    [Fact]
    public void A_series_encloses_its_exact_sum_tightly() =>
        Gen.Select(Gen.Int[-255, 255], Gen.Int[9, 60], Gen.Int[20, 400])
            .Check(60, sample =>
            {
                (int numerator, int shift, int bits) = sample;
                Rational z = numerator / ((Rational)2).Pow(shift);
                Compare(TaylorKernel.Exponential, k => new Rational(1, k + 1));
                Compare(TaylorKernel.Sine, k => new Rational(1, 2 * k * ((2 * k) + 1)));
                Compare(TaylorKernel.Arc, k => new Rational((2 * k) - 1, (2 * k) + 1));

                void Compare(Func<Ball, Ball> series, Func<int, Rational> ratio)
                {
                    Rational sum = 1;
                    for (int k = (bits + 160) / (shift - 8); k > 0; k--)
                    {
                        sum = 1 + (sum * z * ratio(k));
                    }

                    Ball ball = series(Ball.From(z, bits));
                    BallAssert.Contains(ball, sum);
                    Assert.True(ball.AccurateBits >= bits);
                }
            });

    [Fact]
    public void Short_series_keep_a_long_argument_and_leave_the_constants_long()
    {
        Ball huge = Ball.From(1e300, 1500) + Ball.From(0.25, 1500);
        Ball sine = TaylorKernel.Shortened(128, () => BallMath.Sin(huge));
        Assert.InRange(sine.AccurateBits, 120, 250);
        Assert.Equal(0, (sine - BallMath.Sin(huge)).Sign);
        Assert.True(TaylorKernel.Shortened(128, () => BallMath.E(6000)).AccurateBits > 5990);
    }
}
