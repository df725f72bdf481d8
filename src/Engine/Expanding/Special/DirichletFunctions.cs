using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Hurwitz's zeta function and the polylogarithm of any real order. Neither satisfies a differential equation, so each is a
/// series with known coefficients at each point. Orders that differ by an integer are tied by differentiation.
/// </summary>
internal sealed class DirichletFunctions(Tower tower) : FunctionFamily(tower)
{
    /// <summary>The most terms that the recurrence in a may write out.</summary>
    private const int LongestShift = 64;

    /// <summary>A function is taken from an earlier one whose order is at most this far away.</summary>
    private const int LongestLadder = 8;

    private readonly Dictionary<(DirichletKind, Element, Element, int), DirichletGerm> germs = [];
    private readonly List<(Function Function, Element Order)> orders = [];

    public override Dictionary<Function, Func<Element[], Element>> Rules =>
        new()
        {
            [Builtins.HurwitzZeta] = a => Hurwitz(a[0], a[1]),
            [Builtins.HurwitzDerivative] = a => HurwitzDerivative(a[0], Fixed(a[1], Builtins.HurwitzDerivative), a[2]),
            [Builtins.HurwitzStieltjes] = a =>
                DirichletGerm.Stieltjes(Field, a[0], Positive(Fixed(a[1], Builtins.HurwitzStieltjes), Builtins.HurwitzStieltjes)),
            [Builtins.RealPolylog] = a => Polylog(Fixed(a[0], Builtins.RealPolylog), a[1]),
        };

    /// <summary>The same series at the conjugate centre.</summary>
    public DirichletGerm Conjugate(DirichletGerm germ)
    {
        Element[] own = Array.ConvertAll(germ.Arguments, ComplexConstants.Conjugate);
        return Germ(germ.Kind, own[0], own[1], germ.Side, () => Builtins.Conj.Of(Of(germ)));
    }

    private Element Hurwitz(Element s, Element a)
    {
        if (Tower.AsConstant(s) is not { } order)
        {
            return InOrder(s, Positive(Fixed(a, Builtins.HurwitzZeta), Builtins.HurwitzZeta));
        }

        if (ConstantField.AsInteger(order) is { } n)
        {
            return OfWholeOrder(Limited(n), a);
        }

        _ = Tower.Complex.IsOffAxis(a) ? a : Positive(a, Builtins.HurwitzZeta);
        return Tower.AsConstant(a) is { } c
            ? Shifted(order, c, c, start => DirichletGerm.Hurwitz(Field, order, start))
            : Tower.Composition.Transport(a, (at, x) => InShift(order, at, x));
    }

    /// <summary>A polygamma function, or a Bernoulli polynomial.</summary>
    private Element OfWholeOrder(int n, Element a)
    {
        if (n >= 1)
        {
            return n > 1
                ? (n % 2 == 0 ? 1 : -1) * Tower.Gamma.Polygamma(n - 1, a) / Tower.Gamma.Gamma(n)
                : throw Tower.Refuse(ProblemId.Undefined, "zeta has a pole where its first argument is 1");
        }

        Field.Work.Spend((long)n * n);
        Element Coefficient(int k) => Tower.Gamma.Binomial(1 - n, k) * Balls.Bernoulli.Number(k);
        return Enumerable.Range(0, 2 - n).Aggregate(Element.Zero, (sum, k) => (sum * a) + Coefficient(k)) / (n - 1);
    }

    /// <summary>ζ(s, a), from the function where a's limit is in (0, 1], by ζ(s, a) = a^-s + ζ(s, a + 1).</summary>
    private Element Shifted(Element s, Element a, Element limit, Func<Element, Element> near)
    {
        BigInteger steps = limit.IsRational && limit.Rational <= LongestShift ? -(-limit.Rational).Floor() - 1 : 0;
        return steps.Sign < 0
            ? ExpLog.Pow(a, -s) + near(a + 1)
            : near(a - (Rational)steps) - ElementSum.Of(Enumerable.Range(1, (int)steps).Select(k => ExpLog.Pow(a - k, -s)));
    }

