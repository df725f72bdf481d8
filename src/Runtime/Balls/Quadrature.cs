namespace TransseriesDsl.Balls;

/// <summary>A function on a part of a range, with what bounds it.</summary>
/// <param name="Value">Its value at a ball.</param>
/// <param name="OnDisc">A bound on its modulus in a complex disc, given the centre and the radius; not finite unless it is analytic there.</param>
internal sealed record BoundedFunction(Func<Ball, Ball> Value, Func<Ball, Ball, Ball> OnDisc)
{
    /// <summary>Encloses its integral from zero to a point.</summary>
    public Func<Ball, Ball>? NearZero { get; init; }

    /// <summary>Encloses its integral or its sum from a point on.</summary>
    public Func<Ball, Ball>? Beyond { get; init; }

    /// <summary>The same function in a quicker arithmetic, which is tried first.</summary>
    public IQuickFunction? Quick { get; init; }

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
    private static readonly (Ball Reach, double BitsPerNode) WideDisc = (3, 2.5);

    /// <summary>
    /// Where nodes are cheap, 9/4 times the radius does better: an octave then keeps clear of a singular end. Here ρ is above 4.26,
    /// and from the degree 8 on, what a node gains beyond 2 bits covers the factor 4/(ρ - 1).
    /// </summary>
    private static readonly (Ball Reach, double BitsPerNode) NarrowDisc = (Ball.Exact(9, -2, 0), 2);

    /// <summary>Degrees are multiples of this, so that few rules are computed.</summary>
    private const int DegreeStep = 8;

    /// <summary>So many panels mean a singularity on the path, a tail that oscillates, or a bound that is of no use.</summary>
    private const int MostPanels = 20_000;

    /// <summary>With so many octaves between them, the bounds at an end cost less than the panels do.</summary>
    private const int LongestStride = 64;

    /// <summary>The range of doubles. Further out a search is likely to fail, and strides would only take it to dearer arguments.</summary>
    private const int MostOctavesInStrides = 2048;

    private readonly Dictionary<int, (Ball Node, Ball Weight)[]> rules = [];
    private readonly SortedSet<Panel> pending = new(Comparer<Panel>.Create((a, b) => (a.Exponent, -a.Id).CompareTo((b.Exponent, -b.Id))));
    private int panels;

