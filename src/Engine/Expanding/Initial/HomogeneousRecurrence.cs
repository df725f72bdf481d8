using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Coefficients[0] y(n) + Coefficients[1] y(n + 1) + ... = 0 for all n from the start on.</summary>
internal sealed record HomogeneousRecurrence(Element[] Coefficients, int Start)
{
    /// <summary>The most hypergeometric terms of a right side. Each raises the order by one.</summary>
    private const int MostTerms = 16;

    /// <summary>The one that follows from a recurrence with a right side; null unless that is a sum of hypergeometric terms.</summary>
    public static HomogeneousRecurrence? Of(Interpreter interpreter, LinearForm form, int start)
    {
        (Tower tower, Field field) = (interpreter.Tower, interpreter.Tower.Field);
        Element Shifted(Element value) => tower.Composition.Compose(value, (Element)field.X + 1);
        Element[] p = [.. form.Coefficients.Select(c => interpreter.Evaluate(c, new Frame(field.X)))];
        Element right = interpreter.Evaluate(form.Right, new Frame(field.X));
        for (int count = 0; !field.IsZero(right); count++)
        {
            // The operator shift - ratio removes a term with that ratio of consecutive values.
            (PowerProduct product, Polynomial factor) = right.Numerator.Collect(atom => atom.Level is not null && atom != field.X)[0];
            Element term = Element.Create(factor, right.Denominator) * Element.From(product),
                ratio = Shifted(term) / term;
            Element[]?[] parts = [.. ratio.Polynomials.Select(polynomial => InX(field, polynomial))];
            if (count == MostTerms || parts.Contains(null))
            {
                return null;
            }

            IEnumerable<Element> poles = ratio
                .Denominator.Factors.SelectMany(divisor => ConstantRoots.Of(tower, InX(field, divisor.Base)!))
                .Select(root => root.Value);
            start = poles.Where(pole => ConstantField.AsInteger(pole) is not null).Select(interpreter.Summation.IndexAbove).Append(start).Max();
            p = p.Times(-ratio).Plus([Element.Zero, .. p.Select(Shifted)]);
            right = Shifted(right - term) - (ratio * (right - term));
        }

        return new(p, start);
    }

    /// <summary>The coefficients of a polynomial in X and 1/X over the constants, from the lowest power up.</summary>
    private static Element[]? InX(Field field, Polynomial polynomial) =>
        Univariate.In(Element.From(polynomial) * field.X.Pow(-polynomial.Range(field.X).Low), field.X) is { } p
        && polynomial.Range(field.X).Low.IsInteger
        && p.All(c => c.Level is null)
            ? p
            : null;
}
