using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>
/// Plans a lazy expansion. It reads the first terms while every zero test is at hand, so that the program carries what they proved.
/// </summary>
internal static class TransseriesPlanner
{
    private const int TermsShown = 4;

    /// <summary>Where zeros can hide, so many terms are read to see whether the series ends.</summary>
    private const int TermsProbed = 12;

    private const long ProbeAllowance = 1_000_000;

    public static TransseriesPlan Plan(Definition definition, PlanningContext context)
    {
        (Interpreter interpreter, Location home) = DefinitionExpander.Start(definition, context);
        Tower tower = interpreter.Tower;
        bool isList = definition.Source.Signature is Signature.Solutions or Signature.ComplexSolutions;
        EquationSolver? solver = definition.Formula is null ? new EquationSolver(interpreter, definition, home) : null;
        Element[] values =
            solver is null ? [DefinitionExpander.Evaluate(interpreter, definition.Formula!, home)]
            : isList ? solver.SolveAll()
            : [solver.Solve()];
        List<string> remarks = values.Length == 0 ? ["The equation has no real solution."] : [];
        List<ExpansionProgram> programs = [];
        foreach (Element value in values)
        {
            (Element result, string terms) = Probe(tower, DefinitionExpander.Admit(tower, definition, value));
            (ExpansionProgram program, IEnumerable<Scale> basis) = Route(tower, result, definition.Source.Signature != Signature.PowerSeries);
            programs.Add(program);
            remarks.Add($"{(isList ? $"Solution {programs.Count}" : "Expansion")}: {terms}");
            remarks.Add($"Transbasis: {string.Join(", ", basis.Select(scale => (Element)scale))}");
            remarks.Add(
                program.IsTyped
                    ? "It takes the typed route: the generated recurrences compute the terms."
                    : $"It takes the general route, on which the runtime's expander finds the terms, since {program.Reason}."
            );
        }

        remarks.AddRange(isList || solver is null ? [] : FreeTerm.Remarks(solver.FreeTermsOf(values[0])));
        remarks.AddRange(tower.Conditions.Remarks);
        return new TransseriesPlan(definition.Variable, isList, new(programs)) { Remarks = new(remarks) };
    }

    /// <summary>The typed program of a value if it has one, and else the general one; and the transbasis, which is the same for both.</summary>
    /// <param name="tower">The field.</param>
    /// <param name="value">The value.</param>
    /// <param name="substitutes">Whether the user can substitute for the parameters.</param>
    public static (ExpansionProgram Program, IEnumerable<Scale> Basis) Route(Tower tower, Element value, bool substitutes)
    {
        var builder = new ProgramBuilder(tower);
        Func<ExpansionProgram> general = builder.Start(value);
        try
        {
            const string Reason = "a value for a parameter can cancel terms, which only a zero test can tell";
            ExpansionProgram typed = TypedPlanner.Plan(tower, value, builder.InOrderOfMaking());
            return (typed with { ForSubstitution = substitutes && typed.HasParameters ? general() with { Reason = Reason } : null }, builder.Basis);
        }
        catch (NotTypedException obstacle)
        {
            return (general() with { Reason = obstacle.Message }, builder.Basis);
        }
    }

    /// <summary>Whether blocks of a value can vanish although they are not zero as written.</summary>
    public static bool MayHideZeros(Field field, Element value)
    {
        List<Atom> atoms = Dependencies.Closure([value]);
        return field.Relations.All.Count > 0
            || atoms.Exists(atom => atom.Alias is not null || atom is not (Scale or ConstantAtom or ElementaryAtom))
            || atoms.Count(atom => atom.Level is not null && atom.Degree == 1) > 1;
    }

    /// <summary>The value, as its terms if they end, and the text of the first ones.</summary>
    public static (Element Value, string Terms) Probe(Tower tower, Element value)
    {
        Field field = tower.Field;
        value = field.IsZero(value) ? Element.Zero : tower.Heads.Shorten(value);
        var root = new Block(field, value);
        bool mayHideZeros = MayHideZeros(field, value);

        // The first term must be decided now; a later one that cannot be is an exception when it is read.
        using IEnumerator<(Element Coefficient, PowerProduct Monomial)> cursor = root.Terms(PowerProduct.One).GetEnumerator();
        List<(Element Coefficient, PowerProduct Monomial)> terms = [];
        bool? more = cursor.MoveNext();
        for (long end = field.Work.Spent + ProbeAllowance; more == true && terms.Count < (mayHideZeros ? TermsProbed : TermsShown);)
        {
            terms.Add(cursor.Current);
            more = tower.Attempt<bool?>(terms.Count <= TermsShown && mayHideZeros ? 10 * ProbeAllowance : end - field.Work.Spent, () =>
                cursor.MoveNext()
            );
        }

        if (more == false)
        {
            value = ElementSum.Of(terms.Select(term => term.Coefficient * Element.From(term.Monomial)));
        }
        else if (mayHideZeros && Dependencies.Closure([value]).OfType<Scale>().Count() > 1)
        {
            _ = tower.Attempt(ProbeAllowance, () => root.Truncate(3));
        }

        IEnumerable<string> shown = terms.Take(TermsShown).Select(term => Printer.Abridge(term.Coefficient, term.Monomial));
        return (value, Notation.Sum(more == false && terms.Count <= TermsShown ? shown : shown.Append("...")));
    }
}