    /// <summary>Adds the range between two exact ends; the upper one is infinite if missing.</summary>
    public void Add(BoundedFunction f, Ball from, Ball? to) => pending.Add(Bounded(f, from, to));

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
            largest = scale is null && panel.Estimate.AccurateBits > 1 ? Math.Max(largest, panel.Estimate.UpperExponent) : largest;
            if (panel.Exponent < largest - accuracy - DegreeStep)
            {
                total += panel.Estimate;
            }
            else if (Evaluate(panel, accuracy, largest, isFixed: scale is not null) is { } part)
            {
                total += part;
                largest = scale is null && part.Sign != 0 ? Math.Max(largest, part.UpperExponent) : largest;
            }
            else if (!Halve(panel, largest - accuracy - DegreeStep))
            {
                total = panels < MostPanels && panel.Estimate.IsFinite ? total + panel.Estimate : Ball.Indeterminate;
            }
        }

        return total;
    }

    private static (Ball Reach, double BitsPerNode) DiscOf(BoundedFunction f) => f.Quick is null ? WideDisc : NarrowDisc;

    private static Ball AboutZero(Ball size) => default(Ball).Widen(size);

    /// <summary>Sums and differences of the ends of panels stay exact, however far out those lie.</summary>
    private Ball Exact(Ball end) => end.WithPrecision(bits + (int)(isSum && !end.IsExactZero ? Math.Max(0, end.UpperExponent) : 0));

    private (Ball Centre, Ball Radius) Middle(Ball from, Ball to) => ((Exact(from) + Exact(to)).Scale(-1), (Exact(to) - Exact(from)).Scale(-1));

    /// <summary>A sum of fewer terms than an interpolant has nodes is added up.</summary>
    private bool IsShort(Ball from, Ball to) => isSum && (Exact(to) - from).ToDouble() < bits / 2;

    private Panel Bounded(BoundedFunction f, Ball from, Ball? to)
    {
        if (to is not { } end)
        {
            return new Panel(f, from, to, from.Sign > 0 ? f.Beyond!(from) : Ball.Indeterminate, Ball.Indeterminate, panels++);
        }

        (Ball centre, Ball radius) = Middle(from, end);
        Ball length = (end - from) + (isSum ? 1 : 0),
            reach = DiscOf(f).Reach * radius;
        Ball onDisc = IsShort(from, end) ? Ball.Indeterminate : (f.Quick?.OnDisc(centre, reach) ?? f.OnDisc(centre, reach)).Abs() * length;

        // At a kink or a singular end the function may still be bounded on the line, and where it is steep that bound is far lower.
        Ball part = onDisc.IsFinite || f.NearZero is null || !from.IsExactZero ? AboutZero(onDisc) : f.NearZero(end);
        if (f.Quick?.OnLine(centre, radius) * length is { IsFinite: true } onLine && onLine.UpperExponent < part.Error.UpperExponent)
        {
            part = AboutZero(onLine);
        }

        part = part.IsFinite || radius.IsExactZero ? part : AboutZero(f.Value(centre.Widen(radius)) * length);
        return new Panel(f, from, to, part, onDisc, panels++);
    }

    /// <summary>Cuts a panel in two, or takes octaves off one that reaches a singular end or infinity.</summary>
    /// <param name="panel">The panel.</param>
    /// <param name="negligible">The exponent below which a panel needs no more than its bound.</param>
    private bool Halve(Panel panel, long negligible)
    {
        Ball middle = panel.To is { } to ? Middle(panel.From, to).Centre : Further(panel.From);
        Ball width = (panel.To ?? middle) - panel.From;
        if (panels >= MostPanels || !middle.IsExact || width.UpperExponent < panel.Function.Resolution)
        {
            return false;
        }

        bool isOpen = panel.To is null || (panel.From.IsExactZero && !panel.IsAnalytic && panel.Function.NearZero is not null);
        if (isOpen && panel.Octaves < MostOctavesInStrides && Stride(panel, negligible))
        {
            return true;
        }

        middle = isSum ? BallMath.Floor(middle) : middle;
        (Panel left, Panel right) = (Bounded(panel.Function, panel.From, middle), Bounded(panel.Function, After(middle), panel.To));
        int octaves = isOpen ? panel.Octaves + 1 : 0;
        pending.Add(panel.To is null ? left : left with { Octaves = octaves });
        pending.Add(panel.To is null ? right with { Octaves = octaves } : right);
        return true;
    }

    /// <summary>
    /// Takes as many octaves off an open panel as it has lost so far, or else the most that leave it open and worth cutting again.
    /// A bound that holds all the way to an end is dear, so this saves most of them where the function falls like a power.
    /// </summary>
    private bool Stride(Panel panel, long negligible)
    {
        BoundedFunction f = panel.Function;
        for (int count = Math.Min(panel.Octaves, LongestStride); count > 2; count /= 2)
        {
            Ball[] cuts = [panel.To ?? panel.From, .. new Ball[count]];
            for (int i = 0; i < count; i++)
            {
                cuts[i + 1] = panel.To is null ? After(Further(cuts[i])) : cuts[i].Scale(-1);
            }

            if (!cuts[count].IsExact || cuts[count].UpperExponent < f.Resolution)
            {
                continue;
            }

            Panel open = panel.To is null ? Bounded(f, cuts[count], null) : Bounded(f, 0, cuts[count]);
            if (!open.IsAnalytic && (!open.Estimate.IsFinite || open.Exponent >= Math.Max(negligible, panel.Exponent - (long)bits)))
            {
                pending.Add(open with { Octaves = panel.Octaves + count });
                for (int i = 0; i < count; i++)
                {
                    Add(f, cuts[panel.To is null ? i : i + 1], panel.To is not null ? cuts[i] : Further(cuts[i]));
                }

                return true;
            }
        }

        return false;
    }

    /// <summary>The end of the first panel of a tail.</summary>
    private Ball Further(Ball from) => Exact(from.Abs()).Scale(1) + (isSum ? bits : 0);

    /// <summary>Where the panel after an end starts.</summary>
    private Ball After(Ball end) => isSum ? Exact(end) + 1 : end;

    /// <summary>The panel's part, or null if it must be halved first.</summary>
    private Ball? Evaluate(Panel panel, int accuracy, long largest, bool isFixed)
    {
        if (panel.To is not { } to)
        {
            return null;
        }

        (Func<Ball, Ball> f, IQuickFunction? quick) = (panel.Function.Value, panel.Function.Quick);
        long scale = largest;
        Ball? IfSharp(Ball? part) =>
            part is { IsFinite: true } value
            && value.Error.UpperExponent <= (isFixed ? scale : Math.Max(scale, value.UpperExponent)) - accuracy
                ? part
                : null;

        if (IsShort(panel.From, to))
        {
            return IfSharp(quick?.Sum(panel.From, (int)(Exact(to) - panel.From).ToDouble() + 1))
                ?? BallMath.Accumulate(f, Exact(panel.From), Exact(to), isProduct: false);
        }

        (Ball centre, Ball radius) = Middle(panel.From, to);
        Ball sample = isSum ? BallMath.Floor(centre) : centre;
        Ball middle = (quick?.OnLine(sample, 0) is { Sign: not 0 } rough ? rough : f(sample)) * radius;
        if (middle.IsUndefined && !isSum && f(centre + (radius / 3)).IsUndefined)
        {
            return middle;
        }

        scale = isFixed || middle.Sign == 0 ? largest : Math.Max(largest, middle.UpperExponent);
        double bitsPerNode = DiscOf(panel.Function).BitsPerNode,
            needed = (panel.OnDisc.UpperExponent - (double)scale + accuracy + DegreeStep) / bitsPerNode;
        if (!panel.IsAnalytic || needed > bits / 2)
        {
            return null;
        }

        int degree = DegreeStep * (1 + ((int)Math.Max(0, needed) / DegreeStep));
        Ball sum = IfSharp(quick?.Interpolate(centre, radius, degree, isSum)) ?? Interpolate(f, centre, radius, degree);
        return sum.Widen(panel.OnDisc.Scale(-(long)(degree * bitsPerNode)));
    }

    private Ball Interpolate(Func<Ball, Ball> f, Ball centre, Ball radius, int degree)
    {
        (Ball Node, Ball Weight)[] rule = isSum
            ? Rule(degree, radius)
            : rules.TryGetValue(degree, out var known) ? known : rules[degree] = Rule(degree, null);
        return radius * rule.Aggregate((Ball)0, (partial, point) => partial + (point.Weight * f(centre + (radius * point.Node))));
    }

    /// <summary>
    /// The nodes cos(kπ/n) for an even degree n, and the weights that integrate their interpolant, or sum it over a panel of a given radius.
    /// </summary>
    public (Ball Node, Ball Weight)[] Rule(int n, Ball? radius)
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

    /// <summary>A range with a first enclosure of the integral or the sum over it, and a bound from its disc if it is analytic there.</summary>
    private sealed record Panel(BoundedFunction Function, Ball From, Ball? To, Ball Estimate, Ball OnDisc, int Id)
    {
        /// <summary>How many octaves it has lost, if it reaches a singular end or infinity.</summary>
        public int Octaves { get; init; }

        public bool IsAnalytic => OnDisc.IsFinite;

        /// <summary>That of the error of the enclosure.</summary>
        public long Exponent { get; } = Estimate.IsFinite ? (Estimate.IsExact ? long.MinValue : Estimate.Error.UpperExponent) : long.MaxValue;
    }
}
