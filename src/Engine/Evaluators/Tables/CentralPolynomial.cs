using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators.Models;
using TransseriesDsl.Engine.Evaluators.Pieces;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>
/// The Taylor polynomial at a declaration's own point, if the formula cancels there. Arguments gather at such a point, and a few terms
/// inlined into the caller are faster than a table.
/// </summary>
internal static class CentralPolynomial
{
    /// <summary>More terms would take as long as a row of the table.</summary>
    private const int MostTerms = 10;

    /// <summary>Correct rounding takes so many for the same range, to the relative error <see cref="RoundedTruncation"/> of 2^-62.</summary>
    private const int MostRoundedTerms = 12;

    private const double RoundedTruncation = 2.168404344971009e-19;

    /// <summary>2^-57: with this relative error, one call in ten at the ends of the range is left to the table.</summary>
    private const double DoubtfulError = 6.938893903907228e-18;

    /// <summary>2^-95: the relative error of the few steps in double-double.</summary>
    private const double HeadError = 2.524354896707238e-29;

    /// <summary>A narrower range would serve too few calls to pay for its test.</summary>
    private const double LeastRadius = 1.0 / 64;

    public static MeasuredPiece? Find(ReferenceValues references, ModelSource source)
    {
        Wide place = references.Context.Place(references.Definition.At);
        double point = place.ToDouble();
        bool Cancels() =>
            references.Code.Routine.IsElementary && !references.Code.Model(point + (LeastRadius / 3)).IsWithin(8 * Wide.Roundoff);
        if (!place.IsFinite || !Literal.Of(place).IsDouble || !Cancels())
        {
            return null;
        }

        // Within half of the point, the distance from it is exact.
        for (double radius = 1; radius >= LeastRadius; radius /= 2)
        {
            if ((point == 0 || radius < Math.Abs(point) / 2) && source.Around(point, radius) is { Model.Valuation: >= 0 } disc
                && (references.Definition.Source.IsCorrectlyRounded ? Rounded(disc, references) : On(disc, references)) is { } piece)
            {
                return piece;
            }
        }

        return null;
    }

    /// <summary>
    /// The polynomial for <see cref="RoundedSeries"/>. Its error is that of the terms after the second, which are summed in plain doubles,
    /// so it shrinks towards the point.
    /// </summary>
    private static MeasuredPiece? Rounded(Disc disc, ReferenceValues references)
    {
        TaylorModel rest = disc.Model.From(disc.Model.Valuation);
        (double least, double greatest) = rest.RealSizes();
        int stride = StrideOf(rest);
        double Size(TaylorModel model) => Majorant.ToWide(model.Norm).Bound / least;
        int count = Enumerable.Range(3, MostRoundedTerms - 2).FirstOrDefault(n => Size(rest.From(n * stride)) < RoundedTruncation);
        if (count == 0 || !(least > 1e-100 && greatest < 1e100) || rest.Order < count * stride || !(2 * Size(rest.From(1)) < 1))
        {
            return null;
        }

        Wide Scaled(int n) => Wide.Pow(disc.Radius, disc.Model.Valuation + (n * stride));
        Wide[] exact = [.. Enumerable.Range(0, count).Select(n => rest[n * stride] / Scaled(n))];
        double[] lows = [.. exact.Select((c, n) => n < 2 ? (c - c.ToDouble()).ToDouble() : 0)];
        Wide Kept(int k) => k % stride == 0 ? ((Wide)exact[k / stride].ToDouble() + lows[k / stride]) * Scaled(k / stride) : 0;
        TaylorModel missed = rest - TaylorModel.Of([.. Enumerable.Range(0, count * stride).Select(Kept)]);

        // Each later term meets a rounding in each step of Horner's rule, one for each factor that is a square, and some after it.
        int after = 4 + disc.Model.Valuation;
        double ofLater = Enumerable.Range(2, count - 2).Sum(n => (((1 + stride) * n) + after) * Kept(n * stride).Bound) * Wide.Roundoff / least,
            ofFirst = Enumerable.Range(0, 2 * stride).Sum(k => missed[k].Bound) / least;
        double growing = 1.01 * (ofLater + Size(missed.From(2 * stride)));
        if (!(growing < DoubtfulError))
        {
            return null;
        }

        RoundedHead head = new(disc.Centre.ToDouble(), stride, disc.Model.Valuation, (exact[0].ToDouble(), lows[0]), (exact[1].ToDouble(), lows[1]),
            (1.01 * ofFirst) + HeadError, growing / Wide.Pow(disc.Radius, 2 * stride).ToDouble());
        Gate later = Horner(exact.Skip(2).Select(c => c.ToDouble()), disc, stride, references.Context.Circuit);
        return new(PieceOf(disc, later, count) with { Head = head }, 0.5);
    }

