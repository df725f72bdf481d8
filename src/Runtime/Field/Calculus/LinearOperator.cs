using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>A linear operator: a sum of terms c δⁿ σ, where δ is the derivation of one basis element and σ a substitution or the identity.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LinearOperator
{
    internal LinearOperator(Scale scale, IEnumerable<(Substitution? Shift, Element[] Coefficients)> parts)
    {
        Scale = scale;
        Parts =
        [
            .. parts
                .GroupBy(part => part.Shift, part => part.Coefficients)
                .Select(group => (Shift: group.Key, Coefficients: Shorten(group.Aggregate(Univariate.Plus))))
                .Where(part => part.Coefficients.Length > 0)
                .OrderBy(part => part.Shift?.Id),
        ];
    }

    internal Scale Scale { get; }

    internal (Substitution? Shift, Element[] Coefficients)[] Parts { get; }

    internal IEnumerable<Element> Coefficients => Parts.SelectMany(part => part.Coefficients);

    internal bool IsDifferential => Array.TrueForAll(Parts, part => part.Shift is null);

    /// <summary>Whether it only multiplies.</summary>
    internal bool IsFactor => Parts is [(null, [_])];

    internal Scale? Level => Coefficients.Aggregate((Scale?)null, (steepest, coefficient) => Scale.Max(steepest, coefficient.Level));

    /// <summary>The operator with further terms: the coefficients of σ, δσ, δ²σ and so on.</summary>
    public LinearOperator Plus(Substitution? shift, params Element[] coefficients) => new(Scale, Parts.Append((shift, coefficients)));

    /// <inheritdoc/>
    public override bool Equals(object? obj) =>
        obj is LinearOperator other
        && Scale == other.Scale
        && Parts.Length == other.Parts.Length
        && Parts.Zip(other.Parts, (a, b) => a.Shift == b.Shift && a.Coefficients.SequenceEqual(b.Coefficients)).All(same => same);

    /// <inheritdoc/>
    public override int GetHashCode() => Coefficients.Aggregate(Scale.Id, (hash, coefficient) => (hash * 31) + coefficient.GetHashCode());

    internal static LinearOperator Of(Scale scale, params Element[] coefficients) => new(scale, new[] { ((Substitution?)null, coefficients) });

    /// <summary>The product of two differential operators, by Leibniz's rule.</summary>
    internal static Element[] Compose(Element[] left, Element[] right, Scale scale)
    {
        Element[] product = [];
        for (int i = 0; i < left.Length; i++)
        {
            right = i == 0 ? right : Array.ConvertAll(right, c => scale.Field.Derivation.Delta(c, scale)).Plus([Element.Zero, .. right]);
            product = product.Plus(right.Times(left[i]));
        }

        return product;
    }

    /// <summary>Drops the highest derivatives while their coefficients are zero.</summary>
    internal LinearOperator Trim() => new(Scale, Parts.Select(part => (part.Shift, part.Coefficients.Trim())));

    /// <summary>The same operator, written with the derivation of another basis element.</summary>
    internal LinearOperator In(Scale scale)
    {
        if (scale == Scale)
        {
            return this;
        }

        Element[] delta = [Element.Zero, scale.Rate / Scale.Rate];
        return new LinearOperator(scale, Parts.Select(part => (part.Shift, Substitute(part.Coefficients, delta, scale))));
    }

    /// <summary>The operator h⁻¹Lh, by which this one acts on the factor of a harmonic h.</summary>
    internal LinearOperator Twisted(PowerProduct harmonic)
    {
        if (harmonic.IsOne)
        {
            return this;
        }

        Element wave = Element.From(harmonic);
        Element[] delta = [Scale.Field.Derivation.Delta(wave, Scale) / wave, Element.One];
        return new LinearOperator(
            Scale,
            Parts.Select(part =>
                (part.Shift, Compose(Substitute(part.Coefficients, delta, Scale), [part.Shift is null ? 1 : part.Shift.Apply(wave) / wave], Scale))
            )
        );
    }

    internal Element Apply(Element value)
    {
        var sum = new ElementSum();
        foreach ((Substitution? shift, Element[] coefficients) in Parts)
        {
            Element derivative = shift?.Apply(value) ?? value;
            for (int i = 0; i < coefficients.Length; i++)
            {
                derivative = i == 0 ? derivative : Scale.Field.Derivation.Delta(derivative, Scale);
                sum.AddProduct(coefficients[i], derivative);
            }
        }

        return sum.Total();
    }

    /// <summary>The differential operator with these coefficients of the powers of another.</summary>
    private static Element[] Substitute(Element[] coefficients, Element[] delta, Scale scale)
    {
        Element[] sum = [],
            power = [Element.One];
        for (int i = 0; i < coefficients.Length; i++)
        {
            power = i == 0 ? power : Compose(delta, power, scale);
            sum = sum.Plus(power.Times(coefficients[i]));
        }

        return sum;
    }

    private static Element[] Shorten(Element[] coefficients) =>
        [.. coefficients.Take(Array.FindLastIndex(coefficients, c => !c.IsSyntacticZero) + 1)];
}
