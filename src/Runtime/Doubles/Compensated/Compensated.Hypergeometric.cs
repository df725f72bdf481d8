namespace TransseriesDsl.CompilerServices;

// The hypergeometric functions and Hurwitz's, where a series or two serve. Logarithmic cases are left to double-double.
public readonly partial struct Compensated
{
    /// <summary>The confluent hypergeometric limit function.</summary>
    public static Compensated Hyp0F1(Compensated b, Compensated x) => new Hypergeometric(x, 0, 2) { B1 = b, B2 = 1 }.Convergent();

    /// <summary>Kummer's function. His transformation makes a negative argument positive.</summary>
    public static Compensated Hyp1F1(Compensated a, Compensated b, Compensated x) => x.hi < -4 ? Exp(x) * Kummer(b - a, b, -x) : Kummer(a, b, x);

    /// <summary>Gauss's function, below 1. Pfaff's transformation makes a negative argument positive.</summary>
    public static Compensated Hyp2F1(Compensated a, Compensated b, Compensated c, Compensated x) =>
        x.hi < -0.3 ? Exp(-a * Log(1 - x)) * GaussUpToOne(a, c - b, c, x / (x - 1)) : GaussUpToOne(a, b, c, x);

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

    private static Compensated Kummer(Compensated a, Compensated b, Compensated x) =>
        new Hypergeometric(x, 1, 2)
        {
            A1 = a,
            B1 = b,
            B2 = 1,
        }.Convergent();

    private static Compensated Gauss(Compensated a, Compensated b, Compensated c, Compensated x) =>
        new Hypergeometric(x, 2, 2) { A1 = a, A2 = b, B1 = c, B2 = 1 }.Convergent();

    /// <summary>The series at 0, or past 3/4 the two at 1, unless their exponents differ by nearly an integer.</summary>
    private static Compensated GaussUpToOne(Compensated a, Compensated b, Compensated c, Compensated x)
    {
        if (x.hi <= 0.75)
        {
            return Gauss(a, b, c, x);
        }

        Compensated gap = c - a - b,
            y = 1 - x;
        Compensated regular = Gamma(gap) * ReciprocalGamma(c - a) * ReciprocalGamma(c - b) * Gauss(a, b, 1 - gap, y),
            singular = Gamma(-gap) * ReciprocalGamma(a) * ReciprocalGamma(b) * Exp(gap * Log(y)) * Gauss(c - a, c - b, gap + 1, y),
            value = Gamma(c) * (regular + singular);
        return value.IsSharp ? value : Gauss(a, b, c, x);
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
