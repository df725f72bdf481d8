namespace TransseriesDsl.CompilerServices;

/// <summary>The operators on series. Below, z is the series' variable and θ = z d/dz.</summary>
internal enum SeriesOperation
{
    /// <summary>A series that the runtime provides for an atom, or that generated code wrote out.</summary>
    Given,
    Finite,
    Sum,
    Product,

    /// <summary>Factor * z^Exponent * operand, on its own grid.</summary>
    Scaled,
    Theta,

    /// <summary>(θη)</summary>
    Exp,

    /// <summary>(η, θ of the result), for log(1 + η).</summary>
    Log,

    /// <summary>(η), for 1/(1 + η).</summary>
    Reciprocal,

    /// <summary>(η, θη), for (1 + η)^Exponent.</summary>
    Power,

    /// <summary>(θη, the cosine)</summary>
    Sin,

    /// <summary>(θη, the sine)</summary>
    Cos,

    /// <summary>(η, η², θ of the result)</summary>
    Atan,
}

/// <summary>How a series was made: what a plan records of it.</summary>
internal sealed class Recipe(SeriesOperation operation, params Series[] operands)
{
    public SeriesOperation Operation { get; } = operation;

    public Series[] Operands { get; } = operands;

    public Element Factor { get; init; } = Element.One;

    public Exponent Exponent { get; init; }

    /// <summary>The atom that a given series expands.</summary>
    public Atom? Atom { get; init; }
}

/// <summary>The lazy recurrence of each <see cref="SeriesOperation"/>. An argument η has positive exponents only.</summary>
internal static class Recurrence
{
    public static Series Finite(Scale scale, IEnumerable<(Exponent Exponent, Element Value)> terms)
    {
        Dictionary<Exponent, Element> table = terms
            .Where(term => !term.Value.IsSyntacticZero)
            .GroupBy(term => term.Exponent, term => term.Value)
            .ToDictionary(group => group.Key, group => group.Aggregate((a, b) => a + b));
        return new Series(scale, Grid.Of(table.Keys, []), n => table[n], new Recipe(SeriesOperation.Finite));
    }

    /// <summary>The series z^exponent.</summary>
    public static Series Single(Scale scale, Exponent exponent) => new(scale, Grid.At(exponent), _ => 1, new Recipe(SeriesOperation.Finite));

    public static Series Sum(Series[] terms) =>
        terms.Length == 1
            ? terms[0]
            : new Series(
                terms[0].Scale,
                Grid.Union([.. terms.Select(term => term.Grid)]),
                n => ElementSum.Of(terms.Select(term => term[n])),
                new Recipe(SeriesOperation.Sum, terms)
            );

    public static Series Product(Series a, Series b)
    {
        if (b.Recipe.Operation == SeriesOperation.Finite)
        {
            (a, b) = (b, a);
        }

        return a.Recipe.Operation == SeriesOperation.Finite && a.Grid.Starts.Length == 1
            ? Scaled(b, a[a.Grid.Min], a.Grid.Min)
            : new Series(a.Scale, a.Grid.Plus(b.Grid), n => Series.Convolve(a, b, n), new Recipe(SeriesOperation.Product, a, b));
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
        s.Recipe.Operation == SeriesOperation.Finite
            ? Finite(s.Scale, s.Grid.Starts.Select(n => (n, n.Value * s[n])))
            : new Series(s.Scale, s.Grid, n => n.Value * s[n], new Recipe(SeriesOperation.Theta, s));

    public static Series Exp(Series eta)
    {
        Series slope = Theta(eta),
            self = null!;
        return self = new Series(
            eta.Scale,
            eta.Grid.Closure(),
            n => n.IsZero ? 1 : Series.Convolve(slope, self, n) / n,
            new Recipe(SeriesOperation.Exp, slope)
        );
    }

    public static Series Log(Series eta)
    {
        Series[] operands = [eta, null!];
        var log = new Series(eta.Scale, Powers(eta), n => eta[n] - (Series.Convolve(eta, operands[1], n) / n), new Recipe(SeriesOperation.Log, operands));
        operands[1] = Theta(log);
        return log;
    }

    public static Series Atan(Series eta)
    {
        Series square = Product(eta, eta);
        Series[] operands = [eta, square, null!];
        Grid grid = eta.Grid.Plus(square.Grid.Closure());
        var atan = new Series(eta.Scale, grid, n => eta[n] - (Series.Convolve(square, operands[2], n) / n), new Recipe(SeriesOperation.Atan, operands));
        operands[2] = Theta(atan);
        return atan;
    }

    public static Series Power(Series eta, Exponent alpha)
    {
        Series self = null!;
        if (alpha == -1)
        {
            return self = new Series(
                eta.Scale,
                eta.Grid.Closure(),
                n => n.IsZero ? 1 : -Series.Convolve(eta, self, n),
                new Recipe(SeriesOperation.Reciprocal, eta)
            );
        }

        Series slope = Theta(eta);
        Element weight = alpha.Value + 1;
        return self = new Series(
            eta.Scale,
            eta.Grid.Closure(),
            n => n.IsZero ? 1 : (weight * Series.Convolve(slope, self, n) / n) - Series.Convolve(eta, self, n),
            new Recipe(SeriesOperation.Power, eta, slope) { Exponent = alpha }
        );
    }

    public static (Series Sin, Series Cos) SinCos(Series eta)
    {
        Series slope = Theta(eta);
        Grid even = eta.Grid.Plus(eta.Grid).Closure();
        Series[] ofSin = [slope, null!];
        var sin = new Series(eta.Scale, eta.Grid.Plus(even), n => Series.Convolve(slope, ofSin[1], n) / n, new Recipe(SeriesOperation.Sin, ofSin));
        ofSin[1] = new Series(eta.Scale, even, n => n.IsZero ? 1 : -Series.Convolve(slope, sin, n) / n, new Recipe(SeriesOperation.Cos, slope, sin));
        return (sin, ofSin[1]);
    }

    private static Grid Powers(Series eta) => eta.Grid.Plus(eta.Grid.Closure());

    private static Series Scaled(Series s, Element factor, Exponent shift, Grid grid) =>
        s.Recipe.Operation == SeriesOperation.Finite
            ? Finite(s.Scale, grid.Starts.Select(n => (n, factor * s[n - shift])))
            : new Series(s.Scale, grid, n => factor * s[n - shift], new Recipe(SeriesOperation.Scaled, s) { Factor = factor, Exponent = shift });
}
