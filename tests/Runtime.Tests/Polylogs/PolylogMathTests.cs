using System.Globalization;
using System.Numerics;
using CsCheck;
using PeterO.Numbers;
using TransseriesDsl.Balls;
using TransseriesDsl.Polylogs;

namespace TransseriesDsl.Runtime.Tests.Polylogs;

public class PolylogMathTests
{
    private const int Bits = 128;

    private static readonly Gen<int[]> Indices = Gen.Int[1, 3].Array[1, 4];

    // mpmath: polylog at depth one, quadrature beyond.
    [Theory]
    [InlineData("2", 1e-300, "1.00000000000000002505909183520875968569614681e-300")]
    [InlineData("2", 0.5, "5.82240526465012505902656320159680108744198475e-1")]
    [InlineData("2", 0.625, "7.66285289969746191991283218329263786130864912e-1")]
    [InlineData("3", -0.625, "-5.83393817000919512037997433167320791802796411e-1")]
    [InlineData("2", 0.9999999999999999, "1.64493406684822224684592835232160473231025367")]
    [InlineData("1", 0.9999999999999999, "3.67368005696771013991133024372833581080015071e+1")]
    [InlineData("5", -1.0, "-9.72119770446909305935655143553469532553513362e-1")]
    [InlineData("2", -3.5, "-2.16209679907797509509854949511935305628462440")]
    [InlineData("7", -1e+300, "-1.48933002617671518307319501803606455729355537e+16")]
    [InlineData("12", 0.9, "9.00199167460447355693108013008872531842530005e-1")]
    [InlineData("20", -40.0, "-3.99984907519342866520864781900636691489836939e+1")]
    [InlineData("60", -1.0, "-9.99999999999999999132638262035186276917648256e-1")]
    [InlineData("100", -5.0, "-4.99999999999999999999999999998027847736947471")]
    [InlineData("1", -7.0, "-2.07944154167983592825169636437452970422650040")]
    [InlineData("4", -1.25, "-1.17001923065425084510534246316551029437370912")]
    [InlineData("2,1", 0.3, "2.81913410841070242789192518788974791285725493e-2")]
    [InlineData("3,1", 0.3, "1.30322271163830201146176216555299666138350329e-2")]
    [InlineData("2,1", 0.75, "2.96114725544386448975503581236095154201739190e-1")]
    [InlineData("3,1", 0.75, "1.10788229509938598042708721495300447228660320e-1")]
    [InlineData("2,1", 0.999, "1.17027681641006139179830793730145286730779754")]
    [InlineData("3,1", 0.999, "2.69396151725128165023979974275838835910070123e-1")]
    [InlineData("2,1", -1.0, "1.50257112894949285674967270188931248845623287e-1")]
    [InlineData("3,1", -1.0, "8.77856715686553020365932949977619342150227321e-2")]
    [InlineData("2,1", -20.0, "5.48462779491955883368894113310564013296997154")]
    [InlineData("3,1", -20.0, "5.31167147225301541124810424282613744346097017")]
    public void Polylog_matches_reference_values(string indices, double x, string expected) =>
        AssertDigits(expected, PolylogMath.Polylog(Parse(indices), Ball.From(x, Bits)));

    // mpmath: digamma and Hurwitz zeta at depth one, the tail summed by derivatives of Hurwitz zeta beyond.
    [Theory]
    [InlineData("1", 0.5, "6.13705638880109381165535757083646863848999731e-1")]
    [InlineData("1", -0.9999999999999999, "-9.00719925474099199999999999999981737563249948e+15")]
    [InlineData("1", 1e+300, "6.91352743563115238118508708750596083581702150e+2")]
    [InlineData("2", 1e-300, "2.40411380631918863104438497786873174246141010e-300")]
    [InlineData("3", -0.5, "-7.21234141895756571239842896906869994458991775")]
    [InlineData("2", 1234.5, "1.64412435029327642436388460422772539645258317")]
    [InlineData("30", 2.5, "1.00000000093132738475571200620350830513832644")]
    [InlineData("1", 1000.0, "7.48547086055034491265651820433390017652167917")]
    [InlineData("2,1", -0.75, "5.82510722288467989049075254836989910676804076e+1")]
    [InlineData("3,1,1", -0.75, "-9.23974702837750275835031981275131142189369682e+2")]
    [InlineData("2,1", 0.5, "-1.35921380261388191039035244863887586161562759e-1")]
    [InlineData("3,1,1", 0.5, "4.31619148460358201301471244750891817604535119e-2")]
    [InlineData("2,1", 1.0000000000000002, "6.48436914628244693606537572736755380794041101e-17")]
    [InlineData("3,1,1", 1.0000000000000002, "-8.48292731175820894389052905801777597689366838e-18")]
    [InlineData("2,1", 17.25, "9.51991590852972473760174390477847201131220629e-1")]
    [InlineData("3,1,1", 17.25, "8.53427575997895641241155179095555943728089015e-2")]
    public void Harmonic_matches_reference_values(string indices, double x, string expected) =>
        AssertDigits(expected, PolylogMath.Harmonic(Ball.From(x, Bits), Parse(indices)));

