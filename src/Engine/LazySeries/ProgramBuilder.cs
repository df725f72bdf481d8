using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>Writes down the atoms that a value needs, each after those that define it, and the identities between them.</summary>
internal sealed partial class ProgramBuilder
{
    private const long ResonanceAllowance = 200_000;

    private readonly Tower tower;
    private readonly SeriesWriter series;
    private readonly List<ProgramStep> steps = [];
    private readonly Dictionary<object, Local> locals = [];
    private readonly Dictionary<char, int> counts = [];
    private readonly List<Atom> atoms = [];
    private readonly List<Substitution> substitutions = [];
    private readonly HashSet<(Substitution, Atom)> sent = [];

    public ProgramBuilder(Tower tower)
    {
        this.tower = tower;
        series = new SeriesWriter(this, tower.Field);
    }

    public IEnumerable<Scale> Basis => atoms.OfType<Scale>().OrderBy(scale => scale.Rank);

    private Field Field => tower.Field;

    public ExpansionProgram Build(Element value)
    {
        Assumptions assumptions = tower.Constants.Assumptions;
        List<ConstantAtom> parameters = [.. assumptions.Parameters.Where(parameter => parameter.Range is null)];
        parameters.ForEach(parameter => Name(parameter));
        assumptions.Integers.ToList().ForEach(parameter => Do("AssumeInteger", Name(parameter)));
        foreach ((Element fact, Signs signs) in assumptions.Facts.Where(fact => !assumptions.HoldsBoundParameter(fact.Value)))
        {
            Do("Assume", [Value(fact), .. new[] { Signs.Negative, Signs.Zero, Signs.Positive }.Select(sign => new LiteralOperand((signs & sign) != 0))]);
        }

        if (Field.Point is not null || Field.Side < 0)
        {
            Do("At", Field.Point is null ? new LiteralOperand(null) : Value(Field.Point), new Fraction(Field.Side));
        }

        Name(Field.X);
        Operand result = Named(value);
        if (value.Level is { IsOfWaves: false } level && Field.Expander.Expand(value, level) is { Recipe.Operation: not SeriesOperation.Finite } own)
        {
            Do("Bind", result, series.Name(own));
        }

        Complete(value.Level);
        return new ExpansionProgram(new(steps), result, parameters.Count > 0);
    }

    public void Add(ProgramStep step)
    {
        Field.Work.Spend(20);
        steps.Add(step);
    }

    public string NextName(char prefix)
    {
        counts[prefix] = counts.TryGetValue(prefix, out int count) ? count + 1 : 1;
        return FormattableString.Invariant($"{prefix}{counts[prefix]}");
    }

    public void Do(string member, params Operand[] arguments) => Add(new Assignment(null, null, Call(member, arguments)));

    public static Invocation Call(string member, params Operand[] arguments) => new(null, member, arguments);

    /// <summary>A value under a name, unless it is a number or an atom.</summary>
    public Operand Named(Element value) =>
        locals.TryGetValue(value, out Local? known) ? known
        : Value(value) is var operand && operand is Local or Fraction ? operand
        : Declare(value, 'v', Printer.Abridge(value), operand);

    public Operand Value(Element value)
    {
        if (value.IsRational)
        {
            return new Fraction(value.Rational);
        }

        if (locals.TryGetValue(value, out Local? known))
        {
            return known;
        }

        Operand numerator = Value(value.Numerator);
        return value.Denominator.IsOne
            ? numerator
            : new Multiple(
                (numerator as Multiple)?.Coefficient ?? (numerator as Fraction)?.Value ?? 1,
                new(
                    (
                        numerator is Multiple multiple ? multiple.Factors
                        : numerator is Fraction ? []
                        : (IEnumerable<(Operand, int)>)[(numerator, 1)]
                    ).Concat(value.Denominator.Factors.Select(factor => (Value(factor.Base), -factor.Power)))
                )
            );
    }

    public Operand Value(Exponent exponent) =>
        exponent.TryGetInteger(out int n) ? new Fraction(n)
        : exponent.IsRational ? Call("Fraction", new Fraction(exponent.Rational.Numerator), new Fraction(exponent.Rational.Denominator))
        : Named(exponent.Value);

