using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>Signs and constant powers of a series, which are the operations that depend on its first term.</summary>
/// <param name="field">Builds the nodes.</param>
/// <param name="constants">Gives the signs and the powers of constants.</param>
/// <param name="avoidsDivision">Whether a recurrence that divides by the index is worth a product to avoid.</param>
internal sealed class SeriesPowers(SeriesField field, SeriesConstants constants, bool avoidsDivision)
{
    /// <summary>From this degree on, a power of a polynomial is better known by its recurrence than by its terms.</summary>
    private const int LongPower = 64;

    /// <summary>The highest root of t worth taking: a program in that root does this many times the work of its linear steps.</summary>
    public const int RamificationLimit = 12;

    private static readonly Rational Half = new(1, 2);

    private readonly Dictionary<(Laurent Unit, Element Exponent), Laurent> known = [];

    /// <summary>After a power was declined for a fractional valuation: the root of t in which it has none.</summary>
    public int MissingRoot { get; private set; } = 1;

    /// <summary>The sign for small t on the given side of 0.</summary>
    public int Sign(Laurent u, int side)
    {
        (Element first, int power) = field.Leading(u);
        return constants.Sign(first) * (power % 2 == 0 ? 1 : side);
    }

    /// <summary>A power. Unless the exponent is an integer, the base must be positive on the given side of 0.</summary>
    public Laurent Power(Laurent u, Element exponent, int side)
    {
        bool isInteger = exponent.IsRational && exponent.Rational.IsInteger;
        Rational size = exponent.Rational.Abs();
        int degree = u.IsFraction ? u.Fraction.Numerator.Degree + u.Fraction.Denominator.Degree - Math.Abs(u.Fraction.Valuation) : 0;
        if (isInteger && size <= 1 << 30 && (avoidsDivision || size * degree <= LongPower))
        {
            // The expander has the last word on 0^0.
            DeclinedException.Unless(!size.IsZero || Sign(u, side) != 0);
            return field.Power(u, (int)exponent.Rational.Numerator);
        }

        (Element first, int valuation) = field.Leading(u);
        Element order = exponent * valuation;
        DeclinedException.Unless(order.IsRational && order.Rational.Abs() <= IntegerPolynomial.DegreeLimit && (isInteger || Sign(u, side) > 0));
        if (!order.Rational.IsInteger)
        {
            MissingRoot = order.Rational.Denominator <= RamificationLimit ? (int)order.Rational.Denominator : 1;
            throw new DeclinedException();
        }

        int power = (int)order.Rational.Numerator;
        Element factor = isInteger
            ? constants.Power(first, exponent)
            : constants.Power(first * constants.Sign(first), exponent) * (power % 2 == 0 ? 1 : side);
        return UnitPower(u.Times(1 / first).Raise(-valuation), exponent).Times(factor).Raise(power);
    }

    /// <summary>A power of a series that starts with 1.</summary>
    private Laurent UnitPower(Laurent unit, Element exponent)
    {
        if (unit.Constant is not null || known.ContainsKey((unit, exponent)))
        {
            return unit.Constant is null ? known[(unit, exponent)] : unit;
        }

        // A square root takes one square; the differential equation takes two products, or none for a rational function.
        Rational size = exponent.Rational.Abs();
        bool isHalfOdd = exponent.IsRational && size.Denominator == 2 && size < LongPower;
        bool prefersSquare = avoidsDivision || (!unit.HasNoNode && size < 1);
        LinearNode power = field.Declare("a power", unit.IsOpen, Element.One).Captioned(text => SeriesCaptions.Power(text.Of(unit), exponent));
        power.Name = size == Half ? "root" : "power";
        if (!isHalfOdd || !prefersSquare)
        {
            field.DefineByDerivative(power, Rate(unit, exponent, power));
        }
        else if (exponent.Rational == Half)
        {
            // The root s = 1 + t r follows from 2 s = u + 1 - t^2 r^2.
            SeriesNode tail = field.Tail(power);
            power.Summands = [new(Half, field.Store(unit, 0), 0), new(-Half, field.Product(tail, tail), 2)];
        }
        else
        {
            return field.Power(UnitPower(unit, Half), (int)exponent.Rational.Numerator);
        }

        return known[(unit, exponent)] = power;
    }

    private Laurent Rate(Laurent unit, Element exponent, Laurent power) =>
        field.Divide(field.Multiply(field.Derivative(unit), power), unit).Times(exponent);
}
