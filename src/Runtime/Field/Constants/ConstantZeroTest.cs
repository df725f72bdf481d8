using System.Numerics;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Decides whether a constant is zero. Balls prove that it is not; the normal form, known relations and
/// Liouville's inequality prove that it is. What is left rests on the witness conjecture, and only the compiler may accept that.
/// </summary>
internal sealed class ConstantZeroTest(Field field)
{
    private readonly Dictionary<Polynomial, bool> verdicts = [];

    public static bool IsAlgebraic(Element value) => value.Polynomials.All(p => p.Terms.All(term => term.Product.Factors.All(IsAlgebraic)));

    /// <summary>Whether it is zero; with parameters, whether it is zero for all their values.</summary>
    public bool IsZero(Element value)
    {
        Polynomial numerator = value.Numerator;
        if (numerator.IsRational)
        {
            return numerator.IsZero;
        }

        // Polynomials in π or in parameters are the bulk of all coefficients, and vanish only as written.
        if (
            numerator.Atoms.All(atom => atom is ConstantAtom { Kind: ConstantKind.Parameter })
            || numerator.Atoms is [ConstantAtom { Kind: ConstantKind.Pi }]
        )
        {
            if (numerator.Terms.All(term => term.Product.Factors.All(factor => factor.Exponent.IsRational)))
            {
                return false;
            }
        }

        Polynomial core = numerator.Times(Units(numerator).Pow(-1), numerator.Terms[0].Coefficient.Inverse());
        if (core.IsRational)
        {
            return false;
        }

        if (!verdicts.TryGetValue(core, out bool verdict))
        {
            field.Enter(steps: 20);
            try
            {
                verdicts[core] = verdict = Decide(Element.From(core));
            }
            finally
            {
                field.Leave();
            }
        }

        return verdict;
    }

    private static bool IsAlgebraic((Atom Atom, Exponent Exponent) factor) =>
        factor.Exponent.IsRational
        && (ConstantAtom)factor.Atom switch
        {
            { Kind: ConstantKind.Radical or ConstantKind.Root } atom => atom.Operands.All(IsAlgebraic),
            { Kind: ConstantKind.Sin or ConstantKind.Cos } atom => Trigonometry.Turns(atom.Operands[0]) is not null,
            _ => false,
        };

    /// <summary>The common factor that cannot vanish. It may be too large or too small to evaluate.</summary>
    private static PowerProduct Units(Polynomial value) =>
        PowerProduct.Of(
            value
                .Atoms.Where(atom => ((ConstantAtom)atom).Kind is ConstantKind.Radical or ConstantKind.E or ConstantKind.Pi or ConstantKind.Gamma)
                .Select(atom => (atom, value.Range(atom).Low))
        );

    private bool Decide(Element value)
    {
        if (Separates(value, 96))
        {
            return false;
        }

        if (field.Relations.Imply(value))
        {
            return true;
        }

        // A combination of parameters vanishes if all its coefficients do, and those may have proofs that need numbers.
        Element[] coefficients = [.. value.Numerator.Collect(atom => atom.IsParametric).Select(term => Element.From(term.Coefficient))];
        if (value.IsParametric && coefficients.All(coefficient => !coefficient.IsParametric && IsZero(coefficient)))
        {
            return true;
        }

        if (Separates(value, 384))
        {
            return false;
        }

        if (Prove(Relations.Simplify(value), mayTransform: true) || field.Decider?.ProvesZero(value) == true)
        {
            return true;
        }

        long witness = 512 + (4 * Size(value, []));
        for (long bits = 1536; ; bits *= 4)
        {
            if (Separates(value, (int)Math.Min(Math.Min(bits, witness), ConstantNumerics.MaxBits)))
            {
                return false;
            }

            if (bits >= witness || bits >= ConstantNumerics.MaxBits)
            {
                break;
            }
        }

        Ball ball = field.Constants.Numerics.Evaluate(value, 384);

        // The digits at one value of the parameters say too little about the others.
        if (witness > ConstantNumerics.MaxBits || !ball.IsFinite || value.IsParametric || field.Decider is null)
        {
            throw new TransseriesException(Failure.Undecided, $"it cannot be decided whether the constant {Printer.Abridge(value)} is zero");
        }

        field.Decider.AcceptAsZero(value, witness);
        return true;
    }

