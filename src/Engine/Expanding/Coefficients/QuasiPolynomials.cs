using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The coefficients of a rational function whose poles are roots of unity. They are a polynomial on each residue class, which a few of
/// them determine, and that spares the arithmetic with those roots.
/// </summary>
internal static class QuasiPolynomials
{
    /// <summary>The coefficient of z^X, or null if the function is of another kind or its period too long.</summary>
    public static Element? Of(Interpreter interpreter, Formula function, Element atOrigin)
    {
        Field field = interpreter.Tower.Field;
        var form = new RationalForm(interpreter, unfolds: false);
        Element value = form.Read(function);
        if (value.Denominator.IsOne || value.Atoms.Any(atom => atom != form.Variable))
        {
            return null;
        }

        Element[] divisor = Univariate.In(Element.From(value.Denominator.Extend(Polynomial.One, Denominator.One)), form.Variable)!;
        Element[] simple = divisor.DivRem(divisor.Gcd(divisor.Derivative())).Quotient;
        bool Divides(int length) => ((Element[])[-1, .. Enumerable.Repeat(Element.Zero, length - 1), 1]).DivRem(simple).Remainder.Length == 0;
        int period = (simple[0] / simple[^1]).Rational.Abs().IsOne ? Enumerable.Range(1, Cycles.LongestPeriod).FirstOrDefault(Divides) : 0;
        if (period < 2)
        {
            return null;
        }

        interpreter.Tower.RequireWaves("the coefficients oscillate, since a pole lies off the positive axis");

        // Each greatest common divisor with the derivative lowers every multiplicity by one. The polynomial part ends before the start.
        int order = 0,
            start = period * (1 + (int)(value.Numerator.Range(form.Variable).High.Rational / period).Floor());
        for (; divisor.Length > 1; order++)
        {
            divisor = divisor.Gcd(divisor.Derivative());
        }

        Series series = field.Expander.Expand(atOrigin, field.X);
        Element[][] classes = [.. Enumerable.Range(start, period).Select(first => Univariate.In(Through(series, first, period, order), field.X)!)];
        return ElementSum.Of(Enumerable.Range(0, order).Select(k => field.X.Pow(k) * Periodic(field, [.. classes.Select(p => p.At(k))])));
    }

    /// <summary>The wave with these values, in its least period.</summary>
    private static Element Periodic(Field field, Element[] values)
    {
        bool Repeats(int length) => values.Length % length == 0 && values.Skip(length).SequenceEqual(values.Take(values.Length - length));
        return Cycles.Interpolate(field, [.. values.Take(Enumerable.Range(1, values.Length).First(Repeats))]);
    }

    /// <summary>Lagrange's polynomial in X through some coefficients at equal steps.</summary>
    private static Element Through(Series series, int first, int step, int count)
    {
        int[] nodes = [.. Enumerable.Range(0, count).Select(i => first + (i * step))];
        return ElementSum.Of(
            nodes.Select(n => nodes.Where(m => m != n).Aggregate(series[n], (term, m) => term * ((Element)series.Scale - m) / (n - m)))
        );
    }
}
