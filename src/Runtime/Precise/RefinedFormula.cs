using PeterO.Numbers;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>Runs a formula on balls at exact arguments, with more bits each time, until the result fixes a double.</summary>
/// <param name="formula">The formula, of the variable and the parameters.</param>
/// <param name="isElementary">Whether it has no special function and no solver, so that long arithmetic is cheap.</param>
internal sealed class RefinedFormula(Func<Enclosure, Enclosure[], Enclosure> formula, bool isElementary)
{
    /// <summary>A little more than double-double, which has failed.</summary>
    public const int FirstBits = 128;

    /// <summary>Enough for seven factors to cancel across the whole range of doubles.</summary>
    private const int MostBits = 1 << 14;

    /// <summary>The accuracy at which the nearest double to the midpoint is within an ulp.</summary>
    private const int GoodBits = 58;

    /// <summary>The double of a finite ball from <see cref="Refine"/>. One without a sign has underflowed.</summary>
    public static double ToDouble(Ball value) => value.Sign == 0 ? 0 : value.ToDouble();

    /// <summary>A ball that fixes a double; one that is not finite if there is none, and too large if the formula has a value out of reach.</summary>
    public Ball Refine(Ball[] exact, int bits = FirstBits)
    {
        // A sum of arguments of unlike sizes needs this many more bits, and so does the sine of a huge one.
        int spread = (int)exact.Max(argument => argument.IsExactZero ? 0 : Math.Abs(argument.UpperExponent));
        try
        {
            if (isElementary && spread > FirstBits / 2)
            {
                // Most such losses are in the arithmetic alone, and long series are what takes the time.
                bits = Math.Max(bits, FirstBits + spread);
                foreach (int length in (int[])[bits, 2 * bits])
                {
                    if (TaylorKernel.Shortened(FirstBits, () => At(exact, length)) is var attempt && IsSettled(attempt))
                    {
                        return attempt;
                    }
                }
            }

            for (long accuracy = 0; ;)
            {
                Ball value = bits == FirstBits ? RangeAim.Attempt(() => At(exact, FirstBits), IsSettled) : At(exact, bits);
                if (IsSettled(value))
                {
                    return value;
                }

                if (bits >= MostBits)
                {
                    return value.IsFinite ? Ball.TooLarge : Ball.Indeterminate;
                }

                // Once the accuracy rises with the precision, few bits are missing.
                bits = Math.Min(MostBits, value.IsFinite && value.AccurateBits > accuracy ? bits + (2 * GoodBits) : 2 * bits);
                accuracy = value.IsFinite ? Math.Max(accuracy, value.AccurateBits) : accuracy;
            }
        }
        catch (TransseriesException)
        {
            return Ball.Indeterminate;
        }
    }

    /// <summary>The correctly rounded value, of 53 or 24 bits; null for a tie that no precision settles, which may go either way.</summary>
    public double? Round(Ball[] exact, int bits)
    {
        try
        {
            return Rounding.ToEFloat(precision => Scaled(exact, precision), bits == 53 ? EContext.Binary64 : EContext.Binary32, 0).ToDouble();
        }
        catch (TransseriesException)
        {
            return null;
        }
    }

    private static bool IsSettled(Ball value) =>
        value.IsFinite
            ? value.AccurateBits >= GoodBits || value.UpperExponent < -1076 || (value.AccurateBits > 1 && value.UpperExponent > 1027)
            : value.IsUndefined || value.IsTooLarge;

    private Ball At(Ball[] exact, int bits)
    {
        ScaledBall scaled = Scaled(exact, bits);
        return scaled.IsHuge ? scaled.Sign() * BallMath.PowerOfTwo(Ball.MaxExponent / 4) : scaled.Value;
    }

    private ScaledBall Scaled(Ball[] exact, int bits) =>
        Enclosure.Call(formula, Array.ConvertAll(exact, argument => argument.WithPrecision(Math.Max(bits, argument.Precision))));
}
