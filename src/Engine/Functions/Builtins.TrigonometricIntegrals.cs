using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The sine and cosine integrals, their hyperbolic kin, and Fresnel's integrals.
internal static partial class Builtins
{
    public static readonly Function Si = new("si", "sinintegral")
    {
        Traits = Traits.Unbranched | Traits.GivesWay,
        Equation = f => OddPrimitive(Sinc!.Of(f[0]), atInfinity: Pi!.Of() / 2),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        ValueTraits = ValueTraits.Odd | ValueTraits.KeepsSign,
        Cost = Cost.Series,
    };

    public static readonly Function Ci = new("ci", "cosintegral")
    {
        Traits = Traits.Unbranched | Traits.GivesWay,
        Equation = f => new() { Slope = Cos!.Of(f[0]) / f[0], Domain = (0, null), AtZero = EulerGamma!.Of(), AtInfinity = 0 },
        Singularities = AtZero,
        Cost = Cost.Series,
    };

    public static readonly Function Shi = new("shi", "sinhintegral")
    {
        Traits = Traits.Unbranched | Traits.GivesWay,
        Equation = f => OddPrimitive(Sinh!.Of(f[0]) / f[0], atInfinity: 0),
        Definition = f => (Ei!.Of(f[0]) - Ei.Of(-f[0])) / 2,
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        ValueTraits = ValueTraits.Odd | ValueTraits.KeepsSign,
        Monotony = new(1),
        Cost = Cost.Series,
    };

    public static readonly Function Chi = new("chi", "coshintegral")
    {
        Traits = Traits.Unbranched | Traits.GivesWay,
        Equation = f => new() { Slope = Cosh!.Of(f[0]) / f[0], Domain = (0, null), AtZero = EulerGamma!.Of(), AtInfinity = 0 },
        Definition = f => (Ei!.Of(f[0]) - E1!.Of(f[0])) / 2,
        Singularities = AtZero,
        Monotony = new(1, Domain: (0, null)),
        Cost = Cost.Series,
    };

    public static readonly Function FresnelS = new("fresnels")
    {
        Traits = Traits.Unbranched,
        Equation = f => OddPrimitive(Sin!.Of(Pi!.Of() * f[0].Pow(2) / 2), atInfinity: Half),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        ValueTraits = ValueTraits.Odd | ValueTraits.KeepsSign,
        Cost = Cost.Series,
    };

    public static readonly Function FresnelC = new("fresnelc")
    {
        Traits = Traits.Unbranched,
        Equation = f => OddPrimitive(Cos!.Of(Pi!.Of() * f[0].Pow(2) / 2), atInfinity: Half),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        ValueTraits = ValueTraits.Odd | ValueTraits.KeepsSign,
        Cost = Cost.Series,
    };
}
