using CsCheck;

namespace TransseriesDsl.Runtime.Tests;

/// <summary>Property tests that see the same cases in every run. CsCheck's own <c>Sample</c> seeds only the first.</summary>
internal static class Seeded
{
    public static void Check<T>(this Gen<T> values, int count, Action<T> property) =>
        Assert.All(values.Array[count].Generate(new PCG(1, 2016), null, out _), property);
}
