using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>Makes the phrases of a loop's closed form. No expression of C# computes them, so they have no code.</summary>
internal sealed class PhraseAlgebra(SyntaxNode loop)
{
    /// <summary>The a of each (a)_k that was written as gamma(a + k)/gamma(a). That holds where a is positive, and fails at the poles.</summary>
    public List<Affine> GammaArguments { get; } = [];

    public Computed Step(BodyOperation operation, params Phrase[] operands) => new(loop, Snippet.Unwritable, new(operation), operands);

    public Computed Apply(string meaning, params Phrase[] operands) =>
        new(loop, Snippet.Unwritable, new(BodyOperation.Function, Name: meaning), operands);

    public Phrase Number(Rational value) => new Computed(loop, Snippet.Unwritable, new(BodyOperation.Number, Value: value));

    public Phrase Times(Phrase a, Phrase b) =>
        (Affine.Of(a).Value, Affine.Of(b).Value) switch
        {
            ({ IsOne: true }, _) => b,
            (_, { IsOne: true }) => a,
            _ => Step(BodyOperation.Product, a, b),
        };

    public Phrase Plus(Phrase a, Phrase b) =>
        (Affine.Of(a).Value, Affine.Of(b).Value) switch
        {
            ({ IsZero: true }, _) => b,
            (_, { IsZero: true }) => a,
            _ => Step(BodyOperation.Sum, a, b),
        };

    public Phrase Power(Phrase value, int power) =>
        power switch
        {
            1 => value,
            -1 => Step(BodyOperation.Reciprocal, value),
            _ => Apply("a^b", value, Number(power)),
        };

    public Phrase Of(Affine sum) => sum.Terms.Select(term => Times(Number(term.Factor), term.Atom)).Append(Number(sum.Constant)).Aggregate(Plus);

    public Phrase Of(Factorisation product) =>
        product.Factors.Select(factor => Power(Of(factor.Base), factor.Power)).Aggregate(Number(product.Scale), Times);

    public Phrase Either(Condition test, Phrase whenTrue, Phrase whenFalse) =>
        test == Condition.True ? whenTrue : new Choice(loop, test, whenTrue, whenFalse);

    public static Condition IsPositive(Phrase value) => Condition.Comparing(value, isEquality: false, isNegated: false, Snippet.Unwritable);
}
