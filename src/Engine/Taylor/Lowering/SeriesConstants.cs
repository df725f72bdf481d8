using System.Numerics;
using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>The constants of a program: exact where they are plainly rational, else rounded to so many bits, or declined.</summary>
/// <param name="bits">The precision of an approximation; 0 allows none.</param>
/// <param name="work">The budget.</param>
internal sealed class SeriesConstants(int bits, Work work)
{
    private readonly Dictionary<(Legacy?, Rational, Rational), Rational> known = [];
    private int rounded;

    /// <summary>Whether any constant was rounded.</summary>
    public bool IsApproximate => rounded > 0;

    public Rational Value(Legacy function) => Remember((function, 0, 0), new Call(function.New()));

    public Rational Value(Legacy function, Rational argument) =>
        function switch
        {
            Legacy.Exp or Legacy.Cos or Legacy.Cosh or Legacy.Sec or Legacy.Erfc when argument.IsZero => 1,
            Legacy.Log or Legacy.Log2 or Legacy.Log10 or Legacy.Acos or Legacy.Acosh when argument.IsOne => 0,
            Legacy.Expm1
            or Legacy.Log1p
            or Legacy.Sin
            or Legacy.Tan
            or Legacy.Asin
            or Legacy.Atan
            or Legacy.Sinh
            or Legacy.Tanh
            or Legacy.Asinh
            or Legacy.Atanh
            or Legacy.Erf
            or Legacy.Erfi
            or Legacy.LambertW when argument.IsZero => 0,
            Legacy.Factorial when argument.IsInteger && argument.Sign >= 0 && argument <= 1000 => Enumerable
                .Range(1, (int)argument.Numerator)
                .Aggregate(BigInteger.One, (product, k) => product * k),
            _ => Remember((function, argument, 0), new Call(function.New(), new Number(argument))),
        };

    /// <summary>A power of a number that is positive, or not zero if the exponent is an integer.</summary>
    public Rational Power(Rational value, Rational exponent)
    {
        if (value.Abs().IsOne)
        {
            return exponent.Numerator.IsEven ? 1 : value;
        }

        DeclinedException.Unless(exponent.Abs() * value.BitLength <= 1 << 20);
        if (exponent.Denominator <= value.BitLength)
        {
            int degree = (int)exponent.Denominator;
            work.Spend(value.BitLength * value.BitLength / 4096);
            Rational root = degree == 1 ? value : new(Integers.Root(value.Numerator, degree), Integers.Root(value.Denominator, degree));
            if (root.Pow(degree) == value)
            {
                return root.Pow((int)exponent.Numerator);
            }
        }

        return Remember((null, value, exponent), new Power(new Number(value), new Number(exponent)));
    }

    /// <summary>A formula without the variable: exact if its ball is, else rounded.</summary>
    public Rational Approximate(Formula constant)
    {
        try
        {
            return Round(FormulaBalls.Evaluate(constant, Ball.From(0, bits + 64), null, work));
        }
        catch (RefusalException)
        {
            throw new DeclinedException();
        }
    }

    /// <summary>The value of a ball that has 64 bits to spare.</summary>
    private Rational Round(Ball value)
    {
        DeclinedException.Unless(value.IsExactZero || (value.IsFinite && Math.Abs(value.UpperExponent) < 4096));
        if (value.IsExact)
        {
            return value.Midpoint;
        }

        // Each constant gets last bits of its own, so that rounding makes no two equal and none exact.
        DeclinedException.Unless(bits > 0 && value.AccurateBits > bits);
        int scale = bits - (int)value.UpperExponent;
        return ((value.FloorOfMidpoint(scale - 16) << 16) + (2 * rounded++) + 1) * ((Rational)2).Pow(-scale);
    }

    private Rational Remember((Legacy?, Rational, Rational) key, Formula constant) =>
        known.TryGetValue(key, out Rational value) ? value : known[key] = Approximate(constant);
}
