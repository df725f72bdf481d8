namespace TransseriesDsl.CompilerServices;

// The functions that have no kernel of their own.
public readonly partial struct Enclosure
{
    /// <summary>A function that is given by a linear differential equation and its connections.</summary>
    /// <param name="layout">The counts of the data.</param>
    /// <param name="data">Their numbers, from the variable and the parameters.</param>
    /// <param name="arguments">The parameters, and then the variable or its two parts.</param>
    public static Enclosure Holonomic(int[] layout, Func<Enclosure, Enclosure[], Enclosure[]> data, params Enclosure[] arguments) =>
        Refined(v => HolonomicKernel<Enclosure>.Evaluate(layout, data, v), arguments);
}

public readonly partial struct Wide
{
    /// <inheritdoc cref="Enclosure.Holonomic"/>
    public static Wide Holonomic(int[] layout, Func<Wide, Wide[], Wide[]> data, params Wide[] arguments) =>
        Array.Exists(arguments, static argument => argument.IsNotReal) ? double.NaN
        : Array.Exists(arguments, static argument => argument.IsUnknown) ? Unknown
        : HolonomicKernel<Wide>.Evaluate(layout, data, Array.ConvertAll(arguments, static argument => new Real<Wide>(argument))).Value;
}

/// <summary>
/// The value of a function from its descriptor's data: by the local solutions of a connection where their series serve, and else by
/// continuation from a point at which they do. The choice of a way only ever decides how narrow the result is.
/// </summary>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
internal sealed class HolonomicKernel<T>
    where T : struct, IArithmetic<T>
{
    /// <summary>A series is summed up to this margin from the next singular point, where a term still gains 0.4 bits.</summary>
    private const double LeastMargin = 0.25;

    private readonly HolonomicData<T> data;
    private readonly bool wantsSlope;
    private readonly int bits;

    private HolonomicKernel(HolonomicData<T> data, bool wantsSlope, int bits) => (this.data, this.wantsSlope, this.bits) = (data, wantsSlope, bits);

    public static Real<T> Evaluate(int[] layout, Func<T, T[], T[]> numbers, Real<T>[] arguments)
    {
        (var result, int parity, int least, int most) = ((HolonomicResult)layout[0], layout[1], layout[2], layout[3]);
        (bool wantsSlope, bool isComplex) = ((result & HolonomicResult.Slope) != 0, result > HolonomicResult.Slope);
        Real<T>[] parameters = arguments.AsSpan(0, arguments.Length - (isComplex ? 2 : 1)).ToArray();
        Real<T> x = arguments[parameters.Length];
        bool isReflected = !isComplex && parity != 0 && x.Estimate < 0;
        x = isReflected ? -x : x;
        var data = new HolonomicData<T>(layout, numbers(x.Value, Array.ConvertAll(parameters, static parameter => parameter.Value)), x);
        var kernel = new HolonomicKernel<T>(data, wantsSlope, x.Bits);
        if (isComplex)
        {
            Rectangle<T> value = kernel.OffTheLine(new(x, arguments[^1]));
            return (result & HolonomicResult.RealPart) != 0 ? value.Re : value.Im;
        }

        if (!wantsSlope && kernel.Terminating() is { IsFinite: true } polynomial)
        {
            return isReflected ? parity * polynomial : polynomial;
        }

        // The ends are int.MinValue and int.MaxValue where there are none. A whole parameter may widen the domain.
        (Real<T> left, Real<T> right) = (least == int.MinValue ? 1 : x - least, most == int.MaxValue ? 1 : most - x);
        if (Array.Exists(data.Poles, static pole => pole.IsPoleOfGamma) || left.Sign < 0 || right.Sign < 0)
        {
            bool isGeneric = Array.TrueForAll(parameters, static parameter => parameter.SinPi().Sign != 0);
            return isGeneric || (left.Sign >= 0 && right.Sign >= 0 && !wantsSlope) ? Real<T>.NotReal : Real<T>.Unknown;
        }

        bool isInside = (left.Sign > 0 || left.IsZero || !x.IsFinite) && (right.Sign > 0 || right.IsZero || !x.IsFinite);
        Real<T> found = isInside ? kernel.OnTheLine(x) : Real<T>.Unknown;
        return isReflected && (parity < 0) != wantsSlope ? -found : found;
    }

    private static double ErrorOf(Real<T> value) => value.IsFinite ? value.Spread.Size : double.PositiveInfinity;

    /// <summary>The distance to a finite point, or the size of x; positive on the side of the connection.</summary>
    private static Real<T> Distance(HolonomicData<T>.Connection at, Real<T> x) =>
        at.Side * (at.Point == HolonomicData<T>.Infinity ? x : x - at.Point);

    private Real<T>? Terminating()
    {
        foreach ((Real<T> factor, Real<T> argument, Real<T>[] above, Real<T>[] below) in data.Polynomials)
        {
            // With a pole below, a transformed series that ends is another function, so only the defining one counts.
            bool isOther = !(factor - 1).IsZero && Array.Exists(below, static parameter => parameter.IsPoleOfGamma);
            if (!isOther && Array.Exists(above, static parameter => parameter.IsPoleOfGamma))
            {
                return factor * SpecialKernels<T>.Sum(above, [.. below, 1], argument);
            }
        }

        return null;
    }

    private Real<T> OnTheLine(Real<T> x)
    {
        if (!x.IsFinite)
        {
            return Limit(x.Sign);
        }

        (SolutionState<T>[]? states, Real<T> value) = AtPoint(x.Middle, wantsStates: !x.IsExact);
        if (x.IsExact)
        {
            return value;
        }

        value = states is null ? Real<T>.Unknown : Wanted([.. states.Select((state, i) => data.Equations[i].Widened(state, x))]).Re;

        // A wide interval may do better in the series themselves, and one around a singular point has no other way.
        foreach (HolonomicData<T>.Connection at in x.Spread.Size > -8 || !value.IsFinite ? data.Connections : [])
        {
            Real<T> direct = Reaches(at, x) ? Local(at, x).Value : Real<T>.Unknown;
            value = ErrorOf(direct) < ErrorOf(value) ? direct : value;
        }

        return value;
    }

    /// <summary>The principal value. On a cut it is that from above left of 0, and from below right of 1.</summary>
    private Rectangle<T> OffTheLine(Rectangle<T> z)
    {
        // All cuts lead outwards from 0 and 1. A rectangle that meets both sides of one has no narrow value.
        bool Clears(int point, int side) => (side * (z.Re - point)).Sign > 0 || !data.Equations[0].IsSingularAt(point);
        int side = z.Im.Sign != 0 ? z.Im.Sign : z.Re.Estimate > 1 ? -1 : 1;
        Real<T> half = z.Re.Constant(0.5);
        Rectangle<T> unknown = new(Real<T>.Unknown, Real<T>.Unknown), middle = z.Middle;
        if ((z.Im.Sign == 0 && !z.IsReal && !(Clears(0, 1) && Clears(1, -1))) || AtPoint(half, wantsStates: true).States is not { } states)
        {
            return unknown;
        }

        // The real part of a solution F is (F(z) + conj(F(conj z)))/2 off the line.
        Rectangle<T> sum = default;
        foreach (int turn in (int[])[1, -1])
        {
            Real<T> height = middle.Im.Least > 0.5 ? turn * middle.Im : turn * side * half;
            Rectangle<T>[] path = [half, new(half, turn * side * half), new(middle.Re, height), new(middle.Re, turn * middle.Im)];
            var ends = new SolutionState<T>[states.Length];
            for (int i = 0; i < ends.Length; i++)
            {
                SolutionState<T>? state = states[i];
                for (int k = 1; k < path.Length && state is { } known; k++)
                {
                    state = data.Equations[i].Continue(known, path[k - 1], path[k]);
                }

                if (state is not { } end)
                {
                    return unknown;
                }

                ends[i] = z.Re.IsExact && z.Im.IsExact ? end : data.Equations[i].Widened(end, new(z.Re, turn * z.Im));
            }

            Rectangle<T> value = Wanted(ends);
            sum += new Rectangle<T>(value.Re, turn * value.Im);
        }

        return sum * 0.5;
    }

    /// <summary>The value at an infinite double, where each term tends to zero or one of them outgrows all.</summary>
    private Real<T> Limit(int side)
    {
        HolonomicData<T>.Connection? at = Array.Find(data.Connections, at => at.Point == HolonomicData<T>.Infinity && at.Side == side);
        Real<T> limit = at is null || wantsSlope ? Real<T>.Unknown : at.Constant;
        foreach (HolonomicData<T>.Term term in at?.Terms ?? [])
        {
            bool vanishes = term.Growth.Re.Sign < 0 || (term.Growth.Re.IsZero && term.Exponent.Sign > 0);
            bool explodes = term.Growth.IsReal && term.Growth.Re.Sign > 0;
            limit += vanishes ? 0 : explodes ? term.Factor.Re / 0 : Real<T>.Unknown;
        }

        return limit;
    }

    /// <summary>Whether the line from a connection's point to x passes no singular point.</summary>
    private bool Reaches(HolonomicData<T>.Connection at, Real<T> x)
    {
        bool isFar = at.Point == HolonomicData<T>.Infinity;
        bool Passes(int point) =>
            (isFar ? (at.Side * (x - point)).Sign <= 0 : at.Side * (point - at.Point) > 0 && (at.Side * (point - x)).Sign <= 0)
            && Array.Exists(data.Equations, equation => equation.IsSingularAt(point));
        return (isFar || Distance(at, x).Sign >= 0) && !Passes(0) && !Passes(1);
    }

    /// <summary>At an exact point: the first way that keeps enough bits, or else the best.</summary>
    private (SolutionState<T>[]? States, Real<T> Value) AtPoint(Real<T> x, bool wantsStates)
    {
        (SolutionState<T>[]? States, Real<T> Value) best = (null, Real<T>.Unknown);
        foreach (bool isDirect in (bool[])[true, false])
        {
            foreach (HolonomicData<T>.Connection at in data.Connections)
            {
                (SolutionState<T>[]? states, Real<T> value) = !Reaches(at, x) ? (null, Real<T>.Unknown) : isDirect ? Local(at, x) : Continued(at, x);
                if (states is null || (wantsStates && !Array.TrueForAll(states, static state => state.Slope.IsFinite)))
                {
                    continue;
                }

                // Balls get back what a short series cancels by more bits, and no other way comes near an argument past the terms allowed.
                // A double-double may give away all but a double and a margin.
                bool isOnlyWay = isDirect && (x.CanExtend || x.Least > data.Equations[0].MostTerms);
                bool isAccurate = isOnlyWay || ErrorOf(value) < value.Size - (x.CanExtend ? bits / 2 : 64);
                if ((value.IsFinite && isAccurate) || (isDirect && Distance(at, x).IsZero && !wantsSlope))
                {
                    return (states, value);
                }

                best = ErrorOf(value) < ErrorOf(best.Value) ? (states, value) : best;
            }
        }

        return best;
    }

    /// <summary>Continues from the point nearest to x at which the series of a connection are short and do not cancel.</summary>
    private (SolutionState<T>[]? States, Real<T> Value) Continued(HolonomicData<T>.Connection at, Real<T> x)
    {
        // 200 tries span 64 binades, and a start further off could not be continued from.
        bool isFar = at.Point == HolonomicData<T>.Infinity;
        double distance = Distance(at, x).Estimate;
        distance = isFar ? Math.Max(1, distance) : distance > 0 ? Math.Min(distance, bits) : 0.25;
        for (int tries = 0; tries < 200 && distance < 1e300; tries++, distance *= isFar ? 1.25 : 0.5)
        {
            Real<T> start = (x.Constant(at.Side * distance) + (isFar ? 0 : at.Point)).Middle;
            if (!Array.TrueForAll(at.Terms, term => Equation(at, term, start) is not { } local || Serves(local, data.Equations[0].SafeRate, bits)))
            {
                continue;
            }

            SolutionState<T>[]? states = Local(at, start).States;
            for (int i = 0; states is not null && i < states.Length; i++)
            {
                SolutionState<T>? end = data.Equations[i].Continue(states[i], start, x);
                (states[i], states) = (end ?? default, end is null ? null : states);
            }

            return (states, states is null ? Real<T>.Unknown : Wanted(states).Re);
        }

        return (null, Real<T>.Unknown);
    }

    /// <summary>Whether a convergent series stays below a rate, or a divergent one reaches some bits. Its bound gives away about F + 14.</summary>
    private static bool Serves(LocalEquation<T> local, double rate, double bits) =>
        local.Margin >= LeastMargin && (local.Rank == 0 ? local.Rate <= rate : local.Depth * 1.44 >= bits + (2 * local.Rate) + 14);

    private LocalEquation<T>? Equation(HolonomicData<T>.Connection at, HolonomicData<T>.Term term, Real<T> x)
    {
        LinearEquation<T> equation = data.Equations[term.Equation];
        Real<T> distance = Distance(at, x);
        return at.Point == HolonomicData<T>.Infinity
            ? LocalEquation<T>.Of(equation.AroundInfinity(at.Side, term.Root), term.Exponent, term.Growth, term.Degree, Power(at, term, x, 1))
            : LocalEquation<T>.Of(equation.Around(at.Point, at.Side), term.Exponent, term.Growth, term.Degree, distance);
    }

    /// <summary>A power of the local variable, taken from x itself, so that an angle such as x stays exact.</summary>
    private static Real<T> Power(HolonomicData<T>.Connection at, HolonomicData<T>.Term term, Real<T> x, Real<T> exponent) =>
        exponent.IsZero ? 1 : Distance(at, x).Pow(at.Point == HolonomicData<T>.Infinity ? exponent / x.Constant(-term.Root) : exponent);

    /// <summary>By the series of a connection. The logarithms are gathered first, since they cancel in a function that is analytic there.</summary>
    private (SolutionState<T>[]? States, Real<T> Value) Local(HolonomicData<T>.Connection at, Real<T> x)
    {
        bool isFar = at.Point == HolonomicData<T>.Infinity;
        var states = new SolutionState<T>[data.Equations.Length];
        states[0] = new(at.Constant, default);
        (Real<T> plain, Real<T> logarithmic, Real<T> distance) = (at.Constant, default, Distance(at, x));
        foreach (HolonomicData<T>.Term term in at.Terms)
        {
            // A factor that vanishes may meet a pole of the series, so only one that does not may bring in a logarithm.
            bool isSimple = term.Factor.Re.Sign != 0 || term.Factor.Im.Sign != 0;
            LocalEquation<T>? local = term.Factor.IsFinite && at.Constant.IsFinite && (!isFar || distance.Sign > 0) ? Equation(at, term, x) : null;
            (Rectangle<T> u, Rectangle<T> v) = term.IsLogarithm ? (default(Rectangle<T>), (Rectangle<T>)1) : (1, default);
            if (local is null || !Serves(local, bits, x.CanExtend ? bits : 64)
                || local.Sum(u, v, isSimple, bits, data.Equations[0].MostTerms) is not { } sum)
            {
                return (null, Real<T>.Unknown);
            }

            Rectangle<T> growth = term.Degree == 0 ? default : term.Growth * Power(at, term, x, -term.Degree);
            Rectangle<T> first = term.Factor * Power(at, term, x, term.Exponent) * growth.Exp();
            Rectangle<T> log = sum.V.IsZero && sum.ThetaV.IsZero ? default : distance.Log() / (isFar ? -term.Root : 1);
            Rectangle<T> value = sum.U + (sum.V * log);
            Rectangle<T> theta = sum.ThetaU + sum.V + (sum.ThetaV * log) + ((term.Exponent - (growth * term.Degree)) * value);
            states[term.Equation] += first * new SolutionState<T>(value, theta / (isFar ? -term.Root * x : x - at.Point));
            plain += (first * sum.U).Re;
            logarithmic += (first * sum.V).Re / (isFar ? -term.Root : 1);
        }

        return (states, wantsSlope ? Wanted(states).Re : logarithmic.IsZero ? plain : plain + (logarithmic * distance.Log()));
    }

    private Rectangle<T> Wanted(SolutionState<T>[] states) =>
        states.Aggregate(default(Rectangle<T>), (sum, state) => sum + (wantsSlope ? state.Slope : state.Value));
}
