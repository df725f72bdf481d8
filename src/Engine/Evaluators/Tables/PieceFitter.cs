using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Evaluators.Models;
using TransseriesDsl.Engine.Functions;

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
            if (variation < 2 && isPlain && Prove(PieceKind.Polynomial, chart, variables, values, disc, lower, upper) is { } plain)
            {
                return plain;
            }

            Wide[] logarithms = !isPlain || variation > Math.Max(0.5, SteepestPower * octaves) ? [.. values.Select(value => Wide.Log(Wide.Abs(value)))] : [];
            PieceKind kind = values[0].Hi > 0 ? PieceKind.Exponential : PieceKind.NegativeExponential;
            if (logarithms.Length > 0 && logarithms.All(log => log.Bound < 1.25 * target.LargestLogarithm))
            {
                return Prove(kind, chart, variables, logarithms, disc, lower, upper) ?? NearZero();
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
        var polynomial = new RowPolynomial(centre, isSimple ? [constant, .. fitted] : fitted, target.Rounds);
        TaylorModel truth = rest.Model.IsFailed ? rest.Model : rest.On(lower, upper);
        (double least, double greatest) = truth.RealSizes();
        double error = ((truth - polynomial.On(lower, upper, from)).RealSizes().Greatest + polynomial.Roundings(lower, upper, false, from)) / least;
        if (!(error <= target.Tolerance && least > 1 / LargestPlainValue && greatest < LargestPlainValue))
        {
            return null;
        }

        // The error is relative to f less its constant term, and so at most that of f plus that of the constant.
        double absolute = constant.Radius.Bound + (2 * target.Tolerance * constant.Bound) + (TableTarget.Tiny * Wide.Roundoff);
        PieceKind kind = isSimple ? PieceKind.Polynomial : PieceKind.Power;
        return new(lower, upper, kind, polynomial.Row(target.Bounds(absolute, error)), 1.25 * error) { Power = isSimple ? 0 : power };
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

    private FittedPiece? AtZero(double zero, double lower, double upper)
    {
        double radius = Math.Max(zero - lower, upper - zero);
        TaylorModel model = source.Arithmetic.Run(TaylorModel.Of([zero, radius]));
        bool isZero = !model.IsFailed && model.Valuation >= 0 && model[0].Over(model[1]) < 1e-6;
        return isZero ? FitAround(new(zero, radius, model), lower, upper) : null;
    }

    /// <summary>The distance of a function from an exponential, relative to that. A logarithm's model would lose far more digits.</summary>
    private double FromExponential(TaylorModel function, TaylorModel exponent)
    {
        Wide middle = exponent[0].Middle;
        TaylorModel difference = (function * Wide.Exp(-middle)) - source.Arithmetic.Apply(Builtins.Exp, exponent - middle);
        return difference.RealSizes().Greatest * Wide.Exp((exponent - middle).RealSizes().Greatest).Bound;
    }

    /// <summary>Interpolates at the inner nodes, tries the two ends, and then proves the bound.</summary>
    private FittedPiece? Prove(PieceKind kind, Chart chart, Wide[] nodes, Wide[] values, Disc? disc, double lower, double upper)
    {
        source.Work.Spend(100);
        bool isPlain = kind == PieceKind.Polynomial;
        double centre = lower * upper <= 0 ? 0 : (lower + upper) / 2;
        var polynomial = new RowPolynomial(centre, RowPolynomial.Interpolate(centre, nodes.AsSpan(1, Length).ToArray(), values.Skip(1).Take(Length)), target.Rounds);

        // A kernel's own error is near the tolerance of correct rounding, which costs only more calls in doubt.
        double tolerance = target.Tolerance * (target.Rounds && chart.IsLogarithmic ? 8 : 1),
            kernel = isPlain ? 0 : DoubleDouble.ExpError,
            roundings = polynomial.Roundings(lower, upper, chart.IsLogarithmic);
        bool Holds(Index end) => ((polynomial.At(nodes[end]) - values[end]).Bound + roundings) / (isPlain ? values[end].Bound : 1) + kernel < 0.8 * tolerance;
        if (!Holds(0) || !Holds(^1))
        {
            return null;
        }

        double worst = 0,
            width = Math.Min(chart.IsLogarithmic ? 2.5 : double.MaxValue, (upper - lower) / Math.Max(2, isPlain ? 0 : (values[0] - values[^1]).Bound / 3));
        foreach ((double from, double to, TaylorModel model) in source.Cover(chart, lower, upper, disc, width))
        {
            source.Work.Spend(200);
            TaylorModel fitted = polynomial.On(from, to);
            roundings = polynomial.Roundings(from, to, chart.IsLogarithmic);
            double error = isPlain
                ? ((model - fitted).RealSizes().Greatest + roundings) / model.RealSizes().Least
                : FromExponential(kind == PieceKind.Exponential ? model : -model, fitted) + roundings;
            worst = Math.Max(worst, (1.001 * error) + kernel);
            if (!(worst <= tolerance))
            {
                return null;
            }
        }

        // The correction of an exponential may underflow.
        return new(lower, upper, kind, polynomial.Row(target.Bounds(isPlain || !target.Rounds ? 0 : 4 * double.Epsilon, worst)), worst);
    }
}
