using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators.Models;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Remainders;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>Cosine·cos(k·φ) + Sine·sin(k·φ), for the multiple k of a phase φ.</summary>
internal sealed record WaveTerm(int Multiple, TaylorModel Cosine, TaylorModel Sine);

/// <summary>
/// Runs a routine on sums of harmonics of one phase, whose factors are Taylor models. The factors are smooth, so one model spans any
/// number of periods. A special function that oscillates enters by its asymptotic series, with the bound on their remainders.
/// </summary>
internal sealed class WaveArithmetic(ModelArithmetic models, Definition definition, EvaluatorContext context) : Arithmetic<WaveTerm[]>
{
    /// <summary>The phase of a fitted wave is this multiple of φ, so that it may be that of a product of two waves.</summary>
    private const int Fitted = 2;

    /// <summary>A part that oscillates faster than this would not cancel.</summary>
    private const int HighestMultiple = 16;

    private static readonly TaylorModel Zero = (Wide)0;

    private readonly Dictionary<(Function, Rational?, int Side), AsymptoticWave?> waves = [];
    private readonly Dictionary<TaylorModel, Rational> fractions = [];
    private TaylorModel phase = TaylorModel.Failed;

    /// <summary>A bound on the distance of a routine from level + modulus·sin(angle), over the interval of a variable's model.</summary>
    public double Distance(Routine routine, TaylorModel variable, TaylorModel modulus, TaylorModel angle, TaylorModel level)
    {
        phase = angle * (Wide)(1.0 / Fitted);
        WaveTerm[] value = new RoutineInterpreter(routine).Run(this, [Plain(variable)], [])[0];
        return Add(value, Negate([new(0, level, Zero), new(Fitted, Zero, modulus)]))
            .Sum(term => term.Cosine.RealSizes().Greatest + term.Sine.RealSizes().Greatest);
    }

    protected override WaveTerm[] Negate(WaveTerm[] a) => [.. a.Select(term => new WaveTerm(term.Multiple, -term.Cosine, -term.Sine))];

    protected override WaveTerm[] Add(WaveTerm[] a, WaveTerm[] b) => Gathered(a.Concat(b));

    protected override WaveTerm[] Multiply(WaveTerm[] a, WaveTerm[] b) => Gathered(a.SelectMany(p => b.SelectMany(q => Product(p, q))));

    protected override WaveTerm[] Divide(WaveTerm[] a, WaveTerm[] b) =>
        [.. a.Select(term => new WaveTerm(term.Multiple, models.Quotient(term.Cosine, Smooth(b)), models.Quotient(term.Sine, Smooth(b))))];

    protected override WaveTerm[] Other(Step step, ReadOnlySpan<WaveTerm[]> operands)
    {
        TaylorModel[] v = Array.ConvertAll(operands.ToArray(), Smooth);
        if (step.Function == Builtins.Sin || step.Function == Builtins.Cos || step.Function == Builtins.SinPi || step.Function == Builtins.CosPi)
        {
            bool isSine = step.Function == Builtins.Sin || step.Function == Builtins.SinPi;
            TaylorModel angle = step.Function == Builtins.Sin || step.Function == Builtins.Cos ? v[0] : v[0] * Wide.Acos(-1);
            return Turned(angle, isSine ? Zero : (Wide)1, isSine ? (Wide)1 : Zero);
        }

        if (step.Function is { } function && !v.Any(operand => operand.IsFailed) && WaveOf(function, v) is { } wave)
        {
            TaylorModel[] parts = new RoutineInterpreter(wave.Parts).Run(models, [v[^1]], []);
            return Add(Plain(parts[3]), Turned(parts[0], parts[1] * (Wide)2, parts[2] * (Wide)(-2)));
        }

        TaylorModel model = models.Apply(step, v);
        if (step.Exact is { } fraction && !model.IsFailed)
        {
            fractions[model] = fraction;
        }

        return Plain(model);
    }

    private static WaveTerm[] Plain(TaylorModel a) => [new(0, a, Zero)];

    private static TaylorModel Smooth(WaveTerm[] a) => a is [{ Multiple: 0 } only] ? only.Cosine : TaylorModel.Failed;

    private static WaveTerm[] Gathered(IEnumerable<WaveTerm> terms) =>
        [
            .. terms
                .Select(term => term.Multiple > 0 ? term : new(-term.Multiple, term.Cosine, term.Multiple == 0 ? Zero : -term.Sine))
                .GroupBy(term => term.Multiple)
                .Select(group => group.Aggregate((a, b) => new(a.Multiple, a.Cosine + b.Cosine, a.Sine + b.Sine))),
        ];

    private WaveTerm[] Product(WaveTerm p, WaveTerm q)
    {
        TaylorModel Half(TaylorModel a, TaylorModel b) => models.Product(a, b) * (Wide)0.5;
        (TaylorModel cc, TaylorModel ss) = (Half(p.Cosine, q.Cosine), Half(p.Sine, q.Sine));
        (TaylorModel cs, TaylorModel sc) = (Half(p.Cosine, q.Sine), Half(p.Sine, q.Cosine));
        return [new(p.Multiple + q.Multiple, cc - ss, sc + cs), new(p.Multiple - q.Multiple, cc + ss, sc - cs)];
    }

    /// <summary>a·cos(angle) + b·sin(angle), where the angle is a multiple of the phase plus a rest that varies little.</summary>
    private WaveTerm[] Turned(TaylorModel angle, TaylorModel a, TaylorModel b)
    {
        double multiple = Math.Round((angle[1] / phase[1]).ToDouble());
        if (!(Math.Abs(multiple) <= HighestMultiple))
        {
            return Plain(TaylorModel.Failed);
        }

        TaylorModel rest = angle - (phase * (Wide)multiple),
            cos = models.Apply(Builtins.Cos, rest),
            sin = models.Apply(Builtins.Sin, rest);
        return Gathered([new((int)multiple, models.Product(a, cos) + models.Product(b, sin), models.Product(b, cos) - models.Product(a, sin))]);
    }

    /// <summary>The wave of a function on the side of its argument; null if it has none there, or none with a known bound.</summary>
    private AsymptoticWave? WaveOf(Function function, TaylorModel[] v)
    {
        Rational? order = v.Length == 2 && fractions.TryGetValue(v[0], out Rational fraction) ? fraction : (Rational?)null;
        if ((v.Length > 1 && order is null) || !v[^1].Range.HasSign
            || !PublishedRemainders.HasAlternatingWave(function, order?.ToDouble() ?? 0, AsymptoticWave.Terms))
        {
            return null;
        }

        int side = Math.Sign(v[^1].Range.Hi);
        if (!waves.TryGetValue((function, order, side), out AsymptoticWave? wave))
        {
            Formula call = order is { } nu ? function.Of(nu, new Variable()) : function.Of(new Variable());
            waves[(function, order, side)] = wave = AsymptoticWave.Of(definition.Of(call), side, context);
        }

        return wave;
    }
}
