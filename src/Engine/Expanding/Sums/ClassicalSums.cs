using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The sums from a start to X whose constant terms are classical: through gamma, zeta or polylogarithms.</summary>
internal sealed class ClassicalSums(Interpreter interpreter)
{
    private readonly IndexFractions fractions = new(interpreter.Tower);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    private NestedSums Nested => interpreter.Summation.Nested;

    private Element X => Field.X;

    /// <summary>The sum of the parts of f that are classical, and the other parts.</summary>
    public (Element Sum, Element Others) Split(Element f, int start)
    {
        Element sum = Element.Zero,
            rest = Element.Zero;
        foreach (
            IGrouping<PowerProduct, (PowerProduct Product, Rational Coefficient)> group in f.Numerator.Terms.GroupBy(term =>
                Transcendental(term.Product)
            )
        )
        {
            Element part = Element.Create(Polynomial.Of(group), f.Denominator),
                factor = part / Element.From(group.Key);
            Element? known = !factor.Atoms.All(atom => atom.Level is null || atom == Field.X)
                ? null
                : group.Key.Factors switch
                {
                    [] => OfRationalFunction(factor, start),
                    [(Scale { Depth: 1 }, var power)] when power == 1 && factor.Level is null => factor * OfLogarithm(X, start)!,
                    [(ElementaryAtom { Kind: Elementary.Log } log, var power)]
                        when power == 1 && factor.Level is null && OfLogarithm(1 + log.Argument, start) is { } logs => factor * logs,
                    _ when factor.Denominator.Factors.Any(divisor => divisor.Base.Atoms.Contains(Field.X)) => null,
                    [(Scale { Depth: < 0 } scale, var rate)] when scale.Logarithm.Equals(X) => OfGeometric(part, factor, rate.Value, start),
                    [(PhaseAtom wave, var rate)] when wave.Phase.Equals(X) && !rate.Value.IsParametric =>
                        Tower.Complexly(() => OfGeometric(part, factor, Tower.Constants.I * rate.Value, start)),
                    var factors
                        when factors.All(power =>
                            power.Atom is Scale { Depth: 0 }
                            || (power.Atom is Scale { Depth: 1 } && power.Exponent.IsInteger && power.Exponent.Sign > 0)
                        ) => OfPowersAndLogarithms(part, start),
                    _ => null,
                };
            (sum, rest) = known is null ? (sum, rest + part) : (sum + known, rest);
        }

        return (sum, rest);
    }

    /// <summary>The sum from the start, if the antidifference is elementary.</summary>
    public Element? Telescope(Element antidifference, Element f, int start) =>
        Value(antidifference, start) is { } first && Value(f, start) is { } term ? antidifference - first + term : null;

    /// <summary>The constant term of f/2 + f'/12 - ...: what the constant of an expansion adds to that of Euler and Maclaurin.</summary>
    public Element Correction(Element f)
    {
        Element sum = Field.Expander.ConstantPart(f) / 2;
        for (int n = 2; Tower.Growth(f) >= 0; n++)
        {
            f = Field.Derivation.Of(f);
            sum += Bernoulli.Number(n) / SpecialValues.Factorial(n, Field.Work) * Field.Expander.ConstantPart(f);
        }

        return sum;
    }

    private PowerProduct Transcendental(PowerProduct product) =>
        product.Where(atom => atom.Level is not null) / PowerProduct.Of(Field.X, Exponent.From(product[Field.X].WholePart));

    /// <summary>The terms c X^n of a Laurent polynomial.</summary>
    private (int Degree, Element Coefficient)[]? Laurent(Element value) =>
        value.Denominator.Factors.All(factor => factor.Base.Atoms.All(atom => atom.Level is null))
        && value.Numerator.Terms.All(term => term.Product[Field.X].TryGetInteger(out _))
            ?
            [
                .. value
                    .Numerator.Collect(atom => atom == Field.X)
                    .Select(term => ((int)term.Product[Field.X].Rational.Numerator, Element.Create(term.Coefficient, value.Denominator))),
            ]
            : null;

    /// <summary>By partial fractions: real poles give polygamma functions, and a pair about a whole or half centre gives coth or tanh.</summary>
    private Element? OfRationalFunction(Element f, int start)
    {
        if (fractions.Split(f) is not var (top, bottom) || fractions.Roots(bottom) is not var (poles, pairs))
        {
            return null;
        }

        Element polynomial = Nested.Antidifference(top.DivRem(bottom).Quotient.Evaluate(X));
        Element sum = polynomial - fractions.At(polynomial, start - 1);
        foreach ((Element pole, int order) in poles)
        {
            sum += ElementSum.Of(
                IndexFractions
                    .PolarPart(top, bottom, pole, order)
                    .Select(term =>
                        term.Residue
                        * new Rational(term.Order % 2 == 0 ? -1 : 1, SpecialValues.Factorial(term.Order - 1, Field.Work))
                        * (Tower.Gamma.Polygamma(term.Order - 1, X + 1 - pole) - Tower.Gamma.Polygamma(term.Order - 1, start - pole))
                    )
            );
        }

        foreach ((Rational centre, Element square, int order) in pairs)
        {
            // The numerator over this factor must be a constant.
            Element[] factor = [square, 0, 1],
                above = top.Shift(centre).DivRem(factor).Remainder,
                below = bottom.Shift(centre).DivRem(factor).Quotient.DivRem(factor).Remainder;
            if (order > 1 || (above.At(below.Length - 1) / below[^1]) is var weight && above.Plus(below.Times(-weight)).Trim().Length > 0)
            {
                return null;
            }

            Element root = Tower.Constants.Sqrt(square),
                growth = Tower.Constants.Exp(2 * Tower.Constants.Pi * root),
                sign = centre.IsInteger ? 1 : -1;
            Element Term(Element k) => 1 / ((k - centre).Pow(2) + square);
            Element whole = Tower.Constants.Pi * (growth + sign) / (root * (growth - sign));
            sum +=
                weight
                * (Nested.Antidifference(Term(X)) + ((whole - (centre.IsInteger ? 1 / square : 0)) / 2) + Between(start, centre, k => Term(k)));
        }

        return sum;
    }

