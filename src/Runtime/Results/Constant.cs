using PeterO.Numbers;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>An exact constant, such as <c>-7*e/16</c>. It may hold symbolic parameters, and is real unless its declaration is complex.</summary>
/// <remarks>Two constants are equal if their normal forms are, in whatever order those list their terms and factors.</remarks>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(FormulaJsonConverter))]
#endif
public sealed class Constant : IEquatable<Constant>, IFormattable
{
    private readonly Field field;
    private string? key;

    internal Constant(Field field, Element value)
    {
        this.field = field;
        Value = value;
    }

    /// <summary>Whether it is a fraction.</summary>
    public bool IsRational => TryGetRational(out _);

    /// <summary>Whether its imaginary part is zero.</summary>
    public bool IsReal => !ComplexConstants.HasUnit(Value) || @field.Run(() => ComplexConstants.AsReal(Value)) is not null;

    /// <summary>The real part.</summary>
    public Constant Real => new(@field, @field.Run(() => ComplexConstants.Parts(Value).Re));

    /// <summary>The imaginary part.</summary>
    public Constant Imaginary => new(@field, @field.Run(() => ComplexConstants.Parts(Value).Im));

    internal Element Value { get; }

    private string Key => key ??= @field.Run(() => Fingerprint.Of(Value));

    /// <summary>Whether the two are equal.</summary>
    public static bool operator ==(Constant? left, Constant? right) => Equals(left, right);

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Constant? left, Constant? right) => !Equals(left, right);

    /// <summary>The nearest pair of <see cref="double"/> values.</summary>
    /// <exception cref="InvalidOperationException">It holds a parameter.</exception>
    public System.Numerics.Complex ToComplex() => new(Real.ToDouble(), Imaginary.ToDouble());

    /// <summary>The fraction that it is.</summary>
    /// <exception cref="InvalidOperationException">It is not rational.</exception>
    public Rational ToRational() =>
        TryGetRational(out Rational value) ? value : throw new InvalidOperationException($"{this} is not a rational number.");

    /// <summary>The fraction that it is, as a PeterO.Numbers value.</summary>
    /// <exception cref="InvalidOperationException">It is not rational.</exception>
    public ERational ToERational() => ToRational().ToERational();

    /// <summary>The nearest <see cref="double"/>.</summary>
    /// <exception cref="InvalidOperationException">It holds a parameter, or is not real.</exception>
    public double ToDouble() => RoundsAsFraction(out Rational value) ? value.ToDouble() : Rounding.ToDouble(ToBall);

    /// <summary>The value, correctly rounded as <paramref name="context"/> says.</summary>
    /// <exception cref="InvalidOperationException">It holds a parameter, or is not real.</exception>
    public EDecimal ToEDecimal(EContext context) =>
        RoundsAsFraction(out Rational value) ? value.ToEDecimal(context) : Rounding.ToEDecimal(ToBall, context);

    /// <inheritdoc/>
    public bool Equals(Constant? other) => other is not null && Key == other.Key;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Constant);

    /// <inheritdoc/>
    public override int GetHashCode() => StringComparer.Ordinal.GetHashCode(Key);

    /// <summary>The constant as a formula that parses back.</summary>
    public override string ToString() => field.Run(() => field.Text.Write(Value));

    /// <summary>The constant as a formula, or in decimal digits.</summary>
    /// <param name="format">
    /// Null, <c>G</c> or <c>R</c> gives the formula. <c>F</c>, <c>N</c> and <c>E</c> round the exact value to any number of digits.
    /// Any other format applies to the nearest <see cref="double"/>.
    /// </param>
    /// <param name="formatProvider">Gives the separators and the signs of decimal digits; null stands for the invariant culture.</param>
    /// <exception cref="InvalidOperationException">Digits are asked for, but it holds a parameter or is not real.</exception>
    public string ToString(string? format, IFormatProvider? formatProvider = null)
    {
        if (IsFormula(format))
        {
            return ToString();
        }

        if (RoundsAsFraction(out Rational value))
        {
            return value.ToString(format, formatProvider);
        }

        // An irrational number lies on no boundary between two roundings, so both ends of a ball come to agree.
        for (int bits = 128; bits <= ConstantNumerics.MaxBits; bits *= 2)
        {
            if (ToBall(bits) is { IsFinite: true, UpperExponent: < Element.MaxBits and > -Element.MaxBits } ball)
            {
                string lower = ball.Lower.Midpoint.ToString(format, formatProvider);
                if (lower == ball.Upper.Midpoint.ToString(format, formatProvider))
                {
                    return lower;
                }
            }
        }

        throw new TransseriesException(
            Failure.Limit, $"the constant {Printer.Abridge(Value)} cannot be written in this format within {ConstantNumerics.MaxBits} bits"
        );
    }

    /// <summary>The constant in LaTeX.</summary>
    public string ToLatex() => field.Run(() => field.Latex.Write(Value));

    internal static bool IsFormula(string? format) => format is null or "" or "G" or "g" or "R" or "r";

    internal bool TryGetRational(out Rational value)
    {
        Rational? fraction = Value.IsRational ? Value.Rational : field.Run(() => ConstantField.AsRational(Value));
        value = fraction.GetValueOrDefault();
        return fraction is not null;
    }

    internal Ball ToBall(int bits) =>
        field.Run(() =>
        {
            if (Value.IsParametric)
            {
                throw new InvalidOperationException($"{this} holds a parameter; substitute a value for it first.");
            }

            field.Equip();
            return field.Constants.Numerics.Evaluate(
                ComplexConstants.AsReal(Value) ?? throw new InvalidOperationException($"{this} is not real."), bits
            );
        });

    /// <summary>A connection constant may be a fraction that nothing proves, and its digits must not wait for that proof.</summary>
    private bool RoundsAsFraction(out Rational value)
    {
        value = default;
        return !Value.Atoms.Any(atom => atom is ConstantAtom { Matched: not null }) && TryGetRational(out value);
    }
}
