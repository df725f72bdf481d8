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

    /// <summary>So many terms are evaluated in any case, to find the poles that no polynomial shows.</summary>
    private const int Inspected = 24;

    private const int MostDivergentTerms = 40;

    /// <summary>The work allowed for each attempt at an exact constant that the sum can do without.</summary>
    private const long Allowance = 2_000_000;

    private readonly Dictionary<(Element, int, Element), Element> named = [];

    public NestedSums Nested => Tower.Family<NestedSums>();

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The sum or the product of a function of the variable, from a constant index to a last one.</summary>
    public Element Accumulate(Formula summand, Formula firstIndex, Element lastIndex, bool isProduct)
    {
        bool isSum = !isProduct;
        int first = Index(interpreter.Constant(firstIndex));
        Element Head(int end) =>
            Enumerable
                .Range(first, Math.Max(0, Count(first, end)))
                .Select(k => At(summand, k))
                .Aggregate(isSum ? Element.Zero : Element.One, (a, b) => interpreter.Counted(isSum ? a + b : a * b));
        if (Tower.AsConstant(lastIndex) is { } last)
        {
            return Head(Index(last) + 1);
        }

        return Tower.Composition.Transport(lastIndex, (at, x) =>
        {
            if (at != Location.Infinity)
            {
                throw Tower.Refuse(ProblemId.Undecided, "a sum or a product is expanded only where its upper end tends to inf");
            }

            Element f = interpreter.Evaluate(summand, new Frame(x));
            if (!isSum && Field.Sign(f) <= 0)
            {
                return Field.IsZero(f)
                    ? Element.Zero
                    : throw Tower.Refuse(ProblemId.Oscillates, "the factors are negative, so the product changes sign for ever");
            }

            int start = RegularFrom(summand, first, mustBePositive: !isSum);
            Element head = Head(start);
            var k = new BoundVariable("k");
            string Name(Formula term, int from) => FormulaPrinter.Print(new ConstantOfSum(k, term.Substitute(null, k), from), Field.Variable);
            return isSum ? Tail(summand, f, start, head, Name(summand, first))
                : Field.IsZero(head) ? Element.Zero
                : head * Tower.ExpLog.Exp(Tail(null, Tower.ExpLog.Log(f), start, Element.Zero, Name(new Call(Builtins.Log, summand), start)));
        });
    }

    private int Count(int first, int end) =>
        (long)end - first <= LongestHead ? end - first : throw Tower.Refuse(ProblemId.Limit, $"at most {LongestHead} terms are added one by one");

    private int Index(Element value) =>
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
                    Message = $"the term with the index {k} is undefined: {refusal.Problem.Message}",
                }
            );
        }
    }

    /// <summary>An index from which the summand is the analytic function that its expansion describes: one past the zeros of all its arguments.</summary>
    private int RegularFrom(Formula summand, int first, bool mustBePositive)
    {
        Formula[] arguments =
        [
            .. summand
                .Nodes()
                .Append(new Reciprocal(summand))
                .SelectMany(node =>
                    node switch
                    {
                        _ when node.Is(Builtins.Min) || node.Is(Builtins.Max) => node.Operands.SelectMany(
                            (a, i) => node.Operands.Take(i).Select(b => (Formula)new Sum(a, new Negation(b)))
                        ),
                        _ when (node.Is(Builtins.Floor) || node.Is(Builtins.Ceil) || node.Is(Builtins.Mod)) && node.DependsOnVariable() =>
                            throw new RefusalException(ProblemId.Undecided, "a summand that jumps is outside the algorithm", node.Span),
                        _ when node.Is(Builtins.Exp) || node.Is(Builtins.Harmonic) || node.Is(Builtins.Factorial) => [],
                        Power { Exponent: Number { Value: { IsInteger: true, Sign: > 0 } } } => [],
                        Reciprocal { Operand: var whole } when whole == summand && !mustBePositive => [],
                        Accumulation inner => [inner.AsFunction()],
                        Call or Operator or Reciprocal or Power => node.Operands.Take(1),
                        _ => [],
                    }
                )
                .Where(argument => argument.DependsOnVariable()),
        ];

        int start = Math.Max(first, 1);
        foreach (Formula argument in arguments)
        {
            if (ConstantRoots.OfRationalFunction(interpreter, argument, node => node is Variable) is { } roots)
            {
                start = roots.Where(root => !root.IsParametric).Aggregate(start, (most, root) => Math.Max(most, IndexAbove(root)));
                continue;
            }

            // Any other argument is followed until it has had its eventual sign for a while.
            int eventual = Tower.Attempt(200_000, () => Field.Sign(interpreter.Evaluate(argument, new Frame(Field.X))));
            for (int k = first, agreed = 0; eventual != 0 && agreed < Inspected && Count(first, k) >= 0; k++)
            {
                bool agrees = At(argument, k) is var value && (value.IsParametric || Field.Sign(value) == eventual);
                (agreed, start) = agrees ? (agreed + 1, start) : (0, Math.Max(start, k + 1));
            }
        }

        _ = At(summand, start);
        return start;
    }

    /// <summary>The head plus the sum of f from the start to X.</summary>
    private Element Tail(Formula? summand, Element f, int start, Element head, string name)
    {
        var classical = new ClassicalSums(interpreter);
        if ((Exact(summand, f, start) ?? (summand is null ? null : Tower.Attempt(Allowance, () => Termwise(summand, start)))) is { } exact)
        {
            return head + exact;
        }

        if (!named.TryGetValue((f, start, head), out Element? constant))
        {
            Element? primitive = DivergentPrimitive(f);
            named[(f, start, head)] = constant = new SumConstant(Field, f, start, primitive).Adjoin(
                name,
                head + (primitive is null ? 0 : classical.Correction(f))
            );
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
                .Where(node => node is Sum)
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
