using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators.Routines;

/// <summary>Turns the formulas of one declaration, at one point, into nodes of a circuit.</summary>
internal sealed class Lowering(Definition definition, Workshop workshop)
{
    private const int LongestBinomial = 30;

    private readonly Circuit circuit = workshop.Circuit;
    private readonly Dictionary<Formula, Gate> done = [];

    public Gate Lower(Formula formula)
    {
        if (!done.TryGetValue(formula, out Gate? node))
        {
            node = Translate(formula);

            // A constant that has no kernel, or has lost digits, comes from ball arithmetic.
            if ((node.Op == Op.Unknown || node is { IsConstant: true, Exact: null }) && !IsSharp(node) && IsNumber(formula))
            {
                Ball ball = workshop.Constant(formula);
                node = ball.IsFinite ? circuit.Constant(Circuit.ToWide(ball)) : node;
            }

            done[formula] = node;
        }

        return node;
    }

    /// <summary>The terms of a sum, through nested sums and negations.</summary>
    public static IEnumerable<(Formula Term, bool IsNegated)> Terms(Formula formula, bool isNegated = false, int depth = 0) =>
        formula switch
        {
            Sum when depth < 4 => formula.Operands.SelectMany(operand => Terms(operand, isNegated, depth + 1)),
            Negation negation => Terms(negation.Operand, !isNegated, depth),
            _ => [(formula, isNegated)],
        };

    /// <summary>The factors of a product, through nested products and reciprocals.</summary>
    public static IEnumerable<(Formula Factor, bool IsDivisor)> Factors(Formula formula, bool isDivisor = false, int depth = 0) =>
        formula switch
        {
            Product when depth < 4 => formula.Operands.SelectMany(operand => Factors(operand, isDivisor, depth + 1)),
            Reciprocal reciprocal => Factors(reciprocal.Operand, !isDivisor, depth),
            Negation negation => Factors(negation.Operand, isDivisor, depth).Append((new Number(-1), false)),
            _ => [(formula, isDivisor)],
        };

    private static bool IsSharp(Gate node) => node.IsConstant && (node.Value.IsNotReal || node.Value.Error <= 1e-30 * Math.Abs(node.Value.Hi));

    private static bool IsNumber(Formula formula) =>
        !formula.DependsOnVariable() && !formula.Nodes().Any(node => node is Parameter or Unknown or ConstantOfSum);

    private Gate Translate(Formula formula) =>
        formula switch
        {
            Number number => circuit.Number(number.Value),
            Variable => circuit.Variable,
            Parameter parameter => workshop.Parameter(parameter.Name),
            Sum => Add(formula),
            Product or Reciprocal => Multiply(formula),
            Negation negation => -Lower(negation.Operand),
            Power power when power.Base.Is(Builtins.E) => Lower(power.Exponent).Then(Op.Exp),
            Power power => circuit.Apply(Op.Pow, Lower(power.Base), Lower(power.Exponent)),
            Unknown unknown => circuit.Apply(Op.Solution, 0, unknown.Order, [unknown.Argument is null ? circuit.Variable : Lower(unknown.Argument)]),
            Reference reference => workshop.Function(reference.Target).At(Lower(reference.Argument)),
            _ => Calculus(formula) ?? Apply((Call)formula, [.. formula.Operands.Select(Lower)]),
        };

    /// <summary>A sum. Its constants are gathered, and join the term that they would cancel against.</summary>
    private Gate Add(Formula sum)
    {
        List<Gate> terms = [];
        List<Formula> constants = [];
        Gate constant = circuit.Number(0);
        foreach ((Formula term, bool isNegated) in Terms(sum))
        {
            Gate node = isNegated ? -Lower(term) : Lower(term);
            if (node.IsConstant)
            {
                constant += node;
                constants.Add(isNegated ? new Negation(term) : term);
            }
            else
            {
                terms.Add(node);
            }
        }

        int partner = terms.FindIndex(term => constant.Is(-1) ? term.Op == Op.Exp : constant.Is(1) && term.Op == Op.Negate && term[0].Op == Op.Exp);
        if (partner >= 0)
        {
            (terms[partner], constant) = (terms[partner] + constant, circuit.Number(0));
        }

        Gate total = terms.Aggregate(circuit.Number(0), (a, b) => a + b);
        if ((total.Op == Op.Negate ? total[0] : total).Op == Op.Argument && !Literal.Of(constant.Value).IsDouble && constant.Value.Bound < 1e300)
        {
            // x - c is exact for the nearest double to c, so the rest of c keeps all its digits.
            double nearest = constant.Value.ToDouble();
            Ball rest = workshop.Constant(new Sum([.. constants])) - Ball.From(nearest, 53);
            return rest.IsFinite ? total + circuit.Constant(nearest) + circuit.Constant(Circuit.ToWide(rest)) : total + constant;
        }

        return total + constant;
    }