    private bool Separates(Element value, int bits) => field.Constants.Numerics.Evaluate(value, bits).Sign != 0;

    /// <summary>Proves that a constant is zero, given that its ball at 384 bits holds zero.</summary>
    private bool Prove(Element value, bool mayTransform)
    {
        IEnumerable<Polynomial> coefficients = value
            .Numerator.Terms.GroupBy(term => PowerProduct.Of(term.Product.Factors.Where(factor => !IsAlgebraic(factor))))
            .Select(group => Polynomial.Of(group.Select(term => (term.Product / group.Key, term.Coefficient))));
        if (coefficients.All(coefficient => IsAlgebraicZero(Element.From(coefficient))))
        {
            return true;
        }

        Polynomial primitive = value.Numerator.Split().Primitive;
        if (!mayTransform || value.IsParametric || primitive.Terms.Any(term => term.Coefficient.Abs() > 1000))
        {
            return false;
        }

        // A sum of logarithms is zero if its exponential is 1, and a small sum of angles if its sine is 0.
        Element sum = Element.From(primitive);
        Ball ball = field.Constants.Numerics.Evaluate(sum, 384);
        return Follows(ConstantKind.Log, () => field.Constants.Exp(sum) - 1)
            || (ball.IsFinite && ball.UpperExponent <= 0 && Follows(ConstantKind.Atan, () => field.Constants.Of(ConstantKind.Sin, sum)));

        bool Follows(ConstantKind kind, Func<Element> image) =>
            primitive.Atoms.Any(atom => ((ConstantAtom)atom).Kind == kind)
            && primitive.Terms.All(term =>
                term.Product.Factors.All(IsAlgebraic)
                || (
                    term.Product.Factors is [(ConstantAtom single, var power)]
                    && power == 1
                    && (single.Kind == kind || single.Kind == ConstantKind.Pi)
                )
            )
            && Prove(Relations.Simplify(image()), mayTransform: false);
    }

    /// <summary>
    /// A quotient U/L of algebraic integers of degree D that is not zero is at least 1/(u^(D-1) l), where u and l bound their conjugates.
    /// </summary>
    private bool IsAlgebraicZero(Element value)
    {
        if (value.IsRational || Separates(value, 96))
        {
            return value.IsSyntacticZero;
        }

        var degrees = new Dictionary<Atom, BigInteger>();
        (Rational upper, Rational lower) = Heights(value, degrees);
        BigInteger bound = ((degrees.Values.Aggregate(BigInteger.Multiply) * upper) + lower).Floor() + 1;
        for (BigInteger bits = bound + upper.Floor() + 64; bits <= 4 * ConstantNumerics.MaxBits; bits *= 2)
        {
            Ball ball = field.Constants.Numerics.Evaluate(value, (int)bits);
            if (ball.Sign != 0 || (ball.IsFinite && ball.UpperExponent < -bound))
            {
                return ball.Sign == 0;
            }
        }

        return false;
    }

    /// <summary>Upper bounds on log2 u and log2 l.</summary>
    private static (Rational Upper, Rational Lower) Heights(Element value, Dictionary<Atom, BigInteger> degrees)
    {
        (Rational upper, Rational lower) = Heights(value.Numerator, degrees);
        foreach ((Polynomial factor, int power) in value.Denominator.Factors)
        {
            (Rational u, Rational l) = Heights(factor, degrees);
            (upper, lower) = (upper + (power * l), lower + (power * u));
        }

        return (upper, lower);
    }

