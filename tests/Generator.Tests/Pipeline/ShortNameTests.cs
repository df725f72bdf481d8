using System.Reflection;
using TransseriesDsl.Generator.Output;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Pipeline;

/// <summary>Generated code names types briefly, except where the user has taken the name.</summary>
public class ShortNameTests
{
    private const string Declarations = """
        [global::TransseriesDsl.Expansion("exp(1/x)")] public static partial global::TransseriesDsl.Transseries F();
        [global::TransseriesDsl.Expansion("tan(x)", At = "0")] public static partial global::TransseriesDsl.PowerSeries<global::TransseriesDsl.Rational> G();
        [global::TransseriesDsl.Expansion("sqrt(x)", Terms = 1)] public static partial double H(double x);
        public static string Run() => global::System.Linq.Enumerable.ElementAt(F().Terms, 2) + " " + G()[5] + " " + H(9);
        """;

    private const string Namesakes = """
        public class Transseries { } public class Rational { } public static class Math { public static double Sqrt(double x) => 0; }
        public class Coefficients<T> { } public class GeneratedCodeAttribute : global::System.Attribute { }
        """;

    private const string Expected = "1/(2*x^2) 2/15 3";

    [Fact]
    public void Nothing_is_qualified_if_the_user_has_no_namesake()
    {
        var program = GeneratedProgram.OfMembers(Declarations);

        Assert.DoesNotContain("global::", program.GeneratedCode, StringComparison.Ordinal);
        Assert.Equal(Expected, program.Call<string>("Run"));
    }

    [Theory]
    [InlineData("$ partial class C { # }")]
    [InlineData("partial class C { $ class System { } # }")]
    [InlineData("namespace A { $ class System { } namespace B { partial class C { # } } }")]
    [InlineData("class B { $ } partial class Outer : B { partial class C { # } }")]
    [InlineData("global using Other; namespace Other { $ } partial class C { # }")]
    [InlineData("global using static Other; class Other { $ } partial class C { # }")]
    [InlineData("global using Rational = int; global using Transseries = int; global using Math = int; partial class C { # }")]
    [InlineData("namespace System { class Rational { } class Transseries { } } partial class C { # }")]
    [InlineData("namespace A.Math { class X { } } namespace A.Rational { class X { } } namespace A.Transseries { partial class C { # } }")]
    [InlineData("partial class C { static int Math => 0; static void Rational() { } const int Transseries = 0; # }")]
    [InlineData("partial class O<Math, Rational, Transseries> { # } class C { static string Run2() => O<int, int, int>.Run(); }")]
    public void The_users_own_names_are_left_alone(string source)
    {
        string filled = source.Replace("$", Namesakes, StringComparison.Ordinal).Replace("#", Declarations, StringComparison.Ordinal);
        var program = GeneratedProgram.Compile(filled);

        Assert.Equal(Expected, program.Call<string>(source.Contains("Run2", StringComparison.Ordinal) ? "Run2" : "Run"));
        Assert.Contains(": TypedExpansion", program.GeneratedCode, StringComparison.Ordinal);
    }

    [Fact]
    public void A_parameter_may_have_the_name_of_a_type() =>
        Assert.Equal(
            3,
            GeneratedProgram.OfMembers("""[Expansion("sqrt(Math)", Terms = 1)] public static partial double F(double Math);""").Call<double>("F", 9.0)
        );

    [Fact]
    public void Strings_and_comments_stay_as_they_are()
    {
        const string Rest = "(\"\\\" global::System.Math\", '\"'); // global::System.Math\n";

        Assert.Equal("Math.F" + Rest, ShortNames.Apply("global::System.Math.F" + Rest, null).Code);
    }

    [Fact]
    public void No_member_that_generated_classes_inherit_hides_a_type()
    {
        const BindingFlags All = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;
        Type[] types = typeof(Rational).Assembly.GetExportedTypes();
        IEnumerable<string> members = types
            .Where(type => type is { IsAbstract: true, IsSealed: false, IsClass: true, Namespace: "TransseriesDsl.CompilerServices" })
            .SelectMany(type => type.GetMembers(All))
            .Where(member =>
                member is MethodBase { IsPublic: true } or MethodBase { IsFamily: true } or Type { IsNestedPublic: true } or PropertyInfo
            )
            .Select(member => member.Name);

        // A method hides a type only in an expression, where the type stands before one of its static members.
        IEnumerable<string> names = types
            .Where(type =>
                !type.IsNested
                && type.GetMembers(BindingFlags.Public | BindingFlags.Static).Any(member => !member.Name.StartsWith("op_", StringComparison.Ordinal))
            )
            .Select(type => type.Name.Split('`')[0]);

        Assert.Empty(members.Intersect(names.Concat(ShortNames.Imports.SelectMany(import => import.Types ?? []))));
    }
}
