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

    /// <summary>Most asymptotic series show a sign from one of these arguments on.</summary>
    private static readonly int[] Thresholds = [4, 32];

    private readonly Dictionary<Formula, Signs> known = [];

    /// <summary>A number, or -∞, above which an equation has only the root with a given expansion; null if there is no proof.</summary>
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

        var positive = new SingleRoot(interpreter, Signs.Positive);
        if (series.FirstOrDefault() is not { } first || positive.Of(formulas.Of(first.Coefficient.Value)) != Signs.Positive)
        {
            return null;
        }

        Formula[] open = [.. factors.Where(factor => positive.Of(factor).HasFlag(Signs.Zero))];
        if (open.Length == 0)
        {
            return 0;
        }

        // A root that tends to infinity needs only a half-line, on which a factor in the unknown alone may have a model.
        var prover = new RemainderProver(definition, context);
        bool HasSign(Formula factor, int least) =>
            prover.SignOn(graph.Rewrite(factor, node => node is Unknown ? graph.X : null), Point.Infinity, least, 0) is 1 or -1;
        return Scale.Compare(first.Monomial.Product, PowerProduct.One) > 0 && !open.Any(factor => factor.Any(node => node is Variable or Parameter))
            ? Thresholds.Where(least => open.All(factor => HasSign(factor, least))).Select(least => (double?)least).FirstOrDefault()
            : null;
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
