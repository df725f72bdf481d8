namespace TransseriesDsl.Balls;

/// <summary>A function on a part of a range, with what bounds it.</summary>
/// <param name="Value">Its value at a ball.</param>
/// <param name="OnDisc">A bound on its modulus in a complex disc, given the centre and the radius; not finite unless it is analytic there.</param>
internal sealed record BoundedFunction(Func<Ball, Ball> Value, Func<Ball, Ball, Ball> OnDisc)
{
    /// <summary>A bound on the integral of its modulus from zero to a point.</summary>
    public Func<Ball, Ball>? NearZero { get; init; }

    /// <summary>A bound on the integral or the sum of its modulus from a point on.</summary>
    public Func<Ball, Ball>? Beyond { get; init; }

    /// <summary>Its argument is known to no more than 2^this, so that no narrower panel is of use.</summary>
    public long Resolution { get; init; } = long.MinValue;
}

/// <summary>
/// Certified integrals and sums of analytic functions, on panels that are halved until an interpolant at Chebyshev's points serves.
/// If |f| is at most M in the Bernstein ellipse of parameter ρ, that of degree n errs by at most 4Mρ^-n/(ρ - 1).
/// The panel with the largest bound comes first, so that the size of the result is known when the small ones are judged.
/// </summary>
/// <param name="bits">The working precision.</param>
/// <param name="isSum">Whether a panel stands for the integers in it, both ends included.</param>
/// <param name="work">Counts the steps.</param>
internal sealed class Quadrature(int bits, bool isSum, Work work)
{
    /// <summary>The disc about the ellipse has three times the panel's radius, so ρ = 3 + √8, and a node gains more than this many bits.</summary>
    private const double BitsPerNode = 2.5;

    /// <summary>Degrees are multiples of this, so that few rules are computed.</summary>
    private const int DegreeStep = 8;

    /// <summary>So many panels mean a singularity on the path, a tail that oscillates, or a bound that is of no use.</summary>
    private const int MostPanels = 20_000;

    private readonly Dictionary<int, (Ball Node, Ball Weight)[]> rules = [];
    private readonly SortedSet<Panel> pending = new(Comparer<Panel>.Create((a, b) => (a.Exponent, -a.Id).CompareTo((b.Exponent, -b.Id))));
    private int panels;

    /// <summary>Adds the range between two exact ends; the upper one is infinite if missing.</summary>
    public void Add(BoundedFunction f, Ball from, Ball? to)
    {
        Ball analytic = Ball.Indeterminate,
            size;
        if (to is not { } end)
        {
            size = from.Sign > 0 ? f.Beyond!(from) : analytic;
        }
        else
        {
            (Ball centre, Ball radius) = Middle(from, end);
            Ball length = (end - from) + (isSum ? 1 : 0);
            size = analytic = IsShort(from, end) ? analytic : f.OnDisc(centre, 3 * radius).Abs() * length;

            // At a kink or a singular end the function may still be bounded on the line.
            size = size.IsFinite || f.NearZero is null || !from.IsExactZero ? size : f.NearZero(end);
            size = size.IsFinite || radius.IsExactZero ? size : f.Value(centre.Widen(radius)) * length;
        }

        pending.Add(new Panel(f, from, to, size, analytic.IsFinite, panels++));
    }

    /// <summary>The total; not finite if the function is undefined at a node, or no enclosure was found.</summary>
    /// <param name="accuracy">The bits that are wanted.</param>
    /// <param name="scale">The exponent that they are counted from, unless the largest panel is to decide.</param>
    public Ball Total(int accuracy, long? scale = null)
    {
        Ball total = Ball.From(0, bits);
        long largest = scale ?? -Ball.MaxExponent;
        while (pending.Count > 0 && total.IsFinite)
        {
            Panel panel = pending.Max!;
            pending.Remove(panel);
            work.Spend(40);
            if (panel.Size.IsFinite && (panel.Size.IsExactZero || panel.Exponent < largest - accuracy - DegreeStep))
            {
                total = total.Widen(panel.Size);
            }
            else if (Evaluate(panel, accuracy, largest, isFixed: scale is not null) is { } part)
            {
                total += part;
                largest = scale is null && part.Sign != 0 ? Math.Max(largest, part.UpperExponent) : largest;
            }
            else if (!Halve(panel))
            {
                total = panels < MostPanels && panel.Size.IsFinite ? total.Widen(panel.Size) : Ball.Indeterminate;
            }
        }

        return total;
    }

    /// <summary>Sums and differences of the ends of panels stay exact, however far out those lie.</summary>
    private Ball Exact(Ball end) => end.WithPrecision(bits + (int)(isSum && !end.IsExactZero ? Math.Max(0, end.UpperExponent) : 0));

    private (Ball Centre, Ball Radius) Middle(Ball from, Ball to) => ((Exact(from) + Exact(to)).Scale(-1), (Exact(to) - Exact(from)).Scale(-1));

    /// <summary>A sum of fewer terms than an interpolant has nodes is added up.</summary>
    private bool IsShort(Ball from, Ball to) => isSum && (Exact(to) - from).ToDouble() < bits / 2;

