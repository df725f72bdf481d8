using System.ComponentModel;
using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A value of the ambient field: a polynomial in atoms over a product of known polynomials.
/// A zero numerator proves that it is zero; any other verdict takes the field's zero test.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Element
{
    /// <summary>The largest number, in bits, that a power may produce.</summary>
    internal const long MaxBits = 1 << 20;

    private Scale? level;
    private bool knowsLevel;

    private Element(Polynomial numerator, Denominator denominator)
    {
        Numerator = numerator;
        Denominator = denominator;
    }

    internal static Element Zero { get; } = new(Polynomial.Zero, Denominator.One);

    internal static Element One { get; } = new(Polynomial.One, Denominator.One);

    internal Polynomial Numerator { get; }

    internal Denominator Denominator { get; }

    internal bool IsSyntacticZero => Numerator.IsZero;

    internal bool IsRational => Denominator.IsOne && Numerator.IsRational;

    internal Rational Rational => Numerator.IsZero ? default : Numerator.Terms[0].Coefficient;

    /// <summary>The term without atoms, if there is no denominator.</summary>
    internal Rational RationalPart => Denominator.IsOne ? Array.Find(Numerator.Terms, term => term.Product.IsOne).Coefficient : default;

    /// <summary>The atom for which generated code holds this element.</summary>
    internal Atom Atom => Numerator.Terms[0].Product.Factors[0].Atom;

    internal Field? Field => Denominator.IsOne ? Numerator.Field : Denominator.Factors[0].Base.Field;

    internal IEnumerable<Polynomial> Polynomials => Denominator.Factors.Select(factor => factor.Base).Prepend(Numerator);

    internal IEnumerable<Atom> Atoms => Denominator.IsOne ? Numerator.Atoms : Polynomials.SelectMany(polynomial => polynomial.Atoms).Distinct();

    /// <summary>The irrational exponents, which hold atoms of their own.</summary>
    internal IEnumerable<Element> Exponents =>
        Polynomials
            .SelectMany(polynomial => polynomial.Terms)
            .SelectMany(term => term.Product.Factors)
            .Where(factor => !factor.Exponent.IsRational)
            .Select(factor => factor.Exponent.Value);

    internal bool IsParametric =>
        Field is { Constants.HasParameters: true }
        && (Atoms.Any(atom => atom.IsParametric) || Exponents.Any(exponent => exponent.IsParametric));

    /// <summary>The steepest basis element among its atoms; null for a constant.</summary>
    internal Scale? Level
    {
        get
        {
            if (!knowsLevel && !IsRational)
            {
                Scale? steepest = null;
                foreach (Atom atom in Denominator.IsOne ? Numerator.Atoms : Atoms.ToArray())
                {
                    steepest = Scale.Max(steepest, atom.Level);
                }

                level = steepest;
                knowsLevel = true;
            }

            return level;
        }
    }

    /// <summary>Whether it is written in waves and constants alone, and is no constant.</summary>
    internal bool IsWave => Level is { IsOfWaves: true };

    /// <summary>Whether it is a constant or a wave: what stands before a monomial.</summary>
    internal bool IsCoefficient => Level is null or { IsOfWaves: true };

    /// <summary>Whether it holds a wave, if only within an atom.</summary>
    internal bool HasWaves => Field is { } owner && owner.Waves.Within(this).Any(atom => atom.Level is not null);

    /// <summary>Whether it holds a wave or the imaginary unit, if only within an atom. It may be real all the same.</summary>
    internal bool MayBeComplex => Field is { } owner && owner.Waves.Within(this).Any();

    /// <summary>Converts an integer.</summary>
    public static implicit operator Element(long value) => (Rational)value;

    /// <summary>Converts a fraction.</summary>
    public static implicit operator Element(Rational value) => value.IsZero ? Zero : new(Polynomial.Of(PowerProduct.One, value), Denominator.One);

    /// <summary>Converts an exponent.</summary>
    public static implicit operator Element(Exponent value) => value.Value;

    /// <summary>The negation.</summary>
    public static Element operator -(Element a) => new(-a.Numerator, a.Denominator);

    /// <summary>The difference.</summary>
    public static Element operator -(Element a, Element b) => a + -b;

    /// <summary>The sum.</summary>
    public static Element operator +(Element a, Element b)
    {
        if (a.IsSyntacticZero || b.IsSyntacticZero)
        {
            return a.IsSyntacticZero ? b : a;
        }

        if (a.Denominator.IsOne && b.Denominator.IsOne)
        {
            return new Element(a.Numerator + b.Numerator, Denominator.One);
        }

        Denominator common = Denominator.Lcm(a.Denominator, b.Denominator);
        return Create(common.Extend(a.Numerator, a.Denominator) + common.Extend(b.Numerator, b.Denominator), common);
    }

    /// <summary>The product.</summary>
    public static Element operator *(Element a, Element b)
    {
        if (a.IsSyntacticZero || b.IsSyntacticZero)
        {
            return Zero;
        }

        if (a.IsRational || b.IsRational)
        {
            return new Element(a.Numerator * b.Numerator, a.Denominator * b.Denominator);
        }

        Polynomial left = a.Numerator,
            right = b.Numerator;
        Denominator denominator = b.Denominator.Cancel(ref left) * a.Denominator.Cancel(ref right);
        Polynomial product = left * right;
        return Reducible(product) is null ? new Element(product, denominator) : Create(product, denominator);
    }

    /// <summary>The quotient by an element that is known not to be zero.</summary>
    public static Element operator /(Element a, Element b) => a * b.Inverse();

    /// <summary>An integer power.</summary>
    public Element Pow(int exponent)
    {
        if (exponent <= 1)
        {
            return exponent == 1 ? this
                : exponent == 0 ? One
                : Inverse().Pow(checked(-exponent));
        }

        if (Numerator.Terms.Length != 1)
        {
            return IsSyntacticZero ? Zero : Create(Numerator.Pow(exponent), Denominator.Pow(exponent));
        }

        (PowerProduct product, Rational coefficient) = Numerator.Terms[0];
        if (!coefficient.Abs().IsOne && coefficient.BitLength * exponent > MaxBits)
        {
            throw TooLarge();
        }

        return Create(Polynomial.Of(product.Pow(exponent), coefficient.Pow(exponent)), Denominator.Pow(exponent));
    }

    /// <summary>Whether the two are written alike.</summary>
    public override bool Equals(object? obj) => obj is Element other && Numerator.Equals(other.Numerator) && Denominator.Equals(other.Denominator);

    /// <inheritdoc/>
    public override int GetHashCode() => Numerator.GetHashCode() + (31 * Denominator.GetHashCode());

    /// <inheritdoc/>
    public override string ToString() => Field?.Text.Write(this) ?? Rational.ToString();

    /// <summary>The element by which generated code holds an atom. It skips the reduction, which would take 1 + η out of a binomial.</summary>
    internal static Element Handle(Atom atom) => new(Polynomial.Of(PowerProduct.Of(atom, 1), 1), Denominator.One);

    internal static Element From(PowerProduct product) => From(Polynomial.Of(product, 1));

    internal static Element From(Polynomial polynomial) => Create(polynomial, Denominator.One);

    /// <summary>The fraction in normal form: reduction rules applied, and known factors cancelled.</summary>
    internal static Element Create(Polynomial numerator, Denominator denominator)
    {
        if (Reducible(numerator) is not { } atom)
        {
            denominator = denominator.Cancel(ref numerator);
            return new Element(numerator, denominator);
        }

        var sum = new ElementSum();
        foreach ((PowerProduct power, Polynomial coefficient) in numerator.Collect(other => other == atom))
        {
            Exponent exponent = power[atom];
            BigInteger times = atom.Degree == 1 ? exponent.WholePart : exponent.Rational.Numerator / atom.Degree;
            Polynomial rest = coefficient.Times(PowerProduct.Of(atom, exponent - Exponent.From(times * atom.Degree)), 1);
            sum.AddProduct(new Element(rest, denominator), atom.Reduction.Pow(times));
        }

        return sum.Total();
    }

    internal Element Pow(BigInteger exponent)
    {
        if (BigInteger.Abs(exponent) < MaxBits)
        {
            return Pow((int)exponent);
        }

        if (IsSyntacticZero && exponent.Sign > 0)
        {
            return Zero;
        }

        if (
            Denominator.IsOne
            && Numerator.Terms is [var (product, coefficient)]
            && coefficient.Abs().IsOne
            && product.Factors.All(factor => factor.Atom.Degree < 2)
        )
        {
            return From(Polynomial.Of(product.Pow(Exponent.From(exponent)), exponent.IsEven ? 1 : coefficient));
        }

        throw TooLarge();
    }

    internal Element Inverse()
    {
        if (IsSyntacticZero)
        {
            throw new TransseriesException(Failure.Undefined, "the divisor is exactly zero");
        }

        if (IsRational)
        {
            return Rational.Inverse();
        }

        Polynomial top = Denominator.Extend(Polynomial.One, Denominator.One);
        (Rational content, PowerProduct common, Polynomial primitive) = Numerator.Split();
        Denominator bottom = Denominator.One;

        // An atom with a polynomial rule has no negative powers, or its normal form would not be unique.
        top = top.Times(PowerProduct.One, content.Inverse());
        foreach ((Atom atom, Exponent exponent) in common.Factors)
        {
            if (atom.Degree < 2)
            {
                top = top.Times(PowerProduct.Of(atom, -exponent), 1);
            }
            else if (atom is ConstantAtom { Kind: ConstantKind.ImaginaryUnit })
            {
                top = top.Times(PowerProduct.Of(atom, 1), -1);
            }
            else
            {
                bottom *= Denominator.Of(Polynomial.Of(PowerProduct.Of(atom, 1), 1), (int)exponent.Rational.Numerator);
            }
        }

        if (primitive.Field?.Factors?.Conjugate(primitive) is { } conjugate)
        {
            return Create(top * conjugate, bottom) / From(primitive * conjugate);
        }

        return Create(top, primitive.IsRational ? bottom : bottom * primitive.Field!.Factorise(primitive));
    }

    /// <summary>The quotient, if the two are rational multiples as written.</summary>
    internal Rational? RatioTo(Element other)
    {
        Polynomial a = other.Denominator.Extend(Numerator, Denominator.One),
            b = Denominator.Extend(other.Numerator, Denominator.One);
        if (a.Terms.Length != b.Terms.Length || b.IsZero)
        {
            return null;
        }

        Rational ratio = a.Terms[0].Coefficient / b.Terms[0].Coefficient;
        return a.Equals(b.Times(PowerProduct.One, ratio)) ? ratio : null;
    }

    /// <summary>The image under the homomorphism that sends powers of the chosen atoms as given, and fixes the others.</summary>
    internal Element Map(Func<Atom, bool> chosen, Func<Atom, Exponent, Element> image)
    {
        if (!Atoms.Any(chosen))
        {
            return this;
        }

        Element result = Map(Numerator) * new Element(Polynomial.One, Denominator.Where(factor => !factor.Atoms.Any(chosen)));
        return Denominator
            .Factors.Where(factor => factor.Base.Atoms.Any(chosen))
            .Aggregate(result, (product, factor) => product * Map(factor.Base).Pow(-factor.Power));

        Element Map(Polynomial polynomial)
        {
            var sum = new ElementSum();
            foreach ((PowerProduct product, Polynomial coefficient) in polynomial.Collect(chosen))
            {
                sum.AddProduct(From(coefficient), product.Factors.Aggregate(One, (power, factor) => power * image(factor.Atom, factor.Exponent)));
            }

            return sum.Total();
        }
    }

    internal static TransseriesException TooLarge() => new(Failure.Limit, "a power is too large to write out: numbers are limited to 2^20 bits");

    private static Atom? Reducible(Polynomial polynomial)
    {
        foreach ((PowerProduct product, _) in polynomial.Terms)
        {
            foreach ((Atom atom, Exponent exponent) in product.Factors)
            {
                if (atom.Degree > 0 && (atom.Degree == 1 ? !exponent.WholePart.IsZero : exponent.Rational >= atom.Degree))
                {
                    return atom;
                }
            }
        }

        return null;
    }
}
