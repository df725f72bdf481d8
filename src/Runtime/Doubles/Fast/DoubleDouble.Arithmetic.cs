using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;

namespace TransseriesDsl.CompilerServices;

// Arithmetic. The compiler bounds the errors of these very steps for each formula.
public readonly partial struct DoubleDouble
{
    /// <summary>The negation.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble operator -(DoubleDouble a) => new(-a.Hi, -a.Lo);

    /// <summary>The sum, with a correction of at most half an ulp.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble sum = Sum(a.Hi, b.Hi);
        return OrderedSum(sum.Hi, sum.Lo + (a.Lo + b.Lo));
    }

    /// <summary>The sum, with a correction of at most half an ulp.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble operator +(DoubleDouble a, double b)
    {
        DoubleDouble sum = Sum(a.Hi, b);
        return OrderedSum(sum.Hi, sum.Lo + a.Lo);
    }

    /// <summary>The product, without that of the corrections. Its correction is left as it comes.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble product = Product(a.Hi, b.Hi);
        return new(product.Hi, MultiplyAdd(a.Lo, b.Hi, MultiplyAdd(a.Hi, b.Lo, product.Lo)));
    }

    /// <summary>The product. Its correction is left as it comes.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble operator *(DoubleDouble a, double b)
    {
        DoubleDouble product = Product(a.Hi, b);
        return new(product.Hi, MultiplyAdd(a.Lo, b, product.Lo));
    }

    /// <summary>The quotient, to first order in the corrections.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double inverse = 1 / b.Hi,
            quotient = a.Hi * inverse;
        return new(quotient, (Remainder(a.Hi, quotient, b.Hi) + MultiplyAdd(-quotient, b.Lo, a.Lo)) * inverse);
    }

    /// <summary>The square root of a positive number, to first order in the correction.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble Sqrt(DoubleDouble a)
    {
        double root = Lanes.Sqrt(a.Hi);
        return new(root, (Remainder(a.Hi, root, root) + a.Lo) * (0.5 / root));
    }

    /// <summary>The product with a power of two of either sign.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble Scale(DoubleDouble a, double power) => new(a.Hi * power, a.Lo * power);

    /// <summary>One of two values, as a condition is positive or not.</summary>
    [MethodImpl(Jit.Inline)]
    public static DoubleDouble IfPositive(double condition, DoubleDouble a, DoubleDouble b) =>
        new(Lanes.IfPositive(condition, a.Hi, b.Hi), Lanes.IfPositive(condition, a.Lo, b.Lo));

    /// <summary>a - q·b, where the product nearly cancels a.</summary>
    [MethodImpl(Jit.Inline)]
    internal static double Remainder(double a, double q, double b) =>
        IsFused ? MultiplyAdd(-q, b, a) : a - (q * b) - Product(q, b).Lo;
}
