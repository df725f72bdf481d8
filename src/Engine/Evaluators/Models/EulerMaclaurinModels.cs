using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators.Models;

/// <summary>
/// Models of the functions that satisfy no differential equation, from Euler and Maclaurin's formula. Its remainder is an
/// integral of powers of z + t against a function no larger than the last Bernoulli number, and that bound holds for norms as for sizes.
/// </summary>
internal sealed class EulerMaclaurinModels(ModelArithmetic arithmetic)
{
    /// <summary>From here on, the terms of Stirling's series fall under 2^-110 before they rise.</summary>
    private const int Far = 24;

    private const int MostTerms = 16;

    /// <summary>Further to the left, gamma has underflowed.</summary>
    private const int LongestShift = 220;

    /// <summary>B(2k)/(2k)! for k from 0.</summary>
    private static readonly Wide[] Weights =
    [
        .. Enumerable.Range(0, MostTerms + 1)
            .Select(k => Circuit.ToWide(Ball.From(Bernoulli.Number(2 * k) / Integers.Factorial(2 * k), Circuit.ConstantBits))),
    ];

    private static readonly Wide HalfLogTwoPi = Wide.Log(2 * Wide.Acos(-1)) * 0.5;

    public TaylorModel LogGamma(TaylorModel a) =>
        ShiftOf(a) is { } shift
            ? Stirling(Plus(a, shift)) - arithmetic.Apply(Builtins.Log, ModelArithmetic.Abs(Rising(a, shift)))
            : TaylorModel.Failed;

    /// <summary>Gamma to the power 1 or -1.</summary>
    public TaylorModel Gamma(TaylorModel a, int power)
    {
        if (ShiftOf(a) is not { } shift)
        {
            return TaylorModel.Failed;
        }

        TaylorModel far = arithmetic.Apply(Builtins.Exp, Stirling(Plus(a, shift)) * (Wide)power);
        return power > 0 ? far / Rising(a, shift) : far * Rising(a, shift);
    }

    /// <summary>By the recurrence, and the derivatives of Stirling's series.</summary>
    public TaylorModel Polygamma(int order, TaylorModel a)
    {
        if (ShiftOf(a) is not { } shift)
        {
            return TaylorModel.Failed;
        }

        TaylorModel z = Plus(a, shift),
            sum = ((Wide)0.5 / z.Power(order + 1)) * Factorial(order);
        for (int j = 0; j < shift; j++)
        {
            sum += arithmetic.Quotient(Factorial(order), Plus(a, j).Power(order + 1));
        }

        sum += (order == 0 ? -arithmetic.Apply(Builtins.Log, z) : Factorial(order - 1) / z.Power(order)) + BernoulliSum(order, z);
        return order % 2 == 0 ? -sum : sum;
    }

    /// <summary>The first terms of Dirichlet's series, and Euler and Maclaurin's formula for the rest. A negative argument is reflected.</summary>
    public TaylorModel Zeta(TaylorModel s)
    {
        if ((s.Range.Upper + 2).IsNegative)
        {
            TaylorModel mirror = (Wide)1 - s,
                size = arithmetic.Product(arithmetic.Apply(Builtins.Exp, mirror * (-2 * HalfLogTwoPi)), Gamma(mirror, 1));
            return arithmetic.Product(size, Zeta(mirror)) * arithmetic.Apply(Builtins.SinPi, s * (Wide)0.5) * (Wide)2;
        }

        Wide least = s.Range.Lower;
        if (!(least + (2 * MostTerms) - 2).IsPositive)
        {
            return TaylorModel.Failed;
        }

        TaylorModel PowerOf(int n) => arithmetic.Apply(Builtins.Exp, s * -Wide.Log(n));
        TaylorModel sum = Enumerable.Range(2, Far - 2).Aggregate((TaylorModel)(Wide)1, (total, n) => arithmetic.Sum(total, PowerOf(n))),
            corrections = ((Wide)Far / (s - (Wide)1)) + (Wide)0.5,
            rising = s / (Wide)Far;
        for (int k = 1; k <= MostTerms; k++)
        {
            corrections += rising * Weights[k];
            rising = arithmetic.Product(rising, Plus(s, (2 * k) - 1));
            rising = k < MostTerms ? arithmetic.Product(rising, Plus(s, 2 * k) / (Wide)(Far * Far)) : rising;
        }

        Wide integral = Weights[MostTerms] * Wide.Pow(Far, -least) / (least + (2 * MostTerms) - 1);
        return Majorant.IsBounded(integral)
            ? (sum + (corrections * PowerOf(Far))).AddError(rising.Norm * Majorant.SizeOf(integral))
            : TaylorModel.Failed;
    }

    private static Wide Factorial(int n) => n <= 1 ? 1 : n * Factorial(n - 1);

    /// <summary>The whole number that takes all values of an argument past <see cref="Far"/>.</summary>
    private static int? ShiftOf(TaylorModel a) =>
        a.Range is { IsFinite: true } range && range.Lower.ToDouble() > Far - LongestShift
            ? (int)Math.Max(0, Math.Ceiling(Far - range.Lower.ToDouble()))
            : null;

    private TaylorModel Plus(TaylorModel a, int n) => arithmetic.Sum(a, (Wide)n);

    private TaylorModel Rising(TaylorModel a, int count) =>
        Enumerable.Range(0, count).Aggregate((TaylorModel)(Wide)1, (product, j) => arithmetic.Product(product, Plus(a, j)));

    /// <summary>Stirling's series.</summary>
    private TaylorModel Stirling(TaylorModel z) => ((z - (Wide)0.5) * arithmetic.Apply(Builtins.Log, z)) - z + HalfLogTwoPi + BernoulliSum(-1, z);

    /// <summary>The sum of B(2k)·(2k + n - 1)!/((2k)!·z^(2k + n)) from k = 1, whose remainder is at most its last term at the least z.</summary>
    private TaylorModel BernoulliSum(int n, TaylorModel z)
    {
        Wide least = z.Range.Lower;
        List<Wide> coefficients = [];
        Wide last = 1,
            scale = Wide.Pow(least, -n);
        for (int k = 1; k <= MostTerms && (k == 1 || last.Over(scale) > 1e-33); k++)
        {
            coefficients.Add(Weights[k] * Factorial((2 * k) + n - 1));
            last = coefficients[^1] * Wide.Pow(least, -((2 * k) + n));
        }

        TaylorModel square = z * z;
        TaylorModel sum = Enumerable.Reverse(coefficients)
            .Aggregate((TaylorModel)(Wide)0, (total, coefficient) => arithmetic.Quotient(total + coefficient, square));
        return Majorant.IsBounded(last) ? (n < 0 ? sum * z : sum / z.Power(n)).AddError(Majorant.SizeOf(last)) : TaylorModel.Failed;
    }
}