    [Theory]
    [InlineData(1, 2)]
    [InlineData(1, 5000)]
    [InlineData(3, 1000)]
    [InlineData(25, 64)]
    public void Mzv_of_repeated_3_1_is_a_power_of_pi(int count, int bits)
    {
        int[] indices = [.. Enumerable.Range(0, 2 * count).Select(i => i % 2 == 0 ? 3 : 1)];
        BigInteger factorial = Enumerable.Range(1, (4 * count) + 2).Aggregate(BigInteger.One, (product, k) => product * k);
        Ball value = PolylogMath.Mzv(indices, bits);
        AssertOverlap(2 * BallMath.Pow(BallMath.Pi(bits + 100), 4 * count) / Ball.From(factorial, bits + 100), value);
        Assert.True(value.AccurateBits >= bits - 3);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(300)]
    public void Mzv_with_large_indices_obeys_the_stuffle(int s) =>
        AssertOverlap(
            PolylogMath.Mzv([s], 1000) * PolylogMath.Mzv([2], 1000),
            PolylogMath.Mzv([s, 2], 1000) + PolylogMath.Mzv([2, s], 1000) + PolylogMath.Mzv([s + 2], 1000)
        );

    [Fact]
    public void Mzv_with_a_huge_first_index_is_its_first_term() =>
        Assert.Equal(1, PolylogMath.Mzv([1_000_000_000, 2], Bits).Scale(1_000_000_000).ToDouble());

    [Fact]
    public void Low_precision_encloses_high_precision() =>
        Gen.Select(Indices, Gen.Double[-6, 0.999], Gen.Int[2, 60])
            .Check(40, sample =>
            {
                var (indices, x, bits) = sample;
                AssertOverlap(PolylogMath.Polylog(indices, Ball.From(x, 200)), PolylogMath.Polylog(indices, Ball.From(x, bits)));
                AssertOverlap(PolylogMath.Harmonic(Ball.From(-x, 200), indices), PolylogMath.Harmonic(Ball.From(-x, bits), indices));
            });

    // The results are rounded past their guard bits, which would hide a bound that is too small.
    [Fact]
    public void A_coarse_log_series_encloses_a_fine_one() =>
        Gen.Select(Gen.Int[-1, 1], Gen.Int[-1, 1], Gen.Int[-9, 9])
            .Array[1, 6]
            .Check(200, sample =>
            {
                LogSeries coarse = new(16, 16),
                    fine = new(120, 120);
                foreach ((int atZero, int atOne, int sevenths) in sample)
                {
                    foreach (LogSeries series in new[] { coarse, fine })
                    {
                        series.AddConstant(Ball.From(new Rational(sevenths, 7), 200));
                        series.Integrate(new(atZero, atOne));
                    }

                    AssertOverlap(fine.AtHalf(), coarse.AtHalf());
                }
            });

    [Fact]
    public void Polylog_has_the_defining_derivative() =>
        Gen.Select(Indices, Gen.Double[-6, 0.999])
            .Where((_, x) => Math.Abs(x) > 1e-3)
            .Check(40, sample =>
            {
                var (indices, point) = sample;
                Ball x = Ball.From(point, 200),
                    step = BallMath.PowerOfTwo(-60);
                Ball slope = (PolylogMath.Polylog(indices, x + step) - PolylogMath.Polylog(indices, x - step)).Scale(59);
                Ball expected =
                    indices[0] == 1 ? PolylogMath.Polylog(indices[1..], x) / (1 - x) : PolylogMath.Polylog([indices[0] - 1, .. indices[1..]], x) / x;
                Assert.True((slope - expected).UpperExponent < expected.UpperExponent - 90);
            });

    [Fact]
    public void Polylog_is_continuous_where_its_method_changes() =>
        Gen.Select(Indices, Gen.Bool.Select(negative => negative ? -0.625 : 0.625))
            .Check(20, sample =>
            {
                var (indices, point) = sample;
                Ball x = Ball.From(point, 200),
                    value = PolylogMath.Polylog(indices, x);
                Assert.True((value - PolylogMath.Polylog(indices, x - x.Scale(-190))).UpperExponent < value.UpperExponent - 180);
            });

