using System.Numerics;
using PeterO.Numbers;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>
/// A bounded coefficient: a complex constant, or a function that oscillates, such as <c>exp(I*x)</c>, <c>1/(2 + sin(x))</c> or <c>(-1)^n</c>.
/// Two waves are equal if they print alike.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(FormulaJsonConverter))]
#endif
public sealed class Wave : IEquatable<Wave>
{
    private readonly Field field;
    private readonly Element value;

    internal Wave(Field field, Element value)
    {
        this.field = field;
        this.value = value;
    }

    /// <summary>The field, with what it needs for numbers and signs. Only under its lock.</summary>
    private Field Equipped
    {
        get
        {
            @field.Equip();
            return @field;
        }
    }

    /// <summary>The constant that it is, or null if it oscillates.</summary>
    public Constant? Constant => value.IsWave ? null : new Constant(@field, value);

    /// <summary>Whether all its values are real.</summary>
    public bool IsReal => @field.Run(() => Equipped.Waves.IsReal(value));

    /// <summary>The real part.</summary>
    public Wave Real => new(@field, @field.Run(() => Waves.Parts(value).Re));

    /// <summary>The imaginary part.</summary>
    public Wave Imaginary => new(@field, @field.Run(() => Waves.Parts(value).Im));

    /// <summary>Whether the two are equal.</summary>
    public static bool operator ==(Wave? left, Wave? right) => Equals(left, right);

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Wave? left, Wave? right) => !Equals(left, right);

    /// <summary>The value at an argument, to about the precision of a <see cref="double"/>; NaN where a phase is undefined.</summary>
    /// <exception cref="InvalidOperationException">It holds a parameter.</exception>
    public Complex Evaluate(double x) =>
        value.IsParametric
            ? throw new InvalidOperationException($"{this} holds a parameter; substitute a value for it first.")
            : field.Run(() => WaveValues.At(Equipped, value, x));

    /// <summary>The value of a real constant, correctly rounded as <paramref name="context"/> says.</summary>
    /// <exception cref="InvalidOperationException">It oscillates, is not real or holds a parameter.</exception>
    public EDecimal ToEDecimal(EContext context) => (Constant ?? throw new InvalidOperationException($"{this} is no constant.")).ToEDecimal(context);

    /// <inheritdoc/>
    public bool Equals(Wave? other) => other is not null && ToString() == other.ToString();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Wave);

    /// <inheritdoc/>
    public override int GetHashCode() => StringComparer.Ordinal.GetHashCode(ToString());

    /// <summary>The wave as a formula that parses back.</summary>
    public override string ToString() => field.Run(() => field.Text.Write(value));

    /// <summary>The wave in LaTeX.</summary>
    public string ToLatex() => field.Run(() => field.Latex.Write(value));
}
