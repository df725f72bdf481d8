using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The connection formulas, which take a special function from a cut, or from beyond a Stokes line, to where its real expansion holds.
/// On a Stokes line a divergent series stands for its median sum, as it does on the real axis.
/// </summary>
internal sealed class Connections(Interpreter interpreter)
{
    /// <summary>The real expansion at the argument's limit, taken at the argument; see <see cref="Continuations"/>.</summary>
    public delegate Element Continuation(Function function, Element[] arguments, int? side);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    private Element I => Tower.Constants.I;

    private Element Pi => Tower.Constants.Pi;

    /// <summary>The signs of the real and the imaginary part of a value's dominant coefficient.</summary>
    public (int Re, int Im) Direction(Element u)
    {
        (Element re, Element im) = Waves.Parts(Field.Zeros.Dominant(u)?.Coefficient ?? Element.Zero);
        return (Field.Sign(re), Field.Sign(im));
    }

    /// <summary>The value by a connection formula, or null if none applies.</summary>
    public Element? Apply(Function function, Element[] arguments, Continuation proceed)
    {
        Element u = arguments[^1];
        if (function == Builtins.Binomial || function == Builtins.Beta)
        {
            return arguments.All(Tower.Complex.IsReal) ? null : ByGamma(function, arguments[0], u);
        }

        if (function == Builtins.Harmonic && !Tower.Complex.IsReal(arguments[0]))
        {
            return CallOf(function, arguments).Defined() is { } byPolygamma ? interpreter.Evaluate(byPolygamma, new Frame(Field.X)) : null;
        }

        Func<Place, Element?>? formula = FormulaFor(function, arguments, proceed);
        if (formula is null || Field.IsZero(u) || arguments.Take(arguments.Length - 1).Any(parameter => !Tower.Complex.IsReal(parameter)))
        {
            return null;
        }

        (int re, int im) = Direction(u);
        bool isReal = Tower.Complex.IsReal(u);
        bool hasCutOnTheRight = function == Builtins.Polylog || function == Builtins.RealPolylog || function == Builtins.BetaInc;
        return isReal && re > 0 && !hasCutOnTheRight
            ? null
            : formula(
                new Place(
                    u,
                    re,
                    im,
                    isReal,
                    Tower.Growth(u),
                    () =>
                        im != 0 ? im
                        : Field.Sign(Tower.Complex.Im(u)) < 0 ? -1
                        : 1
                )
            );
    }

