namespace TransseriesDsl.CompilerServices;

/// <summary>A function of a bound parameter u, apart from its powers of u and log u: exp(Growth) * Factors / Divisor.</summary>
internal sealed record MomentKernel(Element Growth, PowerProduct Factors, Denominator Divisor)
{
    /// <summary>Whether it is just the exponential.</summary>
    public bool IsExponential => Factors.IsOne && Divisor.IsOne;
}

/// <summary>The variable u of a region, and how elements depend on it.</summary>
internal sealed class BoundParameter(ConstantAtom atom)
{
    private readonly Dictionary<Atom, bool> dependent = new() { [atom] = true };
    private readonly Dictionary<Exponent, (Exponent Free, Element Bound)> exponents = [];

    public ConstantAtom Atom => atom;

    public Element Value => atom;

    public BoundRange Range => atom.Range!;

    public Field Field => atom.Field;

    public bool IsIn(Element value) => !value.IsRational && (value.Atoms.Any(IsIn) || value.Exponents.Any(IsIn));

    public bool IsIn((Atom Atom, Exponent Exponent) factor) => IsIn(factor.Atom) || (!factor.Exponent.IsRational && IsIn(factor.Exponent.Value));

    public bool IsIn(Atom other)
    {
        if (!dependent.TryGetValue(other, out bool holds))
        {
            bool isBoundThere = other is RegionAtom inner && inner.Region.Variable.Atom == atom;
            dependent[other] = holds = !isBoundThere && other.Arguments.Any(IsIn);
        }

        return holds;
    }

    /// <summary>The steepest level at which a value is no sum of products of a function of u and a function of X; null if it is such a sum.</summary>
    public Scale? LevelOfDependence(Element value) =>
        value
            .Numerator.Terms.SelectMany(term => term.Product.Factors.Where(factor => factor.Atom.Level is not null && IsIn(factor)))
            .Select(factor => factor.Atom.Level)
            .Concat(value.Denominator.Factors.Select(factor => Element.From(factor.Base)).Where(IsIn).Select(factor => factor.Level))
            .Aggregate((Scale?)null, Scale.Max);

    /// <summary>A product over a divisor, as Free * u^Power * log(u)^Logs * MomentKernel.</summary>
    public (PowerProduct Free, Exponent Power, int Logs, MomentKernel MomentKernel) Split(PowerProduct product, Denominator divisor)
    {
        (PowerProduct free, PowerProduct factors) = (PowerProduct.One, PowerProduct.One);
        (Exponent power, int logs, Element growth) = (default, 0, Element.Zero);
        foreach ((Atom factor, Exponent whole) in product.Factors)
        {
            (Exponent exponent, Element rest) = Split(whole);
            if (!rest.IsSyntacticZero)
            {
                growth += factor is ConstantAtom { Kind: ConstantKind.E } ? rest : rest * Field.Constants.Log(factor);
            }

            if (factor == atom)
            {
                power = exponent;
            }
            else if (!IsIn(factor))
            {
                free *= PowerProduct.Of(factor, exponent);
            }
            else if (IsLogOf(factor, atom) && exponent.TryGetInteger(out int count) && count > 0)
            {
                logs = count;
            }
            else
            {
                factors *= PowerProduct.Of(factor, exponent);
            }
        }

        return (free, power, logs, new MomentKernel(growth, factors, divisor));
    }

    /// <summary>An exponent as its part that is free of u, and the rest.</summary>
    public (Exponent Free, Element Bound) Split(Exponent exponent)
    {
        if (exponent.IsRational)
        {
            return (exponent, Element.Zero);
        }

        if (!exponents.TryGetValue(exponent, out (Exponent, Element) parts))
        {
            Element value = exponent.Value,
                free = value.Denominator.Factors.Any(factor => IsIn(Element.From(factor.Base)))
                    ? Element.Zero
                    : Element.Create(Polynomial.Of(value.Numerator.Terms.Where(term => !term.Product.Factors.Any(IsIn))), value.Denominator);
            exponents[exponent] = parts = (free, value - free);
        }

        return parts;
    }

    public static bool IsLogOf(Atom factor, Element argument) =>
        factor is ConstantAtom { Kind: ConstantKind.Log } log && log.Operands[0].Equals(argument);

    /// <summary>The value as Coefficient * u^Power, if it has that form and is not zero.</summary>
    public (Element Coefficient, Exponent Power)? AsPower(Element value) =>
        !value.IsSyntacticZero && value.Numerator.Terms[0].Product[atom] is var power && value * atom.Pow(-power) is var rest && !IsIn(rest)
            ? (rest, power)
            : null;

    /// <summary>The coefficients of the value, if it is a polynomial in u.</summary>
    public Element[]? AsPolynomial(Element value) => Univariate.In(value, atom) is { } p && !p.Any(IsIn) ? p : null;

    /// <summary>The derivative of a sum of powers of u times exponentials of such sums; null for any other value.</summary>
    public Element? Derivative(Element value)
    {
        Element sum = Element.Zero;
        foreach ((PowerProduct product, Rational coefficient) in value.Numerator.Terms)
        {
            (_, Exponent power, int logs, MomentKernel kernel) = Split(product, Denominator.One);
            if (logs > 0 || !kernel.IsExponential || Derivative(kernel.Growth) is not { } rate)
            {
                return null;
            }

            sum += Element.Create(Polynomial.Of(product, coefficient), value.Denominator) * ((power.Value / Value) + rate);
        }

        return value.Denominator.Factors.Any(factor => IsIn(Element.From(factor.Base))) ? null : sum;
    }

    /// <summary>The value at a constant u, of an element in which only constants and exponents hold u.</summary>
    public Element Substitute(Element value, Element point)
    {
        if (!IsIn(value))
        {
            return value;
        }

        Field.Work.Spend(20);
        return value.Map(
            _ => true, (factor, exponent) => IsIn((factor, exponent)) ? Power(factor, Substitute(exponent.Value, point)) : factor.Pow(exponent)
        );

        Element Power(Atom factor, Exponent exponent)
        {
            ConstantField constants = Field.Constants;
            Element[] Operands() => [.. factor.Arguments.Select(operand => Substitute(operand, point))];
            return factor switch
            {
                _ when !IsIn(factor) => factor.Pow(exponent),
                ConstantAtom { Kind: ConstantKind.Parameter } => constants.Pow(point, exponent),
                ConstantAtom { Kind: ConstantKind.Radical } => constants.Pow(Operands()[0], exponent),
                ConstantAtom { Function: { } function } => constants.Pow(constants.Of(function, Operands()), exponent),
                ConstantAtom { Kind: not ConstantKind.Named } constant => constants.Pow(constants.Of(constant.Kind, Operands()), exponent),
                _ => throw new TransseriesException(Failure.Undecided, $"{Printer.Abridge(factor)} cannot be taken at one value of {atom.Name}"),
            };
        }
    }
}
