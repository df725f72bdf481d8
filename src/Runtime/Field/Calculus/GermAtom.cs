using System.ComponentModel;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>The power series in z = 1/X that satisfy no algebraic differential equation, and so are given by their coefficients.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum GermKind
{
    /// <summary>log Γ(X) - (X - 1/2) log X + X - log(2π)/2.</summary>
    Stirling = 0,

    /// <summary>log |Γ(c + sz)/Γ(c)|, where s is the side.</summary>
    LogGamma = 1,

    /// <summary>ζ(c + sz) - ζ(c), without the pole and the constant term at c = 1.</summary>
    Zeta = 2,
}

internal sealed class GermAtom(Field field, GermKind kind, Element centre, int side) : Atom(field, field.X)
{
    public GermKind Kind { get; } = kind;

    public Element Centre { get; } = centre;

    public int Side { get; } = side;

    internal override Element[] Arguments => [Centre];

    internal override Element Derive() => Field.Derivation.ByJet(this);

    private protected override Series Expand() =>
        new(
            Level!,
            Grid.At(1).By(Kind == GermKind.Stirling ? 2 : 1),
            n => Coefficient((int)n.Rational.Numerator)
        );

    private Element Coefficient(int n)
    {
        if (Kind == GermKind.Stirling)
        {
            Field.Work.Spend((long)n * n / 16);
            return Bernoulli.Number(n + 1) / ((long)n * (n + 1));
        }

        Element derivative =
            Kind == GermKind.LogGamma ? Field.Constants.Of(ConstantKind.Polygamma, n - 1, Centre)
            : Centre.Equals(Element.One) ? (n % 2 == 0 ? 1 : -1) * Field.Constants.Of(ConstantKind.Stieltjes, n)
            : Field.Constants.Of(ConstantKind.Zeta, n, Centre);
        return (n % 2 == 0 ? 1 : Side) * derivative / (Rational)SpecialValues.Factorial(n, Field.Work);
    }
}
