using TransseriesDsl.CodeFixes;

namespace TransseriesDsl.Generator.Tests.Fixes;

public class CodeFixTests
{
    [Theory]
    [InlineData(
        """class O { public readonly record struct C { [Expansion("x")] public static partial Transseries F(); } }""",
        """partial class O { public readonly partial record struct C { [Expansion("x")] public static partial Transseries F(); } }"""
    )]
    [InlineData(
        """static class C { [Expansion("x")] /* mine */ static Transseries F(); }""",
        """static partial class C { [Expansion("x")] /* mine */ private static partial Transseries F(); }"""
    )]
    [InlineData(
        """partial class C { [Expansion("x")] internal partial Transseries F(); }""",
        """partial class C { [Expansion("x")] internal static partial Transseries F(); }"""
    )]
    [InlineData(
        """class C { [Expansion("x")] public Transseries F() { throw new NotImplementedException(); } }""",
        """partial class C { [Expansion("x")] public static partial Transseries F(); }"""
    )]
    public async Task A_method_and_its_types_are_made_partial(string before, string after)
    {
        Editor editor = await Editor.OpenAsync(new PartialFix(), before);

        Assert.Equal(after, await editor.ApplyAsync(editor.Offers.Single()));
        Editor.Build(after);
    }

    [Fact]
    public async Task Fix_all_makes_a_shared_type_partial_once()
    {
        Editor editor = await Editor.OpenAsync(
            new PartialFix(),
            """class C { [Expansion("x")] static Transseries F(); [Expansion("x")] static Transseries G(); }"""
        );

        Assert.Equal(
            """partial class C { [Expansion("x")] private static partial Transseries F(); [Expansion("x")] private static partial Transseries G(); }""",
            await editor.FixAllAsync()
        );
    }

    [Fact]
    public async Task A_wrong_signature_has_no_fix() =>
        Assert.Empty((await Editor.OpenAsync(new PartialFix(), """partial class C { [Expansion("x")] public static partial int F(); }""")).Offers);

    [Fact]
    public async Task Fix_all_corrects_one_misspelling_everywhere()
    {
        const string Source = """
            partial class C
            {
                const string Text = @"1 + sqtr(x)";
                [Expansion(Text)] public static partial Transseries F();
                [Expansion("sqtr(x + 1)")] public static partial Transseries G();
                [Expansion("gama(x)")] public static partial Transseries H();
            }
            """;
        Editor editor = await Editor.OpenAsync(new SpellingFix(), Source);

        Assert.Equal("Change 'sqtr' to 'sqrt'", editor.Offers[0].Title);
        Assert.Equal(Source.Replace("sqtr", "sqrt", StringComparison.Ordinal), await editor.FixAllAsync());
    }

    [Theory]
    [InlineData("")]
    [InlineData(", Near = \"5\"")]
    public async Task Each_solution_can_be_chosen(string near)
    {
        Editor editor = await Editor.OpenAsync(
            new PropertyFix(),
            $$"""partial class C { [Equation("y^2 = 1 + x", At = "0"{{near}})] public static partial Transseries F(); }"""
        );
        string[] sources = await Task.WhenAll(editor.Offers.Select(editor.ApplyAsync));

        Assert.Equal([-1, 1], sources.Select(source => Editor.Build(source).Call<Transseries>("F").Limit.ToDouble()).Order());
    }

    [Theory]
    [InlineData("\"a != 0\"", "\"a != 0, a > 0\"")]
    [InlineData("Facts", "Facts + \", a > 0\"")]
    public async Task A_fact_joins_those_already_assumed(string before, string after)
    {
        static string Source(string facts) =>
            $$"""partial class C { const string Facts = "a != 0"; [Expansion("exp(a*x) + 1", Assume = {{facts}})] public static partial Transseries F(); }""";
        Editor editor = await Editor.OpenAsync(new PropertyFix(), Source(before));

        Assert.Equal(Source(after), await editor.ApplyAsync(editor.Offers.Single(offer => offer.Title == "Assume a > 0")));
        Editor.Build(Source(after));
    }

    [Fact]
    public async Task Methods_that_cancel_become_accurate_evaluators()
    {
        Editor editor = await Editor.OpenAsync(
            new EvaluatorFix(),
            """
            static class C
            {
                /// <summary>Mine.</summary>
                public static double Versine(double x) => (1 - Math.Cos(x)) / (x * x);

                static double Gap(double t)
                {
                    return Math.Sqrt(t * t + 1) - t;
                }
            }
            """
        );
        string after = await editor.FixAllAsync(offer: 1);

        Assert.Equal(
            """
            static partial class C
            {
                /// <summary>Mine.</summary>
                [Expansion(nameof(VersineFormula))]
                public static partial double Versine(double x);

                private static double VersineFormula(double x) => (1 - Math.Cos(x)) / (x * x);

                [Expansion(nameof(GapFormula))]
                private static partial double Gap(double t);

                private static double GapFormula(double t)
                {
                    return Math.Sqrt(t * t + 1) - t;
                }
            }
            """,
            after
        );
        Support.GeneratedProgram program = Editor.Build(after);
        Assert.Equal(0.5, program.Call<double>("Versine", 1e-9), 3e-16);
        Assert.Equal(5e-10, program.Call<double>("Gap", 1e9), 4e-25);
    }

    [Theory]
    [InlineData("class C { double M(double x) => Math.Exp(x) - 1; }")]
    [InlineData("class C { static double M(double x) { Console.WriteLine(x); return Math.Exp(x) - 1; } }")]
    public async Task A_method_that_is_no_formula_is_offered_only_the_extraction(string source) =>
        Assert.StartsWith("Extract", Assert.Single((await Editor.OpenAsync(new EvaluatorFix(), source)).Offers).Title, StringComparison.Ordinal);

    [Fact]
    public async Task A_sum_is_extracted_with_the_locals_and_fields_that_it_reads()
    {
        Editor editor = await Editor.OpenAsync(
            new EvaluatorFix(),
            """
            class C
            {
                double _rate = 1e-20;

                double Loss(double time, int n)
                {
                    double kept = Math.Exp(-2 * this._rate * time);
                    return (1 - kept) / _rate + (Math.Log(n + 1) - Math.Log(n));
                }

                static double Run() => new C().Loss(3, 1);
            }
            """
        );
        string after = await editor.FixAllAsync();

        Assert.Equal(
            """
            partial class C
            {
                double _rate = 1e-20;

                double Loss(double time, int n)
                {
                    double kept = Math.Exp(-2 * this._rate * time);
                    return LossDifference(this._rate, time) / _rate + LossDifference2(n);
                }

                [Expansion(nameof(LossDifferenceFormula))]
                private static partial double LossDifference(double rate, double time);

                private static double LossDifferenceFormula(double rate, double time) => 1 - Math.Exp(-2 * rate * time);

                [Expansion(nameof(LossDifference2Formula))]
                private static partial double LossDifference2(double n);

                private static double LossDifference2Formula(int n) => Math.Log(n + 1) - Math.Log(n);

                static double Run() => new C().Loss(3, 1);
            }
            """,
            after
        );
        Assert.Equal(6 + Math.Log(2), Editor.Build(after).Call<double>("Run"), 1e-14);
    }
}
