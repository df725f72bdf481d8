using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Pipeline;

public class ContainerTests
{
    private const string Double = """[Expansion("2*x", Terms = 1)]""";

    [Theory]
    [InlineData("partial class C { # }", "C")]
    [InlineData("partial struct C { # }", "C")]
    [InlineData("readonly ref partial struct C { # }", "C")]
    [InlineData("partial record C(int A) { # }", "C")]
    [InlineData("partial record class C { # }", "C")]
    [InlineData("readonly partial record struct C(int A) { # }", "C")]
    [InlineData("partial interface C { # }", "C")]
    [InlineData("partial class C<T, @int> where T : struct { # }", "C<int, string>")]
    [InlineData("partial struct O<T> { internal partial interface I { internal partial record C<U> { # } } }", "O<int>.I.C<int>")]
    [InlineData("namespace A.@namespace { namespace Größe { partial class @class { # } } }", "A.@namespace.Größe.@class")]
    [InlineData("namespace N { partial class C { class System { } class Math { } class TransseriesDsl { } # } }", "N.C")]
    [InlineData("partial class C { internal int __F = 1; class __F_ { } # }", "C")]
    [InlineData("partial class __F { # }", "__F")]
    [InlineData("class B { protected class __F { } } partial class C : B { # }", "C")]
    public void A_declaration_works_in_any_container(string container, string type)
    {
        string source =
            "using TransseriesDsl;\n"
            + container.Replace("#", Double + " public static partial double F(double x);", StringComparison.Ordinal)
            + $"static class Test {{ static double Run() => {type}.F(4); }}";

        Assert.Equal(8, GeneratedProgram.Compile(source).Call<double>("Run"));
    }

    [Fact]
    public void Keywords_serve_as_names() =>
        Assert.Equal(
            8,
            GeneratedProgram
                .OfMembers("""[Expansion("2*in", Terms = 1)] public static partial double @double(this double @in);""")
                .Call<double>("double", 4.0)
        );

    [Fact]
    public void Overloads_and_names_that_differ_in_case_each_get_their_own_code()
    {
        var program = GeneratedProgram.OfMembers(
            """
            [Expansion("2*x", Terms = 1)] public static partial double F(double x);
            [Expansion("3*x", Terms = 1)] public static partial float F(float x);
            [Expansion("5*x", Terms = 1)] public static partial double f(double x);
            [Expansion("7*x")] public static partial EDecimal F(EDecimal x, EContext context);
            """
        );

        Assert.Equal(2, program.Call<double>("F", 1.0));
        Assert.Equal(3, program.Call<float>("F", 1f));
        Assert.Equal(5, program.Call<double>("f", 1.0));
        Assert.Equal(7, program.Call<EDecimal>("F", EDecimal.One, EContext.Decimal64).ToDouble());
    }

    [Theory]
    [InlineData("Span<double> result, double a", "result, 3")]
    [InlineData("double a, Span<double> result", "3, result")]
    public void The_result_span_stands_before_or_after_the_parameters(string parameters, string arguments)
    {
        var program = GeneratedProgram.OfMembers(
            $$"""
            [Expansion("a*x", Terms = 1, Assume = "a > 0")] static partial void F(ReadOnlySpan<double> x, {{parameters}});
            static double[] Run() { var result = new double[2]; F([1, 2], {{arguments}}); return result; }
            """
        );

        Assert.Equal([3, 6], program.Call<double[]>("Run"));
    }

    [Fact]
    public void A_file_keeps_its_name_when_other_methods_come_and_go()
    {
        static string[] Names(string members) =>
            [
                .. GeneratorRun
                    .Of(TestCompilation.Create([TestCompilation.InClass(members)]))
                    .Driver.GetRunResult()
                    .Results[0]
                    .GeneratedSources.Select(file => file.HintName),
            ];

        string alone = Names($"{Double} public static partial double F(double x);").Single();

        Assert.Matches(@"^Formulas\.F\.[0-9A-F]{8}\.g\.cs$", alone);
        Assert.Equal(alone, Names($"{Double} public static partial float F(float x); {Double} public static partial double F(double x);")[1]);
    }

    [Fact]
    public void A_method_that_is_declared_twice_does_not_stop_the_generator()
    {
        string twice = string.Concat(Enumerable.Repeat($"{Double} public static partial double F(double x);", 2));
        GeneratorRun run = GeneratorRun.Of(
            TestCompilation.Create([TestCompilation.InClass($"{twice} {Double} public static partial double G(double x);")])
        );

        Assert.Null(run.Driver.GetRunResult().Results[0].Exception);
        Assert.Equal(2, run.Driver.GetRunResult().GeneratedTrees.Length);
    }

    [Fact]
    public void A_method_with_an_error_gets_a_body_that_throws_and_the_others_still_work()
    {
        var program = GeneratedProgram.OfMembers(
            $"""[Expansion("x +")] public static partial double F(double x); {Double} public static partial double G(double x);""",
            allowed: "TSD1001"
        );

        Assert.Throws<NotSupportedException>(() => program.Call<double>("F", 1.0));
        Assert.Equal(2, program.Call<double>("G", 1.0));
    }
}
