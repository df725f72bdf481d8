namespace TransseriesDsl.Benchmarks;

/// <summary>The series that are measured, each with the same function in the postfix language of the FLINT driver.</summary>
internal static partial class Catalogue
{
    public static IEnumerable<Workload> Workloads =>
        [
            Workload.Exact("bell", 2_000, Bell, "x exp 1 - exp"),
            Workload.Exact("tan", 2_000, Tan, "x tan"),
            Workload.Exact("nested", 2_000, Nested, "x sin 1 + log x cos /"),
            Workload.Exact("tree", 500, Tree, "0 x - exp x * revert"),
            Workload.Exact("fubini", 2_000, Fubini, "2 x exp - inv"),
            Workload.Exact("logs", 2_000, Logs, "x 1 + log 1 + log"),
            Workload.Exact("root", 2_000, Root, "x atan 1 + sqrt"),
            Workload.Exact("zigzag", 2_000, Zigzag, "x cos inv x tan +"),
            Workload.Exact("holonomic", 10_000, Holonomic, "1 2 x * - 3 x2 * - invsqrt"),
            Workload.Exact("graphs", 5_000, Graphs, "0 x 2 / - x2 4 / - exp 1 x - invsqrt *"),
            Workload.Exact("arcsine", 5_000, Arcsine, "x asin exp"),
            Workload.Exact("cubic", 1_000, Cubic, "x x2 - x3 - revert"),
            Workload.Modular("modular", 1_000_000, Modular, "x exp 1 - exp"),
            Workload.Modular("secant", 1_000_000, Secant, "x cos inv"),
            Workload.Modular("modular30", 1_000_000, Modular30, "x exp 1 - exp"),
            Workload.Modular("modular62", 1_000_000, Modular62, "x exp 1 - exp"),
        ];

    [Expansion("exp(exp(x) - 1)", At = "0")]
    public static partial PowerSeries<Rational> Bell();

    [Expansion("tan(x)", At = "0")]
    public static partial PowerSeries<Rational> Tan();

    [Expansion("log(1 + sin(x))/cos(x)", At = "0")]
    public static partial PowerSeries<Rational> Nested();

    [Equation("y = x*exp(y)", At = "0", Near = "x")]
    public static partial PowerSeries<Rational> Tree();

    [Expansion("1/(2 - exp(x))", At = "0")]
    public static partial PowerSeries<Rational> Fubini();

    [Expansion("log(1 + log(1 + x))", At = "0")]
    public static partial PowerSeries<Rational> Logs();

    [Expansion("sqrt(1 + atan(x))", At = "0")]
    public static partial PowerSeries<Rational> Root();

    [Expansion("sec(x) + tan(x)", At = "0")]
    public static partial PowerSeries<Rational> Zigzag();

    [Expansion("1/sqrt(1 - 2*x - 3*x^2)", At = "0")]
    public static partial PowerSeries<Rational> Holonomic();

    [Expansion("exp(-x/2 - x^2/4)/sqrt(1 - x)", At = "0")]
    public static partial PowerSeries<Rational> Graphs();

    [Expansion("exp(asin(x))", At = "0")]
    public static partial PowerSeries<Rational> Arcsine();

    [Expansion("inverse(x - x^2 - x^3)", At = "0")]
    public static partial PowerSeries<Rational> Cubic();

    [Expansion("exp(exp(x) - 1)", At = "0", Modulus = 998244353)]
    public static partial PowerSeries<ModInt> Modular();

    [Expansion("sec(x)", At = "0", Modulus = 998244353)]
    public static partial PowerSeries<ModInt> Secant();

    [Expansion("exp(exp(x) - 1)", At = "0", Modulus = 1000000007)]
    public static partial PowerSeries<ModInt> Modular30();

    [Expansion("exp(exp(x) - 1)", At = "0", Modulus = 4611686018427387847)]
    public static partial PowerSeries<ModInt> Modular62();

    [Expansion("x/log(1 + x)", At = "0")]
    public static partial PowerSeries<double> Gregory();
}