    public Operand Value(Grid grid) =>
        grid.Dense is { } dense ? new Invocation(Value(dense), "With", new(grid.Isolated.Select(Value)))
        : Call("From", [.. grid.Starts.Select(Value)]) is var starts && grid.IsFinite ? starts
        : new Invocation(starts, "By", new(grid.Steps.Select(Value)));

    public Local Name(Atom atom)
    {
        if (locals.TryGetValue(atom, out Local? known))
        {
            return known;
        }

        Operand value = DefineForRegion(atom) ?? Define(atom);
        if (locals.TryGetValue(atom, out known))
        {
            return known;
        }

        atoms.Add(atom);
        Element shown = atom is ConstantAtom { Kind: ConstantKind.Radical } || atom.Degree == 1 ? atom.Reduction : atom;
        Local name = Declare(
            atom,
            atom is Scale ? 'b'
                : atom is ConstantAtom ? 'c'
                : 'g',
            Describe(atom) ?? Printer.Abridge(shown),
            value
        );
        if (atom is ConstantAtom { Root.Equation: { } equation })
        {
            Do("Determine", name, Value(equation));
        }

        return name;
    }

    private static string? Describe(Atom atom) =>
        atom switch
        {
            SolutionAtom { Right: null } => "the rest of a solution, whose residual determines it",
            SolutionAtom { Operator.Parts: not [(null, [{ IsSyntacticZero: true }, _])] } => "the distinguished solution of a linear equation",
            PhaseAtom { IsCycle: true } => "exp(2*pi*I*X) for an integer X, as the base of rational powers",
            RegionAtom => "the integral or the sum of a series over a region, block by block",
            RemainderAtom => "what lies beyond all orders and is not known",
            JetAtom => "a termwise derivative",
            CompositeAtom { Source: not GermAtom } => "a composite",
            _ => null,
        };

    private Local Declare(object key, char prefix, string? meaning, Operand value)
    {
        var local = new Local(NextName(prefix));
        Add(new Assignment(local.Name, meaning, value));
        return locals[key] = local;
    }

    private Operand Value(Polynomial value) => value.Terms.Length == 1 ? Value(value.Terms[0]) : new Total(new(value.Terms.Select(Value)));

    private Operand Value((PowerProduct Product, Rational Coefficient) term)
    {
        (Operand Base, int Power)[] factors =
        [
            .. Enumerable
                .Reverse(term.Product.Factors)
                .Select(factor =>
                {
                    Local name = Name(factor.Atom);
                    series.Request(factor.Atom, factor.Exponent);
                    return factor.Exponent.TryGetInteger(out int n) && Math.Abs(n) < Element.MaxBits
                        ? ((Operand)name, n)
                        : (Call("Power", name, Value(factor.Exponent)), 1);
                }),
        ];
        return factors.Length == 0 ? new Fraction(term.Coefficient)
            : factors is [(var only, 1)] && term.Coefficient.IsOne ? only
            : new Multiple(term.Coefficient, factors);
    }

    private Operand Value(LinearOperator linear) =>
        linear
            .Parts.Where(part => part.Shift is not null)
            .Aggregate(
                (Operand)Call(
                    "Differential",
                    [Name(linear.Scale), .. linear.Parts.Where(part => part.Shift is null).SelectMany(part => part.Coefficients).Select(Value)]
                ),
                (sum, part) => new Invocation(sum, "Plus", new([Name(part.Shift!, linear.Scale), .. part.Coefficients.Select(Value)]))
            );

