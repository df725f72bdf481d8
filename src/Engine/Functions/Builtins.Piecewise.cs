using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The functions that are made of cases.
internal static partial class Builtins
{
    public static readonly Function Abs = new("abs", "fabs")
    {
        Traits = Traits.Piecewise,
        Derivative = (f, _) => Sign!.Of(f[0]),
        Singularities = AtZero,
        RationalValue = u => u.Abs(),
        Kernel = nameof(Enclosure.Abs),
        Cost = Cost.Arithmetic,
        Library = Math.Abs,
    };

    public static readonly Function Sign = new("sign", "sgn", "signum")
    {
        Traits = Traits.Jumps,
        Derivative = (_, _) => 0,
        Singularities = AtZero,
        RationalValue = u => u.Sign,
        Monotony = new(1, Values: (-1, 1)),
        Kernel = nameof(Enclosure.Sign),
        Cost = Cost.Arithmetic,
    };

    /// <summary>(c, a, b): a where c is positive, else b. The differentiator keeps the cases apart, since the other one may be undefined.</summary>
    public static readonly Function IfPositive = new("ifpositive")
    {
        Arity = (3, 3),
        Traits = Traits.Jumps,
        Singularities = f => [f[0]],
        Kernel = nameof(Enclosure.IfPositive),
        Cost = Cost.Arithmetic,
    };

    public static readonly Function Min = new("min")
    {
        Arity = (2, Function.Any),
        Traits = Traits.Piecewise,
        Definition = f => f.Operands.Aggregate((a, b) => IfPositive.Of(a - b, b, a)),
        Singularities = Differences,
        Kernel = nameof(Enclosure.Min),
        Cost = Cost.Arithmetic,
    };

    public static readonly Function Max = new("max")
    {
        Arity = (2, Function.Any),
        Traits = Traits.Piecewise,
        Definition = f => f.Operands.Aggregate((a, b) => IfPositive.Of(a - b, a, b)),
        Singularities = Differences,
        Kernel = nameof(Enclosure.Max),
        Cost = Cost.Arithmetic,
    };

    public static readonly Function Floor = new("floor")
    {
        Traits = Traits.Jumps,
        Derivative = (_, _) => 0,
        Singularities = f => [SinPi!.Of(f[0])],
        RationalValue = u => u.Floor(),
        Monotony = new(1),
        Kernel = nameof(Enclosure.Floor),
        Cost = Cost.Arithmetic,
        Library = Math.Floor,
    };

    public static readonly Function Ceil = new("ceil", "ceiling")
    {
        Traits = Traits.Jumps,
        Definition = f => -Floor.Of(-f[0]),
        Kernel = nameof(Enclosure.Ceil),
        Cost = Cost.Arithmetic,
        Library = Math.Ceiling,
    };

    /// <summary>The nearest integer; of two, the even one.</summary>
    public static readonly Function Round = new("round", "rint")
    {
        Traits = Traits.Jumps | Traits.GivesWay,
        Definition = f => IfPositive.Of(Frac!.Of(f[0] + Half).Defined()!, Floor.Of(f[0] + Half), 2 * Floor.Of((f[0] + 1) / 2)),
        Derivative = (_, _) => 0,
        Singularities = f => [CosPi!.Of(f[0])],
    };

    public static readonly Function Frac = new("frac") { Traits = Traits.Shorthand | Traits.GivesWay, Definition = f => f[0] - Floor.Of(f[0]) };

    /// <summary>1/2 at zero.</summary>
    public static readonly Function Heaviside =
        new("heaviside", "heavisidetheta") { Traits = Traits.Shorthand | Traits.GivesWay, Definition = f => (1 + Sign.Of(f[0])) / 2 };

    /// <summary>(a, b): the size of a with the sign of b. Zero counts as positive.</summary>
    public static readonly Function CopySign = new("copysign")
    {
        Arity = (2, 2),
        Traits = Traits.Shorthand,
        Definition = f => Abs.Of(f[0]) * IfPositive.Of(-f[1], -1, 1),
    };

    /// <summary>The remainder of C#'s <c>%</c>, with the sign of the dividend.</summary>
    public static readonly Function Mod = new("mod", "fmod")
    {
        Arity = (2, 2),
        Traits = Traits.Jumps,
        Definition = f => f[0] - new Product(Sign.Of(f[0]), Abs.Of(f[1]), Floor.Of(Abs.Of(f[0] / f[1]))),
        Derivative = (f, position) => position == 0 ? 1 : (f - f[0]) / f[1],
        Singularities = f => [f[1], SinPi!.Of(f[0] / f[1])],
        Kernel = nameof(Enclosure.Mod),
    };

    private static IEnumerable<Formula> Differences(Call call) => call.Operands.SelectMany((a, i) => call.Operands.Take(i).Select(b => a - b));
}
