using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>The value of a sum of terms at a number, by ball arithmetic, so that neither cancellation nor a huge factor spoils it.</summary>
internal static class TermValues
{
    /// <summary>Enough for any double's bits to cancel, and for a zero to round to zero. Only a tie is still open then.</summary>
    private const int MostBits = 8192;

    public static double At(Field field, IReadOnlyList<(Element Coefficient, PowerProduct Monomial)> terms, double x) =>
        field.Run(() =>
        {
            Element sum = ElementSum.Of(terms.Select(term => term.Coefficient * Element.From(term.Monomial)));
            if (
                sum.IsParametric || terms.Any(term => Fingerprint.Split(term.Monomial).Exponent.IsParametric) || field.Point is { IsParametric: true }
            )
            {
                throw new InvalidOperationException("The terms hold a parameter; substitute a value for it first.");
            }

            field.Equip();
            if (sum.MayBeComplex)
            {
                throw new InvalidOperationException("The terms are not real.");
            }

            bool isAtPoint = field.Point is null ? double.IsInfinity(x) && Math.Sign(x) == field.Side : IsExactly(field.Point, x);
            if (isAtPoint)
            {
                return Limit(field, terms);
            }

            return double.IsNaN(x - x) ? double.NaN : Round(field, sum, terms, x);
        });

    private static bool IsExactly(Element point, double x) => !double.IsNaN(x - x) && point.IsRational && Ball.From(x, 64).Midpoint == point.Rational;

    private static double Limit(Field field, IReadOnlyList<(Element Coefficient, PowerProduct Monomial)> terms)
    {
        int growth = terms.Count == 0 ? -1 : field.Compare(terms[0].Monomial, PowerProduct.One);
        if (growth == 0)
        {
            return Rounding.ToDouble(bits => field.Constants.Numerics.Evaluate(terms[0].Coefficient, bits));
        }

        return growth < 0 ? 0 : field.SignOnDemand(terms[0].Coefficient) * double.PositiveInfinity;
    }

    private static double Round(Field field, Element sum, IReadOnlyList<(Element Coefficient, PowerProduct Monomial)> terms, double x)
    {
        for (int bits = 128; ; bits *= 4)
        {
            Ball offset = Ball.From(x, bits) - field.Constants.Numerics.Evaluate(field.Point ?? Element.Zero, bits);
            var point = new PointValue(field, field.Side * (field.Point is null ? offset : 1 / offset));
            Ball value = point.Of(sum);
            if (value.IsTooLarge)
            {
                return point.Of(terms[0].Coefficient * Fingerprint.Split(terms[0].Monomial).Logarithms).Sign * double.PositiveInfinity;
            }

            if (value.IsFinite && (value.Lower.ToDouble() == value.Upper.ToDouble() || (bits >= MostBits && value.AccurateBits > 64)))
            {
                return value.ToDouble();
            }

            if (value.IsUndefined || bits >= MostBits)
            {
                return value.IsUndefined
                    ? double.NaN
                    : throw new TransseriesException(Failure.Undecided, "the terms have no value that can be computed at this argument");
            }
        }
    }
}
