#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;
using Doubles = System.Numerics.Vector<double>;

namespace TransseriesDsl.CompilerServices;

// The Bessel function K between the ranges of its series, as an integral, with a node in each lane of a vector.
public readonly partial struct Compensated
{
    /// <summary>The trapezoidal rule, and each end of its sum, leave out under exp(-44) of the integral.</summary>
    private const double Cutoff = 44;

    /// <summary>
    /// K is half the integral of exp(order·t - x·cosh(t)) over the line. With steps h the trapezoidal rule errs by
    /// 2·K(x·cos(d))/exp(2·pi·d/h) for any d under pi/2, and K(x·c)/K(x) is at most exp(x·(1 - c))/c^max(order, 1/2).
    /// </summary>
    private static Compensated Trapezoids(in Compensated order, in Compensated x, in Compensated shift)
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
        return new Compensated(sum.hi, sum.lo, moved < 1e-3 ? Fma(sum.hi, moved + 2e-19, sum.error) : double.NaN) * (0.5 * h) * Exp(shift + peak);
    }

    /// <summary>
    /// Adds the integrand over exp(peak) from the nodes t outwards. The two halves of x·cosh(t) go from stride to stride by products.
    /// </summary>
    private static Compensated Sweep(
        in Compensated order,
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
    private static DoubleDoubleLanes Times(DoubleDoubleLanes a, double hi, double lo) => a * new DoubleDoubleLanes(new(hi), new(lo));

    private static class LaneNumbers
    {
        public static readonly Doubles Values = new([.. Enumerable.Range(0, Doubles.Count).Select(lane => (double)lane)], 0);
    }
}
#endif
