using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Sums of terms whose ratio f(X - 1)/f(X) is a rational function, where they telescope or are the exponential series.</summary>
internal sealed class HypergeometricSums(Interpreter interpreter)
{
    /// <summary>The highest degree of the denominator in Gosper's certificate, and the farthest shift of a factorial.</summary>
    private const int LargestDegree = 6;

    private readonly IndexFractions fractions = new(interpreter.Tower);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    private Element X => Field.X;

    /// <summary>The sum from the start to X of a summand whose value is f, or null.</summary>
    public Element? Sum(Formula summand, Element f, int start)
    {
        Element back = Relations.Simplify(Tower.Divide(interpreter.Evaluate(summand, new Frame(X - 1)), f), thoroughly: true);
        if (fractions.Split(back) is null)
        {
            return null;
        }

        Element Terms(int last) => ElementSum.Of(Enumerable.Range(start, last - start + 1).Select(k => interpreter.Summation.At(summand, k)));
        if (Tower.Attempt(500_000, () => Certificate(back)) is { } r)
        {
            // The identity holds at every index past the zeros and poles of the two fractions.
            int from = new[] { r, back }
                .SelectMany(value => value.Polynomials)
                .SelectMany(p => ConstantRoots.Of(Tower, fractions.Split(Element.From(p))!.Value.Top))
                .Aggregate(start, (most, root) => root.Value.IsParametric ? most : Math.Max(most, interpreter.Summation.IndexAbove(root.Value)));
            return (r * f) - (fractions.At(r, from) * interpreter.Summation.At(summand, from)) + Terms(from);
        }

        return Exponential(f, back) is var (p, c, shift) && start + shift >= 0
            ? interpreter.Summation.Nested.Antidifference(f) + ExponentialTail(p, c, start + shift)
            : null;
    }

    /// <summary>Gosper's rational solution of r(X) - back * r(X - 1) = 1: guessed from its expansion by Padé's method, then checked.</summary>
    private Element? Certificate(Element back)
    {
        Element solution = Field.Solver.Solve(LinearOperator.Of(Field.X, 1).Plus(Tower.Composition.With(X - 1), -back), 1);
        if (solution.Level != Field.X || Field.Zeros.Leading(solution, Field.X) is not var (valuation, _) || !valuation.IsInteger)
        {
            return solution.Level is null ? solution : null;
        }

        Series series = Field.Expander.Expand(solution, Field.X);
        Element[] head = [.. Enumerable.Range(0, (2 * LargestDegree) + 2).Select(i => series[valuation + i])];
        if (head.Any(c => c.Level is not null))
        {
            return null;
        }

        (Element[] previous, Element[] top, Element[] earlier, Element[] bottom) = ([.. head.Select(_ => Element.Zero), 1], head.Trim(), [], [1]);
        while (top.Length > 0 && bottom.Length <= LargestDegree + 1)
        {
            if (
                top.Length + bottom.Length < head.Length
                && Field.X.Term(valuation, top.Evaluate(1 / X) / bottom.Evaluate(1 / X)) is var r
                && Field.IsZero(r - (back * fractions.At(r, X - 1)) - 1)
            )
            {
                return r;
            }

            (Element[] quotient, Element[] remainder) = previous.DivRem(top);
            (previous, top, earlier, bottom) = (
                top,
                remainder,
                bottom,
                earlier.Plus(Univariate.In(-quotient.Evaluate(X) * bottom.Evaluate(X), Field.X)!)
            );
        }

        return null;
    }

    /// <summary>Writes f(X - Shift) as p(X) c^X / X! for a polynomial p.</summary>
    private (Element[] P, Element C, int Shift)? Exponential(Element f, Element back)
    {
        if (Tower.Growth(back / X) != 0 || Field.Expander.ConstantPart(X / back) is var c && Field.Sign(c) <= 0)
        {
            return null;
        }

        Element weight = Relations.Simplify(f * Tower.Gamma.Gamma(X + 1) / Tower.ExpLog.Pow(c, X), thoroughly: true);
        for (int shift = 0; shift <= LargestDegree && fractions.Split(weight) is not null; weight *= (X + ++shift) / c)
        {
            if (fractions.Split(fractions.At(weight, X - shift)) is var (top, bottom) && top.DivRem(bottom) is (var p, []))
            {
                return (p, c, shift);
            }
        }

        return null;
    }

    /// <summary>The sum of p(k) c^k / k! from an index on, by Newton's series of p.</summary>
    private Element ExponentialTail(Element[] p, Element c, int start)
    {
        Element Weight(int k) => c.Pow(k) / (Rational)SpecialValues.Factorial(k, Field.Work);
        Element sum = -ElementSum.Of(Enumerable.Range(0, start).Select(k => p.Evaluate(k) * Weight(k)));
        for (int j = 0; p.Length > 0; j++, p = p.Shift(1).Plus(p.Times(-1)).Trim())
        {
            sum += Tower.Constants.Exp(c) * p[0] * Weight(j);
        }

        return sum;
    }
}
