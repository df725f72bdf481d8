using System.Numerics;
using System.Runtime.Intrinsics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Runtime.Tests.Taylor;

/// <summary>The fast ways to exact coefficients against plain fractions.</summary>
public class ExactSeriesTests
{
    [Theory]
    [InlineData("portable", 560)]
    [InlineData("best", 560)]
    [InlineData("avx512", 70)]
    public void Chinese_remaindering_gives_the_zigzag_numbers(string lanes, int length)
    {
        Kernel kernel =
            lanes == "best" ? Kernel.Best
            : lanes == "portable" ? new Kernel<PortableLanes, uint>()
            : new Kernel<Avx512Lanes, Vector512<uint>>();
        var source = new ExactSource(new Zigzag(), kernel);
        source.Read(length - 1, default);

        // Seidel's triangle needs additions only.
        BigInteger[] row = [1];
        BigInteger factorial = 1;
        for (int n = 1; n < length; n++)
        {
            BigInteger sum = 0;
            row = [0, .. Enumerable.Reverse(row).Select(entry => sum += entry)];
            factorial *= -n;
            Assert.Equal(new Rational(row[^1], factorial), source.Read(n, default));
        }
    }

    [Fact]
    public void Random_recurrences_give_what_plain_fractions_give()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 30; trial++)
        {
            var program = new RandomRecurrence(random, large: trial % 5 == 0);
            Coefficients<Rational> plain = program.Start<Rational, Fractions>(default),
                fast = Holonomic.Series(program);
            var remaindered = new ExactSource(program, Kernel.Best);
            for (int n = 0; n < (trial % 5 == 0 ? 45 : 200); n++)
            {
                Assert.Equal(plain[n], fast[n]);
                Assert.Equal(plain[Math.Min(n, 39)], remaindered.Read(Math.Min(n, 39), default));
            }
        }
    }

    [Fact]
    public void Short_division_equals_long_division()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 500; trial++)
        {
            var bytes = new byte[random.Next(250, 400)];
            random.NextBytes(bytes);
            BigInteger value = trial % 7 == 0 ? (BigInteger.One << 2560) - 1 : new(bytes),
                divisor = trial % 11 == 0 ? long.MaxValue : Math.Max(1, random.NextInt64() >> random.Next(63));
            Assert.Equal(BigInteger.Abs(value) % divisor, ShortDivision.Remainder(value, divisor));
            Assert.Equal(value, ShortDivision.Exact(value * divisor, divisor));
        }
    }

    /// <summary>sec(x) - tan(x), from y' = -(1 + y^2)/2.</summary>
    private sealed class Zigzag : SeriesProgram
    {
        public override Coefficients<T> Start<T, TRing>(TRing ring)
        {
            Coefficients<T>? square = null;
            Coefficients<T> y = new(n => n < 2 ? ring.From(1 - (2 * n)) : ring.Over(square![n - 1], -2L * n));
            square = ring.Product(y, y.Section(0, 1));
            return y;
        }
    }

    /// <summary>Weights that are products of two linear factors, so that much cancels. Only the first has no natural root.</summary>
    private sealed class RandomRecurrence(Random random, bool large) : SeriesProgram
    {
        private readonly Rational[] head = [.. Enumerable.Range(0, 3).Select(_ => new Rational(random.Next(-9, 9), random.Next(1, 30)))];
        private readonly long[][] factors =
        [
            .. Enumerable
                .Range(0, random.Next(2, 5))
                .Select(k =>
                    new[]
                    {
                        random.Next(1, 4) * (random.Next(2) == 0 ? 1 : -1),
                        k == 0 ? random.Next(0, 5) : random.Next(-9, 5),
                        large ? random.NextInt64(1L << 50) : random.Next(1, 4),
                        random.Next(0, 5),
                    }
                ),
        ];

        public override int RecurrenceStart => head.Length;

        public override int RecurrenceStride { get; } = random.Next(1, 3);

        public override Coefficients<T> Start<T, TRing>(TRing ring) => Recur<T, TRing>(ring, head);

        public override BigInteger[] Weights(BigInteger n) => Array.ConvertAll(factors, f => f[0] * (n + f[1]) * ((f[2] * n) + f[3]));
    }
}
