using System.Numerics;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>Ball arithmetic at one precision, with direct sums: every element is proved to hold the true coefficient.</summary>
internal readonly struct Enclosures(int bits) : IRing<Ball>
{
    public int Bits => bits;

    public Ball From(Rational value) => Ball.From(value, bits);

    public Ball Add(Ball a, Ball b) => a + b;

    public Ball Subtract(Ball a, Ball b) => a - b;

    public Ball Multiply(Ball a, Ball b) => a * b;

    public Ball Times(Ball a, long factor) => a * Ball.From(factor, bits);

    public Ball Times(Ball a, BigInteger factor) => a * From(factor);

    public Ball Over(Ball a, long divisor) => a / Ball.From(divisor, bits);

    public Ball Over(Ball a, BigInteger divisor) => a / From(divisor);

    public Coefficients<Ball> Product(Coefficients<Ball> a, Coefficients<Ball> b) =>
        new(n =>
        {
            Ball sum = default;
            for (int i = 0; i <= n; i++)
            {
                sum += a[i] * b[n - i];
            }

            return sum;
        });
}
