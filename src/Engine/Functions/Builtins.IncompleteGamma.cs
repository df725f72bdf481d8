using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The incomplete gamma and beta functions, and the exponential integrals.
internal static partial class Builtins
{
    /// <summary>(a, x).</summary>
    public static readonly Function UpperGamma = new("uppergamma")
    {
        Arity = (2, 2),
        Equation = OfUpperGamma,
        Singularities = AtZero,
        ValueTraits = ValueTraits.Positive | ValueTraits.Saturates,
        Monotony = new(-1, Domain: (0, null), Values: (0, null)) { IsRealElsewhere = true },
        Kernel = nameof(Enclosure.UpperGamma),
        Cost = Cost.Series,
    };

    /// <summary>(a, x).</summary>
    public static readonly Function LowerGamma = new("lowergamma")
    {
        Arity = (2, 2),
        Equation = f => new()
        {
            Slope = GammaIntegrand(f),
            Through = Gamma!.Of(f[0]) - UpperGamma.Of(f[0], f[1]),
            Domain = (Whole(f[0]) > 0 ? null : 0, null),
            Pole = f[0],
        },
        Singularities = f => Whole(f[0]) > 0 ? [] : [f[1], ReciprocalGamma!.Of(f[0])],
        Kernel = nameof(Enclosure.LowerGamma),
        Cost = Cost.Series,
    };

    /// <summary>(a, b, x), not regularised.</summary>
    public static readonly Function BetaInc = new("betainc")
    {
        Arity = (3, 3),
        Equation = OfBetaInc,
        Singularities = f =>
            [.. Whole(f[0]) > 0 ? [] : (Formula[])[f[2], ReciprocalGamma!.Of(f[0])], .. Whole(f[1]) > 0 ? [] : (Formula[])[1 - f[2]]],
        Kernel = nameof(Enclosure.BetaInc),
        Cost = Cost.Quadrature,
    };

    /// <summary>(n, x), for any real n.</summary>
    public static readonly Function ExpInt = new("expint", "expintegrale", "expn")
    {
        Arity = (2, 2),
        Equation = f => new() { Through = f[1].Pow(f[0] - 1) * UpperGamma.Of(1 - f[0], f[1]), Domain = (Whole(f[0]) <= 0 ? null : 0, null) },
        Derivative = (f, position) => position == 1 ? (((f[0] - 1) * f) - Exp.Of(-f[1])) / f[1] : null,
        Singularities = AtZero,
        Monotony = new(-1, Domain: (0, null), Values: (0, null)) { IsRealElsewhere = true },
        Kernel = nameof(Enclosure.ExpInt),
        Cost = Cost.Series,
    };

    public static readonly Function Ei = new("ei", "expintegralei", "expi")
    {
        Traits = Traits.Unbranched,
        Equation = f => new() { Slope = Exp.Of(f[0]) / f[0], AtZero = EulerGamma!.Of(), AtInfinity = 0, AtMinusInfinity = 0 },
        Singularities = AtZero,
        Monotony = new(1, Domain: (0, null)) { IsRealElsewhere = true },
        Kernel = nameof(Enclosure.Ei),
        Cost = Cost.Series,
    };

    public static readonly Function E1 = new("e1", "exp1")
    {
        Traits = Traits.Unbranched,
        Equation = f => new() { Slope = -(Exp.Of(-f[0]) / f[0]), Through = -Ei.Of(-f[0]), Domain = (0, null) },
        Singularities = AtZero,
        Monotony = new(-1, Domain: (0, null), Values: (0, null)),
        Kernel = nameof(Enclosure.E1),
        Cost = Cost.Series,
    };

    public static readonly Function Li = new("li", "logintegral")
    {
        Traits = Traits.Unbranched,
        Definition = f => Ei.Of(Log.Of(f[0])),
        Equation = f => new() { Slope = 1 / Log.Of(f[0]), Through = Ei.Of(Log.Of(f[0])), Domain = (0, null) },
        Kernel = nameof(Enclosure.Li),
        Cost = Cost.Series,
    };

    private static Formula GammaIntegrand(Call f) => f[1].Pow(f[0] - 1) * Exp.Of(-f[1]);

    /// <summary>At zero the constant term is the finite part of Γ(a).</summary>
    private static DefiningEquation OfUpperGamma(Call f) =>
        new()
        {
            Slope = -GammaIntegrand(f),
            Raising = [(f[0], -f[1])],
            Reductions = [([1], Exp.Of(-f[1])), ([0], E1.Of(f[1])), ([Half], Sqrt.Of(Pi.Of()) * Erfc.Of(Sqrt.Of(f[1])))],
            Domain = (Whole(f[0]) > 0 ? null : 0, null),
            AtZero = FinitePart(1, new GammaFactor(f[0], 1)),
            AtInfinity = 0,
            AtMinusInfinity = 0,
        };

    /// <summary>At 1 and at -inf the constant term is the finite part of a complete beta function.</summary>
    private static DefiningEquation OfBetaInc(Call f)
    {
        (Formula a, Formula b, Formula x) = (f[0], f[1], f[2]);
        Formula step = x * (1 - x) / (a + b);
        return new()
        {
            Slope = x.Pow(a - 1) * (1 - x).Pow(b - 1),
            Raising = [(a / (a + b), -step), (b / (a + b), step)],
            Reductions =
            [
                ([a, 1], x.Pow(a) / a),
                ([1, b], (1 - (1 - x).Pow(b)) / b),
                ([1, 0], -Log1p.Of(-x)),
                ([Half, Half], 2 * Asin.Of(Sqrt.Of(x))),
                ([Half, 0], 2 * Atanh.Of(Sqrt.Of(x))),
            ],
            Domain = (Whole(a) is null ? 0 : null, Whole(b) > 0 ? null : 1),
            Pole = a,
            AtZero = 0,
            AtOne = FinitePart(1, new(a, 0), new(b, 1), new(a + b, 1, Power: -1)),
            AtInfinity = 0,
            AtMinusInfinity = FinitePart(new Power(-1, a), new(a, 1), new(1 - a - b, -1), new(1 - b, 0, Power: -1)),
        };
    }

    /// <summary>The constant term at s = 0 of a product of gamma functions: the residue of that over s.</summary>
    private static Residue FinitePart(Formula multiple, params GammaFactor[] factors) => new(multiple, [.. factors, new(0, 1), new(1, 1, Power: -1)]);
}
