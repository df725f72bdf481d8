using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>Proves that an implicit equation is strictly monotone in its unknown, so that a root needs no expansion to identify it.</summary>
internal sealed class SingleRoot(Interpreter interpreter, Signs ofUnknown)
{
    private const Signs Any = Signs.Positive | Signs.Zero | Signs.Negative;

    private readonly Dictionary<Formula, Signs> known = [];

    /// <summary>A number, -∞ or 0, above which an equation has only the root with a given expansion; null if there is no proof.</summary>
    public static double? Above(Definition definition, Formula residual, IEnumerable<Term> series, ElementFormulas formulas, PlanningContext context)
    {
        if (residual.Any(node => node is Reference or Operator or Formulas.Binding && !node.IsConstant()))
        {
            return null;
        }

        var graph = new FormulaGraph(context.Work);
        residual = graph.Normalize(residual);
        Interpreter interpreter = DefinitionExpander.Start(definition, context).Interpreter;

        // A factor without the unknown is not zero at a simple root, and so for no value of the unknown.
        Formula[] factors =
        [
            .. residual.Nodes().SelectMany(node => node.Singularities()).Append(graph.Partial(residual, ExplicitSystem.UnknownsIn(residual).First()))
                .SelectMany(part => Lowering.Factors(part).Select(factor => factor.Factor))
                .Where(factor => ExplicitSystem.UnknownsIn(factor).Any()),
        ];
        bool HoldsFor(Signs unknown) => factors.Select(new SingleRoot(interpreter, unknown).Of).All(signs => !signs.HasFlag(Signs.Zero));
        if (HoldsFor(Any))
        {
            return double.NegativeInfinity;
        }

        Signs ofLead = series.FirstOrDefault() is { } first ? new SingleRoot(interpreter, Any).Of(formulas.Of(first.Coefficient.Value)) : Any;
        return ofLead == Signs.Positive && HoldsFor(Signs.Positive) ? 0 : null;
    }

    private static Signs Add(Signs a, Signs b) =>
        (a | b).HasFlag(Signs.Positive | Signs.Negative) ? Any : ((a | b) & ~Signs.Zero) | (a & b & Signs.Zero);

    private Signs Of(Formula formula) => known.TryGetValue(formula, out Signs signs) ? signs : known[formula] = Find(formula);

    private Signs Find(Formula formula) =>
        formula switch
        {
            Unknown => ofUnknown,
            _ when formula.IsConstant() => interpreter.Tower.Constants.Assumptions.SignsOf(interpreter.Constant(formula)),
            Sum => formula.Operands.Select(Of).Aggregate(Add),
            Product => formula.Operands.Select(Of).Aggregate(Assumptions.Multiply),
            Negation negation => Assumptions.Multiply(Signs.Negative, Of(negation.Operand)),
            Reciprocal reciprocal => Of(reciprocal.Operand),
            Power power when Of(power.Base) == Signs.Positive => Signs.Positive,
            Power power when power.Exponent.TryGetRational(out Rational n) && (n / 2).IsInteger => Signs.Positive | (Of(power.Base) & Signs.Zero),
            Call call when IsPositive(call) => Signs.Positive,
            _ => Any,
        };

    private bool IsPositive(Call call)
    {
        bool keepsPositive = call.Is(Builtins.Sqrt) || call.Is(Builtins.Gamma) || call.Is(Builtins.ReciprocalGamma)
            || (call.Is(Builtins.Polygamma) && call[0].TryGetRational(out Rational order) && !(order / 2).IsInteger);
        return call.Is(Builtins.Exp) || call.Is(Builtins.Cosh) || (keepsPositive && Of(call[^1]) == Signs.Positive);
    }
}
