using TransseriesDsl.Engine.Formulas;
using static TransseriesDsl.Engine.Functions.Builtins;

namespace TransseriesDsl.Engine.Functions;

/// <summary>The system that a call's form tells: Mathematica by square brackets, the others by a module before the name.</summary>
internal enum Dialect
{
    Any,
    Mathematica,
    SciPy,
    Mpmath,
}

/// <summary>
/// The calls that other systems write with another order of arguments, another scale, or no counterpart here. They are
/// read only before a bracket, so their names stay free for variables.
/// </summary>
internal static class OtherSystems
{
    private static readonly (Dialect Dialect, string Names, int Count, Func<Call, Formula> Meaning)[] Readings =
    [
        (Dialect.Mathematica, "gamma", 2, f => UpperGamma.Of(f[0], f[1])),
        (Dialect.Mathematica, "gamma", 3, f => UpperGamma.Of(f[0], f[1]) - UpperGamma.Of(f[0], f[2])),
        (Dialect.Mathematica, "gammaregularized", 2, f => UpperGamma.Of(f[0], f[1]) / Gamma.Of(f[0])),
        (Dialect.Mathematica, "beta", 3, f => BetaInc.Of(f[1], f[2], f[0])),
        (Dialect.Mathematica, "betaregularized", 3, f => BetaInc.Of(f[1], f[2], f[0]) / Beta.Of(f[1], f[2])),
        (Dialect.Mathematica, "arctan", 2, f => Atan2.Of(f[1], f[0])),
        (Dialect.Mathematica, "erf", 2, f => Erf.Of(f[1]) - Erf.Of(f[0])),
        (Dialect.Mathematica, "polygamma", 1, f => Digamma.Of(f[0])),
        (Dialect.Mathematica, "unitstep", 1, f => IfPositive.Of(-f[0], 0, 1)),
        (Dialect.Mathematica, "fractionalpart", 1, f => Mod.Of(f[0], 1)),
        (Dialect.SciPy, "sinc", 1, f => Sinc.Of(Pi.Of() * f[0])),
        (Dialect.SciPy, "betainc", 3, f => BetaInc.Of(f[0], f[1], f[2]) / Beta.Of(f[0], f[1])),
        (Dialect.SciPy, "gammainc", 2, f => LowerGamma.Of(f[0], f[1]) / Gamma.Of(f[0])),
        (Dialect.SciPy, "spence", 1, f => Polylog.Of(2, 1 - f[0])),
        (Dialect.Mpmath, "gammainc", 2, f => UpperGamma.Of(f[0], f[1])),
        (Dialect.Mpmath, "gammainc", 3, f => UpperGamma.Of(f[0], f[1]) - UpperGamma.Of(f[0], f[2])),
        (Dialect.Any, "betainc", 4, f => BetaInc.Of(f[0], f[1], f[3]) - BetaInc.Of(f[0], f[1], f[2])),
        (Dialect.Any, "betaincc", 3, f => BetaInc.Of(f[1], f[0], 1 - f[2]) / Beta.Of(f[0], f[1])),
        (Dialect.Any, "gammaincc", 2, f => UpperGamma.Of(f[0], f[1]) / Gamma.Of(f[0])),
        (Dialect.Any, "betaln", 2, f => LogGamma.Of(f[0]) + LogGamma.Of(f[1]) - LogGamma.Of(f[0] + f[1])),
        (Dialect.Any, "rgamma", 1, f => ReciprocalGamma.Of(f[0])),
        (Dialect.Any, "psi", 1, f => Digamma.Of(f[0])),
        (Dialect.Any, "binom", 2, f => Binomial.Of(f[0], f[1])),
        (Dialect.Any, "poch pochhammer risingfactorial", 2, f => Gamma.Of(f[0] + f[1]) / Gamma.Of(f[0])),
        (Dialect.Any, "hurwitzzeta hurwitz", 2, f => HurwitzZeta.Of(f[0], f[1])),
        (Dialect.Any, "zetac", 1, f => Zeta.Of(f[0]) - 1),
        (Dialect.Any, "jv jn", 2, f => BesselJ.Of(f[0], f[1])),
        (Dialect.Any, "yv yn", 2, f => BesselY.Of(f[0], f[1])),
        (Dialect.Any, "iv", 2, f => BesselI.Of(f[0], f[1])),
        (Dialect.Any, "kv kn", 2, f => BesselK.Of(f[0], f[1])),
        (Dialect.Any, "ive", 2, f => BesselI.Of(f[0], f[1]) * Exp.Of(-Abs.Of(f[1]))),
        (Dialect.Any, "kve", 2, f => BesselK.Of(f[0], f[1]) * Exp.Of(f[1])),
        (Dialect.Any, "j0 j1", 1, f => BesselJ.Of(OrderInName(f), f[0])),
        (Dialect.Any, "y0 y1", 1, f => BesselY.Of(OrderInName(f), f[0])),
        (Dialect.Any, "i0 i1", 1, f => BesselI.Of(OrderInName(f), f[0])),
        (Dialect.Any, "k0 k1", 1, f => BesselK.Of(OrderInName(f), f[0])),
        (Dialect.Any, "i0e i1e", 1, f => BesselI.Of(OrderInName(f), f[0]) * Exp.Of(-Abs.Of(f[0]))),
        (Dialect.Any, "k0e k1e", 1, f => BesselK.Of(OrderInName(f), f[0]) * Exp.Of(f[0])),
        (Dialect.Any, "spherical_jn sphericalbesselj", 2, f => Spherical(BesselJ, f)),
        (Dialect.Any, "spherical_yn sphericalbessely", 2, f => Spherical(BesselY, f)),
        (Dialect.Any, "erfcx", 1, f => Exp.Of(f[0].Pow(2)) * Erfc.Of(f[0])),
        (Dialect.Any, "ndtr ncdf", 1, f => Erfc.Of(-f[0] / Sqrt.Of(2)) / 2),
        (Dialect.Any, "log_ndtr", 1, f => Log.Of(Erfc.Of(-f[0] / Sqrt.Of(2)) / 2)),
        (Dialect.Any, "ndtri", 1, f => -Sqrt.Of(2) * ErfcInv.Of(2 * f[0])),
        (Dialect.Any, "ellipkm1", 1, f => EllipK.Of(1 - f[0])),
        (Dialect.Any, "exprel", 1, f => Hyp1F1.Of(1, 2, f[0])),
        (Dialect.Any, "expit logisticsigmoid", 1, f => 1 / (1 + Exp.Of(-f[0]))),
        (Dialect.Any, "logit", 1, f => Log.Of(f[0] / (1 - f[0]))),
        (Dialect.Any, "cosm1", 1, f => Cos.Of(f[0]) - 1),
        (Dialect.Any, "heaviside", 2, f => IfPositive.Of(f[0], 1, IfPositive.Of(-f[0], 0, f[1]))),
        (Dialect.Any, "trunc truncate integerpart", 1, f => Sign.Of(f[0]) * Floor.Of(Abs.Of(f[0]))),
        (Dialect.Any, "rational", 2, f => f[0] / f[1]),
        (Dialect.SciPy, "square", 1, f => f[0].Pow(2)),
        (Dialect.SciPy, "reciprocal", 1, f => 1 / f[0]),
        (Dialect.Any, "sinpi", 1, f => Sin.Of(Pi.Of() * f[0])),
        (Dialect.Any, "cospi", 1, f => Cos.Of(Pi.Of() * f[0])),
        (Dialect.Any, "tanpi", 1, f => Tan.Of(Pi.Of() * f[0])),
    ];

