using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The gamma function and its kin, from Stirling's series at infinity and the Taylor series of log Γ on (0, 1].
/// The recurrence brings every other point there; reflection and multiplication tie an argument to those met before it.
/// </summary>
internal sealed class GammaFunction(Tower tower) : FunctionFamily(tower)
{
    /// <summary>The most factors that the recurrence may write out, short of passing a pole.</summary>
    private const int LongestShift = 32;

    private const int LargestMultiplier = 6;

    private const string EndlessPoles = "the gamma function has poles without end towards -inf";

    private readonly Dictionary<(GermKind, Element, int), GermAtom> germs = [];
    private readonly List<ConstantAtom> constants = [];
    private readonly HashSet<Element> arguments = [];
    private DirichletAtom? dirichlet;

    public override Dictionary<Function, Func<Element[], Element>> Rules =>
        new()
        {
            [Builtins.Gamma] = a => Gamma(a[0]),
            [Builtins.LogGamma] = a => LogGamma(a[0]),
            [Builtins.Polygamma] = a => Polygamma(Order(a[0]), a[1]),
            [Builtins.Binomial] = a => Binomial(a[0], a[1]),
            [Builtins.Beta] = a => Ratio(a, [a[0] + a[1]]),
            [Builtins.Zeta] = a => Zeta(a[0]),
            [Builtins.Stieltjes] = a => Constants.Of(ConstantKind.Stieltjes, Order(a[0])),
        };

    public Element Gamma(Element u) => Ratio([u], []);

    public Element LogGamma(Element u)
    {
        if (Tower.Complex.IsOffAxis(u))
        {
            Element centre = Tower.ComplexAtoms.Of(Builtins.LogGamma.Name, [Location.LimitOf(u, Tower)!]);
            return Tower.AsConstant(u) is null
                ? centre + Tower.Composition.Transport(u, (at, _) => Germ(GermKind.LogGamma, at.Point!, at.Side))
                : centre;
        }

        (Element factor, Element log) = Split(u) ?? throw Pole(u);
        RequireBounded(factor);
        return ExpLog.Log(Tower.Abs(factor)) + log;
    }

    public Element Polygamma(int order, Element u) =>
        Tower.AsConstant(u) is { } c
            ? (IsPole(c) ? throw Pole(c) : Constants.Of(ConstantKind.Polygamma, order, c))
            : Tower.Composition.Transport(u, (_, x) =>
                Enumerable.Range(0, order + 1).Aggregate(LogGamma(x), (value, _) => Tower.Differentiate(value, x))
            );

    public Element Binomial(Element a, Element b)
    {
        foreach (Element k in (Element[])[b, a - b])
        {
            if (Tower.AsConstant(k) is { } constant && ConstantField.AsInteger(constant) is { Sign: >= 0 } count && count <= 1000)
            {
                return Enumerable.Range(0, (int)count).Aggregate(Element.One, (product, i) => product * (a - i) / (i + 1));
            }
        }

        return Ratio([a + 1], [b + 1, a - b + 1]);
    }

    /// <summary>A quotient of gamma values, whose logarithms cancel before anything is exponentiated.</summary>
    public Element Ratio(Element[] above, Element[] below)
    {
        (Element Factor, Element Log)[] top = [.. above.Select(u => Split(u) ?? throw Pole(u))];
        Array.ForEach(top, part => RequireBounded(part.Factor));
        (Element Factor, Element Log)?[] bottom = [.. below.Select(Split)];
        return bottom.Any(part => part is null)
            ? Element.Zero
            : top.Select(part => part.Factor).Concat(bottom.Select(part => part!.Value.Factor.Inverse())).Aggregate((a, b) => a * b)
                * ExpLog.Exp(ElementSum.Of(top.Select(part => part.Log).Concat(bottom.Select(part => -part!.Value.Log))));
    }

    public Element Zeta(Element u) =>
        Tower.AsConstant(u) is { } c ? Constants.Of(ConstantKind.Zeta, 0, c) : Tower.Composition.Transport(u, (at, x) => at switch
                {
                    { Point: null, Side: > 0 } when Tower.IsSteady => 1 + (Element)(dirichlet ??= new DirichletAtom(Field, ExpLog.Monomial(x))),
                    { Point: null, Side: > 0 } => throw Tower.Refuse(
                        ProblemId.NotGridBased,
                        "zeta is the sum of n^-x over all n, and no finite set of monomials generates those",
                        "use a partial sum such as 1 + 2^-x + 3^-x"
                    ),
                    { Point: null } => throw Tower.Refuse(ProblemId.Oscillates, "zeta changes sign for ever towards -inf"),
                    _ when Field.Lead(at.Point - 1) is null => (1 / (x - 1))
                        + Constants.Of(ConstantKind.EulerGamma)
                        + Germ(GermKind.Zeta, 1, at.Side),
                    _ => Constants.Of(ConstantKind.Zeta, 0, at.Point) + Germ(GermKind.Zeta, at.Point, at.Side),
                });

