using System.Numerics;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>Polylogarithms on their cut. The numbers come from Taylor steps of the iterated integrals along a path below 1, in mpmath.</summary>
public class PolylogCutTests
{
    [Theory]
    [InlineData("polylog(2, 1, 3)", -3.2830549733147337, -2.1213489928333165)]
    [InlineData("polylog(2, 1, 3 + I/x)", -3.2830549733147337, 2.1213489928333165)]
    [InlineData("polylog(1, 2, 3 - 1/x)", -5.8849852515100155, -0.65404094877637217)]
    [InlineData("polylog(3, 1, 2, 5/2)", -0.96979780807619536, -0.40974382406979167)]
    [InlineData("polylog(2, 2, 5/4 - I/x)", 1.0699370562630129, -1.0719641253455189)]
    [InlineData("polylog(1, 1, 3, 10)", 13.130072636115809, 5.6950300313728769)]
    [InlineData("polylog(40, 3)", 3.0000000000081855, 0)]
    // The derivative of polylog(2, 1, x) is log(1 - x)^2/(2*x), which is -pi^2/4 at 2.
    [InlineData("x*(polylog(2, 1, 2 + 1/x) - polylog(2, 1, 2))", -2.4674011002723397, 0)]
    public void A_real_argument_lies_below_the_cut(string formula, double re, double im)
    {
        var program = GeneratedProgram.OfMembers($"""[Expansion("{formula}")] public static partial ComplexTransseries F();""");
        Complex value = program.Call<ComplexTransseries>("F").Terms.First().Evaluate(2);
        Assert.InRange(Complex.Abs(value - new Complex(re, im)), 0, 1e-14);
    }
}
