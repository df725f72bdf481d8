using System.Numerics;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>The functions of a series, each by its differential or algebraic equation.</summary>
/// <param name="field">Builds the nodes.</param>
/// <param name="constants">Gives the values at rational points.</param>
/// <param name="avoidsDivision">Whether a recurrence that divides by the index is worth a product to avoid.</param>
internal sealed class SeriesFunctions(SeriesField field, SeriesConstants constants, bool avoidsDivision)
{
    private static readonly Rational Half = new(1, 2);

    private readonly Dictionary<(Legacy, Laurent), Laurent> known = [];

    /// <summary>A function of one argument that is analytic where the argument tends.</summary>
    public Laurent Apply(Legacy function, Laurent u) =>
        known.TryGetValue((function, u), out Laurent? value)
            ? value
            : known[(function, u)] = u.Constant is { } constant ? constants.Value(function, constant) : Build(function, u);

    /// <summary>The sign for small t on the given side of 0.</summary>
    public int Sign(Laurent u, int side)
    {
        (Rational first, int power) = field.Leading(u);
        return power % 2 == 0 ? first.Sign : first.Sign * side;
    }

    /// <summary>A power. Unless the exponent is an integer, the base must be positive on the given side of 0.</summary>
    public Laurent Power(Laurent u, Rational exponent, int side)
    {
        // A long power of a polynomial is better known by its recurrence than by its terms.
        bool isLong =
            u.IsFraction
            && (exponent.Abs() * (u.Fraction.Numerator.Degree + u.Fraction.Denominator.Degree - Math.Abs(u.Fraction.Valuation))) > 64
            && !avoidsDivision;
        if (exponent.IsInteger && !isLong && exponent.Abs() <= 1 << 30)
        {
            // The expander has the last word on 0^0.
            DeclinedException.Unless(!exponent.IsZero || Sign(u, side) != 0);
            return field.Power(u, (int)exponent.Numerator);
        }

        (Rational first, int valuation) = field.Leading(u);
        Rational power = exponent * valuation;
        DeclinedException.Unless(power.IsInteger && power.Abs() <= IntegerPolynomial.DegreeLimit && (exponent.IsInteger || Sign(u, side) > 0));
        Rational factor = exponent.IsInteger
            ? constants.Power(first, exponent)
            : constants.Power(first.Abs(), exponent) * (power.Numerator.IsEven ? 1 : side);
        Laurent unit = u.Times(first.Inverse()).Raise(-valuation);
        Laurent result =
            unit.Constant is not null ? unit
            : exponent.Denominator == 2 && (avoidsDivision || (!unit.IsFraction && exponent.Abs() < 1)) && exponent.Abs() < 64
                ? field.Power(Apply(Legacy.Sqrt, unit), (int)exponent.Numerator)
            : Solve("a power", field.Divide(field.Derivative(unit), unit).Times(exponent), 1, g => g);
        return result.Times(factor).Raise((int)power.Numerator);
    }

    /// <summary>The multiple polylogarithm of an argument that tends to 0, as an iterated integral.</summary>
    public Laurent Polylog(IEnumerable<Rational> indices, Laurent u)
    {
        DeclinedException.Unless(field.AtZero(u).IsZero);
        Laurent du = field.Derivative(u),
            value = 1;
        foreach (Rational index in indices.Reverse())
        {
            value = field.Integral(field.Multiply(value, field.Divide(du, 1 - u)));
            for (int k = 1; k < index; k++)
            {
                value = field.Integral(field.Multiply(value, field.Divide(du, u)));
            }
        }

        return value;
    }

    /// <summary>I_k(u) for a natural k and an argument that tends to 0.</summary>
    public Laurent BesselI(Rational order, Laurent u)
    {
        DeclinedException.Unless(order.IsInteger && order.Abs() <= 1000);
        int k = (int)order.Abs().Numerator;
        LinearNode series = field.Declare(
            "the series of a Bessel function",
            false,
            new Rational(1, Enumerable.Range(1, k).Aggregate(BigInteger.One, (f, i) => f * i))
        );
        series.Summands = [new(RationalFunction.One / new IntegerPolynomial(0, k, 1), series, 1)];
        u = u.Times(Half);
        return field.Multiply(field.Power(u, k), field.Compose(series, field.Power(u, 2)));
    }

