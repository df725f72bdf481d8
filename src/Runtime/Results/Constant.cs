using PeterO.Numbers;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;

namespace TransseriesDsl;

/// <summary>An exact constant, such as <c>-7*e/16</c>. It may hold symbolic parameters, and is real unless its declaration is complex.</summary>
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

    /// <summary>Whether its imaginary part is zero.</summary>
    public bool IsReal => !ComplexConstants.HasUnit(Value) || @field.Run(() => ComplexConstants.AsReal(Value)) is not null;

    /// <summary>The real part.</summary>
    public Constant Real => new(@field, @field.Run(() => ComplexConstants.Parts(Value).Re));

    /// <summary>The imaginary part.</summary>
    public Constant Imaginary => new(@field, @field.Run(() => ComplexConstants.Parts(Value).Im));

    internal Element Value { get; }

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
    public double ToDouble() => TryGetRational(out Rational value) ? value.ToDouble() : Rounding.ToDouble(ToBall);

    /// <summary>The value, correctly rounded as <paramref name="context"/> says.</summary>
    /// <exception cref="InvalidOperationException">It holds a parameter, or is not real.</exception>
    public EDecimal ToEDecimal(EContext context) =>
        TryGetRational(out Rational value) ? value.ToEDecimal(context) : Rounding.ToEDecimal(ToBall, context);

    /// <summary>The constant as a formula that parses back.</summary>
    public override string ToString() => field.Run(() => field.Text.Write(Value));

    /// <summary>The constant in LaTeX.</summary>
    public string ToLatex() => field.Run(() => field.Latex.Write(Value));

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
            return field.Constants.Numerics.Evaluate(ComplexConstants.AsReal(Value) ?? throw new InvalidOperationException($"{this} is not real."), bits);
        });
}
