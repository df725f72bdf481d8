using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// Hurwitz's zeta function and the polylogarithm of any real order. Each is an overload of the function with its name.
internal static partial class Builtins
{
    private const Traits DirichletOverload = Traits.Hypertranscendental | Traits.Unspelled;

    /// <summary>A polylogarithm down to this order is written out as a rational function.</summary>
    private const int LeastRationalOrder = -1000;

    /// <summary>(s, a).</summary>
    public static readonly Function HurwitzZeta = new("zeta")
    {
        Arity = (2, 2),
        Traits = DirichletOverload,
        Derivative = (f, position) => position == 0 ? HurwitzDerivative!.Of(f[0], f[1], 1) : -f[0] * f.Function.Of(f[0] + 1, f[1]),
        TaylorCoefficient = (f, k) => Whole(f[0]) <= 0 ? null : Binomial!.Of(-f[0], k) * f.Function.Of(f[0] + k, f[1]),
        AtPole = f => f[1].Pow(-f[0]) + f.Function.Of(f[0], f[1] + 1),
        Singularities = f => [f[0] - 1, ReciprocalGamma!.Of(f[1])],
        Kernel = nameof(Enclosure.HurwitzZeta),
        Cost = Cost.Series,
    };

    /// <summary>(s, a, n): the derivative of order n in s.</summary>
    public static readonly Function HurwitzDerivative = new("zeta")
    {
        Arity = (3, 3),
        Indices = new(2.., Least: 0, "the order of a derivative"),
        Traits = DirichletOverload,
        Derivative = (f, position) => position == 0 ? f.Function.Of(f[0], f[1], f[2] + 1) : null,
        Singularities = f => [f[0] - 1, ReciprocalGamma!.Of(f[1])],
        Kernel = nameof(Enclosure.HurwitzDerivative),
        Cost = Cost.Series,
    };

    /// <summary>(n, a): the constants of Hurwitz's function at its pole.</summary>
    public static readonly Function HurwitzStieltjes = new("stieltjes")
    {
        Arity = (2, 2),
        Indices = new(..1, Least: 0, "the index of a Stieltjes constant"),
        Traits = DirichletOverload,
        Singularities = AtZero,
        Kernel = nameof(Enclosure.HurwitzStieltjes),
        Cost = Cost.Series,
    };

    /// <summary>(s, x), where s is not written as a positive integer.</summary>
    public static readonly Function RealPolylog = new("polylog")
    {
        Arity = (2, 2),
        Traits = DirichletOverload,
        Definition = f => Whole(f[0]) is { Sign: <= 0 } n && n >= LeastRationalOrder ? RationalPolylog(-(int)n, f[1] / (1 - f[1])) : null,
        Derivative = (f, position) => position == 1 ? f.Function.Of(f[0] - 1, f[1]) / f[1] : null,
        TaylorCoefficient = (f, k) => Whole(f[1]) is { IsZero: true } ? IfPositive!.Of(k, k.Pow(-f[0]), 0) : null,
        Singularities = f => [1 - f[1]],
        Kernel = nameof(Enclosure.RealPolylog),
        Cost = Cost.Quadrature,
    };

    /// <summary>The polylogarithm of order -n as a polynomial in t = x/(1 - x), on which x d/dx acts as t(1 + t) d/dt.</summary>
    private static Sum RationalPolylog(int n, Formula t)
    {
        Rational[] coefficients = [0, 1];
        for (int i = 0; i < n; i++)
        {
            Rational[] before = [.. coefficients, 0];
            coefficients = [.. before.Select((c, k) => k == 0 ? c : (k * c) + ((k - 1) * before[k - 1]))];
        }

        return new([.. coefficients.Skip(1).Select((c, k) => c * t.Pow(k + 1))]);
    }
}
