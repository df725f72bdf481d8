using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Claims;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Remainders;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>What exact arguments can say of an evaluator's function on a whole range, where samples only suggest.</summary>
internal sealed class RangeProofs(Definition definition, EvaluatorContext context)
{
    /// <summary>Each proof may take this share of the work: a tenth of a second.</summary>
    private const int Share = 50;

    /// <summary>Whether the function is made of known functions alone, with no solver, so that its parts are all there is to it.</summary>
    public bool IsExplicit { get; } =
        definition.Formula is { } formula && !context.PartsOf(formula).Any(part => part is Reference or Operator or Formulas.Binding);

    /// <summary>
    /// All points of a range at which the function may have a pole, a kink or a bump: where the argument of some function, power or
    /// division is singular, vanishes or turns. Between them each argument is analytic and monotone. Null if there is no proof.
    /// </summary>
    /// <remarks>Of an equation only the parts without the unknown are seen, and there every change of sign counts.</remarks>
    public List<Wide>? Landmarks(DoubleRange range) =>
        context.Attempt(Share, part =>
        {
            (Interpreter interpreter, _) = DefinitionExpander.Start(definition.Of(new Variable(), Point.Infinity), part);
            var isolation = new RootIsolation(interpreter);
            List<Wide> points = [];
            foreach (Formula watched in Watched())
            {
                if (isolation.Zeros(watched, End(range.Lower, -1), End(range.Upper, 1)) is not { } found)
                {
                    return null;
                }

                points.AddRange(found.Zeros.Concat(found.Breaks)
                    .Select(point => Code.Circuit.ToWide(interpreter.Tower.Constants.Numerics.Evaluate(point, 192))));
            }

            return points;
        });

    /// <summary>Whether all values on a range round to one number, an infinity or a zero.</summary>
    public bool RoundsTo(double value, DoubleRange range, Target target) =>
        context.Attempt(Share, part =>
        {
            (Interpreter interpreter, _) = DefinitionExpander.Start(definition.Of(new Variable(), Point.Infinity), part);
            Ball? Exact(double end) => double.IsInfinity(end) ? (Ball?)null : Ball.From(end, 64);
            RealRange values =
                new FormulaRanges(interpreter).Of(context.WrittenOut(definition.Formula!), new RealRange(Exact(range.Lower), Exact(range.Upper)));
            double Rounded(double x) => target.Bits == 53 ? x : (float)x;
            return Rounded(values.Lower?.ToDouble() ?? double.NegativeInfinity) == Rounded(value)
                && Rounded(values.Upper?.ToDouble() ?? double.PositiveInfinity) == Rounded(value);
        });

    /// <summary>
    /// Whether the solution of an implicit or a first-order equation stays near a number, an infinity or a zero on a half-line, since it
    /// can cross neither edge of a band around that. Null for any other function.
    /// </summary>
    /// <param name="value">The number.</param>
    /// <param name="start">The solution at the finite end.</param>
    /// <param name="range">The half-line.</param>
    /// <param name="target">The type of the values.</param>
    public bool? Stays(double value, Wide start, DoubleRange range, Target target)
    {
        (Point at, double threshold) = HalfLine(range);
        Formula? residual = new RemainderProver(definition, context.Context).ResidualOf(definition) is { } own ? context.Graph.Normalize(own) : null;
        Unknown[] unknowns = residual is null ? [] : [.. ExplicitSystem.UnknownsIn(residual).OrderBy(unknown => unknown.Order)];
        if (unknowns is not [.., { Order: < 2 } highest] || unknowns.Any(unknown => unknown.Argument is not null))
        {
            return null;
        }

        // Each edge, with the side of it on which the solution is to stay.
        Rational centre = double.IsInfinity(value) ? Math.Sign(value) * (Rational)target.Largest : (Rational)value,
            margin = value == 0 ? (Rational)target.Smallest / 2 : centre.Abs() * (Rational)Wide.Scale(1, -target.Bits);
        (Rational Edge, int Side)[] edges =
            double.IsInfinity(value) ? [(centre + (2 * centre.Sign * margin), centre.Sign)] : [(centre - margin, 1), (centre + margin, -1)];
        return threshold > 0 && context.Attempt(Share, part =>
        {
            var prover = new RemainderProver(definition, part);
            Formula weight = context.Graph.Partial(residual!, highest);
            bool Holds(Rational edge, int side) =>
                ((start - ((TailCoefficient)edge).Value) * side).IsPositive && prover.SignOn(residual!, at, threshold, edge) is not 0 and var sign
                && (highest.Order == 0
                    || (!weight.Nodes().Contains(highest) && sign * prover.SignOn(weight, at, threshold, edge) == -side * at.Side));
            return edges.All(edge => Holds(edge.Edge, edge.Side));
        });
    }

