namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Integrals of f = t^p (1 - k t)^q (1 - m t)^r exp(z t), whose cost does not grow with the exponents: f is followed down from its peak
/// in a few long Taylor steps. The range ends at 1 if k is 1, and else at infinity, where z must be negative. Of r and z one is zero.
/// </summary>
/// <remarks>
/// Without its factors that are infinite at an end, f has one peak at most, since the numerator of f'/f then is quadratic with
/// opposite signs at the ends, or linear. So where that part falls towards an end, it falls all the way, which bounds the tail.
/// </remarks>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
internal sealed class EulerIntegral<T>
    where T : struct, IArithmetic<T>
{
    private readonly Real<T> p, q, r, m, z, one;
    private readonly int k;
    private readonly LinearEquation<T> equation;

    public EulerIntegral(Real<T> p, Real<T> q, int k, Real<T> z, Real<T> r = default, Real<T> m = default)
    {
        (this.p, this.q, this.k, this.z, this.r, this.m, one) = (p, q, k, z, r, m, p.Constant(1));

        // The primitive solves A y'' = A (f'/f) y', with A = t (1 - k t)(1 - m t).
        Rectangle<T>[] a = [default, one, -(m + k), m * k];
        Rectangle<T>[] b = [-p, (p * (m + k)) + (q * k) + (r * m) - z, (z * (m + k)) - ((p + q + r) * m * k)];
        equation = new([a, b, []], one);
    }

    /// <summary>Over the whole range. An exponent of -1 or less at an end gives the finite part.</summary>
    public Real<T> Complete()
    {
        // The peak of the function with exponents of at least 1 at the ends.
        (Real<T> first, Real<T> second) = (p.Estimate > 1 ? p : one, k != 1 || q.Estimate > 1 ? q : one);
        Landscape<T> peaked = r.IsZero || m.IsZero ? new([0, k], [first, second], z) : new([0, k, 1 / m], [first, second, r], z);
        foreach ((Rectangle<T> point, _) in peaked.Saddles())
        {
            if (point is { IsReal: true, Re: { Sign: > 0 } peak } && (k != 1 || (1 - peak).Sign > 0))
            {
                return Side(peak, -1) is { IsFinite: true } left ? At(peak) * (left + Side(peak, 1)) : Real<T>.Unknown;
            }
        }

        return Real<T>.Unknown;
    }

    /// <summary>From x to the left end for the side -1, or to the right end for 1. The peak must not be far inside.</summary>
    public Real<T> From(Real<T> x, int side) => (At(x.Middle) * Side(x.Middle, side)).Widen(x.IsExact ? default : x.Spread * At(x));

    private Real<T> At(Real<T> t) =>
        ((p * t.Log()) + (z * t) + (k == 0 ? 0 : q * (1 - (k * t)).Log()) + (r.IsZero ? 0 : r * (1 - (m * t)).Log())).Exp();

    /// <summary>The integral towards one end, over the value at its start.</summary>
    private Real<T> Side(Real<T> start, int side)
    {
        Real<T> end = side < 0 ? default : k == 1 ? one : start * 1e30;
        Real<T> width = (side > 0 && k == 1 ? 1 - start : start) / Math.Sqrt(1 + Math.Min(p.Bound + q.Bound, 1e300));
        return side * (equation.Descend(start, end, width.Size, (t, height, sum) => Rest(t.Re, height.Re, sum.Re, side))?.Re ?? Real<T>.Unknown);
    }

    /// <summary>The integral from t to the end, with its direction, if it is negligible or one series gives it.</summary>
    private Rectangle<T>? Rest(Real<T> t, Real<T> height, Real<T> sum, int side)
    {
        bool isFar = side > 0 && k != 1;
        (Real<T> distance, Real<T> exponent) = side > 0 && k == 1 ? (1 - t, q) : (t, p);
        Real<T> bound = height * distance / (isFar || exponent.Sign > 0 ? 1 : exponent + 1);
        if (equation.IsNegligible(bound, sum))
        {
            // Towards infinity, t f'/f is concave or falls, and starts above -2. Once it is below -2 it stays there.
            Real<T> slope = (z * t) - (r * m * t / (1 - (m * t)))
                + (isFar || p.Sign > 0 ? p : 0)
                - (k != 1 || q.Sign > 0 ? q * k * t / (1 - (k * t)) : 0);
            bool areSigned = (p.Sign != 0 || p.IsZero) && (k != 1 || q.Sign != 0 || q.IsZero);
            bool falls = isFar ? (slope + 2).Sign < 0 && ((p + 2).Sign > 0 || q.Sign < 0 || q.IsZero) : slope.Sign == -side || slope.IsZero;
            if (falls && (isFar || (areSigned && (exponent + 1).Sign > 0)))
            {
                return default(Real<T>).Widen(bound);
            }
        }

        return isFar ? null : side * height * equation.PrimitiveOverSlope(equation.Around(side > 0 ? 1 : 0, -side), exponent + 1, distance);
    }
}
