using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

// A solution takes its first blocks from the expander, and the power series planner turns its residual into a recurrence for the others.
internal sealed partial class LevelLowering
{
    /// <summary>The head must pass every resonance and every cancellation in the linear part of the equation; it doubles up to this.</summary>
    private const int LongestHead = 64;

    /// <summary>The expander itself looks so far for the end of a linear equation's solution.</summary>
    private const int FarthestEnd = 2000;

    private readonly List<Atom> unknowns = [];

    private OffsetSeries Solution(SolutionAtom atom)
    {
        if (atom.Alias is { } finite)
        {
            return Of(finite);
        }

        NotTypedException.Unless(!outerUnknowns.Contains(atom), "its equation stretches the argument of the unknown, which leaves wide gaps");
        Exponent start = atom.Grid.Min;
        foreach (Exponent distance in atom.Grid.Starts.Select(point => point - start).Concat(atom.Grid.Steps))
        {
            _ = Count(distance);
        }

        Element residual = atom.Residual! / LeadOfBlockEquation(atom);
        int length = choices.Heads.TryGetValue(atom, out int chosen) ? chosen : 1;
        Series blocks = Field.Expander.Expand(atom, 1);
        Element[] head = [.. Enumerable.Range(0, length).Select(n => blocks[start + Step.Times(n)])];
        LinearNode unknown = series.Declare("the solution of an equation", true, head);
        unknown.Name = "solution";
        unknown.Caption = _ => new Typeset(Caption(atom, start), Tightness.Sum);
        OffsetSeries value = powers[PowerProduct.Of(atom, 1)] = new OffsetSeries(start, unknown);
        unknowns.Add(atom);
        try
        {
            _ = new FixedPoints(series) { Finish = SolveBlocks }.Solve([Of(residual).Series], [unknown]);
        }
        catch (DeclinedException)
        {
            NotTypedException.Unless(length < LongestHead, "the equation of a solution does not turn into a recurrence");
            choices.Heads[atom] = 2 * length;
            throw new RestartException(choices);
        }

        unknowns.Remove(atom);
        NotTypedException.Unless(atom.Right is null || !MayEnd(unknown), NotTypedException.MayEnd);
        return value;
    }

    /// <summary>
    /// A block of a differential equation's solution solves a flatter equation. That one must have constant coefficients, up to the factor
    /// that is returned, and its indicial polynomial must have a rational multiple.
    /// </summary>
    private Element LeadOfBlockEquation(SolutionAtom atom)
    {
        if (DominantPart.Of(atom.Operator)?.At(atom.Grid.Min) is not { Parts: [(null, { Length: > 1 } coefficients)] })
        {
            return Element.One;
        }

        Element lead = coefficients[^1];
        for (int i = 0; i < coefficients.Length; i++)
        {
            Element ratio = coefficients[i] / lead / Step.Value.Pow(coefficients.Length - 1 - i);
            NotTypedException.Unless(ratio.Level is null, NotTypedException.NewGenerators);
            bool isQuadratic = ratio.Atoms.All(other => other is ConstantAtom { IsPrime: true } or ConstantAtom { Kind: ConstantKind.ImaginaryUnit });
            NotTypedException.Unless(isQuadratic, "each block of a solution brings a new denominator");
        }

        return lead.Level is null ? Element.One : lead;
    }