    private bool Halve(Panel panel)
    {
        Ball middle = panel.To is { } to ? Middle(panel.From, to).Centre : Exact(panel.From.Abs()).Scale(1) + (isSum ? bits : 0);
        Ball width = (panel.To ?? middle) - panel.From;
        if (panels >= MostPanels || !middle.IsExact || width.UpperExponent < panel.Function.Resolution)
        {
            return false;
        }

        middle = isSum ? BallMath.Floor(middle) : middle;
        Add(panel.Function, panel.From, middle);
        Add(panel.Function, isSum ? Exact(middle) + 1 : middle, panel.To);
        return true;
    }

    /// <summary>The panel's part, or null if it must be halved first.</summary>
    private Ball? Evaluate(Panel panel, int accuracy, long largest, bool isFixed)
    {
        if (panel.To is not { } to)
        {
            return null;
        }

        Func<Ball, Ball> f = panel.Function.Value;
        if (IsShort(panel.From, to))
        {
            return BallMath.Accumulate(f, Exact(panel.From), Exact(to), isProduct: false);
        }

        (Ball centre, Ball radius) = Middle(panel.From, to);
        Ball middle = f(isSum ? BallMath.Floor(centre) : centre) * radius;
        if (middle.IsUndefined && !isSum && f(centre + (radius / 3)).IsUndefined)
        {
            return middle;
        }

        long scale = isFixed || middle.Sign == 0 ? largest : Math.Max(largest, middle.UpperExponent);
        double needed = (panel.Exponent - (double)scale + accuracy + DegreeStep) / BitsPerNode;
        if (!panel.IsAnalytic || needed > bits / 2)
        {
            return null;
        }

        int degree = DegreeStep * (1 + ((int)Math.Max(0, needed) / DegreeStep));
        (Ball Node, Ball Weight)[] rule = isSum
            ? Rule(degree, radius)
            : rules.TryGetValue(degree, out var known) ? known : rules[degree] = Rule(degree, null);
        Ball sum = rule.Aggregate((Ball)0, (partial, point) => partial + (point.Weight * f(centre + (radius * point.Node))));
        return (radius * sum).Widen(panel.Size.Scale(-(long)(degree * BitsPerNode)));
    }

    /// <summary>
    /// The nodes cos(kπ/n) for an even degree n, and the weights that integrate their interpolant, or sum it over a panel of a given radius.
    /// </summary>
    private (Ball Node, Ball Weight)[] Rule(int n, Ball? radius)
    {
        work.Spend((long)n * n * (2 + (bits >> 7)));
        Ball[] cosines = radius is null ? [.. Enumerable.Range(0, n + 1).Select(k => BallMath.CosPi(Ball.From(new Rational(k, n), bits)))] : Nodes(n);
        Ball[] corrections =
            [.. Enumerable.Range(1, radius is null ? 0 : n / 2).Select(i => Ball.From(Bernoulli.Number(2 * i) / Integers.Factorial(2 * i), bits))];
        Ball[] moments = [.. Enumerable.Range(0, (n / 2) + 1).Select(j => Moment(2 * j, radius, corrections) / (j == 0 || 2 * j == n ? 2 : 1))];
        var rule = new (Ball, Ball)[n + 1];
        for (int k = 0; 2 * k <= n; k++)
        {
            Ball weight = 0;
            for (int j = 0; 2 * j <= n; j++)
            {
                int turn = (int)(2L * j * k % (2 * n));
                weight += moments[j] * cosines[Math.Min(turn, (2 * n) - turn)];
            }

            weight = weight * (k == 0 ? 1 : 2) / n;
            (rule[k], rule[n - k]) = ((cosines[k], weight), (cosines[n - k], weight));
        }

        return rule;
    }

    private Ball[] Nodes(int n) => [.. (rules.TryGetValue(n, out var known) ? known : rules[n] = Rule(n, null)).Select(point => point.Node)];

    /// <summary>The integral of Chebyshev's polynomial of an even degree; for a sum, with Euler and Maclaurin's corrections, which end.</summary>
    private Ball Moment(int degree, Ball? radius, Ball[] corrections)
    {
        Ball moment = Ball.From(new Rational(2, 1 - ((long)degree * degree)), bits);
        if (radius is not { } size)
        {
            return moment;
        }

        // The derivative of order r at 1 is the product of (degree² - s²)/(2s + 1) over s below r.
        Ball step = 1 / size.WithPrecision(bits),
            derivative = step;
        moment += step;
        for (int s = 0; s < degree; s++)
        {
            derivative = derivative * step * (((long)degree * degree) - ((long)s * s)) / ((2 * s) + 1);
            moment += s % 2 == 0 ? 2 * corrections[s / 2] * derivative : 0;
        }

        return moment;
    }

    /// <summary>A range with a bound on the integral or the sum of the modulus over it.</summary>
    private sealed record Panel(BoundedFunction Function, Ball From, Ball? To, Ball Size, bool IsAnalytic, int Id)
    {
        public long Exponent { get; } = Size.IsFinite ? (Size.IsExactZero ? long.MinValue : Size.UpperExponent) : long.MaxValue;
    }
}
