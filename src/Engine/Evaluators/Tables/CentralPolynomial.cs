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

    /// <summary>A narrower range would serve too few calls to pay for its test.</summary>
    private const double LeastRadius = 1.0 / 64;

    public static MeasuredPiece? Find(ReferenceValues references, ModelSource source)
    {
        Wide place = references.Context.Place(references.Definition.At);
        double point = place.ToDouble();
        bool Cancels() =>
            references.Code.Routine.Steps.All(step => step.Operation != Operation.Solve && !(step.Function?.Cost > Formulas.Cost.Elementary))
            && !references.Code.Model(point + (LeastRadius / 3)).IsWithin(8 * Wide.Roundoff);
        if (references.Definition.Source.IsCorrectlyRounded || !place.IsFinite || !Literal.Of(place).IsDouble || !Cancels())
        {
            return null;
        }

        // Within half of the point, the distance from it is exact.
        for (double radius = 1; radius >= LeastRadius; radius /= 2)
        {
            if ((point == 0 || radius < Math.Abs(point) / 2) && source.Around(point, radius) is { Model.Valuation: >= 0 } disc
                && On(disc, references) is { } piece)
            {
                return piece;
            }
        }

        return null;
    }

    private static MeasuredPiece? On(Disc disc, ReferenceValues references)
    {
        TaylorModel rest = disc.Model.From(disc.Model.Valuation);
        (double least, double greatest) = rest.RealSizes();
        int stride = rest.Terms.Where((_, k) => k % 2 == 1).Any(term => term.HasSign) ? 1 : 2;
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
        double point = disc.Centre.ToDouble();
        Gate distance = circuit.Variable - circuit.Constant(point),
            step = distance.Raise(stride);
        Gate sum = coefficients.AsEnumerable().Reverse().Select(c => circuit.Constant(c))
            .Aggregate((total, c) => circuit.Apply(Operation.MultiplyAdd, total, step, c));
        sum = Enumerable.Repeat(distance, disc.Model.Valuation).Aggregate(sum, (product, factor) => product * factor);
        string description = FormattableString.Invariant($"{count} terms of the Taylor series at {Decimals.Short(point)}");
        double End(int side) =>
            ((point + (side * disc.Radius) - (Wide)point).Bound <= disc.Radius ? point + (side * disc.Radius) : point + (side * disc.Radius * 0.99));
        return new MeasuredPiece(new Piece(End(-1), End(1), sum.ToRoutine(), description), ulps) { IsProved = true };
    }
}
