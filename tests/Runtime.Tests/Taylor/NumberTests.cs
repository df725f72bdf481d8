using System.Numerics;
using CsCheck;
using PeterO.Numbers;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Runtime.Tests.Taylor;

public class NumberTests
{
    [Fact]
    public void Word_arithmetic_equals_big_integer_arithmetic() =>
        Gen.Select(Gen.Long[2, long.MaxValue], Gen.Int[0, 62], Gen.ULong, Gen.ULong)
            .Check(5000, sample =>
            {
                var (large, shift, x, y) = sample;
                ulong m = (ulong)Math.Max(2, large >> shift),
                    a = x % m,
                    b = y % m;
                var modulus = new WordModulus(m);
                Assert.Equal((BigInteger)a * b % m, modulus.Multiply(a, b));
                Assert.Equal((((BigInteger)a << 64) + y) % m, modulus.Reduce(a, y));
                Assert.Equal(((BigInteger)a + b) % m, modulus.Add(a, b));
            });

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(561, false)]
    [InlineData(25326001, false)]
    [InlineData(3215031751, false)]
    [InlineData(3825123056546413051, false)]
    [InlineData(2305843009213693951, true)]
    [InlineData(9223372036854775783, true)]
    public void Strong_pseudoprimes_are_not_primes(long number, bool isPrime) => Assert.Equal(isPrime, WordModulus.IsPrime(number));

    [Fact]
    public void A_fraction_rounds_to_the_nearest_double_at_ties_and_at_both_ends_of_the_range() =>
        Gen.Select(
                Gen.OneOf(Gen.Long, Gen.Long[-9, 9], Gen.Long[(1L << 54) - 9, (1L << 54) + 9]),
                Gen.OneOf(Gen.Long[1, 3], Gen.Long[1, long.MaxValue]),
                Gen.OneOf(Gen.Int[-1150, -1000], Gen.Int[-99, 99], Gen.Int[950, 1100])
            )
            .Check(5000, sample =>
            {
                var (above, below, power) = sample;
                Rational value = new Rational(above, below) * ((Rational)2).Pow(power);
                EFloat expected = EFloat
                    .FromEInteger(Integers.ToEInteger(value.Numerator))
                    .Divide(EFloat.FromEInteger(Integers.ToEInteger(value.Denominator)), EContext.Binary64);
                Assert.Equal(expected.ToDouble(), value.ToDouble());
            });

    [Fact]
    public void Division_on_whole_words_equals_big_integer_division()
    {
        Gen<BigInteger> Natural(int bytes) =>
            Gen.Select(Gen.Byte.Array[1, bytes], Gen.Bool, (digits, isFull) =>
                isFull ? (BigInteger.One << (8 * digits.Length)) - 1 : new BigInteger(digits, isUnsigned: true) + 1
            );
        Gen.Select(Natural(400), Natural(40), Natural(40), Gen.Bool)
            .Check(2000, sample =>
            {
                var (quotient, divisor, other, isNegative) = sample;
                quotient = isNegative ? -quotient : quotient;
                Assert.Equal(quotient, ShortDivision.Exact(quotient * divisor, divisor));
                Assert.Equal(BigInteger.GreatestCommonDivisor(quotient, other) * divisor, ShortDivision.Gcd(quotient * divisor, other * divisor));
            });
    }

    [Fact]
    public void A_coprime_base_is_coprime_and_makes_up_every_number()
    {
        BigInteger p = 2305843009213693951,
            q = 1000000007,
            r = 40009;
        BigInteger[] values = [12, p * p * q, q * q * r * 6, r, p * r * r];
        List<BigInteger> members = SmoothNumbers.CoprimeBase(values);
        Assert.Equal([2, 3, r, q, p], members.Order());
    }
}
