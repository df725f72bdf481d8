using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Sums and products up to the variable. The first terms are added exactly, until the summand agrees with its expansion.
/// The rest is the solution of S(X) - S(X - 1) = f, which is Euler and Maclaurin's for a slow summand and
/// the last terms for a fast one, plus a constant.
/// </summary>
internal sealed class Summation(Interpreter interpreter)
{
    /// <summary>The most terms that are added one by one.</summary>
    private const int LongestHead = 5000;

    private const int MostDivergentTerms = 40;

    /// <summary>The work allowed for each attempt at an exact constant that the sum can do without.</summary>
    private const long Allowance = 2_000_000;

    private readonly Dictionary<(Element, int, Element), Element> named = [];

    public NestedSums Nested => Tower.Family<NestedSums>();

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>
    /// Whether a constant term may be known at the sample point of the parameters alone. That serves to refute a claim,
    /// but generated code could not give it a value for other parameters.
    /// </summary>
    public bool AllowsSampledConstants { get; set; }

    /// <summary>The sum or the product of a function of the variable, from a constant index to a last one.</summary>
    public Element Accumulate(Formula summand, Formula firstIndex, Element lastIndex, bool isProduct)
    {
        int first = Index(interpreter.Constant(firstIndex));
        if (Tower.AsConstant(lastIndex) is { } last)
        {
            return Head(summand, first, Index(last) + 1, isProduct);
        }

        return Tower.Composition.Transport(lastIndex, (at, _) =>
        {
            if (at != Location.Infinity)
            {
                throw Tower.Refuse(ProblemId.Undecided, "a sum or a product is expanded only where its upper end tends to inf");
            }

            Element ByRegions() => interpreter.Ranges.Sum(summand, (Element)first, (Element)Field.X);
            if (!isProduct && Tower.AllowsWaves && Alternates(summand))
            {
                return Tower.Oscillation.OverIntegers(ByRegions);
            }

            try
            {
                return UpToVariable(summand, first, isProduct);
            }
            catch (Exception open) when (open.IsOpenSign() && !isProduct)
            {
                // The regions keep the terms that move with a parameter apart from the constant, so they need not be ordered against it.
                if ((Tower.Attempt(5 * Allowance, ByRegions) ?? (AllowsSampledConstants ? WithSampledConstant(summand, first) : null)) is { } uniform)
                {
                    return uniform;
                }

                throw;
            }
        });
    }

    /// <summary>Whether a summand holds a power of a negative base.</summary>
    public bool Alternates(Formula summand) =>
        summand.Any(node =>
            node is Power power
                && power.Base.IsConstant()
                && power.Exponent.DependsOnVariable()
                && Field.Sign(interpreter.Evaluate(power.Base, new Frame(Field.X))) < 0
        );

    private Element Head(Formula summand, int first, int end, bool isProduct) =>
        Enumerable
            .Range(first, Math.Max(0, Count(first, end)))
            .Select(k => At(summand, k))
            .Aggregate(isProduct ? Element.One : Element.Zero, (a, b) => interpreter.Counted(isProduct ? a * b : a + b));

    private Element UpToVariable(Formula summand, int first, bool isProduct)
    {
        Element f = interpreter.Evaluate(summand, new Frame(Field.X));
        if (isProduct && Field.Sign(f) < 0)
        {
            throw Tower.Refuse(ProblemId.Oscillates, "the factors are negative, so the product changes sign for ever");
        }

        bool vanishes = isProduct && Field.IsZero(f);
        int start = new RegularStart(interpreter).Of(summand, f, first, mustNotVanish: isProduct && !vanishes);
        _ = At(summand, start);
        Element head = Head(summand, first, start, isProduct);
        if (!isProduct)
        {
            return Tail(summand, f, start, head, ConstantOf(summand, first));
        }

        return vanishes || Field.IsZero(head)
            ? Element.Zero
            : head * Tower.ExpLog.Exp(Tail(null, Tower.ExpLog.Log(f), start, Element.Zero, ConstantOf(Builtins.Log.Of(summand), start)));
    }

    private static ConstantOfSum ConstantOf(Formula term, int from)
    {
        var k = new BoundVariable("k");
        return new ConstantOfSum(k, term.Substitute(null, k), from);
    }

    /// <summary>
    /// Where the number of terms before the last kink depends on a parameter, their sum is a constant that is computed for each sample.
    /// </summary>
    private Element WithSampledConstant(Formula summand, int first)
    {
        Assumptions assumptions = Tower.Constants.Assumptions;
        Formula Sampled(Formula node) =>
            node is Parameter parameter
                ? assumptions.Sample(assumptions.Parameter(parameter.Name))
                : node.WithOperands([.. node.Operands.Select(Sampled)]);

        Element[] parameters =
            [.. summand.Nodes().OfType<Parameter>().Select(parameter => (Element)assumptions.Parameter(parameter.Name)).Distinct()];
        return Nested.Antidifference(interpreter.Evaluate(summand, new Frame(Field.X)))
            + new ConstantAtom(Field, ConstantKind.Named, parameters)
            {
                Name = FormulaPrinter.Print(ConstantOf(summand, first), Field.Variable),
                Enclosure = bits =>
                    Tower.Constants.Numerics.Evaluate(Field.Expander.ConstantPart(UpToVariable(Sampled(summand), first, isProduct: false)), bits),
            };
    }

