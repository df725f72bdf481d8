namespace TransseriesDsl.Balls;

/// <summary>One real solution y(x) of F(x, y) = 0, followed by interval Newton steps. It remembers the points that it has proved.</summary>
/// <param name="equation">Gives F and its derivatives in y and in x.</param>
/// <param name="bits">The precision of results.</param>
internal sealed class Branch(Func<Ball, Ball, Ball[]> equation, int bits)
{
    /// <summary>Below this precision a dead end may only need more bits.</summary>
    public const int GiveUpBits = 1000;

    private const int MaxSteps = 20_000;

    private readonly List<(double Key, Ball X, Ball Y)> trail = [];

    // The way is found with fewer bits than the result has.
    private readonly int coarse = Math.Min(bits, 128 + (bits / 8));

    /// <summary>The solution through a point: y holds its value at the start.</summary>
    public Ball Through(Ball start, Ball y, Ball x)
    {
        if (!x.IsFinite || !y.IsFinite)
        {
            return Ball.Worse(x, y);
        }

        return trail.Count > 0 || Remember(start, Near(start, y)) ? Follow(x) : Ball.Indeterminate;
    }

    /// <summary>
    /// The solution with an asymptotic expansion. The way starts at a point where, as at two more points further out,
    /// the equation has exactly one root within the reach of the expansion.
    /// </summary>
    /// <param name="expansion">The first terms, widened by the next ones.</param>
    /// <param name="at">The point of the expansion, or null at infinity.</param>
    /// <param name="side">The sign of the infinity, or of x - at.</param>
    /// <param name="x">The argument.</param>
    public Ball Along(Func<Ball, Ball> expansion, Ball? at, int side, Ball x)
    {
        if (!x.IsFinite || side == 0)
        {
            return (x - at.GetValueOrDefault()).IsExactZero ? Ball.Undefined : Ball.Worse(x, x);
        }

        if (trail.Count > 0 && (x - trail[0].X).Sign == (at is null ? -side : side))
        {
            return Follow(x);
        }

        bool isOutside = at is null && ((x * side) - 1).Sign <= 0;
        bool isUndefined = true;
        for (int scale = 0; scale < 5000; scale += 1 + (scale / 2))
        {
            Ball y = Seeded(scale);
            isUndefined &= y.IsUndefined;
            if (y.IsFinite && Seeded(scale + 1).IsFinite && Seeded(scale + 2).IsFinite)
            {
                return scale == 0 && !isOutside ? Finish(x, y)
                    : Remember(Point(scale), y) ? Follow(x)
                    : y;
            }
        }

        return isUndefined ? Ball.Undefined : Ball.Indeterminate;

        Ball Point(int scale) => at is { } point ? point + (x - point).Scale(-scale) : (isOutside ? side : x).Scale(scale);

        Ball Seeded(int scale)
        {
            Ball t = Point(scale),
                y = expansion(t.WithPrecision(coarse));
            return y.AccurateBits >= 8 ? Near(t, y) : Ball.Worse(y, y);
        }
    }

    private static bool IsWithin(Ball offset, Ball reach) => offset.IsExactZero || (reach - offset.Abs()).Sign > 0;

    private static Ball Inside(Ball y, Ball center, Ball reach) => IsWithin(y - center, reach) ? y : Ball.Indeterminate;

    // The fraction with the smallest denominator in a ball, if that is small.
    private static Ball Simplest(Ball y, int size)
    {
        Ball p0 = 0,
            p1 = 1,
            q0 = 1,
            q1 = 0;
        while (q1.UpperExponent < size && y.IsFinite)
        {
            Ball whole = y.NearestInteger();
            (p0, p1, q0, q1) = (p1, (whole * p1) + p0, q1, (whole * q1) + q0);
            if ((y - whole).Sign == 0)
            {
                return p1 / q1;
            }

            y = 1 / (y - whole);
        }

        return Ball.Indeterminate;
    }

    private Ball[] At(Ball x, Ball y, int precision) => equation(x.WithPrecision(precision), y.WithPrecision(precision));

    private bool Remember(Ball x, Ball y)
    {
        if (y.IsFinite)
        {
            trail.Add((x.ToDouble(), x, y));
        }

        return y.IsFinite;
    }

    // The only root in a few times the ball.
    private Ball Near(Ball x, Ball y)
    {
        Ball[] f = At(x, y.Center, coarse);
        Ball reach = y.Error.Scale(3).Widen((f[0] / f[1]).Error.Scale(3)).Widen(y.Scale(8 - coarse)).Upper;
        return IsWithin(f[0] / At(x, y.Center.Widen(reach), coarse)[1], reach) ? Inside(Newton(x, y, coarse), y.Center, reach) : Ball.Indeterminate;
    }

