namespace TransseriesDsl.CompilerServices;

/// <summary>The signs that a constant can have.</summary>
[Flags]
internal enum Signs
{
    None = 0,
    Negative = 1,
    Zero = 2,
    Positive = 4,
    Any = 7,
}

/// <summary>
/// The parameters, the facts about them, and the signs that follow. A polynomial's sign follows when
/// moving each parameter to a bound of its range leaves coefficients of one sign.
/// </summary>
internal sealed partial class Assumptions(Field field)
{
    private const int FarthestHalfTurn = 8;

    private readonly List<ConstantAtom> parameters = [];
    private readonly List<(Element Value, Signs Signs)> facts = [];
    private readonly Dictionary<Element, Signs> known = [];
    private bool isTransformed;

    public bool HasParameters => parameters.Count > 0;

    public IReadOnlyList<ConstantAtom> Parameters => parameters;

    public IReadOnlyList<(Element Value, Signs Signs)> Facts => facts;

    /// <summary>The constant whose sign was last found open, and whether it only matters that it is not zero.</summary>
    public (Element Value, bool IsOfZero)? LastOpen { get; private set; }

    public static Signs Of(int sign) =>
        sign > 0 ? Signs.Positive
        : sign < 0 ? Signs.Negative
        : Signs.Zero;

    public ConstantAtom Parameter(string name)
    {
        ConstantAtom? atom = parameters.Find(parameter => parameter.Name == name);
        if (atom is null)
        {
            parameters.Add(atom = new ConstantAtom(field, ConstantKind.Parameter, []) { Name = name });
        }

        return atom;
    }

    /// <summary>Records a fact, or returns false if it cannot hold.</summary>
    public bool Assume(Element value, Signs signs)
    {
        Signs possible = SignsOf(value);
        if ((possible & signs) != 0 && value.IsParametric)
        {
            facts.Add((value, signs));
            known.Clear();
            sample = null;
            field.Constants.Numerics.Forget();
            parameters.ForEach(parameter => parameter.Reassess());
        }

        return (possible & signs) != 0;
    }

    /// <summary>Records a fact that the compiler has checked.</summary>
    public void Restate(Element value, Signs signs) => facts.Add((value, signs));

    public Signs SignsOf(Element value)
    {
        if (value.IsRational)
        {
            return Of(value.Rational.Sign);
        }

        if (!known.TryGetValue(value, out Signs signs))
        {
            if (value.MayBeComplex)
            {
                return value.IsWave ? throw Scale.NoBasis() : SignsOf(ComplexConstants.RequireReal(value));
            }

            signs = !value.IsParametric && field.IsZero(value) ? Signs.Zero : Deduce(value, []);
            known[value] = signs;
        }

        return signs;
    }

    /// <summary>A real constant that must not vanish for this one not to, or null if the facts show that this one does not.</summary>
    public Element? Doubt(Element value)
    {
        (Element re, Element im) = ComplexConstants.Parts(value);
        if ((SignsOf(re) & SignsOf(im) & Signs.Zero) == 0)
        {
            return null;
        }

        return field.IsZero(re) ? im : re;
    }