    /// <summary>
    /// The sum of the logarithm of a monic rational function: by the gamma function, and for pairs of roots by the products for sinh and cosh.
    /// </summary>
    private Element? OfLogarithm(Element ratio, int start)
    {
        return fractions.Split(ratio) is var (top, bottom) && Logs(top) is { } above && Logs(bottom) is { } below ? above - below : null;

        Element Linear(Element root, int from) => Tower.Gamma.LogGamma(X + 1 - root) - Tower.Gamma.LogGamma(from - root);

        Element? Logs(Element[] p) =>
            fractions.Roots(p) is not var (real, pairs)
                ? null
                : ElementSum.Of(
                    real.Select(root => root.Order * Linear(root.Root, start))
                        .Concat(pairs.Select(pair => pair.Order * Pair(pair.Centre, pair.Square)))
                );

        Element Pair(Rational centre, Element square)
        {
            Element angle = Tower.Constants.Pi * Tower.Constants.Sqrt(square),
                growth = Tower.Constants.Exp(angle);
            Element whole = centre.IsInteger ? (growth - (1 / growth)) / (2 * angle) : (growth + (1 / growth)) / 2;
            return (2 * Linear(centre, (int)centre.Floor() + 1))
                + Nested.Antidifference(Tower.ExpLog.Log(1 + (square / (X - centre).Pow(2))))
                + Tower.Constants.Log(whole)
                + Between(start, centre, k => Tower.Constants.Log((k - centre).Pow(2) + square));
        }
    }

    /// <summary>What a sum from the start has more than the one from the first index above a centre.</summary>
    private static Element Between(int start, Rational centre, Func<Element, Element> term)
    {
        int first = (int)centre.Floor() + 1;
        return Math.Sign(first - start) * ElementSum.Of(Enumerable.Range(Math.Min(start, first), Math.Abs(first - start)).Select(k => term(k)));
    }

    /// <summary>Terms k^-s log(k)^j have the derivatives of zeta as their constants, and Stieltjes' at s = 1.</summary>
    private Element OfPowersAndLogarithms(Element f, int start)
    {
        Element constant = Correction(f) - Head(f, start);
        foreach ((PowerProduct power, Polynomial coefficient) in f.Numerator.Collect(atom => atom.Level is not null))
        {
            Element s = -power[Field.X].Value,
                j = power.Where(atom => atom != Field.X).Factors.FirstOrDefault().Exponent.Value;
            constant +=
                Element.Create(coefficient, f.Denominator)
                * (
                    Field.Lead(s - 1) is null
                        ? Tower.Constants.Of(ConstantKind.Stieltjes, j)
                        : (j.Rational.Numerator.IsEven ? 1 : -1) * Tower.Constants.Of(ConstantKind.Zeta, j, s)
                );
        }

        return Nested.Antidifference(f) + constant;
    }

    /// <summary>A polynomial times r^k telescopes, and r^k / k^s adds up to a polylogarithm for |r| up to 1.</summary>
    private Element? OfGeometric(Element f, Element factor, Element rate, int start)
    {
        (int Degree, Element Coefficient)[] poles = [.. Laurent(factor)!.Where(term => term.Degree < 0)];
        if (rate.MayBeComplex ? Field.IsZero(Tower.Constants.Exp(rate) - 1) : poles.Length > 0 && ((Exponent)rate).Sign > 0)
        {
            return null;
        }

        Element singular = ElementSum.Of(poles.Select(term => term.Coefficient * X.Pow(term.Degree))) * f / factor;
        return Telescope(Nested.Antidifference(f - singular), f - singular, start) is not { } regular
            ? null
            : regular
                + Nested.Antidifference(singular)
                - Head(singular, start)
                + ElementSum.Of(poles.Select(term => term.Coefficient * Nested.Polylog([-term.Degree], Tower.Constants.Exp(rate))));
    }

    private Element Head(Element f, int start) => ElementSum.Of(Enumerable.Range(1, start - 1).Select(k => Value(f, k)!));

    private Element? Value(Element f, int k) => FixedValues.At(Tower, f, k);
}
