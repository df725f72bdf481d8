using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>A phrase as a number times whole powers of factors, each of which is an <see cref="Affine"/> that is no product.</summary>
internal sealed class Factorisation(Rational scale, IReadOnlyList<(Affine Base, int Power)> factors)
{
    /// <summary>The parts of a product that are taken apart. A local that is squared again and again doubles them each time.</summary>
    private const int MostParts = 200;

    public Rational Scale { get; } = scale;

    /// <summary>In each, the first atom has the factor 1.</summary>
    public IReadOnlyList<(Affine Base, int Power)> Factors { get; } = factors;

    public static Factorisation operator *(Factorisation a, Factorisation b) =>
        new(
            a.Scale * b.Scale,
            [
                .. a.Factors.Select(factor => (factor.Base, Power: factor.Power + b.PowerOf(factor.Base))).Where(factor => factor.Power != 0),
                .. b.Factors.Where(factor => a.PowerOf(factor.Base) == 0),
            ]
        );

    public static Factorisation Of(Rational number) => new(number, []);

    public static Factorisation Of(Affine sum) => sum.Terms is [var (_, lead), ..] ? new(lead, [(sum * (1 / lead), 1)]) : Of(sum.Constant);

    /// <param name="phrase">The phrase.</param>
    /// <param name="dropsSigns">Whether to look through absolute values, where only the size matters.</param>
    public static Factorisation Of(Phrase phrase, bool dropsSigns = false)
    {
        int parts = 0;
        Factorisation Read(Phrase part)
        {
            var sum = Affine.Of(part);
            if (++parts > MostParts || sum is not { Constant.IsZero: true, Terms: [(Computed atom, var factor)] })
            {
                return Of(sum);
            }

            return atom switch
            {
                { Step.Operation: BodyOperation.Product, Operands: [var a, var b] } => Of(factor) * Read(a) * Read(b),
                { Step.Operation: BodyOperation.Reciprocal, Operands: [var a] } when Read(a) is { Scale.IsZero: false } b => Of(factor) * b.Pow(-1),
                { Step.Name: "Abs(a)", Operands: [var a] } when dropsSigns => Of(factor) * Read(a),
                _ => Of(sum),
            };
        }

        return Read(phrase);
    }

    public int PowerOf(Affine sum) => Factors.FirstOrDefault(factor => (factor.Base - sum).Value == 0).Power;

    public Factorisation Pow(int power) =>
        new(Scale.Pow(power), power == 0 ? [] : [.. Factors.Select(factor => (factor.Base, factor.Power * power))]);
}
