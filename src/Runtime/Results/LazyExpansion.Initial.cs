namespace TransseriesDsl.CompilerServices;

// The constants that initial values determine.
public abstract partial class LazyExpansion
{
    /// <summary>The multiple of a solution that initial values give to a linear recurrence or differential equation.</summary>
    /// <param name="name">The name of the constant.</param>
    /// <param name="isRecurrence">Whether the equation is in shifts, and not in derivatives.</param>
    /// <param name="coefficients">The coefficients of the equation, from the lowest order up.</param>
    /// <param name="right">Its right side.</param>
    /// <param name="start">The point of the values.</param>
    /// <param name="values">The values there, from the lowest order up.</param>
    /// <param name="particular">The expansion of one solution.</param>
    /// <param name="basis">The expansions of the homogeneous solutions that differ from the dominant one by at most a power.</param>
    /// <param name="index">The position of the solution in the basis.</param>
    protected Element Connection(
        string name,
        bool isRecurrence,
        Element[] coefficients,
        Element right,
        Element start,
        Element[] values,
        Element particular,
        Element[] basis,
        int index
    )
    {
        Orbit orbit = isRecurrence
            ? new RecurrenceOrbit(field, coefficients, right, start, values)
            : new DifferentialOrbit(field, coefficients, right, start, values);
        return new LinearMatching(orbit, particular, basis).Adjoin(name, index, values);
    }

    /// <summary>The free constant of an iteration: the shift of the index, or the growth to that power.</summary>
    /// <param name="name">The name of the constant.</param>
    /// <param name="map">A step, in a coordinate that tends to an infinity.</param>
    /// <param name="start">The first index.</param>
    /// <param name="value">The coordinate at that index.</param>
    /// <param name="model">The expansion of one solution, less its limit if that is finite.</param>
    /// <param name="growth">The factor by which a step multiplies the coordinate or its logarithm in the limit.</param>
    protected Element Connection(string name, Element map, int start, Element value, Element model, Element growth) =>
        new IterationMatching(field, map, start, value, model, growth).Adjoin(name, 0, [value]);
}
