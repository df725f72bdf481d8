using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Expands a definition in the compiler. The result is the type that generated code returns, with every zero test at hand.</summary>
internal static class DefinitionExpander
{
    public static Transseries Expand(Definition definition, PlanningContext context)
    {
        (Interpreter interpreter, Location home) = Start(definition, context);
        Element value = definition.Formula is { } formula
            ? Evaluate(interpreter, formula, home)
            : new EquationSolver(interpreter, definition, home).Solve();
        return Wrap(interpreter.Tower, Admit(interpreter.Tower, definition, value));
    }

    /// <summary>Every real solution of an algebraic equation, smallest first, repeated by multiplicity.</summary>
    public static IReadOnlyList<Transseries> Solutions(Definition definition, PlanningContext context)
    {
        (Interpreter interpreter, Location home) = Start(definition, context);
        Element[] values = new EquationSolver(interpreter, definition, home).SolveAll();
        return [.. values.Select(value => Wrap(interpreter.Tower, Admit(interpreter.Tower, definition, value)))];
    }

    /// <summary>A new field with the definition's parameters, assumptions and point.</summary>
    public static (Interpreter Interpreter, Location Home) Start(Definition definition, PlanningContext context)
    {
        Declaration source = definition.Source;
        bool holdsUnit = definition.Formulas().Any(formula => formula.Any(node => node.Is(Builtins.ImaginaryUnit)));
        bool isClaim = source.Kind == DeclarationKind.Claim;
        var tower = new Tower(definition.Variable, context)
        {
            IsComplex = source.IsComplex || holdsUnit,
            IsTriedAgainWithWaves = source is { Signature: Signature.Transseries or Signature.Solutions, MayOscillate: false } && !isClaim,
            IsProving = isClaim,
            IsSteady = source.Steady || source.Signature == Signature.Limit || isClaim,
            AllowsWaves = source.ReturnsComplex || source.MayOscillate || source.Signature == Signature.Limit || isClaim,
        };
        var interpreter = new Interpreter(tower);
        Assumptions assumptions = tower.Constants.Assumptions;
        foreach (string name in definition.Parameters)
        {
            Element parameter = assumptions.Parameter(name);
            _ = definition.Integers.Contains(name) && assumptions.AssumeInteger(parameter);
        }

        for (int i = 0; i < definition.Facts.Count; i++)
        {
            Fact fact = definition.Facts[i];
            Signs signs =
                Signs.Positive | (fact.Kind == FactKind.NotNegative ? Signs.Zero : 0) | (fact.Kind == FactKind.NotZero ? Signs.Negative : 0);
            if (interpreter.Within(fact.Value.Span, () => Pin(interpreter, interpreter.Constant(fact.Value), signs)))
            {
                // The earlier facts say more now that a parameter has a value.
                i = -1;
            }
            else if (!interpreter.Within(fact.Value.Span, () => Assume(assumptions, interpreter.Constant(fact.Value), signs)))
            {
                throw new RefusalException(ProblemId.BadProperty, "this assumption cannot hold together with those before it", fact.Value.Span);
            }
        }

        Location home = interpreter.Locate(definition.At);
        (tower.Field.Point, tower.Field.Side) = (home.Point, home.Side);
        tower.Conditions.AreAssumed = source.IsSymbolic;
        if (tower.AllowsWaves && definition.Integers.Contains(definition.Variable))
        {
            tower.Oscillation.AssumeInteger();
        }

        return (interpreter, home);
    }

    /// <summary>The value of a declaration's whole formula.</summary>
    /// <param name="interpreter">The interpreter.</param>
    /// <param name="formula">The formula.</param>
    /// <param name="home">Where its variable tends.</param>
    /// <param name="started">Receives the frame, which keeps the values of the parts even if the whole fails.</param>
    public static Element Evaluate(Interpreter interpreter, Formula formula, Location home, Action<Frame>? started = null) =>
        interpreter.Tower.Oscillation.Settled(() =>
        {
            var frame = new Frame(home.From(interpreter.Tower.Field.X));
            started?.Invoke(frame);
            interpreter.Tower.Conditions.Gather(formula, interpreter, frame);
            return interpreter.Evaluate(formula, frame);
        });

    /// <summary>The value, if the declaration's type holds it: a <c>Transseries</c> is real and does not oscillate.</summary>
    public static Element Admit(Tower tower, Definition definition, Element value)
    {
        if (definition.Source.ReturnsComplex || !value.MayBeComplex)
        {
            return value;
        }

        if (value.HasWaves)
        {
            value = Waves.Harmonics(value) is { } terms && terms.TrueForAll(term => term.Harmonic.IsOne || tower.Field.IsZero(term.Factor))
                ? ElementSum.Of(terms.Where(term => term.Harmonic.IsOne).Select(term => term.Factor))
                : throw tower.Refuse(ProblemId.Oscillates, "the expansion has terms that oscillate for ever");
        }

        return tower.Complex.IsReal(value) ? value : throw tower.Refuse(ProblemId.Undefined, "the expansion has terms that are not real");
    }

    /// <summary>
    /// Gives a parameter its value, if a fact can hold only as an equality. The zero tests take what does not vanish
    /// at a sample of the parameters as not zero, which is right only if the facts leave each of them room to move.
    /// </summary>
    private static bool Pin(Interpreter interpreter, Element value, Signs signs)
    {
        Assumptions assumptions = interpreter.Tower.Constants.Assumptions;
        bool isStrictInteger = signs == Signs.Positive && assumptions.IsInteger(value);
        (value, signs) = isStrictInteger ? (value - 1, Signs.Positive | Signs.Zero) : (value, signs);
        if (!value.IsParametric || (assumptions.SignsOf(value) & signs) != Signs.Zero || interpreter.Tower.Field.IsZero(value))
        {
            return false;
        }

        foreach (ConstantAtom parameter in assumptions.Parameters.Reverse())
        {
            if (Univariate.In(value, parameter) is [var rest, { IsParametric: false } slope] && !assumptions.ParametersIn(rest).Contains(parameter))
            {
                Element pinned = -rest / slope;
                foreach (string earlier in interpreter.Pinned.Keys.ToArray())
                {
                    interpreter.Pinned[earlier] = new BoundParameter(parameter).Substitute(interpreter.Pinned[earlier], pinned);
                }

                interpreter.Pinned[parameter.Name] = pinned;
                return true;
            }
        }

        throw interpreter.Tower.Refuse(
            ProblemId.BadProperty,
            "this assumption can hold only as an equality; write the value of the parameter into the formula"
        );
    }

    /// <summary>Records a fact. A positive integer is at least 1.</summary>
    private static bool Assume(Assumptions assumptions, Element value, Signs signs) =>
        signs == Signs.Positive && value.IsParametric && assumptions.IsInteger(value)
            ? assumptions.Assume(value - 1, Signs.Positive | Signs.Zero)
            : assumptions.Assume(value, signs);

    public static Transseries Wrap(Tower tower, Element value)
    {
        List<Atom> atoms = Dependencies.Closure([value], throughResiduals: true);
        return new Transseries(tower.Field, value, tower.Field.Basis.Where(scale => scale == tower.Field.X || atoms.Contains(scale)));
    }
}
