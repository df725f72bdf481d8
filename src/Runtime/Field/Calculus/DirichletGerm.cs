using System.ComponentModel;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>The power series of Hurwitz's function and of the polylogarithm, in h = ±1/X, with a parameter p and a centre c.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum DirichletKind
{
    /// <summary>ζ(p, c + h) - ζ(p, c).</summary>
    HurwitzInShift = 0,

    /// <summary>ζ(c + h, p) without its constant term, and at c = 1 without its pole.</summary>
    HurwitzInOrder = 1,

    /// <summary>Li(p, h).</summary>
    PolylogAtZero = 2,

    /// <summary>Li(p, c exp(h)) without its constant term, and at c = 1 without its singular one.</summary>
    PolylogInLogarithm = 3,

    /// <summary>The divergent series of Li(p, -exp(X)) over its first term, less 1.</summary>
    Sommerfeld = 4,
}

/// <summary>Such a series. The label is a formula for it, for printing a monomial that holds it.</summary>
internal sealed class DirichletGerm(Field field, DirichletKind kind, Element parameter, Element centre, int side, Func<string> label)
    : Atom(field, field.X)
{
    public DirichletKind Kind { get; } = kind;

    public int Side { get; } = side;

    public Func<string> Label { get; } = label;

    internal override Element[] Arguments => [parameter, centre];

    /// <summary>ζ(s, a) in normal form, for an order that is no integer.</summary>
    public static Element Hurwitz(Field field, Element s, Element a) =>
        a.Equals(Element.One) ? field.Constants.Of(ConstantKind.Zeta, 0, s)
        : (2 * a).Equals(Element.One) ? (field.Constants.Exp(s * field.Constants.Log(2)) - 1) * Hurwitz(field, s, 1)
        : field.Constants.Of(new ConstantFunction("zeta", ValueTraits.None, static v => v[0].HurwitzZeta(v[1])), s, a);

    /// <summary>The generalised Stieltjes constant in normal form.</summary>
    public static Element Stieltjes(Field field, Element index, Element a) =>
        index.IsSyntacticZero ? -field.Constants.Of(ConstantKind.Polygamma, 0, a)
        : a.Equals(Element.One) ? field.Constants.Of(ConstantKind.Stieltjes, index)
        : field.Constants.Of(new ConstantFunction("stieltjes", ValueTraits.None, static v => v[0].HurwitzStieltjes(v[1])), index, a);

    /// <summary>Li(s, c) in normal form, for an order that is no integer. At 1 it is the constant term.</summary>
    public static Element Polylog(Field field, Element s, Element c) =>
        field.IsZero(c - 1) ? Hurwitz(field, s, 1)
        : field.IsZero(c + 1) ? (field.Constants.Pow(2, 1 - s) - 1) * Hurwitz(field, s, 1)
        : field.Constants.Of(new ConstantFunction("polylog", ValueTraits.None, static v => v[0].RealPolylog(v[1])), s, c);

    internal override Element Derive() => Field.Derivation.ByJet(this);

    private protected override Series Expand() =>
        new(
            Level!,
            Kind == DirichletKind.Sommerfeld ? Grid.At(2).By(2) : Grid.At(1).By(1),
            n => (n.Rational.Numerator.IsEven ? 1 : Side) * Coefficient((int)n.Rational.Numerator)
        );

    private Element Coefficient(int n)
    {
        if (Kind == DirichletKind.PolylogAtZero)
        {
            return Field.Constants.Pow(n, -parameter);
        }

        Element Falling(Element top) => Enumerable.Range(0, n).Aggregate(Element.One, (product, i) => product * (top - i));
        Element derivative = Kind switch
        {
            DirichletKind.HurwitzInShift => Falling(-parameter) * Hurwitz(Field, parameter + n, centre),
            DirichletKind.HurwitzInOrder when centre.Equals(Element.One) => (n % 2 == 0 ? 1 : -1) * Stieltjes(Field, n, parameter),
            DirichletKind.HurwitzInOrder => Field.Constants.Of(
                new ConstantFunction("zeta", ValueTraits.None, static v => v[0].HurwitzDerivative(v[1], v[2])),
                centre,
                parameter,
                n
            ),
            DirichletKind.PolylogInLogarithm => Polylog(Field, parameter - n, centre),

            // Twice the alternating zeta value at n is (2^n - 2) π^n |B(n)|/n!.
            _ => Falling(parameter) * (((Element)2).Pow(n) - 2) * Field.Constants.Pi.Pow(n) * Bernoulli.Number(n).Abs(),
        };
        return derivative / (Rational)SpecialValues.Factorial(n, Field.Work);
    }
}
