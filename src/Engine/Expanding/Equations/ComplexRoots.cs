using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>All complex roots of a squarefree polynomial over the complex constants, each as a pair of real constants.</summary>
internal static class ComplexRoots
{
    public static IEnumerable<Element> OfSquarefree(Tower tower, Element[] p)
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
            return OfSquarefree(tower, [.. p.Skip(1)]).Prepend(Element.Zero);
        }

        if (degree == 2)
        {
            Element root = Root(field, (p[1].Pow(2) / 4) - p[0], 2);
            return [-root - (p[1] / 2), root - (p[1] / 2)];
        }

        int stride = p.Stride(field);
        if (stride > 1)
        {
            Element[] units =
            [
                .. Enumerable.Range(0, stride).Select(k => ComplexConstants.Cis(field, new Rational(2 * k, stride) * tower.Constants.Pi)),
            ];
            return OfSquarefree(tower, [.. p.Where((_, i) => i % stride == 0)])
                .SelectMany(power => units.Select(unit => unit * Root(field, power, stride)));
        }

        // Real roots in closed form leave a simpler cofactor, and so do any that leave a quadratic one.
        Element[] real = OnLine(tower, p);
        Element[] taken = real.Length + 2 >= degree ? real : Array.FindAll(real, root => !HoldsRoot(root));
        return taken.Length > 0
            ? taken.Concat(OfSquarefree(tower, taken.Aggregate(p, (rest, root) => rest.DivRem([-root, 1]).Quotient)))
            : real.Concat(OffAxis(tower, p, degree - real.Length));
    }

    /// <summary>The principal root; of a negative number, an odd one is taken real.</summary>
    private static Element Root(Field field, Element value, int degree)
    {
        Exponent exponent = Exponent.From(new Rational(1, degree));
        if (ComplexConstants.AsReal(value) is not { } real)
        {
            return ComplexConstants.Pow(field, value, exponent);
        }

        return field.Sign(real) > 0
            ? field.Constants.Pow(real, exponent)
            : field.Constants.Pow(-real, exponent) * (degree % 2 == 1 ? -1 : ComplexConstants.Cis(field, field.Constants.Pi / degree));
    }

    private static bool HoldsRoot(Element value) => Dependencies.Closure([value]).Any(atom => atom is ConstantAtom { Kind: ConstantKind.Root });

    /// <summary>The real roots, which are those that the real and the imaginary part share.</summary>
    private static Element[] OnLine(Tower tower, Element[] p)
    {
        Element[] re = Array.ConvertAll(p, c => ComplexConstants.Parts(c).Re).Trim(),
            im = Array.ConvertAll(p, c => ComplexConstants.Parts(c).Im).Trim();
        return [.. ConstantRoots.Of(tower, ConstantRoots.Gcd(tower, re, im)).Select(root => root.Value)];
    }

    /// <summary>
    /// The roots that are not real. Their real parts are among the means of a root and the conjugate of a root, and their imaginary
    /// parts are the real parts of the roots over i. Balls rule pairs out until as many are left as there are roots.
    /// </summary>
    private static List<Element> OffAxis(Tower tower, Element[] p, int count)
    {
        Field field = tower.Field;
        if (p.Any(c => c.IsParametric))
        {
            throw tower.Refuse(ProblemId.Undecided, "the complex roots of a polynomial with parameters are found only where radicals give them");
        }

        Element unit = tower.Constants.I;
        Element[] turned = [.. p.Select((c, i) => c * unit.Pow(i - p.Length + 1))];
        Element[] imaginary = [.. ConstantRoots.Of(tower, Means(tower, turned)).Select(root => root.Value).Where(part => !field.IsZero(part))];
        List<Element> roots = [.. ConstantRoots.Of(tower, Means(tower, p)).SelectMany(re => imaginary.Select(im => re.Value + (unit * im)))];
        for (int bits = 64; roots.Count > count; bits *= 2)
        {
            ComplexBall Value(ComplexBall z) =>
                Enumerable.Reverse(p).Aggregate(default(ComplexBall), (sum, c) => (sum * z) + ComplexConstants.Evaluate(field, c, bits));
            roots.RemoveAll(root => Value(ComplexConstants.Evaluate(field, root, bits)) is var value && (value.Re.Sign != 0 || value.Im.Sign != 0));
        }

        foreach (Element zero in roots.Select(root => p.Evaluate(root)))
        {
            (Element re, Element im) = ComplexConstants.Parts(zero);
            Array.ForEach([re, im, zero], part => field.Relations.Add(part, null));
        }

        return roots;
    }

    /// <summary>
    /// The polynomial of those means, from its power sums by Newton's identities. For a real p, each pair of distinct roots counts
    /// once.
    /// </summary>
    private static Element[] Means(Tower tower, Element[] p)
    {
        int n = p.Length - 1;
        bool isReal = p.All(c => ComplexConstants.AsReal(c) is not null);
        int degree = isReal ? n * (n - 1) / 2 : n * n;
        tower.Field.Work.Spend((long)degree * degree * degree);
        List<Element> sums = [n],
            meanSums = [degree],
            falling = [1];
        for (int k = 1; k <= degree; k++)
        {
            sums.Add(-ElementSum.Of(Enumerable.Range(1, Math.Min(k, n)).Select(i => p[n - i] * (i == k ? k : sums[k - i]))));
            Rational Binomial(int i) => new(Integers.Factorial(k), Integers.Factorial(i) * Integers.Factorial(k - i));
            Element all = ElementSum.Of(Enumerable.Range(0, k + 1).Select(i => Binomial(i) * sums[i] * ComplexConstants.Conjugate(sums[k - i])));
            all = ComplexConstants.Parts(all).Re / ((Rational)2).Pow(k);
            meanSums.Add(isReal ? (all - sums[k]) / 2 : all);
            falling.Add(-ElementSum.Of(Enumerable.Range(1, k).Select(i => falling[k - i] * meanSums[i])) / k);
        }

        return [.. Enumerable.Reverse(falling)];
    }
}