    private Element InShift(Element s, Location at, Element x)
    {
        Element Constant(Element point) => Hurwitz(s, point.IsSyntacticZero ? 1 : point);
        return Direction(Builtins.HurwitzZeta, s) switch
        {
            > 0 => Tower.Differentiate(InShift(s - 1, at, x), x) / (1 - s),
            < 0 => (at.Point is null ? 0 : Constant(at.Point)) - (s * Tower.Integrate(InShift(s + 1, at, x), x)),
            _ when at.Point is null => ExpLog.Pow(x, -s) - Tower.Family<NestedSums>().Antidifference(ExpLog.Pow(x, -s)),
            _ => Shifted(s, x, at.Point, near =>
            {
                Element centre = near - x + at.Point;
                return Constant(centre) + Germ(DirichletKind.HurwitzInShift, s, centre, at.Side, () =>
                    Call(Builtins.HurwitzZeta, s, near) - Of(Constant(centre)));
            }),
        };
    }

    private Element InOrder(Element s, Element a) => Shifted(s, a, a, start =>
        start.Equals(Element.One) || start.Equals((Element)new Rational(1, 2))
            ? (start.Equals(Element.One) ? 1 : ExpLog.Pow(2, s) - 1) * Tower.Gamma.Zeta(s)
            : Tower.Composition.Transport(s, (at, x) =>
            {
                Element point = at.Point ?? throw Tower.Refuse(
                    at.Side > 0 ? ProblemId.NotGridBased : ProblemId.Oscillates,
                    at.Side > 0
                        ? "zeta is a sum of infinitely many exponentials, which no finite set of monomials generates"
                        : "zeta changes sign for ever towards -inf"
                );
                bool isPole = Field.Lead(point - 1) is null;
                Element head = isPole ? (1 / (x - 1)) - Tower.Gamma.Polygamma(0, start) : Hurwitz(point, start);
                return head + Germ(DirichletKind.HurwitzInOrder, start, isPole ? 1 : point, at.Side, () =>
                    Call(Builtins.HurwitzZeta, x, start) - Of(head));
            }));

    private Element HurwitzDerivative(Element s, Element a, Element count)
    {
        int order = Limited(count.Rational.Numerator);
        Element Near(Element u) =>
            Tower.Composition.Transport(u, (_, x) =>
                Enumerable.Range(0, order).Aggregate(Hurwitz(x, a), (value, _) => Tower.Differentiate(value, x)));
        return Tower.AsConstant(s) is { } c ? new Interpreter(Tower).ByLimit(c, Near) : Near(s);
    }

    private Element Polylog(Element s, Element u)
    {
        if (ConstantField.AsInteger(s) is { } n)
        {
            return n.Sign > 0 ? Tower.Family<NestedSums>().Polylog([Limited(n)], u)
                : Field.IsZero(1 - u) ? throw Tower.Refuse(ProblemId.Undefined, "polylog is infinite at 1")
                : new Interpreter(Tower).Evaluate(Builtins.RealPolylog.Of(Limited(n), new Variable()).Defined()!, new Frame(u));
        }

        if (!Tower.Complex.IsOffAxis(u) && Field.Sign(1 - u) is var side && (side < 0 || (side == 0 && Field.Sign(s - 1) <= 0)))
        {
            string fault = side == 0 ? "infinite at 1" : $"not real: its argument {Tower.Describe(u)} is above 1";
            throw Tower.Refuse(ProblemId.Undefined, $"polylog is {fault}");
        }

        return Tower.AsConstant(u) is { } c ? PolylogAt(s, c) : Tower.Composition.Transport(u, (at, x) => PolylogNear(s, at, x));
    }

    private Element PolylogAt(Element s, Element c) => Field.IsZero(c) ? 0 : DirichletGerm.Polylog(Field, s, c);

