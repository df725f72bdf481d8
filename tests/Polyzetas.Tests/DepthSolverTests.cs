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

    [Fact]
    public void A_depth_out_of_reach_is_a_limit() => Assert.Throws<TransseriesException>(() => Polyzeta.Solve(3, 3, 3, 3, 3, 3, 3, 3, 3));
}
