using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The torus on which a wave is a continuous function: one angle for each phase and each irrational part of its exponents.
/// The wave's values lie among those on the torus, so what holds on all of it holds for the wave.
/// </summary>
internal sealed class Torus
{
    private const int Bits = 48;

    /// <summary>With this many cells, a margin of a millionth is found for one angle, and of a hundredth for two.</summary>
    private const int MostCells = 6000;

    private readonly Field field;
    private readonly Element wave;
    private readonly List<(Atom Atom, PowerProduct Part, Denominator Divisor)> axes = [];
    private readonly List<Rational> units = [];

    public Torus(Field field, Element wave)
    {
        this.field = field;
        this.wave = wave;
        IEnumerable<Element> holders = field.Waves.Within(wave).OfType<WaveFunction>().Select(function => function.Argument).Prepend(wave);
        foreach ((PowerProduct product, _) in holders.SelectMany(holder => holder.Polynomials).SelectMany(polynomial => polynomial.Terms))
        {
            foreach ((int axis, Rational multiple) in product.Factors.Where(factor => factor.Atom is PhaseAtom).SelectMany(Coordinates))
            {
                units[axis] = Integers.Gcd(units[axis], multiple);
            }
        }
    }

    /// <summary>The axes on which a harmonic depends.</summary>
    public IEnumerable<int> AxesOf(PowerProduct harmonic) => harmonic.Factors.SelectMany(Coordinates).Select(coordinate => coordinate.Axis);

    /// <summary>Enclosures of the wave on cells that cover the torus, each of which passes a test; null if none such were found.</summary>
    public List<ComplexBall>? Cover(Func<ComplexBall, bool> passes)
    {
        List<ComplexBall> found = [];
        var pending = new Queue<(Rational Start, Rational Width)[]>();
        pending.Enqueue([.. axes.Select(_ => (Rational.Zero, (Rational)1))]);
        for (int count = 0; pending.Count > 0; count++)
        {
            (Rational Start, Rational Width)[] cell = pending.Dequeue();
            ComplexBall value = Enclose(cell);
            if (value.IsFinite && passes(value))
            {
                found.Add(value);
                continue;
            }

            int[] divisible = [.. Enumerable.Range(0, axes.Count).Where(axis => Extent(cell, axis).Sign > 0)];
            if (count > MostCells || divisible.Length == 0 || !passes(Enclose([.. cell.Select(side => (side.Start, Rational.Zero))])))
            {
                return null;
            }

            int widest = divisible.Aggregate((a, b) => cell[b].Width > cell[a].Width ? b : a);
            (Rational start, Rational width) = cell[widest];
            Rational half = Cycles.IsCycle(axes[widest].Atom) ? (width / units[widest] / 2).Floor() * units[widest] : width / 2;
            pending.Enqueue([.. cell.Select((side, axis) => axis == widest ? (start, half) : side)]);
            pending.Enqueue([.. cell.Select((side, axis) => axis == widest ? (start + half, width - half) : side)]);
        }

        return found;
    }

    /// <summary>The length of a cell's side, in turns. That of the cycle ends at its last residue class.</summary>
    private Rational Extent((Rational Start, Rational Width)[] cell, int axis) =>
        Cycles.IsCycle(axes[axis].Atom) && !cell[axis].Width.IsZero ? cell[axis].Width - units[axis] : cell[axis].Width;

    private ComplexBall Enclose((Rational Start, Rational Width)[] cell) =>
        new WaveValues(field, Bits, (atom, exponent) =>
        {
            Rational middle = 0,
                radius = 0;
            foreach ((int axis, Rational multiple) in Coordinates((atom, exponent)))
            {
                Rational times = multiple / units[axis],
                    half = Extent(cell, axis) / 2;
                (middle, radius) = (middle + (times * (cell[axis].Start + half)), radius + (times.Abs() * half));
            }

            return Ball.From(middle - middle.Floor(), Bits).Widen(Ball.From(radius, Bits)) * BallMath.Pi(Bits).Scale(1);
        }).Of(wave);

    private List<(int Axis, Rational Multiple)> Coordinates((Atom Atom, Exponent Exponent) power)
    {
        List<(int, Rational)> coordinates = [];
        Element exponent = power.Exponent.Value;
        foreach ((PowerProduct part, Rational multiple) in exponent.Numerator.Terms)
        {
            if (!axes.Contains((power.Atom, part, exponent.Denominator)))
            {
                axes.Add((power.Atom, part, exponent.Denominator));
                units.Add(Cycles.IsCycle(power.Atom) ? 1 : 0);
            }

            coordinates.Add((axes.IndexOf((power.Atom, part, exponent.Denominator)), multiple));
        }

        return coordinates;
    }
}
