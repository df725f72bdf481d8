using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Stands for a subformula that is no rational function of smaller ones. It has no series, so nothing may ask for its sign.</summary>
/// <param name="field">The field of the coefficients.</param>
/// <param name="formula">What it stands for.</param>
/// <param name="function">The outer function; null for the variable, for the base of real powers, and for what is no call.</param>
/// <param name="argument">The last argument or that base, in earlier atoms.</param>
internal sealed class OpaqueAtom(Field field, Formula formula, Function? function, Element? argument) : Atom(field, field.X)
{
    public Formula Formula { get; } = formula;

    public Function? Function { get; } = function;

    public Element? Argument { get; } = argument;

    /// <summary>Whether it also depends on X, so that it is no function of the variable alone.</summary>
    public bool IsMixed => Known.Varies(Formula);

    internal override bool IsPositive => Function == Builtins.Exp || (Function is null && Argument is not null);

    internal override Element[] Arguments => [];

    internal override Element Derive() => throw new InvalidOperationException("An opaque atom has no derivative.");

    private protected override Series Expand() => throw new InvalidOperationException("An opaque atom has no expansion.");
}

/// <summary>Reads formulas as rational functions of opaque atoms over the ambient field, and writes them back.</summary>
/// <param name="interpreter">Evaluates the parts that do not hold the variable.</param>
/// <param name="unfolds">Whether functions give way to their definitions, which shows more relations and reads less well.</param>
internal sealed class RationalForm(Interpreter interpreter, bool unfolds)
{
    /// <summary>Exponentials and logarithms under another name, which are always unfolded.</summary>
    private static readonly Function[] Spellings = [Builtins.Expm1, Builtins.Log1p, Builtins.Log2, Builtins.Log10];

    private readonly Dictionary<Formula, Element> values = [];
    private readonly Dictionary<(object Label, Element Argument), OpaqueAtom> atoms = [];
    private readonly Frame frame = new(interpreter.Tower.Field.X);

    public OpaqueAtom Variable { get; } = new(interpreter.Tower.Field, new Variable(), null, null);

    public static bool IsOpaque(Atom atom) => atom is OpaqueAtom;

    public static Formula Write(Element value)
    {
        Formula numerator = Write(Element.Create(value.Numerator, value.Denominator.Where(factor => !factor.Atoms.Any(IsOpaque))), IsOpaque);
        return value
            .Denominator.Factors.Where(factor => factor.Base.Atoms.Any(IsOpaque))
            .Aggregate(numerator, (quotient, factor) => quotient / Raise(Write(Element.From(factor.Base)), factor.Power));
    }

    public static Formula Write(PowerProduct product) =>
        Chain([.. Enumerable.Reverse(product.Factors).Select(factor => Raise((OpaqueAtom)factor.Atom, factor.Exponent))]);

    public Element Read(Formula node) => values.TryGetValue(node, out Element? known) ? known : values[node] = Compute(node);

    private static Formula Write(Element value, Func<Atom, bool> chosen)
    {
        Formula[] terms =
        [
            .. value.Numerator.Collect(chosen).Select(term => Scaled(Element.Create(term.Coefficient, value.Denominator), term.Product)),
        ];
        return terms.Length switch
        {
            0 => 0,
            1 => terms[0],
            _ => new Sum(terms),
        };
    }

    private static Formula Scaled(Element coefficient, PowerProduct product)
    {
        if (coefficient.Numerator.Terms is [(_, { Sign: < 0 })])
        {
            return new Negation(Scaled(-coefficient, product));
        }

        return product.IsOne ? Known.Literal(coefficient)
            : coefficient.Equals(Element.One) ? Write(product)
            : Known.Literal(coefficient) * Write(product);
    }

    private static Formula Chain(Formula[] factors) => factors.Length == 0 ? 1 : factors.Aggregate((a, b) => a * b);

    private static Formula Raise(OpaqueAtom atom, Exponent exponent) =>
        atom.Function == Builtins.Exp && exponent != 1 ? Builtins.Exp.Of(Write(exponent.Value * atom.Argument!)) : Raise(atom.Formula, exponent);

    private static Formula Raise(Formula value, Exponent exponent) => exponent == 1 ? value : value.Pow(Known.Literal(exponent.Value));