    private Element PolylogNear(Element s, Location at, Element x)
    {
        switch (Direction(Builtins.RealPolylog, s))
        {
            case < 0:
                return x * Tower.Differentiate(PolylogNear(s + 1, at, x), x);
            case > 0:
                return (at.Point is null ? 0 : PolylogAt(s, at.Point)) + Tower.Integrate(PolylogNear(s - 1, at, x) / x, x);
        }

        Element large = Field.X;
        if (at.Point is { IsSyntacticZero: true })
        {
            return Germ(DirichletKind.PolylogAtZero, s, 0, at.Side, () => Call(Builtins.RealPolylog, s, x));
        }

        if (at.Point is null)
        {
            // Sommerfeld's series in log(-x); beyond all its orders stands the mirrored function.
            Element Lead(Element log) => -ExpLog.Pow(log, s) / Tower.Gamma.Gamma(s + 1);
            Element cosine = Constants.Of(ConstantKind.Cos, Constants.Pi * s);
            Formula Mirrored(int sign) => Builtins.RealPolylog.Of(Of(s), -Builtins.Exp.Of(Of(sign * large)));
            Element series = Germ(DirichletKind.Sommerfeld, s, 0, 1, () => ((Mirrored(1) + (Of(cosine) * Mirrored(-1))) / Of(Lead(large))) - 1);
            return (Lead(ExpLog.Log(-x)) * (1 + Tower.Composition.Compose(series, ExpLog.Log(-x))))
                - (cosine.IsSyntacticZero ? 0 : cosine * Polylog(s, 1 / x));
        }

        // At 1 it is Γ(1 - s)(-log x)^(s - 1) + Σ ζ(s - k) log(x)^k/k!, and likewise at any other point: a Taylor series in the logarithm.
        Element point = Field.IsZero(at.Point - 1) ? 1 : at.Point,
            mu = ExpLog.Log(x / point);
        int side = Tower.Complex.IsRealPart(mu) ? Field.Sign(mu) : 1;
        Element Head(Element log) => PolylogAt(s, point) + (point.Equals(Element.One) ? Tower.Gamma.Gamma(1 - s) * ExpLog.Pow(-log, s - 1) : 0);
        Element rest = Germ(DirichletKind.PolylogInLogarithm, s, point, side, () =>
            Builtins.RealPolylog.Of(Of(s), Of(point) * Builtins.Exp.Of(Of(side / large))) - Of(Head(side / large)));
        return Head(mu)
            + (Tower.Complex.IsOffAxis(x) ? Tower.Composition.ComposeOnSheet(rest, -ExpLog.Log(mu)) : Tower.Composition.Compose(rest, side / mu));
    }

    /// <summary>The sign of an order's distance from the first one of its class; 0 if it is that one.</summary>
    private int Direction(Function function, Element order)
    {
        foreach ((_, Element earlier) in orders.Where(entry => entry.Function == function))
        {
            if (order - earlier is { IsRational: true, Rational: { IsInteger: true } gap } && gap.Abs() <= LongestLadder)
            {
                return gap.Sign;
            }
        }

        orders.Add((function, order));
        return 0;
    }

    private int Limited(BigInteger order) =>
        BigInteger.Abs(order) <= Interpreter.LargestOrder
            ? (int)order
            : throw Tower.Refuse(ProblemId.Limit, $"a whole order is limited to {Interpreter.LargestOrder}");

    private Formula Of(Element value) => Tower.Formulas.Of(value);

    private Call Call(Function function, params Element[] arguments) => function.Of([.. arguments.Select(Of)]);

    private DirichletGerm Germ(DirichletKind kind, Element parameter, Element centre, int side, Func<Formula> meaning)
    {
        if (!germs.TryGetValue((kind, parameter, centre, side), out DirichletGerm? germ))
        {
            germ = new(Field, kind, parameter, centre, side, () => FormulaPrinter.Print(meaning(), Field.Variable));
            germs[(kind, parameter, centre, side)] = germ;
            Tower.Formulas.Define(germ, meaning);
        }

        return germ;
    }
}
