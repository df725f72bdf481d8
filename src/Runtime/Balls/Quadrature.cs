namespace TransseriesDsl.Balls;

/// <summary>
/// Certified integrals of analytic functions, by Clenshaw and Curtis's rule on panels. If |f| is at most M in the Bernstein ellipse of
/// parameter ρ, the interpolant of degree n errs by at most 4Mρ^-n/(ρ - 1); the ellipse is enclosed in a <see cref="CauchyDisc"/>.
/// </summary>
/// <param name="bits">The working precision.</param>
/// <param name="work">Counts the evaluations.</param>
internal sealed class Quadrature(int bits, Work work)
{
    /// <summary>The disc has three times the panel's radius, so ρ = 3 + √8, and a node gains more than this many bits.</summary>
    private const double BitsPerNode = 2.5;

    /// <summary>Degrees are multiples of this, so that few rules are computed.</summary>
    private const int DegreeStep = 8;

    /// <summary>So many panels mean a singularity on the path, or an enclosure that is of no use.</summary>
    private const int MostPanels = 20_000;

    /// <summary>No panel is narrower than 2^-this times its distance from zero.</summary>
    private const int FinestPanel = 60;

    private readonly Dictionary<int, (Ball Node, Ball Weight)[]> rules = [];

    /// <summary>The integral between exact ends with an error of about 2^tolerance, or an indeterminate ball if f is not shown analytic there.</summary>
    public Ball Integrate(Func<CauchyDisc, CauchyDisc> f, Ball lower, Ball upper, long tolerance)
    {
        Ball total = Ball.From(0, bits);
        var pending = new Stack<(Ball From, Ball To)>([(lower.WithPrecision(bits), upper.WithPrecision(bits))]);
        for (int panels = 0; pending.Count > 0 && total.IsFinite; panels++)
        {
            (Ball from, Ball to) = pending.Pop();
            Ball centre = (from + to).Scale(-1),
                radius = (to - from).Scale(-1);
            Ball size = f(new CauchyDisc(centre, 3 * radius)).Modulus * radius;
            double needed = size.IsFinite ? (size.UpperExponent - (double)tolerance + DegreeStep) / BitsPerNode : double.MaxValue;
            if (needed <= 0)
            {
                total = total.Widen(size.Scale(1));
            }
            else if (needed <= bits / 2)
            {
                int degree = DegreeStep * (1 + ((int)needed / DegreeStep));
                Ball sum = Rule(degree).Aggregate((Ball)0, (partial, point) => partial + (point.Weight * f(centre + (radius * point.Node)).Centre));
                total += (radius * sum).Widen(size.Scale(1 - (long)(degree * BitsPerNode)));
            }
            else if (panels < MostPanels && radius.UpperExponent > Math.Max(centre.UpperExponent - FinestPanel, -16L * bits))
            {
                pending.Push((from, centre.Center));
                pending.Push((centre.Center, to));
            }
            else
            {
                return Ball.Indeterminate;
            }
        }

        return total;
    }

    /// <summary>The nodes cos(kπ/n) and their weights, for an even degree n.</summary>
    private (Ball Node, Ball Weight)[] Rule(int n)
    {
        if (!rules.TryGetValue(n, out (Ball Node, Ball Weight)[]? rule))
        {
            work.Spend((long)n * n * (1 + (bits >> 7)));
            Ball[] cosines = [.. Enumerable.Range(0, n + 1).Select(k => BallMath.CosPi(Ball.From(new Rational(k, n), bits)))];
            Ball[] factors = [.. Enumerable.Range(1, n / 2).Select(j => Ball.From(new Rational(2 * j == n ? 1 : 2, (4L * j * j) - 1), bits))];
            rules[n] = rule = new (Ball, Ball)[n + 1];
            for (int k = 0; 2 * k <= n; k++)
            {
                Ball weight = Ball.From(1, bits);
                for (int j = 1; 2 * j <= n; j++)
                {
                    int turn = (int)(2L * j * k % (2 * n));
                    weight -= factors[j - 1] * cosines[Math.Min(turn, (2 * n) - turn)];
                }

                weight = weight * (k == 0 ? 1 : 2) / n;
                (rule[k], rule[n - k]) = ((cosines[k], weight), (cosines[n - k], weight));
            }
        }

        return rule;
    }
}
