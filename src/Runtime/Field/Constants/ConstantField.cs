using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>The constants of a field: their atoms, and the normal form of exponentials, logarithms and powers.</summary>
internal sealed class ConstantField
{
    private readonly Field field;
    private readonly Dictionary<(ConstantKind, int), List<ConstantAtom>> atoms = [];
    private QuadraticLogs? quadraticLogs;
    private Assumptions? assumptions;
    private ConstantNumerics? numerics;
    private ConstantZeroTest? zeros;

    public ConstantField(Field field) => this.field = field;

    public Assumptions Assumptions => assumptions ?? throw Field.Untyped();

    public ConstantNumerics Numerics => numerics ?? throw Field.Untyped();

    public ConstantZeroTest Zeros => zeros ?? throw Field.Untyped();

    public bool HasParameters => assumptions is { HasParameters: true };

    /// <summary>
    /// Whether it has numerics and a zero test. The field of a typed expansion gets them only when a user asks for a value or a sign.
    /// </summary>
    public bool IsEquipped => zeros is not null;

    public Element Pi => AtomAsWritten(ConstantKind.Pi, null, []);

    public Element I => AtomAsWritten(ConstantKind.ImaginaryUnit, null, []);

    /// <summary>Whether any value of the field can be complex.</summary>
    public bool HasImaginaryUnit { get; private set; }

    /// <summary>The values of special functions that are not real. Null until they are needed, so that they can be trimmed.</summary>
    public ComplexAtoms? ComplexAtoms { get; private set; }

    public ComplexAtoms StartComplexAtoms() => ComplexAtoms ??= new ComplexAtoms(field);

    /// <summary>The assumptions, which come into being here.</summary>
    public Assumptions StartAssumptions() => assumptions ??= new Assumptions(field);

    public void Equip()
    {
        _ = StartAssumptions();
        numerics ??= new ConstantNumerics(field);
        zeros ??= new ConstantZeroTest(field);
    }

    /// <summary>The value of a function at constants within its domain, in normal form.</summary>
    public Element Of(ConstantKind kind, params Element[] operands) =>
        kind switch
        {
            ConstantKind.Log => Log(operands[0]),
            ConstantKind.Sin => Trigonometry.SinCos(field, operands[0]).Sin,
            ConstantKind.Cos => Trigonometry.SinCos(field, operands[0]).Cos,
            ConstantKind.Atan => Trigonometry.Atan(field, operands[0]),
            _ => SpecialValues.Find(field, kind, operands) ?? ComplexAtoms?.Of(kind, operands) ?? Atom(kind, operands),
        };

    /// <inheritdoc cref="Of(ConstantKind, Element[])"/>
    public Element Of(ConstantFunction function, params Element[] operands)
    {
        if (function.Has(ValueTraits.Odd) && operands[^1] is var last && (last.IsSyntacticZero || last.Numerator.Terms[0].Coefficient.Sign < 0))
        {
            return last.IsSyntacticZero ? last : -Of(function, [.. operands.Take(operands.Length - 1), -last]);
        }

        return ComplexAtoms?.Of(function, operands) ?? Atom(ConstantKind.Function, function, operands);
    }

    /// <summary>The one atom of a function at these operands.</summary>
    public ConstantAtom Atom(ConstantKind kind, params Element[] operands) => Atom(kind, null, operands);

    private ConstantAtom Atom(ConstantKind kind, ConstantFunction? function, Element[] operands) =>
        AtomAsWritten(kind, function, Array.Exists(operands, operand => operand.MayBeComplex) ? Array.ConvertAll(operands, RealOperand) : operands);

    /// <summary>The same for operands that are real as written.</summary>
    public ConstantAtom AtomAsWritten(ConstantKind kind, ConstantFunction? function, Element[] operands)
    {
        HasImaginaryUnit |= kind == ConstantKind.ImaginaryUnit;
        (ConstantKind, int) key = (kind, operands.Aggregate(0, (hash, operand) => (hash * 31) + operand.GetHashCode()));
        if (!atoms.TryGetValue(key, out List<ConstantAtom>? alike))
        {
            atoms[key] = alike = [];
        }

        ConstantAtom? atom = alike.Find(other => other.Function?.Name == function?.Name && other.Operands.SequenceEqual(operands));
        if (atom is null)
        {
            alike.Add(atom = new ConstantAtom(field, kind, operands) { Function = function });
            field.Decider?.Adjoin(atom);
        }

        return atom;
    }

    public Element Pow(Element value, Exponent exponent)
    {
        if (!value.IsWave && ComplexConstants.HasUnit(value))
        {
            return ComplexConstants.Pow(field, value, exponent);
        }

        return exponent.IsInteger ? value.Pow(exponent.Rational.Numerator)
            : value.IsSyntacticZero || value.Equals(Element.One) ? value
            : Exp(exponent.Value * Log(value));
    }

    public Element Sqrt(Element value) => Pow(value, Exponent.From(new Rational(1, 2)));

