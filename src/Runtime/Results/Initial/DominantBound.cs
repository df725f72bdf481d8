using System.Numerics;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Proves how far y/u is from its limit, where y solves a homogeneous recurrence with polynomial coefficients, and u is a truncation of
/// the solution n^(μn) e^(-μn) λ^n n^α U(1/n) whose characteristic root λ is simple and larger than the others.
/// </summary>
/// <remarks>
/// With w = y/u the recurrence reads Σ b[i] w(n + i) = 0, and Σ b[i] is the residual of u, which Schwarz's lemma bounds. The differences
/// of w obey a recurrence of lower order whose limit has all its roots inside the unit circle, so their sum is bounded by the
/// first of them and the residual.
/// </remarks>
internal sealed class DominantBound
{
    private const int Bits = 64;

    /// <summary>The most terms of an approximate inverse. They suffice if the other roots are below about 0.99 λ.</summary>
    private const int LongestInverse = 512;

    private readonly Field field;
    private readonly Truncations solution;
    private readonly PowerProduct size;

    /// <summary>The coefficients times λ^i, as polynomials in 1/n after the powers of n that the solution brings.</summary>
    private readonly Ball[][] scaled;

    /// <summary>The logarithm of what else a shift by i multiplies the solution with is below this over |n|.</summary>
    private readonly Ball[] drift;

    /// <summary>The coefficients of the limit of the recurrence of the differences.</summary>
    private readonly Ball[] limit;

    /// <summary>A bound on the sum of the moduli of its response to one impulse.</summary>
    private readonly Ball gain;

    private DominantBound(Field field, Truncations solution, Element[][] p, int mu, Ball lambda)
    {
        (this.field, this.solution, size) = (field, solution, solution.First(1)[0].Monomial);
        int degree = p[^1].Length - 1 + (mu * (p.Length - 1));
        Ball alpha = Digits(size[field.X].Value).Abs();
        scaled =
        [
            .. p.Select(
                (c, i) =>
                    Enumerable
                        .Range(0, Math.Max(1, degree - (mu * i) + 1))
                        .Select(k => Power(lambda, i) * Coefficient(c, degree - (mu * i) - k))
                        .ToArray()
            ),
        ];

        // For |z| <= 1/2, |log(1 + z)| <= 2|z| and |(1 + z) log(1 + z) - z| <= |z|².
        drift = [.. p.Select((_, i) => (Math.Abs(mu) * i * i) + (2 * i * alpha))];
        limit = Tails(Array.ConvertAll(scaled, c => c[0]));
        gain = Gain([.. Enumerable.Reverse(limit)]);

        Ball Coefficient(Element[] polynomial, int power) => Digits(power < 0 ? Element.Zero : polynomial.At(power));
    }

    /// <summary>The bound; null unless the recurrence and the solution are of this kind.</summary>
    public static DominantBound? Of(RecurrenceOrbit orbit, Truncations solution)
    {
        Field field = orbit.Field;
        Element[][] p =
        [
            .. orbit.Coefficients.Select(c => Univariate.In(c, field.X)).OfType<Element[]>().Where(c => c.All(entry => entry.Level is null)),
        ];
        (Element first, PowerProduct size) = solution.First(1)[0];
        if (!orbit.Right.IsSyntacticZero || p.Length <= orbit.Order || size.Factors.Any(factor => factor.Atom is not Scale { Depth: <= 0 }))
        {
            return null;
        }

        p = Array.ConvertAll(p, c => c.Trim());
        Rational mu = Enumerable
            .Range(0, orbit.Order)
            .Where(i => p[i].Length > 0)
            .Max(i => new Rational(p[i].Length - p[^1].Length, orbit.Order - i));
        Element logarithm = ElementSum.Of(
            size.Factors.Where(factor => factor.Atom != field.X).Select(factor => factor.Exponent.Value * ((Scale)factor.Atom).Logarithm)
        );
        Element rate = (logarithm / field.X) + (mu.IsZero ? Element.Zero : mu * (1 - (Element)field.Logarithm(1)));
        if (!mu.IsInteger || rate.Level is not null)
        {
            return null;
        }

        // The only real wave of a single solution is (-1)^n.
        Ball modulus = BallMath.Exp(field.Constants.Numerics.Evaluate(rate, Bits));
        var bound = new DominantBound(field, solution, p, (int)mu.Numerator, first.HasWaves ? -modulus : modulus);
        return bound.gain.IsFinite ? bound : null;
    }

