using System.Globalization;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>What one case says: the signs of a constant, or the value of a parameter.</summary>
internal sealed record CaseFact(Formula Value, Signs Signs, string? Parameter = null);

/// <summary>The path has come to a choice that it does not yet hold.</summary>
internal sealed class OpenChoiceException(int count) : Exception("A path ends before a choice.")
{
    public int Count { get; } = count;
}

/// <summary>The path needs a sign that its facts leave open; the cases start after so many choices.</summary>
internal sealed class OpenCaseException(int depth, CaseFact[] cases) : Exception("A path needs a further fact.")
{
    public int Depth { get; } = depth;

    public CaseFact[] Cases { get; } = cases;
}

/// <summary>One field, in which given choices and facts lead to one family of solutions, or to none.</summary>
internal sealed class SearchPath
{
    private readonly Definition definition;
    private readonly Location home;
    private readonly int[] choices;
    private readonly CaseFact[] facts;
    private readonly Dictionary<string, int> depths = [];
    private readonly Dictionary<string, string> names = [];
    private readonly List<ConstantAtom> constants = [];
    private readonly List<Element> coefficients = [];
    private int position;

    public SearchPath(Definition definition, PlanningContext context, int side, int[] choices, CaseFact[] facts)
    {
        (this.definition, this.choices, this.facts) = (definition, choices, facts);
        (Interpreter, home) = DefinitionExpander.Start(definition, context);
        home = home with { Side = Tower.Field.Side = side };
        Tower.Conditions.AreAssumed = false;
    }

    public Interpreter Interpreter { get; }

    public Tower Tower => Interpreter.Tower;

    /// <summary>The first terms that the path has chosen for the solution itself.</summary>
    public string Refinements => string.Join(", ", Starts);

    public List<Element> Starts { get; } = [];

    /// <summary>The number of free constants so far.</summary>
    public int Freedom => constants.Count;

    private Assumptions Assumptions => Tower.Constants.Assumptions;

    /// <summary>The family at the end of the path, or null if there is none.</summary>
    public Element? Solve() => Interpreter.Within(SourceSpan.Whole(Part.Text), () =>
        {
            foreach (Fact fact in definition.Facts.Where(fact => Resolve(fact.Value) != fact.Value))
            {
                Signs signs = Signs.Positive
                    | (fact.Kind == FactKind.NotNegative ? Signs.Zero : 0)
                    | (fact.Kind == FactKind.NotZero ? Signs.Negative : 0);
                if (!Assumptions.Assume(Interpreter.Constant(Resolve(fact.Value)), signs))
                {
                    return null;
                }
            }

            if (!facts.Where(fact => fact.Parameter is null).All(fact => Assumptions.Assume(Interpreter.Constant(Resolve(fact.Value)), fact.Signs)))
            {
                return null;
            }

            var own = new Definition(definition.Source, definition.Variable, definition.At)
            {
                Statements =
                [
                    .. definition.Statements.Select(statement => statement with { Left = Resolve(statement.Left), Right = Resolve(statement.Right) }),
                ],
                Unknowns = definition.Unknowns,
                Near = definition.Near is null ? null : Resolve(definition.Near),
                Initial = [.. definition.Initial.Select(condition => condition with { Value = Resolve(condition.Value) })],
            };
            return new FamilySearch(this, definition.Source.ReturnsComplex).Solve(new EquationSolver(Interpreter, own, home));
        });

    /// <summary>One of several options. The path must hold it, unless there is only one.</summary>
    public T? Choose<T>(IReadOnlyList<T> options)
        where T : class
    {
        if (options.Count <= 1)
        {
            return options.Count == 0 ? null : options[0];
        }

        return position < choices.Length ? options[choices[position++]] : throw new OpenChoiceException(options.Count);
    }

    /// <summary>A new free constant, or what a case has put in its place; null if that is a zero which it may not be.</summary>
    public Element? Constant(bool mayBeZero)
    {
        // No name that a user can write starts so.
        string name = "#" + depths.Count.ToString(CultureInfo.InvariantCulture);
        depths[name] = position;
        Element value = Interpreter.Constant(Resolve(new Parameter(name)));
        constants.AddRange(facts.Any(fact => fact.Parameter == name) ? [] : [Assumptions.Parameter(name)]);
        if (!mayBeZero && (Assumptions.SignsOf(value) & Signs.Zero) != 0)
        {
            coefficients.Add(value);
            return Assumptions.Assume(value, Conditions.NotZero) ? value : null;
        }

        return value;
    }

