using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators.Models;

/// <summary>Runs the routine of one evaluator on Taylor models.</summary>
internal sealed class ModelArithmetic : Arithmetic<TaylorModel>
{
    /// <summary>A higher power or derivative is out of the range of doubles at nearly all arguments.</summary>
    private const int LargestIndex = 1024;

    private readonly Definition definition;
    private readonly EvaluatorContext context;
    private readonly RoutineInterpreter code;
    private readonly EulerMaclaurinModels summed;
    private readonly Dictionary<(Function, EquatableArray<Rational?>), (ModelFlow? Flow, RoutineInterpreter? Definition)> rules = [];
    private readonly Dictionary<(int Solver, int Order), Func<TaylorModel, TaylorModel>?> solutions = [];

    /// <summary>The fractions that the models of constants stand for.</summary>
    private readonly Dictionary<TaylorModel, Rational> fractions = [];

    private readonly Dictionary<Step, TaylorModel> constants = [];

    public ModelArithmetic(Definition definition, Routine routine, EvaluatorContext context)
    {
        this.definition = definition;
        this.context = context;
        code = new RoutineInterpreter(routine);
        summed = new EulerMaclaurinModels(this);
        IsPossible = !routine.Has(Operation.Missing) && routine.Steps.All(step => step.Operation != Operation.Solve || SolutionOf(step) is not null);
    }

    /// <summary>Whether every step has models at all.</summary>
    public bool IsPossible { get; }

    /// <summary>What the last <see cref="Run"/> was told. An error that is bounded only on the real line then fails a model.</summary>
    public bool NeedsCoefficients { get; private set; }

    public static TaylorModel Abs(TaylorModel a) => SignOf(a) is { } sign ? a * (Wide)sign : TaylorModel.Failed;

    /// <summary>The model of the evaluator's function, from that of its argument.</summary>
    /// <param name="variable">The argument.</param>
    /// <param name="needsCoefficients">
    /// Whether the terms must enclose the Taylor coefficients. Otherwise a part that is steep but negligible may be enclosed as a constant.
    /// </param>
    public TaylorModel Run(TaylorModel variable, bool needsCoefficients = false)
    {
        NeedsCoefficients = needsCoefficients;
        return code.Run(this, [variable], [])[0];
    }

    public TaylorModel Apply(Function function, params TaylorModel[] operands)
    {
        if (function == Builtins.IfPositive)
        {
            return SignOf(operands[0]) is { } sign ? operands[sign > 0 ? 1 : 2] : TaylorModel.Failed;
        }

        if (operands.Any(operand => operand.IsFailed))
        {
            return TaylorModel.Failed;
        }

        TaylorModel model = Directly(function, operands) ?? ByRule(function, operands);
        return NeedsCoefficients || operands.Length > 1 ? model : Flattened(function, operands[0], model);
    }

    /// <summary>A sum. If it varies by less than the rounding of its first term, it becomes a constant, which is far cheaper to work with.</summary>
    public TaylorModel Sum(TaylorModel a, TaylorModel b)
    {
        TaylorModel sum = Charged(a + b, 0);
        return !NeedsCoefficients && sum is { Valuation: 0, Terms.Length: > 2 } && (sum.Sizes.From(1) + sum.Tail).Scale(106) < sum.Sizes.Norm
            ? sum.Range
            : sum;
    }

    public TaylorModel Product(TaylorModel a, TaylorModel b) => Charged(a * b, Math.Min(a.Terms.Length, b.Terms.Length));

    public TaylorModel Quotient(TaylorModel a, TaylorModel b) => Charged(a / b, 2 * b.Terms.Length);

    protected override TaylorModel Negate(TaylorModel a) => -a;

    protected override TaylorModel Add(TaylorModel a, TaylorModel b) => Sum(a, b);

    protected override TaylorModel Multiply(TaylorModel a, TaylorModel b) => Product(a, b);

    protected override TaylorModel Divide(TaylorModel a, TaylorModel b) => Quotient(a, b);

    protected override TaylorModel Other(Step step, ReadOnlySpan<TaylorModel> operands) =>
        step.Operation switch
        {
            Operation.Constant => Constant(step),
            Operation.Call => Apply(step.Function!, operands.ToArray()),
            Operation.AddError when !NeedsCoefficients && operands[1].Range.IsFinite => operands[0] + default(Wide).AddError(operands[1].Range),
            Operation.Solve when SolutionOf(step) is { } solution => solution(operands[0]),
            _ => TaylorModel.Failed,
        };

    private static int? SignOf(TaylorModel a) =>
        a.Valuation == 0 && a.Terms.Length > 0 && (a.Range.HasSign || a.RealSizes().Least > 0) ? Math.Sign(a[0].Hi) : null;

    /// <summary>The range of a function in place of its model, where that is narrower than the model's tail.</summary>
    private static TaylorModel Flattened(Function function, TaylorModel a, TaylorModel model)
    {
        bool isErrorFunction = function == Builtins.Erf || function == Builtins.Erfc;
        if ((function.Cost != Cost.Elementary && !isErrorFunction) || (!model.IsFailed && !(model.Tail.Scale(40) > model.Sizes.Norm))
            || !a.Range.IsFinite)
        {
            return model;
        }

        Kernels kernels = Kernels.Of(function);
        Wide range = isErrorFunction ? Wide.Hull(kernels.Apply([a.Range.Lower]), kernels.Apply([a.Range.Upper])) : kernels.Apply([a.Range]);
        return Majorant.IsBounded(range) && (model.IsFailed || Majorant.SizeOf(range.Radius) < model.Tail) ? range : model;
    }

