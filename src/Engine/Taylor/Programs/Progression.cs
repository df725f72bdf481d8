using System.Numerics;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>The integers that differ from the offset by a multiple of the stride; by default, none.</summary>
internal readonly record struct Progression(bool HasPoints, int Offset, int Stride)
{
    public static Progression All { get; } = new(true, 0, 1);

    public static Progression Point(int index) => new(true, index, 0);

    public static int Gcd(int a, int b) => (int)BigInteger.GreatestCommonDivisor(a, b);

    public int Residue(int modulus) => ((Offset % modulus) + modulus) % modulus;

    public Progression Join(Progression other)
    {
        if (HasPoints && other.HasPoints)
        {
            return this with { Stride = Gcd(Gcd(Stride, other.Stride), Offset - other.Offset) };
        }

        return HasPoints ? this : other;
    }

    public Progression Plus(Progression other) => HasPoints && other.HasPoints ? Of(Offset + other.Offset, Gcd(Stride, other.Stride)) : default;

    /// <summary>The sums of k members, for each k among the counts.</summary>
    public Progression Repeated(Progression counts)
    {
        // Coarser is always safe, and no sparser grid than this is worth an overflow.
        const int Largest = 1 << 15;
        return new[] { Offset, Stride, counts.Offset, counts.Stride }.Any(part => Math.Abs(part) >= Largest)
            ? All
            : Of(counts.Offset * Offset, Gcd(counts.Stride * Offset, Stride));
    }

    private static Progression Of(int offset, int stride) => new(true, stride == 0 ? offset : ((offset % stride) + stride) % stride, stride);
}
