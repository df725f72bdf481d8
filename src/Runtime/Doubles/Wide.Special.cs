namespace TransseriesDsl.CompilerServices;

// The confluent hypergeometric functions and Lambert's W: a power series near zero, and far out a continued fraction or an asymptotic series.
public readonly partial struct Wide
{
    /// <summary>The relative size at which a series ends.</summary>
    private const double Negligible = 1e-33;

    private const int MostTerms = 20000;

    private static Wide RootPi => new(1.772453850905516, -7.666586499825799e-17, 1e-32);

    /// <summary>The error function.</summary>
    public static Wide Erf(Wide a) =>
        a.Bound < 4 ? 2 / RootPi * a * Exp(-a * a) * Hypergeometric(a * a, null, null, 1.5, null)
        : !a.HasSign ? a
        : a.hi < 0 ? Erfc(-a) - 1
        : 1 - Erfc(a);

    /// <summary>1 - erf(a).</summary>
    public static Wide Erfc(Wide a) => a.ToDouble() >= 2 && a.HasSign ? UpperGamma(0.5, a * a) / RootPi : 1 - Erf(a);

    /// <summary>erf(i·a)/i.</summary>
    public static Wide Erfi(Wide a) =>
        !a.IsFinite ? a
        : a.Bound < 9 ? 2 / RootPi * a * Hypergeometric(a * a, 0.5, null, 1, 1.5)
        : Exp(a * a) / (RootPi * a) * Hypergeometric(1 / (a * a), 0.5, null, null, null);

    /// <summary>The exponential integral Ei.</summary>
    public static Wide Ei(Wide a) =>
        a.ToDouble() <= -3 ? -UpperGamma(0, -a)
        : !a.IsFinite ? a
        : a.Bound < 82 ? EulerGamma + Log(Abs(a)) + (a * Hypergeometric(a, 1, null, 2, 2))
        : Exp(a) / a * Hypergeometric(1 / a, 1, null, null, null);

    /// <summary>The exponential integral E1.</summary>
    public static Wide E1(Wide a) => a.IsNegative ? double.NaN : -Ei(-a);

    /// <summary>The upper incomplete gamma function.</summary>
    public static Wide UpperGamma(Wide s, Wide a)
    {
        double x = a.ToDouble();
        double order = s.ToDouble();
        if (!a.IsFinite || !s.IsFinite || a.IsZero)
        {
            return !s.IsFinite || a.IsUnknown || x < 0 ? Unknown + s
                : x > 0 ? 0
                : !a.IsZero ? a
                : s.IsPositive ? Gamma(s)
                : double.PositiveInfinity;
        }

        if (x >= 3 && x > order)
        {
            // Legendre's continued fraction, summed as a series.
            Wide sum = 1,
                term = 1,
                ratio = 0,
                b = a + 1 - s;
            for (int k = 1; k < MostTerms && !(term.Over(sum) < Negligible); k++, b += 2)
            {
                Wide scaled = k * (s - k) / (b * (b + 2)) * (1 + ratio);
                ratio = -scaled / (1 + scaled);
                term *= ratio;
                sum += term;
            }

            return term.Over(sum) < Negligible ? Exp((s * Log(a)) - a) / (a + 1 - s) * sum.Blur(term * 100) : Unknown;
        }

        if (order > 0.25 || x < 0)
        {
            return x < 0 && !(s.IsInteger && order > 0)
                ? double.NaN
                : Gamma(s) - (Pow(a, s) * Exp(-a) / s * Hypergeometric(a, null, null, s + 1, null));
        }

        // The integral up to 3, term by term, has no pole in the order.
        Wide log = Log(a / 3),
            total = UpperGamma(s, 3),
            factor = Pow(3, s);
        for (int k = 0; k < 48; factor *= (Wide)(-3) / ++k)
        {
            total -= factor * ((s + k).IsZero ? log : Expm1((s + k) * log) / (s + k));
        }

        return total.Blur(total * 1e-32);
    }

    /// <summary>The modified Bessel function of the first kind.</summary>
    public static Wide BesselI(Wide order, Wide a)
    {
        order = order.IsInteger ? Abs(order) : order;
        if (a.IsNegative)
        {
            return Pow(-1, order) * BesselI(order, -a);
        }

        return !a.IsFinite ? a
            : IsBesselFar(order, a) ? Exp(a) / (RootPi * Sqrt(2 * a)) * Hypergeometric(0.5 / a, 0.5 + order, 0.5 - order, 1, null)
            : Pow(a * 0.5, order) * ReciprocalGamma(order + 1) * Hypergeometric(a * a * 0.25, null, null, 1, order + 1);
    }

    /// <summary>The modified Bessel function of the second kind.</summary>
    public static Wide BesselK(Wide order, Wide a)
    {
        if (!a.IsPositive || !order.IsFinite)
        {
            return -Log(a) + (0 * order);
        }

        if (IsBesselFar(order, a))
        {
            return Exp(-a) * RootPi / Sqrt(2 * a) * Hypergeometric(-0.5 / a, 0.5 + order, 0.5 - order, 1, null);
        }

        order = Abs(order);
        if (a.Bound < 1e-18)
        {
            Wide power = Pow(a * 0.5, order);
            Wide lead = order.IsZero ? -Log(a * 0.5) - EulerGamma : ((Gamma(order) / power) + (order.Bound < 0.95 ? Gamma(-order) * power : 0)) * 0.5;
            return lead.Blur(lead * 1e-30);
        }

        // The trapezoid rule on exp(order·t - a·cosh t), outwards from the peak. With this step its error is under 2^-106.
        double step = 1 / Math.Sqrt(80 + (4.5 * Sqrt((a * a) + (order * order)).Bound));
        double peak = Asinh(order / a).ToDouble();
        Wide sum = 0;
        for (int side = -1; side <= 1; side += 2)
        {
            Wide term = 1,
                t = peak + ((Wide)step * Math.Min(side, 0)),
                growth = Exp(side * step),
                e = Exp(t);
            for (int k = 0; k < 2 || !(term.Over(sum) < Negligible); k++, t += side * step, e *= growth)
            {
                term = Exp((order * t) - (a * (e + (1 / e))).Shift(-1));
                sum += term;
                if (k > MostTerms || !sum.IsFinite)
                {
                    return Unknown;
                }
            }
        }

        return sum.Blur(sum * 1e-30) * step * 0.5;
    }

    /// <summary>Airy's Ai (kind 0) or Bi (kind 2), or its derivative (kind 1 or 3).</summary>
    public static Wide Airy(Wide kind, Wide a)
    {
        bool isBi = kind.hi >= 2;
        int derivative = (int)kind.hi & 1;
        double x = a.ToDouble();
        Wide third = (Wide)1 / 3,
            root3 = Sqrt(3),
            order = third * (1 + derivative);
        Wide zeta = 2 * third * Abs(a) * Sqrt(Abs(a));
        if (x > (isBi ? 16 : 2))
        {
            Wide factor = (derivative == 0 ? Sqrt(a) : a) / root3;
            return isBi ? 2 * factor * BesselI(order, zeta) : (1 - (2 * derivative)) * factor / Pi * BesselK(order, zeta);
        }

        if (x < -10.6)
        {
            // The asymptotic series at an imaginary argument, up to its smallest term.
            Wide real = 1,
                imaginary = 0,
                p = 1,
                q = 0;
            for (int k = 0; k < 2 * zeta.Bound && k < 90 && p.Bound + q.Bound > Negligible; k++)
            {
                Wide ratio = (k + 0.5 + order) * (k + 0.5 - order) / (2 * (k + 1) * zeta);
                (p, q) = (q * ratio, -p * ratio);
                real += p;
                imaginary += q;
            }

            Wide phase = zeta + (Pi * (((int)kind.hi * 0.25) + (derivative * -0.75) - 0.25));
            Wide fourth = Sqrt(Sqrt(-a));
            return ((real * Cos(phase)) - (imaginary * Sin(phase))).Blur(2 * (p + q)) * (derivative == 0 ? 1 / fourth : fourth) / RootPi;
        }

        Wide z = a * a * a / 9;
        Wide even = derivative == 0 ? Hypergeometric(z, null, null, 1, 2 * third) : a * a * 0.5 * Hypergeometric(z, null, null, 1, 5 * third);
        Wide odd = derivative == 0 ? a * Hypergeometric(z, null, null, 1, 4 * third) : Hypergeometric(z, null, null, 1, third);
        even *= new Wide(0.3550280538878172, 2.05233632436212e-17, 2e-33);
        odd *= new Wide(0.2588194037928068, -2.522243111610832e-17, 2e-33);
        return isBi ? root3 * (even + odd) : even - odd;
    }

    /// <summary>The principal branch of Lambert's W.</summary>
    public static Wide LambertW(Wide a)
    {
        if (!a.IsFinite || a.IsZero)
        {
            return a.hi < 0 ? Sqrt(a) : a;
        }

        // Newton's method on w + log(w/a) = 0, which cannot overflow. The last step bounds the error.
        Wide w = Log1p(a);
        if (a.Bound < 1e-40)
        {
            return a.Blur(2 * a * a);
        }

        if (a.ToDouble() < -0.25)
        {
            Wide p = Sqrt(2 * (1 + (a * Exp(1))));
            w = -1 + (p * (1 - (p / 3) + (p * p * 11 / 72)));
            if (!p.IsFinite || p.Bound < 1e-6)
            {
                return w.Blur(p * p * p * p);
            }
        }

        Wide step = 1;
        for (int k = 0; k < 12 && step.HasSign; k++)
        {
            w = w.Middle;
            step = (w + Log(w / a)) * w / (1 + w);
            w -= step;
        }

        return w.Blur(step);
    }

    private static bool IsBesselFar(Wide order, Wide a) => a.ToDouble() > 40 + (order.Bound * order.Bound / 2);

    /// <summary>
    /// The sum whose first term is 1 and whose terms have the ratio z(a + k)(b + k)/((c + k)(d + k)), without the absent factors.
    /// An asymptotic series must reach a negligible term.
    /// </summary>
    private static Wide Hypergeometric(Wide z, Wide? a, Wide? b, Wide? c, Wide? d)
    {
        Wide sum = 1,
            term = 1;
        for (int k = 0; k < MostTerms && sum.IsFinite; k++)
        {
            Wide ratio = a is { } first ? z * (first + k) : z;
            ratio = b is { } second ? ratio * (second + k) : ratio;
            ratio = c is { } third ? ratio / (d is { } fourth ? (third + k) * (fourth + k) : third + k) : ratio;
            term *= ratio;
            sum += term;
            if (term.Over(sum) < Negligible && !(d?.ToDouble() + k < 0))
            {
                return sum.Blur(term * (k + 2));
            }
        }

        return sum.IsNotReal ? sum : Unknown;
    }
}
