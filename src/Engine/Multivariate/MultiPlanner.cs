using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>Plans a series in several variables.</summary>
internal sealed class MultiPlanner
{
    /// <summary>As in one variable: a class with more recurrences would slow the build.</summary>
    private const int StepLimit = 1000;

    /// <summary>A longer formula helps nobody in a comment.</summary>
    private const int LongestComment = 100;

    private static readonly SourceSpan Whole = SourceSpan.Whole(Part.Text);

    private readonly Definition definition;
    private readonly MultiLowering lowering;
    private readonly List<Element> constants = [];
    private List<MultiNode> nodes = [];

    private MultiPlanner(Definition definition, PlanningContext context) => (this.definition, lowering) = (definition, new(definition, context));

    private SeriesConstants Constants => lowering.Univariate.Constants;

    public static MultiPlan Plan(Definition definition, PlanningContext context)
    {
        if (definition.Variables.Count > MultiCoefficients<Rational>.VariableLimit)
        {
            throw new RefusalException(ProblemId.Limit, "a MultiSeries has at most 4 variables", SourceSpan.Whole(Part.Variables));
        }

        TaylorPlanner.RequirePrime(definition.Source);
        return MultiLowering.Deciding(Whole, "whether this is a power series", new MultiPlanner(definition, context).Plan);
    }

    private MultiPlan Plan()
    {
        MultiScope scope = lowering.Outermost;
        MultiNode result = lowering.Ring.Store(
            definition.Formula is { } formula ? lowering.Series(formula, scope) : lowering.Equations.Solve(definition, scope)
        );
        nodes = MultiNode.Closure([result]);
        if (nodes.Count > StepLimit)
        {
            throw new RefusalException(ProblemId.Limit, "the series needs more than 1,000 recurrences", Whole);
        }

        MultiStep[] steps = [.. nodes.Select(Describe)];
        var code = new BallLowering(definition, lowering.Context);
        (string, int)[] values = [.. constants.Select(c => (c.ToString(), code.Value(Constants.Spell(Known.Literal(c)), Point.Infinity)))];
        return new(new(lowering.Ring.Variables.Select(k => MultiText.LocalVariable(definition, k))), steps, nodes.IndexOf(result))
        {
            Type = definition.Source.NumberType,
            Modulus = definition.Source.Modulus ?? 0,
            Constants = values,
            Routines = values.Length == 0 ? null : code.Program,
        };
    }

    private MultiStep Describe(MultiNode node)
    {
        MultiStep step = node switch
        {
            RuleNode rule => new RuleStep(new(rule.Laws.Select(law => new RuleCase(law.Order, law.Fixed, new(law.Value.Terms.Select(ToPart)))))),
            PartialNode derivative => new PartialStep(nodes.IndexOf(derivative.Operand), derivative.Variable),
            MultiProductNode product => new MultiProductStep(nodes.IndexOf(product.Left), nodes.IndexOf(product.Right), product.Lowest),
            _ => new MultiCompositionStep(Outer(((MultiCompositionNode)node).Function), nodes.IndexOf(((MultiCompositionNode)node).Inner)),
        };
        string? text = node.Meaning is null || node is PartialNode ? null : FormulaPrinter.Print(Constants.Spell(node.Meaning), definition.Variable);
        return step with
        {
            Name = node.Name,
            Formula = text is { Length: <= LongestComment } ? text : null,
            Degrees = new(node.Degrees.Select(degree => degree < MultiNode.Unbounded ? degree : (int?)null)),
        };
    }

    private RulePart ToPart(MultiTerm term)
    {
        (Rational content, Element scale) = Scales.Split(term.Coefficient);
        if (scale.IsParametric)
        {
            throw new RefusalException(ProblemId.NoPowerSeries, $"the constant {scale} holds a parameter; make that one of the Variables", Whole);
        }

        if (!scale.IsRational && !constants.Contains(scale))
        {
            constants.Add(definition.Source.NumberType == NumberType.Double ? scale : throw Irrational($"the constant {scale}"));
        }

        return new(content, scale.IsRational ? null : constants.IndexOf(scale), term.Shift, term.Node is null ? null : nodes.IndexOf(term.Node));
    }

    private PowerSeriesPlan Outer(Formula function)
    {
        Declaration source = definition.Source with { Signature = Signature.PowerSeries, NumberType = NumberType.Double };
        var series = new Definition(source, "t", new Point(new Number(0), 1)) { Formula = Constants.Spell(function) };
        PowerSeriesPlan plan = TaylorPlanner.TryPlan(series, lowering.Ring.Work, equation => SolutionHeads.Of(equation, lowering.Context))
            ?? throw new DeclinedException();
        return plan is TaylorPlan || definition.Source.NumberType == NumberType.Double
            ? plan
            : throw Irrational("the series of " + FormulaPrinter.Print(series.Formula, series.Variable));
    }

    private static RefusalException Irrational(string what) =>
        new(ProblemId.NoPowerSeries, $"the recurrences hold {what}, which is not rational; return MultiSeries<double>", Whole);
}
