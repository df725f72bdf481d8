using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Evaluators.Models;

/// <summary>
/// Encloses a function of s on [-1, 1] as s^Valuation·(polynomial + s^Order·R), where R is a power series with a norm of at most
/// <see cref="Tail"/>. A model that has not failed is thus a proof that no pole, kink or bump hides in the interval.
/// </summary>
/// <remarks>The remainder is relative to s^Order (Makino and Berz), so a quotient at a removable singularity has a model too.</remarks>
internal sealed class TaylorModel
{
    public const int Longest = TaylorTape.LongestSeries;

    private TaylorModel(int valuation, Wide[] terms, int order, Magnitude tail) => (Valuation, Terms, Order, Tail) = (valuation, terms, order, tail);

    /// <summary>What an operation gives where it has no proof. All operations pass it on.</summary>
    public static TaylorModel Failed { get; } = new(0, [], 0, default);

    public int Valuation { get; }

    /// <summary>At most <see cref="Order"/> coefficients, of which the first and the last are not exactly zero.</summary>
    public Wide[] Terms { get; }

    public int Order { get; }

    public Magnitude Tail { get; }

    public bool IsFailed => this == Failed;

    public Majorant Sizes => field ??= new(Terms);

    public Magnitude Norm => Sizes.Norm + Tail;

    /// <summary>The sum of the errors of the coefficients.</summary>
    public Magnitude Noise => Terms.Aggregate(default(Magnitude), (sum, term) => sum + Majorant.SizeOf(term.Radius));

    /// <summary>All values.</summary>
    public Wide Range => IsFailed || Valuation < 0 ? Wide.Unknown : this[0].AddError(Majorant.ToWide(Sizes.From(1 - Valuation) + Tail));

    /// <summary>The coefficient of a power of s.</summary>
    public Wide this[int power] => (uint)(power - Valuation) < Terms.Length ? Terms[power - Valuation] : default;

    public static implicit operator TaylorModel(Wide value) => Of([value]);

    public static TaylorModel operator -(TaylorModel a) => a * (Wide)(-1);

    public static TaylorModel operator -(TaylorModel a, TaylorModel b) => a + -b;

    public static TaylorModel operator +(TaylorModel a, TaylorModel b)
    {
        if (a.IsFailed || b.IsFailed)
        {
            return Failed;
        }

        if (a.Norm.IsZero || b.Norm.IsZero)
        {
            return a.Norm.IsZero ? b : a;
        }

        int first = Math.Min(a.Valuation, b.Valuation);
        var terms = new Wide[Math.Max(a.Valuation + a.Terms.Length, b.Valuation + b.Terms.Length) - first];
        for (int k = 0; k < terms.Length; k++)
        {
            terms[k] = a[first + k] + b[first + k];
        }

        return Of(terms, a.Tail + b.Tail, Math.Min(a.Valuation + a.Order, b.Valuation + b.Order) - first, first);
    }

    public static TaylorModel operator *(TaylorModel a, TaylorModel b)
    {
        if (a.IsFailed || b.IsFailed)
        {
            return Failed;
        }

        int order = Math.Min(a.Order, b.Order);
        var terms = new Wide[Math.Max(0, Math.Min(order, a.Terms.Length + b.Terms.Length - 1))];
        for (int k = 0; k < terms.Length; k++)
        {
            terms[k] = Convolve(a.Terms, b.Terms, k, k);
        }

        Magnitude tail = a.Sizes.ProductFrom(order, b.Sizes) + (a.Sizes.Norm * b.Tail) + (a.Tail * b.Norm);
        return Of(terms, tail, order, a.Valuation + b.Valuation);
    }

    public static TaylorModel operator /(TaylorModel a, TaylorModel b)
    {
        if (a.IsFailed || InverseBound.Of(b.Terms, b.Sizes, b.Order)?.Norm(b.Tail) is not { } inverse)
        {
            return Failed;
        }

        // a - q·b has no terms under the order, and the remainder is that over b.
        int order = Math.Min(a.Order, b.Order);
        Wide[] terms = Quotient(a.Terms, b.Terms, order);
        if (!Array.TrueForAll(terms, Majorant.IsBounded))
        {
            return Failed;
        }

        var sizes = new Majorant(terms);
        Magnitude defect = a.Sizes.From(order) + a.Tail + sizes.ProductFrom(order, b.Sizes) + (sizes.Norm * b.Tail);
        return Of(terms, defect * inverse, order, a.Valuation - b.Valuation);
    }

    /// <summary>The model with some coefficients, of which those past the order join the tail.</summary>
    public static TaylorModel Of(Wide[] terms, Magnitude tail = default, int order = Longest, int valuation = 0)
    {
        if (!Array.TrueForAll(terms, Majorant.IsBounded) || (!tail.IsZero && tail.Exponent > Majorant.LargestExponent) || Math.Abs(valuation) > 1000)
        {
            return Failed;
        }

        int first = 0,
            end = Math.Min(terms.Length, order);
        for (int k = end; k < terms.Length; k++)
        {
            tail += Majorant.SizeOf(terms[k]);
        }

        while (end > 0 && terms[end - 1].IsZero)
        {
            end--;
        }

        while (first < end && terms[first].IsZero)
        {
            first++;
        }

        tail = !tail.IsZero && tail.Exponent < -Majorant.LargestExponent ? Magnitude.PowerOfTwo(-Majorant.LargestExponent) : tail;
        Wide[] kept = end - first == terms.Length ? terms : terms.AsSpan(first, end - first).ToArray();
        return new(valuation + first, kept, tail.IsZero ? Longest : order - first, tail);
    }

