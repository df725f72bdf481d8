using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The elementary functions, in terms of exp, log, powers, sin, cos, atan and signs. On a cut, each takes the value that mpmath does.
/// </summary>
internal sealed class ElementaryFunctions(Tower tower) : FunctionFamily(tower)
{
    private static readonly Rational Third = new(1, 3);

    public override Dictionary<Function, Func<Element[], Element>> Rules =>
        new()
        {
            [Builtins.Pi] = _ => Constants.Pi,
            [Builtins.E] = _ => Constants.Exp(1),
            [Builtins.EulerGamma] = _ => Constants.Of(ConstantKind.EulerGamma),
            [Builtins.ImaginaryUnit] = _ => Constants.I,
            [Builtins.Re] = a => Tower.Complex.Re(a[0]),
            [Builtins.Im] = a => Tower.Complex.Im(a[0]),
            [Builtins.Conj] = a => Tower.Complex.Conjugate(a[0]),
            [Builtins.Arg] = a => Field.IsZero(a[0]) ? Element.Zero : Tower.Complexly(() => Tower.Complex.Im(ExpLog.Log(a[0]))),
            [Builtins.Exp] = a => ExpLog.Exp(a[0]),
            [Builtins.Log] = a => ExpLog.Log(a[0]),
            [Builtins.Sqrt] = a => Sqrt(a[0]),
            [Builtins.Cbrt] = a => Tower.IsComplex ? ExpLog.Pow(a[0], Third) : Field.Sign(a[0]) * ExpLog.Pow(Tower.Abs(a[0]), Third),
            [Builtins.Abs] = a => Tower.Abs(a[0]),
            [Builtins.Sign] = a => Sign(a[0]),
            [Builtins.Floor] = a => Floor(Tower, Tower.Complex.RequireReal(a[0])),
            [Builtins.Mod] = a => Mod(Tower.Complex.RequireReal(a[0]), Tower.Complex.RequireReal(a[1])),
            [Builtins.Sin] = a => Tower.Angles.SinCos(a[0]).Sin,
            [Builtins.Cos] = a => Tower.Angles.SinCos(a[0]).Cos,
            [Builtins.Atan] = a => Tower.Complex.IsRealPart(a[0]) ? Tower.Angles.Atan(a[0]) : I * Logarithms(-I * a[0]),
            [Builtins.Asin] = a => IsOutside(a[0], 1 - a[0].Pow(2)) ? -I * ExpLog.Log((I * a[0]) + ExpLog.Sqrt(1 - a[0].Pow(2))) : Asin(a[0]),
            [Builtins.Coth] = a => Tower.Divide(ExpLog.Exp(2 * a[0]) + 1, ExpLog.Exp(2 * a[0]) - 1),
            [Builtins.Asinh] = a =>
                Tower.Complex.IsRealPart(a[0]) && Tower.Growth(a[0]) > 0 ? Field.Sign(a[0]) * Asinh(Tower.Abs(a[0])) : Asinh(a[0]),
            [Builtins.Acosh] = a => IsOutside(a[0], a[0] - 1) ? ExpLog.Log(a[0] + (ExpLog.Sqrt(a[0] + 1) * ExpLog.Sqrt(a[0] - 1))) : Acosh(a[0]),
            [Builtins.Atanh] = a => Tower.IsComplex ? Logarithms(a[0]) : Atanh(a[0]),
        };

    private Element I => Constants.I;

    public static Element Floor(Tower tower, Element u)
    {
        if (u.Denominator.IsOne && WholePart(u, tower.Constants.Assumptions) is { IsParametric: true } whole)
        {
            return whole + Floor(tower, u - whole);
        }

        if ((tower.Oscillation.Floor(u) ?? Cycles.Pointwise(u, value => Floor(tower, value))) is { } periodic)
        {
            return periodic;
        }

        if (tower.Growth(u) > 0)
        {
            throw tower.Refuse(
                ProblemId.Oscillates,
                $"this jumps for ever, since {tower.Describe(u)} is unbounded",
                "drop the rounding, which changes the value by O(1)"
            );
        }

        Element limit = tower.Field.Expander.BoundedPart(u);
        limit = limit.IsWave ? WaveValues.Samples(tower.Field, limit).First().Re.Midpoint : limit;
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

    /// <summary>The terms of a polynomial that are integers as written.</summary>
    private static Element WholePart(Element u, Assumptions assumptions) =>
        ElementSum.Of(u.Numerator.Terms.Select(term => term.Coefficient * Element.From(term.Product)).Where(assumptions.IsInteger));

    /// <summary>The argument, if the margin is not negative.</summary>
    private Element Require(Element margin, Element argument, string message) =>
        Field.Sign(margin) >= 0 ? argument : throw Tower.Refuse(ProblemId.Undefined, message.Replace("{0}", Tower.Describe(argument)));

    /// <summary>Whether an argument of a complex formula lies outside the real domain, on which the margin is not negative.</summary>
    private bool IsOutside(Element argument, Element margin) => Tower.IsComplex && (!Tower.Complex.IsReal(argument) || Field.Sign(margin) < 0);

    private Element Sqrt(Element u) =>
        ExpLog.Sqrt(Tower.IsComplex ? u : Require(u, u, "the square root is not real: its argument {0} is negative"));

    private Element Sign(Element u) =>
        Cycles.Pointwise(u, Sign) ?? (Tower.Complex.IsRealPart(u) ? Tower.Complex.Sign(u) : Tower.Divide(u, Tower.Abs(u)));

    /// <summary>atanh, by its two logarithms.</summary>
    private Element Logarithms(Element u) => (ExpLog.Log(1 + u) - ExpLog.Log(1 - u)) / 2;

    private Element Asin(Element u)
    {
        Element margin = 1 - u.Pow(2);
        _ = Require(margin, u, "the angle is not real: the argument {0} is not between -1 and 1");
        return Field.IsZero(margin) ? Field.Sign(u) * Constants.Pi / 2 : Tower.Angles.Atan(u * ExpLog.Pow(margin, new Rational(-1, 2)));
    }

    private Element Asinh(Element u) => ExpLog.Log(u + ExpLog.Sqrt(u.Pow(2) + 1));

    private Element Acosh(Element u) => ExpLog.Log(Require(u - 1, u, "acosh is not real: its argument {0} is below 1") + ExpLog.Sqrt(u.Pow(2) - 1));

    private Element Atanh(Element u) =>
        Field.Sign(1 - u.Pow(2)) > 0
            ? Logarithms(u)
            : throw Tower.Refuse(ProblemId.Undefined, $"atanh is not real: its argument {Tower.Describe(u)} is not between -1 and 1");

    private Element Mod(Element dividend, Element divisor)
    {
        Element quotient = Tower.Divide(dividend, divisor);
        return dividend - (divisor * Field.Sign(quotient) * Floor(Tower, Tower.Abs(quotient)));
    }
}