    /// <summary>Relates a new value of gamma to the earlier ones by the reflection and duplication formulas.</summary>
    public override void Adjoin(ConstantAtom atom)
    {
        if (atom is { Kind: ConstantKind.Complex, Name: "gamma" })
        {
            RelateModulus(atom);
        }

        if (atom.Kind != ConstantKind.Gamma)
        {
            return;
        }

        Element c = atom.Operands[0],
            pi = Constants.Pi,
            half = new Rational(1, 2);
        Element? Earlier(Element point) => constants.Find(other => other.Operands[0].Equals(point)) is { } found ? found : (Element?)null;
        Element Duplication(Element z) => Constants.Pow(2, 1 - (2 * z)) * Constants.Sqrt(pi);
        atom.Alias =
            Earlier(1 - c) is { } mirror ? pi / (mirror * Constants.Of(ConstantKind.Sin, pi * c))
            : Earlier(-c) is { } opposite ? -pi / (c * opposite * Constants.Of(ConstantKind.Sin, pi * c))
            : (Earlier(c / 2), Earlier((c + 1) / 2)) is ({ } first, { } second) ? first * second / Duplication(c / 2)
            : (Earlier(c + half), Earlier(2 * c)) is ({ } next, { } twice) ? Duplication(c) * twice / next
            : (Earlier(c - half), Earlier((2 * c) - 1)) is ({ } previous, { } doubled) ? Duplication(c - half) * doubled / previous
            : null;
        constants.Add(atom);
    }

    /// <summary>Where the reflection formula meets the conjugate, it gives the modulus.</summary>
    private void RelateModulus(ConstantAtom value)
    {
        (Element x, Element y) = ComplexConstants.Parts(value.Operands[0]);
        if (x.Equals(Element.One) || (2 * x).Equals(Element.One))
        {
            (Element re, Element im) = ComplexConstants.Parts(value);
            Element up = Constants.Exp(Constants.Pi * y),
                divisor = x.Equals(Element.One) ? (up - (1 / up)) / y : up + (1 / up);
            Field.Relations.Add(((re.Pow(2) + im.Pow(2)) * divisor) - (2 * Constants.Pi), im.Atom);
        }
    }

    private int Order(Element index) =>
        index.Rational <= Interpreter.LargestOrder
            ? (int)index.Rational.Numerator
            : throw Tower.Refuse(ProblemId.Limit, $"the order of a derivative is limited to {Interpreter.LargestOrder}");

    public GermAtom Germ(GermKind kind, Element centre, int side) =>
        germs.TryGetValue((kind, centre, side), out GermAtom? germ) ? germ : germs[(kind, centre, side)] = new GermAtom(Field, kind, centre, side);

    private RefusalException Pole(Element at) => Tower.Refuse(ProblemId.Undefined, $"the gamma function has a pole at {at}");

    private void RequireBounded(Element factor)
    {
        if (factor.HasWaves && !Tower.Attempt(Work.DefaultLimit, () => Field.Lead(factor.Inverse()) is not null))
        {
            throw Tower.Refuse(ProblemId.Oscillates, EndlessPoles);
        }
    }

    private bool IsPole(Element c)
    {
        if (Tower.Complex.IsOffAxis(c))
        {
            // A parameter must keep it off the axis, or else to the right of the poles.
            return Constants.Assumptions.SignsOf(Tower.Complex.Re(c)) != Signs.Positive && Field.Lead(Tower.Complex.Im(c)) is null;
        }

        // A parameter must stay between two neighbouring poles, above all, or off the integers.
        if (
            c.IsParametric
            && Field.Sign(c) < 0
            && (Element)(long)Math.Max(-Interpreter.LargestOrder, Math.Floor(Constants.Approximate(c))) is var below
            && (Constants.Assumptions.SignsOf(c - below) | Constants.Assumptions.SignsOf(below + 1 - c)) != Signs.Positive
            && Constants.Assumptions.Doubt(Tower.Angles.SinCos(Constants.Pi * c).Sin) is { } sine
        )
        {
            throw Assumptions.Open(sine, $"whether {c} is a pole of the gamma function", "!=");
        }

        return ConstantField.AsInteger(c) is { Sign: <= 0 };
    }

