using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>The numerical solution of p[0] y + p[1] Dy + ... = right from its values at a start, where D is the shift or the derivative.</summary>
internal abstract class Orbit(Field field, Element[] coefficients, Element right, Element start, Element[] values)
{
    private readonly List<(int Point, Ball[] State)> reached = [];

    public Field Field { get; } = field;

    public Element[] Coefficients { get; } = coefficients;

    public Element Right { get; } = right;

    public Element Start { get; } = start;

    /// <summary>y, Dy and so on at the start.</summary>
    public Element[] Values { get; } = values;

    public int Order => Values.Length;

    protected int Precision { get; private set; }

    /// <summary>y, Dy and so on at an integer above the start.</summary>
    public Ball[] At(int point, int precision)
    {
        if (precision != Precision)
        {
            Precision = precision;
            reached.Clear();
        }

        int before = reached.FindLastIndex(entry => entry.Point <= point);
        Ball[] state =
            before < 0
                ? Advance(Digits(Start), Array.ConvertAll(Values, Digits), point)
                : Advance(reached[before].Point, reached[before].State, point);
        reached.Insert(before + 1, (point, state));
        return state;
    }

    protected abstract Ball[] Advance(Ball from, Ball[] state, int to);

    protected Ball Digits(Element constant) => Field.Constants.Numerics.Evaluate(constant, Precision);

    /// <summary>The work of one operation with a short operand.</summary>
    protected void Spend(int operations) => Field.Work.Spend(operations * (2L + (Precision >> 9)));
}

/// <summary>Runs a recurrence in ball arithmetic. Its coefficients are regular from the start on, and the last has no zero there.</summary>
internal sealed class RecurrenceOrbit(Field field, Element[] coefficients, Element right, Element start, Element[] values)
    : Orbit(field, coefficients, right, start, values)
{
    /// <summary>
    /// A ball loses a few bits at each step, so only so many are taken in a row, and their matrices are multiplied in a balanced tree.
    /// </summary>
    private const int Run = 16;

    protected override Ball[] Advance(Ball from, Ball[] state, int to)
    {
        Func<int, Ball>[] p = Array.ConvertAll(Coefficients, Function);
        Func<int, Ball> right = Function(Right);
        return Apply(Transition((int)from.FloorOfMidpoint(), to), state, isAffine: true);

        // The images of the unit vectors under the homogeneous recurrence, and then that of zero under the whole.
        Ball[][] Transition(int first, int end)
        {
            if (end - first > Run)
            {
                Ball[][] later = Transition((first + end) / 2, end);
                return [.. Transition(first, (first + end) / 2).Select((column, j) => Apply(later, column, isAffine: j == Order))];
            }

            Ball[][] columns =
            [
                .. Enumerable.Range(0, Order + 1).Select(j => Enumerable.Range(0, Order).Select(i => Ball.From(i == j ? 1 : 0, Precision)).ToArray()),
            ];
            for (int n = first; n < end; n++)
            {
                Spend(Order * (Order + 1));
                Ball[] weights = [.. p.Select(coefficient => coefficient(n))];
                for (int j = 0; j < (Right.IsSyntacticZero ? Order : Order + 1); j++)
                {
                    Ball[] column = columns[j];
                    Ball sum = j == Order ? right(n) : 0;
                    for (int i = 0; i < Order; i++)
                    {
                        sum -= weights[i] * column[i];
                    }

                    Array.Copy(column, 1, column, 0, Order - 1);
                    column[^1] = sum / weights[Order];
                }
            }

            return columns;
        }
    }

    private Ball[] Apply(Ball[][] columns, Ball[] vector, bool isAffine)
    {
        Spend(Order * Order * (1 + (Precision >> 10)));
        return
        [
            .. vector.Select(
                (_, i) => Enumerable.Range(0, Order).Aggregate(isAffine ? columns[Order][i] : 0, (sum, j) => sum + (columns[j][i] * vector[j]))
            ),
        ];
    }

    private Func<int, Ball> Function(Element value)
    {
        if (Univariate.In(value, Field.X) is not { } polynomial || polynomial.Any(c => c.Level is not null))
        {
            return n => new PointValue(Field, Ball.From(n, Precision)).OfReal(value);
        }

        Ball[] descending = [.. Enumerable.Reverse(polynomial).Select(Digits)];
        return n =>
        {
            Spend(descending.Length + 2);
            return descending.Aggregate(Ball.From(0, Precision), (sum, c) => (sum * n) + c);
        };
    }
}

