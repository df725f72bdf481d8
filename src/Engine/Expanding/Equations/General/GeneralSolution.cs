using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>One family of solutions, as its caller wants it, with the names of its constants and the facts under which it is one.</summary>
internal sealed record FoundFamily<T>(T Result, string[] Constants, string Condition);

/// <summary>
/// Every family of solutions of an equation (van der Hoeven, "Calcul effectif avec des séries formelles", theorem 10). A field cannot take
/// an assumption back, so each path through the choices of first terms, under each case for the signs of constants, is followed in a field
/// of its own.
/// </summary>
internal static class GeneralSolution
{
    /// <summary>The most paths that are started; a parameter that can meet infinitely many resonances ends here.</summary>
    private const int MostPaths = 200;

    /// <summary>The families, in a fixed order.</summary>
    /// <param name="definition">The equation.</param>
    /// <param name="context">The budget, which all fields share.</param>
    /// <param name="finish">Makes the result for a family. A sign that it asks for splits the family too.</param>
    public static List<FoundFamily<T>> Of<T>(Definition definition, PlanningContext context, Func<Tower, Element, T> finish) =>
        Of(definition, context, definition.At.Side, finish);

    /// <summary>Whether some family on one side of the point has a free constant in its first term.</summary>
    public static bool HasFreeFirstTerm(Definition definition, PlanningContext context, int side) =>
        Of(definition, context, side, (tower, value) => Dependencies.Closure([new QuasiLinear(tower).FirstTerm(value)]))
            .Exists(
                family =>
                    family.Result.Exists(atom => atom is ConstantAtom { Kind: ConstantKind.Parameter } own && family.Constants.Contains(own.Name))
            );

    private static List<FoundFamily<T>> Of<T>(Definition definition, PlanningContext context, int side, Func<Tower, Element, T> finish)
    {
        HashSet<string> seen = [];
        int paths = 0;
        return [.. Explore([], []).Where(found => seen.Add(found.Text)).Select(found => found.Family)];

        List<(FoundFamily<T> Family, string Text)> Explore(int[] choices, CaseFact[] facts)
        {
            if (++paths > MostPaths)
            {
                const string Message = "the families split into too many cases to list; narrow the parameters in Assume, or the solutions with Near";
                throw new RefusalException(ProblemId.Undecided, Message, SourceSpan.Whole(Part.Text));
            }

            try
            {
                var path = new SearchPath(definition, context, side, choices, facts);
                try
                {
                    return Follow(path) is { } family ? [family] : [];
                }
                catch (OpenChoiceException open)
                {
                    return [.. Enumerable.Range(0, open.Count).SelectMany(choice => Explore([.. choices, choice], facts))];
                }
                catch (Exception question) when (question.IsOpenSign())
                {
                    throw path.Split(question);
                }
            }
            catch (OpenCaseException open) when (open.Depth == choices.Length)
            {
                // The choices since the constant arose may look different in each case, so they are made again.
                return [.. open.Cases.SelectMany(fact => Explore(choices, [.. facts, fact]))];
            }
        }

        (FoundFamily<T>, string)? Follow(SearchPath path)
        {
            if (path.Solve() is not { } value)
            {
                return null;
            }

            string[] constants = path.NameConstants();
            string condition = path.Condition();
            Tower tower = path.Tower;
            value = DefinitionExpander.Admit(tower, definition, value);

            // The order of all terms of a sum that ends is settled now; a series may have infinitely many cases, and has those of its first two.
            bool ends =
                value.Atoms.All(atom => atom.Level is null || atom is Scale or PhaseAtom)
                && value.Denominator.Factors.All(factor => Element.From(factor.Base).Level is null);
            string terms = string.Join(
                " + ",
                new Block(tower.Field, value)
                    .Terms(PowerProduct.One)
                    .Take(ends ? int.MaxValue : 2)
                    .Select(term => tower.Field.Text.Term(term.Coefficient, term.Monomial))
            );

            // Two paths lead to one family only through a Riccati equation, whose solutions may differ by what has no effect.
            return (new FoundFamily<T>(finish(tower, value), constants, condition), $"{terms} | {condition} | {path.Refinements}");
        }
    }
}
