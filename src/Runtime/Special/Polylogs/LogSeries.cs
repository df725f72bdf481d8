using System.Numerics;
using TransseriesDsl.Balls;

namespace TransseriesDsl.Polylogs;

/// <summary>The differential form (AtZero/t + AtOne/(1 - t)) dt, each factor -1, 0 or 1.</summary>
internal readonly struct Form(int atZero, int atOne)
{
    public readonly int AtZero = atZero;
    public readonly int AtOne = atOne;

    /// <summary>The same form in the variable 1 - t.</summary>
    public Form Reflected => new(-AtOne, -AtZero);

    /// <summary>The coefficient of t^(n-1) in the form times a series, from the series' coefficient n and the sum of the earlier ones.</summary>
    public BigInteger Apply(BigInteger coefficient, BigInteger earlier)
    {
        BigInteger first =
            AtZero == 0 ? default
            : AtZero < 0 ? -coefficient
            : coefficient;
        return AtOne == 0 ? first
            : AtOne < 0 ? first - earlier
            : first + earlier;
    }
}

/// <summary>
/// The sum of c[j][n] t^n L^j/j!, where L is log(t) plus a fixed constant. It starts at zero. The first coefficients
/// are kept in fixed point, with bounds on their errors and on all the others.
/// </summary>
internal sealed class LogSeries(int terms, int scale)
{
    private readonly List<BigInteger[]> layers = [new BigInteger[terms]];

    // For every n, the sum over j of |c[j][n]| is at most size, and that of the errors at most error / 2^scale.
    private BigInteger size;
    private BigInteger error;

    // c[j][0] is exactly zero from this j on.
    private int constants;

    /// <summary>One more than the highest power of L.</summary>
    public int Layers => layers.Count;

    /// <summary>An estimate of the bits that one integration and one new constant lose.</summary>
    public static int Loss(long layers) => BallMath.SizeOf(layers) + 3;

    public void AddConstant(Ball value)
    {
        layers[0][0] += value.FloorOfMidpoint(scale);
        size += BigInteger.One << (int)Math.Max(0, value.UpperExponent);
        error += 1 + (BigInteger.One << (int)Math.Max(0, value.Error.UpperExponent + scale));
        constants = Math.Max(constants, 1);
    }

    /// <summary>Becomes the primitive of the form times this series, with c[0][0] = 0.</summary>
    public void Integrate(Form form)
    {
        // Below, the numerators sum to at most (n + 1) size, or n size without a pole at zero,
        // and each reaches the layers under it with the factors 1/n, 1/n^2...
        int count = layers.Count,
            growth = form.AtZero == 0 ? count : (2 * count) + 1;
        size *= growth;
        error = (error * growth) + (2 * count);
        constants = form.AtZero == 0 || constants == 0 ? 0 : constants + 1;
        if (constants > count)
        {
            layers.Add(new BigInteger[terms]);
        }

        for (int j = count - 1; j >= 0; j--)
        {
            BigInteger[] layer = layers[j];
            BigInteger[]? above = j + 1 < layers.Count ? layers[j + 1] : null;
            BigInteger earlier = layer[0];
            above?[0] = form.Apply(earlier, default);
            layer[0] = default;
            for (int n = 1; n < terms; n++)
            {
                BigInteger old = layer[n],
                    numerator = form.Apply(old, earlier);
                layer[n] = (above is null ? numerator : numerator - above[n]) / n;
                earlier += old;
            }
        }
    }

    /// <summary>The value at t = 1/2 when L is log(2t). The series must have a term for each bit of its scale.</summary>
    public Ball AtHalf()
    {
        BigInteger sum = default;
        for (int n = terms - 1; n >= 0; n--)
        {
            sum = (sum / 2) + layers[0][n];
        }

        return Ball.Exact(sum, -scale, scale).Widen(Ball.Exact(2 * (error + size + 1), -scale, scale));
    }

    /// <summary>The sum of c[j][n] weights[n][j]. The largest absolute weights of all later n sum to at most <paramref name="tail"/>.</summary>
    public Ball Sum(List<Ball[]> weights, Ball tail)
    {
        Ball sum = default;
        long largest = -scale;
        for (int n = 0; n < weights.Count; n++)
        {
            for (int j = 0; j < layers.Count; j++)
            {
                sum += weights[n][j] * Ball.Exact(layers[j][n], -scale, scale);
                largest = Math.Max(largest, weights[n][j].UpperExponent);
            }
        }

        return sum.Widen(Ball.Exact(error * weights.Count, -scale, scale).Scale(largest)).Widen(tail * Ball.Exact(size, 0, scale));
    }
}