/// <summary>
/// Follows a differential equation with polynomial coefficients by Taylor's series. The steps keep midpoints only, since balls
/// would grow with every oscillation: the result is an estimate.
/// </summary>
internal sealed class DifferentialOrbit(Field field, Element[] coefficients, Element right, Element start, Element[] values)
    : Orbit(field, coefficients, right, start, values)
{
    /// <summary>A step changes a solution by about e^(2^this) at most, which the guard bits absorb.</summary>
    private const int RateBits = 4;

    /// <summary>The bits that the rounding errors of all steps are taken to spoil.</summary>
    private const int GuardBits = 56;

    protected override Ball[] Advance(Ball from, Ball[] state, int to)
    {
        Ball[][] polynomials = [.. Coefficients.Append(Right).Select(p => Array.ConvertAll(Univariate.In(p, Field.X)!, Digits))];
        for (Ball x = from.WithPrecision(Precision).Center; (to - x).Sign > 0;)
        {
            Ball[][] local = Array.ConvertAll(polynomials, p => Shift(p, x));
            Ball step = Ball.From(1, Precision).Scale(StepExponent(local));
            bool isLast = (to - x - step).Sign <= 0;
            state = Step(local, state, isLast ? (to - x).Center : step);
            x = isLast ? to : (x + step).Center;
        }

        return Array.ConvertAll(state, y => y.Center.Widen(y.Center.Abs().Scale(GuardBits - Precision)));
    }

    private static Ball[] Shift(Ball[] polynomial, Ball x)
    {
        Ball[] shifted = [.. polynomial];
        for (int i = 0; i < shifted.Length; i++)
        {
            for (int j = shifted.Length - 2; j >= i; j--)
            {
                shifted[j] = (shifted[j] + (shifted[j + 1] * x)).Center;
            }
        }

        return shifted;
    }

    private static Ball TimesFalling(Ball value, int top, int count) =>
        Enumerable.Range(0, count).Aggregate(value, (product, i) => product * (top - i));

    /// <summary>By Fujiwara's bound on roots, a step stays within half of the distance to the nearest singular point.</summary>
    private long StepExponent(Ball[][] local)
    {
        long exponent = 30;
        for (int i = 0; i <= Order; i++)
        {
            for (int k = i == Order ? 1 : 0; k < local[i].Length; k++)
            {
                if (!local[i][k].IsExactZero)
                {
                    double room = (RateBits * (Order - i)) - (i == Order ? 2 * k : 0) - (local[i][k] / local[Order][0]).UpperExponent;
                    exponent = Math.Min(exponent, (long)Math.Floor(room / (Order - i + k)));
                }
            }
        }

        return exponent;
    }

    /// <summary>With b[m] the term of degree m at the end of the step, the coefficient of degree m in the equation gives b[m + order].</summary>
    private Ball[] Step(Ball[][] local, Ball[] state, Ball step)
    {
        Ball Power(int exponent) => BallMath.Pow(step, new System.Numerics.BigInteger(exponent));
        Ball[][] q = [.. local.Select((p, i) => p.Select((c, k) => (c * Power(k + Order - (i > Order ? 0 : i))).Center).ToArray())];
        List<Ball> b = [.. state.Select((y, i) => (y * Power(i) / TimesFalling(1, i, i)).Center)];
        int memory = Order + q.Max(p => p.Length);
        long largest = b.Where(term => !term.IsExactZero).Select(term => term.UpperExponent).DefaultIfEmpty(-Ball.MaxExponent).Max();
        for (int m = 0, negligible = 0; negligible < memory; m++)
        {
            Spend(4 * q.Sum(p => p.Length));
            Ball sum = m < q[^1].Length ? q[^1][m] : Ball.From(0, Precision);
            for (int i = 0; i <= Order; i++)
            {
                for (int k = i == Order ? 1 : 0; k < q[i].Length && k <= m; k++)
                {
                    sum -= TimesFalling(q[i][k], m - k + i, i) * b[m - k + i];
                }
            }

            Ball next = (sum / TimesFalling(q[Order][0], m + Order, Order)).Center;
            b.Add(next);
            largest = next.IsExactZero ? largest : Math.Max(largest, next.UpperExponent);
            negligible = next.IsExactZero || next.UpperExponent < largest - Precision ? negligible + 1 : 0;
        }

        return [.. Enumerable.Range(0, Order).Select(i => b.Select((term, m) => TimesFalling(term, m, i)).Aggregate((s, t) => s + t) / Power(i))];
    }
}
