using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Runtime.Tests.Taylor;

/// <summary>Every kernel against direct sums. Without AVX-512 its kernel runs on emulated instructions.</summary>
public class RelaxedProductTests
{
    public static TheoryData<string, long, int> Cases =>
        new()
        {
            { "portable", 998244353, 17000 },
            { "portable", 1000000007, 1500 },
            { "avx2", 998244353, 70000 },
            { "avx2", 1073738753, 20000 },
            { "avx2", 2, 1500 },
            { "avx2", 3, 1500 },
            { "avx2", 1073741789, 3000 },
            { "avx2", 1000000007, 17000 },
            { "avx2", 9223372036854775783, 17000 },
            { "avx512", 998244353, 17000 },
            { "avx512", 1000000007, 2500 },
            { "portable", 2147483647, 2500 },
            { "avx512", 4611686018427387847, 1500 },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Products_and_squares_equal_direct_sums_and_read_no_further_than_they_must(string lanes, long prime, int length)
    {
        Kernel kernel = lanes switch
        {
            "avx512" => new Kernel<Avx512Lanes, Vector512<uint>>(),
            "avx2" when Avx2.IsSupported => new Kernel<Avx2Lanes, Vector256<uint>>(),
            _ => new Kernel<PortableLanes, uint>(),
        };

        // The largest residue everywhere is the worst case for every lazy reduction.
        var random = new Random(length);
        foreach (Func<long> next in new Func<long>[] { () => random.NextInt64(prime), () => prime - 1 })
        {
            long[] a = [.. Enumerable.Range(0, length).Select(_ => next())],
                b = [.. a.Select(_ => next())];
            foreach (long[] second in new[] { a, b })
            {
                if (prime is > 2 and < NttPrime.Limit)
                {
                    var narrow = new NttPrime((uint)prime, kernel);
                    Check(new NarrowResidues(narrow, narrow.Order >= 1024), a, second, prime, x => (uint)x, x => narrow.Enter(x));
                }
                else
                {
                    Check(new WideResidues((ulong)prime, kernel), a, second, prime, x => (ulong)x, x => (long)x);
                }
            }
        }
    }

    private static void Check<T, TRing>(TRing ring, long[] a, long[] b, long prime, Func<long, T> enter, Func<T, long> leave)
        where T : struct
        where TRing : struct, IRing<T>
    {
        Coefficients<T> left = new(n => enter(a[n])),
            right = a == b ? left : new(n => enter(b[n]));
        Coefficients<T> product = ring.Product(left, right);
        for (int n = 0; n < a.Length; n++)
        {
            long actual = leave(product[n]);
            Assert.True(left.Count == n + 1 && right.Count == n + 1);
            if (n < 1100 || n % (a.Length / 23) == 0 || BitOperations.IsPow2(n) || n == a.Length - 1)
            {
                UInt128 sum = 0;
                for (int i = 0; i <= n; i++)
                {
                    sum += (UInt128)a[i] * (ulong)b[n - i];
                    sum = sum >> 127 == 0 ? sum : sum % (ulong)prime;
                }

                Assert.Equal((long)(sum % (ulong)prime), actual);
            }
        }
    }
}
