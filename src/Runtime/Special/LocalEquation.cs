namespace TransseriesDsl.CompilerServices;

/// <summary>A power series u with a logarithmic part, u + v log(t), and the same for θ = t d/dt of both, at one point.</summary>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
internal struct LocalSum<T>
    where T : struct, IArithmetic<T>
{
    public Rectangle<T> U;
    public Rectangle<T> V;
    public Rectangle<T> ThetaU;
    public Rectangle<T> ThetaV;
}

/// <summary>
/// The equation a θ²u + b θu + c u = 0, with polynomials in t and θ = t d/dt, which has a power series u = 1 + ... as a formal solution.
/// It stands for an ordinary point, a regular singular one, and an irregular one, at which a starts with t^rank and the series diverges.
/// </summary>
/// <remarks>
/// One bound serves all three. Write b/a = b₀/t^rank + p and c/a = q, with |p| ≤ P and |q| ≤ κ² on the unit disc. The error ε of n terms
/// solves the equation with their residual, at most R |t|^(n - rank), on the right. Along a path from 0 on which b₀/t^rank does not
/// enlarge it, κ|ε| + |θε| grows at the rate F = P + κ at most, per unit of log(t). At a regular point that path is the radius, and the norm
/// at 1 is below R/(n - F). Else it is a ray in 1/t^rank, whose length exceeds the radial one by log(2) at most, and the norm is below
/// 2^(F + 1) R. On a Stokes line that holds for both lateral sums, and so for their median.
/// </remarks>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
internal sealed class LocalEquation<T>
    where T : struct, IArithmetic<T>
{
    private readonly Rectangle<T>[] a;
    private readonly Rectangle<T>[] b;
    private readonly Rectangle<T>[] c;

    private LocalEquation(Rectangle<T>[] a, Rectangle<T>[] b, Rectangle<T>[] c, int rank)
    {
        (this.a, this.b, this.c, Rank) = (a, b, c, rank);
        (double p, double q, bool isBounded) = (0, 0, true);
        Margin = 1;
        for (int j = 1; j < a.Length; j++)
        {
            Margin -= j > rank ? 1.000001 * a[j].Bound : 0;
            q += c[j].Bound;
        }

        for (int j = 1; j < a.Length; j++)
        {
            Rectangle<T> rest = j + rank < a.Length ? b[j] - (b[0] * a[j + rank]) : b[j];
            isBounded &= j >= rank || (rest.IsZero && c[j].IsZero);
            p += rest.Bound;
        }

        double against = rank == 0 && b[0].Re.Sign <= 0 ? b[0].Re.Bound : 0;
        Rate = isBounded && Margin > 0 ? 1.000001 * (against + (p / Margin) + Math.Sqrt(1 + (q / Margin))) : double.PositiveInfinity;
    }

    /// <summary>Zero at an ordinary or a regular singular point.</summary>
    public int Rank { get; }

    /// <summary>At most |a/t^rank| on the unit disc. The terms of a convergent series end up falling like the powers of 1 minus this.</summary>
    public double Margin { get; }

    /// <summary>The F of the bound. A convergent series cancels by a factor of about exp(F) at most.</summary>
    public double Rate { get; }

    /// <summary>At an irregular point, the least term is about exp(-this).</summary>
    public double Depth => Math.Max(b[0].Re.Least, b[0].Im.Least) / Rank;

    /// <summary>
    /// The equation of u, where a solution of a θ²y + b θy + c y = 0 is y = t^exponent exp(growth/t^degree) u, with t scaled so that
    /// the series is to be summed at 1. Null if no solution starts so. The three polynomials have one length.
    /// </summary>
    public static LocalEquation<T>? Of(Rectangle<T>[][] equation, Real<T> exponent, Rectangle<T> growth, int degree, Rectangle<T> t)
    {
        // The factor adds ρ + η/t^degree to θ. All is multiplied by t^(2 degree).
        int length = equation[0].Length + (2 * degree);
        Rectangle<T>[] a = new Rectangle<T>[length], b = new Rectangle<T>[length], c = new Rectangle<T>[length];
        (Rectangle<T> rho, Rectangle<T> eta) = (exponent, growth * -degree);
        for (int j = 0; j < equation[0].Length; j++)
        {
            (Rectangle<T> second, Rectangle<T> first) = (equation[0][j], equation[1][j]);
            (int middle, int top) = (j + degree, j + (2 * degree));
            a[top] = second;
            b[top] += first + (2 * rho * second);
            c[top] += equation[2][j] + (rho * (first + (rho * second)));
            if (degree > 0)
            {
                b[middle] += 2 * eta * second;
                c[middle] += eta * (first + (((2 * rho) - degree) * second));
                c[j] += eta * eta * second;
            }
        }

        int lead = Array.FindIndex(a, static term => !term.IsZero);
        int start = Array.FindIndex(b, static term => !term.IsZero) is var other && other >= 0 && other < lead ? other : lead;
        for (int j = 0; j <= start; j++)
        {
            // That these vanish is what the descriptor states.
            if (c[j].Re.Sign != 0 || c[j].Im.Sign != 0)
            {
                return null;
            }

            c[j] = default;
        }

        while (length - 1 > lead && a[length - 1].IsZero && b[length - 1].IsZero && c[length - 1].IsZero)
        {
            length--;
        }

        Rectangle<T>[][] scaled = [new Rectangle<T>[length - start], new Rectangle<T>[length - start], new Rectangle<T>[length - start]];
        Rectangle<T> factor = 1 / a[lead];
        for (int j = start; j < lead; j++)
        {
            factor /= t;
        }

        for (int j = start; j < length; j++, factor *= t)
        {
            (scaled[0][j - start], scaled[1][j - start], scaled[2][j - start]) = (j == lead ? 1 : a[j] * factor, b[j] * factor, c[j] * factor);
        }

        return factor.IsFinite ? new(scaled[0], scaled[1], scaled[2], lead - start) : null;
    }

    /// <summary>
    /// The solution that starts with u + v log(t) and holds no other first term, at t = 1; null if it cannot be bounded.
    /// Where the exponents differ by an integer a logarithm comes in, if that is allowed.
    /// </summary>
    public LocalSum<T>? Sum(Rectangle<T> u, Rectangle<T> v, bool allowsLogarithm, int bits, int mostTerms)
    {
        int lags = a.Length;
        Rectangle<T>[] us = new Rectangle<T>[lags], vs = new Rectangle<T>[lags];
        (us[0], vs[0]) = (u, v);
        var sum = new LocalSum<T> { U = u, V = v };
        (double largestRe, double largestIm) = (u.Re.Size, u.Im.Size);
        bool isReal = u.IsReal && v.IsReal && Array.TrueForAll([.. a, .. b, .. c], static term => term.IsReal);
        double last = Rank > 0 ? Math.Min(mostTerms, Math.Max(Rank * Depth, Rate + Rank) + 1) : mostTerms;
        double weight = Weight();
        for (int n = 1; n <= last && sum.U.IsFinite; n++)
        {
            // Bounds in bits. The residual has lags² terms at most, each with a factor below n² times the weight.
            double windowU = Window(us, n), windowV = sum.V.IsZero && v.IsZero ? double.NegativeInfinity : Window(vs, n);
            double window = Math.Max(windowU, windowV);
            if (double.IsNegativeInfinity(window))
            {
                return sum;
            }

            // Each part of a convergent series is wanted to its own size, which is what the real part at a small argument needs.
            bool isBoth = Rank == 0 && !double.IsInfinity(largestRe + largestIm);
            double largest = isBoth ? Math.Min(largestRe, largestIm) : Math.Max(largestRe, largestIm);
            double excess = weight + (2 * (Wide.Binade(n) + 1));
            if (n >= Rate + Math.Max(1, Rank) && (window + excess < largest - bits || (Rank > 0 && n + 1 > last)))
            {
                // The error of v drives that of u by 2θ + b/a.
                double ofV = windowV + excess;
                double ofU = Math.Max(windowU + excess, ofV + Math.Max(b[0].Size, Wide.Binade(Rate + 5) + 1) + 1) + 1;
                (Real<T> errorU, Real<T> errorV) = (Real<T>.PowerOfTwo(Math.Ceiling(ofU)), Real<T>.PowerOfTwo(Math.Ceiling(ofV)));
                (sum.U, sum.ThetaU) = (sum.U.Widen(errorU, isReal), sum.ThetaU.Widen(errorU, isReal));
                (sum.V, sum.ThetaV) = (sum.V.Widen(errorV, isReal), sum.ThetaV.Widen(errorV, isReal));
                return sum;
            }

            if (!Next(us, vs, n, allowsLogarithm))
            {
                return null;
            }

            (u, v) = (us[n % lags], vs[n % lags]);
            (sum.U, sum.ThetaU) = (sum.U + u, sum.ThetaU + (u * n));
            (sum.V, sum.ThetaV) = v.IsZero ? (sum.V, sum.ThetaV) : (sum.V + v, sum.ThetaV + (v * n));
            (largestRe, largestIm) = (Math.Max(largestRe, u.Re.Size), isReal ? largestIm : Math.Max(largestIm, u.Im.Size));
        }

        return null;
    }

    /// <summary>The size of the largest among the terms before the n-th on which later ones depend.</summary>
    private static double Window(Rectangle<T>[] terms, int n)
    {
        double size = double.NegativeInfinity;
        for (int j = 1; j < terms.Length && j <= n; j++)
        {
            size = Math.Max(size, terms[(n - j) % terms.Length].Size);
        }

        return size;
    }

    /// <summary>The bits by which the error may exceed n² times the largest recent term.</summary>
    private double Weight()
    {
        double size = double.NegativeInfinity;
        for (int j = 1; j < a.Length; j++)
        {
            size = Math.Max(size, Math.Max(a[j].Size, Math.Max(b[j].Size, c[j].Size)));
        }

        // Coefficients below 1 would only sharpen the bound.
        double spread = Margin > 0 ? Wide.Binade(3.0 * a.Length * a.Length / Margin) + 1 : 0;
        return Math.Max(0, size) + spread + (Rank > 0 ? Rate + 1 : 0);
    }

    /// <summary>Finds term n from the earlier ones. The logarithm adds the derivative of each factor in the index.</summary>
    private bool Next(Rectangle<T>[] us, Rectangle<T>[] vs, int n, bool allowsLogarithm)
    {
        (Rectangle<T> restU, Rectangle<T> restV) = (default, default);
        for (int j = 1; j < a.Length && j <= n; j++)
        {
            (Rectangle<T> u, Rectangle<T> v) = (us[(n - j) % a.Length], vs[(n - j) % a.Length]);
            if (u.IsZero && v.IsZero)
            {
                continue;
            }

            Rectangle<T> index = n - j, linear = (a[j] * index) + b[j], factor = (linear * index) + c[j];
            restU += factor * u;
            if (!v.IsZero)
            {
                restU += (linear + (a[j] * index)) * v;
                restV += factor * v;
            }
        }

        Rectangle<T> gap = Rank == 0 ? b[0] + n : b[0], divisor = gap * -n;
        int place = n % a.Length;
        if (gap.IsZero)
        {
            (us[place], vs[place]) = (default, restU.IsZero ? default : restU / -n);
            return restV.IsZero && (restU.IsZero || allowsLogarithm);
        }

        vs[place] = restV.IsZero ? default : restV / divisor;
        restU = restV.IsZero ? restU : restU + ((gap + n) * vs[place]);
        us[place] = restU.IsZero ? default : restU / divisor;
        return true;
    }
}
