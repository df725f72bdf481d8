namespace TransseriesDsl;

/// <summary>How <see cref="Asymptotics"/> works on a text. Each call takes a copy.</summary>
public sealed class AsymptoticsOptions
{
    /// <summary>The number of steps after which the call gives up, and so does each later reading of a term. The default is the compiler's.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not positive.</exception>
    public long WorkLimit
    {
        get;
        set => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), "The work limit must be positive.");
    } = Work.DefaultLimit;

    /// <summary>Whether functions take their principal complex values.</summary>
    public bool Complex { get; set; }

    /// <summary>Whether a series need not be grid-based, as that of <c>zeta(x)</c> is not. Limits and claims never need to be.</summary>
    public bool Steady { get; set; }

    /// <summary>Stops the call. To stop the reading of a series, pass a token to <see cref="Transseries.GetTerms"/>.</summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>
    /// Receives what the compiler would warn of, such as a constant that is taken as zero on numerical evidence.
    /// Without it, a warning is thrown like an error, so that none goes unseen.
    /// </summary>
    public Action<FormulaDiagnostic>? OnWarning { get; set; }

    internal AsymptoticsOptions Copy() => (AsymptoticsOptions)MemberwiseClone();
}
