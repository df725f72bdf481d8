using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>
/// Turns implicit equations into recursive ones. Coefficient n of an equation is a sum of coefficients of nodes.
/// The summands that read furthest into the unknown are replaced by their definitions, until only the unknown itself
/// reads so far: then L(n) y(n) is a sum of what is known, and L is the indicial polynomial. In a system, a later
/// equation substitutes the earlier unknowns like any other node, which is Gaussian elimination.
/// </summary>
internal sealed class FixedPoints(SeriesField field)
{
    /// <summary>An index below all others: what holds from here on holds always.</summary>
    public const int Always = -Never;

    private const int StepLimit = 2000;
    private const int Never = int.MaxValue / 2;

    /// <summary>Receives each unknown as soon as it has its recurrence, before any coefficient is computed from that.</summary>
    public Action<LinearNode>? Finish { get; init; }

    /// <summary>
    /// Defines the unknowns so that every equation is zero, in the only way that continues their heads; declined if
    /// the heads are too short to show that, or wrong. Equation i is first solved for unknown i.
    /// </summary>
    /// <returns>For each equation, its unknown and the offset d such that the equation's term in t^(m + d) gives coefficient m.</returns>
    public List<(LinearNode Unknown, int Offset)> Solve(IReadOnlyList<Laurent> equations, IReadOnlyList<LinearNode> unknowns)
    {
        List<LinearNode> open = [.. unknowns];
        List<(LinearNode Unknown, int Offset)> solved = [];
        foreach (Laurent equation in equations)
        {
            SeriesNode node = field.Store(equation, equation.Floor);
            (LinearNode Unknown, int? Lag) choice = open.Select(unknown => (unknown, Lag: Isolate(node, unknown)))
                .FirstOrDefault(c => c.Lag is not null);
            solved.Add((choice.Unknown, equation.Floor + (choice.Lag ?? throw new DeclinedException())));
            open.Remove(choice.Unknown);
            Finish?.Invoke(choice.Unknown);
        }

        // The recurrences make the later coefficients of the equations vanish; the heads must do so for the first.
        DeclinedException.Unless(open.Count == 0);
        foreach ((Laurent equation, (LinearNode unknown, int offset)) in equations.Zip(solved, (equation, pair) => (equation, pair)))
        {
            for (int power = equation.Floor; power < unknown.Head.Length + offset; power++)
            {
                DeclinedException.Unless(SeriesField.IsZero(field.Coefficient(equation, power)));
            }
        }

        return solved;
    }

    /// <summary>Defines the unknown by the equation and returns the lag of its coefficient there, or null if that fails.</summary>
    private int? Isolate(SeriesNode equation, LinearNode unknown)
    {
        List<Summand> sum = [new(RationalFunction.One, equation, 0)];
        var delays = new Dictionary<SeriesNode, int> { [unknown] = 0 };

        // The sum equals coefficient n of the equation for all n from this on.
        int validFrom = Always;
        for (int step = 0; step < StepLimit && sum.Count > 0; step++)
        {
            field.Work.Spend(20 * sum.Count);
            Measure(sum.Select(s => s.Node), delays);
            int least = sum.Min(s => s.Lag + delays[s.Node]);
            if (least > Never / 2)
            {
                return null;
            }

            Summand? next = sum.Where(s => s.Node != unknown && s.Lag + delays[s.Node] == least).OrderByDescending(s => s.Node.Id).FirstOrDefault();
            if (next is null)
            {
                return Define(unknown, sum, least, validFrom) ? least : null;
            }

            if (next.Node.Unfold(field, node => delays[node]) is not { } definition)
            {
                return null;
            }

            validFrom = Math.Max(validFrom, definition.From + next.Lag);
            sum = Summand.Collect(sum.Where(s => !ReferenceEquals(s, next)).Concat(next.Substitute(definition.Sum)));
        }

        return null;
    }

    private static bool Define(LinearNode unknown, List<Summand> sum, int lag, int validFrom)
    {
        // The roots of the indicial polynomial are known only if it is a constant times a rational one, or its conjugates make it so.
        while (sum.FindAll(s => s.Node == unknown && s.Lag == lag) is { Count: > 1 } tops && Conjugate(tops) is { } conjugate)
        {
            sum = Summand.Collect(conjugate.SelectMany(c => sum.Select(s => s with { Weight = s.Weight * c.Weight, Scale = s.Scale * c.Scale })));
        }

        if (sum.FindAll(s => s.Node == unknown && s.Lag == lag) is not [var top] || SeriesField.IsZero(top.Scale))
        {
            return false;
        }

        RationalFunction indicial = top.Weight.Translate(lag);
        if (Math.Max(validFrom - lag, indicial.Numerator.PastIntegerRoots()) > unknown.Head.Length)
        {
            return false;
        }

        var quotient = new Summand(-RationalFunction.One / indicial, unknown, -lag) { Scale = 1 / top.Scale };
        unknown.Summands = [.. quotient.Substitute(sum.Where(s => !ReferenceEquals(s, top)))];
        return true;
    }

    /// <summary>The same summands with the opposite sign of one square root of a prime, or of -1; null if their scales hold anything else.</summary>
    private static Summand[]? Conjugate(List<Summand> summands)
    {
        static bool IsRoot((Atom Atom, Exponent Exponent) power) =>
            ComplexConstants.IsUnit(power.Atom) || (power.Atom is ConstantAtom { IsPrime: true } && power.Exponent + power.Exponent == 1);
        if (!summands.TrueForAll(s => s.Scale.Denominator.IsOne && s.Scale.Numerator.Terms.All(term => term.Product.Factors.All(IsRoot))))
        {
            return null;
        }

        Atom root = summands.SelectMany(s => s.Scale.Atoms).First();
        return [.. summands.Select(s => s with { Scale = s.Scale.Map(atom => atom == root, (_, power) => -root.Pow(power)) })];
    }

    /// <summary>Adds the delays of new nodes: coefficient n reads the unknown up to n minus the delay, a shortest path.</summary>
    private void Measure(IEnumerable<SeriesNode> roots, Dictionary<SeriesNode, int> delays)
    {
        List<SeriesNode> fresh = [.. SeriesNode.Closure(roots.Where(node => !delays.ContainsKey(node))).Where(node => !delays.ContainsKey(node))];
        fresh.ForEach(node => delays[node] = Never);
        for (bool changed = true; changed;)
        {
            changed = false;
            field.Work.Spend(5 * fresh.Count);
            foreach (SeriesNode node in fresh)
            {
                int delay = node
                    .Edges.Where(edge => delays[edge.Node] != Never)
                    .Select(edge => edge.Lag + delays[edge.Node])
                    .DefaultIfEmpty(Never)
                    .Min();
                changed |= delay < delays[node];
                delays[node] = delay;
            }
        }
    }
}
