using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The Bessel functions, of (ν, x), and Airy's.
internal static partial class Builtins
{
    public static readonly Function BesselJ = new("besselj")
    {
        Arity = (2, 2),
        Equation = OfBesselJ,
        Singularities = UnlessWholeOrder,
        Kernel = nameof(Enclosure.BesselJ),
        Cost = Cost.Quadrature,
    };

    public static readonly Function BesselY = new("bessely")
    {
        Arity = (2, 2),
        Equation = OfBesselY,
        Singularities = AtZero,
        Kernel = nameof(Enclosure.BesselY),
        Cost = Cost.Quadrature,
    };

    public static readonly Function BesselI = new("besseli")
    {
        Arity = (2, 2),
        Equation = OfBesselI,
        Singularities = UnlessWholeOrder,
        ValueTraits = ValueTraits.PositiveOnTheRight,
        Kernel = nameof(Enclosure.BesselI),
        Cost = Cost.Quadrature,
    };

    public static readonly Function BesselK = new("besselk")
    {
        Arity = (2, 2),
        Equation = OfBesselK,
        Singularities = AtZero,
        ValueTraits = ValueTraits.Positive,
        Monotony = new(-1, Domain: (0, null), Values: (0, null)),
        Kernel = nameof(Enclosure.BesselK),
        Cost = Cost.Quadrature,
    };

    public static readonly Function AiryAi = new("airyai")
    {
        Traits = Traits.Unbranched,
        Equation = f => OfAiry(f[0], isBi: false),
        Derivative = (f, _) => AiryAiPrime!.Of(f[0]),
        Singularities = Nowhere,
        Monotony = new(-1, Domain: (0, null), Values: (0, null)) { IsRealElsewhere = true },
        Kernel = nameof(Enclosure.AiryAi),
        Cost = Cost.Quadrature,
    };

    public static readonly Function AiryBi = new("airybi")
    {
        Traits = Traits.Unbranched,
        Equation = f => OfAiry(f[0], isBi: true) with { Wronskian = (AiryAi, 1 / Pi!.Of()) },
        Derivative = (f, _) => AiryBiPrime!.Of(f[0]),
        Singularities = Nowhere,
        Monotony = new(1, Domain: (0, null), Values: (0, null)) { IsRealElsewhere = true },
        Kernel = nameof(Enclosure.AiryBi),
        Cost = Cost.Quadrature,
    };

