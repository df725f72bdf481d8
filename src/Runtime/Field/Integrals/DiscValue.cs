using System.Numerics;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The values of functions of a bound parameter on a disc of that parameter. A function with no known bound has values at points only.
/// </summary>
internal sealed class DiscValue(BoundParameter u, CauchyDisc point, int bits)
{
    private readonly Dictionary<(Atom, Exponent), CauchyDisc> known = [];

    public CauchyDisc Of(Element value) =>
        value.Denominator.Factors.Aggregate(Of(value.Numerator), (quotient, factor) => quotient * Of(factor.Base).Pow(-factor.Power));

    private CauchyDisc Of(Polynomial value) =>
        value.Terms.Aggregate((CauchyDisc)(Ball)0, (sum, term) =>
            sum + term.Product.Factors.Aggregate(
                (CauchyDisc)Ball.From(term.Coefficient, bits), (product, factor) => product * Of(factor.Atom, factor.Exponent)
            )
        );

    private CauchyDisc Of(Atom atom, Exponent exponent)
    {
        u.Field.Work.Spend(4 + (bits >> 6));
        if (!known.TryGetValue((atom, exponent), out CauchyDisc power))
        {
            known[(atom, exponent)] = power = atom switch
            {
                _ when !u.IsIn((atom, exponent)) => u.Field.Constants.Numerics.Evaluate(atom.Pow(exponent), bits),
                ConstantAtom { Kind: ConstantKind.E } => Costly(Of(exponent.Value).Exp()),
                _ when exponent == 1 => Of((ConstantAtom)atom),
                _ when exponent.IsInteger => Of(atom, 1).Pow(exponent.Rational.Numerator),
                _ => Costly((Of(exponent.Value) * (atom.Degree == 1 ? Of(atom.Reduction) : Of(atom, 1)).Log()).Exp()),
            };
        }

        return power;
    }

    private CauchyDisc Of(ConstantAtom atom)
    {
        if (atom == u.Atom)
        {
            return point;
        }

        if (atom.Operands.Length == 0 || atom.Operands.Take(atom.Operands.Length - 1).Any(u.IsIn))
        {
            return CauchyDisc.Unknown;
        }

        CauchyDisc z = Costly(Of(atom.Operands[^1]));
        return (atom.Kind, atom.Function?.Name) switch
        {
            (ConstantKind.Log, _) => z.Log(),
            (ConstantKind.Sin, _) => z.Sin(),
            (ConstantKind.Cos, _) => z.Cos(),
            (ConstantKind.Atan, _) => z.Atan(),
            (ConstantKind.Gamma, _) => z.Image(SpecialMath.LogGamma(z.Centre), w => Polygamma(0, w)).Exp(),
            (ConstantKind.Polygamma, _) => Polygamma((int)atom.Operands[0].Rational.Numerator, z),
            (_, "erf") => z.Image(SpecialMath.Erf(z.Centre), w => (Ball)2 * (-(w * w)).Exp()),
            (_, "erfi") => z.Image(SpecialMath.Erfi(z.Centre), w => (Ball)2 * (w * w).Exp()),
            (_, "ei") => z.Image(SpecialMath.Ei(z.Centre), w => w.Exp() * w.Pow(BigInteger.MinusOne)),
            _ => CauchyDisc.Unknown,
        };
    }

    /// <summary>In the right half-plane, a derivative of digamma is largest in modulus at the leftmost point of a disc.</summary>
    private CauchyDisc Polygamma(int order, CauchyDisc z)
    {
        u.Field.Work.Spend(4L * bits);
        Ball left = (z.Centre - z.Radius).Lower;
        return left.Sign > 0 ? z.Image(SpecialMath.Polygamma(order, z.Centre), _ => SpecialMath.Polygamma(order + 1, left)) : CauchyDisc.Unknown;
    }

    private CauchyDisc Costly(CauchyDisc value)
    {
        u.Field.Work.Spend(16 + (bits >> 2));
        return value;
    }
}
