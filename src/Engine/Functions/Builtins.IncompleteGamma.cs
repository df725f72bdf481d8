using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The incomplete gamma function and the exponential integrals.
internal static partial class Builtins
{
    /// <summary>(a, x).</summary>
    public static readonly Function UpperGamma = new("uppergamma")
    {
        Arity = (2, 2),
        Derivative = (f, position) => position == 1 ? -(f[1].Pow(f[0] - 1) * Exp.Of(-f[1])) : null,
        Singularities = AtZero,
        ValueTraits = ValueTraits.Positive | ValueTraits.Saturates,
        Kernel = nameof(Enclosure.UpperGamma),
        Cost = Cost.Series,
    };

    public static readonly Function Ei = new("ei", "expintegralei")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => Exp.Of(f[0]) / f[0],
        Singularities = AtZero,
        Kernel = nameof(Enclosure.Ei),
        Cost = Cost.Series,
    };

    public static readonly Function E1 = new("e1")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => -(Exp.Of(-f[0]) / f[0]),
        Singularities = AtZero,
        Kernel = nameof(Enclosure.E1),
        Cost = Cost.Series,
    };

    public static readonly Function Li = new("li", "logintegral")
    {
        Traits = Traits.Unbranched,
        Definition = f => Ei.Of(Log.Of(f[0])),
        Derivative = (f, _) => 1 / Log.Of(f[0]),
        Kernel = nameof(Enclosure.Li),
        Cost = Cost.Series,
    };
}
