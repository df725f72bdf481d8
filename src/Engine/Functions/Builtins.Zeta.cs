using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// Riemann's zeta function, harmonic sums and polylogarithms.
internal static partial class Builtins
{
    public static readonly Function Zeta = new("zeta", "ζ")
    {
        Traits = Traits.Hypertranscendental | Traits.Unbranched,
        Derivative = (f, _) => ZetaDerivative!.Of(1, f[0]),
        TaylorCoefficient = (f, k) => ZetaCoefficient!.Of(k, f[0]) - (1 - f[0]).Pow(-k - 1),
        AtPole = f => ZetaCoefficient!.Of(0, f[0]) + (1 / (f[0] - 1)),
        Singularities = f => [f[0] - 1],
        Monotony = new(-1, Domain: (1, null), Values: (1, null)) { IsRealElsewhere = true },
        Kernel = nameof(Enclosure.Zeta),
        Cost = Cost.Series,
    };

    /// <summary>(n, s): the derivative of order n.</summary>
    public static readonly Function ZetaDerivative = new("zetaderivative")
    {
        Arity = (2, 2),
        Indices = new(..1, Least: 0, "the order of a derivative"),
        Traits = Traits.Hypertranscendental | Traits.Unbranched | Traits.Unspelled,
        Definition = f => HurwitzDerivative!.Of(f[1], 1, f[0]),
        Derivative = (f, _) => f.Function.Of(f[0] + 1, f[1]),
        Singularities = f => [f[1] - 1],
        Kernel = nameof(Enclosure.ZetaDerivative),
        Cost = Cost.Series,
    };

    /// <summary>(n, s): the Taylor coefficient of order n at s of the entire function zeta(s) - 1/(s - 1).</summary>
    public static readonly Function ZetaCoefficient = new("zetacoefficient")
    {
        Arity = (2, 2),
        Traits = Traits.Hypertranscendental | Traits.Unbranched | Traits.Unspelled,
        Definition = f =>
            f[1].TryGetRational(out Rational s) && s.IsOne
                ? new Product(new Power(-1, f[0]), Stieltjes!.Of(f[0]), 1 / Factorial!.Of(f[0]))
                : (ZetaDerivative.Of(f[0], f[1]) / Factorial!.Of(f[0])) + (1 - f[1]).Pow(-f[0] - 1),
        TaylorCoefficient = (f, k) => Binomial!.Of(f[0] + k, f[0]) * f.Function.Of(f[0] + k, f[1]),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.ZetaCoefficient),
        Cost = Cost.Series,
    };

    public static readonly Function Stieltjes = new("stieltjes")
    {
        Indices = new(.., Least: 0, "the index of a Stieltjes constant"),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.Stieltjes),
        Cost = Cost.Series,
    };

    /// <summary>(s1, ..., sr), with s1 above 1.</summary>
    public static readonly Function Mzv = new("mzv")
    {
        Arity = (1, Function.Any),
        Indices = new(.., Least: 1, "an index of mzv"),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.Mzv),
        Cost = Cost.Series,
    };

    /// <summary>(x, s1, ..., sr). A call has at least one index, which is 1 unless it is written.</summary>
    public static readonly Function Harmonic = new("harmonic", "harmonicnumber")
    {
        Arity = (1, Function.Any),
        Indices = new(1.., Least: 1, "an index of harmonic"),
        Traits = Traits.Hypertranscendental | Traits.Unbranched,
        Definition = f => f.Operands is [var x, Number s] ? ByPolygamma(x, (int)s.Value.Numerator) : null,
        Singularities = f => [ReciprocalGamma.Of(f[0] + 1)],
        Kernel = nameof(Enclosure.Harmonic),
        Cost = Cost.Series,
    };

    /// <summary>(s1, ..., sr, x).</summary>
    public static readonly Function Polylog = new("polylog")
    {
        Arity = (2, Function.Any),
        Indices = new(..^1, Least: 1, "an index of polylog"),
        Derivative = (f, _) => PolylogDerivative(f),
        Singularities = f => [1 - f[^1]],
        Kernel = nameof(Enclosure.Polylog),
        Cost = Cost.Series,
    };

    private static Formula ByPolygamma(Formula x, int index) =>
        (Polygamma.Of(index - 1, 1) - Polygamma.Of(index - 1, x + 1)) * new Rational(index % 2 == 0 ? 1 : -1, Integers.Factorial(index - 1));

    private static Formula PolylogDerivative(Call f) =>
        f[0] is Number { Value.IsOne: true }
            ? (f.Operands.Count == 2 ? 1 : Polylog.Of([.. f.Operands.Skip(1)])) / (1 - f[^1])
            : Polylog.Of([f[0] - 1, .. f.Operands.Skip(1)]) / f[^1];
}