    private Laurent Build(Legacy function, Laurent u)
    {
        switch (function)
        {
            case Legacy.Expm1:
                return Apply(Legacy.Exp, u) - 1;
            case Legacy.Log1p:
                return Apply(Legacy.Log, u + 1);
            case Legacy.Log2:
                return Apply(Legacy.Log, u).Times(constants.Value(Legacy.Log, 2).Inverse());
            case Legacy.Log10:
                return Apply(Legacy.Log, u).Times(constants.Value(Legacy.Log, 10).Inverse());
            case Legacy.Cot:
                return field.Divide(Apply(Legacy.Cos, u), Apply(Legacy.Sin, u));
            case Legacy.Coth:
                return field.Divide(Apply(Legacy.Cosh, u), Apply(Legacy.Sinh, u));
            case Legacy.Sec:
                return field.Divide(1, Apply(Legacy.Cos, u));
            case Legacy.Csc:
                return field.Divide(1, Apply(Legacy.Sin, u));
        }

        Rational c = field.AtZero(u);
        Laurent du = field.Derivative(u);
        Laurent Square() => field.Power(u, 2);
        Laurent Primitive(Laurent derivative) => field.Integral(derivative) + constants.Value(function, c);
        Laurent OverRoot(Laurent v) => field.AtZero(v).Sign > 0 ? field.Multiply(du, Power(v, -Half, 1)) : throw new DeclinedException();
        Laurent Gaussian(int sign) =>
            field.Multiply(du, Apply(Legacy.Exp, Square().Times((Rational)sign))).Times(2 / constants.Power(constants.Value(Legacy.Pi), Half));
        return function switch
        {
            Legacy.Exp => Solve("an exponential", du, 1, g => g).Times(constants.Value(function, c)),
            Legacy.Log when c.Sign > 0 => Primitive(field.Divide(du, u)),
            Legacy.Sqrt => SquareRoot(u),
            Legacy.Sin or Legacy.Cos => Rotation(u, du, Legacy.Sin, Legacy.Cos, -1)[function == Legacy.Sin ? 0 : 1],
            Legacy.Sinh or Legacy.Cosh => Rotation(u, du, Legacy.Sinh, Legacy.Cosh, 1)[function == Legacy.Sinh ? 0 : 1],
            Legacy.Tan => Solve("a tangent", du, constants.Value(function, c), g => 1 + field.Power(g, 2)),
            Legacy.Tanh => Solve("a hyperbolic tangent", du, constants.Value(function, c), g => 1 - field.Power(g, 2)),
            Legacy.Atan => Primitive(field.Divide(du, 1 + Square())),
            Legacy.Atanh when c.Abs() < 1 => Primitive(field.Divide(du, 1 - Square())),
            Legacy.Asin => Primitive(OverRoot(1 - Square())),
            Legacy.Acos => Primitive(-OverRoot(1 - Square())),
            Legacy.Asinh => Primitive(OverRoot(1 + Square())),
            Legacy.Acosh when c > 1 => Primitive(OverRoot(Square() - 1)),
            Legacy.Erf => Primitive(Gaussian(-1)),
            Legacy.Erfc => Primitive(-Gaussian(-1)),
            Legacy.Erfi => Primitive(Gaussian(1)),
            Legacy.Ei when !c.IsZero => Primitive(field.Multiply(Apply(Legacy.Exp, u), field.Divide(du, u))),
            Legacy.E1 when c.Sign > 0 => Primitive(-field.Multiply(Apply(Legacy.Exp, -u), field.Divide(du, u))),
            Legacy.LambertW when c.IsZero => LambertW(u),
            _ => throw new DeclinedException(),
        };
    }

    /// <summary>The solution of g' = rate * law(g) with the given constant term.</summary>
    private Laurent Solve(string role, Laurent rate, Rational first, Func<Laurent, Laurent> law)
    {
        LinearNode g = field.Declare(role, rate.IsOpen, first);
        field.DefineByDerivative(g, field.Multiply(rate, law(g)));
        return g;
    }

    private Laurent[] Rotation(Laurent u, Laurent du, Legacy odd, Legacy even, int sign)
    {
        Rational c = field.AtZero(u);
        LinearNode sine = field.Declare("a sine", u.IsOpen, constants.Value(odd, c)),
            cosine = field.Declare("a cosine", u.IsOpen, constants.Value(even, c));
        (Laurent dSine, Laurent dCosine) = (field.Multiply(du, cosine), field.Multiply(du, sine).Times((Rational)sign));
        field.DefineByDerivative(sine, dSine);
        field.DefineByDerivative(cosine, dCosine);
        return [known[(odd, u)] = sine, known[(even, u)] = cosine];
    }

    /// <summary>The root s = 1 + t r of a series that starts with 1, from 2 s = u + 1 - t^2 r^2.</summary>
    private Laurent SquareRoot(Laurent u)
    {
        LinearNode root = field.Declare("a square root", u.IsOpen, 1);
        SeriesNode tail = field.Tail(root);
        root.Summands = [new(Half, field.Store(u, 0), 0), new(-Half, field.Product(tail, tail), 2)];
        return root;
    }

    /// <summary>The fixed point of w = u exp(-w).</summary>
    private Laurent LambertW(Laurent u)
    {
        LinearNode w = field.Declare("Lambert's function", true, 0);
        w.Summands = [new(RationalFunction.One, field.Store(field.Multiply(u, Apply(Legacy.Exp, -(Laurent)w)), 0), 0)];
        return w;
    }
}
