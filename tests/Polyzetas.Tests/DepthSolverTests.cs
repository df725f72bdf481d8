using TransseriesDsl.Balls;
using TransseriesDsl.Polylogs;

namespace TransseriesDsl.Polyzetas.Tests;

public class DepthSolverTests
{
    /// <summary>The numbers of new irreducibles are Zagier's, and each reduction is checked by the iterated integral.</summary>
    [Theory]
    [InlineData(13, 3)]
    [InlineData(14, 3)]
    public void A_weight_has_its_known_irreducibles_and_true_reductions(int weight, int irreducibles)
    {
        var solver = new DepthSolver(new Work(long.MaxValue, default));
        HashSet<string> found = [];
        foreach (Word word in Word.All(Alphabet.Y, weight).Where(word => word.Indices[0] > 1).Where((_, i) => i % 97 == 0))
        {
            IReadOnlyList<PolyzetaTerm> terms = solver.Reduce(word);
            found.UnionWith(terms.Where(term => term.Factors.Count == 1).Select(term => string.Join(',', term.Factors[0])));
            Ball error = Numerics.Evaluate(terms, factor => PolylogMath.Mzv(factor, Numerics.Bits)) - PolylogMath.Mzv(word.Indices, Numerics.Bits);
            Assert.True(error.Sign == 0 && error.UpperExponent < -120, word.ToString());
        }

        Assert.Equal(irreducibles, found.Count);
    }

    [Theory]
    [InlineData("2/14889875*zeta(2)^8", 4, 4, 4, 4)]
    [InlineData("zeta(21)", 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1)]
    public void Closed_forms_are_found(string expected, params int[] indices) =>
        Assert.Equal(expected, Assert.Single(Polyzeta.Solve(indices)).ToString());

    [Theory]
    [InlineData(1, 2, 1, 3)]
    [InlineData(3, 2, 1, 3)]
    [InlineData(5, 1, 4, 1, 1)]
    public void The_short_products_are_those_of_the_algebra(int letter, params int[] indices)
    {
        var work = new Work(long.MaxValue, default);
        (Word word, Word other) = (Word.Y(indices), Word.Y(letter, 1));
        static Dictionary<Word, long> Whole(WordSum sum) => sum.Terms.ToDictionary(term => term.Key.ToY(), term => (long)term.Value);
        Assert.Equal(Whole(WordSum.Product(Word.Y(letter).ToX(), word.ToX(), 0, work)), new WholeProducts(work).AddShuffle(letter, word).Terms);
        Assert.Equal(Whole(WordSum.Product(other, word, 1, work)), new WholeProducts(work).AddStuffle(other, word, 1).Terms);
    }

    [Fact]
    public void A_depth_out_of_reach_is_a_limit() => Assert.Throws<TransseriesException>(() => Polyzeta.Solve(3, 3, 3, 3, 3, 3, 3, 3, 3));
}
