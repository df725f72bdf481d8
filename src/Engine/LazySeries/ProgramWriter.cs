using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>What both routes share: the steps that declare atoms, and elements as expressions in them.</summary>
internal abstract class ProgramWriter(Field field)
{
    private readonly HashSet<string> names = [];

    /// <summary>The atoms in the order of their declaration.</summary>
    public List<Atom> Atoms { get; } = [];

    public IEnumerable<Scale> Basis => Atoms.OfType<Scale>().OrderBy(scale => scale.Rank);

    protected Field Field { get; } = field;

    protected List<(string? Target, Func<string?>? Meaning, Operand Value)> Unprinted { get; } = [];

    /// <summary>The steps so far. Their comments are printed only now, since most general programs are never written out.</summary>
    protected EquatableArray<ProgramStep> Steps =>
        new(
            Unprinted.Select(s => new ProgramStep(s.Target, s.Meaning?.Invoke() is var text && text != s.Target ? text : null, s.Value))
        );

    protected Dictionary<object, Local> Locals { get; } = [];

    /// <summary>Whether the declaration has parameters; the variable of an integral or a sum is none.</summary>
    protected bool HasParameters => Field.Constants.Assumptions.Parameters.Any(parameter => parameter.Range is null);

    /// <summary>The member that raises an atom to a real power.</summary>
    protected abstract string RealPower { get; }

    protected static Invocation Call(string member, params Operand[] arguments) => new(null, member, arguments);

    protected void Add(string? target, Func<string?>? meaning, Operand value)
    {
        Field.Work.Spend(20);
        Unprinted.Add((target, meaning, value));
    }

    protected void Do(string member, params Operand[] arguments) => Add(null, null, Call(member, arguments));

    /// <summary>Declares the parameters, the facts about them by the given member, the point and the variable.</summary>
    protected void WriteSetting(string assume)
    {
        Assumptions assumptions = Field.Constants.Assumptions;
        assumptions.Parameters.Where(parameter => parameter.Range is null).ToList().ForEach(parameter => Name(parameter));
        assumptions.Integers.ToList().ForEach(parameter => Do("AssumeInteger", Name(parameter)));
        foreach ((Element fact, Signs signs) in assumptions.Facts.Where(fact => !assumptions.HoldsBoundParameter(fact.Value)).ToArray())
        {
            NamedArgument May(string name, Signs sign) => new(name, new LiteralOperand((signs & sign) != 0));
            Do(assume, Value(fact), May("negative", Signs.Negative), May("zero", Signs.Zero), May("positive", Signs.Positive));
        }

        if (Field.Point is not null || Field.Side < 0)
        {
            Do("At", Field.Point is null ? new LiteralOperand(null) : Value(Field.Point), new Fraction(Field.Side));
        }

        Name(Field.X);
    }

    /// <summary>A value under a name, unless it is a number or an atom.</summary>
    protected Operand Named(Element value)
    {
        Operand operand = Value(value);
        return operand is Local or Fraction ? operand : Declare(value, "value", () => Describe(value), operand);
    }

    protected Operand Value(Element value)
    {
        if (value.IsRational)
        {
            return new Fraction(value.Rational);
        }

        if (Locals.TryGetValue(value, out Local? known))
        {
            return known;
        }

        Operand numerator = Value(value.Numerator);
        if (value.Denominator.IsOne)
        {
            return numerator;
        }

        (Rational coefficient, IEnumerable<(Operand, int)> above) = numerator switch
        {
            Multiple multiple => (multiple.Coefficient, multiple.Factors),
            Fraction fraction => (fraction.Value, []),
            _ => (Rational.One, (IEnumerable<(Operand, int)>)[(numerator, 1)]),
        };

        // A power of a factor would be multiplied out or reduced, so the factor is inverted first.
        (Operand, int) Divisor((Polynomial Base, int Power) factor) =>
            factor.Power == 1
                ? (Value(factor.Base), -1)
                : (new Invocation(Value(factor.Base), "Pow", new Operand[] { new Fraction(-factor.Power) }), 1);
        return new Multiple(coefficient, new(above.Concat(value.Denominator.Factors.Select(Divisor))));
    }

    protected virtual Operand Value(Exponent exponent)
    {
        if (exponent.TryGetInteger(out int n))
        {
            return new Fraction(n);
        }

        return exponent.IsRational
            ? Call("Fraction", new Fraction(exponent.Rational.Numerator), new Fraction(exponent.Rational.Denominator))
            : Named(exponent.Value);
    }

    protected Local Name(Atom atom)
    {
        if (Locals.TryGetValue(atom, out Local? known))
        {
            return known;
        }

        Operand value = Define(atom);
        if (Locals.TryGetValue(atom, out known))
        {
            return known;
        }

        Atoms.Add(atom);
        Local name = Declare(atom, Word(atom), () => Describe(atom), value);
        if (atom is ConstantAtom { Root.Equation: { } equation })
        {
            Do("Determine", name, Value(equation));
        }

        return name;
    }