    [Fact]
    public void Harmonic_obeys_the_stuffle_between_integers() =>
        Gen.Select(Indices, Gen.Int[1, 3], Gen.OneOf(Gen.Double[-0.99, 9], Gen.Double[1e2, 1e300]))
            .Check(20, sample =>
            {
                var (indices, s, point) = sample;
                Ball x = Ball.From(point, Bits),
                    sum = default;
                for (int i = 0; i <= indices.Length; i++)
                {
                    sum += PolylogMath.Harmonic(x, [.. indices[..i], s, .. indices[i..]]);
                    sum += i < indices.Length ? PolylogMath.Harmonic(x, [.. indices[..i], s + indices[i], .. indices[(i + 1)..]]) : 0;
                }

                Ball value = PolylogMath.Harmonic(x, indices);
                AssertOverlap(value * PolylogMath.Harmonic(x, [s]), sum);
                Assert.True(value.AccurateBits >= Bits - 4);
            });

    [Theory]
    [InlineData("1,1,2", 3)]
    [InlineData("2,1,1,3", 400)]
    [InlineData("1,2,1", 400)]
    public void Harmonic_is_the_sum_at_an_integer(string text, int end)
    {
        int[] indices = Parse(text);
        Rational[] sums = [.. new Rational[indices.Length], 1];
        for (int n = 1; n <= end; n++)
        {
            for (int i = 0; i < indices.Length; i++)
            {
                sums[i] += sums[i + 1] / BigInteger.Pow(n, indices[i]);
            }
        }

        AssertOverlap(Ball.From(sums[0], 2 * Bits), PolylogMath.Harmonic(Ball.From(end, Bits), indices));
    }

    [Fact]
    public void Zeros_are_exact()
    {
        Assert.True(PolylogMath.Harmonic(Ball.From(2, Bits), [1, 2, 1]).IsExactZero);
        Assert.True(PolylogMath.Polylog([2, 1], Ball.From(0, Bits)).IsExactZero);
    }

    [Fact]
    public void A_wide_argument_gives_a_ball_that_holds_both_ends()
    {
        foreach (double center in new[] { -3, 0, 0.625, 0.9 })
        {
            Ball x = Ball.From(center, Bits).Widen(BallMath.PowerOfTwo(-12));
            foreach (Ball end in new[] { x.Lower, x.Upper })
            {
                AssertOverlap(PolylogMath.Polylog([1, 2], end), PolylogMath.Polylog([1, 2], x));
                AssertOverlap(PolylogMath.Harmonic(-end, [1, 2]), PolylogMath.Harmonic(-x, [1, 2]));
            }
        }
    }

    [Fact]
    public void Points_outside_the_domain_are_undefined()
    {
        Ball one = Ball.From(1, Bits);
        Assert.True(PolylogMath.Mzv([1, 2], Bits).IsUndefined);
        Assert.True(PolylogMath.Polylog([1, 2], one).IsUndefined);
        Assert.True(PolylogMath.Polylog([2], one + one).IsUndefined);
        Assert.True(PolylogMath.Harmonic(-one, [2]).IsUndefined);
        Assert.True(PolylogMath.Polylog([2], one.Widen(one.Scale(-50))) is { IsFinite: false, IsUndefined: false });
        Assert.True(PolylogMath.Harmonic(Ball.Indeterminate, [2]) is { IsFinite: false, IsUndefined: false });
    }

    [Fact]
    public void Work_past_the_limit_is_refused()
    {
        Assert.Throws<TransseriesException>(() => PolylogMath.Mzv([2, int.MaxValue, int.MaxValue], Bits));
        Assert.Throws<TransseriesException>(() => PolylogMath.Mzv([3], int.MaxValue));
        Assert.Throws<TransseriesException>(() => PolylogMath.Polylog([int.MaxValue], Ball.From(-2, Bits)));
        Assert.Throws<TransseriesException>(() => PolylogMath.Harmonic(Ball.From(0.5, Bits), [int.MaxValue, 1]));
        Assert.Throws<OperationCanceledException>(() => PolylogMath.Mzv([3], Bits, new(long.MaxValue, new(canceled: true))));
    }

    private static int[] Parse(string indices) => Array.ConvertAll(indices.Split(','), index => int.Parse(index, CultureInfo.InvariantCulture));

    private static void AssertOverlap(Ball expected, Ball actual) =>
        Assert.True(expected - actual is { IsFinite: true, Sign: 0 }, $"{expected} against {actual}");

    private static void AssertDigits(string expected, Ball actual)
    {
        ERational fraction = ERational.FromEDecimal(EDecimal.FromString(expected));
        Ball reference = Ball.From(new Rational(Integers.FromEInteger(fraction.Numerator), Integers.FromEInteger(fraction.Denominator)), 2 * Bits);
        AssertOverlap(reference.Widen(reference.Scale(-144)), actual);
        Assert.True(actual.AccurateBits >= Bits - 4, $"{actual.AccurateBits} accurate bits");
    }
}
