namespace TransseriesDsl.CompilerServices;

// Numbers with large errors, which stand for whole ranges. Solvers prove their steps by running a formula on them.
public readonly partial struct Wide
{
    /// <summary>Past this relative error, bounds to first order in it lose more than a part in a thousand.</summary>
    private const double Broad = 1e-3;

    /// <summary>The least number of the range, or one just below.</summary>
    internal Wide Lower => End(-1);

    /// <summary>The greatest number of the range, or one just above.</summary>
    internal Wide Upper => End(1);

    private bool IsBroad => error > Broad * Math.Abs(hi) && !IsUnknown && !HasOnlyMagnitude;

    /// <summary>The limit that all sides share, of which some may be outside the domain. Not real if they differ; unknown if that is open.</summary>
    public static Wide CommonLimit(ReadOnlySpan<Wide> sides)
    {
        Wide common = Unknown;
        foreach (Wide side in sides)
        {
            if (side.IsUnknown)
            {
                return Unknown;
            }

            if (side.IsNotReal || (!side.IsFinite && side.hi == common.hi))
            {
                continue;
            }

            if (!common.IsUnknown && !(common.IsFinite && side.IsFinite && common.Overlaps(side)))
            {
                return double.NaN;
            }

            common = common.IsUnknown ? side : common.AddError(common - side);
        }

        return common;
    }

    /// <summary>A range that holds two others.</summary>
    internal static Wide Hull(Wide a, Wide b)
    {
        if (!a.IsFinite || !b.IsFinite)
        {
            return a.IsNotReal && b.IsNotReal ? a : Unknown;
        }

        if (a.HasOnlyMagnitude || b.HasOnlyMagnitude)
        {
            return new Wide(0, 0, 0).AddError(a.Shift(1)).AddError(b.Shift(1));
        }

        Wide lower = (a.Lower - b.Lower).hi < 0 ? a.Lower : b.Lower,
            upper = (a.Upper - b.Upper).hi > 0 ? a.Upper : b.Upper;
        return (lower + upper).Shift(-1).AddError((upper - lower) * (0.5 + (2 * Roundoff)));
    }

    /// <summary>The values of a monotone function on a broad range.</summary>
    private static Wide Between(Wide a, Func<Wide, Wide> monotone) => Hull(monotone(a.Lower), monotone(a.Upper));

    /// <summary>From the four products of the ends, which keeps the sign that each factor has.</summary>
    private static Wide BroadProduct(Wide a, Wide b)
    {
        (double a0, double a1, double b0, double b1) = (a.hi - a.error, a.hi + a.error, b.hi - b.error, b.hi + b.error);
        double lower = Math.Min(Math.Min(a0 * b0, a0 * b1), Math.Min(a1 * b0, a1 * b1)),
            upper = Math.Max(Math.Max(a0 * b0, a0 * b1), Math.Max(a1 * b0, a1 * b1));

        // The low parts and the roundings come to under 16 units of the largest product.
        return new((lower + upper) / 2, 0, ((upper - lower) / 2) + (16 * Roundoff * Math.Max(upper, -lower)), a.exponent + b.exponent);
    }

    private Wide End(int side) => error == 0 ? this : (Middle + (Radius * (side * (1 + (4 * Roundoff))))).Middle;
}
