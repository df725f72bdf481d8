using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Remainders;

namespace TransseriesDsl.Engine.Evaluators.Series;

/// <summary>
/// The integral of exp(-u·φ(t))·g(t) between constants, for a large function u of the variable, with a proved error. Watson's lemma serves next
/// to the minima of φ. Elsewhere φ is proved to exceed a level, so that one quadrature bounds that part for all larger u.
/// </summary>
internal sealed class LaplaceIntegral(Definition definition, EvaluatorContext context, PlanningContext budget)
{
    /// <summary>The bound holds from this u on, at which most integrals converge and no series has all its digits.</summary>
    private const int Least = 16;

    /// <summary>A bound needs few bits, but quadrature keeps 32 for its own errors.</summary>
    private const int Bits = 64;

    /// <summary>An interval is halved so often at most, as is the neighbourhood of a minimum.</summary>
    private const int Halvings = 24;

    private readonly RemainderProver prover = new(definition, budget);

    private Circuit Circuit => context.Circuit;

    private FormulaRanges Ranges => field ??= new(DefinitionExpander.Start(definition.Of(new Variable(), Point.Infinity), budget).Interpreter);

    /// <summary>The value where u is large, and an unknown one elsewhere; null for another kind of integral, or without a proof.</summary>
    /// <param name="integral">The integral.</param>
    /// <param name="near">An argument next to the point, at which u is to be positive.</param>
    public Gate? Of(DefiniteIntegral integral, double near)
    {
        if (!integral.Lower.IsConstant() || !integral.Upper.IsConstant() || Separate(integral) is not var (outer, large, powers, amplitude))
        {
            return null;
        }

        int sign = context.Compile(context.Lower(large)).Run(near).IsNegative ? -1 : 1;
        Formula phase = -sign * new Sum([.. powers.Select(power => power.Exponent * (power.Base.Is(Builtins.E) ? 1 : Builtins.Log.Of(power.Base)))]),
            weight = new Product([.. powers.Select(power => power.Base.Pow(sign * Least * power.Exponent))]);

        // Unlike the absolute value, these are analytic where the amplitude changes its sign. The root has no bounds for a wave far out.
        Formula square = 1 + amplitude.Pow(2),
            majorant = weight * (amplitude.Any(node => node.Has(Traits.Periodic)) ? square / 2 : Builtins.Sqrt.Of(square));
        try
        {
            return context.Lower(outer) * Of(context.Lower(sign * large), phase, amplitude, majorant, integral);
        }
        catch (NoBoundException)
        {
            return null;
        }
    }

    /// <summary>The integrand as outer(x)·(the product of powers(t))^large(x)·amplitude(t), with the variable for t.</summary>
    private (Formula Outer, Formula Large, List<Power> Powers, Formula Amplitude)? Separate(DefiniteIntegral integral)
    {
        bool IsMixed(Formula part) => part.DependsOnVariable() && part.DependsOn(integral.Bound);
        Formula ProductOf(IEnumerable<(Formula Factor, bool IsDivisor)> factors, bool varies) =>
            new Product([1, .. factors.Where(part => part.Factor.DependsOnVariable() == varies)
                .Select(part => part.IsDivisor ? 1 / part.Factor : part.Factor)]);
        List<(Formula Factor, bool IsDivisor)> plain = [];
        Formula InVariable(Formula part) => part.Substitute(integral.Bound, new Variable());
        List<Formula> larges = [];
        List<Power> powers = [];
        foreach ((Formula factor, bool isDivisor) in Lowering.Factors(integral.Body))
        {
            (Formula? radix, Formula exponent) = factor switch
            {
                Power power when IsMixed(power) && !power.Base.DependsOnVariable() => (power.Base, power.Exponent),
                Call call when IsMixed(call) && call.Is(Builtins.Exp) => (Builtins.E.Of(), call[0]),
                _ => ((Formula?)null, factor),
            };
            if (radix is null)
            {
                plain.Add((factor, isDivisor));
                continue;
            }

            foreach ((Formula term, bool isNegated) in Lowering.Terms(exponent, isDivisor))
            {
                (Formula Factor, bool IsDivisor)[] parts = [.. Lowering.Factors(term), (isNegated ? -1 : 1, false)];
                if (!term.DependsOnVariable() || !IsMixed(radix.Pow(term)) || parts.Any(part => IsMixed(part.Factor)))
                {
                    plain.Add((radix.Pow(isNegated ? -term : term), false));
                    continue;
                }

                larges.Add(context.Graph.Normalize(ProductOf(parts, varies: true)));
                powers.Add(new(InVariable(radix), InVariable(ProductOf(parts, varies: false))));
            }
        }

        return plain.Any(part => IsMixed(part.Factor)) || larges.Distinct().ToArray() is not [var large]
            ? null
            : (ProductOf(plain, varies: true), large, powers, InVariable(ProductOf(plain, varies: false)));
    }

    private Wide Value(Formula constant) => constant is Infinity end ? end.Sign * double.PositiveInfinity : context.Lower(constant).Value;

