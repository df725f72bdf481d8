using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// Lambert's function.
internal static partial class Builtins
{
    /// <summary>The principal branch.</summary>
    public static readonly Function LambertW = new("lambertw", "productlog")
    {
        Derivative = (f, _) => Exp.Of(-f) / (1 + f),
        Singularities = f => [f[0] + Exp.Of(-1)],
        RationalValue = Value(0, at: 0),
        Kernel = nameof(Enclosure.LambertW),
        Cost = Cost.Series,
    };
}
