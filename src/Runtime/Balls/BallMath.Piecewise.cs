namespace TransseriesDsl.Balls;

internal static partial class BallMath
{
    private const int MaxAccumulated = 1_000_000;

    public static Ball Abs(Ball x) => x.Abs();

    public static Ball Sign(Ball x) =>
        x.Sign != 0 || x.IsExactZero ? Ball.From(x.Sign, x.Precision) : Ball.From(0, x.Precision).Widen(x.IsFinite ? 1 : x);

    public static Ball Floor(Ball x)
    {
        Ball whole = x.NearestInteger();
        Ball rest = x - whole;
        return rest switch
        {
            { IsExactZero: true } => whole,
            { Sign: 0 } or { UpperExponent: > 0 } => (x - PowerOfTwo(-1)).Widen(PowerOfTwo(-1)),
            _ => rest.Sign > 0 ? whole : whole - 1,
        };
    }

    public static Ball Ceil(Ball x) => -Floor(-x);

    /// <summary>The remainder with the sign of the dividend.</summary>
    public static Ball Mod(Ball a, Ball b)
    {
        Ball rest = a.Abs() - (Floor((a / b).Abs()) * b.Abs());
        return a.Sign > 0 ? rest
            : a.Sign < 0 ? -rest
            : Ball.From(0, rest.Precision).Widen(rest.IsFinite ? a : rest);
    }

    /// <summary>The sum or the product of f(k) for k = first, first + 1, ..., last. It is undefined unless these steps reach last.</summary>
    public static Ball Accumulate(Func<Ball, Ball> f, Ball first, Ball last, bool isProduct)
    {
        Ball count = last - first + 1;
        if (!count.IsInteger() || count.Sign < 0)
        {
            return count.Sign < 0 || count.IsNoInteger() ? Ball.Undefined : Ball.Worse(count, count);
        }

        if (!count.IsInteger(MaxAccumulated, out int terms))
        {
            throw new TransseriesException(Failure.Limit, "a sum or a product has over 1,000,000 terms");
        }

        Ball total = Ball.From(isProduct ? 1 : 0, count.Precision);
        for (int k = 0; k < terms && total.IsFinite; k++)
        {
            Ball term = f(first.WithPrecision(count.Precision) + k);
            total = isProduct ? total * term : total + term;
        }

        return total;
    }

    public static Ball Max(Ball a, Ball b) => IfPositive(a - b, a, b);

    public static Ball Min(Ball a, Ball b) => IfPositive(a - b, b, a);

    /// <summary>The first value where the condition is positive, else the second. The other one may be undefined.</summary>
    public static Ball IfPositive(Ball condition, Ball a, Ball b) =>
        condition switch
        {
            { Sign: > 0 } => a,
            { Sign: < 0 } or { IsExactZero: true } => b,
            { IsFinite: true } => Ball.Union(a, b),
            _ => condition,
        };
}
