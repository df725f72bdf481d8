using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>A function that equals a monomial times a factor within bounds.</summary>
internal sealed record Envelope(PowerProduct Monomial, RealRange Factor)
{
    /// <summary>Whether the factor is bounded. With a parameter in it, it can be though no bound is known.</summary>
    public bool IsBounded { get; init; } = Factor.IsFinite;

    public Envelope Times(Envelope other) => new(Monomial * other.Monomial, Factor * other.Factor) { IsBounded = IsBounded && other.IsBounded };

    public Envelope Pow(int exponent) =>
        exponent > 0
            ? new(Monomial.Pow(exponent), Factor.Pow(exponent)) { IsBounded = IsBounded }
            : new(Monomial.Pow(exponent), Factor.Pow(exponent));
}

/// <summary>
/// Encloses elements on the whole half-line of X from a threshold on, which an expansion alone does not. An element that gets
/// an envelope is analytic there. Where its first terms cancel, Cauchy's mean value theorem passes to derivatives.
/// </summary>
internal sealed class TailBounds(Tower tower, FormulaRanges functions, Rational threshold)
{
    public const int Bits = 96;

    /// <summary>Each derivative removes one cancelling term; textbook formulas cancel in a few.</summary>
    private const int MostDerivatives = 8;

    private readonly PointValue start = new(tower.Field, Ball.From(threshold, Bits));
    private readonly Dictionary<Element, Envelope?> envelopes = [];
    private int derivatives;

    private Field Field => tower.Field;

    /// <summary>The sum, if the bounds of the quotients of the monomials are given.</summary>
    public static Envelope Add(IReadOnlyList<Envelope> terms, Func<Envelope, RealRange> range)
    {
        PowerProduct top = terms.Select(term => term.Monomial).Aggregate((a, b) => Scale.Compare(a, b) >= 0 ? a : b);
        return new(top, terms.Select(term => range(term with { Monomial = term.Monomial / top })).Aggregate((a, b) => a + b))
        {
            IsBounded = terms.All(term => term.IsBounded),
        };
    }

    public Envelope? Of(Element value)
    {
        if (!envelopes.TryGetValue(value, out Envelope? envelope))
        {
            // An element that needs its own envelope has none.
            envelopes[value] = null;
            envelope = Of(value.Numerator);
            foreach ((Polynomial factor, int power) in value.Denominator.Factors)
            {
                envelope = Of(factor) is { Factor.Sign: not 0 } divisor ? envelope?.Times(divisor.Pow(-power)) : null;
            }

            envelopes[value] = envelope;
        }

        return envelope;
    }

    public RealRange Range(Envelope envelope)
    {
        int growth = Scale.Compare(envelope.Monomial, PowerProduct.One);
        if (growth == 0)
        {
            return envelope.Factor;
        }

        Element small = Element.From(envelope.Monomial.Pow(-growth));
        bool falls = Of(Field.Derivation.Of(small) / small)?.Factor.Sign < 0;
        var range = new RealRange(0, falls ? start.Of(small) : (Ball?)null);
        return envelope.Factor * (growth < 0 ? range : range.Inverse());
    }

    /// <summary>
    /// The envelope of an analytic function from that of its derivative. If it and its monomial vanish at infinity, their quotient
    /// is one of the derivatives' quotients; if they grow, it lies between those and the quotient at the threshold.
    /// </summary>
    public Envelope? ByDerivative(Element value, Func<RealRange>? atThreshold)
    {
        if (Field.Zeros.Dominant(value) is not var (coefficient, monomial) || derivatives == MostDerivatives)
        {
            return null;
        }

        if (monomial.IsOne)
        {
            return ByDerivative(value - coefficient, null) is { } rest ? Add([Constant(coefficient), rest], Range) : null;
        }

        derivatives++;
        Envelope? slope = Of(Field.Derivation.Of(value));
        derivatives--;
        if (slope is null || Of(Field.Derivation.Of(Element.From(monomial))) is not { Factor.Sign: not 0 } unit || !IsAnalytic(monomial))
        {
            return null;
        }

        RealRange quotient = Range(slope.Times(unit.Pow(-1)));
        if (Scale.Compare(monomial, PowerProduct.One) < 0)
        {
            return new(monomial, quotient);
        }

        return atThreshold is null ? null : new(monomial, RealRange.Hull(quotient, atThreshold() / start.Of(Element.From(monomial))));
    }

