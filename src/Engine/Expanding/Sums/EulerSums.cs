using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Polyzetas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Sums of polynomials in harmonic sums of the index, whose coefficients are rational functions with whole poles.
/// That class is closed under shifts and under summation, so the work is formal: an indeterminate stands for each H_w(X).
/// </summary>
internal sealed class EulerSums(Interpreter interpreter)
{
    private const int LargestWeight = 12;
    private const int LargestShift = 32;

    private readonly IndexFractions fractions = new(interpreter.Tower);
    private readonly Dictionary<Atom, Word> words = [];

    /// <summary>Above this index, every formal value that was met is defined and means what it stands for.</summary>
    private int lastPole;

    private Field Field => interpreter.Tower.Field;

    private NestedSums Nested => interpreter.Summation.Nested;

    private static Function[] Leaves => [Builtins.Harmonic, Builtins.Digamma, Builtins.Polygamma];

    private Element X => Field.X;

    /// <summary>The sum from the start to X, or null if the summand is outside the class or holds no harmonic sum.</summary>
    public Element? Sum(Formula summand, int start) => summand.Any(IsLeaf) && Formal(summand, start) is { } sum ? At(sum, X) : null;

    private static bool IsLeaf(Formula node) =>
        (node is Accumulation { IsProduct: false } or Reference { Target.Formula: not null } || Leaves.Any(node.Is))
        && node.DependsOnVariable();

    /// <summary>A formula as a polynomial in the indeterminates over the rational functions, if it is one.</summary>
    private Element? Read(Formula formula) =>
        DifferentialPolynomial.Read(interpreter, formula, new Frame(X), IsLeaf, Leaf) is { } value
        && !formula.Any(node => node is Derivative)
        && value.Atoms.All(atom => atom.Level is null || atom == Field.X || words.ContainsKey(atom))
        && value.Polynomials.SelectMany(p => p.Terms).All(term => term.Product[Field.X].IsInteger)
        && !value.Denominator.Factors.Any(factor => factor.Base.Atoms.Any(words.ContainsKey))
            ? value
            : null;

    private Element? Formal(Formula summand, int start)
    {
        if (Read(summand) is not { } value)
        {
            return null;
        }

        Element? total = Element.Zero;
        foreach ((PowerProduct product, Polynomial coefficient) in value.Numerator.Collect(words.ContainsKey))
        {
            if (
                product.Factors.Any(power => power.Exponent.Sign < 0)
                || product.Factors.Sum(power => power.Exponent.Rational.ToDouble() * words[power.Atom].Weight) > LargestWeight
            )
            {
                return null;
            }

            Element c = Element.Create(coefficient, value.Denominator);
            WordPolynomial stuffle = product
                .Factors.SelectMany(power => Enumerable.Repeat(words[power.Atom], (int)power.Exponent.Rational.Numerator))
                .Aggregate((WordPolynomial)Word.Y(), (all, word) => WordPolynomial.Stuffle(all, word));
            foreach ((Word word, Rational times) in stuffle.Terms)
            {
                total = Plus(total, Plus(Strict(times * c, word.Indices), Inner(times * c, word.Indices)));
            }
        }

        int from = lastPole = Math.Max(start - 1, lastPole + 1);
        return total is null
            ? null
            : total - At(total, from) + ElementSum.Of(Enumerable.Range(start, from - start + 1).Select(k => interpreter.Summation.At(summand, k)));
    }

    private static Element? Plus(Element? a, Element? b) => a is null || b is null ? null : a + b;

