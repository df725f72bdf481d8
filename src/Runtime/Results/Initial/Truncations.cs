using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>The first terms of a real expansion, and their sum at a numerical X.</summary>
internal sealed class Truncations(Field field, Element value)
{
    private readonly List<(Element Coefficient, PowerProduct Monomial)> terms = [];
    private IEnumerator<(Element Coefficient, PowerProduct Monomial)>? cursor;

    /// <summary>So many terms, or all if there are fewer.</summary>
    public List<(Element Coefficient, PowerProduct Monomial)> First(int count)
    {
        cursor ??= new Block(field, value).Terms(PowerProduct.One).GetEnumerator();
        while (terms.Count < count && cursor.MoveNext())
        {
            terms.Add(cursor.Current);
        }

        return terms.GetRange(0, Math.Min(count, terms.Count));
    }

    /// <summary>The sum of so many terms at x. Their waves may be taken at another point.</summary>
    public Ball At(Ball x, int count, Ball? ofWaves = null)
    {
        PointValue point = new(field, x),
            waves = ofWaves is { } other ? new(field, other) : point;
        return First(count)
            .Aggregate(Ball.From(0, x.Precision), (sum, term) => sum + (waves.OfReal(term.Coefficient) * point.Of(Element.From(term.Monomial))));
    }
}

internal static class RealPointValues
{
    /// <summary>The value of a real element that may be a finite sum of harmonics.</summary>
    public static Ball OfReal(this PointValue point, Element value)
    {
        if (!value.MayBeComplex)
        {
            return point.Of(value);
        }

        if (Waves.Harmonics(value) is not { } harmonics)
        {
            return Ball.Indeterminate;
        }

        Ball sum = 0;
        foreach ((PowerProduct harmonic, Element factor) in harmonics)
        {
            (Element re, Element im) = ComplexConstants.Parts(factor);
            sum += harmonic.IsOne
                ? point.Of(re)
                : (ComplexBall.Cis(point.Of(Waves.Angle(harmonic))) * new ComplexBall(point.Of(re), point.Of(im))).Re;
        }

        return sum;
    }
}
