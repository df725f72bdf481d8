using static TransseriesDsl.CompilerServices.Lanes;

namespace TransseriesDsl.CompilerServices;

// Inverse functions. Plain doubles suggest a root; one compensated step of Newton's method refines it, and its size bounds what is left.
public readonly partial struct Compensated
{
    /// <summary>A step under this, times the curvature over the slope, proves that a root lies within twice its square of its end.</summary>
    private const double SmallStep = 1e-4;

    /// <summary>The principal branch of Lambert's function.</summary>
    public static Compensated LambertW(Compensated a)
    {
        double log = Math.Log(1 + a.hi),
            root = Math.Sqrt(Fma(a.hi, 2 * Math.E, 2)),
            w = a.hi < -0.25 ? (root * (1 - (root / 3))) - 1 : log * (1 - (Math.Log(1 + log) / (2 + log)));
        for (int round = 0; round < 2; round++)
        {
            double scaled = a.hi * Math.Exp(-w);
            w -= (w - scaled) / (1 + scaled + (0.5 * scaled * (w - scaled) / (1 + scaled)));
        }

        // w - a·exp(-w) has the slope 1 + v and the curvature -v, where v = a·exp(-w).
        Compensated v = a * Exp(-w);
        return w > -1 ? Refined(w, w - v, (v + 1).Value, 1e-6 + (Math.Abs(v.hi) / (1 + v.hi))) : Failed;
    }

    /// <summary>The inverse of erf.</summary>
    public static Compensated ErfInv(Compensated a) => InverseError(a, 1 - Abs(a));

    /// <summary>The inverse of erfc.</summary>
    public static Compensated ErfcInv(Compensated a) => InverseError(1 - a, a.hi < 1 ? a : 2 - a);

    /// <summary>The inverse of erf, given the distance of its argument from 1 or -1 as well.</summary>
    private static Compensated InverseError(Compensated a, Compensated margin)
    {
        const double SlopeAtZero = 1.1283791670955126;
        Compensated size = Abs(a);
        Compensated Residual(double y) => size.hi < 0.5 ? Erf(y) - size : margin - Erfc(y);

        // Winitzki's approximation is within 0.2%, and Halley's method triples its digits.
        double log = size.hi < 1e-4 ? -size.hi * size.hi : Math.Log(margin.hi * (2 - margin.hi)),
            middle = (2 / (Math.PI * 0.147)) + (0.5 * log),
            y = size.hi < 1e-4 ? size.hi / SlopeAtZero : Math.Sqrt(Math.Sqrt((middle * middle) - (log / 0.147)) - middle);
        for (int round = 0; round < (y < 1.5 ? 1 : 3); round++)
        {
            double step = Residual(y).Value / (SlopeAtZero * Math.Exp(-y * y));
            y -= step / (1 + (y * step));
        }

        return Refined(y, Residual(y), SlopeAtZero * Math.Exp(-y * y), 2 * y).Scaled(SignOf(a.hi));
    }

    /// <summary>The root near a guess, from a slope that is right to 1e-9, and a bound on the curvature over the slope there.</summary>
    private static Compensated Refined(double guess, Compensated residual, double slope, double bend)
    {
        double step = residual.Value / slope,
            doubt = residual.error / slope,
            reach = Math.Abs(step) + doubt;
        double bound = Fma(reach, Fma(2 * reach, bend + reach, 1e-9), 1.01 * doubt);
        return slope > 0 && reach * (bend + 1) < SmallStep ? (guess - (Compensated)step).Widened(bound) : Failed;
    }
}
