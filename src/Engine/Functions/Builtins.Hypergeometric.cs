using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The hypergeometric functions and the complete elliptic integrals.
internal static partial class Builtins
{
    /// <summary>(b, x).</summary>
    public static readonly Function Hyp0F1 = new("hyp0f1", "hypergeometric0f1")
    {
        Arity = (2, 2),
        Equation = OfHyp0F1,
        Definition = f => IfPositive!.Of(f[1], ByBessel(BesselI!, f[0], f[1]), IfPositive.Of(-f[1], ByBessel(BesselJ!, f[0], -f[1]), 1)),
        Singularities = f => [ReciprocalGamma!.Of(f[0])],
        Kernel = nameof(Enclosure.Hyp0F1),
        Cost = Cost.Quadrature,
    };

    /// <summary>(a, b, x): Kummer's M.</summary>
    public static readonly Function Hyp1F1 = new("hyp1f1", "hypergeometric1f1")
    {
        Arity = (3, 3),
        Equation = OfHyp1F1,
        Singularities = f => [ReciprocalGamma!.Of(f[1])],
        Kernel = nameof(Enclosure.Hyp1F1),
        Cost = Cost.Quadrature,
    };

    /// <summary>(a, b, x): Tricomi's U.</summary>
    public static readonly Function HyperU = new("hyperu", "hypergeometricu")
    {
        Arity = (3, 3),
        Equation = OfHyperU,
        Singularities = AtZero,
        Kernel = nameof(Enclosure.HyperU),
        Cost = Cost.Quadrature,
    };

    /// <summary>(a, b, c, x).</summary>
    public static readonly Function Hyp2F1 = new("hyp2f1", "hypergeometric2f1")
    {
        Arity = (4, 4),
        Equation = OfHyp2F1,
        Singularities = f => [1 - f[3], ReciprocalGamma!.Of(f[2])],
        Kernel = nameof(Enclosure.Hyp2F1),
        Cost = Cost.Quadrature,
    };

    /// <summary>Of the parameter m, the square of the modulus.</summary>
    public static readonly Function EllipK = new("ellipk", "elliptick", "elliptic_k")
    {
        Equation = f => Gauss(Half, Half, 1, f[0], Pi!.Of() / 2) with { Slope = ((EllipE!.Of(f[0]) / (1 - f[0])) - f) / (2 * f[0]) },
        Singularities = f => [1 - f[0]],
        ValueTraits = ValueTraits.Positive,
        Monotony = new(1, Domain: (null, 1), Values: (0, null)),
        Kernel = nameof(Enclosure.EllipK),
        Cost = Cost.Series,
    };

    public static readonly Function EllipE = new("ellipe", "elliptice", "elliptic_e")
    {
        Equation = f => new() { Through = (1 - f[0]) * (EllipK.Of(f[0]) + (2 * f[0] * EllipK.Prime.Of(f[0]))), Domain = (null, 1) },
        Derivative = (f, _) => (f - EllipK.Of(f[0])) / (2 * f[0]),
        Singularities = f => [1 - f[0]],
        ValueTraits = ValueTraits.Positive,
        Monotony = new(-1, Domain: (null, 1), Values: (1, null)),
        Kernel = nameof(Enclosure.EllipE),
        Cost = Cost.Series,
    };

    /// <summary>0F1 at size, by I, or at -size, by J.</summary>
    private static Product ByBessel(Function bessel, Formula b, Formula size) =>
        new(Gamma.Of(b), size.Pow((1 - b) / 2), bessel.Of(b - 1, 2 * Sqrt.Of(size)));

    private static DefiningEquation OfHyp0F1(Call f)
    {
        (Formula b, Formula x) = (f[0], f[1]);
        return new()
        {
            SecondOrder = (-b / x, 1 / x),
            Slope = Hyp0F1.Of(b + 1, x) / b,
            Raising = [(0, b)],
            Pole = b,
            AtZero = new LocalSolution(1),
            AtInfinity = ByBessel(BesselI, b, x),
            AtMinusInfinity = ByBessel(BesselJ, b, -x),
        };
    }

