using CsCheck;

namespace TransseriesDsl.Polyzetas.Tests;

internal static class Samples
{
    public static Gen<Word> WordsX { get; } = Gen.Int[0, 1].Array[0, 4].Select(indices => Word.X(indices));

    public static Gen<Word> WordsY { get; } = Gen.Int[1, 3].Array[0, 3].Select(indices => Word.Y(indices));

    public static Gen<Rational> Fractions { get; } = Gen.Select(Gen.Int[-3, 3], Gen.Int[1, 3], (p, q) => new Rational(p, q));

    public static Gen<WordPolynomial> Polynomials(Gen<Word> words) =>
        Gen.Select(Fractions, words, (factor, word) => factor * (WordPolynomial)word).Array[1, 2].Select(terms => terms.Aggregate((a, b) => a + b));

    // Sample would seed only its first case.
    public static void Holds<T>(this Gen<T> values, Action<T> check) => Assert.All(values.Array[50].Generate(new PCG(1, 2016), null, out _), check);

    public static Work NewWork() => new(Work.DefaultLimit, CancellationToken.None);

    public static IEnumerable<Word> Convergent(int weight) => Word.All(Alphabet.Y, weight).Where(word => word.Indices[0] > 1);
}
