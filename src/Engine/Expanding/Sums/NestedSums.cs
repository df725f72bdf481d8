using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Polyzetas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Polyzetas, multiple harmonic sums and polylogarithms (Bùi, "Développement asymptotique des sommes harmoniques", chapter 2). A sum is the
/// solution of its recurrence and a polylogarithm the primitive of a shorter one, each plus the regularised polyzeta that is its constant
/// term.
/// </summary>
internal sealed class NestedSums(Tower tower) : FunctionFamily(tower)
{
    /// <summary>The highest weight of a harmonic sum or a polylogarithm.</summary>
    private const int LargestWeight = 200;

    /// <summary>A harmonic sum is added up at integers up to this one.</summary>
    private const int LongestSum = 5000;

    private readonly Dictionary<Word, Element> harmonic = [];

    public override Dictionary<Function, Func<Element[], Element>> Rules =>
        new()
        {
            [Builtins.Harmonic] = a => Harmonic(a[0], Indices(a.Skip(1))),
            [Builtins.Polylog] = a => Polylog(Indices(a.Take(a.Length - 1)), a[^1]),
            [Builtins.Mzv] = a => Mzv(Indices(a)),
        };

    /// <summary>Whether to write sums as polynomials in those of Lyndon words, which makes their polynomial identities syntactic.</summary>
    public bool UsesLyndonBasis { get; set; }

    private Work Work => Field.Work;

    public static int[] Indices(IEnumerable<Element> values) => [.. values.Select(value => (int)value.Rational.Numerator)];

    /// <summary>A convergent polyzeta, in the irreducible ones if its weight allows; γ for the word 1.</summary>
    public Element Mzv(IReadOnlyList<int> indices) =>
        indices is [1] ? Constants.Of(ConstantKind.EulerGamma)
        : indices.Count > 1 && Polyzeta.Reduce(indices, Work) is { } reduced ? Evaluate(reduced, Irreducible)
        : Irreducible(indices);

    /// <summary>
    /// Whether a constant is zero by duality, or else by the double shuffle relations above the weights of the table. Those take up to
    /// seconds, so they wait for a constant whose digits vanish, and they leave a twentieth of the work for what follows.
    /// </summary>
    public bool ProvesZero(Element value)
    {
        static bool IsPolyzeta(Atom atom) => atom is ConstantAtom { Function.Name: var name } && name == Builtins.Mzv.Name;
        static Word WordOf(Atom atom) => Word.Y(Indices(((ConstantAtom)atom).Operands));
        Element Replace(Func<Word, Element> image) =>
            Element.From(value.Numerator).Map(IsPolyzeta, (atom, exponent) => Constants.Pow(image(WordOf(atom)), exponent));

        if (!value.Numerator.Atoms.Any(atom => IsPolyzeta(atom) && WordOf(atom).Weight > Polyzeta.MaxWeight))
        {
            return false;
        }

        var solver = new DepthSolver(Work);
        bool isZero =
            Replace(word => Irreducible(DepthSolver.Shallower(word).Indices)).IsSyntacticZero
            || Tower.Attempt((Work.Limit - Work.Spent) / 20 * 19, () => Replace(word => Evaluate(solver.Reduce(word), Irreducible)).IsSyntacticZero);
        if (isZero)
        {
            Field.Relations.Add(value, null);
        }

        return isZero;
    }

    public Element Harmonic(Element u, IReadOnlyList<int> indices)
    {
        CheckWeight(indices);
        Element? constant = Tower.AsConstant(u);
        if (constant is not null && ConstantField.AsInteger(constant) is { Sign: >= 0 } n && n <= LongestSum)
        {
            return Direct((int)n, indices);
        }

        if (indices is [var s])
        {
            // The first term is split off, so that the polygamma function is taken at the argument itself.
            Rational factor = new(s % 2 == 0 ? -1 : 1, SpecialValues.Factorial(s - 1, Work));
            return Mzv(indices)
                + (Tower.Growth(u) > 0 ? u.Pow(-s) + (factor * Tower.Gamma.Polygamma(s - 1, u)) : factor * Tower.Gamma.Polygamma(s - 1, u + 1));
        }

        if (constant is not null)
        {
            return Field.Sign(constant + 1) > 0
                ? ValueOf(Builtins.Harmonic, [constant, .. indices.Select(index => (Element)index)])
                : throw Tower.Refuse(ProblemId.Undefined, "a harmonic sum needs an argument above -1");
        }

        return Tower.Composition.Transport(u, (at, _) => at != Location.Infinity
                ? throw Tower.Refuse(ProblemId.Undecided, "a harmonic sum with several indices is expanded only at inf")
            : UsesLyndonBasis ? Evaluate(Polyzeta.HarmonicInLyndonBasis(indices, Work), AtInfinity)
            : AtInfinity(indices));
    }

    public Element Polylog(IReadOnlyList<int> indices, Element u)
    {
        CheckWeight(indices);
        if (Tower.Complex.IsOffAxis(u) && indices.Count > 1 && indices.Any(index => index > 1))
        {
            throw Tower.Refuse(ProblemId.Undecided, "a polylogarithm with several indices is not expanded at a point off the real axis");
        }

        if (!Tower.Complex.IsOffAxis(u) && Field.Sign(1 - u) is var side && (side < 0 || (side == 0 && indices[0] == 1)))
        {
            throw Tower.Refuse(
                ProblemId.Undefined,
                side == 0 ? "the polylogarithm is infinite at 1" : $"the polylogarithm is not real: its argument {Tower.Describe(u)} is above 1"
            );
        }

        return Tower.AsConstant(u) is { } constant
            ? PolylogAt(indices, constant)
            : Tower.Composition.Transport(u, (at, x) =>
                UsesLyndonBasis
                    ? Evaluate(Polyzeta.PolylogInLyndonBasis(indices, Work), word => PolylogNear(word, at, x))
                    : PolylogNear(indices, at, x)
            );
    }

