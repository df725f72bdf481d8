using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.Balls;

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
}
