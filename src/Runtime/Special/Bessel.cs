using TransseriesDsl.Balls;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.CompilerServices;

// The modified Bessel functions.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>besseli</c>.</summary>
    public Enclosure BesselI(Enclosure b) => new(SpecialMath.ScaledBesselI(Value, b.Value));

    /// <summary>The function <c>besselk</c>.</summary>
    public Enclosure BesselK(Enclosure b) => new(SpecialMath.ScaledBesselK(Value, b.Value));
}

public readonly partial struct Wide
{
    /// <summary>The modified Bessel function of the first kind.</summary>
    public static Wide BesselI(Wide order, Wide a)
    {
        order = order.IsInteger ? Abs(order) : order;
        if (a.IsNegative)
        {
            return Pow(-1, order) * BesselI(order, -a);
        }

        if (!a.IsFinite)
        {
            return a;
        }

        if (!IsHankelRange(order, a))
        {
            return Pow(a * 0.5, order) * ReciprocalGamma(order + 1) * Convergent(a * a * 0.25, null, 1, order + 1);
        }

        // DLMF 10.40.11 on the negative axis gives the excess 4 exp(2π). The part left out, K/π, is under exp(2 - 2a) of the rest.
        Wide sum = Asymptotic(0.5 / a, 0.5 + order, 0.5 - order, excess: 2200).AddError(2e-34);
        return Exp(a) / (RootPi * Sqrt(2 * a)) * sum;
    }

    /// <summary>The modified Bessel function of the second kind.</summary>
    public static Wide BesselK(Wide order, Wide a)
    {
        if (!a.IsPositive || !order.IsFinite)
        {
            return -Log(a) + (0 * order);
        }

        if (IsHankelRange(order, a))
        {
            // DLMF 10.40.11 gives the excess 2 exp(2).
            return Exp(-a) * RootPi / Sqrt(2 * a) * Asymptotic(-0.5 / a, 0.5 + order, 0.5 - order, excess: 15);
        }

        order = Abs(order);
        return a.Bound < 1e-18 ? BesselKNearZero(order, a) : BesselKByTrapezoids(order, a);
    }

    /// <summary>Whether Hankel's series reaches a negligible term: its least is about exp(order²/a - 2a).</summary>
    private static bool IsHankelRange(Wide order, Wide a) => a.ToDouble() > 40 + (order.Bound * order.Bound / 2);

    /// <summary>The first terms (DLMF 10.27.4, 10.31.1). Those left out are under 20 a^1.9 of them, or 2e-33.</summary>
    private static Wide BesselKNearZero(Wide order, Wide a)
    {
        Wide power = Pow(a * 0.5, order);
        Wide lead = order.IsZero ? -Log(a * 0.5) - EulerGamma : ((Gamma(order) / power) + (order.Bound < 0.95 ? Gamma(-order) * power : 0)) * 0.5;
        return lead.AddError(lead * 1e-32);
    }

    /// <summary>
    /// The integral of exp(order·t - a·cosh t), outwards from its peak. On the strip |Im t| &lt; d the relative error of the rule is at most
    /// 2 exp(-2πd/step) K(a cos d)/K(a), which this step keeps under 1e-31 for the best d.
    /// </summary>
    private static Wide BesselKByTrapezoids(Wide order, Wide a)
    {
        double step = 1 / Math.Sqrt(80 + (4.5 * (a + order).Bound));
        double peak = Asinh(order / a).ToDouble();
        Wide sum = 0;
        for (int side = -1; side <= 1; side += 2)
        {
            (Wide term, Wide previous) = (1, 1);
            Wide t = peak + ((Wide)step * Math.Min(side, 0)),
                growth = Exp(side * step),
                e = Exp(t);
            for (int k = 0; k < 2 || !(term.Over(sum) < Negligible); k++, t += side * step, e *= growth)
            {
                (previous, term) = (term, Exp((order * t) - (a * (e + (1 / e))).Shift(-1)));
                sum += term;
                if (k > MostTerms || !sum.IsFinite)
                {
                    return Unknown;
                }
            }

            // The integrand is log-concave, so the later terms fall at least as fast as the last two.
            sum = sum.AddError(term / (1 - (term / previous)));
        }

        return sum.AddError(sum * 1e-31) * step * 0.5;
    }
}

internal static partial class SpecialMath
{
    public static Ball BesselI(Ball nu, Ball x)
    {
        nu = nu.IsInteger() ? nu.NearestInteger().Abs() : nu;
        if (x.Sign < 0)
        {
            return nu.IsInteger() ? NegatedIfOdd(nu, BesselI(nu, -x)) : Pow(x, nu);
        }

        bool far = IsHankelRange(nu, x);
        return Refine(nu, x, WholeBits(nu, 80) + (far ? HankelLoss(nu, x) : 0), (v, t) =>
            far
                ? Exp(t) * HankelSum(v, t, -1) / Sqrt((Pi(t.Precision) * t).Scale(1))
                : (
                    t.Sign > 0 && v.UpperExponent > 10
                        ? SignOfGamma(v + 1) * Exp((v * Log(t.Scale(-1))) - LogGammaAt(v + 1))
                        : Pow(t.Scale(-1), v) / Gamma(v + 1)
                ) * BesselSeries(v, t)
        );
    }

