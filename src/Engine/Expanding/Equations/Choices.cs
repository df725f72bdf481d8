using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Words the choice between solutions, as values for <c>Near</c>.</summary>
internal static class Choices
{
    /// <summary>A list that cannot be complete shows at most so many.</summary>
    public const int MostListed = 4;

    /// <summary>A solution that so many terms do not single out is told by its closed form, or not at all.</summary>
    private const int MostTerms = 8;

    private const int FewestDecimals = 4;

    /// <summary>Above this, and below a thousandth, a decimal is no shorter or no clearer than the formula of a root.</summary>
    private const double LargestDecimal = 1e6;

    /// <summary>
    /// For each solution, the shortest <c>Near</c> that fits no other; a solution that differs only beyond all orders gets its first
    /// terms.
    /// </summary>
    public static string[] Separate(Tower tower, IReadOnlyList<Element> solutions) =>
        [.. solutions.Select(solution => Near(tower, solution, [.. solutions.Where(other => other != solution)])).Distinct()];

    public static string List(IEnumerable<string> choices) => string.Join(" or ", choices.Select(choice => $"Near = \"{choice}\""));

    public static RefusalException Several(string cause, string[] choices, SourceSpan span, string remark = "")
    {
        string message = $"{cause}; pick one with {(choices.Length == 0 ? "Near or Initial" : List(choices))}{remark}";
        return new(new Problem(ProblemId.SeveralSolutions, message, span) { Suggestions = choices });
    }

    public static RefusalException Several(Tower tower, SolutionSet solutions, SourceSpan span)
    {
        string[] choices = Separate(tower, solutions.Found);
        bool isCut = solutions.Gap is not null && choices.Length > MostListed;
        string remark = solutions switch
        {
            _ when isCut => "; there are more",
            { Obstacle: { } obstacle } => $"; there are more, without an expansion: {obstacle.Problem.Message}",
            { Gap: not null } => "; there may be more",
            _ => "",
        };
        string cause = solutions.HasFamily ? "some solutions have a free first coefficient" : "several solutions fit";
        return Several(cause, isCut ? [.. choices.Take(MostListed)] : choices, span, remark);
    }

    private static string Near(Tower tower, Element solution, Element[] others)
    {
        List<string> terms = [];
        Element sum = Element.Zero;
        bool Fits(PowerProduct bound) => others.Any(other => tower.IsBelow(other - sum, bound));
        foreach ((Element coefficient, PowerProduct monomial) in new Block(tower.Field, solution).Terms(PowerProduct.One).Take(MostTerms))
        {
            terms.Add(tower.Field.Text.Term(coefficient, monomial));
            sum += coefficient * Element.From(monomial);
            if (!Fits(monomial))
            {
                bool isDefined =
                    sum.Level is null
                    && !sum.IsParametric
                    && Dependencies.Closure([sum]).Any(atom => atom is ConstantAtom { Root: not null });
                bool isShort = isDefined && Math.Abs(tower.Constants.Approximate(sum)) is > 1000 / LargestDecimal and < LargestDecimal;
                return isShort ? Decimal(tower, sum, others) : Notation.Sum(terms);
            }
        }

        // A closed form, or a last term too small for any other solution, tells the rest apart.
        PowerProduct? gap = others
            .Select(other => tower.Field.Zeros.Dominant(other - solution)?.Monomial)
            .OfType<PowerProduct>()
            .Sorted(Scale.Compare)
            .FirstOrDefault();
        if (gap is null || (terms.Count == 0 && !Fits(PowerProduct.One)) || Dependencies.Closure([solution]).Any(atom => atom is SolutionAtom))
        {
            return Notation.Sum(terms);
        }

        string last = tower.Field.Text.Term(1, gap);
        return $"{(terms.Count == 0 ? "" : solution + " + ")}0*{(last.All(char.IsLetterOrDigit) ? last : $"({last})")}";
    }

    /// <summary>The limit, rounded to the fewest decimals that end in no zero and admit no other solution.</summary>
    private static string Decimal(Tower tower, Element limit, Element[] others)
    {
        for (int decimals = FewestDecimals; ; decimals++)
        {
            Rational unit = ((Rational)10).Pow(-decimals);
            Rational digits = ((tower.Constants.Numerics.Evaluate(limit, 256 + (4 * decimals)).Midpoint / unit) + new Rational(1, 2)).Floor();
            var near = new Approximation(digits * unit, PowerProduct.One, default) { Tolerance = unit };
            if (!(digits / 10).IsInteger && near.Admits(limit, tower) && !others.Any(other => near.Admits(other, tower)))
            {
                return IsolatedZero.Decimal(digits * unit, decimals);
            }
        }
    }
}
