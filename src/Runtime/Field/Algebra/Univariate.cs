namespace TransseriesDsl.CompilerServices;

/// <summary>Polynomials in one indeterminate over the field, as arrays of coefficients, the constant one first.</summary>
internal static class Univariate
{
    /// <summary>Drops the highest coefficients while they are zero.</summary>
    public static Element[] Trim(this Element[] p)
    {
        int length = p.Length;
        while (length > 0 && (p[length - 1].Field?.IsZero(p[length - 1]) ?? p[length - 1].IsSyntacticZero))
        {
            length--;
        }

        return length == p.Length ? p : [.. p.Take(length)];
    }

    public static Element At(this Element[] p, int degree) => degree >= 0 && degree < p.Length ? p[degree] : Element.Zero;

    /// <summary>The greatest d for which a polynomial that is not constant is one in the d-th power of its indeterminate.</summary>
    public static int Stride(this Element[] p, Field field) =>
        Enumerable.Range(1, p.Length - 1).Where(i => !field.IsZero(p[i])).Aggregate(Integers.Gcd);

    public static Element[] Plus(this Element[] p, Element[] q) =>
        [.. Enumerable.Range(0, Math.Max(p.Length, q.Length)).Select(i => p.At(i) + q.At(i))];

    public static Element[] Times(this Element[] p, Element factor) => Array.ConvertAll(p, coefficient => coefficient * factor);

    public static Element[] Derivative(this Element[] p) => [.. p.Skip(1).Select((coefficient, i) => coefficient * (i + 1))];

    public static Element Evaluate(this Element[] p, Element point) =>
        Enumerable.Reverse(p).Aggregate(Element.Zero, (sum, coefficient) => (sum * point) + coefficient);

    /// <summary>The coefficients of p(t + shift).</summary>
    public static Element[] Shift(this Element[] p, Element shift)
    {
        Element[] shifted = [.. p];
        for (int i = 0; i < p.Length - 1; i++)
        {
            for (int j = p.Length - 2; j >= i; j--)
            {
                shifted[j] += shift * shifted[j + 1];
            }
        }

        return shifted;
    }

    /// <summary>Euclidean division by a trimmed polynomial.</summary>
    public static (Element[] Quotient, Element[] Remainder) DivRem(this Element[] p, Element[] divisor)
    {
        Element[] rest = [.. p],
            quotient = new Element[Math.Max(0, p.Length - divisor.Length + 1)];
        Element inverse = divisor[^1].Inverse();
        for (int i = quotient.Length - 1; i >= 0; i--)
        {
            quotient[i] = rest[i + divisor.Length - 1] * inverse;
            for (int j = 0; j < divisor.Length - 1; j++)
            {
                rest[i + j] -= quotient[i] * divisor[j];
            }
        }

        return (quotient, Trim([.. rest.Take(divisor.Length - 1)]));
    }

    /// <summary>The monic greatest common divisor of trimmed polynomials, the second of which is not zero.</summary>
    public static Element[] Gcd(this Element[] p, Element[] q)
    {
        while (q.Length > 0)
        {
            q = q.Times(q[^1].Inverse());
            (p, q) = (q, p.DivRem(q).Remainder);
        }

        return p;
    }

    /// <summary>The coefficients of an element in an atom, if it is a polynomial in it.</summary>
    public static Element[]? In(Element value, Atom atom)
    {
        if (value.IsSyntacticZero)
        {
            return [];
        }

        (Exponent low, Exponent high) = value.Numerator.Range(atom);
        if (
            !value.Numerator.Terms.All(term => term.Product[atom].IsInteger)
            || low.Sign < 0
            || !high.TryGetInteger(out int degree)
            || degree > 1000
            || value.Denominator.Factors.Any(factor => factor.Base.Atoms.Contains(atom))
        )
        {
            return null;
        }

        return [.. Enumerable.Range(0, degree + 1).Select(i => Element.Create(value.Numerator.Coefficient(atom, i), value.Denominator))];
    }
}
