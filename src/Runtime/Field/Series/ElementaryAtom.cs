namespace TransseriesDsl.CompilerServices;

internal enum Elementary
{
    Exp,

    /// <summary>1 + η, as the base of real powers.</summary>
    Binomial,

    /// <summary>log(1 + η).</summary>
    Log,
    Sin,
    Cos,
    Atan,
}

/// <summary>
/// An elementary function of a pure infinitesimal η: one whose series at its level has positive exponents only.
/// Its coefficients are then polynomials in those of η, so expanding it never needs another atom.
/// </summary>
internal sealed class ElementaryAtom : Atom
{
    /// <summary>An integer power of a sum is multiplied out for a zero test if that gives at most so many terms.</summary>
    private const int LongestPower = 5000;

    private Series? cos;

    public ElementaryAtom(Field field, Scale level, Elementary kind, Element argument)
        : base(field, level)
    {
        Kind = kind;
        Argument = argument;
        if (argument.IsSyntacticZero)
        {
            // A value that was substituted for a parameter can do this.
            Alias = kind is Elementary.Exp or Elementary.Binomial or Elementary.Cos ? 1 : 0;
        }
    }

    public Elementary Kind { get; }

    public Element Argument { get; }

    /// <summary>The logarithm of a positive atom.</summary>
    public Element Logarithm => Kind == Elementary.Exp ? Argument : Field.Elementary(Level!, Elementary.Log, Argument);

    internal override bool IsPositive => Kind is Elementary.Exp or Elementary.Binomial;

    internal override int Degree =>
        Kind switch
        {
            Elementary.Binomial => 1,
            Elementary.Cos => 2,
            _ => 0,
        };

    internal override Element Reduction => Kind == Elementary.Binomial ? 1 + Argument : 1 - Sibling(Elementary.Sin).Pow(2);

    internal override Element[] Arguments => [Argument];

    private Series Eta => Field.Expander.Small(Argument, Level!);

    /// <summary>The number of terms of a power of a sum, or something above the bound.</summary>
    public static double TermsOfPower(int terms, double exponent)
    {
        double count = 1;
        for (int i = 1; i < terms && count < 1e9; i++)
        {
            count *= (exponent + i) / i;
        }

        return count;
    }

    /// <summary>For exp(n log(1 + η)), which keeps a high power short: that power multiplied out, if it is not too long.</summary>
    public Element? WrittenOut(Exponent exponent)
    {
        if (
            Kind == Elementary.Exp
            && Argument.Denominator.IsOne
            && Argument.Numerator.Terms is [({ Factors: [(ElementaryAtom { Kind: Elementary.Log } log, var power)] }, var multiple)]
            && power == 1
            && exponent.Times(Exponent.From(multiple)) is { IsRational: true } total
            && 1 + log.Argument is var sum
            && TermsOfPower(sum.Polynomials.Max(polynomial => polynomial.Terms.Length), total.Rational.Abs().ToDouble()) <= LongestPower
        )
        {
            return log.Sibling(Elementary.Binomial).Pow(total);
        }

        return null;
    }

    internal override Element Derive()
    {
        Element slope = Field.Derivation.Of(Argument);
        return Kind switch
        {
            Elementary.Exp => slope,
            Elementary.Binomial or Elementary.Log => slope / (1 + Argument),
            Elementary.Sin => slope * Sibling(Elementary.Cos),
            Elementary.Cos => -slope * Sibling(Elementary.Sin),
            _ => slope / (1 + Argument.Pow(2)),
        };
    }

    internal override Series Expand(Exponent exponent) =>
        Kind switch
        {
            Elementary.Exp => Recurrence.Exp(Recurrence.Scaled(Eta, exponent.Value, default)),
            Elementary.Binomial => Recurrence.Power(Eta, exponent),
            _ => base.Expand(exponent),
        };

    private protected override Series Expand()
    {
        switch (Kind)
        {
            case Elementary.Sin:
                (Series sin, cos) = Recurrence.SinCos(Eta);
                return sin;
            case Elementary.Cos:
                ElementaryAtom sine = Sibling(Elementary.Sin);
                _ = Field.Expander.Expand(sine, 1);
                return sine.cos ?? Recurrence.SinCos(Eta).Cos;
            default:
                return Kind == Elementary.Log ? Recurrence.Log(Eta) : Recurrence.Atan(Eta);
        }
    }

    private ElementaryAtom Sibling(Elementary kind) => Field.Elementary(Level!, kind, Argument);
}
