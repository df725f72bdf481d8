using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>A node of a <see cref="FormulaGraph"/> as a fraction times other nodes over other nodes.</summary>
internal sealed record Factored(Rational Scale, List<Formula> Above, List<Formula> Below)
{
    /// <summary>Powers up to this are taken apart, so that x^2 matches x*x.</summary>
    private const int LargestPower = 4;

    public bool IsNumber => Above.Count + Below.Count == 0;

    /// <summary>The one factor, if there is no other and no divisor.</summary>
    public Formula? Single => Above is [var only] && Below.Count == 0 ? only : null;

    public static Factored Of(Formula formula)
    {
        (Rational scale, List<Formula> above, List<Formula> below) = (1, [], []);
        foreach ((Formula factor, bool isDivisor) in Lowering.Factors(formula))
        {
            if (factor.TryGetRational(out Rational number) && !number.IsZero)
            {
                scale = isDivisor ? scale / number : scale * number;
            }
            else if (factor is Power { Exponent: Number { Value: { IsInteger: true, Sign: > 0 } n } } power && n <= LargestPower)
            {
                (isDivisor ? below : above).AddRange(Enumerable.Repeat(power.Base, (int)n.Numerator));
            }
            else
            {
                (isDivisor ? below : above).Add(factor);
            }
        }

        return new(scale, above, below);
    }

    /// <summary>The terms of a sum, with their signs.</summary>
    public static List<Factored> TermsOf(Formula sum) =>
        [.. Lowering.Terms(sum).Select(term => Of(term.Term) is var part && term.IsNegated ? part with { Scale = -part.Scale } : part)];

    /// <summary>The factors that two products share, with the scale of the first, and what is left of each.</summary>
    public static (Factored Shared, Factored First, Factored Second) Split(Factored a, Factored b)
    {
        (List<Formula> Both, List<Formula> Left, List<Formula> Right) Part(List<Formula> left, List<Formula> right)
        {
            List<Formula> rest = [.. right];
            ILookup<bool, Formula> isShared = left.ToLookup(rest.Remove);
            return ([.. isShared[true]], [.. isShared[false]], rest);
        }

        var above = Part(a.Above, b.Above);
        var below = Part(a.Below, b.Below);
        return (new(a.Scale, above.Both, below.Both), new(1, above.Left, below.Left), new(b.Scale / a.Scale, above.Right, below.Right));
    }

    /// <summary>Joins the terms that differ only in their scales, and tells whether some have cancelled.</summary>
    public static bool Collect(List<Factored> terms)
    {
        bool cancels = false;
        for (int i = 0; i < terms.Count; i++)
        {
            for (int j = terms.Count - 1; j > i; j--)
            {
                if (!terms[i].Scale.IsZero && Split(terms[i], terms[j]) is (_, { IsNumber: true }, { IsNumber: true }))
                {
                    terms[i] = terms[i] with { Scale = terms[i].Scale + terms[j].Scale };
                    terms.RemoveAt(j);
                }
            }

            if (terms[i].Scale.IsZero)
            {
                terms.RemoveAt(i--);
                cancels = true;
            }
        }

        return cancels;
    }

    /// <summary>Its terms, once the sums among its factors are distributed; null if there are too many.</summary>
    public List<Factored>? MultipliedOut(int most)
    {
        List<Factored> terms = [this with { Above = [] }];
        foreach (Formula factor in Above)
        {
            List<Factored> parts = factor is Sum ? [.. TermsOf(factor).SelectMany(term => term.MultipliedOut(most) ?? [term])] : [Of(factor)];
            if (terms.Count * parts.Count > most)
            {
                return null;
            }

            terms = [.. terms.SelectMany(term => parts.Select(term.Times))];
        }

        return terms;
    }

    public Factored Times(Factored other) => new(Scale * other.Scale, [.. Above, .. other.Above], [.. Below, .. other.Below]);

    public Formula ToFormula(FormulaGraph graph) => graph.Multiply([graph.Constant(Scale), .. Above, .. Below.Select(graph.Invert)]);
}
