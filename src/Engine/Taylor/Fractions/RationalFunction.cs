using System.Numerics;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>A quotient of coprime integer polynomials, whose denominator has a positive leading coefficient.</summary>
internal sealed record RationalFunction
{
    private RationalFunction(IntegerPolynomial numerator, IntegerPolynomial denominator) => (Numerator, Denominator) = (numerator, denominator);

    public static RationalFunction Zero { get; } = IntegerPolynomial.Zero;

    public static RationalFunction One { get; } = IntegerPolynomial.One;

    public static RationalFunction Variable { get; } = Monomial(1);

    public IntegerPolynomial Numerator { get; }

    public IntegerPolynomial Denominator { get; }

    public bool IsZero => Numerator.IsZero;

    public bool IsConstant => Numerator.Degree <= 0 && Denominator.Degree == 0;

    public int Valuation => Numerator.Valuation - Denominator.Valuation;

    /// <summary>The first coefficient of the expansion at 0.</summary>
    public Rational Leading => new(Numerator[Numerator.Valuation], Denominator[Denominator.Valuation]);

    /// <summary>About the steps that an operation on it costs.</summary>
    public long Cost
    {
        get
        {
            long terms = Numerator.Count + Denominator.Count,
                words = 1 + (Math.Max(Numerator.Bits, Denominator.Bits) / 128);
            return 10 + Numerator.Degree + Denominator.Degree + (terms * terms * words);
        }
    }

    public RationalFunction Derivative =>
        Of((Numerator.Derivative * Denominator) + (Numerator * Denominator.Derivative * -1), Denominator * Denominator);

    public static implicit operator RationalFunction(IntegerPolynomial value) => new(value, IntegerPolynomial.One);

    public static implicit operator RationalFunction(Rational value) =>
        new(new IntegerPolynomial(value.Numerator), new IntegerPolynomial(value.Denominator));

    public static RationalFunction operator -(RationalFunction a) => new(a.Numerator * BigInteger.MinusOne, a.Denominator);

    public static RationalFunction operator +(RationalFunction a, RationalFunction b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        // Only a divisor of the denominators' gcd can cancel.
        IntegerPolynomial common = IntegerPolynomial.Gcd(a.Denominator, b.Denominator),
            left = a.Denominator / common,
            right = b.Denominator / common;
        RationalFunction sum = Of((a.Numerator * right) + (b.Numerator * left), common);
        return sum.IsZero ? Zero : new(sum.Numerator, sum.Denominator * left * right);
    }

    public static RationalFunction operator *(RationalFunction a, RationalFunction b)
    {
        if (a.IsZero || b.IsZero)
        {
            return Zero;
        }

        RationalFunction first = Of(a.Numerator, b.Denominator),
            second = Of(b.Numerator, a.Denominator);
        return new(first.Numerator * second.Numerator, first.Denominator * second.Denominator);
    }

    public static RationalFunction operator /(RationalFunction a, RationalFunction b)
    {
        DeclinedException.Unless(!b.IsZero);
        int sign = b.Numerator[b.Numerator.Degree].Sign;
        return a * new RationalFunction(b.Denominator * sign, b.Numerator * sign);
    }

    public static RationalFunction Monomial(int power) =>
        new(IntegerPolynomial.One.Raise(Math.Max(power, 0)), IntegerPolynomial.One.Raise(Math.Max(-power, 0)));

    /// <summary>The function at the variable plus an offset.</summary>
    public RationalFunction Translate(int offset) => new(Numerator.Translate(offset), Denominator.Translate(offset));

    public Rational At(int point) => new(Numerator.At(point), Denominator.At(point));

    /// <summary>The product with a multiple of the denominator.</summary>
    public IntegerPolynomial Cleared(IntegerPolynomial multiple) => Numerator * (multiple / Denominator);

    private static RationalFunction Of(IntegerPolynomial numerator, IntegerPolynomial denominator)
    {
        IntegerPolynomial common = numerator.IsZero ? denominator : IntegerPolynomial.Gcd(numerator, denominator);
        return new(numerator / common, denominator / common);
    }
}