    public static readonly Function AiryAiPrime = new("airyaiprime")
    {
        Traits = Traits.Unbranched,
        Equation = f => new() { Through = AiryAi.Prime.Of(f[0]) },
        Derivative = (f, _) => f[0] * AiryAi.Of(f[0]),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.AiryAiPrime),
        Cost = Cost.Quadrature,
    };

    public static readonly Function AiryBiPrime = new("airybiprime")
    {
        Traits = Traits.Unbranched,
        Equation = f => new() { Through = AiryBi.Prime.Of(f[0]) },
        Derivative = (f, _) => f[0] * AiryBi.Of(f[0]),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.AiryBiPrime),
        Cost = Cost.Quadrature,
    };

    private static IEnumerable<Formula> UnlessWholeOrder(Call f) => Whole(f[0]) is null ? [f[1]] : [];

    /// <summary>Bessel's equation or the modified one, and C' = νC/x - C(ν + 1), where I alone has the neighbour with a plus sign.</summary>
    private static DefiningEquation Cylinder(Call f, bool isModified, int neighbour, Formula atHalfOrder)
    {
        (Formula nu, Formula x) = (f[0], f[1]);
        Formula next = neighbour * f.Function.Of(nu + 1, x);
        return new()
        {
            SecondOrder = (-(1 / x), (nu / x).Pow(2) + (isModified ? 1 : -1)),
            Slope = Whole(nu) is { IsZero: true } ? next : next + (nu * f / x),
            Raising = [(-neighbour * nu / x, neighbour)],
            Reductions = [([Half], atHalfOrder / Sqrt.Of(x))],
            Domain = (0, null),
        };
    }

    /// <summary>The first kind at zero, and its symmetries at a whole order.</summary>
    private static DefiningEquation FirstKind(Call f, bool isModified, Formula atHalfOrder)
    {
        DefiningEquation equation = Cylinder(f, isModified, neighbour: isModified ? 1 : -1, Sqrt.Of(2 / Pi.Of()) * atHalfOrder) with
        {
            AtZero = new LocalSolution(f[1].Pow(f[0])) / (Gamma.Of(f[0] + 1) * new Power(2, f[0])),
        };
        int parity = Whole(f[0]) is { } n ? (n.IsEven ? 1 : -1) : 0;
        return parity == 0 ? equation : equation with
        {
            Domain = default,
            Parity = parity,
            Through = Whole(f[0]) < 0 ? (isModified ? 1 : parity) * f.Function.Of(-f[0], f[1]) : null,
        };
    }

    /// <summary>The residues of Γ((ν - s)/2) Γ(-(ν + s)/2) (x/2)^s times a weight, as in the Mellin and Barnes integral of K.</summary>
    private static MellinSolution SecondKindAtZero(Call f, Formula weight) =>
        new(f[1], (-f[0], f[0]), weight / new Power(2, new Variable()), new(f[0] / 2, -Half), new(-f[0] / 2, -Half));

    /// <summary>The first term of Hankel's expansion, with the cosine for J and the sine for Y.</summary>
    private static Formula BesselWave(Call f, Function wave) =>
        Sqrt.Of(2 / Pi.Of()) * new LocalSolution(wave.Of(f[1] - (((2 * f[0]) + 1) * Pi.Of() / 4)) / Sqrt.Of(f[1]));

    private static DefiningEquation OfBesselJ(Call f) => FirstKind(f, isModified: false, Sin.Of(f[1])) with { AtInfinity = BesselWave(f, Cos) };

    private static DefiningEquation OfBesselY(Call f) =>
        Cylinder(f, isModified: false, neighbour: -1, -Sqrt.Of(2 / Pi.Of()) * Cos.Of(f[1])) with
        {
            AtZero = SecondKindAtZero(f, Cos.Of(Pi.Of() * (new Variable() + f[0]) / 2) / (2 * Pi.Of())),
            AtInfinity = BesselWave(f, Sin),
            Wronskian = (BesselJ, 2 / (Pi.Of() * f[1])),
        };

    /// <summary>At infinity the multiple of K is that of the median summation, the one that makes the identities of I and K hold.</summary>
    private static DefiningEquation OfBesselI(Call f)
    {
        Formula growing = new LocalSolution(Exp.Of(f[1]) / Sqrt.Of(f[1])) / Sqrt.Of(2 * Pi.Of());
        return FirstKind(f, isModified: true, Sinh.Of(f[1])) with
        {
            AtInfinity = Whole(f[0]) is null ? growing - (Sin.Of(Pi.Of() * f[0]) * BesselK.Of(f[0], f[1]) / Pi.Of()) : growing,
        };
    }

    private static DefiningEquation OfBesselK(Call f) =>
        Cylinder(f, isModified: true, neighbour: -1, Sqrt.Of(Pi.Of() / 2) * Exp.Of(-f[1])) with
        {
            AtZero = SecondKindAtZero(f, new Rational(-1, 4)),
            AtInfinity = Sqrt.Of(Pi.Of() / 2) * new LocalSolution(Exp.Of(-f[1]) / Sqrt.Of(f[1])),
            Mirror = [-f[0]],
            Wronskian = (BesselI, -(1 / f[1])),
        };

    /// <summary>Airy's equation, with the values at 0 and the first terms at both infinities.</summary>
    private static DefiningEquation OfAiry(Formula x, bool isBi)
    {
        static Formula Initial(Rational third) => 1 / (new Power(3, third) * Gamma.Of(third));
        static Formula Zeta(Formula size) => 2 * size.Pow(new Rational(3, 2)) / 3;
        static Formula Far(Formula size, Formula factor) => new LocalSolution(factor * size.Pow(new Rational(-1, 4))) / Sqrt.Of(Pi.Of());
        Formula even = Initial(new Rational(2, 3)) * new LocalSolution(1),
            odd = Initial(new Rational(1, 3)) * new LocalSolution(x);
        return new()
        {
            SecondOrder = (0, x),
            Slope = (isBi ? AiryBiPrime : AiryAiPrime).Of(x),
            AtZero = isBi ? Sqrt.Of(3) * (even + odd) : even - odd,
            AtInfinity = isBi ? Far(x, Exp.Of(Zeta(x))) : Far(x, Exp.Of(-Zeta(x))) / 2,
            AtMinusInfinity = Far(-x, Cos.Of(Zeta(-x) + (Pi.Of() / (isBi ? 4 : -4)))),
        };
    }
}
