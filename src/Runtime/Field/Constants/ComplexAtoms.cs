using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The values of special functions that are not real, such as erf(1 + i). Each is an atom, so that arithmetic keeps it whole, with another
/// for its conjugate. Both are short for re ± i im in two real atoms, on which every decision is taken.
/// </summary>
internal sealed class ComplexAtoms(Field field)
{
    private readonly List<Entry> entries = [];
    private readonly Dictionary<Atom, Entry> owners = [];

    /// <summary>The value of one of the field's own functions; null if its arguments are real, or it has no complex values.</summary>
    public Element? Of(ConstantKind kind, Element[] operands) =>
        kind switch
        {
            _ when AreReal(operands) => null,
            ConstantKind.Gamma => Of("gamma", operands),
            ConstantKind.Polygamma => Of("polygamma", operands),
            ConstantKind.Zeta => Of("zeta", operands[0].IsSyntacticZero ? [operands[1]] : [operands[1], 1, operands[0]]),
            _ => null,
        };

    /// <inheritdoc cref="Of(ConstantKind, Element[])"/>
    public Element? Of(ConstantFunction function, Element[] operands) =>
        KernelOf(function.Name, operands) is null || AreReal(operands) ? null : Of(function.Name, operands);

    /// <summary>The principal value of a function. Conjugate arguments give conjugate values, except on a further branch.</summary>
    /// <param name="name">The function.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="digits">Two real constants with the digits of its parts at given arguments, unless it has a kernel here.</param>
    public Element Of(string name, Element[] arguments, Func<Element[], (Element Re, Element Im)>? digits = null)
    {
        Element? height = arguments.Select(argument => ComplexConstants.Parts(argument).Im).FirstOrDefault(im => !im.IsSyntacticZero);
        bool isBelow = height?.Numerator.Terms[0].Coefficient.Sign < 0 && !IsLowerBranch(name, arguments);
        Element[] own = isBelow ? Array.ConvertAll(arguments, ComplexConstants.Conjugate) : arguments;
        Entry entry = entries.Find(other => other.Value.Name == name && other.Value.Operands.SequenceEqual(own))
            ?? Add(name, own, digits?.Invoke(own));
        return isBelow ? entry.Conjugate : entry.Value;
    }

    /// <summary>A constant with each of these values in real atoms.</summary>
    public Element InParts(Element constant) =>
        constant.Map(
            atom => atom is ConstantAtom { Kind: ConstantKind.Complex or ConstantKind.Conjugate },
            (atom, exponent) =>
            {
                Entry entry = owners[atom];
                return (entry.Re + ((atom == entry.Value ? 1 : -1) * field.Constants.I * entry.Im)).Pow(exponent.Rational.Numerator);
            }
        );

    public Atom Conjugate(Atom atom) => owners[atom] is var entry && atom == entry.Value ? entry.Conjugate : entry.Value;

    /// <summary>The constants that give a value its digits, if no kernel here does.</summary>
    public (Element Re, Element Im)? DigitsOf(Atom value) => owners[value].Digits;

    /// <summary>The function and the arguments that an atom is written with.</summary>
    public (string Name, Element[] Arguments) Spelling(ConstantAtom atom)
    {
        (string name, Element[] arguments) = (owners[atom].Value.Name, owners[atom].Value.Operands);
        if (atom.Kind == ConstantKind.Conjugate && !IsLowerBranch(name, arguments))
        {
            // Below its cut, the principal branch of Lambert's function meets the branch -1 from above.
            (name, arguments) =
                Array.Exists(arguments, argument => argument.MayBeComplex) ? (name, Array.ConvertAll(arguments, ComplexConstants.Conjugate))
                : name == "lambertw" ? (name, [arguments[0], -1])
                : ("conj", atom.Operands);
            return (name, arguments);
        }

        return atom.Kind switch
        {
            ConstantKind.Conjugate => ("conj", atom.Operands),
            ConstantKind.RealPart => ("re", atom.Operands),
            ConstantKind.ImaginaryPart => ("im", atom.Operands),
            _ => (name, arguments),
        };
    }

    private static bool AreReal(Element[] operands) => operands.All(operand => operand.IsWave || ComplexConstants.AsReal(operand) is not null);

    private static bool IsLowerBranch(string name, Element[] arguments) => name == "lambertw" && arguments.Length == 2;

    private static int Whole(Element index) => (int)index.Rational.Numerator;

    private static Ball NotReal(int bits) =>
        throw new TransseriesException(Failure.Undefined, "a constant that is not real stands where a real one must");

    /// <summary>The kernel of a function without a linear differential equation, from a precision and the balls of its arguments.</summary>
    private Func<int, ComplexBall[], ComplexBall>? KernelOf(string name, Element[] arguments)
    {
        ComplexZeta Zeta(int bits) => new(bits, field.Work);
        return (name, arguments.Length) switch
        {
            ("gamma", 1) => (bits, v) => Zeta(bits).LogGamma(v[0]).Exp(),
            ("loggamma", 1) => (bits, v) => Zeta(bits).LogGamma(v[0]),
            ("polygamma", 2) => (bits, v) => Zeta(bits).Polygamma(Whole(arguments[0]), v[1]),
            ("zeta", var count) => (bits, v) => Zeta(bits).Derivative(v[0], count > 1 ? v[1] : (Ball)1, count > 2 ? Whole(arguments[2]) : 0),
            ("polylog", 2) => (bits, v) => Zeta(bits).Polylog(v[0].Re, v[1]),
            ("lambertw", var count) => (bits, v) => new ComplexInverses(bits, field.Work).LambertW(v[0], 1 - count),
            ("erfinv", 1) => (bits, v) => new ComplexInverses(bits, field.Work).ErfInv(v[0]),
            _ => null,
        };
    }

    private Entry Add(string name, Element[] arguments, (Element Re, Element Im)? digits)
    {
        // The kernels lose a few bits to their sums and their rectangles.
        const int Guard = 32;
        (int Bits, ComplexBall Value) known = default;
        ComplexBall Enclose(int bits)
        {
            // The sample of a parameter may have moved.
            if (known.Bits < bits || Array.Exists(arguments, argument => argument.IsParametric))
            {
                ComplexBall[] balls = Array.ConvertAll(arguments, argument => ComplexConstants.Evaluate(field, argument, bits + Guard));
                known = (bits, KernelOf(name, arguments)!(bits + Guard, balls));
            }

            return known.Value;
        }

        Ball Part(bool isImaginary, int bits) =>
            digits is var (re, im) ? field.Constants.Numerics.Evaluate(isImaginary ? im : re, bits)
            : isImaginary ? Enclose(bits).Im
            : Enclose(bits).Re;

        _ = field.Constants.I;
        var value = new ConstantAtom(field, ConstantKind.Complex, arguments) { Name = name, Enclosure = NotReal };
        var entry = new Entry(
            value,
            new ConstantAtom(field, ConstantKind.Conjugate, [value]) { Enclosure = NotReal },
            new ConstantAtom(field, ConstantKind.RealPart, [value]) { Enclosure = bits => Part(isImaginary: false, bits) },
            new ConstantAtom(field, ConstantKind.ImaginaryPart, [value]) { Enclosure = bits => Part(isImaginary: true, bits) },
            digits
        );
        entries.Add(entry);
        owners[value] = owners[entry.Conjugate] = owners[entry.Re] = owners[entry.Im] = entry;
        field.Decider?.Adjoin(value);
        return entry;
    }

    private sealed record Entry(ConstantAtom Value, ConstantAtom Conjugate, ConstantAtom Re, ConstantAtom Im, (Element Re, Element Im)? Digits);
}
