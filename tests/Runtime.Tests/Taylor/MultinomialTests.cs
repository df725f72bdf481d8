using System.Numerics;
using CsCheck;
using TransseriesDsl.CompilerServices;
using static TransseriesDsl.CompilerServices.TypedExpansion;

namespace TransseriesDsl.Runtime.Tests.Taylor;

/// <summary>The dense ring of typed expansions against the sparse elements of the field.</summary>
public class MultinomialTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(9)]
    public void Products_and_squares_of_series_are_those_of_their_elements(int symbols)
    {
        var random = new PCG(1, (ulong)symbols);
        var field = new Field(new Work(long.MaxValue, default), "x");
        Element a = field.Constants.Assumptions.Parameter("a");
        Element[] atoms =
        [
            .. new[] { field.Constants.Sqrt(2), a, 1 / (a + 1), field.Constants.I, field.X.Pow(Exponent.From(new Rational(1, 3))) }
                .Concat(Enumerable.Range(1, 4).Select(depth => (Element)field.Logarithm(depth)))
                .Take(symbols),
        ];
        BigInteger Long() => BigInteger.Pow(random.Next(1000) + 1, (int)random.Next(30));
        Element Monomial() =>
            atoms.Aggregate(Element.One, (product, atom) => product * atom.Pow((int)random.Next(4) - (atom.Denominator.IsOne ? 2 : 0)));
        Element Coefficient() =>
            ElementSum.Of(
                Enumerable.Range(0, (int)random.Next(3)).Select(_ => new Rational(random.Next(2) == 0 ? Long() : -Long(), Long()) * Monomial())
            );
        Element[][] series = [.. Enumerable.Range(0, 2).Select(_ => Enumerable.Range(0, 10).Select(_ => Coefficient()).ToArray())];

        var ring = new MultinomialRing([.. series[0], .. series[1]], []);
        Coefficients<Multinomial>[] dense = [new(n => ring.Constants[n]), new(n => ring.Constants[10 + n])];
        foreach (int other in (int[])[0, 1])
        {
            Coefficients<Multinomial> product = ring.Product(dense[0], dense[other]);
            for (int n = 0; n < 10; n++)
            {
                Element expected = ElementSum.Of(Enumerable.Range(0, n + 1).Select(i => series[0][i] * series[other][n - i]));
                Assert.True((ring.Symbols.ToElement(product[n]) - expected).IsSyntacticZero);
                Assert.True(
                    (ring.Symbols.ToElement(ring.Multiply(dense[0][n], dense[other][n])) - (series[0][n] * series[other][n])).IsSyntacticZero
                );
            }
        }
    }
}