    private Invocation Define(Atom atom)
    {
        switch (atom)
        {
            case ConstantAtom { Kind: ConstantKind.Parameter } parameter:
                return Call("Parameter", new LiteralOperand(parameter.Name));
            case ConstantAtom { Kind: ConstantKind.Radical }:
                return Call("Fraction", Value(atom.Reduction), new Fraction(1));
            case ConstantAtom { Root: { } root } defined:
                return Call("Root", new LiteralOperand(defined.Name), Value(root.Lower), Value(root.Upper));
            case ConstantAtom { Sum: { } sum } named:
                return Call(
                    "SumConstant",
                    new LiteralOperand(named.Name),
                    Value(named.Operands[0]),
                    Value(sum.Summand),
                    new Fraction(sum.Start),
                    sum.Primitive is null ? new LiteralOperand(null) : Value(sum.Primitive)
                );
            case ConstantAtom constant:
                Operand kind = constant.Function is { } function
                    ? new FunctionOperand(Builtins.Describing(function), new(constant.Operands.Select(a => a.IsRational ? a.Rational : (Rational?)null)))
                    : new LiteralOperand(constant.Kind);
                return Call("ValueOf", [kind, .. constant.Operands.Select(Value)]);
            case Scale { Depth: >= 0 } log:
                _ = log.Depth > 0 ? Name(Field.Logarithm(log.Depth - 1)) : null;
                return Call("Logarithm", new Fraction(log.Depth));
            case Scale scale:
                return Call("Exponential", Value(scale.Logarithm), Name(Basis.Last(other => Scale.IsBelow(other, scale))));
            case ElementaryAtom elementary:
                return Call(elementary.Kind.ToString(), Name(atom.Level!), Named(elementary.Argument));
            case PhaseAtom phase:
                return phase.IsCycle ? Call("Cycle") : Call("Phase", Value(phase.Phase));
            case WaveFunction wave:
                return Call("Wave", new LiteralOperand(wave.Kind), Named(wave.Argument));
            case GermAtom germ:
                return Call("Germ", new LiteralOperand(germ.Kind), Value(germ.Centre), new Fraction(germ.Side));
            case JetAtom jet:
                return Call("Jet", Name(jet.Source));
            case CompositeAtom composite:
                return new Invocation(
                    Name(composite.Substitution, composite.Source.Level!),
                    "Apply",
                    new Operand[] { Name(composite.Source), Value(composite.Exponent) }
                );
            default:
                var solution = (SolutionAtom)atom;
                return solution.Right is { } right
                    ? Call("Solution", Value(solution.Operator), Value(right), Value(solution.Grid))
                    : Call("Solution", Value(solution.Operator), Value(solution.Grid), Value(solution.Seed!));
        }
    }

    /// <summary>A substitution that has the image of the given basis element.</summary>
    private Operand Name(Substitution substitution, Scale scale)
    {
        if (substitution.Parent is { } parent)
        {
            return new Invocation(Name(parent, scale), "Below", new Operand[] { Name(substitution.Cut!) });
        }

        if (!locals.TryGetValue(substitution, out Local? local))
        {
            local = Declare(
                substitution,
                't',
                $"the substitution of {Printer.Abridge(Field.VariableAt(tower.Composition.ImageOfX(substitution)))} for {Field.Variable}",
                Call("Substitution")
            );
            substitutions.Add(substitution);
        }

        _ = substitution.Of(scale);
        Send(substitution, scale);
        return local;
    }

    private void Send(Substitution substitution, Atom atom)
    {
        if (sent.Add((substitution, atom)))
        {
            Image image = substitution.Images[atom];
            Operand[] arguments =
            [
                Name(atom),
                Value(image.Coefficient),
                .. image.Product.Factors.Select(factor => new Pair(Name(factor.Atom), Value(factor.Exponent))),
            ];
            Add(new Assignment(null, null, new Invocation(locals[substitution], "Send", arguments)));
            if (!image.Turn.IsSyntacticZero)
            {
                Add(new Assignment(null, null, new Invocation(locals[substitution], "Turn", new Operand[] { Name(atom), Value(image.Turn) })));
            }
        }
    }

