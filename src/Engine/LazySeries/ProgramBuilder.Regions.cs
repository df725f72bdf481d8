using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;

namespace TransseriesDsl.Engine.LazySeries;

// The regions of integrals and sums, with the atoms and constants that they define.
internal sealed partial class ProgramBuilder
{
    private readonly HashSet<(Region, int, Element)> sentEnds = [];

    private static Operand End(int? end) => end is { } finite ? new Fraction(finite) : new LiteralOperand(null);

    /// <summary>The definition of an atom that belongs to an integral, a sum, a coefficient or initial values; null for any other.</summary>
    private Invocation? DefineForRegion(Atom atom) =>
        atom switch
        {
            ConstantAtom { Range: { } range } u =>
                Call("Bound", new LiteralOperand(u.Name), End(range.Lower), End(range.Upper), new LiteralOperand(range.IsInteger)),
            ConstantAtom { Integral: { } constant } =>
                new Invocation(Name(constant.Region, constant.Integrand), "Define", new[] { Value(constant.Integrand) }),
            ConstantAtom { Matched: var (matching, index) } constant => Connection(constant.Name, matching, index),
            RegionAtom series => new Invocation(
                Name(series.Region, series.Term),
                "Termwise",
                new[] { Named(series.Term), Value(series.Descent), Name(atom.Level!) }
            ),
            TransferAtom transfer => Call("Transfer", Named(transfer.Local)),
            SaddleAtom saddle => Call("Saddle", Named(saddle.Variance), new Fraction(saddle.PowerOfX)),
            RemainderAtom => Call("Remainder", Name(atom.Level!)),
            _ => null,
        };

    /// <summary>A region that knows how the functions in a term behave at its ends, as far as its finite parts have asked for that.</summary>
    private Local Name(Region region, Element term)
    {
        BoundParameter u = region.Variable;
        if (!Locals.TryGetValue(region, out Local? local))
        {
            string range = FormattableString.Invariant($"{u.Atom.Name} from {(object?)u.Range.Lower ?? "-inf"} to {(object?)u.Range.Upper ?? "inf"}");
            Operand logScale = region.KnownLogScale is { } log ? Value(log) : new LiteralOperand(null);
            local = Declare(
                region,
                "region",
                () => $"the finite part of the {(u.Range.IsInteger ? "sum" : "integral")} over {range}",
                Call("Region", Name(u.Atom), logScale, new LiteralOperand(region.Alternates))
            );
        }

        // Later blocks may hold functions that the first ones did not.
        List<Atom> parts = Dependencies.Closure([term]);
        (Atom, Exponent)[] factors =
        [
            .. parts.SelectMany(part => part.Arguments)
                .Append(term)
                .SelectMany(value => value.Polynomials.SelectMany(polynomial => polynomial.Terms).SelectMany(product => product.Product.Factors))
                .Where(factor => factor.Atom.Level is null && u.IsIn(factor))
                .Distinct(),
        ];
        foreach (int end in region.Ends.Images.Keys.Select(key => key.End).Distinct().ToArray())
        {
            Array.ForEach(factors, factor => tower.Attempt(ResonanceAllowance, () => region.Ends.Expand(factor.Item1, factor.Item2, end)));
        }

        foreach (((int end, Element function), Image image) in region.Ends.Images.Select(pair => (pair.Key, pair.Value)).ToArray())
        {
            if (sentEnds.Add((region, end, function)))
            {
                IEnumerable<Operand> powers = image.Product.Factors.Select(factor => new Pair(Name(factor.Atom), Value(factor.Exponent)));
                Add(null, null, new Invocation(local, "Send", (Operand[])[new Fraction(end), Value(function), Value(image.Coefficient), .. powers]));
            }
        }

        return local;
    }
}