    /// <summary>Γ(u) as Factor * exp(Log), or null at a pole.</summary>
    private (Element Factor, Element Log)? Split(Element u)
    {
        if (Tower.AsConstant(u) is { } constant)
        {
            return IsPole(constant) ? null : (Constants.Of(ConstantKind.Gamma, constant), Element.Zero);
        }

        Location at = Location.Of(u, Tower);
        if (at.Point is null)
        {
            if (at.Side > 0)
            {
                return (Element.One, Stirling(u));
            }

            // The sine may reach zero, so only a caller that divides by the factor may take it as it is.
            Tower.RequireWaves(EndlessPoles, "use the reflection formula");
            Element sine = Tower.Angles.SinCos(Constants.Pi * u).Sin;
            return Field.IsZero(sine) ? null : (Constants.Pi / sine, -Stirling(1 - u));
        }

        Rational? abscissa = Tower.Complex.IsOffAxis(u) ? at.Point.RationalPart : ConstantField.AsRational(at.Point);
        BigInteger steps = abscissa is { } point && (IsPole(at.Point) || point.Abs() <= LongestShift) ? -(-point).Floor() - 1 : 0;
        if (BigInteger.Abs(steps) > Interpreter.LargestOrder)
        {
            throw Tower.Refuse(ProblemId.Limit, $"poles of the gamma function are expanded down to -{Interpreter.LargestOrder}");
        }

        _ = steps.IsZero && IsPole(at.Point);
        Element centre = at.Point - (Rational)steps,
            start = u - (Rational)steps;
        Element factor = Enumerable
            .Range(0, (int)BigInteger.Abs(steps))
            .Aggregate(Element.One, (product, i) => steps.Sign > 0 ? product * (start + i) : product / (u + i));

        if (!arguments.Contains(start) && ByMultiplication(start) is var (multiple, log))
        {
            return (factor * multiple, log);
        }

        // Of two points that mirror each other, the later is taken from the earlier.
        bool atOne = centre.Equals(Element.One);
        Element mirror = atOne ? centre : 1 - centre;
        if (!germs.ContainsKey((GermKind.LogGamma, centre, at.Side)) && germs.ContainsKey((GermKind.LogGamma, mirror, -at.Side)))
        {
            (Element otherFactor, Element otherLog) = Split(1 - start)!.Value;
            return (factor * Constants.Pi / (otherFactor * Tower.Angles.SinCos(Constants.Pi * start).Sin), -otherLog);
        }

        arguments.Add(start);
        return (
            factor * Constants.Of(ConstantKind.Gamma, centre),
            Tower.Composition.Compose(Germ(GermKind.LogGamma, centre, at.Side), at.Large(u))
        );
    }

    /// <summary>Gauss's multiplication formula, if all its other arguments have been met, up to integers.</summary>
    private (Element Factor, Element Log)? ByMultiplication(Element u)
    {
        bool IsKnown(Element v) => arguments.Any(known => v - known is { IsRational: true, Rational.IsInteger: true });
        for (int n = 2; n <= LargestMultiplier && arguments.Count >= n; n++)
        {
            // The argument is the product nz, or the part z itself.
            foreach (Element z in (Element[])[u / n, u])
            {
                (Element Argument, int Power)[] terms = [(n * z, -1), .. Enumerable.Range(0, n).Select(j => (z + new Rational(j, n), 1))];
                int power = Array.Find(terms, term => term.Argument.Equals(u)).Power;
                if (terms.All(term => term.Argument.Equals(u) || IsKnown(term.Argument)))
                {
                    (Element Factor, Element Log) right = (
                        Constants.Pow(2 * Constants.Pi, Exponent.From(new Rational(n - 1, 2)))
                            * ExpLog.Pow(n, new Rational(1, 2) - (n * z)),
                        Element.Zero
                    );
                    foreach ((Element argument, int times) in terms.Where(term => !term.Argument.Equals(u)))
                    {
                        (Element factor, Element log) = Split(argument)!.Value;
                        right = (right.Factor / factor.Pow(times), right.Log - (times * log));
                    }

                    return (right.Factor.Pow(power), power * right.Log);
                }
            }
        }

        return null;
    }

    private Element Stirling(Element u)
    {
        // One step down keeps x! and harmonic numbers free of terms that would only cancel.
        if (u.Denominator.IsOne && u.RationalPart.IsOne && u.Numerator.Terms.Length == 2)
        {
            return Stirling(u - 1) + ExpLog.Log(u - 1);
        }

        return ((u - new Rational(1, 2)) * ExpLog.Log(u))
            - u
            + (Constants.Log(2 * Constants.Pi) / 2)
            + Tower.Composition.Compose(Germ(GermKind.Stirling, 0, 1), u);
    }
}
