using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>Writes the program of the typed route: the atoms that its terms show, and a class of recurrences for each series.</summary>
internal sealed class TypedBuilder(Field field, TypedPlanner planner) : ProgramWriter(field)
{
    /// <summary>
    /// Estimates must be this close, relatively, and neighbouring exponents further apart; <see cref="Exponent.Order"/> trusts 1e-12.
    /// </summary>
    private const double Margin = 1e-9;

    private readonly ExponentEstimates estimates = new();
    private readonly List<RecurrenceClass> recurrences = [];

    /// <summary>The atoms that a printed monomial or wave can show.</summary>
    private HashSet<Atom> shown = [];

    protected override string RealPower => "Raise";

    public ExpansionProgram Build(Element result, IReadOnlyList<Atom> order)
    {
        Element[] values =
        [
            result,
            .. planner.Blocks.SelectMany(block => new[] { block.Block, block.Exponent.Value }),
            .. planner.Definitions.SelectMany(d => d.Series.Ingredients.Concat([d.Key, d.Series.Factor, d.Series.Start.Value, d.Series.Step.Value])),
        ];
        shown = Closure(order.Where(atom => atom is Scale or PhaseAtom or WaveFunction));
        HashSet<Atom> needed = Closure(values.SelectMany(Dependencies.Direct).Concat(order.OfType<Scale>()));
        if (needed.Any(atom => atom is PhaseAtom))
        {
            Do("AllowWaves");
        }

        WriteSetting("Given");
        foreach (Atom atom in order.Where(atom => atom is Scale or ConstantAtom && needed.Contains(atom)))
        {
            _ = Name(atom);
        }

        if (planner.HasGeneratorsInBlocks)
        {
            Do("AllowGeneratorsInBlocks");
        }

        planner.Definitions.ForEach(definition => Write(definition.Key, definition.Series));
        foreach ((Element generator, Exponent exponent, Element block) in planner.Blocks)
        {
            Do("LeadingBlock", Value(generator), new NamedArgument("exponent", Value(exponent)), Value(block));
        }

        Operand value = Value(result);
        planner.Orders.ForEach(RequireOrder);
        return new ExpansionProgram(Steps, value, HasParameters) { IsTyped = true, Recurrences = new(recurrences) };
    }

    protected override Operand Define(Atom atom)
    {
        switch (atom)
        {
            case ConstantAtom { Kind: ConstantKind.Parameter, Range: null }:
            case Scale or PhaseAtom or WaveFunction or ElementaryAtom { IsPositive: true }:
                return base.Define(atom);
            case ConstantAtom constant:
                NotTypedException.Unless(constant.Kind is not (ConstantKind.Named or ConstantKind.Parameter), NotTypedException.DefinedConstant);
                NotTypedException.Unless(constant.Kind < ConstantKind.Complex, "it holds the value of a special function that is not real");

                // The square of a cosine reduces to that of its sine.
                _ = constant is { Kind: ConstantKind.Cos, IsAlternation: false }
                    ? Name(Field.Constants.Atom(ConstantKind.Sin, constant.Operands))
                    : null;
                Invocation symbol = Call("Symbol", Arguments(constant));
                return constant.Kind is ConstantKind.Radical or ConstantKind.Pi or ConstantKind.E ? symbol : Spelt(atom, symbol);
            default:
                Operand generator = atom is ElementaryAtom ? base.Define(atom) : Call("Generator", Name(atom.Level!));
                return shown.Contains(atom) ? Spelt(atom, generator) : generator;
        }
    }

    protected override string? Describe(Atom atom) =>
        atom switch
        {
            GeneratorAtom or ConstantAtom { Kind: not ConstantKind.Radical } => null,
            SolutionAtom or JetAtom or CompositeAtom => LevelLowering.Meaning(atom),
            _ => base.Describe(atom),
        };