    private Func<Place, Element?>? FormulaFor(Function f, Element[] arguments, Continuation proceed)
    {
        Element nu = arguments[0];
        Element Formal() => proceed(f, arguments, side: 1);
        return f switch
        {
            // erf(iz) = i erfi(z).
            _ when f == Builtins.Erf => z => z.Re == 0 ? I * Of(Builtins.Erfi, -I * z.U) : null,
            _ when f == Builtins.Erfi => z => z.Im != 0 ? -I * Of(Builtins.Erf, I * z.U) : null,

            // Off the real axis, ei(z) + e1(-z) = ±πi.
            _ when f == Builtins.Ei => z => z.IsReal || z.IsOnPositiveAxis || z.IsOffAxis ? null : Turn(z) - Of(Builtins.E1, -z.U),
            _ when f == Builtins.E1 => z => z.IsOnCut || z.IsOffAxis ? -Of(Builtins.Ei, -z.U) - Turn(z) : null,
            _ when f == Builtins.Li => z => Of(Builtins.Ei, Tower.ExpLog.Log(z.U)),
            _ when f == Builtins.UpperGamma => z => UpperGamma(nu, z, Formal),

            _ when f == Builtins.LowerGamma => z => z.Growth < 0 || IsPole(nu) ? null : Tower.Gamma.Gamma(nu) - Of(Builtins.UpperGamma, nu, z.U),
            _ when f == Builtins.ExpInt => z => Tower.ExpLog.Pow(z.U, nu - 1) * Of(Builtins.UpperGamma, 1 - nu, z.U),

            // A right angle takes each to its hyperbolic kin, and the logarithm in ci and chi adds the angle.
            _ when f == Builtins.Si => z => z.Re == 0 ? I * Of(Builtins.Shi, -I * z.U) : null,
            _ when f == Builtins.Shi => z => z.Im != 0 ? -I * Of(Builtins.Si, I * z.U) : null,
            _ when f == Builtins.Ci => z =>
                z.Re < 0 ? Of(f, -z.U) + Turn(z)
                : z.Re == 0 ? Of(Builtins.Chi, Quarter(z)) + (Turn(z) / 2)
                : null,
            _ when f == Builtins.Chi => z =>
                z.Re < 0 ? Of(f, -z.U) + Turn(z)
                : z.Im != 0 ? Of(Builtins.Ci, Quarter(z)) + (Turn(z) / 2)
                : null,
            _ when f == Builtins.FresnelS || f == Builtins.FresnelC => z => Fresnel(f, z),

            _ when f == Builtins.AiryAi || f == Builtins.AiryAiPrime => z => Airy(z, Formal, () => proceed(f, arguments, -1)),
            _ when f == Builtins.AiryBi || f == Builtins.AiryBiPrime => z =>
                Airy(
                    z,
                    () => Formal() + (z.Im * I * proceed(f == Builtins.AiryBi ? Builtins.AiryAi : Builtins.AiryAiPrime, arguments, 1)),
                    () => proceed(f, arguments, -1)
                ),

            // Rotations by π and by π/2. Off the axis, I adds a multiple of K to its median sum.
            _ when f == Builtins.BesselI => z =>
                z switch
                {
                    { Re: < 0 } => Tower.ExpLog.Exp(Turn(z) * nu) * Of(f, nu, -z.U),
                    { IsLarge: true, Im: not 0 } => Formal() + (z.Im * I * Tower.Angles.SinCos(Pi * nu).Cos * Of(Builtins.BesselK, nu, z.U) / Pi),
                    { Growth: 0, Re: 0 } => Tower.ExpLog.Exp(Turn(z) * nu / 2) * Of(Builtins.BesselJ, nu, Quarter(z)),
                    _ => null,
                },
            _ when f == Builtins.BesselJ => z =>
                z.Re < 0 ? Tower.ExpLog.Exp(Turn(z) * nu) * Of(f, nu, -z.U)
                : z.Re == 0 ? Tower.ExpLog.Exp(Turn(z) * nu / 2) * Of(Builtins.BesselI, nu, Quarter(z))
                : null,
            _ when f == Builtins.BesselY => z => BesselY(nu, z),
            _ when f == Builtins.BesselK => z =>
                z.IsOnCut ? (Tower.ExpLog.Exp(-Turn(z) * nu) * Of(f, nu, -z.U)) - (Turn(z) * Of(Builtins.BesselI, nu, -z.U)) : null,

            // By Bessel's I, and by the two forms of Tricomi's U.
            _ when f == Builtins.Hyp0F1 => z =>
                z.IsLarge && z.Im != 0
                    ? Tower.Gamma.Gamma(nu) * Tower.ExpLog.Pow(z.U, (1 - nu) / 2) * Of(Builtins.BesselI, nu - 1, 2 * Tower.ExpLog.Sqrt(z.U))
                    : null,
            _ when f == Builtins.Hyp1F1 => z => z.IsLarge && z.Im != 0 && !IsPole(arguments[1]) ? Kummer(nu, arguments[1], z) : null,

            _ when f == Builtins.HyperU => z => z.IsLarge && z.IsOnCut ? Formal() + HalfJump(nu, arguments[1], z) : null,

            // By Gauss's function, which expands in every direction.
            _ when f == Builtins.BetaInc => z =>
                z.IsLarge && !IsPole(nu) ? Tower.ExpLog.Pow(z.U, nu) * Of(Builtins.Hyp2F1, nu, 1 - arguments[1], nu + 1, z.U) / nu : null,

            _ when f == Builtins.Zeta => Zeta,
            _ when f == Builtins.HurwitzZeta && Tower.AsConstant(nu) is not null => z => Hurwitz(nu, z, Formal),
            _ when f == Builtins.RealPolylog => z => Jonquiere(nu, z),
            _ when f == Builtins.LogGamma => z => LogGamma(z, Formal),
            _ when f == Builtins.Gamma => z => z.IsLarge && !z.IsReal ? Tower.ExpLog.Exp(Of(Builtins.LogGamma, z.U)) : null,
            _ when f == Builtins.Polygamma => z => z.IsLarge && !z.IsReal ? Polygamma(nu, z.U) : null,
            _ when f == Builtins.Polylog => z => Polylog([.. arguments.Take(arguments.Length - 1)], z),
            _ => null,
        };
    }

