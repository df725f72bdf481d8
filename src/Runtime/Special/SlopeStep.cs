using System.Numerics;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// One Taylor step of A f' = B f from f(0) = 1 to 1, for a cubic A with A(0) = 1 and a quadratic B. It runs in bare double-doubles, or for
/// balls in fixed point, with the errors in doubles beside them. That is several times as fast as intervals.
/// </summary>
internal static class SlopeStep
{
    /// <summary>The step gives about this many bits, less what its terms cancel.</summary>
    public const int Bits = 106;

    /// <summary>Up to so many bits the errors, and the terms that cancel, are well within the range of doubles.</summary>
    public const int MostBits = 500;

    /// <summary>2^-98. Of the sizes of its operands, a sum loses under 1/16 of this, a real factor 1/4 and a complex one 1/2.</summary>
    private const double Rounding = 3.2e-30;

    /// <summary>A coefficient below this counts as an error, so that no product is subnormal.</summary>
    private const double Tiny = 1e-40;

    /// <summary>f(1) and the integral of f. The sizes of the coefficients must add up to under 1/2 for A - 1, and under 200 for B.</summary>
    /// <param name="a">The coefficients of A after the first.</param>
    /// <param name="b">Those of B.</param>
    public static (Rectangle<T> End, Rectangle<T> Integral) Take<T>(Rectangle<T>[] a, Rectangle<T>[] b)
        where T : struct, IArithmetic<T>
    {
        Span<Disc> slopes = [Disc.Of(a[0]), Disc.Of(a[1]), Disc.Of(a[2])], starts = [Disc.Of(b[0]), Disc.Of(b[1]), Disc.Of(b[2])];
        Span<Disc> recent = [new(new(1, 0), default, 1, 0), default, default];
        (Disc end, Disc integral) = (recent[0], recent[0]);
        (double fixedPart, double fallingPart) = (slopes[0].Size + slopes[1].Size + slopes[2].Size, starts[0].Size + starts[1].Size + starts[2].Size);
        for (int n = 0; ; n++)
        {
            // (n + 1) f(n + 1) is the sum of (b(j) - (n - j) a(j + 1)) f(n - j).
            Disc sum = default;
            for (int j = 0; j <= Math.Min(n, 2); j++)
            {
                sum += (starts[j] + slopes[j].Times(j - n)) * recent[j];
            }

            (recent[2], recent[1], recent[0]) = (recent[1], recent[0], sum.Over(n + 1));
            (end, integral) = (end + recent[0], integral + recent[0].Over(n + 2));

            // From here on each term is at most 3/4 of the largest of the three before it, so the rest is below 9 times that.
            double window = Math.Max(recent[0].Size, Math.Max(recent[1].Size, recent[2].Size));
            if (!(window > end.Error / 16) && !(fixedPart + (fallingPart / (n + 2)) > 0.75))
            {
                bool isReal = AreReal(a, b);
                return (end.ToRectangle<T>(9 * window, isReal), integral.ToRectangle<T>(9 * window, isReal));
            }
        }
    }