    /// <summary>Encloses the limit of w, given w(point), w(point + 1) and so on for so many terms of u.</summary>
    public Ball Limit(Ball[] w, int point, int count)
    {
        int order = scaled.Length - 1;
        List<(Element Coefficient, PowerProduct Monomial)> terms = solution.First(count + 1);
        List<int> powers = [];
        foreach ((_, PowerProduct monomial) in terms)
        {
            if (!(size / monomial)[field.X].TryGetInteger(out int power) || !(size / monomial).Where(atom => atom != field.X).IsOne)
            {
                return Ball.Indeterminate;
            }

            powers.Add(power);
        }

        // A series that ends leaves no residual, and any order is true of that.
        int vanishing = terms.Count > count ? powers[count] : powers[^1] + (4 * count);
        var even = new PointValue(field, Ball.From(2, Bits));
        Ball[] a = [.. terms.Take(count).Select(term => even.OfReal(term.Coefficient) / even.OfReal(terms[0].Coefficient))];
        Ball U(Ball t, bool majorant) => Total(a.Select((c, k) => (majorant ? c.Abs() : c) * Power(t, powers[k])));

        int radius = 3 * order;
        Ball onCircle = 1 / Ball.From(radius, Bits),
            edge = 1 / Ball.From(point, Bits),
            near = Ball.Union(Ball.From(0, Bits), edge);
        Ball largest = Total(scaled.Select((c, i) => Horner([.. c.Select(entry => entry.Abs())], onCircle) * BallMath.Exp(drift[i] * onCircle)));
        Ball residual = largest * U(1 / Ball.From(radius - order, Bits), majorant: true) * Power(radius * edge, vanishing) * (1 + point);
        Ball[] b = [.. scaled.Select((c, i) => Horner(c, near) * BallMath.Exp(drift[i] * Ball.Union(-edge, edge)) * U(near, majorant: false))];
        Ball deviation = Total(Tails(b).Zip(limit, (tail, its) => (tail - its).Abs()));
        if (point < radius || vanishing < 2 || U(near, majorant: false).Sign <= 0 || (1 - (2 * gain * (deviation + residual))).Sign <= 0)
        {
            return Ball.Indeterminate;
        }

        Ball differences = Total(w.Zip(w.Skip(1), (earlier, later) => (later - earlier).Abs()));
        return w[0].Widen((2 * gain * ((Norm(limit) * differences) + (residual * w[0].Abs()))).Upper);
    }

    private static Ball Power(Ball value, int exponent) => BallMath.Pow(value, new BigInteger(exponent));

    private static Ball Total(IEnumerable<Ball> values) => values.Aggregate(Ball.From(0, Bits), (sum, value) => sum + value);

    private static Ball Norm(IEnumerable<Ball> values) => Total(values.Select(value => value.Abs()));

    private static Ball Horner(Ball[] polynomial, Ball t) => Enumerable.Reverse(polynomial).Aggregate((sum, c) => (sum * t) + c);

    /// <summary>For each entry but the last, the sum of those after it.</summary>
    private static Ball[] Tails(Ball[] b) => [.. Enumerable.Range(1, b.Length - 1).Select(i => Total(b.Skip(i)))];

    private Ball Digits(Element constant) => field.Constants.Numerics.Evaluate(constant, Bits);

    /// <summary>If g is a polynomial with |1 - g p| &lt; 1/2 in the norm of sums, then |1/p| &lt; 2 |g|.</summary>
    private Ball Gain(Ball[] p)
    {
        List<Ball> g = [];
        Ball Product(int degree) => Total(p.Select((c, i) => i <= degree && degree - i < g.Count ? c * g[degree - i] : 0));
        Ball settled = 0;
        while (p[0].Sign != 0 && g.Count < LongestInverse)
        {
            field.Work.Spend(4L * p.Length * p.Length);
            Ball wanted = g.Count == 0 ? 1 : 0;
            g.Add(((wanted - Product(g.Count)) / p[0]).Center);
            settled += (Product(g.Count - 1) - wanted).Abs();
            if ((1 - (2 * (settled + Norm(Enumerable.Range(g.Count, p.Length - 1).Select(Product))))).Sign > 0)
            {
                return (2 * Norm(g)).Upper;
            }
        }

        return Ball.Indeterminate;
    }
}
