using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>
/// A function that oscillates with one phase, as level + modulus·sin(phase). Its transseries at an infinity is C + Z·exp(iφ) + the
/// conjugate, and the first terms of C and Z give three smooth functions. They only suggest polynomials, which are then proved.
/// </summary>
internal sealed class AsymptoticWave(CompiledRoutine parts, bool isRaised)
{
    /// <summary>With so many terms for each of the real and imaginary parts, Hankel's series have 70 bits from a phase of 25 on.</summary>
    public const int Terms = 20;

    public bool IsRaised { get; } = isRaised;

    /// <summary>The phase φ, the real and the imaginary part of Z, and C. Each series has twice its next two terms as its error.</summary>
    public Routine Parts => parts.Routine;

    /// <summary>The wave of a formula at one of the infinities; null if it has none, or several.</summary>
    public static AsymptoticWave? Of(Definition definition, int side, EvaluatorContext context) =>
        context.Attempt(32, part =>
        {
            var far = new Definition(definition.Source with { MayOscillate = true }, definition.Variable,
                new Point(null, side))
            { Formula = definition.Formula };
            (Interpreter interpreter, Location home) = DefinitionExpander.Start(far, part);
            Tower tower = interpreter.Tower;
            var harmonics = Waves.Harmonics(DefinitionExpander.Evaluate(interpreter, far.Formula!, home));
            if (harmonics?.Where(term => !term.Harmonic.IsOne).ToArray() is not [var wave, _])
            {
                return null;
            }

            Gate Sum(Element value)
            {
                var series = new TruncatedSeries(DefinitionExpander.Wrap(tower, value), far, Terms + TruncatedSeries.Spare, settles: false, context);
                return series.Truncated(Math.Min(Terms, series.Usable));
            }

            Gate[] parts =
            [
                context.Lower(tower.Formulas.Of(Waves.Angle(wave.Harmonic))),
                Sum(tower.Complex.Re(wave.Factor)),
                Sum(tower.Complex.Im(wave.Factor)),
                Sum(tower.Complex.Re(ElementSum.Of(harmonics.Where(term => term.Harmonic.IsOne).Select(term => term.Factor)))),
            ];
            return new AsymptoticWave(new CompiledRoutine(context.Circuit.ToRoutine(parts), context), !parts[3].Is(0));
        });

    /// <summary>The three functions at arguments so near each other that Z turns by less than a right angle.</summary>
    public (Wide Modulus, Wide Phase, Wide Level)[] At(IEnumerable<double> arguments)
    {
        Wide rightAngle = Wide.Acos(0);
        (Wide Re, Wide Im, Wide Angle)? first = null;
        List<(Wide, Wide, Wide)> values = [];
        foreach (double x in arguments)
        {
            var v = new Wide[4];
            parts.Run([x], v);
            (Wide re, Wide im) = (v[1].Middle, v[2].Middle);
            first ??= (re, im, re.Over(im) > 1
                ? Wide.Atan(im / re) + (re.Hi < 0 ? 2 * rightAngle : 0)
                : (Math.Sign(im.Hi) * rightAngle) - Wide.Atan(re / im));
            (Wide re0, Wide im0, Wide angle0) = first.Value;
            Wide angle = angle0 + Wide.Atan(((im * re0) - (re * im0)) / ((re * re0) + (im * im0)));
            values.Add((2 * Wide.Sqrt((re * re) + (im * im)), v[0] + angle + rightAngle, v[3].Middle));
        }

        return [.. values];
    }
}
