using TransseriesDsl.Balls;
using TransseriesDsl.Polylogs;
using TransseriesDsl.PolyzetaTable;

namespace TransseriesDsl.Polyzetas.Tests;

public class TableTests
{
    [Fact]
    public void The_relations_give_the_known_dimensions_and_the_embedded_table()
    {
        Solution[] solutions = [.. Enumerable.Range(2, 11).Select(weight => Solver.Solve(new(weight), Solver.Irreducibles))];
        Assert.Equal([1, 1, 1, 2, 2, 3, 4, 5, 7, 9, 12], solutions.Select(solution => solution.Dimension));
        Assert.Equal(TableWriter.Write(solutions), ReductionTable.Text);
    }

    [Fact]
    public void The_solver_refuses_generators_that_are_too_few_or_dependent()
    {
        Assert.Throws<InvalidOperationException>(() => Solver.Solve(new(8), [Word.Y(2), Word.Y(3), Word.Y(5)]));
        Assert.Throws<InvalidOperationException>(() => Solver.Solve(new(8), [Word.Y(2), Word.Y(3), Word.Y(5), Word.Y(7, 1)]));
    }

    [Fact]
    public void The_exact_check_notices_a_wrong_coordinate()
    {
        Solution solution = Solver.Solve(new(7), Solver.Irreducibles);
        solution.Coordinates[^1][0] += 1;
        Assert.False(Solver.Satisfies(solution.Coordinates, solution.System.Relations, [.. solution.Basis.Select(solution.System.Expand)]));
    }

    [Fact]
    public void Every_reduction_holds_numerically()
    {
        Dictionary<Word, Ball> values = Solver.Irreducibles.ToDictionary(word => word, word => PolylogMath.Mzv(word.Indices, Numerics.Bits));
        foreach (Word word in Enumerable.Range(2, 11).SelectMany(Samples.Convergent))
        {
            Ball difference =
                PolylogMath.Mzv(word.Indices, Numerics.Bits) - Numerics.Evaluate(Polyzeta.Reduce(word.Indices)!, factor => values[Word.Y(factor)]);
            Assert.True(difference.Sign == 0 && difference.UpperExponent < -130, word.ToString());
        }
    }

    [Theory]
    [InlineData("zeta(3)", 2, 1)]
    [InlineData("2/5*zeta(2)^2", 4)]
    [InlineData("3*zeta(2)*zeta(3) + -11/2*zeta(5)", 3, 2)]
    [InlineData("-42/125*zeta(2)^4 + 2*zeta(3)*zeta(5) + -2/5*mzv(5, 3)", 6, 2)]
    [InlineData(
        "8/7*zeta(2)^3*zeta(5) + -12/5*zeta(2)^2*zeta(7) + -90*zeta(2)*zeta(9) + zeta(3)*mzv(5, 3) + 299/2*zeta(11) + -2*mzv(5, 3, 3)",
        3,
        5,
        3
    )]
    [InlineData("-187952/716625*zeta(2)^6 + 2*zeta(3)*zeta(9) + 8/3*zeta(5)*zeta(7) + -2/9*mzv(9, 3)", 10, 2)]
    [InlineData("mzv(6, 4, 1, 1)", 6, 4, 1, 1)]
    [InlineData("1")]
    public void Reductions_use_the_customary_basis(string expected, params int[] indices) =>
        Assert.Equal(expected, string.Join(" + ", Polyzeta.Reduce(indices)!));

    [Fact]
    public void Only_convergent_polyzetas_through_weight_12_reduce()
    {
        Assert.Null(Polyzeta.Reduce(10, 3));
        Assert.Null(Polyzeta.Reduce(int.MaxValue, int.MaxValue, 4));
        Assert.Throws<ArgumentException>(() => Polyzeta.Reduce(1, 2));
        Assert.Throws<ArgumentException>(() => Polyzeta.Reduce(2, 0));
    }
}