    // A narrow ball with a proved root, found from a guess.
    private Ball Newton(Ball x, Ball y, int precision)
    {
        for (int count = 0; ; count++)
        {
            y = y.WithPrecision(precision).Center;
            Ball[] f = At(x, y, precision);
            Ball step = f[0] / f[1];
            if (step.Sign == 0 || step.UpperExponent < y.UpperExponent - (precision / 2) - 16 || count == 30)
            {
                Ball reach = step.Abs().Upper.Scale(1);
                step = f[0] / At(x, y.Widen(reach), precision)[1];
                return IsWithin(step, reach) ? y - step : Ball.Indeterminate;
            }

            y -= step;
        }
    }

    // From a coarse ball with a root to a fine one, or to the root itself if it is a simple fraction.
    private Ball Finish(Ball x, Ball y)
    {
        Ball box = y.Widen(y.Error.Scale(2)).Widen(y.Scale(8 - coarse)).WithPrecision(bits);
        if (At(x, box, coarse)[1].Sign == 0)
        {
            return y.WithPrecision(bits);
        }

        Ball reach = box.Error.Bound.ToBall(),
            simple = y.Sign == 0 ? Ball.From(0, bits) : Simplest(y.WithPrecision(bits), coarse / 4);
        if (IsWithin(simple - box.Center, reach) && At(x, simple, bits)[0].IsExactZero)
        {
            return simple;
        }

        Ball fine = Inside(Newton(x, y, bits), box.Center, reach);
        return fine.IsFinite ? fine : y.WithPrecision(bits);
    }

    private Ball Follow(Ball x)
    {
        if (At(x, Ball.Indeterminate, coarse)[0].IsUndefined)
        {
            return Ball.Undefined;
        }

        double key = x.ToDouble();
        var nearest = trail[0];
        foreach (var point in trail)
        {
            nearest = Math.Abs(point.Key - key) < Math.Abs(nearest.Key - key) ? point : nearest;
        }

        (_, Ball t, Ball y) = nearest;
        Ball step = (t.Abs().Upper + 1).Center.WithPrecision(coarse).Center,
            lastReach = 0;
        for (int failures = 1; trail.Count < MaxSteps && failures < coarse + 200; failures++)
        {
            Ball rest = x - t;
            int direction = rest.Center.Sign;
            bool isLast = rest.Sign == 0 || (step - rest.Abs()).Sign >= 0;
            Ball next = isLast ? x : (t.Center.WithPrecision(coarse) + (step * direction)).Center;

            // For every x of the step, the box around y holds exactly one root.
            Ball span = Ball.Union(t, next),
                center = y.Center;
            Ball[] f = At(t, center, coarse);
            Ball drift = f[0] + (At(span, center, coarse)[2] * (span - t));
            Ball reach = (drift / f[1]).Scale(1).Widen(y.Error.Scale(2)).Widen(y.Scale(8 - coarse)).Abs().Upper;
            Ball root = IsWithin(drift / At(span, center.Widen(reach), coarse)[1], reach)
                ? Inside(Newton(next, y, coarse), center, reach)
                : Ball.Indeterminate;
            if (root.IsFinite && isLast)
            {
                return Finish(x, root);
            }

            if (Remember(next, root))
            {
                (t, y, step, lastReach, failures) = (next, root, step.Scale(1), reach, 0);
            }
            else if (Folds(t, y, (lastReach.IsExactZero ? reach : lastReach).Scale(5), x))
            {
                return Ball.Undefined;
            }
            else if (rest.Sign == 0 || step.UpperExponent < t.UpperExponent - (coarse / 2))
            {
                break;
            }
            else
            {
                step = (isLast ? rest.Abs().Center : step).Scale(-1 - (failures / 16));
            }
        }

        // More bits help if the argument is just short of the obstacle.
        bool isBeyond = bits > GiveUpBits / 4 && (x - t).Least > step.Scale(coarse / 4).Bound && !lastReach.IsExactZero;
        return bits < GiveUpBits && trail.Count < MaxSteps && !isBeyond
            ? Ball.Indeterminate
            : throw new TransseriesException(Failure.Undefined, $"the solution cannot be followed past {(ComplexBall)t}, where it may be singular");
    }

    // Whether the curve turns back before x: it can leave a box neither by the top, nor by the bottom, nor by the far side.
    private bool Folds(Ball t, Ball y, Ball reach, Ball x)
    {
        Ball center = y.Center,
            box = center.Widen(reach);
        int sign = At(t, center - reach, coarse)[0].Sign,
            direction = (x - t).Sign;
        if (sign == 0 || sign != At(t, center + reach, coarse)[0].Sign || !IsWithin(y.Error, reach))
        {
            return false;
        }

        Ball[] f = At(t, box, coarse);
        Ball end = (t + ((f[1] * reach / f[2]).Abs().Upper * (2 * direction))).Center;
        return (x - end).Sign == direction
            && (end - t).Sign == direction
            && At(Ball.Union(t, end), box, coarse)[2].Sign * direction == sign
            && (At(end, center, coarse)[0] + (At(end, box, coarse)[1] * box.Error)).Sign == sign;
    }
}