    /// <summary>The same in balls of some bits.</summary>
    public static (Rectangle<Enclosure> End, Rectangle<Enclosure> Integral) Take(Rectangle<Enclosure>[] a, Rectangle<Enclosure>[] b, int bits)
    {
        // A complex number that is rounded twice is off by under 4 units.
        double unit = Wide.Scale(1, -bits), rounding = 4 * unit;
        (BigInteger Re, BigInteger Im, double Error) Fixed(Rectangle<Enclosure> z) =>
            (z.Re.Value.Value.FloorOfMidpoint(bits), z.Im.Value.Value.FloorOfMidpoint(bits), z.Re.Spread.Bound + z.Im.Spread.Bound + rounding);
        double Size(in (BigInteger Re, BigInteger Im, double Error) z)
        {
            (double re, double im) = ((double)z.Re * unit, (double)z.Im * unit);
            return Math.Sqrt((re * re) + (im * im)) + z.Error;
        }

        (BigInteger Re, BigInteger Im, double Error)[] slopes = Array.ConvertAll(a, Fixed), factors = Array.ConvertAll(b, Fixed);
        (BigInteger Re, BigInteger Im, double Error)[] recent = [(BigInteger.One << bits, 0, 0), default, default];
        ((BigInteger Re, BigInteger Im, double Error) end, (BigInteger Re, BigInteger Im, double Error) integral) = (recent[0], recent[0]);
        (double fixedPart, double fallingPart) = (slopes.Sum(z => Size(z)), factors.Sum(z => Size(z)));
        Span<double> sizes = [1, 0, 0];
        for (int n = 0; ; n++)
        {
            (BigInteger re, BigInteger im, double error) = (0, 0, 0);
            for (int j = 0; j <= Math.Min(n, 2); j++)
            {
                ref (BigInteger Re, BigInteger Im, double Error) c = ref factors[j];
                (re, im) = (re + (c.Re * recent[j].Re) - (c.Im * recent[j].Im), im + (c.Re * recent[j].Im) + (c.Im * recent[j].Re));
                error += (Size(c) * recent[j].Error) + (c.Error * sizes[j]);
                c = (c.Re - slopes[j].Re, c.Im - slopes[j].Im, c.Error + slopes[j].Error);
            }

            // Only positive numbers are shifted right, which every framework does alike.
            BigInteger Term(BigInteger sum) => (sum.Sign < 0 ? -(-sum >> bits) : sum >> bits) / (n + 1);
            (re, im, error) = (Term(re), Term(im), (error / (n + 1)) + rounding);
            (recent[2], recent[1], recent[0]) = (recent[1], recent[0], (re, im, error));
            (sizes[2], sizes[1], sizes[0]) = (sizes[1], sizes[0], Size(recent[0]));
            end = (end.Re + re, end.Im + im, end.Error + error);
            integral = (integral.Re + (re / (n + 2)), integral.Im + (im / (n + 2)), integral.Error + error + rounding);
            double window = Math.Max(sizes[0], Math.Max(sizes[1], sizes[2]));
            if (!(window > end.Error) && !(fixedPart + (fallingPart / (n + 2)) > 0.75))
            {
                Rectangle<Enclosure> Enclosed((BigInteger Re, BigInteger Im, double Error) z) =>
                    new Rectangle<Enclosure>(new Enclosure(Ball.Exact(z.Re, -bits, bits)), new Enclosure(Ball.Exact(z.Im, -bits, bits)))
                        .Widen(1.001 * (z.Error + (9 * window)), AreReal(a, b));
                return (Enclosed(end), Enclosed(integral));
            }
        }
    }

    private static bool AreReal<T>(Rectangle<T>[] a, Rectangle<T>[] b)
        where T : struct, IArithmetic<T> =>
        Array.TrueForAll([.. a, .. b], static term => term.IsReal);

    /// <summary>A complex number within an error of a midpoint. Both it and the midpoint are at most of the size.</summary>
    private readonly struct Disc(DoubleDouble re, DoubleDouble im, double size, double error)
    {
        private readonly DoubleDouble re = re, im = im;

        public double Size { get; } = size;

        public double Error { get; } = error;

        public static Disc operator +(in Disc a, in Disc b)
        {
            (DoubleDouble re, DoubleDouble im) = (a.re + b.re, a.im + b.im);
            double error = a.Error + b.Error + (Rounding / 16 * (a.Size + b.Size));
            return new(re, im, Math.Sqrt((re.Hi * re.Hi) + (im.Hi * im.Hi)) + error, error);
        }

        public static Disc operator *(in Disc a, in Disc b) =>
            new(
                (a.re * b.re) + -(a.im * b.im),
                (a.re * b.im) + (a.im * b.re),
                a.Size * b.Size,
                (a.Size * (b.Error + (Rounding / 2 * b.Size))) + (a.Error * b.Size));

        public static Disc Of<T>(Rectangle<T> z)
            where T : struct, IArithmetic<T>
        {
            static (DoubleDouble Middle, double Error) Split(Real<T> x)
            {
                double hi = x.Bound < Tiny ? 0 : x.Estimate, lo = hi == 0 ? 0 : (x - hi).Estimate;
                return (new(hi, lo), x.IsZero ? 0 : (x - hi - lo).Bound + Tiny);
            }

            ((DoubleDouble re, double first), (DoubleDouble im, double second)) = (Split(z.Re), Split(z.Im));
            return new(re, im, Math.Sqrt((re.Hi * re.Hi) + (im.Hi * im.Hi)) + first + second, first + second);
        }

        public Disc Times(double k) => Scaled(re * k, im * k, Math.Abs(k));

        public Disc Over(double k) => Scaled(re / new DoubleDouble(k, 0), im / new DoubleDouble(k, 0), 1 / k);

        /// <summary>The factor covers the roundings of the sizes and of the errors themselves.</summary>
        public Rectangle<T> ToRectangle<T>(double tail, bool isReal)
            where T : struct, IArithmetic<T>
        {
            Real<T> Join(DoubleDouble x) => (Real<T>)x.Hi + x.Lo;
            return new Rectangle<T>(Join(re), isReal ? default : Join(im)).Widen(1.001 * (Error + tail), isReal);
        }

        private Disc Scaled(DoubleDouble x, DoubleDouble y, double factor) => new(x, y, Size * factor, (Error + (Rounding / 4 * Size)) * factor);
    }
}
