using System.Diagnostics;
using System.Globalization;
using System.Numerics;

namespace TransseriesDsl;

/// <summary>
/// A residue modulo a prime: a coefficient of a <see cref="PowerSeries{T}"/> declared with a <c>Modulus</c>.
/// In arithmetic the default value is the zero of any modulus, and two different moduli throw <see cref="ArgumentException"/>.
/// </summary>
[DebuggerDisplay("{Value} (mod {Modulus})")]
public readonly struct ModInt
    : IEquatable<ModInt>,
#if NET
        IAdditionOperators<ModInt, ModInt, ModInt>,
        ISubtractionOperators<ModInt, ModInt, ModInt>,
        IMultiplyOperators<ModInt, ModInt, ModInt>,
        IDivisionOperators<ModInt, ModInt, ModInt>,
        IUnaryNegationOperators<ModInt, ModInt>,
        IEqualityOperators<ModInt, ModInt, bool>,
#endif
        IFormattable
{
    /// <summary>The last modulus that passed the test for a prime, which costs far more than all else here.</summary>
    [ThreadStatic]
    private static long knownPrime;

    /// <summary>The residue of an integer.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The modulus is no prime, unless both arguments are 0, which gives the default value.</exception>
#if NET
    [System.Text.Json.Serialization.JsonConstructor]
#endif
    public ModInt(long value, long modulus)
    {
        if (value == 0 && modulus == 0)
        {
            return;
        }

        if (modulus < 2 || (modulus != knownPrime && !WordModulus.IsPrime(modulus)))
        {
            throw new ArgumentOutOfRangeException(nameof(modulus), modulus, "The modulus must be a prime.");
        }

        knownPrime = modulus;
        this = Of(value, modulus);
    }

    /// <summary>The residue, at least 0 and below <see cref="Modulus"/>.</summary>
    public long Value { get; private init; }

    /// <summary>The prime; 0 in the default value.</summary>
    public long Modulus { get; private init; }

    /// <summary>Whether both the residues and the moduli are equal.</summary>
    public static bool operator ==(ModInt a, ModInt b) => a.Equals(b);

    /// <summary>Whether the residues or the moduli differ.</summary>
    public static bool operator !=(ModInt a, ModInt b) => !a.Equals(b);

    /// <summary>The negation.</summary>
    public static ModInt operator -(ModInt a) => a.Value == 0 ? a : Reduced(a.Modulus - a.Value, a.Modulus);

    /// <summary>The sum.</summary>
    public static ModInt operator +(ModInt a, ModInt b) => a - -b;

    /// <summary>The difference.</summary>
    public static ModInt operator -(ModInt a, ModInt b)
    {
        long prime = Common(a, b);
        return Reduced(a.Value - b.Value + (a.Value < b.Value ? prime : 0), prime);
    }

    /// <summary>The product.</summary>
    public static ModInt operator *(ModInt a, ModInt b)
    {
        long prime = Common(a, b);
        if (prime <= int.MaxValue)
        {
            return prime == 0 ? default : Reduced(a.Value * b.Value % prime, prime);
        }

        return Reduced((long)((BigInteger)a.Value * b.Value % prime), prime);
    }

    /// <summary>The quotient.</summary>
    /// <exception cref="DivideByZeroException">The divisor is zero.</exception>
    public static ModInt operator /(ModInt a, ModInt b) => a * Reduced((long)WordModulus.Invert((ulong)b.Value, (ulong)b.Modulus), b.Modulus);

    /// <summary>The sum with the residue of an integer.</summary>
    public static ModInt operator +(ModInt a, long b) => a + a.Lift(b);

    /// <summary>The sum with the residue of an integer.</summary>
    public static ModInt operator +(long a, ModInt b) => b.Lift(a) + b;

    /// <summary>The difference with the residue of an integer.</summary>
    public static ModInt operator -(ModInt a, long b) => a - a.Lift(b);

    /// <summary>The difference with the residue of an integer.</summary>
    public static ModInt operator -(long a, ModInt b) => b.Lift(a) - b;

    /// <summary>The product with the residue of an integer.</summary>
    public static ModInt operator *(ModInt a, long b) => a.Value == 0 ? a : a * a.Lift(b);

    /// <summary>The product with the residue of an integer.</summary>
    public static ModInt operator *(long a, ModInt b) => b * a;

    /// <summary>The quotient by the residue of an integer.</summary>
    /// <exception cref="DivideByZeroException">The modulus divides the integer.</exception>
    public static ModInt operator /(ModInt a, long b) => a / a.Lift(b);

    /// <summary>The residue of an integer, divided by a residue.</summary>
    /// <exception cref="DivideByZeroException">The divisor is zero.</exception>
    public static ModInt operator /(long a, ModInt b) => b.Lift(a) / b;

    /// <summary>An integer power.</summary>
    /// <exception cref="DivideByZeroException">The residue is zero and the exponent is negative.</exception>
    public static ModInt Pow(ModInt value, long exponent)
    {
        ModInt one = value.Lift(1),
            factor = exponent < 0 ? one / value : value;
        return Reduced((long)BigInteger.ModPow(factor.Value, BigInteger.Abs(exponent), value.Modulus), value.Modulus);
    }

    /// <inheritdoc/>
    public bool Equals(ModInt other) => Value == other.Value && Modulus == other.Modulus;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is ModInt other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => (Value.GetHashCode() * 31) + Modulus.GetHashCode();

    /// <summary>The residue in decimal digits, in every culture.</summary>
    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The residue in a format of <see cref="long"/>. A null provider stands for the invariant culture.</summary>
    public string ToString(string? format, IFormatProvider? formatProvider) => Value.ToString(format, formatProvider ?? CultureInfo.InvariantCulture);

    /// <summary>Wraps a residue that is in range already.</summary>
    internal static ModInt Reduced(long value, long prime) => new() { Value = value, Modulus = prime };

    /// <exception cref="DivideByZeroException">The prime divides the denominator.</exception>
    internal static ModInt Of(Rational value, long prime)
    {
        ModInt above = Reduced((long)WordModulus.Residue(value.Numerator, (ulong)prime), prime);
        return value.IsInteger ? above : above / Of(value.Denominator, prime);
    }

    private static long Common(ModInt a, ModInt b) =>
        a.Modulus == b.Modulus || Math.Min(a.Modulus, b.Modulus) == 0
            ? Math.Max(a.Modulus, b.Modulus)
            : throw new ArgumentException(FormattableString.Invariant($"The moduli {a.Modulus} and {b.Modulus} differ."));

    private ModInt Lift(long integer) =>
        Modulus == 0
            ? throw new InvalidOperationException("The default ModInt has no modulus by which to reduce an integer.")
            : Reduced((long)WordModulus.Residue(integer, (ulong)Modulus), Modulus);
}
