using Microsoft.CodeAnalysis;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Diagnostics;

public class SiblingTests
{
    [Fact]
    public void A_declaration_that_fails_through_another_stays_quiet() =>
        Markup.Check(
            TestCompilation.InClass(
                """
                [Expansion("B(x) + 1")] public static partial double A(double x);
                [Prove("A(x) > 0")] static void Claim() { }
                """
            ),
            TestCompilation.InClass(
                """
                [Expansion("2*C")] public static partial double B(double x);
                [Expansion("⟦TSD1002:frob⟧(x)")] public static partial double C(double x);
                """
            )
        );

    [Fact]
    public void A_name_is_looked_up_in_the_enclosing_types_from_the_inside_out() =>
        Markup.CheckMembers(
            """
            [Expansion("x")] public static partial Transseries A();
            [Expansion("x^2")] public static partial Transseries B();
            [Prove("A + B = x + x^3")]
            static partial class Inner
            {
                [Expansion("x^3")] public static partial Transseries B();
            }
            """
        );

    [Fact]
    public void One_name_for_two_methods_is_refused() =>
        Markup.CheckMembers(
            """
            [Expansion("2*B")] public static partial Transseries A();
            [Expansion("x^2")] public static partial Transseries B();
            [⟦TSD1003:Prove⟧("A = 2*B")]
            static partial class Inner
            {
                [Expansion("x^3")] public static partial Transseries B();
            }
            """
        );

    [Fact]
    public void A_cycle_is_reported_once() =>
        Markup.CheckMembers(
            """
            [Expansion("A(x)")] public static partial double User(double x);
            [Expansion("1 + ⟦TSD1005:B⟧(x)")] public static partial double A(double x);
            [Expansion("2*A(x)")] public static partial double B(double x);
            """
        );

    [Fact]
    public void A_declaration_that_names_itself_is_a_cycle() =>
        Markup.CheckMembers("""[Expansion("1 + ⟦TSD1005:A⟧(x)")] public static partial double A(double x);""");

    [Fact]
    public void A_cycle_through_a_body_is_shown_in_the_body() =>
        Markup.CheckMembers(
            """
            [Expansion(nameof(Plain))] public static partial double A(double x);
            static double Plain(double x) => 1 + ⟦TSD1005:A(x)⟧;
            """
        );

    [Fact]
    public void A_body_that_two_declarations_use_is_reported_once_and_leads_to_an_attribute()
    {
        Diagnostic diagnostic = Markup
            .Check(
                TestCompilation.InClass(
                    """
                    [Expansion(nameof(Plain))] public static partial double A(double x);
                    [Expansion("2*Plain(x)")] public static partial double B(double x);
                    """
                ),
                TestCompilation.InClass("static double Plain(double x) => x + ⟦TSD1004:Environment.TickCount⟧;")
            )
            .Single();

        Assert.Equal("File0.cs", diagnostic.AdditionalLocations.Single().SourceTree!.FilePath);
    }

    [Fact]
    public void Only_the_overload_that_is_meant_is_read() =>
        Markup.CheckMembers(
            """
            [Expansion("Plain(x) + ⟦TSD1002:frob⟧(x) + Log(x)")] public static partial double A(double x);
            static float Plain(float x) => Environment.TickCount;
            static double Plain(double x, double y) => Environment.TickCount;
            static double Plain(double x) => x;
            static void Log(string message) => Console.WriteLine(message);
            """
        );

    [Fact]
    public void A_misspelt_method_is_suggested() =>
        Assert.Contains(
            "did you mean 'Naive'",
            Markup.CheckMembers("""[Prove("⟦TSD1002:Naiv⟧(x) > 0")] static double Naive(double x) => x;""").Single().ToString(),
            StringComparison.Ordinal
        );
}
