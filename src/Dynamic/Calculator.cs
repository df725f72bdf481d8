using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine;
using TransseriesDsl.Engine.Claims;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Dynamic;

/// <summary>What solves an equation.</summary>
/// <param name="Unknown">The name of its unknown.</param>
/// <param name="Solutions">All solutions, a basis of them, or the one that is meant.</param>
/// <param name="IsBasis">Whether the solutions are their linear combinations.</param>
/// <param name="FreeTerms">The terms that other solutions add to the first.</param>
internal sealed record SolvedEquation(string Unknown, IReadOnlyList<Transseries> Solutions, bool IsBasis, IReadOnlyList<FreeTerm> FreeTerms);

/// <summary>A limit from the right, or from the only side on which the formula is defined.</summary>
/// <param name="Value">The limit.</param>
/// <param name="Left">The limit from the left, if that differs.</param>
/// <param name="LeftProblem">Why the left side has no limit, though the formula is defined there.</param>
/// <param name="Remarks">The conditions that were assumed.</param>
internal sealed record SidedLimit(Limit Value, Tendency? Left, Problem? LeftProblem, IReadOnlyList<string> Remarks);

/// <summary>
/// Answers a request with values in place of a plan for code. <see cref="Asymptotics"/> and the tool both ask here, on the
/// engine's stack.
/// </summary>
internal static class Calculator
{
    /// <summary>The one series of a formula or an equation, or all solutions if the signature asks for them.</summary>
    public static IReadOnlyList<Transseries> Series(Request request, PlanningContext context, EquatableArray<(string, Rational)> values = default)
    {
        Definition definition = Bind(request, context, values);
        return request.Subject.Signature == Signature.Solutions
            ? DefinitionExpander.Solutions(definition, context)
            : [DefinitionExpander.Expand(definition, context)];
    }

    /// <summary>All solutions, where they can be listed. Otherwise the search for a single one gives the answer or the reason.</summary>
    public static SolvedEquation Solve(Request request, PlanningContext context)
    {
        Definition definition = Bind(request, context);
        (Interpreter interpreter, Location home) = DefinitionExpander.Start(definition, context);
        var solver = new EquationSolver(interpreter, definition, home);
        bool isOpen = definition.Near is null && definition.Initial.Count == 0;
        bool isBasis = isOpen && definition.Source.ReturnsComplex && solver.HasBasis;
        Element[] values = (isBasis || (isOpen && solver.IsAlgebraic) ? solver.SolveAll() : []) is [_, ..] all ? all : [solver.Solve()];
        FreeTerm[] free = isBasis ? [] : solver.FreeTermsOf(values[0]);
        return new(definition.Unknowns[0], Admitted(values, interpreter.Tower, definition), isBasis, free);
    }

    /// <summary>The name of the unknown, and every family of solutions.</summary>
    public static (string Unknown, List<FoundFamily<Transseries>> Families) SolveInGeneral(Request request, PlanningContext context)
    {
        Definition definition = Bind(request, context);
        return (definition.Unknowns[0], GeneralSolution.Of(definition, context, DefinitionExpander.Wrap));
    }

    /// <summary>The simplest series that has the formula's limit, from both sides.</summary>
    public static Transseries Limit(Request request, PlanningContext context)
    {
        (Tower tower, Tendency limit, _) = CommonLimit.Of(Bind(request, context), context);
        return Tending(limit, tower);
    }

    public static SidedLimit LimitFromTheRight(Request request, PlanningContext context)
    {
        Definition definition = Bind(request, context);
        try
        {
            return definition.At.IsOneSided ? Common() : SideBySide(definition, context);
        }
        catch (Exception question) when (question.IsOpenSign() && !definition.At.IsOneSided)
        {
            return Common();
        }

        SidedLimit Common()
        {
            CommonLimit found = CommonLimit.Of(definition, context);
            return new(Tending(found.Limit, found.Tower).Limit, null, null, [.. found.Remarks]);
        }
    }

    private static SidedLimit SideBySide(Definition definition, PlanningContext context)
    {
        (Interpreter interpreter, Location home) = DefinitionExpander.Start(definition, context);
        Tower tower = interpreter.Tower;
        var finder = new LimitFinder(interpreter);
        SidedLimit Found(Tendency limit, Tendency? left = null) =>
            new(Tending(LimitFinder.Checked(limit), tower).Limit, left, null, [.. tower.Conditions.Remarks]);

        RefusalException? undefined = null;
        Tendency? From(int side) => finder.IfDefined(definition.Formula!, home with { Side = side }, ref undefined);

        if (From(1) is not { } right)
        {
            return Found(From(-1) ?? throw undefined!);
        }

        SidedLimit alone = Found(right);
        try
        {
            return Found(right, From(-1) is { } other && !other.Is(right, tower.Field) ? other : null);
        }
        catch (Exception failure) when (FormulaBands.MayHelp(failure))
        {
            return alone with { LeftProblem = Problem.Of(failure) };
        }
    }

    /// <summary>Why a claim is false; null if it is true.</summary>
    public static Problem? Refute(Request request, PlanningContext context) =>
        Planner.Plan(request, context).Problems.FirstOrDefault(problem => problem.IsError) switch
        {
            { Id: not ProblemId.FalseClaim } error => throw new RefusalException(error),
            var refutation => refutation,
        };

    private static Definition Bind(Request request, PlanningContext context, EquatableArray<(string, Rational)> values = default)
    {
        const string Message = "one equation is solved at a time; the power series of a system can be generated, as by emit --as series-rational";
        Definition definition = Binder.Bind(request, context.Warn, values);
        return definition.Statements.Count > 1 ? throw new RefusalException(ProblemId.Undecided, Message, SourceSpan.Whole(Part.Text)) : definition;
    }

    private static Transseries Tending(Tendency limit, Tower tower) => DefinitionExpander.Wrap(tower, LimitPlanner.Representative(limit, tower));

    private static Transseries[] Admitted(Element[] values, Tower tower, Definition definition) =>
        [.. values.Select(value => DefinitionExpander.Wrap(tower, DefinitionExpander.Admit(tower, definition, value)))];
}
