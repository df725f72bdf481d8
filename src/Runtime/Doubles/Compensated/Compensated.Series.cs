using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif
using static TransseriesDsl.CompilerServices.Lanes;

namespace TransseriesDsl.CompilerServices;

// Hypergeometric series, from which the functions with an order are built.
public readonly partial struct Compensated
{
    /// <summary>Bounds the work of one series, recurrence or continued fraction.</summary>
    private const int MostSteps = 1000;

    /// <summary>2^-64: a sum stops at terms of this size beside it.</summary>
    private const double Negligible = 5.4e-20;

    /// <summary>
    /// The series whose terms start with 1 and have the ratio z·(A1 + k)(A2 + k)/((B1 + k)(B2 + k)), or only some of those factors.
    /// </summary>
    /// <param name="z">The argument.</param>
    /// <param name="above">The number of factors above, from 0 to 2.</param>
    /// <param name="below">The number of factors below, 1 or 2.</param>
    private struct Hypergeometric(Compensated z, int above, int below)
    {
        /// <summary>Under this a term is about to underflow.</summary>
        private const double LeastTerm = 1e-250;

        public Compensated A1, A2, B1, B2;

        /// <summary>Whether the argument is z times the imaginary unit.</summary>
        public bool IsImaginary;

        /// <summary>The sums of the terms of even and of odd index; or the real and the imaginary part.</summary>
        private Compensated even, odd;

        /// <summary>A bound on the size of the first term that was not added.</summary>
        private double next;

        private int count;

        /// <summary>The value of a series with no more factors above than below.</summary>
        public Compensated Convergent()
        {
            // Past the poles, each factor moves towards 1 or falls, which bounds all further ratios by a geometric series.
            double poles = below == 2 ? Lesser(B1.hi, B2.hi) : B1.hi;
            Add(poles < 0 ? 1 - poles : 0, MostSteps, Negligible);
            double factors = below == 2
                ? Lesser(Factor(above > 0, A1.hi, B1.hi) * Factor(above > 1, A2.hi, B2.hi), Factor(above > 0, A1.hi, B2.hi) * Factor(above > 1, A2.hi, B1.hi))
                : Factor(above > 0, A1.hi, B1.hi);
            double ratio = Math.Abs(z.hi) * factors;
            return (even + odd).Widened(next == 0 ? 0 : (ratio < 0.99 ? 1.01 * next / (1 - ratio) : double.NaN));
        }

        /// <summary>
        /// The two parts of a divergent series, whose remainder after <paramref name="least"/> terms is at most a multiple of the next.
        /// </summary>
        public (Compensated Even, Compensated Odd) Asymptotic(double least, double most, double multiple)
        {
            Add(least, Lesser(most, MostSteps), Negligible / multiple);
            return (even.Widened(multiple * next), odd.Widened(multiple * next));
        }

        /// <summary>a + k, for a whole k. That is a multiple of the last bit of a, so three steps find the rounding.</summary>
        [MethodImpl(Jit.Inline)]
        private static DoubleDouble Shifted(in Compensated a, double k) => new(a.hi + k, a.hi - (a.hi + k - k) + a.lo);

        /// <summary>Adds the relative error and the relative low part of the least a + k to those of the other factors.</summary>
        [MethodImpl(Jit.Inline)]
        private static void Weigh(bool isPresent, in Compensated a, ref double errors, ref double lows)
        {
            if (isPresent)
            {
                double inverse = 1 / ((a.hi > 0 ? a.hi : Math.Abs(a.hi - Math.Round(a.hi))) + Underflow);
                errors = Math.Abs(a.hi) < 1e12 ? Fma(a.error, inverse, errors) : double.NaN;
                lows = Fma(Math.Abs(a.lo), inverse, lows);
            }
        }

        [MethodImpl(Jit.Inline)]
        private readonly double Factor(bool hasAbove, double a, double b) =>
            (hasAbove ? -Lesser(-Math.Abs(a + count), -(b + count)) : 1) / (b + count);

        /// <summary>
        /// Adds terms in double-double until one is small beside the sum. The bound is worked out once, from the sum of their sizes.
        /// </summary>
        private void Add(double least, double most, double tolerance)
        {
            // The low part of a ratio is its own 8 roundings and those of its factors. Term k has k times that, and drops the product of the two.
            double errors = z.error / (Math.Abs(z.hi) + Underflow),
                lows = 8 * U;
            Weigh(above > 0, A1, ref errors, ref lows);
            Weigh(above > 1, A2, ref errors, ref lows);
            Weigh(true, B1, ref errors, ref lows);
            Weigh(below > 1, B2, ref errors, ref lows);
#if NET
            double sizes = Avx2.IsSupported && Vector<double>.Count == 4 ? AddInLanes(least, most, tolerance) : AddInTurn(least, most, tolerance);
#else
            double sizes = AddInTurn(least, most, tolerance);
#endif
            double step = Fma(1.5 * (count + 4), lows * lows, errors);

            // A term that is zero for want of a factor ends the series; one that has only become small may grow again.
            bool hasEnded = next == 0 && ((above > 0 && HasVanished(A1)) || (above > 1 && HasVanished(A2)));
            double bound = step < 1e-9 && (count >= least || hasEnded) ? 1.01 * count * step * sizes : double.NaN;
            next = hasEnded ? 0 : Fma(next, 1.01, Underflow);
            (even, odd) = (Gathered(even.hi, even.lo, bound), Gathered(odd.hi, odd.lo, bound));
        }

        private readonly bool HasVanished(in Compensated a) => a.hi == Math.Round(a.hi) && a.hi <= 0 && -a.hi < count && a.lo == 0 && a.error == 0;

        /// <summary>Sets the two sums, the count and the next term, and returns the sum of the sizes of the terms.</summary>
        private double AddInTurn(double least, double most, double tolerance)
        {
            DoubleDouble argument = z.Midpoint,
                term = new(1, 0),
                current = default,
                other = default;
            double sizes = 0;
            do
            {
                // The two sums take turns. The powers of the imaginary unit change sign after every second term.
                sizes += Math.Abs(term.Hi);
                double sign = IsImaginary ? 1 - (count & 2) : 1;
                DoubleDouble sum = DoubleDouble.Sum(current.Hi, sign * term.Hi);
                (current, other) = (other, new(sum.Hi, current.Lo + Fma(sign, term.Lo, sum.Lo)));
                DoubleDouble top = above > 0 ? argument * Shifted(A1, count) : argument,
                    bottom = below > 1 ? Shifted(B1, count) * Shifted(B2, count) : Shifted(B1, count);
                term *= (above > 1 ? top * Shifted(A2, count) : top) / bottom;
                count++;
            }
            while (Math.Abs(term.Hi) > (count < least ? LeastTerm : tolerance * Math.Abs(current.Hi + other.Hi)) && count + 1 <= most);

            (current, other) = (count & 1) == 0 ? (current, other) : (other, current);
            (even, odd, next) = (new(current.Hi, current.Lo, 0), new(other.Hi, other.Lo, 0), Math.Abs(term.Hi));
            return sizes;
        }
#if NET

        /// <summary>As <see cref="AddInTurn"/>, four terms at a time: each is the one four places back times four ratios.</summary>
        private double AddInLanes(double least, double most, double tolerance)
        {
            DoubleDouble middle = z.Midpoint;
            DoubleDoubleLanes argument = new(new(middle.Hi), new(middle.Lo)),
                term = new(Vector<double>.One, default),
                earlier = term,
                earlierPairs = term;
            Vector<double> k = Vector256.Create(-1.0, 0, 1, 2).AsVector(),
                high = default,
                low = default,
                sizes = default;
            double turn = IsImaginary ? -1 : 1;
            for (int last = 3; ; last += 4, k += new Vector<double>(4))
            {
                DoubleDoubleLanes top = above > 0 ? argument * Shifted(A1, k) : argument,
                    bottom = below > 1 ? Shifted(B1, k) * Shifted(B2, k) : Shifted(B1, k);
                DoubleDoubleLanes ratios = (above > 1 ? top * Shifted(A2, k) : top) / bottom;
                ratios = last == 3 ? new(ratios.Hi.WithElement(0, 1), ratios.Lo.WithElement(0, 0)) : ratios;
                DoubleDoubleLanes pairs = ratios * new DoubleDoubleLanes(OneBack(earlier.Hi, ratios.Hi), OneBack(earlier.Lo, ratios.Lo));
                term *= pairs * new DoubleDoubleLanes(TwoBack(earlierPairs.Hi, pairs.Hi), TwoBack(earlierPairs.Lo, pairs.Lo));
                (earlier, earlierPairs) = (ratios, pairs);
                DoubleDoubleLanes sum = DoubleDoubleLanes.Sum(high, term.Hi);
                Vector<double> size = Vector.Abs(term.Hi);
                (high, low, sizes) = (sum.Hi, low + (sum.Lo + term.Lo), sizes + size);
                Vector128<double> halves = high.AsVector256().GetLower() + (high.AsVector256().GetUpper() * turn);
                if (!(size[3] > (last < least ? LeastTerm : tolerance * Math.Abs(halves[0] + halves[1])) && last + 4 <= most))
                {
                    // The last term counts as the first that is left out.
                    DoubleDouble first = DoubleDouble.Sum(high[0], turn * high[2]),
                        second = DoubleDouble.Sum(high[1], turn * high[3]),
                        less = DoubleDouble.Sum(second.Hi, -turn * term.Hi[3]);
                    even = new(first.Hi, Fma(turn, low[2], low[0]) + first.Lo, 0);
                    odd = new(less.Hi, Fma(turn, low[3] - term.Lo[3], low[1]) + (second.Lo + less.Lo), 0);
                    (count, next) = (last, size[3]);
                    return Vector.Sum(sizes);
                }
            }
        }

        [MethodImpl(Jit.Inline)]
        private static DoubleDoubleLanes Shifted(in Compensated a, Vector<double> k)
        {
            DoubleDoubleLanes sum = DoubleDoubleLanes.OrderedSum(k, new(a.hi));
            return new(sum.Hi, sum.Lo + new Vector<double>(a.lo));
        }

        [MethodImpl(Jit.Inline)]
        private static Vector<double> TwoBack(Vector<double> earlier, Vector<double> later) =>
            Avx.Permute2x128(earlier.AsVector256(), later.AsVector256(), 0x21).AsVector();

        [MethodImpl(Jit.Inline)]
        private static Vector<double> OneBack(Vector<double> earlier, Vector<double> later) =>
            Avx.Shuffle(TwoBack(earlier, later).AsVector256(), later.AsVector256(), 0b0101).AsVector();
#endif
    }
}
