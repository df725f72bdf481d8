using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The solutions of a homogeneous linear differential equation, or of a recurrence with whole steps. Each starts as exp ∫w for a
/// solution w of the Riccati equation, or as a product of ratios y(X + 1)/y; over the complex numbers they form a basis.
/// </summary>
internal sealed class LinearBasis(Interpreter interpreter, bool isComplex)
{
    /// <summary>The longest step of a recurrence, and so the highest degree of its characteristic polynomial.</summary>
    private const int LongestStep = 16;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The number of independent solutions; null for any other kind of operator.</summary>
    public int? Order(LinearOperator linear) => (linear.IsDifferential ? linear.Coefficients.Count() : Recurrence(linear)?.Length) - 1;

    /// <summary>The first terms, each a monomial times a wave of modulus 1, largest first; null for any other kind of operator.</summary>
    public Element[]? FirstTerms(LinearOperator linear)
    {
        IEnumerable<Element>? terms = linear.IsDifferential ? OfDifferential(linear, null) : Recurrence(linear) is { } p ? OfRecurrence(p) : null;
        return terms?.Distinct().Sorted((a, b) => Scale.Compare(Field.Zeros.Dominant(b)!.Value.Monomial, Field.Zeros.Dominant(a)!.Value.Monomial));
    }

    /// <summary>One solution for each first term.</summary>
    public Element[] Solutions(LinearOperator linear)
    {
        if (FirstTerms(linear) is not { } terms)
        {
            throw Tower.Refuse(ProblemId.Undecided, "only a differential equation, or a recurrence with whole steps, has a basis of solutions");
        }

        if (terms.Length != Order(linear))
        {
            throw isComplex
                ? Tower.Refuse(ProblemId.Undecided, $"only {terms.Length} of {Order(linear)} independent solutions were found")
                : Tower.Refuse(ProblemId.Oscillates, "some solutions oscillate for ever, so the others are no basis");
        }

        return Array.ConvertAll(terms, first => first + Field.Solver.Solve(linear, -linear.Apply(first)));
    }

    /// <summary>The first term of a function y with δy/y = w.</summary>
    public static Element WithRate(Tower tower, Element w) => Exp(tower, tower.Integrate(w / tower.Field.X, tower.Field.X));

    /// <summary>The exponential of the purely large part.</summary>
    private static Element Exp(Tower tower, Element logarithm)
    {
        Element large = Decomposition.Of(logarithm, tower.Field, withSmall: false).Large;
        return large.MayBeComplex ? tower.ExpLog.Exp(large) : Element.From(tower.ExpLog.Monomial(large));
    }

    private IEnumerable<Element> OfDifferential(LinearOperator linear, PowerProduct? bound)
    {
        var y = new Indeterminate(Field);
        return new DifferentialNewtonPolygon(Tower, isComplex)
            .Solutions(new DifferentialPolynomial(linear.In(Field.X).Apply(y), y).Riccati(), bound)
            .Select(w => WithRate(Tower, w));
    }

    /// <summary>The coefficients of y, y(X + 1) and so on.</summary>
    private Element[]? Recurrence(LinearOperator linear)
    {
        (Element Step, Element[] Coefficients)[] parts =
        [
            .. linear.Parts.Select(part => (part.Shift is null ? 0 : Tower.Composition.ImageOfX(part.Shift) - Field.X, part.Coefficients)),
        ];
        if (
            !parts.All(
                part =>
                    part is { Coefficients.Length: 1, Step: { IsRational: true, Rational.IsInteger: true } }
                    && part.Step.Rational.Abs() <= LongestStep
            )
        )
        {
            return null;
        }

        int lowest = parts.Min(part => (int)part.Step.Rational.Numerator);
        Element Coefficient(int step) => ElementSum.Of(parts.Where(part => part.Step.Rational == step).Select(part => part.Coefficients[0]));
        return
        [
            .. Enumerable
                .Range(lowest, parts.Max(part => (int)part.Step.Rational.Numerator) - lowest + 1)
                .Select(step => Tower.Composition.Compose(Coefficient(step), (Element)Field.X - lowest)),
        ];
    }

    private List<Element>? OfRecurrence(Element[] p)
    {
        Formula Ratio(int step) => new Unknown("r", 0, new Sum(new Variable(), new Number(step)));
        var riccati = new FormulaEquation(
            interpreter,
            new Sum([.. p.Select((c, i) => new Product([new Known(c), .. Enumerable.Range(0, i).Select(Ratio)]))]),
            Location.Infinity,
            Field.X
        );
        List<Element> terms = [];
        foreach (
            (Element start, PowerProduct monomial, int multiplicity) in new NewtonPolygon(Tower, isComplex)
                .StartingTerms(p, null)
                .Where(term => isComplex || Field.Sign(term.Start) > 0)
        )
        {
            if (multiplicity > 1)
            {
                terms.AddRange(OfCluster(p, start));
            }
            else if (new QuasiLinear(Tower).Refine(riccati, start, monomial) is { } ratio)
            {
                terms.Add(Exp(Tower, LogProduct(ratio)));
            }
            else
            {
                return null;
            }
        }

        return terms;
    }

    /// <summary>The logarithm of a function with the given ratio y(X + 1)/y.</summary>
    private Element LogProduct(Element ratio) =>
        Field.Solver.Solve(LinearOperator.Of(Field.X, -1).Plus(Tower.Composition.With((Element)Field.X + 1), 1), Tower.ExpLog.Log(ratio));

    /// <summary>
    /// Where several ratios start alike, what is left after dividing by their common product varies slowly, and Taylor's formula turns
    /// its recurrence into a differential equation. A cluster of m ratios differs by X^(-1/m) or less, so the orders above 2m do not
    /// reach the first terms.
    /// </summary>
    private IEnumerable<Element> OfCluster(Element[] p, Element start)
    {
        Element[] sum = [];
        Element product = Element.One;
        for (int step = 0; step < p.Length; step++)
        {
            Element[] term = [p[step] * product];
            for (int k = 1; k <= 2 * p.Length; k++)
            {
                sum = sum.Plus(term);
                term = LinearOperator.Compose(term, [0, step / ((Element)Field.X * k)], Field.X);
            }

            product *= Tower.Composition.Compose(start, (Element)Field.X + step);
        }

        Element common = Exp(Tower, LogProduct(start));
        return OfDifferential(LinearOperator.Of(Field.X, sum).Trim(), PowerProduct.Of(Field.X, 1)).Select(factor => factor * common);
    }
}
