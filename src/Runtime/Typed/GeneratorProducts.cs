namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Puts the series of the generators into a block that is a polynomial in them, over known denominators. All exponents of the
/// basis element differ by fractions here, and every power of a generator is a multiple of one that has a series.
/// </summary>
internal sealed class GeneratorProducts(Field field, Dictionary<Element, TypedSeries> defined)
{
    private readonly Dictionary<(TypedSeries, TypedSeries), TypedSeries> products = [];
    private readonly Dictionary<Element, TypedSeries> expanded = [];

    public TypedSeries Expand(Element value, Scale level) =>
        expanded.TryGetValue(value, out TypedSeries? known) ? known : expanded[value] = Substitute(value, level);

    private TypedSeries Substitute(Element value, Scale level)
    {
        Denominator flat = value.Denominator.Without(level);
        List<Part> parts = [];
        foreach ((PowerProduct product, Polynomial coefficient) in value.Numerator.Collect(atom => atom.Level == level))
        {
            TypedSeries? series = null;
            foreach ((Atom atom, Exponent exponent) in product.Factors)
            {
                series = atom == level ? series : Product(series, Power(atom, exponent));
            }

            parts.Add(new Part(Element.Create(coefficient, flat), (series?.First ?? default) - product[level], series));
        }

        TypedSeries? divisor = null;
        foreach ((Polynomial factor, int power) in value.Denominator.Factors)
        {
            divisor = factor.Involves(level)
                ? Product(divisor, Power(defined[Element.Create(Polynomial.One, Denominator.Of(factor, 1))], power))
                : divisor;
        }

        TypedSeries sum = Sum(parts, divisor?.Step.Rational ?? default);
        return divisor is null ? sum : Multiply(sum, divisor);
    }

    private static int Count(Exponent distance, Rational step) => (int)(distance.Rational / step).Numerator;

    /// <summary>The sum, on a grid whose step divides the given one.</summary>
    private TypedSeries Sum(List<Part> parts, Rational step)
    {
        Exponent start = parts[0].Start;
        foreach (Part part in parts)
        {
            step = Integers.Gcd(Integers.Gcd(step, (part.Start - start).Rational), part.Series?.Step.Rational ?? default);
            start = (part.Start - start).Rational.Sign < 0 ? part.Start : start;
        }

        foreach (Part part in parts)
        {
            (part.Lag, part.Stride) = (Count(part.Start - start, step), Count(part.Series?.Step ?? default, step));
        }

        return new TypedSeries(field, start, Exponent.From(step), n =>
        {
            var sum = new ElementSum(field.Work);
            foreach (Part part in parts)
            {
                if (part.Series is null ? n == part.Lag : n >= part.Lag && (n - part.Lag) % part.Stride == 0)
                {
                    sum.AddProduct(part.Coefficient, part.Series?[(n - part.Lag) / part.Stride] ?? Element.One);
                }
            }

            return sum.Total();
        });
    }

    private TypedSeries Power(Atom atom, Exponent exponent)
    {
        foreach (KeyValuePair<Element, TypedSeries> entry in defined)
        {
            if (
                entry.Key.Denominator.IsOne && entry.Key.Atom == atom
                && exponent.RatioTo(entry.Key.Numerator.Terms[0].Product[atom]) is { Sign: > 0 } count
            )
            {
                return Power(entry.Value, (int)count.Numerator);
            }
        }

        throw new InvalidOperationException("A generator has no series.");
    }

    private TypedSeries Power(TypedSeries series, int count)
    {
        TypedSeries? half = count == 1 ? null : Power(series, count / 2);
        return half is null ? series : Product(count % 2 == 0 ? null : series, Product(half, half));
    }

    private TypedSeries Product(TypedSeries? a, TypedSeries b)
    {
        if (a is null)
        {
            return b;
        }

        return products.TryGetValue((a, b), out TypedSeries? known) ? known : products[(a, b)] = Multiply(a, b);
    }

    private TypedSeries Multiply(TypedSeries a, TypedSeries b)
    {
        Rational step = Integers.Gcd(a.Step.Rational, b.Step.Rational);
        (int left, int right) = (Count(a.Step, step), Count(b.Step, step));
        return new TypedSeries(field, a.First + b.First, Exponent.From(step), n =>
        {
            var sum = new ElementSum(field.Work);
            for (int i = 0; i <= n; i += left)
            {
                if ((n - i) % right == 0 && !a[i / left].IsSyntacticZero)
                {
                    sum.AddProduct(a[i / left], b[(n - i) / right]);
                }
            }

            return sum.Total();
        });
    }

    /// <summary>A flatter coefficient times a series that is moved to the given start, or times a single power.</summary>
    private sealed class Part(Element coefficient, Exponent start, TypedSeries? series)
    {
        public readonly Element Coefficient = coefficient;
        public readonly Exponent Start = start;
        public readonly TypedSeries? Series = series;
        public int Lag;
        public int Stride;
    }
}