    /// <summary>A polylogarithm by the inversion formula, from log(-u) and the polylogarithms at 1/u.</summary>
    public Element Inverted(IReadOnlyList<int> indices, Element logarithm, Func<IReadOnlyList<int>, Element> atReciprocal)
    {
        CheckWeight(indices);
        var known = new Dictionary<Word, Element>();
        Element Mirrored(IReadOnlyList<int> word) =>
            known.TryGetValue(Word.Y(word), out Element? value) ? value : known[Word.Y(word)] = atReciprocal(word);
        return ElementSum.Of(
            from part in Polyzeta.Inverted(indices, Work)
            where part.Function.Count > 0
            let power = (-logarithm).Pow(part.Power) / (Rational)SpecialValues.Factorial(part.Power, Work)
            select AtMinusInfinity(part.Inner) * Evaluate(part.Function, Mirrored) * power
        );
    }

    /// <summary>The sum of f from 1 to X that has no constant term.</summary>
    public Element Antidifference(Element f) =>
        Field.Solver.Solve(LinearOperator.Of(Field.X, 1).Plus(Tower.Composition.With((Element)Field.X - 1), -1), f);

    /// <summary>The harmonic sum at X; 1 for the empty word.</summary>
    public Element AtInfinity(IReadOnlyList<int> indices)
    {
        if (indices.Count <= 1)
        {
            return indices.Count == 0 ? 1 : Harmonic(Field.X, indices);
        }

        if (!harmonic.TryGetValue(Word.Y(indices), out Element? value))
        {
            harmonic[Word.Y(indices)] = value = Evaluate(Polyzeta.StuffleRegularized(indices, Work), Mzv) + Antidifference(Increment(indices));
        }

        return value;
    }

    /// <summary>The harmonic sum at X minus that at X - 1.</summary>
    private Element Increment(IReadOnlyList<int> indices) =>
        indices.Count == 0 ? 0 : Field.X.Pow(-indices[0]) * (AtInfinity([.. indices.Skip(1)]) - Increment([.. indices.Skip(1)]));

    private static Element Evaluate(IReadOnlyList<PolyzetaTerm> polynomial, Func<IReadOnlyList<int>, Element> value) =>
        ElementSum.Of(polynomial.Select(term => term.Factors.Aggregate((Element)term.Coefficient, (product, factor) => product * value(factor))));

    private Element Irreducible(IReadOnlyList<int> indices) =>
        indices.Count == 1
            ? Constants.Of(ConstantKind.Zeta, 0, indices[0])
            : ValueOf(Builtins.Mzv, [.. indices.Select(index => (Element)index)]);

    private void CheckWeight(IReadOnlyList<int> indices)
    {
        if (indices.Sum(index => (long)index) > LargestWeight)
        {
            throw Tower.Refuse(ProblemId.Limit, $"the indices may add up to {LargestWeight} at most");
        }
    }

    private Rational Direct(int n, IReadOnlyList<int> indices)
    {
        Rational[] sums = [.. indices.Select(_ => Rational.Zero), 1];
        for (int k = 1; k <= n; k++)
        {
            for (int i = 0; i < indices.Count; i++)
            {
                Work.Spend(RationalSum.Cost(sums[i], sums[i + 1]));
                sums[i] += sums[i + 1] / BigInteger.Pow(k, indices[i]);
            }
        }

        return sums[0];
    }

    private Element PolylogAt(IReadOnlyList<int> indices, Element c)
    {
        Element log2 = Constants.Log(2);
        return indices switch
        {
            _ when Field.IsZero(c) => 0,
            _ when Field.IsZero(c - 1) => Evaluate(Polyzeta.ShuffleRegularized(indices, Work), Mzv),
            _ when indices.All(index => index == 1) => Logarithmic(indices.Count, c),
            [var s] when Field.IsZero(c + 1) => (((Element)2).Pow(1 - s) - 1) * Mzv(indices),
            [2] when Field.IsZero((2 * c) - 1) => (Mzv(indices) - log2.Pow(2)) / 2,
            [3] when Field.IsZero((2 * c) - 1) => (7 * Mzv(indices) / 8) - (Mzv([2]) * log2 / 2) + (log2.Pow(3) / 6),
            _ => ValueOf(Builtins.Polylog, [.. indices.Select(index => (Element)index), c]),
        };
    }

    /// <summary>The constant term of a polylogarithm at -inf.</summary>
    private Element AtMinusInfinity(IReadOnlyList<int> indices) =>
        indices is [var s] ? (s % 2 == 0 ? 2 * PolylogAt(indices, -1) : 0) : Evaluate(Polyzeta.AtMinusInfinity(indices, Work), Mzv);

    private Element Logarithmic(int depth, Element x) => (-ExpLog.Log(1 - x)).Pow(depth) / (Rational)SpecialValues.Factorial(depth, Work);

    private Element PolylogNear(IReadOnlyList<int> indices, Location at, Element x)
    {
        if (indices.All(index => index == 1))
        {
            return Logarithmic(indices.Count, x);
        }

        Element constant = at.Point is null ? AtMinusInfinity(indices) : PolylogAt(indices, at.Point);
        return constant
            + Tower.Integrate(
                indices[0] > 1 ? PolylogNear([indices[0] - 1, .. indices.Skip(1)], at, x) / x : PolylogNear([.. indices.Skip(1)], at, x) / (1 - x),
                x
            );
    }
}
