using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Claims;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Remainders;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>What exact arguments can say of an evaluator's function on a whole range, where samples only suggest.</summary>
internal sealed class RangeProofs(Definition definition, EvaluatorContext context)
{
    /// <summary>Each proof may take this share of the work: a tenth of a second.</summary>
    private const int Share = 50;

    private const int Bits = SolutionBands.Bits;

    /// <summary>Whether the function is made of known functions alone, with no solver, so that its parts are all there is to it.</summary>
    public bool IsExplicit { get; } =
        definition.Formula is { } formula && !context.PartsOf(formula).Any(part => part is Reference or Operator or Formulas.Binding);

    /// <summary>Whether all values on a half-line round to one number, an infinity or a zero.</summary>
    public bool RoundsTo(double value, DoubleRange range, Target target)
    {
        Rational centre = double.IsInfinity(value) ? Math.Sign(value) * (Rational)target.Largest : (Rational)value,
            margin = value == 0 ? (Rational)target.Smallest / 2 : centre.Abs() * (Rational)Wide.Scale(1, -target.Bits);
        (Rational? Lower, Rational? Upper) band = value switch
        {
            double.PositiveInfinity => (centre + (2 * margin), null),
            double.NegativeInfinity => (null, centre - (2 * margin)),
            _ => (centre - margin, centre + margin),
        };
        bool RoundsAlike(RealRange values)
        {
            double Rounded(double x) => target.Bits == 53 ? x : (float)x;
            return Rounded(values.Lower?.ToDouble() ?? double.NegativeInfinity) == Rounded(value)
                && Rounded(values.Upper?.ToDouble() ?? double.PositiveInfinity) == Rounded(value);
        }

        return (!IsExplicit && Stays(definition, range, band.Lower, band.Upper))
            || (definition.Formula is not null && context.Attempt(IsExplicit ? Share : Share / 4, part => RoundsAlike(Values(range, part))));
    }

    /// <summary>The limit at an infinity, also of a formula that oscillates; null if there is none, or no proof.</summary>
    public double? Limit(int side) =>
        context.Attempt(Share, part =>
        {
            var asked = new Definition(definition.Source with { Signature = Signature.Limit }, definition.Variable, new Point(null, side))
            {
                Formula = definition.Formula,
            };
            (Interpreter interpreter, Location home) = DefinitionExpander.Start(asked, part);
            Element limit = LimitPlanner.Representative(new LimitFinder(interpreter).Of(asked, home), interpreter.Tower);
            return limit.MayBeComplex ? (double?)null : DefinitionExpander.Wrap(interpreter.Tower, limit).Limit.ToDouble();
        });

    private static (Point At, double Threshold) HalfLine(DoubleRange range) =>
        range.Upper >= double.MaxValue && range.Lower > double.MinValue ? (Point.Infinity, range.Lower) : (new Point(null, -1), -range.Upper);

    private static bool IsSolution(Formula part) => part is Reference or Integral or Inverse or DefiniteIntegral && part.DependsOnVariable();

    private FormulaRanges Ranges(PlanningContext budget) =>
        new(DefinitionExpander.Start(definition.Of(new Variable(), Point.Infinity), budget).Interpreter);

    /// <summary>The values of the formula. A solution in it gets a band around its value at the finite end, if it is proved to stay there.</summary>
    private RealRange Values(DoubleRange range, PlanningContext budget)
    {
        FormulaRanges ranges = Ranges(budget);
        Ball? Exact(double end) => double.IsInfinity(end) ? (Ball?)null : Ball.From(end, Bits);
        Dictionary<Formula, RealRange> known = [];
        RealRange Visit(Formula node) =>
            known.TryGetValue(node, out RealRange values) ? values : known[node] = node switch
            {
                Variable => new RealRange(Exact(range.Lower), Exact(range.Upper)),
                Reference reference when IsSolution(node) => Band(reference.Target, Visit(reference.Argument)),
                _ when IsSolution(node) => Band(definition.Of(node), Visit(context.Graph.X)),
                _ => ranges.OfNode(node, Visit, Bits),
            };
        return Visit(context.WrittenOut(definition.Formula!));
    }