    /// <summary>What a solution is, for a comment: its formula, or else its equation, in which D is the derivation of its level.</summary>
    private string Caption(SolutionAtom atom, Exponent start)
    {
        if (Meaning(Level.Term(-start, atom)) is { } formula)
        {
            return formula;
        }

        string label = atom.Label?.Invoke() ?? "";
        if (label.Length > 0 && start.IsZero)
        {
            return label;
        }

        Atom[] jets = [.. atom.Residual!.Atoms.Where(other => Dependencies.JetOf(other).Root == atom).Append(atom).Distinct()];
        AtomSpelling?[] own = Array.ConvertAll(jets, jet => jet.Spelling);
        foreach (Atom jet in jets)
        {
            var name = new Typeset(Enumerable.Range(0, Dependencies.JetOf(jet).Order).Aggregate("y", (inner, _) => $"D({inner})"), Tightness.Atom);
            jet.Spelling = new AtomSpelling(name, name);
        }

        try
        {
            string equation = label.Length > 0 ? "y = " + label : Printer.Abridge(atom.Residual) + " = 0";
            string derivation = label.Length == 0 && jets.Length > 1 ? $" and D = b*d/db for b = {Printer.Abridge(Level)}" : "";
            return $"{Printer.Abridge(Level.Term(-start, atom))}, where {equation}{derivation}";
        }
        finally
        {
            Enumerable.Range(0, jets.Length).ToList().ForEach(i => jets[i].Spelling = own[i]);
        }
    }

    /// <summary>Where a block depends on its own derivatives, puts the kernel that solves for it between the unknown and its recurrence.</summary>
    private void SolveBlocks(LinearNode unknown)
    {
        ILookup<bool, Summand> parts = unknown.Summands!.ToLookup(s => s is { Node: HeldNode, Lag: 0 });
        Summand[] rest = [.. parts[false].Select(s => s.Node is HeldNode held ? s with { Node = held.Held } : s)];
        unknown.Summands = [.. rest];
        if (!takenAsConstant.TrueForAll(IsConstant))
        {
            choices.DerivesUnknowns = true;
            throw new RestartException(choices);
        }

        ILookup<int, Summand> byOrder = parts[true].ToLookup(s => ((HeldNode)s.Node).Held.Jet.Order, s => s with { Node = Ones() });
        if (byOrder.Count == 0)
        {
            return;
        }

        bool isNilpotent =
            parts[true].All(s => s.Scale.Level is null && ((HeldNode)s.Node).Held.Jet.Root == unknown) && ConstantsOf(unknown).All(IsLoweredByD);
        NotTypedException.Unless(isNilpotent, NotTypedException.NewGenerators);
        Element[] zeros = Array.ConvertAll(unknown.Head, _ => Element.Zero);
        SeriesNode[] weights =
        [
            .. Enumerable
                .Range(1, byOrder.Max(group => group.Key))
                .Select(order => series.Linear("the weight of a block's own derivative", zeros, [.. Summand.Collect(byOrder[order])])),
        ];
        SeriesNode right = Named("right", series.Linear("what the earlier blocks give to the next", zeros, rest));
        var solved = new BlockSolutionNode(series.NextId(), right, weights, this) { IsOpen = true, Name = "blocks" };
        unknown.Summands = [new(RationalFunction.One, solved, 0)];
    }

    /// <summary>Whether a value is a polynomial in atoms whose derivatives are constant, such as log X at the level of X.</summary>
    private bool IsLoweredByD(Element value) =>
        value.Denominator.Factors.All(factor => factor.Base.Atoms.All(atom => atom.Level is null))
        && value.Numerator.Terms.SelectMany(term => term.Product.Factors).All(factor =>
            factor.Atom.Level is null || (factor.Exponent is { IsInteger: true, Sign: > 0 } && Derive(factor.Atom).Level is null)
        );

    /// <summary>A linear recurrence can come to an end only where one of its weights vanishes.</summary>
    private bool MayEnd(LinearNode unknown)
    {
        Summand[] own = [.. unknown.Summands!.Where(s => s.Node == unknown)];
        int root = own.Select(s => s.Weight.Numerator.PastIntegerRoots()).DefaultIfEmpty().Max();
        if (root <= unknown.Head.Length || !SeriesNode.Closure([unknown]).TrueForAll(node => node is LinearNode))
        {
            return false;
        }

        return root > FarthestEnd || Enumerable.Range(root, own.Max(s => s.Lag)).All(n => unknown.Require(n, series.Work).IsSyntacticZero);
    }
}
