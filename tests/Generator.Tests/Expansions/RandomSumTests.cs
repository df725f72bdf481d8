using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Tests.Expansions;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

public class RandomSumTests
{
    private const int Count = 36;
    private const int Terms = 40;

    /// <summary>A wrong constant term, the one part that no recurrence checks, would leave an error far above the tolerance.</summary>
    [Fact]
    public void Classical_sums_have_exact_constants_and_agree_with_their_terms_added_up()
    {
        var random = new RandomTransseries(3);
        string Shifted() => $"(k {random.Pick("", "", "+ 1", "+ 2", "- 1", "- 2")})";
        string Nested() =>
            random.Pick(
                $"harmonic({Shifted()})",
                $"harmonic({Shifted()}, 2)",
                $"harmonic({Shifted()}, 2, 1)",
                $"digamma({Shifted()})",
                "sum(1/(j + 1), j, 4)"
            );
        string[] formulas =
        [
            .. Enumerable
                .Range(0, Count)
                .Select(_ =>
                    random.Pick(
                        $"sum({Nested()}*{random.Pick("1", "k", Nested())}/({Shifted()}*{Shifted()}^{random.Pick(0, 1, 2)}), k, "
                            + $"{random.Pick(3, 4, 9)})",
                        $"sum({Nested()}/{Shifted()}^2 + 1/{Shifted()}, k, 3)",
                        $"sum({random.Fraction()}/(({Shifted()} + {random.Pick("0", "1/2")})^2 + {random.Fraction()}) + 1/{Shifted()}^2, k, "
                            + $"{random.Pick(3, 5)})",
                        $"log(product((({Shifted()} - {random.Pick("0", "1/2")})^2 + {random.Fraction()})/{Shifted()}, k, 3))",
                        $"sum({Shifted()}^{random.Pick(0, 1, 3)}*{random.Fraction()}^k/{Shifted()}!, k, {random.Pick(2, 3)})",
                        $"sum(log({Shifted()} + 1)^2 + {Shifted()}^({random.Pick("", "-")}{random.Fraction()}), k, 3)"
                    )
                ),
        ];
        GeneratedProgram program = GeneratedProgram.OfMembers(
            string.Concat(formulas.Select((formula, i) => $"[Expansion(\"{formula}\")] public static partial Transseries F{i}();\n"))
        );

        Ball x = Ball.From(300L, 200);
        Assert.All(formulas.Index(), entry =>
        {
            string[] terms = [.. program.Call<Transseries>($"F{entry.Index}").Terms.Take(Terms).Select(term => term.ToString())];
            Assert.DoesNotContain(terms, term => term.Contains("sumconstant", StringComparison.Ordinal));
            Ball error = terms.Aggregate(Numerically.Value(entry.Item, x), (rest, term) => rest - Numerically.Value(term, x));
            Assert.True(error.IsFinite && error.UpperExponent < -30, $"{entry.Item}: {error}");
        });
    }
}
