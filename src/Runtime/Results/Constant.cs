using PeterO.Numbers;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>An exact real constant, such as <c>-7*e/16</c>. It may hold symbolic parameters.</summary>
public sealed class Constant
{
    private readonly Field field;

    internal Constant(Field field, Element value)
    {
        this.field = field;
        Value = value;
    }

    /// <summary>Whether it is a fraction.</summary>
    public bool IsRational => TryGetRational(out _);

    internal Element Value { get; }

    /// <summary>The fraction that it is.</summary>
    /// <exception cref="InvalidOperationException">It is not rational.</exception>
    public Rational ToRational() =>
        TryGetRational(out Rational value) ? value : throw new InvalidOperationException($"{this} is not a rational number.");

    /// <summary>The fraction that it is, as a PeterO.Numbers value.</summary>
    /// <exception cref="InvalidOperationException">It is not rational.</exception>
    public ERational ToERational() => ToRational().ToERational();

    /// <summary>The nearest <see cref="double"/>.</summary>
    /// <exception cref="InvalidOperationException">It holds a parameter.</exception>
    public double ToDouble() => TryGetRational(out Rational value) ? value.ToDouble() : Rounding.ToDouble(ToBall);

    /// <summary>The value, correctly rounded as <paramref name="context"/> says.</summary>
    /// <exception cref="InvalidOperationException">It holds a parameter.</exception>
    public EDecimal ToEDecimal(EContext context) =>
        TryGetRational(out Rational value) ? value.ToEDecimal(context) : Rounding.ToEDecimal(ToBall, context);

    /// <summary>The constant as a formula that parses back.</summary>
    public override string ToString() => field.Run(() => field.Text.Write(Value));

    /// <summary>The constant in LaTeX.</summary>
    public string ToLatex() => field.Run(() => new Printer(field, latex: true).Write(Value));

    internal bool TryGetRational(out Rational value)
    {
        Rational? fraction = Value.IsRational ? Value.Rational : field.Run(() => ConstantField.AsRational(Value));
        value = fraction.GetValueOrDefault();
        return fraction is not null;
    }

    internal Ball ToBall(int bits) =>
        field.Run(() =>
            Value.IsParametric
                ? throw new InvalidOperationException($"{this} holds a parameter; substitute a value for it first.")
                : field.Constants.Numerics.Evaluate(Value, bits)
        );
}
