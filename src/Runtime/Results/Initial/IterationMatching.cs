using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The free constant of an iteration. All its solutions near a limit are one expansion at n + τ, and the constant is τ or a base to the power τ.
/// </summary>
/// <param name="field">The field.</param>
/// <param name="map">The next value of the coordinate, as a function of its value X. The coordinate tends to an infinity.</param>
/// <param name="start">The first index.</param>
/// <param name="value">The coordinate at that index.</param>
/// <param name="model">The expansion of one solution: of the coordinate, or of its reciprocal if that tends to 0.</param>
/// <param name="growth">The base: the factor by which a step multiplies the model or its logarithm in the limit.</param>
internal sealed class IterationMatching(Field field, Element map, int start, Element value, Element model, Element growth) : Matching(field)
{
    /// <summary>The secant method gains a few bits a step on a logarithm far from its zero, and then doubles them.</summary>
    private const int MostSecants = 120;

    private readonly Truncations sums = new(field, model);
    private (int Steps, Ball Value) reached;

    public Element Map => map;

    public int Start => start;

    public Element Value => value;

    public Element Model => model;

    public Element Growth => growth;

    protected override int Nearest => IsSlow ? 64 : 4;

    private bool IsSlow => growth.Equals(Element.One);

    private PowerProduct Size => sums.First(1)[0].Monomial;

    private bool IsDoublyExponential =>
        Size.Factors.Any(factor => factor.Atom is Scale { Depth: < 0 } scale && scale.Logarithm.Atoms.Any(atom => atom is Scale { Depth: < 0 }));

    /// <summary>The coordinate after so many steps.</summary>
    public Ball After(int steps, int precision)
    {
        if (reached.Value.Precision != precision || reached.Steps > steps || reached.Steps == 0)
        {
            reached = (0, Field.Constants.Numerics.Evaluate(value, precision));
        }

        // Balls would grow by the same factor at each step, where the true errors do not.
        for (; reached.Steps < steps && reached.Value.IsFinite; reached.Steps++)
        {
            Ball next = new PointValue(Field, reached.Value.Center).Of(map);
            reached.Value = next.AccurateBits < precision / 2 ? Ball.Indeterminate : next.WithPrecision(precision);
        }

        return reached.Value;
    }

    protected override Ball[] Match(int point, int terms, int precision)
    {
        // Two terms double the digits of a fast iteration, and the terms of a slow one come with as many powers of the logarithm as their order.
        int steps = IsDoublyExponential ? (int)Math.Round(Math.Log(point, 2)) : point,
            count = IsSlow ? Orders(terms) : 2;
        Ball index = Ball.From(start + steps, precision),
            coordinate = After(steps, precision).Center;
        Ball target = Straightened(Scale.Compare(Size, PowerProduct.One) < 0 ? 1 / coordinate : coordinate);
        Ball Defect(Ball shift) => (Straightened(sums.At(index + shift, count, index)) - target).Center;

        (Ball before, Ball shift) = (Ball.From(1, precision), Ball.From(2, precision));
        Ball earlier = Defect(before);
        for (int i = 0; i < MostSecants && earlier.IsFinite; i++)
        {
            Ball defect = Defect(shift),
                next = defect.IsExactZero ? shift : (shift - (defect * (shift - before) / (defect - earlier))).Center;
            next = IsSlow && (index + next - ((index + shift) / 2)).Sign < 0 ? (((index + shift) / 2) - index).Center : next;
            (before, earlier, shift) = (shift, defect, next);
            if (shift.IsFinite && (shift - before).UpperExponent < Math.Max(0, shift.UpperExponent) - precision + 64)
            {
                shift = shift.Widen((shift - before).Abs().Upper);
                return [IsSlow ? shift : BallMath.Pow(Field.Constants.Numerics.Evaluate(growth, precision), shift)];
            }
        }

        // A point too near for the expansion gives a number that the next one does not confirm.
        return [coordinate.IsFinite ? Ball.From(-point, precision) : Ball.Indeterminate];
    }

    /// <summary>A function of the value that is about linear in the index.</summary>
    private Ball Straightened(Ball y) => IsDoublyExponential ? BallMath.Log(BallMath.Log(y.Abs()).Abs()) : BallMath.Log(y.Abs());

    /// <summary>The number of terms with the first so many powers of X.</summary>
    private int Orders(int orders)
    {
        for (int count = orders; ; count++)
        {
            List<(Element Coefficient, PowerProduct Monomial)> first = sums.First(count + 1);
            if (first.Count <= count || count >= orders * orders || first.Select(term => term.Monomial[Field.X]).Distinct().Count() > orders)
            {
                return count;
            }
        }
    }
}
