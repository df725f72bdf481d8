using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

// Solutions of differential equations that are known by their series at a singular point.
public readonly partial struct Enclosure
{
    /// <summary>Those of a double, and a few for its rounding.</summary>
    private const int DoubleBits = 64;

    /// <summary>A component of the solution of a rational differential system that is the Borel sum of a series, at this value.</summary>
    /// <param name="field">The system, as <see cref="Integrate"/> takes it.</param>
    /// <param name="dimension">The number of its components.</param>
    /// <param name="component">The one that is wanted.</param>
    /// <param name="start">Gives the variable, the components and the constants, from a time t and from w and its derivatives by t.</param>
    /// <param name="time">The time that belongs to this value; zero if there is none.</param>
    /// <param name="root">The series w is in powers of s = t^(-1/root).</param>
    /// <param name="shape">For each term of the equation of w, its powers of s, of w and of the derivatives.</param>
    /// <param name="numbers">
    /// Gives, at the precision of its argument, the coefficients of the terms, and then the lower ones of the monic polynomial that has each
    /// characteristic root but 0 once.
    /// </param>
    public Enclosure Resum(
        Func<Jet[], Jet[]> field,
        int dimension,
        int component,
        Func<Enclosure, Enclosure[], Enclosure[]> start,
        Enclosure time,
        int root,
        int[][] shape,
        Func<Enclosure, Enclosure[]> numbers
    )
    {
        NormalEquation Equation(int bits) => new(root, shape, Unwrap(numbers(new(Ball.From(0, bits)))));
        if (BorelSolution.Obstacle(time.Value, Equation(Value.Precision)) is { } obstacle)
        {
            return new(obstacle);
        }

        // The cost grows like the cube of the bits. A double takes the fewest that may serve it, and its caller comes back for more.
        bool isForDouble = SeriesAllowance.Current is not null;
        int bits = isForDouble ? Math.Max(DoubleBits, Value.Precision / 2) : Value.Precision;
        var sum = new BorelSolution(Equation, bits, new Work(Flow.RunTimeLimit, CancellationToken.None)) { IsFrugal = isForDouble };
        if (sum.Reach(time.Value) is not var (reached, values, isThere))
        {
            return new(Ball.Indeterminate);
        }

        Enclosure[] known = start(new(reached), Array.ConvertAll(values, value => new Enclosure(value)));
        return isThere
            ? known[1 + component]
            : new Enclosure(Value.WithPrecision(Math.Min(Value.Precision, bits + 32)))
                .Integrate(field, component, known[0], [.. known.Skip(1).Take(dimension)], [.. known.Skip(1 + dimension)]);
    }
}
