using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The special functions that are primitives: each is its derivative, and the constant term of its expansion at each point.</summary>
internal sealed class Primitives(Tower tower)
{
    private ConstantField Constants => tower.Constants;

    private ExpLog ExpLog => tower.ExpLog;

    public Element Erf(Element u) =>
        Primitive(
            u,
            derivative: x => 2 * ExpLog.Exp(-x.Pow(2)) / Constants.Sqrt(Constants.Pi),
            atInfinity: side => side,
            atPoint: c => Constants.Of(ConstantKind.Erf, c)
        );

    public Element Erfi(Element u) =>
        Primitive(
            u,
            derivative: x => 2 * ExpLog.Exp(x.Pow(2)) / Constants.Sqrt(Constants.Pi),
            atInfinity: _ => 0,
            atPoint: c => Constants.Of(ConstantKind.Erfi, c)
        );

    public Element Ei(Element u) =>
        tower.Field.IsZero(u)
            ? throw tower.Refuse(ProblemId.Undefined, "the exponential integral is infinite at 0")
            : Primitive(
                u,
                derivative: x => ExpLog.Exp(x) / x,
                atInfinity: _ => 0,
                atPoint: c => tower.Field.Lead(c) is null ? Constants.Of(ConstantKind.EulerGamma) : Constants.Of(ConstantKind.Ei, c)
            );

    public Element UpperGamma(Element a, Element u)
    {
        // Whole and half orders come down to exp, e1 and erfc by the recurrence.
        if (
            ConstantField.AsRational(a) is { } order
            && order.Denominator <= 2
            && order.Abs() <= 200
            && (order.IsInteger && order.Sign > 0 || tower.Field.Sign(u) > 0)
        )
        {
            return order.IsOne ? ExpLog.Exp(-u)
                : order.IsZero ? -Ei(-u)
                : order == new Rational(1, 2) ? Constants.Sqrt(Constants.Pi) * (1 - Erf(ExpLog.Sqrt(u)))
                : order.Sign > 0 ? ((a - 1) * UpperGamma(a - 1, u)) + (ExpLog.Pow(u, a - 1) * ExpLog.Exp(-u))
                : (UpperGamma(a + 1, u) - (ExpLog.Pow(u, a) * ExpLog.Exp(-u))) / a;
        }

        if (tower.Field.Sign(u) is var sign && (sign < 0 || (sign == 0 && tower.Field.Sign(a) <= 0)))
        {
            throw tower.Refuse(ProblemId.Undefined, $"uppergamma is not real: its argument {tower.Describe(u)} is not positive");
        }

        return Primitive(
            u,
            derivative: x => -ExpLog.Pow(x, a - 1) * ExpLog.Exp(-x),
            atInfinity: _ => 0,
            atPoint: c => c.IsSyntacticZero ? tower.Gamma.Gamma(a) : Constants.Of(ConstantKind.UpperGamma, a, c)
        );
    }

    private Element Primitive(Element u, Func<Element, Element> derivative, Func<int, Element> atInfinity, Func<Element, Element> atPoint) =>
        tower.AsConstant(u) is { } c
            ? atPoint(tower.Field.IsZero(c) ? Element.Zero : c)
            : tower.Composition.Transport(u, (at, x) =>
                (at.Point is null ? atInfinity(at.Side) : atPoint(at.Point)) + tower.Integrate(derivative(x), x)
            );
}
