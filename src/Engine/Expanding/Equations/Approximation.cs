using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>What <c>Near</c> or <c>Initial</c> say of a solution: it is Start + o(Bound).</summary>
internal sealed record Approximation(Element Start, PowerProduct Bound, SourceSpan Span)
{
    private const int MostTerms = 200;

    /// <summary>The conditions of an equation, the finest first.</summary>
    public static Approximation[] Of(Interpreter interpreter, Definition definition, Location home)
    {
        Element x = home.From(interpreter.Tower.Field.X);
        List<Approximation> conditions = [];
        conditions.AddRange(definition.Near is { } near ? [interpreter.Within(near.Span, () => FromNear(interpreter, near, x))] : []);
        conditions.AddRange(definition.Initial.Count > 0 ? [FromInitial(interpreter, definition.Initial, home, x)] : []);
        return conditions.Sorted((a, b) => Scale.Compare(a.Bound, b.Bound));
    }

    /// <summary>For each solution, the shortest <c>Near</c> that fits no other; a solution that differs only beyond all orders gets its first terms.</summary>
    public static string[] Separate(Tower tower, IReadOnlyList<Element> solutions) =>
        [
            .. solutions
                .Select(solution =>
                {
                    List<string> terms = [];
                    Element sum = Element.Zero;
                    bool Fits(PowerProduct bound) => solutions.Any(other => other != solution && tower.IsBelow(other - sum, bound));
                    foreach ((Element coefficient, PowerProduct monomial) in new Block(tower.Field, solution).Terms(PowerProduct.One).Take(8))
                    {
                        terms.Add(tower.Field.Text.Term(coefficient, monomial));
                        sum += coefficient * Element.From(monomial);
                        if (!Fits(monomial))
                        {
                            return Notation.Sum(terms);
                        }
                    }

                    // A closed form, or a last term too small for any other solution, tells the rest apart.
                    PowerProduct? gap = solutions
                        .Where(other => other != solution)
                        .Select(other => tower.Field.Zeros.Dominant(other - solution)?.Monomial)
                        .OfType<PowerProduct>()
                        .Sorted(Scale.Compare)
                        .FirstOrDefault();
                    return gap is null || (terms.Count == 0 && !Fits(PowerProduct.One)) ? Notation.Sum(terms)
                        : Dependencies.Closure([solution]).Any(atom => atom is SolutionAtom) ? Notation.Sum(terms)
                        : $"{(terms.Count == 0 ? "" : solution + " + ")}0*{Bracket(tower.Field.Text.Term(1, gap))}";
                })
                .Distinct(),
        ];

    public bool Admits(Element solution, Tower tower) => tower.IsBelow(solution - Start, Bound);

    private static string Bracket(string text) => text.All(char.IsLetterOrDigit) ? text : $"({text})";

    private static Approximation FromNear(Interpreter interpreter, Formula near, Element x)
    {
        Tower tower = interpreter.Tower;
        var frame = new Frame(x);
        Element value = interpreter.Evaluate(near, frame);

        // A written zero coefficient, as in 1 + 0/x, counts as a term.
        List<PowerProduct> sizes =
        [
            .. (near is Sum ? near.Operands : [near])
                .Select(term => term is Product ? new Product([.. term.Operands.Where(factor => factor is not Number { Value.IsZero: true })]) : term)
                .Select(term => tower.Field.Zeros.Dominant(interpreter.Evaluate(term, frame))?.Monomial ?? PowerProduct.One),
        ];
        if (
            value.Denominator.Factors.All(factor => factor.Base.Atoms.All(atom => atom.Level is null))
            && value.Atoms.All(atom => atom.Level is null || atom is Scale)
        )
        {
            sizes.AddRange(value.Numerator.Terms.Select(term => term.Product.Where(atom => atom is Scale)));
        }

        PowerProduct bound = sizes.Sorted(Scale.Compare)[0];
        (Element Coefficient, PowerProduct Monomial)[] terms =
        [
            .. new Block(tower.Field, value).Terms(PowerProduct.One).TakeWhile(term => Scale.Compare(term.Monomial, bound) >= 0).Take(MostTerms),
        ];
        return new Approximation(
            terms.Length < MostTerms ? ElementSum.Of(terms.Select(term => term.Coefficient * Element.From(term.Monomial))) : value,
            bound,
            near.Span
        );
    }

    private static Approximation FromInitial(Interpreter interpreter, IReadOnlyList<InitialCondition> conditions, Location home, Element x)
    {
        Field field = interpreter.Tower.Field;
        Element sum = Element.Zero;
        foreach (InitialCondition condition in conditions)
        {
            if (home.Point is null || !field.IsZero(interpreter.Constant(condition.Point) - home.Point))
            {
                throw new RefusalException(ProblemId.BadProperty, "an initial condition must be taken at the point of the expansion", condition.Span);
            }

            sum +=
                interpreter.Constant(condition.Value)
                * (x - home.Point).Pow(condition.Order)
                / (Rational)SpecialValues.Factorial(condition.Order, field.Work);
        }

        return new Approximation(
            sum,
            PowerProduct.Of(field.X, -conditions.Max(condition => condition.Order)),
            conditions[0].Span with
            {
                Start = 0,
                Length = -1,
            }
        );
    }
}
