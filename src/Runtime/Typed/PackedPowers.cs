namespace TransseriesDsl.CompilerServices;

/// <summary>The exponents of a term as signed digits of two words, so that a product of terms is a sum of words.</summary>
internal readonly struct PackedPowers(long low, long high)
{
    public readonly long Low = low;
    public readonly long High = high;

    public static PackedPowers operator +(PackedPowers a, PackedPowers b) => new(a.Low + b.Low, a.High + b.High);

    public static PackedPowers operator *(PackedPowers a, long times) => new(a.Low * times, a.High * times);

    /// <summary>An order that respects sums.</summary>
    public static int Compare(PackedPowers a, PackedPowers b) => a.High != b.High ? a.High.CompareTo(b.High) : a.Low.CompareTo(b.Low);
}
