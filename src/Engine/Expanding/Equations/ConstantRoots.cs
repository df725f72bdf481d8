using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The real roots of a polynomial over the constants: by radicals where that is short, and else as <c>root</c> constants.</summary>
internal static class ConstantRoots
{
    /// <summary>The value of <c>root(p, index)</c>, which counts roots by multiplicity.</summary>
    public static Element Root(Interpreter interpreter, Formula polynomial, Frame frame, int index)
    {
        Tower tower = interpreter.Tower;
        var unknown = new Indeterminate(tower.Field);
        if (
            DifferentialPolynomial.Read(interpreter, polynomial, frame, node => node is Variable, _ => unknown) is not { } value
            || Univariate.In(value, unknown)?.Trim() is not { Length: > 1 } coefficients
            || coefficients.Any(c => c.Level is not null)
        )
        {
            throw tower.Refuse(ProblemId.Undefined, "the first argument of root must be a polynomial with constant coefficients");
        }

        Element[] roots = [.. Of(tower, coefficients).SelectMany(root => Enumerable.Repeat(root.Value, root.Multiplicity))];
        return index <= roots.Length ? roots[index - 1] : throw tower.Refuse(ProblemId.Undefined, $"the polynomial has {roots.Length} real roots");
    }

    /// <summary>The real zeros and poles of a formula, or null if it is no rational function with constant coefficients.</summary>
    public static Element[]? OfRationalFunction(Interpreter interpreter, Formula formula, Func<Formula, bool> isVariable) =>
        interpreter.Tower.Attempt(500_000, () =>
        {
            var unknown = new Indeterminate(interpreter.Tower.Field);
            if (
                DifferentialPolynomial.Read(interpreter, formula, new Frame(unknown.Field.X), isVariable, _ => unknown)
                    is not { IsSyntacticZero: false } value
                || value.Atoms.Any(atom => atom.Level is not null && atom != unknown)
            )
            {
                return null;
            }

            return (Element[])
                [
                    .. value
                        .Polynomials.SelectMany(polynomial =>
                            Of(interpreter.Tower, Univariate.In(Element.From(polynomial.Split().Primitive), unknown)!)
                        )
                        .Select(root => root.Value)
                        .Concat(value.Numerator.Range(unknown).Low.IsZero ? [] : [Element.Zero]),
                ];
        });

    /// <summary>The distinct real roots, ascending; or all complex ones, by their real and then their imaginary parts.</summary>
    public static (Element Value, int Multiplicity)[] Of(Tower tower, Element[] polynomial, bool isComplex = false)
    {
        List<(Element, int)> roots = [];
        Element[] p = polynomial.Trim();
        _ = tower.Field.Lead(p[^1]);

        // Each gcd with the derivative removes one of every root.
        Element[] rest = Gcd(tower, p, p.Derivative()),
            distinct = p.DivRem(rest).Quotient;
        for (int multiplicity = 1; distinct.Length > 1; multiplicity++)
        {
            Element[] repeated = Gcd(tower, distinct, rest);
            Element[] factor = distinct.DivRem(repeated).Quotient;
            roots.AddRange((isComplex ? ComplexRoots.OfSquarefree(tower, factor) : OfSquarefree(tower, factor)).Select(root => (root, multiplicity)));
            (distinct, rest) = (repeated, rest.DivRem(repeated).Quotient);
        }

        return roots.Sorted((a, b) =>
            ComplexConstants.Parts(a.Item1 - b.Item1) is var (re, im) && tower.Constants.SampleSign(re) is not 0 and var order
                ? order
                : tower.Constants.SampleSign(im)
        );
    }

    public static Element[] Gcd(Tower tower, Element[] a, Element[] b)
    {
        while (b.Length > 0)
        {
            // With parameters, a remainder that vanishes for some of them would merge roots.
            b = b.Times(tower.Inverse(b[^1]));
            (a, b) = (b, a.DivRem(b).Remainder);
        }

        return a;
    }

    private static IEnumerable<Element> OfSquarefree(Tower tower, Element[] p)
    {
        Field field = tower.Field;
        int degree = p.Length - 1;
        p = p.Times(p[^1].Inverse());
        if (degree <= 1)
        {
            return degree == 1 ? [-p[0]] : [];
        }

        if (field.IsZero(p[0]))
        {
            return OfSquarefree(tower, [.. p.Skip(1)]).Append(Element.Zero);
        }

        if (degree == 2)
        {
            Element discriminant = (p[1].Pow(2) / 4) - p[0];
            return field.Sign(discriminant) < 0 ? [] : new[] { -1, 1 }.Select(sign => (sign * tower.Constants.Sqrt(discriminant)) - (p[1] / 2));
        }

        int stride = p.Stride(field);
        if (stride > 1)
        {
            return OfSquarefree(tower, [.. p.Where((_, i) => i % stride == 0)])
                .SelectMany(power =>
                    (
                        stride % 2 == 1 ? [field.Sign(power)]
                        : field.Sign(power) > 0 ? (int[])[-1, 1]
                        : []
                    ).Select(sign => sign * tower.Constants.Pow(tower.Abs(power), Exponent.From(new Rational(1, stride))))
                );
        }

        bool isRational = p.All(c => c.IsRational);
        p = isRational
            ? p.Times((Rational)p.Select(c => c.Rational.Denominator).Aggregate(Integers.Lcm))
            : p;
        var isolated = new RealRoots(field, p);
        if ((isRational ? SmallFactor(p, isolated) : SimpleFactor(field, p)) is { } factor)
        {
            return OfSquarefree(tower, factor).Concat(OfSquarefree(tower, p.DivRem(factor).Quotient));
        }

        return Enumerable.Range(1, isolated.Count).Select(index => (Element)tower.Constants.Atom(ConstantKind.Root, [index, .. p]));
    }

    private static Element[]? SimpleFactor(Field field, Element[] p) =>
        Enumerable.Range(-3, 7).Where(root => field.IsZero(p.Evaluate(root))).Select(root => (Element[])[-root, 1]).FirstOrDefault();

    /// <summary>A factor over the rationals made of one, two or three real roots, guessed from their values and confirmed by division.</summary>
    private static Element[]? SmallFactor(Element[] p, RealRoots isolated)
    {
        int bits = 96 + (4 * (int)p.Max(c => c.Rational.BitLength));
        Ball[] roots = [.. Enumerable.Range(1, isolated.Count).Select(index => isolated.Enclosure(index)(bits))];
        IEnumerable<int[]> choices = Enumerable.Range(0, roots.Length).Select(i => new[] { i });
        for (int size = 1; size <= 3 && size < p.Length - 1 && (size == 1 || roots.Length <= 12); size++)
        {
            foreach (int[] choice in choices)
            {
                Element[] product = choice.Aggregate((Element[])[p[^1]], (q, i) => q.Times(-roots[i].Midpoint).Plus([0, .. q]));
                Element[] rounded = [.. product.Select(c => (Element)(Rational)(c.Rational + new Rational(1, 2)).Floor())];
                if (
                    product.Zip(rounded, (a, b) => (a.Rational - b.Rational).Abs() < new Rational(1, 1000)).All(close => close)
                    && p.DivRem(rounded).Remainder.Length == 0
                )
                {
                    return rounded;
                }
            }

            choices =
            [
                .. choices.SelectMany(choice =>
                    Enumerable.Range(choice[^1] + 1, roots.Length - choice[^1] - 1).Select(next => (int[])[.. choice, next])
                ),
            ];
        }

        return null;
    }
}