    /// <summary>The names that need their system, with the readings that they have.</summary>
    private static readonly Dictionary<string, string> Ambiguous = new()
    {
        ["gammainc"] = "SciPy means lowergamma(a, x)/gamma(a), and mpmath uppergamma(a, x)",
        ["spence"] = "SciPy means polylog(2, 1 - x), and others polylog(2, x)",
        ["dilog"] = "Maple means polylog(2, 1 - x), and others polylog(2, x)",
    };

    /// <summary>A shorthand for a call with so many arguments, if it is one of these.</summary>
    /// <param name="name">The name without its module.</param>
    /// <param name="dialect">The system, as far as the call tells.</param>
    /// <param name="count">The number of arguments.</param>
    public static Function? Find(string name, Dialect dialect, int count) =>
        Readings
            .Where(reading => reading.Count == count && (reading.Dialect == Dialect.Any || reading.Dialect == dialect))
            .Where(reading => reading.Names.Split(' ').Contains(name, StringComparer.OrdinalIgnoreCase))
            .Select(reading => new Function(name) { Arity = (count, count), Traits = Traits.Shorthand, Definition = reading.Meaning })
            .FirstOrDefault();

    /// <summary>The readings of a name on which systems disagree.</summary>
    public static string? Disagreement(string name) => Ambiguous.TryGetValue(name.ToLowerInvariant(), out string? readings) ? readings : null;

    private static int OrderInName(Call call) => call.Function.Name[1] - '0';

    private static Formula Spherical(Function bessel, Call f) => Sqrt.Of(Pi.Of() / (2 * f[1])) * bessel.Of(f[0] + new Rational(1, 2), f[1]);
}
