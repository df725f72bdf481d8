using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Evaluators.Models;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>
/// Finds the piece for one interval. Values at Chebyshev's nodes suggest what to factor out and give a polynomial; the piece is accepted
/// only if Taylor models bound its distance from the function, with all roundings, over the whole interval.
/// </summary>
internal sealed class PieceFitter(ModelSource source, TableTarget target)
{
    /// <summary>Within 1e±200, neither a value nor a term of its polynomial leaves the range of doubles.</summary>
    private const double LargestPlainValue = 1e200;

    /// <summary>A function that is no steeper than this power is left to plain polynomials, which cost less than an exponential.</summary>
    private const double SteepestPower = 8;

    private int Length => RowPolynomial.Length(target.Rounds);

    /// <summary>The piece, if there is one.</summary>
    /// <param name="chart">The variable.</param>
    /// <param name="lower">Its lower end.</param>
    /// <param name="upper">Its upper end.</param>
    /// <param name="disc">A model that holds the interval, if one is known.</param>
    /// <param name="turns">How often the values at the nodes change direction.</param>
    public FittedPiece? Fit(Chart chart, double lower, double upper, Disc? disc, out int turns)
    {
        source.Work.Spend(disc is null ? 100 : 200);
        double[] places = [lower, .. RowPolynomial.Nodes(lower, upper, Length), upper];
        (Wide Argument, Wide Variable)[] nodes = Array.ConvertAll(places, chart.Near);
        Wide[] values = Array.ConvertAll(nodes, node => disc?.At(node.Variable) ?? source.Value(node.Argument));
        Wide[] variables = Array.ConvertAll(nodes, node => node.Variable);
        Wide[] steps = [.. values.Zip(values.Skip(1), (a, b) => b - a).Where(step => step.Over(values[1]) > 1e-12 && step.HasSign)];
        turns = steps.Zip(steps.Skip(1), (a, b) => a.Hi * b.Hi < 0).Count(isTurn => isTurn);
        if (!Array.TrueForAll(values, value => value.IsFinite))
        {
            return null;
        }

        Wide smallest = values.Aggregate((a, b) => b.Over(a) < 1 ? b : a),
            largest = values.Aggregate((a, b) => b.Over(a) > 1 ? b : a);
        bool hasOneSign = values.All(value => value.Hi * values[0].Hi > 0 && source.IsSharp(value)),
            isPlain = smallest.Bound > 1 / LargestPlainValue && largest.Bound < LargestPlainValue;
        if (hasOneSign)
        {
            double variation = Wide.Log(largest / smallest).ToDouble(),
                octaves = chart.IsLogarithmic || lower * upper <= 0 ? 0 : Wide.Log((Wide)upper / lower).Bound;
            if (variation < 2 && isPlain && Prove(new(chart, lower, upper, disc), variables, values, null) is { } plain)
            {
                return plain;
            }

            if ((!isPlain || variation > Math.Max(0.5, SteepestPower * octaves)) && GrowthOf(variables, values) is { } growth)
            {
                return Prove(new(chart, lower, upper, disc), variables, values, growth) ?? NearZero();
            }
        }

        return turns <= 1 ? NearZero() : null;

        FittedPiece? NearZero() =>
            !chart.IsLogarithmic && disc is not null && (!hasOneSign || largest.Over(smallest) > 2) && ZeroNear(disc, lower, upper) is { } zero
                ? AtZero(zero, lower, upper)
                : null;
    }

