using System.Numerics;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Taylor;

/// <summary>What a user of <see cref="PowerSeries{T}"/> relies on, through generated code.</summary>
public class PowerSeriesTests
{
    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            """
            [Expansion("exp(exp(x) - 1)", At = "0")] public static partial PowerSeries<Rational> Bell();
            [Expansion("exp(exp(x) - 1)", At = "0", Modulus = 998244353)] public static partial PowerSeries<ModInt> BellModular();
            [Expansion("exp(x)", At = "0", Modulus = 7)] public static partial PowerSeries<ModInt> ExpModSeven();
            [Expansion("cbrt(1 - 27*x)", At = "0", Modulus = 7)] public static partial PowerSeries<ModInt> RootModSeven();
            [Expansion("cbrt(1 - 27*x)", At = "0")] public static partial PowerSeries<Rational> Root();
            [Equation("y = 1 + x*y^2", At = "0", Near = "1", Modulus = 2)] public static partial PowerSeries<ModInt> CatalanParity();
            [Equation("s' = c; c' = -s", At = "0", Initial = "s(0) = 0, c(0) = 1")]
            public static partial IReadOnlyDictionary<string, PowerSeries<Rational>> Circle();
            [Equation("a = 1 + x*b^2; b = 1 + x*a^2", At = "0")] public static partial PowerSeries<Rational> Trees();
            [Equation("u + v = 2*x + u*v - x^2 + x^4; u - v = 2*x^2", At = "0", Initial = "u(0) = 0, v(0) = 0")]
            public static partial PowerSeries<Rational> V();
            [Equation("x*y'' + y' + x*y = 0", At = "0", Near = "1")] public static partial PowerSeries<Rational> Bessel();
            [Equation("y' + y = 1/x")] public static partial PowerSeries<Rational> Euler();
            [Equation("y = x*exp(y)", At = "0", Near = "x")] public static partial PowerSeries<Rational> Tree();
            [Expansion("Tree(sin(x)*exp(-sin(x)))", At = "0")] public static partial PowerSeries<Rational> Sine();
            [Equation("y = x + y(x*sin(x)) - x*sin(x)", At = "0", Near = "x")] public static partial PowerSeries<Rational> Identity();
            [Expansion("sqrt(x^2 + 1) + x", At = "-inf")] public static partial PowerSeries<Rational> Hyperbola();
            [Expansion("abs(x - 1)*log(x)", At = "1-")] public static partial PowerSeries<Rational> FromTheLeft();
            [Expansion("(exp(sqrt(-x)) + exp(-sqrt(-x)))/2", At = "0-")] public static partial PowerSeries<Rational> General();
            [Expansion("(exp(sqrt(-x)) + exp(-sqrt(-x)))/2", At = "0-", Modulus = 11)] public static partial PowerSeries<ModInt> GeneralModular();
            [Expansion("exp(x) + x^(201/2)", At = "0")] public static partial PowerSeries<Rational> LateObstacle();
            [Expansion("1/(1 - 2*sin(x))", At = "0")] public static partial PowerSeries<double> Overflowing();
            [Expansion("sin(x)", At = "pi")] public static partial PowerSeries<double> AtPi();
            [Expansion("tan(1 + x)", At = "0")] public static partial PowerSeries<double> Shifted();
            [Expansion("exp(2*sin(x))*exp(x - 2*sin(x))", At = "0")] public static partial PowerSeries<double> Cancelling();
            [Expansion("tan(x/1073738753)*exp(x/100000000000000000039)", At = "0")] public static partial PowerSeries<Rational> LargeFactors();
            [Expansion("cos(x)", At = "0", Modulus = 1000000007)] public static partial PowerSeries<ModInt> Cosine();
            [Equation("x^2*y'' + x*y' + y = x*y + 1", At = "0", Near = "1", Modulus = 1000000007)]
            public static partial PowerSeries<ModInt> Irreducible();
            [Equation("x^2*y'' + x*y' + y = x*y + 1", At = "0", Near = "1", Modulus = 2305843009213693951)]
            public static partial PowerSeries<ModInt> IrreducibleWide();
            [Expansion("(exp(x) - e)/(x - 1)", At = "0")] public static partial PowerSeries<double> Tail();
            [Equation("u = (sin(pi*x) + v - u)/(1 - x); v = u", At = "0", Initial = "u(0) = 0, v(0) = 0")]
            public static partial PowerSeries<double> U();
            """,
            portable: true
        )
    );

    [Theory]
    [InlineData("Trees", "1 1 2 5 14 42 132")]
    [InlineData("V", "0 1 -1 0 0 0 0")]
    [InlineData("Bessel", "1 0 -1/4 0 1/64 0 -1/2304")]
    [InlineData("Euler", "0 1 1 2 6 24 120")]
    [InlineData("Sine", "0 1 0 -1/6 0 1/120 0 -1/5040 0 1/362880 0 -1/39916800")]
    [InlineData("Identity", "0 1 0 0 0 0 0 0 0 0")]
    [InlineData("Hyperbola", "0 -1/2 0 1/8 0 -1/16")]
    [InlineData("FromTheLeft", "0 0 -1 1/2 -1/3")]
    [InlineData("General", "1 -1/2 1/24 -1/720")]
    public void Series_begin_as_their_closed_forms_do(string name, string expected) =>
        Assert.Equal(expected, string.Join(' ', Enumerable.Range(0, expected.Split(' ').Length).Select(n => Create<Rational>(name)[n])));

    [Theory]
    [InlineData("Cosine", 2, -1, 1, 0)]
    [InlineData("Irreducible", 1, 1, 0, 1)]
    [InlineData("IrreducibleWide", 1, 1, 0, 1)]
    public void Divisors_that_grow_quadratically_take_linear_memory(string name, int lag, int sign, int linear, int constant)
    {
        const int N = 4000;
        PowerSeries<ModInt> series = Create<ModInt>(name);
        long before = GC.GetAllocatedBytesForCurrentThread();
        ModInt last = series[N];
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 250 * N);
        Assert.NotEqual(0, last.Value);
        Assert.Equal(0, (((BigInteger)last.Value * ((N * N) - (linear * N) + constant)) - (sign * series[N - lag].Value)) % last.Modulus);
    }

    [Fact]
    public void Rounded_constants_never_stand_in_for_digits_that_cancel()
    {
        foreach (int n in new[] { 15, 24, 30, 100 })
        {
            double tail = Enumerable.Range(n + 1, 30).Aggregate(Rational.Zero, (sum, k) => sum + new Rational(1, Factorial(k))).ToDouble();
            Assert.Equal(1, Create<double>("Tail")[n] / tail, 1e-14);
        }

        // The partial sums of the series of sin(pi) are minus its tail.
        double sine = Enumerable.Range(25, 20).Sum(k => (k % 2 == 0 ? -1 : 1) * Math.Pow(Math.PI, (2 * k) + 1) / (double)Factorial((2 * k) + 1));
        Assert.Equal(1, Create<double>("U")[50] / sine, 1e-13);
    }

    [Fact]
    public void A_system_gives_each_unknown_by_name()
    {
        var circle = Program.Value.Call<IReadOnlyDictionary<string, PowerSeries<Rational>>>("Circle");
        Assert.Equal(new Rational(1, Factorial(41)), circle["s"][41]);
        Assert.Equal(new Rational(-1, Factorial(42)), circle["c"][42]);
    }

    [Fact]
    public void Exact_coefficients_read_in_any_order_agree_with_their_residues()
    {
        (PowerSeries<Rational> exact, PowerSeries<ModInt> modular) = (Create<Rational>("Bell"), Create<ModInt>("BellModular"));
        foreach (int n in new[] { 1100, 30, 1099, 600, 5 })
        {
            Assert.Equal(exact[n].Numerator % 998244353, modular[n].Value * exact[n].Denominator % 998244353);
            Assert.Equal(1, BigInteger.GreatestCommonDivisor(exact[n].Numerator, exact[n].Denominator));
        }
    }

    [Fact]
    public void Large_primes_in_constants_are_no_obstacle_to_Chinese_remaindering()
    {
        // The tangent's coefficients from t' = 1 + t^2, in plain fractions.
        var tangent = new Rational[31];
        for (int n = 1; n < tangent.Length; n++)
        {
            tangent[n] = Enumerable.Range(0, n).Aggregate((Rational)(n == 1 ? 1 : 0), (sum, i) => sum + (tangent[i] * tangent[n - 1 - i])) / n;
        }

        Rational expected = Enumerable
            .Range(0, 31)
            .Aggregate(default(Rational), (sum, i) =>
                sum + (tangent[i] / (BigInteger.Pow(1073738753, i) * BigInteger.Pow(BigInteger.Pow(10, 20) + 39, 30 - i) * Factorial(30 - i)))
            );
        Assert.Equal(expected, Create<Rational>("LargeFactors")[30]);
    }

    [Fact]
    public void A_residue_that_does_not_exist_throws_and_leaves_the_others()
    {
        PowerSeries<ModInt> series = Create<ModInt>("ExpModSeven");
        Assert.Contains("coefficient 7 does not exist modulo 7", Assert.Throws<TransseriesException>(() => series[7]).Message);
        Assert.Equal("6", series[6].ToString());
        Assert.Throws<TransseriesException>(() => Create<ModInt>("GeneralModular")[6]);
        Assert.Equal(5, Create<ModInt>("GeneralModular")[1].Value);
    }

    [Fact]
    public void A_residue_that_exists_is_given_even_past_the_modulus()
    {
        Assert.Equal(((Create<Rational>("Root")[100].Numerator % 7) + 7) % 7, Create<ModInt>("RootModSeven")[100].Value);

        // A Catalan number is odd just when its index is one less than a power of two.
        PowerSeries<ModInt> parity = Create<ModInt>("CatalanParity");
        Assert.All(Enumerable.Range(0, 5000), n => Assert.Equal(BitOperations.IsPow2(n + 1) ? 1 : 0, parity[n].Value));
    }

    [Fact]
    public void A_term_in_the_way_that_the_compiler_did_not_reach_throws_when_it_is_passed()
    {
        PowerSeries<Rational> series = Create<Rational>("LateObstacle");
        Assert.Equal(new Rational(1, Factorial(100)), series[100]);
        Assert.Contains("x^(201/2)", Assert.Throws<TransseriesException>(() => series[101]).Message);
    }

    [Fact]
    public void Doubles_take_irrational_constants_and_survive_cancellation()
    {
        Assert.Equal([0, -1, 0, 1.0 / 6], Enumerable.Range(0, 4).Select(n => Create<double>("AtPi")[n]));

        // The poles of the tangent at pi/2 and -pi/2 give all digits of a late coefficient.
        Assert.Equal(1, Create<double>("Shifted")[60] * Math.Pow((Math.PI / 2) - 1, 61), 1e-13);
        Assert.Equal(1, Create<double>("Cancelling")[60] * (double)Factorial(60), 1e-13);
    }

    [Fact]
    public void A_double_that_only_a_far_exact_coefficient_could_give_is_refused() =>
        Assert.Contains("overflows", Assert.Throws<TransseriesException>(() => Create<double>("Overflowing")[5001]).Message);

    [Fact]
    public void Many_threads_read_the_same_coefficients()
    {
        (PowerSeries<Rational> shared, PowerSeries<Rational> own) = (Create<Rational>("Bell"), Create<Rational>("Bell"));
        var read = new Rational[300];
        Parallel.For(0, read.Length, new ParallelOptions { MaxDegreeOfParallelism = 8 }, i => read[i * 7 % 300] = shared[i * 7 % 300]);
        Assert.Equal(Enumerable.Range(0, read.Length).Select(n => own[n]), read);
    }

    [Fact]
    public void A_cancelled_series_stays_usable()
    {
        Check(Create<Rational>("Bell"), 30_000, Create<Rational>("Bell"));
        Check(Create<ModInt>("BellModular"), 100_000_000, Create<ModInt>("BellModular"));

        static void Check<T>(PowerSeries<T> series, int far, PowerSeries<T> fresh)
        {
            using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(30));
            Assert.ThrowsAny<OperationCanceledException>(() => series.GetCoefficient(far, source.Token));
            Assert.Equal(fresh[200], series[200]);
            Assert.Throws<ArgumentOutOfRangeException>(() => series[-1]);
        }
    }

    private static PowerSeries<T> Create<T>(string name) => Program.Value.Call<PowerSeries<T>>(name);

    private static BigInteger Factorial(int n) => Enumerable.Range(1, n).Aggregate(BigInteger.One, (product, k) => product * k);
}
