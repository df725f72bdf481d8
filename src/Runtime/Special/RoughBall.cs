using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Balls in which the kernels aim at no more than in double-doubles. That gives a <c>double</c> where the parameters are huge: their sums,
/// the saddle points and the logarithms need hundreds of bits, but no series has to be as long as that.
/// </summary>
internal readonly struct RoughBall(Enclosure ball) : IArithmetic<RoughBall>
{
    /// <summary>Those of a double-double, and a margin for the factor log(x) in the logarithm of Γ(x).</summary>
    private const int LeastBits = 128;

    /// <summary>Below 2^this, parameters leave a double-double enough bits, and its failure has another cause.</summary>
    private const int HugeBits = 24;

    private readonly Real<Enclosure> value = ball;

    public int Bits => SlopeStep.Bits;

    public bool CanExtend => false;

    public int Sign => value.Sign;

    public bool IsFinite => value.IsFinite;

    public bool IsExact => value.IsExact;

    public bool IsZero => value.IsZero;

    public bool IsInteger => value.IsInteger;

    public double Estimate => value.Estimate;

    public double Size => value.Size;

    public RoughBall Middle => new(value.Middle.Value);

    public RoughBall Spread => new(value.Spread.Value);

    public RoughBall Shortened => new(new(Inner.Value.WithPrecision(LeastBits + (int)Math.Max(0, Math.Min(Size, Inner.Value.Precision)))));

    private Enclosure Inner => value.Value;

    /// <summary>The value of a kernel whose last argument is its variable, if a double is wanted, some argument is huge and this gives it.</summary>
    public static Enclosure? Try(Func<Real<RoughBall>[], Real<RoughBall>> kernel, params Enclosure[] arguments)
    {
        Ball[] balls = Array.ConvertAll(arguments, static argument => argument.Value);
        if (SeriesAllowance.Current is not { } allowance || !Array.TrueForAll(balls, static ball => ball.IsFinite))
        {
            return null;
        }

        // A formula needs as many more bits for its other factors as the arguments are long, and its precision doubles. Past that it cancels.
        long above = Math.Max(0, balls.Max(static ball => ball.UpperExponent));
        long below = -balls.Take(balls.Length - 1).Min(static ball => ball.IsExactZero ? 0 : Math.Min(0, ball.UpperExponent));
        if (above + below is < HugeBits or > 4096 || balls.Max(static ball => ball.Precision) > (2 * (above + below)) + LeastBits + 32)
        {
            return null;
        }

        int bits = LeastBits + 16 + (int)(above + below);
        bool isHuge = balls.Take(balls.Length - 1).Any(static ball => ball.UpperExponent > HugeBits);
        return allowance.Once(kernel, balls, () =>
        {
            Real<RoughBall> result = kernel(Array.ConvertAll(balls, ball => new Real<RoughBall>(new(new(ball.WithPrecision(bits))))));
            bool hasFailed = result.Sign == 0 && !result.IsZero && !result.Value.Inner.Value.IsUndefined;
            if (hasFailed && isHuge && Array.TrueForAll(balls, static ball => ball.IsExact))
            {
                allowance.Curtail();
            }

            return SpecialKernels<RoughBall>.IsSharp(result, result) ? result.Value.Inner : (Enclosure?)null;
        });
    }

    public RoughBall From(double exact) => new(new(Ball.From(exact, LeastBits)));

    public RoughBall Extended(int bits) => this;

    public RoughBall Negated() => new(-Inner);

    public RoughBall Plus(in RoughBall other) => new(Inner + other.Inner);

    public RoughBall Times(in RoughBall other) => new(Inner * other.Inner);

    public RoughBall Over(in RoughBall other) => new(Inner / other.Inner);

    public RoughBall Widen(in RoughBall error) => new(value.Widen(error.value).Value);

    public RoughBall Apply(in RoughBall other, Func<Wide, Wide, Wide> inWide, Func<Enclosure, Enclosure, Enclosure> inBalls) =>
        new(inBalls(Inner, other.Inner));
}
