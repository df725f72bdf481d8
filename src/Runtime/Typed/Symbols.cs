using System.Numerics;
using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.TypedExpansion;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Numbers what the constants of a recurrence are made of, and translates between elements and multinomials. A symbol is a power of an
/// atom, or the reciprocal of a denominator. Only algebraic constants are reduced here; any other relation waits for <see cref="ToElement"/>.
/// </summary>
internal sealed class Symbols
{
    /// <summary>Five digits of 12 bits fill a word.</summary>
    public const int Most = 10;

    private readonly List<Symbol> all = [];
    private readonly int perWord;
    private readonly int width;

    /// <summary>Whether distinct terms of a multinomial stay distinct terms of an element.</summary>
    private readonly bool isFree = true;

    private Symbols(List<Element> values)
    {
        values.ForEach(Register);

        // In this order, the terms of a multinomial are those of an element from the last to the first, which spares the sort its work.
        all = [.. all.Sorted((a, b) => (a.Atom?.Id ?? 0) - (b.Atom?.Id ?? 0))];
        perWord = Math.Max(1, (all.Count + 1) / 2);
        width = Math.Min(30, 64 / perWord);
        foreach (Symbol symbol in all)
        {
            isFree &= symbol is { Atom: not null, Irrational.IsZero: true } && (symbol.Atom.Degree == 0 || symbol.HasRule);
            symbol.Rule = symbol.HasRule && all.Count <= Most ? From(symbol.Atom!.Reduction) : default;
        }
    }

    public int Count => all.Count;

    public int HighestDegree => (1 << (width - 1)) - 1;

    /// <summary>The work of the arithmetic so far, in the steps of <see cref="Work"/>.</summary>
    public long Steps { get; set; }

    /// <summary>The symbols of some constants, and of what the derivation with these values at the atoms makes of them.</summary>
    public static Symbols Of(Element[] constants, (Element Atom, Element Value)[] derivatives)
    {
        List<Element> values = [.. constants];
        foreach ((Element atom, Element value) in derivatives)
        {
            values.Add(atom);
            values.Add(value);
        }

        for (int i = 0; i < values.Count && derivatives.Length > 0; i++)
        {
            values.AddRange(values[i].Exponents);
            foreach ((Polynomial factor, _) in values[i].Denominator.Factors)
            {
                values.Add(Element.From(factor));
            }
        }

        return new Symbols(values);
    }

    public void RequireDegree(int degree)
    {
        if (degree > HighestDegree)
        {
            throw new TransseriesException(Failure.Limit, "the degree of a coefficient is too high");
        }
    }

    public Multinomial From(Element value)
    {
        PackedPowers below = default;
        int least = 0;
        foreach ((Polynomial factor, int power) in value.Denominator.Factors)
        {
            (below, least) = (below + (Unit(IndexOf(null, default, factor)) * power), Math.Max(least, power));
        }

        Multinomial sum = default;
        foreach ((PowerProduct product, Rational coefficient) in value.Numerator.Terms)
        {
            (PackedPowers powers, int degree) = (below, least);
            foreach ((Atom atom, Exponent exponent) in product.Factors)
            {
                int index = IndexOf(atom, exponent.IsRational ? default : exponent, null);
                int power = exponent.IsRational ? (int)(exponent.Rational * all[index].Root).Numerator : 1;
                (powers, degree) = (powers + (Unit(index) * power), Math.Max(degree, Math.Abs(power)));
            }

            RequireDegree(degree);
            sum = Multinomial.Add(sum, Multinomial.Term(powers, coefficient, degree), 1);
        }

        return sum;
    }

    [MethodImpl(Jit.Hot)]
    public Element ToElement(Multinomial value)
    {
        var terms = new (PowerProduct Product, Rational Coefficient)[value.Count];
        var sum = isFree ? null : new ElementSum();
        for (int i = 0; i < terms.Length; i++)
        {
            (PowerProduct product, Denominator below) = (PowerProduct.One, Denominator.One);
            for (int s = 0; s < all.Count; s++)
            {
                if (PowerOf(s, value.Powers[i]) is not 0 and var power)
                {
                    product = all[s].Atom is { } atom ? product * PowerProduct.Of(atom, all[s].Exponent.Times(power)) : product;
                    below = all[s].Base is { } factor ? below * Denominator.Of(factor, power) : below;
                }
            }

            bool isLowest = value.Denominator.IsOne || (value.IsReduced && terms.Length == 1);
            Rational fraction = isLowest ? Rational.Reduced(value.Numerators[i], value.Denominator) : new(value.Numerators[i], value.Denominator);
            terms[terms.Length - 1 - i] = (product, fraction);
            sum?.AddProduct(Element.From(Polynomial.Of(product, fraction)), Element.Create(Polynomial.One, below));
        }

        return sum?.Total() ?? Element.From(terms.Length == 1 ? Polynomial.Of(terms[0].Product, terms[0].Coefficient) : Polynomial.Of(terms));
    }

