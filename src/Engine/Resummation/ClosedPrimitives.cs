using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Resummation;

/// <summary>Writes the primitive without a constant term as elementary terms and sums of <see cref="ExponentialKernel"/>s.</summary>
/// <param name="exact">The expander.</param>
/// <param name="signs">Receives each sum of a kernel, with the sign of its critical time.</param>
internal sealed class ClosedPrimitives(ExactQuestions exact, Dictionary<Formula, int> signs)
{
    /// <summary>Each level may double the number of integrands.</summary>
    private const int MostLevels = 8;

    private readonly Dictionary<Formula, Formula?> known = [];

    private FormulaGraph Graph => exact.Graph;

    /// <summary>
    /// Whether a formula is built from exponentials, logarithms and powers without a kink, such as sqrt(x^2) has.
    /// Only then does an identity that the expander proves near the point hold along the real line.
    /// </summary>
    public static bool IsSmooth(Formula f) =>
        f.Nodes()
            .All(node =>
                node switch
                {
                    _ when node.IsConstant() => true,
                    Variable or Sum or Product or Negation or Reciprocal => true,
                    Power power => (power.Exponent.TryGetRational(out Rational n) && n.IsInteger) || CrossesItsZeros(power.Base),
                    Call call when call.Is(Builtins.Log) || call.Is(Builtins.Sqrt) => CrossesItsZeros(call[0]),
                    _ => node.Is(Builtins.Exp),
                }
            );

    /// <summary>The primitive; null if it has no such form.</summary>
    public Formula? Of(Formula f, int level = 0)
    {
        f = Graph.Rewrite(Graph.Normalize(f), InExponentials);
        if (!known.TryGetValue(f, out Formula? primitive) && level <= MostLevels && IsSmooth(f))
        {
            known[f] = primitive = Elementary(f) ?? Kernel(f) ?? Split(f, level + 1);
        }

        return primitive;
    }

    private static bool CrossesItsZeros(Formula f) =>
        f switch
        {
            _ when f.IsConstant() || f is Variable || f.Is(Builtins.Exp) => true,
            Power power when power.Base.IsConstant() || power.Base.Is(Builtins.Exp) => true,
            Power power => power.Exponent.TryGetRational(out Rational n) && !(n / 2).IsInteger && CrossesItsZeros(power.Base),
            _ => f.Operands.Where(operand => !operand.IsConstant()).ToArray() is [var only] && CrossesItsZeros(only),
        };

    /// <summary>The factors, with small whole powers written out.</summary>
    private static IEnumerable<(Formula Factor, bool IsDivisor)> Factors(Formula f, bool isDivisor = false) =>
        Lowering
            .Factors(f, isDivisor)
            .SelectMany(pair =>
                pair.Factor is Power power && power.Exponent.TryGetRational(out Rational n) && n.IsInteger && n.Abs() <= MostLevels
                    ? Enumerable.Repeat(power.Base, (int)n.Abs().Numerator).SelectMany(copy => Factors(copy, pair.IsDivisor != (n.Sign < 0)))
                    : [pair]
            );

    private Formula? InExponentials(Formula node)
    {
        if (!node.Is(Builtins.Sinh) && !node.Is(Builtins.Cosh))
        {
            return null;
        }

        Formula falling = Builtins.Exp.Of(-node.Operands[0]);
        return Graph.Normalize((Builtins.Exp.Of(node.Operands[0]) + (node.Is(Builtins.Sinh) ? -falling : falling)) / 2);
    }

    /// <summary>
    /// At a pole the logarithm takes its principal value, as Ei does, so that their sum passes the removable point of (exp(x) - 1)/x.
    /// </summary>
    private Formula? Elementary(Formula f)
    {
        Formula? primitive = exact.Whole(new Integral(f));
        return primitive is null || f.Any(node => node.Is(Builtins.Log) && !node.IsConstant())
            ? primitive
            : Graph.Rewrite(primitive, node => node.Is(Builtins.Log) ? Graph.Normalize(Builtins.Log.Of(Builtins.Abs.Of(node.Operands[0]))) : null);
    }

    private Formula? Kernel(Formula f)
    {
        if (ExponentialKernel.Find(f, exact) is not { } kernel || kernel.Sum(exact) is not { } sum)
        {
            return null;
        }

        signs[sum] = kernel.Sign;
        return sum;
    }

    /// <summary>By linearity, by partial fractions, or by parts.</summary>
    private Formula? Split(Formula f, int level)
    {
        (Formula Factor, bool IsDivisor)[] factors = [.. Factors(f)];
        int[] varying = [.. Enumerable.Range(0, factors.Length).Where(i => !factors[i].Factor.IsConstant())];
        foreach (int i in varying.Where(i => factors[i] is (Sum, false)))
        {
            return Total(factors[i].Factor.Operands.Select(term => term * Without(i)));
        }

        foreach (int i in varying.Where(i => factors[i] is (Sum, true)))
        {
            foreach (int j in varying.Where(j => factors[j] != factors[i]))
            {
                if (Affine(factors[j].Factor, factors[i].Factor) is not var (slope, offset))
                {
                    continue;
                }

                if (!factors[j].IsDivisor)
                {
                    return Total([slope * Without(i, j), offset * Without(j)]);
                }

                if (offset != Graph.Zero)
                {
                    return Total([Without(j) / offset, -slope * Without(i) / offset]);
                }
            }
        }

        foreach (int i in varying.Where(i => !factors[i].IsDivisor && factors[i].Factor.Is(Builtins.Log)))
        {
            Formula logarithm = factors[i].Factor;
            if (
                exact.Whole(new Integral(Without(i))) is { } rest
                && exact.Terms(rest * logarithm)?.Any(term => term.IsConstant()) == false
                && Of(rest * exact.Derivative(logarithm), level) is { } remaining
            )
            {
                return (rest * logarithm) - remaining;
            }
        }

        return null;

        Formula Without(params int[] places) =>
            Graph.Multiply(
                [.. factors.Where((_, i) => !places.Contains(i)).Select(pair => Graph.Normalize(pair.IsDivisor ? 1 / pair.Factor : pair.Factor))]
            );

        Formula? Total(IEnumerable<Formula> terms)
        {
            Formula?[] primitives = [.. terms.Select(term => Of(term, level))];
            return primitives.Contains(null) ? null : new Sum(primitives!);
        }
    }

    /// <summary>The constants in f = slope g + offset, with a slope that is not zero.</summary>
    private (Formula Slope, Formula Offset)? Affine(Formula f, Formula g) =>
        exact.Derivative(g) is var change
        && !exact.IsZero(change)
        && exact.Constant(exact.Derivative(f) / change) is { } slope
        && slope != Graph.Zero
        && exact.Constant(f - (slope * g)) is { } offset
            ? (slope, offset)
            : null;
}
