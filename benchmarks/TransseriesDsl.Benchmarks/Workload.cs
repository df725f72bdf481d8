using System.Numerics;

namespace TransseriesDsl.Benchmarks;

/// <summary>One task for both sides: read the first coefficients of a fresh series in order. Each side returns the same checksum.</summary>
public sealed record Workload(string Name, Func<long> Generated, Func<long> Peer)
{
    private const int Check = 1000003;

    public override string ToString() => Name;

    internal static Workload Exact(string name, int count, Func<PowerSeries<Rational>> create, string postfix) =>
        new(
            name,
            () =>
            {
                PowerSeries<Rational> series = Read(create, count);
                return new[] { series[count - 2], series[count - 1] }.Sum(c => Residue(c.Numerator) + Residue(c.Denominator));
            },
            () => Flint.Exact(postfix, count)
        );

    internal static Workload Modular(string name, int count, Func<PowerSeries<ModInt>> create, string postfix) =>
        new(name, () => Read(create, count)[count - 1].Value, () => Flint.Modular(postfix, count, create()[0].Modulus));

    internal static PowerSeries<T> Read<T>(Func<PowerSeries<T>> create, int count)
    {
        PowerSeries<T> series = create();
        for (int n = 0; n < count; n++)
        {
            _ = series[n];
        }

        return series;
    }

    private static long Residue(BigInteger value) => (long)((value % Check) + Check) % Check;
}