    private Envelope Constant(Element value) => new(PowerProduct.One, tower.Constants.Numerics.Evaluate(value, Bits));

    private Envelope? Of(Polynomial polynomial)
    {
        List<Envelope> terms = [];
        foreach ((PowerProduct product, Polynomial coefficient) in polynomial.Collect(atom => atom.Level is not null))
        {
            Field.Work.Spend(100);
            Envelope? term = Constant(Element.From(coefficient));
            foreach ((Atom atom, Exponent exponent) in product.Factors)
            {
                term = Of(atom, exponent) is { } factor ? term?.Times(factor) : null;
            }

            if (term is null)
            {
                return null;
            }

            terms.Add(term);
        }

        if (terms.Count <= 1)
        {
            return terms.Count == 0 ? Constant(0) : terms[0];
        }

        Envelope sum = Add(terms, Range);
        Element scaled = Element.From(polynomial) / Element.From(sum.Monomial);
        bool cancels = sum.Factor.Sign == 0 && tower.Growth(scaled) < 0;
        return cancels && ByDerivative(scaled, null) is { } sharper ? sharper.Times(new(sum.Monomial, 1)) : sum;
    }

    private bool IsAnalytic(PowerProduct monomial) => monomial.Factors.All(factor => Of(factor.Atom, 1) is not null);

    private Envelope? Of(Atom atom, Exponent exponent)
    {
        if (atom is Scale scale)
        {
            bool isAnalytic = scale.Depth >= 0 ? start.Of(scale).Sign > 0 : Of(scale.Logarithm) is not null;
            return isAnalytic ? new(PowerProduct.Of(scale, exponent), 1) : null;
        }

        if (atom is ElementaryAtom { IsPositive: true } unit)
        {
            if (Of(unit.Argument) is not { } eta)
            {
                return null;
            }

            (RealRange small, RealRange power) = (Range(eta), Constant(exponent.Value).Factor);
            if (unit.Kind == Elementary.Exp)
            {
                return new(PowerProduct.One, functions.Apply(Builtins.Exp, power * small, Bits));
            }

            return (1 + small).Sign > 0 ? new(PowerProduct.One, functions.Power(1 + small, power, Bits)) : null;
        }

        Envelope? single = atom is ElementaryAtom elementary ? OfFunction(elementary) : OfGerm(atom);
        return exponent.TryGetInteger(out int n) && (n > 0 || single?.Factor.Sign is 1 or -1) ? single?.Pow(n) : null;
    }

    /// <summary>A function f that vanishes at zero is η f'(ξ), for some ξ between 0 and η.</summary>
    private Envelope? OfFunction(ElementaryAtom atom)
    {
        if (Of(atom.Argument) is not { } eta)
        {
            return null;
        }

        RealRange between = RealRange.Hull(0, Range(eta));
        return atom.Kind switch
        {
            Elementary.Cos => new(PowerProduct.One, functions.Apply(Builtins.Cos, between, Bits)),
            Elementary.Sin => eta.Times(new(PowerProduct.One, functions.Apply(Builtins.Cos, between, Bits))),
            Elementary.Atan => eta.Times(new(PowerProduct.One, (1 + between.Pow(2)).Inverse())),
            Elementary.Log when (1 + between).Sign > 0 => eta.Times(new(PowerProduct.One, (1 + between).Inverse())),
            _ => null,
        };
    }

    private Envelope? OfGerm(Atom atom)
    {
        PowerProduct reciprocal = PowerProduct.Of(Field.X, -1);
        switch (atom)
        {
            // Stirling's series envelops its sum: 1/(12X) - 1/(360X^3) < S < 1/(12X), and 1/(12X) - 1/(120X^3) < -XS' < 1/(12X).
            case GermAtom { Kind: GermKind.Stirling } or JetAtom { Source: GermAtom { Kind: GermKind.Stirling } } when threshold >= 1:
                var twelfth = new Rational(1, 12);
                RealRange factor = RealRange.Between(twelfth - (threshold.Pow(-2) / 120), twelfth, Bits);
                return new(reciprocal, atom is JetAtom ? -factor : factor);
            case GermAtom { Kind: GermKind.LogGamma } germ:
                RealRange between = Constant(germ.Centre).Factor + (germ.Side * RealRange.Between(0, threshold.Inverse(), Bits));
                return between.Sign > 0 ? new(reciprocal, germ.Side * functions.Apply(Builtins.Digamma, between, Bits)) : null;
            default:
                return null;
        }
    }
}
