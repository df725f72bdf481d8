namespace TransseriesDsl.Cli.Tests;

public class SolveTests
{
    [Theory]
    [InlineData("y = -2*n\nother solutions add the free term c*n^(log(3)/log(2)), which is larger", "solve", "y(n) = 3*y(n/2) + n")]
    [InlineData("y = 0\ny = c1*exp(c2*x)\n  where c1 != 0", "solve", "y*y'' = y'^2", "--general")]
    [InlineData("y = exp(-I*x)\ny = exp(I*x)\nevery solution is a linear combination of these", "solve", "y'' + y = 0")]
    public async Task What_is_left_free_is_printed(string answer, params string[] arguments) =>
        Assert.Equal(Run.Printed(answer), await Run.Of(arguments));

    [Fact]
    public async Task Json_names_free_terms_and_constants()
    {
        var free = (await Run.Of("solve", "y(n) = 3*y(n/2) + n", "--format", "json")).Json()["solutions"]![0]!["free"]![0]!;
        Assert.Equal(("n^(log(3)/log(2))", true), ((string?)free["monomial"], (bool)free["larger"]!));

        var family = (await Run.Of("solve", "y' = y", "--general", "--format", "json")).Json()["families"]![0]!;
        Assert.Equal(("c1", ""), ((string?)family["constants"]![0], (string?)family["condition"]));
    }
}
