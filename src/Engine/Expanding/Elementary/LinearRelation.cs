using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Finds the linear relations of Risch's structure theorem by comparing coefficients. A relation that it finds holds;
/// one that it misses only leaves more to the zero test.
/// </summary>
internal static class LinearRelation
{
    /// <summary>The work allowed for one search, most of which goes into a common denominator.</summary>
    private const long Allowance = 4_000_000;

    /// <summary>The derivative of a non-linear equation's solution swells when it is written out, and a relation there is short or absent.</summary>
    private const long AllowanceWithSolutions = 200_000;

    /// <summary>A common denominator with more terms would spend that allowance, so the reduction rules are then ignored.</summary>
    private const int LongestDenominator = 1000;

    /// <summary>The coefficients that write the target as a combination of the candidates, constant or rational; or null.</summary>
    public static Element[]? Find(Element target, IReadOnlyList<Element> candidates, Tower tower, bool rational) =>
        tower.Attempt(candidates.Append(target).Any(HoldsSolution) ? AllowanceWithSolutions : Allowance, () =>
            Find(target, candidates, tower.Field, rational)
        );

    private static bool HoldsSolution(Element value) => value.Atoms.Any(atom => atom is SolutionAtom { Right: null });

    private static Element[]? Find(Element target, IReadOnlyList<Element> candidates, Field field, bool rational)
    {
        // The coefficients become exponents, so they must be real.
        Func<Atom, bool> isVariable = atom => rational || atom.Level is not null || ComplexConstants.IsComplex(atom);
        Element[] vectors = [.. candidates.Append(target).Select(value => Relations.Simplify(value))];
        if (Relevant(vectors, atom => atom.Level is not null && atom is not Scale) is not { Count: > 1 } used)
        {
            return null;
        }

        Element[] cleared = [.. used.Select(i => vectors[i])];
        double terms = cleared
            .Select(value => value.Denominator)
            .Aggregate(Denominator.Lcm)
            .Factors.Aggregate(1.0, (product, factor) => product * ElementaryAtom.TermsOfPower(factor.Base.Terms.Length, factor.Power));
        bool isHuge = terms > LongestDenominator;
        if (cleared.Sum(value => value.Denominator.Factors.Length) > 2 && ModularImages.ShowIndependence(cleared, isVariable, field.Work, isHuge))
        {
            return null;
        }

        // A reduction rule can bring a denominator back.
        for (int round = 0; cleared.Any(value => value.Denominator.Factors.Any(factor => factor.Base.Atoms.Any(isVariable))); round++)
        {
            if (round == 3)
            {
                return null;
            }

            Denominator common = cleared.Select(value => value.Denominator).Aggregate(Denominator.Lcm);
            cleared = [.. cleared.Select(value => Element.From(common.Extend(value.Numerator, value.Denominator)))];
        }

        List<Row> pivots = [];
        Row row = null!;
        for (int i = 0; i < cleared.Length; i++)
        {
            Element value = cleared[i];
            row = new Row(
                value.Numerator.Collect(isVariable).ToDictionary(term => term.Product, term => Element.Create(term.Coefficient, value.Denominator)),
                [.. vectors.Select((_, j) => j == used[i] ? Element.One : Element.Zero)]
            );
            pivots.ForEach(pivot => row.Eliminate(pivot, field));
            if (i < cleared.Length - 1 && row.ChoosePivot())
            {
                pivots.Add(row);
            }
        }

        return row.Entries.Count == 0 ? [.. row.Combination.Take(candidates.Count).Select(coefficient => -coefficient)] : null;
    }

    /// <summary>The vectors that may take part, the target last; an atom that only one of them has rules that one out.</summary>
    private static List<int>? Relevant(Element[] vectors, Func<Atom, bool> counts)
    {
        List<int> used = [.. Enumerable.Range(0, vectors.Length)];
        Atom[][] atoms = [.. vectors.Select(vector => vector.Atoms.Where(counts).ToArray())];

        // Without a gcd, an atom above and below the line may cancel.
        Atom[][] essential =
        [
            .. vectors.Select(
                (vector, i) =>
                    atoms[i]
                        .Where(atom =>
                            !vector.Numerator.Atoms.Contains(atom) || !vector.Denominator.Factors.Any(factor => factor.Base.Atoms.Contains(atom))
                        )
                        .ToArray()
            ),
        ];
        for (
            int lonely;
            (lonely = used.FindLastIndex(i => essential[i].Any(atom => !used.Exists(j => j != i && atoms[j].Contains(atom))))) >= 0;
            used.RemoveAt(lonely)
        )
        {
            if (lonely == used.Count - 1)
            {
                return null;
            }
        }

        return used;
    }

    private sealed class Row(Dictionary<PowerProduct, Element> entries, Element[] combination)
    {
        private PowerProduct? pivot;

        public Dictionary<PowerProduct, Element> Entries => entries;

        public Element[] Combination => combination;

        /// <summary>Picks an entry to divide by: one that no value of a parameter makes zero.</summary>
        public bool ChoosePivot()
        {
            pivot = entries
                .Where(entry => !entry.Value.IsParametric)
                .Sorted(
                    (a, b) =>
                        a.Value.IsRational != b.Value.IsRational
                            ? b.Value.IsRational.CompareTo(a.Value.IsRational)
                            : PowerProduct.Compare(a.Key, b.Key)
                )
                .FirstOrDefault()
                .Key;
            return pivot is not null;
        }

        public void Eliminate(Row other, Field field)
        {
            if (!entries.TryGetValue(other.pivot!, out Element? entry))
            {
                return;
            }

            Element factor = entry / other.Entries[other.pivot!];
            foreach (KeyValuePair<PowerProduct, Element> term in other.Entries)
            {
                field.Work.Spend(8);
                Element value = (entries.TryGetValue(term.Key, out Element? old) ? old : Element.Zero) - (factor * term.Value);
                if (field.IsZero(value))
                {
                    entries.Remove(term.Key);
                }
                else
                {
                    entries[term.Key] = value;
                }
            }

            combination = combination.Plus(other.Combination.Times(-factor));
        }
    }
}
