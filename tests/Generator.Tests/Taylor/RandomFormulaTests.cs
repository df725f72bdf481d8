using System.Numerics;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Taylor;

public class RandomFormulaTests
{
    [Fact]
    public void Random_formulas_agree_with_their_Taylor_sums()
    {
        var random = new Random(11);
        RandomFormula[] formulas = [.. Enumerable.Range(0, 40).Select(i => RandomFormula.Create(random, 1 + (i % 4)))];
        var program = GeneratedProgram.OfMembers(
            string.Concat(
                formulas.Select(
                    (f, i) =>
                        $"""
                            [Expansion("{f.Text}", At = "0")] public static partial PowerSeries<Rational> F{i}();

                            """
                )
            )
        );
        for (int i = 0; i < formulas.Length; i++)
        {
            var series = program.Call<PowerSeries<Rational>>($"F{i}");
            for (int n = 0; n < RandomFormula.Length; n++)
            {
                Rational c = series[n];
                long residue = RandomFormula.Over((long)(c.Numerator % RandomFormula.Prime), (long)(c.Denominator % RandomFormula.Prime));
                Assert.True(formulas[i].Coefficients[n] == residue, $"{formulas[i].Text} at {n}");
                Assert.True(BigInteger.GreatestCommonDivisor(c.Numerator, c.Denominator).IsOne, $"{formulas[i].Text} at {n}");
            }
        }
    }

    [Fact]
    public void Reversion_and_implicit_equations_recover_a_random_series()
    {
        var random = new Random(12);
        RandomFormula[] formulas = [.. Enumerable.Range(0, 8).Select(_ => RandomFormula.Create(random, 2))];
        var program = GeneratedProgram.OfMembers(
            string.Concat(
                formulas.Select(
                    (f, i) =>
                        $"""
                            [Expansion("compose(inverse(2*x + sin(x)*x + x^3), compose(2*x + sin(x)*x + x^3, {f.Text}))", At = "0", Modulus = {RandomFormula.Prime})]
                            public static partial PowerSeries<ModInt> Reverted{i}();
                            [Equation("y*exp(y) + y^2 = compose(x*exp(x) + x^2, {f.Text})", At = "0", Near = "0", Modulus = {RandomFormula.Prime})]
                            public static partial PowerSeries<ModInt> Solved{i}();

                            """
                )
            )
        );
        foreach (string name in new[] { "Reverted", "Solved" })
        {
            for (int i = 0; i < formulas.Length; i++)
            {
                var series = program.Call<PowerSeries<ModInt>>(name + i);
                Assert.Equal(formulas[i].Coefficients, Enumerable.Range(0, RandomFormula.Length).Select(n => series[n].Value));
            }
        }
    }
}
