using TransseriesDsl.Taylor;

namespace TransseriesDsl.CompilerServices;

public abstract partial class LazyExpansion
{
    /// <summary>
    /// Gives the expander the series of a value at its level b: <c>factor * Σ series[n] b^-(start + n step)</c>, from the start of the grid.
    /// </summary>
    protected void Supply(Element value, Grid grid, Exponent step, Element factor, SeriesProgram series)
    {
        // A value for a parameter can make the factor zero.
        if (value.Level is not { } level)
        {
            return;
        }

        Func<int, CancellationToken, Rational> read = ExactSource.Create(series);
        var given = new Series(level, grid, exponent =>
        {
            int n = (int)((exponent - grid.Min).Rational / step.Rational).Numerator;
            field.Work.Spend(series.RecurrenceStart < 0 ? (long)n * n / 16 : n);
            return factor * read(n, field.Work.Cancellation);
        });
        field.Expander.Bind(value, given);
        if (value.Denominator.IsOne && value.Numerator.Terms is [{ Product.Factors: [var (atom, power)], Coefficient.IsOne: true }])
        {
            field.Expander.Bind(atom, power, given);
        }
    }
}
