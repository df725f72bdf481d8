using System.ComponentModel;
using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The arithmetic that a generated recurrence runs in. Every ring is a struct, so the recurrence
/// is compiled to machine code once for each, with these calls inlined.
/// </summary>
/// <typeparam name="T">The coefficients. The default value is zero.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IRing<T>
    where T : struct
{
    /// <summary>The image of a fraction.</summary>
    T From(Rational value);

    /// <summary>The sum.</summary>
    T Add(T a, T b);

    /// <summary>The difference.</summary>
    T Subtract(T a, T b);

    /// <summary>The product.</summary>
    T Multiply(T a, T b);

    /// <summary>The product with an integer.</summary>
    T Times(T a, long factor);

    /// <summary>The product with an integer.</summary>
    T Times(T a, BigInteger factor);

    /// <summary>The quotient by an integer that is not zero.</summary>
    T Over(T a, long divisor);

    /// <summary>The quotient by an integer that is not zero.</summary>
    T Over(T a, BigInteger divisor);

    /// <summary>The relaxed product: its coefficient n reads the factors up to n only, so they may depend on it.</summary>
    Coefficients<T> Product(Coefficients<T> a, Coefficients<T> b);
}
