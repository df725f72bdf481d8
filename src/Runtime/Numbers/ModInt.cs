using System.Globalization;

namespace TransseriesDsl;

/// <summary>A residue modulo a prime: a coefficient of a <see cref="PowerSeries{T}"/> declared with a <c>Modulus</c>.</summary>
public readonly struct ModInt : IEquatable<ModInt>
{
    internal ModInt(long value, long modulus) => (Value, Modulus) = (value, modulus);

    /// <summary>The residue, at least 0 and below <see cref="Modulus"/>.</summary>
    public long Value { get; }

    /// <summary>The prime; 0 in the default value.</summary>
    public long Modulus { get; }

    /// <summary>Whether both the residues and the moduli are equal.</summary>
    public static bool operator ==(ModInt a, ModInt b) => a.Equals(b);

    /// <summary>Whether the residues or the moduli differ.</summary>
    public static bool operator !=(ModInt a, ModInt b) => !a.Equals(b);

    /// <inheritdoc/>
    public bool Equals(ModInt other) => Value == other.Value && Modulus == other.Modulus;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is ModInt other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => (Value.GetHashCode() * 31) + Modulus.GetHashCode();

    /// <summary>The residue in decimal digits, in every culture.</summary>
    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}
