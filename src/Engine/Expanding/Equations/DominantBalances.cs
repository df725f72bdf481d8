using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The solutions of a separated equation that tend to one place from one side. There the shapes have expansions, and so obey
/// Descartes' rule: ordered by growth, the terms have at least as many changes of sign as the equation has solutions.
/// Balances of two terms find solutions, and the search is complete when it has reached that bound.
/// </summary>
internal sealed class DominantBalances(Interpreter interpreter, RootIsolation isolation, Location side, Func<string> name)
{
    /// <summary>The work allowed for following one balance, which may lead nowhere.</summary>
    private const long Allowance = 4_000_000;

    private readonly Approach approach = new(interpreter, isolation.Functions, side);
    private readonly Inversion inversion = new(interpreter);

    /// <summary>Whether the terms differ exponentially, so that the first term of a balance is too rough a start.</summary>
    private bool isSteep;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <param name="terms">The terms, by falling weight.</param>
    /// <param name="whole">Their sum.</param>
    public SolutionSet? Solutions(IReadOnlyList<SeparatedTerm> terms, Formula whole)
    {
        if (terms.Any(term => approach.Expansion(term.Shape) is null))
        {
            return WithoutExpansions(terms, whole);
        }

        List<Part> parts = Eliminate(terms);
        if (parts.Count == 0)
        {
            return null;
        }

        // A term with a smaller weight and a smaller shape than another counts for nothing, nor does its derivative.
        List<Part> chain = [.. parts.Where((part, i) => parts.Take(i).All(earlier => Scale.Compare(earlier.Order, part.Order) < 0))];
        var solutions = new SolutionSet(Field);
        if (chain.Count == 1 || Changes(chain) == 0)
        {
            return solutions;
        }

        if (parts.Count == 2)
        {
            return solutions.With([Balance(chain[0], chain[1], 1)]);
        }

        isSteep = parts.Any(part => part.Order.Factors.Any(factor => factor.Atom is Scale { Depth: < 0 }));
        FormulaEquation equation = ImplicitSolver.AsEquation(interpreter, whole);
        (Part Low, Part High)[] pairs = [.. Enumerable.Range(1, chain.Count - 1).SelectMany(span => chain.Zip(chain.Skip(span), (a, b) => (a, b)))];
        int bound = Changes(chain);
        foreach ((Part low, Part high) in pairs)
        {
            if (solutions.Found.Count < bound && chain.Contains(low) && chain.Contains(high))
            {
                int? exact = Tower.AttemptOrAsk(Allowance, () => Follow(low, high, chain, equation, solutions));
                bound = Math.Min(bound, exact ?? Changes(chain));
            }
        }

        return solutions.Found.Count == bound ? solutions : solutions.Leave($"two solutions that tend to {side} may be too close to tell apart");
    }

    /// <summary>Gaussian elimination on the dominant monomials of the shapes, which keeps those of the weights.</summary>
    private List<Part> Eliminate(IReadOnlyList<SeparatedTerm> terms)
    {
        List<Part> parts = [];
        foreach ((Element weight, Formula written) in terms)
        {
            (Formula shape, Element value) = (written, approach.Expansion(written)!);
            while (Field.Zeros.Dominant(value) is var (lead, monomial))
            {
                int index = parts.FindIndex(part => part.Order.Equals(monomial));
                if (index < 0)
                {
                    parts.Add(new Part(weight, shape, value, monomial));
                    break;
                }

                Part pivot = parts[index];
                Element multiple = lead / Field.Lead(pivot.Value)!.Value.Coefficient;
                parts[index] = pivot with { Weight = pivot.Weight + (multiple * weight) };
                (shape, value) = (shape - (RationalForm.Constant(multiple) * pivot.Shape), value - (multiple * pivot.Value));
            }
        }

        _ = parts.Count > 0 ? Field.Lead(parts[0].Value) : null;
        return parts;
    }

    private int Sign(Part part) => Field.Sign(part.Weight) * Field.Sign(part.Value);

    private int Changes(List<Part> chain) => chain.Zip(chain.Skip(1), (a, b) => Sign(a) != Sign(b)).Count(changes => changes);

    private Element At(Formula formula, Element y) => interpreter.Evaluate(formula, new Frame(y));

    /// <summary>Where the higher term is so many times the lower one in absolute value.</summary>
    private Element Balance(Part low, Part high, Element multiple)
    {
        Element target = Sign(low) * Sign(high) * multiple * low.Weight / high.Weight;
        (Formula ratio, target) = high.Shape.DependsOnVariable() ? (high.Shape / low.Shape, target) : (low.Shape / high.Shape, 1 / target);
        return inversion.Solve(y => At(ratio, y), side, target, name) ?? throw inversion.Obstacle!;
    }

