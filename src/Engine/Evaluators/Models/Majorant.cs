using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Evaluators.Models;

/// <summary>
/// Upper bounds on the sizes of a polynomial's coefficients. Their sum is the norm of Wiener's algebra: it bounds the values on the
/// unit disc, and the norm of a product is at most the product of the norms.
/// </summary>
internal sealed class Majorant
{
    /// <summary>Exponents are kept within this, so that no sum of them overflows.</summary>
    public const long LargestExponent = 1L << 40;

    public static readonly Magnitude One = Magnitude.PowerOfTwo(0);

    /// <summary>For each index, the sum of the sizes from there on.</summary>
    private readonly Magnitude[] suffixes;

    private readonly Magnitude[] sizes;

    public Majorant(Wide[] terms)
    {
        sizes = new Magnitude[terms.Length];
        suffixes = new Magnitude[terms.Length + 1];
        for (int k = terms.Length - 1; k >= 0; k--)
        {
            sizes[k] = SizeOf(terms[k]);
            suffixes[k] = suffixes[k + 1] + sizes[k];
        }
    }

    public Magnitude Norm => suffixes[0];

    /// <summary>Whether a number has a size that <see cref="SizeOf"/> can give.</summary>
    public static bool IsBounded(Wide value) => value.IsFinite && value.Exponent < LargestExponent;

    public static Magnitude SizeOf(Wide value)
    {
        double size = Math.Abs(value.Hi) + value.Error;
        long bits = BitConverter.DoubleToInt64Bits(size);

        // The 4 units cover the low part and the rounding of the sum.
        ulong mantissa = (ulong)((bits & ((1L << 52) - 1)) | (1L << 52)) + 4;
        return size == 0 ? default : Magnitude.From(mantissa, (bits >> 52) - 1075 + (long)Math.Max(value.Exponent, -LargestExponent));
    }

    public static Wide ToWide(Magnitude size) => new(Wide.Scale(size.Mantissa, -Magnitude.Bits), 0, 0, size.IsZero ? 0 : size.Exponent);

    /// <summary>The norm of the terms from a degree on.</summary>
    public Magnitude From(int degree) => suffixes[Math.Max(0, Math.Min(degree, sizes.Length))];

    /// <summary>The same for a product.</summary>
    public Magnitude ProductFrom(int degree, Majorant other)
    {
        Magnitude sum = default;
        for (int k = Math.Max(0, degree - other.sizes.Length + 1); k < sizes.Length; k++)
        {
            sum += sizes[k] * other.From(degree - k);
        }

        return sum;
    }
}