    /// <summary>The exponential. A term with a logarithm as a factor becomes a power of that logarithm's argument.</summary>
    public Element Exp(Element value)
    {
        if (value.IsWave)
        {
            return field.Waves.Exp(value);
        }

        if (ComplexConstants.HasUnit(value) && ComplexConstants.Parts(value) is var (re, im))
        {
            return Exp(re) * ComplexConstants.Cis(field, im);
        }

        Element result = Element.One,
            rest = Element.Zero;
        foreach ((PowerProduct product, Rational coefficient) in value.Numerator.Terms)
        {
            Element term = Element.Create(Polynomial.Of(product, coefficient), value.Denominator);
            Atom? factor = product
                .Factors.FirstOrDefault(f =>
                    f.Atom is ConstantAtom { Kind: ConstantKind.Log }
                    && f.Exponent == 1
                    && !value.Denominator.Factors.Any(d => d.Base.Atoms.Contains(f.Atom))
                )
                .Atom;
            if (factor is ConstantAtom log)
            {
                result *= Base(log.Operands[0]).Pow(term / log);
            }
            else if (product.Factors is [(ConstantAtom { Kind: ConstantKind.LambertW } w, var power)] && power == 1 && value.Denominator.IsOne)
            {
                result *= Pow(w.Operands[0] / w, Exponent.From(coefficient));
            }
            else
            {
                rest += term;
            }
        }

        return rest.IsSyntacticZero ? result : result * Atom(ConstantKind.E).Pow(rest);
    }

    /// <summary>
    /// The logarithm of a positive constant, as a combination of logarithms of primes, atoms and primitive sums; the principal one of a complex
    /// constant or a wave.
    /// </summary>
    public Element Log(Element value)
    {
        if (value.MayBeComplex)
        {
            return field.Waves.Log(value);
        }

        Element? sum = LogAbs(value.Numerator);
        foreach ((Polynomial factor, int power) in value.Denominator.Factors)
        {
            sum = sum is not null && LogAbs(factor) is { } log ? sum - (power * log) : null;
        }

        // The assumptions may fix the sign of a product but not those of its factors.
        return sum ?? Atom(ConstantKind.Log, value);
    }

    public bool IsZero(Element value)
    {
        (Element re, Element im) = ComplexConstants.Parts(value);

        // An imaginary part that is plainly there spares the search for a proof that the real one is zero.
        bool isPlain = Array.Exists(im.Numerator.Atoms, atom => atom is ConstantAtom { Kind: ConstantKind.ImaginaryPart })
            && Numerics.Evaluate(im, 96).Sign != 0;
        return !isPlain && Zeros.IsZero(re) && Zeros.IsZero(im);
    }

    public double Approximate(Element value) => Numerics.Approximate(value);

    /// <summary>The sign at the sample point of the parameters.</summary>
    public int SampleSign(Element value) => Numerics.SampleSign(value);

    /// <summary>The integer that a constant is, if any.</summary>
    public static BigInteger? AsInteger(Element value) => AsRational(value) is { IsInteger: true } integer ? integer.Numerator : null;

    /// <summary>The fraction that a constant is, if it is one as written or one with a small denominator.</summary>
    public static Rational? AsRational(Element value) =>
        value.Level is null && ComplexConstants.AsReal(value) is { } real && (Exponent)real is { IsRational: true } exponent
            ? exponent.Rational
            : null;

    private static Element RealOperand(Element operand) =>
        operand.IsWave
            ? throw Scale.NoBasis()
            : ComplexConstants.AsReal(operand)
                ?? throw new TransseriesException(Failure.Undecided, $"no special function is evaluated at {Printer.Abridge(operand)}");

    private Atom Base(Element value) =>
        value.Denominator.IsOne
        && value.Numerator.Terms is [({ Factors: [({ Degree: 0, IsPositive: true } atom, var exponent)] }, { IsOne: true })]
        && exponent == 1
            ? atom
            : Atom(ConstantKind.Radical, value);

    private Element? LogAbs(Polynomial value)
    {
        (Rational content, PowerProduct common, Polynomial primitive) = value.Split();
        Element sum = LogInteger(BigInteger.Abs(content.Numerator)) - LogInteger(content.Denominator);
        foreach ((Atom atom, Exponent exponent) in common.Factors)
        {
            Element? log = ((ConstantAtom)atom).Kind switch
            {
                ConstantKind.E => Element.One,
                ConstantKind.Radical => Atom(ConstantKind.Log, atom.Reduction),
                _ => LogOfIndivisible(atom),
            };
            if (log is null)
            {
                return null;
            }

            sum += exponent.Value * log;
        }

        if (primitive.IsRational)
        {
            return sum;
        }

        int power = 1;
        foreach (int degree in (int[])[2, 3])
        {
            for (; primitive.TryRoot(degree) is { } root; primitive = root)
            {
                power *= degree;
            }
        }

        return LogOfIndivisible(Element.From(primitive)) is { } rest ? sum + (power * rest) : null;
    }

    private Element? LogOfIndivisible(Element value) =>
        Assumptions.SignsOf(value) switch
        {
            Signs.Positive => LogOfPositive(value),
            Signs.Negative => LogOfPositive(-value),
            _ => (Element?)null,
        };

    /// <summary>Only the compiler relates logarithms: generated code must get back the very atoms that it names.</summary>
    private Element LogOfPositive(Element value) =>
        (field.Decider is null ? null : (quadraticLogs ??= new QuadraticLogs(this)).Relate(value)) ?? Atom(ConstantKind.Log, value);

    private Element LogInteger(BigInteger value) =>
        ElementSum.Of(Primes.Factorise(value, field.Work).Select(factor => factor.Power * (Element)Atom(ConstantKind.Log, (Rational)factor.Factor)));
}
