#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using Doubles = System.Numerics.Vector<double>;
#endif

namespace TransseriesDsl.CompilerServices;

// The modified Bessel functions of any order.
public readonly partial struct Compensated
{
    /// <summary>The modified Bessel function of the first kind.</summary>
    public static Compensated BesselI(Compensated order, Compensated a)
    {
        // Further out the series takes more than a hundred terms.
        if (!(order.hi > -1 && a.hi is > 0 and < 120))
        {
            return From(Wide.BesselI(order.ToWide(), a.ToWide()));
        }

        Compensated half = a * 0.5;
        return Exp((order * Log(half)) - LogGamma(order + 1)) * PositiveSeries(half * half, order, hasFactorial: true);
    }

    /// <summary>The modified Bessel function of the second kind.</summary>
    public static Compensated BesselK(Compensated order, Compensated a) =>
#if NET
        a.hi is > 1e-30 and < 1e4 && Math.Abs(order.hi) < 1e4 ? Trapezoids(Abs(order), a) :
#endif
        From(Wide.BesselK(order.ToWide(), a.ToWide()));

#if NET
    /// <summary>The trapezoidal rule, and each end of its sum, leave out under exp(-44) of the integral.</summary>
    private const double Cutoff = 44;

    /// <summary>
    /// K is half the integral of exp(order·t - x·cosh(t)) over the line (DLMF 10.32.9). With steps h the trapezoidal rule errs by
    /// 2·K(x·cos(d))/exp(2·pi·d/h) for any d under pi/2, and K(x·c)/K(x) is at most exp(x·(1 - c))/c^max(order, 1/2).
    /// </summary>
    private static Compensated Trapezoids(Compensated order, Compensated x)
    {
        double nu = order.hi + 0.5,
            d = Lesser(1.3, Math.Sqrt(2 * Cutoff / (nu + x.hi)));
        double growth = 0.5 * d * d * (x.hi + (nu * (1 + (d * d / 3))));

        // A step of 24 bits makes every node exact.
        double h = (float)(2 * Math.PI * d / (Cutoff + growth)),
            stride = Doubles.Count * h;
        double radius = Math.Sqrt((order.hi * order.hi) + (x.hi * x.hi)),
            top = Math.Log((order.hi + radius) / x.hi),
            peak = (order.hi * top) - radius;
        Doubles t = (LaneNumbers.Values + new Doubles(Math.Round(top / h))) * h;
        Compensated half = x * 0.5;
        DoubleDoubleLanes rising = Times(DoubleDoubleLanes.Exp(new(t, default)), half.hi, half.lo),
            falling = Times(DoubleDoubleLanes.Exp(new(-t, default)), half.hi, half.lo);
        DoubleDouble up = DoubleDouble.Exp(new(stride, 0)),
            down = DoubleDouble.Exp(new(-stride, 0));
        Compensated right = Sweep(order, peak, t, stride, rising, falling, up, down),
            left = Sweep(order, peak, t - new Doubles(stride), -stride, Times(rising, down.Hi, down.Lo), Times(falling, up.Hi, up.Lo), down, up);
        Compensated sum = right + left;

        // The logarithm of K moves with the order by at most top + 1, and with log(x) by at most radius + 1.
        double moved = (order.error * (top + 2)) + (x.error / x.hi * (radius + 2));
        return new Compensated(sum.hi, sum.lo, moved < 1e-3 ? Fma(sum.hi, moved + 2e-19, sum.error) : double.NaN) * (0.5 * h) * Exp(peak);
    }

    /// <summary>
    /// Adds the integrand over exp(peak) from the nodes t outwards. The two halves of x·cosh(t) go from stride to stride by products.
    /// </summary>
    private static Compensated Sweep(
        Compensated order,
        double peak,
        Doubles t,
        double stride,
        DoubleDoubleLanes rising,
        DoubleDoubleLanes falling,
        DoubleDouble risingStep,
        DoubleDouble fallingStep
    )
    {
        // The sum starts at 4, above every term, which makes its additions exact in three steps.
        Doubles high = new(4),
            low = default,
            weighted = default;
        int last = stride > 0 ? Doubles.Count - 1 : 0,
            strides = 1;
        for (bool isFar = false; !isFar; strides++)
        {
            DoubleDoubleLanes linear = DoubleDoubleLanes.Product(t, new(order.hi)),
                cosh = DoubleDoubleLanes.Sum(rising.Hi, falling.Hi),
                shifted = DoubleDoubleLanes.Sum(linear.Hi, new(-peak)),
                power = DoubleDoubleLanes.Sum(shifted.Hi, -cosh.Hi);
            Doubles rest = Lanes.MultiplyAdd(t, new(order.lo), linear.Lo) + shifted.Lo + power.Lo - (cosh.Lo + rising.Lo + falling.Lo);
            power = DoubleDoubleLanes.Sum(Vector.Max(power.Hi, new(-600)), rest);
            DoubleDoubleLanes term = DoubleDoubleLanes.Exp(power),
                sum = DoubleDoubleLanes.OrderedSum(high, term.Hi);
            (high, low) = (sum.Hi, low + sum.Lo + term.Lo);
            weighted = Lanes.MultiplyAdd(term.Hi * (strides + 2), cosh.Hi + Doubles.One, weighted);
            isFar = !(power.Hi[last] > -Cutoff);
            t += new Doubles(stride);
            rising = Times(rising, risingStep.Hi, risingStep.Lo);
            falling = Times(falling, fallingStep.Hi, fallingStep.Lo);
        }

        // The exponent is concave, so the terms left out fall at least as fast as those so far did on average.
        double dropped = 1e-20 * strides * Doubles.Count;
        DoubleDouble total = default;
        for (int lane = 0; lane < Doubles.Count; lane++)
        {
            DoubleDouble sum = DoubleDouble.Sum(total.Hi, high[lane] - 4);
            total = new(sum.Hi, total.Lo + sum.Lo + low[lane]);
        }

        return Gathered(total.Hi, total.Lo, Fma(Vector.Sum(weighted), DoubleDouble.ExpError, dropped));
    }

    [MethodImpl(Jit.Inline)]
    private static DoubleDoubleLanes Times(DoubleDoubleLanes a, double hi, double lo)
    {
        DoubleDoubleLanes product = DoubleDoubleLanes.Product(a.Hi, new(hi));
        return new(product.Hi, Lanes.MultiplyAdd(a.Lo, new(hi), Lanes.MultiplyAdd(a.Hi, new(lo), product.Lo)));
    }

    private static class LaneNumbers
    {
        public static readonly Doubles Values = new([.. Enumerable.Range(0, Doubles.Count).Select(lane => (double)lane)], 0);
    }
#endif
}
