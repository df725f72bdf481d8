using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Evaluators.Models;
using TransseriesDsl.Engine.Evaluators.Pieces;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>Finds pieces that span many periods of an oscillating function, with polynomials for its modulus, its phase and its level.</summary>
internal sealed class WaveFitter(ReferenceValues references, TableTarget target)
{
    /// <summary>Without bounds on its series, a proof takes a model for every three radians. Past this phase it takes too long.</summary>
    private const double LargestProvedPhase = 1100;

    private readonly Dictionary<int, AsymptoticWave?> waves = [];

    /// <summary>The absolute error, relative to the modulus. Calls so near a zero that it counts are declined: one in 2,000 at most.</summary>
    private readonly double tolerance = target.Rounds ? 8 * target.Tolerance : target.Tolerance / 1024;

    /// <summary>An elementary formula needs no wave: its compensated form is as fast.</summary>
    private readonly bool isWorthwhile =
        references.Definition.IsSameEverywhere() && references.Code.Routine.Steps.Any(step => step.Function?.Cost > Cost.Elementary);

    private ModelSource Source => field ??= new(references, 8 * tolerance);

    private WaveArithmetic Harmonics => field ??= new(Source.Arithmetic, references.Definition, references.Context);

    /// <summary>The piece for an interval of arguments, if there is one.</summary>
    /// <param name="lower">Its lower end.</param>
    /// <param name="upper">Its upper end.</param>
    /// <param name="isFar">Whether the phase is so large there that only a wave can serve.</param>
    public FittedPiece? Fit(double lower, double upper, out bool isFar)
    {
        isFar = false;
        int side = Math.Sign(lower);
        if (!waves.TryGetValue(side, out AsymptoticWave? wave))
        {
            waves[side] = wave = isWorthwhile ? AsymptoticWave.Of(references.Definition, side, references.Context) : null;
        }

        double[] nodes = RowPolynomial.Nodes(lower, upper, RowPolynomial.Length(isLong: true));
        if (wave?.At(nodes) is not { } values
            || !values.All(value => value.Modulus.Bound is > 1e-100 and < 1e100 && value.Phase.IsFinite && value.Level.IsFinite))
        {
            return null;
        }

        references.Context.Work.Spend(500);
        double centre = (lower + upper) / 2;
        RowPolynomial Through(IEnumerable<Wide> own) =>
            new(centre, RowPolynomial.Interpolate(centre, [.. nodes.Select(x => (Wide)x)], own), (lower, upper), isLong: true);
        var form = new Form(Through(values.Select(v => v.Modulus)), Through(values.Select(v => v.Phase)), Through(values.Select(v => v.Level)));
        (double least, double greatest) = form.Modulus.On(lower, upper).RealSizes();
        double phase = form.Phase.On(lower, upper).RealSizes().Greatest,
            clearance = form.Level.On(lower, upper).RealSizes().Least - greatest,
            allowed = Math.Max(tolerance * least, target.Tolerance * clearance / 2),
            roundings =
                (greatest * (form.Phase.Roundings(lower, upper, false) + (DoubleDouble.ReductionError * phase)
                    + (wave.IsRaised ? DoubleDouble.SinError : 0)))
                + form.Modulus.Roundings(lower, upper, false)
                + form.Level.Roundings(lower, upper, false);
        isFar = phase > LargestProvedPhase;

        // An interpolant is worst at the ends. Two arguments a quarter period apart show the error of both modulus and phase.
        double quarter = Math.Min(upper - lower, 1.57 * (nodes[^1] - nodes[0]) / (values[^1].Phase - values[0].Phase).Bound);
        double Miss(double x) => (Source.Value(x) - form.At(x)).Bound;
        double sampled = 2 * (Math.Max(Miss(lower) + Miss(lower + quarter), Miss(upper) + Miss(upper - quarter)));
        if (!(sampled + roundings <= allowed) || (target.Rounds && !isFar && sampled > allowed / 8) || phase > DoubleDouble.LargestAngle)
        {
            return null;
        }

        double distance = AtOnce(form, lower, upper);
        distance = distance + roundings <= allowed || isFar ? distance : Distance(form, lower, upper, 1.6 * quarter, allowed);
        double absolute = 1.001 * (roundings + distance);
        if (!(absolute <= allowed))
        {
            return null;
        }

        // Nearly all of the tolerance is left for the absolute error.
        double[] bounds = target.Rounds ? [absolute, 2 * DoubleDouble.SinError] : [absolute / target.Tolerance, 0];
        double[] rows = [.. form.Modulus.Row(bounds), .. form.Phase.Row(0, 0), .. wave.IsRaised ? form.Level.Row(0, 0) : []];
        return new(lower, upper, wave.IsRaised ? PieceKind.RaisedWave : PieceKind.Wave, rows, 1.01 * target.Tolerance)
        {
            Gain = target.Gain(absolute, 1.001 * distance),
        };
    }

    /// <summary>The proved distance of the function from a form, from models of the factors of their harmonics.</summary>
    private double AtOnce(Form form, double lower, double upper)
    {
        TaylorModel phase = form.Phase.On(lower, upper);
        Wide middle = ((Wide)lower + upper) * 0.5;
        return Harmonics.Distance(references.Code.Routine, TaylorModel.Of([middle, upper - middle]), form.Modulus.On(lower, upper), phase,
            form.Level.On(lower, upper));
    }

    /// <summary>The proved distance of the function from a form, or something above a limit.</summary>
    private double Distance(Form form, double lower, double upper, double width, double limit)
    {
        double worst = 0;
        foreach ((double from, double to, TaylorModel model) in Source.Cover(Chart.Argument, lower, upper, null, width))
        {
            Source.Work.Spend(350);
            TaylorModel wave = form.Modulus.On(from, to) * Source.Arithmetic.Apply(Builtins.Sin, form.Phase.On(from, to));
            worst = Math.Max(worst, (model - wave - form.Level.On(from, to)).RealSizes().Greatest);
            if (!(worst <= limit))
            {
                break;
            }
        }

        return worst;
    }

    private sealed record Form(RowPolynomial Modulus, RowPolynomial Phase, RowPolynomial Level)
    {
        public Wide At(double x) => (Modulus.At(x) * Wide.Sin(Phase.At(x))) + Level.At(x);
    }
}
