using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The special functions that are primitives: each is its derivative, and the constant term of its expansion at each point.</summary>
internal sealed class Primitives(Tower tower) : FunctionFamily(tower)
{
    public override Dictionary<Function, Func<Element[], Element>> Rules =>
        new()
        {
            [Builtins.Erf] = a => Erf(a[0]),
            [Builtins.Erfi] = a => Erfi(a[0]),
            [Builtins.Ei] = a => Ei(a[0]),
            [Builtins.E1] = a => -Ei(-Positive(a[0], Builtins.E1)),
            [Builtins.Li] = a => Field.IsZero(a[0]) ? Element.Zero : Ei(ExpLog.Log(Positive(a[0], Builtins.Li))),
            [Builtins.UpperGamma] = a => UpperGamma(Fixed(a[0]), a[1]),
        };

    public Element Erf(Element u) =>
        Primitive(
            u,
            derivative: x => 2 * ExpLog.Exp(-x.Pow(2)) / Constants.Sqrt(Constants.Pi),
            atInfinity: side => side,
            atPoint: c => ValueOf(Builtins.Erf, c)
        );

    public Element Erfi(Element u) =>
        Primitive(
            u,
            derivative: x => 2 * ExpLog.Exp(x.Pow(2)) / Constants.Sqrt(Constants.Pi),
            atInfinity: _ => 0,
            atPoint: c => ValueOf(Builtins.Erfi, c)
        );

    public Element Ei(Element u) =>
        Field.IsZero(u)
            ? throw Tower.Refuse(ProblemId.Undefined, "the exponential integral is infinite at 0")
            : Primitive(
                u,
                derivative: x => ExpLog.Exp(x) / x,
                atInfinity: _ => 0,
                atPoint: c => Field.Lead(c) is null ? Constants.Of(ConstantKind.EulerGamma) : ValueOf(Builtins.Ei, c)
            );

    public Element UpperGamma(Element a, Element u)
    {
        // Whole and half orders come down to exp, e1 and erfc by the recurrence.
        if (
            ConstantField.AsRational(a) is { } order
            && order.Denominator <= 2
            && order.Abs() <= 200
            && (order.IsInteger && order.Sign > 0 || Field.Sign(u) > 0)
        )
        {
            return order.IsOne ? ExpLog.Exp(-u)
                : order.IsZero ? -Ei(-u)
                : order == new Rational(1, 2) ? Constants.Sqrt(Constants.Pi) * (1 - Erf(ExpLog.Sqrt(u)))
                : order.Sign > 0 ? ((a - 1) * UpperGamma(a - 1, u)) + (ExpLog.Pow(u, a - 1) * ExpLog.Exp(-u))
                : (UpperGamma(a + 1, u) - (ExpLog.Pow(u, a) * ExpLog.Exp(-u))) / a;
        }

        if (Field.Sign(u) is var sign && (sign < 0 || (sign == 0 && Field.Sign(a) <= 0)))
        {
            throw Tower.Refuse(ProblemId.Undefined, $"uppergamma is not real: its argument {Tower.Describe(u)} is not positive");
        }

        return Primitive(
            u,
            derivative: x => -ExpLog.Pow(x, a - 1) * ExpLog.Exp(-x),
            atInfinity: _ => 0,
            atPoint: c => c.IsSyntacticZero ? Tower.Gamma.Gamma(a) : ValueOf(Builtins.UpperGamma, a, c)
        );
    }

    private Element Primitive(Element u, Func<Element, Element> derivative, Func<int, Element> atInfinity, Func<Element, Element> atPoint) =>
        Tower.AsConstant(u) is { } c
            ? atPoint(Field.IsZero(c) ? Element.Zero : c)
            : Tower.Composition.Transport(u, (at, x) =>
                (at.Point is null ? atInfinity(at.Side) : atPoint(at.Point)) + Tower.Integrate(derivative(x), x)
            );
}
