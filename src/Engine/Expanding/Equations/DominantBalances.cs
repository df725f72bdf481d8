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
    private const long Allowance = 10_000_000;

    /// <summary>The terms of a balance that are tried in its place: log(x) + a*log(log(x)) + b has three.</summary>
    private const int MostTerms = 4;

    private readonly Approach approach = new(interpreter, isolation.Functions, side);
    private readonly Inversion inversion = new(interpreter);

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

        int bound = Changes(chain);
        if (parts.Count == 2)
        {
            solutions.With(Tower.AttemptOrAsk(Allowance, () => Balance(chain[0], chain[1])) is { } only ? [only] : []);
        }
        else
        {
            bound = FollowAll(chain, ImplicitSolver.AsEquation(interpreter, whole), solutions);
        }

        // The signs at the two ends differ if the bound is odd.
        if (solutions.Found.Count == 0 && bound % 2 == 1)
        {
            solutions.Obstacle = Tower.Refuse(
                ProblemId.Undecided,
                $"a solution tends to {side}, but its expansion was not found within the work allowed"
            );
        }

        int missing = bound - solutions.Found.Count;
        return missing == 0 ? solutions : solutions.Leave($"the terms allow more solutions that tend to {side} than were found", missing);
    }

    /// <summary>Follows the balances, neighbours first, and returns the least bound on the number of solutions.</summary>
    private int FollowAll(List<Part> chain, FormulaEquation equation, SolutionSet solutions)
    {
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

        return bound;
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
                (shape, value) = (shape - (Known.Literal(multiple) * pivot.Shape), value - (multiple * pivot.Value));
            }
        }

        _ = parts.Count > 0 ? Field.Lead(parts[0].Value) : null;
        return parts;
    }

    private int Sign(Part part) => Field.Sign(part.Weight) * Field.Sign(part.Value);

    private int Changes(List<Part> chain) => chain.Zip(chain.Skip(1), (a, b) => Sign(a) != Sign(b)).Count(changes => changes);

    private Element At(Formula formula, Element y) => interpreter.Evaluate(formula, RootIsolation.FrameAt(y));

    /// <summary>Where two terms cancel.</summary>
    private Element Balance(Part low, Part high)
    {
        Element target = -low.Weight / high.Weight;
        (Formula ratio, target) = high.Shape.DependsOnVariable() ? (high.Shape / low.Shape, target) : (low.Shape / high.Shape, 1 / target);
        try
        {
            return inversion.Solve(y => At(ratio, y), side, target, name) ?? throw inversion.Obstacle!;
        }
        catch (PrematureException)
        {
            // The tower can keep an atom whose equation a refusal cut short, and nothing beyond its first block can be read.
            throw Tower.Refuse(ProblemId.Undecided, $"a solution that tends to {side} could not be completed");
        }
    }

    /// <summary>
    /// A point where the higher term is about so many times the lower one in absolute value. It has finitely many terms if a few
    /// do it, since the atoms of an exact balance would burden all that follows.
    /// </summary>
    private Element Start(Part low, Part high, Element multiple)
    {
        var solver = new QuasiLinear(Tower);
        Element ratio = Tower.Abs(solver.FirstTerm(high.Value) / solver.FirstTerm(low.Value)),
            target = Tower.Abs(multiple * solver.FirstTerm(low.Weight) / solver.FirstTerm(high.Weight));
        Element Ratio(Element y) => Tower.Composition.Compose(ratio, y);
        Element exact = inversion.Solve(Ratio, Location.Infinity, target, name)!,
            sum = Element.Zero;
        foreach ((Element coefficient, PowerProduct monomial) in new Block(Field, exact).Terms(PowerProduct.One).Take(MostTerms))
        {
            sum += coefficient * Element.From(monomial);
            if (Tower.Growth(Tower.ExpLog.Log(target) - Tower.Composition.Compose(Tower.ExpLog.Log(ratio), sum)) < 0)
            {
                return side.From(sum);
            }
        }

        return side.From(exact);
    }

    /// <summary>
    /// Adds the solutions at the balance of two terms, and drops the terms between that are negligible there, since they then are
    /// so everywhere. Returns the exact number of solutions if all terms of the chain take part.
    /// </summary>
    private int? Follow(Part low, Part high, List<Part> chain, FormulaEquation equation, SolutionSet solutions)
    {
        Element start = Start(low, high, 1);
        if (chain.Count == 2)
        {
            solutions.With(Sign(low) == Sign(high) ? [] : Complete(equation, start));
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
        if (
            equals[0] != low
            || equals[^1] != high
            || equals.Zip(equals.Skip(1), (a, b) => Scale.Steepest(b.Order / a.Order)).Any(own => own != level)
        )
        {
            return null;
        }

        Formula Term(Part part) =>
            Known.Literal(Field.Expander.ConstantPart(shares[part]))
            * Builtins.Exp.Of(Known.Literal((part.Order / low.Order)[level].Value / (high.Order / low.Order)[level].Value) * new Variable());
        var edge = new Sum([.. equals.Select(Term)]);
        if (isolation.Zeros(edge, null, null) is not { Zeros: var logarithms })
        {
            return null;
        }

        Element[] simple = [.. logarithms.Where(s => Field.Lead(At(isolation.Derivative(edge), s)) is not null)];
        solutions.With(simple.SelectMany(s => Complete(equation, Start(low, high, Tower.Constants.Exp(s)))));
        return simple.Length == logarithms.Count && equals.Length == chain.Count ? simple.Length : null;
    }

    private Element[] Complete(FormulaEquation equation, Element start)
    {
        PowerProduct size = Field.Zeros.Dominant(start - (side.Point ?? Element.Zero))!.Value.Monomial;
        return new QuasiLinear(Tower).Refine(equation, start, size) is { } solution ? [solution] : [];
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

        if (Tower.AllowsWaves && terms is [var first, var second] && chain is [var low, var high] && low.Sign != high.Sign)
        {
            Element Ratio(Element y) => At(second.Shape / first.Shape, y);
            Element Inverted(Element y) => At(first.Shape / second.Shape, y);
            Element? wave = Tower.Attempt(Allowance, () => second.Shape.DependsOnVariable()
                ? inversion.Solve(Ratio, side, -first.Weight / second.Weight, name)
                : inversion.Solve(Inverted, side, -second.Weight / first.Weight, name));
            if (wave is not null)
            {
                return solutions.With([wave]);
            }
        }

        solutions.Obstacle = chain[0].Sign != chain[^1].Sign ? approach.Obstacle : null;
        return solutions.Obstacle is not null || chain.TrueForAll(part => part.Sign == chain[0].Sign) ? solutions : null;
    }

    /// <summary>A term, with the expansion of its shape and the dominant monomial of that.</summary>
    private sealed record Part(Element Weight, Formula Shape, Element Value, PowerProduct Order);
}
