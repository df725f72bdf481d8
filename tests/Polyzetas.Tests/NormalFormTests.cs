using TransseriesDsl.Balls;
using TransseriesDsl.Polylogs;

namespace TransseriesDsl.Polyzetas.Tests;

public class NormalFormTests
{
    private static IEnumerable<Word> Words(int weight) => Enumerable.Range(0, weight + 1).SelectMany(each => Word.All(Alphabet.Y, each));

    [Fact]
    public void Lyndon_polynomials_multiply_out_to_the_word()
    {
        foreach (Word word in Words(7))
        {
            IReadOnlyList<PolyzetaTerm> harmonic = Polyzeta.HarmonicInLyndonBasis(word.Indices, Samples.NewWork());
            IReadOnlyList<PolyzetaTerm> polylog = Polyzeta.PolylogInLyndonBasis(word.Indices, Samples.NewWork());
            Assert.Equal(word, MultiplyOut(harmonic, (product, factor) => WordPolynomial.Stuffle(product, factor)));
            Assert.Equal(word.ToX(), MultiplyOut(polylog, (product, factor) => WordPolynomial.Shuffle(product, factor.ToX())));
            Assert.All(harmonic.Concat(polylog).SelectMany(term => term.Factors), factor => Assert.True(Word.Y(factor).IsLyndon));
        }
    }

    [Fact]
    public void Regularised_values_match_the_known_constant_terms()
    {
        Assert.Equal(
            "-zeta(3) + -mzv(2, 1) + zeta(1)*zeta(2)".Split(" + ").Order(),
            Polyzeta.StuffleRegularized([1, 2], Samples.NewWork()).Select(term => term.ToString()).Order()
        );
        Assert.Equal(
            "1/6*zeta(1)^3 + -1/2*zeta(1)*zeta(2) + 1/3*zeta(3)",
            string.Join(" + ", Polyzeta.StuffleRegularized([1, 1, 1], Samples.NewWork()))
        );
        Assert.Equal("-2*mzv(2, 1)", string.Join(" + ", Polyzeta.ShuffleRegularized([1, 2], Samples.NewWork())));
        Assert.Empty(Polyzeta.ShuffleRegularized([1, 1], Samples.NewWork()));
    }

    [Fact]
    public void The_stuffle_value_is_the_harmonic_sum_far_out()
    {
        Ball x = Ball.From(1, Numerics.Bits).Scale(200),
            t = BallMath.Log(x) + BallMath.EulerGamma(Numerics.Bits);
        foreach (Word word in Words(6))
        {
            Ball value = Numerics.Evaluate(Polyzeta.StuffleRegularized(word.Indices, Samples.NewWork()), factor =>
                factor is [1] ? t : PolylogMath.Mzv(factor, Numerics.Bits)
            );
            Assert.True((value - PolylogMath.Harmonic(x, word.Indices)).UpperExponent < -110, word.ToString());
        }
    }

    [Fact]
    public void The_shuffle_values_give_the_polylogarithm_next_to_1()
    {
        Ball distance = Ball.From(1, 256).Scale(-200),
            log = -BallMath.Log(distance);
        foreach (Word word in Words(6))
        {
            // Each leading 1 that is taken off contributes one more power of -log(1 - x).
            Ball value = default,
                power = 1;
            for (int ones = 0; ones <= word.Indices.TakeWhile(index => index == 1).Count(); power = power * log / ++ones)
            {
                value +=
                    power
                    * Numerics.Evaluate(Polyzeta.ShuffleRegularized(word.Skip(ones).Indices, Samples.NewWork()), factor =>
                        PolylogMath.Mzv(factor, Numerics.Bits)
                    );
            }

            Assert.True((value - PolylogMath.Polylog(word.Indices, 1 - distance)).UpperExponent < -110, word.ToString());
        }
    }

    [Fact]
    public void A_repeated_index_has_a_term_for_each_partition() =>
        Assert.Equal(627, Polyzeta.HarmonicInLyndonBasis([.. Enumerable.Repeat(1, 20)], Samples.NewWork()).Count);

    [Fact]
    public void A_large_index_is_not_spelled_out()
    {
        Assert.Single(Polyzeta.PolylogInLyndonBasis([int.MaxValue, 1], Samples.NewWork()));
        Assert.Equal(3, Polyzeta.HarmonicInLyndonBasis([1, 1_000_000_000], Samples.NewWork()).Count);
    }

    [Fact]
    public void Long_words_stop_at_the_work_limit_or_on_cancellation()
    {
        int[] indices = [.. Enumerable.Range(0, 20_000).Select(i => 1 + (i / 5000))];
        Func<IReadOnlyList<int>, Work, object>[] forms =
        [
            Polyzeta.StuffleRegularized,
            Polyzeta.ShuffleRegularized,
            Polyzeta.HarmonicInLyndonBasis,
            Polyzeta.PolylogInLyndonBasis,
        ];
        foreach (Func<IReadOnlyList<int>, Work, object> form in forms)
        {
            Assert.Throws<TransseriesException>(() => form(indices, new(1_000_000, CancellationToken.None)));
            Assert.Throws<OperationCanceledException>(() => form([1, 2], new(long.MaxValue, new(canceled: true))));
        }
    }

    private static WordPolynomial MultiplyOut(IEnumerable<PolyzetaTerm> terms, Func<WordPolynomial, Word, WordPolynomial> times) =>
        terms.Aggregate(WordPolynomial.Zero, (sum, term) =>
            sum + (term.Coefficient * term.Factors.Select(factor => Word.Y(factor)).Aggregate((WordPolynomial)default(Word), times))
        );
}
