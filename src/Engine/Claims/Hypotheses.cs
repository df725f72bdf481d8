using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Claims;

/// <summary>What a branch of a C# body tells of its parameters: the sign of a value.</summary>
internal sealed record Hypothesis(EquatableArray<BodyStep> Value, FactKind Kind);

/// <summary>Finds the branches that cannot be taken, by the reasoning that serves <c>Assume</c>.</summary>
internal static class Hypotheses
{
    /// <summary>A hundredth of a second: the question is asked while the user types.</summary>
    private const long WorkLimit = 100_000;

    private static readonly BoundedCache<EquatableArray<Hypothesis>, object> Answers = new(1024);

    /// <summary>True only if it is proved that no real parameters satisfy them all.</summary>
    public static bool AreContradictory(EquatableArray<Hypothesis> hypotheses, CancellationToken cancellation) =>
        (bool)Answers.Get(hypotheses, () => DeepStack.Run(() => Refute(hypotheses, cancellation), cancellation), cancellation);

    private static bool Refute(EquatableArray<Hypothesis> hypotheses, CancellationToken cancellation)
    {
        var tower = new Tower("x", new PlanningContext(new Work(WorkLimit, cancellation)));
        var interpreter = new Interpreter(tower);
        foreach ((EquatableArray<BodyStep> value, FactKind kind) in hypotheses)
        {
            Signs signs = kind switch
            {
                FactKind.Positive => Signs.Positive,
                FactKind.NotNegative => Signs.Positive | Signs.Zero,
                _ => Signs.Positive | Signs.Negative,
            };
            try
            {
                if (!tower.Constants.Assumptions.Assume(interpreter.Constant(Symbolic(value)), signs))
                {
                    return true;
                }
            }
            catch (Exception failure) when (failure is RefusalException or TransseriesException)
            {
                // A hypothesis that cannot be used is left out, which only admits more parameters.
            }
        }

        return false;
    }

    /// <summary>The value with a symbolic constant for each parameter: the variable is put before them.</summary>
    private static Formula Symbolic(EquatableArray<BodyStep> steps)
    {
        BodyStep[] shifted = [.. steps.Select(step => step.Operation == BodyOperation.Parameter ? step with { Value = step.Value + 1 } : step)];
        int last = shifted.Max(step => step.Operation == BodyOperation.Parameter ? (int)step.Value.Numerator : 0);
        var body = new Declaration(DeclarationKind.Method, "", "")
        {
            Body = shifted,
            Parameters = new(Enumerable.Range(0, last + 1).Select(i => $"p{i}")),
        };
        return Binder.Bind(new Request(body)).Formula!;
    }
}