    /// <summary>Where the phase may be least, in rising order. The proof shows whether one is missing.</summary>
    private Formula[] Minima(Formula phase, Formula lower, Formula upper)
    {
        Formula[] guesses = [lower, upper, 0, 1, .. lower is Infinity || upper is Infinity ? [] : (Formula[])[(lower + upper) / 2]];
        CompiledRoutine code = context.Compile(context.Lower(phase));
        (Formula Point, double Place, Wide Height)[] known =
        [
            .. guesses.Select(point => (Point: point, Place: Value(point).ToDouble(), Height: code.Run([Value(point)])))
                .Where(guess => guess.Point is not Infinity && guess.Height.IsFinite)
                .Where(guess => guess.Place >= Value(lower).ToDouble() && guess.Place <= Value(upper).ToDouble())
                .GroupBy(guess => guess.Place, (_, same) => same.First()),
        ];
        return [.. known.Where(guess => !known.Any(other => (guess.Height - other.Height).IsPositive))
            .OrderBy(guess => guess.Place).Select(guess => guess.Point)];
    }

    private Gate Of(Gate large, Formula phase, Formula amplitude, Formula majorant, DefiniteIntegral integral)
    {
        (Formula lower, Formula upper) = (integral.Lower, integral.Upper);
        Formula[] minima = Minima(phase, lower, upper);
        Formula[] stops = [lower, .. minima, upper];
        List<Formula> cuts = [lower];
        Gate sum = Circuit.Number(0);
        Wide level = double.MaxValue;
        for (int i = 1; i <= minima.Length; i++)
        {
            foreach (int side in (int[])[-1, 1])
            {
                if (stops[i + side] == stops[i])
                {
                    cuts.Add(stops[i]);
                    continue;
                }

                double room = Math.Min(1, (Value(stops[i + side]) - Value(stops[i])).Bound / 2);
                (WatsonSeries series, Rational length) = Near(phase, amplitude, new Point(stops[i], side), Wide.Binade(room));
                Gate Power(Rational p) => Circuit.Call(Builtins.Pow, large, Circuit.Number(-1 / (Rational)p.Denominator)).Raise(p.Numerator);
                Gate near = series.Terms.Select(term => Circuit.Constant(term.Coefficient) * Power(term.Power)).Aggregate((a, b) => a + b);
                sum += (-large * Circuit.Constant(series.Height)).Then(Builtins.Exp)
                    * near.AddError(Circuit.Constant(series.Error) * Power(series.Order));
                cuts.Add(stops[i] + (side * length));
                Wide own = (series.Height + (series.Rise * 0.75)).Middle;
                level = (own - level).IsNegative ? own : level;
            }
        }

        cuts.Add(upper);
        Gate rest = Circuit.Number(0);
        for (int i = 0; i < cuts.Count; i += 2)
        {
            rest += cuts[i] == cuts[i + 1] ? Circuit.Number(0) : Circuit.Constant(Away(phase, majorant, cuts[i], cuts[i + 1], level.ToDouble()));
        }

        sum = sum.AddError(rest * ((Least - large) * Circuit.Constant(level.ToDouble())).Then(Builtins.Exp));
        return Circuit.Call(Builtins.IfPositive, large + -Least, sum, Circuit.Constant(Wide.Unknown));
    }

    /// <summary>The series on one side of a minimum, for the longest interval up to a power of two on which it is proved.</summary>
    private (WatsonSeries Series, Rational Length) Near(Formula phase, Formula amplitude, Point at, int binade)
    {
        for (int power = binade; ; power--)
        {
            try
            {
                return (WatsonSeries.Of(prover, phase, amplitude, at, ((Wide)1).Shift(-power)), ((Rational)2).Pow(power));
            }
            catch (NoBoundException failure) when (failure.Obstacle == BoundObstacle.Range && power > binade - Halvings)
            {
                // A shorter interval may leave out what is in the way.
            }
        }
    }

    /// <summary>The integral of a majorant at the least u, over an interval on which the phase must exceed a level.</summary>
    private Wide Away(Formula phase, Formula majorant, Formula from, Formula to, double level)
    {
        double End(Formula end, int side) =>
            Value(end) is { IsFinite: true } place ? Ranks.At(Ranks.Of(place.ToDouble()) + side) : Value(end).ToDouble();
        if (level == double.MaxValue || !Exceeds(phase, level, End(from, -1), End(to, 1), Halvings))
        {
            throw new NoBoundException(BoundObstacle.Kind);
        }

        var t = new BoundVariable("t");
        var integral = new DefiniteIntegral(t, majorant.Substitute(null, t), from, to);
        return TailSeries.Greatest(Circuit.ToWide(FormulaBalls.Evaluate(integral, Ball.From(0, Bits), null, budget.Work)));
    }

    private bool Exceeds(Formula phase, double level, double from, double to, int halvings)
    {
        Formula excess = phase - (Rational)level;
        bool isFar = double.IsInfinity(from) || double.IsInfinity(to),
            holds = isFar
                ? Math.Max(from, -to) >= 1 && prover.SignOn(excess, new Point(null, from > 0 ? 1 : -1), Math.Max(from, -to), 0) > 0
                : Ranges.Of(excess, new RealRange(Ball.From(from, Bits), Ball.From(to, Bits))).Sign > 0;
        double middle = (double.IsInfinity(from), double.IsInfinity(to)) switch
        {
            (false, true) => from + Math.Abs(from) + 1,
            (true, false) => to - Math.Abs(to) - 1,
            _ => (from + to) / 2,
        };
        return holds || (halvings > 0 && Exceeds(phase, level, from, middle, halvings - 1) && Exceeds(phase, level, middle, to, halvings - 1));
    }
}
