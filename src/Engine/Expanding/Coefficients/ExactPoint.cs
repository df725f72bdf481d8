using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>A point of the complex plane, exactly and as a double.</summary>
/// <param name="Value">The point.</param>
/// <param name="Modulus">Its modulus.</param>
/// <param name="Angle">Its argument.</param>
/// <param name="Nearby">The point to within 1e-15 of its modulus; NaN if it depends on a parameter.</param>
internal sealed record ExactPoint(Element Value, Element Modulus, Element Angle, Complex Nearby)
{
    /// <summary>A zero that was found in doubles is this close to the true one, even if it is double.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>The work for one guess.</summary>
    private const long Allowance = 300_000;

    public static ExactPoint Origin { get; } = new(0, 0, 0, 0);

    public bool IsPositive => Angle.IsSyntacticZero;

    /// <summary>The zero of a formula near a double, if it is real or one of the guesses proves to be it.</summary>
    public static ExactPoint? Identify(Interpreter interpreter, Formula formula, Complex near)
    {
        Tower tower = interpreter.Tower;
        var isolation = new RootIsolation(interpreter);
        if (Math.Abs(near.Imaginary) < Tolerance * near.Magnitude)
        {
            return RealZero(isolation, formula, near.Real) is { } zero ? Polar(tower, tower.Abs(zero), near.Real < 0 ? tower.Constants.Pi : 0) : null;
        }

        return Guesses(tower, isolation, formula, near)
            .Select(guess => tower.Attempt(Allowance, guess))
            .FirstOrDefault(point =>
                point is not null && tower.Attempt(Allowance, () => isolation.ValueAt(formula, point.Value) is { } value && tower.Field.IsZero(value))
            );
    }

    /// <summary>The zeros other than 0 of a real polynomial of at most the second degree.</summary>
    public static ExactPoint[] ZerosOf(Tower tower, Element[] p)
    {
        ExactPoint Real(Element zero) => Polar(tower, tower.Abs(zero), tower.Field.Sign(zero) < 0 ? tower.Constants.Pi : 0);
        if (p.Length < 3 || tower.Field.IsZero(p[0]))
        {
            return p.Length < 2 || tower.Field.IsZero(p[^2]) ? [] : [Real(-p[^2] / p[^1])];
        }

        (Element middle, Element product) = (-p[1] / (2 * p[2]), p[0] / p[2]);
        Element spread = middle.Pow(2) - product;
        if (tower.Field.Sign(spread) >= 0)
        {
            return [Real(middle - tower.ExpLog.Sqrt(spread)), Real(middle + tower.ExpLog.Sqrt(spread))];
        }

        tower.RequireWaves("the coefficients oscillate, since a singularity lies off the real axis");
        Element value = middle + (tower.ExpLog.Sqrt(-spread) * tower.Constants.I);
        ExactPoint upper = Of(tower, value, tower.ExpLog.Sqrt(product), ComplexConstants.Parts(ComplexConstants.Log(tower.Field, value)).Im);
        return [upper, upper.Conjugate()];
    }

    public ExactPoint Conjugate() => new(ComplexConstants.Conjugate(Value), Modulus, -Angle, Complex.Conjugate(Nearby));

    /// <summary>The variable as it tends here from the origin's side, with 1/X for the distance of their logarithms.</summary>
    public Element Approach(Tower tower) =>
        Value.IsSyntacticZero ? 1 / (Element)tower.Field.X : Value * tower.ExpLog.Exp(-1 / (Element)tower.Field.X);

    /// <summary>The point to the power -X, for an integer X.</summary>
    public Element InversePower(Tower tower) =>
        tower.Oscillation.OverIntegers(() =>
            tower.ExpLog.Pow(Modulus, -(Element)tower.Field.X) * tower.ExpLog.Exp(IsPositive ? 0 : -tower.Constants.I * Angle * tower.Field.X)
        );

    public static ExactPoint Polar(Tower tower, Element modulus, Element angle)
    {
        Element turn = angle.IsSyntacticZero ? 1 : angle.Equals(tower.Constants.Pi) ? -1 : ComplexConstants.Cis(tower.Field, angle);
        return Of(tower, modulus * turn, modulus, angle);
    }

    private static ExactPoint Of(Tower tower, Element value, Element modulus, Element angle) =>
        new(value, modulus, angle, value.IsParametric ? double.NaN : ComplexConstants.Evaluate(tower.Field, value, 128).ToComplex());

    private static Element? RealZero(RootIsolation isolation, Formula formula, double near)
    {
        // Short ends, because a zero with no closed form is printed with them.
        Rational step = ((Rational)10).Pow((int)Math.Floor(Math.Log10(Math.Abs(near))) - 3);
        var steps = (BigInteger)Math.Round(near / step.ToDouble());
        return isolation.Zeros(formula, (steps - 1) * step, (steps + 1) * step)?.Zeros is [var only] ? only : null;
    }

    /// <summary>Points on a regular polygon, zeros of quadratics, and the poles of the circular and exponential functions.</summary>
    private static IEnumerable<Func<ExactPoint>> Guesses(Tower tower, RootIsolation isolation, Formula formula, Complex near)
    {
        ConstantField constants = tower.Constants;
        Rational? turn = Fraction(near.Phase / Math.PI),
            norm = Fraction(near.Magnitude * near.Magnitude);
        if (turn is { } part)
        {
            IEnumerable<Element?> Moduli()
            {
                yield return norm is { } square ? constants.Sqrt(square) : null;
                yield return Fraction(near.Magnitude / Math.PI) is { } multiple ? multiple * constants.Pi : null;
                yield return RealZero(isolation, formula, near.Magnitude);
                yield return -(RealZero(isolation, formula, -near.Magnitude) ?? 0) is { IsSyntacticZero: false } mirrored ? mirrored : null;
            }

            foreach (Element modulus in Moduli().OfType<Element>())
            {
                yield return () => Polar(tower, modulus, part * constants.Pi);
            }
        }

        if (norm is { } product && Fraction(near.Real) is { } re && product > re * re)
        {
            yield return () =>
            {
                Element value = re + (Math.Sign(near.Imaginary) * constants.Sqrt(product - (re * re)) * constants.I);
                return Of(tower, value, constants.Sqrt(product), ComplexConstants.Parts(ComplexConstants.Log(tower.Field, value)).Im);
            };
        }
    }

    /// <summary>The first convergent of the continued fraction that agrees with a double, if its denominator is small.</summary>
    private static Rational? Fraction(double value)
    {
        (long p, long q, long lastP, long lastQ) = (1, 0, 0, 1);
        for (double rest = value; Math.Abs(rest) < 1e6; rest = 1 / (rest - Math.Floor(rest)))
        {
            (p, q, lastP, lastQ) = (((long)Math.Floor(rest) * p) + lastP, ((long)Math.Floor(rest) * q) + lastQ, p, q);
            if (q > 1000 || Math.Abs(value - ((double)p / q)) < Tolerance * Math.Max(1, Math.Abs(value)))
            {
                return q > 1000 ? null : new Rational(p, q);
            }
        }

        return null;
    }
}
