using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>A row of a <see cref="PolynomialTable"/> and the largest error bound, in ulps, at its samples.</summary>
internal sealed record Fit(DoubleRange Range, double[] Row, double Ulps);

/// <summary>
/// Covers the middle range with polynomials that interpolate near Chebyshev's nodes. An interval that fails is halved;
/// the widest waits least, so a limited table serves the most arguments.
/// </summary>
/// <param name="references">The values.</param>
/// <param name="grid">The samples and the zeros.</param>
/// <param name="centre">The point from which widths are logarithmic.</param>
/// <param name="scale">The distance from it within which they are linear.</param>
internal sealed class Fitter(ReferenceValues references, SampleGrid grid, double centre, double scale)
{
    private const int MostRows = 56;
    private const int MostAttempts = 300;
    private const int MostBalls = 1200;
    private const double Widest = 2.5;

    /// <summary>Just off a half, so that no end falls within a rounding of a simple number, where zeros lie.</summary>
    private const double Split = 0.4937;

    private readonly Target target = references.Target;
    private readonly double[] cosines =
    [
        .. Enumerable.Range(0, (2 * references.Target.Degree) + 3).Select(k => Wide.CosPi((Wide)k / ((2 * references.Target.Degree) + 2)).ToDouble()),
    ];
    private readonly List<Fit> fits = [];
    private int balls;

    /// <summary>From left to right.</summary>
    public List<Fit> Fits => [.. fits.OrderBy(fit => fit.Range.Lower)];

    /// <summary>Adds fits for some intervals, while the table has room.</summary>
    public void Cover(IEnumerable<DoubleRange> gaps)
    {
        List<(DoubleRange Range, double Width)> open = [];
        void Queue(DoubleRange range) => open.Add((range, Measure(range.Upper) - Measure(range.Lower)));
        gaps.ToList().ForEach(Queue);
        for (int attempts = 0; open.Count > 0 && fits.Count < MostRows && attempts < MostAttempts && references.HasTime; attempts++)
        {
            (DoubleRange range, double width) = open.Aggregate((a, b) => b.Width > a.Width ? b : a);
            open.Remove((range, width));
            double[] nodes =
            [
                .. cosines.Select(c => Math.Max(range.Lower, Math.Min(range.Upper, ((range.Lower * (1 - c)) + (range.Upper * (1 + c))) / 2))),
            ];
            if (width < 1.0 / 256 || (width < Widest && nodes.Where((_, k) => k % 2 == 0).All(x => references.Plain(x).HasValue)))
            {
                continue;
            }

            Crossing? kink = grid.Crossings.FirstOrDefault(crossing =>
                crossing.IsKink && range.Contains(crossing.Below) && range.Contains(crossing.Above)
            );
            if (kink is null && width < Widest && Attempt(range, nodes) is { } fit)
            {
                fits.Add(fit);
                continue;
            }

            double middle = kink?.Below ?? centre + (scale * Wide.Sinh(Measure(range.Lower) + (Split * width)).ToDouble());
            Queue(range with { Upper = Ranks.At(Ranks.Of(middle) - (kink is null ? 0 : 1)) });
            Queue(range with { Lower = Ranks.At(Ranks.Of(kink?.Above ?? middle) + 1) });
        }
    }

    private double Measure(double x) => Wide.Asinh((x - centre) / scale).ToDouble();

    /// <summary>Ball arithmetic is spent only where it spares generated code the same.</summary>
    private Wide? Reference(double x) =>
        references.IsQuick(x) || (!references.Quick(x).IsWithin(target.WideTolerance) && balls++ < MostBalls) ? references.Reference(x, 300) : null;

    private Fit? Attempt(DoubleRange range, double[] points)
    {
        // A polynomial about a zero keeps its relative accuracy there.
        Crossing? zero = grid.Crossings.FirstOrDefault(crossing => crossing.IsZero && range.Contains(crossing.Below));
        double c = zero?.Below ?? points[points.Length / 2];
        List<double> nodes = [.. points.Where((_, k) => k % 2 == 1)];
        nodes.Remove(nodes.OrderBy(x => Math.Abs(x - c)).First());
        nodes.Insert(0, c);
        List<Wide> values = [];
        foreach (double x in nodes)
        {
            // At an exact zero no bound is relative, and at a removable singularity there is no value.
            Wide? value = x == zero?.Above && x == c ? 0 : Reference(x);
            if (value is not { IsFinite: true } known || (known.Bound is < 1e-250 or > 1e250 && x != zero?.Below))
            {
                return null;
            }

            values.Add(known.Middle);
        }

        Wide[] exact = Interpolate(nodes, values);
        double[] row =
        [
            range.Lower,
            range.Upper,
            c,
            .. exact.AsEnumerable().Reverse().Select(a => a.ToDouble()),
            (exact[0] - exact[0].ToDouble()).ToDouble(),
        ];
        if (row.Any(a => double.IsNaN(a - a)))
        {
            return null;
        }

        double worst = 0;
        foreach (double x in points.Where((_, k) => k % 2 == 0).Concat(grid.Between(range.Lower, range.Upper).Where(references.IsQuick)))
        {
            double ulps = Reference(x) is { } truth ? target.Ulps(Model(row, x), truth) : double.PositiveInfinity;
            if (
                ulps
                > (
                    target.Bits < 53 ? 1.5
                    : zero is null ? 3
                    : Target.Allowed
                )
            )
            {
                return null;
            }

            worst = Math.Max(worst, ulps);
        }

        return new Fit(range, row, worst);
    }

    /// <summary>The coefficients in powers of x - nodes[0], by Newton's divided differences.</summary>
    private static Wide[] Interpolate(List<double> nodes, List<Wide> values)
    {
        Wide[] a = [.. values];
        for (int level = 1; level < a.Length; level++)
        {
            for (int i = a.Length - 1; i >= level; i--)
            {
                a[i] = ((a[i] - a[i - 1]) / ((Wide)nodes[i] - nodes[i - level])).Middle;
            }
        }

        for (int level = a.Length - 2; level > 0; level--)
        {
            for (int i = level; i < a.Length - 1; i++)
            {
                a[i] = (a[i] - (a[i + 1] * ((Wide)nodes[level] - nodes[0]))).Middle;
            }
        }

        return a;
    }

    /// <summary>Encloses what <see cref="PolynomialTable"/> computes, fused or not.</summary>
    private static Wide Model(double[] row, double x)
    {
        static Wide Round(Wide exact) => exact.AddError(0.5 * Rough.Ulp(exact.Bound));
        static Wide Add(Wide a, double b) => b == 0 ? a : Round(a + b);
        double t = x - row[2];
        Wide sum = row[3];
        for (int k = 4; k < row.Length - 2; k++)
        {
            sum = Add(Round(sum * t), row[k]);
        }

        return Add(Add(Round(sum * t), row[^1]), row[^2]);
    }
}
