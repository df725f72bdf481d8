namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The expander's operators on series, each by its lazy recurrence. Below, z is the series' variable, θ = z d/dz, and an argument η has
/// positive exponents only.
/// </summary>
internal static class Recurrence
{
    public static Series Finite(Scale scale, IEnumerable<(Exponent Exponent, Element Value)> terms)
    {
        Dictionary<Exponent, Element> table = terms
            .Where(term => !term.Value.IsSyntacticZero)
            .GroupBy(term => term.Exponent, term => term.Value)
            .ToDictionary(group => group.Key, group => group.Aggregate((a, b) => a + b));
        return new Series(scale, Grid.Of(table.Keys, []), n => table[n]) { IsTable = true };
    }

    /// <summary>The series z^exponent.</summary>
    public static Series Single(Scale scale, Exponent exponent) => new(scale, Grid.At(exponent), _ => 1) { IsTable = true };

    public static Series Sum(Series[] terms) =>
        terms.Length == 1
            ? terms[0]
            : new Series(terms[0].Scale, Grid.Union([.. terms.Select(term => term.Grid)]), n => ElementSum.Of(terms.Select(term => term[n])));

    public static Series Product(Series a, Series b)
    {
        if (b.IsTable)
        {
            (a, b) = (b, a);
        }

        return a.IsTable && a.Grid.Starts.Length == 1
            ? Scaled(b, a[a.Grid.Min], a.Grid.Min)
            : new Series(a.Scale, a.Grid.Plus(b.Grid), n => Series.Convolve(a, b, n));
    }

    public static Series Scaled(Series s, Element factor, Exponent shift) =>
        shift.IsZero && factor.Equals(Element.One) ? s : Scaled(s, factor, shift, s.Grid.Shift(shift));

    /// <summary>The part of <c>factor * z^shift * s</c> with positive exponents.</summary>
    public static Series Small(Series s, Element factor, Exponent shift)
    {
        Grid grid = s.Grid.Above(-shift, s.Scale.Field.Work);
        return grid == s.Grid ? Scaled(s, factor, shift) : Scaled(s, factor, shift, grid.Shift(shift));
    }

    public static Series Theta(Series s) =>
        s.IsTable
            ? Finite(s.Scale, s.Grid.Starts.Select(n => (n, n.Value * s[n])))
            : new Series(s.Scale, s.Grid, n => n.Value * s[n]);

    /// <summary>From θs = s θη.</summary>
    public static Series Exp(Series eta)
    {
        Series slope = Theta(eta),
            self = null!;
        return self = new Series(eta.Scale, eta.Grid.Closure(), n => n.IsZero ? 1 : Series.Convolve(slope, self, n) / n);
    }

    /// <summary>log(1 + η), from (1 + η) θs = θη.</summary>
    public static Series Log(Series eta) => Primitive(eta, eta, Powers(eta));

    /// <summary>From (1 + η²) θs = θη.</summary>
    public static Series Atan(Series eta)
    {
        Series square = Product(eta, eta);
        return Primitive(eta, square, eta.Grid.Plus(square.Grid.Closure()));
    }

    /// <summary>(1 + η)^α, from (1 + η) θs = α s θη.</summary>
    public static Series Power(Series eta, Exponent alpha)
    {
        Series self = null!;
        if (alpha == -1)
        {
            return self = new Series(eta.Scale, eta.Grid.Closure(), n => n.IsZero ? 1 : -Series.Convolve(eta, self, n));
        }

        Series slope = Theta(eta);
        Element weight = alpha.Value + 1;
        return self = new Series(
            eta.Scale,
            eta.Grid.Closure(),
            n => n.IsZero ? 1 : (weight * Series.Convolve(slope, self, n) / n) - Series.Convolve(eta, self, n)
        );
    }

    public static (Series Sin, Series Cos) SinCos(Series eta)
    {
        Series slope = Theta(eta);
        Grid even = eta.Grid.Plus(eta.Grid).Closure();
        Series cos = null!;
        var sin = new Series(eta.Scale, eta.Grid.Plus(even), n => Series.Convolve(slope, cos, n) / n);
        cos = new Series(eta.Scale, even, n => n.IsZero ? 1 : -Series.Convolve(slope, sin, n) / n);
        return (sin, cos);
    }

    /// <summary>The s with (1 + small) θs = θη.</summary>
    private static Series Primitive(Series eta, Series small, Grid grid)
    {
        Series slope = null!;
        var primitive = new Series(eta.Scale, grid, n => eta[n] - (Series.Convolve(small, slope, n) / n));
        slope = Theta(primitive);
        return primitive;
    }

    private static Grid Powers(Series eta) => eta.Grid.Plus(eta.Grid.Closure());

    private static Series Scaled(Series s, Element factor, Exponent shift, Grid grid) =>
        s.IsTable
            ? Finite(s.Scale, grid.Starts.Select(n => (n, factor * s[n - shift])))
            : new Series(s.Scale, grid, n => factor * s[n - shift]);
}
