using static TransseriesDsl.Balls.BallMath;

namespace TransseriesDsl.Balls;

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
}