    /// <summary>The piece whose centre is that of a model, at a zero, a pole or a removable singularity.</summary>
    public FittedPiece? FitAround(Disc disc, double lower, double upper)
    {
        int valuation = disc.Model.Valuation;
        if (valuation == 0 && disc.Model[0].Over(disc.Model[1]) > 1e-6 && disc.Model[0].HasSign)
        {
            return Fit(Chart.Argument, lower, upper, disc, out _);
        }

        // At a simple zero the constant term is kept apart, and the polynomial holds the power of t itself.
        bool isSimple = valuation is 0 or 1;
        (int power, int from) = isSimple ? (1, 1) : (valuation, 0);
        if (!isSimple && !PieceTable.HasPower(power))
        {
            return null;
        }

        source.Work.Spend(400);
        double centre = disc.Centre.ToDouble();
        Disc rest = disc with { Model = disc.Model.From(power) * Wide.Pow(disc.Radius, -power) };
        Wide constant = isSimple ? disc.Model[0] : 0;
        Wide[] nodes = [.. RowPolynomial.Nodes(lower, upper, Length - from).Select(node => (Wide)node)];
        Wide[] fitted = RowPolynomial.Interpolate(centre, nodes, nodes.Select(rest.At));
        var polynomial = new RowPolynomial(centre, isSimple ? [constant, .. fitted] : fitted, (lower, upper), target.Rounds, isSimple);
        TaylorModel truth = rest.Model.IsFailed ? rest.Model : rest.On(lower, upper);
        (double least, double greatest) = truth.RealSizes();
        double distance = (truth - polynomial.On(lower, upper, from)).RealSizes().Greatest / least,
            error = distance + (polynomial.Roundings(lower, upper, false, from) / least);
        bool IsNear(double end) => !target.Rounds || MeetsAim(polynomial.At(end, from), rest.At(end));
        if (!(error <= target.Rounded && IsNear(lower) && IsNear(upper) && least > 1 / LargestPlainValue && greatest < LargestPlainValue))
        {
            return null;
        }

        // The error is relative to f less its constant term, and so at most that of f plus that of the constant, which is rounded too.
        double absolute =
            constant.Radius.Bound + (4 * Math.Max(target.Tolerance, Wide.Roundoff) * constant.Bound) + (TableTarget.Tiny * Wide.Roundoff);
        PieceKind kind = isSimple ? PieceKind.Polynomial : PieceKind.Power;
        return new(lower, upper, kind, polynomial.Row(target.Bounds(absolute, error)), 1.25 * error)
        {
            Power = isSimple ? 0 : power,
            Gain = target.Gain(error, distance),
        };
    }

    /// <summary>A double at which the function nearly vanishes, in or beside an interval, and from which all distances there are exact.</summary>
    private static double? ZeroNear(Disc disc, double lower, double upper)
    {
        double margin = (upper - lower) / 2;
        (double a, double b) = (lower, upper);
        (Wide atA, Wide atB) = (disc.At(a), disc.At(b));
        for (int steps = 0; steps < 16 && b > lower - margin && b < upper + margin; steps++)
        {
            double next = (b - (atB * (b - a) / (atB - atA))).ToDouble();
            if (next == b || next == a)
            {
                return lower / next is >= 0.5 and <= 2 && upper / next is >= 0.5 and <= 2 ? next : null;
            }

            (a, atA, b, atB) = (b, atB, next, disc.At(next));
        }

        return null;
    }

    /// <summary>Whether a long row is as near to a value as is aimed at, or as the value is known.</summary>
    private bool MeetsAim(Wide fitted, Wide value) => (fitted - value).Middle.Bound <= (target.Aim * value.Bound) + (2 * value.Radius.Bound);

    private FittedPiece? AtZero(double zero, double lower, double upper)
    {
        double radius = Math.Max(zero - lower, upper - zero);
        TaylorModel model = source.Arithmetic.Run(TaylorModel.Of([zero, radius]));
        bool isZero = !model.IsFailed && model.Valuation >= 0 && model[0].Over(model[1]) < 1e-6;
        return isZero ? FitAround(new(zero, radius, model), lower, upper) : null;
    }