    private static (Rational Upper, Rational Lower) Heights(Polynomial value, Dictionary<Atom, BigInteger> degrees)
    {
        BigInteger lcm = value.Terms.Aggregate(BigInteger.One, (common, term) => Integers.Lcm(common, term.Coefficient.Denominator));
        Rational upper = Integers.BitLength(value.Terms.Aggregate(Rational.Zero, (sum, term) => sum + (term.Coefficient.Abs() * lcm)).Numerator);
        Rational lower = Integers.BitLength(lcm - 1);
        foreach (ConstantAtom atom in value.Atoms.Cast<ConstantAtom>())
        {
            Rational u,
                l;
            BigInteger degree;
            Atom extension = atom;
            if (atom.Kind == ConstantKind.Radical)
            {
                (u, l) = Heights(atom.Operands[0], degrees);
                degree = value.Terms.Aggregate(BigInteger.One, (common, term) => Integers.Lcm(common, term.Product[atom].Rational.Denominator));
            }
            else if (atom.Kind == ConstantKind.Root)
            {
                l = atom.Operands.Skip(1).Select(c => Heights(c, degrees)).Aggregate(Rational.Zero, (sum, h) => sum + h.Upper + h.Lower);
                (u, degree) = (l + 1, atom.Degree);
            }
            else
            {
                // Twice the sine or cosine of pπ/q is an algebraic integer, and all lie in one field of degree at most lcm(q).
                (u, l, degree) = (1, 1, Trigonometry.Turns(atom.Operands[0])!.Value.Denominator);
                extension = atom.Field.Constants.Pi.Atom;
            }

            degrees[extension] = degrees.TryGetValue(extension, out BigInteger earlier) ? Integers.Lcm(earlier, degree) : degree;
            (Exponent low, Exponent high) = value.Range(atom);
            Rational positive = high.Sign > 0 ? high.Rational : 0,
                negative = low.Sign < 0 ? -low.Rational : 0;
            upper += (positive + negative) * (u > l ? u : l);
            lower += (positive * l) + (negative * u);
        }

        return (upper, lower);
    }

    /// <summary>The size of an expression in bits, where a very large or very small part counts by its magnitude.</summary>
    private long Size(Element value, HashSet<(Atom, Exponent)> seen)
    {
        static Element[] InParts(Element constant) => ComplexConstants.Parts(constant) is var (re, im) ? [re, im] : [];
        long size = 0;
        foreach ((PowerProduct product, Rational coefficient) in value.Polynomials.SelectMany(polynomial => polynomial.Terms))
        {
            size += 2 + coefficient.BitLength;
            foreach ((Atom atom, Exponent exponent) in product.Factors.Where(seen.Add))
            {
                Ball ball = field.Constants.Numerics.Evaluate(atom.Pow(exponent), 96);
                size +=
                    8
                    + (
                        ball.IsFinite
                            ? Math.Min(ball.IsExactZero ? 0 : Math.Abs(ball.UpperExponent), ConstantNumerics.MaxBits)
                            : ConstantNumerics.MaxBits
                    );
                bool isPart = atom is ConstantAtom { Kind: ConstantKind.RealPart or ConstantKind.ImaginaryPart };
                Element[] arguments = isPart ? [.. atom.Arguments[0].Atom.Arguments.SelectMany(InParts)] : atom.Arguments;
                size += arguments.Append(exponent.Value).Sum(argument => Size(argument, seen));

                // These approach a constant exponentially, so that their argument's value counts.
                if (isPart || atom is ConstantAtom { Kind: ConstantKind.Zeta } || ((ConstantAtom)atom).Function?.Has(ValueTraits.Saturates) == true)
                {
                    double argument = arguments
                        .Skip(isPart ? 0 : arguments.Length - 1)
                        .Max(part => Math.Abs(field.Constants.Numerics.Evaluate(part, 96).ToDouble()));
                    size += argument < 256 ? (long)(argument * argument) : ConstantNumerics.MaxBits;
                }
            }
        }

        return size;
    }
}