    /// <summary>Adds what the atoms need beyond their definitions, which may bring further atoms, until nothing is left.</summary>
    private void Complete(Scale? top)
    {
        HashSet<Polynomial> stated = [];
        for (int done = 0, before = -1; before != steps.Count;)
        {
            before = steps.Count;
            for (; done < atoms.Count; done++)
            {
                Complete(atoms[done]);
            }

            series.WriteRequested(top, always: atoms.Exists(atom => atom is not (Scale or ConstantAtom or ElementaryAtom)));
            foreach (
                (Polynomial relation, Atom? leader) in Field.Relations.All.Where(relation => relation.Polynomial.Atoms.All(IsAvailable)).ToArray()
            )
            {
                if (stated.Add(relation))
                {
                    Do("Vanishes", Value(Element.From(relation)), leader is null ? new LiteralOperand(null) : Name(leader));
                }
            }
        }

        foreach (
            SolutionAtom solution in Dependencies
                .Closure(Basis.Select(scale => (Element)scale))
                .OfType<SolutionAtom>()
                .Where(solution => solution.Label is not null)
        )
        {
            Do("Label", Name(solution), new LiteralOperand(solution.Label!()));
        }
    }

    private void Complete(Atom atom)
    {
        if (atom.Alias is { } alias && (Dependencies.JetOf(atom) is not (SolutionAtom { Right: not null }, > 0)))
        {
            Do("Identify", Name(atom), Value(alias));
        }

        if (atom is SolutionAtom solution)
        {
            if (solution.Right is null && Field.Waves.Within(solution).Where(wave => wave.Level is not null).ToArray() is [_, ..] waves)
            {
                Do("Holds", [Name(atom), .. waves.Select(Name)]);
            }

            Do("Determine", Name(atom), series.Name(Field.Expander.Expand(solution.Residual!, atom.Level!)));
            for (Atom jet = atom; solution.Right is null && Field.Derivation.KnownJet(jet) is { } next; jet = next)
            {
                _ = next.Alias is null ? null : Name(next);
            }
        }

        IEnumerable<Substitution> shifts = atom switch
        {
            CompositeAtom composite => [composite.Substitution],
            SolutionAtom equation => equation.Operator.Parts.Select(part => part.Shift).OfType<Substitution>(),
            _ => [],
        };
        Atom source = (atom as CompositeAtom)?.Source ?? atom;
        List<Atom> inner = atom is CompositeAtom or SolutionAtom ? Interior(source) : [];
        inner.OfType<Scale>().ToList().ForEach(scale => Name(scale));
        foreach (Substitution shift in shifts.Select(shift => shift.Parent ?? shift))
        {
            foreach (
                Atom part in inner.Where(part =>
                    part is Scale ? !Scale.IsBelow(source.Level, part.Level) : part != source && shift.Images.ContainsKey(part) && IsAvailable(part)
                )
            )
            {
                _ = part is Scale scale ? shift.Of(scale) : null;
                Send(shift, part);
            }
        }
    }

    /// <summary>The atoms that the blocks of an atom are made of, with the logarithms that its resonances bring.</summary>
    private List<Atom> Interior(Atom atom)
    {
        List<Atom> inner = Dependencies.Closure([Element.Handle(atom)], throughResiduals: true);
        foreach (SolutionAtom solution in inner.OfType<SolutionAtom>().ToArray())
        {
            _ = tower.Attempt(ResonanceAllowance, () => Resonances.Pass(solution));
            inner.AddRange([.. Dependencies.Closure(Field.Expander.Expand(solution, 1).Known).OfType<Scale>().Except(inner)]);
        }

        return inner;
    }

    /// <summary>Whether the program has the atom, or can come upon it while it expands the atoms that it has.</summary>
    private bool IsAvailable(Atom atom) =>
        locals.ContainsKey(atom)
        || atom switch
        {
            JetAtom or CompositeAtom or SolutionAtom { Right: not null } => atom.Arguments.SelectMany(Dependencies.Direct).All(IsAvailable),
            ElementaryAtom { Kind: Elementary.Sin or Elementary.Cos or Elementary.Log } sibling => atoms
                .OfType<ElementaryAtom>()
                .Any(other => other.Argument.Equals(sibling.Argument)),
            ConstantAtom { Kind: ConstantKind.Radical or ConstantKind.Pi or ConstantKind.E or ConstantKind.ImaginaryUnit } => atom
                .Arguments.SelectMany(Dependencies.Direct)
                .All(IsAvailable),
            _ => false,
        };
}
