using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Airy and Bessel functions: each is its equation y'' = p y' + q y, and the first terms that pick it at each point.</summary>
internal sealed class SecondOrder(Tower tower) : FunctionFamily(tower)
{
    /// <summary>The recurrence in the order is followed for at most this many steps.</summary>
    private const int LongestShift = 64;

    /// <summary>A function is taken from the derivatives of an earlier one whose order is at most this far away.</summary>
    private const int LongestLadder = 8;

    private static readonly Rational Half = new(1, 2);

    private readonly List<(Function Kind, Element Order)> orders = [];

    public override Dictionary<Function, Func<Element[], Element>> Rules =>
        new()
        {
            [Builtins.AiryAi] = a => Airy(isBi: false, isPrime: false, a[0]),
            [Builtins.AiryBi] = a => Airy(isBi: true, isPrime: false, a[0]),
            [Builtins.AiryAiPrime] = a => Airy(isBi: false, isPrime: true, a[0]),
            [Builtins.AiryBiPrime] = a => Airy(isBi: true, isPrime: true, a[0]),
            [Builtins.BesselI] = a => BesselI(Fixed(a[0]), a[1]),
            [Builtins.BesselK] = a => BesselK(Fixed(a[0]), Positive(a[1], Builtins.BesselK)),
        };

    /// <summary>Gives the last of the four constants of a Wronskian its value in the other three.</summary>
    public override void Adjoin(ConstantAtom atom)
    {
        Function? function = atom.Function is { } known ? Builtins.Describing(known) : null;
        if (function == Builtins.AiryBiPrime && atom.Operands is [var z])
        {
            atom.Alias = ((1 / Constants.Pi) + (AiryAt(isBi: false, isPrime: true, z) * AiryAt(isBi: true, isPrime: false, z))) / ValueOf(Builtins.AiryAi, z);
        }
        else if (function == Builtins.BesselK && atom.Operands is [{ IsRational: true } order, var c] && order.Rational.Floor().IsOne)
        {
            Element lower = ValueOf(Builtins.BesselK, order - 1, c);
            atom.Alias = ((1 / c) - (ValueOf(Builtins.BesselI, order, c) * lower)) / ValueOf(Builtins.BesselI, order - 1, c);
        }
    }

    public Element Airy(bool isBi, bool isPrime, Element u) =>
        Tower.AsConstant(u) is { } c
            ? AiryAt(isBi, isPrime, c)
            : Tower.Composition.Transport(u, (at, x) => isPrime ? Tower.Differentiate(AiryNear(isBi, at, x), x) : AiryNear(isBi, at, x));

    public Element BesselI(Element nu, Element u)
    {
        System.Numerics.BigInteger? integer = ConstantField.AsInteger(nu);
        int sign = Field.Sign(u);
        if (integer is { } n && (n.Sign < 0 || sign < 0))
        {
            return (sign < 0 && !n.IsEven ? -1 : 1) * BesselI(Tower.Abs(nu), sign * u);
        }

        if (sign <= 0)
        {
            return sign == 0 && Field.Sign(nu) >= 0
                ? (integer is { IsZero: true } ? 1 : 0)
                : throw Tower.Refuse(ProblemId.Undefined, $"besseli of this order is not real: its argument {Tower.Describe(u)} is not positive");
        }

        // At infinity the multiple of K is that of the median summation, the one that makes the identities of I and K hold.
        return Bessel(
            Builtins.BesselI,
            nu,
            u,
            atInfinity: (x, solution) =>
                (solution(ExpLog.Exp(x) / ExpLog.Sqrt(x)) / Constants.Sqrt(2 * Constants.Pi))
                - (integer is null ? Constants.Of(ConstantKind.Sin, Constants.Pi * nu) * BesselK(nu, x) / Constants.Pi : 0),
            atZero: (x, solution) => solution(ExpLog.Pow(x, nu)) * Tower.Gamma.Ratio([1], [nu + 1]) / Constants.Pow(2, nu)
        );
    }

    public Element BesselK(Element nu, Element u) =>
        !nu.IsParametric && Field.Sign(nu) < 0
            ? BesselK(-nu, u)
            : Bessel(
                Builtins.BesselK,
                nu,
                u,
                atInfinity: (x, solution) => solution(ExpLog.Exp(-x) / ExpLog.Sqrt(x)) * Constants.Sqrt(Constants.Pi / 2),
                atZero: (x, solution) =>
                    ConstantField.AsInteger(nu) is not { } n
                        ? Tower.Divide(Constants.Pi * (BesselI(-nu, x) - BesselI(nu, x)), 2 * Constants.Of(ConstantKind.Sin, Constants.Pi * nu))
                        : solution(n.IsZero ? -ExpLog.Log(x) : Tower.Gamma.Gamma(nu) * ExpLog.Pow(x / 2, -n) / 2)
                            + (
                                (n.IsEven ? 1 : -1)
                                * (Constants.Log(2) + ((Tower.Gamma.Polygamma(0, 1) + Tower.Gamma.Polygamma(0, nu + 1)) / 2))
                                * BesselI(nu, x)
                            )
            );

