using System.Numerics;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The values of elements at a numerical X, as far as their atoms are elementary or come from the gamma function; indeterminate otherwise.
/// </summary>
internal sealed class PointValue(Field field, Ball x)
{
    private readonly Dictionary<Atom, Ball> values = [];

    public Ball Of(Element value) =>
        value.Denominator.Factors.Aggregate(Of(value.Numerator), (quotient, factor) =>
            quotient / BallMath.Pow(Of(factor.Base), new BigInteger(factor.Power))
        );

    private Ball Of(Polynomial value) =>
        value.Terms.Aggregate(Ball.From(Rational.Zero, x.Precision), (sum, term) =>
            sum
            + term.Product.Factors.Aggregate(Ball.From(term.Coefficient, x.Precision), (product, factor) =>
                product * Power(factor.Atom, factor.Exponent)
            )
        );

    private Ball Power(Atom atom, Exponent exponent)
    {
        field.Work.Spend(16 + (x.Precision >> 3));
        return atom switch
        {
            ConstantAtom => field.Constants.Numerics.Evaluate(atom.Pow(exponent), x.Precision),
            Scale { Depth: < 0 } scale => BallMath.Exp(Of(exponent.Value * scale.Logarithm)),
            ElementaryAtom { Kind: Elementary.Exp } exp => BallMath.Exp(Of(exponent.Value * exp.Argument)),
            _ when exponent.IsInteger => BallMath.Pow(Of(atom), exponent.Rational.Numerator),
            _ => BallMath.Pow(Of(atom), Of(exponent.Value)),
        };
    }

    private Ball Of(Atom atom) =>
        values.TryGetValue(atom, out Ball known)
            ? known
            : values[atom] = atom switch
            {
                Scale { Depth: 0 } => x,
                Scale scale => BallMath.Log(Of(field.Logarithm(scale.Depth - 1))),
                ElementaryAtom { Kind: Elementary.Binomial } power => 1 + Of(power.Argument),
                ElementaryAtom { Kind: Elementary.Log } log => BallMath.Log1p(Of(log.Argument)),
                ElementaryAtom { Kind: Elementary.Sin } sin => BallMath.Sin(Of(sin.Argument)),
                ElementaryAtom { Kind: Elementary.Cos } cos => BallMath.Cos(Of(cos.Argument)),
                ElementaryAtom atan => BallMath.Atan(Of(atan.Argument)),
                CompositeAtom { Source.Level.Depth: 0 } composite => new PointValue(field, Of(composite.Image.Pow(1, field))).Power(
                    composite.Source,
                    composite.Exponent
                ),
                _ => Stirling(atom, 0),
            };

    /// <summary>δ^order of Stirling's series, where δ = X d/dX, from δ(X^n f^(n)) = n X^n f^(n) + X^(n+1) f^(n+1).</summary>
    private Ball Stirling(Atom atom, int order)
    {
        if (atom is not GermAtom { Kind: GermKind.Stirling })
        {
            return atom is JetAtom jet ? Stirling(jet.Source, order + 1) : Ball.Indeterminate;
        }

        field.Work.Spend((order + 1L) * x.Precision * (2 + (x.Precision >> 6)));
        if (order == 0)
        {
            return SpecialMath.LogGamma(x)
                - ((x - ((Ball)1).Scale(-1)) * BallMath.Log(x))
                + x
                - BallMath.Log(BallMath.Pi(x.Precision).Scale(1)).Scale(-1);
        }

        BigInteger[] weights = [1];
        for (int i = 0; i < order; i++)
        {
            BigInteger[] earlier = weights;
            weights = [.. Enumerable.Range(0, i + 2).Select(n => (n <= i ? n * earlier[n] : 0) + (n > 0 ? earlier[n - 1] : 0))];
        }

        return Enumerable
            .Range(1, order)
            .Aggregate(Ball.From(Rational.Zero, x.Precision), (sum, n) =>
            {
                Ball Signed(int m) => Ball.From((Rational)SpecialValues.Factorial(m, field.Work) * (m % 2 == 0 ? 1 : -1), x.Precision);
                Ball elementary = Signed(n - 1).Scale(-1) - (x * (n == 1 ? BallMath.Log(x) : Signed(n - 2)));
                return sum
                    + (
                        Ball.From((Rational)weights[n], x.Precision)
                        * ((BallMath.Pow(x, new BigInteger(n)) * SpecialMath.Polygamma(n - 1, x)) + elementary)
                    );
            });
    }
}
