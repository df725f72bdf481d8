using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>A phrase as a number plus multiples of atoms, which are the phrases that are no such sum. Atoms compare by reference.</summary>
internal sealed class Affine(IReadOnlyList<(Phrase Atom, Rational Factor)> terms, Rational constant)
{
    // A sum that is longer, deeper or has larger numbers is one atom. That bounds the cost, and loses only knowledge.
    private const int MostTerms = 8;
    private const int MostLevels = 100;
    private const int MostBits = 4096;

    public IReadOnlyList<(Phrase Atom, Rational Factor)> Terms { get; } = terms;

    public Rational Constant { get; } = constant;

    /// <summary>The value, if there are no atoms.</summary>
    public Rational? Value => Terms.Count == 0 ? Constant : null;

    public bool Varies => Terms.Any(term => term.Atom.Varies);

    public static Affine operator +(Affine a, Rational b) => new(a.Terms, a.Constant + b);

    public static Affine operator +(Affine a, Affine b) =>
        new(
            [
                .. a.Terms.Select(term => (term.Atom, Factor: term.Factor + b.FactorOf(term.Atom))).Where(term => !term.Factor.IsZero),
                .. b.Terms.Where(term => a.FactorOf(term.Atom).IsZero),
            ],
            a.Constant + b.Constant
        );

    public static Affine operator -(Affine a, Affine b) => a + (b * -1);

    public static Affine operator *(Affine a, Rational factor) =>
        new(factor.IsZero ? [] : [.. a.Terms.Select(term => (term.Atom, term.Factor * factor))], a.Constant * factor);

    public static Affine Of(Rational value) => new([], value);

    public static Affine Of(Phrase phrase) => Of(phrase, 0);

    public Rational FactorOf(Phrase atom) => Terms.FirstOrDefault(term => term.Atom == atom).Factor;

    private static Affine Of(Phrase phrase, int level) => phrase.Affine ??= Read(phrase, level);

    private static Affine Read(Phrase phrase, int level)
    {
        Affine Part(Phrase operand) => Of(operand, level + 1);

        Affine? sum = phrase switch
        {
            { Exact: { } value } => Of(value),
            Recoded recoded => Part(recoded.Operand),
            Computed { Step.Operation: BodyOperation.Number } number => Of(number.Step.Value),
            _ when level > MostLevels => null,
            Computed { Step.Operation: BodyOperation.Sum, Operands: [var a, var b] } => Part(a) + Part(b),
            Computed { Step.Operation: BodyOperation.Negation, Operands: [var a] } => Part(a) * -1,
            Computed { Step.Operation: BodyOperation.Reciprocal, Operands: [var a] } when Part(a).Value is { IsZero: false } b => Of(1 / b),
            Computed { Step.Operation: BodyOperation.Product, Operands: [var a, var b] } when Part(a).Value is { } factor => Part(b) * factor,
            Computed { Step.Operation: BodyOperation.Product, Operands: [var a, var b] } when Part(b).Value is { } factor => Part(a) * factor,
            _ => null,
        };
        return sum is { Terms.Count: <= MostTerms, Constant.BitLength: <= MostBits } && sum.Terms.All(term => term.Factor.BitLength <= MostBits)
            ? sum
            : new([(phrase, 1)], 0);
    }
}
