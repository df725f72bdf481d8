using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The conditions on parameters without which a formula is undefined, such as a != 0 in sin(a*x)/(a*x). They are assumed, not asked for.</summary>
internal sealed class Conditions(Tower tower)
{
    public const Signs NotZero = Signs.Positive | Signs.Negative;

    private readonly List<string> assumed = [];

    /// <summary>Whether conditions are assumed at all: an evaluator must serve every value of its parameters.</summary>
    public bool AreAssumed { get; set; }

    /// <summary>What the documentation says of those that were assumed.</summary>
    public IEnumerable<string> Remarks => assumed.Count == 0 ? [] : [$"Assumes {string.Join(", ", assumed)}, without which the formula is undefined."];

    private Field Field => tower.Field;

    private Assumptions Assumptions => tower.Constants.Assumptions;

    /// <summary>Assumes what it takes for a value to have one of the signs, as far as it cannot have one otherwise.</summary>
    public void Require(Element value, Signs signs)
    {
        if (!AreAssumed || !Assumptions.HasParameters || !IsWritten() || Field.Zeros.Dominant(value) is not ({ IsParametric: true } coefficient, _))
        {
            return;
        }

        Element constant = coefficient.IsWave ? WaveRange.SplitParameters(coefficient).Factor : coefficient;
        (Element re, Element im) = ComplexConstants.Parts(constant);
        if (!re.IsSyntacticZero && !im.IsSyntacticZero && re.RatioTo(im) is null)
        {
            return;
        }

        constant = re.IsSyntacticZero ? im : re;
        if (signs == Signs.Positive && !coefficient.MayBeComplex && Factors(constant).All(factor => IsNotZero(factor) || VanishesWith(value, factor)))
        {
            Assume(constant, Signs.Positive, ">");
        }

        foreach (Element factor in Factors(constant).Where(factor => !IsNotZero(factor) && VanishesWith(value, factor)))
        {
            Assume(factor, NotZero, "!=");
        }
    }

    /// <summary>Assumes that the exponent of a negative base is an integer, by making its parameters so; false if that does not do it.</summary>
    public bool RequireInteger(Element exponent)
    {
        int known = Assumptions.Integers.Count;
        bool holds = AreAssumed && IsWritten() && Assumptions.AssumeInteger(exponent);
        assumed.AddRange(Assumptions.Integers.Skip(known).Select(parameter => $"integer({(Element)parameter})"));
        return holds;
    }

    /// <summary>The factors of a constant's numerator that show without a factorisation, each once.</summary>
    private static IEnumerable<Element> Factors(Element constant)
    {
        (_, PowerProduct common, Polynomial primitive) = constant.Numerator.Split();
        while (!primitive.IsRational && (primitive.TryRoot(2) ?? primitive.TryRoot(3)) is { } root)
        {
            primitive = root;
        }

        return common.Factors
            .Where(factor => factor.Exponent is { IsRational: true, Rational.Sign: > 0 })
            .Select(factor => (Element)factor.Atom)
            .Append(Element.From(primitive))
            .Where(factor => factor.IsParametric);
    }

    /// <summary>Whether the value is zero wherever a constant is: it is a multiple, once the functions of such multiples have their values at zero.</summary>
    private static bool VanishesWith(Element value, Element factor)
    {
        Element reduced = Element.From(value.Numerator).Map(
            atom => atom is ElementaryAtom || atom.IsPositive,
            (atom, exponent) =>
                atom is ElementaryAtom { Kind: var kind } function && VanishesWith(function.Argument, factor)
                    ? kind is Elementary.Exp or Elementary.Binomial or Elementary.Cos ? 1 : 0
                    : !exponent.IsRational && VanishesWith(exponent.Value, factor) ? 1 : atom.Pow(exponent)
        );
        return reduced.IsSyntacticZero || IsMultiple(reduced.Numerator, factor.Numerator);
    }

    private static bool IsMultiple(Polynomial value, Polynomial factor) =>
        factor.Terms is [({ Factors: [var (atom, _)] }, _)]
            ? value.Terms.All(term => term.Product[atom] is { IsRational: true, Rational.Sign: > 0 })
            : value.TryDivide(factor) is not null;

    /// <summary>Whether the operation is one that the user wrote on the variable itself, and not a step of a solver.</summary>
    private bool IsWritten() => tower.Frame is { Unknown: null } frame && frame.Variable.Equals(Field.VariableAt(Field.X));

    private bool IsNotZero(Element constant) => (Assumptions.SignsOf(constant) & Signs.Zero) == 0;

    private void Assume(Element constant, Signs signs, string relation)
    {
        if ((Assumptions.SignsOf(constant) & ~signs) != 0 && Assumptions.AssumeLate(constant, signs))
        {
            assumed.Add(Printer.Inequality(constant, relation));
        }
    }
}
