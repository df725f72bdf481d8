using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Proves from its shape that all Taylor coefficients of a formula have one sign, in the variable at 0 and in an unknown at its start.
/// </summary>
/// <param name="interpreter">Evaluates at that point.</param>
/// <param name="graph">The graph of the formulas.</param>
/// <param name="unknown">The unknown, if there is one.</param>
/// <param name="start">Its value.</param>
internal sealed class Positivity(Interpreter interpreter, FormulaGraph graph, Formula? unknown = null, Element? start = null)
{
    /// <summary>So many derivatives remove the first terms that a formula takes off, as in exp(z) - 1 - z - z^2/2.</summary>
    private const int MostDerivatives = 4;

    /// <summary>So many coefficients are read for a period.</summary>
    private const int Sample = 24;

    private readonly Frame origin = new(0) { Unknown = (_, _) => start! };
    private readonly Dictionary<(Formula, int), int?> signs = [];

    /// <summary>
    /// The first index of a power series in 1/X, and the greatest common divisor of the distances to the next ones. The period of all its
    /// indices divides that, so 1 proves that there is none.
    /// </summary>
    public static (int First, int Period) Support(Field field, Element series)
    {
        Series source = field.Expander.Expand(series, field.X);
        (int first, int period) = (-1, 0);
        for (int n = 0; n < Sample && period != 1; n++)
        {
            if (!field.IsZero(source[n]))
            {
                (first, period) = first < 0 ? (n, 0) : (first, Integers.Gcd(period, n - first));
            }
        }

        return (first, period);
    }

    /// <summary>1 if no coefficient is negative, -1 if none is positive, 0 if all vanish, and null without a proof.</summary>
    public int? Sign(Formula f) => Sign(f, MostDerivatives);

    /// <summary>The same for all coefficients but the constant one.</summary>
    public int? Trend(Formula f) => Trend(f, MostDerivatives);

    /// <summary>The sign of the constant coefficient.</summary>
    public int? SignAtOrigin(Formula f) =>
        interpreter.Tower.Attempt<int?>(
            100_000,
            () => interpreter.Evaluate(f, origin) is { MayBeComplex: false } value ? interpreter.Tower.Field.Sign(value) : null
        );

    private static int? Common(IEnumerable<int?> parts) =>
        parts.Where(sign => sign != 0).Distinct().Take(2).ToArray() switch
        {
            [] => 0,
            [var only] => only,
            _ => null,
        };

    private int? Trend(Formula f, int depth) =>
        depth < 0 ? null : Common(new[] { graph.X, unknown }.OfType<Formula>().Select(variable => Sign(graph.Partial(f, variable), depth - 1)));

    private int? Sign(Formula f, int depth)
    {
        if (!signs.TryGetValue((f, depth), out int? sign))
        {
            signs[(f, depth)] = sign = !f.DependsOnVariable()
                ? SignAtOrigin(f)
                : ByShape(f, depth) ?? (f is Sum or Call ? Common([SignAtOrigin(f), Trend(f, depth)]) : null);
        }

        return sign;
    }

    private int? ByShape(Formula f, int depth) =>
        f switch
        {
            Variable => 1,
            Unknown => SignAtOrigin(f) >= 0 ? 1 : null,
            Negation => -Sign(f.Operands[0], depth),
            Sum => Common(f.Operands.Select(term => Sign(term, depth))),
            Product => f.Operands.Aggregate((int?)1, (sign, factor) => sign * Sign(factor, depth)),
            Reciprocal => OfInverse(f.Operands[0], depth),
            Power power when power.Exponent.TryGetRational(out Rational n) && n.IsInteger => (
                n.Sign < 0 ? OfInverse(power.Base, depth) : Sign(power.Base, depth)
            )
                is { } sign
                ? (n.Numerator.IsEven ? sign * sign : sign)
                : null,
            Power power when !power.Exponent.DependsOnVariable() => SignAtOrigin(power.Exponent) < 0 && OfInverse(power.Base, depth) == 1 ? 1 : null,
            _ when f.Is(Builtins.Exp) => Trend(f.Operands[0], depth) >= 0 ? 1 : null,
            _ when f.Is(Builtins.Cosh) || f.Is(Builtins.Sinh) => Sign(f.Operands[0], depth) == 1 ? 1 : null,
            _ => null,
        };

    /// <summary>The inverse of c - g is a geometric series in g.</summary>
    private int? OfInverse(Formula divisor, int depth) =>
        divisor switch
        {
            _ when divisor.Is(Builtins.Sqrt) => OfInverse(divisor.Operands[0], depth),
            Power { Exponent: Number { Value.Sign: > 0 } } power => OfInverse(power.Base, depth) == 1 ? 1 : null,
            _ => SignAtOrigin(divisor) is { } sign and not 0 && sign * Trend(divisor, depth) <= 0 ? sign : null,
        };
}
