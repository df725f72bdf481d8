using CsCheck;
using static TransseriesDsl.Polyzetas.WordPolynomial;

namespace TransseriesDsl.Polyzetas.Tests;

// The examples are those of chapter 1 of the thesis that docs/polyzetas.md cites, with the misprints of example 1.11 corrected.
public class BasesTests
{
    private static readonly Gen<Word> LyndonWords = Samples.WordsY.Where(word => word.IsLyndon);

    [Fact]
    public void P_and_S_match_the_classical_tables()
    {
        Assert.Equal("x0x0x1 - 2 x0x1x0 + x1x0x0", Bases.P(Word.X(0, 0, 1)).ToString());
        Assert.Equal("2 x0x0x0x1x1 + x0x0x1x0x1", Bases.S(Word.X(0, 0, 1, 0, 1)).ToString());
        Assert.Equal("3 x0x0x1x1x1 + x0x1x0x1x1", Bases.S(Word.X(0, 1, 0, 1, 1)).ToString());
    }

    [Fact]
    public void Pi_matches_example_1_7()
    {
        Assert.Equal("y2 - 3/2 y1y1", Bases.Pi(Word.Y(2), 3).ToString());
        Assert.Equal("y2y1 - y1y2", Bases.Pi(Word.Y(2, 1), 3).ToString());
        WordPolynomial pi = Bases.Pi(Word.Y(3, 1, 2), 6);
        Assert.Equal(14, pi.Terms.Count());
        Assert.Equal(
            [-3, -6, 9, -18, -1],
            new[] { Word.Y(3, 1, 1, 1), Word.Y(2, 1, 1, 2), Word.Y(2, 1, 1, 1, 1), Word.Y(1, 1, 2, 1, 1), Word.Y(2, 3, 1) }.Select(word => pi[word])
        );
    }

    [Fact]
    public void Sigma_matches_example_1_11()
    {
        Assert.Equal("1/2 y3 + y2y1", Bases.Sigma(Word.Y(2, 1), 1).ToString());
        Assert.Equal("12 y6 + 3 y5y1 + 3 y4y2 + 6 y3y3 + y3y2y1 + y3y1y2", Bases.Sigma(Word.Y(3, 1, 2), 6).ToString());
        WordPolynomial sigma = Bases.Sigma(Word.Y(5, 1, 4, 2), 6);
        Assert.Equal([36 / 6, 216 / 8, 6 / 2], new[] { Word.Y(11, 1), Word.Y(12), Word.Y(6, 4, 2) }.Select(word => sigma[word]));
    }

    [Theory]
    [InlineData(Alphabet.X, 6)]
    [InlineData(Alphabet.Y, 7)]
    public void P_and_S_are_dual(Alphabet alphabet, int weight) => AssertDual(alphabet, weight, Bases.P, Bases.S);

    [Theory]
    [InlineData(1, 1, 7)]
    [InlineData(-2, 3, 6)]
    [InlineData(0, 1, 5)]
    public void Pi_and_Sigma_are_dual(int numerator, int denominator, int weight)
    {
        Rational q = new(numerator, denominator);
        AssertDual(Alphabet.Y, weight, word => Bases.Pi(word, q), word => Bases.Sigma(word, q));
    }

    [Fact]
    public void Sigma_of_distinct_Lyndon_factors_is_their_stuffle() =>
        Gen.Select(LyndonWords, LyndonWords, Samples.Fractions)
            .Where((u, v, _) => u > v)
            .Holds(sample =>
            {
                (Word u, Word v, Rational q) = sample;
                Assert.Equal(Bases.Sigma(u * v, q), Stuffle(Bases.Sigma(u, q), Bases.Sigma(v, q), q));
            });

    [Fact]
    public void Coordinates_rebuild_the_polynomial() =>
        Gen.Select(Samples.Polynomials(Samples.WordsX), Samples.Polynomials(Samples.WordsY), Samples.Fractions)
            .Holds(sample =>
            {
                (WordPolynomial x, WordPolynomial y, Rational q) = sample;
                Assert.Equal(x, Rebuild(Bases.ToP(x), Bases.P));
                Assert.Equal(x, Rebuild(Bases.ToS(x), Bases.S));
                Assert.Equal(y, Rebuild(Bases.ToPi(y, q), word => Bases.Pi(word, q)));
                Assert.Equal(y, Rebuild(Bases.ToSigma(y, q), word => Bases.Sigma(word, q)));
            });

    private static WordPolynomial Rebuild(WordPolynomial coordinates, Func<Word, WordPolynomial> basis) =>
        coordinates.Terms.Aggregate(Zero, (sum, term) => sum + (term.Coefficient * basis(term.Word)));

    private static void AssertDual(Alphabet alphabet, int weight, Func<Word, WordPolynomial> primal, Func<Word, WordPolynomial> dual)
    {
        Word[] words = [.. Word.All(alphabet, weight)];
        WordPolynomial[] duals = [.. words.Select(dual)];
        foreach (Word word in words)
        {
            WordPolynomial element = primal(word);
            Assert.Equal(words.Select(other => (Rational)(other == word ? 1 : 0)), duals.Select(other => Pairing(element, other)));
        }
    }
}
