using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>Values of formula text in ball arithmetic, which shares no code with the expander.</summary>
internal static class Numerically
{
    public static Ball Value(string formula, Ball x, IReadOnlyDictionary<string, Ball>? parameters = null)
    {
        try
        {
            return DeepStack.Run(() =>
                FormulaBalls.Evaluate(Binder.Parse(formula, "x", [.. parameters?.Keys ?? []]), x, parameters, new Work(20_000_000, default))
            );
        }
        catch (TransseriesException)
        {
            return Ball.Indeterminate;
        }
    }

    /// <summary>The argument that is <paramref name="size"/> large, or 1/<paramref name="size"/> away from a finite point.</summary>
    public static Ball Near(string at, Ball size) =>
        at switch
        {
            "inf" or "oo" or "∞" => size,
            "-inf" => -size,
            _ => Value(at.TrimEnd('+', '-'), size) + ((at[^1] == '-' ? -1 : 1) / size),
        };

    /// <summary>Whether two terms agree to 150 bits at the two largest sizes at which both have a value.</summary>
    public static bool SameTerm(string actual, string expected, string at, IReadOnlyDictionary<string, Ball>? parameters = null)
    {
        (Ball A, Ball B)[] values =
        [
            .. new[] { 237, 173, 39, 31, 13, 11 }
                .Select(tenths => Near(at, Ball.From(new Rational(tenths, 10), 400)))
                .Select(x => (A: Value(actual, x, parameters), B: Value(expected, x, parameters)))
                .Where(pair => pair.A.IsFinite && pair.B.IsFinite && (pair.B.IsExactZero || pair.B.AccurateBits > 200))
                .Take(2),
        ];
        return values.Length == 2
            && values.All(pair => pair.B.IsExactZero ? pair.A.IsExactZero : (pair.A - pair.B).UpperExponent < pair.B.UpperExponent - 150);
    }
}
