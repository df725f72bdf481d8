using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace TransseriesDsl.Cli.Tests;

public class ComparisonTests
{
    [Theory]
    [InlineData("coefficient(product(1/(1 - z^k), k, 1, inf), z, n)", "190569292", 1e-4)]
    [InlineData("coefficient(z/(1 - z - z^2), z, n)", "3.542248481792619e+20", 1e-15)]
    [InlineData("coefficient(1/(1 + z + z^2), z, n)", "-1", 1e-15)]
    public async Task The_hundredth_value_stands_beside_the_expansion(string formula, string exact, double tolerance)
    {
        JsonNode row = (await Run.Of("expand", formula, "--terms", "3", "--compare", "100", "--format", "json")).Json()["comparison"]![0]!;
        Assert.Equal(exact, (string?)row["exact"]);
        Assert.InRange((double)row["error"]!, 0, tolerance);
    }

    [Fact]
    public async Task A_plot_of_a_sequence_has_a_curve_for_each_truncation()
    {
        Run run = await Run.Of("plot", "coefficient(1/sqrt(1 - 4*z), z, n)", "--terms", "2", "--to", "40");
        string[] labels =
        [
            .. XDocument.Parse(run.Output).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value),
        ];
        Assert.Contains("2 terms", labels);
        Assert.DoesNotContain("generated", labels);
    }
}
