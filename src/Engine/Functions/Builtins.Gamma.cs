using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The gamma function and its kin.
internal static partial class Builtins
{
    /// <summary>A binomial with a lower index up to this is a product; a longer one costs more than three gamma functions.</summary>
    private const int LongestBinomial = 30;

    /// <summary>A factorial up to this is taken as an exact integer, of under 9,000 bits.</summary>
    private const int LargestFactorial = 1000;

    private const Traits GammaKin = Traits.Hypertranscendental | Traits.Unbranched;

    public static readonly Function Gamma = new("gamma", "tgamma", "Γ")
    {
        Traits = GammaKin,
        Derivative = (f, _) => f * Digamma!.Of(f[0]),
        AtPole = f => f.Function.Of(f[0] + 1) / f[0],
        Singularities = GammaPoles,
        Monotony = new(1, Domain: (2, null), Values: (1, null)) { IsRealElsewhere = true },
        Kernel = nameof(Enclosure.Gamma),
        Cost = Cost.Series,
    };

    /// <summary>1/Γ(x), which is zero at the poles.</summary>
    public static readonly Function ReciprocalGamma = new("rgamma")
    {
        Traits = GammaKin | Traits.Unspelled,
        Definition = f => 1 / Gamma.Of(f[0]),
        Singularities = Nowhere,
        Kernel = nameof(Wide.ReciprocalGamma),
        Cost = Cost.Series,
    };

    /// <summary>The logarithm of |Γ(x)|.</summary>
    public static readonly Function LogGamma = new("loggamma", "lgamma", "lngamma", "gammaln")
    {
        Traits = GammaKin,
        Derivative = (f, _) => Digamma!.Of(f[0]),
        Singularities = GammaPoles,
        Monotony = new(1, Domain: (2, null), Values: (0, null)) { IsRealElsewhere = true },
        Kernel = nameof(Enclosure.LogGamma),
        Cost = Cost.Series,
    };

    /// <summary>(n, x).</summary>
    public static readonly Function Polygamma = new("polygamma")
    {
        Arity = (2, 2),
        Indices = new(..1, Least: 0, "the order of polygamma"),
        Traits = GammaKin,
        Derivative = (f, _) => f.Function.Of(f[0] + 1, f[1]),
        TaylorCoefficient = (f, k) => f.Function.Of(f[0] + k, f[1]) / Factorial!.Of(k),
        AtPole = f => f.Function.Of(f[0], f[1] + 1) + (Factorial!.Of(f[0]) / (-f[1]).Pow(f[0] + 1)),
        Singularities = GammaPoles,
        Kernel = nameof(Enclosure.Polygamma),
        Cost = Cost.Series,
    };

    public static readonly Function Digamma = new("digamma", "ψ")
    {
        Traits = GammaKin,
        Definition = f => Polygamma.Of(0, f[0]),
        Monotony = new(1, Domain: (0, null)) { IsRealElsewhere = true },
        Kernel = nameof(Enclosure.Digamma),
        Cost = Cost.Series,
    };

    public static readonly Function Trigamma = new("trigamma") { Traits = Traits.Shorthand, Definition = f => Polygamma.Of(1, f[0]) };

    public static readonly Function Factorial = new("factorial")
    {
        Traits = GammaKin,
        Definition = f => Gamma.Of(f[0] + 1),
        Derivative = (f, _) => f * Digamma.Of(f[0] + 1),
        RationalValue = n => n.IsInteger && n.Sign >= 0 && n <= LargestFactorial ? Integers.Factorial((int)n.Numerator) : (Rational?)null,
        Kernel = nameof(Enclosure.Factorial),
        Cost = Cost.Series,
    };

    public static readonly Function Beta = new("beta")
    {
        Arity = (2, 2),
        Traits = GammaKin,
        Definition = f => new Product(Gamma.Of(f[0]), Gamma.Of(f[1]), 1 / Gamma.Of(f[0] + f[1])),
        Derivative = (f, position) => f * (Digamma.Of(f[position]) - Digamma.Of(f[0] + f[1])),
        Singularities = f => [ReciprocalGamma.Of(f[0]), ReciprocalGamma.Of(f[1])],
        Kernel = nameof(Enclosure.Beta),
        Cost = Cost.Series,
    };

    public static readonly Function Binomial = new("binomial")
    {
        Arity = (2, 2),
        Traits = Traits.Unbranched,
        Definition = f => FallingPower(f) ?? new Product(Gamma.Of(f[0] + 1), 1 / Gamma.Of(f[1] + 1), 1 / Gamma.Of(f[0] - f[1] + 1)),
        Singularities = f => FallingPower(f) is null ? [ReciprocalGamma.Of(f[0] + 1)] : [],
        Kernel = nameof(Enclosure.Binomial),
        Cost = Cost.Series,
    };

    private static IEnumerable<Formula> GammaPoles(Call call) => [ReciprocalGamma.Of(call[^1])];

    /// <summary>A binomial with a small natural lower index as a polynomial, which has values and derivatives also where gamma has poles.</summary>
    private static Formula? FallingPower(Call binomial) =>
        binomial[1].TryGetRational(out Rational k) && k.IsInteger && k.Sign >= 0 && k <= LongestBinomial
            ? new Product([1, .. Enumerable.Range(0, (int)k.Numerator).Select(i => binomial[0] - i)]) / (Rational)Integers.Factorial((int)k.Numerator)
            : null;
}