    /// <summary>A product with one division. Fractions stay whole numbers above and below, so that x/3 is exact where it can be.</summary>
    private Gate Multiply(Formula product)
    {
        Gate above = circuit.Number(1),
            below = above,
            scale = above;
        bool hasPi = false;
        foreach ((Formula factor, bool isDivisor) in Factors(product))
        {
            Gate node = Lower(factor);
            if (node == circuit.Pi && !isDivisor && !hasPi)
            {
                hasPi = true;
            }
            else if (node.IsConstant)
            {
                scale = isDivisor ? scale / node : scale * node;
            }
            else
            {
                // The reciprocal of gamma has a value at the poles.
                (above, below) =
                    !isDivisor ? (above * node, below)
                    : node.Op == Op.Gamma ? (above * node[0].Then(Op.ReciprocalGamma), below)
                    : (above, below * node);
            }
        }

        if (hasPi && (scale.Exact is null || above.IsConstant))
        {
            (scale, hasPi) = (scale * circuit.Pi, false);
        }

        if (scale.Exact is { BitLength: < 100 } fraction && !Literal.Of(scale.Value).IsDouble)
        {
            (scale, below) = (circuit.Number(fraction.Numerator), circuit.Number(fraction.Denominator) * below);
        }

        return hasPi ? circuit.Pi * (scale * above / below) : scale * above / below;
    }

    /// <summary>The functions whose operands are not values at the variable.</summary>
    private Gate? Calculus(Formula call)
    {
        Formula first = call.Operands.Count > 0 ? call.Operands[0] : call;
        switch (call)
        {
            case Derivative diff:
                Gate derivative = Lower(first);
                for (int order = 0; order < diff.Order; order++)
                {
                    circuit.Work.Spend(10);
                    derivative = derivative.Derivative(circuit.Variable);
                }

                return derivative;
            case Composite:
                bool needsPoint = first.NeedsPoint();
                Lowering inner = needsPoint ? new Lowering(definition.Moved(LimitOf(call.Operands[1])), workshop) : this;
                return inner.Lower(first).At(Lower(call.Operands[1]));
            case Integral:
                return workshop.Solvers.Equation(definition.Of(call), circuit.Apply(Op.Solution, 0, 1, [circuit.Variable]) - Closed(first));
            case Inverse:
                return workshop.Solvers.Equation(
                    definition.Of(call),
                    Closed(first).At(circuit.Apply(Op.Solution, circuit.Variable)) - circuit.Variable
                );
            case Accumulation sum:
                return workshop.Solvers.Sum(
                    definition.Of(sum.With([sum.Body, sum.First, new Variable()])).Moved(Point.Infinity),
                    Closed(sum.AsFunction()),
                    Lower(sum.First),
                    sum.IsProduct
                ).At(Lower(sum.Last));
            case Call when call.Is(Builtins.Harmonic):
                return Harmonic([.. call.Operands.Skip(1)]).At(Lower(first));
            case not Call:
            case Call when call.Is(Builtins.Mzv):
                return circuit.Unknown;
            default:
                return null;
        }
    }

    /// <summary>A function of the variable alone. One that involves an equation's unknown has no value of its own.</summary>
    private Gate Closed(Formula formula) => formula.Nodes().Any(node => node is Unknown) ? circuit.Unknown : Lower(formula);

    private Point LimitOf(Formula formula) => workshop.TryExpand(definition.Of(formula), 1)?.LimitPoint() ?? definition.At;

