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
        OverArgument = f => Exp.Of(-f),
        Singularities = f => [f[0] + Exp.Of(-1)],
        RationalValue = Value(0, at: 0),
        Monotony = new(1, Domain: (-1, null), Values: (-1, null)),
        Kernel = nameof(Enclosure.LambertW),
        Cost = Cost.Series,
    };

    /// <summary>(x, -1): the lower branch.</summary>
    public static readonly Function LowerLambertW = new("lambertw")
    {
        Arity = (2, 2),
        Traits = Traits.Unspelled,
        Derivative = (f, position) => position == 0 ? f / (f[0] * (1 + f)) : null,
        Singularities = f => [f[0], f[0] + Exp.Of(-1)],
        Kernel = nameof(Enclosure.LowerLambertW),
        Cost = Cost.Series,
    };
}
