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
        where TRing : struct, IRing<T> => new SeriesComposition<T, TRing>(ring, this, valuation, inner).Tail(0, 1);

    /// <summary>This series at <c>t^valuation * inner(t)</c>, which is an algebraic function <c>t^shift * u/q</c>.</summary>
    /// <param name="ring">The arithmetic.</param>
    /// <param name="valuation">At least 1, and at least 2 if the shift is 0.</param>
    /// <param name="inner">The argument without its power of t.</param>
    /// <param name="shift">From 0 to the valuation.</param>
    /// <param name="polynomials">The coefficients of q, which starts with 1, then of each m in <c>u^r = m[0] + m[1] u + ...</c>.</param>
    public Coefficients<T> Compose<TRing>(TRing ring, int valuation, Coefficients<T> inner, int shift, params Rational[][] polynomials)
        where TRing : struct, IRing<T> =>
        // The powers of q and the conjugates of u cancel, which takes the digits of rounded numbers.
        ring is Doubles or DoubleDoubles or Enclosures
            ? Compose(ring, valuation, inner)
            : new(new AlgebraicComposition<T, TRing>(ring, this, valuation, inner, shift, polynomials).Next);

    /// <summary>This series at <c>t^valuation</c> times a polynomial, for a valuation of at least 1.</summary>
    public Coefficients<T> Compose<TRing>(TRing ring, int valuation, Rational[] polynomial)
        where TRing : struct, IRing<T>
    {
        if (polynomial.Length > 1)
        {
            return new(new AlgebraicComposition<T, TRing>(ring, this, valuation, null, valuation, [[1], polynomial]).Next);
        }

        T ratio = ring.From(polynomial[0]);
        Coefficients<T>? powers = null;
        powers = new(n => n == 0 ? ring.From(1) : ring.Multiply(powers![n - 1], ratio));
        return (polynomial[0].IsOne ? this : new(n => ring.Multiply(this[n], powers[n]))).Spread(0, valuation);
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
