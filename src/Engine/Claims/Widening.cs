using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Claims;

/// <summary>
/// What follows the refusal of a real, ordered result: a second attempt in which waves may cancel, and the search for a signature that serves.
/// </summary>
internal static class Widening
{
    /// <summary>The part of the work limit that the search for advice may take.</summary>
    private const int AdviceShare = 10;

    /// <summary>Whether a suggestion names a property to set; the others are return types.</summary>
    public static bool IsProperty(string suggestion) => suggestion is nameof(Declaration.Complex) or nameof(Declaration.Steady);

    /// <summary>Computes a result; a refusal that a wider signature or a property would mend names it.</summary>
    public static T Advised<T>(Request request, PlanningContext context, Func<Request, PlanningContext, T> compute)
    {
        try
        {
            return Cancelling(request, context, compute);
        }
        catch (RefusalException refusal) when (Wider(request.Subject, refusal.Problem).Any())
        {
            foreach ((Declaration wider, string suggestion, string advice) in Wider(request.Subject, refusal.Problem))
            {
                var trial = new PlanningContext(new Work(request.WorkLimit / AdviceShare, context.Work.Cancellation));
                if (Succeeds(() => Cancelling(request with { Subject = wider }, trial, compute)))
                {
                    throw new RefusalException(refusal.Problem with { Advice = advice, Suggestions = new[] { suggestion } });
                }
            }

            throw;
        }
    }

    /// <summary>Computes a result. A real series is tried again with waves, since they may all cancel.</summary>
    public static T Cancelling<T>(Request request, PlanningContext context, Func<Request, PlanningContext, T> compute)
    {
        try
        {
            return compute(request, context);
        }
        catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Oscillates && IsRealSeries(request.Subject))
        {
            try
            {
                return compute(request with { Subject = request.Subject with { MayOscillate = true } }, context);
            }
            catch (RefusalException second) when (second.Problem.Id is ProblemId.Oscillates or ProblemId.Undecided or ProblemId.Limit)
            {
                throw refusal;
            }
        }
    }

    /// <summary>The declaration with a complex return type.</summary>
    public static Declaration AsComplex(Declaration declaration) =>
        declaration with
        {
            Signature = declaration.Signature == Signature.Solutions ? Signature.ComplexSolutions : Signature.ComplexTransseries,
        };

    private static bool IsRealSeries(Declaration declaration) => declaration.Signature is Signature.Transseries or Signature.Solutions;

    private static IEnumerable<(Declaration Wider, string Suggestion, string Advice)> Wider(Declaration subject, Problem problem)
    {
        bool isSeries = IsRealSeries(subject);
        if (
            problem.Id == ProblemId.Undefined
            && !subject.IsComplex
            && (isSeries || subject.Signature == Signature.Limit || subject.Kind == DeclarationKind.Claim)
        )
        {
            yield return (subject with { Complex = true }, nameof(Declaration.Complex), "set Complex = true for its principal value");
        }

        if (problem.Id == ProblemId.NotGridBased && !subject.Steady && (isSeries || subject.ReturnsComplex))
        {
            yield return (subject with { Steady = true }, nameof(Declaration.Steady), "set Steady = true to expand it");
        }

        if (isSeries && problem.Id is ProblemId.Oscillates or ProblemId.Undefined)
        {
            string type = subject.Signature == Signature.Solutions ? "IReadOnlyList<ComplexTransseries>" : nameof(ComplexTransseries);
            yield return (AsComplex(subject), nameof(ComplexTransseries), $"return {type} to expand it");
            yield return (AsComplex(subject) with { Steady = true }, nameof(ComplexTransseries), $"return {type} and set Steady = true");
        }

        bool isFormula = subject is { Kind: DeclarationKind.Expansion, Signature: Signature.Transseries or Signature.ComplexTransseries };
        if (isFormula && problem.Id is ProblemId.Oscillates or ProblemId.NotGridBased)
        {
            yield return (subject with { Signature = Signature.Limit, Complex = subject.IsComplex }, nameof(Limit), "return Limit for its limit");
        }
    }

    private static bool Succeeds<T>(Func<T> compute)
    {
        try
        {
            _ = compute();
            return true;
        }
        catch (Exception failure) when (failure is RefusalException or TransseriesException)
        {
            return false;
        }
    }
}