    protected override Operand Value(Exponent exponent)
    {
        foreach (Atom atom in exponent.IsRational ? [] : Dependencies.Direct(exponent.Value).Where(atom => !estimates.Values.ContainsKey(atom)))
        {
            double value = estimates.Values[atom] = Field.Constants.Approximate(Element.Handle(atom));
            NotTypedException.Unless(!double.IsNaN(value - value), NotTypedException.IncommensurableExponents);
            Do("Estimate", Name(atom), new LiteralOperand(value));
        }

        return base.Value(exponent);
    }

    /// <summary>The atoms behind some atoms, as far as their declarations name others.</summary>
    private static HashSet<Atom> Closure(IEnumerable<Atom> atoms)
    {
        List<Atom> found = [.. atoms.Distinct()];
        for (int i = 0; i < found.Count; i++)
        {
            IEnumerable<Element> parts = found[i] is Scale or ConstantAtom or ElementaryAtom or PhaseAtom or WaveFunction ? found[i].Arguments : [];
            found.AddRange([.. parts.SelectMany(Dependencies.Direct).Except(found)]);
        }

        return [.. found];
    }

    private Invocation Spelt(Atom atom, Operand value)
    {
        NotTypedException.Unless(Field.Display!.IntegratingMonomial(atom) is null, "a monomial has an integral in its exponent");
        (Typeset text, Typeset latex) = (Field.Display.Print(atom, Field.Text), Field.Display.Print(atom, Field.Latex));
        Operand[] binding = text.Tightness == Tightness.Atom ? [] : [new NamedArgument("binding", new Fraction((int)text.Tightness))];
        return Call("Spelt", [new LiteralOperand(text.Text), new LiteralOperand(latex.Text), value, .. binding]);
    }

    private void RequireOrder(Exponent[] exponents)
    {
        for (int i = 1; i < exponents.Length; i++)
        {
            Element gap = exponents[i].Value - exponents[i - 1].Value;
            (double low, double high) = (estimates.Of(exponents[i - 1].Value), estimates.Of(exponents[i].Value));
            NotTypedException.Unless(
                gap.IsRational || high - low > Margin * (Math.Abs(high) + Math.Abs(low)), NotTypedException.IncommensurableExponents
            );
        }
    }

    private void Write(Element key, SeriesDefinition series)
    {
        var recurrence = new RecurrenceClass(FormattableString.Invariant($"Recurrences{recurrences.Count + 1}"), series.Plan, series.IsRational);
        recurrences.Add(recurrence);
        Operand[] head =
        [
            Value(key),
            new NamedArgument("start", Value(series.Start)),
            new NamedArgument("step", Value(series.Step)),
            new NamedArgument("factor", Value(series.Factor)),
        ];
        Local? ring = series.IsRational ? null : Declare(recurrence, "ring", null, Ring(series));
        var steps = new RecurrenceOperand(recurrence.Name, ring, series.Constants.Length > 0);
        Element first = series.Factor * series.Value.Level!.Term(series.Start, 1);
        string multiple = first.Equals(Element.One) ? "" : Printer.Abridge(first) + " times ";
        string subject = LevelLowering.Meaning(series.Value) ?? (head[0] is Local own ? $"The local {own.Name}" : "This value");
        string meaning = $"{subject} is {multiple}a power series in t = {series.Plan.LocalVariable}.";
        Invocation call = ring is not null
            ? Call("Define", [.. head, ring, steps])
            : Call(series.Plan.Recurrence is null ? "Define" : "DefineHolonomic", [.. head, steps]);
        Add(null, () => meaning, call);
    }

    private Invocation Ring(SeriesDefinition series)
    {
        Operand[] constants = [.. series.Constants.Select(Value)];
        return series.Derivatives.Length == 0
            ? Call("Ring", constants)
            : Call("Ring", [new ElementList(constants), .. series.Derivatives.Select(entry => new Pair(Name(entry.Atom.Atom), Value(entry.Value)))]);
    }
}
