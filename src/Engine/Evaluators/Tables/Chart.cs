using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Evaluators.Models;

namespace TransseriesDsl.Engine.Evaluators.Tables;

/// <summary>The variable of some pieces: the argument itself, or the logarithm of its distance from a point.</summary>
/// <param name="Point">The point.</param>
/// <param name="Side">1 to the right of the point and -1 to its left; 0 for the argument itself.</param>
internal sealed record Chart(double Point, int Side)
{
    private const double Log2 = 0.6931471805599453;

    public static Chart Argument { get; } = new(0, 0);

    public bool IsLogarithmic => Side != 0;

    /// <summary>The interval of the variable for one of arguments, or for one of binary exponents of the distance, with a margin.</summary>
    public (double Lower, double Upper) Variables(double lower, double upper) =>
        IsLogarithmic ? ((lower * Log2) - 1e-12, (upper * Log2) + 1e-12) : (lower, upper);

    /// <summary>An exact argument, and the variable there, which is within 2^-52 of some value.</summary>
    public (Wide Argument, Wide Variable) Near(double variable)
    {
        if (!IsLogarithmic)
        {
            return (variable, variable);
        }

        double distance = Wide.Exp(variable).ToDouble();
        return ((Wide)Point + (Side * distance), Wide.Log(distance));
    }

    /// <summary>The argument as a model, over an interval of the variable or just more.</summary>
    public Disc Over(double lower, double upper)
    {
        (Wide argument, Wide centre) = Near((lower + upper) / 2);
        double radius = (upper - lower) / 2;
        if (!IsLogarithmic)
        {
            radius = Math.Max((centre - lower).Bound, (upper - centre).Bound);
            return new(centre, radius, TaylorModel.Of([argument, radius]));
        }

        radius += 1e-12;
        return new(centre, radius, (TaylorModel.Exponential(radius) * (argument - Point)) + (Wide)Point);
    }
}

/// <summary>A function of a chart's variable, which is Centre + Radius·s in the model.</summary>
internal sealed record Disc(Wide Centre, double Radius, TaylorModel Model)
{
    /// <summary>The model over a part of the interval, with its tail in the error of its first term.</summary>
    public TaylorModel On(double lower, double upper)
    {
        Wide middle = ((Wide)lower + upper) * 0.5;
        TaylorModel part = TaylorModel.Polynomial(Model.Dense(), (middle - Centre) / Radius, (upper - middle) / Radius);
        return part + default(Wide).AddError(Majorant.ToWide(Model.Tail));
    }

    /// <summary>The value of the polynomial, also outside the interval. It is an estimate.</summary>
    public Wide At(Wide variable)
    {
        Wide s = ((variable - Centre) / Radius).Middle,
            sum = 0;
        for (int k = Model.Valuation + Model.Terms.Length - 1; k >= 0; k--)
        {
            sum = (sum * s) + Model[k];
        }

        return sum.Middle;
    }
}