    private int Count(int first, int end) =>
        (long)end - first <= LongestHead ? end - first : throw Tower.Refuse(ProblemId.Limit, $"at most {LongestHead} terms are added one by one");

    public int Index(Element value) =>
        ConstantField.AsInteger(value) is not { } index
            ? throw Tower.Refuse(ProblemId.Undecided, $"the ends of a sum must be integers, and {value} is none")
        : BigInteger.Abs(index) < int.MaxValue / 2 ? (int)index
        : throw Tower.Refuse(ProblemId.Limit, $"the index {value} is too large");

    /// <summary>The first index above a constant.</summary>
    public int IndexAbove(Element value) => Index(ElementaryFunctions.Floor(Tower, value)) + 1;

    /// <summary>The number of terms from a first index to one at a constant distance from it.</summary>
    public int CountOf(Element first, Element distance) => Math.Max(0, Count(Index(first), Index(first + distance) + 1));

    public Element At(Formula summand, Element k)
    {
        try
        {
            return interpreter.Evaluate(summand, new Frame(k));
        }
        catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Undefined)
        {
            throw new RefusalException(
                refusal.Problem with
                {
                    Cause = $"the term with the index {k} is undefined: {refusal.Problem.Cause}",
                }
            );
        }
    }

    /// <summary>The head plus the sum of f from the start to X.</summary>
    private Element Tail(Formula? summand, Element f, int start, Element head, ConstantOfSum meaning)
    {
        var classical = new ClassicalSums(interpreter);
        if ((Exact(summand, f, start) ?? (summand is null ? null : Tower.Attempt(Allowance, () => Termwise(summand, start)))) is { } exact)
        {
            return head + exact;
        }

        if (!named.TryGetValue((f, start, head), out Element? constant))
        {
            Element? primitive = DivergentPrimitive(f);
            string name = FormulaPrinter.Print(meaning, Field.Variable);
            var warning =
                new Problem(ProblemId.NumericalZero, $"the digits of {name} rest on an estimate of their error, which is not proved", Tower.Span);
            var sum = new SumConstant(Field, f, start, primitive) { OnEstimate = () => Tower.Context.Warn(warning) };
            ConstantAtom atom = sum.Adjoin(name, head + (primitive is null ? 0 : classical.Correction(f)));
            Tower.Formulas.Define(atom, () => meaning);
            named[(f, start, head)] = constant = atom;
        }

        return Nested.Antidifference(f) + constant;
    }

    /// <summary>The sum of f from the start to X, if its constant term is classical.</summary>
    private Element? Exact(Formula? summand, Element f, int start)
    {
        if (summand is not null && new EulerSums(interpreter).Sum(summand, start) is { } nested)
        {
            return nested;
        }

        // Parts that have no classical sum may telescope together.
        var classical = new ClassicalSums(interpreter);
        (Element known, Element rest) = classical.Split(f, start);
        return Field.IsZero(rest)
            ? known
            : classical.Telescope(Nested.Antidifference(f), f, start)
                ?? (summand is null ? null : Tower.Attempt(Allowance, () => new HypergeometricSums(interpreter).Sum(summand, f, start)));
    }

    /// <summary>Sums each term on its own, with its index moved to where an argument vanishes: sqrt(k + 1) is sqrt(k) one step later.</summary>
    private Element? Termwise(Formula summand, int start)
    {
        Element total = Element.Zero;
        foreach (Formula term in summand is Sum ? summand.Operands : [summand])
        {
            IEnumerable<int> shifts = term.Nodes()
                .Where(node => node is Sum && node.Substitute(null, 0).IsConstant())
                .SelectMany(node => ConstantRoots.OfRationalFunction(interpreter, node, part => part is Variable) ?? [])
                .Where(root => root is { IsRational: true, Rational: { IsInteger: true } whole } && whole < start)
                .Select(Index)
                .Distinct();
            if (
                (summand is Sum ? shifts.Prepend(0) : shifts).Select(shift => Moved(term, shift)).FirstOrDefault(sum => sum is not null)
                is not { } part
            )
            {
                return null;
            }

            total += part;
        }

        return total;

        Element? Moved(Formula term, int shift) =>
            Exact(shift == 0 ? term : null, interpreter.Evaluate(term, new Frame(Field.X + (Element)shift)), start - shift) is { } sum
                ? Tower.Composition.Compose(sum, Field.X - (Element)shift)
                : null;
    }

    /// <summary>The primitive of the terms from 1/X up, if they are finitely many and it is explicit.</summary>
    private Element? DivergentPrimitive(Element f)
    {
        Element divergent = Element.Zero;
        for (int i = 0; i < MostDivergentTerms; i++)
        {
            if (
                Field.Zeros.Dominant((f - divergent) * Field.X) is not var (c, m)
                || Scale.Compare(m.Where(atom => !Scale.IsBelow(atom.Level, Field.X)), PowerProduct.One) < 0
            )
            {
                return Tower.Integrate(divergent, Field.X) is var primitive && primitive.Atoms.All(atom => atom is Scale or ConstantAtom)
                    ? primitive
                    : null;
            }

            if (Scale.IsBelow(Field.X, Scale.Steepest(m)))
            {
                break;
            }

            divergent += c * Element.From(m) / Field.X;
        }

        return null;
    }
}
