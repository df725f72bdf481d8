namespace TransseriesDsl.Engine.Declarations;

internal enum DeclarationKind
{
    Expansion,
    Equation,
    Claim,

    /// <summary>An ordinary C# method, whose body was read as a formula.</summary>
    Method,
}

/// <summary>What the method's signature asks for.</summary>
internal enum Signature
{
    /// <summary>A claim or an ordinary method: nothing is generated.</summary>
    None,
    Transseries,
    Solutions,
    ComplexTransseries,
    ComplexSolutions,
    Limit,
    PowerSeries,

    /// <summary>The power series of a system of equations, by the names of the unknowns.</summary>
    PowerSeriesSystem,

    /// <summary>A power series in several variables.</summary>
    MultiSeries,
    Scalar,
    Span,

    /// <summary>A value to any precision.</summary>
    Precise,

    /// <summary>An effective analytic function.</summary>
    Analytic,
}

/// <summary>The type of a series' coefficients or of an evaluator's values.</summary>
internal enum NumberType
{
    None,
    Rational,
    ModInt,
    Double,
    Single,
    EDecimal,
    EFloat,
}

/// <summary>How other declarations find one.</summary>
internal enum Lookup
{
    ByName,

    /// <summary>By its name, before any other meaning: a <c>nameof</c> has chosen it.</summary>
    Chosen,

    /// <summary>Only by its identity, from a C# body.</summary>
    ByCall,
}

/// <summary>An attribute and its method as plain data: the text as the user wrote it.</summary>
internal sealed record Declaration(DeclarationKind Kind, string Name, string Text)
{
    /// <summary>What tells it from overloads, and from methods of other types. Spans and calls name a declaration by this.</summary>
    public string Identity
    {
        get => field ?? Name;
        init;
    }

    public Lookup Lookup { get; init; }

    /// <summary>The formula of a C# body, which has no text. The last step is the result.</summary>
    public EquatableArray<BodyStep> Body { get; init; }

    public Signature Signature { get; init; }

    public NumberType NumberType { get; init; }

    /// <summary>The variable, then the symbolic parameters. Empty when the method has no parameters.</summary>
    public EquatableArray<string> Parameters { get; init; }

    /// <summary>For each of them, whether it is a span; empty unless a symbolic parameter is one.</summary>
    public EquatableArray<bool> Spans { get; init; }

    /// <summary>The parameters of an evaluator whose type is an integer.</summary>
    public EquatableArray<string> IntegerParameters { get; init; }

    public string? At { get; init; }

    public string? Near { get; init; }

    public string? Initial { get; init; }

    public string? Assume { get; init; }

    public string? Domain { get; init; }

    public string? Variables { get; init; }

    /// <summary>The property: functions take their principal values.</summary>
    public bool Complex { get; init; }

    /// <summary>The property: the exponents of a series need only tend to infinity.</summary>
    public bool Steady { get; init; }

    /// <summary>Whether what was asked for as a real series is worked out with waves. A real return type needs them to cancel.</summary>
    public bool MayOscillate { get; init; }

    /// <summary>Whether a list of solutions is one of families, with their free constants.</summary>
    public bool IsGeneral { get; init; }

    public bool ReturnsComplex => Signature is Signature.ComplexTransseries or Signature.ComplexSolutions;

    /// <summary>Whether the solutions of an equation that are not real count.</summary>
    public bool SeeksComplexSolutions => ReturnsComplex && !MayOscillate;

    public bool IsComplex => Complex || ReturnsComplex;

    /// <summary>Whether its result is exact and symbolic: a lazy expansion, a limit or a verdict.</summary>
    public bool IsSymbolic =>
        Kind == DeclarationKind.Claim || ReturnsComplex || Signature is Signature.Transseries or Signature.Solutions or Signature.Limit;

    public int? Terms { get; init; }

    public double? Ulps { get; init; }

    /// <summary>Whether an evaluator must give the nearest number of its type. That is how every bound under the default of 4 ulps is met.</summary>
    public bool IsCorrectlyRounded => Ulps < 4;

    /// <summary>Whether an editor asks. It needs the signature and the diagnostics at once, so work that only brings speed is left out.</summary>
    public bool IsInEditor { get; init; }

    public long? Modulus { get; init; }
}

/// <summary>All that the outcome for one declaration depends on.</summary>
/// <param name="Subject">The declaration to plan.</param>
/// <param name="Siblings">The methods that it uses, directly or not.</param>
/// <param name="WorkLimit">The number of steps after which planning stops with TSD3005.</param>
internal sealed record Request(Declaration Subject, EquatableArray<Declaration> Siblings = default, long WorkLimit = Work.DefaultLimit);
