using TransseriesDsl.Balls;

namespace TransseriesDsl.Polyzetas.Tests;

internal static class Numerics
{
    public const int Bits = 160;

    public static Ball Evaluate(IEnumerable<PolyzetaTerm> terms, Func<IReadOnlyList<int>, Ball> factor) =>
        terms.Aggregate(default(Ball), (sum, term) =>
            sum + term.Factors.Select(factor).Aggregate(Ball.From(term.Coefficient, Bits), (a, b) => a * b)
        );
}