    private Element? Leaf(Formula node)
    {
        Element[] Values() => [.. node.Operands.Select(operand => interpreter.Evaluate(operand, new Frame(X)))];
        if (node is Reference reference)
        {
            return Whole(Values()[0] - X) is { } steps && Read(reference.Target.Formula!) is { } body ? Shift(body, steps) : null;
        }

        if (node is Accumulation sum)
        {
            return sum.Last is Variable && Whole(interpreter.Constant(sum.First)) is { } start ? Formal(sum.AsFunction(), start) : null;
        }

        var call = (Call)node;
        Element[] operands = Values();
        if (Whole(operands[call.Function == Builtins.Harmonic ? 0 : ^1] - X) is not { } shift)
        {
            return null;
        }

        if (call.Function == Builtins.Harmonic)
        {
            return Shift(H([.. operands.Skip(1).Select(index => (int)index.Rational.Numerator)]), shift);
        }

        // The polygamma function of order n at k is (-1)^n n! (H_{n+1}(k - 1) - ζ(n + 1)), where ζ(1) stands for γ.
        return (call.Function == Builtins.Digamma ? 0 : Whole(operands[0])) is >= 0 and int n
            ? (n % 2 == 0 ? 1 : -1) * (Rational)SpecialValues.Factorial(n, Field.Work) * (Shift(H([n + 1]), shift - 1) - Nested.Mzv([n + 1]))
            : null;
    }

    private static int? Whole(Element value) =>
        value is { IsRational: true, Rational: { IsInteger: true } n } && n.Abs() <= LargestShift ? (int)n.Numerator : null;

    private Element H(IReadOnlyList<int> w)
    {
        if (w.Count == 0)
        {
            return 1;
        }

        Atom? atom = words.FirstOrDefault(entry => entry.Value.Equals(Word.Y(w))).Key;
        words[atom ??= new Indeterminate(Field)] = Word.Y(w);
        return atom;
    }

    private Element At(Element value, Element end) =>
        value.Map(
            atom => atom == Field.X || words.ContainsKey(atom),
            (atom, exponent) => (atom == Field.X ? end : Nested.Harmonic(end, words[atom].Indices)).Pow(exponent.Rational.Numerator)
        );

    /// <summary>The formal value at X + steps.</summary>
    private Element Shift(Element value, int steps)
    {
        int direction = Math.Sign(steps);
        lastPole += Math.Max(0, -steps);
        for (int i = 0; i != steps; i += direction)
        {
            value = value.Map(
                atom => atom == Field.X || words.ContainsKey(atom),
                (atom, exponent) => (atom == Field.X ? X + direction : Next(words[atom].Indices)).Pow(exponent.Rational.Numerator)
            );
        }

        return value;

        Element Next(IReadOnlyList<int> w) =>
            w.Count == 0 ? 1
            : direction > 0 ? H(w) + ((X + 1).Pow(-w[0]) * H([.. w.Skip(1)]))
            : H(w) - (X.Pow(-w[0]) * Next([.. w.Skip(1)]));
    }

    /// <summary>An antidifference of c(k) (H_w(k) - H_w(k - 1)).</summary>
    private Element? Inner(Element c, IReadOnlyList<int> w) => w.Count == 0 ? 0 : Strict(c * X.Pow(-w[0]), [.. w.Skip(1)]);

    /// <summary>An antidifference of c(k) H_w(k - 1): the polynomial part of c goes by Abel's summation, and each pole is moved to 0.</summary>
    private Element? Strict(Element c, IReadOnlyList<int> w)
    {
        if (
            fractions.Split(c) is not var (top, bottom)
            || fractions.Roots(bottom) is not (var poles, [])
            || poles.Any(pole => Whole(pole.Root) is null)
        )
        {
            return null;
        }

        Element partial = Nested.Antidifference(top.DivRem(bottom).Quotient.Evaluate(X));
        Element? sum = partial.IsSyntacticZero ? partial : Plus(partial * H(w), Inner(-partial, w));
        foreach ((Element root, int order) in poles)
        {
            int pole = Whole(root)!.Value;
            lastPole = Math.Max(lastPole, pole);
            foreach ((int power, Element residue) in IndexFractions.PolarPart(top, bottom, root, order).Where(term => !term.Residue.IsSyntacticZero))
            {
                sum = Plus(sum, residue * OfPole(pole, power, w));
            }
        }

        return sum;
    }

    private Element OfPole(int pole, int power, IReadOnlyList<int> w) =>
        pole switch
        {
            0 => H([power, .. w]),
            < 0 => Shift(OfPole(pole + 1, power, w), 1) - Inner((X - pole).Pow(-power), w)!,
            _ => Shift(OfPole(pole - 1, power, w) + Inner((X + 1 - pole).Pow(-power), w)!, -1),
        };
}
