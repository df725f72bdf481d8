using System.Runtime.CompilerServices;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>
/// The relaxed product modulo a prime, in O(M(n) log n). The pairs of coefficients with an index
/// below the first block are summed directly; every other pair belongs to one <see cref="Level{T}"/>.
/// </summary>
internal abstract class RelaxedProduct<T, TRing>(TRing ring, Coefficients<T> a, Coefficients<T> b, int block)
    where T : struct
    where TRing : struct, IRing<T>
{
    private Level<T>[] levels = [];
    private long nextSize = block;
    private T[] headA = [];
    private T[]? headB;

    [MethodImpl(Jit.Hot)]
    public T Next(int n)
    {
        // Reading may throw, so it comes before any change of state.
        _ = a[n];
        _ = b[n];
        T[] x = a.Items,
            y = b.Items;
        T sum = default;
        if (n < 2 * block)
        {
            for (int i = 0; i <= n; i++)
            {
                sum = ring.Add(sum, ring.Multiply(x[i], y[n - i]));
            }

            return sum;
        }

        if ((n & (block - 1)) == 0)
        {
            Advance(n);
        }

        sum = Dot(headA, y, headB, x, n - block + 1);
        sum = headB is null ? ring.Add(sum, sum) : sum;
        foreach (Level<T> level in levels)
        {
            sum = ring.Add(sum, level.Output[n & (level.Size - 1)]);
        }

        return sum;
    }

    /// <inheritdoc cref="Kernel.Dot"/>
    protected abstract T Dot(T[] first, T[] x, T[]? second, T[] y, int start);

    protected abstract Level<T> CreateLevel(int size);

    [MethodImpl(Jit.Hot)]
    private void Advance(int n)
    {
        if (levels.Length == 0)
        {
            (headA, headB) = (Head(a), a == b ? null : Head(b));
        }

        if (n == 2 * nextSize)
        {
            levels = [.. levels, CreateLevel(n / 2)];
            nextSize *= levels[^1].Reach;
        }

        foreach (Level<T> level in levels)
        {
            if ((n & (level.Size - 1)) == 0)
            {
                level.Advance(a.Items, a == b ? null : b.Items, n - level.Size);
            }
        }
    }

    private T[] Head(Coefficients<T> factor)
    {
        var head = new T[block];
        Array.Copy(factor.Items, head, block);
        Array.Reverse(head);
        return head;
    }
}
