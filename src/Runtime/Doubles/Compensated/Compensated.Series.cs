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
    [method: MethodImpl(Jit.Inline)]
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

        /// <summary>The sum of the sizes of the terms, each times (k + 4)^2, with which their errors grow.</summary>
        private double moment;

        /// <summary>Whether the derivative of the sum is wanted too, for a step of all the parameters together.</summary>
        private bool hasSlope;

        private DoubleDouble slope;

        private int count;

        /// <summary>The value of a series with no more factors above than below.</summary>
        public Compensated Convergent()
        {
            double rest = Converge(Negligible, out _);
            return (even + odd).Widened(rest);
        }

        /// <summary>
        /// The two parts of a divergent series, whose remainder after <paramref name="least"/> terms is at most a multiple of the next.
        /// </summary>
        public (Compensated Even, Compensated Odd) Asymptotic(double least, double most, double multiple)
        {
            Add(least, Lesser(most, MostSteps), Negligible / multiple);
            return (even.Widened(multiple * next), odd.Widened(multiple * next));
        }

        /// <summary>
        /// A factor times the sum, plus its derivative for a step of all the parameters: what is left of two solutions of a differential
        /// equation whose exponents come to differ by an integer. There must be two factors below, and none may vanish.
        /// </summary>
        public Compensated Logarithmic(Compensated factor)
        {
            hasSlope = true;
            double rest = Converge(Negligible / 16, out double ratio),
                poles = 0,
                growth = 1;

            // The logarithmic derivative of a term is a sum of the 1/(a + k). This bounds that of their sizes.
            Harmonic(above > 0, A1, ref poles, ref growth);
            Harmonic(above > 1, A2, ref poles, ref growth);
            Harmonic(true, B1, ref poles, ref growth);
            Harmonic(true, B2, ref poles, ref growth);
            double weight = 1.01 * (poles + Math.Log(growth));

            // The weights add less to the error than the terms have. Past the poles they grow by under 4 in a step.
            return (factor * (even + odd).Widened(rest))
                + Gathered(slope.Hi, slope.Lo, (2 * weight * even.error) + (rest * (weight + (4 / (1 - ratio)))));
        }

        /// <summary>The sum of the first n terms, where B1 is 1 - n and B2 is 1.</summary>
        public Compensated First(double n)
        {
            // No factor below is under 1 in size.
            double ratio = Math.Abs(z.hi) * (above > 0 ? Math.Abs(A1.hi) + n : 1) * (above > 1 ? Math.Abs(A2.hi) + n : 1);
            Add(ratio < 0.99 ? 0 : n, n, Negligible / n, isInTurn: true);
            return (even + odd).Widened(count < n ? n * next : 0);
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

        private readonly void Harmonic(bool isPresent, in Compensated a, ref double poles, ref double growth)
        {
            if (isPresent)
            {
                poles += a.hi > 0 ? 1 / a.hi : 2 + (2 / Math.Abs(a.hi - Math.Round(a.hi)));
                growth *= a.hi > 0 ? 1 + (count / a.hi) : count * count;
            }
        }

        /// <summary>Adds the terms that count, and bounds the others and their ratios.</summary>
        [MethodImpl(Jit.Inline)]
        private double Converge(double tolerance, out double ratio)
        {
            // Past the poles, each factor moves towards 1 or falls, which bounds all further ratios by a geometric series.
            double poles = below == 2 ? Lesser(B1.hi, B2.hi) : B1.hi;
            poles = hasSlope ? Lesser(poles, Lesser(A1.hi, A2.hi)) : poles;
            Add(poles < 0 ? 1 - poles : 0, MostSteps, tolerance);
            double factors = Factor(above > 0, A1.hi, B1.hi) * (below == 2 ? Factor(above > 1, A2.hi, B2.hi) : 1);
            factors = below == 2 ? Lesser(factors, Factor(above > 0, A1.hi, B2.hi) * Factor(above > 1, A2.hi, B1.hi)) : factors;
            ratio = Math.Abs(z.hi) * factors;
            return next == 0 && !hasSlope ? 0 : (ratio < 0.99 ? 1.01 * next / (1 - ratio) : double.NaN);
        }

        /// <summary>
        /// Adds terms in double-double until one is small beside the sum. The bound is worked out once, from the sum of their sizes.
        /// </summary>
        private void Add(double least, double most, double tolerance, bool isInTurn = false)
        {
            // The low part of a ratio is its own 8 roundings and those of its factors. Term k has k times that, and drops the product of the two.
            double errors = z.error / (Math.Abs(z.hi) + Underflow),
                lows = 8 * U;
            Weigh(above > 0, A1, ref errors, ref lows);
            Weigh(above > 1, A2, ref errors, ref lows);
            Weigh(true, B1, ref errors, ref lows);
            Weigh(below > 1, B2, ref errors, ref lows);
#if NET
            bool hasLanes = Avx2.IsSupported && Vector<double>.Count == 4 && !isInTurn;
            double sizes = !hasLanes ? AddInTurn(least, most, tolerance)
                : hasSlope ? AddInLanes<WithSlope>(least, most, tolerance) : AddInLanes<WithoutSlope>(least, most, tolerance);
#else
            double sizes = AddInTurn(least, most, tolerance);
#endif

            // By Cauchy's inequality, this is at least the sum of the sizes times k + 4.
            double weighted = sizes * Math.Sqrt(moment / sizes);

            // Each addition rounds a low part of at most k·lows of each term k, and a rounding of each partial sum.
            double roundings = Fma(1.5, moment, count * Fma(0.25, weighted, count * sizes / 32)),
                step = Fma(1.5 * (count + 4), lows * lows, errors);

            // A term that is zero for want of a factor ends the series; one that has only become small may grow again.
            bool hasEnded = next == 0 && ((above > 0 && HasVanished(A1)) || (above > 1 && HasVanished(A2)));
            double bound = step < 1e-9 && (count >= least || hasEnded) ? 1.01 * Fma(errors, weighted, lows * lows * roundings) : double.NaN;
            next = hasEnded ? 0 : Fma(next, 1.01, Underflow);
            (even, odd) = (Gathered(even.hi, even.lo, bound), Gathered(odd.hi, odd.lo, bound));
        }

        private readonly bool HasVanished(in Compensated a) => a.EndsSeries && -a.hi < count;

        /// <summary>Sets the sums, the moment, the count and the next term, and returns the sum of the sizes of the terms.</summary>
        private double AddInTurn(double least, double most, double tolerance)
        {
            DoubleDouble argument = z.Midpoint,
                term = new(1, 0),
                current = default,
                other = default,
                weight = default;
            double sizes = 0;
            do
            {
                // The two sums take turns. The powers of the imaginary unit change sign after every second term.
                sizes += Math.Abs(term.Hi);
                moment = Fma(Math.Abs(term.Hi), (count + 4) * (count + 4), moment);
                double sign = IsImaginary ? 1 - (count & 2) : 1;
                DoubleDouble sum = DoubleDouble.Sum(current.Hi, sign * term.Hi);
                (current, other) = (other, new(sum.Hi, current.Lo + Fma(sign, term.Lo, sum.Lo)));
                DoubleDouble top = above > 0 ? argument * Shifted(A1, count) : argument,
                    bottom = below > 1 ? Shifted(B1, count) * Shifted(B2, count) : Shifted(B1, count);
                if (hasSlope)
                {
                    slope += term * weight;
                    weight += -((Shifted(B1, count) + Shifted(B2, count)) / bottom);
                    weight = above > 0 ? weight + (new DoubleDouble(1, 0) / Shifted(A1, count)) : weight;
                    weight = above > 1 ? weight + (new DoubleDouble(1, 0) / Shifted(A2, count)) : weight;
                }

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
        /// <typeparam name="TSums">Tells whether the slope is wanted, so that each case gets code of its own.</typeparam>
        private double AddInLanes<TSums>(double least, double most, double tolerance)
            where TSums : struct
        {
            DoubleDouble middle = z.Midpoint;
            DoubleDoubleLanes argument = new(new(middle.Hi), new(middle.Lo)),
                term = new(Vector<double>.One, default),
                earlier = term,
                earlierPairs = term,
                weight = default,
                earlierSteps = default,
                earlierStrides = default,
                slopes = default;
            Vector<double> k = Vector256.Create(-1.0, 0, 1, 2).AsVector(),
                high = default,
                low = default,
                sizes = default,
                moments = default;
            double turn = IsImaginary ? -1 : 1;
            for (int last = 3; ; last += 4, k += new Vector<double>(4))
            {
                DoubleDoubleLanes top = above > 0 ? argument * Shifted(A1, k) : argument,
                    bottom = below > 1 ? Shifted(B1, k) * Shifted(B2, k) : Shifted(B1, k);
                DoubleDoubleLanes ratios = (above > 1 ? top * Shifted(A2, k) : top) / bottom;
                ratios = last == 3 ? new(ratios.Hi.WithElement(0, 1), ratios.Lo.WithElement(0, 0)) : ratios;
                DoubleDoubleLanes pairs = ratios * OneBack(earlier, ratios);
                term *= pairs * TwoBack(earlierPairs, pairs);
                (earlier, earlierPairs) = (ratios, pairs);
                if (typeof(TSums) == typeof(WithSlope))
                {
                    DoubleDoubleLanes one = new(Vector<double>.One, default),
                        steps = -((Shifted(B1, k) + Shifted(B2, k)) / bottom);
                    steps = above > 0 ? steps + (one / Shifted(A1, k)) : steps;
                    steps = above > 1 ? steps + (one / Shifted(A2, k)) : steps;
                    steps = last == 3 ? new(steps.Hi.WithElement(0, 0), steps.Lo.WithElement(0, 0)) : steps;
                    DoubleDoubleLanes strides = steps + OneBack(earlierSteps, steps);
                    weight += strides + TwoBack(earlierStrides, strides);
                    (earlierSteps, earlierStrides, slopes) = (steps, strides, slopes + (term * weight));
                }

                DoubleDoubleLanes sum = DoubleDoubleLanes.Sum(high, term.Hi);
                Vector<double> size = Vector.Abs(term.Hi),
                    index = k + new Vector<double>(5);
                (high, low, sizes, moments) = (sum.Hi, low + (sum.Lo + term.Lo), sizes + size, MultiplyAdd(size, index * index, moments));
                Vector128<double> halves = high.AsVector256().GetLower() + (high.AsVector256().GetUpper() * turn);
                if (!(size[3] > (last < least ? LeastTerm : tolerance * Math.Abs(halves[0] + halves[1])) && last + 4 <= most))
                {
                    // The last term counts as the first that is left out.
                    DoubleDouble first = DoubleDouble.Sum(high[0], turn * high[2]),
                        second = DoubleDouble.Sum(high[1], turn * high[3]),
                        less = DoubleDouble.Sum(second.Hi, -turn * term.Hi[3]);
                    even = new(first.Hi, Fma(turn, low[2], low[0]) + first.Lo, 0);
                    odd = new(less.Hi, Fma(turn, low[3] - term.Lo[3], low[1]) + (second.Lo + less.Lo), 0);
                    (count, next, moment) = (last, size[3], Vector.Sum(moments));
                    slope = typeof(TSums) == typeof(WithSlope) ? Total(slopes) : default;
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
        private static DoubleDouble Total(DoubleDoubleLanes a)
        {
            a += TwoBack(a, a);
            return new DoubleDouble(a.Hi[0], a.Lo[0]) + new DoubleDouble(a.Hi[1], a.Lo[1]);
        }

        [MethodImpl(Jit.Inline)]
        private static DoubleDoubleLanes TwoBack(DoubleDoubleLanes a, DoubleDoubleLanes b) => new(TwoBack(a.Hi, b.Hi), TwoBack(a.Lo, b.Lo));

        [MethodImpl(Jit.Inline)]
        private static DoubleDoubleLanes OneBack(DoubleDoubleLanes a, DoubleDoubleLanes b) => new(OneBack(a.Hi, b.Hi), OneBack(a.Lo, b.Lo));

        [MethodImpl(Jit.Inline)]
        private static Vector<double> TwoBack(Vector<double> earlier, Vector<double> later) =>
            Avx.Permute2x128(earlier.AsVector256(), later.AsVector256(), 0x21).AsVector();

        [MethodImpl(Jit.Inline)]
        private static Vector<double> OneBack(Vector<double> earlier, Vector<double> later) =>
            Avx.Shuffle(TwoBack(earlier, later).AsVector256(), later.AsVector256(), 0b0101).AsVector();

        private struct WithSlope;

        private struct WithoutSlope;
#endif
    }
}
