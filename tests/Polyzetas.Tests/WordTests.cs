using CsCheck;
using static TransseriesDsl.Polyzetas.WordPolynomial;

namespace TransseriesDsl.Polyzetas.Tests;

public class WordTests
{
    [Fact]
    public void Lyndon_words_are_counted_by_the_necklace_numbers()
    {
        int[] Count(Alphabet alphabet) => [.. Enumerable.Range(1, 10).Select(weight => Word.All(alphabet, weight).Count(word => word.IsLyndon))];
        Assert.Equal([2, 1, 2, 3, 6, 9, 18, 30, 56, 99], Count(Alphabet.X));
        Assert.Equal([1, 1, 2, 3, 6, 9, 18, 30, 56, 99], Count(Alphabet.Y));
    }

    [Fact]
    public void Words_are_listed_in_order_and_the_encoding_keeps_it()
    {
        Assert.Equal("y3 y2y1 y1y2 y1y1y1", string.Join(' ', Word.All(Alphabet.Y, 3)));
        Assert.Equal("x0x0x1 x0x1x1 x1x0x1 x1x1x1", string.Join(' ', Word.All(Alphabet.Y, 3).Reverse().Order().Select(word => word.ToX())));
        Assert.Equal([default], Word.All(Alphabet.Y, 0));
    }

    [Fact]
    public void Lyndon_factors_decrease_and_spell_the_word() =>
        Gen.Int[1, 3]
            .Array[0, 14]
            .Holds(indices =>
            {
                IReadOnlyList<Word> factors = Word.Y(indices).LyndonFactors();
                Assert.Equal(indices, factors.SelectMany(factor => factor.Indices));
                Assert.Equal(factors.OrderDescending(), factors);
                Assert.All(factors, factor => Assert.All(Enumerable.Range(1, factor.Length - 1), start => Assert.True(factor < factor.Skip(start))));
            });

    [Fact]
    public void Standard_factors_take_the_longest_Lyndon_right_factor()
    {
        Assert.Equal((Word.Y(3, 1), Word.Y(2)), Word.Y(3, 1, 2).StandardFactors());
        Assert.Equal((Word.X(0), Word.X(0, 1, 1)), Word.X(0, 0, 1, 1).StandardFactors());
    }

    [Fact]
    public void Products_match_example_1_1()
    {
        Assert.Equal(
            "2 y3y2y1y1y2 + y3y2y1y2y1 + y3y1y2y1y2 + 2 y3y1y2y2y1 + y2y3y1y2y1 + 2 y2y3y1y1y2 + y2y1y3y1y2".Split(" + ").Order(),
            Shuffle(Word.Y(2, 1), Word.Y(3, 1, 2)).ToString().Split(" + ").Order()
        );
        WordPolynomial product = Stuffle(Word.Y(2, 1), Word.Y(3, 1, 2), 7);
        Assert.Equal(21, product.Terms.Count());
        Assert.Equal(
            [14, 49, 7, 2, 0],
            new[] { Word.Y(5, 1, 1, 2), Word.Y(3, 3, 3), Word.Y(2, 4, 1, 2), Word.Y(2, 3, 1, 1, 2), Word.Y(9) }.Select(word => product[word])
        );
    }

    [Fact]
    public void The_q_stuffle_is_commutative_associative_and_distributive()
    {
        Gen<WordPolynomial> polynomials = Samples.Polynomials(Samples.WordsY);
        Gen.Select(polynomials, polynomials, polynomials, Samples.Fractions)
            .Holds(sample =>
            {
                (WordPolynomial a, WordPolynomial b, WordPolynomial c, Rational q) = sample;
                Assert.Equal(a, Stuffle(a, default(Word), q));
                Assert.Equal(Stuffle(a, b, q), Stuffle(b, a, q));
                Assert.Equal(Stuffle(Stuffle(a, b, q), c, q), Stuffle(a, Stuffle(b, c, q), q));
                Assert.Equal(Stuffle(a, b - c, q), Stuffle(a, b, q) - Stuffle(a, c, q));
            });
    }

    [Fact]
    public void The_antipode_of_the_shuffle_is_the_signed_reversal() =>
        Samples
            .WordsX.Where(word => word.Length > 0)
            .Holds(word =>
                Assert.Equal(
                    Zero,
                    Enumerable
                        .Range(0, word.Length + 1)
                        .Aggregate(Zero, (sum, cut) =>
                            sum + ((cut % 2 == 0 ? 1 : -1) * Shuffle(Word.X([.. word.Indices.Take(cut).Reverse()]), word.Skip(cut)))
                        )
                )
            );

    [Fact]
    public void Polynomials_print_with_signs_and_a_constant() =>
        Assert.Equal(
            "-2 - x0x1 + 1/2 x1",
            ((new Rational(1, 2) * (WordPolynomial)Word.X(1)) - Word.X(0, 1) - (2 * (WordPolynomial)default(Word))).ToString()
        );

    [Fact]
    public void Bad_input_is_refused()
    {
        Assert.Throws<ArgumentException>(() => Word.X(2));
        Assert.Throws<ArgumentException>(() => Word.Y(0));
        Assert.Throws<ArgumentException>(() => Word.X(1) * Word.Y(1));
        Assert.Throws<ArgumentException>(() => Shuffle(Word.X(1), Word.Y(1)));
        Assert.Throws<ArgumentException>(() => Stuffle(Word.X(1), Word.X(1)));
        Assert.Throws<ArgumentNullException>(() => Shuffle(null!, Zero));
        Assert.Throws<ArgumentOutOfRangeException>(() => Word.All(Alphabet.X, 31));
        Assert.Throws<InvalidOperationException>(() => Word.X(1, 0).ToY());
        Assert.Throws<InvalidOperationException>(() => Word.Y(1, 2).StandardFactors());
    }

    [Fact]
    public void Results_that_are_too_large_are_refused()
    {
        Assert.Throws<TransseriesException>(() => Word.Y(int.MaxValue).ToX());
        Assert.Throws<TransseriesException>(() => Stuffle(Word.Y(int.MaxValue), Word.Y(1)));
        Assert.Throws<TransseriesException>(() => Shuffle(Word.X(new int[30]), Word.X([.. Enumerable.Repeat(1, 30)])));
        Assert.Throws<TransseriesException>(() => Bases.Pi(Word.Y(100), 1));
        Assert.Throws<TransseriesException>(() => Bases.S(Word.X(new int[100_000])));
    }
}
