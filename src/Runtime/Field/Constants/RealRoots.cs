using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>The real roots of a squarefree polynomial over the constants, isolated by its Sturm sequence.</summary>
internal sealed class RealRoots
{
    private readonly Field field;
    private readonly List<Element[]> sturm;
    private readonly Rational bound = 1;

    public RealRoots(Field field, Element[] polynomial)
    {
        this.field = field;
        sturm = [polynomial, polynomial.Derivative()];
        while (sturm[^1].Length > 1)
        {
            sturm.Add(sturm[^2].DivRem(sturm[^1]).Remainder.Times(-1));
        }

        int below = Changes(p => field.Sign(p[^1]) * (p.Length % 2 == 0 ? -1 : 1));
        Count = below - Changes(p => field.Sign(p[^1]));
        while (Changes(-bound) - Changes(bound) < Count)
        {
            bound = bound * bound * 2;
        }
    }

    public int Count { get; }

    /// <summary>The value, to any number of bits, of the root with this index from 1.</summary>
    public Func<int, Ball> Enclosure(int index)
    {
        // The root lies in (low, high], and is the only one there once the counts differ by one.
        Rational low = -bound,
            high = bound;
        int target = Changes(low) - index;
        while (Changes(low) - Changes(high) > 1)
        {
            Bisect();
        }

        return bits =>
        {
            while (true)
            {
                field.Work.Spend(sturm[0].Length * (16 + (bits / 8)));
                int working = bits + 32 + (int)Integers.BitLength(bound.Numerator);
                Ball interval = Ball.Union(Ball.From(low, working), Ball.From(high, working));
                if (interval.Sign != 0 && interval.AccurateBits >= bits)
                {
                    return interval.WithPrecision(bits);
                }

                Ball middle = Ball.From(interval.Midpoint, 2 * working);
                Ball newton = middle - (Evaluate(sturm[0], middle) / Evaluate(sturm[1], interval));
                if (
                    newton.IsFinite
                    && 4 * newton.Radius < high - low
                    && newton.Midpoint - newton.Radius > low
                    && newton.Midpoint + newton.Radius <= high
                )
                {
                    // A wider lower end keeps the interval half open around the root.
                    Rational slack = newton.Radius.IsZero ? (high - low) / System.Numerics.BigInteger.Pow(2, working) : newton.Radius;
                    (low, high) = (Max(low, newton.Midpoint - (2 * slack)), newton.Midpoint + newton.Radius);
                }
                else
                {
                    Bisect();
                }
            }
        };

        void Bisect()
        {
            Rational middle = (low + high) / 2;
            (low, high) = Changes(middle) > target ? (middle, high) : (low, middle);
        }
    }

    private static Rational Max(Rational a, Rational b) => a > b ? a : b;

    private Ball Evaluate(Element[] p, Ball point) =>
        Enumerable
            .Reverse(p)
            .Aggregate(Ball.From(Rational.Zero, point.Precision), (sum, c) => (sum * point) + field.Constants.Numerics.Evaluate(c, point.Precision));

    private int Changes(Rational point) => Changes(p => field.Sign(p.Evaluate(point)));

    private int Changes(Func<Element[], int> sign)
    {
        field.Work.Spend(8L * sturm.Count * sturm.Count);
        int[] signs = [.. sturm.Select(sign).Where(value => value != 0)];
        return signs.Skip(1).Where((value, i) => value != signs[i]).Count();
    }
}
