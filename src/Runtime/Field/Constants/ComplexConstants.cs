using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>Complex constants. Each is a pair of real constants, once the <see cref="ComplexAtoms"/> in it are written in their parts.</summary>
internal static class ComplexConstants
{
    private static readonly Rational Half = new(1, 2);

    public static bool IsUnit(Atom atom) => atom is ConstantAtom { Kind: ConstantKind.ImaginaryUnit };

    /// <summary>Whether an atom is a constant that is not real.</summary>
    public static bool IsComplex(Atom atom) =>
        atom is ConstantAtom { Kind: ConstantKind.ImaginaryUnit or ConstantKind.Complex or ConstantKind.Conjugate };

    /// <summary>Whether the imaginary unit, or a constant that is short for a sum with it, is among a value's own atoms.</summary>
    public static bool HasUnit(Element value) => value.Field is { Constants.HasImaginaryUnit: true } && value.Atoms.Any(IsComplex);

    public static (Element Re, Element Im) Parts(Element value)
    {
        if (!HasUnit(value))
        {
            return (value, Element.Zero);
        }

        value = value.Field!.Constants.ComplexAtoms?.InParts(value) ?? value;

        // Inverting a constant clears the unit from its denominator.
        value = value.Denominator.Factors.Any(factor => factor.Base.Atoms.Any(IsUnit))
            ? value.Denominator.Factors.Aggregate(
                Element.From(value.Numerator),
                (product, factor) => product * Element.From(factor.Base).Pow(-factor.Power)
            )
            : value;
        Atom? unit = Array.Find(value.Numerator.Atoms, IsUnit);
        return unit is null
            ? (value, Element.Zero)
            : (
                Element.Create(value.Numerator.Coefficient(unit, 0), value.Denominator),
                Element.Create(value.Numerator.Coefficient(unit, 1), value.Denominator)
            );
    }

    public static Element Conjugate(Element value) => value.Map(IsComplex, Conjugate);

    /// <summary>The conjugate of a power of a constant atom that is not real.</summary>
    public static Element Conjugate(Atom atom, Exponent exponent) =>
        IsUnit(atom) ? -atom.Pow(exponent) : atom.Field.Constants.ComplexAtoms!.Conjugate(atom).Pow(exponent);

    /// <summary>The constant without an imaginary part that is zero in disguise, or null if it is not real.</summary>
    public static Element? AsReal(Element value) => Parts(value) is var (re, im) && (im.Field?.IsZero(im) ?? im.IsSyntacticZero) ? re : null;

    /// <summary>The same, where only a real constant serves.</summary>
    public static Element RequireReal(Element value) =>
        AsReal(value) ?? throw new TransseriesException(Failure.Undefined, $"the constant {Printer.Abridge(value)} is not real");

    public static ComplexBall Evaluate(Field field, Element value, int bits)
    {
        (Element re, Element im) = Parts(value);
        return new ComplexBall(
            field.Constants.Numerics.Evaluate(re, bits),
            im.IsSyntacticZero ? default : field.Constants.Numerics.Evaluate(im, bits)
        );
    }

    /// <summary>cos(angle) + i sin(angle).</summary>
    public static Element Cis(Field field, Element angle)
    {
        (Element sin, Element cos) = Trigonometry.SinCos(field, angle);
        return sin.IsSyntacticZero ? cos : cos + (field.Constants.I * sin);
    }

    /// <summary>The modulus. It asks for no sign.</summary>
    public static Element Abs(Field field, Element value)
    {
        (Element re, Element im) = Parts(value);
        if (!field.IsZero(im) && !field.IsZero(re))
        {
            return field.Constants.Sqrt(re.Pow(2) + im.Pow(2));
        }

        Element part = field.IsZero(im) ? re : im;
        Signs signs = field.Constants.Assumptions.SignsOf(part);
        return (signs & Signs.Negative) == 0 ? part
            : (signs & Signs.Positive) == 0 ? -part
            : field.Constants.Sqrt(part.Pow(2));
    }

    /// <summary>The principal logarithm of a constant that is not zero.</summary>
    public static Element Log(Field field, Element value)
    {
        ConstantField constants = field.Constants;
        (Element re, Element im) = Parts(value);
        if (!field.IsZero(im))
        {
            return (constants.Log(re.Pow(2) + im.Pow(2)) / 2) + (constants.I * Argument(field, re, im));
        }

        Signs signs = constants.Assumptions.SignsOf(re) & ~Signs.Zero;
        if (signs == Signs.Positive)
        {
            return constants.Log(re);
        }

        // The sign of a parameter is written as a quotient, so that nobody is asked for it.
        return signs == Signs.Negative
            ? constants.Log(-re) + (constants.I * constants.Pi)
            : (constants.Log(re.Pow(2)) + (constants.I * constants.Pi * (1 - (re / Abs(field, re))))) / 2;
    }

    /// <summary>The principal power of a constant that is not zero. Square roots are written in radicals.</summary>
    public static Element Pow(Field field, Element value, Exponent exponent)
    {
        if (exponent.IsInteger)
        {
            return value.Pow(exponent.Rational.Numerator);
        }

        (Element re, Element im) = Parts(value);
        if (!exponent.IsRational || exponent.Rational.Denominator != 2 || field.IsZero(im) || value.IsParametric)
        {
            return field.Constants.Exp(exponent.Value * Log(field, value));
        }

        Element modulus = Abs(field, value);
        Element root =
            field.Constants.Sqrt((modulus + re) * Half) + (field.Sign(im) * field.Constants.I * field.Constants.Sqrt((modulus - re) * Half));
        return root * value.Pow(exponent.Rational.Floor());
    }

    private static Element Argument(Field field, Element re, Element im)
    {
        Assumptions assumptions = field.Constants.Assumptions;
        return assumptions.SignsOf(re) == Signs.Positive
            ? Trigonometry.Atan(field, im / re)
            : (field.Sign(im) * field.Constants.Pi / 2) - Trigonometry.Atan(field, re / im);
    }
}
