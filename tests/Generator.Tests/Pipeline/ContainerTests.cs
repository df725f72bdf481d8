using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Pipeline;

public class ContainerTests
{
    [Fact]
    public void A_method_with_an_error_gets_a_body_that_throws()
    {
        var program = GeneratedProgram.OfMembers("""[Expansion("x +")] public static partial double F(double x);""", allowed: "TSD1001");

        Assert.Throws<NotSupportedException>(() => program.Call<double>("F", 1.0));
    }
}
