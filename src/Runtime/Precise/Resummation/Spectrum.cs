using System.Numerics;

namespace TransseriesDsl.Balls;

/// <summary>
/// The characteristic roots of a <see cref="NormalEquation"/> other than 0. Each is proved to lie within a small part of its modulus, of its
/// imaginary part and of its distance to the others, so one that is given as real is real. Only arithmetic that every machine rounds alike is used.
/// </summary>
internal sealed class Spectrum
{
    /// <summary>
    /// Durand and Kerner's iteration converges quadratically at simple roots, and gains some digits at multiple ones in so many rounds.
    /// </summary>
    private const int Rounds = 200;

    /// <summary>The proved error of a root, relative to what it must be told from.</summary>
    private const double Sharpness = 1e-4;

    /// <summary>A multiple root is split by this part of its size. The coupling of the modes then is about this plus 1/(Splitting t).</summary>
    private const double Splitting = 1.0 / 16;

    public Spectrum(NormalEquation equation)
    {
        Ball[] distinct = WithSimpleRoots(equation.DistinctRoots);
        Roots = [.. Approximate(distinct).Select(z => Math.Abs(z.Imaginary) < 1e-12 * Size(z) ? z.Real : z)];
        if (Roots.Where((_, i) => !IsIsolated(distinct, i)).Any())
        {
            throw NormalEquation.OutOfReach("two of its characteristic roots, or one of them and 0, cannot be told apart");
        }

        (Least, Largest) = Roots.Length == 0 ? (1, 1) : (Roots.Min(Size), Roots.Max(Size));
        Complex[] rates =
        [
            .. Approximate(equation.Characteristic)
                .GroupBy(z => Roots.OrderBy(root => Size(root - z)).First())
                .SelectMany(cluster => Split(cluster.Key, cluster.Count())),
        ];
        Rates = [.. rates, .. Split(0, equation.Zeros)];
        Exponential = new Modes(equation, rates);
        All = new Modes(equation, Rates);
    }

    public Complex[] Roots { get; }

    /// <summary>Distinct numbers near all the roots, one for each unit of multiplicity.</summary>
    public Complex[] Rates { get; }

    /// <summary>The least modulus of a root; 1 if there is none.</summary>
    public double Least { get; }

    public double Largest { get; }

    /// <summary>The modes of the roots other than 0.</summary>
    public Modes Exponential { get; }

    public Modes All { get; }

    /// <summary>The fastest rate at which a homogeneous solution falls, and so at which an error grows on the way in.</summary>
    public double FastestDecay => Rates.Select(rate => -rate.Real).Append(0).Max();

    /// <summary>The slowest rate of a homogeneous solution that falls without a wave. If there is one, the real axis is a Stokes line.</summary>
    public double? StokesDecay => Roots.Where(root => root is { Imaginary: 0, Real: < 0 }).Min(root => (double?)-root.Real);

    /// <summary>The tangent of half the angle at which the next Stokes line leaves the real axis.</summary>
    public double Opening =>
        Roots.Where(root => root.Imaginary != 0)
            .Select(root => Math.Abs(root.Imaginary) / (Size(root) - root.Real))
            .Append(double.PositiveInfinity)
            .Min();

    public static double Size(Complex z) => Math.Sqrt((z.Real * z.Real) + (z.Imaginary * z.Imaginary));

    /// <summary>Roots that are distinct for general parameters may meet at the given ones. Exact coefficients show that.</summary>
    private static Ball[] WithSimpleRoots(Ball[] monic)
    {
        if (monic.Length <= 2 || !Array.TrueForAll(monic, coefficient => coefficient.IsExact))
        {
            return monic;
        }

        // Euclid's algorithm gives the common divisor with the derivative.
        Rational[] p = Array.ConvertAll(monic, coefficient => coefficient.Midpoint),
            common = p;
        for (Rational[] next = [.. p.Skip(1).Select((coefficient, k) => coefficient * (k + 1))]; next.Length > 0;)
        {
            (common, next) = (next, Divide(common, next).Remainder);
        }

        return Array.ConvertAll(Divide(p, common).Quotient, coefficient => Ball.From(coefficient * common[common.Length - 1], Modes.Bits));
    }

    private static (Rational[] Quotient, Rational[] Remainder) Divide(Rational[] p, Rational[] divisor)
    {
        Rational[] rest = [.. p],
            quotient = new Rational[p.Length - divisor.Length + 1];
        for (int i = quotient.Length - 1; i >= 0; i--)
        {
            quotient[i] = rest[i + divisor.Length - 1] / divisor[divisor.Length - 1];
            for (int j = 0; j < divisor.Length; j++)
            {
                rest[i + j] -= quotient[i] * divisor[j];
            }
        }

        return (quotient, [.. rest.Take(Array.FindLastIndex(rest, coefficient => !coefficient.IsZero) + 1)]);
    }

    private static Complex[] Approximate(Ball[] monic)
    {
        double[] p = Array.ConvertAll(monic, coefficient => coefficient.ToDouble());
        int degree = p.Length - 1;
        var roots = new Complex[degree];
        for (int i = 0; i < degree; i++)
        {
            // The start is a spiral around the geometric mean of the moduli, free of symmetry.
            roots[i] = new Complex(0.4, 0.9) * (i > 0 ? roots[i - 1] : BallMath.PowerOfTwo(monic[0].UpperExponent / degree).ToDouble());
        }

        for (int step = 0; step < Rounds * degree; step++)
        {
            int i = step % degree;
            Complex z = roots[i],
                value = Enumerable.Reverse(p).Aggregate(Complex.Zero, (sum, coefficient) => (sum * z) + coefficient),
                slope = roots.Where((_, j) => j != i).Aggregate(Complex.One, (product, other) => product * (z - other));
            double norm = Size(slope) * Size(slope);
            roots[i] -= norm > 0 ? value * Complex.Conjugate(slope) * (1 / norm) : 0;
        }

        return roots;
    }

    /// <summary>The split goes across the ray of the root, so a real root keeps its rate of decay, and stays clear of the other roots.</summary>
    private IEnumerable<Complex> Split(Complex root, int multiplicity)
    {
        double room = Roots.Where(other => other != root).Select(other => Size(other - root)).Append(Least).Min();
        Complex across = Complex.ImaginaryOne * (root == 0 ? 1 : root * (1 / Size(root))) * (Splitting * room);
        return Enumerable.Range(0, multiplicity).Select(k => root + (across * ((2 * k) + 1 - multiplicity)));
    }

    /// <summary>The discs whose radius is the degree times Weierstrass's correction hold all roots, and one each if they are disjoint.</summary>
    private bool IsIsolated(Ball[] monic, int index)
    {
        Complex root = Roots[index];
        Complex[] others = [.. Roots.Where((_, j) => j != index)];
        double room = others.Select(other => Size(root - other)).Append(Math.Abs(root.Imaginary == 0 ? root.Real : root.Imaginary)).Min();
        if (!(room is > 0 and < double.MaxValue))
        {
            return false;
        }

        ComplexBall z = ComplexBall.From(root, Modes.Bits),
            value = new BoundedSeries.Written([.. monic.Select(coefficient => (ComplexBall)coefficient)]).At(z),
            correction = others.Aggregate(value * (Ball)Roots.Length, (quotient, other) => quotient / (z - ComplexBall.From(other, Modes.Bits)));
        return correction.IsFinite && correction.Bound < Ball.From(Sharpness * room, Modes.Bits).Least;
    }
}
