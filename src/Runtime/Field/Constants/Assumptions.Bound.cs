namespace TransseriesDsl.CompilerServices;

// The variables of integrals and sums. They are parameters while a term is expanded, but no result holds them.
internal sealed partial class Assumptions
{
    /// <summary>The sample of a bound parameter is this far into its range: a fraction at which nothing special happens.</summary>
    private static readonly Rational BoundOffset = new(414_977, 1_000_003);

    private readonly Dictionary<Atom, Rational> boundSamples = [];

    /// <summary>A new bound parameter between two ends, each infinite if missing. An integer may reach its lower end.</summary>
    public ConstantAtom Bind(string name, int? lower, int? upper, bool isInteger)
    {
        var atom = new ConstantAtom(field, ConstantKind.Parameter, []) { Name = name, Range = new BoundRange(lower, upper, isInteger) };
        boundSamples[atom] = (lower ?? 0) + (BoundOffset * new Rational(boundSamples.Count + 2, boundSamples.Count + 3));
        parameters.Add(atom);
        if (lower is { } low)
        {
            Learn((Element)atom - low, isInteger ? Signs.Positive | Signs.Zero : Signs.Positive);
        }

        if (upper is { } high)
        {
            Learn(high - (Element)atom, Signs.Positive);
        }

        return atom;
    }

    /// <summary>Records what was proved for the whole range of a bound parameter. The sample point stays, since it meets the fact.</summary>
    public void Learn(Element value, Signs signs)
    {
        facts.Add((value, signs));
        known.Clear();
    }

    public IEnumerable<ConstantAtom> ParametersIn(Element value) => parameters.Where(parameter => Mentions(value, parameter));

    public bool HoldsBoundParameter(Element value) => boundSamples.Keys.Any(parameter => Mentions(value, parameter));
}

/// <summary>The values of a bound parameter: those between two ends, each infinite if missing.</summary>
internal sealed record BoundRange(int? Lower, int? Upper, bool IsInteger);
