using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The error functions.
internal static partial class Builtins
{
    public static readonly Function Erf = new("erf")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => Gaussian(-f[0].Pow(2)),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        ValueTraits = ValueTraits.Odd | ValueTraits.KeepsSign | ValueTraits.Saturates,
        Kernel = nameof(Enclosure.Erf),
        Cost = Cost.Series,
    };

    public static readonly Function Erfc = new("erfc")
    {
        Traits = Traits.Unbranched,
        Definition = f => 1 - Erf.Of(f[0]),
        RationalValue = Value(1, at: 0),
        Kernel = nameof(Enclosure.Erfc),
        Cost = Cost.Series,
    };

    public static readonly Function Erfi = new("erfi")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => Gaussian(f[0].Pow(2)),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        ValueTraits = ValueTraits.Odd | ValueTraits.KeepsSign,
        Kernel = nameof(Enclosure.Erfi),
        Cost = Cost.Series,
    };

    private static Product Gaussian(Formula exponent) => new(2, Exp.Of(exponent), 1 / Sqrt.Of(Pi.Of()));
}
