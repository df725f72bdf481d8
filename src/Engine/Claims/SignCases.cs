using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Claims;

/// <summary>One case for the parameters, in a field of its own: its result, or the cases that it falls into, or neither if it is undefined.</summary>
internal sealed record SignCase<T>(Interpreter Interpreter)
    where T : class
{
    public T? Result { get; init; }

    /// <summary>The constant whose sign tells its cases apart.</summary>
    public Element? Divider { get; init; }

    public (Signs Signs, SignCase<T> Case)[] Cases { get; init; } = [];

    /// <summary>The cases within it that have a result.</summary>
    public IEnumerable<SignCase<T>> Leaves => Result is null ? Cases.SelectMany(part => part.Case.Leaves) : [this];
}

/// <summary>Follows each case for a sign that the assumptions leave open, since the result may not depend on it after all.</summary>
/// <param name="context">The budget of the request.</param>
/// <param name="decide">Gives the result in a new field.</param>
internal sealed class SignCases<T>(PlanningContext context, Func<Interpreter, Location, T> decide)
    where T : class
{
    /// <summary>Enough for all the signs of three constants, which take 3 + 9 + 27 fields.</summary>
    private const int MostCases = 40;

    /// <summary>Open cases are not begun within so many steps of the limit, since running out of work would lose those already decided.</summary>
    private const long Reserve = 100_000;

    private int count;

    /// <summary>Whether to leave out the cases in which a constant is zero, and those that stay undecided.</summary>
    public bool AreOpen { get; init; }

    /// <summary>The result, or else what the cases agree on. Where they do not, the question for the sign stands.</summary>
    public TAnswer Decide<TAnswer>(Definition definition, Func<SignCase<T>, TAnswer?> combine)
        where TAnswer : class
    {
        (Interpreter interpreter, Location home) = DefinitionExpander.Start(definition, context);
        try
        {
            return combine(new SignCase<T>(interpreter) { Result = decide(interpreter, home) })!;
        }
        catch (Exception question) when (question.IsOpenSign())
        {
            TAnswer? Agreed() => Split(definition, interpreter) is { } cases && (AreOpen || cases.Leaves.Any()) ? combine(cases) : null;
            if (interpreter.Tower.Attempt((context.Work.Limit - context.Work.Spent) / 2, Agreed) is { } answer)
            {
                return answer;
            }

            throw;
        }
    }

    private static Definition Assuming(Definition definition, Formula value, Signs signs)
    {
        Fact[] facts = signs switch
        {
            Signs.Positive => [new(value, FactKind.Positive)],
            Signs.Negative => [new(-value, FactKind.Positive)],
            Signs.Zero => [new(value, FactKind.NotNegative), new(-value, FactKind.NotNegative)],
            _ => [new(value, FactKind.NotZero)],
        };
        return new Definition(definition.Source, definition.Variable, definition.At)
        {
            Parameters = definition.Parameters,
            Integers = definition.Integers,
            Facts = [.. definition.Facts, .. facts],
        };
    }

    /// <summary>The cases for the sign that was last asked for in a field, or for that of its first factor that may vanish.</summary>
    private SignCase<T>? Split(Definition definition, Interpreter interpreter)
    {
        Assumptions assumptions = interpreter.Tower.Constants.Assumptions;
        if (assumptions.LastOpen is not var (value, isOfZero) || assumptions.HoldsBoundParameter(value))
        {
            return null;
        }

        value = Conditions.Factors(value).FirstOrDefault(factor => (assumptions.SignsOf(factor) & Signs.Zero) != 0) ?? value;
        Formula formula = interpreter.Tower.Formulas.Of(value);
        Signs possible = assumptions.SignsOf(value);
        Signs[] parts = isOfZero ? [Conditions.NotZero, Signs.Zero] : [Signs.Positive, Signs.Negative, Signs.Zero];
        List<(Signs, SignCase<T>)> cases = [];
        foreach (Signs signs in parts.Select(part => part & possible).Where(part => part != Signs.None && !(AreOpen && part == Signs.Zero)))
        {
            bool isFutile = signs == possible || ++count > MostCases || (AreOpen && context.Work.Spent > context.Work.Limit - Reserve);
            if (!isFutile && Follow(Assuming(definition, formula, signs)) is { } found)
            {
                cases.Add((signs, found));
            }
            else if (!AreOpen)
            {
                return null;
            }
        }

        return new SignCase<T>(interpreter) { Divider = value, Cases = [.. cases] };
    }

    private SignCase<T>? Follow(Definition definition)
    {
        (Interpreter interpreter, Location home) = DefinitionExpander.Start(definition, context);
        try
        {
            return new SignCase<T>(interpreter) { Result = decide(interpreter, home) };
        }
        catch (Exception question) when (question.IsOpenSign())
        {
            return Split(definition, interpreter);
        }
        catch (Exception failure) when (failure is RefusalException or TransseriesException && Problem.Of(failure).Id == ProblemId.Undefined)
        {
            return new SignCase<T>(interpreter);
        }
        catch (Exception failure) when (AreOpen && failure is RefusalException or TransseriesException && context.Work.Spent < context.Work.Limit)
        {
            return null;
        }
    }
}
