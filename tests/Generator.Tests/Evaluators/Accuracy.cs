namespace TransseriesDsl.Generator.Tests.Evaluators;

internal delegate void SpanFunction<T>(ReadOnlySpan<T> x, Span<T> result);

internal static class Accuracy
{
    public static double Ulps(double value, double truth) =>
        value.Equals(truth) || value == truth ? 0 : Math.Abs(value - truth) / (Math.BitIncrement(Math.Abs(truth)) - Math.Abs(truth));

    public static void AssertClose(double truth, double value, double ulps = 4) =>
        Assert.True(Ulps(value, truth) <= ulps, FormattableString.Invariant($"{value:R} is not {truth:R}"));

    /// <summary>Positive arguments: half spread over every exponent, half where the pieces join.</summary>
    public static IEnumerable<double> Arguments(int count)
    {
        var random = new Random(7);
        return Enumerable
            .Range(0, count)
            .Select(i => Math.ScaleB(1 + random.NextDouble(), i % 2 == 0 ? (i / 2 % 2098) - 1074 : random.Next(-9, 9)))
            .ToList();
    }
}