    /// <summary>±πi, by the side of the real axis; a real argument counts as above it.</summary>
    private Element Turn(Place z) => z.Side() * I * Pi;

    /// <summary>The argument, turned by a right angle towards the positive axis.</summary>
    private Element Quarter(Place z) => -z.Im * I * z.U;

    private static bool IsPole(Element a) => ConstantField.AsInteger(a) is { Sign: <= 0 };

    /// <summary>The Stokes lines at the angles ±2π/3 part the expansion of the positive axis from that of the negative.</summary>
    private Element? Airy(Place z, Func<Element> right, Func<Element> left)
    {
        if (!z.IsLarge || z.Im == 0)
        {
            return null;
        }

        (Element re, Element im) = Waves.Parts(Field.Zeros.Dominant(z.U)!.Value.Coefficient);
        return (z.Re >= 0 ? 1 : Field.Sign(im.Pow(2) - (3 * re.Pow(2)))) switch
        {
            > 0 => right(),
            < 0 => left(),
            _ => (right() + left()) / 2,
        };
    }

    private Element Kummer(Element a, Element b, Place z) =>
        (Tower.Gamma.Ratio([b], [b - a]) * Tower.ExpLog.Exp(Turn(z) * a) * Of(Builtins.HyperU, a, b, z.U))
        + (Tower.Gamma.Ratio([b], [a]) * Tower.ExpLog.Exp(z.U + (Turn(z) * (a - b))) * Of(Builtins.HyperU, b - a, b, -z.U));

    /// <summary>What Tricomi's function adds to its median sum on the negative axis; it follows from the two forms of Kummer's.</summary>
    private Element HalfJump(Element a, Element b, Place z) =>
        Turn(z) * Tower.Gamma.Ratio([], [a, a - b + 1]) * Tower.ExpLog.Exp(z.U - (Turn(z) * a)) * Of(Builtins.HyperU, b - a, b, -z.U);

    /// <summary>The functional equation leads from the left to the half plane of Dirichlet's series.</summary>
    private Element? Zeta(Place z)
    {
        if (z.IsLarge && Tower.Growth(Tower.Complex.Re(z.U)) <= 0)
        {
            throw Tower.Refuse(ProblemId.Oscillates, "along a vertical line zeta has infinitely many independent waves of one order");
        }

        Element Factor() => Tower.ExpLog.Pow(2 * Pi, z.U) * Tower.Angles.SinCos(Pi * z.U / 2).Sin / Pi;
        return z is { IsLarge: true, Re: < 0 } ? Factor() * Of(Builtins.Gamma, 1 - z.U) * Of(Builtins.Zeta, 1 - z.U) : null;
    }

    /// <summary>
    /// A whole order gives a polygamma function or a polynomial. Otherwise the recurrence leads off the cut, and across the imaginary axis the
    /// exponentials of Lipschitz's summation formula switch on.
    /// </summary>
    private Element? Hurwitz(Element s, Place z, Func<Element> formal)
    {
        if (ConstantField.AsInteger(s) is { } n)
        {
            return n > 1 && n <= Interpreter.LargestOrder ? (n.IsEven ? 1 : -1) * Of(Builtins.Polygamma, s - 1, z.U) / Tower.Gamma.Gamma(s)
                : n <= 0 ? Tower.RuleOf(Builtins.HurwitzZeta)!([s, z.U])
                : null;
        }

        if (z is { IsLarge: true, Re: <= 0 })
        {
            Element waves = Of(Builtins.RealPolylog, 1 - s, Tower.ExpLog.Exp(2 * Turn(z) * z.U));
            return formal() + (Tower.ExpLog.Pow(-2 * Turn(z), s) * waves / Tower.Gamma.Gamma(s) / (z.Re == 0 ? 2 : 1));
        }

        int steps = StepsToTheRight(z);
        return steps == 0
            ? null
            : Of(Builtins.HurwitzZeta, s, z.U + steps) + ElementSum.Of(Enumerable.Range(0, steps).Select(k => Tower.ExpLog.Pow(z.U + k, -s)));
    }

