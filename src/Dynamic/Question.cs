using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Claims;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Dynamic;

/// <summary>
/// One call of <see cref="Asymptotics"/>. Its series go on using the engine as they are read, so it stays their host: each reading
/// gets the engine's stack and culture and a budget of its own, and ends in a result or in a <see cref="TransseriesException"/>.
/// </summary>
internal sealed class Question : IFieldHost, ISubstitution
{
    private readonly AsymptoticsOptions options;
    private readonly Request request;
    private readonly object gate = new();
    private PlanningContext context = null!;
    private Transseries[] answers = [];
    private int warningsGiven;

    public Question(Declaration declaration, AsymptoticsOptions? options)
    {
        this.options = options?.Copy() ?? new();

        // Budgets are added to the steps so far, which must not overflow.
        request = new(declaration with { Complex = this.options.Complex }, WorkLimit: Math.Min(this.options.WorkLimit, long.MaxValue / 4));
    }

    /// <summary>Numbers for some of the parameters of a series.</summary>
    private EquatableArray<(string, Rational)> Values { get; init; }

    public IReadOnlyList<Transseries> Series() => Answer((attempt, own) => Calculator.Series(attempt, own, Values));

    public T Decide<T>(Func<Request, PlanningContext, T> compute)
    {
        T Attempt()
        {
            context = new(new Work(request.WorkLimit, options.CancellationToken));
            return Widening.Cancelling(request, context, compute);
        }

        return Translated(() => DeepStack.Run(Attempt, options.CancellationToken), options.CancellationToken);
    }

    public IReadOnlyList<Transseries> Answer(Func<Request, PlanningContext, IReadOnlyList<Transseries>> compute)
    {
        answers = [.. Decide(compute)];
        Array.ForEach(answers, answer => answer.Field.Host = this);
        return [.. answers];
    }

    T IFieldHost.Run<T>(Func<T> reading, CancellationToken cancellation)
    {
        T Budgeted()
        {
            // A cancelled reading may still be on its way to its next step, and must find its own token there.
            lock (gate)
            {
                Work work = context.Work;
                (work.Limit, work.Cancellation) = (work.Spent + request.WorkLimit, cancellation);
                return reading();
            }
        }

        return Monitor.IsEntered(gate) ? reading() : Translated(() => DeepStack.RunOnce(Budgeted, cancellation), cancellation);
    }

    Transseries ISubstitution.Substitute(Transseries series, string parameter, Rational value)
    {
        AsymptoticsOptions own = options.Copy();
        own.CancellationToken = CancellationToken.None;
        var special = new Question(request.Subject, own) { Values = new([.. Values, (parameter, value)]) };
        try
        {
            return special.Series()[Array.FindIndex(answers, answer => ReferenceEquals(answer, series))];
        }
        catch (TransseriesException failure) when (FormulaDiagnostic.Of(failure) is { IsAboutProperty: true } cause)
        {
            throw new ArgumentException(cause.Message, nameof(parameter), failure);
        }
    }

    /// <summary>Runs the engine. Its refusals become exceptions of the runtime, and its new warnings are handed on.</summary>
    private T Translated<T>(Func<T> compute, CancellationToken cancellation)
    {
        T result;
        try
        {
            result = compute();
        }
        catch (Exception failure) when (failure is not ArgumentException || answers.Length == 0)
        {
            // A reading may reject its own argument, such as a foreign monomial; all else is the engine's.
            cancellation.ThrowIfCancellationRequested();
            throw new FormulaDiagnostic(Problem.Of(failure), request.Subject).ToException();
        }

        FormulaDiagnostic[] warnings;
        lock (gate)
        {
            warnings = [.. context.Warnings.Skip(warningsGiven).Select(warning => new FormulaDiagnostic(warning, request.Subject))];
            warningsGiven += options.OnWarning is null ? 0 : warnings.Length;
        }

        Array.ForEach(warnings, options.OnWarning ?? (warning => throw warning.ToException()));
        return result;
    }
}