    private Element Compute(Formula node)
    {
        if (!node.DependsOnVariable())
        {
            return interpreter.Evaluate(node, frame);
        }

        switch (node)
        {
            case Formulas.Variable:
                return Variable;
            case Sum:
                return ElementSum.Of(node.Operands.Select(Read));
            case Product:
                return node.Operands.Select(Read).Aggregate((a, b) => a * b);
            case Negation negation:
                return -Read(negation.Operand);
            case Reciprocal reciprocal:
                return Read(reciprocal.Operand).Inverse();
            case Power power when Read(power.Exponent) is { Level: null } exponent:
                bool isShort = exponent is { IsRational: true, Rational.IsInteger: true } && exponent.Rational.Abs() <= Interpreter.LargestOrder;
                return isShort ? Read(power.Base).Pow(exponent.Rational.Numerator)
                    : ConstantField.AsInteger(exponent) is null ? RealPower(power.Base, exponent)
                    : Adjoin(node, Element.Zero, node, null, null);
            case Power power:
                return Exp(Read(power.Exponent) * Read(Builtins.Log.Of(power.Base)));
            case Call call when call.Function == Builtins.Exp:
                return Exp(Read(call[0]));
            case Call call when call.Function == Builtins.Sqrt:
                return RealPower(call[0], new Rational(1, 2));
            case Call call when (unfolds || Spellings.Contains(call.Function)) && call.Function != Builtins.Tan && call.Defined() is { } definition:
                return Read(definition);
            case Call { Operands.Count: 1 } call:
                return Apply(call.Function, call[0]);
            default:
                return Adjoin(node, Element.Zero, node, null, null);
        }
    }

    /// <summary>The formula, or a simpler one if what varies with X may have cancelled in it.</summary>
    private Formula Simplest(Formula node) => Known.Varies(node) ? Write(Read(node)) : node;

    /// <summary>A formula that varies with X only through a factor, as a positive factor and the rest.</summary>
    private (Element Factor, Formula Shape)? Separate(Formula node)
    {
        Element value = Read(node);
        if (!Known.Varies(node) || value.IsSyntacticZero)
        {
            return null;
        }

        Element Weight(Polynomial polynomial) => Element.From(polynomial.Collect(IsOpaque)[0].Coefficient);
        Element factor = value.Denominator.Factors.Aggregate(Weight(value.Numerator), (rest, part) => rest / Weight(part.Base).Pow(part.Power));
        if (factor.Level is null || Known.Varies(Write(value / factor)))
        {
            return null;
        }

        factor = interpreter.Tower.Abs(factor);
        return (factor, Write(value / factor));
    }

    private Element Apply(Function function, Formula argument)
    {
        if (!Read(argument).Atoms.Any(IsOpaque))
        {
            return Read(function.Of(Known.Literal(Read(argument))));
        }

        if ((function == Builtins.Log || function == Builtins.Abs) && Separate(argument) is var (factor, rest))
        {
            return function == Builtins.Abs ? factor * Apply(function, rest) : interpreter.Tower.ExpLog.Log(factor) + Apply(function, rest);
        }

        return Adjoin(function, Read(argument), function.Of(Simplest(argument)), function, Read(argument));
    }

    private Element RealPower(Formula radicand, Element exponent) =>
        Separate(radicand) is var (factor, rest)
            ? interpreter.Tower.ExpLog.Pow(factor, exponent) * RealPower(rest, exponent)
            : Adjoin(Builtins.Sqrt, Read(radicand), Simplest(radicand), null, Read(radicand)).Pow(exponent);

    /// <summary>One atom for each term of the argument, so that exp(2*y) and exp(y + x) are made of exp(y).</summary>
    private Element Exp(Element argument)
    {
        if (argument.Denominator.Factors.Any(factor => factor.Base.Atoms.Any(IsOpaque)))
        {
            return Adjoin(Builtins.Exp, argument, Builtins.Exp.Of(Write(argument)), Builtins.Exp, argument);
        }

        Element result = Element.One;
        foreach ((PowerProduct product, Polynomial part) in argument.Numerator.Collect(IsOpaque))
        {
            Element coefficient = Element.Create(part, argument.Denominator);
            if (product.IsOne)
            {
                result *= interpreter.Tower.ExpLog.Exp(coefficient);
                continue;
            }

            // The constant part of the exponent of a power is a power of its own, so that y^(x - 1) is y^x/y.
            if (product.Factors is [(OpaqueAtom { Argument: { } radicand } log, var once)] && log.Function == Builtins.Log && once == 1)
            {
                Rational own = coefficient.RationalPart;
                result *= own.IsZero ? 1 : Read(Write(radicand).Pow(own));
                if ((coefficient -= own).IsSyntacticZero)
                {
                    continue;
                }
            }

            // What varies with X stays in the atom; a constant becomes its exponent.
            Element constant = coefficient.Level is null ? coefficient : coefficient.Numerator.Split().Coefficient,
                unit = coefficient / constant * Element.From(product);
            result *= Adjoin(Builtins.Exp, unit, Builtins.Exp.Of(Write(unit)), Builtins.Exp, unit).Pow(constant);
        }

        return result;
    }

    private OpaqueAtom Adjoin(object label, Element key, Formula formula, Function? function, Element? argument) =>
        atoms.TryGetValue((label, key), out OpaqueAtom? atom)
            ? atom
            : atoms[(label, key)] = new OpaqueAtom(interpreter.Tower.Field, formula, function, argument);
}
