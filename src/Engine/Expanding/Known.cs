using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>A subformula whose value is known already.</summary>
internal sealed class Known(Element value) : Formula
{
    public Element Value { get; } = value;

    /// <summary>A value as a formula. A fraction is a number, since descriptors look at their arguments as written.</summary>
    public static Formula Literal(Element value) => value.IsRational ? value.Rational : new Known(value);

    /// <summary>Whether a formula holds a known value that depends on X.</summary>
    public static bool Varies(Formula formula) => formula.Any(node => node is Known { Value.Level: not null });
}