    protected Local Declare(object key, string word, Func<string?>? meaning, Operand value)
    {
        string name = Enumerable.Range(1, int.MaxValue).Select(i => i == 1 ? word : FormattableString.Invariant($"{word}_{i}")).First(names.Add);
        Add(name, meaning, value);
        return Locals[key] = new Local(name);
    }

    /// <summary>The function and the operands of a constant.</summary>
    protected Operand[] Arguments(ConstantAtom constant)
    {
        Operand kind = constant.Function is not null
            ? new FunctionOperand(Builtins.Describing(constant), new(constant.Operands.Select(a => a.IsRational ? a.Rational : (Rational?)null)))
            : new LiteralOperand(constant.Kind);
        return [kind, .. constant.Operands.Select(Value)];
    }

    /// <summary>The call that makes an atom.</summary>
    protected virtual Operand Define(Atom atom)
    {
        switch (atom)
        {
            case Scale { Depth: >= 0 } log:
                _ = log.Depth > 0 ? Name(Field.Logarithm(log.Depth - 1)) : null;
                return Call("Logarithm", new Fraction(log.Depth));
            case Scale scale:
                return Call("Exponential", Value(scale.Logarithm), Name(Basis.Last(other => Scale.IsBelow(other, scale))));
            case ElementaryAtom elementary:
                return Call(elementary.Kind.ToString(), Name(atom.Level!), Value(elementary.Argument));
            case PhaseAtom phase:
                return phase.IsCycle ? Call("Cycle") : Call("Phase", Value(phase.Phase));
            case WaveFunction wave:
                return Call("Wave", new LiteralOperand(wave.Kind), Named(wave.Argument));
            default:
                return Call("Parameter", new LiteralOperand(((ConstantAtom)atom).Name));
        }
    }

    /// <summary>What an atom is, for a comment.</summary>
    protected virtual string? Describe(Atom atom) =>
        atom switch
        {
            Scale { Depth: 0 } => $"{Printer.Abridge(atom)}, which tends to +∞",
            PhaseAtom { IsCycle: true } => "exp(2*pi*I*X) for an integer X, as the base of rational powers",
            { Degree: 1 } => Printer.Abridge(atom.Reduction) + ", as the base of real powers",
            _ => Printer.Abridge(atom),
        };

    protected virtual string? Describe(Element value) => Printer.Abridge(value);

    /// <summary>The name of an atom's local. It starts with a small letter, as no member of the base class does.</summary>
    private static string Word(Atom atom)
    {
        static string Small(Enum kind) => kind.ToString() is var text ? char.ToLowerInvariant(text[0]) + text.Remove(0, 1) : "";
        return atom switch
        {
            Scale { Depth: 0 } => "x",
            Scale { Depth: > 0 } log => "log" + string.Concat(Enumerable.Repeat("Log", log.Depth - 1)) + "X",
            Scale => "scale",
            ConstantAtom { Kind: ConstantKind.Parameter, Name: [>= 'a' and <= 'z'] letter } => letter,
            ConstantAtom { Kind: ConstantKind.Radical or ConstantKind.Log or ConstantKind.Zeta, Operands: [.., { IsRational: true } last] } constant
                when last.Rational is { IsInteger: true, Sign: > 0, BitLength: < 20 } => Small(constant.Kind) + last,
            ConstantAtom constant => Small(constant.Kind),
            ElementaryAtom elementary => Small(elementary.Kind),
            PhaseAtom or WaveFunction => "wave",
            SolutionAtom => "solution",
            JetAtom => "jet",
            GermAtom or DirichletGerm => "germ",
            CompositeAtom => "composite",
            _ => "series",
        };
    }

    private Operand Value(Polynomial value) => value.Terms.Length == 1 ? Value(value.Terms[0]) : new Total(new(value.Terms.Select(Value)));

    private Operand Value((PowerProduct Product, Rational Coefficient) term)
    {
        (Operand, int) Power((Atom Atom, Exponent Exponent) factor) =>
            factor.Exponent.TryGetInteger(out int n) && Math.Abs(n) < Element.MaxBits
                ? (Name(factor.Atom), n)
                : (Call(RealPower, Name(factor.Atom), Value(factor.Exponent)), 1);

        (Operand Base, int Power)[] factors = [.. Enumerable.Reverse(term.Product.Factors).Select(Power)];
        if (factors.Length == 0)
        {
            return new Fraction(term.Coefficient);
        }

        return factors is [(var only, 1)] && term.Coefficient.IsOne ? only : new Multiple(term.Coefficient, factors);
    }
}
