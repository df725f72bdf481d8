namespace TransseriesDsl.CompilerServices;

/// <summary>Exact quotients, exact roots and pseudo-remainders. None needs a gcd.</summary>
internal static class PolynomialDivision
{
    /// <summary>The quotient by a primitive polynomial, or null if it is no polynomial of moderate length.</summary>
    public static Polynomial? TryDivide(this Polynomial dividend, Polynomial divisor)
    {
        if (dividend.Terms.Length < divisor.Terms.Length && dividend.Terms.Length < 2)
        {
            return null;
        }

        // Every term of an exact quotient lies in this box, which makes most failures quick.
        var box = new List<(Atom Atom, Exponent Low, Exponent High)>();
        foreach (Atom atom in divisor.Atoms)
        {
            (Exponent low, Exponent high) = dividend.Range(atom);
            (Exponent divisorLow, Exponent divisorHigh) = divisor.Range(atom);
            box.Add((atom, low - divisorLow, high - divisorHigh));
            if (Exponent.Order(box[^1].Low, box[^1].High) > 0 || (!divisorLow.IsZero && Exponent.Order(box[^1].Low, default) < 0))
            {
                return null;
            }
        }

        divisor.Field!.Work.Spend(8L * dividend.Terms.Length);
        var rest = new SortedDictionary<PowerProduct, Rational>(Comparer<PowerProduct>.Create((a, b) => PowerProduct.Compare(b, a)));
        foreach ((PowerProduct product, Rational coefficient) in dividend.Terms)
        {
            rest[product] = coefficient;
        }

        var quotient = new List<(PowerProduct, Rational)>();
        PowerProduct inverse = divisor.Terms[0].Product.Pow(-1);
        while (rest.Count > 0)
        {
            KeyValuePair<PowerProduct, Rational> first = rest.First();
            PowerProduct product = first.Key * inverse;
            if (
                quotient.Count > (4 * dividend.Terms.Length) + 32
                || box.Exists(side => Exponent.Order(product[side.Atom], side.Low) < 0 || Exponent.Order(product[side.Atom], side.High) > 0)
            )
            {
                return null;
            }

            Rational coefficient = first.Value / divisor.Terms[0].Coefficient;
            quotient.Add((product, coefficient));
            divisor.Field!.Work.Spend(divisor.Terms.Length * (12 + RationalSum.Cost(coefficient, divisor.Terms[0].Coefficient)));
            foreach ((PowerProduct other, Rational factor) in divisor.Terms)
            {
                PowerProduct key = product * other;
                Rational value = (rest.TryGetValue(key, out Rational old) ? old : default) - (coefficient * factor);
                if (value.IsZero)
                {
                    rest.Remove(key);
                }
                else
                {
                    rest[key] = value;
                }
            }
        }

        return Polynomial.Of(quotient);
    }

    /// <summary>The root of a primitive polynomial, if it has one with a positive first coefficient.</summary>
    public static Polynomial? TryRoot(this Polynomial value, int degree)
    {
        if (value.Terms.Length <= degree || RootOf(value.Terms[0], degree) is not { } first || RootOf(value.Terms[^1], degree) is not { } last)
        {
            return null;
        }

        Polynomial root = Polynomial.Of(first.Product, first.Coefficient);
        (PowerProduct Product, Rational Coefficient) slope = root.Pow(degree - 1).Times(PowerProduct.One, degree).Terms[0];
        while (root.Terms.Length <= value.Terms.Length)
        {
            Polynomial rest = value - root.Pow(degree);
            if (rest.IsZero)
            {
                return root;
            }

            PowerProduct next = rest.Terms[0].Product / slope.Product;
            if (PowerProduct.Compare(next, last.Product) < 0 || !IsAllowed(next))
            {
                break;
            }

            root += Polynomial.Of(next, rest.Terms[0].Coefficient / slope.Coefficient);
        }

        return null;
    }

    /// <summary>
    /// The pseudo-remainder with respect to an atom: <c>Multiplier * dividend = Quotient * divisor + Remainder</c>,
    /// where the multiplier is a power of the divisor's initial, and the remainder spans fewer powers of the atom.
    /// </summary>
    public static (Polynomial Multiplier, Polynomial Quotient, Polynomial Remainder) PseudoDivide(
        this Polynomial dividend,
        Polynomial divisor,
        Atom leader
    )
    {
        (Exponent low, Exponent high) = divisor.Range(leader);
        Polynomial initial = divisor.Coefficient(leader, high);
        Polynomial multiplier = Polynomial.One,
            quotient = Polynomial.Zero,
            rest = dividend;
        Exponent floor = dividend.IsZero ? default : dividend.Range(leader).Low + (high - low);
        while (!rest.IsZero && rest.Range(leader).High is var top && Exponent.Order(top, floor) >= 0)
        {
            Polynomial step = rest.Coefficient(leader, top).Times(PowerProduct.Of(leader, top - high), 1);
            if (DivideAnyway(step, initial) is { } exact)
            {
                step = exact;
            }
            else
            {
                (multiplier, quotient, rest) = (multiplier * initial, quotient * initial, rest * initial);
            }

            quotient += step;
            rest -= step * divisor;
        }

        return (multiplier, quotient, rest);
    }

    private static Polynomial? DivideAnyway(Polynomial dividend, Polynomial divisor)
    {
        (Rational content, PowerProduct common, Polynomial primitive) = divisor.Split();
        return common.Factors.Any(factor => factor.Atom.Degree > 1)
            ? null
            : (primitive.IsRational ? dividend : dividend.TryDivide(primitive))?.Times(common.Pow(-1), content.Inverse());
    }

    private static (PowerProduct Product, Rational Coefficient)? RootOf((PowerProduct Product, Rational Coefficient) term, int degree)
    {
        var root = new Rational(Integers.Root(term.Coefficient.Abs().Numerator, degree) * term.Coefficient.Sign, 1);
        PowerProduct product = term.Product.Pow(Exponent.From(new Rational(1, degree)));
        return root.Pow(degree) == term.Coefficient && IsAllowed(product) ? (product, root) : null;
    }

    private static bool IsAllowed(PowerProduct product) => product.Factors.All(factor => factor.Atom.IsPositive || factor.Exponent.IsInteger);
}
