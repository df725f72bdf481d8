namespace TransseriesDsl.Generator.Tests.Taylor;

/// <summary>A formula that vanishes at 0, with its coefficients modulo a prime from textbook Taylor sums and nothing of the product.</summary>
internal sealed record RandomFormula(string Text, long[] Coefficients)
{
    public const int Length = 72;
    public const long Prime = 1_000_000_007;

    /// <summary>Each function vanishes at 0, and its term in u^k is given.</summary>
    private static readonly (string Format, Func<int, long> Term)[] Functions =
    [
        ("expm1({0})", InverseFactorial),
        ("log(1 + {0})", k => Over(k % 2 == 1 ? 1 : -1, k)),
        ("sin({0})", k => k % 2 * (2 - (k % 4)) * InverseFactorial(k)),
        ("(cosh({0}) - 1)", k => (1 - (k % 2)) * InverseFactorial(k)),
        ("atan({0})", k => Over(k % 2 * (2 - (k % 4)), k)),
        ("atanh({0})", k => Over(k % 2, k)),
        ("asinh({0})", k => Over(k % 2 * Binomial(Over(-1, 2), k / 2), k)),
        ("(sqrt(4 + 4*{0})/2 - 1)", k => Binomial(Over(1, 2), k)),
        ("((1 + {0})^(-2/3) - 1)", k => Binomial(Over(-2, 3), k)),
        ("(1/(1 - {0}) - 1)", _ => 1),
        ("polylog(2, {0})", k => Over(1, k * k)),
        ("lambertw({0})", k => Power(Prime - k, k - 1) * InverseFactorial(k) % Prime),
    ];

    public static RandomFormula Create(Random random, int depth)
    {
        if (depth == 0)
        {
            (int above, int below, int power) = (random.Next(1, 4) * ((2 * random.Next(2)) - 1), random.Next(1, 4), random.Next(1, 3));
            return new($"({above}*x^{power}/{below})", Table(n => n == power ? Over(above, below) : 0));
        }

        RandomFormula a = Create(random, depth - 1),
            b = Create(random, random.Next(depth));
        (string format, Func<int, long> term) = Functions[random.Next(Functions.Length)];
        return random.Next(8) switch
        {
            0 => new($"({a.Text} - {b.Text})", Table(n => a.Coefficients[n] - b.Coefficients[n])),
            1 => new($"({a.Text}*(1 + {b.Text}))", Multiply(a.Coefficients, Table(n => n == 0 ? 1 : b.Coefficients[n]))),
            2 => new($"integral(({a.Text})/x)", Table(n => n == 0 ? 0 : Over(a.Coefficients[n], n))),
            3 => new($"(x*diff({a.Text}))", Table(n => n * a.Coefficients[n])),
            _ => new(
                string.Format(null, format, a.Text),
                Enumerable
                    .Range(1, Length)
                    .Reverse()
                    .Aggregate(new long[Length], (sum, k) => Multiply(a.Coefficients, Table(n => n == 0 ? term(k) : sum[n])))
            ),
        };
    }

    public static long Over(long a, long b) => Reduce(a) * Power(Reduce(b), Prime - 2) % Prime;

    private static long Reduce(long a) => ((a % Prime) + Prime) % Prime;

    private static long[] Table(Func<int, long> coefficient) => [.. Enumerable.Range(0, Length).Select(n => Reduce(coefficient(n)))];

    private static long[] Multiply(long[] a, long[] b) => Table(n => Enumerable.Range(0, n + 1).Sum(i => a[i] * b[n - i] % Prime));

    private static long Power(long a, long k) => (long)System.Numerics.BigInteger.ModPow(a, k, Prime);

    private static long InverseFactorial(int k) => Over(1, Enumerable.Range(1, k).Aggregate(1L, (product, i) => product * i % Prime));

    private static long Binomial(long a, int k) =>
        Enumerable.Range(0, k).Aggregate(InverseFactorial(k), (product, i) => product * Reduce(a - i) % Prime);
}