    public Multinomial Multiply(Multinomial a, Multinomial b)
    {
        (a, b) = a.Count <= b.Count ? (a, b) : (b, a);
        RequireDegree(a.Degree + b.Degree);
        Steps += 4L * a.Count * b.Count;
        Multinomial sum = default;
        for (int i = 0; i < a.Count; i++)
        {
            sum = Multinomial.Add(sum, b.Shift(a.Powers[i], a.Degree).Times(a.Numerators[i]), 1);
        }

        return Reduce(sum.Over(a.Denominator));
    }

    /// <summary>Applies the rules of the algebraic constants, such as sqrt(2)^2 = 2.</summary>
    public Multinomial Reduce(Multinomial value)
    {
        for (int s = 0; s < all.Count && value.Count > 0; s++)
        {
            if (all[s].HasRule)
            {
                value = Reduce(value, s, all[s].Root * all[s].Atom!.Degree);
            }
        }

        return value;
    }

    /// <summary>The derivation that has the given values at the atoms; for a positive atom, at its logarithm.</summary>
    public Multinomial Derive(Multinomial value, (Element Atom, Element Value)[] derivatives)
    {
        Multinomial sum = default;
        for (int s = 0; s < all.Count; s++)
        {
            int index = s;
            Multinomial weighted = value.Weighted(powers => PowerOf(index, powers));
            if (weighted.Count > 0)
            {
                sum = Multinomial.Add(sum, Multiply(weighted, all[s].Rate ??= Rate(s, derivatives)), 1);
            }
        }

        return sum;
    }

    /// <summary>The logarithmic derivative of a symbol.</summary>
    private Multinomial Rate(int index, (Element Atom, Element Value)[] derivatives)
    {
        Symbol symbol = all[index];
        if (symbol.Base is { } factor)
        {
            return Derive(From(Element.From(factor)), derivatives).Shift(Unit(index), 1).Times(-1);
        }

        if (Array.Find(derivatives, entry => entry.Atom.Atom == symbol.Atom).Value is not { } given)
        {
            return default;
        }

        return symbol.Atom!.IsPositive ? Multiply(From(given), From(symbol.Exponent.Value)) : From(given).Shift(Unit(index) * -1, 1);
    }

    private Multinomial Reduce(Multinomial value, int index, int degree)
    {
        Multinomial high = value.Weighted(powers => PowerOf(index, powers) >= degree ? 1 : 0);
        if (high.Count == 0)
        {
            return value;
        }

        Multinomial low = value.Weighted(powers => PowerOf(index, powers) < degree ? 1 : 0);
        return Multinomial.Add(low, Multiply(high.Shift(Unit(index) * -degree, 0), all[index].Rule), 1);
    }

    private PackedPowers Unit(int index) => index < perWord ? new(1L << (width * index), 0) : new(0, 1L << (width * (index - perWord)));

    private int PowerOf(int index, PackedPowers powers)
    {
        // Half a unit makes up for what negative lower digits have borrowed.
        int place = width * (index % perWord);
        long word = (index < perWord ? powers.Low : powers.High) + ((1L << place) >> 1);
        return (int)(word >> place << (64 - width) >> (64 - width));
    }

    private int IndexOf(Atom? atom, Exponent irrational, Polynomial? factor) =>
        all.FindIndex(symbol => symbol.Atom == atom && symbol.Irrational == irrational && Equals(symbol.Base, factor));

    private void Register(Element value)
    {
        foreach ((Polynomial factor, _) in value.Denominator.Factors)
        {
            _ = Register(null, default, factor);
        }

        foreach ((PowerProduct product, _) in value.Numerator.Terms)
        {
            foreach ((Atom atom, Exponent exponent) in product.Factors)
            {
                Symbol symbol = Register(atom, exponent.IsRational ? default : exponent, null);
                symbol.Root *= exponent.IsRational ? (int)(exponent.Rational * symbol.Root).Denominator : 1;
                symbol.Exponent = exponent.IsRational ? Exponent.From(new Rational(BigInteger.One, symbol.Root)) : exponent;
            }
        }
    }

    private Symbol Register(Atom? atom, Exponent irrational, Polynomial? factor)
    {
        if (IndexOf(atom, irrational, factor) is >= 0 and var index)
        {
            return all[index];
        }

        var symbol = new Symbol(atom, irrational, factor);
        all.Add(symbol);
        Register(symbol.HasRule ? atom!.Reduction : Element.Zero);
        return symbol;
    }

    private sealed class Symbol(Atom? atom, Exponent irrational, Polynomial? factor)
    {
        public readonly Atom? Atom = atom;

        /// <summary>Zero for the symbol that serves all rational powers of its atom.</summary>
        public readonly Exponent Irrational = irrational;

        /// <summary>The denominator whose reciprocal it is, if it has no atom.</summary>
        public readonly Polynomial? Base = factor;

        public readonly bool HasRule = atom is { Level: null or { IsOfWaves: true }, Degree: > 0 } && irrational.IsZero;

        /// <summary>The symbol is its atom to this power, which is irrational or the reciprocal of <see cref="Root"/>.</summary>
        public Exponent Exponent;
        public int Root = 1;
        public Multinomial Rule;
        public Multinomial? Rate;
    }
}
