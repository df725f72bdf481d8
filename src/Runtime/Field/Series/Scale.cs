namespace TransseriesDsl.CompilerServices;

/// <summary>An element of the transbasis: the large variable X, an iterated logarithm of it, or the exponential of a purely large element.</summary>
internal sealed class Scale : Atom
{
    private const int WaveRank = -1;
    private const int ConstantRank = -2;

    private readonly Element? logarithm;
    private Element? rate;

    public Scale(Field field, int depth)
        : base(field, null) => Depth = depth;

    public Scale(Field field, Element logarithm)
        : base(field, null)
    {
        Depth = -1;
        this.logarithm = logarithm;
    }

    private Scale(Field field)
        : base(field, null) => (Depth, Rank) = (-1, WaveRank);

    /// <summary>Whether this is the level of the waves, which is flatter than the whole transbasis and no part of it.</summary>
    public bool IsOfWaves => Rank == WaveRank;

    /// <summary>How many logarithms of X it is, or -1 for an exponential.</summary>
    public int Depth { get; }

    /// <summary>Its place in the transbasis, flattest first. Insertions change ranks but never their order.</summary>
    public int Rank { get; set; }

    /// <summary>Its logarithm. For the flattest element, this extends the transbasis.</summary>
    public Element Logarithm => logarithm ?? (IsOfWaves ? throw NoBasis() : Field.Logarithm(Depth + 1));

    /// <summary>The derivative of its logarithm.</summary>
    public Element Rate =>
        rate ??= Depth >= 0
            ? Element.From(PowerProduct.Of(Enumerable.Range(0, Depth + 1).Select(depth => ((Atom)Field.Logarithm(depth), (Exponent)(-1)))))
            : Field.Derivation.Of(Logarithm);

    internal override bool IsPositive => true;

    internal override Element[] Arguments =>
        logarithm is not null ? [logarithm]
        : Depth > 0 ? [Field.Logarithm(Depth - 1)]
        : [];

    public static Scale OfWaves(Field field) => new(field);

    /// <summary>The failure of an algorithm that descends to the waves, where it needs a constant.</summary>
    public static TransseriesException NoBasis() => Waves.Oscillates("a coefficient oscillates for ever, where only a constant may stand");

    /// <summary>The steeper of two levels; null is the level of the constants.</summary>
    public static Scale? Max(Scale? a, Scale? b) => IsBelow(a, b) ? b : a;

    public static bool IsBelow(Scale? a, Scale? b) => (a?.Rank ?? ConstantRank) < (b?.Rank ?? ConstantRank);

    /// <summary>The asymptotic order of two monomials in the basis: positive if the first dominates.</summary>
    public static int Compare(PowerProduct a, PowerProduct b) => Steepest(a / b) is { } scale ? (a[scale] - b[scale]).Sign : 0;

    public static Scale? Steepest(PowerProduct product)
    {
        Scale? steepest = null;
        foreach ((Atom atom, _) in product.Factors)
        {
            steepest = Max(steepest, atom as Scale);
        }

        return steepest;
    }

    /// <summary>The term with this exponent of the series variable, which is the reciprocal of the basis element.</summary>
    public Element Term(Exponent exponent, Element coefficient) => coefficient * Pow(-exponent);

    internal override Element Derive() => Rate;

    private protected override Series Expand() => Recurrence.Single(this, -1);
}
