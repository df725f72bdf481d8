using TransseriesDsl.Engine.Declarations;
using static TransseriesDsl.Engine.Tests.Expansions.Declared;

namespace TransseriesDsl.Engine.Tests.Expansions;

/// <summary>A message speaks of what the user wrote, and advises only what can be followed.</summary>
public class AdviceTests
{
    [Theory]
    [InlineData("2 - cos(t)")]
    [InlineData("3 + sin(t)*cos(2*t) - sin(3*t)")]
    [InlineData("1 - erf(t)")]
    [InlineData("pi - 2*atan(t)")]
    public void A_bounded_function_needs_no_assumption(string constant) =>
        Assert.Empty(Problems(Claim($"{constant} - x > 0", "0", "t != 0")));

    [Theory]
    [InlineData("1 - 2*cos(t)", 2)]
    [InlineData("3 - 2*sin(t) - 2*cos(t)", 1)]
    [InlineData("exp(t) - t", 1)]
    public void Only_facts_that_can_hold_are_suggested(string constant, int count)
    {
        Problem problem = Assert.Single(Problems(Expansion($"abs({constant} + x)", "0", "t != 0")));

        Assert.Equal(count, problem.Suggestions.Count);
        Assert.All(problem.Suggestions, fact => Assert.Empty(Problems(Expansion($"abs({constant} + x)", "0", fact))));
    }
}
