namespace TransseriesDsl.CompilerServices;

// The complete elliptic integrals of the parameter m. The arithmetic-geometric mean is far faster than Gauss's series.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>ellipk</c>.</summary>
    public Enclosure EllipK() => Monotone(static v => SpecialKernels<Enclosure>.Elliptic(v[0], isSecondKind: false));

    /// <summary>The function <c>ellipe</c>.</summary>
    public Enclosure EllipE() => Monotone(static v => SpecialKernels<Enclosure>.Elliptic(v[0], isSecondKind: true));
}

public readonly partial struct Wide
{
    /// <summary>The complete elliptic integral of the first kind.</summary>
    public static Wide EllipK(Wide m) => AtInfinity(-m, 0) ?? Unusable(m) ?? SpecialKernels<Wide>.Elliptic(m, isSecondKind: false).Value;

    /// <summary>The complete elliptic integral of the second kind.</summary>
    public static Wide EllipE(Wide m) => AtInfinity(-m, -m) ?? Unusable(m) ?? SpecialKernels<Wide>.Elliptic(m, isSecondKind: true).Value;
}

internal static partial class SpecialKernels<T>
{
    /// <summary>
    /// K = π/(2 agm(1, sqrt(1 - m))), and E by the sum of Gauss and Legendre.
    /// The mean lies between a and b, and their gap at least halves, so the last term bounds the rest of the sum.
    /// </summary>
    public static Real<T> Elliptic(Real<T> m, bool isSecondKind)
    {
        if ((1 - m).Sign <= 0)
        {
            return OffTheAxis(1 - m, atZero: isSecondKind ? 1 : Infinite(1));
        }

        // A step halves the logarithm of a/b, and then doubles the bits: 100 suffice for any exponent and precision.
        (Real<T> a, Real<T> b, Real<T> sum, Real<T> weight) = (1, (1 - m).Sqrt(), 1 - (m * 0.5), 0.25);
        for (int count = 0; count < 100 && b.IsFinite; count++, weight *= 2)
        {
            Real<T> gap = a - b,
                term = weight * gap * gap;
            sum -= term;
            if (gap.Sign == 0 || gap.Size < a.Size - m.Bits)
            {
                return m.Pi / (2 * a.Widen(gap)) * (isSecondKind ? sum.Widen(term) : 1);
            }

            (a, b) = ((a + b) * 0.5, (a * b).Sqrt());
        }

        return Real<T>.Unknown;
    }
}
