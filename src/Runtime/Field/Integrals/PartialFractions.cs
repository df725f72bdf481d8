namespace TransseriesDsl.CompilerServices;

/// <summary>A rational function of u over the reals: a polynomial, and fractions over powers of monic factors of the degrees 1 and 2.</summary>
internal sealed record PartialFractions(Element[] Whole, List<(Element[] Top, Element[] Factor, int Order)> Fractions)
{
    /// <summary>
    /// A factor of a higher degree is searched for whole roots up to this size; one that keeps such a degree has no closed form here.
    /// </summary>
    private const int LargestRoot = 6;

    /// <summary>The parts of u^power over a divisor, or null if that has no such factors.</summary>
    public static PartialFractions? Of(BoundParameter u, int power, Denominator divisor)
    {
        Field field = u.Field;
        Element[] top = [.. Enumerable.Repeat(Element.Zero, Math.Max(power, 0)), 1];
        List<(Element[] Factor, int Order)> factors = power < 0 ? [([0, 1], -power)] : [];
        foreach ((Polynomial polynomial, int order) in divisor.Factors)
        {
            if (u.AsPolynomial(Element.From(polynomial)) is not { } p || Factorise(field, p.Times(1 / p[^1])) is not { } parts)
            {
                return null;
            }

            top = top.Times(p[^1].Pow(-order));
            foreach (Element[] part in parts)
            {
                // With parameters, Lead asks whether two poles can meet.
                int index = factors.FindIndex(known => known.Factor.Length == part.Length && field.Lead(Distance(known.Factor, part)) is null);
                factors.Add((part, order + (index < 0 ? 0 : factors[index].Order)));
                factors.RemoveRange(Math.Max(index, 0), index < 0 ? 0 : 1);
            }
        }

        List<(Element[], Element[], int)> fractions = [];
        for (int i = 0; i < factors.Count; i++)
        {
            Element[] q = factors[i].Factor,
                cofactor = factors.Skip(i + 1).SelectMany(other => Enumerable.Repeat(other.Factor, other.Order)).Aggregate((Element[])[1], Multiply),
                inverse = Invert(cofactor.DivRem(q).Remainder, q);
            for (int order = factors[i].Order; order > 0; order--)
            {
                Element[] residue = Multiply(top.DivRem(q).Remainder, inverse).DivRem(q).Remainder;
                fractions.Add((residue, q, order));
                top = top.Plus(Multiply(residue, cofactor).Times(-1)).DivRem(q).Quotient;
            }
        }

        return new PartialFractions(top, fractions);
    }

    /// <summary>The finite part of the integral over (0, 1) or (0, ∞).</summary>
    public Element Integral(Region region)
    {
        // The logarithms of the distances from the ends are collected first, since they may cancel.
        Element logs = Element.Zero;
        ConstantField constants = region.Field.Constants;
        Element value = Primitive(region.Range.Upper, 1) - Primitive(0, -1);
        return logs.IsSyntacticZero ? value : value - (logs * region.LogScale);

        Element Primitive(int? end, int side) =>
            (end == 1 ? ElementSum.Of(Whole.Select((c, i) => c / (i + 1))) : 0)
            + ElementSum.Of(Fractions.Select(part => OfFraction(part.Top, part.Factor, part.Order, end, side)));

        Element OfFraction(Element[] top, Element[] q, int order, int? end, int side)
        {
            // The multiple of q' in the numerator has a power or the logarithm of q as its primitive.
            Element multiple = q.Length == 2 ? top.At(0) : top.At(1) / 2;
            Element? at = end is { } u && q.Evaluate(u) is var finite && region.Field.Lead(finite) is not null ? finite : null;
            logs += order == 1 && at is null ? side * (q.Length - 1) * multiple : 0;
            Element power = at is null ? 0 : multiple * (order == 1 ? constants.Log(region.Field.Sign(at) * at) : at.Pow(1 - order) / (1 - order));
            if (q.Length == 2)
            {
                return power;
            }

            Element square = q[0] - (q[1].Pow(2) / 4),
                root = constants.Sqrt(square),
                v = (end ?? 0) + (q[1] / 2),
                angle = (end is null ? constants.Pi / 2 : constants.Of(ConstantKind.Atan, v / root)) / root;
            for (int n = 1; n < order; n++)
            {
                angle = ((at is null ? 0 : v * at.Pow(-n)) + (((2 * n) - 1) * angle)) / (2 * n * square);
            }

            return power + ((top.At(0) - (multiple * q[1])) * angle);
        }
    }

    private static Element Distance(Element[] p, Element[] q) => ElementSum.Of(p.Zip(q, (a, b) => (a - b).Pow(2)));

    private static Element[] Multiply(Element[] p, Element[] q) =>
        Enumerable.Reverse(p).Aggregate((Element[])[], (sum, c) => q.Times(c).Plus([0, .. sum]));

    /// <summary>The inverse of a remainder modulo a factor: its conjugate over its norm.</summary>
    private static Element[] Invert(Element[] r, Element[] q) =>
        r.Length == 1 ? [1 / r[0]] : new[] { r[0] - (r[1] * q[1]), -r[1] }.Times(1 / (r[0].Pow(2) - (r[0] * r[1] * q[1]) + (r[1].Pow(2) * q[0])));

    private static Element[][]? Factorise(Field field, Element[] p)
    {
        if (p.Length == 3 && (p[1].Pow(2) / 4) - p[0] is var discriminant && field.Sign(discriminant) >= 0)
        {
            return [.. new[] { -1, 1 }.Select(sign => (Element[])[(p[1] / 2) + (sign * field.Constants.Sqrt(discriminant)), 1])];
        }

        if (p.Length <= 3)
        {
            return [p];
        }

        foreach (int root in Enumerable.Range(-LargestRoot, (2 * LargestRoot) + 1).Where(root => p.Evaluate(root).IsSyntacticZero))
        {
            return Factorise(field, p.DivRem([-root, 1]).Quotient) is { } rest ? [[-root, 1], .. rest] : null;
        }

        return null;
    }
}
