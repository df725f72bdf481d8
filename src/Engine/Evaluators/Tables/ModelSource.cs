using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Evaluators.Models;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>Gives the values of an evaluator's function that suggest pieces, and the Taylor models that prove them.</summary>
internal sealed class ModelSource(ReferenceValues references, double tolerance)
{
    /// <summary>A tail this many bits under the tolerance leaves room for values that vary by e^8 over a disc.</summary>
    private const int TailBits = 14;

    private readonly Magnitude allowed = Majorant.SizeOf(tolerance);
    private readonly Dictionary<(double, double), Wide> values = [];
    private readonly Dictionary<Piece, (CompiledRoutine Values, ModelArithmetic Models)> compiled = [];
    private readonly Dictionary<double, int?> valuations = [];

    public ModelArithmetic Arithmetic { get; } = new(references.Definition, references.Code.Routine, references.Context);

    /// <summary>The discs that one proof may take. A thousand take a tenth of a second.</summary>
    public int MostDiscs { get; set; } = 1000;

    /// <summary>Expansions with proved remainders. Where the formula cancels or has steep parts, they have far wider models.</summary>
    public IReadOnlyList<Piece> Expansions { get; init; } = [];

    /// <summary>Set when a proof is given up for needing more.</summary>
    public bool WasTooDear { get; set; }

    public Work Work => references.Context.Work;

    /// <summary>The value at an exact argument.</summary>
    public Wide Value(Wide x)
    {
        if (!values.TryGetValue((x.ToDouble(), x.Lo), out Wide value))
        {
            value = SharpValues.Of(references.Code, x, references.Context)[0];
            Wide sum = !IsSharp(value) && ExpansionOn(x) is { } expansion ? expansion.Values.Run([x]) : value;
            values[(x.ToDouble(), x.Lo)] = value = IsSharp(sum) ? sum : value;
        }

        return value;
    }

    public bool IsSharp(Wide value) => value.HasSign && value.IsFinite && value.Error <= tolerance / 16 * Math.Abs(value.Hi);

    /// <summary>The function over an interval, if one model is accurate there.</summary>
    public Disc? Over(Chart chart, double lower, double upper)
    {
        Disc variable = chart.Over(lower, upper);
        Disc? By(ModelArithmetic? arithmetic) =>
            arithmetic?.Run(variable.Model) is { Valuation: >= 0 } model && IsAccurate(model, TailBits) ? variable with { Model = model } : null;
        return By(Arithmetic) ?? By(ExpansionOn(Wide.Hull(chart.Near(lower - 1e-11).Argument, chart.Near(upper + 1e-11).Argument))?.Models);
    }

    /// <summary>The function around an argument at which it may have a zero, a pole or a removable singularity.</summary>
    public Disc? Around(double point, double radius)
    {
        TaylorModel model = Arithmetic.Run(TaylorModel.Of([point, radius]), needsCoefficients: true);

        // A first coefficient that only rounding keeps from zero is dropped if the exact expansion starts later.
        if (model.Terms.Length > 1 && !model.Terms[0].HasSign && ValuationAt(point) is { } valuation && valuation > model.Valuation)
        {
            model = model.From(valuation) * TaylorModel.Of([1], valuation: valuation);
        }

        return IsAccurate(model, TailBits / 2) ? new(point, radius, model) : null;
    }

    /// <summary>Models of the parts of an interval, from left to right, each as wide as it can be. A failed one ends them.</summary>
    public IEnumerable<(double Lower, double Upper, TaylorModel Model)> Cover(Chart chart, double lower, double upper, Disc? whole, double firstWidth)
    {
        if (whole is not null)
        {
            yield return (lower, upper, whole.On(lower, upper));
            yield break;
        }

        double width = firstWidth;
        for (int tries = 0; lower < upper; tries++)
        {
            double end = lower + width >= upper - (width / 16) ? upper : lower + width;
            if (tries > MostDiscs || width * MostDiscs < upper - lower)
            {
                WasTooDear = true;
                yield return (lower, upper, TaylorModel.Failed);
                yield break;
            }

            if (Over(chart, lower, end) is not { } disc)
            {
                width = (end - lower) * 0.6;
                continue;
            }

            yield return (lower, end, disc.On(lower, end));

            // The tail grows by a bit for each 1/38 of width.
            long spareBits = disc.Model.Tail.IsZero ? 64 : (disc.Model.Norm * allowed).Exponent - disc.Model.Tail.Exponent - TailBits - 3;
            (lower, width) = (end, width * (1 + (Math.Max(0, Math.Min(64, spareBits)) / 48.0)));
        }
    }

    /// <summary>The expansion whose range holds some arguments.</summary>
    private (CompiledRoutine Values, ModelArithmetic Models)? ExpansionOn(Wide arguments)
    {
        if (Expansions.FirstOrDefault(own => (arguments - own.Lower).IsPositive && (own.Upper - arguments).IsPositive) is not { } piece)
        {
            return null;
        }

        return compiled.TryGetValue(piece, out var known)
            ? known
            : compiled[piece] = (new(piece.Routine, references.Context), new(references.Definition, piece.Routine, references.Context));
    }

    private bool IsAccurate(TaylorModel model, int tailBits) =>
        !model.IsFailed && !(model.Tail.Scale(tailBits) + model.Noise.Scale(4) > model.Norm * allowed);

    /// <summary>The exact order of the function at a point where a model has shown it meromorphic.</summary>
    private int? ValuationAt(double point)
    {
        if (!valuations.TryGetValue(point, out int? valuation))
        {
            Definition moved = references.Definition.Moved(new Point(new Number(Ball.From(point, 53).Midpoint), 1));
            valuations[point] = valuation =
                references.Definition.IsSameEverywhere() && references.Context.TryExpand(moved, 1, 64) is { IsLaurent: true, Terms: [var first, ..] }
                    ? first.Powers.Values.Sum(power => (int)power.Numerator)
                    : null;
        }

        return valuation;
    }
}
