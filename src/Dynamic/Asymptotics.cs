using TransseriesDsl.Dynamic;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl;

/// <summary>
/// Expands, solves and proves texts that are known only at run time. They are in the language of the attributes, and meet the same
/// limits as in the compiler. What would be an error there is a <see cref="TransseriesException"/> here; see <see cref="FormulaDiagnostic.Of"/>.
/// </summary>
public static class Asymptotics
{
    /// <summary>The expansion of a formula. Its terms are computed as they are read.</summary>
    /// <param name="formula">The formula, such as <c>(1 + 1/x)^x</c>.</param>
    /// <param name="at">Where the variable tends: <c>inf</c> (the default), <c>-inf</c>, or a constant with an optional side.</param>
    /// <param name="assume">Facts about parameters, such as <c>a &gt; 0</c>.</param>
    /// <param name="options">Limits, cancellation and warnings.</param>
    public static Transseries Expand(string formula, string? at = null, string? assume = null, AsymptoticsOptions? options = null) =>
        Series(Declare(DeclarationKind.Expansion, formula, at, assume, Signature.Transseries), options)[0];

    /// <summary>The expansion of a formula whose terms may be complex or oscillate.</summary>
    /// <inheritdoc cref="Expand" path="/param"/>
    public static ComplexTransseries ExpandComplex(string formula, string? at = null, string? assume = null, AsymptoticsOptions? options = null) =>
        Series(Declare(DeclarationKind.Expansion, formula, at, assume, Signature.ComplexTransseries), options)[0];

    /// <summary>The limit of a formula. At a constant without a side it takes both sides, or the only one on which the formula is real.</summary>
    /// <inheritdoc cref="Expand" path="/param"/>
    public static Limit Limit(string formula, string? at = null, string? assume = null, AsymptoticsOptions? options = null) =>
        new Question(Declare(DeclarationKind.Expansion, formula, at, assume, Signature.Limit), options)
            .Answer((request, context) => new[] { Calculator.Limit(request, context) })[0]
            .Limit;

    /// <summary>The expansion of the solution <c>y</c> of an algebraic, implicit, differential or functional equation.</summary>
    /// <param name="equation">The equation, such as <c>y*exp(y) = x</c>.</param>
    /// <param name="at">Where the variable tends: <c>inf</c> (the default), <c>-inf</c>, or a constant with an optional side.</param>
    /// <param name="assume">Facts about parameters, such as <c>a &gt; 0</c>.</param>
    /// <param name="near">Picks a solution by its first terms.</param>
    /// <param name="initial">Picks a solution by its values, such as <c>y(0) = 1, y'(0) = 0</c>.</param>
    /// <param name="options">Limits, cancellation and warnings.</param>
    public static Transseries Solve(
        string equation,
        string? at = null,
        string? assume = null,
        string? near = null,
        string? initial = null,
        AsymptoticsOptions? options = null
    ) => Series(Declare(DeclarationKind.Equation, equation, at, assume, Signature.Transseries) with { Near = near, Initial = initial }, options)[0];

    /// <summary>Every real solution of an algebraic equation, smallest first.</summary>
    /// <inheritdoc cref="Solve" path="/param"/>
    public static IReadOnlyList<Transseries> SolveAll(
        string equation,
        string? at = null,
        string? assume = null,
        AsymptoticsOptions? options = null
    ) => Series(Declare(DeclarationKind.Equation, equation, at, assume, Signature.Solutions), options);

    /// <summary>Whether a claim is true. One that cannot be decided throws.</summary>
    /// <param name="claim">The claim, such as <c>log(x) = o(x)</c>.</param>
    /// <param name="at">Where the variable tends: <c>inf</c> (the default), <c>-inf</c>, or a constant with an optional side.</param>
    /// <param name="assume">Facts about parameters, such as <c>a &gt; 0</c>.</param>
    /// <param name="options">Limits, cancellation and warnings.</param>
    public static bool Prove(string claim, string? at = null, string? assume = null, AsymptoticsOptions? options = null) =>
        new Question(Declare(DeclarationKind.Claim, claim, at, assume, Signature.None), options).Decide(Calculator.Refute) is null;

    private static Declaration Declare(DeclarationKind kind, string text, string? at, string? assume, Signature signature) =>
        new(kind, string.Empty, text ?? throw new ArgumentNullException(nameof(text)))
        {
            Signature = signature,
            At = at,
            Assume = assume,
        };

    private static IReadOnlyList<Transseries> Series(Declaration declaration, AsymptoticsOptions? options) =>
        new Question(declaration with { Steady = options?.Steady ?? false }, options).Series();
}
