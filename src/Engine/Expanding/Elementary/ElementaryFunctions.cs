using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The elementary functions, in terms of exp, log, powers, sin, cos, atan and signs.</summary>
internal static class ElementaryFunctions
{
    /// <summary>The value, or null if the function is not elementary.</summary>
    public static Element? Apply(Tower tower, Function function, Element[] arguments)
    {
        ExpLog e = tower.ExpLog;
        Field field = tower.Field;
        Element u = arguments.At(0);
        return function switch
        {
            Function.Pi => tower.Constants.Pi,
            Function.E => tower.Constants.Exp(1),
            Function.EulerGamma => tower.Constants.Of(ConstantKind.EulerGamma),
            Function.Exp => e.Exp(u),
            Function.Expm1 => e.Exp(u) - 1,
            Function.Log => e.Log(u),
            Function.Log1p => e.Log(1 + u),
            Function.Log2 => e.Log(u) / e.Log(2),
            Function.Log10 => e.Log(u) / e.Log(10),
            Function.Sqrt => e.Sqrt(Require(tower, u, u, "the square root is not real: its argument {0} is negative")),
            Function.Cbrt => field.Sign(u) * e.Pow(tower.Abs(u), new Rational(1, 3)),
            Function.Abs => tower.Abs(u),
            Function.Sign => field.Sign(u),
            Function.Min => arguments.Aggregate((a, b) => field.Sign(a - b) <= 0 ? a : b),
            Function.Max => arguments.Aggregate((a, b) => field.Sign(a - b) >= 0 ? a : b),
            Function.Floor => Floor(tower, u),
            Function.Ceil => -Floor(tower, -u),
            Function.Mod => Mod(tower, u, arguments[1]),
            Function.Sin => tower.Angles.SinCos(u).Sin,
            Function.Cos => tower.Angles.SinCos(u).Cos,
            Function.Tan => tower.Divide(tower.Angles.SinCos(u).Sin, tower.Angles.SinCos(u).Cos),
            Function.Cot => tower.Divide(tower.Angles.SinCos(u).Cos, tower.Angles.SinCos(u).Sin),
            Function.Sec => tower.Inverse(tower.Angles.SinCos(u).Cos),
            Function.Csc => tower.Inverse(tower.Angles.SinCos(u).Sin),
            Function.Atan => tower.Angles.Atan(u),
            Function.Asin => Asin(tower, u),
            Function.Acos => (tower.Constants.Pi / 2) - Asin(tower, u),
            Function.Sinh => (e.Exp(u) - e.Exp(-u)) / 2,
            Function.Cosh => (e.Exp(u) + e.Exp(-u)) / 2,
            Function.Tanh => (e.Exp(2 * u) - 1) / (e.Exp(2 * u) + 1),
            Function.Coth => tower.Divide(e.Exp(2 * u) + 1, e.Exp(2 * u) - 1),
            Function.Asinh => tower.Growth(u) > 0 ? field.Sign(u) * e.Log(tower.Abs(u) + e.Sqrt(u.Pow(2) + 1)) : e.Log(u + e.Sqrt(u.Pow(2) + 1)),
            Function.Acosh => e.Log(Require(tower, u - 1, u, "acosh is not real: its argument {0} is below 1") + e.Sqrt(u.Pow(2) - 1)),
            Function.Atanh => field.Sign(1 - u.Pow(2)) > 0
                ? (e.Log(1 + u) - e.Log(1 - u)) / 2
                : throw tower.Refuse(ProblemId.Undefined, $"atanh is not real: its argument {tower.Describe(u)} is not between -1 and 1"),
            _ => null,
        };
    }

    /// <summary>The argument, if the margin is not negative.</summary>
    private static Element Require(Tower tower, Element margin, Element argument, string message) =>
        tower.Field.Sign(margin) >= 0 ? argument : throw tower.Refuse(ProblemId.Undefined, message.Replace("{0}", tower.Describe(argument)));

    private static Element Asin(Tower tower, Element u)
    {
        Element margin = 1 - u.Pow(2);
        _ = Require(tower, margin, u, "the angle is not real: the argument {0} is not between -1 and 1");
        return tower.Field.IsZero(margin)
            ? tower.Field.Sign(u) * tower.Constants.Pi / 2
            : tower.Angles.Atan(u * tower.ExpLog.Pow(margin, new Rational(-1, 2)));
    }

    private static Element Mod(Tower tower, Element dividend, Element divisor)
    {
        Element quotient = tower.Divide(dividend, divisor);
        return dividend - (divisor * tower.Field.Sign(quotient) * Floor(tower, tower.Abs(quotient)));
    }

    public static Element Floor(Tower tower, Element u)
    {
        if (tower.Growth(u) > 0)
        {
            throw tower.Refuse(
                ProblemId.Oscillates,
                $"this jumps for ever, since {tower.Describe(u)} is unbounded; drop the rounding, which changes the value by O(1)"
            );
        }

        Element limit = tower.Field.Expander.ConstantPart(u);
        Balls.Ball ball = tower.Constants.Numerics.Evaluate(limit, 96);
        if (!ball.IsFinite || ball.UpperExponent > ConstantNumerics.MaxBits)
        {
            throw tower.Refuse(ProblemId.Limit, "the constant is too large to round");
        }

        // The guess is within one of the answer, and exact signs settle it.
        BigInteger floor = tower.Constants.Numerics.Evaluate(limit, 96 + (int)Math.Max(0, ball.UpperExponent)).Midpoint.Floor() + 1;
        while (tower.Field.Sign(u - (Rational)floor) < 0)
        {
            floor--;
        }

        return tower.Field.Sign(u - (Rational)floor - 1) < 0 ? (Rational)floor : (Rational)floor + 1;
    }
}
