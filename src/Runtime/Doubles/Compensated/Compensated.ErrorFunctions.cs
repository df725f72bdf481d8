using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;

namespace TransseriesDsl.CompilerServices;

// The error functions, from Taylor series at the multiples of 1/32.
public readonly partial struct Compensated
{
    /// <summary>The error function.</summary>
    public static Compensated Erf(Compensated a)
    {
        double sign = SignOf(a.hi);
        Compensated size = a.Scaled(sign);
        return size.hi < ErrorTables.Far ? ErrorTables.At(size, ErrorTables.Erf).Scaled(sign) : (1 - FarErfc(size)).Scaled(sign);
    }

    /// <summary>1 - erf(a).</summary>
    public static Compensated Erfc(Compensated a)
    {
        double sign = SignOf(a.hi);
        Compensated size = a.Scaled(sign);
        return (size.hi < ErrorTables.Far ? ErrorTables.At(size, ErrorTables.Erfc) : FarErfc(size)).Scaled(sign) + (1 - sign);
    }

    private static Compensated FarErfc(Compensated a)
    {
        Compensated gauss = Exp(-(a * a));
        return a.hi < ErrorTables.End ? gauss * ErrorTables.At(a, ErrorTables.Scaled) : gauss;
    }

    private static class ErrorTables
    {
        /// <summary>From here on erfc falls too fast for a polynomial, and its exponential is factored out.</summary>
        public const int Far = 4;

        /// <summary>From here on exp(-a^2) is lost in its own bound.</summary>
        public const int End = 26;

        public static readonly TaylorRows Erf = new((Cells * Far) + 1, (index, row) => Fill(index, row, Wide.Erf, 1));
        public static readonly TaylorRows Erfc = new((Cells * Far) + 1, (index, row) => Fill(index, row, Wide.Erfc, -1));

        /// <summary>Of exp(a^2)·erfc(a).</summary>
        public static readonly TaylorRows Scaled = new((Cells * End) + 1, FillScaled);

        private const int Cells = 32;
        private const int Terms = 13;

        /// <summary>The value, for an argument that is not negative.</summary>
        public static Compensated At(Compensated a, TaylorRows rows)
        {
            if (!(a.hi >= 0 && a.error < 1e-6))
            {
                return Failed;
            }

            DoubleDouble x = a.Midpoint;
            int index = (int)Fma(a.hi, Cells, 0.5);
            ref double c = ref rows[index];
            double t = Fma(index, -1.0 / Cells, x.Hi),
                square = t * t,
                fourth = square * square;
            double near = Fma(square, Fma(t, Unsafe.Add(ref c, 6), Unsafe.Add(ref c, 5)), Fma(t, Unsafe.Add(ref c, 4), Unsafe.Add(ref c, 3))),
                middle = Fma(square, Fma(t, Unsafe.Add(ref c, 10), Unsafe.Add(ref c, 9)), Fma(t, Unsafe.Add(ref c, 8), Unsafe.Add(ref c, 7))),
                tail = Fma(fourth, Fma(fourth, Fma(t, Unsafe.Add(ref c, 12), Unsafe.Add(ref c, 11)), middle), near);
            double slope = Fma(t, Fma(3 * t, tail, 2 * Unsafe.Add(ref c, 2)), Unsafe.Add(ref c, 1));

            // The terms up to the square are compensated.
            DoubleDouble bend = DoubleDouble.Product(Unsafe.Add(ref c, 2), t),
                chord = DoubleDouble.Sum(Unsafe.Add(ref c, 1), bend.Hi),
                rise = DoubleDouble.Product(chord.Hi, t),
                head = DoubleDouble.Sum(c, rise.Hi);
            double chordLow = Fma(t, Fma(t, tail, Unsafe.Add(ref c, Terms + 2)), Unsafe.Add(ref c, Terms + 1) + chord.Lo + bend.Lo);
            double low = Fma(t, chordLow, Fma(x.Lo, slope, Unsafe.Add(ref c, Terms)) + rise.Lo + head.Lo);

            // The slope that carries the low part is off by under t^2/20 of the tail's bound.
            double lost = square * Unsafe.Add(ref c, Terms + 3) * Fma(Math.Abs(t), 6 * U, 0.05 * Math.Abs(x.Lo));
            return Gathered(head.Hi, low, lost + Fma(a.error, 1.01 * Math.Abs(slope), Fma(Math.Abs(head.Hi), 1e-24, Underflow)));
        }

        /// <summary>The series of erf or of erfc, which solve y'' = -2xy' and have slopes of opposite signs.</summary>
        private static void Fill(int index, Span<double> row, Func<Wide, Wide> function, int sign)
        {
            Wide x = (double)index / Cells;
            Span<Wide> c = stackalloc Wide[Terms];
            (c[0], c[1]) = (function(x), 2 * sign * Wide.Exp(-x * x) / Wide.Sqrt(Wide.Acos(-1)));
            for (int k = 1; k + 1 < Terms; k++)
            {
                c[k + 1] = -2 * ((x * k * c[k]) + ((k - 1) * c[k - 1])) / (k * (k + 1));
            }

            // The third coefficient is (2x^2 - 1)/3 of the slope.
            Write(c, row, c[1].Bound * (1 + (x * x).Bound));
        }

        /// <summary>The series of the solution of y' = 2xy - 2/sqrt(pi). It is completely monotone, so its coefficients only fall.</summary>
        private static void FillScaled(int index, Span<double> row)
        {
            Wide x = (double)index / Cells;
            Span<Wide> c = stackalloc Wide[Terms];
            c[0] = Wide.Exp(x * x) * Wide.Erfc(x);
            c[1] = (2 * x * c[0]) - (2 / Wide.Sqrt(Wide.Acos(-1)));
            for (int k = 1; k + 1 < Terms; k++)
            {
                c[k + 1] = 2 * ((x * c[k]) + c[k - 1]) / (k + 1);
            }

            Write(c, row, 2 * c[3].Bound);
        }

        /// <summary>
        /// The coefficients, the low parts of the first three, and a bound on the others' sum over t^3, of which those left out are under 2^-56.
        /// </summary>
        private static void Write(Span<Wide> c, Span<double> row, double tailBound)
        {
            for (int k = 0; k < Terms; k++)
            {
                row[k] = c[k].ToDouble();
            }

            (row[Terms], row[Terms + 1], row[Terms + 2], row[Terms + 3]) = (From(c[0]).lo, From(c[1]).lo, From(c[2]).lo, tailBound);
        }
    }
}
