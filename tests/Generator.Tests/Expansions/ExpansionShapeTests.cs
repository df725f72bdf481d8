using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

public class ExpansionShapeTests
{
    [Fact]
    public Task Each_series_has_a_field_and_each_operator_its_recurrence() =>
        Verify(
                GeneratorRun
                    .Of(
                        TestCompilation.Create([
                            TestCompilation.InClass(
                                """
                                [Expansion("exp(1/x + exp(-x)) - exp(1/x)")] public static partial Transseries TwoScales();
                                [Expansion("(1 + a/x)^b", Assume = "a > 0, b > 0")] public static partial Transseries Binomial();
                                [Equation("y' + y^2 = x", Near = "sqrt(x)")] public static partial Transseries Riccati();
                                [Equation("y^2 = x + 1")] public static partial IReadOnlyList<Transseries> Roots();
                                [Expansion("1/(1 - x - x^pi)", At = "0")] public static partial Transseries General();
                                """
                            ),
                        ])
                    )
                    .GeneratedCode
            )
            .UseDirectory("Snapshots");
}
