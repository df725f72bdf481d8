using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Diagnostics;

public class EngineSpanTests
{
    private const string Series = " public static partial Transseries F();";

    [Theory]
    [InlineData("""[Expansion("x", Terms = ⟦TSD1006:3⟧)]""" + Series)]
    [InlineData("""[Expansion("⟦TSD1006:x⟧", At = "0")] public static partial PowerSeries<ModInt> F();""")]
    [InlineData("""[Expansion("sin(1/x) + ⟦TSD2001:sin(x)⟧")]""" + Series)]
    [InlineData("""[Expansion("1 + ⟦TSD2001:floor(x)⟧/x")]""" + Series)]
    [InlineData("""[Expansion("1 + ⟦TSD2002:zeta(x)⟧")]""" + Series)]
    [InlineData("""[Equation("y = 1/x + ⟦TSD2003:y(exp(x))⟧")]""" + Series)]
    [InlineData("""[Expansion("x + ⟦TSD2004:log(1 - x)⟧")]""" + Series)]
    [InlineData("""[Expansion("⟦TSD2005:1 + sqrt(x)⟧", At = "0")] public static partial PowerSeries<Rational> F();""")]
    [InlineData("""[Equation("y = 1 + x*y^2", At = "0", Near = "⟦TSD3001:2⟧")]""" + Series)]
    [InlineData("""[Equation("⟦TSD3002:y^2 = 1 + x⟧", At = "0")]""" + Series)]
    [InlineData("""[Prove("⟦TSD3003:exp(x) < x⟧")] class C { }""")]
    [InlineData("""[Expansion("⟦TSD3004:exp(a*x) + 1⟧", Assume = "a != 0")]""" + Series)]
    [InlineData("""[Expansion("x + ⟦TSD3005:1e999999⟧")]""" + Series)]
    [InlineData("""[Expansion("⟦TSD3006:gamma(1/3)*gamma(5/6) - 2^(1/3)*sqrt(pi)*gamma(2/3)⟧")]""" + Series)]
    [InlineData("""[Expansion("log(x - 1)/x", Domain = "⟦TSD4001:[0.5, inf)⟧")] public static partial double F(double x);""")]
    public void A_refusal_of_the_engine_is_underlined(string members) => Markup.CheckMembers(members);

    [Theory]
    [InlineData("=> Math.Sin(1 / x) + ⟦TSD2001:Math.Sin(x)⟧;")]
    [InlineData("=> 1 + ⟦TSD2001:x % 2⟧;")]
    [InlineData("{ double whole = ⟦TSD2001:Math.Floor(x)⟧; return whole * whole; }")]
    [InlineData("=> 2 * Inner(x + 1); static double Inner(double v) => v + ⟦TSD2004:Math.Sqrt(-v)⟧;")]
    [InlineData("=> Math.Pow(x, ⟦TSD1007:1 / 2⟧);")]
    [InlineData("=> x > 10 ? 1 / x : Math.Sin(x);")]
    public void A_refusal_in_a_body_is_underlined_there(string body) =>
        Markup.CheckMembers($"[Expansion(nameof(M))]{Series}\nstatic double M(double x) {body}");

    [Fact]
    public void A_sibling_that_is_sound_at_its_own_point_is_blamed_where_it_is_used() =>
        Assert.Contains(
            "in 'F': ",
            Markup
                .CheckMembers(
                    $"""[Expansion("sin(1/x)")]{Series} [Expansion("1 + ⟦TSD2001:F⟧(x)", At = "0")] public static partial Transseries G();"""
                )
                .Single()
                .ToString(),
            StringComparison.Ordinal
        );

    [Fact]
    public void Claims_stand_on_types_and_methods_and_leave_nothing_in_the_assembly()
    {
        var program = GeneratedProgram.OfMembers(
            """
            [Prove("exp(x) > x^2"), Prove("log(x) = o(x)")] class Growth { }
            [Prove("Half(t, a) ~ a*t/2", Assume = "a > 0")] static double Half(double t, double a) => a * t / 2 + 1;
            [Prove("1/x -> 0")] static void Other(string text, double y) { [Prove("Local(x) > 0")] static double Local(double x) => x; _ = Local(y); }
            """
        );

        Assert.Empty(program.GeneratedCode);
        Assert.DoesNotContain(program.Assembly.GetReferencedAssemblies(), name => name.Name!.StartsWith("TransseriesDsl", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("1", "TSD3005")]
    [InlineData("10_000_000")]
    [InlineData("1e7")]
    [InlineData("")]
    [InlineData("lots", "TSD1006")]
    [InlineData("-5", "TSD1006")]
    public void The_work_limit_is_a_build_property(string limit, params string[] expected)
    {
        string source = TestCompilation.InClass($"""[Expansion("exp(1/x + exp(-x)) - exp(1/x)")]{Series}""");

        Assert.All([true, false], commandLine =>
            Assert.Equal(
                expected,
                GeneratorRun.Of(TestCompilation.Create([source]), commandLine, limit).Diagnostics.Select(diagnostic => diagnostic.Id)
            )
        );
    }
}
