using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Exponentials, logarithms and powers (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic transseries", section 6.2). A new atom
/// is adjoined only if its logarithm is no linear combination of those of the earlier ones, so that exp-log identities are polynomial
/// identities.
/// </summary>
internal sealed class ExpLog(Tower tower)
{
    /// <summary>The most elements that a transbasis may have.</summary>
    public const int LargestBasis = 32;

    /// <summary>A power of a sum is multiplied out if that gives at most so many terms.</summary>
    private const int LongestPower = 64;

    private readonly List<ElementaryAtom> units = [];
    private readonly HashSet<ElementaryAtom> open = [];
    private readonly Dictionary<(Elementary, Element), PowerProduct> known = [];

    private Field Field => tower.Field;

    public Element Exp(Element value) => tower.Oscillation.Normal(Multiply(Exponentiate(value)));

    /// <summary>The principal logarithm. That of a negative value needs a complex formula.</summary>
    public Element Log(Element value)
    {
        if (Direction(value) is var sign && sign <= 0)
        {
            throw tower.Refuse(
                ProblemId.Undefined,
                sign == 0 ? "the logarithm of zero is undefined" : $"the logarithm is not real: its argument {tower.Describe(value)} is negative"
            );
        }

        Image factors = Factorise(value);
        Element log =
            OnItsSide(value, factors.Coefficient, tower.IsComplex ? Field.Waves.Log : tower.Constants.Log)
            + ElementSum.Of(
                factors.Product.Factors.Select(factor =>
                    factor.Exponent.Value * (factor.Atom is Scale scale ? scale.Logarithm : ((ElementaryAtom)factor.Atom).Logarithm)
                )
            );
        CheckBasis();
        return log;
    }

    public Element Sqrt(Element value) => Pow(value, new Rational(1, 2));

    public Element Pow(Element value, Element exponent)
    {
        Element? constant = tower.AsConstant(exponent);
        if (constant is not null && ConstantField.AsInteger(constant) is { } integer)
        {
            return Pow(value, integer);
        }

        if (SignOfPower(value, exponent) is { } sign)
        {
            return sign * Pow(-value, exponent);
        }

        return Direction(value) switch
        {
            0 => Field.Sign(tower.Complex.Re(exponent)) > 0 ? Element.Zero : throw tower.Refuse(ProblemId.Undefined, "zero has no negative powers"),
            < 0 when tower.Growth(exponent) > 0 && !tower.Oscillation.IsPickingSide => throw tower.Refuse(
                ProblemId.Oscillates,
                $"a power of the negative base {tower.Describe(value)} changes sign for ever"
            ),
            < 0 => throw tower.Refuse(
                ProblemId.Undefined,
                $"the power is not real: its base {tower.Describe(value)} is negative, and its exponent is no integer"
            ),
            _ when constant is null || ComplexConstants.AsReal(constant) is null => Exp(exponent * Log(value)),
            _ => RealPower(value, constant),
        };
    }

    public Element Pow(Element value, BigInteger exponent)
    {
        Element power = exponent.Sign < 0 ? tower.Inverse(value) : value;
        if (value.IsCoefficient || BigInteger.Abs(exponent) <= 2 || IsShort(value, (double)BigInteger.Abs(exponent)))
        {
            return power.Pow(BigInteger.Abs(exponent));
        }

        // A dominant coefficient that may vanish cannot be taken out.
        Element lead = Field.Zeros.Dominant(value)?.Coefficient ?? Element.One;
        if (lead.IsWave || (lead.IsParametric && tower.Constants.Assumptions.Doubt(lead) is not null))
        {
            return power.Pow(BigInteger.Abs(exponent));
        }

        return Field.IsZero(value) ? Element.Zero : Multiply(Raise(Factorise(value), (Rational)exponent));
    }

    /// <summary>The exponential as a constant times powers of positive atoms.</summary>
    public Image Exponentiate(Element value)
    {
        Decomposition parts = Decomposition.Of(value, Field);
        if (parts.Large.HasWaves)
        {
            throw tower.Refuse(ProblemId.Oscillates, $"the exponent or angle {tower.Describe(value)} holds a wave that is unbounded");
        }

        PowerProduct large = Monomial(tower.Complex.Re(parts.Large)) * tower.Oscillation.Harmonic(tower.Complex.Im(parts.Large));
        Element real = parts.Constant.IsWave ? Element.Zero : ComplexConstants.Parts(parts.Constant).Re;
        return new Image(tower.Constants.Exp(real), parts.Small.Aggregate(large, (product, part) => product * ExpOfSmall(part.Level, part.Value)))
        {
            Turn = parts.Constant - real,
        };
    }

    /// <summary>
    /// The exponential of a real, purely large element, in a transbasis that grows as it needs (Chen, Fang and van der Hoeven, "A zero-test for
    /// D-algebraic transseries", section 6.2.2).
    /// </summary>
    public PowerProduct Monomial(Element large)
    {
        PowerProduct product = PowerProduct.One;
        while (Field.Zeros.Dominant(large) is var (coefficient, monomial))
        {
            Scale below = Field.Basis.Last(scale => scale.Rank == 0 || Scale.Compare(DominantOfLog(scale).Monomial, monomial) <= 0);
            if (below.Rank == 0 || !DominantOfLog(below).Monomial.Equals(monomial))
            {
                // An irrational factor stays in the exponent, and must not divide the terms that follow it.
                bool alone =
                    !coefficient.IsRational
                    && large.Denominator.Factors.All(factor => factor.Base.Atoms.All(atom => atom.Level is null))
                    && large.Atoms.All(atom => atom.Level is null || atom is Scale);
                below = Field.Exponential(
                    alone ? Element.From(monomial) : WithoutPowers(large, monomial) / Field.Lead(large)!.Value.Coefficient,
                    below
                );
                CheckBasis();
            }

            Element exponent = coefficient / DominantOfLog(below).Coefficient;
            product *= PowerProduct.Of(below, exponent);
            large = Decomposition.Of(large - (exponent * below.Logarithm), Field, withSmall: false).Large;
        }

        return product;
    }

    /// <summary>An element that is not zero, as its dominant coefficient times powers of positive atoms.</summary>
    /// <param name="value">The element.</param>
    /// <param name="isFormal">Whether the coefficient may be a wave that reaches zero, and so divide the atoms' arguments only formally.</param>
    public Image Factorise(Element value, bool isFormal = false)
    {
        if (value.IsCoefficient)
        {
            return new Image(value, PowerProduct.One);
        }

        _ = isFormal ? null : Field.Lead(value);
        value = tower.Heads.Shorten(value);
        (Rational content, PowerProduct common, Polynomial primitive) = value.Numerator.Split();
        var image = new Image(
            Element.From(Polynomial.Of(common.Where(atom => !IsSeries(atom)), content)),
            common.Where(atom => IsSeries(atom) && atom.IsPositive)
        );
        IEnumerable<(Polynomial Base, Exponent Power)> factors = common
            .Factors.Where(factor => IsSeries(factor.Atom) && !factor.Atom.IsPositive)
            .Select(factor => (((Element)factor.Atom).Numerator, factor.Exponent))
            .Concat(primitive.IsRational ? [] : Field.Factorise(primitive).Factors.Select(factor => (factor.Base, (Exponent)factor.Power)))
            .Concat(value.Denominator.Factors.Select(factor => (factor.Base, (Exponent)(-factor.Power))));
        foreach ((Polynomial factor, Exponent power) in factors)
        {
            Image part = factor.TryRoot(3) is { } root ? Raise(FactoriseByLevels(root, isFormal), 3) : FactoriseByLevels(factor, isFormal);
            image = new Image(image.Coefficient * tower.Constants.Pow(part.Coefficient, power), image.Product * part.Product.Pow(power));
        }

        return image;
    }

    private static bool IsSeries(Atom atom) => atom.Level is { IsOfWaves: false };

    /// <summary>Leaves out the lesser multiples of log X, log log X and so on, whose exponentials are powers of basis elements.</summary>
    private static Element WithoutPowers(Element large, PowerProduct dominant) =>
        !large.Denominator.IsOne
            ? large
            : Element.From(
                Polynomial.Of(
                    large.Numerator.Terms.Where(term =>
                        term.Product.Where(atom => atom.Level is not null) is not { Factors: [(Scale { Depth: > 0 }, var power)] } log
                        || power != 1
                        || Scale.Compare(log, dominant) >= 0
                    )
                )
            );

    private static bool IsShort(Element value, double exponent) =>
        value.Polynomials.All(polynomial => ElementaryAtom.TermsOfPower(polynomial.Terms.Length, exponent) <= LongestPower)
        && value.Numerator.Terms.All(term =>
            term.Product.Factors.All(factor => factor.Atom.Level is null || factor.Atom.Degree == 0 || exponent <= LongestPower)
        );

    /// <summary>The sign of a real value; 1 for any other that is not zero, and for all those of a complex formula.</summary>
    private int Direction(Element value) =>
        tower.IsComplex || (value.MayBeComplex && Field.Zeros.Dominant(value) is var (coefficient, _) && !Field.Waves.IsReal(coefficient))
            ? Field.Lead(value) is null ? 0 : 1
            : Field.Sign(value);

    /// <summary>The factor (-1)^e of a power of a negative base, where e is taken to be an integer.</summary>
    private Element? SignOfPower(Element value, Element exponent) =>
        (exponent.Level is not null || exponent.IsParametric)
        && Field.Zeros.Dominant(value) is var (coefficient, _)
        && Field.Waves.IsReal(coefficient)
        && Field.Waves.Range.SignsOf(coefficient) == Signs.Negative
        && tower.Complex.IsRealPart(value)
        && tower.Complex.IsRealPart(exponent)
            ? tower.Oscillation.SignOfPower(exponent)
            : null;

    /// <summary>A principal function of a value's dominant coefficient. Where that lies on the cut, the rest of the value picks the side.</summary>
    private Element OnItsSide(Element value, Element coefficient, Func<Element, Element> principal)
    {
        bool isOnCut = tower.IsComplex && Field.Waves.IsReal(coefficient) && (Field.Waves.Range.SignsOf(coefficient) & Signs.Negative) != 0;
        return isOnCut && Field.Sign(tower.Complex.Im(value)) < 0 ? Waves.Conjugate(principal(coefficient)) : principal(coefficient);
    }

    private Element RealPower(Element value, Element exponent)
    {
        Image factors = Factorise(value);
        Element coefficient = OnItsSide(value, factors.Coefficient, c =>
            tower.IsComplex && !c.IsWave ? ComplexConstants.Pow(Field, c, exponent) : tower.Constants.Pow(c, exponent)
        );
        return Multiply(new Image(coefficient, factors.Product.Pow(exponent)));
    }

    private Image Raise(Image image, Element exponent) => new(tower.Constants.Pow(image.Coefficient, exponent), image.Product.Pow(exponent));

    /// <summary>Multiplies the factors out, except that a high power of a sum stays an exponential.</summary>
    private Element Multiply(Image image) =>
        image.Coefficient
        * tower.Constants.Exp(image.Turn)
        * Element.From(
            PowerProduct.Of(
                image.Product.Factors.Select(factor =>
                    factor.Atom is ElementaryAtom { Kind: Elementary.Binomial } power
                    && BigInteger.Abs(factor.Exponent.WholePart) > 2
                    && !IsShort(power.Reduction, (double)BigInteger.Abs(factor.Exponent.WholePart))
                        ? (Field.Elementary(power.Level!, Elementary.Exp, power.Logarithm), factor.Exponent)
                        : factor
                )
            )
        );

    private Image FactoriseByLevels(Polynomial polynomial, bool isFormal)
    {
        Element value = Element.From(polynomial);
        if (value.Level is not { IsOfWaves: false } level)
        {
            return new Image(value, PowerProduct.One);
        }

        (Exponent valuation, Element lead) = Field.Zeros.Leading(value, level)!.Value;
        Image flat = Factorise(lead, isFormal);
        Element eta = (value / level.Term(valuation, lead)) - 1;
        return new(
            flat.Coefficient,
            flat.Product * PowerProduct.Of(level, -valuation) * (Field.IsPlainlyZero(eta) ? PowerProduct.One : OnePlusSmall(level, eta))
        );
    }

    private (Element Coefficient, PowerProduct Monomial) DominantOfLog(Scale scale) => Field.Zeros.Dominant(scale.Logarithm)!.Value;

    private PowerProduct ExpOfSmall(Scale level, Element eta)
    {
        if (Known(Elementary.Exp, level, eta, eta, unit => unit.Logarithm) is { } product)
        {
            return product;
        }

        // A constant factor goes to the exponent, so that exp(z) and exp(a*z) are powers of one atom.
        static bool IsRealUnit(Atom atom) => atom is ConstantAtom { Degree: < 2 } && !ComplexConstants.IsComplex(atom);
        Element factor = Element.From(eta.Numerator.Split().Product.Where(IsRealUnit));
        return known[(Elementary.Exp, eta)] = PowerProduct.Of(Adjoin(level, Elementary.Exp, eta / factor), factor);
    }

    private PowerProduct OnePlusSmall(Scale level, Element eta)
    {
        bool isFirst = !units.Exists(unit => unit.Level == level);
        if (known.TryGetValue((Elementary.Binomial, eta), out PowerProduct? product))
        {
            return product;
        }

        if (isFirst || (product = Known(Elementary.Binomial, level, eta, Field.Derivation.Of(eta) / (1 + eta), unit => unit.Derive())) is null)
        {
            return known[(Elementary.Binomial, eta)] = PowerProduct.Of(Adjoin(level, Elementary.Binomial, eta), 1);
        }

        // A root that turns out to lie in the field is a relation that the normal form does not show.
        if (product.Factors.All(factor => factor.Exponent.IsRational && factor.Exponent.Rational.Abs() <= 8))
        {
            Field.Relations.Add(1 + eta - Element.From(product), null);
        }

        return product;
    }

    private PowerProduct? Known(Elementary kind, Scale level, Element eta, Element target, Func<ElementaryAtom, Element> vector)
    {
        if (known.TryGetValue((kind, eta), out PowerProduct? product))
        {
            return product;
        }

        ElementaryAtom[] earlier = [.. units.Where(unit => unit.Level == level && !open.Contains(unit)).OrderBy(unit => unit.Kind == Elementary.Exp)];
        if (earlier.Length == 0 || LinearRelation.Find(target, [.. earlier.Select(Vector)], tower, rational: false) is not { } exponents)
        {
            return null;
        }

        tower.Context.Trace?.Invoke(
            $"by the structure theorem, {(kind == Elementary.Exp ? Printer.Abridge(eta) : $"log({Printer.Abridge(1 + eta)})")} = "
                + $"{Printer.Abridge(ElementSum.Of(earlier.Select((unit, i) => exponents[i] * unit.Logarithm)))}"
        );
        return known[(kind, eta)] = PowerProduct.Of(earlier.Select((unit, i) => ((Atom)unit, (Exponent)exponents[i])));

        // The derivative of a composite can take a logarithm, which must not ask for that derivative again.
        Element Vector(ElementaryAtom unit)
        {
            open.Add(unit);
            try
            {
                return vector(unit);
            }
            finally
            {
                open.Remove(unit);
            }
        }
    }

    private ElementaryAtom Adjoin(Scale level, Elementary kind, Element eta)
    {
        ElementaryAtom atom = Field.Elementary(level, kind, eta);
        units.AddRange(units.Contains(atom) ? [] : [atom]);
        return atom;
    }

    private void CheckBasis()
    {
        if (Field.Basis.Count > LargestBasis)
        {
            throw tower.Refuse(ProblemId.Limit, $"the transbasis would have more than {LargestBasis} elements");
        }
    }
}
