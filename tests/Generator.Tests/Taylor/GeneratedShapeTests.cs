using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Taylor;

public class GeneratedShapeTests
{
    [Fact]
    public Task Each_series_has_a_field_and_a_recurrence() =>
        Verify(
                GeneratorRun
                    .Of(
                        TestCompilation.Create([
                            TestCompilation.InClass(
                                """
                                [Expansion("exp(tan(x)/3)", At = "0")] public static partial PowerSeries<Rational> Nested();
                                [Equation("y = 1 + x*y^2", At = "0", Near = "1")] public static partial PowerSeries<Rational> Catalan();
                                """
                            ),
                        ])
                    )
                    .GeneratedCode
            )
            .UseDirectory("Snapshots");
}
