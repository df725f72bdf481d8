namespace TransseriesDsl.Balls;

internal static partial class BallMath
{
    public static Ball Abs(Ball x) => x.Abs();

    public static Ball Sign(Ball x) => x.Sign != 0 || x.IsExactZero ? Ball.From(x.Sign, x.Precision) : Ball.From(0, x.Precision).Widen(x.IsFinite ? 1 : x);

    public static Ball Floor(Ball x)
    {
        Ball whole = x.NearestInteger();
        Ball rest = x - whole;
        return rest.IsExactZero ? whole
            : rest.Sign == 0 || rest.UpperExponent > 0 ? (x - PowerOfTwo(-1)).Widen(PowerOfTwo(-1))
            : rest.Sign > 0 ? whole
            : whole - 1;
    }

    public static Ball Ceil(Ball x) => -Floor(-x);

    /// <summary>The remainder with the sign of the dividend.</summary>
    public static Ball Mod(Ball a, Ball b)
    {
        Ball rest = a.Abs() - (Floor((a / b).Abs()) * b.Abs());
        return a.Sign > 0 ? rest : a.Sign < 0 ? -rest : Ball.From(0, rest.Precision).Widen(rest.IsFinite ? a : rest);
    }

    public static Ball Max(Ball a, Ball b) => IfPositive(a - b, a, b);

    public static Ball Min(Ball a, Ball b) => IfPositive(a - b, b, a);

    /// <summary>The first value where the condition is positive, else the second. The other one may be undefined.</summary>
    public static Ball IfPositive(Ball condition, Ball a, Ball b) =>
        condition.Sign > 0 ? a : condition.Sign < 0 || condition.IsExactZero ? b : condition.IsFinite ? Ball.Union(a, b) : condition;
}
