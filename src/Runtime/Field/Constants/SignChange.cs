using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Narrows the bracket of the only zero of a continuous function. The secant only proposes the next ends, and signs confirm them;
/// each success squares the factor that the next step tries to gain (Abbott's quadratic interval refinement).
/// </summary>
/// <param name="f">The value at an exact point, at the precision of that point.</param>
/// <param name="lower">The lower end.</param>
/// <param name="upper">The upper end, where the sign is the opposite one.</param>
/// <param name="work">The budget.</param>
internal sealed class SignChange(Func<Ball, Ball> f, Rational lower, Rational upper, Work work)
{
    private int gain = 2;
    private int guard = 64;
    private int signBelow;

    public Rational Lower { get; private set; } = lower;

    public Rational Upper { get; private set; } = upper;

    /// <summary>The zero, to within 2^-bits times the larger end of the bracket.</summary>
    public Ball Enclose(int bits)
    {
        while (Accuracy() is var accuracy && accuracy < bits)
        {
            Narrow(Math.Min(gain, bits - accuracy + 4), Math.Max(0, accuracy));
        }

        return Ball.Union(Ball.From(Lower, bits + 8), Ball.From(Upper, bits + 8));
    }

    private static long Size(Rational value) => Integers.BitLength(value.Abs().Numerator) - Integers.BitLength(value.Denominator);

    /// <summary>An end at zero is as far from the zero as can be, so such a bracket counts its absolute width.</summary>
    private int Accuracy() => (int)((Lower.Sign == Upper.Sign ? Size(Lower.Abs() + Upper.Abs()) : 0) - Size(Upper - Lower) - 2);

    private void Narrow(int step, int accuracy)
    {
        int bits = accuracy + step + guard;
        work.Spend(100 + bits);
        if (guard > ConstantNumerics.MaxBits)
        {
            throw new TransseriesException(Failure.Limit, "a zero cannot be told from the points around it");
        }

        (Ball left, Ball right) = (f(Ball.From(Lower, bits)), f(Ball.From(Upper, bits)));
        signBelow = signBelow != 0 ? signBelow : Math.Sign(left.Sign - right.Sign);
        Rational width = Upper - Lower,
            cell = width / ((Rational)2).Pow(step);
        Ball share = left / (left - right);
        Rational guess = Lower + (cell * (share.UpperExponent <= 1 ? share.FloorOfMidpoint(step) : System.Numerics.BigInteger.One << (step - 1)));
        Test(guess - (cell / 2), bits);
        Test(guess + (cell * 3 / 2), bits);
        if (Upper - Lower <= 2 * cell)
        {
            gain = 2 * step;
            return;
        }

        // Off the middle, where a zero with a short value may sit.
        gain = Math.Max(2, step / 2);
        Test(Lower + ((Upper - Lower) * new Rational(15, 32)), bits);
        guard *= Upper - Lower == width ? 2 : 1;
    }

    private void Test(Rational point, int bits)
    {
        int side = point > Lower && point < Upper ? f(Ball.From(point, bits)).Sign * signBelow : 0;
        (Lower, Upper) = (side > 0 ? point : Lower, side < 0 ? point : Upper);
    }
}