    /// <summary>The polynomial with some coefficients, at offset + scale·s.</summary>
    public static TaylorModel Polynomial(IEnumerable<Wide> coefficients, Wide offset, Wide scale)
    {
        Wide[] terms = [.. coefficients];
        for (int pass = 0; pass < terms.Length - 1 && !offset.IsZero; pass++)
        {
            for (int k = terms.Length - 2; k >= pass; k--)
            {
                terms[k] += terms[k + 1] * offset;
            }
        }

        Wide power = 1;
        for (int k = 1; k < terms.Length; k++)
        {
            terms[k] *= power *= scale;
        }

        return Of(terms);
    }

    /// <summary>exp(rate·s). Up to a rate of 13, each term of the tail is under half the one before.</summary>
    public static TaylorModel Exponential(Wide rate)
    {
        Wide[] terms = new Wide[Longest + 1];
        terms[0] = 1;
        for (int k = 1; k <= Longest; k++)
        {
            terms[k] = terms[k - 1] * rate / k;
        }

        return rate.Bound < 13 ? Of(terms, Majorant.SizeOf(terms[Longest])) : Failed;
    }

    /// <summary>The first coefficients of a quotient of series.</summary>
    public static Wide[] Quotient(Wide[] a, Wide[] b, int order)
    {
        var terms = new Wide[b.Length == 1 ? Math.Min(order, a.Length) : order];
        Wide inverse = 1 / b[0];
        for (int k = 0; k < terms.Length; k++)
        {
            // The first is a true quotient, which is exact if it can be.
            Wide rest = (k < a.Length ? a[k] : default) - Convolve(terms, b, k, k - 1);
            terms[k] = k == 0 ? rest / b[0] : rest * inverse;
        }

        return terms;
    }

    public TaylorModel Power(long exponent)
    {
        if (exponent <= 1)
        {
            return exponent == 1 || IsFailed ? this : (exponent == 0 ? (Wide)1 : (Wide)1 / Power(-exponent));
        }

        TaylorModel half = Power(exponent / 2);
        return exponent % 2 == 0 ? half * half : half * half * this;
    }

    /// <summary>The coefficients from the power 0 on, for a valuation that is not negative.</summary>
    public Wide[] Dense() => Valuation == 0 ? Terms : [.. new Wide[Valuation], .. Terms];

    /// <summary>The terms from a power on, over that power of s.</summary>
    public TaylorModel From(int power)
    {
        int skipped = Math.Max(0, power - Valuation);
        return IsFailed || skipped > Order ? Failed : Of([.. Terms.Skip(skipped)], Tail, Order - skipped, Valuation + skipped - power);
    }

    /// <summary>The same with a further power series of some norm.</summary>
    public TaylorModel AddError(Magnitude norm) =>
        this + Of([.. Enumerable.Repeat(default(Wide).AddError(Majorant.ToWide(norm)), Longest)], norm);

    /// <summary>The least and the greatest size of the values, by way of Chebyshev's polynomials, which is far sharper than the norm.</summary>
    public (double Least, double Greatest) RealSizes()
    {
        if (IsFailed || Valuation < 0)
        {
            return (0, double.PositiveInfinity);
        }

        // Horner's rule with s·T(k) = (T(k - 1) + T(k + 1))/2. No step raises the norm, so the roundings stay under 1e-13 of it.
        Wide[] terms = Dense();
        double[] sum = new double[terms.Length + 2],
            next = new double[terms.Length + 2];
        for (int k = terms.Length - 1; k >= 0; k--)
        {
            next[0] = terms[k].ToDouble() + (sum[1] / 2);
            for (int j = 1; j < terms.Length - k; j++)
            {
                next[j] = (j == 1 ? sum[0] : sum[j - 1] / 2) + (sum[j + 1] / 2);
            }

            (sum, next) = (next, sum);
        }

        double spread = sum.Skip(1).Sum(Math.Abs) + Majorant.ToWide(Noise + Tail).Bound + (1e-13 * Majorant.ToWide(Norm).Bound) + 1e-300;
        return spread < double.MaxValue ? (Math.Max(0, Math.Abs(sum[0]) - spread), Math.Abs(sum[0]) + spread) : (0, double.PositiveInfinity);
    }

    /// <summary>The coefficient of a degree in a product, from the terms of the first factor up to some last one.</summary>
    private static Wide Convolve(Wide[] a, Wide[] b, int degree, int last)
    {
        Wide sum = default;
        for (int k = Math.Max(0, degree - b.Length + 1); k <= last && k < a.Length; k++)
        {
            sum += a[k] * b[degree - k];
        }

        return sum;
    }
}

/// <summary>A polynomial w near the inverse of a polynomial b, as its norm and that of 1 - w·b.</summary>
internal sealed record InverseBound(Magnitude Size, Magnitude Defect)
{
    public static InverseBound? Of(Wide[] terms, Majorant sizes, int order)
    {
        if (terms.Length == 0 || order == 0 || !terms[0].HasSign || !Majorant.IsBounded(1 / terms[0]))
        {
            return null;
        }

        // A constant will do while the first term is twice all others.
        Magnitude first = Majorant.SizeOf(1 / terms[0]);
        if (first * sizes.From(1) < Majorant.One.Scale(-1))
        {
            return new(first, first * sizes.From(1));
        }

        Wide[] inverse = TaylorModel.Quotient([1], terms, order);
        Majorant? own = Array.TrueForAll(inverse, Majorant.IsBounded) ? new(inverse) : null;
        return own is null ? null : new(own.Norm, own.ProductFrom(order, sizes));
    }

    /// <summary>The norm of the inverse of b plus a tail, by Neumann's series; null if that sum may vanish.</summary>
    public Magnitude? Norm(Magnitude tail) =>
        Majorant.One.MinusRoundedDown(Defect + (Size * tail)) is { IsZero: false } room ? Size / room : null;
}
