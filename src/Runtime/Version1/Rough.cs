using System.ComponentModel;
using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.PlatformErrors;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// For code that version 1.0 generated: a double with a running bound on its error, which can tell whether it was accurate.
/// An overflow or an undefined step leaves a bound that no tolerance accepts.
/// </summary>
/// <param name="value">The value.</param>
/// <param name="error">A bound on its absolute error.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Rough(double value, double error)
{
    private readonly double error = error;

    /// <summary>The value.</summary>
    public double Value { get; } = value;

    /// <summary>Converts a number exactly.</summary>
    public static implicit operator Rough(double value) => new(value, 0);

    /// <summary>The negation.</summary>
    public static Rough operator -(Rough a) => new(-a.Value, a.error);

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rough operator +(Rough a, Rough b) => Rounded(a.Value + b.Value, a.error + b.error, 0.5);

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rough operator -(Rough a, Rough b) => Rounded(a.Value - b.Value, a.error + b.error, 0.5);

    /// <summary>The product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rough operator *(Rough a, Rough b) =>
        Rounded(a.Value * b.Value, (Math.Abs(a.Value) * b.error) + ((Math.Abs(b.Value) + b.error) * a.error), 0.5);

    /// <summary>The quotient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rough operator /(Rough a, Rough b)
    {
        double q = a.Value / b.Value;
        return Rounded(q, (a.error + (Math.Abs(q) * b.error)) / b.Least, 0.5);
    }

    /// <summary>The absolute value.</summary>
    public static Rough Abs(Rough a) => new(Math.Abs(a.Value), a.error);

    /// <summary>The square root.</summary>
    public static Rough Sqrt(Rough a)
    {
        double root = Math.Sqrt(a.Value);
        return Rounded(root, 0.5 * root * a.error / a.Least, 0.5);
    }

    /// <summary>The exponential.</summary>
    public static Rough Exp(Rough a) => Growing(Math.Exp(a.Value), a.error, LibraryUlps);

    /// <summary>exp(a) - 1.</summary>
    public static Rough Expm1(Rough a) => Exp(a) - 1;

    /// <summary>The natural logarithm.</summary>
    public static Rough Log(Rough a) => Rounded(Math.Log(a.Value), a.error / a.Least, LibraryUlps);

    /// <summary>log(1 + a): the logarithm of the rounded sum, and a correction for that rounding.</summary>
    public static Rough Log1p(Rough a)
    {
        double sum = 1 + a.Value;
        return Rounded(Math.Log(sum) + ((a.Value - (sum - 1)) / sum), a.error / new Rough(sum, a.error).Least, LibraryUlps + 1);
    }

    /// <summary>A power.</summary>
    public static Rough Pow(Rough a, Rough b) =>
        Growing(
            Math.Pow(a.Value, b.Value),
            (Math.Abs(b.Value) * a.error / a.Least) + (b.error == 0 ? 0 : b.error * Math.Abs(Math.Log(a.Value))),
            LibraryUlps
        );

    /// <summary>The sine.</summary>
    public static Rough Sin(Rough a) => Rounded(Math.Sin(a.Value), a.error + ReductionError(a.Value), LibraryUlps);

    /// <summary>The cosine.</summary>
    public static Rough Cos(Rough a) => Rounded(Math.Cos(a.Value), a.error + ReductionError(a.Value), LibraryUlps);

    /// <summary>sin(pi·a).</summary>
    public static Rough SinPi(Rough a) => Sin(a * new Rough(Math.PI, 1.3e-16));

    /// <summary>cos(pi·a).</summary>
    public static Rough CosPi(Rough a) => Cos(a * new Rough(Math.PI, 1.3e-16));

    /// <summary>The tangent.</summary>
    public static Rough Tan(Rough a)
    {
        double tan = Math.Tan(a.Value);
        double spread = (a.error + ReductionError(a.Value)) * (1 + (tan * tan));
        return Rounded(tan, spread < 1e-3 ? spread : double.NaN, LooseLibraryUlps);
    }

    /// <summary>The inverse tangent.</summary>
    public static Rough Atan(Rough a) => Rounded(Math.Atan(a.Value), a.error / (1 + (a.Least * a.Least)), LibraryUlps);

    /// <summary>The hyperbolic sine.</summary>
    public static Rough Sinh(Rough a) => Growing(Math.Sinh(a.Value), a.error, LooseLibraryUlps).Blur(a.error);

    /// <summary>The hyperbolic cosine.</summary>
    public static Rough Cosh(Rough a) => Growing(Math.Cosh(a.Value), a.error, LooseLibraryUlps);

    /// <summary>The hyperbolic tangent.</summary>
    public static Rough Tanh(Rough a) => Rounded(Math.Tanh(a.Value), a.error / (1 + (a.Least * a.Least)), LooseLibraryUlps);

    /// <summary>One of two values, as a condition is positive or not.</summary>
    public static Rough IfPositive(Rough condition, Rough a, Rough b) => condition.Least > 0 ? (condition.Value > 0 ? a : b) : new(0, double.NaN);

    /// <summary>The same number with the size of another added to its error.</summary>
    public Rough Blur(Rough size) => new(Value, error + Math.Abs(size.Value) + size.error);

    /// <summary>Whether the value is finite and its error under a number of ulps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsWithin(double ulps) => error + (0 * Value) < ulps * Ulp(Value);

    /// <summary>A lower bound of the absolute value.</summary>
    private double Least
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Math.Abs(Value) > error ? Math.Abs(Value) - error : 0;
    }

    /// <summary>The smallest normal number in the bound covers an underflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rough Rounded(double value, double spread, double ulps) => new(value, spread + ((ulps * Ulp(value)) + 2.2250738585072014e-308));

    /// <summary>A value whose logarithm is uncertain by a small spread.</summary>
    private static Rough Growing(double value, double spread, double ulps) =>
        Rounded(value, spread < 1e-3 ? 1.001 * spread * Math.Abs(value) : double.NaN, ulps);
}