    private Element AiryNear(bool isBi, Location at, Element x)
    {
        Func<Element, Element> solution = Solutions(x, p: 0, q: x);
        return at switch
        {
            { Point: { } c } => (AiryAt(isBi, isPrime: false, c) * solution(1)) + (AiryAt(isBi, isPrime: true, c) * solution(x - c)),
            { Side: < 0 } => throw Tower.Refuse(ProblemId.Oscillates, "the Airy functions oscillate for ever towards -inf"),
            _ => solution(ExpLog.Exp((isBi ? 2 : -2) * ExpLog.Pow(x, new Rational(3, 2)) / 3) * ExpLog.Pow(x, new Rational(-1, 4)))
                / (Constants.Sqrt(Constants.Pi) * (isBi ? 1 : 2)),
        };
    }

    /// <summary>The value at a constant. At zero it is one of gamma (DLMF 9.2(ii)).</summary>
    private Element AiryAt(bool isBi, bool isPrime, Element c)
    {
        if (!c.IsSyntacticZero)
        {
            (Function plain, Function prime) = isBi ? (Builtins.AiryBi, Builtins.AiryBiPrime) : (Builtins.AiryAi, Builtins.AiryAiPrime);
            return ValueOf(isPrime ? prime : plain, c);
        }

        var third = new Rational(isPrime ? 1 : 2, 3);
        Element size = 1 / (Constants.Pow(3, Exponent.From(third)) * Constants.Of(ConstantKind.Gamma, third));
        return size * (isBi ? Constants.Sqrt(3) : (isPrime ? -1 : 1));
    }

    private Element Bessel(
        Function kind,
        Element nu,
        Element u,
        Func<Element, Func<Element, Element>, Element> atInfinity,
        Func<Element, Func<Element, Element>, Element> atZero
    )
    {
        int sign = kind == Builtins.BesselI ? 1 : -1;
        Element? constant = Tower.AsConstant(u);
        if (ConstantField.AsRational(nu) is { } order && order.Abs() <= LongestShift && (order.Denominator == 2 || constant is not null))
        {
            return ByRecurrence(kind, order, constant ?? u);
        }

        return constant is not null ? ValueOf(kind, nu, constant) : Tower.Composition.Transport(u, (at, x) =>
            {
                // Orders that differ by an integer share their atoms, so that the recurrence holds as written.
                if (
                    orders
                        .Find(known =>
                            known.Kind == kind
                            && nu - known.Order is { IsRational: true, Rational: { IsInteger: true } gap }
                            && gap.Abs() <= LongestLadder
                        )
                        .Order is
                    { } start
                )
                {
                    if ((nu - start).Rational.Sign is not 0 and var direction)
                    {
                        Element neighbour = kind == Builtins.BesselI ? BesselI(nu - direction, x) : BesselK(nu - direction, x);
                        return sign * (Tower.Differentiate(neighbour, x) - (direction * (nu - direction) * neighbour / x));
                    }
                }
                else
                {
                    orders.Add((kind, nu));
                }

                Func<Element, Element> solution = Solutions(x, p: -1 / x, q: 1 + (nu / x).Pow(2));
                if (at.Point is not { IsSyntacticZero: false } c)
                {
                    return (at.Point is null ? atInfinity : atZero)(x, solution);
                }

                Element value = Bessel(kind, nu, c, atInfinity, atZero),
                    slope = (sign * Bessel(kind, nu + 1, c, atInfinity, atZero)) + (nu * value / c);
                return (value * solution(1)) + (slope * solution(x - c));
            });
    }

    /// <summary>Steps from the two orders of the class that are nearest to 0; for half orders those are elementary.</summary>
    private Element ByRecurrence(Function kind, Rational order, Element u)
    {
        int sign = kind == Builtins.BesselI ? 1 : -1;
        Rational low = order.Denominator == 2 ? -Half : order - order.Floor();
        Element Start(Rational nu) =>
            order.Denominator != 2 ? ValueOf(kind, nu, u)
            : sign < 0 ? ExpLog.Sqrt(Constants.Pi / (2 * u)) * ExpLog.Exp(-u)
            : (ExpLog.Exp(u) - (nu.Sign * ExpLog.Exp(-u))) / ExpLog.Sqrt(2 * Constants.Pi * u);
        (Element lower, Element upper) = (Start(low), Start(low + 1));
        for (; low < order; low += 1)
        {
            (lower, upper) = (upper, lower - (sign * 2 * (low + 1) * upper / u));
        }

        for (; low > order; low -= 1)
        {
            (lower, upper) = (upper + (sign * 2 * low * lower / u), lower);
        }

        return lower;
    }

    /// <summary>Takes a first term to the distinguished solution that starts with it.</summary>
    private Func<Element, Element> Solutions(Element x, Element p, Element q)
    {
        Field field = Field;
        Element[] d = [0, field.Derivation.Delta(x, field.X).Inverse()];
        LinearOperator equation = LinearOperator.Of(field.X, LinearOperator.Compose(d, d, field.X).Plus(d.Times(-p)).Plus([-q]));
        return first => first + field.Solver.Solve(equation, -equation.Apply(first));
    }
}
