using TransseriesDsl.Generator.Tests.Support;
using static TransseriesDsl.Generator.Tests.Evaluators.Accuracy;

namespace TransseriesDsl.Generator.Tests.Evaluators;

public class TermsTests
{
    private const string Members = """
        [Expansion("(1 - cos(x))/x^2", At = "0", Terms = 3)] public static partial double Versine(double x);
        [Expansion("(1 - cos(x))/x^2", At = "0", Terms = 3)] public static partial void Versine(ReadOnlySpan<double> x, Span<double> result);
        [Expansion("(1 - cos(x))/x^2", At = "0", Terms = 3)] public static partial void Single(ReadOnlySpan<float> x, Span<float> result);
        [Expansion("exp(x)", At = "1", Terms = 1)] public static partial double Constant(double x);
        [Expansion("x - x", Terms = 2)] public static partial void Zero(ReadOnlySpan<double> x, Span<double> result);
        [Expansion("sqrt(x + sqrt(x))", Terms = 3)] public static partial double Roots(double x);
        [Expansion("log(1 + exp(x))*x^(1/3)", Terms = 3)] public static partial double Softplus(double x);
        [Expansion("log(1 + exp(x))*x^(1/3)", Terms = 3)] public static partial void Softplus(ReadOnlySpan<double> x, Span<double> result);
        [Expansion("sin(x)", At = "pi", Terms = 2)] public static partial double NearPi(double x);
        [Expansion("acos(x)", At = "1-", Terms = 2)] public static partial double Acos(double x);
        [Equation("y*exp(y) = x", Terms = 3)] public static partial double W(double x);
        [Expansion("gamma(results + at)/gamma(results)", Terms = 2)] public static partial double Ratio(double results, double at);
        [Expansion("gamma(x + a)/gamma(x)", Terms = 2)] public static partial void Ratio(ReadOnlySpan<double> x, double a, Span<double> result);
        """;

    private static readonly Lazy<GeneratedProgram> Program = new(() => GeneratedProgram.OfMembers(Members));

    private delegate void WithParameter(ReadOnlySpan<double> x, double a, Span<double> result);

    [Fact]
    public void Exactly_the_terms_asked_for_are_summed_at_every_argument()
    {
        GeneratedProgram program = Program.Value;
        AssertClose(0.5 - (100.0 / 24) + (10000.0 / 720), program.Call<double>("Versine", 10.0));
        Assert.Equal(Math.E, program.Call<double>("Constant", 7.0));
        AssertClose(2 + 0.5 - (1.0 / 16), program.Call<double>("Roots", 4.0));
        AssertClose(2 * (8 + Math.Exp(-8) - (Math.Exp(-16) / 2)), program.Call<double>("Softplus", 8.0));
        AssertClose(1 + (0.5 / 12), program.Call<double>("Acos", 0.5));
        AssertClose(Math.Log(50) - Math.Log(Math.Log(50)) + (Math.Log(Math.Log(50)) / Math.Log(50)), program.Call<double>("W", 50.0));
        AssertClose(32 * (1 + (2.5 * 1.5 / 8)), program.Call<double>("Ratio", 4.0, 2.5));
    }

    [Fact]
    public void The_distance_from_a_point_that_is_no_double_keeps_its_digits() =>
        AssertClose(1.2246467991473532e-16, Program.Value.Call<double>("NearPi", Math.PI));

    [Theory]
    [InlineData("Versine")]
    [InlineData("Softplus")]
    public void A_span_gives_the_bits_of_the_scalar_form_at_every_length(string name)
    {
        for (int length = 0; length < 20; length++)
        {
            double[] x = [.. Enumerable.Range(1, length).Select(i => i / 7.0)];
            double[] expected = [.. x.Select(Program.Value.Method<Func<double, double>>(name))];
            Program.Value.Method<SpanFunction<double>>(name)(x, x);
            Assert.Equal(expected, x);
        }
    }

    [Fact]
    public void Spans_take_floats_and_parameters()
    {
        float[] x = [.. Enumerable.Range(1, 11).Select(i => i / 8f)],
            y = new float[12];
        Program.Value.Method<SpanFunction<float>>("Single")(x, y);
        Assert.Equal([.. x.Select(t => (float)Program.Value.Call<double>("Versine", (double)t)), 0], y);

        double[] z = [.. Enumerable.Repeat(4.0, 9)];
        Program.Value.Method<WithParameter>("Ratio")(z, 2.5, z);
        Assert.All(z, value => AssertClose(47, value));
        Program.Value.Method<SpanFunction<double>>("Zero")(z, z);
        Assert.Equal(new double[9], z);
    }

    [Fact]
    public void A_short_or_shifted_result_span_is_refused()
    {
        var function = Program.Value.Method<SpanFunction<double>>("Versine");
        double[] buffer = new double[9];
        Assert.Equal("result", Assert.Throws<ArgumentException>(() => function(buffer, new double[8])).ParamName);
        Assert.Throws<ArgumentException>(() => function(buffer.AsSpan(0, 8), buffer.AsSpan(1)));
    }

    [Fact]
    public void The_code_compiles_without_vectors() =>
        AssertClose(47, GeneratedProgram.OfMembers(Members, portable: true).Call<double>("Ratio", 4.0, 2.5));
}
