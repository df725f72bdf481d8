using System.Globalization;
using System.Text.RegularExpressions;
using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Tests.Expansions;
using TransseriesDsl.Generator.Tests.Support;
using Xunit.Abstractions;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>
/// Runs the code generated for random formulas, and compares its truncations with the formulas' values in ball arithmetic.
/// The environment variable TRANSSERIES_BATCHES asks for more batches than the two of a normal run.
/// </summary>
public partial class NumericalAgreementTests(ITestOutputHelper output)
{
    private const int BatchSize = 50;

    /// <summary>Each size suits other scales: logarithms need the largest, and exponentials the smallest.</summary>
    private static readonly (Rational Size, int Bits)[] Samples =
    [
        (((Rational)3).Pow(60), 1000),
        (3001, 1000),
        (211, 4000),
        (((Rational)3).Pow(600), 12000),
        (((Rational)3).Pow(14), 1000),
        (41, 2000),
    ];

    private enum Verdict
    {
        Confirmed,
        Uninformative,
        Contradicted,
    }

    public static TheoryData<int> Batches =>
        [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("TRANSSERIES_BATCHES") ?? "2", CultureInfo.InvariantCulture))];

    [Theory]
    [MemberData(nameof(Batches))]
    public void No_term_of_a_random_formula_is_wrong(int batch)
    {
        var random = new RandomTransseries((ulong)batch, special: batch % 4 == 1);
        (string At, string Formula)[] cases =
        [
            .. Enumerable
                .Range(0, BatchSize)
                .Select(_ =>
                {
                    (string at, string large) = random.Pick(("inf", "x"), ("inf", "x"), ("0", "(1/x)"), ("1-", "(1/(1 - x))"), ("-inf", "(-x)"));
                    return (at, Variable().Replace(random.Any(random.Pick(1, 2, 2, 3)), large));
                }),
        ];

        // A refusal is a warning or an error, and so fails the compilation.
        GeneratedProgram program = GeneratedProgram.OfMembers(
            string.Concat(cases.Select((c, i) => $"[Expansion(\"{c.Formula}\", At = \"{c.At}\")] public static partial Transseries F{i}();\n"))
        );
        ILookup<Verdict, (string At, string Formula)> verdicts = cases
            .Index()
            .ToLookup(c => Judge(program.Call<Transseries>($"F{c.Index}"), c.Item.Formula, c.Item.At), c => c.Item);
        output.WriteLine($"confirmed {verdicts[Verdict.Confirmed].Count()}, uninformative {verdicts[Verdict.Uninformative].Count()}");
        Assert.True(!verdicts[Verdict.Contradicted].Any(), string.Join('\n', verdicts[Verdict.Contradicted]));
        Assert.InRange(verdicts[Verdict.Confirmed].Count(), BatchSize * 3 / 4, BatchSize);
    }

    [Theory]
    [InlineData("exp(1/x + exp(-x)) - exp(1/x)", "exp(1/x + exp(-x)) - exp(1/x) + exp(-x)/(100*x^2)")]
    [InlineData("1/log(x + 1)", "1/log(x + 1) + 1/log(x)^2")]
    [InlineData("x", "x + exp(-x)")]
    public void The_comparison_notices_one_wrong_term(string expanded, string evaluated)
    {
        Transseries series = GeneratedProgram.OfMembers($"[Expansion(\"{expanded}\")] public static partial Transseries F();").Call<Transseries>("F");
        Assert.Equal((Verdict.Confirmed, Verdict.Contradicted), (Judge(series, expanded, "inf"), Judge(series, evaluated, "inf")));
    }

    /// <summary>The next terms may have tiny coefficients and so underrate the error; a contradiction must survive more of them.</summary>
    private static Verdict Judge(Transseries series, string formula, string at) =>
        Judge(series, formula, at, further: 1) is var verdict && verdict != Verdict.Contradicted ? verdict : Judge(series, formula, at, further: 5);

    /// <summary>
    /// The error of one truncation must be of the size of what a longer one adds, at a point where that is far below its third term.
    /// </summary>
    private static Verdict Judge(Transseries series, string formula, string at, int further)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        int count = series.Basis.Count <= 2 ? 4 : 3;
        Term[] kept = [.. series.Truncate(count, patience.Token).Terms];
        Term[] next =
        [
            .. series
                .Truncate(count + further, patience.Token)
                .Terms.ExceptBy(kept.Select(term => term.Monomial.Product), term => term.Monomial.Product),
        ];
        Verdict verdict = Verdict.Uninformative;
        foreach ((Rational size, int bits) in Samples)
        {
            Ball x = Numerically.Near(at, Ball.From(size, bits)),
                value = Numerically.Value(formula, x);
            Ball Value(Term term) => term.Coefficient.ToBall(bits) * Numerically.Value(term.Monomial.ToString(), x);
            Ball[] terms = [.. kept.Select(Value)],
                dropped = [.. next.Select(Value)];
            Ball error = terms.Aggregate(value, (rest, term) => rest - term);
            if (!error.IsFinite || !dropped.All(term => term.IsFinite))
            {
                continue;
            }

            if (next.Length == 0)
            {
                verdict = error.Sign != 0 || verdict == Verdict.Contradicted ? Verdict.Contradicted : Verdict.Confirmed;
                continue;
            }

            long allowed = dropped.Max(term => term.UpperExponent) + 4;
            if (
                error.Error.UpperExponent < allowed - 4
                && terms[Math.Min(2, terms.Length - 1)] is { Sign: not 0 } third
                && allowed < third.UpperExponent - 1
            )
            {
                if (error.UpperExponent <= allowed)
                {
                    return Verdict.Confirmed;
                }

                verdict = Verdict.Contradicted;
            }
        }

        return verdict;
    }

    [GeneratedRegex(@"\bx\b")]
    private static partial Regex Variable();
}
