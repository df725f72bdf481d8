using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// Constants, exponentials, logarithms and powers.
internal static partial class Builtins
{
    public static readonly Function Pi = new("pi", "π")
    {
        Arity = (0, 0),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.Pi),
        Cost = Cost.Arithmetic,
    };

    public static readonly Function E = new("e", "ℯ")
    {
        Arity = (0, 0),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.E),
        Cost = Cost.Arithmetic,
    };

    /// <summary>The binder reads <c>I</c> so where the name means nothing else.</summary>
    public static readonly Function ImaginaryUnit = new("I")
    {
        Arity = (0, 0),
        Traits = Traits.Unspelled | Traits.Symbolic,
        Singularities = Nowhere,
    };

    public static readonly Function EulerGamma = new("eulergamma", "euler_gamma", "γ")
    {
        Arity = (0, 0),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.EulerGamma),
        Cost = Cost.Arithmetic,
    };

    /// <summary>Only with its class, so that a bare tau is free to name a variable.</summary>
    public static readonly Function Tau = new("Math.Tau") { Arity = (0, 0), Traits = Traits.Shorthand, Definition = _ => 2 * Pi.Of() };

    public static readonly Function Exp = new("exp")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => f,
        Singularities = Nowhere,
        RationalValue = Value(1, at: 0),
        Monotony = new(1, Values: (0, null)),
        Kernel = nameof(Enclosure.Exp),
        Library = Math.Exp,
    };

    public static readonly Function Expm1 = new("expm1")
    {
        Traits = Traits.Unbranched,
        Definition = f => Exp.Of(f[0]) - 1,
        RationalValue = Value(0, at: 0),
        Kernel = nameof(Enclosure.Expm1),
    };

    public static readonly Function Exp2 = new("exp2") { Traits = Traits.Shorthand, Definition = f => new Power(2, f[0]) };

    public static readonly Function Exp10 = new("exp10") { Traits = Traits.Shorthand, Definition = f => new Power(10, f[0]) };

    public static readonly Function Log = new("log", "ln")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => 1 / f[0],
        Singularities = AtZero,
        RationalValue = Value(0, at: 1),
        Monotony = new(1, Domain: (0, null)),
        Kernel = nameof(Enclosure.Log),
        Library = Math.Log,
    };

    public static readonly Function Log1p = new("log1p", "logp1")
    {
        Traits = Traits.Unbranched,
        Definition = f => Log.Of(1 + f[0]),
        RationalValue = Value(0, at: 0),
        Kernel = nameof(Enclosure.Log1p),
    };

    public static readonly Function Log2 = new("log2")
    {
        Traits = Traits.Unbranched,
        Definition = f => Log.Of(f[0]) / Log.Of(2),
        RationalValue = Value(0, at: 1),
        Kernel = nameof(Enclosure.Log2),
    };

    public static readonly Function Log10 = new("log10")
    {
        Traits = Traits.Unbranched,
        Definition = f => Log.Of(f[0]) / Log.Of(10),
        RationalValue = Value(0, at: 1),
        Kernel = nameof(Enclosure.Log10),
        Library = Math.Log10,
    };

    public static readonly Function Pow = new("pow", "power")
    {
        Arity = (2, 2),
        Traits = Traits.Shorthand,
        Definition = f => f[0].Pow(f[1]),
        Kernel = nameof(Enclosure.Pow),
    };

    public static readonly Function Sqrt = new("sqrt")
    {
        Derivative = (f, _) => new Product(new Rational(1, 2), f, 1 / f[0]),
        Singularities = AtZero,
        Monotony = new(1, Domain: (0, null), Values: (0, null)),
        Kernel = nameof(Enclosure.Sqrt),
        Cost = Cost.Arithmetic,
        Library = Math.Sqrt,
    };

    public static readonly Function Cbrt = new("cbrt", "cuberoot")
    {
        Derivative = (f, _) => new Product(new Rational(1, 3), f, 1 / f[0]),
        Singularities = AtZero,
        Monotony = new(1),
        Kernel = nameof(Enclosure.Cbrt),
    };

    /// <summary>(x, n): the power 1/n, with a kernel that finds an exact root exactly.</summary>
    public static readonly Function NthRoot = new("nthroot")
    {
        Arity = (2, 2),
        Traits = Traits.Unspelled,
        Definition = f => f[0].Pow(1 / f[1]),
        Kernel = nameof(Wide.Root),
    };

    public static readonly Function Hypot = new("hypot")
    {
        Arity = (2, 2),
        Traits = Traits.Shorthand,
        Definition = f => Sqrt.Of(f[0].Pow(2) + f[1].Pow(2)),
    };
}