    private Gate Harmonic(Formula[] indices)
    {
        Gate x = circuit.Variable,
            s = Lower(indices[0]);
        if (indices.Length == 1)
        {
            Gate Polygamma(Gate argument) => circuit.Apply(Op.Polygamma, s + -1, argument);
            return (Polygamma(circuit.Number(1)) - Polygamma(x + 1)) * (s.Then(Op.CosPi) / s.Then(Op.Gamma));
        }

        if (indices.Length > 2)
        {
            // Solvers nested deeper would cost more than ball arithmetic.
            return circuit.Unknown;
        }

        Definition sum = definition.Of(new Call(Builtins.Harmonic, [new Variable(), .. indices])).Moved(Point.Infinity);
        return workshop.Solvers.Sum(
            sum,
            Harmonic([.. indices.Skip(1)]).At(x + -1) / circuit.Apply(Op.Pow, x, s),
            circuit.Number(1),
            isProduct: false
        );
    }

    private Gate Apply(Call call, Gate[] v) =>
        call.Function.Old() switch
        {
            Legacy.Root => Lower(call.Defined()!),
            Legacy.Pi => circuit.Pi,
            Legacy.E => circuit.Number(1).Then(Op.Exp),
            Legacy.EulerGamma => circuit.Constant(Circuit.ToWide(BallMath.EulerGamma(Circuit.ConstantBits))),
            Legacy.Log2 or Legacy.Log10 => v[0].Then(Op.Log) / circuit.Number(call.Function.Old() == Legacy.Log2 ? 2 : 10).Then(Op.Log),
            Legacy.Cot => 1 / v[0].Then(Op.Tan),
            Legacy.Sec => 1 / v[0].Then(Op.Cos),
            Legacy.Csc => 1 / v[0].Then(Op.Sin),
            Legacy.Coth => 1 / v[0].Then(Op.Tanh),
            Legacy.Ceil => -(-v[0]).Then(Op.Floor),
            Legacy.Mod => v[0] - (v[0].Then(Op.Sign) * v[1].Then(Op.Abs) * (v[0] / v[1]).Then(Op.Abs).Then(Op.Floor)),
            Legacy.Min => v.Aggregate((a, b) => circuit.Apply(Op.IfPositive, a - b, b, a)),
            Legacy.Max => v.Aggregate((a, b) => circuit.Apply(Op.IfPositive, a - b, a, b)),
            Legacy.Digamma => circuit.Apply(Op.Polygamma, circuit.Number(0), v[0]),
            Legacy.Factorial => (v[0] + 1).Then(Op.Gamma),
            Legacy.Li => v[0].Then(Op.Log).Then(Op.Ei),
            Legacy.AiryAi or Legacy.AiryBi => circuit.Apply(Op.Airy, circuit.Number(call.Function.Old() == Legacy.AiryAi ? 0 : 2), v[0]),
            Legacy.AiryAiPrime or Legacy.AiryBiPrime => circuit.Apply(
                Op.Airy,
                circuit.Number(call.Function.Old() == Legacy.AiryAiPrime ? 1 : 3),
                v[0]
            ),
            Legacy.Beta => v[0].Then(Op.Gamma) * (v[1].Then(Op.Gamma) * (v[0] + v[1]).Then(Op.ReciprocalGamma)),
            Legacy.Binomial when v[1].Exact is { IsInteger: true, Sign: >= 0 } k && k <= LongestBinomial => Enumerable
                .Range(0, (int)k.Numerator)
                .Aggregate(circuit.Number(1), (product, j) => product * (v[0] + -j)) / (v[1] + 1).Then(Op.Gamma),
            Legacy.Binomial => (v[0] + 1).Then(Op.Gamma) * ((v[1] + 1).Then(Op.ReciprocalGamma) * (v[0] - v[1] + 1).Then(Op.ReciprocalGamma)),
            Legacy.Polylog when v.Length > 2 => circuit.Unknown,
            _ => Enum.TryParse(call.Function.Old().ToString(), out Op op) ? circuit.Apply(op, v) : circuit.Unknown,
        };
}