    /// <summary>Whether the known parts of a function without a formula have no landmark on a half-line, and are monotone there.</summary>
    public bool IsFeatureless(DoubleRange range)
    {
        (Point at, double threshold) = HalfLine(range);
        IEnumerable<Formula> coefficients = Roots()
            .SelectMany(root => root.Nodes())
            .Select(part => part is Product ? context.Graph.Multiply([.. part.Operands.Where(IsKnown)]) : part)
            .Where(IsKnown);
        return threshold > 0 && Landmarks(range) is [] && context.Attempt(Share, part =>
            coefficients.Distinct().All(known => new RemainderProver(definition, part).SignOn(context.Graph.Derivative(known), at, threshold, 0) != 0)
        );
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

    /// <summary>An end of a range, moved outwards to 0, 2^100 or infinity if it is extreme, since those are simpler.</summary>
    private static Rational? End(double x, int outwards) =>
        (Math.Abs(x), x * outwards) switch
        {
            ( > 1e31, > 0) => (Rational?)null,
            ( > 1e31, _) => Math.Sign(x) * ((Rational)2).Pow(100),
            ( < 1e-44, <= 0) => 0,
            _ => Ball.From(x, 53).Midpoint,
        };

    private static (Point At, double Threshold) HalfLine(DoubleRange range) =>
        range.Upper >= double.MaxValue && range.Lower > double.MinValue ? (Point.Infinity, range.Lower) : (new Point(null, -1), -range.Upper);

    private static bool IsKnown(Formula part) =>
        part.DependsOnVariable() && !part.Any(node => node is Unknown or Reference or Operator or Formulas.Binding or BoundVariable);

    private static IEnumerable<Formula> Factors(Formula formula) =>
        formula switch
        {
            _ when !formula.DependsOnVariable() || formula.Is(Builtins.Exp) => [],
            Product or Negation or Reciprocal => formula.Operands.SelectMany(Factors),
            Power power => Factors(power.Base),
            _ => [formula],
        };

    private IEnumerable<Formula> Roots() =>
        (definition.Formula is { } formula ? [formula] : definition.Statements.SelectMany(s => new[] { s.Left, s.Right })).Select(context.WrittenOut);

    /// <summary>The formulas whose zeros are landmarks. Their own parts are watched too, so only their factors matter.</summary>
    private IEnumerable<Formula> Watched()
    {
        Formula[] parts = [.. Roots().SelectMany(root => root.Nodes()).Where(IsKnown)];
        Formula[] nonlinear = [.. parts.Where(part => part is Call or Power or Reciprocal)];
        Formula[] arguments = [.. nonlinear.SelectMany(part => part.Operands).Concat(IsExplicit ? [] : parts.OfType<Sum>())];
        return nonlinear
            .SelectMany(part => part.Singularities())
            .Select(context.Graph.Normalize)
            .Concat(arguments)
            .Concat(arguments.Select(argument => context.Graph.Derivative(argument)))
            .SelectMany(Factors)
            .Distinct();
    }
}