    private static int StrideOf(TaylorModel rest) => rest.Terms.Where((_, k) => k % 2 == 1).Any(term => term.HasSign) ? 1 : 2;

    private static Gate Horner(IEnumerable<double> coefficients, Disc disc, int stride, Circuit circuit)
    {
        Gate step = (circuit.Variable - circuit.Constant(disc.Centre.ToDouble())).Raise(stride);
        return coefficients.Reverse().Select(c => circuit.Constant(c)).Aggregate((total, c) => circuit.Apply(Operation.MultiplyAdd, total, step, c));
    }

    private static Piece PieceOf(Disc disc, Gate value, int count)
    {
        double point = disc.Centre.ToDouble();
        double End(int side) => point + (side * disc.Radius * ((point + (side * disc.Radius) - (Wide)point).Bound <= disc.Radius ? 1 : 0.99));
        return new(End(-1), End(1), value.ToRoutine(), FormattableString.Invariant($"{count} terms of the Taylor series at {Decimals.Short(point)}"));
    }

    private static MeasuredPiece? On(Disc disc, ReferenceValues references)
    {
        TaylorModel rest = disc.Model.From(disc.Model.Valuation);
        (double least, double greatest) = rest.RealSizes();
        int stride = StrideOf(rest);
        double Size(TaylorModel model) => Majorant.ToWide(model.Norm).Bound / least;
        int count = Enumerable.Range(1, MostTerms).FirstOrDefault(n => Size(rest.From(n * stride)) < references.Target.Negligible);
        if (count == 0 || !(least > 1e-100 && greatest < 1e100) || rest.Order < MostTerms * stride)
        {
            return null;
        }

        double Scaled(int k) => Wide.Pow(disc.Radius, disc.Model.Valuation + k).ToDouble();
        double[] coefficients = [.. Enumerable.Range(0, count).Select(n => (rest[n * stride] / Scaled(n * stride)).ToDouble())];
        Wide[] kept = [.. Enumerable.Range(0, count * stride).Select(k => k % stride == 0 ? (Wide)coefficients[k / stride] * Scaled(k) : 0)];

        // The n-th term meets 2n + 1 roundings, and n more from a square; each factor of the distance is one. The last is half an ulp.
        double roundings = Enumerable.Range(0, count).Sum(n => (((1 + stride) * n) + 1) * kept[n * stride].Bound) / least;
        roundings += disc.Model.Valuation - (disc.Model.Valuation == 0 ? kept[0].Bound / least : 1) + 0.5;
        double ulps = references.Target.Bits == 53 ? 1.001 * (roundings + (Size(rest - TaylorModel.Of(kept)) / Wide.Roundoff)) : 0.5
            + (Size(rest - TaylorModel.Of(kept)) * (1 << 24)) + 0.01;
        if (!(ulps <= Target.Allowed))
        {
            return null;
        }

        Circuit circuit = references.Context.Circuit;
        Gate distance = circuit.Variable - circuit.Constant(disc.Centre.ToDouble());
        Gate sum = Enumerable.Repeat(distance, disc.Model.Valuation).Aggregate(Horner(coefficients, disc, stride, circuit), (a, b) => a * b);
        return new(PieceOf(disc, sum, count), ulps);
    }
}
