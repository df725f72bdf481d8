using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// Functions that evaluators put in place of a quotient or a difference that would cancel.
internal static partial class Builtins
{
    /// <summary>(a, step): log(Γ(a + step)/Γ(a)). Its kernels serve positive arguments of Γ.</summary>
    public static readonly Function LogPochhammer = new("logpochhammer")
    {
        Arity = (2, 2),
        Traits = GammaKin | Traits.Unspelled,
        Definition = f => LogGamma!.Of(f[0] + f[1]) - LogGamma.Of(f[0]),
        Kernel = nameof(Wide.LogPochhammer),
        Cost = Cost.Series,
    };
}
