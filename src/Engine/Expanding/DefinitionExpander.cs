using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Expands a definition in the compiler. The result is the type that generated code returns, with every zero test at hand.</summary>
internal static class DefinitionExpander
{
    public static Transseries Expand(Definition definition, PlanningContext context)
    {
        (Interpreter interpreter, Location home) = Start(definition, context);
        return Wrap(
            interpreter.Tower,
            definition.Formula is { } formula
                ? interpreter.Evaluate(formula, new Frame(home.From(interpreter.Tower.Field.X)))
                : new EquationSolver(interpreter, definition, home).Solve()
        );
    }

    /// <summary>Every real solution of an algebraic equation, smallest first, repeated by multiplicity.</summary>
    public static IReadOnlyList<Transseries> Solutions(Definition definition, PlanningContext context)
    {
        (Interpreter interpreter, Location home) = Start(definition, context);
        return [.. new EquationSolver(interpreter, definition, home).SolveAll().Select(value => Wrap(interpreter.Tower, value))];
    }

    /// <summary>A new field with the definition's parameters, assumptions and point.</summary>
    public static (Interpreter Interpreter, Location Home) Start(Definition definition, PlanningContext context)
    {
        var tower = new Tower(definition.Variable, context);
        var interpreter = new Interpreter(tower);
        Assumptions assumptions = tower.Constants.Assumptions;
        foreach (string name in definition.Parameters)
        {
            _ = assumptions.Parameter(name);
        }

        foreach (Fact fact in definition.Facts)
        {
            Signs signs =
                Signs.Positive | (fact.Kind == FactKind.NotNegative ? Signs.Zero : 0) | (fact.Kind == FactKind.NotZero ? Signs.Negative : 0);
            if (!interpreter.Within(fact.Value.Span, () => assumptions.Assume(interpreter.Constant(fact.Value), signs)))
            {
                throw new RefusalException(ProblemId.BadProperty, "this assumption cannot hold together with those before it", fact.Value.Span);
            }
        }

        Location home = interpreter.Locate(definition.At);
        (tower.Field.Point, tower.Field.Side) = (home.Point, home.Side);
        return (interpreter, home);
    }

    public static Transseries Wrap(Tower tower, Element value)
    {
        List<Atom> atoms = Dependencies.Closure([value], throughResiduals: true);
        return new Transseries(tower.Field, value, tower.Field.Basis.Where(scale => scale == tower.Field.X || atoms.Contains(scale)));
    }
}
