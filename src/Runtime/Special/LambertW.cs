using TransseriesDsl.Balls;
using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.CompilerServices;

// Lambert's function.
public readonly partial struct Enclosure
{
    /// <summary>The function <c>lambertw</c>.</summary>
    public Enclosure LambertW() => new(SpecialMath.ScaledLambertW(scaled));

    /// <summary>The function <c>lambertw</c> on the branch -1, which is the only value that the argument may have.</summary>
    public Enclosure LowerLambertW(Enclosure branch) =>
        (branch.Value + 1).IsExactZero ? Monotone(static v => SpecialKernels<Enclosure>.LowerLambertW(v[0])) : new(Ball.Undefined);
}

public readonly partial struct Wide
{
    /// <summary>The principal branch of Lambert's W.</summary>
    public static Wide LambertW(Wide a)
    {
        if (!a.IsFinite || a.IsZero)
        {
            return a.hi < 0 ? Sqrt(a) : a;
        }

        // Newton's method on w + log(w/a) = 0, which cannot overflow.
        Wide w = Log1p(a);

        // W(a) = a - a^2 + ..., and a^2 is negligible here.
        if (a.Bound < 1e-40)
        {
            return a.AddError(2 * a * a);
        }

        // Towards the branch point, the series in p. Its next term is 43 p^4/540, and below 1e-6 Newton's method does no better.
        if (a.ToDouble() < -0.25)
        {
            Wide p = Sqrt(2 * (1 + (a * Exp(1))));
            w = -1 + (p * (1 - (p / 3) + (p * p * 11 / 72)));
            if (!p.IsFinite || p.Bound < 1e-6)
            {
                return w.AddError(p * p * p * p);
            }
        }

        Wide step = 1;
        for (int k = 0; k < 12 && step.HasSign; k++)
        {
            w = w.Middle;
            step = (w + Log(w / a)) * w / (1 + w);
            w -= step;
        }

        // Over so short a step the slope hardly changes, so the root is within that step again.
        return (1000 * step).Bound < Math.Min(Abs(w).Least, (1 + w).Least) ? w.AddError(step) : Unknown;
    }

    /// <summary>Lambert's W on the branch -1, which is the only value that the second argument may have.</summary>
    public static Wide LowerLambertW(Wide a, Wide branch) =>
        (branch + 1).IsZero ? Unusable(a) ?? SpecialKernels<Wide>.LowerLambertW(a).Value : double.NaN;
}

internal static partial class SpecialKernels<T>
{
    /// <summary>
    /// The zero of w + log(w/x) left of -1, where that is concave and rises. With t = -1 - log(-x), the start -1 - sqrt(2t) - t
    /// lies left of the zero, so Newton's method is monotone.
    /// </summary>
    public static Real<T> LowerLambertW(Real<T> x)
    {
        if (x.Sign >= 0)
        {
            return OffTheAxis(-x, atZero: Infinite(-1));
        }

        Real<T> t = -1 - (-x).Log();
        return t.Sign <= 0 ? OffTheAxis(t, atZero: -1) : Solve(w => w + 1 + t + (-w).Log(), static w => 1 + (1 / w), -1 - (2 * t).Sqrt() - t);
    }
}

internal static partial class SpecialMath
{
    /// <summary>The principal branch, from -1/e upwards.</summary>
    public static Ball LambertW(Ball x)
    {
        if (x.UpperExponent < -x.Precision - 4)
        {
            return x.Widen((x * x).Scale(1));
        }

        // Near the branch point the equation loses as many bits as the distance has zeros.
        Ball distance =
            x.Sign < 0 ? 1 + (x * E(x.Precision + 64))
            : x.IsFinite ? 1
            : x;
        if (distance.Sign <= 0)
        {
            return distance.Sign < 0 ? Ball.Undefined : Ball.Worse(x, x);
        }

        if (!x.IsExact && x.AccurateBits < 10 + Math.Max(0, -distance.UpperExponent))
        {
            return Ball.Union(LambertW(x.Lower), LambertW(x.Upper));
        }

        int extra = 16 + (int)Math.Max(0, -distance.UpperExponent) + SizeOf(Math.Max(0, x.UpperExponent));
        Ball start = x.Center.WithPrecision(32 + extra);
        Ball root = Sqrt(distance.Center.WithPrecision(start.Precision).Scale(1));
        Ball w =
            x.ToDouble() < -0.25 ? root - (root * root / 3) - 1
            : x.ToDouble() < 3 ? Log1p(start)
            : Log(start) - Log(Log(start));
        Ball step = 1;
        for (int bits = 32, count = 0; count < 60 && step.IsFinite; count++)
        {
            w = w.WithPrecision(bits + extra).Center;
            Ball residual = w - (x.WithPrecision(bits + extra) * Exp(-w));
            step = residual / (1 + w);
            if (step.Center.UpperExponent < Math.Min(0, w.UpperExponent) - ((bits + extra) / 2))
            {
                if (bits >= x.Precision)
                {
                    // An interval Newton step that lands inside its interval proves the root.
                    Ball reach = default(Ball).Widen(step.Scale(1)).WithPrecision(w.Precision);
                    Ball slope = Exp(reach) * (1 + w + reach);
                    step = residual / slope;
                    return slope.Sign > 0 && ((reach.Upper.Scale(-2) * 3) - step.Abs()).Sign > 0
                        ? (w - step).WithPrecision(x.Precision)
                        : Ball.Indeterminate;
                }

                bits = Math.Min(x.Precision, 2 * bits);
            }

            w -= step.Center;
        }

        return Ball.Indeterminate;
    }

    /// <summary>
    /// For a huge argument with the logarithm l, the root of w = l - log(w) lies between l/2 and l, and each iteration narrows that.
    /// </summary>
    public static Ball ScaledLambertW(ScaledBall x)
    {
        if (!x.IsHuge)
        {
            return LambertW(x.Value);
        }

        Ball log = x.Log(),
            w = Ball.Union(log, log.Scale(-1));
        for (int gained = 0; gained <= log.Precision && w.IsFinite; gained += WholeBits(log, log.Precision) - 4)
        {
            w = log - Log(w);
        }

        return w;
    }
}
