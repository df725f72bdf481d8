using System.Numerics;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>Plain exact arithmetic with direct sums, for the first coefficients.</summary>
internal readonly struct Fractions : IRing<Rational>
{
    public Rational From(Rational value) => value;

    public Rational Add(Rational a, Rational b) => a + b;

    public Rational Subtract(Rational a, Rational b) => a - b;

    public Rational Multiply(Rational a, Rational b) => a * b;

    public Rational Times(Rational a, long factor) => a * factor;

    public Rational Times(Rational a, BigInteger factor) => a * factor;

    public Rational Over(Rational a, long divisor) => a / divisor;

    public Rational Over(Rational a, BigInteger divisor) => a / divisor;

    public Coefficients<Rational> Product(Coefficients<Rational> a, Coefficients<Rational> b) =>
        new(n =>
        {
            Rational sum = default;
            for (int i = 0; i <= n; i++)
            {
                sum += a[i] * b[n - i];
            }

            return sum;
        });
}
