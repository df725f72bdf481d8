using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Expands at infinity the solution that values at finite points pick.</summary>
internal static class InitialValueSolver
{
    /// <summary>The name that the constants of a definition carry: its method's, or else its unknown's.</summary>
    public static string NameOf(Definition definition) => definition.Source.Name is [_, ..] name ? name : definition.Unknowns[0];

    public static void RequireAlone(Definition definition)
    {
        if (definition.Near is { } near)
        {
            throw new RefusalException(ProblemId.BadProperty, "Initial picks the solution already; leave out Near", near.Span);
        }
    }

    public static Element Solve(Interpreter interpreter, Definition definition, Location home)
    {
        Tower tower = interpreter.Tower;
        RequireAlone(definition);
        bool isRecurrence = RecurrentSequence.IsDeclaredBy(definition);
        Element value = isRecurrence
            ? OfRecurrence(interpreter, definition, home)
            : new DifferentialConnection(interpreter, definition, home.Side).Solve();
        if (value.HasWaves)
        {
            tower.RequireWaves("the solution oscillates for ever");
            if (isRecurrence)
            {
                tower.Oscillation.AssumeInteger();
            }
        }

        return value;
    }

    private static Element OfRecurrence(Interpreter interpreter, Definition definition, Location home)
    {
        if (home.Side < 0)
        {
            throw new RefusalException(ProblemId.BadProperty, "a recurrence runs from its initial values towards inf", SourceSpan.Whole(Part.At));
        }

        var sequence = new RecurrentSequence(interpreter, definition);
        return sequence is { Linear: { } form, Order: > 0 }
            ? interpreter.Tower.Oscillation.OverIntegers(new RecurrenceSolver(interpreter, NameOf(definition), sequence, form).Solve)
            : new IterationSolver(interpreter, definition, sequence).Solve();
    }
}
