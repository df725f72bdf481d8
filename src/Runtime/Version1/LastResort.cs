using System.ComponentModel;
using PeterO.Numbers;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

public static partial class LastResort
{
    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static double Evaluate(Func<EFloat[], EContext, EFloat> formula, Wide estimate, ReadOnlySpan<double> arguments)
    {
        return Evaluate(InBalls, estimate, arguments, roundedBits: 0);

        Enclosure InBalls(Enclosure x, Enclosure[] parameters)
        {
            EFloat value = formula([.. parameters.Prepend(x).Select(argument => Exact(argument.Value.Midpoint))], EContext.Binary64);
            Ball beyond = value.IsNaN() ? Ball.Undefined : value.Sign * BallMath.PowerOfTwo(Ball.MaxExponent / 4);
            return new(value.IsFinite ? Ball.From(value.ToDouble(), 53) : beyond);
        }

        static EFloat Exact(Rational dyadic) =>
            EFloat.Create(Integers.ToEInteger(dyadic.Numerator), 1 - Integers.ToEInteger(dyadic.Denominator).GetUnsignedBitLengthAsEInteger());
    }
}
