using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>One term w(x) f(y) of an equation.</summary>
internal sealed record SeparatedTerm(Element Weight, Formula Shape);

/// <summary>
/// The equation that a sum of terms w(x) f(y) is zero. Once the weights have distinct orders, a solution tends to infinity, to a
/// singular point of some f, or to a zero of the f with the largest weight; each of those places is then searched.
/// </summary>
internal sealed class SeparatedEquation
{
    /// <summary>Where the places are infinitely many, those within the first of these distances that can be isolated are searched.</summary>
    private static readonly int[] Windows = [8, 2];

    /// <summary>A search that cannot be complete ends at one more solution than a message lists.</summary>
    private const int Enough = Choices.MostListed + 1;

    private readonly Interpreter interpreter;
    private readonly RootIsolation isolation;
    private readonly Func<string> name;
    private readonly Formula whole;
    private readonly SeparatedTerm[] terms;

    public SeparatedEquation(Interpreter interpreter, RootIsolation isolation, Polynomial sum, Func<string> name)
    {
        (this.interpreter, this.isolation, this.name) = (interpreter, isolation, name);
        whole = RationalForm.Write(Element.From(sum));
        List<(Element Weight, Element Shape)> reduced = [];
        foreach ((PowerProduct product, Polynomial coefficient) in sum.Collect(RationalForm.IsOpaque).OrderBy(term => term.Coefficient.Terms.Length))
        {
            // Gaussian elimination on the dominant monomials of the weights.
            Element weight = Element.From(coefficient);
            while (Field.Zeros.Dominant(weight) is var (lead, monomial))
            {
                int index = reduced.FindIndex(other => Field.Zeros.Dominant(other.Weight)!.Value.Monomial.Equals(monomial));
                if (index < 0)
                {
                    // A single term is taken as its monomial, so that no parameter in it is divided by.
                    bool isSingle = (weight - (lead * Element.From(monomial))).IsSyntacticZero;
                    reduced.Add((isSingle ? Element.From(monomial) : Tower.Divide(weight, lead), lead * Element.From(product)));
                    break;
                }

                reduced[index] = (reduced[index].Weight, reduced[index].Shape + (lead * Element.From(product)));
                weight -= lead * reduced[index].Weight;
            }
        }

        terms =
        [
            .. reduced
                .Sorted((a, b) => Scale.Compare(Field.Zeros.Dominant(b.Weight)!.Value.Monomial, Field.Zeros.Dominant(a.Weight)!.Value.Monomial))
                .Select(term => new SeparatedTerm(term.Weight, RationalForm.Write(term.Shape))),
        ];
    }

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The solutions; at least those that an approximation admits.</summary>
    public SolutionSet Solutions(Approximation? near)
    {
        var solutions = new SolutionSet(Field);
        if (near is { Tolerance: { } tolerance })
        {
            Element[]? close = Places(near.Start.Rational - tolerance, near.Start.Rational + tolerance);
            return close is null ? solutions.Leave("the limits of the solutions could not be isolated") : Search(close, solutions);
        }

        if (near?.Destination(Tower) is { } destination)
        {
            return destination.Point is { } point ? Search([point], solutions) : SearchSide(destination, solutions);
        }

        Element[]? places = Places(null, null);
        foreach (int window in places is null ? Windows : [])
        {
            places ??= Places(-window, window)?.Sorted((a, b) => Tower.Constants.SampleSign(a.Pow(2) - b.Pow(2)));
            solutions.Leave("the points that a solution may tend to are infinitely many, or could not be isolated");
        }

        SearchSide(Location.Infinity, solutions);
        Search(places ?? Evident(solutions), solutions);
        return SearchSide(new Location(null, -1), solutions);
    }

    /// <summary>
    /// The zeros of the first shape that need no isolation. If its signs beside one of them and at infinity show another, that is an
    /// obstacle.
    /// </summary>
    private Element[] Evident(SolutionSet solutions)
    {
        Formula first = terms[0].Shape;
        Element[] zeros = [.. isolation.EvidentZeros(first)];
        int Sign(Element? point, int side) =>
            Tower.Attempt(
                Work.DefaultLimit / 50,
                () => new Approach(interpreter, isolation.Functions, new Location(point, side)).Expansion(first) is { } value ? Field.Sign(value) : 0
            );
        if (zeros is [var only] && isolation.Breaks(first, null, null) is [] && new[] { -1, 1 }.Any(side => Sign(only, side) * Sign(null, side) < 0))
        {
            solutions.Obstacle = Tower.Refuse(
                ProblemId.Undecided,
                "a solution tends to a constant that depends on the parameters and has no closed form"
            );
        }

        return zeros;
    }

    private Element[]? Places(Rational? lower, Rational? upper)
    {
        Formula first = terms[0].Shape;
        return isolation.Breaks(new Sum([.. terms.Select(term => term.Shape)]), lower, upper) is { } breaks
            && isolation.Zeros(first, lower, upper) is { } zeros
            ? [.. zeros.Zeros.Concat(breaks).Distinct()]
            : null;
    }

    private SolutionSet Search(Element[] points, SolutionSet solutions)
    {
        foreach (Element point in points.TakeWhile(_ => solutions.Gap is null || solutions.Found.Count < Enough))
        {
            bool isRegular = IsRegular(point);
            Element? value = isRegular ? isolation.ValueAt(terms[0].Shape, point) : null;
            if (isRegular && (value is null || Field.Lead(value) is not null))
            {
                continue;
            }

            if (terms.All(term => isolation.ValueAt(term.Shape, point) is { } own && Field.IsZero(own)))
            {
                solutions.Add(point);
            }

            if (terms.Length == 1 && isRegular)
            {
                continue;
            }

            // At a simple zero, the implicit function theorem gives one solution.
            if (isRegular && Field.Lead(isolation.ValueAt(isolation.Derivative(terms[0].Shape), point)!) is not null)
            {
                solutions.Add(new QuasiLinear(Tower).Complete(ImplicitSolver.AsEquation(interpreter, whole), point));
                continue;
            }

            SearchSide(new Location(point, -1), solutions);
            SearchSide(new Location(point, 1), solutions);
        }

        return solutions;
    }

    /// <summary>Whether every term is analytic at a point, or else not real anywhere near it.</summary>
    private bool IsRegular(Element point)
    {
        Formula[] nodes = [.. terms.SelectMany(term => term.Shape.Nodes()).Where(node => node.DependsOnVariable())];
        return !nodes.Any(node => node is Operator or Formulas.Binding or Reference)
            && nodes.SelectMany(node => node.Singularities())
                .All(guard => isolation.ValueAt(guard, point) is { } value && Field.Lead(value) is not null)
            && terms.All(term => isolation.ValueAt(term.Shape, point) is not null);
    }

    private SolutionSet SearchSide(Location side, SolutionSet solutions)
    {
        SolutionSet? found = Tower.AttemptOrAsk(Work.DefaultLimit / 2, () =>
            new DominantBalances(interpreter, isolation, side, name).Solutions(terms, whole)
        );
        return found is null ? solutions.Leave($"the solutions that tend to {side} could not be counted") : solutions.With(found, y => y);
    }
}