    public static Ball BesselK(Ball nu, Ball x)
    {
        if (x.Sign <= 0 || !nu.IsFinite)
        {
            return x.Sign < 0 || x.IsExactZero ? Ball.Undefined : Ball.Worse(nu, x);
        }

        nu = nu.Abs();
        if (IsHankelRange(nu, x))
        {
            return Refine(nu, x, HankelLoss(nu, x), static (v, t) => Exp(-t) * HankelSum(v, t, 1) * Sqrt(Pi(t.Precision) / t.Scale(1)));
        }

        int bits = Math.Max(nu.Precision, x.Precision);
        if (nu.Center.UpperExponent > 5)
        {
            return nu.ToDouble() < MaxTerms
                ? RaisedBesselK(nu.WithPrecision(bits + 24), x.WithPrecision(bits + 24)).WithPrecision(bits)
                : Ball.Indeterminate;
        }

        // The series cancel, so they take exact arguments, and an order just beside an integer.
        int near = bits + 8 + SizeOf(x.UpperExponent);
        Ball order = nu.Center,
            whole = nu.NearestInteger();
        order = (order - whole).UpperExponent < -near ? whole.WithPrecision(near + 32) + PowerOfTwo(-near) : order;
        double loss = (3 * x.ToDouble()) - Math.Max(-near, (order - whole).UpperExponent);
        Ball value = Refine(
            order,
            x.Center,
            loss,
            static (v, t) =>
            {
                Ball lead = Gamma(v) / Pow(t.Scale(-1), v);
                return ((lead * BesselSeries(-v, t)) - (Pi(t.Precision) / (v * SinPi(v) * lead) * BesselSeries(v, t))).Scale(-1);
            },
            bits + 8
        );

        // K(nu + 1) / K(nu) <= 1 + (2 nu + 1) / x bounds both derivatives of log K, which is convex in nu.
        Ball ratio = 1 + ((nu.Scale(1) + 2) / x).WithPrecision(32);
        return (value * Exp(default(Ball).Widen((nu - order) * Log(ratio)).Widen(x.Error * ratio).WithPrecision(bits + 8))).WithPrecision(bits);
    }

    // The recurrence in the order (10.29.1) only adds.
    private static Ball RaisedBesselK(Ball nu, Ball x)
    {
        int steps = (int)nu.FloorOfMidpoint();
        Ball order = nu - steps,
            lower = BesselK(order - 1, x),
            value = BesselK(order, x);
        for (int i = 0; i < steps; i++)
        {
            (lower, value) = (value, lower + ((order + i).Scale(1) * value / x));
        }

        return value;
    }

    private static Ball BesselSeries(Ball nu, Ball x) => Hypergeometric([], [nu + 1, 1], (x * x).Scale(-2));

    private static bool IsHankelRange(Ball nu, Ball x) =>
        x.ToDouble() > 16 + (0.6 * Math.Max(nu.Precision, x.Precision)) && (x - (3 * nu.Abs())).Sign > 0;

    private static double HankelLoss(Ball nu, Ball x) => (8 * nu * nu / x).ToDouble();

    // Hankel's series for K (sign 1) or I (sign -1), with Olver's bound (10.40.11). For I, e^-2x covers the recessive part.
    private static Ball HankelSum(Ball nu, Ball x, int sign)
    {
        Ball[] parts = HankelParts(nu, x, out Ball error);
        error = sign > 0 ? error : error.Widen(Exp(-x.WithPrecision(32).Scale(1)));
        return (parts[0] + parts[2] + (sign * (parts[1] + parts[3]))).Widen(error * Exp((((nu * nu).Scale(2) - 1).Abs() / x).WithPrecision(32)));
    }

    // The terms a_k(nu) / x^k (10.17.1), summed by k modulo 4. The error is 4 (k + 1) times the first term left out, where k >= 2.
    private static Ball[] HankelParts(Ball nu, Ball x, out Ball error)
    {
        var parts = new Ball[4];
        Ball square = (nu * nu).Scale(2),
            term = Ball.From(1, x.Precision);
        double last = Math.Min(2 * x.ToDouble(), MaxTerms + x.Precision);
        long k = 0;
        for (; k < 2 || (k < last && term.UpperExponent > -x.Precision); k++)
        {
            parts[k % 4] += term;
            term = term * (square - (((2 * k) + 1) * ((2 * k) + 1))) / (x * (8 * (k + 1)));
        }

        error = term * (4 * (k + 1));
        return parts;
    }

    public static ScaledBall ScaledBesselI(Ball nu, Ball x) =>
        !IsHankelFar(nu, x.Abs()) ? BesselI(nu, x)
        : x.Sign < 0 ? Pow(Ball.From(-1, x.Precision), nu) * ScaledBesselI(nu, -x)
        : ScaledBall.Create(HankelSum(nu, x, -1) / Sqrt((Pi(x.Precision) * x).Scale(1)), x);

    public static ScaledBall ScaledBesselK(Ball nu, Ball x) =>
        IsHankelFar(nu, x) ? ScaledBall.Create(HankelSum(nu, x, 1) * Sqrt(Pi(x.Precision) / x.Scale(1)), -x) : BesselK(nu, x);

    private static bool IsHankelFar(Ball nu, Ball x) => IsPast(x, ScaledBall.FarBits) && (x - (nu * nu)).Sign > 0;
}
