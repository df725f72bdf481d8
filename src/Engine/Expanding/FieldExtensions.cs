using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Operations on the runtime's values that only the compiler needs.</summary>
internal static class FieldExtensions
{
    /// <summary>
    /// Whether an infinitesimal is zero, where "no" is always safe. An equation can make a part of its own residual vanish,
    /// which cannot be seen while that residual is being formed, nor while the rest of a solution is taken as zero.
    /// Of a remainder beyond all orders it is never known.
    /// </summary>
    public static bool IsPlainlyZero(this Field field, Element value)
    {
        try
        {
            return field.Guesses.Depth > 0 || RemainderAtom.IsIn(value) ? field.Relations.Imply(value) : field.IsZero(value);
        }
        catch (PrematureException)
        {
            return false;
        }
    }

    /// <summary>The power of the distance to the point, or of 1/|x| at infinity, if the monomial is a rational one.</summary>
    public static bool TryGetPower(this Monomial monomial, out Rational power)
    {
        bool isPower = monomial.Product.Factors.All(factor => factor.Atom is Scale { Depth: 0 } && factor.Exponent.IsRational);
        power = isPower && !monomial.Product.IsOne ? -monomial.Product.Factors[0].Exponent.Rational : default;
        return isPower;
    }

    public static bool Contains(this Grid grid, Exponent exponent, Work work)
    {
        for (int i = 0; grid.TryGetPoint(i, out Exponent point) && Exponent.Compare(point, exponent) <= 0; i++)
        {
            work.Spend(4);
            if (point == exponent)
            {
                return true;
            }
        }

        return false;
    }

    public static LinearOperator Plus(this LinearOperator linear, LinearOperator other) =>
        new(linear.Scale, linear.Parts.Concat(other.In(linear.Scale).Parts));

    /// <summary>The product with a differential operator on the left.</summary>
    public static LinearOperator After(this LinearOperator linear, params Element[] left) =>
        new(linear.Scale, linear.Parts.Select(part => (part.Shift, LinearOperator.Compose(left, part.Coefficients, linear.Scale))));
}