    private TaylorModel Charged(TaylorModel result, int productsPerTerm)
    {
        context.Work.Spend(2 + (result.Terms.Length * (2 + productsPerTerm) / 6));
        return result;
    }

    private TaylorModel Constant(Step step)
    {
        if (!constants.TryGetValue(step, out TaylorModel? model))
        {
            constants[step] = model = step.Value.ToWide();
            if (step.Exact is { } fraction && !model.IsFailed)
            {
                fractions[model] = fraction;
            }
        }

        return model;
    }

    private Rational? FractionOf(TaylorModel model) => fractions.TryGetValue(model, out Rational fraction) ? fraction : (Rational?)null;

    private int? IndexOf(TaylorModel model) => FractionOf(model) is { IsInteger: true } n && n.Abs() <= LargestIndex ? (int)n.Numerator : null;

    /// <summary>The functions that need no differential system, or have none.</summary>
    private TaylorModel? Directly(Function function, TaylorModel[] v) =>
        function switch
        {
            _ when function == Builtins.Abs => Abs(v[0]),
            _ when function == Builtins.Sign => SignOf(v[0]) is { } sign ? (Wide)sign : TaylorModel.Failed,
            _ when function == Builtins.Floor => Wide.Floor(v[0].Range) is { Error: 0 } floor ? floor : TaylorModel.Failed,
            _ when function == Builtins.Exp && v[0] is { Valuation: >= 0, Tail.IsZero: true } line && line.Dense().Length == 2 => Product(
                TaylorModel.Exponential(line[1]),
                Wide.Exp(line[0])
            ),
            _ when function == Builtins.Pow && IndexOf(v[1]) is { } n => Charged(v[0].Power(n), 2 * v[0].Terms.Length),
            _ when function == Builtins.Pow && FractionOf(v[1]) is null => Apply(Builtins.Exp, Multiply(v[1], Apply(Builtins.Log, v[0]))),
            _ when function == Builtins.Gamma || function == Builtins.ReciprocalGamma => summed.Gamma(v[0], function == Builtins.Gamma ? 1 : -1),
            _ when function == Builtins.LogGamma => summed.LogGamma(v[0]),
            _ when function == Builtins.Polygamma && IndexOf(v[0]) is { } n => summed.Polygamma(n, v[1]),
            _ when function == Builtins.Zeta && v.Length == 1 => summed.Zeta(v[0]),
            _ => null,
        };

    /// <summary>By the function's differential system, and where that is singular by its definition.</summary>
    private TaylorModel ByRule(Function function, TaylorModel[] operands)
    {
        Rational?[] exact = [.. operands.Select(FractionOf)];
        if (!rules.TryGetValue((function, exact), out (ModelFlow? Flow, RoutineInterpreter? Definition) rule))
        {
            Call With(Func<int, Formula> varying) =>
                function.Of([.. exact.Select((fraction, i) => fraction is { } value ? new Number(value) : varying(i))]);
            bool flows = exact.Count(fraction => fraction is null) == 1 && !function.Has(Traits.Hypertranscendental)
                && !function.Has(Traits.Piecewise);
            var lowering = new WideLowering(definition, context) { Unknowns = unknown => context.Circuit.Input(unknown.Order) };
            Gate? defined = With(i => new Unknown("operand", i, null)).Defined() is { } formula ? lowering.Of(formula) : null;
            rules[(function, exact)] = rule = (
                flows ? ModelFlow.Of(With(_ => new Variable()), context) : null,
                defined is null || defined.Closure().Any(gate => gate.Is(function)) ? null : new RoutineInterpreter(defined.ToRoutine())
            );
        }

        if (Array.TrueForAll(operands, operand => operand is { Valuation: 0, Terms.Length: 1, Tail.IsZero: true }))
        {
            context.Work.Spend(function.Cost > Cost.Elementary ? 100 : 5);
            return Kernels.Of(function).Apply(Array.ConvertAll(operands, operand => operand[0]));
        }

        TaylorModel model = rule.Flow?.Apply(operands[Array.IndexOf(exact, null)]) ?? TaylorModel.Failed;
        return model.IsFailed && rule.Definition is { } byDefinition ? byDefinition.Run(this, operands, [])[0] : model;
    }

    private Func<TaylorModel, TaylorModel>? SolutionOf(Step step)
    {
        if (!solutions.TryGetValue((step.Index, step.Order), out Func<TaylorModel, TaylorModel>? solution))
        {
            SolverPlan plan = context.Solvers.Plans[step.Index];
            solutions[(step.Index, step.Order)] = solution = plan switch
            {
                { IsSummed: true } or { Kind: SolverKind.Recursion } => RecurrenceModels.Of(plan, this, context),
                { Kind: SolverKind.ImplicitFunction } when plan.Functions[1].Routine.Has(Traits.Hypertranscendental) =>
                    new ImplicitModels(step.Index, this, context).Apply,
                _ => FlowOf(step) is { } flow ? flow.Apply : null,
            };
        }

        return solution;
    }

    /// <summary>The flow of the part of the declaration that a solver computes.</summary>
    private ModelFlow? FlowOf(Step step)
    {
        Formula? solved = context
            .PartsOf(definition.AsFormula())
            .Select(part => part is Reference reference ? new Reference(reference.Target, new Variable()) : part)
            .Where(part => part is Reference or Integral or Inverse or Derivative)
            .FirstOrDefault(part => context.Lower(part) == context.Circuit.Solve(step.Index, step.Order, context.Circuit.Variable));
        return solved is null ? null : ModelFlow.Of(solved, context);
    }
}
