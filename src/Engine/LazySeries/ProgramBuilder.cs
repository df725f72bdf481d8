using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>
/// Writes the program of the general route: the atoms that a value needs, each after those that define it, and the identities between them.
/// The runtime's expander derives their series.
/// </summary>
internal sealed partial class ProgramBuilder(Tower tower) : ProgramWriter(tower.Field)
{
    private const long ResonanceAllowance = 200_000;

    private readonly List<Substitution> substitutions = [];
    private readonly HashSet<(Substitution, Atom)> sent = [];

    protected override string RealPower => "Power";

    /// <summary>
    /// The atoms in the order in which the program makes them, which is the order in which a sum prints them. The local of a radical is just
    /// its radicand, and the first step that takes a power of that makes the atom.
    /// </summary>
    public List<Atom> InOrderOfMaking()
    {
        Dictionary<Local, Atom> atoms = Atoms.ToDictionary(atom => Locals[atom]);
        List<Atom> made = [];
        foreach ((string? target, _, Operand value) in Unprinted)
        {
            made.AddRange(value.Locals().Where(atoms.ContainsKey).Select(local => atoms[local]));
            if (target is not null && atoms.TryGetValue(new Local(target), out Atom? own) && own is not ConstantAtom { Kind: ConstantKind.Radical })
            {
                made.Add(own);
            }
        }

        return [.. made.Concat(Atoms).Distinct()];
    }

    /// <summary>Declares the atoms of a value, and returns what finishes its program.</summary>
    public Func<ExpansionProgram> Start(Element value)
    {
        WriteSetting("Assume");
        Operand result = Named(value);
        Complete();
        return () =>
        {
            SupplyDenseParts(value);
            return new ExpansionProgram(Steps, result, HasParameters) { Recurrences = new(recurrences) };
        };
    }

    protected override string? Describe(Atom atom) =>
        atom switch
        {
            SolutionAtom { Right: null, Residual: null } => "a stand-in for a solution, which shows the exponents that its equation brings",
            SolutionAtom { Right: null } => "the rest of a solution, whose residual determines it",
            SolutionAtom { Operator.Parts: not [(null, [{ IsSyntacticZero: true }, _])] } => "the distinguished solution of a linear equation",
            RegionAtom => "the integral or the sum of a series over a region, block by block",
            TransferAtom => "what a singularity adds to the coefficient, term by term",
            SaddleAtom => "the corrections to the Gaussian at a saddle point",
            RemainderAtom => "what lies beyond all orders and is not known",
            JetAtom => "a termwise derivative",
            CompositeAtom { Source: not GermAtom } => "a composite",
            _ => base.Describe(atom),
        };

    private Invocation Value(Grid grid) =>
        grid.Dense is { } dense ? new Invocation(Value(dense), "With", new(grid.Isolated.Select(Value)))
        : Call("From", [.. grid.Starts.Select(Value)]) is var starts && grid.IsFinite ? starts
        : new Invocation(starts, "By", new(grid.Steps.Select(Value)));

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

    protected override Operand Define(Atom atom)
    {
        if (DefineForRegion(atom) is { } ofRegion)
        {
            return ofRegion;
        }

        if (atom is GermAtom or DirichletGerm && Element.Handle(atom).MayBeComplex)
        {
            Do("AllowComplexValues");
        }

        switch (atom)
        {
            case ConstantAtom { Kind: ConstantKind.Complex } complex:
                Operand[] digits = Field.Constants.ComplexAtoms!.DigitsOf(atom) is var (re, im) ? [Value(re), Value(im)] : [];
                return Call("ComplexValue", [.. digits, new LiteralOperand(complex.Name), .. complex.Operands.Select(Value)]);
            case ConstantAtom { Kind: ConstantKind.Conjugate or ConstantKind.RealPart or ConstantKind.ImaginaryPart } part:
                return Call("Part", Arguments(part));
            case ConstantAtom { Kind: ConstantKind.Parameter } or Scale or ElementaryAtom or PhaseAtom or WaveFunction:
                return base.Define(atom);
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
                return Call("ValueOf", Arguments(constant));
            case DirichletGerm series:
                return Call(
                    "Germ",
                    [
                        new LiteralOperand(series.Kind),
                        .. series.Arguments.Select(Value),
                        new Fraction(series.Side),
                        new LiteralOperand(series.Label()),
                    ]
                );
            case GermAtom germ:
                return Call("Germ", new LiteralOperand(germ.Kind), Value(germ.Centre), new Fraction(germ.Side));
            case DirichletAtom zeta:
                return Call("Dirichlet", Value(Element.From(zeta.Exponential)));
            case SolutionAtom { Grid.IsSteady: true, Right: { } given } steady:
                return Call("SteadySolution", Value(steady.Operator), Value(given));
            case SolutionAtom { Support: { } support } steady:
                return Call(
                    "SteadySolution",
                    [Value(steady.Operator), Value(steady.Seed!), Named(support.Probe), .. support.Exponents.Select(Value)]
                );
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

        if (!Locals.TryGetValue(substitution, out Local? local))
        {
            local = Declare(
                substitution,
                "substitution",
                () => $"the substitution of {Printer.Abridge(Field.VariableAt(tower.Composition.ImageOfX(substitution)))} for {Field.Variable}",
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
            Add(null, null, new Invocation(Locals[substitution], "Send", arguments));
            if (!image.Turn.IsSyntacticZero)
            {
                Add(null, null, new Invocation(Locals[substitution], "Turn", new Operand[] { Name(atom), Value(image.Turn) }));
            }
        }
    }

    /// <summary>Adds what the atoms need beyond their definitions, which may bring further atoms, until nothing is left.</summary>
    private void Complete()
    {
        HashSet<Polynomial> stated = [];
        for (int done = 0, before = -1; before != Unprinted.Count;)
        {
            before = Unprinted.Count;
            for (; done < Atoms.Count; done++)
            {
                Complete(Atoms[done]);
            }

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

            if (solution.Coupling is { } coupling)
            {
                Do("Couple", Name(atom), Value(coupling.Whole), Value(coupling.Reach));
            }

            if (solution is { Right: null, Residual: { } residual })
            {
                Do("Residual", Name(atom), Named(residual));
            }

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
        Locals.ContainsKey(atom)
        || atom switch
        {
            JetAtom or CompositeAtom or SolutionAtom { Right: not null } => atom.Arguments.SelectMany(Dependencies.Direct).All(IsAvailable),
            ElementaryAtom { Kind: Elementary.Sin or Elementary.Cos or Elementary.Log } sibling => Atoms
                .OfType<ElementaryAtom>()
                .Any(other => other.Argument.Equals(sibling.Argument)),
            ConstantAtom { Kind: ConstantKind.Radical or ConstantKind.Pi or ConstantKind.E or ConstantKind.ImaginaryUnit } => atom
                .Arguments.SelectMany(Dependencies.Direct)
                .All(IsAvailable),
            _ => false,
        };
}
