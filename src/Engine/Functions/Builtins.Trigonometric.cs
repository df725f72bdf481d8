using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The circular and the hyperbolic functions, and their inverses.
internal static partial class Builtins
{
    private const Traits Hyperbolic = Traits.Unbranched | Traits.RaisedByName;
    private const Traits Circular = Hyperbolic | Traits.Periodic;

    public static readonly Function Sin = new("sin")
    {
        Traits = Circular,
        Derivative = (f, _) => Cos!.Of(f[0]),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        Kernel = nameof(Enclosure.Sin),
        Library = Math.Sin,
    };

    public static readonly Function Cos = new("cos")
    {
        Traits = Circular,
        Derivative = (f, _) => -Sin.Of(f[0]),
        Singularities = Nowhere,
        RationalValue = Value(1, at: 0),
        Kernel = nameof(Enclosure.Cos),
        Library = Math.Cos,
    };

    public static readonly Function Tan = new("tan")
    {
        Traits = Circular,
        Definition = f => Sin.Of(f[0]) / Cos.Of(f[0]),
        Derivative = (f, _) => 1 + f.Pow(2),
        RationalValue = Value(0, at: 0),
        Kernel = nameof(Enclosure.Tan),
        Library = Math.Tan,
    };

    public static readonly Function Cot = new("cot")
    {
        Traits = Circular,
        Definition = f => Cos.Of(f[0]) / Sin.Of(f[0]),
        Derivative = (f, _) => -(1 + f.Pow(2)),
        Kernel = nameof(Enclosure.Cot),
    };

    public static readonly Function Sec = new("sec")
    {
        Traits = Circular,
        Definition = f => 1 / Cos.Of(f[0]),
        Derivative = (f, _) => f * Tan.Of(f[0]),
        RationalValue = Value(1, at: 0),
        Kernel = nameof(Enclosure.Sec),
    };

    public static readonly Function Csc = new("csc", "cosec")
    {
        Traits = Circular,
        Definition = f => 1 / Sin.Of(f[0]),
        Derivative = (f, _) => -(f * Cot.Of(f[0])),
        Kernel = nameof(Enclosure.Csc),
    };

    /// <summary>sin(x)/x, and 1 at zero.</summary>
    public static readonly Function Sinc = new("sinc")
    {
        Traits = Hyperbolic | Traits.GivesWay,
        Definition = f => Sin.Of(f[0]) / f[0],
        Singularities = Nowhere,
        RationalValue = Value(1, at: 0),
        Kernel = nameof(Enclosure.Sinc),
    };

    /// <summary>sin(πx), with a kernel that reduces the argument exactly.</summary>
    public static readonly Function SinPi = new("sinpi")
    {
        Traits = Traits.Unbranched | Traits.Unspelled,
        Definition = f => Sin.Of(Pi.Of() * f[0]),
        Kernel = nameof(Wide.SinPi),
    };

    public static readonly Function CosPi = new("cospi")
    {
        Traits = Traits.Unbranched | Traits.Unspelled,
        Definition = f => Cos.Of(Pi.Of() * f[0]),
        Kernel = nameof(Wide.CosPi),
    };

    public static readonly Function Asin = new("asin", "arcsin")
    {
        Derivative = (f, _) => 1 / Sqrt.Of(OneMinusSquare(f[0])),
        Singularities = f => [1 - f[0], 1 + f[0]],
        RationalValue = Value(0, at: 0),
        Monotony = new(1, Domain: (-1, 1), Values: (-HalfTurn, HalfTurn)),
        Kernel = nameof(Enclosure.Asin),
        Library = Math.Asin,
    };

    public static readonly Function Acos = new("acos", "arccos")
    {
        Definition = f => (Pi.Of() / 2) - Asin.Of(f[0]),
        Derivative = (f, _) => -(1 / Sqrt.Of(OneMinusSquare(f[0]))),
        RationalValue = Value(0, at: 1),
        Kernel = nameof(Enclosure.Acos),
        Library = Math.Acos,
    };

    public static readonly Function Atan = new("atan", "arctan")
    {
        Derivative = (f, _) => 1 / (1 + f[0].Pow(2)),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        Monotony = new(1, Values: (-HalfTurn, HalfTurn)),
        Kernel = nameof(Enclosure.Atan),
        Library = Math.Atan,
    };

    /// <summary>(y, x): the angle of that point, in (-π, π], and 0 at the origin. The larger coordinate is the divisor.</summary>
    public static readonly Function Atan2 = new("atan2", "arctan2")
    {
        Arity = (2, 2),
        Traits = Traits.Jumps,
        Definition = f => IfPositive!.Of(Abs!.Of(f[0]) - Abs.Of(f[1]), (Sign!.Of(f[0]) * Pi.Of() / 2) - Atan.Of(f[1] / f[0]), FlatAngle(f[0], f[1])),
        Derivative = (f, position) => (position == 0 ? f[1] : -f[0]) / (f[0].Pow(2) + f[1].Pow(2)),
        Singularities = f => [f[0]],
    };

