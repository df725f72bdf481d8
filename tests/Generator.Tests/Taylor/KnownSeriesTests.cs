using System.Numerics;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Taylor;

/// <summary>Classical series against values from other computer algebra systems, over every type of coefficient.</summary>
public class KnownSeriesTests
{
    private const long Mersenne = (1L << 61) - 1;

    private static readonly Case[] Cases =
    [
        new("""Expansion("exp(exp(x) - 1)", At = "0")""", "877/5040", 300, 752061892982059571, 1561560081746973360),
        new("""Expansion("x/(exp(x) - 1)", At = "0")""", "0", 300, 2022682637319609326, 1209560010235455117),
        new("""Expansion("sqrt(1 - 4*x)", At = "0")""", "-264", 300, 1077113621258598519, 1),
        new("""Expansion("sin(tan(x)) - tan(sin(x))", At = "0")""", "-1/30", 151, 632414599296341734, 280443174555703632),
        new("""Expansion("x/log(1 + x)", At = "0")""", "275/24192", 200, 750024416293236431, 1485876543082707498),
        new("""Expansion("asin(x)^2", At = "0")""", "0", 300, 562949953421312, 2106316564808351296),
        new("""Expansion("exp(-x/2 - x^2/4)/sqrt(1 - x)", At = "0")""", "31/336", 250, 552070770663334585, 383909795493012478),
        new("""Expansion("log(1 + log(1 + log(1 + x)))", At = "0")""", "45779/1680", 150, 749549187890556032, 636544519241964263),
        new("""Expansion("exp(-x^2)*integral(exp(x^2))", At = "0")""", "-8/105", 299, 2305843009079476223, 2231892035255336808),
        new("""Equation("y = 1 + x*y^2", At = "0", Near = "1")""", "429", 300, 1158230158927580000, 1),
        new("""Equation("y = x*exp(y)", At = "0", Near = "0")""", "16807/720", 300, 1418883762966779609, 1581884358433481030),
        new("""Equation("y' = 1 + y^2", At = "0", Initial = "y(0) = 0")""", "17/315", 299, 2122282065682203066, 1806206137289861886),
        new("""Equation("y'' = -sin(y)", At = "0", Initial = "y(0) = 0, y'(0) = 1")""", "-13/5040", 151, 1679786520688172061, 653480682877736211),
        new("""Equation("y'' = 6*y^2 + x", At = "0", Initial = "y(0) = 1, y'(0) = 0")""", "6/35", 200, 1944933689352082200, 1317219589707698112),
        new("""Equation("y = x + y(x^2 + x^3)", At = "0", Near = "0")""", "3", 300, 2270807291449189802, 1),
    ];

    private static readonly Lazy<GeneratedProgram> Program = new(() =>
        GeneratedProgram.OfMembers(
            string.Concat(
                Cases.Select(
                    (c, i) =>
                        $"""
                            [{c.Attribute}] public static partial PowerSeries<Rational> Exact{i}();
                            [{c.Attribute}] public static partial PowerSeries<double> Real{i}();
                            [{c.Attribute[..^1]}, Modulus = {Mersenne})] public static partial PowerSeries<ModInt> Modular{i}();

                            """
                )
            ),
            portable: true
        )
    );

    public static TheoryData<int> Indices => [.. Enumerable.Range(0, Cases.Length)];

    [Theory]
    [MemberData(nameof(Indices))]
    public void Exact_coefficients_are_right_and_in_lowest_terms(int i)
    {
        var series = Program.Value.Call<PowerSeries<Rational>>($"Exact{i}");
        Rational last = series[Cases[i].Index];
        Assert.Equal(Cases[i].Seventh, series[7].ToString());
        Assert.Equal((Cases[i].Numerator, Cases[i].Denominator), (Residue(last.Numerator), Residue(last.Denominator)));
    }

    [Theory]
    [MemberData(nameof(Indices))]
    public void Residues_are_right(int i)
    {
        ModInt last = Program.Value.Call<PowerSeries<ModInt>>($"Modular{i}")[Cases[i].Index];
        Assert.Equal(Cases[i].Numerator, Residue((BigInteger)last.Value * Cases[i].Denominator));
    }

    [Theory]
    [MemberData(nameof(Indices))]
    public void Doubles_keep_their_relative_accuracy_and_their_zeros(int i)
    {
        var exact = Program.Value.Call<PowerSeries<Rational>>($"Exact{i}");
        var real = Program.Value.Call<PowerSeries<double>>($"Real{i}");
        for (int n = 0; n <= 150; n++)
        {
            Assert.Equal(exact[n].ToDouble(), real[n], tolerance: Math.Abs(exact[n].ToDouble()) * 1e-12);
        }
    }

    private static long Residue(BigInteger value) => (long)(((value % Mersenne) + Mersenne) % Mersenne);

    /// <summary>The coefficient at the index is given by its two parts modulo 2^61 - 1.</summary>
    private sealed record Case(string Attribute, string Seventh, int Index, long Numerator, long Denominator);
}
