using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>Writes down series as steps, each with its grid and its recurrence.</summary>
internal sealed class SeriesWriter(ProgramBuilder program, Field field)
{
    private readonly Dictionary<Series, Local> names = [];
    private readonly List<(Atom Atom, Exponent Exponent)> requested = [];
    private readonly HashSet<(Atom, Exponent)> bound = [];
    private readonly Dictionary<Series, Element> meanings = [];
    private int indexed;

    /// <summary>Notes a power of an atom that a block may hold, and so may have to be expanded at run time.</summary>
    public void Request(Atom atom, Exponent exponent)
    {
        if (atom is ElementaryAtom)
        {
            requested.Add((atom, atom.IsPositive ? exponent : 1));
        }
    }

    /// <summary>Writes and binds the requested series that the result's own does not reach: those of flatter levels, or all.</summary>
    public void WriteRequested(Scale? top, bool always)
    {
        for (int i = 0; i < requested.Count; i++)
        {
            (Atom atom, Exponent exponent) = requested[i];
            if (
                (atom.Level != top || (always && field.Expander.Atoms.TryGetValue((atom, exponent), out Series? known) && names.ContainsKey(known)))
                && bound.Add((atom, exponent))
            )
            {
                Local series = Name(field.Expander.Expand(atom, exponent));
                program.Do("Bind", program.Name(atom), program.Value(exponent), series);
            }
        }
    }

    public Local Name(Series series)
    {
        if (names.TryGetValue(series, out Local? name))
        {
            return name;
        }

        if (ElementOf(series) is { } element && RationalSeries.Of(element, series) is var (factor, ramification, valuation, plan))
        {
            Operand[] arguments =
            [
                program.Name(series.Scale),
                program.Value(series.Grid),
                program.Value(factor),
                new Fraction(ramification),
                new Fraction(valuation),
            ];
            names[series] = name = new Local(program.NextName('s'));
            program.Add(
                new GivenSeries(
                    name.Name,
                    Meaning(series),
                    ProgramBuilder.Call("SeriesOf", [.. arguments, new KernelOperand(name.Name.ToUpperInvariant(), plan)])
                )
            );
            return name;
        }

        // A recurrence reads its operands only when it runs, so the one that closes a cycle may come later.
        Recipe recipe = series.Recipe;
        Array.ForEach(Array.FindAll(recipe.Operands, operand => operand.Id < series.Id), operand => Name(operand));
        if (names.TryGetValue(series, out name))
        {
            return name;
        }

        Operand? given = recipe.Operation switch
        {
            SeriesOperation.Given => ProgramBuilder.Call("SeriesOf", program.Name(recipe.Atom!)),
            SeriesOperation.Finite => ProgramBuilder.Call(
                "Finite",
                [program.Name(series.Scale), .. series.Grid.Starts.Select(n => new Pair(program.Value(n), program.Value(series[n])))]
            ),
            _ => null,
        };
        names[series] = name = new Local(program.NextName('s'));
        program.Add(
            given is not null
                ? new GivenSeries(name.Name, Meaning(series), given)
                : new RecurrenceStep(
                    name.Name,
                    Meaning(series),
                    recipe.Operation,
                    program.Name(series.Scale),
                    program.Value(series.Grid),
                    new(recipe.Operands.Select(operand => Name(operand).Name))
                )
                {
                    Factor =
                        recipe.Operation == SeriesOperation.Power ? program.Named(recipe.Exponent.Value + 1)
                        : recipe.Factor.Equals(Element.One) ? null
                        : program.Named(recipe.Factor),
                    Shift = recipe.Operation == SeriesOperation.Scaled && !recipe.Exponent.IsZero ? program.Value(recipe.Exponent) : null,
                }
        );
        return name;
    }

    private string? Meaning(Series series) =>
        ElementOf(series) is { } value && value.Atoms.All(atom => atom is Scale or ConstantAtom or ElementaryAtom) ? Printer.Abridge(value) : null;

    private Element? ElementOf(Series series)
    {
        if (indexed != field.Expander.Elements.Count + field.Expander.Atoms.Count)
        {
            indexed = field.Expander.Elements.Count + field.Expander.Atoms.Count;
            foreach (KeyValuePair<(Element Value, Scale Scale), Series> entry in field.Expander.Elements)
            {
                meanings[entry.Value] = entry.Key.Value;
            }

            foreach (
                KeyValuePair<(Atom Atom, Exponent Exponent), Series> entry in field.Expander.Atoms.Where(entry =>
                    entry.Key.Atom.Degree == 0 || entry.Key.Exponent.WholePart.IsZero
                )
            )
            {
                meanings[entry.Value] = entry.Key.Atom.Pow(entry.Key.Exponent);
            }
        }

        return meanings.TryGetValue(series, out Element? value) ? value : null;
    }
}