    /// <summary>Kummer's equation. At infinity the mean of the expansions from above and below the axis.</summary>
    private static DefiningEquation OfHyp1F1(Call f)
    {
        (Formula a, Formula b, Formula x) = (f[0], f[1], f[2]);
        Formula Exponential(Formula size) => Gamma.Of(b) * new LocalSolution(Exp.Of(x) * size.Pow(a - b));
        Formula Algebraic(Formula size) => Gamma.Of(b) * new LocalSolution(size.Pow(-a));
        return new()
        {
            SecondOrder = (1 - (b / x), a / x),
            Slope = a * Hyp1F1.Of(a + 1, b + 1, x) / b,
            Raising = [(1, x / a), (b / (b - a), b / (a - b))],
            Polynomials = [new(1, [a], [b], x), new(Exp.Of(x), [b - a], [b], -x)],
            Reductions = [([1, 2], Expm1.Of(x) / x)],
            Pole = b,
            AtZero = new LocalSolution(1),
            AtInfinity = (Exponential(x) / Gamma.Of(a)) + (Cos.Of(Pi.Of() * a) * ReciprocalGamma.Of(b - a) * Algebraic(x)),
            AtMinusInfinity = (Algebraic(-x) / Gamma.Of(b - a)) + (Cos.Of(Pi.Of() * (b - a)) * ReciprocalGamma.Of(a) * Exponential(-x)),
        };
    }

    /// <summary>Kummer's equation. At zero, the residues of the Mellin and Barnes integral of U.</summary>
    private static DefiningEquation OfHyperU(Call f)
    {
        (Formula a, Formula b, Formula x) = (f[0], f[1], f[2]);
        Formula c = a - b + 1;
        return new()
        {
            SecondOrder = (1 - (b / x), a / x),
            Slope = -a * HyperU.Of(a + 1, b + 1, x),
            Raising = [(1 / c, x / (a * c)), (1, -1)],
            Polynomials = [new(x.Pow(-a), [a, c], [], -(1 / x))],
            Reductions = [([b, b], Exp.Of(x) * UpperGamma.Of(1 - b, x))],
            Domain = (0, null),
            AtZero = new MellinSolution(x, (0, 1 - b), -1, new(a, 1), new(0, -1), new(1 - b, -1), new(a, 0, Power: -1), new(c, 0, Power: -1)),
            AtInfinity = new LocalSolution(x.Pow(-a)),
        };
    }

    /// <summary>Gauss's contiguous relations, Euler's transformation and the elementary cases.</summary>
    private static DefiningEquation OfHyp2F1(Call f)
    {
        (Formula a, Formula b, Formula c, Formula x) = (f[0], f[1], f[2], f[3]);
        Formula step = c / ((c - a) * (c - b));
        Formula OverRoot(Function right, Function left) => IfPositive.Of(x, right.Of(Sqrt.Of(x)) / Sqrt.Of(x), left.Of(Sqrt.Of(-x)) / Sqrt.Of(-x));
        return Gauss(a, b, c, x, 1) with
        {
            Slope = a * b * Hyp2F1.Of(a + 1, b + 1, c + 1, x) / c,
            Raising = [(1, x / a), (1, x / b), (step * (c - a - b), step * (1 - x))],
            Polynomials = [new(1, [a, b], [c], x), new((1 - x).Pow(c - a - b), [c - a, c - b], [c], x)],
            Reductions =
            [
                ([1, 1, 2], -Log1p.Of(-x) / x),
                ([Half, Half, 1], 2 * EllipK.Of(x) / Pi.Of()),
                ([Half, 1, 1 + Half], OverRoot(Atanh, Atan)),
                ([Half, Half, 1 + Half], OverRoot(Asin, Asinh)),
            ],
            Mirror = [b, a, c],
            Pole = c,
        };
    }

    /// <summary>A multiple of Gauss's function: his equation, and the residues of Barnes's integrals in -x and in 1 - x.</summary>
    private static DefiningEquation Gauss(Formula a, Formula b, Formula c, Formula x, Formula multiple)
    {
        GammaFactor[] common = [new(a, 1), new(b, 1), new(0, -1), new(c, 0), new(a, 0, Power: -1), new(b, 0, Power: -1)];
        GammaFactor[] atOne = [.. common, new(c - a - b, -1), new(c - a, 0, Power: -1), new(c - b, 0, Power: -1)];
        return new()
        {
            SecondOrder = ((((a + b + 1) * x) - c) / (x * (1 - x)), a * b / (x * (1 - x))),
            Domain = (null, 1),
            AtZero = multiple * new LocalSolution(1),
            AtOne = new MellinSolution(1 - x, (0, c - a - b), -multiple, atOne),
            AtMinusInfinity = new MellinSolution(-x, (-a, -b), multiple, [.. common, new(c, 1, Power: -1)]),
        };
    }
}
