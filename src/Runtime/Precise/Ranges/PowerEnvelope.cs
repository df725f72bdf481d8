using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The functions of δ in (0, 1] that at each δ equal c*δ^p, for some c between Low and High and some p between Least and Most.
/// The exponents are doubles, rounded outwards, and may be infinite.
/// </summary>
internal readonly record struct PowerEnvelope(Ball Low, Ball High, double Least, double Most)
{
    /// <summary>Enough for the coefficient of a pure power to give its integral as a double.</summary>
    private const int Bits = 80;

    public static PowerEnvelope Unknown => Of(Ball.Indeterminate, 0);

    /// <summary>The exponent more sharply than doubles give it, if it is the same at every δ.</summary>
    public Ball? Power
    {
        get => Least == Most && !double.IsInfinity(Least) ? Ball.From(Least, Bits) : field;
        init;
    }

    public bool IsFinite => Low.IsFinite && High.IsFinite && Least <= Most;

    public bool IsZero => Low.IsExactZero && High.IsExactZero;

    public int Sign => Low.Sign == High.Sign ? Low.Sign : 0;

    /// <summary>The largest modulus of c.</summary>
    public Ball Size => Larger(Low.Abs(), High.Abs());

    /// <summary>All values, if the exponents are not negative.</summary>
    public Ball Values => Least < 0 ? Ball.Indeterminate : Most == 0 ? Ball.Union(Low, High) : Ball.Union(Smaller(Low, 0), Larger(High, 0));

    public static PowerEnvelope operator *(PowerEnvelope a, PowerEnvelope b) =>
        a.IsZero || b.IsZero
            ? Of(a.IsFinite && b.IsFinite ? 0 : Ball.Indeterminate, 1)
            : Hull([a.Low * b.Low, a.Low * b.High, a.High * b.Low, a.High * b.High], Plus(a.Least, b.Least, -1), Plus(a.Most, b.Most, 1))
                .WithPower(() => a.Power + b.Power);

    public static PowerEnvelope operator +(PowerEnvelope a, PowerEnvelope b)
    {
        if (!a.IsFinite || !b.IsFinite || a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : (b.IsZero ? a : Unknown);
        }

        // Let a be the one with the larger lower bound. If b is no larger than it anywhere, b only moves its coefficient.
        (a, b) = a.Most <= b.Most ? (a, b) : (b, a);
        if (a.Most <= b.Least || b.Most <= a.Least)
        {
            (a, b) = a.Most <= b.Least ? (a, b) : (b, a);
            bool isAlike = a.Least == b.Most;
            return Hull([a.Low + (isAlike ? b.Low : Smaller(b.Low, 0)), a.High + (isAlike ? b.High : Larger(b.High, 0))], a.Least, a.Most)
                .WithPower(() => a.Power);
        }

        double least = Math.Min(a.Least, b.Least);
        Ball size = a.Size + b.Size;
        return a.Sign != 0 && a.Sign == b.Sign ? Hull([a.Low, a.High, a.Sign * size], least, a.Most) : Hull([-size, size], least, least);
    }

    public static PowerEnvelope Of(Ball coefficient, double exponent) => Hull([coefficient], exponent, exponent);

    public static PowerEnvelope Hull(Ball[] values, double least, double most) =>
        Array.TrueForAll(values, value => value.IsFinite)
            ? new(
                values.Select(value => value.WithPrecision(Bits).Lower).Aggregate(Smaller),
                values.Select(value => value.WithPrecision(Bits).Upper).Aggregate(Larger),
                least,
                most
            )
            : new(Ball.Indeterminate, Ball.Indeterminate, 0, 0);

    /// <summary>A double on one side of a ball.</summary>
    public static double Round(Ball value, int side)
    {
        double nearest = (side > 0 ? value.Upper : value.Lower).ToDouble();
        return double.IsNaN(nearest - nearest) || (value - Ball.From(nearest, 53)).IsExactZero ? nearest : Nudge(nearest, side);
    }

    /// <summary>Whether the total with this threshold is proved to be infinite.</summary>
    public bool Diverges(double threshold) => Sign != 0 && Most <= threshold;

    /// <summary>
    /// Encloses an integral or a sum to which δ^p contributes between length/(p - threshold) and firstTerms more.
    /// Where the function keeps its sign, it has a lower bound too, which is as sharp as the function is near to a pure power.
    /// </summary>
    public Ball Total(double threshold, Ball length, int firstTerms)
    {
        Ball? power = Power;
        Ball Margin(double exponent) => (power ?? Ball.From(exponent, Bits)) - Ball.From(threshold, Bits);
        Ball margin = Margin(Math.Min(Least, 1e300));
        if (IsZero || margin.Sign <= 0)
        {
            return IsZero ? 0 : Ball.Indeterminate;
        }

        Ball most = Size * ((length / margin) + firstTerms);
        return Sign == 0
            ? Ball.From(0, Bits).Widen(most)
            : Sign * Ball.Union(double.IsInfinity(Most) ? 0 : Smaller(Low.Abs(), High.Abs()) * length / Margin(Most), most);
    }

    /// <summary>A real power. A base without a sign needs a positive integer, and keeps only its bound.</summary>
    public PowerEnvelope Pow(Ball exponent)
    {
        if (!IsFinite || exponent.Sign == 0 || (Sign <= 0 && !exponent.IsInteger()) || (Sign == 0 && exponent.Sign < 0))
        {
            return exponent.IsExactZero ? Of(1, 0) : Unknown;
        }

        double Scaled(double p, int side) => double.IsInfinity(p) ? p * exponent.Sign : Round(exponent * Ball.From(p, Bits), side);
        (double least, double most) = exponent.Sign > 0 ? (Scaled(Least, -1), Scaled(Most, 1)) : (Scaled(Most, -1), Scaled(Least, 1));
        Ball? power = Power;
        return Sign != 0
            ? Hull([BallMath.Pow(Low, exponent), BallMath.Pow(High, exponent)], least, most).WithPower(() => power * exponent)
            : Hull([-BallMath.Pow(Size, exponent), BallMath.Pow(Size, exponent)], least, least);
    }

    /// <summary>With L = log(1/δ), a large negative exponent is at most -c(1 + |p|L), so its exponential is below a power.</summary>
    public PowerEnvelope Exp()
    {
        if (Least >= 0)
        {
            return Hull([BallMath.Exp(Most == 0 ? Low : Smaller(Low, 0)), BallMath.Exp(Most == 0 ? High : Larger(High, 0))], 0, 0);
        }

        if (Sign == 0 || Most > 0)
        {
            return Unknown;
        }

        // A bound that is too small for a ball is replaced by a weaker one.
        Ball rate = Smaller(Smaller(Low.Abs(), High.Abs()), BallMath.PowerOfTwo(50));
        double exponent = Round(rate * Ball.From(Math.Min(-Most, 1e6), Bits), -1);
        return Sign < 0
            ? Hull([BallMath.Exp(-rate)], exponent, double.PositiveInfinity)
            : Hull([BallMath.Exp(rate)], double.NegativeInfinity, -exponent);
    }

    /// <summary>Where log c and -p*L have one sign, their sum is log c * (1 + |p/log c| L), which lies between two powers.</summary>
    public PowerEnvelope Log()
    {
        PowerEnvelope log = Sign > 0 ? Hull([BallMath.Log(Low), BallMath.Log(High)], 0, 0) : Unknown;
        if (!log.IsFinite || (Least == 0 && Most == 0))
        {
            return log;
        }

        double steepest = Math.Max(-Least, Most);
        return (log.Sign > 0 ? Most <= 0 : log.Sign < 0 && Least >= 0) && !double.IsInfinity(steepest)
            ? log with { Least = Round(-Ball.From(steepest, Bits) / Smaller(log.Low.Abs(), log.High.Abs()), -1) }
            : Unknown;
    }

    private PowerEnvelope WithPower(Func<Ball?> power) => Least == Most ? this : this with { Power = power() };

    private static double Nudge(double value, int side) => value + (side * ((Math.Abs(value) * 4e-16) + double.Epsilon));

    private static double Plus(double a, double b, int side) =>
        a + b is var sum && (double.IsInfinity(sum) || (sum - a == b && sum - b == a)) ? sum : Nudge(sum, side);

    private static Ball Smaller(Ball a, Ball b)
    {
        (a, b) = (a.Lower, b.Lower);
        return (a - b).Sign <= 0 ? a : b;
    }

    private static Ball Larger(Ball a, Ball b) => -Smaller(-a, -b);
}
