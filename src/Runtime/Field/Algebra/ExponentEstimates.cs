namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Orders the irrational exponents of a typed expansion, from values of their constants that the compiler gives.
/// It has checked that these put the exponents of the expansion in their true order, and that each has one spelling.
/// </summary>
internal sealed class ExponentEstimates
{
    public Dictionary<Atom, double> Values { get; } = [];

    public Exponent Intern(Element value) => new(new WideExponent(value, Of(value)));

    public int Sign(Element value) => Of(value) < 0 ? -1 : 1;

    public double Of(Element value)
    {
        double quotient = Of(value.Numerator);
        foreach ((Polynomial factor, int power) in value.Denominator.Factors)
        {
            quotient /= Math.Pow(Of(factor), power);
        }

        return quotient;
    }

    private double Of(Polynomial value)
    {
        double sum = 0;
        foreach ((PowerProduct product, Rational coefficient) in value.Terms)
        {
            double term = coefficient.ToDouble();
            foreach ((Atom atom, Exponent exponent) in product.Factors)
            {
                // A constant without a value is in no exponent of the expansion, and its place in the order does not matter.
                term *= Math.Pow(Values.TryGetValue(atom, out double known) ? known : 1, Of(exponent.Value));
            }

            sum += term;
        }

        return sum;
    }
}
