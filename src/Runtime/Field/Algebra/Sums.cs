using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>A sum of products of fractions that is brought to lowest terms once, at the end.</summary>
internal sealed class RationalSum
{
    private BigInteger numerator;
    private BigInteger denominator = BigInteger.One;

    /// <summary>The steps that an operation on these two costs.</summary>
    public static long Cost(Rational a, Rational b)
    {
        long m = a.BitLength >> 6,
            n = b.BitLength >> 6;
        return 4 + m + n + ((m * n) >> 4);
    }

    public void AddProduct(Rational a, Rational b)
    {
        BigInteger top = a.Numerator * b.Numerator;
        BigInteger bottom =
            a.IsInteger ? b.Denominator
            : b.IsInteger ? a.Denominator
            : a.Denominator * b.Denominator;
        if (bottom == denominator)
        {
            numerator += top;
            return;
        }

        BigInteger quotient = BigInteger.DivRem(denominator, bottom, out BigInteger remainder);
        if (remainder.IsZero)
        {
            numerator += top * quotient;
            return;
        }

        BigInteger gcd = BigInteger.GreatestCommonDivisor(bottom, remainder),
            missing = bottom / gcd;
        numerator = (numerator * missing) + (top * (denominator / gcd));
        denominator *= missing;
    }

    public Rational Total() => denominator.IsOne ? numerator : new Rational(numerator, denominator);
}

/// <summary>A sum of products of polynomials.</summary>
internal sealed class PolynomialSum
{
    private readonly Dictionary<PowerProduct, RationalSum> terms = [];

    public void AddProduct(Polynomial a, Polynomial b)
    {
        Work? work = (a.Field ?? b.Field)?.Work;
        foreach ((PowerProduct left, Rational p) in a.Terms)
        {
            work?.Spend(b.Terms.Length * (6 + RationalSum.Cost(p, b.Terms[b.Terms.Length / 2].Coefficient)));
            foreach ((PowerProduct right, Rational q) in b.Terms)
            {
                PowerProduct product = left * right;
                if (!terms.TryGetValue(product, out RationalSum? sum))
                {
                    terms[product] = sum = new RationalSum();
                }

                sum.AddProduct(p, q);
            }
        }
    }

    public Polynomial Total() => Polynomial.Of(terms.Select(pair => (pair.Key, pair.Value.Total())));
}

/// <summary>A sum of products of elements that expands each common denominator once.</summary>
internal sealed class ElementSum(Work? work = null)
{
    private readonly RationalSum rational = new();
    private readonly List<(Denominator Denominator, PolynomialSum Numerator)> groups = [];

    public static Element Of(IEnumerable<Element> terms)
    {
        var sum = new ElementSum();
        foreach (Element term in terms)
        {
            sum.AddProduct(term, Element.One);
        }

        return sum.Total();
    }

    public void AddProduct(Element a, Element b)
    {
        if (a.IsSyntacticZero || b.IsSyntacticZero)
        {
            return;
        }

        if (a.IsRational && b.IsRational)
        {
            work?.Spend(RationalSum.Cost(a.Rational, b.Rational));
            rational.AddProduct(a.Rational, b.Rational);
            return;
        }

        Denominator denominator = a.Denominator * b.Denominator;
        int index = groups.FindIndex(group => group.Denominator.Equals(denominator));
        if (index < 0)
        {
            index = groups.Count;
            groups.Add((denominator, new PolynomialSum()));
        }

        groups[index].Numerator.AddProduct(a.Numerator, b.Numerator);
    }

    public Element Total()
    {
        Polynomial numerator = Polynomial.Of(PowerProduct.One, rational.Total());
        Denominator denominator = Denominator.One;
        foreach ((Denominator next, PolynomialSum sum) in groups.OrderBy(group => group.Denominator.Factors.Sum(factor => factor.Power)))
        {
            Denominator common = Denominator.Lcm(denominator, next);
            numerator = common.Extend(numerator, denominator) + common.Extend(sum.Total(), next);
            denominator = common;
        }

        return Element.Create(numerator, denominator);
    }
}
