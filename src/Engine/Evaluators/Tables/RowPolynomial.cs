using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Evaluators.Models;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>The polynomial of a row of a <see cref="PieceTable"/>, rounded as the row holds it, with bounds on the table's arithmetic.</summary>
internal sealed class RowPolynomial
{
    private readonly bool isLong;
    private readonly bool isAtZero;
    private readonly Wide[] coefficients;

    /// <param name="centre">The variable at which t is zero.</param>
    /// <param name="exact">The coefficients of the powers of t.</param>
    /// <param name="interval">Where it is used.</param>
    /// <param name="isLong">Which of the two kinds of row.</param>
    /// <param name="isAtZero">Whether the constant term is so small that a few roundings of it do not matter.</param>
    public RowPolynomial(double centre, Wide[] exact, (double Lower, double Upper) interval, bool isLong, bool isAtZero = false)
    {
        Centre = centre;
        (this.isLong, this.isAtZero) = (isLong, isAtZero);
        if (isLong)
        {
            // The terms with corrections make up for most of what the others lose by their rounding.
            int from = isAtZero ? 1 : 0;
            Wide[] nodes = [.. Nodes(interval.Lower, interval.Upper, Corrected - from).Select(node => (Wide)node)];
            Wide[] lost = [.. exact.Select((c, k) => k < Corrected ? 0 : c - c.ToDouble()).Skip(from).Reverse()];
            Wide[] mended = Interpolate(centre, nodes, nodes.Select(x => lost.Aggregate(default(Wide), (sum, c) => (sum * (x - centre)) + c)));
            exact = [.. exact.Select((c, k) => k >= from && k < Corrected ? c + mended[k - from] : c)];
        }

        coefficients = [.. exact.Select((c, k) => (Wide)c.ToDouble() + (k < Corrected ? (c - c.ToDouble()).ToDouble() : 0))];
    }

    public double Centre { get; }

    /// <summary>The number of coefficients with a correction.</summary>
    private int Corrected => isLong ? PieceRows.LongCorrections : 2;

    public static int Length(bool isLong) => isLong ? PieceRows.LongTerms : 12;

    /// <summary>Chebyshev's nodes of an interval, from left to right.</summary>
    public static double[] Nodes(double lower, double upper, int count) =>
        [.. Cosines.Of(count).Select(c => ((lower * (1 + c)) + (upper * (1 - c))) / 2)];

    /// <summary>The coefficients of the polynomial through some values, by Newton's divided differences.</summary>
    public static Wide[] Interpolate(double centre, IReadOnlyList<Wide> nodes, IEnumerable<Wide> values)
    {
        Wide[] a = [.. values.Select(value => value.Middle)];
        for (int level = 1; level < a.Length; level++)
        {
            for (int i = a.Length - 1; i >= level; i--)
            {
                a[i] = ((a[i] - a[i - 1]) / (nodes[i] - nodes[i - level])).Middle;
            }
        }

        for (int level = a.Length - 2; level >= 0; level--)
        {
            Wide node = nodes[level] - centre;
            for (int i = level; i < a.Length - 1; i++)
            {
                a[i] = (a[i] - (a[i + 1] * node)).Middle;
            }
        }

        return a;
    }

    /// <summary>The value of the terms from a power of t on, over that power.</summary>
    public Wide At(Wide variable, int from = 0) =>
        coefficients.Skip(from).Reverse().Aggregate(default(Wide), (sum, c) => (sum * (variable - Centre)) + c);

    /// <summary>The same over an interval.</summary>
    public TaylorModel On(double lower, double upper, int from = 0)
    {
        Wide middle = ((Wide)lower + upper) * 0.5;
        return TaylorModel.Polynomial(coefficients.Skip(from), middle - Centre, upper - middle);
    }

    /// <summary>A bound on what the table's roundings add on an interval, fused or not, over a power of t. The last rounding is left out.</summary>
    /// <remarks>
    /// A term of degree k without a correction meets at most 2k + 1 roundings in the polynomial, and 2 more where its sum is used. Under a
    /// logarithm, t has the kernel's error, and has lost a rounding that only the corrected terms of a long row make good.
    /// </remarks>
    public double Roundings(double lower, double upper, bool isLogarithmic, int from = 0)
    {
        double reach = Math.Max(Math.Abs(lower - Centre), Math.Abs(upper - Centre)),
            power = 1,
            sum = 0;
        if (!isLong && !isAtZero && !(2 * coefficients[1].Bound * reach <= coefficients[0].Bound))
        {
            return double.PositiveInfinity;
        }

        for (int k = from; k < coefficients.Length; k++, power *= reach)
        {
            double term = coefficients[k].Bound * power,
                shift = isLong
                    ? (DoubleDouble.LogError / reach) + (k < Corrected ? 0 : Wide.Roundoff)
                    : (PieceRows.QuickLogError / reach) + Wide.Roundoff;
            sum += term * ((Wide.Roundoff * (k < Corrected ? 256 * Wide.Roundoff : (2 * k) + 3)) + (isLogarithmic ? k * shift : 0));

            // Any step may underflow.
            sum += PieceRows.Underflow * power;
        }

        // The short steps of a long row lose a rounding of their product, unless their coefficient is zero or twice that.
        foreach (int k in isLong ? (int[])[0, 3] : [])
        {
            double product = Enumerable.Reverse(coefficients.Skip(k + 1)).Aggregate(0.0, (total, c) => (total + c.Bound) * reach);
            bool isExact = (k == 0 && isAtZero) || coefficients[k].IsZero || 2.01 * product <= coefficients[k].Bound;
            sum += isExact ? 0 : 2 * Wide.Roundoff * product * Wide.Pow(reach, k - from).Bound;
        }

        return 1.001 * sum;
    }

    /// <summary>The row, with the numbers that stand between its centre and its corrections.</summary>
    /// <remarks>At a zero, a row holds its constant term as a correction.</remarks>
    public double[] Row(params double[] bounds)
    {
        double[] leading = [.. coefficients.Select((c, k) => k == 0 && isAtZero ? 0 : c.ToDouble())];
        return [Centre, .. bounds, .. coefficients.Take(Corrected).Select((c, k) => (c - leading[k]).ToDouble()), .. leading];
    }

    private static class Cosines
    {
        private static readonly double[][] Known =
        [
            .. Enumerable.Range(0, 17).Select(n => Enumerable.Range(0, n).Select(k => Wide.CosPi((Wide)(k + 0.5) / n).ToDouble()).ToArray()),
        ];

        public static double[] Of(int count) => Known[count];
    }
}
