using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>
/// The values that pieces are judged against: the formula in double-double arithmetic where its error bound
/// proves it accurate, and in ball arithmetic elsewhere.
/// </summary>
internal sealed class ReferenceValues
{
    private readonly Precise.BallFunction? function;
    private readonly Dictionary<double, Wide> quick = [];
    private readonly Dictionary<double, Wide> balls = [];

    public ReferenceValues(Definition definition, EvaluatorContext context, Target target)
    {
        Context = context;
        Definition = definition;
        Target = target;
        Root = context.Function(definition);
        Code = context.Compile(Root);

        // Initial values fix one solution, so balls and solvers agree on it. Otherwise they might follow different branches.
        Precise.PrecisePlan? lastResort = null;
        if (context.Solvers.Plans.Count == 0 || (definition.Initial.Count > 0 && context.Solvers.Plans.Count == 1))
        {
            Definition precise = definition.InAnyPrecision();
            function = context.Attempt(16, part => new Precise.BallFunction(precise, part));
            lastResort = function is null ? null : context.Attempt(16, part => Precise.PrecisePlanner.Plan(precise, part));
        }

        Formulas = SeveralPlanner.Formulas(definition, context) with { LastResort = lastResort };
    }

    public EvaluatorContext Context { get; }

    public Definition Definition { get; }

    public Target Target { get; }

    public Gate Root { get; }

    public CompiledRoutine Code { get; }

    /// <summary>The ways of generated code that bound their own error.</summary>
    public SeveralPlan Formulas { get; }

    /// <summary>Whether there is work to spare for pieces that only bring speed.</summary>
    public bool HasTime => Context.Work.Spent < Context.Work.Limit / 2;

    /// <summary>The formula in double-double arithmetic.</summary>
    public Wide Quick(double x) => quick.TryGetValue(x, out Wide value) ? value : quick[x] = Code.Run(x);

    public bool IsQuick(double x) => Target.IsReference(Quick(x));

    /// <summary>An accurate value, NaN included, or null if there is none at a fair price.</summary>
    public Wide? Reference(double x, int mostBits = 600) =>
        IsQuick(x) ? Quick(x)
        : Ball(x, mostBits) is var value && Target.IsReference(value) ? value
        : (Wide?)null;

    public Wide Ball(double x, int mostBits)
    {
        if (!balls.TryGetValue(x, out Wide value) || (mostBits > 1024 && !Target.IsReference(value)))
        {
            balls[x] = value =
                function is null || (Quick(x).IsUnknown && Context.Solvers.Plans.Count > 0)
                    ? Wide.Unknown
                    : Circuit.ToWide(
                        Context.Value((bits, part) => function.Evaluate(Balls.Ball.From(x, bits), null, part.Work), Target.Bits + 16, mostBits)
                    );
        }

        return value;
    }
}