    private RealRange Band(Definition solution, RealRange arguments)
    {
        // The half-line of doubles that holds the arguments.
        var range = new DoubleRange(
            arguments.Lower is { } least ? PowerEnvelope.Round(least, -1) : double.NegativeInfinity,
            arguments.Upper is { } most ? PowerEnvelope.Round(most, 1) : double.PositiveInfinity);
        (Point at, double threshold) = HalfLine(range);
        if (double.IsInfinity(range.Lower) == double.IsInfinity(range.Upper)
            || context.Compile(context.Function(solution)).Run(at.Side * threshold) is not { IsFinite: true, Exponent: > -1e5 and < 1e5 } start)
        {
            return RealRange.All;
        }

        Rational value = (Rational)start.Hi * ((Rational)2).Pow((int)start.Exponent),
            size = value.Abs(),
            close = size * (Rational)Wide.Scale(1, -52);
        (Rational? Lower, Rational? Upper)[] bands =
            [(value - close, value + close), (-4 * size, 4 * size), value.Sign > 0 ? (value / 2, null) : (null, value / 2)];
        (Rational? lower, Rational? upper) = bands.FirstOrDefault(band => Stays(solution, range, band.Lower, band.Upper));
        return new(lower is { } a ? Ball.From(a, Bits) : (Ball?)null, upper is { } b ? Ball.From(b, Bits) : (Ball?)null);
    }

    private bool Stays(Definition function, DoubleRange range, Rational? lower, Rational? upper) =>
        context.Attempt(Share, part =>
        {
            (Point at, double threshold) = HalfLine(range);
            Gate Derived(int order) =>
                function.Formula is { } formula
                    ? new WideLowering(function, context).Of(new Derivative(formula, order))
                    : context.Solvers.Derivative(context.Function(function), order);
            Wide Start(int order) => context.Compile(order == 0 ? context.Function(function) : Derived(order)).Run(at.Side * threshold);
            var prover = new RemainderProver(function, part);
            double limit = function.At == at && context.TryExpand(function, 1) is { } expansion ? expansion.LimitValue() : double.NaN;
            return (prover.ResidualOf(function) ?? ResidualOfMultiple(function, prover)) is { } residual
                && new SolutionBands(prover, Ranges(part), at, threshold) { Limit = limit }.Holds(residual, Start, lower, upper);
        });

    /// <summary>The equation of a formula g·S + h that holds one solution S: that of S, at (y - h)/g. Null for any other.</summary>
    private Formula? ResidualOfMultiple(Definition function, RemainderProver prover)
    {
        FormulaGraph graph = context.Graph;
        if (function.Formula is not { } formula || context.PartsOf(formula).Where(IsSolution).ToArray() is not [var solution]
            || solution is Reference { Argument: not Variable }
            || prover.ResidualOf(solution is Reference reference ? reference.Target : function.Of(solution)) is not { } own)
        {
            return null;
        }

        Formula y = graph.Unknown("y", 0),
            whole = graph.Rewrite(context.WrittenOut(formula), node => node == solution ? y : null),
            factor = graph.Partial(whole, y),
            inner = graph.Divide(graph.Subtract(y, graph.Rewrite(whole, node => node == y ? graph.Zero : null)), factor);
        return factor.Nodes().Contains(y) || whole.Any(node => node.Has(Traits.Piecewise) && node.Nodes().Contains(y))
            || ExplicitSystem.UnknownsIn(own).Any(unknown => unknown.Argument is not null)
            ? null
            : graph.Rewrite(graph.Normalize(own), node => node is Unknown unknown ? graph.Derivative(inner, unknown.Order) : null);
    }
}