    /// <summary>The steps of 1 that take a bounded argument to the right half plane; 0 if it is large, or they are too many.</summary>
    private int StepsToTheRight(Place z)
    {
        Element point = z.IsLarge ? 1 : ComplexConstants.Parts(Field.Expander.ConstantPart(z.U)).Re;
        return Enumerable.Range(0, Interpreter.LargestOrder + 1).FirstOrDefault(steps => Field.Sign(point + steps) > 0);
    }

    /// <summary>At a point of the cut, by Jonquière's formula in Hurwitz's function.</summary>
    private Element? Jonquiere(Element s, Place z)
    {
        if (ConstantField.AsInteger(s) is { } n)
        {
            return n.Sign > 0 ? Of(Builtins.Polylog, (Rational)n, z.U) : Tower.RuleOf(Builtins.RealPolylog)!([s, z.U]);
        }

        if (!IsAboveOne(z))
        {
            return null;
        }

        Element t = 1 - s,
            offset = Tower.ExpLog.Log(-z.U) / (2 * Pi * I);
        Element Half(int sign) => Tower.ExpLog.Exp(sign * I * Pi * t / 2) * Of(Builtins.HurwitzZeta, t, new Rational(1, 2) + (sign * offset));
        return Tower.Gamma.Gamma(t) * Tower.ExpLog.Pow(2 * Pi, -t) * (Half(1) + Half(-1));
    }

    private bool IsAboveOne(Place z) => z.Growth == 0 && z.IsOnPositiveAxis && Field.Sign(Field.Expander.ConstantPart(z.U) - 1) > 0;

    private Element? BesselY(Element nu, Place z)
    {
        if (z.Re < 0)
        {
            return (Tower.ExpLog.Exp(-Turn(z) * nu) * Of(Builtins.BesselY, nu, -z.U))
                + (2 * z.Side() * I * Tower.Angles.SinCos(Pi * nu).Cos * Of(Builtins.BesselJ, nu, -z.U));
        }

        return z.Re > 0
            ? null
            : (Tower.ExpLog.Exp(Turn(z) * (nu + 1) / 2) * Of(Builtins.BesselI, nu, Quarter(z)))
                - (2 * Tower.ExpLog.Exp(-Turn(z) * nu / 2) * Of(Builtins.BesselK, nu, Quarter(z)) / Pi);
    }

    /// <summary>By a right angle, or far out in terms of erf.</summary>
    private Element? Fresnel(Function function, Place z)
    {
        Element weight = function == Builtins.FresnelC ? 1 : -I;
        if (z.Re == 0)
        {
            return weight.Pow(2) * I * Of(function, -I * z.U);
        }

        Element Part(Element factor, Element unit) => factor * (1 + unit) * Of(Builtins.Erf, Tower.Constants.Sqrt(Pi) * (1 - unit) * z.U / 2) / 4;
        return z.IsLarge && z.Im != 0 ? Part(weight, I) + Part(1 / weight, -I) : null;
    }

    private Call CallOf(Function function, Element[] arguments) => new(function, [.. arguments.Select(Known.Literal)]) { Span = Tower.Span };

    private Element Of(Function function, params Element[] arguments) => interpreter.Evaluate(CallOf(function, arguments), new Frame(Field.X));

    private Element? ByGamma(Function function, Element a, Element b)
    {
        Element Gamma(Element u) => Of(Builtins.Gamma, u);
        if (function == Builtins.Beta)
        {
            return Tower.Divide(Gamma(a) * Gamma(b), Gamma(a + b));
        }

        bool isPolynomial = new[] { b, a - b }.Any(k => ConstantField.AsInteger(k) is { Sign: >= 0 });
        return isPolynomial ? Tower.Gamma.Binomial(a, b) : Tower.Divide(Gamma(a + 1), Gamma(b + 1) * Gamma(a - b + 1));
    }

