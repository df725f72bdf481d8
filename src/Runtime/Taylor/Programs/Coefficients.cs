using System.ComponentModel;
using System.Runtime.CompilerServices;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.CompilerServices;

/// <summary>An intermediate series of a generated recurrence, for one thread at a time.</summary>
/// <typeparam name="T">The coefficients. The default value is zero.</typeparam>
/// <param name="rule">Gives coefficient n. It is called for 0, 1, 2 and so on, and may read the earlier ones.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Coefficients<T>(Func<int, T> rule)
    where T : struct
{
    private T[] items = [];
    private int count;

    internal int Count => count;

    /// <summary>The storage, valid below <see cref="Count"/> until the series grows.</summary>
    internal T[] Items => items;

    /// <summary>Coefficient n, which is zero for a negative n.</summary>
    public T this[int n]
    {
        [MethodImpl(Jit.Inline)]
        get => (uint)n < (uint)count ? items[n] : Extend(n);
    }

    /// <summary>The coefficients at <paramref name="offset"/>, then at every <paramref name="stride"/>-th index.</summary>
    public Coefficients<T> Section(int offset, int stride) => new(n => this[offset + (stride * n)]);

    /// <summary>The inverse of <see cref="Section"/>, with zeros in the gaps.</summary>
    public Coefficients<T> Spread(int offset, int stride) => new(n => (n - offset) % stride == 0 ? this[(n - offset) / stride] : default);

    /// <summary>The relaxed product with itself, which takes half the transforms.</summary>
    public Coefficients<T> Square<TRing>(TRing ring)
        where TRing : struct, IRing<T> => ring.Product(this, this);

    /// <summary>This series at <c>t^valuation * inner(t)</c>, for a valuation of at least 1.</summary>
    public Coefficients<T> Compose<TRing>(TRing ring, int valuation, Coefficients<T> inner)
        where TRing : struct, IRing<T>
    {
        List<Coefficients<T>> powers = [inner];
        return new(n =>
        {
            T sum = n == 0 ? this[0] : default;
            for (int k = 1; k <= n / valuation; k++)
            {
                if (k > powers.Count)
                {
                    powers.Add(ring.Product(powers[k - 2], inner));
                }

                sum = ring.Add(sum, ring.Multiply(this[k], powers[k - 1][n - (k * valuation)]));
            }

            return sum;
        });
    }

    /// <summary>This series at <c>t^valuation</c> times a polynomial, for a valuation of at least 1.</summary>
    public Coefficients<T> Compose<TRing>(TRing ring, int valuation, Rational[] polynomial)
        where TRing : struct, IRing<T>
    {
        T[] inner = Array.ConvertAll(polynomial, c => ring.From(c)),
            power = [ring.From(1)],
            sums = [];
        return new(n =>
        {
            if (n % valuation == 0)
            {
                // Coefficient k adds its multiple of the k-th power to every index that this reaches.
                T factor = this[n / valuation];
                var next = new T[power.Length + inner.Length - 1];
                if (sums.Length < n + power.Length)
                {
                    Array.Resize(ref sums, 2 * (n + power.Length));
                }

                for (int i = 0; i < power.Length; i++)
                {
                    sums[n + i] = ring.Add(sums[n + i], ring.Multiply(factor, power[i]));
                    for (int j = 0; j < inner.Length; j++)
                    {
                        next[i + j] = ring.Add(next[i + j], ring.Multiply(power[i], inner[j]));
                    }
                }

                power = next;
            }

            return n < sums.Length ? sums[n] : default;
        });
    }

    /// <summary>Coefficient n. Cancellation falls between two coefficients, where every series is consistent.</summary>
    internal T Read(int n, CancellationToken cancellation)
    {
        while (count <= n)
        {
            cancellation.ThrowIfCancellationRequested();
            Extend(count);
        }

        return items[n];
    }

    [MethodImpl(Jit.Hot)]
    private T Extend(int n)
    {
        T value = default;
        while (count <= n)
        {
            value = rule(count);
            if (count == items.Length)
            {
                Array.Resize(ref items, Tuning.Capacity(count));
            }

            items[count++] = value;
        }

        return value;
    }
}
