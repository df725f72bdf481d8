using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The error functions.
internal static partial class Builtins
{
    public static readonly Function Erf = new("erf")
    {
        Traits = Traits.Unbranched,
        Equation = f => OddPrimitive(Gaussian(-f[0].Pow(2)), atInfinity: 1),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        ValueTraits = ValueTraits.Odd | ValueTraits.KeepsSign | ValueTraits.Saturates,
        Monotony = new(1, Values: (-1, 1)),
        Kernel = nameof(Enclosure.Erf),
        Cost = Cost.Series,
    };

    public static readonly Function Erfc = new("erfc")
    {
        Traits = Traits.Unbranched,
        Definition = f => 1 - Erf.Of(f[0]),
        RationalValue = Value(1, at: 0),
        Monotony = new(-1, Values: (0, 2)),
        Kernel = nameof(Enclosure.Erfc),
        Cost = Cost.Series,
    };

    public static readonly Function Erfi = new("erfi")
    {
        Traits = Traits.Unbranched,
        Equation = f => OddPrimitive(Gaussian(f[0].Pow(2)), atInfinity: 0),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        ValueTraits = ValueTraits.Odd | ValueTraits.KeepsSign,
        Monotony = new(1),
        Kernel = nameof(Enclosure.Erfi),
        Cost = Cost.Series,
    };

    public static readonly Function Dawson = new("dawson", "dawsn", "dawsonf")
    {
        Traits = Traits.Unbranched | Traits.GivesWay,
        Definition = f => Erfi.Of(f[0]) / Gaussian(f[0].Pow(2)),
        Derivative = (f, _) => 1 - (2 * f[0] * f),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        Kernel = nameof(Enclosure.Dawson),
        Cost = Cost.Series,
    };

    public static readonly Function ErfInv = new("erfinv", "inverseerf")
    {
        Derivative = (f, _) => InverseSlope(f),
        Singularities = f => [1 - f[0], 1 + f[0]],
        RationalValue = Value(0, at: 0),
        ValueTraits = ValueTraits.Odd | ValueTraits.KeepsSign,
        Monotony = new(1, Domain: (-1, 1)),
        Kernel = nameof(Enclosure.ErfInv),
        Cost = Cost.Quadrature,
    };

    public static readonly Function ErfcInv = new("erfcinv", "inverseerfc")
    {
        Definition = f => ErfInv.Of(1 - f[0]),
        Derivative = (f, _) => -InverseSlope(f),
        Singularities = f => [f[0], 2 - f[0]],
        RationalValue = Value(0, at: 1),
        Kernel = nameof(Enclosure.ErfcInv),
        Cost = Cost.Quadrature,
    };

    private static Product InverseSlope(Call inverse) => new(Half, Sqrt.Of(Pi.Of()), Exp.Of(inverse.Pow(2)));

    private static Product Gaussian(Formula exponent) => new(2, Exp.Of(exponent), 1 / Sqrt.Of(Pi.Of()));
}