    /// <summary>Whole and half orders come down to exp, e1 and erf; others leave the cut by Kummer's function, or by half their jump.</summary>
    private Element? UpperGamma(Element a, Place z, Func<Element> formal)
    {
        if (ConstantField.AsRational(a) is not { } order || order.Denominator > 2 || order.Abs() > Interpreter.LargestOrder / 10)
        {
            return z switch
            {
                { IsOnCut: true, IsLarge: true } => formal() - (Turn(z) * Tower.ExpLog.Exp(Turn(z) * a) * Tower.Gamma.Ratio([1], [1 - a])),
                { IsOnCut: true, Growth: 0 } => Tower.Gamma.Gamma(a) - (Tower.ExpLog.Pow(z.U, a) * Of(Builtins.Hyp1F1, a, a + 1, -z.U) / a),
                _ => null,
            };
        }

        Element Term(Element power) => Tower.ExpLog.Pow(z.U, power) * Tower.ExpLog.Exp(-z.U);
        return order switch
        {
            { IsOne: true } => Term(0),
            { IsZero: true } => Of(Builtins.E1, z.U),
            { Sign: < 0 } => (Of(Builtins.UpperGamma, a + 1, z.U) - Term(a)) / a,
            _ when order < 1 => Tower.Constants.Sqrt(Pi) * (1 - Of(Builtins.Erf, Tower.ExpLog.Sqrt(z.U))),
            _ => ((a - 1) * Of(Builtins.UpperGamma, a - 1, z.U)) + Term(a - 1),
        };
    }

    /// <summary>The recurrence leads off the cut. Across the imaginary axis, the poles switch on their exponentials, by reflection.</summary>
    private Element? LogGamma(Place z, Func<Element> formal)
    {
        if (!z.IsLarge)
        {
            int steps = z.IsOffAxis ? 0 : StepsToTheRight(z);
            return steps == 0
                ? null
                : Of(Builtins.LogGamma, z.U + steps) - ElementSum.Of(Enumerable.Range(0, steps).Select(k => Tower.ExpLog.Log(z.U + k)));
        }

        return z.Re > 0 ? formal() : formal() - (Tower.ExpLog.Log(1 - Tower.ExpLog.Exp(2 * Turn(z) * z.U)) / (z.Re == 0 ? 2 : 1));
    }

    private Element? Polygamma(Element order, Element u) =>
        ConstantField.AsInteger(order) is { Sign: >= 0 } n && n <= Interpreter.LargestOrder
            ? Tower.Oscillation.OverReals(() =>
                Enumerable.Range(0, (int)n + 1).Aggregate(Of(Builtins.LogGamma, u), (value, _) => Tower.Differentiate(value, u))
            )
            : null;

    /// <summary>At a point of the cut, by the inversion formula.</summary>
    private Element? Polylog(Element[] indices, Place z)
    {
        if (!IsAboveOne(z))
        {
            return null;
        }

        Element reciprocal = Tower.Inverse(z.U);
        Element Mirrored(IReadOnlyList<int> word) => Of(Builtins.Polylog, [.. word.Select(index => (Element)index), reciprocal]);
        return Tower.Family<NestedSums>().Inverted(NestedSums.Indices(indices), Tower.ExpLog.Log(-z.U), Mirrored);
    }

    /// <summary>An argument, with the direction of its dominant term, its growth, and the side of the real axis that it lies on.</summary>
    private sealed record Place(Element U, int Re, int Im, bool IsReal, int Growth, Func<int> Side)
    {
        public bool IsLarge => Growth > 0;

        /// <summary>Whether it runs along the negative axis.</summary>
        public bool IsOnCut => Re < 0 && Im == 0;

        public bool IsOnPositiveAxis => Re > 0 && Im == 0;

        /// <summary>Whether it tends to a finite point that is not real.</summary>
        public bool IsOffAxis => Growth == 0 && Im != 0;
    }
}
