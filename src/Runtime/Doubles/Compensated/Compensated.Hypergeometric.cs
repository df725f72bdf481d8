using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

// Gauss's hypergeometric function and Hurwitz's zeta function, where a series or two serve.
public readonly partial struct Compensated
{
    /// <summary>Gauss's function, below 1. Pfaff's transformation makes a negative argument positive, but does not hold at a pole.</summary>
    public static Compensated Hyp2F1(Compensated a, Compensated b, Compensated c, Compensated x) =>
        x.hi < -0.3 && !c.EndsSeries ? Exp(-a * Log(1 - x)) * GaussUpToOne(a, c - b, c, x / (x - 1)) : GaussUpToOne(a, b, c, x);

    /// <summary>Hurwitz's zeta function, for positive arguments, by Euler and Maclaurin's formula.</summary>
    public static Compensated HurwitzZeta(Compensated s, Compensated a)
    {
        if (!(s.hi is > 0 and < MostSteps && a.hi > 0))
        {
            return Failed;
        }

        // From this start the corrections fall under 2^-62 of the sum within the table.
        Compensated sum = 0,
            power = Exp(-s * Log(a));
        for (double start = Fma(s.hi, 0.45, 8); a.hi < start; power = Exp(-s * Log(a)))
        {
            double rest = power.hi * (1 + (a.hi / (s.hi - 1)));
            if (s.hi > 1.5 && rest < Negligible * sum.hi)
            {
                return sum.Widened(1.01 * (rest + (power.error * (1 + (2 * a.hi)))));
            }

            (sum, a) = (sum + power, a + 1);
        }

        // The derivatives keep their signs, so the first correction left out bounds the rest. Correction k has 8k roundings.
        Compensated first = s / (a * 12);
        double order = s.Value,
            square = 1 / (a.Value * a.Value),
            rising = 12 * first.Value,
            term = 1,
            tail = 0,
            weighted = 0;
        for (int k = 1; k < BernoulliTable.Quotients.Length && Math.Abs(term) > Negligible; k++)
        {
            rising *= (order + ((2 * k) - 1)) * (order + (2 * k)) * square;
            term = rising * BernoulliTable.Quotients[k];
            tail += term;
            weighted = Fma(Math.Abs(term), k + 1, weighted + (0.1 * Math.Abs(tail)));
        }

        double doubt = (10 * U) + (2 * ((a.error / a.hi) + (s.error / s.hi)));
        return sum + (power * ((a / (s - 1)) + first + 0.5 + new Compensated(tail, 0, Fma(weighted, doubt, Math.Abs(term)))));
    }

    /// <summary>Riemann's zeta function, for positive arguments.</summary>
    public static Compensated Zeta(Compensated s) => HurwitzZeta(s, 1);

    [MethodImpl(Jit.Inline)]
    private static Hypergeometric Gauss(in Compensated a, in Compensated b, in Compensated c, in Compensated x) =>
        new(x, 2, 2) { A1 = a, A2 = b, B1 = c, B2 = 1 };

    /// <summary>The series at 0, or past 3/4 the two at 1, unless those cancel.</summary>
    private static Compensated GaussUpToOne(in Compensated a, in Compensated b, in Compensated c, in Compensated x)
    {
        if (a.EndsSeries || b.EndsSeries)
        {
            return a.EndsSeries ? GaussPolynomial(a.hi, b, c, x) : GaussPolynomial(b.hi, a, c, x);
        }

        if (x.hi <= 0.75)
        {
            return Gauss(a, b, c, x).Convergent();
        }

        Compensated gap = c - a - b,
            y = 1 - x,
            value;
        double whole = Math.Round(gap.hi),
            distance = Math.Abs((gap - whole).Value) + gap.error;
        if (distance < 1e-24)
        {
            Compensated moved = a + b + whole;
            value = whole < 0 ? GaussLogarithmic(b + whole, a + whole, -whole, y) / Power(y, (int)-whole) : GaussLogarithmic(a, b, whole, y);
            value *= Gamma(moved);
            value = value.Widened(distance * GaussSensitivity(a.hi, b.hi, c.hi, y.hi, Math.Abs(value.hi) + value.error));
        }
        else
        {
            Compensated regular = Gamma(gap) * ReciprocalGamma(c - a) * ReciprocalGamma(c - b) * Gauss(a, b, 1 - gap, y).Convergent(),
                singular = GammaTimesExp(-gap, gap * Log(y)) * ReciprocalGamma(a) * ReciprocalGamma(b) * Gauss(c - a, c - b, gap + 1, y).Convergent();
            value = Gamma(c) * (regular + singular);
        }

        return value.IsSharp ? value : Gauss(a, b, c, x).Convergent();
    }

    /// <summary>A polynomial in x, or where that cancels in 1 - x (DLMF 15.8.7).</summary>
    private static Compensated GaussPolynomial(double a, Compensated b, Compensated c, Compensated x)
    {
        Compensated value = Gauss(a, b, c, x).Convergent();
        if (value.IsSharp || c.EndsSeries || !(x.hi > 0.5 && a > -MostSteps))
        {
            return value;
        }

        // The sum with 0 shortens the low part.
        Compensated mirrored = Gauss(a, b, b - c + (a + 1), 1 - x).Convergent();
        for (int k = 0; k < -a; k++)
        {
            mirrored = (mirrored * (c - b + k) / (c + k)) + 0;
        }

        return mirrored.error < value.error ? mirrored : value;
    }

    /// <summary>The function over gamma(c) at 1 - y, where c = a + b + m for a whole m that is not negative (DLMF 15.8.10).</summary>
    private static Compensated GaussLogarithmic(Compensated a, Compensated b, double m, Compensated y)
    {
        Compensated factor = Log(y) + EulerGamma - Digamma(m + 1) + Digamma(a + m) + Digamma(b + m),
            series = Gauss(a + m, b + m, m + 1, y).Logarithmic(factor),
            singular = -series * ReciprocalGamma(a) * ReciprocalGamma(b);
        if (m == 0 || !(m < Factorials.Values.Length))
        {
            return m == 0 ? singular : Failed;
        }

        return (singular * Power(-y, (int)m) / Factorial(m))
            + (Factorial(m - 1) * ReciprocalGamma(a + m) * ReciprocalGamma(b + m) * Gauss(a, b, 1 - m, y).First(m));
    }

    /// <summary>
    /// A bound on the slope in a positive c of the function at 1 - y, from its size. Term k has at most k/c of itself as its slope. From
    /// some term N on all have one sign, and each times its index is under (k + K)(1 - y) of the one before, which bounds the sum.
    /// </summary>
    private static double GaussSensitivity(double a, double b, double c, double y, double size)
    {
        double first = Math.Floor(Math.Max(0, 1 - Math.Min(a, b))),
            excess = 1 + Math.Abs(c - a - b) + (Math.Abs((c - a) * (c - b)) / c),
            term = 1;
        for (int k = 0; k <= first && k < MostSteps; k++)
        {
            size += 2 * term;
            term *= (Math.Abs(a + k) + 1e-9) * (Math.Abs(b + k) + 1e-9) / ((c + k) * (k + 1));
        }

        // The size hardly changes while this factor times the step in c is small.
        double factor = ((2 * first) + excess) / (c * y);
        return c > 0 && first < MostSteps && factor < 1e20 ? 2 * factor * size : double.NaN;
    }

    private static class BernoulliTable
    {
        /// <summary>B(2k + 2)/(2k + 2)!, which is 2·zeta(2k + 2)/(2·pi)^(2k + 2) in size.</summary>
        public static readonly double[] Quotients =
        [
            .. Enumerable
                .Range(0, 24)
                .Select(k => ((k % 2 == 0 ? 2 : -2) * Wide.Zeta((2 * k) + 2) / Wide.Pow(2 * Wide.Acos(-1), (2 * k) + 2)).ToDouble()),
        ];
    }
}
