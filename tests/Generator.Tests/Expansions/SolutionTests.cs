using PeterO.Numbers;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>Generated code for families of solutions, bases, and constants that an equation defines.</summary>
public class SolutionTests
{
    private static readonly GeneratedProgram Program = GeneratedProgram.Compile(
        """
        using System.Collections.Generic;
        using TransseriesDsl;
        public static partial class E
        {
            [Equation("y = cos(y) + x", At = "0")] public static partial Transseries Dottie();
            [Equation("y*log(y) + y^2 = 3 + x", At = "0")] public static partial Transseries Logarithmic();
            [Equation("tan(y) = y + x", At = "0", Near = "4.49")] public static partial Transseries Tangent();
            [Equation("y'' + y*y' = 0")] public static partial IReadOnlyList<SolutionFamily<Transseries>> Burgers();
            [Equation("y'' = 6*y^2 - x", Near = "sqrt(x/6)")] public static partial IReadOnlyList<SolutionFamily<Transseries>> Painleve();
            [Equation("y'' + y = x")] public static partial IReadOnlyList<SolutionFamily<ComplexTransseries>> Forced();
            [Equation("y^2 + x = 0")] public static partial IReadOnlyList<SolutionFamily<Transseries>> None();
            [Equation("y'' + 4*y = 0")] public static partial IReadOnlyList<ComplexTransseries> Basis();
            [Equation("y'' + 2*y'/x + y + y^3 = 0", Near = "sin(x)/x")] public static partial ComplexTransseries Spherical();
        }
        """
    );

    /// <summary>The digits are model-computed with mpmath.</summary>
    [Theory]
    [InlineData("Dottie", "0.739085133215160641655312087673873404013411758900757464965681")]
    [InlineData("Logarithmic", "1.53188075107707802339544889385574698107028415669374665688230")]
    [InlineData("Tangent", "4.49340945790906417530788092728032208221558387229004080289582")]
    public void A_constant_that_its_equation_defines_has_digits(string name, string digits) =>
        Assert.Equal(digits, Program.Call<Transseries>($"E.{name}").Terms.First().Coefficient.ToEDecimal(EContext.ForPrecision(60)).ToString());

    [Fact]
    public void A_family_takes_values_that_meet_its_condition()
    {
        SolutionFamily<Transseries> kink = Families<Transseries>("Burgers").Single(family => family.Condition == "c1 > 0");
        Assert.Equal(["c1", "c2"], kink.Constants);

        // 2*tanh(x) = 2 - 4*exp(-2*x) + 4*exp(-4*x) - ...
        Assert.Equal(["2", "-4*exp(-2*x)", "4*exp(-4*x)"], kink.Substitute(2, -4).Terms.Take(3).Select(term => term.ToString()));
        Assert.Equal("2", kink.Substitute(2, 0).ToString());
        Assert.Throws<ArgumentException>(() => kink.Substitute(-2, 1));
        Assert.Throws<ArgumentException>(() => kink.Substitute(2));
    }

    /// <summary>With u'' = 12 y u and u = c1 m, the next sector v solves v'' - 12 y v = 6 u^2, so v ~ u^2/(6 y).</summary>
    [Fact]
    public void The_second_instanton_sector_of_Painleve_I_follows_from_the_first()
    {
        Term[] sectors = [.. Assert.Single(Families<Transseries>("Painleve")).Substitute(3).Truncate(3).Terms.Chunk(3).Select(terms => terms[0])];
        Assert.True(Numerically.SameTerm(sectors[1].ToString(), "3*exp(-4*24^(1/4)*x^(5/4)/5)/x^(1/8)", "inf", null), sectors[1].ToString());
        Assert.True(Numerically.SameTerm(sectors[2].ToString(), $"({sectors[1]})^2/(6*sqrt(x/6))", "inf", null), sectors[2].ToString());
    }

    [Fact]
    public void Oscillating_solutions_are_generated()
    {
        Assert.Equal("x + 2*cos(x)", Assert.Single(Families<ComplexTransseries>("Forced")).Substitute(1, 1).ToString());
        Assert.Equal(["exp(-2*I*x)", "exp(2*I*x)"], Program.Call<IReadOnlyList<ComplexTransseries>>("E.Basis").Select(y => y.ToString()));

        // The resonant part 3*sin(x)/(4*x^3) of y^3 shifts the phase by -3/(8*x).
        Assert.Equal("-3*cos(x)/(8*x^2)", Program.Call<ComplexTransseries>("E.Spherical").Terms.Take(6).ToArray()[1].ToString());
    }

    [Fact]
    public void An_equation_without_solutions_has_no_family() => Assert.Empty(Families<Transseries>("None"));

    private static IReadOnlyList<SolutionFamily<T>> Families<T>(string name)
        where T : class => Program.Call<IReadOnlyList<SolutionFamily<T>>>($"E.{name}");
}
