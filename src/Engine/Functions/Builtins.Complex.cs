using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The parts of a complex value. They are not analytic, so only an expansion takes them: no stage may read them as their real definitions.
internal static partial class Builtins
{
    private const Traits ComplexPart = Traits.Piecewise | Traits.GivesWay | Traits.Symbolic;

    public static readonly Function Re = new("re", "realpart") { Traits = ComplexPart, Singularities = Nowhere };

    public static readonly Function Im = new("im", "imagpart") { Traits = ComplexPart, Singularities = Nowhere };

    public static readonly Function Conj = new("conj", "conjugate") { Traits = ComplexPart, Singularities = Nowhere };

    /// <summary>The principal angle, in (-π, π].</summary>
    public static readonly Function Arg = new("arg", "carg") { Traits = ComplexPart | Traits.Jumps, Singularities = AtZero };
}