    /// <summary>The failure for a sign that the facts leave open, with facts that can hold and would settle it.</summary>
    public static TransseriesException Open(Element value, string question, params string[] relations)
    {
        Assumptions assumptions = value.Field!.Constants.Assumptions;
        assumptions.LastOpen = (value, relations.Contains("!="));
        string[] suggestions =
        [
            .. relations
                .Where(relation => relation == "!=" || assumptions.CanHold(value, relation == ">" ? Signs.Positive : Signs.Negative))
                .Select(relation => Printer.Inequality(value, relation)),
        ];
        string advice = suggestions.Length == 0 ? "" : $"; add \"{string.Join("\" or \"", suggestions)}\" to Assume";
        return new TransseriesException(Failure.Undecided, $"the result depends on {question}{advice}") { Suggestions = suggestions };
    }

    private static Signs Negate(Signs a) =>
        (a & Signs.Zero) | ((a & Signs.Negative) != 0 ? Signs.Positive : 0) | ((a & Signs.Positive) != 0 ? Signs.Negative : 0);

    public static Signs Multiply(Signs a, Signs b) =>
        ((a & Signs.Positive) != 0 ? b : 0) | ((a & Signs.Negative) != 0 ? Negate(b) : 0) | (a & Signs.Zero);

    private static Signs Add(Signs a, Signs b)
    {
        if (a == Signs.Zero || b == Signs.Zero)
        {
            return a == Signs.Zero ? b : a;
        }

        Signs strict = (a | b) & ~Signs.Zero;
        return strict == (Signs.Negative | Signs.Positive) ? Signs.Any : strict | (a & b & Signs.Zero);
    }

    private static Signs Power(Signs a, Exponent exponent)
    {
        Signs power = exponent.IsInteger && !exponent.Rational.Numerator.IsEven ? a : (a & Signs.Zero) | Signs.Positive;
        return exponent.IsRational && exponent.Rational.Sign < 0 ? power & ~Signs.Zero : power;
    }

    private Signs Deduce(Element value, Atom[] eliminated)
    {
        field.Work.Spend(16);
        if (value.IsRational)
        {
            return Of(value.Rational.Sign);
        }

        (Rational content, PowerProduct common, Polynomial primitive) = value.Numerator.Split();
        Signs signs = Multiply(OfTerm(common, content, eliminated), OfSum(primitive, eliminated));
        foreach ((Polynomial factor, int power) in value.Denominator.Factors)
        {
            signs = Multiply(signs, Power(OfSum(factor, eliminated), -power));
        }

        return signs & ByFacts(value);
    }

    private Signs OfTerm(PowerProduct product, Rational coefficient, Atom[] eliminated) =>
        product.Factors.Aggregate(Of(coefficient.Sign), (signs, factor) =>
            Multiply(signs, Power(OfAtom((ConstantAtom)factor.Atom, eliminated), factor.Exponent))
        );

    private Signs OfAtom(ConstantAtom atom, Atom[] eliminated) =>
        atom.Kind switch
        {
            ConstantKind.Radical or ConstantKind.E or ConstantKind.Pi => Signs.Positive,
            _ when !atom.IsParametric => Of(field.Constants.SampleSign(atom)),
            ConstantKind.Parameter => ByBounds(atom, eliminated) & ByFacts(atom),
            ConstantKind.Log => SignsOf(atom.Operands[0] - 1) & ByFacts(atom),
            ConstantKind.Atan or ConstantKind.LambertW => SignsOf(atom.Operands[0]),
            ConstantKind.Gamma => SignsOf(atom.Operands[0]) == Signs.Positive ? Signs.Positive : Signs.Positive | Signs.Negative,
            ConstantKind.Function when atom.Function!.Has(ValueTraits.KeepsSign) => SignsOf(atom.Operands[^1]),
            ConstantKind.Function when atom.Function!.Has(ValueTraits.Positive) => Signs.Positive,
            ConstantKind.Function
                when atom.Function!.Has(ValueTraits.PositiveOnTheRight)
                    && (SignsOf(atom.Operands[0] + 1) | SignsOf(atom.Operands[^1])) == Signs.Positive => Signs.Positive,
            ConstantKind.Cos when atom.IsAlternation => Signs.Positive | Signs.Negative,
            ConstantKind.Sin or ConstantKind.Cos => OfSine(
                atom.Operands[0] / field.Constants.Pi + new Rational(atom.Kind == ConstantKind.Cos ? 1 : 0, 2)
            ) & ByFacts(atom),
            _ => ByFacts(atom),
        };

    private Signs OfSum(Polynomial sum, Atom[] eliminated)
    {
        Element value = Element.From(sum);
        if (!value.IsParametric)
        {
            return value.IsRational ? Of(value.Rational.Sign) : Of(field.Constants.SampleSign(value));
        }

        Signs termwise = sum.Collect(atom => atom.IsParametric)
            .Aggregate(Signs.Zero, (total, group) => Add(total, Multiply(OfTerm(group.Product, 1, eliminated), OfCoefficient(group.Coefficient))));
        Signs signs = termwise is Signs.Positive or Signs.Negative ? termwise : termwise & ByFacts(value) & ByBounds(value, eliminated);
        if (signs is not (Signs.Positive or Signs.Negative) && sum.Split() is ({ IsOne: true }, { IsOne: true }, _) && sum.TryRoot(2) is { } root)
        {
            return signs & Power(OfSum(root, eliminated), 2);
        }

        signs &= signs is Signs.Positive or Signs.Negative ? signs : BySquares(sum, eliminated);
        return signs is Signs.Positive or Signs.Negative || isTransformed ? signs : signs & ByMonotony(sum);

        Signs OfCoefficient(Polynomial coefficient) =>
            Element.From(coefficient).IsParametric
                ? coefficient.Terms.Aggregate(Signs.Zero, (total, term) => Add(total, OfTerm(term.Product, term.Coefficient, eliminated)))
                : OfSum(coefficient, eliminated);
    }

    /// <summary>The terms with a square root and those without compare by their squares, if they have opposite signs.</summary>
    private Signs BySquares(Polynomial sum, Atom[] eliminated)
    {
        static bool IsHalf(Exponent power) => power.IsRational && power.Rational.Denominator == 2;
        Atom? root = sum.Atoms.OfType<ConstantAtom>().LastOrDefault(atom =>
            atom.IsParametric && atom.Kind != ConstantKind.Parameter && sum.Terms.Any(term => IsHalf(term.Product[atom])));
        if (root is null || sum.Terms.Any(term => !term.Product[root].IsInteger && !IsHalf(term.Product[root])))
        {
            return Signs.Any;
        }

        Element with = Element.From(Polynomial.Of(sum.Terms.Where(term => IsHalf(term.Product[root])))),
            without = Element.From(sum) - with;
        Signs sign = without.IsSyntacticZero ? Signs.Zero : Deduce(without, eliminated);
        if (sign is not (Signs.Positive or Signs.Negative))
        {
            return Signs.Any;
        }

        Signs other = Deduce(with, eliminated);
        return (other & sign) == 0 ? Multiply(sign, Deduce(without.Pow(2) - with.Pow(2), eliminated)) : Add(sign, other);
    }

    /// <summary>The sign of sin(πt), if t stays between two neighbouring integers near 0.</summary>
    private Signs OfSine(Element t)
    {
        foreach (int n in Enumerable.Range(-FarthestHalfTurn, 2 * FarthestHalfTurn))
        {
            if (SignsOf(t - n) == Signs.Positive && SignsOf(n + 1 - t) == Signs.Positive)
            {
                return n % 2 == 0 ? Signs.Positive : Signs.Negative;
            }
        }

        return Signs.Any;
    }

    /// <summary>A sum of logarithms compares by its exponential, and a difference of two positive terms by their logarithms.</summary>
    private Signs ByMonotony(Polynomial sum)
    {
        ConstantField constants = field.Constants;
        Element Side(int sign) => sign * Element.From(Polynomial.Of(sum.Terms.Where(term => term.Coefficient.Sign == sign)));
        bool IsLogarithmic(Element value) =>
            value.Denominator.IsOne
            && value.Numerator.Terms.All(term =>
                term.Coefficient.BitLength <= 8
                && (term.Product.IsOne || (term.Product.Factors is [(ConstantAtom { Kind: ConstantKind.Log }, var power)] && power == 1))
            );
        isTransformed = true;
        try
        {
            Element value = Element.From(sum);
            if (
                sum.Terms.Length == 2
                && !IsLogarithmic(value)
                && sum.Terms.Any(term => term.Product.Factors.Any(factor => !factor.Exponent.IsInteger))
                && Deduce(Side(1), []) == Signs.Positive
                && Deduce(Side(-1), []) == Signs.Positive
            )
            {
                value = constants.Log(Side(1)) - constants.Log(Side(-1));
                if (!IsLogarithmic(value))
                {
                    return Deduce(value, []);
                }
            }

            return !IsLogarithmic(value) || value.IsSyntacticZero
                ? Signs.Any
                : Deduce(constants.Exp(value / value.Numerator.Split().Coefficient.Abs()) - 1, []);
        }
        finally
        {
            isTransformed = false;
        }
    }

    /// <summary>What follows from writing the value as a multiple of one fact plus a number.</summary>
    private Signs ByFacts(Element value)
    {
        Signs signs = Signs.Any;
        foreach ((Element fact, Signs given) in facts)
        {
            if ((value - value.RationalPart).RatioTo(fact - fact.RationalPart) is { } ratio)
            {
                signs &= Add(Multiply(Of(ratio.Sign), given), Of((value.RationalPart - (ratio * fact.RationalPart)).Sign));
            }
        }

        return signs;
    }

    private Signs ByBounds(Element value, Atom[] eliminated)
    {
        Signs signs = Signs.Any;

        // A bounded function of parameters counts as one more parameter: to forget what ties it to the others only widens the range.
        IEnumerable<ConstantAtom> bounded = value.Atoms.OfType<ConstantAtom>().Where(atom => atom.IsParametric && BoundOf(atom) is not null);
        foreach (ConstantAtom parameter in bounded.Concat(parameters).Where(p => !eliminated.Contains(p) && value.Atoms.Contains(p)))
        {
            // A positive parameter with fractional powers is a power of one with whole powers.
            Exponent root = Exponent.From(new Rational(1, Ramification(value, parameter)));
            Element whole = root == 1 ? value : value.Map(atom => atom == parameter, (atom, power) => atom.Pow(power.Value / root.Value));
            if (InParameter(whole, parameter) is not { } polynomial)
            {
                continue;
            }

            Atom[] further = [.. eliminated, parameter];
            if (polynomial.Length == 3 && Deduce(polynomial[1].Pow(2) - (4 * polynomial[0] * polynomial[2]), further) == Signs.Negative)
            {
                return Deduce(polynomial[2], further);
            }

            (Element At, int Side, bool Strict)[] bounds = [.. Bounds(parameter).Where(bound => !bound.At.Atoms.Any(eliminated.Contains))];
            if (root != 1)
            {
                bounds =
                [
                    .. bounds.Where(bound => bound.At is { IsRational: true, Rational.Sign: >= 0 })
                        .Select(bound => (field.Constants.Pow(bound.At, root), bound.Side, bound.Strict)),
                ];
            }

            foreach ((Element at, int side, bool strict) in bounds)
            {
                // The parameter is at + side*t with t > 0, or, between two bounds, (at + end*t)/(1 + t).
                Element[] shifted = polynomial.Shift(at);
                signs &= OverPositive([.. shifted.Select((c, i) => i % 2 == 0 ? c : side * c)], !strict, false, further);
                foreach ((Element end, _, bool strictEnd) in bounds.Where(other => side > 0 && other.Side < 0))
                {
                    Element[] reversed = [.. shifted.Select((c, i) => c * (end - at).Pow(i)).Reverse()];
                    signs &= OverPositive(reversed.Shift(1), !strictEnd, !strict, further);
                }

                if (signs is Signs.Positive or Signs.Negative)
                {
                    return signs;
                }
            }
        }

        return signs;
    }

    /// <summary>The signs of a polynomial for t > 0, and at 0 and at infinity if asked.</summary>
    private Signs OverPositive(Element[] polynomial, bool atZero, bool atInfinity, Atom[] eliminated)
    {
        Signs[] signs = Array.ConvertAll(polynomial, coefficient => Deduce(coefficient, eliminated));
        return signs.Aggregate(Add) | (atZero ? signs[0] : 0) | (atInfinity ? signs[^1] : 0);
    }

    /// <summary>The common denominator of a parameter's rational exponents.</summary>
    private static System.Numerics.BigInteger Ramification(Element value, Atom parameter) =>
        value.Numerator.Terms
            .Select(term => term.Product[parameter])
            .Where(power => power.IsRational)
            .Aggregate(System.Numerics.BigInteger.One, (common, power) => common * (power.Rational * common).Denominator);

    private static Element[]? InParameter(Element value, Atom parameter) =>
        Univariate.In(value, parameter) is { } coefficients && !coefficients.Any(c => Mentions(c, parameter)) ? coefficients : null;

    private static bool Mentions(Element value, Atom parameter) =>
        value.IsParametric
        && (
            value.Atoms.Any(atom => atom == parameter || atom.Arguments.Any(argument => Mentions(argument, parameter)))
            || value.Exponents.Any(e => Mentions(e, parameter))
        );

    /// <summary>The bound on a function's absolute value at real arguments, and whether it is never reached.</summary>
    private (Element At, bool Strict)? BoundOf(ConstantAtom atom) =>
        atom.Kind switch
        {
            ConstantKind.Sin or ConstantKind.Cos => (1, false),
            ConstantKind.Function when atom.Function!.Name == "erf" => (1, true),
            ConstantKind.Atan => (field.Constants.Pi / 2, true),
            _ => null,
        };

    /// <summary>An atom's own bounds and the facts that are linear in it; the side is 1 for a lower bound.</summary>
    private List<(Element At, int Side, bool Strict)> Bounds(ConstantAtom parameter)
    {
        List<(Element, int, bool)> bounds = BoundOf(parameter) is var (most, strict) ? [(-most, 1, strict), (most, -1, strict)] : [];
        foreach ((Element fact, Signs signs) in facts)
        {
            if ((signs & Signs.Negative) == 0 && InParameter(fact, parameter) is [var constant, { IsParametric: false } slope])
            {
                bounds.Add((-constant / slope, field.Sign(slope), signs == Signs.Positive));
            }
        }

        return bounds;
    }
}
