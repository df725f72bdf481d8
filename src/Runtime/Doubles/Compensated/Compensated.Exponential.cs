using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;

namespace TransseriesDsl.CompilerServices;

// Exponentials and logarithms. Near exp(0) and log(1) the kernels keep their first term exactly, so their error falls with its square.
public readonly partial struct Compensated
{
    /// <summary>exp of more than this, or of less than its negative, leaves no room for a low part.</summary>
    private const double LargestExponent = 660;

    /// <summary>The exponential.</summary>
    internal static Compensated Exp(in Compensated a)
    {
        if (!(Math.Abs(a.hi) < LargestExponent && a.error < 1e-3))
        {
            // Far down, the value is lost in the bound.
            return a.hi < 0 && a.error + (0 * a.lo) < 1 ? new(0, 0, 1e-286) : Failed;
        }

        DoubleDouble value = DoubleDouble.Exp(a.Midpoint);
        double lost = Lesser(DoubleDouble.ExpError, Fma(a.hi * a.hi, 8 * U, 1e-31));
        return new(value.Hi, value.Lo, Fma(value.Hi, Fma(a.error, 1.01, lost), Underflow));
    }

    [MethodImpl(Jit.Inline)]
    private static Compensated TimesExp(in Compensated a, in Compensated shift) => shift is { hi: 0, lo: 0, error: 0 } ? a : a * Exp(shift);

    /// <summary>A whole power, by squaring. Unlike an exponential it keeps 85 bits. Each sum with 0 shortens a low part.</summary>
    private static Compensated Power(Compensated a, int n)
    {
        Compensated power = n % 2 == 0 ? 1 : a;
        for (n /= 2; n > 0; n /= 2)
        {
            a = (a * a) + 0;
            power = n % 2 == 0 ? power : power * a;
        }

        return power;
    }

    /// <summary>The natural logarithm.</summary>
    internal static Compensated Log(in Compensated a)
    {
        double relative = a.error / a.hi;
        if (!(a.hi > 1e-280 && a.hi < 1e300 && relative < 1e-3))
        {
            return Failed;
        }

        DoubleDouble value = DoubleDouble.Log(a.Midpoint);
        double size = Math.Abs(value.Hi);
        return new(value.Hi, value.Lo, Fma(relative, 1.01, Lesser(DoubleDouble.LogError, size * Fma(size, 16 * U, 1e-30))));
    }
}
