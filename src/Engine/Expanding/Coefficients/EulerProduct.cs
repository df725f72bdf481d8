using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The infinite product of (1 + Sign·z^Part)^Weight, where the parts are a progression with no common divisor and Sign·Weight is a polynomial
/// with no negative coefficient. At every other root of unity it is exponentially smaller than at 1 (Meinardus).
/// </summary>
internal sealed record EulerProduct(Accumulation Source, int Sign, Formula Part, Formula Weight)
{
    /// <summary>The product that a formula is; null if it is no infinite product, and refused if it is one of another kind.</summary>
    public static EulerProduct? Read(Interpreter interpreter, Formula f)
    {
        if (f is Reciprocal { Operand: Accumulation { IsProduct: true } divisor })
        {
            return Read(interpreter, divisor.With([new Reciprocal(divisor.Body), divisor.First, divisor.Last]));
        }

        if (f is not Accumulation { IsProduct: true, Last: Infinity } product)
        {
            return null;
        }

        (Formula factor, Formula weight) = (
            product.Body is Product { Operands: [Number { Value.IsOne: true }, var rest] } ? rest : product.Body
        ) switch
        {
            Reciprocal { Operand: Power { Base: Sum } power } => (power.Base, -power.Exponent),
            Reciprocal inverse => (inverse.Operand, -1),
            Power { Base: Sum } power => (power.Base, power.Exponent),
            var plain => (plain, (Formula)1),
        };
        Formula? term = factor is Sum { Operands: [Number { Value.IsOne: true }, var second] } ? second : null;
        int sign = term is Negation ? -1 : 1;
        Element[]? InIndex(Formula part) =>
            part.DependsOnVariable()
                ? null
                : ComplexFormula.AsPolynomial(interpreter, part.Substitute(product.Bound, new Variable() + product.First));
        bool IsPositive(Element[]? weights) =>
            weights is not null && Array.TrueForAll(weights, part => sign * interpreter.Tower.Field.Sign(part) >= 0);
        if (
            (term is Negation negation ? negation.Operand : term) is Power { Base: Variable } z
            && AreCoprime(InIndex(z.Exponent))
            && IsPositive(InIndex(weight))
        )
        {
            return new(product, sign, z.Exponent, weight);
        }

        const string Message = "an infinite product needs factors 1/(1 - z^(a*k + b))^w or (1 + z^(a*k + b))^w, with a and b coprime";
        throw new RefusalException(ProblemId.Undecided, Message, product.Span);
    }

    /// <summary>Its logarithm at z = exp(-1/X), to all orders.</summary>
    public Element Logarithm(Interpreter interpreter)
    {
        Formula term = Weight * Builtins.Log.Of(1 + (Sign * Builtins.Exp.Of(-Part / new Variable())));
        var sum = new Accumulation(false, Source.Bound, term, Source.First, Source.Last) { HasBothEnds = true, Span = Source.Span };
        return interpreter.Evaluate(sum, new Frame(interpreter.Tower.Field.X)).Map(atom => atom is RemainderAtom, (_, _) => 0);
    }

    /// <summary>The coefficient of z^n, from z·f' = f·(z·log f)'.</summary>
    public Element Coefficient(Interpreter interpreter, int n)
    {
        interpreter.Tower.Field.Work.Spend((long)n * n);
        Element[] slope = [.. Enumerable.Repeat(Element.Zero, n + 1)];
        Element At(Formula f, int i) => interpreter.Constant(f.Substitute(Source.Bound, Source.First + i));
        for (int i = 0; At(Part, i).Rational is var part && part <= n; i++)
        {
            (int step, Element term) = ((int)part.Numerator, -At(Weight, i) * part);
            for (int power = step; power <= n; power += step)
            {
                slope[power] += term *= -Sign;
            }
        }

        List<Element> values = [1];
        for (int m = 1; m <= n; m++)
        {
            values.Add(ElementSum.Of(Enumerable.Range(1, m).Select(j => slope[j] * values[m - j])) / m);
        }

        return values[n];
    }

    private static bool AreCoprime(Element[]? progression) =>
        progression
            is [
            { IsRational: true, Rational: { IsInteger: true, Sign: > 0 } first },
            { IsRational: true, Rational: { IsInteger: true, Sign: > 0 } step },
            ]
        && BigInteger.GreatestCommonDivisor(first.Numerator, step.Numerator).IsOne;
}
