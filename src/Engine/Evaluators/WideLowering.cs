using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>Turns the formulas of one declaration, at one point, into gates for doubles and double-doubles.</summary>
internal sealed class WideLowering(Definition definition, EvaluatorContext context) : Lowering(context.Circuit)
{
    /// <summary>What stands for an equation's unknowns.</summary>
    public Func<Unknown, Gate>? Unknowns { get; set; }

    /// <summary>What stands for a definite integral that varies.</summary>
    public Func<DefiniteIntegral, Gate?>? Integrals { get; set; }

    /// <summary>A formula as it was written. One with a derivative that has no formula is missing.</summary>
    public Gate Of(Formula formula) => Derived(graph => graph.Normalize(formula));

    /// <summary>A formula that takes differentiation to find.</summary>
    public Gate Derived(Func<FormulaGraph, Formula> find)
    {
        try
        {
            return Lower(find(context.Graph));
        }
        catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Undecided)
        {
            return Circuit.Missing;
        }
    }

    protected override Gate Translate(Formula formula)
    {
        Gate gate = formula is Call { Operands.Count: > 2 } nested && nested.Is(Builtins.Harmonic) ? Harmonic(nested) : base.Translate(formula);

        // A constant that has no kernel, or has lost some of its 106 bits, comes from ball arithmetic.
        bool isSharp = gate.IsConstant && (gate.Exact is not null || gate.Value.IsNotReal || gate.Value.Error <= 1e-30 * Math.Abs(gate.Value.Hi));
        if ((gate.IsIncomplete || gate.IsConstant) && !isSharp && !formula.DependsOnVariable() && !formula.Any(node => node is Parameter))
        {
            Ball ball = context.Constant(formula);
            ball = !ball.IsFinite && formula is DefiniteIntegral ? context.Quadrature(formula) : ball;
            return ball.IsFinite ? Circuit.Constant(Circuit.ToWide(ball)) : gate;
        }

        return gate;
    }

    protected override Gate Resolve(Formula formula) =>
        formula switch
        {
            Variable => Circuit.Variable,
            Parameter parameter => context.Parameter(parameter.Name),
            Unknown unknown when Unknowns is not null => Unknowns(unknown),
            Reference reference => context.Function(reference.Target).At(Lower(reference.Argument)),
            Operator or Binding when formula.Operands[0].Any(node => node is Unknown) => Circuit.Missing,
            Derivative { Body: Reference solution } derivative when context.MedianSum(solution.Target) is { } sum =>
                new WideLowering(solution.Target, context).Of(new Derivative(sum, derivative.Order)),
            Derivative { Body: Reference solution } derivative => context.Solvers.Derivative(context.Function(solution.Target), derivative.Order),
            Composite composite => new WideLowering(definition.Moved(LimitOf(composite.Argument)), context)
                .Lower(composite.Body)
                .At(Lower(composite.Argument)),
            Integral integral => Integrate(definition.Of(integral), integral.Body),
            DefiniteIntegral integral when Integrals is not null && integral.DependsOnVariable() => Integrals(integral) ?? Circuit.Missing,
            Inverse inverse => Invert(inverse),
            Accumulation sum
                when !sum.First.IsConstant() || sum.Operands.Any(end => end is Infinity) || !sum.Body.Substitute(sum.Bound, 0).IsConstant() =>
                Circuit.Missing,
            Accumulation sum => context
                .Solvers.Sum(
                    definition.Of(sum.With([sum.Body, sum.First, new Variable()]), Point.Infinity),
                    sum.AsFunction(),
                    Lower(sum.First),
                    sum.IsProduct
                )
                .At(Lower(sum.Last)),
            _ => Circuit.Missing,
        };

    /// <summary>x - c is exact for the nearest double to c, so the rest of c keeps all its digits.</summary>
    protected override Gate AddConstant(Gate varying, Gate constant, Formula constantTerms)
    {
        Gate unsigned = varying.Operation == Operation.Negate ? varying[0] : varying;
        if (unsigned.Operation is Operation.Input or Operation.Parameter && !Literal.Of(constant.Value).IsDouble && constant.Value.Bound < 1e300)
        {
            double nearest = constant.Value.ToDouble();
            if (context.Constant(constantTerms) - Ball.From(nearest, 53) is { IsFinite: true } rest)
            {
                return varying + Circuit.Constant(nearest) + Circuit.Constant(Circuit.ToWide(rest));
            }
        }

        return varying + constant;
    }

    private Gate Integrate(Definition primitive, Formula integrand) =>
        context.MedianSum(primitive) is { } sum ? Of(sum) : context.Solvers.Equation(primitive, new Unknown("y", 1, null) - integrand);

    private Point LimitOf(Formula formula) => context.TryExpand(definition.Of(formula), 1)?.LimitPoint() ?? definition.At;

    /// <summary>The variable of the function becomes the unknown, and tends where the inverse does.</summary>
    private Gate Invert(Inverse inverse)
    {
        Definition? home = inverse.Body.NeedsPoint() ? definition.Of(inverse.Body, LimitOf(inverse)) : null;
        Formula outer = context.Graph.At(inverse.Body, context.Graph.Unknown("y", 0), home);
        return context.Solvers.Equation(definition.Of(inverse), outer - new Variable());
    }

    /// <summary>A harmonic sum of two indices is a sum over one of a single index. Solvers nested deeper would cost more than balls.</summary>
    private Gate Harmonic(Call call)
    {
        if (call.Operands is not [var argument, var outer, var inner])
        {
            return Circuit.Missing;
        }

        var k = new Variable();
        Definition sum = definition.Of(Builtins.Harmonic.Of(k, outer, inner), Point.Infinity);
        Formula term = Builtins.Harmonic.Of(k - 1, inner) / k.Pow(outer);
        return context.Solvers.Sum(sum, term, Circuit.Number(1), isProduct: false).At(Lower(argument));
    }
}