    public static readonly Function Acot = new("acot", "arccot") { Traits = Traits.Shorthand, Definition = f => Atan.Of(1 / f[0]) };

    public static readonly Function Asec = new("asec", "arcsec") { Traits = Traits.Shorthand, Definition = f => Acos.Of(1 / f[0]) };

    public static readonly Function Acsc = new("acsc", "arccsc") { Traits = Traits.Shorthand, Definition = f => Asin.Of(1 / f[0]) };

    public static readonly Function Sinh = new("sinh")
    {
        Traits = Hyperbolic,
        Definition = f => (Exp.Of(f[0]) - Exp.Of(-f[0])) / 2,
        Derivative = (f, _) => Cosh!.Of(f[0]),
        RationalValue = Value(0, at: 0),
        Monotony = new(1),
        Kernel = nameof(Enclosure.Sinh),
        Library = Math.Sinh,
    };

    public static readonly Function Cosh = new("cosh")
    {
        Traits = Hyperbolic,
        Definition = f => (Exp.Of(f[0]) + Exp.Of(-f[0])) / 2,
        Derivative = (f, _) => Sinh.Of(f[0]),
        RationalValue = Value(1, at: 0),
        Monotony = new(1, Domain: (0, null), Values: (1, null)),
        Kernel = nameof(Enclosure.Cosh),
        Library = Math.Cosh,
    };

    public static readonly Function Tanh = new("tanh")
    {
        Traits = Hyperbolic,
        Definition = f => (Exp.Of(2 * f[0]) - 1) / (Exp.Of(2 * f[0]) + 1),
        Derivative = (f, _) => 1 / Cosh.Of(f[0]).Pow(2),
        PolynomialDerivative = f => 1 - f.Pow(2),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        Monotony = new(1, Values: (-1, 1)),
        Kernel = nameof(Enclosure.Tanh),
        Library = Math.Tanh,
    };

    public static readonly Function Coth = new("coth")
    {
        Traits = Hyperbolic,
        Definition = f => 1 / Tanh.Of(f[0]),
        Derivative = (f, _) => -(1 / Sinh.Of(f[0]).Pow(2)),
        Singularities = AtZero,
        Kernel = nameof(Enclosure.Coth),
    };

    public static readonly Function Sech = new("sech") { Traits = Traits.Shorthand | Traits.RaisedByName, Definition = f => 1 / Cosh.Of(f[0]) };

    public static readonly Function Csch = new("csch") { Traits = Traits.Shorthand | Traits.RaisedByName, Definition = f => 1 / Sinh.Of(f[0]) };

    public static readonly Function Asinh = new("asinh", "arcsinh", "arsinh")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => 1 / Sqrt.Of(f[0].Pow(2) + 1),
        Singularities = Nowhere,
        RationalValue = Value(0, at: 0),
        Monotony = new(1),
        Kernel = nameof(Enclosure.Asinh),
    };

    public static readonly Function Acosh = new("acosh", "arccosh", "arcosh")
    {
        Derivative = (f, _) => 1 / Sqrt.Of(-OneMinusSquare(f[0])),
        Singularities = f => [f[0] - 1],
        RationalValue = Value(0, at: 1),
        Monotony = new(1, Domain: (1, null), Values: (0, null)),
        Kernel = nameof(Enclosure.Acosh),
    };

    public static readonly Function Atanh = new("atanh", "arctanh", "artanh")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => 1 / OneMinusSquare(f[0]),
        Singularities = f => [1 - f[0], 1 + f[0]],
        RationalValue = Value(0, at: 0),
        Monotony = new(1, Domain: (-1, 1)),
        Kernel = nameof(Enclosure.Atanh),
    };

    public static readonly Function Acoth = new("acoth", "arccoth", "arcoth") { Traits = Traits.Shorthand, Definition = f => Atanh.Of(1 / f[0]) };

    public static readonly Function Asech = new("asech", "arcsech", "arsech") { Traits = Traits.Shorthand, Definition = f => Acosh.Of(1 / f[0]) };

    public static readonly Function Acsch = new("acsch", "arccsch", "arcsch") { Traits = Traits.Shorthand, Definition = f => Asinh.Of(1 / f[0]) };

    /// <summary>The angle of a point that is no further from the horizontal axis than from the vertical one.</summary>
    private static Call FlatAngle(Formula y, Formula x) =>
        IfPositive.Of(x, Atan.Of(y / x), IfPositive.Of(-x, Atan.Of(y / x) + (IfPositive.Of(-y, -1, 1) * Pi.Of()), 0));

    /// <summary>In factors, which do not cancel near 1 and -1.</summary>
    private static Formula OneMinusSquare(Formula u) => (1 - u) * (1 + u);
}