    /// <summary>Calls the constants c1, c2 and so on, or by a longer prefix if a parameter is called so.</summary>
    public string[] NameConstants()
    {
        string prefix = "c";
        while (
            definition.Parameters.Append(definition.Variable)
                .Any(name => name.Length > prefix.Length && name.StartsWith(prefix, StringComparison.Ordinal))
        )
        {
            prefix += "c";
        }

        for (int i = 0; i < constants.Count; i++)
        {
            string name = names[constants[i].Name] = prefix + (i + 1).ToString(CultureInfo.InvariantCulture);
            constants[i].Name = name;
        }

        return [.. constants.Select(constant => constant.Name)];
    }

    /// <summary>The facts of the case, as <c>Assume</c> reads them.</summary>
    public string Condition()
    {
        (Element Value, Signs Signs)[] signs =
        [
            .. coefficients.Select(value => (value, Conditions.NotZero)),
            .. facts.Where(fact => fact.Parameter is null).Select(fact => (Interpreter.Constant(Renamed(Resolve(fact.Value))), fact.Signs)),
        ];
        IEnumerable<string> values = facts
            .Where(fact => fact.Parameter is { } name && !depths.ContainsKey(name))
            .Select(fact => $"{fact.Parameter} = {Interpreter.Constant(Renamed(Resolve(fact.Value)))}");
        IEnumerable<string> inequalities = signs
            .Where(fact => fact.Value.IsParametric)
            .Where(
                fact =>
                    fact.Signs != Conditions.NotZero || !signs.Any(other => other.Signs != fact.Signs && other.Value.RatioTo(fact.Value) is not null)
            )
            .Select(fact => Printer.Inequality(fact.Value, fact.Signs switch { Signs.Positive => ">", Signs.Negative => "<", _ => "!=" }));
        return string.Join(", ", values.Concat(inequalities).Distinct());
    }

    /// <summary>The cases for the sign that was last asked for.</summary>
    public OpenCaseException Split(Exception question)
    {
        (Element value, bool isOfZero) = Assumptions.LastOpen ?? throw question;
        foreach (KeyValuePair<string, string> name in names)
        {
            Assumptions.Parameter(name.Value).Name = name.Key;
        }

        Signs possible = Assumptions.SignsOf(value);
        Formula formula = Tower.Formulas.Of(value);
        Signs[] parts = isOfZero ? [Conditions.NotZero] : [Signs.Negative, Signs.Positive];
        CaseFact[] cases =
        [
            .. parts.Where(signs => (signs & possible) != 0).Select(signs => new CaseFact(formula, signs)),
            .. (possible & Signs.Zero) != 0 ? Zeros(value) : [],
        ];
        return new OpenCaseException(
            formula.Nodes().OfType<Parameter>().Max(parameter => depths.TryGetValue(parameter.Name, out int depth) ? depth : 0),
            cases
        );
    }

    private static Formula Replace(Formula formula, Func<string, Formula?> value) =>
        formula is Parameter parameter ? value(parameter.Name) ?? formula
        : formula.Any(node => node is Parameter) ? formula.WithOperands([.. formula.Operands.Select(operand => Replace(operand, value))])
        : formula;

    private Formula Resolve(Formula formula) =>
        Replace(formula, name => facts.FirstOrDefault(fact => fact.Parameter == name) is { } fact ? Resolve(fact.Value) : null);

    private Formula Renamed(Formula formula) => Replace(formula, name => names.TryGetValue(name, out string? own) ? new Parameter(own) : null);

    /// <summary>The values of the latest parameter in a constant at which that vanishes.</summary>
    private IEnumerable<CaseFact> Zeros(Element value)
    {
        Formula formula = Tower.Formulas.Of(value);
        string[] held = [.. formula.Nodes().OfType<Parameter>().Select(parameter => parameter.Name).Distinct()];
        foreach (string name in held.OrderByDescending(name => depths.ContainsKey(name)).ThenByDescending(name => name, StringComparer.Ordinal))
        {
            Formula f = Replace(formula, own => own == name ? new Variable() : null);
            if (Tower.Attempt(Work.DefaultLimit / 20, () => new RootIsolation(Interpreter).Zeros(f, null, null)) is { } found)
            {
                return found.Zeros.Select(zero => new CaseFact(Tower.Formulas.Of(zero), Signs.Zero, name));
            }
        }

        throw Tower.Refuse(
            ProblemId.Undecided,
            $"the solutions differ where {Printer.Abridge(value)} is zero, and that could not be solved for a constant"
        );
    }
}