    /// <summary>The exponential through the values at both ends, as a row can hold it; null if it leaves the normal numbers.</summary>
    private Growth? GrowthOf(Wide[] nodes, Wide[] values)
    {
        (Wide first, Wide last) = (Wide.Log(Wide.Abs(values[0])), Wide.Log(Wide.Abs(values[^1])));
        Wide log2 = Wide.Log(2),
            unit = target.Rounds ? 1 : log2 / 128;
        if (!(Math.Max(first.Bound, last.Bound) < 1020 * log2.Hi))
        {
            return null;
        }

        // A slope of nothing would be subnormal with the scale in its last bits.
        int scale = (int)Math.Round(((first + last) / (2 * log2)).ToDouble());
        double slope = ((last - first) / (nodes[^1] - nodes[0]) / unit).ToDouble() + 1e-30;
        slope =
            BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(slope) & ~PieceRows.ScaleBits) | ((128L * scale) & PieceRows.ScaleBits));
        return new(slope, slope * unit, scale);
    }

    /// <summary>Interpolates at the inner nodes, tries the two ends, and then proves the bound.</summary>
    private FittedPiece? Prove(Stretch stretch, Wide[] nodes, Wide[] values, Growth? growth)
    {
        source.Work.Spend(growth is null ? 100 : 150);
        (Chart chart, double lower, double upper, Disc? disc) = stretch;

        // The distance from a coarse centre is exact also for the leading part of a logarithm.
        double centre = chart.IsLogarithmic ? Math.Round((lower + upper) * 512) / 1024 : (lower * upper <= 0 ? 0 : (lower + upper) / 2);
        Wide Factor(Wide variable) => growth is null ? 1 : Wide.Exp(growth.Rate * (variable - centre)).Shift(growth.Scale);
        values = [.. values.Select((value, i) => value / Factor(nodes[i]))];
        Wide[] fitted = RowPolynomial.Interpolate(centre, nodes.AsSpan(1, Length).ToArray(), values.Skip(1).Take(Length));
        var polynomial = new RowPolynomial(centre, fitted, (lower, upper), target.Rounds);

        // The kernels' own errors are near the tolerance. A little more costs a short row half an ulp.
        (double expError, double logError) = target.Rounds
            ? (2 * DoubleDouble.ExpError, DoubleDouble.LogError)
            : (PieceRows.QuickExpError, PieceRows.QuickLogError);
        double kernels = growth is null ? 0 : expError + (chart.IsLogarithmic ? growth.Rate.Bound * logError : 0),
            tolerance = target.Rounded * (target.Rounds || growth is null ? 1 : 1.5),
            roundings = polynomial.Roundings(lower, upper, chart.IsLogarithmic);
        bool Holds(Index end) =>
            (((polynomial.At(nodes[end]) - values[end]).Bound + roundings) / values[end].Bound) + kernels < 0.8 * tolerance
            && (!target.Rounds || MeetsAim(polynomial.At(nodes[end]), values[end]));
        if (!Holds(0) || !Holds(^1))
        {
            return null;
        }

        double worst = 0,
            farthest = 0,
            width = Math.Min(chart.IsLogarithmic ? 2.5 : double.MaxValue, Math.Min((upper - lower) / 2, 3 / (growth?.Rate.Bound ?? 0)));
        foreach ((double from, double to, TaylorModel model) in source.Cover(chart, lower, upper, disc, width))
        {
            source.Work.Spend(growth is null ? 150 : 250);
            TaylorModel own = polynomial.On(from, to);
            Wide middle = ((Wide)from + to) * 0.5,
                rise = growth is null ? 0 : growth.Rate * (to - middle);
            TaylorModel difference = growth is null ? model - own : (model / Factor(middle)) - (TaylorModel.Exponential(rise) * own);
            double distance = difference.RealSizes().Greatest * Wide.Exp(rise.Bound).Bound,
                least = own.RealSizes().Least;
            worst = Math.Max(worst, (1.001 * (distance + polynomial.Roundings(from, to, chart.IsLogarithmic)) / least) + kernels);
            farthest = Math.Max(farthest, 1.001 * distance / least);
            if (!(worst <= tolerance))
            {
                return null;
            }
        }

        double[] bounds = target.Bounds(0, worst);
        bounds[0] = growth?.Slope ?? 0;
        PieceKind kind = (growth is null ? PieceKind.Polynomial : PieceKind.Exponential) | (chart.IsLogarithmic ? PieceKind.Logarithmic : 0);
        return new(lower, upper, kind, polynomial.Row(bounds), worst) { Gain = target.Gain(worst, farthest) };
    }

    /// <summary>An interval of a chart, with a model that holds it if one is known.</summary>
    private sealed record Stretch(Chart Chart, double Lower, double Upper, Disc? Disc);

    /// <summary>The factor 2^Scale·exp(Rate·t), and the slope that stands for it in a row.</summary>
    private sealed record Growth(double Slope, Wide Rate, int Scale);
}