    /// <summary>
    /// Adds the solutions at the balance of two terms, and drops the terms between that are negligible there, since they then are
    /// so everywhere. Returns the exact number of solutions if all terms of the chain take part.
    /// </summary>
    private int? Follow(Part low, Part high, List<Part> chain, FormulaEquation equation, SolutionSet solutions)
    {
        Element start = Balance(low, high, 1);
        if (chain.Count == 2)
        {
            solutions.With(Complete(equation, start));
            return null;
        }

        Element unit = low.Weight * At(low.Shape, start);
        Dictionary<Part, Element> shares = chain.ToDictionary(part => part, part => part.Weight * At(part.Shape, start) / unit);
        bool IsBetween(Part part) => Scale.Compare(low.Order, part.Order) < 0 && Scale.Compare(part.Order, high.Order) < 0;
        chain.RemoveAll(part => IsBetween(part) && Tower.Growth(shares[part]) < 0);
        if (chain.Any(part => Tower.Growth(shares[part]) > 0))
        {
            return null;
        }

        Part[] equals = [.. chain.Where(part => Tower.Growth(shares[part]) == 0)];
        if (equals.Length == 2)
        {
            solutions.With(Sign(low) == Sign(high) ? [] : Complete(equation, start));
            return null;
        }

        // Where the higher term is t times as large, each other one is a power of t times as large.
        Scale level = Scale.Steepest(high.Order / low.Order)!;
        if (equals[0] != low || equals[^1] != high || equals.Any(part => part != low && Scale.Steepest(part.Order / low.Order) != level))
        {
            return null;
        }

        Formula Term(Part part) =>
            RationalForm.Constant(Field.Expander.ConstantPart(shares[part]))
            * Builtins.Exp.Of(RationalForm.Constant((part.Order / low.Order)[level].Value / (high.Order / low.Order)[level].Value) * new Variable());
        var edge = new Sum([.. equals.Select(Term)]);
        if (isolation.Zeros(edge, null, null) is not { Zeros: var logarithms })
        {
            return null;
        }

        Element[] simple = [.. logarithms.Where(s => Field.Lead(At(isolation.Derivative(edge), s)) is not null)];
        solutions.With(simple.SelectMany(s => Complete(equation, Balance(low, high, Tower.Constants.Exp(s)))));
        return simple.Length == logarithms.Count && equals.Length == chain.Count ? simple.Length : null;
    }

    /// <summary>Newton's method from a balance; first from its first term, which spares the atoms of the rest.</summary>
    private Element[] Complete(FormulaEquation equation, Element start)
    {
        var solver = new QuasiLinear(Tower);
        Element point = side.Point ?? Element.Zero;
        PowerProduct size = Field.Zeros.Dominant(start - point)!.Value.Monomial;
        Element[] starts = isSteep ? [start] : [point + solver.FirstTerm(start - point), start];
        return [.. starts.Distinct().Select(y => Tower.Attempt(Allowance / 2, () => solver.Refine(equation, y, size))).OfType<Element>().Take(1)];
    }

    /// <summary>
    /// Where a shape oscillates, its envelope may still show that it is negligible. A solution that the signs prove to exist
    /// is an obstacle, since the equation cannot be expanded at it.
    /// </summary>
    private SolutionSet? WithoutExpansions(IReadOnlyList<SeparatedTerm> terms, Formula whole)
    {
        var solutions = new SolutionSet(Field);
        Envelope[] envelopes = [.. terms.Select(term => approach.Eventual(term.Shape))];
        if (approach.Obstacle!.Problem.Id == ProblemId.Undefined)
        {
            // Only the case that is taken need be real.
            return whole.Any(node => node.Is(Builtins.IfPositive)) && approach.Oscillates ? null : solutions;
        }

        List<(PowerProduct Order, int Sign)> chain = [];
        foreach ((SeparatedTerm term, Envelope envelope) in terms.Zip(envelopes, (term, envelope) => (term, envelope)))
        {
            if (!envelope.IsBounded || chain.TrueForAll(earlier => Scale.Compare(earlier.Order, envelope.Monomial) < 0))
            {
                int sign = approach.Expansion(term.Shape) is { } value ? Field.Sign(value) : envelope.Factor.Sign;
                chain.Add((envelope.Monomial, envelope.IsBounded ? sign * Field.Sign(term.Weight) : 0));
            }
        }

        if (chain.Exists(part => part.Sign == 0))
        {
            return null;
        }

        solutions.Obstacle = chain[0].Sign != chain[^1].Sign ? approach.Obstacle : null;
        return solutions.Obstacle is not null || chain.TrueForAll(part => part.Sign == chain[0].Sign) ? solutions : null;
    }

    /// <summary>A term, with the expansion of its shape and the dominant monomial of that.</summary>
    private sealed record Part(Element Weight, Formula Shape, Element Value, PowerProduct Order);
}
