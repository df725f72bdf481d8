using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>Enclosures of waves, given an enclosure of the angle of each power of a phase atom.</summary>
internal sealed class WaveValues(Field field, int bits, Func<PhaseAtom, Exponent, Ball> angle)
{
    /// <summary>Enough points to meet both signs of a wave that has each on a twentieth of its period, but once in a hundred.</summary>
    private const int SampleCount = 96;

    private readonly Dictionary<(Atom, Exponent), ComplexBall> powers = [];

    /// <summary>
    /// Values that a wave comes arbitrarily close to, again and again: each phase is almost periodic in its own time, and those times are
    /// independent. They are integers, so they serve an integer variable too.
    /// </summary>
    public static IEnumerable<ComplexBall> Samples(Field field, Element wave)
    {
        const int Bits = 128;
        for (int i = 0; i < SampleCount; i++)
        {
            int step = i;
            yield return new WaveValues(field, Bits, (atom, exponent) =>
            {
                bool isLinear = atom.IsCycle || Cycles.DegreeOf(atom) == 1;
                Rational time = step * (isLinear ? 7919L : 104729L + (1009L * field.Waves.Phases.TakeWhile(other => other != atom).Count() * step));

                // A multiple of π would take few values at the integers, so a real variable gets a fraction too.
                time += field.Waves.Within(wave).Any(Cycles.IsCycle) ? 0 : new Rational(step * 6181 % 10007, 10007);
                return field.Constants.Numerics.Evaluate(exponent.Value * time * (atom.IsCycle ? 2 * field.Constants.Pi : 1), Bits);
            }).Of(wave);
        }
    }

    /// <summary>The value at an argument of the user's variable.</summary>
    public static System.Numerics.Complex At(Field field, Element wave, double x)
    {
        // A phase at a double may have a thousand bits before the point, or many more if it is an exponential.
        for (int bits = 128; bits <= ConstantNumerics.MaxBits && !double.IsNaN(x - x); bits *= 4)
        {
            Ball offset = Ball.From(x, bits) - field.Constants.Numerics.Evaluate(field.Point ?? Element.Zero, bits);
            var point = new PointValue(field, field.Side * (field.Point is null ? offset : 1 / offset));
            ComplexBall value = new WaveValues(field, bits, (atom, exponent) => point.Of(exponent.Value * atom.Phase)).Of(wave);
            long scale = Math.Max(Math.Max(value.Re.UpperExponent, value.Im.UpperExponent), -bits / 4);
            if (value.IsFinite && Math.Max(value.Re.Error.UpperExponent, value.Im.Error.UpperExponent) < scale - 60)
            {
                return value.ToComplex();
            }
        }

        return new(double.NaN, double.NaN);
    }

    public ComplexBall Of(Element wave) =>
        wave.Denominator.Factors.Aggregate(Of(wave.Numerator), (quotient, factor) => quotient / Of(factor.Base).Pow(factor.Power));

    private ComplexBall Of(Polynomial wave)
    {
        ComplexBall sum = Ball.From(0, bits);
        foreach ((PowerProduct product, Rational coefficient) in wave.Terms)
        {
            field.Work.Spend((1 + product.Factors.Length) * (8 + (bits >> 4)));
            sum += product.Factors.Aggregate((ComplexBall)Ball.From(coefficient, bits), (term, factor) => term * Of(factor.Atom, factor.Exponent));
        }

        return sum;
    }

    private ComplexBall Of(Atom atom, Exponent exponent)
    {
        if (!powers.TryGetValue((atom, exponent), out ComplexBall power))
        {
            field.Work.Spend(atom.Level is null ? 8 : 2 * bits);
            powers[(atom, exponent)] = power = atom switch
            {
                PhaseAtom phase => ComplexBall.Cis(angle(phase, exponent)),
                WaveFunction function => Of(function, exponent),
                _ => ComplexConstants.Evaluate(field, atom.Pow(exponent), bits),
            };
        }

        return power;
    }

    private ComplexBall Of(WaveFunction function, Exponent exponent)
    {
        ComplexBall argument = Of(function.Argument);
        return function.Kind switch
        {
            WaveKind.Exp => (argument * field.Constants.Numerics.Evaluate(exponent.Value, bits)).Exp(),
            WaveKind.Radical => (argument.Log() * field.Constants.Numerics.Evaluate(exponent.Value, bits)).Exp(),
            WaveKind.Log => argument.Log().Pow((int)exponent.Rational.Numerator),
            _ => ((ComplexBall)BallMath.Atan(argument.Re)).Pow((int)exponent.Rational.Numerator),
        };
    }
}
